"""Each management rule on the small company of insurer_support. Every expected value is derived by hand beside it.

Each Trace also checks that the accounting identities close, with the rule's own terms.
"""
import math
from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx

from insurer_support import CERTAIN, HOLDING_COLUMNS, POLICY_COLUMNS, Trace, bond_price, write_small_company
from support import read_rows, read_summary, sets

RISE = "market.rate_shift={size: 6%}"  # Rates are 8% from the end of year 1.


@pytest.fixture
def small(backbook):
    def trace(*settings, **tables):
        return Trace(backbook, write_small_company(backbook, **tables), *settings)

    return trace


def unit_value(lapse, years=5, payout=lambda j: 0.95, growth=1.01, rate=0.02):
    value = (1 + rate) ** -years
    for j in range(years, 0, -1):
        value = lapse * payout(j) * (1 + rate) ** (1 - j) + (1 - lapse) * growth * value
    return value


def test_a_year_with_no_rule(small):
    trace = small()
    assert trace["best_estimate", 0] == approx(100_000 * unit_value(0.1))
    assert trace["surrenders", 1] == approx(0.95 * 10_000)
    assert trace["participation_rate", 1] == approx(0.9 * 6000 / 100_000)
    assert trace["liabilities_book", 1] == approx(90_000 * 1.054)
    assert trace["free_cash_flow", 1] == approx(6000 - 9500)
    assert trace["realised_gains", 1] == approx(3500 * (1 - 1 / bond_price(0.05, 9, 0.02)))


def test_demand(small):
    trace = small("policies={demand: true, new_per_year: 50}", "lapse.rate=[30%, 10%]")
    assert trace["new_policies", 1] == approx(35)
    assert trace["premiums", 1] == approx(3500)


def test_penalty_by_age(small):
    trace = small("policies.surrender_penalty=[9%, 8%, 7%, 6%, 0%]")
    assert trace["surrenders", 1] == approx(0.93 * 10_000)
    assert trace["surrenders", 2] == approx(0.94 * 0.1 * 90_000 * 1.054)
    assert trace["best_estimate", 0] == approx(100_000 * unit_value(0.1, payout=lambda j: {1: 0.93, 2: 0.94}.get(j, 1)))


def test_market_value_adjustment(small):
    trace = small("policies.market_value_adjustment=true", RISE)
    assert trace["surrenders", 1] == approx(0.95 * 10_000)  # (1.01 / 1.02)^5 is above 0.95.
    adjusted = (1.01 / 1.08) ** 4
    assert trace["surrenders", 2] == approx(adjusted * 0.1 * trace["cash_values", 1])
    # Leaving is then worth just what staying is, whatever the lapse rate.
    assert trace["best_estimate", 1] == approx(adjusted * trace["cash_values", 1])
    assert trace["scr_lapse", 1] == approx(0, abs=1e-6)


def test_the_lapse_law_sees_the_adjustment(small):
    trace = small("policies.market_value_adjustment=true", "lapse.model=probit", RISE)
    keeping = 4 * math.log(1.01 / 1.08) - math.log((1.01 / 1.08) ** 4)  # Impairments leave just the guarantee.
    assert trace["lapse_rate", 2] == approx(1 - NormalDist().cdf(0.1132 + 1.2408 * keeping + 0.5479 * math.log(5)))


def test_a_cap_on_surrenders(small):
    trace = small("policies.suspension={lapse_rate_above: 15%, cap: 4%}", "lapse.rate=[0%, 0%, 10%, 20%]")
    assert [trace["lapse_rate", year] for year in (1, 2)] == approx([0.1, 0.04])
    assert [trace["surrenders_capped", year] for year in (1, 2)] == [0, 1]
    assert float(trace.rows("policies.csv", year=2)[0]["last_lapse_rate"]) == approx(0.2)


def test_a_suspension_by_solvency_ratio(small):
    ratio = small()["solvency_ratio", 0]
    assert small(f"policies.suspension.solvency_ratio_below={ratio + 0.01}")["lapse_rate", 1] == 0
    assert small(f"policies.suspension.solvency_ratio_below={ratio - 0.01}")["lapse_rate", 1] == approx(0.1)


def test_the_profit_sharing_reserve_holds_back_and_pays_out_in_time(small):
    trace = small("crediting.profit_sharing_reserve={target_rate: 3%, share: 50%, years: 2}", "simulation.years=5")
    withheld = 90_000 * 0.5 * (0.054 - 0.03)
    assert trace["crediting_rate", 1] == approx(0.042)
    assert trace["profit_sharing_reserve", 1] == approx(withheld)
    assert trace["liabilities_book", 1] == approx(90_000 * 1.042 + withheld)
    assert trace["liabilities_market", 1] == approx(trace["best_estimate", 1] + withheld)
    assert [trace["participation_released", year] for year in (2, 3)] == approx([0, withheld])
    assert trace["profit_sharing_reserve", 5] == approx(0, abs=1e-9)  # The last policies take what is left.


@pytest.mark.parametrize("opening, credited", [(0.2, 0.08), (0.018, 0.01 + 1800 / 90_000)])
def test_the_profit_sharing_reserve_lifts_crediting_toward_the_benchmark(small, opening, credited):
    trace = small(f"crediting.profit_sharing_reserve={{target_rate: 3%, share: 50%, opening: {opening}}}", RISE)
    assert trace["crediting_rate", 1] == approx(credited)


def test_the_interest_reserve(small):
    book = f"{POLICY_COLUMNS}\n100,1000,0.04,2,20,0\n100,1000,0.01,2,5,0\n"
    trace = small("valuation.interest_reserve=true", RISE, policies=book)
    assert trace["liabilities_book", 0] == approx(100_000 * (1.04 / 1.02) ** 15 + 100_000)
    assert trace["reference_rate", 1] == approx(0.026)
    assert trace["interest_reserve", 1] == approx(90_000 * 1.04 * ((1.04 / 1.026) ** 15 - 1))


@pytest.mark.parametrize("last, expected", [(0.02, 0.02 + 0.09 * 0.06), (0.025, 0.026), (0.03, 0.03)])
def test_the_corridor_method(small, last, expected):
    """The mean is 2.6% and the current rate 8%: 9% of the way, the whole way to the mean, and opposite signs."""
    trace = small(f"valuation.interest_reserve={{method: corridor, opening_reference: {last}}}", RISE)
    assert trace["reference_rate", 1] == approx(expected)


def test_book_liabilities_net_of_penalties(small):
    assert small("valuation.book_net_of_penalties=true")["liabilities_book", 0] == approx(
        1e5 * (0.95 + 0.05 * 0.9**5)
    )


def test_moderate_impairment(small):
    assert small(RISE)["impairments", 1] == approx(120_000 * (1 - bond_price(0.05, 9, 0.08)))
    trace = small("assets.impairment.method=moderate", RISE)
    face = 120_000 - 3500 / bond_price(0.05, 9, 0.08)
    assert trace["impairments", 1] == 0
    assert trace["impairments", 2] == approx(0.75 * face * (1 - bond_price(0.05, 8, 0.08)))


@pytest.mark.parametrize("order, sold", [("shortest_first", (0.03, 3)), ("smallest_loss_first", (0.07, 9))])
def test_sales_order(small, order, sold):
    holdings = f"{HOLDING_COLUMNS}\nDE,60000,0.07,10,60000\nDE,60000,0.03,4,60000\n"
    trace = small(f"assets.sales_order={order}", holdings=holdings)
    assert trace["realised_gains", 1] == approx(3500 * (1 - 1 / bond_price(*sold, 0.02)))


def test_a_sale_in_order_goes_on_to_the_next_bond(small):
    holdings = f"{HOLDING_COLUMNS}\nDE,118000,0.05,10,118000\nDE,2000,0.05,4,2000\n"
    trace = small("assets.sales_order=shortest_first", holdings=holdings)
    faces = {row["lot"]: float(row["face"]) for row in trace.rows("holdings.csv", year=1)}
    assert faces["line 3"] == 0
    assert faces["line 2"] == approx(118_000 - (3500 - 2000 * bond_price(0.05, 3, 0.02)) / bond_price(0.05, 9, 0.02))


@pytest.mark.parametrize("corridor, moved", [("0%", 10_000), ("5%", 5_000), ("20%", 0)])
def test_a_corridor(small, corridor, moved):
    """Par bonds of 60,000 and 40,000 against targets of one half. Income of 2,000 just pays the surrenders."""
    trace = small(
        "assets={bonds: {sovereign: {DE: {weight: 50%}, FR: {weight: 50%, term: 10, rating: exempt}}}, "
        f"allocation: {{sovereign: 100%}}, corridor: {corridor}}}",
        "lapse.rate=2%",
        "policies.surrender_penalty=0%",
        holdings=f"{HOLDING_COLUMNS}\nDE,60000,0.02,10,60000\nFR,40000,0.02,10,40000\n",
    )
    bought = [float(row["bought"]) for row in trace.rows("asset_classes.csv", year=1)]
    assert bought == approx([-moved, moved, 0], abs=1e-6)


def test_weights_by_maturity_are_kept(small):
    """At 2%, a 2% bond of 1 year and a 5% bond of 2 years. A year on, the second is the only one left."""
    holdings = f"{HOLDING_COLUMNS}\nDE,90000,0.02,1,90000\nDE,30000,0.05,2,29000\n"
    trace = small("assets.rebalancing=by_maturity", holdings=holdings)
    short = 90_000 / (90_000 + 30_000 * bond_price(0.05, 2, 0.02))
    price = bond_price(0.05, 1, 0.02)
    assets = 90_000 * 1.02 + 30_000 * (0.05 + price) - 9500 - trace["dividends", 1]
    lots = {row["lot"]: row for row in trace.rows("holdings.csv", year=1, **{"class": "sovereign.DE"})}
    assert float(lots["line 3"]["face"]) == approx(short * assets / price)
    assert [float(lots["bought in year 1"][name]) for name in ("face", "coupon", "years_left")] == approx(
        [(1 - short) * assets, 0.02, 2])
    # What is bought above par is booked at par.
    assert trace["realised_gains", 1] == approx((short * assets / price - 30_000) * (1 - price))


@pytest.mark.parametrize("accounting", ["lower_of_cost", "amortised_cost"])
def test_a_kept_ladder_holds_a_companys_duration(backbook, accounting):
    quick = ("simulation={years: 10, paths: 1}", "nested={volatility_scale: 0, inner_paths: 4, opening_paths: 4}")

    def durations(*settings):
        rows = backbook.summary("example-company", *sets(
            *quick, "market.volatility_scale=0",
            "output.further_metrics=true", f"assets.accounting={accounting}", *settings))
        return [rows["asset_duration", year]["mean"] for year in range(11)]

    kept, left = durations("assets.rebalancing=by_maturity"), durations()
    assert max(abs(years - kept[0]) for years in kept) < 0.3 * max(abs(years - left[0]) for years in left)
    Trace(backbook, "example-company", *quick, "assets.rebalancing=by_maturity", f"assets.accounting={accounting}")


@pytest.mark.parametrize("target, reached", [(5, 5), (1, None), (10, None)])
def test_a_target_duration(small, target, reached):
    """Half the class is redeemed. New money can move its duration only within limits."""
    holdings = f"{HOLDING_COLUMNS}\nDE,60000,0.02,1,60000\nDE,60000,0.02,6,60000\n"
    trace = small(f"assets.bonds.sovereign.DE={{target_duration: {target}, reinvestment_term: 10}}",
                  "dividends.target_ratio=1000%", holdings=holdings)
    bought = {float(row["years_left"]): float(row["face"])
              for row in trace.rows("holdings.csv", year=1, lot="bought in year 1", **{"class": "sovereign.DE"})}
    assert sum(bought.values()) == approx(60_000 + 2400 - 9500 - trace["dividends", 1])
    # A par bond's modified duration is (1 - 1.02^-m) / 0.02.
    duration = sum(face * (1 - 1.02 ** -m) / 0.02 for m, face in {**bought, 5: 60_000}.items()) / 112_900
    if reached:
        assert duration == approx(reached)
    else:
        assert bought[10 if target == 1 else 1] == 0


def test_negative_participation_may_enter_the_forecast(small):
    """Impairments make year 1's rate negative. The mean of ten rates then falls by a tenth of it."""
    floored, free = (small(RISE, "valuation.forecast=average", f"valuation.floor_participation={on}")
                     for on in ("true", "false"))
    assert free["participation_rate", 1] < 0
    assert free["forecast_intercept", 1] - floored["forecast_intercept", 1] == approx(
        free["participation_rate", 1] / 10)


def test_the_studys_statistics(small):
    policies = f"{POLICY_COLUMNS}\n50,1000,0.01,2,5,0\n50,1000,0.01,2,1,0\n"
    trace = small("output.study_metrics=true", "lapse.rate=10%", policies=policies)
    assert trace["accumulated_surrenders", 2] == approx(1 - 0.9 ** 2)
    long, short = unit_value(0.1), unit_value(0.1, years=1)
    assert trace["liability_duration_to_maturity", 0] == approx(
        (5 * long + short) / 1.02 / (long + short) * trace["assets_market", 0] / trace["liabilities_market", 0])
    rich = small("output.study_metrics=true", "lapse.rate=0%", "dividends={target_ratio: 0%}")
    assert rich["dividends", 1] > 0
    assert rich["dividends_reinvested", 2] == approx(1.02 * rich["dividends", 1] + rich["dividends", 2])
    assert rich["dividends_to_equity", 1] == approx(rich["dividends", 1] / rich["own_funds", 0])


def test_the_correlation_over_time_and_the_costly_cohorts(backbook):
    """Derived with NumPy from each cohort's own rows."""
    folder = backbook.into_folder("run", "sharp-rise", "--years", 5, *sets(
        *CERTAIN, "output={study_metrics: true, further_metrics: true, cohorts: true}"))
    found = {}
    for row in read_rows(folder / "cohorts.csv"):
        if row["mean"]:
            found.setdefault(row["cohort"], {})[row["metric"], int(row["year"])] = float(row["mean"])
    correlations = []
    for of in found.values():
        pairs = [(of["market_surrender_return", t - 1], of["lapse_rate", t]) for t in range(1, 6)
                 if ("market_surrender_return", t - 1) in of and ("lapse_rate", t) in of]
        if len(pairs) >= 3:
            correlations.append(np.corrcoef(np.transpose(pairs))[0, 1])
    summary = read_summary(folder)
    assert summary["surrender_return_correlation_over_time", 5]["mean"] == approx(np.mean(correlations))
    returns = [of["market_surrender_return", 2] for of in found.values() if ("market_surrender_return", 2) in of]
    assert 0 < summary["costly_cohorts", 2]["mean"] == approx(np.mean(np.less(returns, 0)))


def test_a_reinvestment_term(small):
    trace = small("assets.bonds.sovereign.DE.reinvestment_term=3", "lapse.rate=0%")
    (bought,) = trace.rows("holdings.csv", year=1, lot="bought in year 1", **{"class": "sovereign.DE"})
    assert (bought["years_left"], float(bought["coupon"])) == ("3", approx(0.02))
    assert float(bought["face"]) == approx(5400)  # Income of 6,000 less the dividend of 600.


def test_the_capitalisation_reserve(small):
    shares_gains = "crediting.include_realised_gains=true"
    trace = small(shares_gains, "crediting.capitalisation_reserve=true")
    gain = 3500 * (1 - 1 / bond_price(0.05, 9, 0.02))
    assert trace["capitalisation_reserve", 1] == approx(gain)
    assert trace["participation_rate", 2] == approx(0.9 * trace["investment_income", 2] / (90_000 * 1.054))

    trace = small(shares_gains, "crediting.capitalisation_reserve.opening=0.5%", "assets.impairment.threshold=0%", RISE)
    loss = 3500 * (1 / bond_price(0.05, 9, 0.08) - 1)
    assert trace["capitalisation_reserve", 1] == 0
    assert trace["participation_rate", 2] == approx(0.9 * (trace["investment_income", 2] - (loss - 500)) / 94_860)


def test_fire_sales_and_their_feedback(small):
    opening = 100_000 * unit_value(0.1)
    sector = f"fire_sales={{sector_reserves: {1e6 * opening}, price_impact_per_billion: 1%, sector_equity: 1e10}}"
    sold = (1 - math.sqrt(1 - 4e-11 * 3.5e9)) / 2e-11
    beside, within = small(sector), small(sector, "fire_sales.feedback=true")
    assert beside["fire_sale_cost", 1] == approx((sold - 3.5e9) / 1.02)
    assert beside["price_impact", 1] == approx(1e-11 * sold)
    assert beside["fire_sale_cost_to_equity", 1] == approx((sold - 3.5e9) / 1.02 / 1e10)
    need = 1e6 * -(beside["free_cash_flow", 1] + beside["free_cash_flow", 2])
    assert beside["fire_sale_cost_at_once", 2] == approx((1 - math.sqrt(1 - 4e-11 * need)) / 2e-11 - need)
    assert within["fire_sale_loss", 1] == approx((sold - 3.5e9) / 1e6)
    assert within["assets_market", 1] == approx(beside["assets_market", 1] - (sold - 3.5e9) / 1e6)


def test_mass_lapse_reinsurance(small):
    trace = small(
        "policies.surrender_penalty=0%",
        "lapse.rate=30%",
        "reinsurance.mass_lapse={attachment: 20%, detachment: 40%, premium: 0.1%}",
    )
    strain = 100_000 * (1 - unit_value(0.1, payout=lambda j: 1))
    assert trace["lapse_charge_mass", 0] == approx(0.4 * strain)
    assert trace["scr_lapse", 0] == approx(0.2 * strain)
    assert trace["reinsurance_recoveries", 1] == approx(0.1 * strain)
    assert trace["free_cash_flow", 1] == approx(6000 - 30_000 + 0.1 * strain - 100)


@pytest.mark.parametrize("cover, penalty, shocked, actual", [("up", 0, 0.15, 0.13), ("down", 0.2, 0.05, 0.07)])
def test_lapse_up_and_down_reinsurance(small, cover, penalty, shocked, actual):
    trace = small(
        f"policies.surrender_penalty={penalty}",
        f"lapse.rate={actual}",
        f"reinsurance={{lapse_{cover}: {{attachment: 10%, detachment: 40%, premium: 0%}}, "
        "mass_lapse: {attachment: 0%, detachment: 40%, premium: 0%}}",
    )
    charge = 100_000 * (
        unit_value(shocked, payout=lambda j: 1 - penalty) - unit_value(0.1, payout=lambda j: 1 - penalty)
    )
    assert trace["scr_lapse", 0] == approx(charge * 20 / 50)
    from_mass_cover = trace["lapse_charge_mass", 0] * actual / 0.4
    assert trace["reinsurance_recoveries", 1] == approx(charge * (30 - 10) / 50 + from_mass_cover)


def test_stop_loss_reinsurance(small):
    trace = small("reinsurance.stop_loss={attachment: 10%, detachment: 30%, premium: 1%}", RISE)
    loss = 120_000 * (1 - bond_price(0.05, 9, 0.08)) + 900 + 1000 - 6000 - 500  # Less income and penalties.
    assert trace["reinsurance_recoveries", 1] == approx(loss - 10_000)
    assert trace["book_profit", 1] == approx(-10_000)


def test_permanent_mass_lapse(small):
    trace = small("solvency.mass_lapse=permanent", "policies.surrender_penalty=0%")
    assert trace["scr_lapse", 0] == approx(
        1e5 * (unit_value(0.4, payout=lambda j: 1) - unit_value(0.1, payout=lambda j: 1))
    )


def test_the_further_metrics(small):
    trace = small(
        "valuation.risk_margin=2%",
        "lapse.rate=[20%, 10%]",
        "output.surrendered_since=1",
        policies=f"{POLICY_COLUMNS}\n100,1000,0.01,2,5,10\n300,100,0.04,0,8,0\n",
    )
    price = bond_price(0.05, 10, 0.02)
    timed = (sum(k * 0.05 / 1.02**k for k in range(1, 11)) + 10 / 1.02**10) / 1.02
    assert trace["asset_duration", 0] == approx(timed / price)
    assert trace["unrealised_gains", 0] == approx(price - 1)

    def book_at(rate):
        return 100_000 * unit_value(0.1, rate=rate) + 30_000 * unit_value(0.1, 8, growth=1.04, rate=rate)

    assert trace["liability_duration", 0] == approx(
        (book_at(0.02 - 1e-6) - book_at(0.02 + 1e-6)) / 2e-6 / book_at(0.02)
    )
    assert trace["surrender_value_to_liquid_assets", 0] == approx(0.95 * 130_000 / (120_000 * price))
    assert [
        trace[name, 0] for name in ("guarantee_per_policy", "guarantee_per_cohort", "crediting_per_cohort")
    ] == approx([0.0325, 0.025, 0.035])
    assert trace["lapse_rate", 1] == approx(70 / 400)
    assert trace["lapse_rate_by_amount", 1] == approx(16_000 / 130_000)
    assert trace["surrenders_to_premiums", 1] == approx(0.95 * 16_000 / 900)
    assert trace["surrender_value_to_premiums", 1] == approx(0.95 * trace["cash_values", 1] / 900)
    assert [trace["surrendered_since", year] for year in (1, 2, 3)] == [None, approx(0.1), approx(0.19)]
    assert trace["surrender_return_correlation", 1] == approx(1)  # The dearer cohort is also the one that lapses more.
