"""Sampling methods and --precision. A standard error is honest if it matches the scatter over seeds."""
import json

import numpy as np
import pytest
from scipy import stats

from processes import visible_files
from support import read_rows, read_summary, sets

METHODS = ["random", "antithetic", "sobol"]
SEEDS = 24


def over_seeds(backbook, figures, *arguments):
    """The means and the standard errors, by seed and then by figure."""
    runs = [backbook.summary(*arguments, "--seed", seed) for seed in range(SEEDS)]
    return [np.array([[run[figure][column] for figure in figures] for run in runs])
            for column in ("mean", "std_error")]


def assert_honest(means, errors):
    """The ratio of the two variances is F-distributed, with about 30 degrees of freedom behind each error.
    The bounds, 0.27 and 2.5, leave out one case in 5000."""
    low, high = stats.f.interval(1 - 2e-4, SEEDS - 1, 30 * SEEDS)
    ratios = means.var(axis=0, ddof=1) / (errors ** 2).mean(axis=0)
    assert ((low < ratios) & (ratios < high)).all(), ratios


def test_standard_errors_are_honest_and_all_methods_agree(backbook):
    figures = [("rate_10y", 1), ("lapse_rate", 2), ("solvency_ratio", 2)]
    found = {method: over_seeds(backbook, figures, "sharp-rise", "--years", 2, "--paths", 4500, "--sampling", method)
             for method in METHODS}
    for means, errors in found.values():
        assert_honest(means, errors)
    sobol_means, sobol_errors = found["sobol"]
    for means, errors in (found["random"], found["antithetic"]):
        error_of_gap = np.sqrt((errors ** 2 + sobol_errors ** 2).mean(axis=0) / SEEDS)
        assert (abs(means.mean(axis=0) - sobol_means.mean(axis=0)) < 4 * error_of_gap).all()
    assert (sobol_errors.mean(axis=0) < found["random"][1].mean(axis=0) / 2).all()


def test_sobol_errors_of_figures_built_from_means_are_honest(backbook):
    short = sets("policies.term=3")
    assert_honest(*over_seeds(backbook, [("pvfp", 0), ("scr", 0)], "unit-linked-single", *short,
                              "--paths", 4096, "--sampling", "sobol"))


@pytest.mark.parametrize("method", METHODS)
def test_threads_do_not_change_a_byte(backbook, method):
    command = ["run", "sharp-rise", "--years", 3, "--paths", 8192 + 77, "--sampling", method,
               *sets("output.paths=[solvency_ratio]")]
    one, two, seven = (visible_files(backbook.into_folder(*command, "--threads", threads)) for threads in (1, 2, 7))
    assert one == two == seven


@pytest.mark.parametrize("method", METHODS)
def test_a_path_depends_on_neither_the_number_of_paths_nor_of_years(backbook, method):
    def paths(count, years):
        out = backbook.into_folder("run", "sharp-rise", "--paths", count, "--years", years, "--sampling", method,
                                   *sets("output.paths=[rate_10y]"))
        return {tuple(row.values()) for row in read_rows(out / "paths.csv")}

    assert paths(131, 2) < paths(4200, 4)


def test_sobol_with_few_paths_gets_a_note(backbook):
    assert "2 of its 32 scrambles" in backbook("run", "sharp-rise", "--paths", 200, "--sampling", "sobol").stderr


def test_an_unknown_method_is_refused(backbook):
    assert "did you mean 'sobol'" in backbook.refusal("run", "sharp-rise", "--sampling", "sobel")


@pytest.mark.parametrize("command, metric, year", [
    (["run", "sharp-rise", "--years", 2], "solvency_ratio", 2),
    (["run", "unit-linked-single", *sets("policies.term=3")], "scr", 0),
    (["run", "contagion", *sets("simulation.periods_per_year=10")], "lapses", 1),
], ids=lambda value: value[1] if isinstance(value, list) else "")
def test_a_run_to_a_precision_stops_in_time_and_reruns(backbook, command, metric, year):
    first_error = read_summary(backbook.into_folder(*command, "--paths", 4096))[metric, year]["std_error"]
    wanted = first_error / 1.6  # Takes about 4096 x 1.6^2 = 10,500 paths.
    to_precision = [*command, "--precision", f"{metric}@{year}={wanted}"]
    out = backbook.into_folder(*to_precision, "--threads", 1)
    row = read_summary(out)[metric, year]
    assert row["std_error"] <= wanted and 8192 <= row["count"] <= 32768
    assert json.loads((out / "run.json").read_text())["paths"] == row["count"]
    assert visible_files(backbook.into_folder(*to_precision, "--threads", 7)) == visible_files(out)
    assert visible_files(backbook.into_folder("run", out / "config.yaml")) == visible_files(out)


def test_a_precision_out_of_reach_stops_at_the_cap(backbook):
    done = backbook("run", "sharp-rise", "--years", 1, "--paths", 5000, "--precision", "rate_10y@1=1e-12",
                    "--out", "out", status=1)
    assert "after 5,000 paths, which is the cap" in done.stderr
    assert read_summary(backbook.folder / "out")["rate_10y", 1]["count"] == 5000


@pytest.mark.parametrize("precision, words", [
    ("1%", "METRIC@YEAR=ERROR"), ("solvency_ration@5=1%", "did you mean 'solvency_ratio'"),
    ("solvency_ratio@11=1%", "has no year 11"), ("solvency_ratio@x=1%", "the year"),
    ("solvency_ratio@5=0", "--precision"), ("solvency_ratio@5=nan", "--precision"),
])
def test_a_bad_precision_is_refused(backbook, precision, words):
    assert words in backbook.refusal("run", "sharp-rise", "--precision", precision)
    assert visible_files(backbook.folder) == {}
