"""`init`."""
import json
import re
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


def test_the_copy_states_what_the_scenario_does_and_no_default(backbook):
    backbook("init", "example-orsa", "mine")
    copy, shipped = (yaml.safe_load(file.read_text())
                     for file in (backbook.folder / "mine/scenario.yaml", ROOT / "configs/example-orsa.yaml"))
    assert copy.keys() == shipped.keys()
    for key in ("crediting", "lapse", "tax", "debt", "dividends"):
        assert copy[key] == shipped[key]
    assert copy["policies"]["segments"]["pension"] == {}


def test_each_default_can_be_uncommented(backbook):
    backbook("init", "sharp-rise", "mine", "--set", "nested={method: direct, check: {}}")
    shown = yaml.safe_load(backbook("show", "mine").stdout)
    file = backbook.folder / "mine/scenario.yaml"
    keys = file.read_text().split("\n\n", 1)[1]
    assert "cohorts" not in yaml.safe_load(keys).get("output", {})
    assert yaml.safe_load(keys)["nested"] == {"method": "direct", "check": {}}
    file.write_text(re.sub(r"^( *)# ", r"\1", keys, flags=re.M))
    stated = yaml.safe_load(file.read_text())
    assert stated["output"] == shown["output"] and stated["nested"] == shown["nested"]
    assert yaml.safe_load(backbook("show", "mine").stdout)["crediting"] == shown["crediting"]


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


@pytest.mark.parametrize("text", ["a: b", "a #b", "[a, b]", "--- a", "null", " a ", "'a' \"b\" \\c", "a\tb\nc", "*a",
                                  "a\r", "Rückkauf\u00a0€"])
def test_a_users_text_reads_back_the_same(backbook, text):
    backbook.write("mine.yaml", json.dumps({"extends": "sharp-rise", "description": text}))
    backbook("init", "mine.yaml", "copy")
    for written in ((backbook.folder / "copy/scenario.yaml").read_text(), backbook("show", "copy").stdout,
                    backbook("show", "copy", "--comments").stdout):
        assert yaml.safe_load(written)["description"] == text
