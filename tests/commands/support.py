"""Running the program and reading what it writes."""
import csv
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("BACKBOOK", ROOT / "build" / "backbook")).resolve()


def read_rows(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def read_summary(folder):
    """{(metric, year): {column: number, or None where empty}}"""
    return {(row["metric"], float(row["year"])): {k: float(v) if v else None for k, v in row.items() if k != "metric"}
            for row in read_rows(Path(folder) / "summary.csv")}


def sets(*settings):
    return [word for setting in settings for word in ("--set", setting)]


class Backbook:
    def __init__(self, folder):
        self.folder = folder
        self.runs = 0

    def __call__(self, *arguments, status=0, env=None):
        done = subprocess.run([PROGRAM, *map(str, arguments)], cwd=self.folder, capture_output=True, text=True,
                              env={**os.environ, **(env or {})}, timeout=600)
        assert status in (None, done.returncode), f"{arguments}\n{done.stdout}\n{done.stderr}"
        return done

    def into_folder(self, *arguments, **options):
        """Runs a command with a fresh --out, and returns that folder."""
        self.runs += 1
        out = self.folder / f"out-{self.runs}"
        self(*arguments, "--out", out, "--quiet", **options)
        return out

    def summary(self, *arguments, **options):
        return read_summary(self.into_folder("run", *arguments, **options))

    def refusal(self, *arguments):
        """The message of a command that must fail as bad input."""
        return self(*arguments, status=2).stderr

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path
