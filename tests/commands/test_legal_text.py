"""Where the valuation follows an article of Delegated Regulation (EU) 2015/35, or German law. Each expected value is
derived from that text on a flat curve of 3%, unless its test names another source."""
import math

import pytest
from pytest import approx

from smallest_company import (CERTAIN_PLAN, MAKEHAM, add_corporate_class, add_shares, bond, certain_value_of, means_of,
                              plan_of, policies, smallest_company)
from support import read_rows, sets
from whole_company import mixed_company, write_company


def annuity_certain(years, rate=0.03):
    return sum((1 + rate) ** -k for k in range(1, years + 1))


def without_bonus(**row):
    company = smallest_company()
    company["policies"]["file"] = [policies(**row)]
    company["crediting"]["participation"] = 0
    return company


@pytest.mark.parametrize("fixed_share", [1, 0.25])
def test_fixed_overheads_stay_after_a_mass_lapse(backbook, fixed_share):
    """40% of the policies leave, and take only that share of the variable overheads with them."""
    company = without_bonus()
    bare = certain_value_of(backbook, company)["lapse_loss_mass"]
    company["policies"]["expense_inflation"] = 0
    company["expenses"] = {"overheads": 5000, **({} if fixed_share == 1 else {"fixed_share": fixed_share})}
    saved = 0.4 * (1 - fixed_share) * 5000 * annuity_certain(10) * (1 + 0.03 * 13 / 24)  # As each month opens.
    assert bare == approx(0.4 * 1e6 * (1 - (1.01 / 1.03) ** 10))
    assert certain_value_of(backbook, company)["lapse_loss_mass"] == approx(bare - saved)


def test_no_overheads_are_reserved_once_every_policy_has_lapsed(backbook):
    company = without_bonus()
    company["policies"]["expense_inflation"] = 0
    company["expenses"] = {"overheads": 5000}
    company["lapse"] = {"model": "constant", "rate": 0, "events": [{"year": 1, "share": 1, "foreseen": False}]}
    plan = plan_of(backbook, company)
    assert plan["best_estimate", 0] > 8e5
    assert (plan["policies", 2], plan["best_estimate", 2]) == (0, approx(0, abs=1e-6))


def test_the_best_estimate_has_the_investment_expenses_of_the_provisions_alone(backbook):
    company = without_bonus(remaining_term=1)
    bare = certain_value_of(backbook, company)["best_estimate"]
    company["expenses"] = {"investment": 0.01}
    found = certain_value_of(backbook, company)
    assert found["best_estimate"] - bare == approx(0.01 * 1e6 / 1.03) and found["leakage"] == approx(0, abs=1e-12)


@pytest.mark.parametrize("row, boundary, counts", [({}, "by_terms", False), ({}, "maturity", True),
                                                   ({"maturity_guarantee": 1}, "by_terms", True),
                                                   ({"maturity_guarantee": 1}, "today", False)])
def test_premiums_past_the_contract_boundary_do_not_count(backbook, row, boundary, counts):
    """Art. 18(5). The fund has no fee, so a premium is worth its charge to the company."""
    company = smallest_company()
    company["policies"].update(charge=0.05, premium_frequency=1, premium_received=True, segments={
        "units": {"product": "unit_linked", "fund": {"cash": 1}, "boundary": boundary}})
    company["policies"]["file"] = [{"segment": "units", "policies": 20, "cash_value": 50000, "remaining_term": 10,
                                    "premium": 1000, **row}]
    found = certain_value_of(backbook, company)
    assert found["best_estimate"] == approx(1e6 - counts * 20 * 50 * annuity_certain(9))
    assert (found["fdb"], found["leakage"]) == approx((0, 0), abs=1e-6)
    assert plan_of(backbook, company)["premiums", 2] == approx(20000)


@pytest.mark.parametrize("guarantee, shock, take_up", [(0.04, "down", 0.5), (0.01, "up", 0)])
def test_lapse_shocks_reach_the_annuity_option(backbook, guarantee, shock, take_up):
    """Art. 142(2)-(4): the 70% who decline fall by 20 points, or rise by half to all."""
    company = without_bonus(segment="pension", guarantee=guarantee, insured_age=55)
    company["mortality"] = MAKEHAM
    company["valuation"]["extrapolation"] = {"model": "none"}
    company["policies"]["segments"] = {"pension": {"annuity_option": {"into": "payout", "take_up": 0.3}},
                                       "payout": {"product": "annuity"}}
    base = certain_value_of(backbook, company)
    company["policies"]["segments"]["pension"]["annuity_option"]["take_up"] = take_up
    shocked = certain_value_of(backbook, company)
    assert base[f"lapse_loss_{shock}"] == approx(shocked["best_estimate"] - base["best_estimate"])
    assert base[f"lapse_loss_{shock}"] > 10000


def test_bonuses_absorb_a_concentration_as_a_full_run_does(backbook):
    """Art. 206(2). The full run widens the name's spread until it has lost its charge."""
    company = add_corporate_class(smallest_company(), spread="credit", default_share=0)
    company["market"]["spreads"] = {"credit": {"mean": 0, "speed": 0, "volatility": 0}}
    company["market"]["correlation"] = [{"factor": "rate", "rate": 1, "credit": 0},
                                        {"factor": "credit", "rate": 0, "credit": 1}]
    company["assets"]["file"] = [bond(9e5, issuer=""), bond(3e5, "corporate", issuer="one")]
    base = certain_value_of(backbook, company)
    gross = 0.21 * (3e5 - 0.03 * 1.2e6)
    assert base["scr_concentration_gross"] == approx(gross)

    def loss_of_bond(spread):
        return 3e5 * (1 - 0.03 * annuity_certain(10, 1.03 * (1 + spread) - 1) - (1.03 * (1 + spread)) ** -10)

    spread = min((k / 1e5 for k in range(5000)), key=lambda s: abs(loss_of_bond(s) - gross))
    full = certain_value_of(backbook, company, "--set", f"market.spread_shift={{size: {spread}, from_year: 0}}")
    net = (base["assets_market"] - base["best_estimate"]) - (full["assets_market"] - full["best_estimate"])
    assert net < 0.5 * gross and base["scr_concentration"] == approx(net, abs=0.03 * gross)


def test_the_risk_margin_covers_receivables(backbook):
    """Art. 38(1)(i) and 202: 90% of what is overdue, correlated 0.25 with life risk. It runs off as before."""
    company = without_bonus()
    bare = certain_value_of(backbook, company)
    found = certain_value_of(backbook, company, "--set", "solvency.counterparty.overdue=1e5")
    life, operational = bare["scr_life"], 0.0045 * bare["best_estimate"]
    basic = math.sqrt(life ** 2 + 0.5 * life * 9e4 + 9e4 ** 2)
    assert found["risk_margin"] == approx(bare["risk_margin"] * (basic + operational) / (life + operational))


def test_surplus_funds_are_at_most_the_discretionary_benefits(backbook):
    company = smallest_company()
    company["policies"]["file"][0]["guarantee"] = 0.03
    company["crediting"]["profit_sharing_reserve"] = {"target_rate": 0.025, "share": 0.8, "opening": 0.075,
                                                      "surplus_funds": 1}
    found = certain_value_of(backbook, company)
    assert found["fdb"] == approx(0, abs=1e-6) and found["best_estimate"] == approx(1e6)
    assert found["surplus_funds"] == approx(75000 / 8 * annuity_certain(8), rel=1e-3)


@pytest.mark.parametrize("mortality", [MAKEHAM, "none"], ids=["deaths", "none"])
def test_an_endowment_matures_at_no_less_than_its_sum_assured(backbook, mortality):
    company = without_bonus(segment="endowment", remaining_term=2, sum_assured=60000, insured_age=40)
    company["mortality"] = mortality
    company["policies"]["segments"] = {"endowment": {"death_benefit": "sum_assured_plus_bonus"}}
    hazard = 0 if mortality == "none" else sum(0.0005 + 0.0000075 * 1.125 ** age for age in (40, 41))
    assert plan_of(backbook, company)["maturities", 2] == approx(20 * 60000 * math.exp(-hazard))


def interest_reserve_of(backbook, company):
    company["valuation"].update(interest_reserve={"opening_reference": 0.0157}, extrapolation={"model": "none"})
    return plan_of(backbook, company, "--years", 1)["interest_reserve", 0]


def discount_of_deckrv(years, guarantee):
    return 1.0157 ** -min(years, 15) * (1 + guarantee) ** -max(years - 15, 0)


@pytest.mark.parametrize("years", [10, 25])
def test_the_zinszusatzreserve_revalues_future_premiums(backbook, years):
    """DeckRV § 5(4): benefits less premiums, discounted at the reference rate for 15 years."""
    company = without_bonus(policies=100, cash_value=10000, premium=1000, guarantee=0.035, remaining_term=years)
    company["policies"].update(premium_frequency=1, premium_received=True)
    benefit = 10000 * 1.035 ** years + sum(1000 * 1.035 ** k for k in range(1, years))
    reserve = benefit * discount_of_deckrv(years, 0.035) - sum(1000 * discount_of_deckrv(k, 0.035)
                                                               for k in range(1, years))
    assert years != 10 or round(reserve - 10000) == 2922
    assert interest_reserve_of(backbook, company) == approx(100 * (reserve - 10000))


def test_the_zinszusatzreserve_revalues_annuities(backbook):
    company = smallest_company()
    company["mortality"] = MAKEHAM
    company["policies"].update(segments={"payout": {"product": "annuity"}}, file=[
        {"segment": "payout", "policies": 10, "annuity": 7000, "guarantee": 0.04, "insured_age": 68}])
    alive, added = 1, 0
    for k in range(1, 53):
        alive *= math.exp(-0.0005 - 0.0000075 * 1.125 ** (67 + k))
        added += 70000 * alive * (discount_of_deckrv(k, 0.04) - 1.04 ** -k)
    assert interest_reserve_of(backbook, company) == approx(added)


def test_the_templates_and_the_segments_share_the_running_costs_alike(backbook):
    folder = backbook.into_folder("value", write_company(backbook, mixed_company()), "--paths", 4,
                                  *sets("expenses.overheads=2e6"))
    segments = {row["segment"]: float(row["mean"]) for row in read_rows(folder / "segments.csv")
                if row["metric"] == "best_estimate"}
    cells = {row["column"]: float(row["value"]) for row in read_rows(folder / "templates.csv")
             if (row["template"], row["row"]) == ("S.12.01.02", "R0030")}
    assert cells["C0050"] == approx(segments["funds"], rel=1e-9)
    assert cells["C0070"] == approx(segments["level"] + segments["cover"] + segments["health"], rel=1e-9)
    assert cells["C0150"] == approx(sum(segments.values()), rel=1e-9)


@pytest.mark.parametrize("leaving, is_sold", [(0.4, False), (0.97, True)])
def test_long_term_equities_are_sold_last_and_then_lose_their_treatment(backbook, leaving, is_sold):
    """Art. 171a: 22% while they are held, and else the 39% of type 1."""
    company = add_shares(without_bonus(), 3e5, 3e5, volatility=0)
    company["assets"]["file"][0] = bond(8e5, issuer="")
    company["assets"]["equity_kinds"] = {"shares": "long_term"}
    company["lapse"] = {"model": "constant", "rate": 0, "events": [{"year": 1, "share": leaving, "foreseen": False}]}
    company["dividends"] = {"target_ratio": 10}
    plan = plan_of(backbook, company, "--years", 1)
    held = min(3e5, plan["assets_market", 1])
    assert (held < 3e5) == is_sold and plan["scr_equity", 1] == approx((0.39 if is_sold else 0.22) * held)
    node = backbook.into_folder("trace", "company.yaml", *CERTAIN_PLAN, "--years", 1, "--path", 1, "--export-year", 1)
    exported = means_of(backbook.into_folder("value", node / "node", "--paths", 2))
    assert exported["scr_equity", 0] == approx(plan["scr_equity", 1])


def test_a_valuation_takes_a_treaty_against_a_mass_lapse(backbook):
    """The layer holds half of the shock. Art. 192(2) counts a quarter of that relief as lost if the reinsurer
    defaults, and Art. 200 and 201 charge three standard deviations of one name's loss."""
    company = without_bonus()
    bare = certain_value_of(backbook, company)
    company["reinsurance"] = {"mass_lapse": {"attachment": 0.2, "detachment": 0.4, "premium": 0.0002}}
    assert "reinsurance.rating: is missing" in backbook.refusal("value", write_company(backbook, company))
    company["reinsurance"]["rating"] = "A"
    found = certain_value_of(backbook, company)
    premiums = sum(200 * 1.01 ** (k - 1) / 1.03 ** k for k in range(1, 11))
    assert found["best_estimate"] == approx(bare["best_estimate"] + premiums)
    before = bare["lapse_loss_mass"] - 0.4 * premiums
    assert found["scr_lapse"] == approx(before / 2) and found["leakage"] == approx(0, abs=1e-12)
    assert found["scr_default_gross"] == approx(3 * math.sqrt(0.0005 * 0.9995) * 0.25 * before / 2)
    company["lapse"] = {"model": "constant", "rate": 0, "events": [{"year": 1, "share": 0.3, "foreseen": False}]}
    plan = plan_of(backbook, company, "--years", 1)
    assert (plan["reinsurance_premiums", 1], plan["reinsurance_recoveries", 1]) == approx((200, before * 0.1 / 0.4))


def test_a_bank_with_two_ratings_has_their_mean_probability_of_default(backbook):
    """Art. 199(1) weights 0.01% and 0.24% by the losses. Art. 200 and 201 charge three standard deviations."""
    company = without_bonus()
    company["assets"]["file"] += [{"class": "cash", "book_value": amount, "issuer": "Bank", "rating": rating}
                                  for amount, rating in ((3e5, "AA"), (1e5, "BBB"))]
    probability = 0.75 * 0.0001 + 0.25 * 0.0024
    assert certain_value_of(backbook, company)["scr_default_gross"] == approx(
        3 * 4e5 * math.sqrt(probability * (1 - probability)))


def test_operational_risk_takes_the_last_years_expenses_of_unit_linked_policies(backbook):
    """Art. 204(1). Half of the policies lapse in year 1, so next year's expenses would be far lower."""
    company = smallest_company()
    company["policies"].update(expense=50, expense_inflation=0, file=[
        {"segment": "units", "policies": 20, "cash_value": 50000, "remaining_term": 10}],
        segments={"units": {"product": "unit_linked", "fund": {"cash": 1}}})
    company["expenses"] = {"overheads": 300}
    company["lapse"] = {"model": "constant", "rate": 0.5}
    company["solvency"] = {"unit_linked_expenses": 1800}
    plan = plan_of(backbook, company, "--years", 1)
    assert plan["scr_operational", 0] == approx(0.25 * 1800)
    assert plan["scr_operational", 1] == approx(0.25 * (plan["expenses", 1] + 300))


def test_a_valuation_names_the_binding_shocks(backbook):
    company = without_bonus(guarantee=0.05)
    company["lapse"] = {"model": "constant", "rate": 0.05}
    company["assets"]["file"] = [bond(2e6, maturity=2, issuer="")]
    printed = " ".join(backbook("value", write_company(backbook, company), "--paths", 2, *sets(
        "market.volatility_scale=0")).stdout.split())
    assert "The binding interest shock is the fall, and the binding lapse shock is fewer lapses." in printed
