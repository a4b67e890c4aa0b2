"""Holdings, curves and workbooks as other systems export them. Each must give what its plain form gives."""
import json
import shutil
import zipfile

import openpyxl
import pytest

from insurer_support import EXAMPLE_AS_STUDY
from support import ROOT, read_rows, sets

HEADER = "name,class,face,coupon,maturity,book_value,market_value\n"
BOND = "State,core,6000000000,2.5%,2041-08-15,5900000000,5750000000\n"
FUNDS = "One,equities,,,,300000,400000\nTwo,equities,,,,400000,500000\n"


def check(backbook, text, options="", *settings, status=0):
    """These exports give no ratings for cash."""
    backbook.write("holdings.csv", text)
    return backbook("check", "example-company", *sets(
        f"assets.file={{file: holdings.csv, {options}}}", "solvency.counterparty=none", *settings), status=status)


@pytest.mark.parametrize("label", ["Subtotal equities", "Summe Aktien", "Sous-total", "Actions (total)", "株式合計",
                                   "Osakkeet", ""])
def test_a_subtotal_is_refused_or_left_out_under_any_label(backbook, label):
    text = HEADER + BOND + FUNDS + f"{label},equities,,,,700000,900000\n"
    assert "holdings.csv:5: " in check(backbook, text, status=2).stderr
    left_out = check(backbook, text, "totals: leave_out")
    assert left_out.stdout == check(backbook, HEADER + BOND + FUNDS).stdout
    assert "holdings.csv" not in left_out.stderr
    assert "1,800,000" in check(backbook, text, "totals: data").stdout


def test_totals_of_every_level_are_found(backbook):
    text = (HEADER + FUNDS + "Osakkeet,equities,,,,700000,900000\nHouse,real_estate,,,,50000,60000\n"
            "Kiinteistöt,real_estate,,,,50000,60000\n" + BOND + "Kaikki,,6000000000,,,5900750000,5750960000\n")
    assert [line.split(":")[1] for line in check(backbook, text, status=2).stderr.splitlines()] == ["4", "6", "8"]


def test_rows_that_only_resemble_totals_are_data(backbook):
    rows = "Total SA,equities,,,,10000,20000\nA,cash,,,,100,100\nB,cash,,,,100,100\nC,cash,,,,200,200\n"
    rows += "D,equities,,,,1250,1375\nE,private_equity,,,,2500,2750\nF,real_estate,,,,3750,4125\n"
    assert "holdings.csv:" not in check(backbook, HEADER + BOND + rows).stderr


def test_a_fund_export_needs_no_editing(backbook):
    plain = check(backbook, HEADER + BOND + FUNDS + "Bank,cash,,,,650000,650000\n").stdout
    export = ("CIC;Ccy;Nominal (TEUR);Coupon (%);Maturity;Book;Ccy;Value;Fund\n"
              "DE11;EUR;6000000;2,5;51728;5900000000;EUR;5750000000;Life\n"
              "DE11;EUR;0;1,5;45000;0;EUR;0;Life\n"
              "XL31;EUR;;;;300000;EUR;400000;Life\nFR31;EUR;;;;400000;EUR;500000;Life\nFR31;EUR;;;;1;EUR;1;Health\n"
              "XT72;EUR;;;;900000;EUR;900000;Life\nXT72;EUR;;;;-250000;EUR;-250000;Life\n")
    options = ("columns: {class: CIC, face: Nominal, market_value: Value}, positions: {book_value: F}, "
               "only: {Fund: Life}, codes: {class: {'??1?': core, '??3?': equities, XT72: cash}}")
    assert check(backbook, export, options).stdout == plain


def test_prices_in_percent_are_of_the_face(backbook):
    plain = check(backbook, HEADER + "S,core,6000000000,2.5%,15,5880000000,5700000000\n").stdout
    prices = HEADER + "S,core,6000000000,2.5%,15,98,95\n"
    assert "units.market_value to percent if it is a price" in check(
        backbook, prices, "units: {book_value: percent}", status=None).stderr
    assert check(backbook, prices, "units: {book_value: percent, market_value: percent}").stdout == plain


@pytest.mark.parametrize("maturity, years", [("9999-12-31", 100), ("31.12.2999", 100), ("Perpetual", 100),
                                             ("2036", 10), ("10Y", 10), ("120 months", 10), ("50040", 10)])
def test_maturities_as_the_trade_writes_them(backbook, maturity, years):
    row = "X,A,500000000,4.5%,{},500000000,490000000\n"
    assert check(backbook, HEADER + BOND + row.format(maturity)).stdout == check(
        backbook, HEADER + BOND + row.format(years), "units: {maturity: plain}").stdout


def test_an_implausible_market_value_is_refused_until_it_is_checked(backbook):
    text = HEADER + BOND + "X,equities,,,,700,900000\n"
    message = check(backbook, text, status=2).stderr
    assert "times the book value" in message and "checked" in message
    assert "times the book value" not in check(backbook, text, "checked: [market_value]").stderr


@pytest.mark.parametrize("maturity", ["50", "2117", "2117-09-20", "perpetual"])
def test_a_long_maturity_that_cannot_be_in_months_is_not_doubted(backbook, maturity):
    assert "unusually long" not in check(backbook, HEADER + BOND + f"X,A,1000000,4%,{maturity},1000000,\n").stderr


def test_a_refusal_shows_the_row_that_is_the_header(backbook):
    export = "12_CIC_code;17_Instrument_name;24_Market_valuation_(B)\nDE11;Bund;100\n"
    message = check(backbook, export, status=2).stderr
    assert "holdings.csv:1: " in message and "this row has '12_CIC_code', '17_Instrument_name'" in message
    backbook.write("wide.csv", 'Date,"6 Mo","1 Yr"\n12/24/2026,4.2,4.1\n')
    assert "this row has 'Date', '6 Mo', '1 Yr'" in backbook.refusal("curve", "wide.csv")


def test_a_second_row_of_the_header_is_named_and_its_remedy_works(backbook):
    export = HEADER + ",,EUR,%,,EUR,EUR\n" + BOND
    [message] = check(backbook, export, status=2).stderr.splitlines()
    assert "holdings.csv:2: " in message and "assets.file.header_rows to 2" in message
    assert check(backbook, export, "header_rows: 2").stdout == check(backbook, HEADER + BOND).stdout


def test_holdings_in_another_unit_than_the_policies_are_refused_until_they_are_checked(backbook):
    text = HEADER + "S,core,6000000,2.5%,15,5900000,5750000\n"
    message = check(backbook, text, status=2).stderr
    assert "times the reserves" in message and "asset_size" in message
    assert "times the reserves" not in check(backbook, text, "", "checked=asset_size").stderr


def test_the_wrong_input_is_blamed_once(backbook):
    # Holdings that are named beside a spread were priced on it.
    holdings = f"assets.file={shutil.copy(ROOT / 'data/example-company/holdings.csv', backbook.folder)}"
    for setting, blamed in [("market.spreads.AA.mean=0.3", "market.spreads.AA.mean: is 30%"),
                            ("assets.valuation_date=2126-12-31", "lies before assets.valuation_date")]:
        message = backbook.refusal("check", "example-company", *sets(holdings, setting))
        assert blamed in message and len(message.splitlines()) == 1
    message = backbook.refusal("check", "example-company", "--set", "market.spreads.AA.mean=0.3")
    assert "market.spreads.AA.mean: is 30%, and the holdings were priced on" in message
    message = check(backbook, HEADER + BOND + FUNDS.replace("equities", "Aktien"), status=2).stderr
    assert "assets.file.codes.class" in message and "(likewise in 1 more row)" in message
    assert "overdrawn in total" in check(backbook, HEADER + BOND + "B,cash,,,,-5,-5\n", status=2).stderr


def curve(backbook, text, *options):
    backbook.write("rates.csv", text)
    return read_rows(backbook.into_folder("curve", "rates.csv", *options) / "curve.csv")


def test_curves_as_central_banks_give_them(backbook):
    plain = curve(backbook, "maturity,spot_rate\n0.5,0.02\n1,0.021\n2,0.023\n10,0.028\n")
    assert curve(backbook, "Maturity;Spot rate (%)\n0;\n6 Mo;2\n1 Yr;2,1\n24M;2,3\n10 Jahre;2,8\n") == plain
    assert curve(backbook, ",EUR\n6,200\n12,210\n24,230\n120,280\n", *sets(
        "market.opening_curve={columns: {maturity: '', spot_rate: EUR}, "
        "units: {maturity: months, spot_rate: basis_points}}")) == plain
    assert curve(backbook, "maturity,par_rate\n3M,1%\n1Y,2%\n5Y,3%\n") == curve(
        backbook, "maturity,par_rate\n1,2%\n5,3%\n")


def test_the_oldest_eiopa_layout(backbook):
    sheet = "Main menu,Euro\nLLP,20\nConvergence,40\nUFR,4.2\n{},0.13\nCRA,10\nVA,{}\n1,0.01\n20,0.02\n"
    assert curve(backbook, sheet.format("alpha_fit", "N/c"), "--country", "Euro") == curve(
        backbook, sheet.format("alpha", "n/a"), "--country", "Euro")


def test_the_sheet_that_was_read_is_named(backbook):
    def save(visible_heading):
        book = openpyxl.Workbook()
        book.active.title = "LastYear"
        for sheet, heading in [(book.active, "spot_rate"), (book.create_sheet("Current"), visible_heading)]:
            for row in (["maturity", heading], [1, 0.02], [10, 0.03]):
                sheet.append(row)
        book["LastYear"].sheet_state = "hidden"
        book.active = 1
        book.save(backbook.folder / "curve.xlsx")

    scenario = ["example-company", *sets("market.opening_curve=curve.xlsx")]
    save("spot_rate")
    assert "Current" in backbook("check", *scenario).stdout
    record = json.loads((backbook.into_folder("value", *scenario, "--paths", 8) / "run.json").read_text())
    assert [entry["sheet"] for entry in record["inputs"] if "sheet" in entry] == ["Current"]
    save("rate 2026")
    message = backbook.refusal("check", *scenario)
    assert "only the hidden sheet 'LastYear'" in message and "set market.opening_curve.sheet" in message
    named = backbook("check", "example-company", *sets("market.opening_curve={file: curve.xlsx, sheet: LastYear}"))
    assert "LastYear" in named.stdout and "hidden" not in named.stderr


def test_a_workbook_with_backslashes_in_its_parts_names(backbook):
    book = openpyxl.Workbook()
    for row in (["maturity", "spot_rate"], [1, 0.02], [10, 0.03]):
        book.active.append(row)
    book.save(backbook.folder / "plain.xlsx")
    with zipfile.ZipFile(backbook.folder / "plain.xlsx") as plain, \
            zipfile.ZipFile(backbook.folder / "windows.xlsx", "w") as windows:
        for name in plain.namelist():
            windows.writestr(name.replace("/", "\\"), plain.read(name))
    assert read_rows(backbook.into_folder("curve", "windows.xlsx") / "curve.csv") == curve(
        backbook, "maturity,spot_rate\n1,0.02\n10,0.03\n")


def test_a_history_column_may_start_late(backbook):
    def summary(early):
        backbook.write("past.csv", "year,yield_10y,guarantee,participation_rate\n" + "".join(
            f"{year},2%,{'1%' if year > 2024 else early},2.5%\n" for year in range(2010, 2027)))
        return backbook.summary(EXAMPLE_AS_STUDY, "--paths", 2, *sets("history=null", "history=past.csv"))

    assert summary("") == summary("1%")


def test_a_no_break_space_in_yaml_stays_one(backbook):
    backbook.write("s.yaml", 'extends: sharp-rise\ndescription: "3\\_% in \\u0141\\xF3d\\u017A, \\u00e0"\n')
    assert "3\u00a0% in Łódź, à" in backbook("show", "s.yaml").stdout
