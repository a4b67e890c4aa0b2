#!/usr/bin/env python3
"""Rewrites tests/references from the program as it is now. Review the change before committing it.

Usage: scripts/update_references.py [PROGRAM]
"""
import csv
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
REFERENCES = ROOT / "tests" / "references"
OPTIONS = ["--paths", "256", "--set", "output.percentiles=[5, 50, 95]", "--quiet"]
QUICKLY_NESTED = "nested={fitting_paths: 512, opening_paths: 512, check: {nodes: 0}}"


def reference_runs() -> dict[str, list[str]]:
    """The command behind each reference, without --out: every shipped scenario, and one valuation."""
    runs = {file.stem: ["run", file.stem, *OPTIONS] for file in sorted((ROOT / "configs").glob("*.yaml"))}
    for name in runs:
        if name.startswith("example-"):
            runs[name] += ["--years", "2", "--set", QUICKLY_NESTED]
    return {**runs, "low-rates-value": ["value", "low-rates", *OPTIONS]}


def thinned(rows: list[list[str]], scenario: str) -> list[list[str]]:
    """Each metric in its last year; also its first and middle one, unless the scenario extends another."""
    extends = re.search("^extends:", (ROOT / "configs" / f"{scenario}.yaml").read_text(), re.M)
    by_metric: dict[str, list[list[str]]] = {}
    for row in rows:
        by_metric.setdefault(row[0], []).append(row)
    return [own[i] for own in by_metric.values()
            for i in sorted({len(own) - 1} if extends else {0, len(own) // 2, len(own) - 1})]


def main() -> None:
    program = sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "build" / "backbook")
    tables = {}
    for name, command in reference_runs().items():
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run([program, *command, "--out", folder], check=True)
            header, *rows = csv.reader((Path(folder) / "summary.csv").read_text().splitlines())
        tables[name] = [header, *thinned(rows, command[1])]
    for stale in REFERENCES.glob("*.csv"):
        stale.unlink()
    for name, table in tables.items():
        with open(REFERENCES / f"{name}.csv", "w", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(table)


if __name__ == "__main__":
    main()
