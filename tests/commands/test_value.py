"""`backbook value`. Expected values are derived: by no-arbitrage, or by hand on the small company."""
import json
import math
from statistics import fmean

import pytest
from pytest import approx

from insurer_support import CERTAIN, HOLDING_COLUMNS, POLICY_COLUMNS, Trace, bond_price, write_small_company
from support import ROOT, read_rows, read_summary, sets

SHIPPED = sorted(
    path.stem for path in (ROOT / "configs").glob("*.yaml") if not path.stem.startswith(("unit-linked", "contagion"))
)
NO_OPTIONS = ("crediting.participation=0%", "lapse.rate=0%")


def value(backbook, scenario, *settings):
    summary = read_summary(backbook.into_folder("value", scenario, *sets(*settings)))
    return {metric: row for (metric, year), row in summary.items() if year == 0}


def certain(backbook, scenario, *settings):
    return {metric: row["mean"] for metric, row in value(backbook, scenario, *settings, *CERTAIN).items()}


@pytest.mark.parametrize("scenario", SHIPPED)
def test_nothing_leaks(backbook, scenario):
    if scenario.endswith(("demand", "rate-shock")):
        assert "cannot apply in a risk-neutral valuation" in backbook.refusal("value", scenario)
        return
    still = certain(backbook, scenario)
    assert abs(still["leakage"]) < 1e-9
    leakage = value(backbook, scenario, "simulation.paths=1000")["leakage"]
    assert abs(leakage["mean"]) < 3 * leakage["std_error"]
    assert leakage["std_error"] * math.sqrt(1000 / 20000) < 0.0015


@pytest.mark.parametrize(
    "rule",
    [
        "policies.market_value_adjustment=true",
        "policies.suspension={lapse_rate_above: 2%, cap: 1%}",
        "crediting.profit_sharing_reserve={target_rate: 1%, share: 50%, opening: 5%}",
        "valuation.interest_reserve=true",
        "crediting={capitalisation_reserve: true, include_realised_gains: true}",
        "assets.impairment.method=moderate",
        "assets={sales_order: smallest_loss_first, corridor: 2%}",
        "assets.rebalancing=by_maturity",
        "assets={rebalancing: by_maturity, accounting: amortised_cost}",
        "assets.bonds.sovereign.DE.target_duration=9",
        "lapse.events=[{year: 3, share: 100%}]",
        "assets.bonds.sovereign.DE={term: 30, duration: 15}",
        "lapse={model: contagion, threshold: -5%}",
        "lapse={model: double_exponential, common_shock: true}",
        "solvency.opening_ratio=0%",
    ],
)
def test_no_rule_makes_a_leak(backbook, rule):
    assert abs(certain(backbook, "low-rates", rule)["leakage"]) < 1e-9
    Trace(backbook, "low-rates", "mode=valuation", rule)


MIXED_BONDS = """class,face,coupon,maturity,book_value,cost,market_value
DE,20000,0.02,1,19000,20000,
DE,10000,0.06,2,10600,,
DE,10000,0.01,3,9500,,
DE,20000,0.05,4,17000,20000,
DE,15000,-0.005,9,12000,12000,
DE,15000,0.02,12,15000,,
DE,15000,0.03,12,15000,,14800
DE,15000,0.02,25,14000,14000,15500
DE,10000,0.04,30,11000,,
"""


@pytest.mark.parametrize("setting", [
    "assets.impairment.threshold=80%",
    "assets.impairment.threshold=98%",
    "assets.impairment={threshold: 98%, method: moderate}",
    "assets.accounting=amortised_cost",
])
def test_a_valuation_books_bonds_as_the_trace_does(backbook, setting):
    """The trace prices every lot in every year. A valuation sums their payments, and prices few of them."""
    policies = f"{POLICY_COLUMNS}\n100,600,0.01,2,20,80\n100,300,0.02,2,3,0\n"
    scenario = write_small_company(backbook, policies, MIXED_BONDS)
    correlation = backbook.write("correlation.csv", "factor,rate,DE\nrate,1,0\nDE,0,1\n")
    settings = (setting, "market.rates.volatility=1.5%", "crediting.include_write_ups=true", "simulation.paths=4",
                "market.spreads.DE={opening: 1%, mean: 1%, speed: 0.1, volatility: 0}",
                f"market.correlation={correlation}",
                "assets.bonds.sovereign.DE={spread: DE, term: 15}")
    summary = read_summary(backbook.into_folder("value", scenario, *sets(*settings)))
    traces = [Trace(backbook, scenario, "mode=valuation", *settings, path=path) for path in (1, 2, 3, 4)]
    for year in range(1, 21):
        for flow, in_trace in [("shareholder_flow", "dividends"), ("crediting_rate", "crediting_rate")]:
            assert summary[flow, year]["mean"] == approx(fmean(t[in_trace, year] for t in traces), rel=1e-8, abs=1e-8)
    if "amortised_cost" not in setting:  # Defaults alone take about 1% a year.
        assert any(t["impairments", year] > 0.015 * t["assets_book", year - 1] for t in traces for year in range(2, 12))
        assert any(t["write_ups", year] > 100 for t in traces for year in range(2, 12))


def test_a_book_without_options_is_worth_its_discounted_guarantees(backbook):
    scenario = write_small_company(backbook, f"{POLICY_COLUMNS}\n100,1000,0.01,2,3,50\n")
    exact = 100 * ((1000 * 1.01**3 + 50 * 1.01**2 + 50 * 1.01) / 1.02**3 - 50 / 1.02 - 50 / 1.02**2)
    found = value(backbook, scenario, *NO_OPTIONS, "simulation.paths=2000")
    assert found["certainty_equivalent"]["mean"] == approx(exact, rel=1e-11)
    assert found["best_estimate"]["mean"] == approx(exact, abs=4 * found["best_estimate"]["std_error"])
    assert found["fdb"]["mean"] == approx(0, abs=1e-6)


def test_the_scr_of_a_book_without_options(backbook):
    """A year's policy against a five-year A bond, whose duration is under five. Nothing can absorb a loss."""
    scenario = write_small_company(
        backbook, f"{POLICY_COLUMNS}\n100,1000,0,2,1,0\n", f"{HOLDING_COLUMNS}\nDE,12e4,0,5,1e5\n"
    )
    found = certain(
        backbook,
        scenario,
        *NO_OPTIONS,
        "assets.bonds.sovereign.DE.rating=A",
        "policies={surrender_penalty: 0%, past_lapse_rate: 0%}",
    )
    assets, best_estimate = 120_000 / 1.02**5, 100_000 / 1.02
    interest = (assets - 120_000 / 1.031**5) - (best_estimate - 100_000 / 1.034)
    spread, lapse = assets * 0.014 * 5 / 1.02, 0.4 * (100_000 - best_estimate)
    market = math.hypot(interest, spread)
    basic = math.sqrt(market**2 + lapse**2 + 0.5 * market * lapse)
    assert [found[name] for name in ("scr_interest", "scr_spread", "scr_lapse", "bscr", "loss_absorption")] == approx(
        [interest, spread, lapse, basic, 0], abs=1e-6
    )
    assert found["scr"] == approx(basic + 0.0045 * best_estimate)
    assert found["risk_margin"] == approx(0.06 * 1.3 * lapse / 1.02)
    assert found["own_funds"] == approx(assets - best_estimate - found["risk_margin"])
    assert found["best_estimate_shortcut"] == approx(best_estimate)


def test_participation_absorbs_losses(backbook):
    found = certain(backbook, "example-company")
    assert found["scr_equity"] < found["scr_equity_gross"]
    assert found["loss_absorption"] == approx(min(found["bscr"] - found["nscr"], found["fdb"]))
    before_tax = found["bscr"] - found["loss_absorption"] + found["scr_operational"]
    assert found["scr"] == approx(before_tax - min(0.3 * before_tax, found["deferred_tax"]))  # The tax rate is 30%.
    assert certain(backbook, "example-company", "solvency.rules=2027")["risk_margin"] < found["risk_margin"]


def test_discretionary_benefits(backbook):
    found = certain(backbook, write_small_company(backbook, f"{POLICY_COLUMNS}\n100,1000,0.01,2,1,0\n"))
    assert found["fdb"] == approx(90_000 * (0.054 - 0.01) / 1.02)
    assert found["shareholder_value"] == approx(120_000 * bond_price(0.05, 10, 0.02) - 9500 - 90_000 * 1.054 / 1.02)


def test_the_martingale_tests_catch_a_wrong_drift(backbook):
    arguments = ["low-rates", "--set", "policies.term=5"]
    file = backbook.into_folder("scenarios", *arguments, "--value", "--paths", 1000) / "scenarios.csv"
    header, *rows = [line.split(",") for line in file.read_text().splitlines()]
    sound = backbook.into_folder("value", *arguments, "--set", f"market.scenario_file={file}")
    assert {row["result"] for row in read_rows(sound / "martingale.csv")} == {"pass"}

    column = header.index("return_property_NL")
    for row in rows:
        row[column] = repr((1 + float(row[column])) * 1.005 - 1)
    backbook.write("drifting.csv", "\n".join(map(",".join, [header, *rows])))
    copied = backbook.into_folder("scenarios", *arguments, "--value", "--set", "market.scenario_file=drifting.csv",
                                  status=1)
    assert json.loads((copied / "run.json").read_text())["failed_tests"]
    drifting = backbook.into_folder("value", *arguments, "--set", "market.scenario_file=drifting.csv", status=1)
    assert {row["factor"] for row in read_rows(drifting / "martingale.csv") if row["result"] == "fail"} == {
        "property_NL"
    }


@pytest.mark.parametrize(
    "setting, name",
    [
        ("policies.demand=true", "policies.demand"),
        ("fire_sales.feedback=true", "fire_sales.feedback"),
        ("reinsurance.stop_loss={attachment: 1%, detachment: 2%, premium: 0%}", "reinsurance.stop_loss"),
        ("policies.suspension.solvency_ratio_below=100%", "policies.suspension.solvency_ratio_below"),
    ],
)
def test_a_rule_that_cannot_apply_is_refused_by_name(backbook, setting, name):
    assert f"{name}: cannot apply" in backbook.refusal("value", "low-rates", "--set", setting)


def test_one_small_late_policy_does_not_take_the_shareholders_income(backbook):
    """It adds a ten-thousandth to the cash values, and so should add little more to the best estimate."""
    book = f"{POLICY_COLUMNS}\n100,1000,0.01,2,5,0\n"
    alone = certain(backbook, write_small_company(backbook, book))["best_estimate"]
    scenario = write_small_company(backbook, book + "1,10,0.01,2,40,0\n")
    assert 0 < certain(backbook, scenario)["best_estimate"] - alone < 20
    assert "passes 25%" in backbook("run", scenario, "--years", 8).stderr
    assert "passes 25%" not in backbook("run", scenario, "--years", 3).stderr


def test_a_negative_best_estimate_has_a_sensible_risk_margin(backbook):
    """Derived: one premium of 1,000 is still due, half of it a charge. The benefit falls due a year later, so its
    value, and the SCR with it, grows by 2%."""
    scenario = write_small_company(backbook, f"{POLICY_COLUMNS}\n100,10,0,2,2,1000\n")
    found = certain(backbook, scenario, *NO_OPTIONS, "policies={charge: 50%, past_lapse_rate: 0%}",
                    "valuation={future_premiums: true, risk_margin: cost_of_capital}", "solvency.operational=true")
    assert found["best_estimate"] == approx(100 * (510 / 1.02**2 - 1000 / 1.02))
    unhedgeable = found["scr_life"] + 0.04 * 100_000
    assert found["risk_margin"] == approx(0.06 * unhedgeable * 2 / 1.02)
    assert found["risk_margin_shortcut"] == approx(found["risk_margin"])
