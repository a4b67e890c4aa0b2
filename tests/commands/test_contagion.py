"""The stand-alone contagion model.

"Reference" values were computed outside the program, from the formulas of docs/studies/contagion.md by adaptive
quadrature and, for the tails, by Fourier inversion. Simulated means may miss by four standard errors.
"""
import math
import random

import numpy as np
import pytest
from scipy import stats

from support import read_rows, read_summary, sets

NO_JUMPS = ("intensity.imitation_jump=0", "intensity.market_jump=0")


def run(backbook, *settings, periods=250, paths=1):
    return backbook.summary("contagion", "--paths", paths,
                            *sets(f"simulation.periods_per_year={periods}", *settings))


def assert_within_sampling_error(row, expected):
    assert abs(row["mean"] - expected) <= 4 * row["std_error"] + 1e-9


@pytest.mark.parametrize("settings, periods, metric, reference, rounding", [
    ([], 10, "long_run_intensity", 1.895973, 5e-7),
    (["market.volatility=5%"], 10, "long_run_intensity", 1.812037, 5e-7),
    (["market.volatility=20%"], 10, "long_run_intensity", 1.2, 1e-12),
    ([], 10, "long_run_variance", 5.030115, 5e-7),
    ([], 250, "intensity_variance_exact", 5.030115, 5e-7),
    ([], 10, "intensity_variance_exact", 2.103341, 5e-7),
    ([], 10, "intensity_exact", 1.197600, 5e-7),
    (["market.volatility=5%"], 10, "intensity_exact", 1.438449, 5e-7),
    (["market.volatility=20%"], 20, "lapses_exact", 43.585599, 5e-7),
    (["intensity.decay=0.5"], 20, "lapses_exact", 34.466211, 5e-7),
    (["intensity.decay=0.45"], 20, "lapses_exact", 47.273429, 5e-7),
    ([], 50, "triggers_exact", 4.773, 5e-4),
    (["intensity.market_jump=0"], 250, "lapses_exact", 291.000, 5e-4),
    ([], 250, "lapses_exact", 455.052, 5e-4),
    (["market.barrier=30%"], 250, "lapses_exact", 348.474, 5e-4),
    (["market.barrier=50%"], 250, "lapses_exact", 327.005, 5e-4),
    (["intensity.market_jump=2"], 250, "lapses_exact", 783.155, 5e-4),
    (["intensity.market_jump=10"], 250, "lapses_exact", 2751.776, 5e-4),
    ([], 250, "lapses_up_shock", 112.5, 0),
    ([], 250, "lapses_s_curve_shock", 375, 0),
    ([], 250, "lapses_mass_shock", 75 + 400, 0),
])
def test_closed_forms_match_the_reference_to_its_last_digit(backbook, settings, periods, metric, reference,
                                                            rounding):
    assert abs(run(backbook, *settings, periods=periods)[metric, 1]["mean"] - reference) <= rounding


@pytest.mark.parametrize("drift, volatility, barrier", [
    (0.01, 0.01, 0.1), (0.01, 1e-5, 0.1), (0.125, 0.5, 0.1), (-0.02, 0.1, 0.05), (0.3, 0.2, 0.01),
    (-0.5, 0.3, 0.002)])
def test_expected_triggers_match_the_law_of_the_running_maximum(backbook, drift, volatility, barrier):
    """Derived: the sum over j of P(the maximum of a drifting Brownian motion reaches j barriers)."""
    t, nu = 40, drift - volatility**2 / 2
    level, spread = np.arange(1, 20000) * math.log1p(barrier), volatility * math.sqrt(t)
    reflected = np.exp(2 * nu * level / volatility**2 + stats.norm.logcdf(-(level + nu * t) / spread))
    expected = (stats.norm.cdf((nu * t - level) / spread) + reflected).sum()
    found = run(backbook, f"market={{drift: {drift}, volatility: {volatility}, barrier: {barrier}}}",
                periods=t)
    assert found["triggers_exact", 1]["mean"] == pytest.approx(expected, rel=1e-8)


def random_settings(seed):
    draw = random.Random(seed).uniform
    decay = 10 ** draw(-1.3, 1)
    return [f"intensity.initial={draw(0, 3)}", f"intensity.floor={draw(0, 2)}", f"intensity.decay={decay}",
            f"intensity.imitation_jump={decay * draw(0, 0.9)}", f"intensity.market_jump={draw(0, 3)}",
            f"market.drift={draw(-0.02, 0.05)}", f"market.volatility={draw(0.05, 0.3)}",
            f"market.barrier={draw(0.02, 0.4)}"]


@pytest.mark.parametrize("settings", [
    [],
    ["market.drift=-1%", "market.volatility=10%"],
    ["market.drift=12.5%", "market.volatility=50%"],  # No drift in the log rate.
    ["market.volatility=0.0001%"],
    ["intensity.initial=0", "intensity.floor=2", "intensity.decay=0.1", "intensity.imitation_jump=0.05"],
    ["intensity.initial=0", "intensity.floor=0"],
    ["intensity.decay=0.5"],
    ["intensity.decay=0.45"],
    ["intensity.decay=200", "intensity.imitation_jump=20", "intensity.market_jump=20",
     "market.volatility=30%"],
    ["intensity.market_jump=0"],
    ["intensity.imitation_jump=0"],
    *map(random_settings, range(8)),
], ids=lambda settings: " ".join(settings)[:60])
def test_simulation_agrees_with_the_closed_forms(backbook, settings):
    found = run(backbook, *settings, periods=20, paths=20000)
    for metric, year in [("intensity", 0.5), ("intensity", 1), ("lapses", 0.5), ("lapses", 1),
                         ("triggers", 1), ("intensity_variance", 1)]:
        assert_within_sampling_error(found[metric, year], found[f"{metric}_exact", year]["mean"])


@pytest.mark.parametrize("settings, var, tvar",
                         [([], 1043, 1158.7), (["intensity.market_jump=0"], 783, 889.1)])
def test_the_tail_agrees_with_the_reference(backbook, settings, var, tvar):
    found = run(backbook, *settings, paths=30000)
    assert_within_sampling_error(found["lapses_var", 1], var)
    assert_within_sampling_error(found["lapses_tvar", 1], tvar)


def test_without_jumps_the_count_is_poisson(backbook):
    found = run(backbook, *NO_JUMPS, "intensity.initial=0.2", "output.tail_level=90%", periods=25,
                paths=50000)
    var = stats.poisson.ppf(0.9, 5)
    assert (found["lapses_var", 1]["mean"], found["lapses_var", 1]["std_error"]) == (var, 0)
    assert_within_sampling_error(found["lapses_tvar", 1],
                                 var + stats.poisson(5).expect(lambda k: k - var, lb=9) / 0.1)


@pytest.mark.parametrize("paths, per_mille", [(200, 995), (1000, 900), (777, 950), (3, 500), (1, 995)])
def test_the_tail_figures_follow_their_definition(backbook, paths, per_mille):
    out = backbook.into_folder("run", "contagion", "--paths", paths, *sets(
        "simulation.periods_per_year=12", "output.paths=[lapses]", f"output.tail_level={per_mille / 1000}"))
    counts = np.sort([float(row["lapses"]) for row in read_rows(out / "paths.csv") if row["year"] == "1"])
    var = counts[-(-per_mille * paths // 1000) - 1]
    found = read_summary(out)
    assert found["lapses_var", 1]["mean"] == var
    tvar = var + np.maximum(counts - var, 0).mean() / (1 - per_mille / 1000)
    assert found["lapses_tvar", 1]["mean"] == pytest.approx(tvar, rel=1e-10)


def test_the_standard_errors_of_the_tail_match_its_scatter_over_seeds(backbook):
    """The error of the VaR is below one lapse here, where a plain jackknife fails."""
    runs = [run(backbook, f"simulation.seed={seed}", "output.tail_level=95%", periods=10, paths=5000)
            for seed in range(50)]
    for metric in ("lapses_var", "lapses_tvar"):
        scatter = np.std([found[metric, 1]["mean"] for found in runs], ddof=1)
        stated = math.sqrt(np.mean([found[metric, 1]["std_error"] ** 2 for found in runs]))
        assert stated / scatter == pytest.approx(1, abs=0.3)  # Three standard errors of a scatter of 50.


def sensitivities(backbook, *settings):
    out = backbook.into_folder("run", "contagion", "--paths", 1,
                               *sets("simulation.periods_per_year=1", *settings))
    return {row["parameter"]: row for row in read_rows(out / "sensitivities.csv")}


def test_sensitivities_match_the_reference(backbook):
    found = sensitivities(backbook)
    for name, derivative, elasticity in [
            ("intensity.floor", 6, 0.6329), ("intensity.decay", -16.9597, -5.3671), ("gamma", -4.7399, -5),
            ("market.drift", 69.9471, 0.3689), ("market.volatility", -0.6995, -0.0037),
            ("market.barrier", -6.6384, -0.3501), ("delta", -0.4640, -0.3671)]:
        assert float(found[name]["derivative"]) == pytest.approx(derivative, abs=5e-5)
        assert float(found[name]["elasticity"]) == pytest.approx(elasticity, abs=5e-5)


def test_sensitivities_match_finite_differences(backbook):
    for key, row in sensitivities(backbook).items():
        if "." not in key:
            continue
        down, up = (run(backbook, f"{key}={float(row['value']) * math.exp(step)}", periods=1)
                    for step in (-1e-5, 1e-5))
        for part, column in [("intensity", "elasticity"), *((p, f"{p}_elasticity")
                                                            for p in ("structural", "market", "contagion"))]:
            change = math.log(up[f"long_run_{part}", 1]["mean"] / down[f"long_run_{part}", 1]["mean"])
            assert float(row[column]) == pytest.approx(change / 2e-5, abs=1e-5), (key, part)


def test_the_market_does_not_move_the_long_run_unless_it_drifts_up(backbook):
    falling = sensitivities(backbook, "market.drift=-1%")
    assert {falling[key]["derivative"] for key in ("market.drift", "market.barrier", "delta")} == {"0"}
    level = sensitivities(backbook, "market.drift=12.5%", "market.volatility=50%")
    assert level["market.drift"]["derivative"] == ""


@pytest.mark.parametrize("decay", [0.5, 0.45])
def test_an_explosive_process_has_no_long_run_level(backbook, decay):
    options = ("contagion", "--paths", 10,
               *sets(f"intensity.decay={decay}", "simulation.periods_per_year=20"))
    assert "no long-run level" in backbook("check", *options).stdout
    assert "no long-run level" in backbook("run", *options, "--out", "out").stdout
    found = read_summary(backbook.folder / "out")
    rows = [row for (metric, _), row in found.items() if metric.startswith("long_run")]
    assert [(row["count"], row["mean"]) for row in rows] == [(0, None)] * 5
    assert read_rows(backbook.folder / "out" / "sensitivities.csv") == []


@pytest.mark.parametrize("settings, words", [
    (["intensity.decay=0.3"], ["explosive", "event budget"]),
    (["intensity.imitation_jump=50"], ["explosive", "event budget"]),
    (["simulation.paths=1e9"], ["simulation.event_budget", "100,000,000,000", "use at most"]),
    (["simulation.event_budget=48000", "simulation.paths=100"], ["48,070 events", "at most 99 paths"]),
    (["intensity.floor=1e6", "simulation.paths=1"], ["10,000,000 a path"]),
    (["market.barrier=0.001%"], ["market.barrier", "100,000"]),
    (["intensity.decay=5000"], ["intensity.decay", "1,000,000"]),
    (["simulation.sampling=antithetic"], ["simulation.sampling", "write random"]),
    (["intensity.decay=0", "market.volatility=0", "output.tail_level=99.5"],
     ["intensity.decay", "market.volatility", "% sign"]),
])
def test_bad_runs_are_refused_before_they_start(backbook, settings, words):
    for command in ("check", "run"):
        message = backbook.refusal(command, "contagion", *sets(*settings))
        assert all(word in message for word in words), message
    assert not (backbook.folder / "results").exists()


def test_a_thin_tail_is_noted(backbook):
    assert "at least 2,000 paths" in backbook("check", "contagion", "--paths", 1999).stderr
    assert backbook("check", "contagion", "--paths", 2000).stderr == ""


def test_a_sample_without_the_rare_runs_is_noted(backbook):
    rare = sets("intensity={floor: 0, decay: 800, imitation_jump: 800, market_jump: 0}")
    assert "rare, long runs" in backbook("run", "contagion", "--paths", 100, *rare).stderr
    assert "rare, long runs" not in backbook("run", "contagion", "--paths", 100).stderr


def paths_of(backbook, paths, *settings):
    out = backbook.into_folder("run", "contagion", "--paths", paths, *sets(
        "simulation.periods_per_year=30", "output.paths=[intensity, lapses, triggers]", *settings))
    return read_rows(out / "paths.csv")


def test_a_path_depends_on_neither_the_other_paths_nor_the_horizon(backbook):
    few = paths_of(backbook, 21)
    assert paths_of(backbook, 150)[:len(few)] == few
    longer = [row for row in paths_of(backbook, 21, "simulation.years=3") if float(row["year"]) <= 1]
    for metric in ("intensity", "lapses"):
        assert [row[metric] for row in longer] == [row[metric] for row in few]


def test_triggers_do_not_shift_with_the_intensity(backbook):
    base, changed = (paths_of(backbook, 50, "market.volatility=10%", f"intensity.floor={floor}")
                     for floor in (0.2, 1))
    assert [row["triggers"] for row in base] == [row["triggers"] for row in changed]
    assert len({row["triggers"] for row in base}) > 4


def test_results_do_not_depend_on_the_threads(backbook):
    one, three = (backbook.into_folder("run", "contagion", "--paths", 5000, "--threads", n) for n in (1, 3))
    assert (one / "summary.csv").read_bytes() == (three / "summary.csv").read_bytes()
