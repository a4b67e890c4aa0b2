"""templates.csv adds up as the supervisor's instructions say, and ties to summary.csv."""
from collections import defaultdict

import pytest
from pytest import approx

from full_formula import full_company
from support import Backbook, read_rows, read_summary, sets
from whole_company import write_company

BALANCE, PROVISIONS, IMPACT, FUNDS = "S.02.01.02", "S.12.01.02", "S.22.01.21", "S.23.01.01"
SCR, MARKET, LIFE, MCR = "S.25.01.21", "S.26.01.01", "S.26.03.01", "S.28.01.01"


class Valued:
    def __init__(self, backbook, scenario, *settings):
        folder = backbook.into_folder("value", scenario, "--paths", 32, *sets(*settings))
        self.summary = defaultdict(float, {metric: row["mean"] for (metric, year), row in read_summary(folder).items()
                                           if year == 0})
        rows = read_rows(folder / "templates.csv")
        self.cells = {(row["template"], int(row["row"][1:]), int(row["column"][1:])): float(row["value"])
                      for row in rows}
        assert len(self.cells) == len(rows)

    def __call__(self, template, column, *rows):
        return sum(self.cells[template, row, column] for row in rows)

    def near(self, value):
        return approx(value, abs=1e-9 * self.summary["assets_market"])


def with_a_tax_asset():
    company = full_company()
    company["assets"]["file"][1]["book_value"] = 95e6
    company["assets"]["swaps"][0]["fixed_rate"] = 0.01
    company["debt"][1]["amount"] = 20e6
    return company


@pytest.fixture(scope="module", params=["2016", "2027", "tax asset", "plain"])
def t(request, tmp_path_factory):
    backbook = Backbook(tmp_path_factory.mktemp("templates"))
    if request.param == "plain":
        return Valued(backbook, "example-company")
    if request.param != "tax asset":
        return Valued(backbook, write_company(backbook, full_company(rules=int(request.param))))
    valued = Valued(backbook, write_company(backbook, with_a_tax_asset()))
    assert min(valued(BALANCE, 10, 40), valued(BALANCE, 10, 790), valued(FUNDS, 10, 290) - valued(FUNDS, 10, 540)) > 0
    return valued


# A total's template, column and row, and the rows of its parts.
SUMS = [(BALANCE, 10, 70, [80, 90, 100, 130, 180, 190]), (BALANCE, 10, 100, [110, 120]), (BALANCE, 10, 130, [140, 150]),
        (BALANCE, 10, 230, [250, 260]), (BALANCE, 10, 500, [40, 70, 220, 230, 270, 360, 410]),
        (BALANCE, 10, 650, [670, 680]), (BALANCE, 10, 690, [710, 720]),
        (BALANCE, 10, 900, [600, 690, 780, 790, 800, 850]), (BALANCE, 10, 500, [900, 1000]),
        *((PROVISIONS, column, 200, [90, 100, 120]) for column in (20, 150)),
        *((FUNDS, column, 290, [10, 30, 70, 130, 140, 160]) for column in (10, 20, 30, 40, 50)),
        (FUNDS, 60, 700, [710, 720, 730, 760]), (SCR, 110, 100, [10, 20, 30, 60]), (SCR, 130, 640, [650, 660]),
        *((MARKET, column, 800, [100, 200, 300, 400, 500, 600, 700]) for column in (60, 80)),
        *((LIFE, column, 900, [100, 200, 300, 400, 500, 600, 700, 800]) for column in (60, 80))]


def test_the_templates_add_up(t):
    for template, column, total, parts in SUMS:
        assert t(template, column, *parts) == t.near(t(template, column, total)), (template, column, total)
    for row in 290, 500, 510, 540, 550:
        assert sum(t(FUNDS, column, row) for column in (20, 30, 40, 50)) == t.near(t(FUNDS, 10, row))
    assert sum(t(PROVISIONS, column, 200) for column in (20, 30, 60)) == t.near(t(PROVISIONS, 150, 200))
    assert t(SCR, 110, 100) + t(SCR, 100, 130, 140, 150) == t.near(t(SCR, 100, 220))
    linear = sum(factor * t(MCR, 50, row) for row, factor in ((210, 0.037), (220, -0.052), (230, 0.007), (240, 0.021)))
    assert linear + 0.0007 * t(MCR, 60, 250) == t.near(t(MCR, 70, 300))
    assert sorted(t(MCR, 70, row) for row in (300, 320, 330))[1] == t(MCR, 70, 340)


def test_the_templates_agree_with_each_other(t):
    assert t(BALANCE, 10, 1000) == t.near(t(FUNDS, 60, 700))
    assert t(BALANCE, 10, 1000, 870) == t.near(t(FUNDS, 10, 290))
    assert t(BALANCE, 10, 600, 690) == t.near(t(PROVISIONS, 150, 200)) == t(IMPACT, 10, 10)
    assert (t(SCR, 110, 10), t(SCR, 110, 30)) == (t(MARKET, 80, 800), t(LIFE, 80, 900))
    for template, row in (MARKET, 110), (MARKET, 210), (MARKET, 300), (MARKET, 410), (LIFE, 430), (LIFE, 500):
        before, after, net = t(template, 20, row) - t(template, 30, row), t(template, 40, row), t(template, 50, row)
        assert max(before - (after - net), 0) == t.near(t(template, 60, row)), (template, row)


def test_the_templates_tie_to_the_summary(t):
    s = t.summary
    assert t(BALANCE, 10, 500) - t(BALANCE, 10, 40, 790, 800) == t.near(s["assets_market"])
    assert t(BALANCE, 10, 780) - t(BALANCE, 10, 40) == t.near(s["deferred_tax"])
    assert t(FUNDS, 10, 540) == t.near(s["solvency_ratio"] * s["scr"])
    for metric, cell in {
            "best_estimate": t(PROVISIONS, 150, 30), "risk_margin": t(PROVISIONS, 150, 100), "fdb": t(MCR, 50, 220),
            "transitional_deduction": -t(PROVISIONS, 150, 120), "own_funds": t(FUNDS, 10, 290),
            "surplus_funds": t(FUNDS, 10, 70), "debt_market": t(FUNDS, 10, 140), "scr": t(SCR, 100, 220),
            "bscr": t(SCR, 110, 100), "loss_absorption": -t(SCR, 100, 140), "tax_absorption": -t(SCR, 100, 150),
            "scr_default_gross": t(SCR, 110, 20), "scr_market": t(MARKET, 60, 800), "scr_life": t(LIFE, 60, 900),
            "scr_currency": t(MARKET, 60, 600), "scr_lapse_gross": t(LIFE, 80, 400), "mcr": t(MCR, 70, 400)}.items():
        assert cell == t.near(s[metric]), metric


def test_the_impact_of_the_measures_is_that_of_a_valuation_without_them(backbook):
    company = full_company()
    t = Valued(backbook, write_company(backbook, company))
    for columns, section, key in (([10, 30], "solvency", "transitional"),
                                  ([10, 30, 70], "valuation", "volatility_adjustment")):
        del company[section][key]
        without = Valued(backbook, write_company(backbook, company))
        for row in 10, 20, 50, 90, 100, 110:
            assert sum(t(IMPACT, column, row) for column in columns) == t.near(without(IMPACT, 10, row)), (key, row)
    assert t(IMPACT, 70, 10) > 0 > t(IMPACT, 70, 20)
