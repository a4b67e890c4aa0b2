"""Input past a limit is refused at once, under a cap on memory and processor time, and the limit is named."""
import resource
import struct
import zipfile

import openpyxl
import pytest

from processes import launched
from support import sets

MEMORY_CAP, SECONDS_CAP = 400_000_000, 5


def assert_refused(backbook, limit, *arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
        resource.setrlimit(resource.RLIMIT_CPU, (SECONDS_CAP, SECONDS_CAP))

    done = launched(backbook.folder, [], *arguments, "--out", "out", preexec_fn=cap)
    assert done.returncode == 2 and limit in done.stderr.replace(",", ""), done.stderr
    assert not (backbook.folder / "out").exists()


@pytest.mark.parametrize("scenario", ["sharp-rise", "contagion", "unit-linked-single"])
def test_paths(backbook, scenario):
    assert_refused(backbook, "1000000000", "run", scenario, "--paths", 1_000_000_001)


@pytest.mark.parametrize("scenario, key", [("sharp-rise", "simulation.years"), ("contagion", "simulation.years"),
                                           ("unit-linked-single", "policies.term")])
def test_years(backbook, scenario, key):
    assert_refused(backbook, "150", "run", scenario, *sets(f"{key}=151"))


@pytest.mark.parametrize("count", [200, 20_000])
def test_factors(backbook, count):
    indices = "".join(f"    index_{i}: {{drift: 1%, volatility: 10%}}\n" for i in range(count))
    backbook.write("many.yaml", f"extends: sharp-rise\nmarket:\n  indices:\n{indices}")
    assert_refused(backbook, "limit of 200", "run", "many.yaml")


def test_cohorts(backbook):
    backbook.write("book.csv", "policies,cash_value,guarantee,years_in_force,remaining_term,premium\n"
                   + "1,100,0.01,5,10,10\n" * 1_000_001)
    assert_refused(backbook, "limit of 1000000", "run", "sharp-rise", *sets("policies.file=book.csv"))


def test_holdings(backbook):
    backbook.write("holdings.csv", "class,face,coupon,maturity,book_value,cost\n"
                   + "DE,1,0.01,5,1,1\n" * 1_000_001)
    assert_refused(backbook, "limit of 1000000", "run", "sharp-rise", *sets("assets.file=holdings.csv"))


@pytest.mark.parametrize("ranges", [["crediting.participation=0:1:1e-12"],
                                    ["crediting.participation=0:1:0.001", "policies.premium=1:100:1"]])
def test_sweep_points(backbook, ranges):
    assert_refused(backbook, "limit of 100000", "sweep", "sharp-rise", *[f"--vary={text}" for text in ranges])


def test_yaml_size(backbook):
    backbook.write("large.yaml", "extends: sharp-rise\n" + "# padding\n" * 1_000_000)
    assert_refused(backbook, "limit of 10 MB", "run", "large.yaml")
    assert_refused(backbook, "limit of 10 MB", "run", "/dev/zero")


def test_yaml_size_through_aliases(backbook):
    lines = [f"a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 10)}]\n" for i in range(12)]
    backbook.write("aliases.yaml", "a0: &a0 x\n" + "".join(lines))
    assert_refused(backbook, "past the limit", "run", "aliases.yaml")


@pytest.mark.parametrize("depth", [33, 100_000])
def test_nesting(backbook, depth):
    backbook.write("deep.yaml", "description: " + "[" * depth + "]" * depth)
    assert_refused(backbook, "limit of 32", "run", "deep.yaml")


def test_extends(backbook):
    for i in range(40):
        backbook.write(f"{i}.yaml", f"extends: {i + 1}.yaml")
    assert_refused(backbook, "limit of 32", "run", "0.yaml")


def test_workbook_size(backbook):
    """The archive's directory says that the sheet unpacks to 3 GB."""
    book, sheet = backbook.folder / "curve.xlsx", "xl/worksheets/sheet1.xml"
    openpyxl.Workbook().save(book)
    content = bytearray(book.read_bytes())
    struct.pack_into("<I", content, content.rindex(sheet.encode()) - 22, 3_000_000_000)
    book.write_bytes(content)
    assert zipfile.ZipFile(book).getinfo(sheet).file_size == 3_000_000_000
    assert_refused(backbook, "limit of 2 GB", "run", "sharp-rise", *sets("market.opening_curve=curve.xlsx"))


def test_a_run_that_cannot_fit_in_memory_says_so_first(backbook):
    assert_refused(backbook, "past the limit of 400 MB", "run", "sharp-rise", "--years", 150, "--paths", "1e6",
                   *sets(f"output.percentiles={list(range(1, 100))}"))
