"""`calibrate contagion`, on histories simulated here by another method: as a branching process."""
import math

import numpy as np
import pytest

from calibrating import Fitted, write_table

BASE = {"floor": 0.2, "decay": 0.6, "imitation_jump": 0.5, "market_jump": 2 / 3}
STRONG = {"floor": 1, "decay": 0.6, "imitation_jump": 0.35, "market_jump": 4}


def history(floor, decay, imitation_jump, market_jump, days=2500, drift=0.002, seed=1):
    """Each trigger and each lapse has a Poisson number of lapses as offspring, after exponential delays."""
    draw, ticks = np.random.default_rng(seed), 20
    variance = 0.01**2 / ticks
    moves = draw.normal(drift / ticks - variance / 2, math.sqrt(variance), days * ticks)
    log_rate = np.concatenate([[0], moves.cumsum()])
    peaks = log_rate[:-1] + (moves + np.sqrt(moves**2 + 2 * variance * draw.exponential(size=moves.size))) / 2
    highest = np.maximum.accumulate(peaks)
    triggers = (np.searchsorted(highest, np.arange(math.log(1.1), highest[-1], math.log(1.1))) + 0.5) / ticks

    def offspring(times, jump):
        parents = np.repeat(times, draw.poisson(draw.exponential(jump, times.size) / decay))
        return parents + draw.exponential(1 / decay, parents.size)

    unprovoked = draw.uniform(0, days, draw.poisson(floor * days))
    generations = [np.concatenate([unprovoked, offspring(triggers, market_jump)])]
    while generations[-1].size:
        generations.append(offspring(generations[-1], imitation_jump))
    return {"date": np.busday_offset("1950-01-02", np.arange(days + 1)),
            "lapses": np.histogram(np.concatenate(generations), np.arange(-1, days + 1))[0],
            "market_rate": np.exp(log_rate[::ticks]) / 100}


def test_a_long_history_gives_back_its_parameters(backbook):
    fit = Fitted(backbook, "contagion", write_table(backbook, history(**STRONG, days=25000)))
    fit.assert_recovers("intensity", STRONG)
    fit.assert_recovers("market", {"drift": 0.002, "volatility": 0.01})
    for key, truth in STRONG.items():
        assert fit.error(f"intensity.{key}") < 0.1 * truth


def test_ten_years_of_the_base_case_are_recovered_and_run_as_pasted(backbook):
    rows = history(**BASE, drift=0.01)
    fit = Fitted(backbook, "contagion", write_table(backbook, rows))
    fit.assert_recovers("intensity", BASE)
    assert fit.value("simulation.periods_per_year") == 261
    found = fit.run_pasted("contagion", "--paths", 100)
    assert found["long_run_intensity", 1]["mean"] == pytest.approx(rows["lapses"].mean(), rel=0.02)


def test_the_standard_errors_match_the_scatter_over_histories(backbook):
    fits = [Fitted(backbook, "contagion", write_table(backbook, history(**STRONG, seed=seed)))
            for seed in range(20)]
    for key, truth in STRONG.items():
        misses = [(fit.value(f"intensity.{key}") - truth) / fit.error(f"intensity.{key}") for fit in fits]
        size = math.sqrt(np.mean(np.square(misses)))
        assert size == pytest.approx(1, abs=0.5), key  # Three standard errors.


def test_imitation_alone_needs_no_market_rate(backbook):
    rows = history(**{**BASE, "market_jump": 0})
    del rows["market_rate"]
    fit = Fitted(backbook, "contagion", write_table(backbook, rows), "--set", "triggers=false")
    fit.assert_recovers("intensity", {key: BASE[key] for key in ("floor", "decay", "imitation_jump")})
    assert fit.run_pasted("contagion", "--paths", 10)["triggers", 1]["mean"] == 0


@pytest.mark.parametrize("change, words", [
    (lambda rows: {name: column[:60] for name, column in rows.items()}, "too little data: 60 rows"),
    (lambda rows: {**rows, "lapses": rows["lapses"] * 0 + 2}, "lapses: is constant"),
    (lambda rows: {**rows, "market_rate": rows["lapses"] * 0 + 0.02}, "market_rate: is constant"),
    (lambda rows: {**rows, "market_rate": rows["market_rate"][::-1]}, "lower `barrier`"),
    (lambda rows: {**rows, "market_rate": rows["market_rate"] - 0.02}, "above 0"),
    (lambda rows: {**rows, "lapses": np.random.default_rng(1).poisson(3, 2501)}, "no more than chance"),
    (lambda rows: {**rows, "lapses": rows["lapses"].max() - rows["lapses"]}, "do not rise after a trigger"),
    (lambda rows: {name: np.delete(column, range(100, 120)) for name, column in rows.items()},
     "data.csv:102: date: 1950-06-19 is 31 days after"),
])
def test_a_history_that_cannot_be_fitted_is_refused(backbook, change, words):
    assert words in backbook.refusal("calibrate", "contagion",
                                     write_table(backbook, change(history(**STRONG))))
