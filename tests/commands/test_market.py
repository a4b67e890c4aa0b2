"""The scenario generator against closed forms, derived here in NumPy, and scenario files."""
import csv
import math
from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx

from insurer_support import EXAMPLE_AS_STUDY, Trace, reference, write_small_company
from support import ROOT, read_rows, sets


def generated(backbook, *arguments):
    """{column: array[path, year - 1]}"""
    file = backbook.into_folder("scenarios", *arguments) / "scenarios.csv"
    table = np.loadtxt(file, delimiter=",", skiprows=1)
    header = file.read_text().split("\n", 1)[0].split(",")
    return {name: table[:, i].reshape(-1, int(table[:, 1].max())) for i, name in enumerate(header)}


def test_means_variances_and_correlations(backbook):
    paths, config = 10000, reference.load("low-rates")["market"]
    config["spreads"] = {name: {**process, "mean": 0.2} for name, process in config["spreads"].items()}
    found = generated(
        backbook,
        "low-rates",
        "--paths",
        paths,
        "--years",
        3,
        *sets(*(f"market.spreads.{name}.mean=20%" for name in config["spreads"])),  # Spreads far from their floor.
    )
    a, sigma = config["rates"]["speed"], config["rates"]["volatility"]
    b = -math.expm1(-10 * a) / a
    variance = sigma**2 * (10 - 2 * b - math.expm1(-20 * a) / (2 * a)) / a**2
    mean_rate = -0.01 + (-0.0008 + 0.01) * math.exp(-3 * a)
    mean_log_price = variance / 2 + (0.01 - sigma / a) * (10 - b) - b * mean_rate

    # Each factor in year 3 as a normal variable: its values, its mean, and its speed and volatility.
    factors = {"rate": ((10 * np.log1p(found["spot_10"][:, 2]) + mean_log_price) / b, 0, a, sigma)}
    for name, p in config["spreads"].items():
        factors[name] = (found[f"spread_{name}"][:, 2], p["mean"], p["speed"], p["volatility"])
    for name, p in config["indices"].items():
        factors[name] = (
            np.log1p(found[f"return_{name}"]).sum(1),
            3 * (p["drift"] - p["volatility"] ** 2 / 2),
            0,
            p["volatility"],
        )
    rho = {row["factor"]: row for row in read_rows(ROOT / "data/correlation-1999-2007.csv")}
    for name, (values, mean, speed, volatility) in factors.items():
        assert values.mean() == approx(mean, abs=4.5 * values.std() / math.sqrt(paths)), name
        for other, (other_values, other_mean, other_speed, other_volatility) in factors.items():
            both = speed + other_speed
            expected = (
                float(rho[name][other]) * volatility * other_volatility * (-math.expm1(-3 * both) / both if both else 3)
            )
            products = (values - mean) * (other_values - other_mean)
            assert products.mean() == approx(expected, abs=4.5 * products.std() / math.sqrt(paths)), (name, other)


def test_bond_options_match_the_hull_white_formula(backbook):
    """Jamshidian's (1989) formula for a call on a zero-coupon bond, on the small company's flat 2% curve."""
    found = generated(
        backbook,
        write_small_company(backbook),
        "--value",
        "--paths",
        20000,
        "--set",
        "valuation.risk_neutral={speed: 0.1, volatility: 1.5%}",
    )
    cdf = NormalDist().cdf
    for expiry, term, moneyness in [(1, 10, 1), (5, 1, 1), (5, 10, 0.9), (5, 10, 1.15)]:
        strike = moneyness * 1.02**-term
        width = 0.015 * math.sqrt(-math.expm1(-0.2 * expiry) / 0.2) * -math.expm1(-0.1 * term) / 0.1
        d = -math.log(moneyness) / width + width / 2
        exact = 1.02 ** -(expiry + term) * cdf(d) - strike * 1.02**-expiry * cdf(d - width)
        payoffs = found["deflator"][:, expiry - 1] * np.maximum(
            (1 + found[f"spot_{term}"][:, expiry - 1]) ** -term - strike, 0
        )
        pairs = payoffs.reshape(-1, 2).mean(1)
        assert pairs.mean() == approx(exact, abs=4 * pairs.std() / 100)


RULES_OF_2027 = ("solvency.rules=2027", "valuation.extrapolation={model: smoothing_point, ultimate_rate: 3.3%}")


@pytest.mark.parametrize("arguments", [["sharp-rise"], [EXAMPLE_AS_STUDY, *sets(*RULES_OF_2027)],
                                       ["low-rates", "--value"]])
def test_written_scenarios_read_back_to_the_same_bytes_in_any_row_order(backbook, arguments):
    file = backbook.into_folder("scenarios", *arguments, "--paths", 150) / "scenarios.csv"
    header, *rows = file.read_text().splitlines()
    backbook.write("reversed.csv", "\n".join([header, *rows[::-1]]))
    direct = backbook.into_folder("run", *arguments, "--paths", 150)
    for source in (file, "reversed.csv"):
        again = backbook.into_folder("run", *arguments, "--set", f"market.scenario_file={source}")
        assert (again / "summary.csv").read_bytes() == (direct / "summary.csv").read_bytes()


def test_sparse_maturities_get_flat_forwards(backbook):
    backbook.write("paths.csv", "path,year,spot_2,spot_6\n1,1,1%,3%\n")
    trace = Trace(backbook, write_small_company(backbook), "market.scenario_file=paths.csv", "simulation.years=1")
    spot = [float(row["spot_rate"]) for row in trace.rows("curves.csv", year=1)]
    forward = (1.03**6 / 1.01**2) ** 0.25
    assert spot == approx([0.01, 0.01, *((1.01**2 * forward ** (m - 2)) ** (1 / m) - 1 for m in range(3, 11))])


@pytest.mark.parametrize(
    "keep_row, dropped_column, cause",
    [
        (lambda row: row[:2] != ["2", "7"], None, "path 2: year 7 is missing"),
        (lambda row: row[0] != "2", None, "path 2: is missing"),
        (lambda row: row[1] != "10", None, "ends with year 9"),
        (lambda row: True, "spread_BBB", "spread_BBB"),
    ],
)
def test_an_incomplete_scenario_file_is_refused(backbook, keep_row, dropped_column, cause):
    with open(backbook.into_folder("scenarios", "low-rates", "--paths", 3) / "scenarios.csv") as file:
        rows = list(csv.reader(file))
    backbook.write(
        "paths.csv",
        "\n".join(
            ",".join(cell for cell, name in zip(row, rows[0]) if name != dropped_column)
            for row in rows
            if keep_row(row)
        ),
    )
    assert cause in backbook.refusal("run", "low-rates", "--set", "market.scenario_file=paths.csv")


def test_a_vendors_columns_are_not_misread(backbook):
    scenario = write_small_company(backbook)
    settings = ["market={scenario_file: paths.csv, indices: {a: {}}}", "simulation.years=1"]
    backbook.write("paths.csv", "path,year,spot_01,spot_10,spot_5y,return_a\n1,1,1%,3%,2%,0.05\n")
    assert Trace(backbook, scenario, *settings).rows("curves.csv", year=1)[0]["spot_rate"] == "0.01"
    assert "not used: 'spot_5y'" in backbook("check", scenario, *sets(*settings)).stderr
    backbook.write("paths.csv", "path,year,spot_10,return_a\n1,1,3%,1.05\n")
    assert "growth factor" in backbook.refusal("check", scenario, *sets(*settings))
