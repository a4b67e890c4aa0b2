"""A company's own model points and holdings, and the rest of the standard formula. Values are derived by hand."""
import math

import pytest
from pytest import approx

from insurer_support import CERTAIN, HOLDING_COLUMNS, POLICY_COLUMNS, Trace, bond_price, write_small_company
from support import ROOT, read_rows, sets

FEW_INNER_PATHS = "nested={method: direct, inner_paths: 4, opening_paths: 4}"
ONE_PERCENT_DIE = f"mortality={{model: makeham, a: {-math.log(0.99)}, b: 0, c: 1}}"
INSURED = f"{POLICY_COLUMNS},insured_age,sex,sum_assured,expense\n100,1000,0.01,2,2,200,50,f,5000,10\n"


def insured_value(q=(0.01, 0.01), expense=10.0, inflation=1.03):
    """The two years of INSURED, with future premiums of which 10% is charged."""
    second = (
        0.1 * 0.95 * 1190 / 1.02 + 0.9 * (expense * inflation**2 + q[1] * 5000 + (1 - q[1]) * 1190 * 1.01) / 1.02**2
    )
    return 100 * (0.1 * 950 + 0.9 * ((expense * inflation + q[0] * 5000) / 1.02 + (1 - q[0]) * (second - 200 / 1.02)))


@pytest.fixture
def insured(backbook):
    return lambda *settings: Trace(
        backbook,
        write_small_company(backbook, INSURED),
        ONE_PERCENT_DIE,
        *settings,
        "policies={charge: 10%, expense_inflation: 3%}",
        "valuation.future_premiums=true",
    )


def test_deaths_expenses_and_charges(insured):
    trace = insured()
    assert trace["death_benefits", 1] == approx(0.9 * 5000)
    assert trace["expenses", 1] == approx(90 * 10 * 1.03)
    assert trace["premiums", 1] == approx(89.1 * 200)
    assert trace["cash_values", 1] == approx(89.1 * (1054 + 180))
    assert trace["best_estimate", 0] == approx(insured_value())


def test_the_life_module(insured):
    trace, base = insured(), insured_value()
    mortality, catastrophe = insured_value(q=(0.0115, 0.0115)) - base, insured_value(q=(0.0115, 0.01)) - base
    expense, lapse = insured_value(expense=11, inflation=1.04) - base, trace["scr_lapse", 0]
    assert [trace[f"scr_{name}", 0] for name in ("mortality", "longevity", "catastrophe", "expense")] == approx(
        [mortality, 0, catastrophe, expense]
    )
    pairs = 0.25 * (mortality * expense + catastrophe * (mortality + expense + lapse)) + 0.5 * expense * lapse
    assert trace["scr_life", 0] == approx(
        math.sqrt(mortality**2 + catastrophe**2 + expense**2 + lapse**2 + 2 * pairs)
    )


def test_longevity_where_death_is_the_cheaper_exit(backbook):
    scenario = write_small_company(backbook, f"{POLICY_COLUMNS}\n100,1000,10%,2,2,0\n")
    trace = Trace(backbook, scenario, ONE_PERCENT_DIE, "policies.past_lapse_rate=0%")
    assert trace["scr_longevity", 0] == approx(0.002 * 100_000 * ((1.1 / 1.02) ** 2 - 1.1 / 1.02))
    assert trace["scr_mortality", 0] == 0


def test_operational_risk_and_minimum_capital(insured):
    basic = insured()["scr", 0]
    trace = insured("solvency={operational: true, minimum_capital: {floor: 0}}")
    assert trace["scr", 0] == approx(basic + min(0.3 * basic, 0.04 * 20_000))
    linear = 0.037 * insured_value() + 0.0007 * (500_000 - insured_value())
    assert trace["mcr", 0] == approx(min(max(linear, 0.25 * trace["scr", 0]), 0.45 * trace["scr", 0]))
    wide = "solvency.overrides.minimum_capital={least: 0%, most: 100%}"
    assert insured(wide, "solvency.minimum_capital.floor=0")["mcr", 0] == approx(linear)
    assert insured("solvency.minimum_capital.floor=1e6")["mcr", 0] == 1e6


@pytest.mark.parametrize("rules, cost", [(2016, lambda t: 0.06), (2027, lambda t: 0.0475 * max(0.96**t, 0.5))])
def test_the_cost_of_capital(backbook, rules, cost):
    """With no lapses the best estimate grows at 2% until it is paid after 25 years, and the SCR with it."""
    scenario = write_small_company(backbook, f"{POLICY_COLUMNS}\n100,1000,0.01,2,25,0\n")
    trace = Trace(
        backbook,
        scenario,
        "policies.past_lapse_rate=0%",
        "valuation.risk_margin=cost_of_capital",
        f"solvency.rules={rules}",
    )
    life = 0.4 * 100_000 * (0.95 - (1.01 / 1.02) ** 25)
    assert trace["risk_margin", 0] == approx(sum(cost(t) * life * 1.02**t / 1.02 ** (t + 1) for t in range(25)))


def test_equity_types_and_the_symmetric_adjustment(backbook):
    scenario = write_small_company(backbook, holdings="class,book_value,market_value\na,100,200\nb,300,300\ncash,9,\n")
    backbook.write("correlation.csv", "factor,rate,a,b\nrate,1,0,0\na,0,1,0\nb,0,0,1\n")
    trace = Trace(
        backbook,
        scenario,
        "market={correlation: correlation.csv, indices: "
        "{a: {drift: 0, volatility: 0}, b: {drift: 0, volatility: 0}}}",
        "assets={stocks: {a: 50%, b: 50%}, equity_type_2: b}",
        "solvency.symmetric_adjustment=-4%",
        "checked=asset_size",
    )
    assert trace["scr_equity", 0] == approx(math.sqrt(70**2 + 135**2 + 1.5 * 70 * 135))
    assert trace["assets_market", 0] == approx(509)
    assert trace["investment_income", 1] == approx(9 * 0.02)


def test_the_interest_charge_and_its_correlation_from_2027(backbook):
    """Published shocks at one year: up 61% and 2.14 points, down 58% and 1.16 points."""
    scenario = write_small_company(
        backbook, f"{POLICY_COLUMNS}\n100,1000,0.02,2,1,0\n", f"{HOLDING_COLUMNS}\nDE,2e4,0.02,1,2e4\n"
    )
    trace = Trace(
        backbook, scenario, "solvency.rules=2027", "policies.past_lapse_rate=0%", "assets.bonds.sovereign.DE.rating=A"
    )
    interest, spread = 80_000 * (1.02 / (1 + 0.02 * 0.42 - 0.0116) - 1), 20_000 * 0.014
    assert trace["interest_loss_up", 0] == approx(80_000 * (1.02 / (1 + 0.02 * 1.61 + 0.0214) - 1))
    assert trace["scr_market", 0] == approx(math.sqrt(interest**2 + spread**2 + 2 * 0.25 * interest * spread))


def test_a_bond_keeps_its_market_value_by_its_own_spread(backbook):
    holdings = f"{HOLDING_COLUMNS},market_value\nDE,120000,5%,2036-11-30,120000,130000\n"
    trace = Trace(backbook, write_small_company(backbook, holdings=holdings), "assets.valuation_date=2026-12-31",
                  "checked=z_spreads")
    (lot,) = trace.rows("holdings.csv", year=0)
    assert (lot["years_left"], float(lot["market_value"])) == ("10", approx(130_000))
    later = trace.rows("holdings.csv", year=1)[0]
    assert float(later["price"]) == approx(bond_price(0.05, 9, 1.02 * (1 + float(lot["own_spread"])) - 1))


def test_segments_have_their_own_terms_and_results(backbook):
    scenario = write_small_company(backbook, f"{POLICY_COLUMNS},segment\n100,600,0,2,5,0,Old\n100,400,0,2,5,0,=New\n")
    folder = backbook.into_folder(
        "run", scenario,
        *sets("policies.segments={old: {lapse: {rate: 50%}, surrender_penalty: 20%, participation: 50%}, =New: {}}")
    )
    found = {
        (row["segment"], row["metric"]): float(row["mean"])
        for row in read_rows(folder / "segments.csv")
        if row["year"] == "1"
    }
    assert [found["Old", name] for name in ("lapse_rate", "surrenders", "crediting_rate")] == approx(
        [0.5, 24_000, 0.03]
    )
    assert [found["'=New", name] for name in ("lapse_rate", "surrenders", "crediting_rate")] == approx(
        [0.1, 3800, 0.054]
    )


def test_merging_loses_nothing(backbook):
    """Rows in different segments are not merged, so a segment for each row gives the unmerged result."""
    rows = ["10,500,0.03,4,9,100", "70,9000,0.03,4,9,1800", "25,20,0.03,4,9,700"]
    backbook.write("merged.csv", "\n".join([POLICY_COLUMNS, *rows]))
    backbook.write("apart.csv", "\n".join([f"{POLICY_COLUMNS},segment", *(f"{row},{i}" for i, row in enumerate(rows))]))
    assert "Total          2 " in backbook("check", "sharp-rise", "--set", "policies.file=merged.csv").stdout
    folders = [
        backbook.into_folder(
            "run", "sharp-rise", "--paths", 50, *sets(f"policies.file={name}.csv", "policies.new_per_year=9")
        )
        for name in ("merged", "apart")
    ]
    backbook("diff", *(folder / "summary.csv" for folder in folders), "--abs", "1e-6")


def test_grouping_reports_its_error_and_keeps_the_totals(backbook):
    grouping = "policies.grouping={guarantee: 1%, age: 10, remaining_term: 5, insured_age: 20}"
    net = "valuation.book_net_of_penalties=true"  # So that the reserves depend on the years in force.
    exact, grouped = (Trace(backbook, "example-company", "simulation={years: 1, paths: 1}", FEW_INNER_PATHS, net, *more)
                      for more in ([], [grouping]))
    assert [grouped[name, 0] for name in ("policies", "cash_values")] == approx(
        [exact["policies", 0], exact["cash_values", 0]]
    )
    error = 100 * (grouped["liabilities_book", 0] / exact["liabilities_book", 0] - 1)
    assert abs(error) > 1e-4
    assert f"book reserves by {error:+.4f}%" in backbook("check", "example-company", *sets(net, grouping)).stderr


def test_check_prints_the_totals_of_the_files(backbook):
    printed = backbook("check", "example-company").stdout
    policies, holdings = (read_rows(ROOT / "data/example-company" / name) for name in ("policies.csv", "holdings.csv"))
    assert f"{sum(int(row['policies']) * int(row['cash_value']) for row in policies):,}" in printed
    assert f"{sum(int(row['market_value']) for row in holdings if row['class'] == 'BBB'):,}" in printed


def test_all_bad_rows_come_at_once(backbook):
    policies = POLICY_COLUMNS + "\n100,1000,3.5,2,5,0\n100,x,0.01,2,0,0\n"
    holdings = f"{HOLDING_COLUMNS}\nDF,1,0.05,10,1\nDE,1000,0.05,2030-01-31,1000\nDE,1000,0.05,3,0.98\n"
    message = backbook.refusal("check", write_small_company(backbook, policies, holdings))
    for part in (
        "policies.csv:2",
        "3.5%",
        "policies.csv:3",
        "cash_value",
        "remaining_term",
        "holdings.csv:2",
        "expected one of DE",
        "holdings.csv:3",
        "valuation_date",
        "holdings.csv:4",
        "whole row",
    ):
        assert part in message


def test_the_fitted_model_follows_the_forwards_and_shifts_move_them(backbook):
    spot = {int(row["maturity"]): float(row["spot_rate"]) for row in read_rows(ROOT / "data/example-company/curve.csv")}
    plain = Trace(backbook, "example-company", *CERTAIN, FEW_INNER_PATHS, "simulation.years=10")
    shifted = Trace(
        backbook,
        "example-company-rate-shock",
        *CERTAIN,
        FEW_INNER_PATHS,
        "simulation.years=10",
        "market.index_shift={size: -30%, indices: equities}",
        "market.spread_shift={size: 2%, from_year: 2, spreads: BBB}",
    )
    for year in range(1, 11):
        forward = ((1 + spot[year + 10]) ** (year + 10) / (1 + spot[year]) ** year) ** 0.1 - 1
        assert plain["rate_10y", year] == approx(forward, abs=1e-12)
        assert shifted["rate_10y", year] == approx(forward + 0.03 * min(year / 2, 1), abs=1e-12)

    def by_year(name, column):
        return [float(row[column]) for row in shifted.rows("asset_classes.csv", **{"class": name})[1:4]]

    assert by_year("equities", "return") == approx([0.7 * math.exp(0.065) - 1, math.expm1(0.065), math.expm1(0.065)])
    assert by_year("corporate.BBB", "spread") == approx([0.014, 0.034, 0.034])
    assert by_year("corporate.A", "spread") == approx([0.009] * 3)


def test_a_segment_opens_on_its_own_past_lapse_rate(backbook):
    scenario = write_small_company(backbook, f"{POLICY_COLUMNS},segment\n100,1000,0.01,2,5,0,old\n")
    trace = Trace(backbook, scenario, "policies.segments.old.past_lapse_rate=0%")
    assert trace["best_estimate", 0] == approx(100_000 * (1.01 / 1.02) ** 5)
