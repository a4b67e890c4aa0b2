"""A company's paper and its workbook. Expected numbers come from the CSV files, or are sums that must close."""
import html
import re

import openpyxl
import pytest

from browser import CHROMIUM, Browser
from full_formula import full_company
from insurer_support import EXAMPLE_AS_STUDY, QUICK_FIT
from support import Backbook, read_rows, read_summary, sets
from whole_company import write_company

HOSTILE = "=1+1 <b>&amp; Co"
QUICK = sets("nested={inner_paths: 32, opening_paths: 32}")
REPORTED = "solvency.reported={own_funds: 222e6, scr: 115e6, tolerance: 25%}"  # 32 paths scatter by 5%.
ORSA = ["example-orsa", "--years", 2, *sets(f"company.name='{HOSTILE}'", REPORTED)]
TO_100 = ["--value", "--paths", 32, "--until", "solvency_ratio=100%"]
COMMANDS = {
    "paths": ["run", *ORSA, "--paths", 64, *sets("nested={fitting_paths: 256, opening_paths: 32, check: {nodes: 0}}")],
    "today": ["value", *ORSA, "--paths", 32],
    "sensitivities": ["sweep", *ORSA, "--cases", "ours.csv", "--paths", 32],
    "stresses": ["sweep", *ORSA, "--cases", "stresses", *QUICK],
    "rates": ["solve", *ORSA, *TO_100, "--vary", "market.rate_shift.size=0:5%", *sets("market.rate_shift.from_year=0")],
    "lapses": ["solve", *ORSA, *TO_100, "--vary", "assumptions.lapses=0:20%"],
    "equities": ["compare", *ORSA, "--paths", 1, *QUICK, "--variant-set", "assets.allocation.stocks=12%"],
}
MILLION = 1e6


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    backbook = Backbook(tmp_path_factory.mktemp("paper"))
    backbook.write("ours.csv", backbook("cases", "sensitivities").stdout.replace("Lapses up 10%", "@SUM(A1)"))
    for name, command in COMMANDS.items():
        backbook(*command, "--out", name, "--quiet", status=1 if name == "lapses" else 0)
    backbook("report", *COMMANDS, "--xlsx", "--out", "paper")
    return backbook


def words_of(folder):
    return html.unescape(re.sub("<[^>]*>", "", (folder / "report.html").read_text()))


def tables_of(folder):
    """{title: {the row's name: its numbers}}"""
    book = openpyxl.load_workbook(folder / "report.xlsx")
    return {sheet["A1"].value: {row[0]: list(row[1:]) for row in sheet.iter_rows(min_row=2, values_only=True)
                                if any(cell is not None for cell in row[1:])} for sheet in book.worksheets[1:]}


def swept(folder, case, metric):
    return [float(row["mean"]) for row in read_rows(folder / "sweep.csv")
            if (row["case"].lstrip("'"), row["metric"]) == (case, metric)]


def assert_sums(table, first, total):
    names = list(table)
    lines = [table[name] for name in names[names.index(first):names.index(total)]]
    assert [sum(column) for column in zip(*lines)] == pytest.approx(table[total], abs=0.1), total


def assert_statements_close(tables):
    assert_sums(tables["From the risks to the SCR"], "Market risk", "Basic SCR")
    assert_sums(tables["From the risks to the SCR"], "Basic SCR", "SCR")
    assert_sums(tables["Own funds by tier"], "Excess of assets over liabilities", "Eligible own funds")
    assert_sums(tables["What moved own funds"], "Eligible own funds as the year opens", "Eligible own funds as it ends")
    assert_sums(tables["Solvency II balance sheet"], "Bonds, loans and cash", "Assets")
    assert_sums(tables["Solvency II balance sheet"], "Best estimate", "Liabilities")
    assert_sums(tables["Profit and loss"], "Premiums", "Profit before tax")
    # These lines take what no other explains.
    assert "Other items" not in tables["Profit and loss"]
    assert {"Other provisions", "Borrowed to pay claims"}.isdisjoint(tables["Solvency II balance sheet"])


def test_it_opens_with_the_ratio_the_target_and_the_method(made):
    text = words_of(made.folder / "paper")
    assert f"{HOSTILE}: solvency and capital" in text
    assert "<b>&amp" not in (made.folder / "paper/report.html").read_text()
    assert ("At 31 December 2026 the solvency ratio is 193%, which is 33 points above the company's target of 160%."
            in text)
    error = read_summary(made.folder / "paths")["solvency_ratio_error", 0]["mean"]
    assert f"a standard error of {100 * error:.1f} points" in text and "Nothing has checked that approximation" in text
    assert "runs off in 10 equal yearly steps, by 2036" in text
    assert "unset" not in text and "rest on other inputs" not in text


def test_only_a_directly_valued_plan_is_said_to_be_valued_like_year_0(made, backbook):
    claim = "Each year-end of the plan is valued in the same way"
    assert claim in words_of(made.folder / "paper")
    folder = backbook.into_folder("run", *ORSA, "--paths", 1, *sets(
        "nested={method: regression, fitting_paths: 256, opening_paths: 32, check: {nodes: 0}}"))
    backbook("report", folder)
    assert claim not in words_of(folder)


def test_the_plan_is_the_base_of_the_stresses_in_calendar_years(made):
    tables, stresses = tables_of(made.folder / "paper"), made.folder / "stresses"
    assert tables["The plan"]["EUR millions"] == ["2026", "2027", "2028"]
    for title, line, metric in [("The plan", "Eligible own funds", "eligible_own_funds"), ("The plan", "MCR", "mcr"),
                                ("From the risks to the SCR", "Basic SCR", "bscr"), ("Profit and loss", "Tax", "tax"),
                                ("Own funds by tier", "of which tier 2", "eligible_tier_2")]:
        assert [abs(value) * MILLION for value in tables[title][line]] == pytest.approx(swept(stresses, "Plan", metric))
    profits = swept(stresses, "Plan", "net_profit")
    assert [MILLION * value for value in tables["Profit and loss"]["Profit after tax"]] == pytest.approx(profits)
    assert_statements_close(tables)


def test_the_statements_close_with_every_measure_and_over_many_paths(backbook):
    company = full_company()
    company["debt"][0]["maturity"] = 1
    company["valuation"]["risk_neutral"] = {"speed": 0.05, "volatility": 0.007}
    folder = backbook.into_folder("run", write_company(backbook, company), "--years", 2, "--paths", 4, *QUICK,
                                  *sets("nested.method=direct", "market.index_shift.size=-40%"))
    backbook("report", folder, "--xlsx")
    tables = tables_of(folder)
    assert {"Transitional deduction", "Subordinated debt"} <= set(tables["What moved own funds"])
    assert_statements_close(tables)
    assert "This is a stress scenario, in which equities and property fall by 40% in 2027 and exp" in words_of(folder)


def test_a_what_if_is_told_in_words_where_there_are_any(made, backbook):
    assert "In the variant, the target for equities is 12% of the investments." in words_of(made.folder / "paper")
    run = ["example-company", "--paths", 2, "--years", 1, *sets(QUICK_FIT)]
    backbook("run", *run, "--out", "plan", "--quiet")
    backbook("compare", *run, "--out", "dearer", "--quiet", "--variant-set", "market.rate_shift.size=1%",
             "--variant-set", "crediting.participation=90%")
    backbook("report", "plan", "dearer", "--out", "both")
    text = words_of(backbook.folder / "both")
    assert "In the variant, interest rates rise by 100 bp in 2027. It also changes these keys:" in text
    assert "crediting.participation: 85% -> 90%" in text


def test_only_a_comparisons_variant_yaml_speaks_for_a_variant(backbook):
    run = ["example-company", "--paths", 1, "--years", 1, *QUICK,
           *sets("nested.method=direct", "market.rate_shift.size=1%")]
    plan = backbook.into_folder("run", *run)
    comparison = backbook.into_folder("compare", *run, "--variant-set", "market.rate_shift.size=2%")
    (plan / "variant.yaml").write_text("extends: config.yaml\n")
    (comparison / "variant.yaml").unlink()
    text = words_of(backbook.into_folder("report", plan, comparison))
    assert "studies' shortcut" not in text
    assert "In the variant," not in text and "market.rate_shift.size: 1% -> 2%" in text


def test_each_case_has_own_funds_the_scr_and_the_ratio(made):
    tables = tables_of(made.folder / "paper")
    for case in ("Equities down 25%", "@SUM(A1)"):
        funds, scr, ratio, change = tables["Sensitivities at 31 December 2026"][case]
        assert [MILLION * funds, MILLION * scr, ratio] == pytest.approx(
            [swept(made.folder / "sensitivities", case, m)[0] for m in ("eligible_own_funds", "scr", "solvency_ratio")])
        assert change == pytest.approx(100 * (ratio - 222 / 115))
    crash = next(name for name in tables["Solvency ratio under stress"] if str(name).startswith("Crash"))
    for title, name, metric, unit in [("Solvency ratio", crash, "solvency_ratio", 1), ("SCR", "Crash", "scr", MILLION),
                                      ("Eligible own funds", "Crash", "eligible_own_funds", MILLION)]:
        assert [unit * value for value in tables[f"{title} under stress"][name]] == pytest.approx(
            swept(made.folder / "stresses", crash, metric))


@pytest.mark.parametrize("shift, year", [("{size: -70%, from_year: 0}", 0), ("{size: -1%}", 1)])
def test_the_worst_stress_counts_year_0_if_it_is_shocked(backbook, shift, year):
    cases = backbook.write("cases.csv", f'case,market.index_shift\nPlan,\nCrash,"{shift}"\n')
    folder = backbook.into_folder("sweep", "example-company", "--cases", cases, "--paths", 1, "--years", 2,
                                  *QUICK, *sets("market.volatility_scale=0"))
    backbook("report", folder)
    ratios = swept(folder, "Crash", "solvency_ratio")
    assert ratios == sorted(ratios)
    assert f"The worst stress, “Crash”, leaves {ratios[year]:.0%} in {2026 + year}" in words_of(folder)


def test_reverse_stress_tests_are_sentences(made):
    text, rise = words_of(made.folder / "paper"), float(read_rows(made.folder / "rates/solution.csv")[0]["value"])
    assert ("The solvency ratio reaches 100% at 31 December 2026 "
            f"if interest rates rise by {1e4 * rise:.0f} bp at once."
            in text)
    assert "The solvency ratio does not reach 100% at 31 December 2026 in the range that was searched" in text


def test_a_what_if_has_every_year(made):
    rows = read_rows(made.folder / "equities/comparison.csv")
    changes = [100 * float(row["mean"]) for row in rows
               if (row["measure"], row["metric"]) == ("difference", "solvency_ratio")]
    assert tables_of(made.folder / "paper")["Base and variant"]["Change, in points"] == pytest.approx(changes)


def test_the_workbook_has_formats_frozen_headers_the_templates_and_no_formula(made):
    book = openpyxl.load_workbook(made.folder / "paper/report.xlsx")
    assert book["Summary"]["A1"].value == f"{HOSTILE}: solvency and capital"
    assert {cell.data_type for sheet in book for row in sheet.iter_rows() for cell in row} == {"s", "n"}
    assert {sheet.freeze_panes for sheet in book.worksheets[1:]} == {"B3"}
    assert (book["The plan"]["B3"].number_format, book["The plan"]["B5"].number_format) == ("#,##0.0", "#,##0%")
    cells = {(sheet.title[:10], row[1], heading[-5:]): (row[0], heading, value) for sheet in book
             if sheet.title.startswith("S.") for row in sheet.iter_rows(min_row=3, values_only=True)
             for heading, value in zip([cell.value for cell in sheet[2]][2:], row[2:]) if value is not None}
    assert {key: cell[2] for key, cell in cells.items()} == pytest.approx(
        {(row["template"], row["row"], row["column"]): float(row["value"])
         for row in read_rows(made.folder / "today/templates.csv")})
    assert all(name and len(heading) > 6 for name, heading, _ in cells.values())


def test_the_same_folders_give_the_same_workbook(made):
    made("report", *COMMANDS, "--xlsx", "--out", "again")
    assert (made.folder / "again/report.xlsx").read_bytes() == (made.folder / "paper/report.xlsx").read_bytes()


def test_folders_on_other_inputs_get_a_warning_and_other_companies_no_paper(made):
    made("value", *ORSA, "--paths", 32, "--set", "tax.rate=20%", "--out", "stale", "--quiet")
    made("report", "stresses", "stale", "--out", "mixed")
    assert "The results in stale rest on other inputs than those in stresses: they differ in tax.rate." in words_of(
        made.folder / "mixed")
    made("report", "stresses", "stale", "today", "--out", "overlaid")
    assert "The results in stale rest on other inputs" in words_of(made.folder / "overlaid")
    made("value", "example-company", "--paths", 32, "--out", "other", "--quiet")
    made("report", "today", "other", "--out", "two")
    assert "solvency and capital" not in words_of(made.folder / "two")


def test_a_plain_run_has_a_paper_with_no_chart_of_nothing_and_its_charts_by_name(backbook):
    run = ["run", "example-company", "--paths", 16, "--years", 1, *sets(QUICK_FIT)]
    folder = backbook.into_folder(*run)
    backbook("report", folder, "--xlsx")
    page = (folder / "report.html").read_text()
    assert read_summary(folder)["breach", 1]["mean"] == 0 and 'id="breach"' not in page
    assert "valued market-consistently" in page and "shortcut" not in page and "Profit and loss" in tables_of(folder)
    backbook("report", folder, "--chart", "breach", "--chart", "scr-waterfall")
    assert (folder / "breach.svg").exists() and (folder / "scr-waterfall.svg").exists()
    assert "has no chart 'scr-modules'" in backbook.refusal("report", folder, "--chart", "scr-modules")
    backbook(*run, "--out", folder)
    assert not (folder / "report.xlsx").exists()


def test_a_studys_paper_says_that_it_rests_on_the_shortcut(backbook):
    folder = backbook.into_folder("run", EXAMPLE_AS_STUDY, "--paths", 16, "--years", 1, "--report")
    assert "shortcut, whose error is not measured here" in words_of(folder)


def test_any_report_has_a_workbook(backbook):
    folder = backbook.into_folder("run", "sharp-rise", "--paths", 64)
    backbook("report", folder, "--xlsx")
    table = tables_of(folder)["Solvency ratio"]
    assert table[3][table["Year"].index("Median")] == pytest.approx(read_summary(folder)["solvency_ratio", 3]["p50"])


def test_the_workbook_keeps_a_swept_rate_that_is_no_number(backbook):
    cases = backbook.write("cases.csv", 'case,policies.surrender_penalty\nflat,1%\nscale,"[5%, 3%]"\n')
    folder = backbook.into_folder("sweep", "sharp-rise", "--cases", cases, "--paths", 4, "--years", 2)
    backbook("report", folder, "--xlsx")
    points = tables_of(folder)["The points"]
    assert (points["flat"][0], points["scale"][0]) == (pytest.approx(0.01), "[5%, 3%]")


@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
def test_it_fits_a_desktop_and_a_phone(made, tmp_path):
    browser = Browser(tmp_path)
    try:
        browser.open(made.folder / "paper/report.html")
        assert browser.layout_faults(1200) == browser.layout_faults(360) == []
        assert browser.visit().errors == []
    finally:
        browser.close()
