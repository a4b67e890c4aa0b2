"""What a run's savings must not cost: true errors, no bias, an independent check, and keys that are obeyed.

The expected values are plain valuations, which have no control variate and every run on every path, and choices
of losers that are made policy by policy.
"""
import csv
import json
import os
import re
import subprocess
import sys

import numpy as np
import pytest
import yaml
from pytest import approx

from support import PROGRAM, ROOT, read_rows, read_summary, sets

PLAIN = "valuation.variance_reduction=false"
# One edition of the rules, so that `value` values the company once.
COMPANY = ["example-orsa", *sets("solvency.rules=2016")]
FIGURES = ["best_estimate", "fdb", "risk_margin", "own_funds", "scr", "scr_equity", "scr_longevity", "solvency_ratio"]
SEEDS = 48


def valued(backbook, *arguments):
    return {metric: row for (metric, year), row in read_summary(backbook.into_folder("value", *arguments)).items()
            if year == 0}


def unsized(backbook, *settings):
    """The example company with no number of paths."""
    file = backbook.into_folder("value", *COMPANY, "--paths", 2) / "config.yaml"
    file.write_text(file.read_text().replace("  paths: 2\n", "", 1))
    return [file, *sets(*settings)]


def generated(backbook, kind, policies):
    folder = backbook.folder / f"{kind}-{policies}"
    subprocess.run([sys.executable, ROOT / "scripts/benchmark/companies.py", kind, folder, "--policies", str(policies)],
                   check=True)
    return [folder / "scenario.yaml", *sets("solvency.rules=2016")]


def test_stated_errors_match_the_scatter_and_the_bias_is_small(backbook):
    """48 seeds give the scatter to a tenth, and the mean to a seventh of one error, besides the reference's own."""
    runs = [valued(backbook, *COMPANY, "--paths", 512, "--seed", seed) for seed in range(SEEDS)]
    plain = valued(backbook, *COMPANY, "--paths", 100_000, *sets(PLAIN))
    for name in FIGURES:
        means = [run[name]["mean"] for run in runs]
        stated = np.sqrt(np.mean([run[name]["std_error"] ** 2 for run in runs]))
        assert np.std(means, ddof=1) / stated == approx(1, abs=0.35), name
        doubt = np.hypot(stated / np.sqrt(SEEDS), plain[name]["std_error"])
        assert abs(np.mean(means) - plain[name]["mean"]) < 3 * doubt, name


def test_the_error_of_a_plan_matches_its_scatter(backbook):
    runs = [backbook.summary(*COMPANY, "--paths", 1, "--years", 2, "--seed", seed, *sets("market.volatility_scale=0"))
            for seed in range(32)]
    for year in 0, 2:
        errors = np.array([run["solvency_ratio_error", year]["mean"] for run in runs])
        assert errors.max() <= 0.005
        scatter = np.std([run["solvency_ratio", year]["mean"] for run in runs], ddof=1)
        assert scatter / np.sqrt(np.mean(errors ** 2)) == approx(1, abs=0.4), year


def test_control_variates_save_most_paths_and_leave_the_raw_paths_alone(backbook):
    def outcome(*settings):
        folder = backbook.into_folder("value", *COMPANY, "--paths", 2048,
                                      *sets("output.paths=[best_estimate]", *settings))
        return read_summary(folder), [(folder / name).read_text() for name in ("paths.csv", "martingale.csv")]

    (ours, our_files), (plain, plain_files) = outcome(), outcome(PLAIN)
    assert ours["solvency_ratio", 0]["std_error"] < plain["solvency_ratio", 0]["std_error"] / 3
    assert our_files == plain_files
    assert ours["leakage", 0] == plain["leakage", 0] and ours["leakage", 0]["std_error"] > 0
    assert ours["best_estimate", 0]["p50"] == plain["best_estimate", 0]["p50"]
    assert ours["best_estimate", 0]["mean"] == approx(ours["guaranteed_benefits", 0]["mean"] + ours["fdb", 0]["mean"])


def test_controls_that_are_only_rounding_take_nothing_off(backbook):
    """Without market volatility every control is 0, while random lapses still scatter the paths."""
    options = [*COMPANY, "--paths", 64, *sets("market.volatility_scale=0", "lapse={model: contagion, base: 3%}")]
    ours, plain = valued(backbook, *options), valued(backbook, *options, *sets(PLAIN))
    assert ours["best_estimate"]["std_error"] > 1000
    assert ours["best_estimate"]["mean"] == approx(plain["best_estimate"]["mean"], rel=1e-11)


def test_value_takes_the_paths_that_its_accuracy_needs_and_stores_them(backbook):
    company = unsized(backbook)
    counts = []
    for accuracy in 0.005, 0.001:
        folder = backbook.into_folder("value", *company, *sets(f"valuation.accuracy={accuracy}"))
        counts.append(yaml.safe_load((folder / "config.yaml").read_text())["simulation"]["paths"])
        assert json.loads((folder / "run.json").read_text())["paths"] == counts[-1]
        assert read_summary(folder)["solvency_ratio", 0]["std_error"] <= accuracy
    assert counts[0] == 1024 and 4096 < counts[1] < 65_536
    backbook("value", folder / "config.yaml", "--out", "again", "--threads", 3)
    assert (backbook.folder / "again/summary.csv").read_text() == (folder / "summary.csv").read_text()
    assert valued(backbook, *company, "--paths", 100)["scr"]["count"] == 100


def test_a_missed_accuracy_gets_a_note(backbook):
    done = backbook("value", *unsized(backbook, "valuation.accuracy=0.01%"), "--out", "out", "--quiet")
    assert re.search(r"standard error of 0\.0\d% misses valuation.accuracy; about [\d,]+ paths", done.stderr)


def test_what_ifs_take_the_paths_of_the_first_valuation(backbook):
    company = unsized(backbook, "valuation.accuracy=0.15%")
    own = valued(backbook, *company)["scr"]["count"]
    volatile = "valuation.risk_neutral.volatility=1.2%"
    assert valued(backbook, *company, *sets(volatile))["scr"]["count"] != own
    sweep = backbook.into_folder("sweep", *company, "--value", "--vary", volatile + ",0.3%")
    assert {float(row["count"]) for row in read_rows(sweep / "sweep.csv") if row["metric"] == "scr"} == {own}
    assert json.loads((sweep / "run.json").read_text())["paths"] == own
    compared = backbook.into_folder("compare", *company, "--value", "--variant-set", volatile)
    for name in "config.yaml", "variant.yaml":
        assert yaml.safe_load((compared / name).read_text())["simulation"]["paths"] == own
    sides = [next(float(row["mean"]) for row in read_rows(compared / name) if row["metric"] == "best_estimate")
             for name in ("base.csv", "variant.csv")]
    difference = next(float(row["mean"]) for row in read_rows(compared / "comparison.csv")
                      if row["metric"] == "best_estimate" and row["measure"] == "difference")
    assert difference == approx(sides[1] - sides[0], rel=1e-6)


def test_the_check_has_no_say_in_the_fit(backbook):
    def fitted(*settings):
        folder = backbook.into_folder("run", *COMPANY, "--years", 2, *sets(*settings), status=None)
        return read_summary(folder)["solvency_ratio", 2]["mean"]

    assert fitted("nested.check={nodes: 2, inner_paths: 4}") == approx(fitted("nested.check.nodes=24"), rel=1e-9)


def test_a_tighter_tolerance_grows_the_fit(backbook):
    def error(tolerance):
        folder = backbook.into_folder("run", "example-company", "--years", 1, status=None,
                                      *sets(f"nested.check={{nodes: 96, inner_paths: 256, tolerance: {tolerance}}}"))
        return np.mean([float(row["rms"]) for row in read_rows(folder / "nested.csv") if row["metric"] == "own_funds"])

    assert error("0.5%") < 0.9 * error("30%")


@pytest.mark.parametrize("kind", ["german", "french"])
def test_classes_of_policies_lose_what_the_policies_do(backbook, kind):
    """A book of up to 1,000 model points chooses policy by policy. Rows of next to no policies make it larger."""
    company = generated(backbook, kind, 400)
    options = [*company, "--paths", 32, *sets(PLAIN)]
    by_policy = valued(backbook, *options)
    file = company[0].parent / "policies.csv"
    rows = read_rows(file)
    with open(file, "a", newline="") as more:
        csv.DictWriter(more, rows[0]).writerows(
            {**rows[0], "policies": 1e-9, "cash_value": 1000 + i} for i in range(1000))
    by_class = valued(backbook, *options)
    assert by_class["best_estimate"]["mean"] == approx(by_policy["best_estimate"]["mean"], rel=1e-9)
    assert by_class["scr"]["mean"] == approx(by_policy["scr"]["mean"], rel=1e-4)
    assert by_class["scr"]["mean"] != approx(by_policy["scr"]["mean"], rel=1e-9)


@pytest.mark.parametrize("kind", ["german", "french"])
def test_the_nodes_of_a_large_book_are_those_that_value_finds(backbook, kind):
    """Without inner volatility, only the classes and the predicted shocks stand between a node and `value`.
    They may take a third of the check's tolerance."""
    company = generated(backbook, kind, 3000)
    options = [*company, "--years", 1, "--paths", 656,
               *sets("nested={volatility_scale: 0, fitting_paths: 192, check: {nodes: 2, inner_paths: 4}}")]
    folder = backbook.into_folder("run", *options)
    nodes = [row for row in read_rows(folder / "nested_nodes.csv") if row["metric"] == "solvency_ratio"]
    weakest = next(row for row in nodes if row["set"] == "weakest")
    assert all(float(row["fitted"]) == approx(float(row["direct"]), rel=0.01) for row in nodes)
    backbook("trace", *options, "--path", weakest["path"], "--export-year", 1, "--out", "node")
    exact = valued(backbook, "node/node/scenario.yaml", "--paths", 2, *sets("market.volatility_scale=0"))
    assert float(weakest["direct"]) == approx(exact["solvency_ratio"]["mean"], abs=0.001)


def test_pooled_annuities_pay_what_their_cohorts_do(backbook):
    """A trace keeps a cohort for each year of purchase. Its paths.csv comes from the valuation, which pools them."""
    folder = backbook.into_folder("trace", *generated(backbook, "german", 600), "--value", "--paths", 16, "--path", 3)
    by_cohort = read_rows(folder / "policies.csv")
    assert len({row["year"] for row in by_cohort if float(row["annuitised"] or 0) < 0}) > 20
    for row in read_rows(folder / "paths.csv")[1:]:
        paid = sum(float(cohort["annuity_payments"] or 0) for cohort in by_cohort if cohort["year"] == row["year"])
        assert float(row["annuity_payments"]) == approx(paid, rel=1e-9, abs=1e-3), row["year"]


def test_a_large_book_gives_the_same_bytes_on_any_threads(backbook):
    company = generated(backbook, "german", 1500)

    def files(threads):
        folder = backbook.into_folder("run", *company, "--years", 1, "--paths", 64, "--threads", threads, status=None,
                                      *sets("nested={fitting_paths: 32, opening_paths: 32, check: {nodes: 2}}"))
        return {file.name: file.read_bytes() for file in folder.glob("*.csv")}

    assert files(1) == files(3)


@pytest.mark.parametrize("command", ["value", "run"])
@pytest.mark.parametrize("kind", ["german", "french"])
def test_the_estimate_of_memory_is_right_within_a_factor_of_two(backbook, kind, command):
    options = [*generated(backbook, kind, 5000), "--years", 1, "--paths", 512,
               *sets("nested={fitting_paths: 64, opening_paths: 128, check: {nodes: 2, inner_paths: 4}}")]
    stated = re.search(r"A run on (\d+) threads? needs about ([\d,]+) MB",
                       backbook("check", *options, *(["--value"] if command == "value" else [])).stdout)
    run = subprocess.Popen([PROGRAM, command, *map(str, options), "--threads", stated[1], "--out", "out", "--quiet"],
                           cwd=backbook.folder, stderr=subprocess.DEVNULL)
    peak = os.wait4(run.pid, 0)[2].ru_maxrss / 1000
    assert (backbook.folder / "out/summary.csv").exists()
    assert 0.5 < float(stated[2].replace(",", "")) / peak < 2
