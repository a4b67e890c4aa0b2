"""Properties of a company that has every product and kind of asset, under seeded random rules."""
import random
import shutil

import pytest
from pytest import approx

from insurer_support import Trace
from support import read_rows, sets
from test_nested import FIGURES, by_path, valued
from test_properties import CERTAIN_NODES, company_settings
from whole_company import mixed_company, with_dates, write_company

NOT_FOR_THIS_BOOK = ("policies.new_per_year", "lapse=", "crediting.guarantee", "mortality")
REAL_WORLD_ONLY = ("market.rate_shift", "market.index_shift", "market.spread_shift", "policies.demand")


def random_company(backbook, seed, valuation=False):
    """Its scenario file and further settings."""
    draw, company = random.Random(seed), mixed_company(seed, each=2)
    company = with_dates(company, seed) if seed % 4 else company
    company["assets"]["accounting"] = draw.choice(["amortised_cost", "lower_of_cost"])
    company["crediting"]["yield_on"] = draw.choice(["assets", "assets", "liabilities"])
    company["debt"][0]["refinance"] = draw.random() < 0.5
    company["assets"]["swaps"][0]["maturity"] = draw.choice([3, 18, 90])
    settings = [s for s in company_settings(seed)
                if not s.startswith(NOT_FOR_THIS_BOOK + (REAL_WORLD_ONLY if valuation else ()))]
    company["checked"] = ["unextrapolated_shocks"]  # The rules of 2027 may be drawn without an extrapolation.
    return write_company(backbook, company), settings


@pytest.mark.parametrize("seed", range(16))
def test_nothing_leaks_at_zero_volatility(backbook, seed):
    scenario, settings = random_company(backbook, seed, valuation=True)
    value = valued(backbook, scenario, "--paths", 2, *sets(*settings, "market.volatility_scale=0"))
    assert abs(value["leakage"]["mean"]) < 1e-9


@pytest.mark.parametrize("accounting", ["amortised_cost", "lower_of_cost"])
def test_leakage_is_within_three_standard_errors(backbook, accounting):
    leakage = valued(backbook, write_company(backbook, with_dates(mixed_company(), 1)), "--paths", 2000,
                     *sets(f"assets.accounting={accounting}"))["leakage"]
    assert abs(leakage["mean"]) < 3 * leakage["std_error"] < 0.005


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("mode", [CERTAIN_NODES, "mode=valuation"])
def test_the_ledger_explains_both_balance_sheets(backbook, seed, mode):
    """Loading a Trace checks that every statement closes."""
    scenario, settings = random_company(backbook, seed, valuation=mode == "mode=valuation")
    trace = Trace(backbook, scenario, *settings, mode, "simulation={paths: 4, years: 4}", path=3)
    items = {(row["statement"], row["item"]) for row in trace.rows("roll_forward.csv", year=2)}
    assert {("assets_market", "return_on_units"), ("assets_book", "annuity_payments"),
            ("liabilities_book", "change_in_other_reserves")} <= items


@pytest.mark.parametrize("seed", [*range(8), 13])  # The last has a swap that outlasts its book.
def test_an_exported_node_has_the_figures_of_its_run(backbook, seed):
    scenario, settings = random_company(backbook, seed)
    year = 1 + seed % 6
    folder = backbook.into_folder("trace", scenario, "--paths", 3, "--path", 3, "--years", year, "--export-year", year,
                                  *sets(*(s for s in settings if "100%" not in s), CERTAIN_NODES))
    shutil.move(folder / "node", backbook.folder / "elsewhere")
    node, value = read_rows(folder / "paths.csv")[year], valued(backbook, "elsewhere/scenario.yaml", "--paths", 2)
    for name in "assets_market", "eligible_own_funds", "scr_longevity", "scr_expense", *FIGURES:
        rounding = 1e-7 if name == "solvency_ratio" else 1e-9 * float(node["assets_market"])
        assert value[name]["mean"] == approx(float(node[name]), rel=1e-9, abs=rounding), name


@pytest.mark.parametrize("seed", ["example-company", *range(6)])
def test_a_node_has_the_same_life_charges_among_others_as_alone(backbook, seed):
    """Seven paths are valued one by one, as `value` does. Sixteen share lanes, in which different policies lose."""
    scenario, settings = (seed, []) if seed == "example-company" else random_company(backbook, seed)
    charges = ["lapse_charge_up", "lapse_charge_down", "lapse_charge_mass", "scr_mortality", "scr_longevity",
               "scr_catastrophe", "scr_expense", "scr_life_gross"]
    alone, together = (
        by_path(backbook, scenario, "--paths", paths, "--years", 4, metrics=["assets_market", *charges],
                *sets(*(s for s in settings if "100%" not in s), CERTAIN_NODES, "market.volatility_scale=2",
                      "output.further_metrics=true"))
        for paths in (7, 16))
    assert alone["scr_life_gross"].min() > 0
    for name in charges:
        assert together[name][:7] == approx(alone[name], abs=1e-11 * alone["assets_market"].max()), name


@pytest.mark.parametrize("seed", range(4))
def test_a_mixed_book_equals_its_rows_as_segments(backbook, seed):
    together, apart = (with_dates(mixed_company(seed), seed) for _ in range(2))
    segments = apart["policies"]["segments"]
    for number, row in enumerate(apart["policies"]["file"]):
        segments[f"row{number}"] = segments[row["segment"]]
        row["segment"] = f"row{number}"
    del segments["level"]
    first, second = (valued(backbook, write_company(backbook, company), "--paths", 16) for company in (together, apart))
    for name in FIGURES:
        assert second[name]["mean"] == approx(first[name]["mean"], rel=1e-8), name


def test_the_nested_projection_passes_its_own_check(backbook):
    """On the default number of fitting paths."""
    folder = backbook.into_folder("run", write_company(backbook, with_dates(mixed_company(each=1), 1)), "--paths", 64,
                                  "--years", 1, *sets("nested={opening_paths: 1024, check: {nodes: 8}}"))
    assert {row["result"] for row in read_rows(folder / "nested.csv")} - {""} == {"pass"}
