"""The unit-linked model's figures: against the paper, a plain second implementation, and identities."""
from dataclasses import astuple, fields
from math import log, sqrt
from statistics import correlation, mean, stdev

import pytest
from pytest import approx

from support import read_rows, read_summary, sets
from unit_linked_reference import Point, Reference, central_market, monthly

SINGLE, REGULAR, DYNAMIC = "unit-linked-single", "unit-linked-regular", "unit-linked-dynamic"
CENTRAL = sets("simulation.deterministic=true")
SHORT = sets("policies.term=8")

BOOK = [Point(120, 35, 25, 0, 50000, 0), Point(300.5, 28, 37, 43, 150, 3900, "monthly"),
        Point(80, 55, 12, 137, 20000, 31000), Point(45, 40, 20, 100, 0, 8000, "monthly"),
        Point(2000, 30, 30, 125, 500, 700),  # Its expenses exceed its income, so it gains from lapses.
        Point(10, 70, 15, 14, 90000, 900)]   # Its fund runs out.


def means(summary):
    return {metric: row["mean"] for (metric, year), row in summary.items() if year == 0}


def labelled(folder, file, column):
    return {(row[column], row["metric"]): row for row in read_rows(folder / file)}


def book_file(backbook, points, name="book.csv"):
    rows = [[field.name for field in fields(Point)], *map(astuple, points)]
    backbook.write(name, "".join(",".join(map(str, row)) + "\n" for row in rows))
    return sets(f"policies.file={name}")


def assert_figures(ours, expected):
    assert {name: ours[name] for name in expected} == approx(expected, rel=1e-8, abs=1e-3)


@pytest.mark.parametrize("scenario, expected", [(SINGLE, [39.46329, 76.94292, 28.89310, 15.04871]),
                                                (REGULAR, [39.87620, 74.04599, 27.06268, 14.75005])])
def test_the_path_without_shocks_has_its_known_values(backbook, scenario, expected):
    """They come from an earlier, independent implementation; the paper does not print them."""
    ours = means(backbook.summary(scenario, *CENTRAL))
    assert [ours[name] / 1e6 for name in ("pvfp", "pvfp_gross", "bscr", "scr")] == approx(expected, abs=1e-5)


def test_published_values_and_large_modules_are_met_within_three_tenths_of_a_percent(backbook):
    rows = read_rows(backbook.into_folder("validate", "kochanski-2010") / "validation.csv")
    large = [row for row in rows if row["formula"].endswith("1e6") and float(row["published"]) > 4
             and "pvfp_risk" not in row["formula"]]
    assert len(large) == 28
    for row in large:
        assert float(row["ours_low"]) == approx(float(row["published"]), rel=0.003), row["figure"]


@pytest.mark.parametrize("scenario, scale, binding", [
    (SINGLE, 0.5, "lapse_mass"), (SINGLE, 0.75, "lapse_up"),
    (REGULAR, 0.75, "lapse_mass"), (REGULAR, 1, "lapse_up")])
def test_the_lapse_stress_behind_the_papers_tables_11_and_12_binds(backbook, scenario, scale, binding):
    assert binding in backbook("run", scenario, "--paths", 256, *sets(f"lapse.scale={scale}")).stdout


@pytest.mark.parametrize("rules", ["qis4", "2016"])
@pytest.mark.parametrize("regular", [False, True])
@pytest.mark.parametrize("term, scale", [(1, 1), (3, 1), (15, 0.75), (22, 1.25), (38, 0.5), (45, 6)])
def test_any_term_and_lapse_scale_matches_the_reference(backbook, rules, regular, term, scale):
    ours = means(backbook.summary(REGULAR if regular else SINGLE, *CENTRAL, *sets(
        f"solvency.rules={rules}", f"policies.term={term}", f"lapse.scale={scale}")))
    point = Point(term=term, premium=305, premium_type="monthly") if regular else Point(term=term)
    reference = Reference(central_market(12 * term), rules, 0.0015 * regular, scale)
    assert_figures(ours, reference.figures([point]))

    factors = {name: ours[f"reduction_factor_{name}"] for name in reference.modules()}
    allocated = sum(factors[name] * ours[f"scr_{name}_gross"] for name in factors)
    assert allocated == approx(ours["bscr"], rel=1e-9)
    joint = {reference.binding[name]: factor for name, factor in factors.items()}
    assert_figures(ours, {"ses_loss": ours["pvfp"] - reference.value(point, True, joint),
                          "ses_loss_gross": ours["pvfp_gross"] - reference.value(point, False, joint)})


@pytest.mark.parametrize("rules", ["qis4", "2016"])
def test_model_points_match_the_reference(backbook, rules):
    book = book_file(backbook, BOOK)
    ours = means(backbook.summary(SINGLE, *CENTRAL, *book, *sets(f"solvency.rules={rules}")))
    assert_figures(ours, Reference(central_market(444), rules).figures(BOOK))
    assert ours["fund"] == approx(sum(point.count * point.fund_value for point in BOOK))
    if rules == "2016":
        assert ours["scr_longevity"] > 0 and ours["scr_mortality"] > 0


def test_the_rules_of_2027_change_the_interest_shocks(backbook):
    """Derived: with the relative shocks of 2016 and neither shifts nor floors, both editions are one formula."""
    def figures(*settings):
        return means(backbook.summary(SINGLE, *CENTRAL, *sets("policies.term=12", *settings)))

    relative = "up: [[1, 50%]], down: [[1, 40%]]"
    old = figures("solvency.rules=2016", f"solvency.overrides.interest={{{relative}}}")
    unshifted = f"{{{relative}, up_shift: [[1, 0%]], down_shift: [[1, 0%]], floor: [[1, -10%]]}}"
    alike = figures("solvency.rules=2027", f"solvency.overrides.interest={unshifted}")
    new = figures("solvency.rules=2027")
    assert alike["scr_interest"] == approx(old["scr_interest"], rel=1e-9)
    assert new["scr_interest"] > old["scr_interest"] > 0 and new["scr_lapse"] == approx(old["scr_lapse"])


@pytest.mark.parametrize("rules", ["qis4", "2016"])
def test_splitting_a_cohort_into_model_points_changes_nothing(backbook, rules):
    options = ["--paths", 256, *sets(f"solvency.rules={rules}")]
    parts = book_file(backbook, [Point(2500, term=8), Point(7500, term=8)])
    whole, split = (means(backbook.summary(SINGLE, *options, *book)) for book in (SHORT, parts))
    assert_figures(split, {name: whole[name] for name in ("pvfp", "bscr", "scr", "scr_lapse", "ses_loss")})


def traced_market(folder):
    months = read_rows(folder / "trace_months.csv")
    prices = [1] + [float(month["unit_price"]) for month in months]
    return [(float(month["short_rate"]), prices[t + 1] / prices[t]) for t, month in enumerate(months)]


@pytest.mark.parametrize("path", [1, 150])
def test_every_stress_on_a_random_path_with_dynamic_lapses_matches_the_reference(backbook, path):
    folder = backbook.into_folder("trace", DYNAMIC, "--path", path, *book_file(backbook, BOOK))
    reference = Reference(traced_market(folder), dynamic=True)
    rows = read_rows(folder / "trace_stresses.csv")
    assert len(rows) == 9
    for row in rows:
        for column, net in ("discounted_profits", True), ("discounted_profits_gross", False):
            expected = sum(reference.value(point, net, {row["stress"]: 1}) for point in BOOK)
            assert float(row[column]) == approx(expected, rel=1e-8), row["stress"]
    points = read_rows(folder / "trace_model_points.csv")
    assert [float(row["discounted_profits"]) for row in points] == approx(
        [reference.value(point, True) for point in BOOK], rel=1e-8)


def test_the_trace_balances_and_is_the_path_that_run_takes(backbook):
    options = [DYNAMIC, *book_file(backbook, BOOK), "--paths", 140]
    rows = read_rows(backbook.into_folder("trace", *options, "--path", 139) / "trace_months.csv")
    months = [{name: float(value) for name, value in row.items()} for row in rows]

    def total(names, among):
        return sum(month[name] for month in among for name in names.split())

    for month, following in zip(months, months[1:] + [{"opening_fund": 0, "opening_policies": 0}]):
        assert month["opening_policies"] == approx(
            total("ended deaths lapses maturities closing_policies", [month]))
        assert total("opening_fund premiums fund_return bonus", [month]) == approx(total(
            "acquisition_charges risk_premiums charges forfeited released_on_death released_on_surrender "
            "bonus_paid_out maturity_benefits closing_fund", [month]), rel=1e-9)
        assert following["opening_fund"] == approx(month["closing_fund"], rel=1e-9)
    assert total("ended", months) > 0
    assert total("risk_premiums charges penalties kickbacks interest released_on_death", months) == approx(
        total("death_benefits expenses bonus profit", months), rel=1e-9)

    run = backbook.into_folder("run", *options, *sets("output.paths=[discounted_profits, profit]"))
    path = [row for row in read_rows(run / "paths.csv") if row["path"] == "139"]
    assert float(path[0]["discounted_profits"]) == approx(total("discounted_profit", months), rel=1e-9)
    assert float(path[3]["profit"]) == approx(total("profit", months[24:36]), rel=1e-9)


def test_the_second_run_uses_the_average_lapse_rates_that_are_reported(backbook):
    options = [DYNAMIC, *SHORT, "--paths", 2, *sets("simulation.control_variates=false")]
    traces = [backbook.into_folder("trace", *options, "--path", path) for path in (1, 2)]
    factors = [mean(float(month["lapse_factor"]) for month in pair)
               for pair in zip(*(read_rows(trace / "trace_months.csv") for trace in traces))]
    assert len(set(factors)) > 1
    references = [Reference(traced_market(trace), lapse_factors=factors) for trace in traces]
    folder = backbook.into_folder("run", *options)
    runs = labelled(folder, "two_runs.csv", "run")
    assert float(runs["average", "pvfp"]["mean"]) == approx(
        mean(reference.value(Point(term=8), True) for reference in references), rel=1e-8)
    summary = read_summary(folder)
    assert [monthly(summary["average_lapse_rate", year + 1]["mean"]) for year in range(8)] == approx(
        [references[0].lapse_rate(12 * year, year, lambda stress: 0) for year in range(8)], rel=1e-9)


def test_the_linearity_scan_matches_the_reference_and_has_the_papers_shapes(backbook):
    folder = backbook.into_folder("run", SINGLE, *CENTRAL, *sets("solvency.linearity_scan.steps=4"))
    ours = means(read_summary(folder))
    scan = {key: float(row["mean"]) for key, row in labelled(folder, "linearity.csv", "intensity").items()}
    assert scan["0.25", "loss_lapse"] == approx(
        ours["pvfp"] - Reference(central_market(360)).value(Point(), True, {"lapse_up": 0.25}), rel=1e-8)
    assert [scan["1", "loss_joint"], scan["1", "loss_aggregated"]] == approx([ours["ses_loss"], ours["nscr"]])
    assert scan["0.5", "loss_equity"] == approx(scan["0.5", "linear_loss_equity"], rel=0.01)
    assert scan["0.5", "loss_lapse"] > 1.03 * scan["0.5", "linear_loss_lapse"]
    assert scan["0.5", "loss_joint"] < scan["0.5", "loss_aggregated"]


@pytest.mark.parametrize("scenario, fund, at_risk", [(SINGLE, 94000, 9400),
                                                     (REGULAR, 183.559248, 109616.440752)])
def test_solvency_1_charges_the_invested_premium_and_the_capital_at_risk(backbook, scenario, fund, at_risk):
    """Derived: 6% of the single premium, or 121.440752 of the monthly one, pays for acquisition."""
    ours = means(backbook.summary(scenario, *CENTRAL))
    assert ours["solvency_1"] == approx(10000 * (0.01 * fund + 0.003 * at_risk), rel=1e-8)


def test_the_sources_of_profit_add_up(backbook):
    ours = means(backbook.summary(REGULAR, *SHORT, "--paths", 256))
    for basis in "", "_gross":
        parts = [ours[f"pvfp_{source}{basis}"] for source in ("risk", "penalties", "kickbacks", "other")]
        assert sum(parts) == approx(ours["pvfp" + basis], rel=1e-9)


def test_the_fund_has_the_volatility_and_correlation_asked_for(backbook):
    market = traced_market(backbook.into_folder("trace", SINGLE, "--path", 3, *sets(
        "policies.term=100", "market.fund.correlation=-0.6")))
    returns = [log(growth) - rate / 12 for rate, growth in market[:-1]]
    shocks = [(after - rate - 0.3 * (0.045 - rate) / 12) / sqrt(rate / 12)
              for (rate, _), (after, _) in zip(market, market[1:])]
    error = 4 / sqrt(len(returns))  # Four standard errors, before each statistic's own factor.
    assert stdev(returns) * sqrt(12) == approx(0.2, rel=error / sqrt(2))
    assert stdev(shocks) == approx(0.025, rel=error / sqrt(2))
    assert correlation(returns, shocks) == approx(-0.6, abs=error * (1 - 0.6 ** 2))


@pytest.mark.parametrize("sampling", ["antithetic", "random", "sobol"])
def test_control_variates_cut_the_error_and_move_no_mean(backbook, sampling):
    summary = backbook.summary(SINGLE, *SHORT, "--paths", 4096,
                               *sets(f"simulation.sampling={sampling}", "market.fund.correlation=0.5"))
    plain, controlled = summary["discounted_profits", 0], summary["pvfp", 0]
    assert controlled["std_error"] < plain["std_error"] / 3
    assert controlled["mean"] == approx(plain["mean"], abs=4 * plain["std_error"])


def test_standard_errors_match_the_scatter_between_seeds(backbook):
    """A deviation from 40 seeds has a relative standard error of 11%; the bounds are 3.5 of those."""
    folders = [backbook.into_folder("run", DYNAMIC, "--paths", 512, "--seed", seed, *sets("policies.term=4"))
               for seed in range(40)]
    summaries = [read_summary(folder) for folder in folders]
    samples = {name: [summary[name, 0] for summary in summaries] for name in ("scr", "ses_deviation")}
    for key in ("average", "pvfp"), ("change", "scr"):
        samples[key] = [labelled(folder, "two_runs.csv", "run")[key] for folder in folders]
    for name, rows in samples.items():
        reported = mean(float(row["std_error"]) for row in rows)
        assert stdev(float(row["mean"]) for row in rows) == approx(reported, rel=0.39), name


def test_results_depend_neither_on_threads_nor_on_the_folder_they_are_rerun_from(backbook):
    options = [DYNAMIC, "--paths", 301, *book_file(backbook, BOOK[2:]), *sets("solvency.rules=2016")]
    first = backbook.into_folder("run", *options, "--threads", 1)
    second = backbook.into_folder("run", first / "config.yaml", "--threads", 3)
    for file in "summary.csv", "stresses.csv", "two_runs.csv":
        assert (first / file).read_bytes() == (second / file).read_bytes()


def test_years_shortens_the_yearly_results_but_not_the_valuation(backbook):
    short = backbook.summary(SINGLE, *CENTRAL, "--years", 3)
    assert max(year for _, year in short) == 3
    assert short["pvfp", 0] == backbook.summary(SINGLE, *CENTRAL)["pvfp", 0]


def test_a_short_rate_without_volatility_is_the_limit_of_a_small_one(backbook):
    none, small = (means(backbook.summary(REGULAR, *CENTRAL, *sets(f"market.rates.volatility={volatility}")))
                   for volatility in (0, 1e-7))
    assert none["scr"] == approx(small["scr"], rel=1e-10)


def test_overrides_and_the_symmetric_adjustment_set_the_equity_shock(backbook):
    def charge(*settings):
        return means(backbook.summary(SINGLE, *CENTRAL, *sets(*settings)))["scr_equity"]

    assert charge("solvency.rules=2016", "solvency.symmetric_adjustment=-7%") == approx(charge())
    assert charge("solvency.overrides.shocks.equity_type_1=39%") == approx(charge("solvency.rules=2016"))


@pytest.mark.parametrize("setting", ["lapse.base=100%", "mortality.a=1", "market.fund.volatility=100%",
                                     "profit_sharing={risk: 100%, expense: 100%}", "lapse.scale=0"])
def test_extreme_inputs_give_finite_figures(backbook, setting):
    summary = backbook.summary(DYNAMIC, *SHORT, "--paths", 200, *sets(setting, "solvency.rules=2016"))
    assert summary["scr", 0]["mean"] > 0 and summary["scr", 0]["std_error"] >= 0


def test_sweep_diff_value_and_compare_agree_with_run(backbook):
    options = [SINGLE, *SHORT, "--paths", 256]
    base = backbook.into_folder("run", *options)
    variant = backbook.into_folder("run", *options, *sets("lapse.scale=1.25"))
    low, high = read_summary(base)["scr", 0], read_summary(variant)["scr", 0]

    sweep = read_rows(backbook.into_folder("sweep", *options, "--vary", "lapse.scale=1,1.25") / "sweep.csv")
    assert [float(row["mean"]) for row in sweep if row["metric"] == "scr"] == [low["mean"], high["mean"]]

    backbook("diff", base, backbook.into_folder("value", *options))
    backbook("diff", base, variant, status=1)

    folder = backbook.into_folder("compare", SINGLE, *options, "--variant-set", "lapse.scale=1.25")
    change = labelled(folder, "comparison.csv", "measure")["difference", "scr"]
    assert float(change["mean"]) == approx(high["mean"] - low["mean"], rel=1e-8)
    assert 0 < float(change["std_error"]) < low["std_error"]
