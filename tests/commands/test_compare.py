"""`compare`. Expected values are derived with NumPy from the paths.csv of two plain runs."""
import json
import math

import numpy as np
import pytest

from models import CONTAGION, PARTICIPATING, UNIT_LINKED, each_model
from support import read_rows, read_summary, sets


def comparison(folder):
    return {(row["measure"], row["metric"], float(row["year"])): row
            for row in read_rows(folder / "comparison.csv")}


@each_model
def test_each_side_is_its_plain_run_and_the_folder_reruns(backbook, example):
    change = f"{example.key}={example.values[0]}"
    folder = backbook.into_folder("compare", *example.run, "--variant-set", change)
    base = backbook.into_folder("run", *example.run)
    variant = backbook.into_folder("run", *example.run, *sets(change))
    assert (folder / "base.csv").read_bytes() == (base / "summary.csv").read_bytes()
    assert (folder / "variant.csv").read_bytes() == (variant / "summary.csv").read_bytes()
    rows, before, after = comparison(folder), read_summary(base), read_summary(variant)
    assert len(rows) == 2 * len(before)
    for key, row in before.items():
        if row["count"] == after[key]["count"] == example.run[2]:
            assert float(rows["difference", *key]["mean"]) == pytest.approx(
                after[key]["mean"] - row["mean"], rel=1e-9, abs=1e-10 * abs(row["mean"]) + 1e-12)
    assert example.key in json.loads((folder / "run.json").read_text())["changes"]
    again = backbook.into_folder("compare", folder / "config.yaml", folder / "variant.yaml", "--threads", 1)
    assert (again / "comparison.csv").read_bytes() == (folder / "comparison.csv").read_bytes()


def test_statistics_are_those_of_the_paths(backbook):
    def values(*options):
        folder = backbook.into_folder("run", *CONTAGION.run, *sets("output.paths=[lapses]"), *options)
        return np.array([float(row["lapses"]) for row in read_rows(folder / "paths.csv")
                         if row["year"] == "0.5"])

    base, variant = values(), values(*sets("intensity.floor=0.4"))
    rows = comparison(backbook.into_folder("compare", *CONTAGION.run, "--variant-set", "intensity.floor=0.4"))
    assert 0 < np.count_nonzero(base) < len(base)
    for measure, paths in ("difference", variant - base), ("ratio", variant[base != 0] / base[base != 0]):
        row = rows[measure, "lapses", 0.5]
        expected = [len(paths), paths.mean(), paths.std(ddof=1) / len(paths) ** 0.5, np.percentile(paths, 95)]
        assert [float(row[name]) for name in ("count", "mean", "std_error", "p95")] == pytest.approx(expected)


def test_figures_get_paired_standard_errors(backbook):
    folder = backbook.into_folder("compare", *UNIT_LINKED.run, "--variant-set", "lapse.scale=1.01")
    [base], [variant] = ([row for row in read_rows(folder / name) if row["metric"] == "scr"]
                         for name in ("base.csv", "variant.csv"))
    rows = comparison(folder)
    unpaired = math.hypot(float(base["std_error"]), float(variant["std_error"]))
    assert 0 < float(rows["difference", "scr", 0]["std_error"]) < unpaired / 20
    assert float(rows["ratio", "scr", 0]["mean"]) == pytest.approx(
        float(variant["mean"]) / float(base["mean"]), rel=1e-10)


def test_a_scenario_against_itself_differs_by_nothing(backbook):
    done = backbook("compare", "sharp-rise", *PARTICIPATING.run, "--out", "out")
    assert "are the same" in done.stderr
    for (measure, _, _), row in comparison(backbook.folder / "out").items():
        assert {row["mean"], row["p0.5"], row["p99.5"]} <= {"", "0" if measure == "difference" else "1"}


@pytest.mark.parametrize("options, message", [
    ([], "nothing to compare"), (["unit-linked-single"], "model: is contagion"),
    (["--variant-set", "simulation.seed=1"], "--seed"), (["--variant-set", "simulation.paths=9"], "--paths"),
    (["--variant-set", "simulation.sampling=antithetic"], "simulation.sampling"),
    (["--variant-set", "intensity.flor=1"], "--variant-set")])
def test_pairs_that_cannot_share_draws_are_refused(backbook, options, message):
    assert message in backbook.refusal("compare", "contagion", *options, "--paths", 8)


def test_years_that_one_side_lacks_are_reported(backbook):
    done = backbook("compare", *PARTICIPATING.run, "--variant-set", "simulation.years=2", "--out", "out")
    assert "only one side has" in done.stderr
    assert {year for _, _, year in comparison(backbook.folder / "out")} == {0, 1, 2}
