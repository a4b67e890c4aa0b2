"""What a company may pay out, and when (Art. 70, 71, 73 and 77). Expected values follow from the terms of the debt."""
import pytest
from pytest import approx

from insurer_support import Trace
from smallest_company import add_shares, bond, certain_value_of, plan_of, policies, smallest_company
from support import read_rows, read_summary, sets
from whole_company import write_company

CERTAIN = ("simulation.paths=1", "market.volatility_scale=0",
           "nested={volatility_scale: 0, inner_paths: 4, opening_paths: 4}")


def company_with_shares(shares=3e5, bonds=1e6):
    """Its policies earn the risk-free rate, so its capital is the shares. These are never written down."""
    company = add_shares(smallest_company(), shares, shares, drift=0.03)
    company["assets"]["file"][0] = bond(bonds, issuer="")
    company["assets"]["impairment"] = {"threshold": 0.01}
    company["policies"]["file"] = [policies(guarantee=0.029)]
    company["crediting"]["participation"] = 0
    company["solvency"]["minimum_capital"] = {"floor": 0}
    company["tax"] = {"rate": 0.2}
    return company


def trace_of(backbook, company, *settings):
    """Loading it checks that the accounts close."""
    return Trace(backbook, write_company(backbook, company), *CERTAIN, *settings)


def test_a_dividend_is_cancelled_in_the_year_of_a_crash(backbook):
    company = company_with_shares(bonds=9e5)
    company["market"]["indices"]["shares"]["income_yield"] = 0.04
    calm, crash = (trace_of(backbook, company, f"market.index_shift.size={size}") for size in ("-1%", "-60%"))
    assert calm["dividends", 1] == approx(calm["net_profit", 1]) and calm["dividends", 1] > 5000
    assert crash["net_profit", 1] > 5000 and crash["solvency_ratio", 1] < 1 and crash["dividends", 1] == 0
    assert crash["own_funds", 1] == approx(crash["assets_market", 1] - crash["liabilities_market", 1])


def test_the_check_compares_like_with_like_where_payments_are_withheld(backbook):
    company = company_with_shares(bonds=9e5)
    company["debt"] = [{"amount": 2e4, "coupon": 0.05, "maturity": 1, "tier": 2}]
    folder = backbook.into_folder("run", write_company(backbook, company), "--paths", 8, *sets(
        *CERTAIN[1:], "market.index_shift.size=-60%", "nested={fitting_paths: 16, check: {nodes: 2}}"))
    assert read_summary(folder)["debt_service", 1]["mean"] == 0
    assert max(float(row["rms"]) for row in read_rows(folder / "nested.csv")) < 1e-9


def test_a_company_cannot_lift_that(backbook):
    file = write_company(backbook, company_with_shares())
    assert "valuation.method: shortcut" in backbook.refusal("check", file, "--set", "dividends.cancel_in_breach=false")


def test_debt_is_not_repaid_if_that_would_leave_the_scr_uncovered(backbook):
    """It covers the SCR with its debt and not without, so it pays the coupons and keeps the face."""
    company = company_with_shares(bonds=9.5e5)
    company["debt"] = [{"amount": 1.6e5, "coupon": 0.03, "maturity": 1, "tier": 2}]
    company["dividends"] = {"target_ratio": 10}
    held = trace_of(backbook, company)
    assert all(held["solvency_ratio", year] > 1 for year in range(3))
    assert [held["debt_service", year] for year in (1, 2)] == approx([4800, 4800])
    assert [held["debt_book", year] for year in (1, 2)] == approx([1.6e5, 1.6e5])
    boom = trace_of(backbook, company, "market.index_shift={size: 60%, from_year: 2}")
    assert [boom["debt_service", year] for year in (1, 2, 3)] == approx([4800, 164800, 0])


@pytest.mark.parametrize("tier, crash, paid, deferred", [(1, "-45%", 0, 0), (2, "-45%", 0, 1000), (3, "-45%", 1000, 0),
                                                         (3, "-70%", 0, 1000)])
def test_coupons_in_a_breach_go_by_the_tier(backbook, tier, crash, paid, deferred):
    """The smaller crash leaves the MCR covered. A coupon that is cancelled is taxed as profit."""
    company = company_with_shares(bonds=9e5)
    company["market"]["indices"]["shares"]["income_yield"] = 0.04
    company["debt"] = [{"amount": 2e4, "coupon": 0.05, "maturity": 10, "tier": tier}]
    calm, hit = (trace_of(backbook, company, f"market.index_shift.size={size}") for size in ("-1%", crash))
    assert calm["debt_service", 1] == approx(1000) and hit["solvency_ratio", 1] < 1
    assert (hit["mcr_ratio", 1] < 1) == (crash == "-70%")
    assert (hit["debt_service", 1], hit["debt_book", 1]) == approx((paid, 2e4 + deferred))
    assert hit["tax", 1] - calm["tax", 1] == approx(0.2 * (1000 - paid - deferred), abs=1e-6)


def test_tier_3_debt_needs_the_mcr(backbook):
    company = smallest_company()
    company["debt"] = [{"amount": 2e4, "coupon": 0.05, "maturity": 10, "tier": 3}]
    assert "solvency.minimum_capital.floor: is missing" in backbook.refusal("check", write_company(backbook, company))


def test_a_foreseeable_dividend_is_deducted_and_then_paid(backbook):
    company = company_with_shares()
    company["dividends"] = {"target_ratio": 10}
    bare, bare_plan = certain_value_of(backbook, company), plan_of(backbook, company)
    company["solvency"]["foreseeable_dividend"] = 25000
    found, plan = certain_value_of(backbook, company), plan_of(backbook, company)
    assert (found["eligible_own_funds"], found["scr"]) == approx((bare["eligible_own_funds"] - 25000, bare["scr"]))
    assert [plan["dividends", year] for year in (1, 2)] == [25000, 0]
    assert [bare_plan["own_funds", year] - plan["own_funds", year] for year in (0, 1)] == approx([25000, 25000])
    folder = backbook.into_folder("value", write_company(backbook, company), "--paths", 2)
    cells = {row["row"]: float(row["value"]) for row in read_rows(folder / "templates.csv")
             if (row["template"], row["column"]) == ("S.23.01.01", "C0060")}
    assert cells["R0720"] == 25000 and cells["R0760"] == approx(cells["R0700"] - 25000 - cells["R0730"])
