"""Market paths in monthly steps and in a file for each variable. Each must give what the yearly file gives."""
import pytest

from insurer_support import EXAMPLE_AS_STUDY
from support import read_rows, sets

RUN = [EXAMPLE_AS_STUDY, "--years", 2]


@pytest.fixture
def rows(backbook):
    found = read_rows(backbook.into_folder("scenarios", *RUN, "--paths", 3) / "scenarios.csv")
    return [{name: cell for name, cell in row.items() if not name.startswith("spot_") or name in ("spot_1", "spot_10")}
            for row in found if row["year"] != "0"]


def as_csv(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in [rows[0].keys(), *(row.values() for row in rows)])


def means(backbook, *settings):
    return {key: row["mean"] for key, row in backbook.summary(*RUN, *sets(*settings)).items()}


def yearly(backbook, rows):
    backbook.write("yearly.csv", as_csv(rows))
    return means(backbook, "market.scenario_file=yearly.csv")


def in_months(rows):
    """Each return is spread evenly, and rates are far off in all months but December."""
    return [{"path": row["path"], "month": 12 * int(row["year"]) - 12 + month,
             **{name: (1 + float(cell)) ** (1 / 12) - 1 if name.startswith("return_") else cell if month == 12 else 0.2
                for name, cell in row.items() if name not in ("path", "year")}}
            for row in rows for month in range(1, 13)]


def test_monthly_steps(backbook, rows):
    expected = pytest.approx(yearly(backbook, rows), rel=1e-8, abs=1e-4)
    backbook.write("monthly.csv", as_csv(in_months(rows)))
    assert means(backbook, "market.scenario_file=monthly.csv") == expected
    backbook.write("steps.csv", as_csv(in_months(rows)).replace("month", "year"))
    assert means(backbook, "market.scenario_file=steps.csv", "market.scenario_steps_per_year=12") == expected
    steps = ["check", EXAMPLE_AS_STUDY, *sets("simulation.years=2", "market.scenario_file=steps.csv")]
    assert "runs to year 24, and only the first 2 are used; set market.scenario_steps_per_year" in backbook.refusal(
        *steps)
    assert "steps.csv" not in backbook(*steps, *sets("market.scenario_steps_per_year=1")).stderr
    assert "only the first 3 are used" in backbook(*steps, *sets("simulation.years=3")).stderr


def write_variables(backbook, rows):
    """In turn a row for each value, for each path, and for each year."""
    names = [name for name in rows[0] if name not in ("path", "year")]
    for i, name in enumerate(names):
        value = {(row["path"], row["year"]): row[name] for row in rows}
        backbook.write(f"{name}.csv", as_csv([
            [{"path": path, "year": year, "value": cell} for (path, year), cell in value.items()],
            [{"Path": path, "t0": 0, "t1": value[path, "1"], "t2": value[path, "2"]} for path in "123"],
            [{"year": year, **{f"Path {path}": value[path, year] for path in "123"}} for year in "12"]][i % 3]))
    return [f"market.scenario_files.{name}={name}.csv" for name in names]


def test_a_file_for_each_variable(backbook, rows):
    settings = write_variables(backbook, rows)
    assert means(backbook, *settings) == yearly(backbook, rows)
    stored = backbook.into_folder("run", *RUN, *sets(*settings))
    backbook("diff", stored, backbook.into_folder("run", stored / "config.yaml"))


def test_files_that_do_not_belong_together_are_refused(backbook, rows):
    settings = write_variables(backbook, rows)
    assert "has no file for return_" in backbook.refusal("run", *RUN, *sets(*settings[:-1]))
    backbook.write("spread_AA.csv", "path,1,2\n1,1%,1%\n")
    assert "has 1 paths, but the spot rates have 3" in backbook.refusal("run", *RUN, *sets(*settings))
    backbook.write("spread_AA.csv", "path,1\n1,1%\n")
    assert "ends with year 1" in backbook.refusal("run", *RUN, *sets(*settings))
