"""The further modules, tax, tiers and the long-term measures, through `value` and nested runs.

Expected values are derived by hand. Nothing here earns a bonus, so net and gross charges are equal.
"""
import math
import shutil

import pytest
from pytest import approx

from full_formula import MOVING_ADJUSTMENT, full_company
from insurer_support import Trace, bond_price
from support import read_rows, sets
from test_nested import FIGURES, valued
from test_properties import CERTAIN_NODES
from whole_company import plain_company, trace_of, value_of, write_company

POLICY = {"policies": 1, "cash_value": 700, "premium": 0, "guarantee": 0.01, "years_in_force": 0, "remaining_term": 10}
SHORTCUT = "valuation.method=shortcut"
BEST_ESTIMATE = 700 * (1.01 / 1.03) ** 10
CLASSES = {"state": {"rating": "exempt"}, "a": {"rating": "A"}, "bbb": {"rating": "BBB"},
           "covered": {"rating": "AAA", "kind": "covered"}, "dollar": {"rating": "exempt", "currency": "USD"},
           "homes_80": {"kind": "mortgage", "loan_to_value": 0.8},
           "homes_50": {"kind": "mortgage", "loan_to_value": 0.5}}


def bond(of_class, value, maturity=5, **more):
    """At par."""
    return {"class": of_class, "face": value, "coupon": 0.03, "maturity": maturity, "book_value": value, **more}


def held(of_class, value, **more):
    return {"class": of_class, "book_value": value, "market_value": value, **more}


def holding(*rows, **keys):
    """One policy, on a flat curve of 3%."""
    company = plain_company([POLICY])
    del company["mortality"]
    names = {row["class"] for row in rows}
    indices = names - set(CLASSES) - {"cash"}
    company["assets"] = {"file": list(rows), "valuation_date": "2026-12-31"}
    for group, members in (("stocks", indices - {"offices"}), ("property", indices & {"offices"})):
        if members:
            company["assets"][group] = {name: 1 / len(members) for name in sorted(members)}
    if indices:
        company["market"]["indices"] = {name: {"drift": 0, "volatility": 0, "income_yield": 0}
                                        for name in sorted(indices)}
    if names & set(CLASSES):
        company["assets"]["bonds"] = {"all": {name: {"term": 5, **CLASSES[name]} for name in names & set(CLASSES)}}
    for key, value in keys.items():
        company[key] = {**company[key], **value} if isinstance(company.get(key), dict) else value
    factors = ["rate", *(name for kind in ("spreads", "indices") for name in company["market"].get(kind, {}))]
    if factors[1:]:
        company["market"]["correlation"] = [{"factor": a, **{b: int(a == b) for b in factors}} for a in factors]
    return company


def test_equities_add_up_within_their_group(backbook):
    """The index is at its mean, so the adjustment is -4%. The groups lose 35 + 11 and 13.5 + 5.384."""
    value = value_of(backbook, holding(
        held("listed", 100), held("kept", 50), held("other", 30), held("roads", 20), held("cash", 800),
        assets={"equity_type_2": ["other"], "equity_kinds": {"kept": "long_term", "roads": "infrastructure_project"}},
        solvency={"symmetric_adjustment": {"index": "listed", "past_levels": [100] * 4}}))
    assert (value["scr_equity"], value["scr_equity_gross"]) == approx((61.4459, 61.4459), abs=5e-5)


def test_the_symmetric_adjustment_damps_a_crash(backbook):
    """The price falls from 100 to 85, against a mean of 97.5."""
    company = holding(held("listed", 100), held("cash", 900),
                      solvency={"symmetric_adjustment": {"index": "listed", "past_levels": [100] * 4},
                                "rules": 2027})
    for mode in ([SHORTCUT], [CERTAIN_NODES]):
        trace = trace_of(backbook, company, "market.index_shift={size: -15%}", *mode)
        assert [trace["symmetric_adjustment", year] for year in (0, 1)] == approx([-0.04, (85 / 97.5 - 1.08) / 2])
        stocks = float(trace.rows("holdings.csv", year=1, **{"class": "listed"})[0]["market_value"])
        assert trace["scr_equity", 1] == approx((0.39 + trace["symmetric_adjustment", 1]) * stocks)


def test_a_kind_of_bond_has_its_own_spread_charge(backbook):
    duration = sum(t * (0.03 + (t == 4)) / 1.03 ** (t + 1) for t in range(1, 5))
    assert value_of(backbook, holding(bond("covered", 1000, 4)))["scr_spread"] == approx(0.007 * duration * 1000)


def test_a_figure_for_step_6_alone_is_refused(backbook):
    """No holding has that step, so the figure would have no effect."""
    assert "differs between steps 5 and 6" in backbook.refusal(
        "check", "example-company", "--set",
        "solvency.overrides.concentration.factor=[12%, 12%, 21%, 27%, 73%, 73%, 100%]")


def test_large_names_are_charged_for_concentration(backbook):
    """They lose 4.2, 6.75, 1.2 and 2.4. One has both bonds and shares, and the state is free."""
    value = value_of(backbook, holding(
        bond("a", 30, issuer="Nordwerk"), held("listed", 20, issuer="NORDWERK", rating="A"),
        bond("bbb", 40, issuer="Hafenbahn"), bond("covered", 160, issuer="Hafenbahn"), bond("a", 130),
        held("offices", 120, issuer="Harbour Tower"), bond("state", 500, issuer="The state"),
        solvency={"concentration": True}))
    assert value["scr_concentration"] == approx(8.3906, abs=5e-5)


def test_holdings_without_issuers_count_as_diversified_with_a_note(backbook):
    company = holding(bond("a", 1000))
    assert "issuer" not in backbook("check", write_company(backbook, company)).stderr
    del company["solvency"]["concentration"]
    note = backbook("check", write_company(backbook, company)).stderr
    assert "no column `issuer`" in note and "solvency.concentration: false" in note
    assert value_of(backbook, company)["scr_concentration"] == 0


@pytest.mark.parametrize("shocks, charge", [({}, 5), ({"currency_shocks": {"USD": 0.0039}}, 0.078)])
def test_the_open_part_of_a_foreign_holding_is_shocked(backbook, shocks, charge):
    company = holding(bond("dollar", 80), held("cash", 920), market={"currencies": {"USD": {"volatility": 0}}},
                      solvency=shocks)
    company["assets"]["bonds"]["all"]["dollar"]["hedged"] = 0.75
    assert value_of(backbook, company)["scr_currency"] == approx(charge)
    assert trace_of(backbook, company, SHORTCUT)["scr_currency", 0] == approx(charge)


@pytest.mark.parametrize("rules, charge", [(2016, 8.7027), (2027, 9.4079)])
def test_banks_and_mortgages_bear_default_risk(backbook, rules, charge):
    value = value_of(backbook, holding(
        held("cash", 25, issuer="First", rating="A"), held("cash", 15, issuer="First", rating="A"),
        held("cash", 20, issuer="Second", rating="BBB"), held("cash", 12.5, issuer="Third", rating="AA"),
        bond("homes_80", 100), bond("homes_50", 100), bond("state", 700),
        solvency={"counterparty": {"overdue": 1}, "rules": rules}))
    assert (value["scr_default"], value["scr_spread"]) == approx((charge, 0), abs=5e-5)
    market, default, life = (value[f"scr_{name}_gross"] for name in ("market", "default", "life"))
    assert value["bscr"] ** 2 == approx(
        market ** 2 + default ** 2 + life ** 2 + 0.5 * (market * default + market * life + default * life))


@pytest.mark.parametrize("margined, share", [(True, 0.5), (False, 1)])
def test_a_swap_exposes_its_value_and_the_charge_that_it_saves(backbook, margined, share):
    """One name has the variance p (1 - p) L^2."""
    company = holding(bond("state", 1000, 1), solvency={"counterparty": {"margined": margined}})
    unhedged = value_of(backbook, company)
    company["assets"]["swaps"] = [
        {"side": "receiver", "notional": 100, "fixed_rate": 0.04, "maturity": 10, "issuer": "First", "rating": "A"}]
    hedged = value_of(backbook, company)
    loss = 0.9 * (100 * (bond_price(0.04, 10, 0.03) - 1) + share * (unhedged["scr_market"] - hedged["scr_market"]))
    assert hedged["scr_default"] == approx(3 * math.sqrt(0.0005 * 0.9995) * loss)


def test_disability_and_revision_come_from_given_cash_flows(backbook):
    flows = [{"shock": shock, "year": year, "premiums": 0, "benefits": benefits * year, "expenses": 0,
              "reserve": 100 * (1 - year)}
             for shock, benefits in (("", 103), ("disability", 133.9), ("revision", 106.09)) for year in (0, 1)]
    value = value_of(backbook, holding(held("cash", 1000),
                                       policies={"segments": {"care": {"product": "cash_flows", "file": flows}}}))
    assert (value["scr_disability"], value["scr_revision"]) == approx((30, 3))


def test_a_segment_may_have_its_own_mass_lapse(backbook):
    company = holding(held("cash", 1000), policies={"file": [{**POLICY, "segment": "group"}],
                                                    "segments": {"group": {"mass_lapse_shock": 0.7}}})
    assert value_of(backbook, company)["scr_lapse"] == approx(0.7 * (700 - BEST_ESTIMATE))


def test_deferred_tax_lowers_own_funds_and_absorbs_the_loss(backbook):
    plain = value_of(backbook, holding(held("listed", 1000)))
    liability = 0.3 * (plain["own_funds"] - 300)
    for after_shock, relief in ((0, liability), (10, liability + 10), (1000, 0.3 * plain["scr"])):
        taxed = value_of(backbook, holding(held("listed", 1000),
                                           tax={"rate": 0.3, "future_profit_tax_after_shock": after_shock}))
        assert (taxed["deferred_tax"], taxed["tax_absorption"]) == approx((liability, relief))
        assert taxed["solvency_ratio"] == approx((plain["own_funds"] - liability) / (plain["scr"] - relief))
        assert taxed["risk_margin"] == approx(plain["risk_margin"])


def issue(amount, tier):
    return {"amount": amount, "coupon": 0.05, "maturity": 10, "tier": tier}


def test_the_ratio_counts_each_tier_up_to_its_limit(backbook):
    value = value_of(backbook, holding(held("cash", 1000), debt=[issue(100, 1), issue(100, 2)],
                                       solvency={"minimum_capital": {"floor": 0}}))
    tier_1 = 1.25 * (value["own_funds"] - 200)
    assert value["own_funds"] == approx(1000 - BEST_ESTIMATE - value["risk_margin"])
    assert value["solvency_ratio"] == approx(tier_1 / value["scr"] + 0.5)
    assert value["eligible_own_funds_mcr"] == approx(tier_1 + 0.2 * value["mcr"])


@pytest.mark.parametrize("mode, year", [([SHORTCUT], 1), ([CERTAIN_NODES], 0)])
def test_the_dividend_goes_by_eligible_own_funds(backbook, mode, year):
    """The shortcut leaves them at the target. A nested run pays what was above it a year earlier."""
    company = holding(held("cash", 1000), debt=[issue(100, 2)], tax={"rate": 0.3})
    target = trace_of(backbook, company, *mode)["solvency_ratio", year] - 0.1  # The free cash flow covers that.
    trace = trace_of(backbook, company, f"dividends.target_ratio={100 * target}%", *mode)
    assert trace["dividends", 1] > 0 and trace["own_funds", year] > trace["eligible_own_funds", year] + 10
    assert trace["eligible_own_funds", year] - target * trace["scr", year] == approx(
        0 if SHORTCUT in mode else trace["dividends", 1], abs=0.01)


def test_the_shortcut_withholds_coupons_by_last_year_ends_figures(backbook):
    """test_breach.py has a company's rule."""
    trace = trace_of(backbook, holding(held("cash", 700), debt=[issue(20, 1), issue(40, 2), issue(60, 3)]), SHORTCUT)
    assert trace["breach", 0] == 1
    assert (trace["debt_service", 1], trace["debt_book", 1]) == approx((3, 122))


def test_surplus_funds_leave_the_best_estimate(backbook):
    reserve = {"target_rate": 0.02, "share": 0.5, "opening": 0.1}
    without, with_funds = (value_of(backbook, holding(held("cash", 1000), crediting={
        "participation": 0.9, "profit_sharing_reserve": {**reserve, **more}})) for more in ({}, {"surplus_funds": 0.4}))
    assert with_funds["surplus_funds"] == approx(28)
    assert with_funds["best_estimate"] == approx(without["best_estimate"] - 28)


@pytest.mark.parametrize("after_step, sixteenths", [(True, 5), (False, 6)])
def test_the_transitional_runs_off_and_no_shock_moves_it(backbook, after_step, sixteenths):
    company = holding(held("cash", 1000), solvency={"transitional": {"amount": 160, "after_step": after_step}})
    plain, value = value_of(backbook, holding(held("cash", 1000))), value_of(backbook, company)
    assert (value["own_funds"], value["scr"]) == approx((plain["own_funds"] + 10 * sixteenths, plain["scr"]))
    trace = trace_of(backbook, company, "simulation.years=7")
    assert [trace["transitional_deduction", t] for t in range(8)] == [10 * max(sixteenths - t, 0) for t in range(8)]


@pytest.mark.parametrize("rules, rate", [(2016, 0.035), (2027, 1.03 * 1.005 - 1)])
def test_the_volatility_adjustment_discounts_the_best_estimate_alone(backbook, rules, rate):
    company = holding(bond("a", 1000, 12), solvency={"rules": rules})
    plain = value_of(backbook, company)
    company["valuation"]["volatility_adjustment"] = 0.005
    value = value_of(backbook, company)
    assert value["best_estimate"] == approx(700 * (1.01 / (1 + rate)) ** 10)
    for name in "assets_market", "risk_margin", "scr_spread":
        assert value[name] == approx(plain[name]), name
    assert abs(value["leakage"]) < 1e-9


def test_under_the_2016_rules_the_volatility_adjustment_is_not_shocked(backbook):
    """The ten-year rate falls by 31% and keeps its 0.5 points. Cash gains as the one-year rate falls by 75%."""
    value = value_of(backbook, holding(held("cash", 1000), valuation={"volatility_adjustment": 0.005}))
    assert value["interest_loss_down"] == approx(
        700 * 1.01 ** 10 * (1.0257 ** -10 - 1.035 ** -10) - 1000 * (1.03 / 1.0075 - 1))


def with_spread(**keys):
    company = holding(bond("a", 1000), market={"spreads": {"A": {"mean": 0.01, "speed": 0, "volatility": 0}}},
                      valuation={"volatility_adjustment": dict(MOVING_ADJUSTMENT)}, **keys)
    company["assets"]["bonds"]["all"]["a"].update(spread="A", default_share=0)
    return company


def test_the_volatility_adjustment_follows_the_spreads(backbook):
    """65% of 70% of the spread less 35% of 90 bp, to the basis point."""
    trace = trace_of(backbook, with_spread(), "market.spread_shift={size: 2%}", CERTAIN_NODES)
    assert [trace["volatility_adjustment", year] for year in (0, 1)] == approx([0.0031, 0.0122])


def test_from_2027_short_bonds_lower_the_volatility_adjustment(backbook):
    """The spread of 100 bp is corrected by 45 + 4 bp."""
    widening = 0.85 * 0.7 * 0.0051
    fall = 1000 * (bond_price(0.03, 5, 1.03 * 1.01 - 1) - bond_price(0.03, 5, 1.03 * (1.01 + widening) - 1))
    ratio = fall / (BEST_ESTIMATE * (1 - (1 + widening) ** -10))
    assert 0.7 < ratio < 0.8
    assert value_of(backbook, with_spread(solvency={"rules": 2027}))["volatility_adjustment"] == approx(
        round(ratio * widening, 4))


@pytest.mark.parametrize("rules", [2016, 2027])
def test_with_all_of_it_on_nothing_leaks(backbook, rules):
    scenario = write_company(backbook, full_company(rules=rules))
    assert abs(valued(backbook, scenario, "--paths", 2, *sets("market.volatility_scale=0"))["leakage"]["mean"]) < 1e-9


@pytest.mark.parametrize("rules, year", [(2016, 1), (2016, 5), (2027, 3)])
def test_with_all_of_it_on_an_exported_node_has_the_figures_of_its_run(backbook, rules, year):
    folder = backbook.into_folder("trace", write_company(backbook, full_company(rules=rules)), "--paths", 3,
                                  "--path", 3, "--years", year, "--export-year", year, *sets(CERTAIN_NODES))
    shutil.move(folder / "node", backbook.folder / "elsewhere")
    node, value = read_rows(folder / "paths.csv")[year], valued(backbook, "elsewhere/scenario.yaml", "--paths", 2)
    for name in (*FIGURES, "eligible_own_funds", "scr_equity", "scr_currency", "scr_concentration", "scr_default",
                 "deferred_tax", "tax_absorption", "volatility_adjustment", "transitional_deduction"):
        assert value[name]["mean"] == approx(float(node[name]), rel=1e-7), name


@pytest.mark.parametrize("mode", [CERTAIN_NODES, "mode=valuation"])
def test_with_all_of_it_on_the_ledger_explains_both_balance_sheets(backbook, mode):
    """Loading a Trace checks that every statement closes."""
    trace = Trace(backbook, write_company(backbook, full_company()), mode, "simulation={paths: 4, years: 4}", path=3)
    assert trace.rows("roll_forward.csv", year=4)


def test_with_all_of_it_on_the_nested_projection_passes_its_own_check(backbook):
    folder = backbook.into_folder("run", write_company(backbook, full_company(each=1)), "--paths", 64, "--years", 1,
                                  *sets("nested={fitting_paths: 1024, opening_paths: 1024, check: {nodes: 8}}"))
    assert {row["result"] for row in read_rows(folder / "nested.csv")} - {""} == {"pass"}


SWAP = {"side": "payer", "notional": 1, "fixed_rate": 0.03, "maturity": 5}


@pytest.mark.parametrize("rows, keys, words", [
    ([held("cash", 900, rating="A"), held("cash", 100)], {"solvency": {"counterparty": True}},
     ["assets.file.csv:3", "rating", "unrated"]),
    ([held("cash", 1000, rating="good")], {"solvency": {"counterparty": True}}, ["assets.file.csv:2", "good", "AA"]),
    ([held("cash", 1000, rating="A")], {"solvency": {"counterparty": True}, "assets": {"swaps": [SWAP]}},
     ["company.yaml:", "assets.swaps.1.rating", "such as A"]),
    ([bond("a", 1000, issuer="Nordwerk", rating="BB+")], {"solvency": {"concentration": True}},
     ["assets.file.csv:2", "the A of its class"]),
    ([bond("a", 1000)], {"assets": {"bonds": {"all": {"a": {"term": 5, "rating": "A", "kind": "coverd"}}}}},
     ["company.yaml:", "coverd", "covered"]),
    ([bond("a", 1000)], {"assets": {"bonds": {"all": {"a": {"term": 5, "kind": "covered"}}}}},
     ["company.yaml:", "rating"]),
    ([held("listed", 1000)], {"assets": {"equity_kinds": {"listed": "longterm"}}}, ["company.yaml:", "long_term"]),
    ([held("cash", 1000)], {"debt": [issue(1, 4)]}, ["company.yaml:", "debt.1.tier", "3"]),
    ([held("cash", 1000)], {"valuation": {"volatility_adjustment": MOVING_ADJUSTMENT}},
     ["company.yaml:", "market.spreads"])])
def test_bad_input_is_named(backbook, rows, keys, words):
    message = backbook.refusal("check", write_company(backbook, holding(*rows, **keys)))
    assert all(word in message for word in words), message


def test_the_shortcut_refuses_what_it_cannot_value(backbook):
    message = backbook.refusal("run", write_company(backbook, with_spread()), *sets(SHORTCUT))
    assert "valuation.volatility_adjustment" in message and "--nested" in message
