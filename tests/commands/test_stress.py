"""Instant shocks, changes of assumptions and what-ifs of the allocation.

Expected values are derived: by hand, or from a company whose tables were edited to the same effect.
"""
import re

import pytest

from insurer_support import LEAST_FIT
from support import read_rows, read_summary, sets
from whole_company import mixed_company, plain_company, value_of, write_company

FEW = ["--paths", 32]


def settled_company():
    """Nothing in it is calibrated to today's prices, so editing a table equals the shock."""
    company = mixed_company(each=2, years=2)
    for debt in company["debt"]:
        debt["spread"] = 0.02
    assets = company["assets"]
    assets["allocation"] = {"sovereign": 0.55, "credit": 0.3, "stocks": 0.08, "property": 0.07}
    assets["bonds"]["sovereign"]["state"]["weight"] = 1
    for terms, weight in zip(assets["bonds"]["credit"].values(), (0.4, 0.35, 0.25)):
        terms["weight"] = weight
    company["valuation"]["extrapolation"] = {"model": "smith_wilson", "ultimate_rate": 0.033}
    company["solvency"]["symmetric_adjustment"] = {"index": "equities", "past_levels": [85, 90, 105, 110]}
    del company["policies"]["segments"]["health"]
    return company


def rows_of(company):
    return company["policies"]["file"] + company["policies"]["new_business"]


def raise_curve(company):
    for point in company["market"]["opening_curve"]:
        point["spot_rate"] += 0.02


def widen_spread(company):
    company["market"]["spreads"]["A"]["opening"] = 0.025


def mark_down(company):
    company["assets"]["file"][6]["market_value"] *= 0.7
    company["assets"]["file"][7]["market_value"] *= 0.9
    company["solvency"]["symmetric_adjustment"]["past_levels"][3] *= 0.7
    for row in company["policies"]["file"]:
        if row["segment"] == "funds":
            row["cash_value"] *= 1 - 0.5 * 0.3 - 0.1 * 0.1


def raise_expenses(company):
    for row in rows_of(company):
        row["expense"] *= 1.2
    company["expenses"].update(overheads=3.6e5, investment=0.0012)


def raise_mortality(company):
    company["policies"]["segments"]["level"]["mortality"] = dict(company["mortality"])
    company["mortality"]["best_estimate"] *= 1.2


def lengthen_lives(company):
    segments = company["policies"]["segments"]
    segments["level"]["mortality"] = {**company["mortality"], "best_estimate": 0.7 * 0.8}
    segments["payout"]["mortality"]["best_estimate"] *= 0.8


def raise_index_volatility(company):
    for index in company["market"]["indices"].values():
        index["volatility"] *= 1.25


EQUIVALENTS = {
    "market.rate_shift={size: 2%, from_year: 0}": raise_curve,
    "market.spread_shift={size: 1.5%, from_year: 0}": widen_spread,
    "market.index_shift={size: -30%, property_size: -10%, from_year: 0}": mark_down,
    "assumptions.expenses=20%": raise_expenses,
    "assumptions.mortality=20%": raise_mortality,
    "assumptions.annuitant_mortality=-20%": lengthen_lives,
    "assumptions.index_volatility=25%": raise_index_volatility,
    "assumptions.rate_volatility=25%": lambda c: c["valuation"]["risk_neutral"].update(volatility=0.00875),
    "assumptions.ultimate_rate=-1%": lambda c: c["valuation"]["extrapolation"].update(ultimate_rate=0.023),
}


@pytest.mark.parametrize("stress", EQUIVALENTS)
def test_a_stress_equals_the_company_with_its_inputs_edited(backbook, stress):
    edited = settled_company()
    EQUIVALENTS[stress](edited)
    found = value_of(backbook, settled_company(), *FEW, "--set", stress)
    assert found == pytest.approx(value_of(backbook, edited, *FEW), rel=1e-7, abs=1e-3)
    assert found["own_funds"] != pytest.approx(value_of(backbook, settled_company(), *FEW)["own_funds"], rel=1e-5)


def test_more_lapses_equal_a_higher_rate(backbook):
    def with_rate(rate):
        company = settled_company()
        company["lapse"]["rate"] = company["policies"]["past_lapse_rate"] = rate
        for segment in company["policies"]["segments"].values():
            segment.pop("lapse", None)
        return company

    assert value_of(backbook, with_rate(0.04), *FEW, "--set", "assumptions.lapses=50%") == pytest.approx(
        value_of(backbook, with_rate(0.06), *FEW), rel=1e-9, abs=1e-3)


def one_bond():
    company = plain_company([dict(policies=10, cash_value=1000, premium=0, guarantee=0.01, years_in_force=0,
                                  remaining_term=5, insured_age=35)])
    company["assets"] = {"file": [{"class": "state", "face": 20000, "coupon": 0, "maturity": 10, "book_value": 14000,
                                   "market_value": 14000}],
                         "bonds": {"sovereign": {"state": {"term": 10, "rating": "exempt"}}}}
    return company


def test_a_bond_is_matched_to_its_market_value_and_then_shocked(backbook):
    found = value_of(backbook, one_bond(), "--set", "market.rate_shift={size: 2%, from_year: 0}")
    assert found["assets_market"] == pytest.approx(14000 * (1.03 / 1.05)**10, rel=1e-9)


def test_the_curve_is_extrapolated_again_to_the_same_ultimate_rate(backbook):
    company = one_bond()
    company["policies"]["file"][0].update(remaining_term=60, guarantee=0, insured_age=20)
    del company["mortality"]
    company["valuation"]["extrapolation"] = {"model": "linear", "last_liquid_point": 20, "ultimate_rate": 0.04,
                                             "ultimate_maturity": 60}
    found = value_of(backbook, company, "--set", "market.rate_shift={size: -2%, from_year: 0}")
    assert found["best_estimate"] == pytest.approx(10000 / 1.04**60, rel=1e-9)


def test_debt_keeps_its_spread_through_the_shock(backbook):
    company = {**one_bond(), "debt": [{"amount": 1000, "coupon": 0.03, "maturity": 2, "tier": 2}]}
    found = value_of(backbook, company, "--set", "market.rate_shift={size: 2%, from_year: 0}")
    assert found["debt_market"] == pytest.approx(30 / 1.05 + 1030 / 1.05**2, rel=1e-7)


@pytest.mark.parametrize("scenario", [["low-rates"], ["example-company", *sets(LEAST_FIT)]], ids=["study", "company"])
def test_a_projection_takes_the_shock_in_year_0_and_then_has_the_paths_of_a_shift(backbook, scenario):
    def run(*settings):
        summary = backbook.summary(*scenario, *FEW, "--years", 3, *sets(*settings))
        return {key: row["mean"] for key, row in summary.items()}

    base, later = run(), run("market.rate_shift={size: 2%}")
    now = run("market.rate_shift={size: 2%, from_year: 0}")
    assert now["rate_10y", 0] == pytest.approx(base["rate_10y", 0] + 0.02)
    assert [now["rate_10y", t] for t in (1, 2, 3)] == pytest.approx([later["rate_10y", t] for t in (1, 2, 3)])
    assert now["assets_book", 0] == base["assets_book", 0]
    assert 0.8 < now["assets_market", 0] / base["assets_market", 0] < 0.9  # A duration of about 8.


def test_built_assets_are_scaled_before_the_assumptions_change(backbook):
    def opening(*settings):
        summary = backbook.summary("low-rates", "--paths", 1, "--years", 1, *sets("policies.expense=50", *settings))
        return summary["assets_market", 0]["mean"], summary["solvency_ratio", 0]["mean"]

    (assets, ratio), (stressed_assets, stressed_ratio) = opening(), opening("assumptions.expenses=50%")
    assert stressed_assets == assets and stressed_ratio < ratio - 0.01


def test_nothing_leaks_and_a_node_exports_under_every_stress_at_once(backbook):
    stresses = sets(*EQUIVALENTS, "assumptions.lapses=30%",
                    "solvency.reported={own_funds: 4e7, scr: 2e7, tolerance: 100%}")
    scenario = write_company(backbook, settled_company())
    still = value_of(backbook, settled_company(), *stresses, "--paths", 2, "--set", "market.volatility_scale=0")
    assert abs(still["leakage"]) < 1e-9
    for year in (0, 1):
        backbook("trace", scenario, "--nested", "--paths", 1, "--path", 1, "--export-year", year, "--out", year,
                 *stresses, *sets("nested={inner_paths: 32, opening_paths: 32}"))
        node = backbook.folder / str(year) / "node/scenario.yaml"
        stated = float(re.search(r"certainty equivalent of ([\d.e+]+),", node.read_text())[1])
        found = read_summary(backbook.into_folder("value", node, *FEW))["certainty_equivalent", 0]["mean"]
        assert found == pytest.approx(stated, rel=1e-9)


def test_an_event_that_is_not_foreseen_leaves_the_valuation_alone(backbook):
    def best_estimate(*settings):
        return value_of(backbook, one_bond(), *sets(*settings))["best_estimate"]

    assert best_estimate("lapse.events=[{year: 1, share: 50%, foreseen: false}]") == best_estimate()
    assert best_estimate("lapse.events=[{year: 1, share: 50%}]") > 1.04 * best_estimate()


@pytest.mark.parametrize("command, shift, words", [
    ("value", "{size: 1%, from_year: 0, over_years: 2}", "from_year: 0 and over_years: 1"),
    ("scenarios", "{size: 1%, from_year: 0}", "a scenario file starts in year 1")])
def test_what_cannot_take_the_shock_says_so(backbook, command, shift, words):
    assert words in backbook.refusal(command, "low-rates", "--set", f"market.rate_shift={shift}")


def weights_by_year(backbook, scenario, *settings):
    folder = backbook.into_folder("trace", scenario, "--path", 1, "--years", 1, *sets(LEAST_FIT, *settings))
    rows = read_rows(folder / "asset_classes.csv")
    totals = [sum(float(row["market_value"]) for row in rows if row["year"] == year) for year in "01"]
    return [{row["class"]: float(row["market_value"]) / total for row in rows if row["year"] == year}
            for year, total in zip("01", totals)]


def test_the_groups_without_a_share_keep_their_proportions(backbook):
    before, after = weights_by_year(backbook, "example-company", "assets.allocation.stocks=15%")
    stocks = {"equities": 0.77 * 0.15, "private_equity": 0.23 * 0.15}
    factor = 0.85 / (1 - before["equities"] - before["private_equity"])
    assert after == pytest.approx({name: stocks.get(name, factor * share) for name, share in before.items()})


def test_earlier_weights_make_room_and_the_folder_records_them(backbook):
    scenario = write_company(backbook, settled_company())
    folder = backbook.into_folder("value", scenario, *FEW, "--set", "assets.allocation.stocks=54%")
    halved = settled_company()
    halved["assets"]["allocation"] = {"sovereign": 0.275, "credit": 0.15, "stocks": 0.54, "property": 0.035}
    expected = pytest.approx(value_of(backbook, halved, *FEW)["scr"], rel=1e-9)
    assert read_summary(folder)["scr", 0]["mean"] == expected
    assert read_summary(backbook.into_folder("value", folder / "config.yaml"))["scr", 0]["mean"] == expected
    assert "assets.allocation.sovereign is 27.5%" in (folder / "run.json").read_text()


def test_given_shares_above_the_whole_are_refused(backbook):
    message = backbook.refusal("check", "example-company", "--set", "assets.allocation={stocks: 60%, property: 50%}")
    assert "sum to 110%" in message
