#!/usr/bin/python3
"""Writes an invented company of a real size, of the German or the French kind. It is seeded.

The folder gets the tables and scenario.yaml, and format-1.yaml for comparing with commit 9bf8c86.
"""
import argparse
import csv
import math
import random
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from statistics import NormalDist
from typing import Any, Callable, Iterator, NamedTuple, Optional, Sequence

import yaml

YEAR_ZERO = 2026
WHOLE_LIFE = "whole life"
Row = dict[str, Any]
Scenario = dict[str, Any]

# (from year of sale, guarantee)
GERMAN_GUARANTEES = [(0, 0.035), (1995, 0.04), (2001, 0.0325), (2004, 0.0275), (2007, 0.0225), (2012, 0.0175),
                     (2015, 0.0125), (2017, 0.009), (2022, 0.0025), (2025, 0.01)]
FRENCH_GUARANTEES = [(0, 0.03), (1995, 0.02), (1999, 0.0)]
# A factor's weight on the one driver that all share. Two factors' correlation is the product of theirs.
LOADINGS = {"rate": 0.15, "federal": -0.2, "euro_area": -0.55, "covered": -0.7, "AA": -0.8, "A": -0.85, "BBB": -0.85,
            "equities": 0.75, "private_equity": 0.7, "infrastructure": 0.55, "property": 0.4}


class Policies(NamedTuple):
    """A row of the policy file, and what one of its policies adds to the segment's total."""
    row: Row
    amount: float


class Bonds(NamedTuple):
    rows: int
    face: float
    longest_term: int


class Pool(NamedTuple):
    rows: int
    book_value: float
    market_over_book: float


@dataclass(frozen=True)
class Kind:
    contracts: int
    draw_contract: Callable[[random.Random, int], list[Policies]]
    totals: dict[str, float]  # By segment: reserves, but yearly amounts for annuities and sums assured for term cover.
    bonds: dict[str, Bonds]
    pools: dict[str, Pool]
    sales: list[Row]  # In each year of the plan.


def rate_of(text: object) -> float:
    return float(str(text).rstrip("%")) / (100 if str(text).endswith("%") else 1)


def swap_rate(maturity: float) -> float:
    """It rises from 2.3% to a hump of 3.2% near 20 years."""
    return 0.036 - 0.0143 * math.exp(-maturity / 9) - 0.00013 * maturity


def yield_in(year: float) -> float:
    """The long rate of an earlier year: it falls to 0 in 2020, and has recovered by 2023."""
    return min(0.045, 0.0026 * (2020 - year)) if year < 2020 else min(0.029, 0.01 * (year - 2020))


def date_in(years: float) -> date:
    """So many years after the valuation date."""
    return date(YEAR_ZERO, 12, 31) + timedelta(days=round(365.25 * years))


def lognormal(draw: random.Random, median: float, sigma: float) -> float:
    return median * math.exp(sigma * NormalDist().inv_cdf(draw.uniform(0.0005, 0.9995)))


def contract(draw: random.Random, age: float, years_in_force: float, term: Optional[int] = None) -> Row:
    """Cover starts on the first of a month. A `term` that would be over is extended past the valuation date."""
    start = date_in(-years_in_force).replace(day=1)
    row: Row = {"policies": draw.randint(5, 15), "sex": draw.choice(["male", "female"]), "birth_date": date_in(-age),
                "entry_date": start}
    if term is not None:
        row["maturity_date"] = start.replace(year=max(start.year + term, YEAR_ZERO + draw.randint(1, 3)))
    return row


def guarantee_of(row: Row, guarantees: Sequence[tuple[int, float]]) -> float:
    return [rate for year, rate in guarantees if year <= row["entry_date"].year][-1]


def saved(premium: float, rate: float, years: float) -> float:
    """What yearly premiums have grown to, after charges."""
    return 0.9 * premium * math.expm1(rate * (years + 0.1)) / rate


def german_savings(draw: random.Random, segment: str, years_in_force: float, entry_age: float, term: int) -> Policies:
    """A fifth of them are paid up, and so hold less."""
    row: Row = {"segment": segment, **contract(draw, entry_age + years_in_force, years_in_force, term)}
    guarantee, premium = guarantee_of(row, GERMAN_GUARANTEES), lognormal(draw, 660, 0.55)
    is_paid_up = draw.random() < 0.2
    guaranteed_value = saved(premium, guarantee, years_in_force) * (draw.uniform(0.4, 0.9) if is_paid_up else 1)
    row |= {"guarantee": guarantee, "cash_value": guaranteed_value * draw.uniform(1.01, 1.07),
            "premium": 0 if is_paid_up else premium, "premium_frequency": draw.choice([1, 4, 12, 12, 12])}
    if segment == "endowment":
        years_left = (row["maturity_date"] - date_in(0)).days / 365.25
        to_come = 0.9 * saved(row["premium"], guarantee, years_left)
        row |= {"guaranteed_cash_value": guaranteed_value,
                "sum_assured": 0.97 * guaranteed_value * (1 + guarantee)**years_left + to_come}
    return Policies(row, row["cash_value"])


def german_endowment(draw: random.Random) -> Policies:
    years_in_force, entry_age = draw.triangular(4, 37, 29), draw.uniform(20, 42)
    return german_savings(draw, "endowment", years_in_force, entry_age, round(draw.uniform(59, 68) - entry_age))


def german_pension(draw: random.Random) -> Policies:
    years_in_force = draw.triangular(0, 31, 23) if draw.random() < 0.8 else draw.uniform(0, 12)
    entry_age = draw.uniform(20, min(50, 65 - years_in_force))
    return german_savings(draw, "pension", years_in_force, entry_age, round(67 - entry_age))


def german_unit_linked(draw: random.Random) -> Policies:
    """Three in ten guarantee most of their premiums at maturity."""
    years_in_force, entry_age, premium = draw.uniform(0, 21), draw.uniform(20, 46), lognormal(draw, 720, 0.55)
    term, value = round(67 - entry_age), saved(premium, draw.uniform(0.025, 0.055), years_in_force)
    row = {"segment": "unit_linked", **contract(draw, entry_age + years_in_force, years_in_force, term),
           "cash_value": value, "premium": premium, "premium_frequency": draw.choice([1, 4, 12, 12, 12])}
    if draw.random() < 0.3:
        row["maturity_guarantee"] = 0.8 * premium * term
    return Policies(row, value)


def german_term(draw: random.Random) -> Policies:
    term, entry_age, cover = draw.choice([15, 20, 25]), draw.uniform(24, 45), draw.randrange(40_000, 220_001, 20_000)
    years_in_force = draw.uniform(0, min(term, 19))
    row = {"segment": "term", **contract(draw, entry_age + years_in_force, years_in_force, term), "sum_assured": cover,
           "premium": 35 + 1.4 * cover * (0.0004 + 0.000012 * 1.11**(entry_age + term / 2))}
    return Policies(row | {"guarantee": guarantee_of(row, GERMAN_GUARANTEES)}, cover)


def german_annuity(draw: random.Random) -> Policies:
    row = {"segment": "annuities", **contract(draw, draw.triangular(62, 96, 66), draw.uniform(6, 32))}
    annuity = lognormal(draw, 1400, 0.7)
    return Policies(row | {"annuity": annuity, "guarantee": guarantee_of(row, GERMAN_GUARANTEES)}, annuity)


# Of every 25 rows.
GERMAN_MIX = (11 * [german_pension] + 7 * [german_endowment] + 3 * [german_unit_linked]
              + 2 * [german_annuity] + 2 * [german_term])


def german_contract(draw: random.Random, number: int) -> list[Policies]:
    return [GERMAN_MIX[number % len(GERMAN_MIX)](draw)]


def french_contract(draw: random.Random, number: int) -> list[Policies]:
    """A row for its euro part, which bears the expenses. Seven in ten have a second row, for their units."""
    age = draw.triangular(20, 100, 70)
    common = contract(draw, age, min(draw.triangular(0, 35, 5), age - 19)) | {"maturity_date": WHOLE_LIFE, "premium": 0}
    value = lognormal(draw, 21_000, 1.1)
    parts: list[Row] = [{**common, "segment": "retail" if number % 3 else "private_banking", "cash_value": value,
                         "expense": 42, "guarantee": guarantee_of(common, FRENCH_GUARANTEES)}]
    if number % 10 < 7:
        parts.append(common | {"segment": "unit_linked", "cash_value": value * draw.uniform(0.1, 1.1), "expense": 0})
    return [Policies(row, row["cash_value"]) for row in parts]


KINDS = {
    "german": Kind(
        contracts=56_000,
        draw_contract=german_contract,
        totals={"pension": 4.1e9, "endowment": 4.2e9, "unit_linked": 0.95e9, "annuities": 72e6, "term": 5e9},
        bonds={"federal": Bonds(170, 1.95e9, 35), "euro_area": Bonds(130, 1.3e9, 30), "covered": Bonds(250, 1.6e9, 24),
               "registered": Bonds(320, 2.1e9, 36), "A": Bonds(290, 1.1e9, 18), "BBB": Bonds(270, 0.8e9, 16),
               "mortgages": Bonds(90, 0.8e9, 20)},
        pools={"equities": Pool(18, 560e6, 1.3), "private_equity": Pool(22, 290e6, 1.25),
               "infrastructure": Pool(14, 320e6, 1.12), "property": Pool(32, 850e6, 1.4), "cash": Pool(5, 220e6, 1)},
        sales=[
            {"segment": "pension", "policies": 6500, "premium": 1150, "remaining_term": 31, "insured_age": 36},
            {"segment": "pension", "policies": 2200, "cash_value": 42_000, "remaining_term": 13, "insured_age": 54},
            {"segment": "unit_linked", "policies": 11_000, "premium": 1250, "remaining_term": 33, "insured_age": 34},
            {"segment": "term", "policies": 3400, "premium": 310, "remaining_term": 20, "insured_age": 36,
             "sum_assured": 140_000}]),
    "french": Kind(
        contracts=30_000,
        draw_contract=french_contract,
        totals={"retail": 8.6e9, "private_banking": 4.4e9, "unit_linked": 5.5e9},
        bonds={"treasury": Bonds(65, 3.35e9, 17), "agencies": Bonds(15, 0.6e9, 14), "euro_area": Bonds(25, 0.8e9, 15),
               "A": Bonds(440, 3.3e9, 11), "BBB": Bonds(430, 2.3e9, 10), "banks": Bonds(125, 1e9, 9)},
        pools={"equities": Pool(4, 1250e6, 1.32), "private_equity": Pool(2, 330e6, 1.22),
               "property": Pool(12, 1000e6, 1.14), "cash": Pool(3, 460e6, 1)},
        sales=[{"segment": segment, "policies": 22_000, "premium": 0, "cash_value": value, "expense": expense,
                "remaining_term": WHOLE_LIFE, "insured_age": 53}
               for segment, value, expense in [("retail", 37_000, 42), ("unit_linked", 23_000, 0)]]),
}


def policy_rows(kind: Kind, contracts: int, draw: random.Random) -> list[Row]:
    """The counts are scaled, so that each segment has its total however many rows there are."""
    drawn = [part for number in range(contracts) for part in kind.draw_contract(draw, number)]
    totals = dict.fromkeys(kind.totals, 0.0)
    for row, amount in drawn:
        totals[row["segment"]] += row["policies"] * amount
    return [row | {"policies": row["policies"] * kind.totals[row["segment"]] / totals[row["segment"]]}
            for row, _ in drawn]


def bond(draw: random.Random, longest_term: int, spread: float, is_amortising: bool) -> tuple[float, float, float]:
    """The years left, the coupon and the price of a bond that was bought at par, at the yield of its day."""
    years_left = draw.triangular(0.1, longest_term, 0.2 * longest_term)
    held_for = draw.uniform(0, min(22, 1.1 * longest_term - years_left))
    coupon = round(800 * (yield_in(YEAR_ZERO + 1 - held_for) + spread + draw.uniform(0, 0.006))) / 800
    years = max(1, round(years_left))
    market_yield = swap_rate(years / 2 if is_amortising else years) - 0.001 + spread * draw.uniform(0.75, 1.25)

    def annuity_factor(rate: float) -> float:
        return sum((1 + rate)**-year for year in range(1, years + 1))

    price = (annuity_factor(market_yield) / annuity_factor(coupon) if is_amortising
             else 1 + (coupon - market_yield) * annuity_factor(market_yield))
    return years_left, coupon, price


def split(draw: random.Random, total: float, parts: int) -> list[float]:
    weights = [draw.uniform(0.3, 1.7) for _ in range(parts)]
    return [total * weight / sum(weights) for weight in weights]


def holding_rows(kind: Kind, scenario: Scenario, draw: random.Random) -> Iterator[Row]:
    classes = {name: terms for group in scenario["assets"]["bonds"].values() for name, terms in group.items()}
    for name, bonds in kind.bonds.items():
        terms = classes[name]
        spread = rate_of(scenario["market"]["spreads"][terms["spread"]]["mean"])
        has_issuers = terms["rating"] not in ("exempt", "unrated")
        for face in split(draw, bonds.face, bonds.rows):
            years_left, coupon, price = bond(draw, bonds.longest_term, spread, "repayment" in terms)
            yield {"class": name, "face": face, "coupon": coupon, "maturity": date_in(years_left),
                   "book_value": face * draw.uniform(0.985, 1.005), "market_value": face * price,
                   "issuer": f"Issuer {terms['rating']}-{draw.randrange(70)}" if has_issuers else ""}
    for name, pool in kind.pools.items():
        for number, book_value in enumerate(split(draw, pool.book_value, pool.rows)):
            yield {"class": name, "book_value": book_value, "market_value": book_value * pool.market_over_book,
                   "issuer": {"cash": f"Bank {number}", "property": f"Building {number}"}.get(name, ""),
                   "rating": "A" if name == "cash" else ""}


def disability_rows() -> Iterator[Row]:
    """Covers that run off in 28 years. A shock scales their claims, their expenses or all their flows."""
    for shock, claims, expenses, kept in [("", 1, 1, 1), ("disability", 1.25, 1, 1), ("expense", 1, 1.15, 1),
                                          ("mass_lapse", 1.1, 1, 0.6)]:
        for year in range(1 if shock else 0, 29):
            in_force = kept * ((29 - year) / 28)**2.5 if year else 0
            yield {"shock": shock, "year": year, "premiums": 62e6 * in_force, "benefits": 69e6 * claims * in_force,
                   "expenses": 6e6 * expenses * in_force, "reserve": 330e6 * kept * (1 - year / 28)**3}


def correlation_rows(market: Scenario) -> list[Row]:
    factors = ["rate", *market["spreads"], *market["indices"]]
    return [{"factor": one, **{other: 1 if other == one else LOADINGS[one] * LOADINGS[other] for other in factors}}
            for one in factors]


def write_table(file: Path, rows: Sequence[Row]) -> None:
    with open(file, "w", newline="", encoding="utf-8") as table:
        writer = csv.DictWriter(table, list({name: None for row in rows for name in row}), lineterminator="\n")
        writer.writeheader()
        writer.writerows({name: round(cell, 2 if cell > 100 else 6) if isinstance(cell, float) else cell
                          for name, cell in row.items()} for row in rows)


def in_format_1(text: str) -> Scenario:
    """The nearest scenario that commit 9bf8c86 accepts: less the keys that it lacks, and with today's defaults."""
    scenario: Scenario = yaml.safe_load(text)
    scenario["policies"].pop("premium_frequency", None)
    for index in scenario["market"]["indices"].values():
        del index["income_yield"]
    scenario["nested"] = {}
    scenario["assets"]["accounting"] = "amortised_cost"
    scenario["crediting"] |= {"yield_on": "assets", "include_write_ups": True, "include_realised_gains": True}
    scenario["solvency"] |= {"counterparty": {}, "concentration": True}
    scenario["dividends"] = {"target_ratio": scenario["company"]["target_ratio"], "limit_to_book_equity": True}
    return scenario


def write_company(name: str, folder: Path, contracts: Optional[int] = None, seed: int = 1) -> None:
    """The holdings have draws of their own, so they are the same for any number of contracts."""
    kind, text = KINDS[name], Path(__file__).with_name(f"{name}.yaml").read_text()
    scenario = yaml.safe_load(text)
    tables = {
        "policies": policy_rows(kind, contracts or kind.contracts, random.Random(f"policies {seed}")),
        "holdings": list(holding_rows(kind, scenario, random.Random(f"holdings {seed}"))),
        "sales": [{"year": YEAR_ZERO + year, **row} for year in range(1, 6) for row in kind.sales],
        "swaps": [{"maturity": m, "par_rate": swap_rate(m)} for m in (*range(1, 13), 15, 20, 25, 30, 40, 50)],
        "correlation": correlation_rows(scenario["market"]),
    }
    if "disability" in scenario["policies"]["segments"]:
        tables["disability"] = list(disability_rows())
    folder.mkdir(parents=True, exist_ok=True)
    for table, rows in tables.items():
        write_table(folder / f"{table}.csv", rows)
    (folder / "scenario.yaml").write_text(text)
    (folder / "format-1.yaml").write_text(yaml.safe_dump(in_format_1(text), sort_keys=False))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=KINDS)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--policies", type=int, help="the contracts that share the totals; 56,000 or 30,000 if absent")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if arguments.policies is not None and arguments.policies < len(GERMAN_MIX):
        parser.error(f"--policies is {arguments.policies}; expected at least {len(GERMAN_MIX)}, to fill every segment")
    write_company(arguments.kind, arguments.folder, arguments.policies, arguments.seed)


if __name__ == "__main__":
    main()
