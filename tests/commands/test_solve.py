"""`solve`. Each solution is checked by a plain run at the printed value."""
import re
import statistics

import pytest

from models import CONTAGION, PARTICIPATING, UNIT_LINKED, VALUATION
from support import read_rows, read_summary, sets


def solve(backbook, run, vary, until, status=0):
    done = backbook("solve", *run, "--vary", vary, "--until", until, "--out", "out", status=status)
    assert len(read_rows(backbook.folder / "out/search.csv")) + 1 <= 25
    return done.stdout + done.stderr


def solution(backbook):
    [row] = read_rows(backbook.folder / "out/solution.csv")
    assert list(row) == ["key", "value", "achieved"]
    return float(row["value"]), float(row["achieved"])


@pytest.mark.parametrize("run, key, low, known, high, metric, year, statistic", [
    (PARTICIPATING.run, "policies.surrender_penalty", "0", "7.7%", "30%", "lapse_rate", 3, "mean"),
    (PARTICIPATING.run, "market.volatility_scale", "0.5", "1.234", "2", "rate_10y", 2, "p95"),
    (VALUATION.run, "crediting.participation", "70%", "83%", "95%", "own_funds", 0, "mean"),
    (UNIT_LINKED.run, "lapse.scale", "0.5", "1.234", "2", "scr", 0, "mean"),
    (CONTAGION.run, "intensity.floor", "0", "0.1234", "1", "lapses_exact", 0.5, "mean")],
    ids=["mean", "percentile", "valuation", "unit_linked", "contagion"])
def test_the_printed_value_gives_the_target(backbook, run, key, low, known, high, metric, year, statistic):
    target = backbook.summary(*run, *sets(f"{key}={known}"))[metric, year][statistic]
    printed = solve(backbook, run, f"{key}={low}:{high}", f"{metric}@{year}.{statistic}={target}")
    rerun = backbook.into_folder("run", *run, *sets(printed.splitlines()[0]))
    assert read_summary(rerun)[metric, year][statistic] == solution(backbook)[1]
    assert solution(backbook)[1] == pytest.approx(target, rel=1e-4)
    assert (rerun / "summary.csv").read_bytes() == (backbook.folder / "out/summary.csv").read_bytes()


def test_a_probability_is_met_within_one_path(backbook):
    run = ["low-rates", *PARTICIPATING.run[1:]]
    printed = solve(backbook, run, "solvency.opening_ratio=101%:900%", "breach@3.mean=25%")
    assert solution(backbook)[1] == pytest.approx(32 / 130)  # 25% lies between 32 and 33 paths.
    assert "steps over the target" in printed and "standard error" in printed


def test_a_whole_key_stays_whole(backbook):
    target = backbook.summary(*UNIT_LINKED.run, *sets("policies.term=17"))["pvfp", 0]["mean"] - 1e5
    assert "policies.term=17\n" in solve(backbook, UNIT_LINKED.run, "policies.term=5:40", f"pvfp={target}")


def test_a_percentile_that_is_no_column_is_added(backbook):
    solve(backbook, UNIT_LINKED.run, "market.fund.volatility=1%:50%", "unit_price@2.p12.5=0.8")
    assert read_summary(backbook.folder / "out")["unit_price", 2]["p12.5"] == pytest.approx(0.8, rel=1e-4)


@pytest.mark.parametrize("until", ["intensity@1.mean=1.5", "intensity@1.p75=2"])
def test_the_standard_error_matches_the_scatter_over_seeds(backbook, until):
    """The deviation of 12 values has a relative standard error of 21%; the bounds are 3 of them in logs."""
    values, errors = [], []
    for seed in range(12):
        run = ["contagion", "--paths", 256, "--seed", seed, "--threads", 1,
               *sets("simulation.periods_per_year=1", "market.drift=20%", "intensity.imitation_jump=0")]
        printed = solve(backbook, run, "intensity.market_jump=0:5", until)
        values.append(solution(backbook)[0])
        errors.append(float(re.search(r"standard error of (\S+)", printed)[1]))
    assert 0.53 < statistics.stdev(values) / statistics.mean(errors) < 1.9


def test_no_solution_is_said_and_leaves_no_stale_one(backbook):
    solve(backbook, CONTAGION.run, "intensity.floor=0:1", "lapses_exact=10")
    assert "No solution" in solve(backbook, CONTAGION.run, "intensity.floor=0:1", "lapses=-1", status=1)
    assert not (backbook.folder / "out/solution.csv").exists()
    assert "stays at" in solve(backbook, CONTAGION.run, "shocks.lapse_up=0:1", "lapses=5", status=1)


def test_a_response_that_turns_back_is_reported(backbook):
    """A lognormal's upper quartile is exp(0.67 s - s^2 / 2) times its mean, which peaks at s = 0.67."""
    printed = solve(backbook, UNIT_LINKED.run, "market.fund.volatility=1%:100%", "unit_price@2.p75=1.15")
    assert "not monotone" in printed and "this is the lowest" in printed
    assert solution(backbook)[0] < 0.3


@pytest.mark.parametrize("vary, until, message", [
    ("intensity.floor=1", "lapses=1", "LOW:HIGH"), ("intensity.floor=1:0", "lapses=1", "lower end first"),
    ("intensity.floor=-1:1", "lapses=1", "out of range"), ("intensity.flor=0:1", "lapses=1", "'floor'"),
    ("simulation.seed=1:9", "lapses=1", "holds fixed"), ("description=0:1", "lapses=1", "not a number"),
    ("intensity.floor=0:1", "lapses", "METRIC@YEAR.STAT=VALUE"),
    ("intensity.floor=0:1", "lapse=1", "did you mean 'lapses'"),
    ("intensity.floor=0:1", "lapses@2.mean=1", "has no year '2'"),
    ("intensity.floor=0:1", "lapses@1.median=1", "not a statistic"),
    ("intensity.floor=0:1", "lapses_var@1.p5=1", "no percentiles")])
def test_bad_questions_are_refused(backbook, vary, until, message):
    assert message in backbook.refusal("solve", *CONTAGION.run, "--vary", vary, "--until", until)
