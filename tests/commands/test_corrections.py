"""The figures that docs/upgrading.md lists as corrected. Each test says where its expected value comes from."""
import math

import numpy
import pytest
from pytest import approx
from scipy.stats import norm, t as student

from insurer_support import (CERTAIN, EXAMPLE_AS_STUDY, HOLDING_COLUMNS, LEAST_FIT, POLICY_COLUMNS, Trace,
                             write_small_company)
from support import read_rows, read_summary, sets


def figures(backbook, command, scenario, *settings):
    summary = read_summary(backbook.into_folder(command, scenario, *sets(*settings)))
    return {metric: row["mean"] for (metric, year), row in summary.items() if year == 0}


@pytest.mark.parametrize("command", ["run", "value"])
def test_rows_with_equal_terms_keep_their_own_lapse_charges(backbook, command):
    """Derived: the first row is worth less than its cash value, and the second, with its expenses, more. Only the
    first loses from a mass lapse, which takes 40% of the gap."""
    scenario = write_small_company(
        backbook, f"{POLICY_COLUMNS},expense\n100,1000,0,2,1,0,0\n100,10,0,2,1,0,50\n")
    found = figures(backbook, command, scenario, "crediting.participation=0%", "lapse.rate=0%",
                    "policies={surrender_penalty: 0%, past_lapse_rate: 0%}", *CERTAIN)
    assert found["scr_lapse"] == approx(0.4 * 100_000 * (1 - 1 / 1.02))


def test_only_rows_in_proportion_are_merged(backbook):
    scenario = write_small_company(
        backbook, f"{POLICY_COLUMNS}\n1,1000,0,2,5,100\n1,2000,0,2,5,200\n1,2000,0,2,5,100\n")
    assert "Total 2 3 5,000 400" in " ".join(backbook("check", scenario).stdout.split())


def test_a_surrender_is_worth_its_value_at_the_years_start(backbook):
    """Derived: all leave at once, for 95% of 100,000, on any path."""
    scenario = write_small_company(backbook)
    found = figures(backbook, "value", scenario, "lapse.rate=100%", *CERTAIN)
    assert [found[name] for name in ("best_estimate", "guaranteed_benefits", "lapse_loss_mass", "leakage")] == approx(
        [95_000, 95_000, 0, 0], abs=1e-7)
    assert Trace(backbook, scenario, "mode=valuation", "lapse.rate=100%", *CERTAIN)["surrenders", 1] == approx(96_900)
    assert Trace(backbook, scenario, "lapse.rate=100%")["surrenders", 1] == approx(95_000)


def test_a_gross_charge_holds_the_value_of_discretionary_benefits(backbook):
    """Derived: the gross loss is the assets' fall less that of the guaranteed benefits. The bond and the policies
    both have a year left, and the rate rises from 2% to 3.4%. The net loss lets the bonus of 4.4% be discounted."""
    scenario = write_small_company(backbook, f"{POLICY_COLUMNS}\n100,1000,0.01,2,1,0\n",
                                   f"{HOLDING_COLUMNS}\nDE,120000,0.05,1,120000\n")
    found = figures(backbook, "value", scenario, "lapse.rate=0%", *CERTAIN)
    fall = 1 / 1.02 - 1 / 1.034
    assert found["scr_interest_gross"] == approx((126_000 - 101_000) * fall)
    assert found["scr_interest"] == approx((126_000 - 105_400) * fall)


def test_the_time_value_of_a_participation_is_a_black_scholes_call(backbook):
    """Derived: all assets A are in one index, whose whole gain is income. The policies L then get
    L (1 + g) + p A max(S - K, 0) after a year, with K = 1 + g L / (p A), at a certain rate of 2%."""
    scenario = write_small_company(backbook, f"{POLICY_COLUMNS}\n100,1000,0.01,2,1,0\n",
                                   "class,book_value,market_value\nshares,120000,120000\n")
    backbook.write("correlation.csv", ",rate,shares\nrate,1,0\nshares,0,1\n")
    summary = read_summary(backbook.into_folder("value", scenario, "--paths", 65536, "--sampling", "sobol", *sets(
        "market={indices: {shares: {drift: 7%, volatility: 20%}}, correlation: correlation.csv}", "lapse.rate=0%",
        "assets={stocks: {shares: 100%}, payout_share: 100%, impairment: {threshold: 0%}}",
        "valuation.risk_neutral.volatility=0%")))
    units, strike = 0.9 * 120_000, 1 + 1000 / (0.9 * 120_000)
    d = math.log(1.02 / strike) / 0.2 + 0.1
    call = norm.cdf(d) - strike / 1.02 * norm.cdf(d - 0.2)
    tvog = summary["tvog", 0]
    assert tvog["mean"] == approx(units * (call - (1 - strike / 1.02)), abs=4 * tvog["std_error"])
    assert tvog["std_error"] < 1e-3 * tvog["mean"]


@pytest.mark.parametrize("command", ["run", "value"])
def test_capital_at_risk_is_the_death_benefit_less_the_best_estimate(backbook, command):
    """Derived: with all other terms of the linear MCR at 0 and its corridor open, the MCR is the capital at risk."""
    scenario = write_small_company(
        backbook, f"{POLICY_COLUMNS},sum_assured\n100,1000,0,2,1,0,1500\n100,1000,5%,2,1,0,0\n")
    found = figures(backbook, command, scenario, "crediting.participation=0%", "lapse.rate=0%",
                    "policies.past_lapse_rate=0%", "solvency.minimum_capital.floor=0",
                    "solvency.overrides.minimum_capital={guaranteed: 0, discretionary: 0, least: 0, most: 100%, "
                    "capital_at_risk: 1%}")
    assert found["mcr"] == approx(0.01 * 100 * (1500 - 1000 / 1.02))


def test_under_the_2027_rules_bonds_and_liabilities_take_one_change_in_rates(backbook):
    trace = Trace(backbook, "example-company-2027", "simulation.years=1", LEAST_FIT)
    rows = trace.rows("curves.csv", year=1, maturity=28)
    [rate] = [{name: float(text) for name, text in row.items()} for row in rows]
    assert abs(rate["spot_rate"] - rate["valuation_rate"]) > 1e-5
    for side in ("up", "down"):
        assert rate[f"spot_{side}"] - rate["spot_rate"] == approx(rate[f"valuation_{side}"] - rate["valuation_rate"])


def curve(backbook, table, *settings):
    folder = backbook.into_folder("curve", backbook.write("rates.csv", table), *sets(*settings))
    return {int(row["maturity"]): {name: float(text) for name, text in row.items()}
            for row in read_rows(folder / "curve.csv")}


SMOOTHED = ("solvency.rules=2027", "valuation.extrapolation={model: smoothing_point, ultimate_rate: 3.3%}")


@pytest.mark.parametrize("settings, base, up, down", [
    ([], [3.209, 3.266, 3.287], [4.891, 4.030, 3.682], [1.105, 2.144, 2.745]),
    (["valuation.volatility_adjustment=34bp"], [3.560, 3.401, 3.340], [5.248, 4.165, 3.736], [1.448, 2.277, 2.798])])
def test_eiopas_example_of_the_shocked_curves_of_2027(backbook, settings, base, up, down):
    """Published by EIOPA, to 0.1 bp."""
    swaps = [2.176, 2.2621, 2.3795, 2.48, 2.569, 2.651, 2.732, 2.8, 2.8631, 2.927, 2.979, 3.027, 3.0779, 3.143, 3.233,
             3.25, 3.2431, 3.206, 3.131]
    table = "".join(f"{m},{rate}%\n" for m, rate in zip([*range(1, 14), 15, 20, 25, 30, 40, 50], swaps))
    found = curve(backbook, "maturity,par_rate\n" + table, *SMOOTHED, "market.opening_curve.credit_adjustment=10bp",
                  *settings)
    for column, expected in (("spot_rate", base), ("up", up), ("down", down)):
        assert [100 * found[m][column] for m in (20, 60, 150)] == approx(expected, abs=0.0005)


def test_the_floor_of_2027_comes_after_the_extrapolation(backbook):
    """Derived: at -1% the shocked 20-year rate is -1%, and the curve goes on from there, not from the floor."""
    found = curve(backbook, "maturity,spot_rate\n1,-1%\n50,-1%\n", *SMOOTHED)
    unfloored = curve(backbook, "maturity,spot_rate\n1,-1%\n50,-1%\n", *SMOOTHED,
                      "solvency.overrides.interest.floor=[[1, -9%]]")
    assert found[20]["down"] == approx(-0.00893) and unfloored[20]["down"] == approx(-0.01)
    assert [found[m]["down"] for m in range(20, 151)] == approx(
        [max(unfloored[m]["down"], -0.00893) for m in range(20, 151)])


def smith_wilson_prices(rate, alpha):
    """EIOPA's formula, by its matrices, on a flat curve to 20 years."""
    w, liquid, times = math.log(1.033), numpy.arange(1, 21), numpy.arange(1, 151)
    short, long = numpy.minimum.outer(times, liquid), numpy.maximum.outer(times, liquid)
    kernel = alpha * short - numpy.exp(-alpha * long) * numpy.sinh(alpha * short)
    fit = numpy.linalg.solve(kernel[:20], (1 + rate) ** -liquid * numpy.exp(w * liquid) - 1)
    return numpy.exp(-w * times) * (1 + kernel @ fit)


@pytest.mark.parametrize("rate, sound", [(0.08, True), (0.13, False)])
def test_smith_wilson_raises_alpha_only_where_prices_would_turn_negative(backbook, rate, sound):
    def converges(prices):
        return prices[60] > 0 and abs(math.log(prices[58] / prices[60]) / 2 - math.log(1.033)) < 1e-4

    assert sound == all(smith_wilson_prices(rate, 0.05) > 0)
    alpha = 0.05 if sound else next(a / 100 for a in range(6, 100) if converges(smith_wilson_prices(rate, a / 100)))
    found = curve(backbook, f"maturity,spot_rate\n1,{rate}\n20,{rate}\n",
                  "valuation.extrapolation={model: smith_wilson, ultimate_rate: 3.3%, alpha: 0.05}")
    assert [(1 + found[m]["spot_rate"]) ** -m for m in range(1, 151)] == approx(
        list(smith_wilson_prices(rate, alpha)), rel=1e-7)


def test_after_a_large_rise_the_valuation_curve_bends_toward_the_ultimate_rate(backbook):
    trace = Trace(backbook, "example-company", *CERTAIN, LEAST_FIT, "simulation.years=1", "market.rate_shift.size=10%")
    rates = [float(row["valuation_rate"]) for row in trace.rows("curves.csv", year=1)][19:]
    assert rates == sorted(rates, reverse=True) and rates[0] > 0.13 > rates[-1] > 0.033


@pytest.mark.parametrize("liquid, point", [(15, 60), (50, 90)])
def test_the_default_convergence_point_is_eiopas(backbook, liquid, point):
    method = f"{{model: smith_wilson, ultimate_rate: 3.3%, last_liquid_point: {liquid}}}"
    shown = backbook("show", "sharp-rise", "--set", f"valuation.extrapolation={method}").stdout
    assert f"convergence_point: {point}" in shown


@pytest.mark.parametrize("sampling, paths, groups", [("sobol", 1024, 8), ("sobol", 4096, 32), ("random", 1024, 64)])
def test_martingale_tests_take_the_degrees_of_freedom_of_their_groups(backbook, sampling, paths, groups):
    """Derived: Student's quantile, with 0.1% shared among both sides of all checks."""
    done = backbook("scenarios", write_small_company(backbook), "--value", "--sampling", sampling, "--paths", paths,
                    "--out", "out")
    checks = len(read_rows(backbook.folder / "out/martingale.csv"))
    assert f"a gap may be {student.isf(0.001 / 2 / checks, groups - 1):.1f} standard errors" in done.stdout


def test_a_group_never_outlives_its_members(backbook):
    """Their mean age and term, 97.5 and 1.5, would both round up, past the table's end."""
    scenario = write_small_company(
        backbook, f"{POLICY_COLUMNS},insured_age\n100,1000,1%,2,2,0,97\n100,1000,1%,2,1,0,98\n")
    backbook.write("life.csv", "age,qx\n97,30%\n98,40%\n")
    trace = Trace(backbook, scenario, "mortality={model: table, file: life.csv}", "lapse.rate=0%",
                  "policies.grouping={remaining_term: 5, insured_age: 10}")
    assert [float(row["deaths"]) for year in (1, 2) for row in trace.rows("policies.csv", year=year)] == approx(
        [200 * 0.3, 140 * 0.4])


@pytest.mark.parametrize("own_events, rate", [("", 1 - 0.96 * 0.6), (", events: []", 0.04),
                                              (", events: [{year: 1, share: 50%}]", 1 - 0.96 * 0.5)])
def test_a_lapse_event_reaches_every_segment_that_sets_none(backbook, own_events, rate):
    scenario = write_small_company(backbook, f"{POLICY_COLUMNS},segment\n100,1000,0.01,2,5,0,own\n")
    folder = backbook.into_folder("run", scenario, *sets(
        "lapse.events=[{year: 1, share: 40%}]", f"policies.segments.own.lapse={{rate: 4%{own_events}}}"))
    assert read_summary(folder)["lapse_rate", 1]["mean"] == approx(rate)
    assert backbook.summary(folder / "config.yaml") == read_summary(folder)


def least_equity_after_a_dividend(trace):
    return min(trace["equity_ratio_book", year] for year in range(1, 11) if trace["dividends", year] > 0)


@pytest.mark.parametrize("order", ["proportional", "smallest_loss_first"])
def test_a_dividend_can_be_held_to_what_leaves_book_equity_at_zero(backbook, order):
    settings = (*CERTAIN, "assets.impairment.threshold=90%", "market.rate_shift.size=2.8%",
                f"assets.sales_order={order}")
    free = Trace(backbook, EXAMPLE_AS_STUDY, *settings)
    held = Trace(backbook, EXAMPLE_AS_STUDY, *settings, "dividends.limit_to_book_equity=true")
    assert least_equity_after_a_dividend(free) < -0.01
    assert least_equity_after_a_dividend(held) == approx(0, abs=1e-9)


def test_a_companys_dividend_is_always_held_to_that(backbook):
    """Bonds are written down after the rise, which leaves book equity negative. A transitional covers the SCR."""
    trace = Trace(backbook, "example-company", *CERTAIN, LEAST_FIT, "nested.volatility_scale=0", "simulation.years=10",
                  "assets={accounting: lower_of_cost, impairment: {threshold: 90%}}", "market.rate_shift.size=1.8%",
                  "solvency.transitional.amount=4e9", "dividends.target_ratio=0%")
    assert any(trace["equity_ratio_book", year] < 0 < trace["own_funds", year] for year in range(1, 11))
    assert least_equity_after_a_dividend(trace) == approx(0, abs=1e-9)
