#!/usr/bin/env python3
"""Stores small results of a release, so that tests can hold later versions to opening them.

Usage: scripts/pin_release.py PROGRAM FOLDER
PROGRAM is the released backbook. FOLDER is new, such as tests/released/format-2/COMMIT.
"""
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

SMALL = ["--paths", "20", "--years", "2", "--set", "output.percentiles=[5, 50, 95]"]
COPIES = {
    "study-copy": ["sharp-rise", *SMALL, "--set", "policies.term=5"],
    "company-copy": ["example-orsa", *SMALL, "--set", "nested={method: direct, inner_paths: 4, opening_paths: 32}"],
}
SWEEP = ["sweep", "study-copy", "--vary", "crediting.participation=80%,90%"]
# They start from the copies, so that they record only relative paths.
RESULTS = {
    "participating": ["run", "study-copy"],
    "valuation": ["value", "study-copy"],
    "nested-company": ["run", "company-copy", "--years", "1"],
    "shard-1": [*SWEEP, "--shard", "1/2"],
    "shard-2": [*SWEEP, "--shard", "2/2"],
}


def main() -> None:
    program, folder = Path(sys.argv[1]).resolve(), Path(sys.argv[2])
    with tempfile.TemporaryDirectory() as work:
        for name, (scenario, *options) in COPIES.items():
            subprocess.run([program, "init", scenario, name, *options, "--quiet"], cwd=work, check=True)
        for name, command in RESULTS.items():
            subprocess.run([program, *command, "--quiet", "--out", name], cwd=work, check=True)
        shutil.copytree(work, folder, ignore=shutil.ignore_patterns("scenario.schema.json"))


if __name__ == "__main__":
    main()
