#!/usr/bin/python3
"""Writes the tables of the invented company in data/example-company/. Seeded, so it always gives the same."""
import csv
import math
import random
from pathlib import Path
from typing import Sequence

FOLDER = Path(__file__).resolve().parents[1] / "data" / "example-company"
YEAR_ZERO = 2026
Row = Sequence[object]

# (from year of sale, guarantee), and (year, 10-year yield): round figures in the spirit of the German market.
GUARANTEES = [(1997, 0.04), (2001, 0.0325), (2004, 0.0275), (2007, 0.0225), (2012, 0.0175), (2015, 0.0125),
              (2017, 0.009), (2022, 0.0025), (2025, 0.01)]
YIELDS = [(1997, 0.055), (2007, 0.04), (2015, 0.005), (2021, -0.002), (2023, 0.025), (2026, 0.029)]
# Class: number of bonds, term, spread today, share of the bonds' face.
BONDS = {"core": (90, 30, 0.0, 0.44), "periphery": (40, 20, 0.008, 0.14), "AA": (50, 12, 0.005, 0.15),
         "A": (60, 10, 0.009, 0.16), "BBB": (40, 10, 0.014, 0.11)}


def spot(maturity: float) -> float:
    return 0.032 - 0.009 * math.exp(-maturity / 8)


def past_yield(year: int) -> float:
    for (start, first), (end, last) in zip(YIELDS, YIELDS[1:]):
        if start <= year <= end:
            return first + (last - first) * (year - start) / (end - start)
    raise ValueError(f"no yield for {year}")


def model_points(draw: random.Random) -> tuple[list[Row], float]:
    rows: list[Row] = []
    reserves = 0.0
    for _ in range(300):
        segment = draw.choice(["endowment", "endowment", "pension", "single_premium"])
        term = draw.choice([12, 15] if segment == "single_premium" else [20, 25, 30, 35])
        age = draw.randrange(min(term, 30))
        guarantee = [rate for year, rate in GUARANTEES if year <= YEAR_ZERO - age][-1]
        premium = 0 if segment == "single_premium" else draw.randrange(600, 3001, 60)
        growth = 1 + max(guarantee, 0.026)
        value = (sum(0.94 * premium * growth**k for k in range(age + 1)) if premium
                 else draw.randrange(15_000, 60_001, 1000) * growth**age)
        count = round(draw.randrange(300, 1200) * 0.97**age)
        sum_assured = premium * term if segment == "endowment" else 0
        rows.append([segment, count, round(value), guarantee, age, term - age, premium, draw.randrange(25, 41) + age,
                     draw.choice(["male", "female"]), sum_assured, 60 if premium else 40])
        reserves += count * value
    return rows, reserves


def holdings(draw: random.Random, reserves: float) -> list[Row]:
    rows: list[Row] = []
    for name, (count, term, spread, share) in BONDS.items():
        for _ in range(count):
            left = draw.randint(1, term)
            coupon = max(0.0025, round((past_yield(YEAR_ZERO - term + left) + 0.004 + spread) * 800) / 800)
            face = round(reserves * share / count * draw.uniform(0.5, 1.5), -5)
            own = spread * draw.uniform(0.7, 1.3)
            discount = [((1 + spot(m)) * (1 + own))**-m for m in range(1, left + 1)]
            market = round(face * (coupon * sum(discount) + discount[-1]))
            book = market if market < 0.7 * face else round(face)
            rows.append([name, round(face), coupon, f"{YEAR_ZERO + left}-12-31", book, round(face), market])
    for name, share, gain in [("equities", 0.05, 1.25), ("private_equity", 0.015, 1.1), ("real_estate", 0.06, 1.3),
                              ("cash", 0.02, 1.0)]:
        cost = round(round(share * reserves, -5))
        rows.append([name, "", "", "", cost, cost, round(cost * gain)])
    return rows


def write(name: str, header: str, rows: Sequence[Row]) -> None:
    with open(FOLDER / name, "w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header.split(","), *rows])


def main() -> None:
    draw = random.Random(YEAR_ZERO)
    FOLDER.mkdir(exist_ok=True)
    points, reserves = model_points(draw)
    write("policies.csv", "segment,policies,cash_value,guarantee,age,remaining_term,premium,insured_age,sex,"
          "sum_assured,expense", points)
    write("holdings.csv", "class,face,coupon,maturity,book_value,cost,market_value", holdings(draw, reserves))
    write("curve.csv", "maturity,spot_rate", [[m, round(spot(m), 6)] for m in range(1, 51)])


if __name__ == "__main__":
    main()
