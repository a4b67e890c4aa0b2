"""`solvency.reported`. Expected values are derived from the same run without it."""
import json

import pytest

from insurer_support import EXAMPLE_AS_STUDY
from support import read_rows, read_summary, sets
from whole_company import as_csv

# Far from the model's own figures, so that a gap that is lost or found again shows.
REPORTED = "solvency.reported={own_funds: 5e8, scr: 2.5e8, run_off_years: 2, tolerance: 200%}"
COMMON = ["--years", 3, *sets("tax.rate=30%", "dividends.target_ratio=1000%",
                              "debt=[{amount: 2e8, coupon: 5%, maturity: 9, tier: 2}]")]
NESTED = "nested={inner_paths: 4, opening_paths: 16}"
METHODS = {"shortcut": [EXAMPLE_AS_STUDY, *COMMON, "--paths", 1],
           "valuation": ["example-company", *COMMON, "--value", "--paths", 64],
           "nested": ["example-company", *COMMON, "--paths", 1, *sets(NESTED)]}
CHANGE = "crediting.participation=95%"
each_method = pytest.mark.parametrize("method", METHODS)


def means(backbook, method, *settings):
    return {key: row["mean"] for key, row in backbook.summary(*METHODS[method], *sets(*settings)).items()}


@each_method
def test_year_0_has_the_reported_figures_and_the_gap_runs_off(backbook, method):
    ours, anchored = means(backbook, method), means(backbook, method, REPORTED)
    gap, factor = 5e8 - ours["eligible_own_funds", 0], 2.5e8 / ours["scr", 0] - 1
    assert anchored["solvency_ratio", 0] == pytest.approx(2, rel=1e-9)
    for year, left in enumerate([1] if method == "valuation" else [1, 0.5, 0, 0]):
        for metric in ("own_funds", "eligible_own_funds"):
            assert anchored[metric, year] == pytest.approx(ours[metric, year] + left * gap, rel=1e-9)
        assert anchored["own_funds_gap", year] == pytest.approx(left * gap, rel=1e-9)
        assert anchored["scr", year] == pytest.approx(ours["scr", year] * (1 + left * factor), rel=1e-9)
        assert anchored["assets_market", year] == ours["assets_market", year]


@each_method
@pytest.mark.parametrize("stress", ["market.rate_shift={size: 2%, from_year: 0}", "assumptions.expenses=50%"])
def test_the_gap_hides_no_stress(backbook, method, stress):
    ours, stressed = means(backbook, method), means(backbook, method, stress)
    anchored = means(backbook, method, stress, REPORTED)
    loss = ours["eligible_own_funds", 0] - stressed["eligible_own_funds", 0]
    assert abs(loss) > 1e6
    assert anchored["eligible_own_funds", 0] == pytest.approx(5e8 - loss, rel=1e-9)
    assert anchored["scr", 0] == pytest.approx(2.5e8 * stressed["scr", 0] / ours["scr", 0], rel=1e-9)


def test_what_ifs_keep_the_gap_of_their_base(backbook):
    loss = (means(backbook, "valuation")["eligible_own_funds", 0]
            - means(backbook, "valuation", CHANGE)["eligible_own_funds", 0])
    base = [*METHODS["valuation"], "--set", REPORTED]

    def own_funds(file):
        return [float(row["mean"]) for row in read_rows(file) if row["metric"] == "eligible_own_funds"]

    expected = pytest.approx([5e8 - loss], rel=1e-9)
    assert loss > 1e6
    assert own_funds(backbook.into_folder("compare", *base, "--variant-set", CHANGE) / "variant.csv") == expected
    assert own_funds(backbook.into_folder("sweep", *base, "--vary", CHANGE) / "sweep.csv") == expected
    solved = backbook.into_folder("solve", *base, "--vary", "crediting.participation=85%:100%", "--until",
                                  f"eligible_own_funds={5e8 - loss}")
    assert float(read_rows(solved / "solution.csv")[0]["value"]) == pytest.approx(0.95, abs=1e-3)


def test_shards_with_the_gaps_of_different_bases_do_not_merge(backbook):
    def shard(number, participation):
        return backbook.into_folder("sweep", *METHODS["valuation"], "--shard", f"{number}/2",
                                    *sets(REPORTED, f"crediting.participation={participation}"),
                                    "--vary", "crediting.participation=85%,95%")

    first = shard(1, "90%")
    backbook.into_folder("merge", first, shard(2, "90%"))
    assert "other inputs" in backbook.refusal("merge", first, shard(2, "100%"))


def write_bases(backbook):
    """plain.yaml is a small run of a company, and reported.yaml adds the reported figures."""
    backbook.write("plain.yaml", "extends: example-company\nsimulation: {paths: 4, years: 1}\n"
                                 "nested: {method: direct, inner_paths: 4, opening_paths: 16}\n")
    backbook.write("reported.yaml", "extends: plain.yaml\n"
                                    "solvency: {reported: {own_funds: 5e8, scr: 2.5e8, tolerance: 200%}}\n")
    backbook.write("changed.yaml", "extends: reported.yaml\ncrediting: {participation: 95%}\n")


def opening(backbook, command, *arguments):
    """Eligible own funds and the SCR in year 0."""
    summary = read_summary(backbook.into_folder(command, *arguments))
    return [summary[metric, 0]["mean"] for metric in ("eligible_own_funds", "scr")]


def with_the_bases_gap(backbook, command):
    """What CHANGE makes of the reported figures: own funds move by its amount, and the SCR by its factor."""
    (funds, scr), (new_funds, new_scr) = (opening(backbook, command, "plain.yaml", *more)
                                          for more in ([], sets(CHANGE)))
    assert funds - new_funds > 1e6 and abs(new_scr - scr) > 1e6
    return pytest.approx([5e8 + new_funds - funds, 2.5e8 * new_scr / scr], rel=1e-9)


def openings_by_case(folder):
    cells = {(row["case"], row["metric"]): row["mean"] for row in read_rows(folder / "sweep.csv") if row["year"] == "0"}
    return {case: [float(cells[case, metric]) for metric in ("eligible_own_funds", "scr")] for case, _ in cells}


@pytest.mark.parametrize("command", ["value", "run"])
def test_an_option_and_an_extending_file_keep_the_gap_of_their_base(backbook, command):
    write_bases(backbook)
    expected = with_the_bases_gap(backbook, command)
    assert opening(backbook, command, "reported.yaml", *sets(CHANGE)) == expected
    assert opening(backbook, command, "changed.yaml") == expected


@pytest.mark.parametrize("table, commands", [
    ("case,crediting.participation\nrun,95%\n", ["run"]),
    ("case,mode,crediting.participation\nvalue,valuation,95%\n", ["value"]),
    ("case,mode,crediting.participation\nvalue,valuation,95%\nrun,projection,95%\n", ["value", "run"])],
    ids=["no mode", "one mode", "both modes"])
def test_a_case_keeps_the_gap_of_its_base(backbook, table, commands):
    """No case is the base itself, so none can lend its gap to the others."""
    write_bases(backbook)
    folder = backbook.into_folder("sweep", "reported.yaml", "--cases", backbook.write("cases.csv", table))
    assert openings_by_case(folder) == {command: with_the_bases_gap(backbook, command) for command in commands}


@pytest.mark.parametrize("command, options", [
    ("value", []),
    ("solve", ["--vary", "assumptions.expenses=0:100%", "--until", "eligible_own_funds=3.5e8"]),
    ("sweep", ["--vary", "policies.expense=50,70"]),
    ("compare", ["--variant-set", "policies.expense=70"])])
def test_a_result_folder_reruns_to_the_same_bytes(backbook, command, options):
    """Its config.yaml holds the change and the reported figures in one layer, so only the stored base has the gap."""
    write_bases(backbook)
    folder = backbook.into_folder(command, "reported.yaml", "--value", *sets(CHANGE), *options)
    again = backbook.into_folder(command, folder / "config.yaml",
                                 *([folder / "variant.yaml"] if command == "compare" else options))
    tables = {file.name: file.read_bytes() for file in folder.glob("*.csv")}
    assert tables and {file.name: file.read_bytes() for file in again.glob("*.csv")} == tables
    if command == "solve":  # Its config.yaml is the solution's.
        assert (backbook.into_folder("value", folder / "config.yaml") / "summary.csv").read_bytes() == tables[
            "summary.csv"]


def test_figures_that_a_later_layer_restates_get_a_new_gap(backbook):
    write_bases(backbook)
    backbook.write("restated.yaml", "extends: changed.yaml\nsolvency: {reported: {own_funds: 5e8, scr: 2.5e8}}\n")
    stored = backbook.into_folder("value", "changed.yaml") / "config.yaml"
    restating = sets("solvency.reported={own_funds: 6e8, scr: 3e8}")
    assert opening(backbook, "value", "restated.yaml") == pytest.approx([5e8, 2.5e8], rel=1e-9)
    for scenario in "changed.yaml", stored:
        assert opening(backbook, "value", scenario, *restating) == pytest.approx([6e8, 3e8], rel=1e-9)


@pytest.mark.parametrize("command", ["value", "run"])
@pytest.mark.parametrize("figure", ["own_funds", "scr"])
def test_a_gap_past_the_tolerance_stops_the_command_until_that_is_raised(backbook, command, figure):
    """A figure that is 1.12 times the model's leaves a gap of 10.7% of itself."""
    write_bases(backbook)
    reported = dict(zip(("own_funds", "scr"), opening(backbook, command, "plain.yaml")))
    reported[figure] *= 1.12
    run = [command, "plain.yaml", *sets(f"solvency.reported={json.dumps(reported)}")]
    assert "solvency.reported.tolerance" in backbook.refusal(*run, "--out", "out")
    assert not (backbook.folder / "out").exists()
    assert opening(backbook, *run, *sets("solvency.reported.tolerance=11%")) == pytest.approx(
        list(reported.values()), rel=1e-9)


@pytest.mark.parametrize("factor, is_large", [(1.05, False), (1.2, True)])
@pytest.mark.parametrize("figure", ["own_funds", "scr"])
def test_a_large_gap_that_is_allowed_is_still_a_warning_in_the_paper(backbook, figure, factor, is_large):
    ours = means(backbook, "nested")
    reported = {"own_funds": ours["eligible_own_funds", 0], "scr": ours["scr", 0]}
    reported[figure] *= factor
    done = backbook("run", *METHODS["nested"], "--set", f"solvency.reported={json.dumps(reported)}",
                    *sets("solvency.reported.tolerance=20%") * is_large, "--out", "out", "--report", "--quiet")
    assert f"where the model finds {ours['eligible_own_funds', 0]:,.0f} and {ours['scr', 0]:,.0f}" in done.stderr
    assert "runs off in equal steps by year 10" in done.stderr
    assert ("more than 10% from the reported" in (backbook.folder / "out/report.html").read_text()) == is_large


def test_a_copy_of_the_example_moves_with_its_tables(backbook):
    """Derived: more cash is more equity, so own funds gain it, but for its small effect on the shared yield."""
    def value():
        summary = read_summary(backbook.into_folder("value", "mine/scenario.yaml", "--paths", 32))
        return {metric: row["mean"] for (metric, year), row in summary.items() if year == 0}

    backbook("init", "example-orsa", "mine")
    before = value()
    file = backbook.folder / "mine/data/assets-file.csv"
    rows = read_rows(file)
    cash = next(row for row in rows if row["class"] == "cash")
    cash.update({name: float(cash[name]) + 5e7 for name in ("book_value", "cost", "market_value")})
    file.write_text(as_csv(rows))
    after = value()
    assert after["assets_market"] - before["assets_market"] == pytest.approx(5e7)
    assert after["own_funds"] - before["own_funds"] == pytest.approx(5e7, rel=0.1)
    assert after["solvency_ratio"] > before["solvency_ratio"] + 0.05 and "own_funds_gap" not in after


def test_the_templates_stay_the_models_own(backbook):
    plain, anchored = (backbook.into_folder("run", *METHODS["valuation"], *more)
                       for more in ([], ["--set", REPORTED]))
    assert read_summary(plain)["scr", 0] != read_summary(anchored)["scr", 0]
    assert read_rows(plain / "templates.csv") == read_rows(anchored / "templates.csv")
