"""The shipped tables of cases, the row `*` and the column `optional`. Expected values come from single runs."""
import json

import pytest

from support import read_rows, read_summary, sets

QUICK = sets("nested={inner_paths: 32, opening_paths: 32}")


def figures(folder, metric, year):
    return {row["case"]: float(row["mean"]) for row in read_rows(folder / "sweep.csv")
            if (row["metric"], row["year"]) == (metric, str(year))}


def test_the_sensitivities_move_own_funds_as_an_actuary_expects(backbook):
    backbook("sweep", "example-orsa", "--cases", "sensitivities", "--paths", 128)
    funds = figures(backbook.folder / "results/example-orsa-sensitivities", "own_funds", 0)
    base = funds.pop("Base")
    assert len(funds) == 12 and len({base, *funds.values()}) == 13
    either_way = ("Interest rates", "Lapses", "Credit spreads")  # The volatility adjustment offsets spreads.
    assert [name for name, value in funds.items() if value > base and not name.startswith(either_way)] == []
    alone = backbook.into_folder("value", "example-orsa", "--paths", 128, "--set",
                                 "market.index_shift={size: -25%, indices: [equities, private_equity], from_year: 0}")
    assert funds["Equities down 25%"] == read_summary(alone)["own_funds", 0]["mean"]


def test_the_stresses_are_certain_paths_from_one_opening(backbook):
    folder = backbook.into_folder("sweep", "example-orsa", "--cases", "stresses", "--years", 1, *QUICK)
    opening, later = (figures(folder, "solvency_ratio", year) for year in (0, 1))
    assert len(set(later.values())) == 6
    alone = backbook.summary("example-orsa", "--years", 1, "--paths", 1, *QUICK, "--set", "market.volatility_scale=0")
    assert list(opening.values()) == pytest.approx([alone["solvency_ratio", 0]["mean"]] * 6, rel=1e-9)
    assert later["Plan"] == alone["solvency_ratio", 1]["mean"]


def test_a_case_that_does_not_apply_is_skipped_with_a_note(backbook):
    done = backbook("sweep", "low-rates", "--cases", "sensitivities", "--paths", 32, "--out", "out",
                    *sets("assets.allocation.property=null", "assets.property=null", "assets.allocation.stocks=10%"))
    names = figures(backbook.folder / "out", "scr", 0)
    for name, why in [("Property down 15%", "the insurer holds nothing that it moves"),
                      ("Expenses up 10%", "the model has no expenses"), ("Mortality up 5%", "nobody dies")]:
        assert f"the case '{name}' is skipped, because {why}" in done.stderr and name not in names
    assert "Equities down 25%" in names


def test_a_saved_copy_gives_the_same_results_and_goes_before_the_shipped_table(backbook):
    def sweep(cases):
        folder = backbook.into_folder("sweep", "low-rates", "--cases", cases, "--paths", 32)
        return (folder / "sweep.csv").read_text()

    shipped, text = sweep("sensitivities"), backbook("cases", "sensitivities").stdout
    assert sweep(backbook.write("ours.csv", text)) == shipped
    backbook.write("sensitivities", text.replace("Base", "Ours"))
    assert sweep("sensitivities") == shipped.replace("Base", "Ours")


def test_the_common_row_sets_the_base_and_an_option_goes_before_it(backbook):
    backbook.write("cases.csv", "case,simulation.paths,simulation.years,crediting.participation\n"
                                "*,16,2,70%\nas set,,,\nmore,,,95%\n")
    folder = backbook.into_folder("sweep", "low-rates", "--cases", "cases.csv", "--years", 1)
    rows = read_rows(folder / "sweep.csv")
    assert json.loads((folder / "run.json").read_text())["paths"] == 16
    assert {row["year"] for row in rows} == {"0", "1"} and "simulation.paths" not in rows[0]
    assert {row["case"]: row["crediting.participation"] for row in rows} == {"as set": "0.7", "more": "0.95"}


@pytest.mark.parametrize("table, words", [
    ("case,optional,assumptions.mortality\na,perhaps,5%\n", "cases.csv:2: optional: 'perhaps' is neither yes nor no"),
    ("case,optional,assumptions.mortality\na,yes,5%\n", "no case applies to this scenario"),
    ("case,assumptions.lapses\n*,5%\n", "has no case but the row *")])
def test_a_faulty_table_is_refused(backbook, table, words):
    backbook.write("cases.csv", table)
    assert words in backbook.refusal("sweep", "low-rates", "--cases", "cases.csv")


def test_a_misspelt_name_gets_a_suggestion(backbook):
    assert "did you mean 'stresses'" in backbook.refusal("sweep", "low-rates", "--cases", "streses")
    assert "did you mean 'stresses'" in backbook.refusal("cases", "streses")
