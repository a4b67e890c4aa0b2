"""A sale of holdings at market value changes own funds only through what it changes in the future.

Each random company is run twice on one certain path: once as it is, and once with a target mix that makes it trade
at the end of year 1. The expected values are identities of the accounts.
"""
import copy
import random

import pytest
from pytest import approx

from smallest_company import add_shares, bond, means_of, plan_of, policies, smallest_company
from whole_company import write_company

ROUNDING = 3e-5  # summary.csv has twelve digits, and the amounts are in millions.


def random_company(seed):
    draw = random.Random(seed)
    # Even seeds sell at a gain, and odd ones at a loss that is too small for a write-down.
    company = add_shares(smallest_company(), 300e3, 300e3 * draw.uniform(*((0.93, 0.97) if seed % 2 else (1.2, 2))),
                         drift=0.02, income_yield=0.02)
    company["assets"]["file"][:1] = [
        bond(draw.uniform(3e5, 5e5), coupon=draw.uniform(0.025, 0.05), maturity=draw.randint(3, 20), issuer="")
        for _ in range(3)]
    company["policies"]["file"] = [
        policies(policies=5, guarantee=draw.choice([0, 0.005]), remaining_term=draw.randint(4, 15)) for _ in range(4)]
    company["crediting"]["participation"] = draw.uniform(0.5, 0.9)
    company["lapse"] = {"rate": draw.uniform(0, 0.03)}
    company["tax"] = {"rate": draw.uniform(0.15, 0.35), "future_profit_tax": 1e9}
    company["dividends"] = {"target_ratio": 10}
    if seed % 3 == 0:
        company["crediting"]["capitalisation_reserve"] = {"opening": 0.01}
    return company


def with_and_without_a_sale(backbook, company):
    selling = copy.deepcopy(company)
    selling["assets"]["allocation"] = {"sovereign": 0.98, "stocks": 0.02}
    holding = {**company, "assets": {**company["assets"], "corridor": 1}}
    return plan_of(backbook, selling), plan_of(backbook, holding)


@pytest.mark.parametrize("seed", range(12))
def test_a_sale_changes_own_funds_only_through_the_future(backbook, seed):
    company = random_company(seed)
    sold, held = with_and_without_a_sale(backbook, company)
    rate, share = company["tax"]["rate"], company["crediting"]["participation"]

    def change(metric, year=1):
        return sold[metric, year] - held[metric, year]

    gain = change("realised_gains")
    assert abs(gain) > 5000 and (gain < 0) == (seed % 2 == 1)
    for unchanged in ("assets_market", "dividends", "tax", "net_profit"):
        assert change(unchanged) == approx(0, abs=ROUNDING)
    assert change("assets_book") == approx(gain) and change("liabilities_book") == approx(gain)
    in_the_future = change("best_estimate") + change("risk_margin")
    assert change("own_funds") == approx(-(1 - rate) * in_the_future, abs=ROUNDING)

    # In the next year the gain is shared, and what is left of it is taxed.
    for run in (sold, held):
        carried = run["gains_carried_forward", 1]
        assert carried == run["realised_gains", 1]
        kept_back = run.get(("capitalisation_reserve", 1), 0) - run.get(("capitalisation_reserve", 0), 0)
        income = run["investment_income", 2] + run["write_ups", 2] - run["impairments", 2] + carried
        assert run["participation_rate", 2] == approx(share * (income - kept_back) / (run["assets_book", 1] - carried))
        reserves = [run["liabilities_book", year] - run["gains_carried_forward", year] for year in (1, 2)]
        paid = run["surrenders", 2] + run["maturities", 2] + run["interest_on_payments", 2]
        profit = income - paid - (reserves[1] - reserves[0])
        assert run["book_profit", 2] == approx(profit)
        assert run["tax", 2] == approx(rate * max(profit - run["losses_carried_forward", 1], 0))


def test_without_participation_a_sale_changes_nothing_but_the_risk_margin(backbook):
    company = random_company(2)
    company["crediting"]["participation"] = 0
    sold, held = with_and_without_a_sale(backbook, company)
    assert sold["realised_gains", 1] > 50e3
    assert sold["best_estimate", 1] == approx(held["best_estimate", 1])
    after_tax = 1 - company["tax"]["rate"]
    assert sold["own_funds", 1] + after_tax * sold["risk_margin", 1] == approx(
        held["own_funds", 1] + after_tax * held["risk_margin", 1])


def test_what_the_capitalisation_reserve_takes_is_not_paid_out(backbook):
    """A tenth of a bond with a coupon of 8% is sold, at a gain far above a year's other profit."""
    company = add_shares(smallest_company(), 1000, 1000, drift=0.03, income_yield=0.03)
    company["assets"]["file"][0] = bond(1.5e6, coupon=0.08, issuer="")
    company["assets"]["allocation"] = {"sovereign": 0.9, "stocks": 0.1}
    company["crediting"]["capitalisation_reserve"] = {"opening": 0}
    plan = plan_of(backbook, company)
    reserved = plan["capitalisation_reserve", 1]
    assert reserved == approx(plan["realised_gains", 1]) and reserved > 30e3
    rise_in_equity = sum(sign * (plan["assets_book", year] - plan["liabilities_book", year])
                         for sign, year in ((1, 2), (-1, 1)))
    assert plan["dividends", 2] > 0 and rise_in_equity == approx(reserved)


def test_policies_are_credited_no_more_than_their_share_of_the_income(backbook):
    """The book assets are 60% of the cash values."""
    company = smallest_company()
    company["assets"]["file"] = [bond(6e5, issuer="")]
    plan = plan_of(backbook, company, "--years", 1)
    assert plan["crediting_rate", 1] * 1e6 == approx(0.9 * plan["investment_income", 1])


def test_gains_that_outlast_the_policies_do_not_overflow(backbook):
    """Nobody takes the annuity, so for decades a cohort without money stands beside what is left of the assets."""
    company = add_shares(smallest_company(), 1e5, 6e5)
    company["mortality"] = {"model": "makeham", "a": 0.0005, "b": 0.0000075, "c": 1.125}
    company["valuation"]["extrapolation"] = {"model": "none"}
    company["policies"].update(file=[policies(segment="pension", insured_age=20)], segments={
        "pension": {"annuity_option": {"into": "payout", "take_up": 0}}, "payout": {"product": "annuity"}})
    found = means_of(backbook.into_folder("value", write_company(backbook, company), "--paths", 64))
    assert 1e6 < found["best_estimate", 0] < found["assets_market", 0]
