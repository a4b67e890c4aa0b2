"""A seeded book of every product and of any size, for `example-company`."""
import random
from pathlib import Path

MIXED_COLUMNS = ("policies cash_value premium sum_assured annuity maturity_guarantee guarantee years_in_force "
                 "remaining_term insured_age").split()
MIXED_COMPANY = """
extends: example-company
policies:
  file: mixed.csv
  segments:
    endowment: {death_benefit: sum_assured_plus_bonus}
    pension: {}
    payout: {product: annuity}
    cover: {product: term}
    funds: {product: unit_linked, fund: {equities: 60%, cash: 40%}, fee: 1%}
"""


def write_mixed_policies(file: Path, rows: int, death_guarantees: bool) -> None:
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
