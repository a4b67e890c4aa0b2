"""A node that is written out and read again by `value` has the figures of the run. All state must carry over."""
import shutil

import pytest
from pytest import approx

from insurer_support import EXAMPLE_AS_STUDY
from support import read_rows, sets
from test_nested import FIGURES, valued
from test_properties import CERTAIN_NODES, company_settings, random_case


def exported(backbook, year, *options):
    """The node's figures in the run, and its scenario, moved to where nothing else of the run is."""
    folder = backbook.into_folder("trace", *options, "--years", max(year, 1), "--export-year", year)
    shutil.move(folder / "node", backbook.folder / "elsewhere")
    return read_rows(folder / "paths.csv")[year], "elsewhere/scenario.yaml"


@pytest.mark.parametrize("seed", [*range(36), 126, 156, 160, 163])  # The last four reach extreme states.
def test_at_zero_inner_volatility_every_figure_carries_over(backbook, seed):
    scenario, *rest = random_case(seed)
    settings = rest[7::2]
    if scenario == EXAMPLE_AS_STUDY:
        scenario, settings = "example-company", company_settings(seed)
    settings = [s.replace("solvency_ratio_below: 90%, ", "").replace("common_shock: true", "common_shock: false")
                .replace("{model: contagion", "{model: contagion, deterministic: true, benchmark: {smoothing: 40%}")
                for s in settings if not s.startswith("reinsurance") and "100%" not in s]
    if scenario == "example-company" and "assets.sales_order=shortest_first" in settings:
        # A purchase that matures with an older lot would tie with it, which the manual excepts.
        classes = "sovereign.core", "sovereign.periphery", "corporate.AA", "corporate.A", "corporate.BBB"
        settings += [f"assets.bonds.{name}.reinvestment_term=30" for name in classes]
    year = seed % (6 if seed < 100 else 23)
    node, file = exported(backbook, year, scenario, "--paths", 3, "--path", 3, "--seed", seed,
                          *sets(*settings, CERTAIN_NODES))
    value = valued(backbook, file, "--paths", 2)
    size = abs(float(node["assets_market"])) + float(node["liabilities_book"])
    for name in "assets_market", *FIGURES:
        rounding = 1e-7 if name == "solvency_ratio" else 1e-9 * size
        assert value[name]["mean"] == approx(float(node[name]), rel=1e-9, abs=rounding), name


def test_with_volatility_the_rest_agrees_within_the_errors(backbook):
    node, file = exported(backbook, 4, "example-company", "--paths", 1, *sets("nested.opening_paths=64"))
    assert backbook("check", file).stderr == ""
    value = valued(backbook, file, "--paths", 4000)
    assert value["certainty_equivalent"]["mean"] == approx(float(node["certainty_equivalent"]), rel=1e-9)
    for name in "best_estimate", "own_funds", "scr", "solvency_ratio":
        assert value[name]["mean"] == approx(float(node[name]), abs=4 * 2 ** 0.5 * value[name]["std_error"]), name


@pytest.mark.parametrize("setting, message", [
    ("opening_state.benchmark_lags.nobody=1%", "is no segment"),
    ("crediting.profit_sharing_reserve={target_rate: 1%, share: 50%, opening_by_year: [40%, 60%]}",
     "one share for each"),
    ("policies.file=half.csv", "half.csv:2")])
def test_a_state_that_does_not_fit_is_refused(backbook, setting, message):
    backbook.write("half.csv", "policies,cash_value,guarantee,years_in_force,remaining_term,premium,last_lapse_rate\n"
                               "1,1000,0.01,1,5,0,0.02\n")
    assert message in backbook.refusal("check", "low-rates", *sets("opening_state={}", setting))


@pytest.mark.parametrize("options, message", [
    (["--export-year", 1], "add --nested"),
    (["--nested", "--export-year", 11], "10"),
    (["--export-year", 3, "--years", 3, "--paths", 1,
      *sets("policies.term=2", "policies.new_per_year=0", "nested.opening_paths=4")], "no policies left")])
def test_a_node_that_does_not_exist_is_refused(backbook, options, message):
    assert message in backbook.refusal("trace", "low-rates", *options)
