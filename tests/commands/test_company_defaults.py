"""What a company gets when it says nothing. Expected values are worked out here, from the inputs or from the law."""
import math

import pytest
from pytest import approx

from insurer_support import bond_price
from smallest_company import (add_corporate_class, add_shares, bond, certain_value_of, correlations, flat_curve,
                              means_of, plan_of, policies, smallest_company)
from support import read_rows, read_summary
from whole_company import as_csv, write_company


def test_run_starts_from_the_ratio_of_value_and_check_prints_no_other(backbook):
    file = write_company(backbook, add_shares(smallest_company(), 150e3, 200e3, income_yield=0.025))
    value = read_summary(backbook.into_folder("value", file))["solvency_ratio", 0]
    run = means_of(backbook.into_folder("run", file, "--paths", 1, "--years", 1))
    # The two are independent estimates.
    error = math.hypot(value["std_error"], run["solvency_ratio_error", 0])
    assert error < 0.02 * value["mean"]
    assert run["solvency_ratio", 0] == approx(value["mean"], abs=4 * error)
    checked = backbook("check", file)
    assert "ratio" not in checked.stdout and checked.stderr == ""


def test_a_company_has_no_figure_of_the_studies(backbook):
    company = smallest_company()
    metrics = {metric for metric, _ in plan_of(backbook, company)} | set(certain_value_of(backbook, company))
    assert "liquidity_need" in metrics
    assert [metric for metric in metrics if "shortcut" in metric or "fire_sale" in metric] == []


def test_policies_earn_the_yield_of_the_assets_and_not_that_of_the_equity_too(backbook):
    assert plan_of(backbook, smallest_company())["participation_rate", 1] == approx(0.9 * 0.03)


def test_a_sound_bond_is_not_written_down(backbook):
    plan = plan_of(backbook, smallest_company(), "--set", "market.rate_shift.size=2.8%")
    assert plan["assets_market", 1] < 0.85 * plan["assets_book", 1]
    assert plan["impairments", 1] == 0


def test_write_ups_are_shared(backbook):
    company = add_shares(smallest_company(), 100e3, 200e3)
    company["assets"]["file"][-1]["cost"] = 130e3
    plan = plan_of(backbook, company)
    assert plan["write_ups", 1] == approx(30e3)
    assert plan["participation_rate", 1] == approx(0.9 * (36e3 + 30e3) / 1.3e6)


@pytest.mark.parametrize("shift", [-0.05, 0, 0.3])
def test_rent_is_a_yield_on_the_opening_value_whatever_the_price_does(backbook, shift):
    company = add_shares(smallest_company(), 100e3, 200e3, income_yield=0.025)
    company["dividends"] = {"target_ratio": 10}
    plan = plan_of(backbook, company, "--set", f"market.index_shift.size={shift}")
    assert plan["investment_income", 1] == approx(36e3 + 0.025 * 200e3)
    # It is part of the total return, and not on top of it.
    assert plan["assets_market", 1] + plan["dividends", 1] == approx(1.2e6 * 1.03 + 200e3 * (1 + shift))


def test_no_dividend_comes_out_of_negative_book_equity(backbook):
    company = smallest_company()
    company["assets"]["file"] = [bond(face=1.6e6, book_value=0.9e6, issuer="")]
    company["crediting"]["participation"] = 0.3
    plan = plan_of(backbook, company, "--years", 4)
    years = range(1, 5)
    assert plan["solvency_ratio", 0] > 2 and plan["equity_ratio_book", 1] < 0 < plan["dividends", 4]
    assert all(plan["dividends", year] == 0 or plan["equity_ratio_book", year] > -1e-9 for year in years)


def test_dividends_stop_at_the_companys_target(backbook):
    company = smallest_company()
    ratio = plan_of(backbook, company)["solvency_ratio", 0]
    assert 1 < ratio < 9 and plan_of(backbook, company)["dividends", 1] > 0
    company["company"] = {"target_ratio": 10}
    assert plan_of(backbook, company)["dividends", 1] == 0


@pytest.mark.parametrize("key", ["dividends.limit_to_book_equity", "assets.gains_in_profit"])
def test_only_a_study_may_depart_from_the_law(backbook, key):
    file = write_company(backbook, smallest_company())
    assert "valuation.method: shortcut" in backbook.refusal("check", file, "--set", f"{key}=false")
    backbook("check", file, "--set", f"{key}=false", "--set", "valuation.method=shortcut")


@pytest.mark.parametrize("key", ["assets.file", "policies.file"])
def test_a_company_brings_both_sides(backbook, key):
    message = backbook.refusal("check", write_company(backbook, smallest_company()), "--set", f"{key}=null")
    assert f"{key}: is missing; a company lists both" in message


def test_a_key_of_the_studies_has_no_effect_on_a_company(backbook):
    company = add_shares(smallest_company(), 100e3, 200e3)
    before = certain_value_of(backbook, company)
    company["assets"]["payout_share"] = 0.9
    assert certain_value_of(backbook, company) == before
    assert "payout_share has no effect, because only a study" in backbook("check", "company.yaml").stderr


def test_a_large_exposure_is_charged(backbook):
    """Art. 184 to 186: the excess over 3% of the assets, at 21% for a rating of A."""
    company = add_corporate_class(smallest_company())
    company["assets"]["file"] = [bond(720e3), bond(480e3, "corporate", issuer="One name")]
    assert certain_value_of(backbook, company)["scr_concentration_gross"] == approx(0.21 * (480e3 - 0.03 * 1.2e6))


def test_cash_at_a_bank_is_charged_and_needs_its_rating(backbook):
    """Art. 199 and 200: three standard deviations of the loss on one name that defaults with a chance of 0.05%."""
    company = smallest_company()
    company["assets"]["file"].append({"class": "cash", "book_value": 100e3})
    assert "needs this row's rating" in backbook.refusal("check", write_company(backbook, company))
    company["assets"]["file"][-1]["rating"] = "A"
    assert certain_value_of(backbook, company)["scr_default"] == approx(3 * 100e3 * math.sqrt(0.0005 * 0.9995))


def test_turning_a_module_off_is_stored_with_the_results(backbook):
    company = smallest_company()
    company["assets"]["file"].append({"class": "cash", "book_value": 100e3})
    company["solvency"] = {"counterparty": "none"}
    first = backbook.into_folder("value", write_company(backbook, company), "--paths", 8)
    assert read_summary(backbook.into_folder("value", first)) == read_summary(first)


def test_cash_that_is_bought_later_needs_a_bank(backbook):
    company = smallest_company()
    company["assets"]["allocation"] = {"sovereign": 0.9, "cash": 0.1}
    assert "add a row of cash" in backbook.refusal("check", write_company(backbook, company))
    company["assets"]["file"].append({"class": "cash", "book_value": 0, "rating": "AA"})
    plan = plan_of(backbook, company)
    cash = 0.1 * plan["assets_market", 1]
    assert plan["scr_default", 1] == approx(3 * cash * math.sqrt(0.0001 * 0.9999))


def test_a_bonds_own_rating_must_be_that_of_its_class(backbook):
    company = add_corporate_class(smallest_company())
    company["solvency"] = {"concentration": False, "counterparty": "none"}
    company["assets"]["file"].append(bond(100e3, "corporate", rating="B"))
    assert "file.csv:3: rating: differs from the A" in backbook.refusal("check", write_company(backbook, company))


@pytest.mark.parametrize("home, currencies, refused", [
    ("EUR", ("EUR", "USD"), 3), (None, ("EUR", "USD"), 3), ("EUR", ("USD", "USD"), 2), ("EUR", ("eur", ""), None),
    (None, ("CHF", "CHF"), None), ("million euros", ("EUR", "EUR"), None)])
def test_a_holdings_currency_must_be_that_of_its_class(backbook, home, currencies, refused):
    company = smallest_company()
    company["company"] = {"currency": home}
    company["assets"]["file"] = [bond(600e3, currency=currency) for currency in currencies]
    done = backbook("check", write_company(backbook, company), status=2 if refused else 0)
    assert not refused or f"file.csv:{refused}: currency: is 'USD'" in done.stderr


def test_a_foreign_class_takes_its_own_currency_alone(backbook):
    company = add_corporate_class(smallest_company(), currency="USD")
    company["market"]["currencies"] = {"USD": {"volatility": 0.1}}
    company["assets"]["file"] = [bond(900e3, currency="EUR"), bond(300e3, "corporate", currency="USD")]
    assert certain_value_of(backbook, company)["scr_currency"] > 0
    company["assets"]["file"][1]["currency"] = "GBP"
    assert "is 'GBP', but its class is in 'USD'" in backbook.refusal("check", write_company(backbook, company))


def test_a_life_tables_improvement_is_applied_or_declined(backbook):
    company = smallest_company()
    company["policies"]["file"] = [policies(insured_age=60, sum_assured=200000)]
    company["mortality"] = {"model": "table",
                            "file": [{"age": age, "qx": 0.01, "improvement": 0.02} for age in range(50, 90)]}
    assert "mortality.improvement: is missing" in backbook.refusal("check", write_company(backbook, company))
    declined, applied = (certain_value_of(backbook, company, "--set", f"mortality.improvement={value}")
                         for value in ("0%", "improvement"))
    assert applied["best_estimate"] < declined["best_estimate"]


def test_once_a_segment_is_listed_all_must_be(backbook):
    company = smallest_company()
    company["policies"]["file"] = [policies(segment="single"), policies(segment="singel")]
    backbook("check", write_company(backbook, company))
    company["policies"]["segments"] = {"single": {"participation": 0.5}}
    assert "file.csv:3: segment: 'singel' is not under" in backbook.refusal("check", write_company(backbook, company))


def test_the_return_on_assets_counts_that_of_the_units(backbook):
    company = smallest_company()
    company["policies"]["file"] = [policies(segment="savings"), policies(segment="units", guarantee="")]
    company["policies"]["segments"] = {"savings": {}, "units": {"product": "unit_linked", "fund": {"cash": 1}}}
    assert plan_of(backbook, company)["return_on_assets", 1] == approx(0.03)


def test_margin_calls_are_a_need_for_liquidity(backbook):
    company = smallest_company()
    company["assets"]["swaps"] = [{"side": "receiver", "notional": 1e6, "fixed_rate": 0.03, "maturity": 11,
                                   "rating": "A"}]
    plan = plan_of(backbook, company, "--set", "market.rate_shift.size=1%")
    assert plan["free_cash_flow", 1] > 0
    assert plan["liquidity_need", 1] == approx(1e6 * (1 - bond_price(0.03, 10, 0.04)) / 1.2e6)


def test_a_valuation_keeps_a_currencys_correlations_and_leaks_nothing(backbook):
    """Without the quanto factors, these correlations would leak over 1% of the assets."""
    company = add_corporate_class(add_shares(smallest_company(), 300e3, 300e3), currency="USD", term=20)
    company["assets"]["file"] = [bond(900e3, "corporate", maturity=20), company["assets"]["file"][-1]]
    company["assets"]["currencies"] = {"shares": {"currency": "USD"}}
    company["market"]["currencies"] = {"USD": {"volatility": 0.1}}
    company["policies"]["file"] = [policies(remaining_term=5)]
    found = {}
    for sign in (1, -1):
        company["market"]["correlation"] = correlations(
            ["rate", "shares", "USD"], {("rate", "USD"): -0.6 * sign, ("shares", "USD"): 0.6 * sign})
        found[sign] = read_summary(backbook.into_folder("value", write_company(backbook, company), "--paths", 40000))
        leakage = found[sign]["leakage", 0]
        assert leakage["std_error"] < 0.001 and abs(leakage["mean"]) < 4 * leakage["std_error"]
    # A currency that rises with the prices adds to their volatility, and so to the cost of the guarantee.
    up, down = (found[sign]["tvog", 0] for sign in (1, -1))
    assert up["mean"] - down["mean"] > 10 * math.hypot(up["std_error"], down["std_error"])


def test_assets_far_from_the_size_of_the_book_are_refused_until_checked(backbook):
    company = smallest_company()
    company["assets"]["file"] = [bond(1200, issuer="")]
    file = write_company(backbook, company)
    assert "list asset_size under the key `checked`" in backbook.refusal("check", file)
    assert backbook("check", file, "--set", "checked=asset_size").stderr == ""
    assert "did you mean 'asset_size'" in backbook.refusal("check", file, "--set", "checked=asset_sizes")


class TestLaterMarkets:
    """A bond at par with a coupon of 3% for ten years, and a z-spread of 0 on the market that came with it."""

    @pytest.fixture
    def file(self, backbook):
        company = add_corporate_class(smallest_company(), spread="A", default_share=0)
        company["market"]["spreads"] = {"A": {"mean": 0, "speed": 0.3, "volatility": 0}}
        company["market"]["correlation"] = correlations(["rate", "A"])
        company["assets"]["file"] = [bond(of_class="corporate", market_value=1.2e6, issuer="")]
        backbook.write("higher.csv", as_csv(flat_curve(0.05)))
        return write_company(backbook, company)

    @staticmethod
    def assets(backbook, *arguments):
        return means_of(backbook.into_folder("value", *arguments, "--paths", 2))["assets_market", 0]

    AT_FIVE_PERCENT = approx(1.2e6 * bond_price(0.03, 10, 0.05))

    def test_a_curve_on_the_command_line_reprices_it_and_the_folder_reruns(self, backbook, file):
        folder = backbook.into_folder("value", file, "--paths", 2, "--set", "market.opening_curve=higher.csv")
        assert means_of(folder)["assets_market", 0] == self.AT_FIVE_PERCENT
        assert self.assets(backbook, folder) == self.AT_FIVE_PERCENT
        # The stored market is still that of the holdings.
        backbook.write("back.csv", as_csv(flat_curve(0.03)))
        assert self.assets(backbook, folder, "--set", "market.opening_curve=back.csv") == approx(1.2e6)

    def test_so_does_one_in_a_file_that_extends_it(self, backbook, file):
        later = backbook.write("other/later.yaml", "{extends: ../company.yaml, market: {opening_curve: ../higher.csv}}")
        assert self.assets(backbook, later) == self.AT_FIVE_PERCENT

    @pytest.mark.parametrize("key", ["mean", "opening"])
    def test_so_does_an_opening_spread(self, backbook, file, key):
        assert self.assets(backbook, file, "--set", f"market.spreads.A.{key}=2%") == approx(
            1.2e6 * bond_price(0.03, 10, 1.03 * 1.02 - 1))

    def test_so_does_a_case_over_holdings_from_the_command_line(self, backbook, file):
        folder = backbook.into_folder("sweep", file, "--value", "--paths", 2, "--set",
                                      "assets.file=company.assets.file.csv", "--vary",
                                      "market.opening_curve=company.market.opening_curve.csv,higher.csv")
        assert [float(row["mean"]) for row in read_rows(folder / "sweep.csv") if row["metric"] == "assets_market"] == [
            approx(1.2e6), self.AT_FIVE_PERCENT]

    def test_holdings_that_come_with_the_curve_keep_their_values(self, backbook, file):
        folder = backbook.into_folder("value", file, "--paths", 2, "--set", "market.opening_curve=higher.csv")
        backbook.write("new.csv", as_csv([bond(of_class="corporate", market_value=1.02e6)]))
        assert self.assets(backbook, file, "--set", "market.opening_curve=higher.csv", "--set",
                           "assets.file=new.csv") == approx(1.02e6)
        assert self.assets(backbook, folder, "--set", "assets.file=new.csv") == approx(1.02e6)

    def test_values_that_do_not_fit_their_market_are_refused_until_checked(self, backbook, file):
        together = ("--set", "market.opening_curve=higher.csv", "--set", "assets.file=company.assets.file.csv")
        assert "list z_spreads under the key `checked`" in backbook.refusal("check", file, *together)
        assert self.assets(backbook, file, *together, "--set", "checked=z_spreads") == approx(1.2e6)
