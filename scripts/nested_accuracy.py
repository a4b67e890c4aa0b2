#!/usr/bin/python3
"""Prints the table of errors in docs/methods/nested-method.md. It takes a few minutes."""
import argparse
import csv
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VARIANTS = {
    "the 2027 rules": ["solvency.rules=2027", "valuation.extrapolation={model: smoothing_point, ultimate_rate: 3.3%}"],
    "the `acpr` law": ["lapse={model: acpr, base: 3%}"],
    "a profit-sharing reserve": ["crediting.profit_sharing_reserve={target_rate: 2%, share: 50%, opening: 2%}"],
    "rates 3 points higher": ["market.rate_shift={size: 3%, over_years: 2}"],
}


def row_of(program: Path, folder: Path, scenario: str, variant: str = "") -> str:
    settings = ["simulation.years=10", "nested.check.nodes=128", *VARIANTS.get(variant, [])]
    options = [word for setting in settings for word in ("--set", setting)]
    status = subprocess.run([str(program), "run", scenario, "--paths", "2000", *options, "--quiet", "--out", folder])
    if status.returncode > 1:
        raise SystemExit(status.returncode)
    with open(folder / "nested.csv") as file:
        sets = [row for row in csv.DictReader(file) if row["metric"] == "solvency_ratio"]

    def points(name: str, column: str) -> str:
        shown = [row for row in sets if row["set"] == name and row["year"] in ("1", "5", "10")]
        return " / ".join(f"{100 * float(row[column]):.1f}" for row in shown)

    cells = [
        f"`{scenario}`" + (f" with {variant}" if variant else ""),
        points("typical", "error"),
        points("weakest", "error"),
        points("typical", "noise"),
        f"{sum(row['result'] == 'pass' for row in sets)} of {len(sets)}",
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "backbook")
    parser.add_argument("--out", type=Path, default=Path("results/nested-accuracy"))
    arguments = parser.parse_args()
    cases = [("example-company", ""), *(("low-rates", variant) for variant in ("", *VARIANTS))]
    print("| Scenario | Typical | Weakest | Noise | Sets passed |\n|---|---|---|---|---|")
    for number, case in enumerate([*cases, ("sharp-rise", "")], 1):
        print(row_of(arguments.program, arguments.out / str(number), *case), flush=True)


if __name__ == "__main__":
    main()
