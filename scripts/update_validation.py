#!/usr/bin/python3
"""Rewrites the tables of docs/studies/validation.md from `backbook validate`, and redraws the README's chart.

Usage: python3 scripts/update_validation.py [PROGRAM]    (default: build/backbook)
"""
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
START, END = "<!-- from here on written by scripts/update_validation.py -->\n", "<!-- up to here -->\n"


def main() -> None:
    program = Path(sys.argv[1] if len(sys.argv) > 1 else ROOT / "build" / "backbook").resolve()
    with tempfile.TemporaryDirectory() as folder:
        def backbook(*arguments: str) -> str:
            done = subprocess.run([program, *arguments], cwd=folder, stdout=subprocess.PIPE, encoding="utf-8")
            if done.returncode != 0:
                sys.exit(f"backbook {arguments[0]} failed, so the manual is left as it was")
            return done.stdout

        tables = backbook("validate", "--markdown")
        backbook("run", "sharp-rise", "--out", "run")
        backbook("report", "run", "--chart", "solvency-ratio")
        shutil.copyfile(Path(folder) / "run" / "solvency-ratio.svg", ROOT / "docs/studies/solvency-ratio.svg")
    page = ROOT / "docs/studies/validation.md"
    text = page.read_text(encoding="utf-8")
    page.write_text(f"{text[:text.index(START)]}{START}\n{tables}\n{text[text.index(END):]}", encoding="utf-8")


if __name__ == "__main__":
    main()
