"""Market paths in other steps, layouts and conventions. Each must give what the plain yearly file gives."""
import numpy as np
import pytest

from insurer_support import EXAMPLE_AS_STUDY, write_small_company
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


# Three paths of two years.
RETURNS = np.array([[0.11, -0.04], [-0.13, 0.09], [0.02, 0.17]])
RATES = np.array([[0.02, 0.025], [-0.004, 0.01], [0.03, 0.045]])
LEVELS = np.cumprod(np.column_stack([np.ones(3), 1 + RETURNS]), axis=1)
QUARTERS = np.repeat((1 + RETURNS) ** (1 / 4) - 1, 4, axis=1)
MONTHS = np.repeat((1 + RETURNS) ** (1 / 12) - 1, 12, axis=1)


def lines(*rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def wide(times, values):
    return lines(["path", *times], *([path, *row] for path, row in enumerate(values, 1)))


def long(times, values, header="path,year,value"):
    return f"{header}\n" + lines(*([path, time, value] for path, row in enumerate(values, 1)
                                   for time, value in zip(times, row)))


def arguments_for(backbook, variable, text, options, *settings):
    """The small company, with this table for one variable and a plain one for the other."""
    backbook.write("spot_10.csv", wide([1, 2], RATES))
    backbook.write("return_a.csv", wide([1, 2], RETURNS))
    backbook.write("own.csv", text)
    files = {"spot_10": "spot_10.csv", "return_a": "return_a.csv", variable: f"{{file: own.csv, {options}}}"}
    return [write_small_company(backbook), *sets(
        "simulation.years=2", "market.indices={a: {}}", "assets.valuation_date=2026-12-31",
        *(f"market.scenario_files.{name}={file}" for name, file in files.items()), *settings)]


def assert_plain_paths(backbook, arguments):
    rows = [row for row in read_rows(backbook.into_folder("scenarios", *arguments) / "scenarios.csv")
            if row["year"] != "0"]
    for name, expected in (("spot_10", RATES), ("return_a", RETURNS)):
        assert [float(row[name]) for row in rows] == pytest.approx(expected.ravel(), abs=1e-12)


@pytest.mark.parametrize("text", [
    wide([2027, 2028], RETURNS),
    long([2026, 2027, 2028], np.column_stack([np.zeros(3), RETURNS])),
    wide(np.arange(1, 9) / 4, QUARTERS),
    wide(np.arange(1, 9) / 4, QUARTERS).replace(",", ";").replace(".", ","),
    long(np.round(np.arange(24, 0, -1) / 12, 2), MONTHS[:, ::-1]),
    long([12, 24], RETURNS, "path,month,value"),
    long(range(3, 25, 3), QUARTERS, "path,month,value"),
], ids=["calendar", "calendar rows", "quarters", "commas", "twelfths", "year-ends", "quarter-ends"])
def test_times_that_explain_themselves(backbook, text):
    assert_plain_paths(backbook, arguments_for(backbook, "return_a", text, ""))


SETTLED = {
    "prices": ("spot_10", wide([1, 2], (1 + RATES) ** -10), "", "spots: prices"),
    "prices of 100": ("spot_10", wide([1, 2], 100 * (1 + RATES) ** -10), "units: {value: percent}", "spots: prices"),
    "price heading": ("spot_10", long([1, 2], (1 + RATES) ** -10, "path,year,Price"), "columns: {value: Price}",
                      "spots: prices"),
    "percentages": ("spot_10", wide([1, 2], 100 * RATES), "", "units.value: percent"),
    "continuous": ("spot_10", long([1, 2], np.log1p(RATES), "path,year,Zero cont."), "columns: {value: Zero cont.}",
                   "compounding: continuous"),
    "levels": ("return_a", wide([0, 1, 2], 5000 * LEVELS), "", "returns: levels"),
    "small levels": ("return_a", long([0, 1, 2], 0.006 * LEVELS), "", "returns: levels"),
    "later levels": ("return_a", wide([1, 2], 100 * LEVELS[:, 1:]), "returns: levels", "opening_level: 100"),
    "factors": ("return_a", wide([1, 2], 1 + RETURNS), "", "returns: factors"),
    "logarithms": ("return_a", long([1, 2], np.log1p(RETURNS), "path,year,LogReturn"), "columns: {value: LogReturn}",
                   "returns: log"),
    "months as years": ("return_a", long([12, 24], RETURNS), "", "steps_per_year: 12"),
    "month headings": ("return_a", wide([f"M{m}" for m in range(1, 25)], MONTHS), "", "steps_per_year: 12"),
    "other years": ("return_a", wide([2031, 2032], RETURNS), "", "first_step: 1"),
    "steps from 0": ("return_a", wide([0, 1, 2], np.column_stack([RETURNS, RETURNS[:, 0]])), "", "first_step: 1"),
    "bare paths": ("return_a", lines(*RETURNS), "header_rows: 0", "rows: paths"),
    "bare steps": ("return_a", lines(*RETURNS.T), "header_rows: 0", "rows: steps"),
    "headed paths": ("return_a", lines([2027, 2028], *RETURNS), "", "rows: paths"),
    "no header": ("return_a", lines(*RETURNS), "rows: paths", "header_rows: 0"),
    "bare from 0": ("spot_10", lines(*np.column_stack([[0.02] * 3, RATES])), "header_rows: 0, rows: paths",
                    "first_step: 0"),
    "years alone": ("return_a", "year,value\n" + lines(*zip([1, 2] * 3, RETURNS.ravel())), "", "rows: steps"),
}


@pytest.mark.parametrize("case", SETTLED)
def test_a_doubt_names_the_option_that_reads_the_file(backbook, case):
    variable, text, options, remedy = SETTLED[case]
    key, value = f"market.scenario_files.{variable}.{remedy}".split(": ")
    arguments = arguments_for(backbook, variable, text, options)
    assert key in backbook.refusal("check", *arguments)
    assert_plain_paths(backbook, [*arguments, *sets(f"{key}={value}")])


def test_one_file_of_prices_and_quarterly_levels_without_path_numbers(backbook):
    levels = np.cumprod(np.column_stack([np.full(3, 100), 1 + QUARTERS]), axis=1)
    prices = (1 + np.column_stack([[0.02] * 3, np.repeat(RATES, 4, axis=1)])) ** -10
    backbook.write("all.csv", lines(["year", "spot_10", "return_a"], *(
        [step / 4, prices[path, step], levels[path, step]] for step in range(9) for path in range(3))))
    assert_plain_paths(backbook, [write_small_company(backbook), *sets(
        "simulation.years=2", "market.indices={a: {}}",
        "market.scenario_file={file: all.csv, spots: prices, returns: levels, rows: steps}")])


@pytest.mark.parametrize("variable, text, options, words", [
    ("return_a", wide([0.25, 0.5, 1, 2], QUARTERS[:, :4]), "", "the time 0.25 is neither a whole step nor"),
    ("return_a", "0,0,x\n0,0,x\n0,0,x\n", "header_rows: 0, rows: paths", "'x' is no number"),
    ("return_a", wide([3, 4], RETURNS), "", "starts with year 3"),
    ("return_a", lines(*np.column_stack([[1, 2, 3], RETURNS])), "header_rows: 0, rows: paths", "positions.path"),
    ("return_a", wide([1, 2], RETURNS), "rows: steps", "each row is a path"),
    ("return_a", wide([1, 2], RETURNS), "compounding: continuous", "applies to spot rates"),
    ("return_a", wide([0, 1, 2], LEVELS), "returns: levels, opening_level: 1", "has its own levels for year 0"),
    ("spot_10", wide([1, 2], np.abs(RATES)), "spots: prices", "most figures mean a rate outside")])
def test_paths_that_cannot_be_read(backbook, variable, text, options, words):
    assert words in backbook.refusal("check", *arguments_for(backbook, variable, text, options))


def test_calendar_years_need_a_valuation_at_a_year_end(backbook):
    arguments = arguments_for(backbook, "return_a", wide([2027, 2028], RETURNS), "")
    for date in ("2026-06-30", "2027-01-01", "null"):
        assert "first_step to 1 if 2027 is year 1" in backbook.refusal(
            "check", *arguments, *sets(f"assets.valuation_date={date}"))


def test_very_high_rates_can_be_confirmed(backbook):
    arguments = arguments_for(backbook, "spot_10", wide([1, 2], RATES + 0.3), "checked: [value]")
    rows = read_rows(backbook.into_folder("scenarios", *arguments) / "scenarios.csv")
    assert float(rows[-1]["spot_10"]) == pytest.approx(0.345)
