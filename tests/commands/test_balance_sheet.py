"""Amortised cost, loans, swaps, currencies, the plan of sales, tax and debt. Expected values are derived by hand."""
import numpy as np
import pytest
from pytest import approx

from insurer_support import bond_price
from support import read_rows, sets
from whole_company import plain_company, trace_of, value_of, write_company

POLICY = {"policies": 100, "cash_value": 1000, "premium": 0, "guarantee": 0.01, "years_in_force": 0,
          "remaining_term": 10}
RECEIVER = {"side": "receiver", "notional": 100, "fixed_rate": 0.04, "maturity": 10}


def company_with(holdings=None, terms=None, **keys):
    company = plain_company([POLICY], assets=120000)
    del company["mortality"]
    company["output"] = {"further_metrics": True}
    if holdings:
        company["assets"] = {"file": [{"class": "b", **row} for row in holdings],
                             "bonds": {"all": {"b": {"term": 5, "rating": "exempt", **(terms or {})}}}}
    for key, value in keys.items():
        company[key] = {**company[key], **value} if isinstance(company.get(key), dict) else value
    return company


def by_the_shortcut(company):
    company["valuation"].update(method="shortcut", forecast="guarantee", risk_margin=0)
    return company


def at_yield(coupon, value, years=5):
    return {"face": value / bond_price(coupon, years, 0.03), "coupon": coupon, "maturity": years, "book_value": value}


def test_a_premium_is_amortised(backbook):
    company = company_with([{"face": 100000, "coupon": 0.06, "maturity": 5, "book_value": 113739.1}],
                           assets={"accounting": "amortised_cost"})
    trace = trace_of(backbook, company, "market.rate_shift.size=5%")
    assert trace["investment_income", 1] == approx(3412.2, abs=0.05)
    assert float(trace.rows("holdings.csv", year=1, lot="line 2")[0]["book_per_face"]) == approx(1.111513, abs=5e-7)
    assert trace["impairments", 1] == 0


@pytest.mark.parametrize("coupon", [0, 0.03, 0.08])
def test_any_coupon_at_one_yield_credits_the_same_rate(backbook, coupon):
    company = company_with([at_yield(coupon, 110000)], assets={"accounting": "amortised_cost"},
                           crediting={"participation": 0.9, "yield_on": "assets"})
    value = value_of(backbook, company)
    assert [value["crediting_rate", year] for year in range(1, 11)] == approx([0.027] * 10, rel=1e-9)
    assert value["best_estimate"] == approx(100000 * (1.027 / 1.03) ** 10)


@pytest.mark.parametrize("repayment, payments", [
    ("linear", [25 + 5, 25 + 3.75, 25 + 2.5, 25 + 1.25]), ("annuity", [5 / (1 - 1.05 ** -4)] * 4)])
def test_a_loan_is_repaid_over_its_term(backbook, repayment, payments):
    company = company_with([{"face": 100000, "coupon": 0.05, "maturity": 4, "book_value": 100000}],
                           {"repayment": repayment})
    trace = trace_of(backbook, company)
    assert trace["assets_market", 0] == approx(sum(1000 * p / 1.03 ** t for t, p in enumerate(payments, 1)))
    assert (trace["investment_income", 1], trace["redemptions", 1]) == approx((5000, 1000 * payments[0] - 5000))
    assert float(trace.rows("holdings.csv", year=1, lot="bought in year 1")[0]["coupon"]) == approx(0.03)


def with_spread(company):
    company["market"].update(spreads={"s": {"mean": 0.02, "speed": 1, "volatility": 0}},
                             correlation="factor,rate,s\nrate,1,0\ns,0,1\n")
    return company


def test_defaults_follow_last_year_ends_spread(backbook):
    company = with_spread(company_with([at_yield(0.03, 110000)], {"spread": "s", "default_share": 0.4}))
    trace = trace_of(backbook, company, "market.spread_shift.size=1%", "assets.impairment.threshold=0%")
    assert trace["defaults", 1] == trace["impairments", 1] == approx(110000 * 0.4 * 0.02 / 1.02)
    assert trace["defaults", 2] == approx(trace["assets_book", 1] * 0.4 * 0.03 / 1.03)


@pytest.mark.parametrize("swaps", [[RECEIVER], "swaps.csv", [{**RECEIVER, "maturity": "2036-12-31"}]])
def test_a_receiver_swap_is_an_asset_with_no_book_value(backbook, swaps):
    backbook.write("swaps.csv", "Side;Notional;Fixed rate;Maturity\nReceiver;100;4,0%;31.12.2036\n")
    trace = trace_of(backbook, company_with(assets={"swaps": swaps, "valuation_date": "2026-12-31"}))
    assert trace["swaps_market", 0] == approx(8.5302, abs=5e-5)
    assert trace["assets_market", 0] - trace["assets_book", 0] == approx(8.5302, abs=5e-5)
    assert trace["investment_income", 1] == approx(3600 + 1)


def hedged_annuity_certain():
    """Receivers at 3% whose fixed legs and notionals pay 1,000 in each of 20 years, against cash of that value."""
    swaps, coupons = [], 0
    for maturity in range(20, 0, -1):
        swaps.append({**RECEIVER, "notional": (1000 - coupons) / 1.03, "fixed_rate": 0.03, "maturity": maturity})
        coupons += 0.03 * swaps[-1]["notional"]
    rows = [{"segment": "a", "policies": 1, "annuity": 1000, "insured_age": 60, "guarantee": 0.03,
             "remaining_term": 20}]
    company = plain_company(rows, assets=16000, a={"product": "annuity"})
    company["mortality"] = "none"
    return company, swaps


def test_a_receiver_swap_that_matches_the_liabilities_removes_the_interest_charge(backbook):
    company, swaps = hedged_annuity_certain()
    assert value_of(backbook, company)["scr_interest"] > 900
    company["assets"]["swaps"] = swaps
    value = value_of(backbook, company)
    # All that is left is the risk of the cash, which is a one-year deposit.
    assert value["interest_loss_down"] == approx(16000 * (1 - 1.03 / 1.0075))
    assert value["interest_loss_up"] == approx(16000 * (1 - 1.03 / 1.051))


@pytest.mark.parametrize("valued", [dict, by_the_shortcut], ids=["company", "shortcut"])
def test_swaps_count_under_the_shocks_and_margin_calls_follow_a_rise(backbook, valued):
    swaps = [{**RECEIVER, "notional": 80000, "fixed_rate": 0.03}]
    bare, hedged = (trace_of(backbook, valued(company_with(assets=assets)),
                             "market.rate_shift={size: 2%, from_year: 2}")
                    for assets in ({}, {"swaps": swaps}))
    assert hedged["interest_loss_down", 0] < 0.1 * bare["interest_loss_down", 0]
    fall = 80000 * (1 - bond_price(0.03, 8, 0.05))
    assert [hedged["margin_calls", year] for year in (1, 2, 3)] == approx([0, fall, 0], abs=1e-6)
    assert hedged["liquidity_need", 3] - bare["liquidity_need", 3] == approx(fall / 120000)


def test_a_currency_has_no_drift_and_moves_the_open_share(backbook):
    company = company_with([at_yield(0.03, 110000)], {"currency": "USD", "hedged": 0.25},
                           market={"currencies": {"USD": {"volatility": 0.1}}})
    folder = backbook.into_folder("run", write_company(backbook, company), "--paths", 20000, "--years", 1,
                                  *sets("output.paths=[currency_gains]"))
    moves = np.array([float(row["currency_gains"]) for row in read_rows(folder / "paths.csv") if row["year"] == "1"])
    factors = 1 + moves / (0.75 * 110000)
    assert factors.mean() == approx(1, abs=4 * 0.1 / 20000 ** 0.5)
    assert np.log(factors).std() == approx(0.1, rel=4 / 40000 ** 0.5)


def test_a_table_of_sales_can_stand_for_the_three_keys(backbook):
    sales = [{"year": 2026 + year, "policies": 7, "premium": 500, "remaining_term": 12} for year in (1, 2, 3, 4)]
    listed = company_with(policies={"new_business": sales, "charge": 0.1, "premium_frequency": 4},
                          assets={"valuation_date": "2026-12-31"})
    by_keys = company_with(policies={"new_per_year": 7, "premium": 500, "term": 12, "charge": 0.1,
                                     "premium_frequency": 4})
    assert trace_of(backbook, listed).accounts == trace_of(backbook, by_keys).accounts
    trace = trace_of(backbook, listed, "policies.commission=40%")
    assert [trace["commissions", year] for year in (1, 2)] == approx([1400, 1400])


def test_overheads_inflate_run_off_and_take_up_a_surprise_once_it_has_happened(backbook):
    company = company_with(expenses={"overheads": 500, "inflation_shift": {"size": 0.03, "from_year": 2}},
                           policies={"expense_inflation": 0.02, "past_lapse_rate": 0.1, "surrender_penalty": 0.999999,
                                     "timing": "year_end"}, lapse={"rate": 0.1})
    with_them = trace_of(backbook, company)
    without = trace_of(backbook, company, "expenses.overheads=0")
    assert [with_them["overheads", year] for year in (1, 2, 3)] == approx([510, 510 * 1.05, 510 * 1.05 ** 2])

    def run_off(amount, inflation, years):
        return sum(amount * (0.9 * (1 + inflation) / 1.03) ** t for t in range(1, years + 1))

    assert [with_them["best_estimate", year] - without["best_estimate", year] for year in (1, 2)] == approx(
        [run_off(510, 0.02, 9), run_off(510 * 1.05, 0.05, 8)])
    value = value_of(backbook, company)
    assert value["best_estimate"] - without["best_estimate", 0] == approx(run_off(500, 0.02, 10))
    assert value["scr_expense"] == approx(run_off(550, 0.03, 10) - run_off(500, 0.02, 10))


def test_investment_expenses_lower_the_shared_income(backbook):
    company = company_with(expenses={"investment": 0.002}, crediting={"participation": 1, "yield_on": "assets"})
    trace = trace_of(backbook, company)
    assert (trace["expenses", 1], trace["participation_rate", 1]) == approx((240, 0.028))


def test_tax_waits_until_losses_are_made_good(backbook):
    company = company_with(tax={"rate": 0.3, "losses_carried_forward": 4000})
    trace = trace_of(backbook, company)
    assert trace["book_profit", 1] == approx(2600)
    assert (trace["tax", 1], trace["losses_carried_forward", 1]) == approx((0, 1400))
    assert trace["tax", 2] == approx(0.3 * (trace["book_profit", 2] - 1400))
    assert trace["net_profit", 2] == approx(trace["book_profit", 2] - trace["tax", 2])


@pytest.mark.parametrize("refinance", [False, True])
def test_debt_is_a_liability_that_own_funds_count_back_in(backbook, refinance):
    issue = {"amount": 10000, "coupon": 0.05, "maturity": 2, "tier": 2, "refinance": refinance}
    bare, geared = (trace_of(backbook, company_with(**keys), "market.rate_shift.size=1%")
                    for keys in ({}, {"debt": [issue]}))
    assert geared["liabilities_book", 0] - bare["liabilities_book", 0] == approx(10000)
    assert geared["liabilities_market", 0] - bare["liabilities_market", 0] == approx(10000)
    assert geared["own_funds", 0] == approx(bare["own_funds", 0])
    assert geared["eligible_own_funds", 0] == approx(bare["own_funds", 0] - 10000 + geared["scr", 0] / 2)
    rate = 1.04 * 1.05 / 1.03 - 1  # At the spread that priced it at par.
    assert geared["debt_market", 1] == approx(10500 / (1 + rate))
    assert [geared["debt_service", year] for year in (1, 2, 3)] == approx(
        [500, 500, 10000 * rate] if refinance else [500, 10500, 0])
    assert bare["book_profit", 1] - geared["book_profit", 1] == approx(500)


@pytest.mark.parametrize("keys, parts", [
    ({"assets": {"swaps": [{**RECEIVER, "maturity": "2020-01-31"}], "valuation_date": "2026-12-31"}},
     ["company.yaml:", "swaps.1.maturity", "drop what has matured"]),
    ({"assets": {"swaps": [{**RECEIVER, "maturity": 0}]}}, ["company.yaml:", "swaps.1.maturity"]),
    ({"assets": {"swaps": "past.csv", "valuation_date": "2026-12-31"}},
     ["past.csv:2", "drop what has matured", "past.csv:3", "receiver or payer"]),
    ({"debt": [{"amount": 1, "coupon": 0.05, "maturity": 2, "tier": 4}]}, ["company.yaml:", "debt.1.tier", "1 to 3"]),
    ({"assets": {"currencies": {"shares": {"currency": "USD"}}}}, ["market.currencies", "market.indices"]),
    ({"policies": {"new_business": [{"year": 2030, "policies": 1, "premium": 1, "remaining_term": 5}]}},
     ["new_business.csv:2", "assets.valuation_date"]),
    ({"policies": {"new_business": [{"year": 1, "policies": 1, "premium": "", "remaining_term": 5}]}},
     ["new_business.csv:2", "brings no money"])])
def test_bad_input_is_refused_with_its_place(backbook, keys, parts):
    backbook.write("past.csv", "side,notional,fixed_rate,maturity\npayer,1,2%,2025-06-30\nlong,1,2%,2030-06-30\n")
    message = backbook.refusal("check", write_company(backbook, company_with(**keys)))
    assert all(part in message for part in parts), message
