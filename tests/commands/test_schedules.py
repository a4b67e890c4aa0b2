"""Policies that share a schedule give the results that they give when each is projected apart."""
import random

import pytest

from support import read_summary, sets
from test_properties import random_case

REAL_WORLD_ONLY = ("market.rate_shift", "market.index_shift", "market.spread_shift", "policies.demand", "reinsurance",
                   "fire_sales")
# Differences of large amounts, which are often 0 but for rounding.
DIFFERENCES = ("scr_", "lapse_charge", "lapse_loss", "interest_loss", "tvog", "shareholder_flow",
               "reinsurance_recoveries")
LAWS = ["{model: gdv, base: [8%, 5%, 3%]}",
        "{model: logistic, intercept: -3, gap_weight: 30, age_weight: -0.05, guarantee_weight: -10}",
        "{model: constant, rate: 4%}", "{model: acpr}", "{model: contagion}", "{model: piecewise_linear}",
        "{model: double_exponential, common_shock: true}", "{model: probit, value_weight: 30}"]


def books(seed):
    """One book twice: in one segment, where rows share schedules, and with a segment for each row."""
    draw = random.Random(seed)
    rows = [f"{draw.uniform(100, 9000):.1f},{draw.uniform(1000, 40000):.2f},{draw.choice([0.01, 0.03])},"
            f"{draw.choice([0, 1, 7, 7, 12])},{draw.choice([1, 4, 4, 9, 15])},{draw.choice([0, 500, 1200])},"
            f"{draw.randint(30, 60)}" for _ in range(24)]
    header = "segment,policies,cash_value,guarantee,years_in_force,remaining_term,premium,insured_age"
    return ("\n".join([header, *(f"all,{row}" for row in rows)]),
            "\n".join([header, *(f"row{i},{row}" for i, row in enumerate(rows))]))


@pytest.mark.parametrize("command", ["run", "value"])
@pytest.mark.parametrize("seed", range(32))
def test_a_book_equals_its_rows_as_segments(backbook, command, seed):
    settings = [s for s in random_case(seed)[8::2] if not s.startswith("lapse=")]
    if command == "value":
        settings = [s.replace("solvency_ratio_below: 90%, ", "") for s in settings if not s.startswith(REAL_WORLD_ONLY)]
    together, apart = (
        read_summary(backbook.into_folder(
            command, "low-rates", "--paths", 16, "--seed", seed, *sets(
                f"lapse={LAWS[seed % len(LAWS)]}", *settings, f"policies.file={backbook.write('book.csv', text)}"),
            status=None))
        for text in books(seed))
    assert together.keys() == apart.keys()
    assets = together["assets_market", 0]["mean"]
    for key, row in together.items():
        if key[0].endswith(("_per_cohort", "_correlation")):
            continue  # These count model points, and only rows of one segment are merged into one.
        rounding = 1e-12 * assets if key[0].startswith(DIFFERENCES) else 1e-9
        assert apart[key]["mean"] == pytest.approx(row["mean"], rel=1e-8, abs=rounding), key
