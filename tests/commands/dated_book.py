"""Seeded books with dates and frequencies, for the program and for tests/reference_model/monthly.py."""
import sys

from smallest_company import MAKEHAM, smallest_company
from support import ROOT

sys.path.insert(0, str(ROOT / "tests" / "reference_model"))
from monthly import Model  # noqa: E402

SEGMENTS = {
    "savings": {},
    "endowment": {"death_benefit": "sum_assured_plus_bonus"},
    "pension": {"annuity_option": {"into": "payout", "take_up": 0.4}},
    "payout": {"product": "annuity", "annuity_frequency": 12, "mortality": {**MAKEHAM, "best_estimate": 1.1}},
    "cover": {"product": "term"},
    "funds": {"product": "unit_linked", "fund": {"cash": 1}, "fee": 0.01, "boundary": "maturity"}}
IN_MONTHS = {"months_left": "remaining_term", "months_of_age": "insured_age",
             "months_of_premiums": "remaining_premium_term", "months_to_boundary": "boundary"}


def dated_row(draw, segment):
    row = {"segment": segment, "policies": draw.randint(10, 100), "months_in_force": draw.randint(0, 200),
           "months_of_age": draw.randint(12 * 35, 12 * 60), "guarantee": draw.choice([0.005, 0.02, 0.035]),
           "expense": draw.choice([0, 40])}
    if segment == "payout":
        row.update(annuity=draw.randint(500, 4000), months_of_age=draw.randint(12 * 60, 12 * 90),
                   annuity_frequency=draw.choice([1, 2, 4, 12]))
        return {**row, **draw.choice([{}, {"guaranteed_years": 5}, {"months_left": draw.randint(12, 150)}])}
    row.update(months_left=draw.randint(3, 300), premium_frequency=draw.choice([1, 2, 4, 12]))
    ending = draw.random()
    if ending < 0.3:
        row["months_of_premiums"] = draw.randint(1, row["months_left"])
    elif ending < 0.5 and segment != "endowment":
        row["months_to_boundary"] = draw.randint(0, row["months_left"])
    if segment == "cover":
        return {**row, "sum_assured": draw.randint(50000, 200000), "premium": draw.randint(200, 900)}
    row.update(cash_value=draw.randint(2000, 40000), premium=draw.choice([0, 600, 2400]))
    row["sum_assured"] = draw.choice([0, 1, 1.5]) * (row["cash_value"] + row["premium"] * row["months_left"] / 12)
    if segment == "funds":
        del row["guarantee"]
        row["maturity_guarantee"] = draw.choice([0, 1.3]) * row["cash_value"]
    return row


def as_in_a_file(row):
    return {IN_MONTHS.get(name, name): value / 12 if name in IN_MONTHS else value for name, value in row.items()}


def dated_company(rows, forwards, participation=0, lapse_rate=0.05, **terms):
    """It holds cash alone, which yields each year's forward rate. Returns it with its monthly model."""
    company, price, curve = smallest_company(), 1, []
    for maturity, rate in enumerate(forwards, 1):
        price /= 1 + rate
        curve.append({"maturity": maturity, "spot_rate": f"{100 * (price ** (-1 / maturity) - 1)!r}%"})
    used = {row["segment"] for row in rows}
    segments = {name: own for name, own in SEGMENTS.items()
                if name in used or (name == "payout" and "pension" in used)}
    terms = {"charge": 0, "surrender_penalty": 0, "expense_inflation": 0.02, **terms}
    size = sum(row["policies"] * (row.get("cash_value", 0) + 25 * row.get("annuity", 0) + 5 * row.get("premium", 0))
               for row in rows)
    company["market"]["opening_curve"] = curve
    company["assets"] = {"file": [{"class": "cash", "book_value": 2 * size, "rating": "AA"}],
                         "valuation_date": "2020-12-31"}
    company["policies"] = {"file": [as_in_a_file(row) for row in rows], "segments": segments, **terms}
    company["crediting"]["participation"] = participation
    company["valuation"]["extrapolation"] = {"model": "none"}
    company["mortality"], company["lapse"] = MAKEHAM, {"model": "constant", "rate": lapse_rate}
    return company, Model({**terms, "mortality": MAKEHAM, "lapse": company["lapse"]}, segments, forwards, participation)
