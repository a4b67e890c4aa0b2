#!/usr/bin/env python3
"""Measures what each sampling method gains on sharp-rise, and whether its standard errors are honest.

Prints the two tables of docs/methods/sampling.md.
"""
import argparse
import csv
import statistics
import subprocess
import tempfile
from pathlib import Path

METHODS = ["random", "antithetic", "sobol"]
FIGURES = [("rate_10y", "10"), ("lapse_rate", "5"), ("solvency_ratio", "1"), ("solvency_ratio", "5"),
           ("solvency_ratio", "10"), ("breach", "10")]
Summary = dict[tuple[str, str], dict[str, str]]


def run(program: Path, method: str, paths: int, seed: int) -> Summary:
    with tempfile.TemporaryDirectory() as out:
        subprocess.run([str(program), "run", "sharp-rise", "--sampling", method, "--paths", str(paths),
                        "--seed", str(seed), "--out", out, "--quiet"], check=True)
        with open(Path(out) / "summary.csv", newline="") as file:
            return {(row["metric"], row["year"]): row for row in csv.DictReader(file)}


def print_table(heading: list[str], rows: list[list[str]]) -> None:
    for row in [heading, ["---"] + ["---:"] * (len(heading) - 1), *rows]:
        print("| " + " | ".join(row) + " |")
    print()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=Path(__file__).parents[1] / "build" / "backbook")
    parser.add_argument("--paths", type=int, default=16384)
    parser.add_argument("--seeds", type=int, default=100)
    options = parser.parse_args()
    runs = {method: [run(options.program, method, options.paths, seed) for seed in range(options.seeds)]
            for method in METHODS}

    def scatter(method: str, figure: tuple[str, str], column: str) -> float:
        return statistics.stdev(float(summary[figure][column]) for summary in runs[method])

    def reported_error(method: str, figure: tuple[str, str]) -> float:
        variances = [float(summary[figure]["std_error"]) ** 2 for summary in runs[method]]
        return float(statistics.fmean(variances) ** 0.5)

    cells = [(figure, "mean") for figure in FIGURES] + [(("solvency_ratio", "5"), p) for p in ("p50", "p0.5")]
    print_table(["Gain over `random`", *METHODS[1:]], [
        [f"`{figure[0]}` in year {figure[1]}, {column}"]
        + [f"{(scatter('random', figure, column) / scatter(method, figure, column)) ** 2:,.1f}"
           for method in METHODS[1:]]
        for figure, column in cells])
    print_table(["Reported error over true scatter", *METHODS], [
        [f"`{figure[0]}` in year {figure[1]}"]
        + [f"{reported_error(method, figure) / scatter(method, figure, 'mean'):.2f}" for method in METHODS]
        for figure in FIGURES])


if __name__ == "__main__":
    main()
