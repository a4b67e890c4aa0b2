#!/usr/bin/python3
"""Measures speed and memory, and prints the tables of docs/reference/performance.md.

Start it through scripts/benchmark.sh. For one row of the headline: --only plan --company german
"""
import argparse
import os
import re
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from typing import Callable, Iterable, Iterator, NamedTuple, Optional, Sequence

import yaml

from baseline import YEARS, Baseline
from books import MIXED_COMPANY, write_mixed_policies
from companies import KINDS, write_company
from measure import Cost, Program, cost_of

ROOT = Path(__file__).resolve().parents[2]
COMPANIES = [*KINDS, "example-orsa"]
# Status 1 is a failed check or a search without a solution, and 2 a refusal. The headline reports them and goes on.
REPORTED = (0, 1, 2)
Row = list[str]


def paths_and_error(program: Program) -> str:
    paths = yaml.safe_load((program.results / "config.yaml").read_text())["simulation"]["paths"]
    return f"{paths:,} paths, standard error {100 * program.error_of_valuation():.2f}"


def error_of_plan(program: Program) -> str:
    return f"standard error {100 * max(program.figures('summary.csv', 'mean', metric='solvency_ratio_error')):.2f}"


def error_of_projection(program: Program) -> str:
    return f"error {100 * max(program.figures('nested.csv', 'error', metric='solvency_ratio', set='typical')):.1f}"


class Work(NamedTuple):
    title: str
    command: str
    accuracy: Optional[Callable[[Program], str]] = None
    old_seconds: Optional[Callable[[Baseline], float]] = None


WORK = {
    "value": Work("`value`", "value {}", paths_and_error, Baseline.value),
    "plan": Work("The five-year plan", f"run {{}} --years {YEARS} --paths 1 --set market.volatility_scale=0",
                 error_of_plan, Baseline.plan),
    "projection": Work("2,000 paths over five years", f"run {{}} --years {YEARS} --paths 2000",
                       error_of_projection, Baseline.projection),
    "sensitivities": Work("Sensitivities", "sweep {} --cases sensitivities"),
    "stresses": Work("Stresses", "sweep {} --cases stresses"),
    "solve": Work("`solve`", "solve {} --value --set market.rate_shift.from_year=0 "
                             "--vary market.rate_shift.size=-2%:5% --until solvency_ratio=100%"),
}
HEADLINE = [*WORK, "node"]


def table(title: str, header: Row, rows: Iterable[Row]) -> None:
    """Prints each row as soon as it is measured."""
    print(f"### {title}\n\n| {' | '.join(header)} |\n{'|---' * len(header)}|", flush=True)
    for row in rows:
        print(f"| {' | '.join(row + [''] * (len(header) - len(row)))} |", flush=True)
    print()


@cache
def scenario_of(company: str, folder: Path, contracts: Optional[int] = None) -> str:
    """Generates the company in the folder, unless it is shipped."""
    if company not in KINDS:
        return company
    own = f"{company}-{contracts}" if contracts else company
    write_company(company, folder / own, contracts)
    return f"{own}/scenario.yaml"


@cache
def baseline_of(company: str, old: Program) -> Baseline:
    return Baseline(old, scenario_of(company, old.folder).replace("scenario.yaml", "format-1.yaml"))


def cells_of(cost: Cost, findings: Sequence[str]) -> Row:
    return [f"{cost.processor_seconds:,.1f}", f"{cost.wall_seconds:,.1f}", f"{cost.megabytes:,.0f}", str(cost.status),
            *findings]


def work_row(work: Work, company: str, program: Program, old: Optional[Program], threads: int) -> Row:
    cost = program.run(work.command.format(scenario_of(company, program.folder)), threads, allowed=REPORTED)
    has_results = (program.results / "run.json").exists()
    findings = [work.accuracy(program)] if work.accuracy and has_results else []
    if old and work.old_seconds and has_results:
        seconds = work.old_seconds(baseline_of(company, old))
        findings += [f"{seconds:,.0f}", f"{seconds / cost.processor_seconds:.1f}"]
    return [work.title, f"`{company}`", *cells_of(cost, findings)]


def node_row(program: Program, threads: int) -> Row:
    """Both runs have more paths than the fit and the check, whose nodes a run would reuse. Times are the last run's."""
    few, more, large = 8192, 16_384, KINDS["german"].contracts
    milliseconds = []
    for contracts in (large // 10, large):
        scenario = scenario_of("german", program.folder, contracts)
        short, long = (program.run(f"run {scenario} --years 1 --paths {paths}", threads, allowed=(0, 1))
                       for paths in (few, more))
        milliseconds.append(1000 * (long.processor_seconds - short.processor_seconds) / (more - few))
    of_small, of_large = milliseconds
    finding = f"a node takes {of_large:.2f} ms, {of_large / of_small:.2f} times that of {large // 10:,} policies"
    return [f"{more:,} paths over one year", "`german`", *cells_of(long, [finding])]


def headline(parts: Sequence[str], companies: Sequence[str], program: Program, old: Optional[Program],
             threads: int) -> None:
    def rows() -> Iterator[Row]:
        yield from (work_row(work, company, program, old, threads)
                    for name, work in WORK.items() if name in parts for company in companies)
        if "node" in parts and "german" in companies:
            yield node_row(program, threads)

    header = ["Work", "Company", "Processor seconds", f"Wall seconds, {threads} thread{'s' * (threads > 1)}", "MB",
              "Exit status", "Result; errors are the largest, in points of the ratio"]
    table("Companies of a real size", header + (["Old processor seconds", "Times faster"] if old else []), rows())


def study(program: Program, repeats: int) -> None:
    def run(paths: int, threads: int = 1, isa: str = "") -> Cost:
        return program.run(f"run sharp-rise --paths {paths}", threads, isa)

    def row(name: str, paths: int, cost: Cost) -> Row:
        speed = paths / cost.wall_seconds
        return [name, f"{paths:,}", f"{cost.wall_seconds:.2f}", f"{speed:,.0f}",
                f"{speed * of_numpy.wall_seconds / numpy_paths:.0f}", f"{cost.megabytes:.0f}"]

    isas = [isa for isa in ("avx512", "avx2", "baseline")
            if subprocess.run([program.path, "list"], env={**os.environ, "BACKBOOK_ISA": isa},
                              capture_output=True).returncode == 0][:2]
    numpy_paths, model = 15_000, ROOT / "tests" / "reference_model" / "reference.py"
    numpy = ["/usr/bin/python3", model, "sharp-rise", "--paths", numpy_paths, "--out", "numpy"]
    # These take turns, so that a slow spell of the machine does not fall on one of them alone.
    rounds = [[cost_of(numpy, program.folder, {"OPENBLAS_NUM_THREADS": "1"}), *(run(10**6, isa=isa) for isa in isas)]
              for _ in range(repeats)]
    of_numpy, *of_isas = (min(costs) for costs in zip(*rounds))
    table("A study's projection", ["`sharp-rise`", "Paths", "Seconds", "Paths a second", "Times NumPy", "MB"],
          [row("NumPy reference model", numpy_paths, of_numpy),
           *(row(isa, 10**6, cost) for isa, cost in zip(isas, of_isas)),
           row("two threads", 10**7, run(10**7, threads=2))])


def policy_file(program: Program, repeats: int) -> None:
    """A path's cost is the difference of two runs, which leaves out reading and projecting the policies."""
    def microseconds(policies: int, death_guarantees: bool) -> float:
        write_mixed_policies(program.folder / "mixed.csv", policies, death_guarantees)
        few, more = (min(program.run(f"value mixed.yaml --paths {paths}").processor_seconds for _ in range(repeats))
                     for paths in (2000, 12_000))
        return 1e6 * (more - few) / 10_000

    def row(name: str, death_guarantees: bool) -> Row:
        small, large = (microseconds(policies, death_guarantees) for policies in (300, 100_000))
        return [name, f"{small:.0f}", f"{large:.0f}", f"{large / small:.2f}"]

    (program.folder / "mixed.yaml").write_text(MIXED_COMPANY)
    table("Valuing a whole policy file", ["Microseconds a path", "300 policies", "100,000 policies", "Times"],
          [row("Every product", False), row("With a death guarantee on every fund", True)])


def main() -> None:
    others = {"study": study, "policy_file": policy_file}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--only", action="append", choices=["headline", *HEADLINE, *others],
                        help="a table, or one kind of the headline's rows; may be repeated")
    parser.add_argument("--company", action="append", choices=COMPANIES, help="for the headline; may be repeated")
    parser.add_argument("--against", type=Path, metavar="PROGRAM", help="a build of commit 9bf8c86 to compare with")
    parser.add_argument("--threads", type=int, default=2, help="for the headline")
    parser.add_argument("--repeats", type=int, default=3, help="in the other tables, the best of so many runs counts")
    arguments = parser.parse_args()
    if arguments.against and not arguments.against.is_file():
        parser.error(f"--against is {arguments.against}, which is not a file; name the program itself")
    parts = arguments.only or ["headline", *others]
    rows = [name for name in HEADLINE if name in parts or "headline" in parts]
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(f"Processor: {processor[1] if processor else 'unknown'}, {len(os.sched_getaffinity(0))} cores.\n")
    with tempfile.TemporaryDirectory() as folder:
        program = Program(arguments.build.resolve() / "backbook", Path(folder))
        old = Program(arguments.against.resolve(), Path(folder)) if arguments.against else None
        if rows:
            headline(rows, arguments.company or COMPANIES, program, old, arguments.threads)
        for name, part in others.items():
            if name in parts:
                part(program, arguments.repeats)


if __name__ == "__main__":
    main()
