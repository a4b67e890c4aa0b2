"""Seeded random valid configurations, with every rule and the extremes."""
import functools
import os
import random
import subprocess

import numpy as np
import pytest

from insurer_support import EXAMPLE_AS_STUDY
from support import PROGRAM, Backbook, read_summary, sets

GAINS = ["premiums", "investment_income", "write_ups", "realised_gains", "reinsurance_recoveries"]
LOSSES = [
    "impairments",
    "maturities",
    "surrenders",
    "dividends",
    "loan_interest",
    "interest_on_payments",
    "death_benefits",
    "expenses",
    "reinsurance_premiums",
    "fire_sale_loss",
    "tax",
]
STUDY_ONLY = ("valuation.future_premiums", "valuation.risk_margin", "fire_sales")
# A company has no key `operational`, states a lapse law's base, and shares its gains unless it says otherwise.
COMPANY_WORDING = {
    "operational: true, ": "",
    "{model: acpr}": "{model: acpr, base: 3%}",
    "{model: contagion}": "{model: contagion, base: 3%}",
    "{model: piecewise_linear}": "{model: piecewise_linear, base: 5%}",
    "include_write_ups: true, include_realised_gains: true": "include_write_ups: false, include_realised_gains: false",
}
CERTAIN_NODES = "nested={method: direct, volatility_scale: 0, inner_paths: 4, opening_paths: 4}"


def random_case(seed):
    draw = random.Random(seed)
    pick = draw.choice

    def share(low, high):
        return f"{draw.uniform(low, high):.2f}%"

    cover = f"{{attachment: {share(0, 10)}, detachment: {share(11, 60)}, premium: {share(0, 0.3)}}}"
    choices = [
        f"market.rate_shift={{size: {pick([share(-12, 0), share(0, 15)])}, over_years: {draw.randint(0, 4)}}}",
        f"market.volatility_scale={draw.uniform(0, 3):.2f}",
        f"market.index_shift.size={share(-95, 50)}",
        f"market.spread_shift.size={share(-2, 15)}",
        "lapse="
        + pick(
            [
                "{model: constant, rate: 100%}",
                "{model: constant, rate: 0%}",
                "{model: acpr}",
                "{model: contagion}",
                "{model: double_exponential, common_shock: true}",
                "{model: piecewise_linear}",
                "{model: probit, value_weight: 30}",
            ]
        ),
        f"lapse.events=[{{year: {draw.randint(1, 5)}, share: {pick(['100%', share(0, 90)])}}}]",
        f"policies.new_per_year={pick([0, 100000])}",
        "policies.demand=true",
        "policies.market_value_adjustment=true",
        f"policies.surrender_penalty=[{share(0, 50)}, {share(0, 10)}]",
        f"policies.suspension={{lapse_rate_above: {share(0, 30)}, solvency_ratio_below: 90%, cap: {share(0, 5)}}}",
        f"policies={{expense: 80, charge: {share(0, 20)}, sum_assured: 30000}}",
        "mortality={model: makeham, a: 0.002, b: 0.00001, c: 1.12}",
        f"crediting.guarantee.minimum={share(-1, 18)}",
        "crediting={include_write_ups: true, include_realised_gains: true}",
        f"crediting.profit_sharing_reserve={{target_rate: {share(0, 4)}, share: {share(0, 100)}, "
        f"opening: {share(0, 5)}}}",
        f"crediting.capitalisation_reserve.opening={share(0, 2)}",
        f"valuation.interest_reserve.method={pick(['mean', 'corridor'])}",
        "valuation.book_net_of_penalties=true",
        "valuation.future_premiums=true",
        "valuation.risk_margin=cost_of_capital",
        f"valuation.extrapolation={{model: {pick(['smith_wilson', 'smoothing_point'])}, ultimate_rate: 3.3%}}",
        "assets.impairment.method=moderate",
        "assets." + pick(["sales_order=shortest_first", "sales_order=smallest_loss_first", "rebalancing=by_maturity"]),
        f"assets.corridor={share(0, 10)}",
        "solvency={rules: 2027, operational: true, minimum_capital: {floor: 0}}",
        "solvency.mass_lapse=permanent",
        f"dividends={{target_ratio: {share(0, 250)}, limit_to_book_profit: false}}",
        f"reinsurance={{mass_lapse: {cover}, lapse_up: {cover}, lapse_down: {cover}, stop_loss: {cover}}}",
        "fire_sales={feedback: true, sector_reserves: 3e12}",
    ]
    scenario = pick(["low-rates", "sharp-rise", "gradual-rise", EXAMPLE_AS_STUDY])
    return [
        scenario,
        "--paths",
        21,
        "--years",
        draw.randint(1, 40),
        "--seed",
        seed,
        *sets(*(choice for choice in choices if draw.random() < 0.3), "output.further_metrics=true"),
    ]


def company_settings(seed):
    """The settings of random_case, as a market-consistent valuation of a company takes them."""
    settings = [s for s in random_case(seed)[8::2] if not s.startswith((*STUDY_ONLY, "reinsurance"))]
    for old, new in {**COMPANY_WORDING, "solvency_ratio_below: 90%, ": ""}.items():
        settings = [s.replace(old, new) for s in settings]
    return settings


def random_company_case(seed):
    return ["example-company", "--paths", 21, "--years", 1 + seed % 4, "--seed", seed,
            *sets(*company_settings(seed), CERTAIN_NODES)]


@pytest.fixture(scope="module")
def summary_of(tmp_path_factory):
    """Runs each case once."""
    return functools.cache(Backbook(tmp_path_factory.mktemp("cases")).summary)


@pytest.mark.parametrize("case", [*(pytest.param(random_case(seed), id=f"study-{seed}") for seed in range(50)),
                                  *(pytest.param(random_company_case(seed), id=f"company-{seed}")
                                    for seed in range(6))])
def test_every_figure_is_finite_and_the_books_balance(backbook, summary_of, case):
    """A run fails by itself if a figure that must exist is NaN or infinite on any path."""
    reported = {metric for metric, _ in summary_of(*case)}
    flows = [name for name in GAINS + LOSSES if name in reported]
    folder = backbook.into_folder("run", *case, "--set", f"output.paths=[assets_book, {', '.join(flows)}]")
    paths = np.genfromtxt(folder / "paths.csv", delimiter=",", names=True).reshape(21, -1)
    change = sum(paths[name][:, 1:] * (1 if name in GAINS else -1) for name in flows)
    size = sum(np.abs(paths[name][:, 1:]) for name in flows) + np.abs(paths["assets_book"]).max(1, keepdims=True)
    assert (np.abs(np.diff(paths["assets_book"]) - change) < 2e-11 * size).all()  # Each cell has 12 digits.
    assert (paths["dividends"][:, 1:] >= 0).all()


def test_the_random_cases_reach_the_extremes(summary_of):
    summaries = [summary_of(*random_case(seed)) for seed in range(50)]

    def column(metric, name):
        return [row[name] for summary in summaries for key, row in summary.items() if key[0] == metric and row["count"]]

    assert min(column("rate_10y", "p50")) < -0.02
    assert max(column("lapse_rate", "p50")) == 1
    assert max(column("loan", "p50")) > 0


def usable_instruction_sets():
    return [
        isa
        for isa in ("baseline", "avx2", "avx512")
        if subprocess.run([PROGRAM, "list"], env={**os.environ, "BACKBOOK_ISA": isa}, capture_output=True).returncode
        == 0
    ]


@pytest.mark.parametrize("seed", range(25))
def test_instruction_sets_agree(backbook, seed):
    usable = usable_instruction_sets()
    if len(usable) < 2:
        pytest.skip("this build or processor has one instruction set")
    first, *others = [
        read_summary(backbook.into_folder("run", *random_case(seed), env={"BACKBOOK_ISA": isa})) for isa in usable
    ]
    largest = {}
    for (metric, _), row in first.items():
        largest[metric] = max(largest.get(metric, 0), abs(row["p0.5"] or 0), abs(row["p99.5"] or 0))
    for other in others:
        for key, row in first.items():
            # A charge is the difference of two best estimates, each good to about 13 digits.
            rounding = 1e-13 * largest["best_estimate"] if key[0].startswith(("scr_", "lapse_charge_")) else 0
            assert other[key] == pytest.approx(row, rel=0, abs=1e-9 * largest[key[0]] + rounding), key
