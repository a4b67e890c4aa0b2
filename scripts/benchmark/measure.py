"""Timing a command, and reading what it wrote."""
import csv
import os
import shutil
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Mapping, Optional, Sequence


@dataclass(frozen=True, order=True)
class Cost:
    """Start-up and output are included."""
    wall_seconds: float
    processor_seconds: float  # User and system.
    megabytes: float  # The peak resident size.
    status: int


def cost_of(command: Sequence[object], folder: Path, env: Optional[Mapping[str, str]] = None,
            allowed: Sequence[int] = (0,)) -> Cost:
    """Ends the benchmark unless the exit status is among those `allowed`."""
    words, usage = [str(word) for word in command], folder / "usage.txt"
    started = time.perf_counter()
    done = subprocess.run(["time", "--quiet", "-f", "%U %S %M", "-o", usage, *words], cwd=folder,
                          env={**os.environ, **(env or {})}, text=True, capture_output=True)
    seconds = time.perf_counter() - started
    if done.returncode != 0:
        print(f"{' '.join(words)} ended with status {done.returncode}:\n{done.stderr}", file=sys.stderr)
    if done.returncode not in allowed:
        raise SystemExit(1)
    user, system, kibibytes = map(float, usage.read_text().split())
    return Cost(seconds, user + system, kibibytes * 1024 / 1e6, done.returncode)


@dataclass(frozen=True)
class Program:
    """A build of backbook, and the folder in which it works. Each run's results replace the last one's."""
    path: Path
    folder: Path

    @property
    def results(self) -> Path:
        return self.folder / "out"

    def run(self, words: str, threads: int = 1, isa: str = "", allowed: Sequence[int] = (0,)) -> Cost:
        shutil.rmtree(self.results, ignore_errors=True)
        return cost_of([self.path, *words.split(), "--threads", threads, "--quiet", "--out", self.results], self.folder,
                       {"BACKBOOK_ISA": isa}, allowed)

    def figures(self, file: str, column: str, **where: str) -> list[float]:
        """The column's numbers, in the rows of a result file that have the given cells."""
        with open(self.results / file, encoding="utf-8") as table:
            return [float(row[column]) for row in csv.DictReader(table) if row[column] and where.items() <= row.items()]

    def error_of_valuation(self) -> float:
        """The standard error of the solvency ratio, as a decimal."""
        return self.figures("summary.csv", "std_error", metric="solvency_ratio")[0]
