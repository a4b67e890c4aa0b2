"""The curve command: reading, extrapolating and shocking."""
import io
import math
import os
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from scipy import optimize

from insurer_support import Trace, write_small_company
from support import ROOT, read_rows, sets
from table_forms import TABLE_FORMS, as_csv, as_workbook, cells_of, with_commas

SAMPLES = Path(os.environ.get("EIOPA_FILES", ROOT / "absent"))
needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="EIOPA's own files are not part of the project")
SMITH_WILSON = "valuation.extrapolation.model=smith_wilson"
SMOOTHING = "valuation.extrapolation={model: smoothing_point, ultimate_rate: 3.3%}"

# A worked example of the 2027 method, from one outside implementation (see docs/guide/curves.md): par swap rates before
# the credit adjustment of 10 bp, and the weights in the last liquid forward rate.
SWAPS = {1: 0.02176, 2: 0.022621, 3: 0.023795, 4: 0.0248, 5: 0.02569, 6: 0.02651, 7: 0.02732, 8: 0.028, 9: 0.028631,
         10: 0.02927, 11: 0.02979, 12: 0.03027, 13: 0.030779, 15: 0.03143, 20: 0.03233, 25: 0.0325, 30: 0.032431,
         40: 0.03206, 50: 0.03131}
WEIGHTS = {20: 0.33, 25: 0.12, 30: 0.48, 40: 0.04, 50: 0.03}


def curve_of(backbook, file, *options):
    """{column: {maturity: rate}}"""
    rows = read_rows(backbook.into_folder("curve", file, *options) / "curve.csv")
    assert list(rows[0]) == ["maturity", "spot_rate", "up", "down"]
    assert [row["maturity"] for row in rows] == [str(m) for m in range(1, 151)]
    return {name: {m: float(row[name]) for m, row in enumerate(rows, 1)} for name in ("spot_rate", "up", "down")}


def spots_of(backbook, file, *options):
    return curve_of(backbook, file, *options)["spot_rate"]


def spot_file(backbook, rates, name="rates.csv"):
    return backbook.write(name, as_csv([["maturity", "spot_rate"], *rates.items()]))


def forward(spot, start, end):
    """Continuously compounded."""
    return (end * math.log1p(spot[end]) - start * math.log1p(spot[start])) / (end - start)


def eiopa_rows(adjustment=None):
    """Invented figures in the layout of EIOPA's sheets."""
    parameters = [("Coupon_freq", 1, 2), ("LLP", 20, 10), ("Convergence", 40, 50), ("UFR", 3.3, 2.3),
                  ("alpha", 0.1, 0.12), ("CRA", 10, 10), ("VA", adjustment, "n/a")]
    rates = [(m, round(0.02 + m / 1e4 + (adjustment or 0) / 1e4, 5), round(0.01 + m / 1e4, 5)) for m in range(1, 151)]
    return [[], [None, "Main menu", "Euro", "Switzerland"], [None, None, "EUR_SWP_LLP_20", "CH_SWP_LLP_10"],
            *([None, *row] for row in parameters + rates)]


@pytest.fixture
def workbook(backbook):
    return backbook.write("eiopa.xlsx", as_workbook({
        "Main_Menu": [["Menu"]], "RFR_spot_with_VA": eiopa_rows(20), "RFR_spot_no_VA": eiopa_rows(),
        "Spot_NO_VA_shock_UP": eiopa_rows(100)}))


def test_forwards_are_flat_between_and_beyond_points(backbook):
    spot = spots_of(backbook, spot_file(backbook, {"10Y": 0.03, "6M": 0.01, 4: 0.02}))
    assert (spot[4], spot[10]) == (0.02, 0.03)
    assert forward(spot, 1, 2) == pytest.approx((4 * math.log(1.02) - 0.5 * math.log(1.01)) / 3.5, abs=1e-11)
    for start in (4, 9, 10, 149):
        assert forward(spot, start, start + 1) == pytest.approx(forward(spot, 4, 10), abs=1e-10)


def test_one_point_gives_a_flat_curve(backbook):
    assert set(spots_of(backbook, spot_file(backbook, {7: -0.004})).values()) == {-0.004}


def test_bootstrapped_bonds_are_worth_par(backbook):
    rates = {1: -0.005, 2: -0.002, 5: 0.0, 12: 0.015, 30: 0.02}
    spot = spots_of(backbook, backbook.write("par.csv", as_csv([["maturity", "par_rate"], *rates.items()])))
    for maturity, coupon in rates.items():
        prices = [(1 + spot[m]) ** -m for m in range(1, maturity + 1)]
        assert coupon * sum(prices) + prices[-1] == pytest.approx(1, abs=1e-11)
    assert forward(spot, 12, 13) == pytest.approx(forward(spot, 29, 30), abs=1e-10)


def curve_options(text):
    return sets(f"market.opening_curve={{{text}}}")


RISING = {1: 0.021, 2: 0.023, 5: 0.026, 10: 0.029}
PRICES = {m: (1 + rate) ** -m for m, rate in RISING.items()}


def table_of(backbook, heading, figures, label="maturity"):
    return backbook.write("c.csv", as_csv([[label, heading], *figures.items()])).name


def assert_rising(spot):
    assert {m: spot[m] for m in RISING} == pytest.approx(RISING, abs=1e-12)


def test_discount_factors(backbook):
    assert_rising(spots_of(backbook, table_of(backbook, "Discount factor", {0: 1, **PRICES})))
    per_100 = table_of(backbook, "P", {m: 100 * price for m, price in PRICES.items()})
    assert_rising(spots_of(backbook, per_100, *curve_options(
        "columns: {discount_factor: P}, units: {discount_factor: percent}")))
    assert "c.csv:2: 'discount_factor': a discount factor of 0.021 at 1 years means a rate of 4662%" in (
        backbook.refusal("curve", table_of(backbook, "discount_factor", RISING)))


@pytest.mark.parametrize("heading, figures, options", [
    ("ZCB price", {1: 0.98}, "columns: {spot_rate: ZCB price}"),
    ("spot_rate", PRICES, "decimal: point"),
    ("spot_rate", PRICES, "units: {spot_rate: percent}"),
    ("spot_rate (%)", {m: 100 * price for m, price in PRICES.items()}, "decimal: point"),
    ("par_rate", {1: 1.004, 5: 1.01, 20: 0.9}, "units: {par_rate: percent}"),
    ("EUR", PRICES, "country: EUR")])
def test_discount_factors_are_refused_as_rates(backbook, heading, figures, options):
    assert "set market.opening_curve.columns.discount_factor" in backbook.refusal(
        "curve", table_of(backbook, heading, figures), *curve_options(options))


def test_rates_in_the_shape_of_prices_can_be_confirmed(backbook):
    file = table_of(backbook, "spot_rate (%)", {1: 0.98, 5: 0.9})
    assert spots_of(backbook, file, *curve_options("checked: [spot_rate]"))[5] == 0.009


@pytest.mark.parametrize("heading, compounding, quoted", [
    ("ZeroRateCC", "continuous", math.log1p),
    ("Zins stetig", "continuous", math.log1p),
    ("Zero semi-annual", "semi_annual", lambda rate: 2 * ((1 + rate) ** (1 / 2) - 1)),
    ("Zero quarterly", "quarterly", lambda rate: 4 * ((1 + rate) ** (1 / 4) - 1)),
    ("Zero monthly", "monthly", lambda rate: 12 * ((1 + rate) ** (1 / 12) - 1))])
def test_compounding_is_stated_where_a_heading_speaks_of_it(backbook, heading, compounding, quoted):
    file = table_of(backbook, heading, {m: quoted(rate) for m, rate in RISING.items()})
    mapped = f"columns: {{spot_rate: {heading}}}"
    assert f"set market.opening_curve.compounding to {compounding}" in backbook.refusal(
        "curve", file, *curve_options(mapped))
    assert_rising(spots_of(backbook, file, *curve_options(f"{mapped}, compounding: {compounding}")))


def test_par_rates_with_semi_annual_coupons(backbook):
    """Derived: at a flat par rate of 4%, money grows by 2% each half-year."""
    spot = spots_of(backbook, table_of(backbook, "par_rate", {1: 0.04, 7: 0.04}),
                    *curve_options("compounding: semi_annual"))
    assert [spot[1], spot[4], spot[30]] == pytest.approx([0.0404] * 3, abs=1e-12)


@pytest.mark.parametrize("label, heading, options", [("maturity", "spot_rate", []), ("", "SEK", ["--country", "SEK"])])
def test_rows_numbered_from_zero(backbook, label, heading, options):
    file = table_of(backbook, heading, {0: 0.01, 1: 0.02, 2: 0.025}, label)
    assert "c.csv:2" in backbook.refusal("curve", file, *options)
    for meaning, expected in (("shift", [0.01, 0.02]), ("skip", [0.02, 0.025])):
        spot = spots_of(backbook, file, *options, *sets(f"market.opening_curve.maturity_zero={meaning}"))
        assert [spot[1], spot[2]] == expected
    for padding in ("", 0, 0.02):
        assert spots_of(backbook, table_of(backbook, heading, {0: padding, 1: 0.02}, label), *options)[1] == 0.02


def test_high_rates_by_country_need_a_unit_or_eiopas_parameters(backbook):
    file = table_of(backbook, "Turkey", {1: 0.4, 2: 0.35}, "Country")
    assert "units.Turkey" in backbook.refusal("curve", file, "--country", "Turkey")
    assert spots_of(backbook, file, *curve_options("country: Turkey, units: {Turkey: plain}"))[1] == 0.4
    assert spots_of(backbook, table_of(backbook, "Turkey", {"LLP": 9, 1: 0.4}, ""), "--country", "Turkey")[1] == 0.4


@pytest.mark.parametrize("heading, options, words", [
    ("spot_rate", "maturity_zero: shift", "shift needs rows that are numbered 0, 1, 2"),
    ("par_rate", "compounding: continuous", "par rates are paid as coupons"),
    ("discount_factor", "compounding: annual", "applies to rates"),
    ("Forward rate", "columns: {spot_rate: Forward rate}", "holds other rates")])
def test_options_that_do_not_fit_the_curve(backbook, heading, options, words):
    assert words in backbook.refusal("curve", table_of(backbook, heading, RISING), *curve_options(options))


FEW_SWAPS = {1: 0.031, 2: 0.028, 3: 0.0265, 5: 0.0255, 8: 0.026, 10: 0.027, 12: 0.0275, 15: 0.028, 20: 0.026}


def wilson_prices(swaps, alpha, coupons=1, ultimate=0.033):
    """P(t) = e^(-wt) + W(t, u) C' (C W C')^-1 (1 - C e^(-wu)), with C the swaps' cash flows at the dates u."""
    w, u = math.log1p(ultimate), np.arange(1, coupons * max(swaps) + 1) / coupons
    flows = np.array([rate / coupons * (u <= m) + (u == m) for m, rate in swaps.items()])

    def wilson(t):
        low, high = np.minimum(t, u), np.maximum(t, u)
        return np.exp(-w * (t + u)) * (alpha * low - np.exp(-alpha * high) * np.sinh(alpha * low))

    zeta = np.linalg.solve(flows @ wilson(u[:, None]) @ flows.T, 1 - flows @ np.exp(-w * u))
    return lambda t: math.exp(-w * t) + wilson(t) @ flows.T @ zeta


def wilson_rates(swaps, alpha, coupons=1):
    price = wilson_prices(swaps, alpha, coupons)
    return {m: price(m) ** (-1 / m) - 1 for m in range(1, 151)}


def on_swaps(backbook, swaps, *settings):
    return [table_of(backbook, "par_rate", swaps),
            *sets(SMITH_WILSON, "valuation.extrapolation.ultimate_rate=3.3%", *settings)]


def test_smith_wilson_fits_the_swaps_themselves(backbook):
    """Derived in NumPy. Alpha brings the forward rate at 60 years to 1 bp from the ultimate one."""
    adjusted = {m: rate - 0.001 for m, rate in FEW_SWAPS.items()}

    def gap(alpha):
        price = wilson_prices(adjusted, alpha)
        return abs(math.log(price(59.999) / price(60.001)) / 0.002 - math.log1p(0.033)) - 1e-4

    alpha = optimize.brentq(gap, 0.05, 0.5)
    arguments = on_swaps(backbook, {**FEW_SWAPS, 30: 0.02}, "market.opening_curve.credit_adjustment=10bp")
    assert f"alpha {alpha:.6f}" in backbook("curve", *arguments).stdout
    assert spots_of(backbook, *arguments) == pytest.approx(wilson_rates(adjusted, alpha), abs=1e-8)


def test_smith_wilson_on_swaps_that_end_early_or_pay_twice_a_year(backbook):
    short = {m: rate for m, rate in FEW_SWAPS.items() if m <= 12}
    alpha = "valuation.extrapolation.alpha=0.15"
    assert spots_of(backbook, *on_swaps(backbook, short, alpha)) == pytest.approx(wilson_rates(short, 0.15), abs=1e-8)
    spot = spots_of(backbook, *on_swaps(backbook, FEW_SWAPS, alpha, "market.opening_curve.compounding=semi_annual"))
    expected = wilson_rates(FEW_SWAPS, 0.15, coupons=2)
    assert [spot[m] for m in range(1, 21)] == pytest.approx([expected[m] for m in range(1, 21)], abs=1e-8)
    assert spot == pytest.approx(expected, abs=0.5e-4)  # The tail is fitted to whole years alone.
    assert "past the last liquid point" in backbook.refusal("curve", *on_swaps(backbook, {30: 0.02}))


@pytest.mark.parametrize("rules", [2016, 2027])
def test_a_company_fits_swaps_by_the_method_of_year_0(backbook, rules):
    """Up to 20 years the rules of 2027 keep the bootstrap. Under both, a longer swap is still worth par."""
    file = table_of(backbook, "par_rate", {**FEW_SWAPS, 30: 0.024})
    expected = wilson_rates(FEW_SWAPS, 0.15) if rules == 2016 else spots_of(backbook, file)
    scenario = write_small_company(backbook, holdings="class,face,coupon,maturity,book_value\nDE,120000,0.024,30,1e5\n")
    trace = Trace(backbook, scenario, f"market.opening_curve={file}", f"solvency.rules={rules}", "simulation.years=1",
                  "valuation.extrapolation={model: by_rules, ultimate_rate: 3.3%, alpha: 0.15}")
    spot = [float(row["spot_rate"]) for row in trace.rows("curves.csv", year=0)]
    assert spot[:20] == pytest.approx([expected[m] for m in range(1, 21)], abs=1e-8)
    assert trace["assets_market", 0] == pytest.approx(120000, rel=1e-9)


def example_2027(backbook, weights):
    rows = [["maturity", "swap", "llfr_weight"], *([m, rate, weights.get(m, 0)] for m, rate in SWAPS.items())]
    return spots_of(backbook, backbook.write("swaps.csv", as_csv(rows)), *sets(
        SMOOTHING, "market.opening_curve.columns.par_rate=swap", "market.opening_curve.credit_adjustment=10bp"))


def last_liquid_forward(spot, ultimate=0.033):
    """Inverts f(20, 21) = w + (F - w)(1 - e^-alpha) / alpha."""
    w = math.log1p(ultimate)
    return w + (forward(spot, 20, 21) - w) * 0.11 / -math.expm1(-0.11)


def test_the_2027_example_matches_to_its_printed_digits(backbook):
    spot = example_2027(backbook, WEIGHTS)
    assert last_liquid_forward(spot) == pytest.approx(0.0322488713, abs=5e-11)
    assert [round(100 * spot[m], 3) for m in (50, 60, 150)] == [3.260, 3.266, 3.287]


def test_the_files_weights_set_the_last_liquid_forward(backbook):
    spot = example_2027(backbook, {20: 1})
    assert last_liquid_forward(spot) == pytest.approx(forward(spot, 19, 20), abs=1e-10)


def test_shocks_of_2016(backbook):
    """Derived from Art. 166-167: a negative rate, the least rise, and the line from 20 to 90 years."""
    curve = curve_of(backbook, spot_file(backbook, {1: -0.02, 2: 0.01, 10: 0.04, 55: 0.06, 100: 0.06}))
    for maturity, up, down in [(1, -0.006, -0.02), (2, 0.02, 0.0035), (10, 0.0568, 0.0276), (55, 0.0738, 0.0453),
                               (100, 0.072, 0.048)]:
        assert (curve["up"][maturity], curve["down"][maturity]) == pytest.approx((up, down), abs=1e-12)


def test_shocks_of_2027(backbook):
    """Derived from data/solvency/2027.yaml: relative and parallel parts, both floors, and the far end."""
    file = spot_file(backbook, {1: 0.02, 2: -0.01, 20: -0.01, 90: 0.03})
    curve = curve_of(backbook, file, *sets("solvency.rules=2027"))
    assert [curve["up"][m] for m in (1, 2, 90)] == pytest.approx([0.0536, 0.0033, 0.036], abs=1e-12)
    assert [curve["down"][m] for m in (1, 2, 20, 90)] == pytest.approx([-0.0032, -0.0125, -0.00893, 0.024], abs=1e-12)


def test_shocked_curves_of_2027_are_extrapolated_again(backbook):
    file = spot_file(backbook, {1: 0.02, 12: 0.027, 20: 0.03, 50: 0.028})
    shocked_market = curve_of(backbook, file, *sets("solvency.rules=2027"))
    curve = curve_of(backbook, file, *sets("solvency.rules=2027", SMOOTHING))
    for side, ultimate in (("up", 0.0345), ("down", 0.0315)):
        expected = sum(weight * forward(shocked_market[side], 12 if m == 20 else 20, m)
                       for m, weight in WEIGHTS.items())
        assert last_liquid_forward(curve[side], ultimate) == pytest.approx(expected, abs=1e-10)
        assert forward(curve[side], 149, 150) == pytest.approx(math.log1p(ultimate), abs=1e-7)


def test_eiopa_workbook_by_sheet_and_country(backbook, workbook):
    assert spots_of(backbook, workbook, "--country", "euro")[150] == 0.035
    assert spots_of(backbook, workbook, "--country", "Switzerland")[1] == 0.0101
    assert spots_of(backbook, workbook, "--country", "Euro", "--sheet", "RFR_spot_with_VA")[1] == 0.0221
    assert "RFR_spot_no_VA" in backbook("curve", workbook, "--country", "Euro").stdout
    with_va = backbook("curve", workbook, "--country", "Euro", "--sheet", "RFR_spot_with_VA")
    assert "adjustment of 20 bp" in with_va.stdout


def test_eiopa_sheet_supplies_what_the_user_leaves_out(backbook, workbook):
    options = ["curve", workbook, "--country", "Switzerland", *sets(SMITH_WILSON)]
    assert "from 10 years to 2.30% at 60 years" in backbook(*options).stdout
    assert "to 3.00% at 60 years" in backbook(*options, *sets("valuation.extrapolation.ultimate_rate=3%")).stdout


def test_eiopa_sheet_saved_as_csv(backbook, workbook):
    expected = spots_of(backbook, workbook, "--country", "Euro")
    whole = [["" if cell is None else str(cell) for cell in row] for row in eiopa_rows()]
    rates_only = [["Country", "Euro", "Switzerland"], *(row[1:] for row in whole[10:])]
    for content in (as_csv(with_commas(whole), delimiter=";"), as_csv(rates_only, "utf-8-sig")):
        assert spots_of(backbook, backbook.write("eiopa.csv", content), "--country", "Euro") == expected


@pytest.mark.parametrize("options, words", [
    (["--country", "Euro", "--sheet", "Spot_NO_VA_shock_UP"], "stored results may be stale"),
    (["--country", "Swizerland"], "did you mean 'Switzerland'?"),
    (["--country", "Euro", "--sheet", "RFR_spot_noVAA"], "did you mean 'RFR_spot_no_VA'?"),
    ([], "name a country"),
    (["--country", "Euro", "--set", "market.opening_curve.credit_adjustment=10bp"], "applies to par rates"),
    (["--country", "Euro", "--set", "solvency.rule=2027"], "did you mean 'rules'?"),
])
def test_refused_options(backbook, workbook, options, words):
    assert words in backbook.refusal("curve", workbook, *options)


@pytest.mark.parametrize("text, words", [
    ("maturity,spot_rate\n1,2.5\n", "c.csv:2: spot_rate: 2.5 is out of range"),
    ("maturity,spot_rate\n1,0.1\n2,0.45\n", "is a % sign missing?"),
    ("maturity,spot_rate\n1,-0.4\n", "is a % sign missing?"),
    ("maturity,spot_rate\n1,1%\n1,2%\n", "c.csv:3: maturity: 1 is in row 2 too"),
    ("maturity,par_rate\n1.5,1%\n", "no row has a maturity that can be used"),
    ("maturity,par_rate\n1,1%\n30,1%\n31,50%\n", "c.csv:4: par_rate: no forward rate"),
    ("maturity,par_rate,llfr_weight\n20,1%,0.5\n30,1%,0.4\n", "c.csv:1: llfr_weight"),
    ("maturity,yield\n1,1%\n", "market.opening_curve.columns.spot_rate"),
])
def test_refused_curves(backbook, text, words):
    assert words in backbook.refusal("curve", backbook.write("c.csv", text).name)
    assert not (backbook.folder / "results").exists()


def test_merged_cells_are_refused_where_they_would_read_as_empty(backbook):
    def merged(cells):
        rows = [["Title"], ["maturity", "spot_rate", "llfr_weight", "note"], [20, 0.03, 1, "a"], [30, 0.03]]
        return backbook.write("m.xlsx", as_workbook({"S": rows}, lambda book: book["S"].merge_cells(cells)))

    assert "[S]:3: the cells of 'llfr_weight' are merged" in backbook.refusal("curve", merged("C3:C4"))
    for harmless in ("A1:D1", "D3:D4"):
        assert spots_of(backbook, merged(harmless))[20] == 0.03


def test_a_footnote_gives_one_error(backbook):
    file = backbook.write("c.csv", "maturity,spot_rate\n1,2%\nSource: our own\n")
    assert backbook.refusal("curve", file).count("c.csv:") == 1


def test_the_input_is_never_replaced(backbook):
    file = spot_file(backbook, {1: 0.02}, "curve.csv")
    assert "would replace" in backbook.refusal("curve", file, "--out", ".")
    assert file.read_text() == "maturity,spot_rate\n1,0.02\n"


def test_every_form_of_a_table_gives_the_same_curve(backbook):
    text = "maturity,spot_rate\n1,-0.0000579\n2,0.012\n5,0.02125\n10,0.03\n"
    expected = spots_of(backbook, backbook.write("clean.csv", text))
    for name, save in TABLE_FORMS.items():
        assert spots_of(backbook, backbook.write(name, save(cells_of(text)))) == expected, name


@needs_samples
@pytest.mark.parametrize("date, ultimate, alpha", [("20151231", "4.2%", 0.125837), ("20260630", "3.3%", 0.073103)])
def test_smith_wilson_returns_eiopas_rates(backbook, date, ultimate, alpha):
    """Published. EIOPA rounds its rates to 0.1 bp, which moves the far end by up to 0.5 bp."""
    file = SAMPLES / f"EIOPA_RFR_{date}_Term_Structures.xlsx"
    sheet = openpyxl.load_workbook(io.BytesIO(file.read_bytes()), read_only=True)["RFR_spot_no_VA"]
    published = dict(sheet.iter_rows(min_row=11, max_row=160, min_col=2, max_col=3, values_only=True))
    assert spots_of(backbook, file, "--country", "Euro") == pytest.approx(published, abs=1e-15)
    liquid = spot_file(backbook, {m: published[m] for m in range(1, 21)})
    options = sets(SMITH_WILSON, f"valuation.extrapolation.ultimate_rate={ultimate}")
    spot = spots_of(backbook, liquid, *options)
    assert spot == pytest.approx(published, abs=0.5e-4)
    assert spots_of(backbook, file, "--country", "Euro", *sets(SMITH_WILSON)) == pytest.approx(spot, abs=1e-12)

    def alpha_with(rounding):
        nudged = spot_file(backbook, {m: published[m] + rounding * (-1) ** m for m in range(1, 21)})
        return float(backbook("curve", nudged, *options).stdout.split("alpha ")[1].split()[0])

    # EIOPA's alpha comes from unrounded rates, so it lies within the range that their rounding leaves open.
    least, most = sorted([alpha_with(0.5e-5), alpha_with(-0.5e-5)])
    assert least < alpha < most


@needs_samples
def test_eiopas_own_shocks_of_2015(backbook):
    """Published, rounded to 0.1 bp. The stored results of this workbook's formulas are current."""
    file = SAMPLES / "EIOPA_RFR_20151231_Term_Structures.xlsx"
    book = openpyxl.load_workbook(io.BytesIO(file.read_bytes()), read_only=True, data_only=True)
    curve = curve_of(backbook, file, "--country", "Euro")
    for side in ("up", "down"):
        rows = book[f"Spot_NO_VA_shock_{side.upper()}"].iter_rows(11, 160, 2, 3, values_only=True)
        assert curve[side] == pytest.approx(dict(rows), abs=0.501e-5)


@needs_samples
def test_a_real_csv_form(backbook):
    rows = cells_of((SAMPLES / "Curves_no_VA.csv").read_text("utf-8-sig"))
    published = {int(row[0]): float(row[rows[0].index("Hungary")]) for row in rows[1:]}
    assert spots_of(backbook, SAMPLES / "Curves_no_VA.csv", "--country", "Hungary") == published


def test_a_country_for_a_plain_curve_is_to_be_left_out(backbook):
    backbook.write("plain.csv", "maturity,spot_rate\n1,2%\n")
    assert "leave out the country 'Euro'" in backbook.refusal("curve", "plain.csv", "--country", "Euro")


def test_smoothing_rates_that_are_already_extrapolated_gets_a_note(backbook):
    backbook.write("eiopa.csv", "Country,Euro\nLLP,20\n1,0.02\n20,0.03\n50,0.031\n")
    done = backbook("curve", "eiopa.csv", "--country", "Euro", "--set",
                    "valuation.extrapolation={model: smoothing_point, ultimate_rate: 3.3%}")
    assert "already extrapolated, yet 67%" in done.stderr
