"""`diff`. Expected verdicts are derived from the small tables written here."""
import csv
import io
import os
import random
import subprocess
from xml.etree import ElementTree

import openpyxl
import pytest

from models import CONTAGION, UNIT_LINKED, each_model
from support import PROGRAM, sets

HEADER = "metric,year,count,mean,std_error,p5,p50,p95\n"
TABLE = HEADER + ("scr,1,1000,123456789012,2000000,1e11,1.2e11,1.5e11\n"
                  "ratio,1,1000,1.5,0.01,1,1.5,2\n"
                  "ratio,2,900,1.25,0.01,,,\n")


@pytest.fixture
def diff(backbook):
    def run(a, b, *options, status):
        done = backbook("diff", backbook.write("a.csv", a), backbook.write("b.csv", b), *options,
                        status=status)
        return done.stdout + done.stderr
    return run


def test_the_worst_difference_comes_first(diff):
    changed = TABLE.replace("123456789012", "123456799012").replace("1.25", "1.35")
    text = diff(TABLE, changed, status=1)
    assert text.index("metric=ratio year=2") < text.index("metric=scr year=1")
    assert "Different: 2 of 15 values" in text
    assert "metric=scr" not in diff(TABLE, changed, "--top", 1, status=1)


@pytest.mark.parametrize("options, status", [
    ([], 1), (["--abs", 0.011], 0), (["--abs", 0.009], 1), (["--rel", "0.8%"], 0), (["--rel", "0.7%"], 1),
    (["--abs", "rat*=0.011"], 0), (["--abs", "scr=1"], 1), (["--abs", "ratio=0", "--abs", 1], 1),
    (["--ignore", "ratio"], 0), (["--ignore", "mean"], 0), (["--abs", "ration=1"], 2), (["--abs", -1], 2),
    (["--rel", "nan"], 2), (["--ignore", "*"], 2), (["--sigma", 1], 0), (["--sigma", 0.5], 1),
    (["--sigma", "ratio=1"], 0), (["--key", "none"], 2)])
def test_tolerances(diff, options, status):
    diff(TABLE, TABLE.replace("1.25", "1.26"), *options, status=status)


@pytest.mark.parametrize("old, new, message", [
    ("ratio,2,900,1.25,0.01,,,\n", "", "1 row missing from B:\n  metric=ratio year=2 (line 4 of A)"),
    ("ratio,2,900", "ratio,3,900", "1 extra row in B:\n  metric=ratio year=3"),
    ("ratio,1,", "ratio,2,900,1.25,0.01,,,\nratio,1,", "1 extra row in B:\n  metric=ratio year=2"),
    ("p95", "p99", "1 column missing from B: p95"), ("p95", "p99", "1 extra column in B: p99"),
    ("1.25", "", "(empty)"), ("1.25", "nan", "nan"), ("0.01,,,", "0.01,0,,", "(empty)")])
def test_missing_and_extra_parts_are_named(diff, old, new, message):
    assert message in diff(TABLE, TABLE.replace(old, new), status=1)


def test_rounding_noise_in_the_error_of_a_constant_passes(diff):
    a, b, c = (HEADER + f"scr,0,100,2e8,{error},,,\n" for error in (0, 2e-7, 2e-3))
    diff(a, b, status=0)
    diff(a, b, "--rel", 0, status=1)
    diff(a, c, status=1)


def test_a_row_named_total_is_a_row(diff):
    diff("item,amount\ntotal,1\n", "item,amount\ntotal,2\n", status=1)


def test_allow_extra_works_one_way(diff):
    part = "metric,year,mean\nratio,2,1.25\n"
    assert "1 value in 1 file" in diff(part, TABLE, "--allow-extra", status=0)
    diff(TABLE, part, "--allow-extra", status=1)


@pytest.mark.parametrize("a, b, options, status", [
    (HEADER, HEADER, [], 2), ("", "", [], 2), (HEADER, TABLE, ["--allow-extra"], 2), (TABLE, HEADER, [], 1),
    ("metric,year\nscr,1\n", "metric,year\nscr,1\n", [], 2), ("a,b\n1,2\n", "c,d\n1,2\n", [], 1),
    ("path,year,x\n1,1,2\n", "path,year,x\n1,1,2\n", ["--sigma", 3], 2)])
def test_it_never_passes_on_nothing(diff, a, b, options, status):
    diff(a, b, *options, status=status)


def test_lost_digits_are_explained_and_not_passed(diff):
    saved = TABLE.replace("123456789012", "1.23457E+11")
    text = diff(saved, TABLE, status=1)
    assert "rounded to fewer digits" in text and "--rel 1e-05" in text
    diff(saved, TABLE, "--rel", "1e-05", status=0)
    assert "rounded" not in diff(TABLE.replace("123456789012", "1.23458E+11"), TABLE, status=1)


def as_a_spreadsheet_saves_it(file):
    """Shuffled, with a title, capitals, semicolons and decimal commas, in UTF-16."""
    header, *rows = csv.reader(file.read_text().splitlines())
    random.Random(1).shuffle(rows)
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";")
    writer.writerows([["Reference"], [], [name.upper() for name in reversed(header)]])
    for row in rows:
        writer.writerow([cell if cell[:1].isalpha() else cell.replace(".", ",") for cell in reversed(row)])
    return text.getvalue().encode("utf-16")


def test_every_kind_of_result_file_compares_by_key(backbook):
    with_paths = sets("output.paths=[lapses]")
    folders = [backbook.into_folder("run", *CONTAGION.run, *with_paths),
               backbook.into_folder("run", *UNIT_LINKED.run),
               backbook.into_folder("sweep", *CONTAGION.run, "--vary", "intensity.floor=0.1,0.2"),
               backbook.into_folder("compare", *CONTAGION.run, "--variant-set", "intensity.floor=0.1"),
               backbook.into_folder("curve", backbook.write("c.csv", "maturity,spot_rate\n1,1%\n9,2%\n"))]
    for folder in folders:
        for file in folder.glob("*.csv"):
            backbook.write(f"saved-{folder.name}/{file.name}", as_a_spreadsheet_saves_it(file))
        backbook("diff", f"saved-{folder.name}", folder)
        backbook("diff", folder, f"saved-{folder.name}")


def test_a_workbook_stands_in_for_a_table(backbook):
    workbook = openpyxl.Workbook()
    for row in csv.reader(TABLE.splitlines()):
        workbook.active.append([float(cell) if cell[:1].isdigit() else cell or None for cell in row])
    workbook.save(backbook.write("a/summary.xlsx", ""))
    backbook.write("b/summary.csv", TABLE)
    assert "15 values" in backbook("diff", "a", "b").stdout
    backbook("diff", "a/summary.xlsx", "b")


def test_folders_must_hold_the_same_files(backbook):
    plain = backbook.into_folder("run", *CONTAGION.run)
    more = backbook.into_folder("run", *CONTAGION.run, *sets("output.paths=[lapses]"))
    text = backbook("diff", more, plain, status=1).stdout
    assert "paths.csv: the file is missing from B" in text and "output.paths: [lapses] -> none" in text
    backbook("diff", plain, more, status=1)
    backbook("diff", plain, more, "--allow-extra")
    backbook("diff", more, plain, "--ignore", "paths.csv")
    (backbook.folder / "empty").mkdir()
    assert "holds no CSV" in backbook.refusal("diff", "empty", "empty")
    assert "no such file" in backbook.refusal("diff", plain, "absent")


@each_model
def test_sigma_passes_another_seed_and_size(backbook, example):
    """At 5 standard errors, a few hundred means fail by chance less than once in 1,000 times."""
    name, _, paths, *rest = example.run
    a, b = (backbook.into_folder("run", name, "--paths", paths * seed * 2, "--seed", seed, *rest)
            for seed in (1, 2))
    backbook("diff", a, b, status=1)
    backbook("diff", a, b, "--sigma", 5)


@pytest.mark.parametrize("a, b, status", [
    ("x,1,1000,0,0,0,0,0", "x,1,100000,0.001,0.0001,0,0,0", 0),  # A rare event that A missed.
    ("x,1,1000,0,0,0,0,0", "x,1,100000,0.04,0.00062,0,0,0", 1),
    ("x,1,1000,0.049,0.007,0,0,0", "x,1,1000,0.051,0.007,0,0,1", 0),  # A percentile on a step.
    ("x,1,1000,0,0.03,-1.6,0,1.6", "x,1,1000,0,0.03,-0.3,1.7,1.8", 1),  # B's median is past A's p95.
    ("x,1,4,0,0.5,-1.6,0,1.6", "x,1,4,0,0.5,-0.3,1.7,1.8", 0),
    ("x,1,1000,7,0,7,7,7", "x,1,500,7.001,0,7.001,7.001,7.001", 1),
    ("x,1,1000,1,0,,,\ny,1,500,1,0,,,", "x,1,4000,1,0,,,\ny,1,2050,1,0,,,", 0),
    ("x,1,1000,1,0,,,\ny,1,500,1,0,,,", "x,1,4000,1,0,,,\ny,1,2400,1,0,,,", 1),
    ("x,1,1000,1,0,,,\ny,1,0,,,,,", "x,1,4000,1,0,,,\ny,1,2,5,1,4,5,6", 0),
    ("x,1,1000,1,0,,,\ny,1,0,,,,,", "x,1,4000,1,0,,,\ny,1,4000,5,1,,,", 1)])
def test_sigma_on_rare_events_percentiles_and_counts(diff, a, b, status):
    diff(HEADER + a, HEADER + b, "--sigma", 4, status=status)


def test_junit_has_a_test_for_each_metric(backbook, diff):
    odd = TABLE + "<a&b>,1,1000,1,0,,,\n"
    diff(odd, odd.replace("1.25", "1.35"), "--junit", "reports/diff.xml", status=1)
    root = ElementTree.parse(backbook.folder / "reports/diff.xml").getroot()
    failed = {test.get("name"): test.find("failure") is not None for test in root.iter("testcase")}
    assert failed == {"rows and columns": False, "<a&b>": False, "ratio": True, "scr": False}
    assert (root.get("tests"), root.get("failures")) == ("4", "1")
    assert diff(TABLE, TABLE, "--junit", "reports/diff.xml", "--quiet", status=0) == ""
    assert "not a JUnit file" in diff(TABLE, TABLE, "--junit", "a.csv", status=3)
    assert (backbook.folder / "a.csv").read_text() == TABLE


def test_junit_suits_strict_readers(backbook):
    for folder, mean in (("a", 1), ("b", 2)):
        backbook.write(os.fsdecode(folder.encode() + b"/r\xfcck.csv"), f"metric,year,mean\nx,1,{mean}\n")
    subprocess.run([PROGRAM, "diff", "a", "b", "--junit", "out.xml"], cwd=backbook.folder, capture_output=True)
    [suite] = ElementTree.parse(backbook.folder / "out.xml").iter("testsuite")
    assert (suite.get("name"), suite.get("failures"), suite.get("errors")) == ("r\ufffdck.csv", "1", "0")
