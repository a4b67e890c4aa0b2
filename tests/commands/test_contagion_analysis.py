"""The contagion model under the commands that serve every model."""
import math

import pytest

from support import read_rows, sets

SHORT = sets("simulation.periods_per_year=30")


def at_horizon(rows, metric):
    return [row for row in rows if (row["metric"], row["year"]) == (metric, "1")]


@pytest.mark.parametrize("path", [1, 21])
def test_a_trace_is_the_path_of_the_run_and_obeys_the_process(backbook, path):
    events = read_rows(backbook.into_folder("trace", "contagion", "--path", path, *SHORT) / "events.csv")
    run = backbook.into_folder("run", "contagion", "--paths", 40, *SHORT, *sets("output.paths=[intensity, lapses]"))
    simulated = [row for row in read_rows(run / "paths.csv") if row["path"] == str(path)]
    ends = [event for event in events if event["event"] == "period_end"]
    for column in ("year", "intensity", "lapses"):
        assert [float(row[column]) for row in ends] == pytest.approx([float(row[column]) for row in simulated])

    time, intensity, counts = 0, 0.3, {"lapse": 0, "trigger": 0, "period_end": 0}
    for event in events:
        intensity = 0.2 + (intensity - 0.2) * math.exp(-0.6 * (float(event["time"]) - time)) + float(event["jump"])
        time = float(event["time"])
        counts[event["event"]] += 1
        assert float(event["intensity"]) == pytest.approx(intensity, rel=1e-8)
        assert (int(event["lapses"]), int(event["triggers"])) == (counts["lapse"], counts["trigger"])
    assert min(counts.values()) > 0


def test_a_trace_past_its_limit_is_refused(backbook):
    message = backbook.refusal("trace", "contagion", "--path", 1, "--paths", 1, *sets("intensity.floor=1000"))
    assert "1,000,000" in message


def test_a_sweep_runs_into_the_explosive_range(backbook):
    out = backbook.into_folder("sweep", "contagion", "--paths", 2000, *SHORT, "--vary", "intensity.decay=0.6,0.5")
    rows = read_rows(out / "sweep.csv")
    stable, explosive = at_horizon(rows, "long_run_intensity")
    assert (float(stable["mean"]), explosive["mean"]) == (pytest.approx(1.895973), "")
    alone = backbook.summary("contagion", "--paths", 2000, *SHORT)
    assert float(at_horizon(rows, "lapses_var")[0]["mean"]) == alone["lapses_var", 1]["mean"]


def test_a_sweep_past_the_event_budget_is_refused(backbook):
    assert "event budget" in backbook.refusal("sweep", "contagion", "--vary", "intensity.decay=0.6,0.3")


def test_compare_finds_the_lapses_that_the_market_causes(backbook):
    out = backbook.into_folder("compare", "contagion", "contagion", "--paths", 4000, *SHORT,
                               "--variant-set", "intensity.market_jump=0")
    rows = [row for row in read_rows(out / "comparison.csv") if row["measure"] == "difference"]
    (simulated,), (exact,) = at_horizon(rows, "lapses"), at_horizon(rows, "lapses_exact")
    assert float(exact["mean"]) < -5
    assert abs(float(simulated["mean"]) - float(exact["mean"])) < 4 * float(simulated["std_error"])


def test_diff_tells_another_seed_from_another_process(backbook):
    base, reseeded, changed = (
        backbook.into_folder("run", "contagion", "--paths", 4000, *SHORT, *sets(setting))
        for setting in ("simulation.seed=1", "simulation.seed=2", "intensity.floor=0.3"))
    backbook("diff", base, base)
    backbook("diff", base, reseeded, status=1)
    backbook("diff", base, reseeded, "--sigma", 4)
    backbook("diff", base, changed, "--sigma", 4, status=1)


def test_solve_finds_the_imitation_behind_a_long_run_level(backbook):
    """Derived: without triggers the level is 0.12 / (0.6 - jump), which is 2 at 0.54."""
    out = backbook.into_folder("solve", "contagion", "--paths", 100, *SHORT, *sets("intensity.market_jump=0"),
                               "--vary", "intensity.imitation_jump=0.1:0.58", "--until", "long_run_intensity@1.mean=2")
    assert float(read_rows(out / "solution.csv")[0]["value"]) == pytest.approx(0.54, abs=1e-4)
