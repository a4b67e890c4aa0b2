"""A mixed company against tests/reference_model/policy_by_policy.py, on the same random market paths."""
import math
import random
import sys

import pytest
from pytest import approx

from support import ROOT, read_rows, read_summary, sets
from test_properties import CERTAIN_NODES
from whole_company import mixed_company, policy_rows, write_company

sys.path.insert(0, str(ROOT / "tests" / "reference_model"))
from policy_by_policy import Projection, loss_from, loss_from_fall  # noqa: E402

LONGEST = 100
PRICES = {"equities": 0.16, "offices": 0.08, "USD": 0.09}
FLOWS = ["premiums", "surrenders", "maturities", "death_benefits", "annuity_payments", "expenses", "overheads", "fees",
         "unit_funds"]
CARRIED = ["gains_carried_forward"]


def random_path(draw, years, valuation, size=1):
    """Not free of arbitrage, which a comparison of accounts does not need."""
    path, level, spread = [], 0.03, 0.01
    for year in range(years + 1):
        slope = size * draw.gauss(0, 0.0002) if year else 0
        returns = {name: math.exp(size * draw.gauss(0, sigma)) * (1 if name == "USD" else 1.03) - 1
                   for name, sigma in PRICES.items()}
        path.append({"spot": [None, *(level + slope * min(m, 20) for m in range(1, LONGEST + 1))], "returns": returns,
                     "spreads": {"A": spread}, "deflator": path[-1]["deflator"] / (1 + level) if year else 1})
        level += size * draw.gauss(0.2 * (0.03 - level), 0.008)
        spread = spread if valuation else abs(spread + draw.gauss(0, 0.004))
    return path


def on_paths(company, paths):
    company["market"]["scenario_file"] = [
        {"path": number, "year": year, **{f"spot_{m}": f"{100 * end['spot'][m]!r}%" for m in range(1, LONGEST + 1)},
         "spread_A": end["spreads"]["A"], **{f"return_{name}": value for name, value in end["returns"].items()},
         "deflator": end["deflator"]}
        for number, path in enumerate(paths, 1) for year, end in enumerate(path) if year]
    company["simulation"]["sampling"] = "random"
    return company


def assert_agrees(summary, projections, metrics, size):
    for metric in metrics:
        for year in range(1, len(projections[0].years)):
            mean = sum(projection.years[year].get(metric, 0) for projection in projections) / len(projections)
            assert summary[metric, year]["mean"] == approx(mean, rel=1e-8, abs=1e-13 * size), (metric, year)


def as_study(company):
    company["valuation"]["method"] = "shortcut"
    company["assets"]["payout_share"] = 0.4
    for index in company["market"]["indices"].values():
        del index["income_yield"]
    return company


def compared_projections(backbook, company, seed):
    """The model's projections of three paths, once the program is seen to agree with them."""
    draw = random.Random(seed)
    paths = [random_path(draw, 8, False) for _ in range(3)]
    company["assets"]["valuation_date"] = "2016-12-31"
    company["solvency"]["transitional"] = {"amount": 1.1e8}  # It keeps the SCR covered, and moves no payment.
    folder = backbook.into_folder("run", write_company(backbook, on_paths(company, paths)), *sets(
        CERTAIN_NODES, "output.paths=[eligible_own_funds, scr]"))
    summary = read_summary(folder)
    for row in read_rows(folder / "paths.csv"):
        funds, scr = float(row["eligible_own_funds"]), float(row["scr"])
        assert funds > scr
        paths[int(row["path"]) - 1][int(row["year"])]["spare_funds"] = (
            funds - company["dividends"]["target_ratio"] * scr)
    assert summary["new_guarantee", 4]["p95"] > summary["new_guarantee", 4]["p5"]  # So schedules differ by path.
    projections = [Projection(company, path, False).run(8) for path in paths]
    assert_agrees(summary, projections,
                  [*FLOWS, "policies", "commissions", "investment_income", "impairments", "swaps_market", "assets_book",
                   "assets_market", "liabilities_book", "debt_service", "book_profit", "tax", "net_profit",
                   "write_ups", "realised_gains", "dividends", *([] if projections[0].study else CARRIED)], 3e8)
    return projections


@pytest.mark.parametrize("seed, yield_on, study", [(1, "assets", False), (2, "liabilities", False),
                                                   (2, "liabilities", True)])
def test_a_projection_with_new_business_tax_and_debt(backbook, seed, yield_on, study):
    company = mixed_company(seed, years=8)
    company["crediting"]["yield_on"] = yield_on
    projections = compared_projections(backbook, as_study(company) if study else company, seed)
    for metric in "write_ups", "realised_gains", "dividends":
        assert any(year.get(metric, 0) > 1e5 for projection in projections for year in projection.years), metric


def test_no_dividend_comes_out_of_negative_book_equity(backbook):
    """A reserve far above its best estimate leaves own funds to spare, and its release makes a profit."""
    company = mixed_company(1, years=8)
    company["dividends"]["target_ratio"] = 1
    for row in company["policies"]["segments"]["health"]["file"]:
        row["reserve"] *= 10
    first, second = compared_projections(backbook, company, 1)[0].dividend_limits[:2]
    assert first.pop("book_equity") < 0 < min(first.values())
    assert 0 < second.pop("book_equity") < min(second.values())


@pytest.mark.parametrize("seed, more_funds, study", [(3, 0, False), (4, 1500, False), (3, 0, True)])
def test_a_valuation_to_the_end_of_the_book(backbook, seed, more_funds, study):
    """So many guarantees on funds are sorted into blocks."""
    draw, company = random.Random(seed), as_study(mixed_company(seed)) if study else mixed_company(seed)
    company["policies"]["file"] += [{**row, "remaining_term": row["remaining_term"] // 3 + 1}
                                    for row in policy_rows(draw, more_funds) if row["segment"] == "funds"]
    paths = [random_path(draw, 80, True) for _ in range(2)]
    folder = backbook.into_folder("value", write_company(backbook, on_paths(company, paths)))
    summary, projections = read_summary(folder), [Projection(company, path, True).run() for path in paths]
    assert_agrees(summary, projections, [*FLOWS, "net_payments", "shareholder_flow"], 3e8)
    best_estimate = sum(projection.best_estimate() for projection in projections) / 2
    assert summary["best_estimate", 0]["mean"] == approx(best_estimate, rel=1e-8)
    assert summary["fdb", 0]["mean"] > 0.01 * best_estimate

    by_segment = {}
    for row in read_rows(folder / "segments.csv"):
        by_segment.setdefault((row["metric"], int(row["year"])), []).append(float(row["mean"] or 0))
    assert sum(by_segment["best_estimate", 0]) == approx(best_estimate, rel=1e-8)
    for metric in ("premiums", "surrenders", "maturities", "death_benefits", "annuity_payments", "fees"):
        assert sum(by_segment[metric, 3]) == approx(summary[metric, 3]["mean"], rel=1e-9)


@pytest.mark.parametrize("study", [False, True])
def test_each_shock_hits_the_policies_that_lose(backbook, study):
    company, certain = mixed_company(5, each=3), random_path(random.Random(0), 80, True, size=0)
    company = as_study(company) if study else company
    summary = read_summary(backbook.into_folder(
        "value", write_company(backbook, company), "--paths", 2, *sets("market.volatility_scale=0")))
    expected = {"scr_longevity": loss_from(company, certain, {"deaths": 0.8}),
                "scr_mortality": loss_from(company, certain, {"deaths": 1.15}),
                "scr_expense": loss_from(company, certain, {"expenses": 1.1, "inflation": 0.01}),
                "lapse_loss_up": loss_from(company, certain, {"lapses": 1.5}),
                "lapse_loss_down": loss_from(company, certain, {"lapses": 0.5}),
                "scr_equity": loss_from_fall(company, certain, "equities", 0.39),
                "scr_property": loss_from_fall(company, certain, "offices", 0.25)}
    assert min(expected.values()) > 1e4
    assert {metric: summary[metric, 0]["mean"] for metric in expected} == approx(expected, rel=1e-8)
