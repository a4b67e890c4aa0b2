#!/usr/bin/env python3
"""Stores what a release offers and writes, so that tests can hold later versions to it.

Usage: scripts/pin_release.py PREFIX FOLDER
PREFIX holds the installed release. FOLDER is new, such as tests/released/format-2.
"""
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

SMALL = ["--paths", "20", "--set", "output.percentiles=[5, 50, 95]"]
SHORT = [*SMALL, "--years", "2"]
FOLDERS = {
    "participating": ["run", "sharp-rise", *SHORT, "--set", "output.paths=[solvency_ratio]"],
    "own-company": ["run", "example-company", *SHORT],
    "unit-linked": ["run", "unit-linked-single", *SHORT],
    "contagion": ["run", "contagion", *SMALL, "--set", "simulation.periods_per_year=12"],
    "valuation": ["value", "low-rates", *SMALL, "--set", "policies.term=5"],
    "sweep": ["sweep", "sharp-rise", *SHORT, "--vary", "crediting.participation=80%,90%"],
    "comparison": ["compare", "sharp-rise", *SHORT, "--variant-set", "lapse.model=constant"],
}


def names_by_heading(page: str) -> dict[str, list[str]]:
    """The first cells of a reference page's tables, under each second-level heading."""
    parts = re.split(r"^## (.+)$", page, flags=re.M)
    return {heading.replace("`", ""): sorted(set(re.findall(r"^\| `(.+?)`", text, re.M)))
            for heading, text in zip(parts[1::2], parts[2::2])}


def public_names(program: Path) -> dict[str, dict[str, list[str]]]:
    def output(*arguments: str) -> str:
        return subprocess.run([str(program), *arguments], check=True, capture_output=True, text=True).stdout

    commands = re.findall(r"^  ([a-z][\w-]*)  ", output("--help"), re.M)
    return {
        "commands": {name: re.findall(r"^  (--[\w-]+)", output(name, "--help"), re.M) for name in commands},
        "keys": names_by_heading(output("reference", "keys")),
        "metrics": names_by_heading(output("reference", "metrics")),
        "scenarios": {"shipped": [line.split()[0] for line in output("list").splitlines()]},
    }


def main() -> None:
    prefix, folder = Path(sys.argv[1]), Path(sys.argv[2])
    program = prefix / "bin" / "backbook"
    shutil.copytree(prefix / "include", folder / "include")
    (folder / "names.json").write_text(json.dumps(public_names(program), indent=1) + "\n")
    for name, command in FOLDERS.items():
        subprocess.run([str(program), *command, "--quiet", "--out", str(folder / name)], check=True)


if __name__ == "__main__":
    main()
