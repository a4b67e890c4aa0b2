"""A nested run's check of itself, and the other commands on nested runs."""
import signal
import subprocess
import time

import numpy as np
import pytest
from pytest import approx

from insurer_support import EXAMPLE_AS_STUDY
from support import PROGRAM, read_rows, read_summary, sets
from test_nested import SMALL, by_path

FEW = sets("simulation={paths: 64, years: 1}", "nested.opening_paths=256", "nested.check.nodes=8")
QUICK = ["example-company", *FEW]
BAD_FIT = ["low-rates", *FEW, *sets("market.volatility_scale=3", "nested.fitting_paths=16", "nested.inner_paths=4")]


def test_the_checks_table_follows_from_its_nodes(backbook):
    folder = backbook.into_folder("run", *QUICK, "--paths", 3072, "--report",
                                  *sets("nested.fitting_paths=1024", "output.paths=[solvency_ratio, own_funds_loss]",
                                        "nested.inner_paths=32", "solvency.rules=2016"))
    nodes, table = read_rows(folder / "nested_nodes.csv"), read_rows(folder / "nested.csv")
    assert [row["set"] for row in table[::3]] == ["typical", "weakest", "largest_loss"]

    def column(row, metric, name):
        return np.array([float(node[name]) for node in nodes if (node["set"], node["metric"]) == (row["set"], metric)])

    for row in table:
        fitted, direct, noise = (column(row, row["metric"], name) for name in ("fitted", "direct", "std_error"))
        scale = 1 if row["metric"] == "solvency_ratio" else column(row, "scr", "direct")
        gap, noise = (fitted - direct) / scale, noise / scale
        expected = {"nodes": 8, "bias": gap.mean(), "bias_std_error": gap.std(ddof=1) / 8 ** 0.5,
                    "rms": np.mean(gap ** 2) ** 0.5, "noise": np.mean(noise ** 2) ** 0.5, "largest": np.abs(gap).max(),
                    "error": max(np.mean(gap ** 2 - noise ** 2), 0) ** 0.5}
        assert {name: float(row[name]) for name in expected} == approx(expected, rel=1e-6) and row["result"] == "pass"

    unseen = np.genfromtxt(folder / "paths.csv", delimiter=",", names=True)[1::2][1024:]
    for row, order in zip(table[::3], (unseen["path"], unseen["solvency_ratio"], -unseen["own_funds_loss"])):
        chosen = unseen[np.argsort(order)[:8]]
        assert (column(row, "scr", "path") == chosen["path"]).all()
        assert column(row, "solvency_ratio", "fitted") == approx(chosen["solvency_ratio"])
    report = (folder / "report.html").read_text()
    assert "Fitted against direct" in report and "points on typical paths" in report
    assert "shortcut, which" not in report and "FAILED" not in report


def test_a_nodes_standard_error_is_its_scatter_over_inner_draws(backbook):
    """Without real-world volatility all nodes of a year are one company, with other inner paths."""
    folder = backbook.into_folder("run", *QUICK, *sets("market.volatility_scale=0", "nested.fitting_paths=128",
                                                       "nested.check={nodes: 100, inner_paths: 64}"))
    nodes = [node for node in read_rows(folder / "nested_nodes.csv") if node["set"] == "typical"]
    for metric in "own_funds", "scr", "solvency_ratio":
        own = [node for node in nodes if node["metric"] == metric]
        direct, errors = np.array([(float(node["direct"]), float(node["std_error"])) for node in own]).T
        assert direct.std(ddof=1) == approx(np.mean(errors ** 2) ** 0.5, rel=0.25)


def test_a_bad_fit_fails_everywhere(backbook):
    done = backbook("run", *BAD_FIT, "--out", "out", "--report", "--quiet", status=1)
    assert "fails its check" in done.stderr and "nested.fitting_paths" in done.stderr
    assert "fail" in {row["result"] for row in read_rows(backbook.folder / "out" / "nested.csv")}
    assert read_summary(backbook.folder / "out")["scr", 1]["count"] == 64
    assert "FAILED. Do not rely" in (backbook.folder / "out" / "report.html").read_text()
    assert "fails its check" in backbook("trace", *BAD_FIT, status=1).stderr
    backbook("sweep", *BAD_FIT, "--vary", "dividends.target_ratio=150%", "--out", "swept", status=1)
    backbook("report", "swept")
    assert "FAILED. Do not rely" in (backbook.folder / "swept" / "report.html").read_text()


def test_a_noisy_check_is_unsure(backbook):
    done = backbook("run", *QUICK, "--out", "out", *sets(
        "nested.fitting_paths=512", "nested.check={nodes: 24, inner_paths: 8, tolerance: 1.5%}"), status=None)
    assert "the nested check is unsure" in done.stderr
    assert read_rows(backbook.folder / "out" / "nested.csv")[0]["result"] == "unsure"


def test_compare_sets_a_study_beside_its_shortcut(backbook):
    folder = backbook.into_folder("compare", EXAMPLE_AS_STUDY, "--paths", 100, "--years", 2,
                                  "--variant-set", "nested={fitting_paths: 64, opening_paths: 256, check: {nodes: 0}}")
    gap = next(row for row in read_rows(folder / "comparison.csv") if row["metric"] == "solvency_ratio")
    assert float(gap["mean"]) == approx(2.30 - 1.63, abs=0.03)  # `value` against the shortcut.


def test_a_trace_has_the_runs_figures(backbook):
    options = ["example-company", "--paths", 100, "--years", 2]
    paths = by_path(backbook, *options, *sets(*SMALL), metrics=["scr", "tvog"])
    traced = backbook.into_folder("trace", *options, *sets(*SMALL), "--path", 90)
    accounts = read_rows(traced / "accounts.csv")
    for name in "scr", "tvog":
        assert [float(row["value"]) for row in accounts if row["metric"] == name] == approx(paths[name][89], rel=1e-11)
    assert "best_estimate" not in read_rows(traced / "policies.csv")[0]


def test_no_figure_of_the_shortcut_is_mixed_in(backbook):
    folder = backbook.into_folder("run", "example-company", "--paths", 20, "--years", 1,
                                  *sets(*SMALL, "output={cohorts: true, further_metrics: true}"))
    counts = {"policies", "cash_values", "lapse_rate", "crediting_rate", "surrenders"}
    accounts = {"premiums", "maturities", "death_benefits", "expenses", "interest_on_payments"}
    for name, metrics in ("cohorts.csv", counts), ("segments.csv", counts | accounts):
        assert {row["metric"] for row in read_rows(folder / name)} == metrics
    summary = read_summary(folder)
    assert ("asset_duration", 1) in summary and ("liability_duration", 1) not in summary


def test_a_run_off_goes_on_past_its_last_policy(backbook):
    summary = backbook.summary("low-rates", "--paths", 20, "--years", 5,
                               *sets(*SMALL, "policies.term=3", "policies.new_per_year=0"))
    assert summary["best_estimate", 5]["p99.5"] == approx(0, abs=1e-3)
    assert summary["own_funds", 5]["mean"] == approx(summary["assets_market", 5]["mean"])


def test_a_short_scenario_file_is_shared_or_refused(backbook):
    def file_of(paths):
        folder = backbook.into_folder("scenarios", "example-company", "--paths", paths, "--years", 1)
        return ["example-company", "--years", 1,
                *sets(f"market.scenario_file={folder / 'scenarios.csv'}", "nested.opening_paths=16")]

    assert "nested.method=direct" in backbook.refusal("run", *file_of(511))
    assert "300 of its paths serve the fit and 300 the check" in backbook("check", *file_of(600)).stderr
    assert "method: direct" in (backbook.into_folder("run", *file_of(3)) / "config.yaml").read_text()


@pytest.mark.parametrize("setting, message", [
    ("reinsurance.lapse_up={attachment: 10%, detachment: 40%, premium: 0.1%}", "--set reinsurance.lapse_up=null"),
    ("policies.suspension.solvency_ratio_below=100%", "each year-end"),
    ("nested.inner_paths=7", "is odd"), ("nested.method=lsmc", "one of regression, direct"),
    ("nested.check.inner_paths=1e6", "131")])
def test_what_cannot_apply_is_refused_by_name(backbook, setting, message):
    assert message in backbook.refusal("run", "low-rates", "--nested", *sets(setting))


def test_value_ignores_the_key(backbook):
    plain, nested = (backbook.into_folder("value", "low-rates", "--paths", 16, *more) for more in ([], ["--nested"]))
    assert (plain / "summary.csv").read_text() == (nested / "summary.csv").read_text()


@pytest.mark.parametrize("settings", [[], ["nested={method: direct, opening_paths: 4, inner_paths: 100000}"]])
def test_an_interrupt_stops_it_and_leaves_no_results(backbook, settings):
    with subprocess.Popen([PROGRAM, "run", "low-rates", "--nested", "--years", "100", *sets(*settings), "--out", "out"],
                          cwd=backbook.folder) as run:
        time.sleep(1.5)
        run.send_signal(signal.SIGINT)
        try:
            assert run.wait(60) == 130  # Left alone, it would take a quarter of an hour and more.
        finally:
            run.kill()
    assert {path.name for path in backbook.folder.rglob("*")} <= {"out", ".backbook-journal"}
