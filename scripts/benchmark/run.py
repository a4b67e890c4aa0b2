#!/usr/bin/python3
"""Measures speed and memory, and prints the tables of docs/reference/performance.md.

Start it through scripts/benchmark.sh.
"""
import argparse
import csv
import math
import os
import re
import subprocess
import tempfile
from pathlib import Path
from statistics import fmean
from typing import Callable, Optional, Sequence

import yaml

from books import MIXED_COMPANY, write_distinct_policies, write_holdings, write_mixed_policies, write_policies
from measure import Cost, cost_of, operations_of

ROOT = Path(__file__).resolve().parents[2]
REFERENCE_PATHS = 15_000
VALUATION = "value example-company --paths 10000"


def table(title: str, header: str, rows: Sequence[Sequence[str]]) -> None:
    print(f"### {title}\n\n| {header} |\n{'|---' * (header.count('|') + 1)}|")
    print("".join(f"| {' | '.join(row)} |\n" for row in rows), flush=True)


def rate_of(text: object) -> float:
    return float(str(text).rstrip("%")) / (100 if str(text).endswith("%") else 1)


class Benchmark:
    def __init__(self, build: Path, folder: Path, repeats: int) -> None:
        self.program, self.tools = build / "backbook", build / "scripts" / "benchmark"
        self.folder, self.repeats = folder, repeats
        self.isas = [
            isa
            for isa in ("avx512", "avx2", "baseline")
            if subprocess.run(
                [self.program, "list"], env={**os.environ, "BACKBOOK_ISA": isa}, capture_output=True
            ).returncode
            == 0
        ]
        model = ROOT / "tests" / "reference_model" / "reference.py"
        numpy = ["/usr/bin/python3", model, "sharp-rise", "--paths", REFERENCE_PATHS, "--out", "numpy"]
        # These take turns, so that a slow spell of the machine does not fall on one of them alone.
        rounds = [
            (
                cost_of(numpy, folder, 1, {"OPENBLAS_NUM_THREADS": "1"}),
                self.run("run sharp-rise --paths 1e6", repeats=1),
                self.run("run sharp-rise --paths 1e6", threads=2, repeats=1),
                self.run(VALUATION, repeats=repeats),
            )
            for _ in range(2 * repeats)
        ]
        self.reference, self.million, self.two_threads, self.valuation = (min(costs) for costs in zip(*rounds))

    def run(self, words: str, threads: int = 1, isa: str = "", repeats: Optional[int] = None) -> Cost:
        return cost_of(
            [self.program, *words.split(), "--threads", threads, "--quiet", "--out", "out"],
            self.folder,
            repeats or self.repeats,
            {"BACKBOOK_ISA": isa},
        )

    def speed_row(self, name: str, paths: int, cost: Cost) -> list[str]:
        speed = paths / cost.seconds
        return [
            name,
            f"{paths:,}",
            f"{cost.seconds:.2f}",
            f"{speed:,.0f}",
            f"{speed * self.reference.seconds / REFERENCE_PATHS:.0f}",
            f"{cost.megabytes:.0f}",
        ]

    def projection(self) -> None:
        both = self.two_threads
        table(
            "The projection",
            "`sharp-rise` | Paths | Seconds | Paths a second | Times NumPy | MB",
            [
                self.speed_row("NumPy reference model", REFERENCE_PATHS, self.reference),
                self.speed_row(self.isas[0], 1_000_000, self.million),
                *(
                    self.speed_row(isa, 1_000_000, self.run("run sharp-rise --paths 1e6", isa=isa))
                    for isa in self.isas[1:]
                ),
                *(
                    self.speed_row(self.isas[0], paths, self.run(f"run sharp-rise --paths {paths}"))
                    for paths in (200_000, 300_000)
                ),
                self.speed_row(f"two threads, {self.million.seconds / both.seconds:.2f} times one", 1_000_000, both),
                self.speed_row("two threads", 10_000_000, self.run("run sharp-rise --paths 1e7", threads=2, repeats=1)),
                self.speed_row("two threads, as shipped", 10_000, self.run("run sharp-rise", threads=2)),
            ],
        )

    def quantlib_input(self, paths: int) -> str:
        market = yaml.safe_load(subprocess.run([self.program, "show", "sharp-rise"], capture_output=True).stdout)[
            "market"
        ]
        factors = {"rate": market["rates"], **market["spreads"], **market["indices"]}
        with open(market["correlation"]) as file:
            correlation = {row["factor"]: row for row in csv.DictReader(file)}
        lines = [
            f"{int('drift' in f)} {f.get('speed', 0)} {rate_of(f.get('drift', f.get('mean', 0)))} "
            f"{rate_of(f['volatility'])}"
            for f in factors.values()
        ]
        return "\n".join([f"{paths} {len(factors)}", *lines, *(correlation[i][j] for i in factors for j in factors)])

    def generators(self) -> None:
        theirs = (
            200_000
            / cost_of(
                [self.tools / "quantlib_paths"], self.folder, self.repeats, text=self.quantlib_input(200_000)
            ).seconds
        )
        ours = 2e6 / cost_of([self.tools / "backbook_probe", "paths", "2e6"], self.folder, self.repeats).seconds
        table(
            "Against QuantLib",
            "19 correlated factors over ten years | Paths a second | Times QuantLib",
            [
                [name, f"{speed:,.0f}", f"{speed / theirs:.1f}"]
                for name, speed in [
                    ("QuantLib, the factors alone", theirs),
                    ("Our generator, with 30 spot rates a year", ours),
                    ("Our whole projection, with its statistics", 1e6 / self.million.seconds),
                ]
            ],
        )

    def share_of_peak(self) -> None:
        few, more = (
            operations_of([self.program, "run", "sharp-rise", "--paths", paths, "--threads", 1, "--quiet"], self.folder)
            for paths in (1024, 2048)
        )
        per_path = (more - few) / 1024
        peak = 1e11 / cost_of([self.tools / "backbook_probe", "operations", "1e11"], self.folder, self.repeats).seconds
        ours = per_path * 1e6 / self.million.seconds
        table(
            "Against the core's peak",
            "Operations a path | Ours, GFLOP/s | Peak, GFLOP/s | Share",
            [[f"{per_path:,.0f}", f"{ours / 1e9:.1f}", f"{peak / 1e9:.1f}", f"{ours / peak:.0%}"]],
        )

    def scaling(self) -> None:
        for rows, distinct in [(300, 300), (1000, 1000), (10_000, 10_000), (100_000, 100_000)]:
            write_policies(self.folder / f"book{rows}.csv", rows, distinct)
        for bonds in (1400, 2000):
            write_holdings(self.folder / f"bonds{bonds}.csv", bonds)
        base = "run sharp-rise --paths 1e5"
        first = self.run(base)
        costs = [
            ("100,000 paths, 10 years, 30 cohorts, 140 bonds", first),
            ("Ten times the paths", self.million),
            ("Ten times the years", self.run(f"{base} --years 100")),
            ("Ten times the cohorts", self.run(f"{base} --set policies.file=book300.csv")),
            ("Ten times the bonds", self.run(f"{base} --set assets.file=bonds1400.csv")),
        ]
        table(
            "Ten times the work",
            "`sharp-rise` | Seconds | Times the first | MB",
            [[name, f"{c.seconds:.2f}", f"{c.seconds / first.seconds:.1f}", f"{c.megabytes:.0f}"] for name, c in costs],
        )
        base = "run sharp-rise --paths 4096 --set policies.file="
        costs = [
            ("1,000 model points, 4,096 paths", self.run(f"{base}book1000.csv")),
            ("10,000 model points", self.run(f"{base}book10000.csv")),
            (
                "The same with 2,000 bonds, two threads",
                self.run(f"{base}book10000.csv --set assets.file=bonds2000.csv", 2),
            ),
            (
                "`check` of 100,000 distinct rows",
                cost_of(
                    [self.program, "check", "sharp-rise", "--set", "policies.file=book100000.csv"],
                    self.folder,
                    self.repeats,
                ),
            ),
        ]
        table(
            "Large books",
            "Book | Seconds | MB",
            [[name, f"{c.seconds:.2f}", f"{c.megabytes:.0f}"] for name, c in costs],
        )

    def schedules(self) -> None:
        """A path's cost is the difference of two runs, which leaves out reading and projecting the policies."""
        rows = []
        (self.folder / "mixed.yaml").write_text(MIXED_COMPANY)
        books: list[tuple[str, str, Callable[[Path, int], None]]] = [
            ("savings policies", "example-company --set policies.file=distinct.csv", write_distinct_policies),
            ("mixed policies", "mixed.yaml", write_mixed_policies),
            ("mixed, every fund with a death guarantee", "mixed.yaml", lambda f, n: write_mixed_policies(f, n, True)),
        ]
        for kind, scenario, write in books:
            first = 0.0
            for policies in (300, 100_000):
                write(self.folder / "distinct.csv", policies)
                few, many = (self.run(f"value {scenario} --paths {paths}") for paths in (2000, 12_000))
                each = (many.seconds - few.seconds) / 10_000
                first = first or each
                figures = (f"{many.seconds:.2f}", f"{1e6 * each:.0f}", f"{each / first:.2f}", f"{many.megabytes:.0f}")
                rows.append([f"{policies:,} {kind}", *figures])
        table(
            "Valuing a whole policy file",
            "`value example-company`, 12,000 paths | Seconds | Microseconds a path | Times that of 300 | MB",
            rows,
        )

    def other_work(self) -> None:
        costs = [(f"`{VALUATION}`", self.valuation)] + [
            (f"`{words}`", self.run(words))
            for words in (
                "value sharp-rise --paths 10000",
                "run unit-linked-single --paths 200000",
                "run contagion --paths 200000",
                "run sharp-rise --paths 10000",
            )
        ]
        sweep = "sweep sharp-rise --vary crediting.participation=80%:89.9%:0.1%"
        costs.append(("A sweep of 100 runs of `sharp-rise`", self.run(sweep, repeats=1)))
        self.run("run sharp-rise --set output.cohorts=true", repeats=1)
        costs.append(
            ("`report` of one, with cohorts", cost_of([self.program, "report", "out"], self.folder, self.repeats))
        )
        self.work_table("Other work", costs)

    def nested(self) -> None:
        """Brute force gets the inner paths at which its noise is as large as the regression's error."""
        words, paths, checking_paths = "run example-company", 2000, 256
        fitted = self.run(f"{words} --paths {paths} --set nested.check.inner_paths={checking_paths}")
        with open(self.folder / "out" / "nested.csv") as file:
            sets = [r for r in csv.DictReader(file) if (r["metric"], r["set"]) == ("solvency_ratio", "typical")]
        error, noise = (math.sqrt(fmean(float(row[name]) ** 2 for row in sets)) for name in ("error", "noise"))
        inner_paths = 4 * math.ceil(checking_paths * (noise / error) ** 2 / 4)
        direct = f"{words} --set nested.method=direct --set nested.inner_paths={inner_paths}"
        few, more = (self.run(f"{direct} --paths {count}") for count in (16, 80))
        seconds = few.seconds + (more.seconds - few.seconds) / (80 - 16) * (paths - 16)
        self.work_table(
            f"A nested run against brute force, at an error of {100 * error:.1f} points in the solvency ratio",
            [
                (f"`{words}`, with its check", fitted),
                (f"`direct` with {inner_paths} inner paths, scaled up from 80 paths", Cost(seconds, more.megabytes)),
            ],
        )

    def board_paper(self) -> None:
        commands = [*(f"sweep example-orsa --cases {name}" for name in ("sensitivities", "stresses")),
                    "run example-orsa"]
        self.work_table("A board paper, on two threads",
                        [(f"`{words}`", self.run(words, threads=2, repeats=1)) for words in commands])

    def work_table(self, title: str, costs: Sequence[tuple[str, Cost]]) -> None:
        table(
            title,
            "Command | Seconds | NumPy paths of `sharp-rise` in that time | MB",
            [
                [
                    name,
                    f"{c.seconds:.2f}",
                    f"{c.seconds / self.reference.seconds * REFERENCE_PATHS:,.0f}",
                    f"{c.megabytes:.0f}",
                ]
                for name, c in costs
            ],
        )


def main() -> None:
    parts = ["projection", "generators", "share_of_peak", "scaling", "schedules", "other_work", "nested",
             "board_paper"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--repeats", type=int, default=3, help="the shortest of so many runs counts")
    parser.add_argument("--only", action="append", choices=parts)
    arguments = parser.parse_args()
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(f"Processor: {processor[1] if processor else 'unknown'}, {len(os.sched_getaffinity(0))} cores.\n")
    with tempfile.TemporaryDirectory() as folder:
        benchmark = Benchmark(arguments.build.resolve(), Path(folder), arguments.repeats)
        for part in arguments.only or parts:
            getattr(benchmark, part)()


if __name__ == "__main__":
    main()
