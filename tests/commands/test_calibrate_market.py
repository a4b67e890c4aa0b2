"""`calibrate market` and `calibrate rates`, on data simulated here from the model's equations."""
import datetime
import math
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, signal

from calibrating import Fitted, write_table
from support import ROOT, read_rows, sets

SPEEDS, VOLATILITIES = np.array([0.5, 15, 0, 0]), np.array([0.01, 0.009, 0.2, 0.12])
CORRELATION = np.array([[1, 0.7, 0.2, 0], [0.7, 1, -0.3, 0], [0.2, -0.3, 1, 0.3], [0, 0, 0.3, 1]])


def history(rows=240, months=1):
    step, joint = months / 12, SPEEDS[:, None] + SPEEDS + 1e-12
    covariance = CORRELATION * np.outer(VOLATILITIES, VOLATILITIES) * -np.expm1(-joint * step) / joint
    shocks = np.linalg.cholesky(covariance) @ np.random.default_rng(1).standard_normal((4, rows))
    rate, spread = (signal.lfilter([1], [1, -math.exp(-SPEEDS[i] * step)], shocks[i]) for i in (0, 1))
    return {"date": [f"{1900 + i * months // 12}-{i * months % 12 + 1:02}-28" for i in range(rows)],
            "rate": 0.03 + rate, "spread_BBB": 0.015 + spread,
            "index_stocks_DE": 100 * np.exp(np.cumsum((0.05 - 0.2**2 / 2) * step + shocks[2])),
            "return_forest": np.expm1((0.03 - 0.12**2 / 2) * step + shocks[3])}


def correlations(path):
    rows = read_rows(path)
    return {(row["factor"], name): float(row[name]) for row in rows for name in row if name != "factor"}


def test_the_market_is_recovered(backbook):
    rows = history(2400)
    fit = Fitted(backbook, "market", write_table(backbook, rows))
    fit.assert_recovers("market", {
        "rates.mean_level": 0.03, "rates.speed": 0.5, "rates.volatility": 0.01,
        "spreads.BBB.mean": 0.015, "spreads.BBB.speed": 15, "spreads.BBB.volatility": 0.009,
        "indices.stocks_DE.drift": 0.05, "indices.stocks_DE.volatility": 0.2,
        "indices.forest.drift": 0.03, "indices.forest.volatility": 0.12})
    assert fit.value("market.rates.short_rate") == pytest.approx(rows["rate"][-1], rel=1e-6)
    assert fit.value("market.spreads.BBB.opening") == pytest.approx(rows["spread_BBB"][-1], rel=1e-6)
    # Derived: over 200 years the errors tend to sqrt(2 speed / years) and volatility / (speed sqrt(years)).
    assert fit.error("market.rates.speed") == pytest.approx(math.sqrt(1 / 200), rel=0.2)
    assert fit.error("market.rates.mean_level") == pytest.approx(0.02 / math.sqrt(200), rel=0.3)
    found, names = correlations(fit.value("market.correlation")), ["rate", "BBB", "stocks_DE", "forest"]
    for (i, j), truth in np.ndenumerate(CORRELATION):
        assert abs(found[names[i], names[j]] - truth) <= 4 * (1 - truth**2) / math.sqrt(2400) + 1e-12


def test_a_quarterly_table_is_recovered(backbook):
    rows = history(400, months=3)
    del rows["spread_BBB"]
    Fitted(backbook, "market", write_table(backbook, rows)).assert_recovers(
        "market", {"rates.speed": 0.5, "rates.volatility": 0.01, "indices.stocks_DE.volatility": 0.2})


@pytest.mark.parametrize("base", ["low-rates", "sharp-rise"])
def test_a_market_fit_runs_as_pasted_with_the_scenarios_other_factors(backbook, base):
    fit = Fitted(backbook, "market", write_table(backbook, history()))
    summary = fit.run_pasted(base, "--paths", 50, "--years", 3)
    assert summary["rate_10y", 3]["mean"] == pytest.approx(0.03, abs=0.01)
    found = correlations(fit.value("market.correlation"))
    for pair, shipped in correlations(ROOT / "data" / "correlation-1999-2007.csv").items():
        if not {"rate", "BBB", "stocks_DE"} & set(pair):
            assert found[pair] == pytest.approx(shipped, abs=1e-12)


def test_a_later_fit_leaves_an_earlier_table_alone(backbook):
    first = Path(Fitted(backbook, "market", write_table(backbook, history())).value("market.correlation"))
    before = first.read_bytes()
    later = Fitted(backbook, "market", write_table(backbook, history(120)))
    assert later.value("market.correlation") != str(first)
    assert first.read_bytes() == before


@pytest.mark.parametrize("separator", ["-", "M"])
def test_a_month_serves_as_a_date(backbook, separator):
    rows = history()
    expected = Fitted(backbook, "market", write_table(backbook, rows)).keys
    rows["date"] = [date[:4] + separator + date[5:7] for date in rows["date"]]
    assert Fitted(backbook, "market", write_table(backbook, rows)).keys == expected


def daily_history(every=1):
    """Weekdays from January 2015 to 9 January 2020. The rate has a holiday mark on one day in nine."""
    days = [datetime.date(2015, 1, 1) + datetime.timedelta(i) for i in range(0, 1835, every)]
    days = [day for day in days if day.weekday() < 5]
    shocks = np.random.default_rng(2).standard_normal((2, len(days)))
    rates = 0.03 + signal.lfilter([1], [1, -0.99**every], 0.0005 * shocks[0])
    marks = [".", "", "ND", "NA", "-"]
    return {"date": days, "rate": [marks[i % 5] if i % 9 == 4 else rate for i, rate in enumerate(rates)],
            "return_forest": 0.01 * shocks[1]}


@pytest.mark.parametrize("every", [1, 7])
def test_a_daily_or_weekly_history_gives_the_fit_of_its_month_ends(backbook, every):
    rows, rates, growth = daily_history(every), {}, {}
    for day, rate, gain in zip(*rows.values()):
        if day.year < 2020:
            month = f"{day:%Y-%m}"
            growth[month] = growth.get(month, 1) * (1 + gain)
            rates[month] = rates.get(month) if isinstance(rate, str) else rate
    expected = Fitted(backbook, "market", write_table(backbook, {
        "date": list(rates), "rate": list(rates.values()), "return_forest": [g - 1 for g in growth.values()]}))
    fit = Fitted(backbook, "market", write_table(backbook, rows))
    assert fit.keys == expected.keys
    assert "each month's last figures" in fit.comments and "The last month is left out" in fit.comments


@pytest.mark.parametrize("kept, words", [
    (lambda day: not "2016-03-10" < str(day) < "2016-04", "rate: has no figure in the last 14 days of 2016-03"),
    (lambda day: not "2016-03-02" < str(day) < "2016-03-25", "forest: the return before this one is of 2016-03-02"),
    (lambda day: day.year == 2015, "too little data: 12 month-ends")])
def test_gaps_in_a_daily_history_are_refused(backbook, kept, words):
    rows = daily_history()
    rows = {name: [cell for cell, day in zip(column, rows["date"]) if kept(day)] for name, column in rows.items()}
    assert words in backbook.refusal("calibrate", "market", write_table(backbook, rows))


def test_order_case_and_column_names_do_not_matter(backbook):
    rows = history()
    expected = Fitted(backbook, "market", write_table(backbook, rows)).keys
    names = ["Date", "Euribor", "SPREAD bbb", "stocks_DE", "Wald"]
    theirs = {**{name: column[::-1] for name, column in zip(names, rows.values())}, "Source": ["x"] * 240}
    fit = Fitted(backbook, "market", write_table(backbook, theirs),
                 *sets("data.columns={rate: Euribor, return_forest: Wald}", "indices=[stocks_DE]"))
    assert fit.keys == expected
    assert "'Source' is not used" in fit.comments


@pytest.mark.parametrize("change, words", [
    (lambda rows: {name: column[:12] for name, column in rows.items()}, "too little data"),
    (lambda rows: {name: np.delete(column, 50) for name, column in rows.items()},
     "data.csv:52: date: 1904-04-28 is 2"),
    (lambda rows: {**rows, "date": [rows["date"][1], *rows["date"][1:]]}, "give each date once"),
    (lambda rows: {**rows, "rate": [".", *rows["rate"][1:]]}, "data.csv:2: rate: has no figure"),
    (lambda rows: {**rows, "spread_BBB": [0.01] * 240}, "BBB: is constant"),
    (lambda rows: {**rows, "index_stocks_DE": [100] * 240}, "stocks_DE: is constant"),
    (lambda rows: {**rows, "index_copy": 2 * rows["index_stocks_DE"]}, "stocks_DE and copy: are collinear"),
    (lambda rows: {**rows, "rate": rows["rate"] / 100 + 0.001 * 1.02**np.arange(240)}, "does not revert"),
    (lambda rows: {**rows, "rate": rows["rate"] * 100}, "% sign"),
    (lambda rows: {**rows, "index_BBB": rows["index_stocks_DE"]}, "names two factors"),
    (lambda rows: {"date": rows["date"], "DAX": rows["index_stocks_DE"]}, "index_NAME"),
])
def test_a_history_that_cannot_be_fitted_is_refused(backbook, change, words):
    assert words in backbook.refusal("calibrate", "market", write_table(backbook, change(history())))
    assert not (backbook.folder / "results").exists()


def median_spot_rate(year, m, short_rate, speed, mean_level, market_price_of_risk, volatility=0.01):
    def theta(t):
        if not isinstance(mean_level, dict):
            return mean_level
        before, after, steepness, midpoint = mean_level.values()
        return after + (before - after) / (1 + math.exp(steepness * (t - midpoint)))

    def b(u):
        return -math.expm1(-speed * u) / speed

    a, sigma = speed, volatility
    rate = short_rate * math.exp(-a * year)
    rate += a * integrate.quad(lambda u: theta(u) * math.exp(-a * (year - u)), 0, year)[0]
    log_price = ((sigma**2 / (2 * a**2) + market_price_of_risk * sigma / a) * (m - b(m))
                 - (sigma * b(m))**2 / (4 * a) - b(m) * rate
                 - a * integrate.quad(lambda u: theta(u) * b(year + m - u), year, year + m)[0])
    return math.expm1(-log_price / m)


def target_table(backbook, truth, years=(0, 1, 2, 4, 7), maturities=(1, 3, 10), noise=0):
    year, maturity = zip(*((t, m) for t in years for m in maturities))
    rates = [median_spot_rate(t, m, **truth) for t, m in zip(year, maturity)]
    return write_table(backbook, {"year": year, "maturity": maturity,
                                  "spot_rate": np.random.default_rng(4).normal(rates, noise)})


LOW = {"short_rate": -0.0008, "speed": 0.5462, "mean_level": -0.01, "market_price_of_risk": -1}
SLOW = {"short_rate": 0.01, "speed": 0.04, "mean_level": 0.06, "market_price_of_risk": 0.1}
RISING = {"short_rate": 0.005, "speed": 0.8, "market_price_of_risk": -0.2,
          "mean_level": {"before": 0.01, "after": 0.05, "steepness": 1.5, "midpoint": 3}}


@pytest.mark.parametrize("truth, form", [(LOW, "constant"), (SLOW, "constant"), (RISING, "logistic")])
def test_hull_white_is_recovered_and_the_pasted_block_meets_the_targets(backbook, truth, form):
    fit = Fitted(backbook, "rates", target_table(backbook, truth),
                 *sets("volatility=1%", f"mean_level={form}"))
    for key, value in truth.items():
        assert fit.value(f"market.rates.{key}") == pytest.approx(value, rel=1e-4)
    mirrored = sets("simulation.sampling=antithetic", "output.percentiles=[0, 100]")
    row = fit.run_pasted("sharp-rise", "--paths", 2, *mirrored)["rate_10y", 4]
    median = math.sqrt((1 + row["p0"]) * (1 + row["p100"])) - 1
    assert median == pytest.approx(median_spot_rate(4, 10, **truth), abs=1e-6)


def test_noisy_targets_give_standard_errors(backbook):
    fit = Fitted(backbook, "rates", target_table(backbook, LOW, noise=2e-4), "--set", "volatility=1%")
    fit.assert_recovers("market.rates", LOW)


def test_targets_may_be_continuously_compounded(backbook):
    year, maturity = zip(*((t, m) for t in (0, 2, 7) for m in (1, 10)))
    rates = [math.log1p(median_spot_rate(t, m, **SLOW)) for t, m in zip(year, maturity)]
    arguments = ["rates", write_table(backbook, {"year": year, "maturity": maturity, "Continuous": rates}),
                 *sets("volatility=1%", "data.columns.spot_rate=Continuous")]
    assert "set data.compounding to continuous" in backbook.refusal("calibrate", *arguments)
    fit = Fitted(backbook, *arguments, *sets("data.compounding=continuous"))
    assert fit.value("market.rates.mean_level") == pytest.approx(SLOW["mean_level"], rel=1e-4)


TARGETS = """
targets:
  - {year: 0, maturity: 10, spot_rate: 1%}
  - {year: 5, maturity: 10, spot_rate: 2.5%}
  - {year: 10, maturity: 10, spot_rate: 3%}
volatility: {year: 5, maturity: 10, standard_deviation: 0.6%}
"""


def test_a_run_has_the_target_rate_and_volatility(backbook):
    paths = 4000
    fit = Fitted(backbook, "rates", backbook.write("targets.yaml", TARGETS))
    row = fit.run_pasted("low-rates", "--paths", paths, "--years", 5)["rate_10y", 5]
    assert abs(row["p50"] - 0.025) < 4 * 1.2533 * row["std_error"]
    assert row["std_error"] * math.sqrt(paths) / 1.025 == pytest.approx(0.006, rel=4 / math.sqrt(2 * paths))


def test_a_parameter_can_be_held(backbook):
    fit = Fitted(backbook, "rates", backbook.write("targets.yaml", TARGETS), "--set", "fixed.speed=0.1")
    assert fit.value("market.rates.speed") == 0.1


@pytest.mark.parametrize("settings, words", [
    (["mean_level=logistic"], "too little data: 3 targets for 6 parameters"),
    (["targets.3.spot_rate=6%"], "does not converge"),  # A constant level cannot give an accelerating rise.
    (["targets.1.spot_rate=2.5%", "targets.3.spot_rate=2.5%"], "does not determine"),
    (["targets.3.year=5"], "has two targets"),
    (["volatility=null"], "volatility: is missing"),
    (["fixed.steepness=1"], "fixed.steepness: unknown key"),
    (["fixed={short_rate: 1%, speed: 1, mean_level: 2%}"], "holds every parameter"),
])
def test_targets_that_cannot_be_fitted_are_refused(backbook, settings, words):
    assert words in backbook.refusal("calibrate", "rates", backbook.write("targets.yaml", TARGETS),
                                     *sets(*settings))
