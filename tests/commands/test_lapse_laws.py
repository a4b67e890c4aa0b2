"""What the reference model does not cover: benchmarks, events, the common shock and contagion."""
import math

import numpy as np
import pytest
from pytest import approx

from insurer_support import POLICY_COLUMNS, Trace, write_small_company
from support import read_rows, sets

NO_PARTICIPATION = ("crediting.participation=0%", "history.participation_rate=0%")  # The guarantee is credited.


def test_gdv_gives_the_surveys_example(backbook):
    """Published (Milliman, 2025): a market rate of 6% against 1.5% credited gives 4.5%."""
    scenario = write_small_company(backbook)
    backbook.write("curve.csv", "maturity,spot_rate\n10,6%\n")
    assert Trace(backbook, scenario, "lapse.model=gdv", "history.participation_rate=1.5%")["lapse_rate", 1] == approx(
        0.045
    )


@pytest.mark.parametrize(
    "benchmark, first, second",
    [
        ("{}", 0.04, 0.06),
        ("{maturity: 1}", 0.02, None),
        ("{bond_class: DE}", 1.04 * 1.01 - 1, 1.06 * 1.01 - 1),
        ("{mix: [{weight: 25%, maturity: 1}, {weight: 75%}]}", 0.035, None),
        ("{smoothing: 25%}", 0.04, 0.055),
    ],
)
def test_benchmarks(backbook, benchmark, first, second):
    """Derived: the lapse rate is 1% times (1 + 100 gap), which is the benchmark itself when 1% is credited."""
    scenario = write_small_company(backbook)
    backbook.write("curve.csv", "maturity,spot_rate\n1,2%\n10,4%\n")
    backbook.write("paths.csv", "path,year,spot_10,spread_S\n1,1,6%,1%\n1,2,6%,1%\n1,3,6%,1%\n")
    trace = Trace(
        backbook,
        scenario,
        *NO_PARTICIPATION,
        "market={scenario_file: paths.csv, spreads: {S: {mean: 1%}}}",
        "assets.bonds.sovereign.DE.spread=S",
        f"lapse={{model: gdv, base: 1%, threshold: 0%, factor: 100, benchmark: {benchmark}}}",
    )
    assert trace["lapse_rate", 1] == approx(first)
    assert second is None or trace["lapse_rate", 2] == approx(second)


def test_an_event_strikes_once_and_is_not_extrapolated(backbook):
    trace = Trace(backbook, write_small_company(backbook), "lapse.events=[{year: 2, share: 50%}]")
    assert [trace["lapse_rate", year] for year in (1, 2, 3)] == approx([0.1, 0.55, 0.1])
    assert float(trace.rows("policies.csv", year=2)[0]["last_lapse_rate"]) == approx(0.1)


def test_the_common_shock_is_lognormal_around_the_plain_law(backbook):
    scenario = write_small_company(backbook)
    plain = backbook.summary(scenario, *sets("lapse.model=double_exponential"))["lapse_rate", 1]["mean"]
    shocked = backbook.summary(
        scenario, "--paths", 20000, *sets("lapse={model: double_exponential, common_shock: true}")
    )
    found = shocked["lapse_rate", 1]
    assert found["mean"] == approx(plain, abs=4 * found["std_error"])
    # Derived: the quartiles of a lognormal are 2 x 0.6745 deviations apart. The ratio's standard error is 0.6%.
    assert (found["p75"] - 0.01) / (found["p25"] - 0.01) == approx(math.exp(2 * 0.67449 * 0.5062), rel=0.025)


def held_gap(backbook, gap, paths):
    """The 10-year rate is `gap` above the credited 1% as years 1 to 5 open, and equal to it after."""
    scenario = write_small_company(backbook, f"{POLICY_COLUMNS}\n100,1000,0.01,2,20,0\n")
    backbook.write("curve.csv", f"maturity,spot_rate\n10,{0.01 + gap}\n")
    return backbook.summary(
        scenario,
        "--paths",
        paths,
        "--years",
        6,
        *sets(
            *NO_PARTICIPATION,
            f"market.rate_shift={{size: {-gap}, from_year: 5}}",
            f"lapse={{model: contagion, deterministic: {'true' if paths == 1 else 'false'}}}",
        ),
    )


@pytest.mark.parametrize(
    "gap, expected",
    [
        (0.01, [3, 3, 3]),
        (0.02, [10.7140, 12.8088, 5.2801]),
        (0.025, [14.3378, 17.3347, 6.4000]),
        (0.03, [17.8145, 21.6257, 7.5067]),
        (0.05, [30.3664, 36.6750, 11.8040]),
        (0.07, [30.3664, 36.6750, 11.8040]),
    ],
)
def test_deterministic_contagion(backbook, gap, expected):
    """Derived from the law's recursion at its defaults, in percent, for years 1, 5 and 6."""
    summary = held_gap(backbook, gap, 1)
    assert [100 * summary["lapse_rate", year]["mean"] for year in (1, 5, 6)] == approx(expected, abs=5e-5)


def test_random_contagion(backbook):
    """Derived: with four triggers a year, E e^-I is a product of (1 + c e^(-1.5 k))^-4, as jumps are exponential."""
    summary = held_gap(backbook, 0.03, 20000)
    for year in (1, 5):
        weights = 0.08 * -np.expm1(-1.5) / 1.5 * np.exp(-1.5 * np.arange(year))
        found = summary["lapse_rate", year]
        assert found["mean"] == approx(1 - 0.97 * np.prod((1 + weights) ** -4), abs=4 * found["std_error"])


def test_contagion_without_jumps_is_constant_to_the_byte(backbook):
    folders = [
        backbook.into_folder("run", "sharp-rise", "--paths", 300, "--set", f"lapse={law}")
        for law in ("{model: contagion, jump: 0, base: [5%, 3%]}", "{model: constant, rate: [5%, 3%]}")
    ]
    assert (folders[0] / "summary.csv").read_bytes() == (folders[1] / "summary.csv").read_bytes()


def test_market_draws_stay_put_when_the_law_or_the_horizon_changes(backbook):
    def rates(*settings):
        folder = backbook.into_folder("run", "sharp-rise", "--paths", 40, *sets(*settings, "output.paths=rate_10y"))
        return [row for row in read_rows(folder / "paths.csv") if int(row["year"]) <= 10]

    assert rates() == rates("lapse.model=contagion") == rates("simulation.years=15", "policies.term=20")


def test_selection_follows_policyholders_who_each_keep_their_risk_factor(backbook):
    """Derived: the stayers' mean rate, by quadrature over the factor. The program takes their factor as normal,
    and the bounds are the errors of that approximation which docs/methods/lapses.md states."""
    scenario = write_small_company(backbook, policies=f"{POLICY_COLUMNS}\n100,1000,0.01,0,20,0\n")
    trace = Trace(backbook, scenario, "simulation.years=8", "lapse={model: double_exponential, selection: true}")
    plain = Trace(backbook, scenario, "simulation.years=8", "lapse.model=double_exponential")
    z = np.linspace(-6, 6, 4001)
    staying = np.exp(-z * z / 2)
    for age in range(8):
        resistance = math.exp(0.3707 * (1 - 2) + 0.1053 * age)
        rates = np.minimum(0.01 + np.exp(-0.8199 + 0.5062 * z - resistance), 1)
        bound = 0.006 if staying.sum() > 0.5 * np.exp(-z * z / 2).sum() else 0.012
        assert trace["lapse_rate", age + 1] == approx(np.average(rates, weights=staying), rel=bound)
        staying *= 1 - rates
    assert trace["lapse_rate", 8] < 0.8 * plain["lapse_rate", 8]
    assert "turn off this or common_shock" in backbook.refusal(
        "run", scenario, *sets("lapse={model: double_exponential, selection: true, common_shock: true}"))


@pytest.mark.parametrize("count", [40, 50_000])
def test_random_surrenders_are_binomial_and_independent(backbook, count):
    """Derived: two model points of n policies at 10% leave as one binomial draw of 2n."""
    rows = f"{POLICY_COLUMNS}\n{count},1000,0.01,2,5,0\n{count},1000,0.01,2,4,0\n"
    folder = backbook.into_folder("run", write_small_company(backbook, policies=rows), "--paths", 8000, "--years", 1,
                                  *sets("policies.random_surrenders=true", "output.paths=[lapse_rate]",
                                        "checked=asset_size"))
    left = 2 * count * np.array([float(r["lapse_rate"]) for r in read_rows(folder / "paths.csv") if r["year"] == "1"])
    assert left == approx(left.round(), abs=1e-6)
    variance = 2 * count * 0.1 * 0.9
    assert left.mean() == approx(0.2 * count, abs=4 * math.sqrt(variance / 8000))
    assert left.var() == approx(variance, rel=4 * math.sqrt(2 / 8000))


def test_random_surrenders_leave_valuations_alone(backbook):
    scenario = write_small_company(backbook)
    trace = Trace(backbook, scenario, "policies.random_surrenders=true")
    assert float(trace.rows("policies.csv", year=2)[0]["last_lapse_rate"]) == approx(0.1)
    plain, drawn = (backbook.into_folder("value", scenario, "--paths", 16, *sets(f"policies.random_surrenders={on}"))
                    for on in ("false", "true"))
    assert (plain / "summary.csv").read_text() == (drawn / "summary.csv").read_text()
