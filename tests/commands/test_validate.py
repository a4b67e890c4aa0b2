"""`backbook validate`, on studies of our own making, whose figures are derived beside them."""
import re
import statistics

import pytest

from support import ROOT, read_rows, sets

HEAD = """title: A study
inputs: {inputs}
set: {{simulation.paths: 2000, simulation.years: 3, simulation.periods_per_year: 4}}
runs:
  base: {{scenario: contagion}}
  same: {{scenario: contagion, set: {{intensity.initial: 30%}}}}
  more-imitation: {{scenario: contagion, set: {{intensity.imitation_jump: 0.51}}}}
causes:
  misprint: The paper has a misprint.
figures:
"""
SAME_RUN = ["contagion", "--paths", 2000, "--years", 3, "--set", "simulation.periods_per_year=4"]
# Without sampling error: 0.3 lapses in each of 12 periods make 3.6.
CERTAIN = "base.lapses_central@3"


def study(backbook, *figures, inputs="complete"):
    lines = [f"  - {{name: figure {i}, {figure}}}\n" for i, figure in enumerate(figures)]
    return backbook.write("study.yaml", HEAD.format(inputs=inputs) + "".join(lines))


def findings(backbook, *figures, status=0, options=(), **keys):
    folder = backbook.into_folder("validate", study(backbook, *figures, **keys), *options, status=status)
    return read_rows(folder / "validation.csv")


def estimates(backbook, *formulas):
    rows = findings(backbook, *[f"published: above -1000, ours: {formula}" for formula in formulas])
    return [(float(row["ours_low"]), float(row["std_error"])) for row in rows]


def test_formulas_agree_with_the_summary_of_the_same_run(backbook):
    summary = backbook.summary(*SAME_RUN)
    medians = {year: row["p50"] for (metric, year), row in summary.items() if metric == "intensity" and year >= 1}
    expected = {
        "base.lapses@3": summary["lapses", 3]["mean"],
        "base.intensity@0.25.p99.5": summary["intensity", 0.25]["p99.5"],
        "base.lapses_tvar@3": summary["lapses_tvar", 3]["mean"],
        "base.intensity@3.variance": 2000 * summary["intensity", 3]["std_error"] ** 2,
        "max(base.intensity@1..3.median)": max(medians.values()),
        "min(base.intensity@1..3.median)": min(medians.values()),
        "sum(base.intensity@1..3.p50)": sum(medians.values()),
        "average(base.intensity@1..3.p50)": statistics.mean(medians.values()),
        "year_of_max(base.intensity@1..3.p50)": max(medians, key=medians.get),
        "year_of_min(base.intensity@1..3.p50)": min(medians, key=medians.get),
        "count_negative(base.intensity@1..3.p50 - 0.35)": sum(value < 0.35 for value in medians.values()),
        f"10 - 2 - -{CERTAIN} / (1 + 1) * 50%": 8.9,
    }
    assert [value for value, _ in estimates(backbook, *expected)] == pytest.approx(list(expected.values()), rel=1e-9)


def test_standard_errors_take_account_of_shared_draws(backbook):
    summary = backbook.summary(*SAME_RUN)
    mean, tail, nothing, change = estimates(backbook, "base.lapses@3", "base.lapses_tvar@3",
                                            "same.lapses@3 - base.lapses@3", "more-imitation.lapses@3 - base.lapses@3")
    # A jackknife over 64 groups has a relative standard error of 1 / sqrt(2 * 63) = 9%; allow four of those.
    assert mean[1] == pytest.approx(summary["lapses", 3]["std_error"], rel=0.36)
    assert tail[1] == pytest.approx(summary["lapses_tvar", 3]["std_error"], rel=1e-6)
    assert nothing == (0, 0)
    assert 0 < change[1] < mean[1]


def test_the_standard_error_of_a_median_matches_its_scatter_over_seeds(backbook):
    rows = [findings(backbook, "published: above 0, ours: base.intensity@3.median", options=("--seed", seed))[0]
            for seed in range(16)]
    scatter = statistics.stdev(float(row["ours_low"]) for row in rows)
    stated = statistics.mean(float(row["std_error"]) ** 2 for row in rows) ** 0.5
    # The scatter of 16 values has a relative standard error of 18%; allow three of those.
    assert scatter == pytest.approx(stated, rel=0.55)


@pytest.mark.parametrize("inputs, hits, misses", [
    ("complete", ["4", "3.6", "3.64", "357%", "3.0 to 4.0", "5.0 to 3.6", "below 3.61", "above 3.59"],
     ["3", "3.7", "3.65", "-3.6", "3.7 to 5.0", "below 3.59", "above 3.61"]),
    ("incomplete", ["4.00", "3.27"], ["4.01", "3.26", "below 3.59"]),
])
def test_the_tolerance_is_rounding_plus_the_allowance(backbook, inputs, hits, misses):
    rows = findings(backbook, *[f"published: {text}, ours: {CERTAIN}" for text in hits],
                    *[f"published: {text}, ours: {CERTAIN}, miss: misprint" for text in misses], inputs=inputs)
    assert [row["outcome"] for row in rows] == ["reproduced"] * len(hits) + ["missed"] * len(misses)
    assert rows[-1]["cause"] == "The paper has a misprint."


def test_a_range_over_years_must_match_at_both_ends(backbook):
    summary = backbook.summary(*SAME_RUN)
    low, high = (summary["lapses_exact", year]["mean"] for year in (1, 3))
    texts = [f"{low:.2f} to {high:.2f}", f"0.00 to {high:.2f}", f"{low:.2f} to 99.00", f"below {high - 0.1:.2f}"]
    rows = findings(backbook, *[f"published: {text}, ours: base.lapses_exact@1..3" for text in texts], status=1)
    assert [row["outcome"] for row in rows] == ["reproduced", "missed", "missed", "missed"]


@pytest.mark.parametrize("figure, message", [
    (f"published: 5.0, ours: {CERTAIN}", "is missed, but on record as reproduced"),
    (f"published: 3.6, ours: {CERTAIN}, miss: misprint", "is reproduced, but on record as missed"),
    (f"published: 3.6, exact: 3.601, ours: {CERTAIN}", "differs from its exact value"),
    (f"published: 3.6, ours: {CERTAIN} / 0", "is missed"),
    ("published: above 0, ours: 0 / 0", "is missed"),
])
def test_an_outcome_that_differs_from_the_record_fails(backbook, figure, message):
    done = backbook("validate", study(backbook, figure), status=1)
    assert message in done.stderr and "NOT AS ON RECORD" in done.stdout


def test_a_small_sample_does_not_turn_a_known_miss_into_a_hit(backbook):
    exact = backbook.summary(*SAME_RUN)["lapses_exact", 3]["mean"]
    figure = f"published: {1.08 * exact:.2f}, ours: base.lapses@3, miss: misprint"
    assert findings(backbook, figure, options=("--paths", 200))[0]["outcome"] == "unclear"
    assert findings(backbook, figure, options=("--paths", 20000))[0]["outcome"] == "missed"


def test_a_known_miss_is_printed_with_its_cause(backbook):
    file = study(backbook, f"published: 5.0, ours: {CERTAIN}, miss: misprint")
    for options, row in [((), "figure 0  MISSED (1)"), (("--markdown",), "| figure 0 | **MISSED (1)** | 5.0 | 3.60 |")]:
        text = backbook("validate", file, *options).stdout
        assert row in text and "1. The paper has a misprint." in text


def test_all_faulty_formulas_are_reported_with_their_lines(backbook):
    faults = {"bse.lapses@3": "did you mean 'base'", "base.lapse@3": "did you mean 'lapses'",
              "base.lapses@1..4": "in years 0.25 to 3", "peak(base.lapses@3)": "is not a function",
              "(1 + 2": "not closed", "1 2": "expected + - * or /", "1 +": "neither a number",
              "base.lapses@1..2 - base.lapses@1..3": "joins 5 years with 9", "-" * 2000 + "1": "past the limit"}
    file = study(backbook, *[f'published: 1, ours: "{formula}"' for formula in faults])
    lines = backbook.refusal("validate", file).splitlines()
    for number, (line, message) in enumerate(zip(lines, faults.values(), strict=True), start=11):
        assert f"study.yaml:{number}: ours:" in line and message in line
    assert not (backbook.folder / "results" / "validation").exists()


def test_bad_studies_are_refused(backbook):
    text = backbook.refusal("validate", study(backbook, "published: about 3, ours: 1", "ours: 1",
                                              "published: 1, ours: 1, miss: misprnt", "exact: 1 to 2, ours: 1"))
    for message in ("is not a figure", "has no `published`", "did you mean 'misprint'", "is not one number"):
        assert message in text
    assert "did you mean 'barsotti-2016'" in backbook.refusal("validate", "barsoti-2016")
    assert "limit of 2,000,000" in backbook.refusal("validate", "barsotti-2016", "--paths", "1e7")


def test_a_figure_of_the_whole_sample_has_no_percentile(backbook):
    file = backbook.write("study.yaml", """title: A study
inputs: complete
runs: {base: {scenario: unit-linked-single}}
figures: [{name: capital, published: 1, ours: base.scr.p99.5}]
""")
    assert "scr is one figure of the whole sample" in backbook.refusal("validate", file)


def test_a_run_of_a_study_is_prepared_like_any_other(backbook):
    """The reported own funds are twice the reported SCR."""
    file = backbook.write("study.yaml", """title: A study
inputs: complete
set:
  simulation: {paths: 1, years: 1}
  nested: {inner_paths: 4, opening_paths: 4}
  solvency.reported: {own_funds: 5e8, scr: 2.5e8, tolerance: 100%}
runs: {base: {scenario: example-company}}
figures: [{name: ratio, published: 200%, ours: base.solvency_ratio@0}]
""")
    (row,) = read_rows(backbook.into_folder("validate", file) / "validation.csv")
    assert float(row["ours_low"]) == pytest.approx(2, rel=1e-9)
    assert "the studies' shortcut cannot value this" in backbook.refusal(
        "validate", file, *sets("valuation={method: shortcut, volatility_adjustment: 20bp}", "nested=null"))


def test_a_study_passes_on_what_its_runs_would_warn_of(backbook):
    backbook.write("mine.yaml", "extends: example-company\nsolvency: {opening_ratio: 150%}\n")
    file = backbook.write("study.yaml", """title: A study
inputs: complete
set:
  simulation: {paths: 1, years: 1}
  nested: {inner_paths: 4, opening_paths: 4}
  solvency.reported: {own_funds: 5e8, scr: 2.5e8, tolerance: 100%}
runs: {base: {scenario: mine.yaml}, again: {scenario: mine.yaml}}
figures: [{name: ratio, published: 200%, ours: base.solvency_ratio@0}]
alternative: {title: T, note: N, set: {solvency.reported: {own_funds: 6e8, scr: 3e8}}}
""")
    notes = backbook("validate", file).stderr
    assert notes.count("solvency.opening_ratio has no effect") == 1
    assert re.search(r"study, run 'base': .*reported", notes)
    assert re.search(r"study, alternative, run 'base': .*reported", notes)


def test_threads_do_not_change_the_findings(backbook):
    figure = "published: above 0, ours: base.intensity@3.median"
    assert findings(backbook, figure, options=("--threads", 1)) == findings(backbook, figure, options=("--threads", 3))


@pytest.mark.parametrize("name", ["kubitza-2019", "berdin-2017"])
def test_the_participating_studies_come_out_as_on_record(backbook, name):
    rows = read_rows(backbook.into_folder("validate", name, "--paths", 512) / "validation.csv")
    manual = (ROOT / "docs/studies/validation.md").read_text(encoding="utf-8").splitlines()
    assert {"reproduced", "missed"} <= {row["outcome"] for row in rows}
    for row in rows:
        line = next(line for line in manual if re.match(rf"\| {re.escape(row['figure'])} [|(]", line))
        assert ("MISSED" in line.split("|")[2]) == bool(row["cause"]) and row["published"].lstrip("'") in line


def test_an_alternative_reading_is_judged_on_its_own_record(backbook):
    """Twice the periods give twice the lapses."""
    def write(miss):
        text = HEAD.format(inputs="complete") + f"  - {{name: lapses, published: 3.6, ours: {CERTAIN}{miss}}}\n"
        backbook.write("study.yaml", text + "alternative: {title: T, note: N, set: {simulation.periods_per_year: 8}}\n")

    write(", alternative_miss: misprint")
    (row,) = read_rows(backbook.into_folder("validate", "study.yaml") / "validation.csv")
    assert (row["outcome"], row["alternative_outcome"], float(row["alternative_low"])) == (
        "reproduced", "missed", pytest.approx(7.2))
    write("")
    assert "study, alternative: 'lapses' is missed" in backbook("validate", "study.yaml", status=1).stderr


def test_too_few_paths_for_a_tail_fail_nothing(backbook):
    done = backbook("validate", "barsotti-2016", "--paths", 20, "--out", "out")
    assert "needs 2,000 paths" in done.stderr
    assert "unclear" in {row["outcome"] for row in read_rows(backbook.folder / "out/validation.csv")}
