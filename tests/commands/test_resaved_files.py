"""Each shipped table and scenario, saved again in another form, gives what the original gives."""
import re
import shutil

import pytest

from support import ROOT, Backbook
from table_forms import SCENARIO_FORMS, TABLE_FORMS, cells_of

SCENARIOS = sorted(path.stem for path in (ROOT / "configs").glob("*.yaml"))


def text_of(scenario):
    return (ROOT / "configs" / f"{scenario}.yaml").read_text()


QUICKLY_NESTED = ["--paths", 1, "--years", 1, "--set", "nested={volatility_scale: 0, inner_paths: 4, opening_paths: 4}"]
# Each table, with a scenario that names it; the slowest only if no other does.
TABLES = {table: scenario for scenario in sorted(SCENARIOS, key=lambda name: name != "example-orsa")
          for table in re.findall(r"^[^#\n]*\.\./(data/\S+\.csv)", text_of(scenario), re.M)}


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    """The program in a folder with its own configs and data."""
    folder = tmp_path_factory.mktemp("shipped")
    for name in ("configs", "data"):
        shutil.copytree(ROOT / name, folder / name)
    return Backbook(folder)


def result_with(copy, file, content, result):
    original = (copy.folder / file).read_bytes()
    try:
        copy.write(file, content)
        return result()
    finally:
        copy.write(file, original)


@pytest.mark.parametrize("table", TABLES)
def test_a_table_gives_the_same_summary_in_every_form(copy, table):
    def summary():
        more = QUICKLY_NESTED if TABLES[table].startswith("example-") else ["--paths", 2, "--years", 2]
        return copy.summary(f"configs/{TABLES[table]}.yaml", "--threads", 1, *more)

    expected, text = summary(), (ROOT / table).read_text()
    for name, save in TABLE_FORMS.items():
        if (table, name) == ("data/example-orsa/sales.csv", "percent_and_thousands"):
            continue  # With whole numbers alone, nothing shows what the comma in 2,500 is, so it is refused.
        found = result_with(copy, table, save(cells_of(text)), summary)
        if name == "row_order":  # Sums over a book's rows round differently.
            assert {key: row["mean"] for key, row in found.items()} == pytest.approx(
                {key: row["mean"] for key, row in expected.items()}, rel=1e-9, abs=1e-6)
        else:
            assert found == expected, name
    with pytest.raises(AssertionError, match="is empty"):  # So the run does read this copy of the table.
        result_with(copy, table, "", summary)


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_a_scenario_resolves_to_the_same_keys_in_every_form(copy, scenario):
    file = f"configs/{scenario}.yaml"

    def shown():
        return copy("show", file).stdout

    expected = shown()
    for name, save in SCENARIO_FORMS.items():
        assert result_with(copy, file, save(text_of(scenario)), shown) == expected, name
