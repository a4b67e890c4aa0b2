"""The processor seconds that commit 9bf8c86 would take at its defaults, scaled up from short runs on one thread.

A nested run of that commit costs a start-up, and then a fixed time for each inner path and for each node. Short runs of
one year, which differ in one size each, give these times. Every year is taken to cost as much as the first.
"""
from functools import cached_property
from typing import NamedTuple

from measure import Program

TARGET_ERROR = 0.005
YEARS = 5
BRIEF_SECONDS = 3
# That commit's defaults, and the sizes that it has no key for.
OPENING_PATHS = 16_384
FITTING_NODES, PATHS_OF_FITTING_NODE = 4096, 8
CANDIDATE_NODES, PATHS_OF_CHECKED_NODE = 2048, 256
CHECKED_NODES = 32 * (2 * YEARS + 1)  # In all years: two sets a year, and a third in the first.
PILOT_NODES, PATHS_OF_PLAN_NODE = 256, 4096
# Nodes are valued 16 at a time, so a short run has a multiple of that.
FEWEST_NODES, FEWEST_PATHS = 16, 4


class UnitCosts(NamedTuple):
    start_up: float
    inner_path: float
    fitting_node: float


class Baseline:
    def __init__(self, program: Program, scenario: str) -> None:
        self.program, self.scenario = program, scenario

    def value(self) -> float:
        """On the paths that bring the ratio's standard error to the target. It falls with the root of their number."""
        few, more = 256, 2048
        short, long = (self.seconds_of(f"value {self.scenario} --paths {paths}") for paths in (few, more))
        needed = more * (self.program.error_of_valuation() / TARGET_ERROR)**2
        return short + (long - short) / (more - few) * (needed - few)

    def plan(self) -> float:
        """Each year has a pilot, and then its one node. A pilot's nodes are fitting nodes in a calm market."""
        unit, nodes = self.unit_costs, 3 * FEWEST_NODES
        pilot_node = (self.short_run(nodes, options="--set market.volatility_scale=0") - unit.start_up) / nodes
        return self.opening() + YEARS * (PILOT_NODES * pilot_node + PATHS_OF_PLAN_NODE * unit.inner_path)

    def projection(self) -> float:
        """Its 2,000 paths add nothing, since they are among the fitting paths, whose nodes are kept."""
        unit = self.unit_costs
        bare_node = max(unit.fitting_node - PATHS_OF_FITTING_NODE * unit.inner_path, 0)
        return (self.opening() + YEARS * (FITTING_NODES * unit.fitting_node + CANDIDATE_NODES * bare_node)
                + CHECKED_NODES * (bare_node + PATHS_OF_CHECKED_NODE * unit.inner_path))

    def opening(self) -> float:
        return self.unit_costs.start_up + OPENING_PATHS * self.unit_costs.inner_path

    @cached_property
    def unit_costs(self) -> UnitCosts:
        more_nodes, more_paths = 6 * FEWEST_NODES, 2048
        least = self.short_run(FEWEST_NODES)
        fitting_node = (self.short_run(FEWEST_NODES + more_nodes) - least) / more_nodes
        inner_path = (self.short_run(FEWEST_NODES, FEWEST_PATHS + more_paths) - least) / more_paths
        return UnitCosts(least - FEWEST_NODES * fitting_node, inner_path, fitting_node)

    def short_run(self, fitting_nodes: int, opening_paths: int = FEWEST_PATHS, options: str = "") -> float:
        return self.seconds_of(
            f"run {self.scenario} --years 1 --paths 2 --set nested.check.nodes=0 {options} "
            f"--set nested.fitting_paths={fitting_nodes} --set nested.opening_paths={opening_paths}")

    def seconds_of(self, words: str) -> float:
        """The best of up to three runs: one slow start would swamp the difference between two brief ones."""
        times: list[float] = []
        while len(times) < 3 and sum(times) < BRIEF_SECONDS:
            times.append(self.program.run(words, allowed=(0, 1)).processor_seconds)
        return min(times)
