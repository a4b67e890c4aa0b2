"""Nested valuation against `value`, the shortcut and closed forms."""
from math import erf, exp, log, sqrt

import numpy as np
import pytest
from pytest import approx

from support import read_rows, read_summary, sets

SMALL = ["nested.fitting_paths=64", "nested.opening_paths=256", "nested.check.nodes=0"]
NO_OPTIONS = ["crediting.participation=0%", "lapse={model: constant, rate: 0%}", "policies.past_lapse_rate=0%",
              "history={yield_10y: 3%, guarantee: 2%, participation_rate: 0%}"]
CHARGES = ["scr_market", "scr_interest", "scr_equity", "scr_property", "scr_spread", "scr_lapse", "scr_operational"]
FIGURES = ["best_estimate", "certainty_equivalent", "fdb", "risk_margin", "own_funds", "bscr", "loss_absorption", "scr",
           "interest_loss_up", "interest_loss_down", "solvency_ratio", *CHARGES]


def by_path(backbook, *arguments, metrics):
    """paths.csv, by path and year."""
    folder = backbook.into_folder("run", *arguments, *sets(f"output.paths=[{', '.join(metrics)}]"))
    table = np.genfromtxt(folder / "paths.csv", delimiter=",", names=True)
    return table.reshape(int(table["path"].max()), -1)


def valued(backbook, *arguments):
    summary = read_summary(backbook.into_folder("value", *arguments))
    return {metric: row for (metric, year), row in summary.items() if year == 0}


@pytest.mark.parametrize("scenario", ["example-company", "sharp-rise"])
@pytest.mark.parametrize("settings", [[], ["solvency.rules=2027", "lapse.events=[{year: 1, share: 20%}]"]])
def test_at_zero_volatility_year_0_is_value(backbook, scenario, settings):
    certain = sets("market.volatility_scale=0", *settings)
    nested = backbook.summary(scenario, "--paths", 1, "--years", 1, *certain,
                              *sets("nested={volatility_scale: 0, opening_paths: 16, inner_paths: 16}"))
    value = valued(backbook, scenario, "--paths", 2, *certain)
    for name in FIGURES:
        assert nested[name, 0]["mean"] == approx(value[name]["mean"], rel=1e-9, abs=1e-4), name


def test_year_0_agrees_with_a_plain_valuation_within_its_errors_and_is_more_precise(backbook):
    runs = [backbook.summary("example-company", "--paths", 1, "--years", 1, "--seed", seed,
                             *sets("nested={opening_paths: 2048, inner_paths: 4}")) for seed in range(4)]
    value = valued(backbook, "example-company", "--paths", 2048, *sets("valuation.variance_reduction=false"))
    assert runs[0]["certainty_equivalent", 0]["mean"] == approx(value["certainty_equivalent"]["mean"], rel=1e-9)
    for name in ["best_estimate", "fdb", "risk_margin", "own_funds", "bscr", "scr", "solvency_ratio"]:
        assert np.mean([run[name, 0]["mean"] for run in runs]) == approx(value[name]["mean"],
                                                                         abs=4 * value[name]["std_error"]), name
    assert np.std([run["best_estimate", 0]["mean"] for run in runs], ddof=1) < value["best_estimate"]["std_error"]


@pytest.mark.parametrize("method", ["regression", "direct"])
def test_without_options_the_best_estimate_is_the_shortcuts(backbook, method):
    """Derived: fixed payments are worth their prices. The paths go past the 4,096 that a direct run keeps."""
    common = ["low-rates", "--paths", 4130, "--years", 3, *sets("policies.term=8"),
              *sets(*NO_OPTIONS, "valuation.future_premiums=true")]
    metrics = ["best_estimate", "assets_market"]
    shortcut = by_path(backbook, *common, *sets("output.further_metrics=true"), metrics=metrics)
    nested = by_path(backbook, *common, *sets(*SMALL, f"nested.method={method}", "nested.inner_paths=4"),
                     metrics=metrics)
    assert (np.abs(nested["best_estimate"] - shortcut["best_estimate"]) < 1e-9 * shortcut["assets_market"]).all()
    assert shortcut["best_estimate"][:, 3].std() > 0.001 * shortcut["assets_market"][0, 0]


def test_a_guarantee_on_cash_is_a_floorlet(backbook):
    """Derived: in year 1 the policy holds one bond option on P(1, 2), which Hull and White price in closed form."""
    guarantee, speed, sigma = 0.025, 0.05, 0.007
    backbook.write("curve.csv", "maturity,spot_rate\n1,0.03\n100,0.03\n")
    backbook.write("book.csv", "policies,cash_value,guarantee,years_in_force,remaining_term,premium\n"
                               f"1,1000,{guarantee},0,3,0\n")
    backbook.write("cash.csv", "class,book_value\ncash,1000\n")
    backbook.write("one.yaml", f"""
model: participating
simulation: {{paths: 5, years: 1, seed: 1}}
market: {{opening_curve: curve.csv, rates: {{speed: {speed}, volatility: {sigma}, mean_level: curve}}}}
history: {{yield_10y: 3%, guarantee: 1%, participation_rate: 3%}}
assets: {{file: cash.csv, valuation_date: 2024-12-31}}
policies: {{file: book.csv, past_lapse_rate: 0%, term: 3, premium: 1, new_per_year: 0, expense: 0,
           expense_inflation: 0%}}
crediting: {{participation: 100%}}
lapse: {{model: constant, rate: 0%}}
valuation: {{risk_neutral: {{speed: {speed}, volatility: {sigma}}}}}
solvency: {{counterparty: none}}
tax: none
nested: {{method: direct, inner_paths: 32768, opening_paths: 16}}
""")

    def normal(x):
        return (1 + erf(x / sqrt(2))) / 2

    options = []
    for path in range(1, 6):
        folder = backbook.into_folder("trace", "one.yaml", "--path", path)
        spot = {int(row["maturity"]): float(row["spot_rate"]) for row in read_rows(folder / "curves.csv")
                if row["year"] == "1"}
        p1, p2 = 1 / (1 + spot[1]), (1 + spot[2]) ** -2
        s = sigma * (1 - exp(-speed)) / speed * sqrt((1 - exp(-2 * speed)) / (2 * speed))
        h = log((1 + guarantee) * p2 / p1) / s + s / 2
        expected = 1030 * max(1 + guarantee, 1 / p1) * ((1 + guarantee) * p2 * normal(h) + p1 * normal(s - h))
        found = read_rows(folder / "paths.csv")[1]
        assert float(found["best_estimate"]) == approx(expected, abs=0.05)
        options.append(float(found["tvog"]))
    assert max(options) > 1


def test_the_deflated_best_estimate_is_a_martingale(backbook):
    """Derived: without participation, what has been paid and what is still owed are worth today's best estimate."""
    settings = sets("crediting.participation=0%", "history={yield_10y: 3%, guarantee: 2%, participation_rate: 0%}",
                    "lapse={model: acpr}", "policies.term=12", "policies.new_per_year=0")
    value = valued(backbook, "low-rates", "--paths", 8000, *settings)["best_estimate"]
    rows, real_world = (read_rows(backbook.into_folder("scenarios", "low-rates", *more, *settings) / "scenarios.csv")
                        for more in (["--value", "--paths", 512], ["--paths", 1]))
    spreads = [name for name in real_world[0] if name.startswith("spread_")]
    backbook.write("paths.csv", "\n".join([",".join([*rows[0], *spreads]),
                                           *(",".join([*row.values(), *["0.01"] * len(spreads)]) for row in rows)]))
    paths = by_path(backbook, "low-rates", "--years", 6, *settings,
                    *sets("market.scenario_file=paths.csv",
                          "nested={method: direct, inner_paths: 4, opening_paths: 16}"),
                    metrics=["best_estimate", "premiums", "surrenders", "maturities"])[:, 1:]
    deflators = np.array([float(row["deflator"]) for row in rows if 1 <= int(row["year"]) <= 6]).reshape(512, 6)
    paid = np.cumsum(deflators * (paths["surrenders"] + paths["maturities"] - paths["premiums"]), axis=1)
    pairs = (paid + deflators * paths["best_estimate"]).reshape(256, 2, 6).mean(axis=1)
    error = np.hypot(pairs.std(axis=0, ddof=1) / 16, value["std_error"])
    assert (np.abs(pairs.mean(axis=0) - value["mean"]) < 4 * error).all()
    assert (error < 0.002 * value["mean"]).all()


def test_no_dividend_follows_a_year_end_below_target(backbook):
    """The target is so high that it, and not book equity, often sets the dividend."""
    paths = by_path(backbook, "example-company", "--paths", 400, "--years", 4,
                    *sets(*SMALL, "dividends.target_ratio=300%"), metrics=["own_funds", "scr", "dividends"])
    surplus, dividends = (paths["own_funds"] - 3 * paths["scr"])[:, :-1], paths["dividends"][:, 1:]
    assert (dividends <= np.maximum(surplus, 0) + 0.01).all()
    assert (surplus < 0).sum() > 50 and (np.abs(dividends - surplus) < 0.01).sum() > 10


def test_surrenders_earn_the_years_interest_unlike_the_shortcuts(backbook):
    plain, nested = (by_path(backbook, "sharp-rise", "--paths", 40, "--years", 1, *more, metrics=["surrenders"])[:, -1]
                     for more in ([], sets(*SMALL)))
    assert (nested["surrenders"] > plain["surrenders"]).all()


def test_a_node_is_the_same_whether_the_check_kept_it_or_not(backbook):
    options = ["low-rates", "--paths", 100, "--years", 2,
               *sets(*SMALL, "policies.term=8", "nested.check.tolerance=100%")]
    alone, checked = (by_path(backbook, *options, *more, metrics=["scr", "dividends"])[:, 1:]
                      for more in ([], sets("nested.check.nodes=1")))
    assert (alone == checked).all()


def test_a_later_lapse_event_is_not_foreseen(backbook):
    """Year 0 foresees it, so neither a dividend nor the weights of control variates may pass that on."""
    def best_estimates(*settings):
        return by_path(backbook, "low-rates", "--paths", 1, "--years", 3,
                       *sets("nested={volatility_scale: 0}", "dividends.target_ratio=1000%", *settings),
                       metrics=["best_estimate"])[0]

    calm, with_event = best_estimates(), best_estimates("lapse.events=[{year: 3, share: 50%}]")
    assert with_event["best_estimate"][1:3] == approx(calm["best_estimate"][1:3], rel=1e-9)
    assert with_event["best_estimate"][0] != approx(calm["best_estimate"][0], rel=1e-3)
    assert with_event["best_estimate"][3] < 0.6 * calm["best_estimate"][3]


def test_the_loss_and_its_value_at_risk_follow_from_own_funds(backbook):
    options = ["example-company", "--paths", 400, "--years", 1, *sets(*SMALL)]
    paths = by_path(backbook, *options, metrics=["own_funds", "dividends", "own_funds_loss"])
    loss = paths["own_funds"][:, 0] - (paths["own_funds"][:, 1] + paths["dividends"][:, 1]) / 1.024058  # curve.csv
    assert paths["own_funds_loss"][:, 1] == approx(loss, abs=0.01)
    at_risk = backbook.summary(*options)["value_at_risk", 0]
    assert at_risk["mean"] == approx(np.percentile(loss, 99.5)) and 0 < at_risk["std_error"] < at_risk["mean"] / 2


@pytest.mark.parametrize("method", ["regression", "direct"])
def test_a_node_depends_neither_on_threads_nor_on_the_number_of_paths(backbook, method):
    def files(*options):
        folder = backbook.into_folder(
            "run", "sharp-rise", "--years", 2, *options, status=None,
            *sets(*SMALL, "nested.check={nodes: 2, inner_paths: 8}", f"nested.method={method}", "nested.inner_paths=4",
                  "lapse={model: contagion}", "output.paths=[own_funds, scr]"))
        return {file.name: file.read_text() for file in folder.glob("*.csv")}

    many = files("--paths", 150, "--threads", 1)
    assert files("--paths", 150, "--threads", 3) == many
    assert many["paths.csv"].startswith(files("--paths", 9)["paths.csv"])
