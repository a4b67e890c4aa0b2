#!/usr/bin/python3
"""Prints src/numerics/polynomials.hpp: the Chebyshev fits behind the vectorised exp, log and normal law.

Needs python3-mpmath.
"""
from typing import Any, Callable

import mpmath as mp

mp.mp.dps = 50


def normal_tail(t: Any) -> Any:
    x = 5 / t - 5
    return mp.ncdf(-x) * mp.exp(x * x / 2) / t


def quantile_over_offset(w: Any) -> Any:
    offset = mp.sqrt(1 - mp.exp(-w))
    return mp.sqrt(2) * mp.erfinv(offset) / offset


def show(name: str, meaning: str, function: Callable[[Any], Any], low: Any, high: Any, terms: int) -> None:
    coefficients, error = mp.chebyfit(function, [low, high], terms, error=True)
    print(f"/// {meaning} Largest error {mp.nstr(error, 2)}.")
    print(f"inline constexpr std::array {name}{{{', '.join(repr(float(c)) for c in coefficients)}}};\n")


def main() -> None:
    print("// Written by scripts/fit_polynomials.py. Coefficients run from the highest power down.")
    print("#pragma once\n\n#include <array>\n\nnamespace backbook::polynomials {\n")
    half = mp.log(2) / 2
    show("expm1_over_x", "(e^r - 1) / r for |r| <= ln(2) / 2.",
         lambda r: mp.expm1(r) / r if r else mp.mpf(1), -half, half, 10)
    show("log_over_s", "2 atanh(s) / s in z = s^2, for |s| <= 3 - 2 sqrt(2).",
         lambda z: 2 * mp.atanh(mp.sqrt(z)) / mp.sqrt(z), 1e-30, (3 - 2 * mp.sqrt(2))**2, 7)
    show("normal_centre", "(Phi(x) - 1/2) / x in x^2 - 8, for |x| <= 4.",
         lambda v: (mp.ncdf(mp.sqrt(v + 8)) - 0.5) / mp.sqrt(v + 8), -8 + mp.mpf(1e-30), 8, 18)
    show("normal_tail", "Phi(-x) e^(x^2 / 2) / t in t = 5 / (5 + x), for 0 <= x <= 9.",
         normal_tail, mp.mpf(5) / 14, 1, 14)
    show("quantile_centre", "Normal quantile of u, over 2u - 1, in w - 3 with w = -ln(4u(1 - u)) <= 6.25.",
         lambda v: quantile_over_offset(v + 3), -3 + mp.mpf(1e-30), 3.25, 16)
    show("quantile_tail", "The same in sqrt(w) - 4, for 6.25 <= w <= 37.",
         lambda v: quantile_over_offset((v + 4)**2), -1.5, 2.1, 21)
    print("}  // namespace backbook::polynomials")


if __name__ == "__main__":
    main()
