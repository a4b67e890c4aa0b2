"""`init`."""
import json
import shutil

import jsonschema
import pytest
import yaml

from support import ROOT


@pytest.mark.parametrize("name", ["sharp-rise", "unit-linked-single", "contagion"])
def test_the_copy_runs_anywhere_to_the_same_results(backbook, name):
    backbook("init", name, "first")
    shutil.move(backbook.folder / "first", backbook.folder / "moved")
    text = (backbook.folder / "moved/scenario.yaml").read_text()
    assert "# The number of simulated paths." in text and str(ROOT) not in text
    schema = json.loads((backbook.folder / "moved/scenario.schema.json").read_text())
    jsonschema.validate(yaml.safe_load(text), schema)
    copy, shipped = (backbook.into_folder("run", scenario, "--paths", 8)
                     for scenario in ("moved/scenario.yaml", name))
    assert (copy / "summary.csv").read_bytes() == (shipped / "summary.csv").read_bytes()


def test_nothing_of_the_users_is_overwritten(backbook):
    mine = [backbook.write(f"book/{name}", "mine") for name in ("data/history.csv", "scenario.schema.json")]
    backbook("init", "sharp-rise", "book")
    backbook("check", "book/scenario.yaml")
    mine.append(backbook.write("book/scenario.yaml", "mine"))
    assert "overwrites nothing" in backbook.refusal("init", "sharp-rise", "book")
    assert [file.read_text() for file in mine] == ["mine"] * 3


def test_results_written_beside_the_copy_leave_it_alone(backbook):
    backbook("init", "sharp-rise", ".", "--paths", 8, "--years", 1)
    before = {file: file.read_bytes() for file in backbook.folder.rglob("*") if file.is_file()}
    backbook("run", "scenario.yaml", "--out", ".")
    backbook("run", "contagion", "--paths", 8, "--out", ".")
    assert {file: file.read_bytes() for file in before} == before
