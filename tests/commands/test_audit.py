"""`trace` and `scenarios`. Expected values come from plain runs, or are derived as docs/guide/audit.md says."""
import math
from statistics import NormalDist

import pytest

from models import PARTICIPATING, each_model
from support import read_rows, sets


def numbers(file, **wanted):
    """The rows that have the wanted cells, with numbers parsed and empty cells as 0."""
    def parsed(cell):
        try:
            return float(cell or 0)
        except ValueError:
            return cell

    rows = [{name: parsed(cell) for name, cell in row.items()} for row in read_rows(file)]
    return [row for row in rows if wanted.items() <= row.items()]


def close(expected):
    """The files have 12 digits, and a year's sums lose two or three of them."""
    return pytest.approx(expected, rel=1e-9, abs=1e-12)


@each_model
def test_a_trace_has_the_metrics_of_the_runs_path(backbook, example):
    last = example.run[2]
    trace = backbook.into_folder("trace", *example.run, "--path", last)
    rows = read_rows(trace / "paths.csv")
    run = backbook.into_folder("run", *example.run, *sets(f"output.paths=[{','.join(list(rows[0])[2:])}]"))
    assert rows == [row for row in read_rows(run / "paths.csv") if row["path"] == str(last)]
    assert len(list(trace.glob("*.csv"))) > 1
    backbook("diff", trace, backbook.into_folder("trace", trace / "config.yaml", "--path", last))
    backbook("diff", trace, backbook.into_folder("trace", trace / "config.yaml", "--path", 1), status=1)


def test_the_accounts_tie_to_the_run(backbook):
    trace = backbook.into_folder("trace", *PARTICIPATING.run, "--path", 130)
    accounts = {(row["metric"], row["year"]): row["value"] for row in read_rows(trace / "accounts.csv")}
    cells = {(metric, row["year"]): cell for row in read_rows(trace / "paths.csv")
             for metric, cell in list(row.items())[2:] if cell}
    assert len(cells) > 100 and cells.items() <= accounts.items()


@pytest.mark.parametrize("path", ["0", "131", "1.5", "-1"])
def test_a_path_outside_the_run_is_refused(backbook, path):
    assert "--path" in backbook.refusal("trace", *PARTICIPATING.run, f"--path={path}")


def test_an_auditor_can_redo_a_year(backbook):
    trace = backbook.into_folder("trace", *PARTICIPATING.run, "--path", 7)
    last, now = ({row["metric"]: row["value"] for row in numbers(trace / "accounts.csv", year=year)}
                 for year in (1, 2))
    old_curve, curve = ({row["maturity"]: row for row in numbers(trace / "curves.csv", year=year)}
                        for year in (1, 2))
    cohorts = {row["cohort"]: row for row in numbers(trace / "policies.csv", year=2)}
    classes = {row["class"]: row for row in numbers(trace / "asset_classes.csv", year=2)}
    lots = [lot for lot in numbers(trace / "holdings.csv", year=2) if lot["lot"] != "pool"]

    for lot in lots:
        def discount(term):
            return ((1 + curve[term]["spot_rate"]) * (1 + classes[lot["class"]]["spread"])) ** -term

        if term := int(lot["years_left"]):
            annuity = sum(map(discount, range(1, term + 1)))
            assert lot["price"] == close(lot["coupon"] * annuity + discount(term))
    coupons = sum(lot["coupon"] * lot["opening_face"] for lot in lots)
    payouts = sum(0.5 * max(0, row["return"]) * row["opening_market_value"] for row in classes.values())
    assert now["investment_income"] == close(coupons + payouts)
    participation = 0.9 * (coupons + payouts - now["impairments"]) / last["liabilities_book"]
    assert now["participation_rate"] == close(participation)

    surrenders = 0
    for before in numbers(trace / "policies.csv", year=1):
        if not (term := int(before["remaining_term"])):
            continue
        growth = (1 + before["crediting_rate"]) / (1 + old_curve[term]["spot_rate"])
        lapse = NormalDist().cdf(-(0.1132 + 1.2408 * (term * math.log(growth) - math.log(0.975))
                                   + 0.5479 * math.log(2 + before["age"])))
        surrenders += 0.975 * lapse * before["policies"] * before["cash_value"]
        after = cohorts[before["cohort"]]
        assert after["lapse_rate"] == close(lapse)
        if term > 1:
            credited = before["cash_value"] * (1 + max(before["guarantee"], participation))
            assert after["cash_value"] == close(credited + 1000)
    assert now["surrenders"] == close(surrenders)
    assert now["free_cash_flow"] == close(now["premiums"] + coupons + payouts + now["redemptions"]
                                          - now["maturities"] - surrenders)

    def price(term):
        return (1 + curve[term]["valuation_rate"]) ** -term if term else 1

    best_estimate = 0
    for cohort in cohorts.values():
        lapse, unit = cohort["last_lapse_rate"], price(cohort["remaining_term"])
        for year in range(int(cohort["remaining_term"]), 0, -1):
            credited = max(cohort["guarantee"], curve[year]["participation_forecast"])
            unit = lapse * 0.975 * price(year - 1) + (1 - lapse) * (1 + credited) * unit
        best_estimate += unit * cohort["policies"] * cohort["cash_value"]
    assets = sum(row["market_value"] for row in classes.values())
    assert now["own_funds"] == close(assets - 1.0183 * best_estimate)

    def loss(shock):
        return (sum(lot["face"] * (lot["price"] - lot[f"price_{shock}"]) for lot in lots)
                + sum(cohort[f"best_estimate_{shock}"] for cohort in cohorts.values()) - best_estimate)

    assert now["scr_interest"] == close(max(0, loss("rates_up"), loss("rates_down")))
    assert now["scr_spread"] == close(sum(lot["spread_charge"] for lot in lots))

    for statement in ("assets_book", "assets_market", "liabilities_book", "liabilities_market"):
        items = {row["item"]: row["amount"]
                 for row in numbers(trace / "roll_forward.csv", year=2, statement=statement)}
        assert (items["opening"], items.pop("closing")) == (last[statement], now[statement])
        assert sum(items.values()) - items["unexplained"] == close(now[statement])


@pytest.mark.parametrize("options", [[], ["--sampling", "antithetic"]], ids=["random", "antithetic"])
def test_written_scenarios_read_back_to_the_same_results(backbook, options):
    written = backbook.into_folder("scenarios", *PARTICIPATING.run, *options) / "scenarios.csv"
    rows = read_rows(written)
    assert [(row["path"], row["year"]) for row in rows] == [
        (str(path), str(year)) for path in range(1, 131) for year in (1, 2, 3)]
    assert {"spot_1", "spread_AAA", "return_stocks_DE"} < rows[0].keys()
    generated = backbook.into_folder("run", *PARTICIPATING.run, *options)
    read_back = backbook.into_folder("run", "sharp-rise", "--years", 3, *options,
                                     *sets(f"market.scenario_file={written}"))
    assert (read_back / "summary.csv").read_bytes() == (generated / "summary.csv").read_bytes()


def test_scenarios_come_with_their_checks(backbook):
    folder = backbook.into_folder("scenarios", "sharp-rise", "--paths", 1000, "--years", 1)
    assert {row["test"] for row in read_rows(folder / "checks.csv")} >= {"mean", "volatility", "correlation"}
    valued = backbook.into_folder("scenarios", "sharp-rise", "--paths", 8, "--value")
    assert read_rows(valued / "martingale.csv") and read_rows(valued / "scenarios.csv")


@pytest.mark.parametrize("name", ["contagion", "unit-linked-single"])
def test_a_model_without_a_scenario_file_says_so(backbook, name):
    assert "no yearly market paths" in backbook.refusal("scenarios", name)
