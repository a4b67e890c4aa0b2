"""Seeded books and holdings of any size, for the `sharp-rise` insurer."""
import itertools
import random
from pathlib import Path


def write_policies(file: Path, rows: int, distinct: int) -> None:
    """Remaining terms are spread evenly over 1 to 30 years, as in the built book."""
    draw = random.Random(1)
    points = [(0.01 + 0.03 * i / distinct, draw.randrange(30), 1 + i % 30) for i in range(distinct)]
    lines = [
        f"{240_000 / rows},{draw.uniform(1000, 40_000):.2f},{guarantee:.8f},{age},{term},1000"
        for guarantee, age, term in itertools.islice(itertools.cycle(points), rows)
    ]
    file.write_text("\n".join(["policies,cash_value,guarantee,years_in_force,remaining_term,premium", *lines]))


def write_holdings(file: Path, bonds: int) -> None:
    """Classes and terms as in the built ladders."""
    draw, face = random.Random(2), round(5e9 / bonds)
    ladders = [(name, m) for name in ("DE", "FR", "NL", "IT", "ES") for m in range(1, 21)]
    ladders += [(name, m) for name in ("AAA", "AA", "A", "BBB") for m in range(1, 11)]
    lines = [
        f"{name},{face},{draw.uniform(0.01, 0.05):.4f},{m},{face},"
        for name, m in itertools.islice(itertools.cycle(ladders), bonds)
    ]
    file.write_text("\n".join(["class,face,coupon,maturity,book_value,market_value", *lines, "stocks_DE,,,,6e8,6e8"]))


def write_distinct_policies(file: Path, rows: int) -> None:
    """For `example-company`, in its segments and of its size: six guarantees, terms up to 30, no two rows alike."""
    draw, lines = random.Random(3), []
    for _ in range(rows):
        segment = draw.choice(["endowment", "pension", "single_premium"])
        premium = 0 if segment == "single_premium" else draw.uniform(600, 3000)
        lines.append(
            f"{segment},{170_000 / rows},{draw.uniform(1000, 61_000):.2f},{draw.choice(range(1, 7)) * 0.004:.3f},"
            f"{draw.randrange(25)},{draw.randrange(1, 31)},{premium:.2f},{draw.randrange(25, 60)}"
        )
    header = "segment,policies,cash_value,guarantee,years_in_force,remaining_term,premium,insured_age"
    file.write_text("\n".join([header, *lines]))


MIXED_COLUMNS = ("policies cash_value premium sum_assured annuity maturity_guarantee guarantee years_in_force "
                 "remaining_term insured_age").split()
MIXED_COMPANY = """
extends: example-company
policies:
  file: distinct.csv
  segments:
    endowment: {death_benefit: sum_assured_plus_bonus}
    pension: {}
    payout: {product: annuity}
    cover: {product: term}
    funds: {product: unit_linked, fund: {equities: 60%, cash: 40%}, fee: 1%}
"""


def write_mixed_policies(file: Path, rows: int, death_guarantees: bool = False) -> None:
    """For MIXED_COMPANY: a sixth in each segment, annuities to age 120, and a maturity guarantee on every fund."""
    draw, lines = random.Random(4), []
    for row in range(rows):
        segment = ("endowment", "pension", "single_premium", "payout", "cover", "funds")[row % 6]
        value, premium = draw.uniform(1000, 61_000), draw.uniform(600, 3000)
        by_segment: dict[str, dict[str, float]] = {
            "endowment": {"cash_value": value, "premium": premium, "sum_assured": 2 * value},
            "pension": {"cash_value": value, "premium": premium},
            "single_premium": {"cash_value": value, "premium": 0},
            "payout": {"annuity": premium, "insured_age": draw.randrange(60, 95)},
            "cover": {"sum_assured": 5 * value, "premium": premium / 3},
            "funds": {"cash_value": value, "premium": premium, "maturity_guarantee": value * draw.uniform(0.5, 2),
                      "sum_assured": death_guarantees * value * draw.uniform(0.5, 2)},
        }
        cells = {"policies": 200_000 / rows, "years_in_force": draw.randrange(25),
                 "insured_age": draw.randrange(25, 60),
                 **by_segment[segment]}
        if segment != "funds":
            cells["guarantee"] = draw.randrange(1, 7) * 0.004
        if segment != "payout":
            cells["remaining_term"] = draw.randrange(1, 31)
        lines.append(",".join([segment, *(f"{cells[name]:.6f}" if name in cells else "" for name in MIXED_COLUMNS)]))
    file.write_text("\n".join([",".join(["segment", *MIXED_COLUMNS]), *lines]))
