"""The participating model against its independent implementation in NumPy, which gives every expected value."""
import csv
import random

import numpy as np
import pytest

from insurer_support import CERTAIN, POLICY_COLUMNS, reference_results
from support import sets

LAWS = {
    "double_exponential": "minimum: 1%, mean: -0.8199, deviation: 0.5062, guarantee_weight: 0.3707, age_weight: 0.1053",
    "gdv": "base: [5%, 4%, 3%], threshold: 2%, factor: 20",
    "acpr": "base: 3%, alpha: -5%, beta: -1%, gamma: 1%, delta: 3%, minimum: -5%, maximum: 30%",
    "piecewise_linear": "base: 5%, points: [[-3%, 0.7], [-1%, 1], [1%, 1], [3%, 1.3]]",
    "logistic": "intercept: -3, gap_weight: 40, age_weight: -0.02, guarantee_weight: -5",
}
CASES = {
    "as shipped": [],
    "constant": ["lapse.model=constant"],
    "by age": ["lapse={model: constant, rate: [10%, 5%, 0%]}"],
    "everyone lapses": ["lapse={model: constant, rate: 100%}"],
    "run-off": ["policies.new_per_year=0", "simulation.years=40"],
    "long": ["simulation.years=60"],
    "short policies": ["policies.term=1"],
    "model curve": ["market.opening_curve=null", "market.rates.short_rate=1%"],
    "slow reversion": ["market.rates={speed: 0.001, short_rate: 2%, market_price_of_risk: -0.1}"],
    "long bonds": ["assets.bonds.corporate.BBB={term: 30, duration: 16, rating: BB}"],
    "no assets left": ["crediting.guarantee.minimum=15%", "policies.term=12", "simulation.years=60"],
    **{name: [f"lapse={{model: {name}, {keys}}}"] for name, keys in LAWS.items()},
}


def assert_equal_to_reference(ours, theirs, columns=("mean",)):
    """Within 1e-8 of each metric's largest size."""
    assert set(ours) == set(theirs)
    largest = {}
    for (metric, _), values in theirs.items():
        largest[metric] = max(largest.get(metric, 0), np.abs(np.nan_to_num(values)).max())
    for key, values in theirs.items():
        values = values[~np.isnan(values)]
        assert ours[key]["count"] == len(values), key
        for column in columns if len(values) else ():
            expected = values.mean() if column == "mean" else np.percentile(values, float(column[1:]))
            assert ours[key][column] == pytest.approx(expected, rel=0, abs=1e-8 * largest[key[0]]), (key, column)


def check_certain_path(backbook, scenario, settings):
    settings = [*settings, *CERTAIN]
    assert_equal_to_reference(backbook.summary(scenario, *sets(*settings)), reference_results(scenario, settings))


@pytest.mark.parametrize("scenario", ["low-rates", "sharp-rise", "gradual-rise"])
@pytest.mark.parametrize("case", CASES)
def test_the_certain_path(backbook, scenario, case):
    check_certain_path(backbook, scenario, CASES[case])


@pytest.mark.parametrize("seed", range(40))
def test_the_certain_path_under_random_settings(backbook, seed):
    draw = random.Random(seed)
    pick, between = draw.choice, draw.uniform
    law, term = pick([None, *LAWS]), draw.randint(8, 30)
    settings = [
        f"simulation.years={draw.randint(1, 35)}",
        f"policies={{term: {draw.randint(2, 30)}, new_per_year: {pick([0, 3000, 50000])}, "
        f"surrender_penalty: {between(0, 0.2):.4f}, past_lapse_rate: {between(0, 0.15):.4f}}}",
        f"assets.bonds.corporate.A={{term: {term}, duration: {between(2, 0.5 * term):.3f}, "
        f"rating: {pick(['AAA', 'AA', 'A', 'BBB', 'BB', 'B', 'unrated', 'exempt'])}}}",
        f"assets={{ladder_shape: {between(0, 5):.2f}, payout_share: {between(0, 1):.2f}, "
        f"impairment: {{threshold: {between(0.5, 1):.3f}}}}}",
        f"crediting={{participation: {between(0.5, 1):.3f}, include_write_ups: {pick(['true', 'false'])}, "
        f"include_realised_gains: {pick(['true', 'false'])}, guarantee: {{window: {draw.randint(1, 20)}}}}}",
        f"valuation={{forecast: {pick(['log_trend', 'average', 'guarantee'])}, "
        f"lapse_assumption: {pick(['cohort', 'portfolio'])}}}",
        pick(["valuation.extrapolation.model=none", f"valuation.extrapolation.last_liquid_point={pick([5, 12, 25])}"]),
        f"solvency.opening_ratio={between(0.5, 3):.3f}",
        f"dividends={{target_ratio: {between(0, 2.5):.3f}, limit_to_book_profit: {pick(['true', 'false'])}}}",
        f"fire_sales.price_impact_per_billion={pick(['0', '0.01%', '2%'])}",
        *([f"lapse={{model: {law}, {LAWS[law]}}}"] if law else []),
    ]
    check_certain_path(backbook, pick(["low-rates", "sharp-rise", "gradual-rise"]), settings)


@pytest.mark.parametrize("scenario", ["low-rates", "sharp-rise"])
def test_means_agree_within_sampling_error(backbook, scenario):
    ours, theirs = backbook.summary(scenario, "--paths", 20000), reference_results(scenario, ["simulation.paths=1000"])
    for key, values in theirs.items():
        # Our standard error, scaled to the difference of both samples; 4.5 of them allow for 360 comparisons.
        error = ours[key]["std_error"] * np.sqrt(1 + 20000 / 1000)
        assert abs(ours[key]["mean"] - values.mean()) <= 4.5 * error + 1e-8 * abs(values.mean()), key


@pytest.mark.parametrize("scenario, limit", [("sharp-rise", "true"), ("gradual-rise", "false")])
def test_an_irregular_book_on_the_reference_models_scenarios(backbook, scenario, limit):
    draw = random.Random(7)
    rows = [
        f"{draw.uniform(1, 9000)},{draw.uniform(500, 90000)},{draw.choice([0.01, 0.0225, 0.04])},"
        f"{draw.randint(0, 4)},{draw.choice([1, 2, 7, 19, 33, 45])},{draw.choice([0, 600, 2000])}"
        for _ in range(80)
    ]
    book = backbook.write("book.csv", "\n".join([POLICY_COLUMNS, *rows]))
    settings = [f"policies.file={book}", f"dividends.limit_to_book_profit={limit}"]
    scenario_rows = []
    theirs = reference_results(scenario, [*settings, "simulation.paths=300"], scenario_rows)
    with open(backbook.folder / "paths.csv", "w") as file:
        csv.writer(file).writerows(scenario_rows)
    ours = backbook.summary(scenario, *sets(*settings, "market.scenario_file=paths.csv"))
    assert_equal_to_reference(ours, theirs, ("mean", "p0.5", "p5", "p25", "p50", "p75", "p95", "p99.5"))
