#!/usr/bin/python3
"""Writes the tables of the invented companies in data/example-company/ and data/example-orsa/. It is seeded."""
import csv
import math
import random
from pathlib import Path
from typing import Sequence

DATA = Path(__file__).resolve().parents[1] / "data"
YEAR_ZERO = 2026
Row = Sequence[object]

# (from year of sale, guarantee), and (year, 10-year yield): round figures in the spirit of the German market.
GUARANTEES = [(1997, 0.04), (2001, 0.0325), (2004, 0.0275), (2007, 0.0225), (2012, 0.0175), (2015, 0.0125),
              (2017, 0.009), (2022, 0.0025), (2025, 0.01)]
YIELDS = [(1997, 0.055), (2007, 0.04), (2015, 0.005), (2021, -0.002), (2023, 0.025), (2026, 0.029)]
# Class: number of bonds, term, spread today, share of the bonds' face.
BONDS = {"core": (90, 30, 0.0, 0.44), "periphery": (40, 20, 0.008, 0.14), "AA": (50, 12, 0.005, 0.15),
         "A": (60, 10, 0.009, 0.16), "BBB": (40, 10, 0.014, 0.11)}
SAVINGS_COLUMNS = ("segment,policies,cash_value,guarantee,years_in_force,remaining_term,premium,"
                   "insured_age,sex,sum_assured,expense")
HOLDING_COLUMNS = "class,face,coupon,maturity,book_value,cost,market_value,issuer,rating"


def spot(maturity: float) -> float:
    return 0.032 - 0.009 * math.exp(-maturity / 8)


def guarantee_of(year_of_sale: int) -> float:
    return [rate for year, rate in GUARANTEES if year <= year_of_sale][-1]


def past_yield(year: int) -> float:
    for (start, first), (end, last) in zip(YIELDS, YIELDS[1:]):
        if start <= year <= end:
            return first + (last - first) * (year - start) / (end - start)
    raise ValueError(f"no yield for {year}")


def savings_policy(draw: random.Random, segment: str, term: int, age: int) -> tuple[Row, float]:
    """A model point, and its reserve."""
    guarantee = guarantee_of(YEAR_ZERO - age)
    premium = 0 if segment == "single_premium" else draw.randrange(600, 3001, 60)
    growth = 1 + max(guarantee, 0.026)
    value = (sum(0.94 * premium * growth**k for k in range(age + 1)) if premium
             else draw.randrange(15_000, 60_001, 1000) * growth**age)
    count = round(draw.randrange(300, 1200) * 0.97**age)
    sum_assured = premium * term if segment == "endowment" else 0
    return [segment, count, round(value), guarantee, age, term - age, premium, draw.randrange(25, 41) + age,
            draw.choice(["male", "female"]), sum_assured, 60 if premium else 40], count * value


def any_savings_policy(draw: random.Random) -> tuple[Row, float]:
    segment = draw.choice(["endowment", "endowment", "pension", "single_premium"])
    term = draw.choice([12, 15] if segment == "single_premium" else [20, 25, 30, 35])
    return savings_policy(draw, segment, term, draw.randrange(min(term, 30)))


def holdings(draw: random.Random, reserves: float, times_fewer: int = 1) -> list[Row]:
    rows: list[Row] = []
    for name, (bonds, term, spread, share) in BONDS.items():
        count = bonds // times_fewer
        for _ in range(count):
            left = draw.randint(1, term)
            coupon = max(0.0025, round((past_yield(YEAR_ZERO - term + left) + 0.004 + spread) * 800) / 800)
            face = round(reserves * share / count * draw.uniform(0.5, 1.5), -5)
            own = spread * draw.uniform(0.7, 1.3)
            discount = [((1 + spot(m)) * (1 + own))**-m for m in range(1, left + 1)]
            market = round(face * (coupon * sum(discount) + discount[-1]))
            book = market if market < 0.7 * face else round(face)
            rows.append([name, round(face), coupon, f"{YEAR_ZERO + left}-12-31", book, round(face), market, "", ""])
    for name, share, gain in [("equities", 0.05, 1.25), ("private_equity", 0.015, 1.1), ("real_estate", 0.06, 1.3),
                              ("cash", 0.02, 1.0)]:
        cost = round(round(share * reserves, -5))
        rows.append([name, "", "", "", cost, cost, round(cost * gain),
                     *(["Bank A", "A"] if name == "cash" else ["", ""])])
    return rows


def other_products(draw: random.Random) -> list[Row]:
    """With the columns of a savings policy, and then `annuity` and `maturity_guarantee`."""
    rows: list[Row] = []
    for age in range(66, 90, 2):
        guarantee = guarantee_of(YEAR_ZERO - (age - 65))
        rows.append(["annuities", round(draw.randrange(900, 1300) * 0.93**(age - 65)), "", guarantee, "", "", "", age,
                     draw.choice(["male", "female"]), "", 35, draw.randrange(3600, 6001, 120), ""])
    for age in range(32, 56, 2):
        cover = draw.randrange(100_000, 200_001, 10_000)
        rows.append(["term", draw.randrange(2500, 4500), "", 0.009, "", min(20, 63 - age),
                     round(40 + cover * 0.0009 * 1.085**(age - 32)), age, draw.choice(["male", "female"]), cover, 30,
                     "", ""])
    for age in range(1, 13):
        premium = draw.randrange(900, 2401, 60)
        value = round(sum(0.95 * premium * 1.045**k for k in range(age + 1)))
        rows.append(["unit_linked", draw.randrange(1200, 2400), value, "", age, 25 - age, premium, 35 + age,
                     draw.choice(["male", "female"]), 10 * premium, 50, "",
                     round(0.8 * 25 * premium) if age % 3 == 0 else ""])
    return rows


def sales() -> list[Row]:
    rows: list[Row] = []
    for year in range(YEAR_ZERO + 1, YEAR_ZERO + 6):
        growth = 1.04**(year - YEAR_ZERO - 1)
        rows += [[year, "pension", 2500, 1500, "", 25, 40, "", 60],
                 [year, "single_premium", 900, "", 40_000, 12, 55, "", 40],
                 [year, "term", round(3000 * growth), 380, "", 20, 38, 150_000, 30],
                 [year, "unit_linked", round(2500 * growth), 1600, "", 25, 36, 16_000, 50]]
    return rows


def disability_flows() -> list[Row]:
    """Covers that run off in 15 years, with claims a fifth higher under the shock."""
    rows: list[Row] = []
    for shock, claims in [("", 1), ("disability", 1.2)]:
        for year in range(16):
            left = (16 - year) / 15 if year else 0
            rows.append([shock, year, round(9e6 * left * (year < 15)), round(11e6 * left * claims), round(8e5 * left),
                         round(42e6 * ((15 - year) / 15)**2)])
    return rows


def write(file: str, header: str, rows: Sequence[Row]) -> None:
    (DATA / file).parent.mkdir(exist_ok=True)
    with open(DATA / file, "w", newline="") as table:
        csv.writer(table, lineterminator="\n").writerows([header.split(","), *rows])


def write_example_company() -> None:
    draw = random.Random(YEAR_ZERO)
    points, reserves = zip(*(any_savings_policy(draw) for _ in range(300)))
    write("example-company/policies.csv", SAVINGS_COLUMNS, points)
    write("example-company/holdings.csv", HOLDING_COLUMNS, holdings(draw, sum(reserves)))
    write("example-company/curve.csv", "maturity,spot_rate", [[m, round(spot(m), 6)] for m in range(1, 51)])


def write_example_orsa() -> None:
    draw = random.Random(YEAR_ZERO + 1)
    points, reserves = zip(*(savings_policy(draw, segment, term, age) for segment, term in [
        ("endowment", 25), ("endowment", 30), ("pension", 30), ("single_premium", 12), ("single_premium", 15)]
        for age in range(term)))
    write("example-orsa/policies.csv", SAVINGS_COLUMNS + ",annuity,maturity_guarantee",
          [*([*row, "", ""] for row in points), *other_products(draw)])
    write("example-orsa/sales.csv", "year,segment,policies,premium,cash_value,remaining_term,insured_age,sum_assured,"
          "expense", sales())
    write("example-orsa/disability.csv", "shock,year,premiums,benefits,expenses,reserve", disability_flows())
    other_reserves_and_debt = 620e6
    write("example-orsa/holdings.csv", HOLDING_COLUMNS,
          holdings(draw, 0.94 * (sum(reserves) + other_reserves_and_debt), 4))


if __name__ == "__main__":
    write_example_company()
    write_example_orsa()
