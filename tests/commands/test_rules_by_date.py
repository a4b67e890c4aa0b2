"""Each year-end takes the law of its date. Expected values are those of runs with a stated edition, whose formulas
test_standard_formula.py and test_curve.py check, or are derived from the legal text."""
import math

import pytest
from pytest import approx

from smallest_company import CERTAIN_PLAN, certain_value_of, flat_curve, plan_of, policies, smallest_company
from support import read_rows, read_summary, sets
from whole_company import write_company

CAPITAL = "best_estimate", "risk_margin", "scr", "own_funds"


def long_company(date="2026-12-31", years=40):
    """One benefit of 1,000,000 with no interest and no bonus. Its assets are ample, and it pays no dividend."""
    company = smallest_company()
    company["assets"]["valuation_date"] = date
    company["policies"]["file"] = [policies(guarantee=0, remaining_term=years)]
    company["crediting"]["participation"] = 0
    company["valuation"]["extrapolation"] = {"ultimate_rate": 0.033}
    company["dividends"] = {"target_ratio": 10}
    return company


@pytest.mark.parametrize("date, edition", [("2027-01-29", 2016), ("2027-01-30", 2027)])
def test_a_valuation_takes_the_rules_of_its_day(backbook, date, edition):
    found = certain_value_of(backbook, long_company(date))
    stated = {rules: certain_value_of(backbook, long_company(date), "--set", f"solvency.rules={rules}")
              for rules in (2016, 2027)}
    assert [found[name] for name in CAPITAL] == [stated[edition][name] for name in CAPITAL]
    assert all(stated[2016][name] != approx(stated[2027][name], rel=1e-3) for name in ("best_estimate", "scr"))


@pytest.mark.parametrize("date, first", [("2026-12-31", 1), ("2025-12-31", 2), ("2025-01-29", 3)])
def test_a_plan_changes_its_rules_at_the_first_year_end_after_the_review(backbook, date, first):
    company = long_company(date)
    company["policies"].update(expense=10, expense_inflation=0)
    found, old, new = (plan_of(backbook, company, "--set", f"solvency.rules={rules}", "--set",
                               "solvency.overrides.shocks.expense=30%") for rules in ("by_date", 2016, 2027))
    for year in range(4):
        expected = new if year >= first else old
        assert [found[name, year] for name in CAPITAL] == approx([expected[name, year] for name in CAPITAL], rel=1e-9)
        assert old["risk_margin", year] != approx(new["risk_margin", year], rel=0.01)


@pytest.mark.parametrize("date, phase_in, alpha", [("2027-12-31", False, 0.11), ("2027-12-31", True, 0.2),
                                                   ("2029-06-30", True, 0.164), ("2033-12-31", True, 0.11)])
def test_the_extrapolation_of_2027_and_its_phase_in(backbook, date, phase_in, alpha):
    """Art. 46: on a flat curve the last liquid forward rate is that rate, and forwards tend from it to the UFR."""
    company = long_company(date)
    company["valuation"]["extrapolation"]["phase_in"] = phase_in
    liquid, ultimate = math.log(1.03), math.log(1.033)
    log_price = -20 * liquid - 20 * ultimate - (liquid - ultimate) * (1 - math.exp(-20 * alpha)) / alpha
    assert certain_value_of(backbook, company)["best_estimate"] == approx(1e6 * math.exp(log_price), rel=1e-9)


def test_the_ultimate_forward_rate_is_needed_only_past_the_last_liquid_point(backbook):
    company = long_company(years=20)
    del company["valuation"]["extrapolation"]
    assert certain_value_of(backbook, company)["best_estimate"] == approx(1e6 / 1.03 ** 20)
    company["assets"]["file"][0]["maturity"] = 30
    assert "ultimate_rate: is missing" in backbook.refusal("check", write_company(backbook, company))
    backbook("value", "company.yaml", "--paths", 2)  # That is under the rules of 2016.
    company["policies"]["file"][0]["remaining_term"] = 21
    del company["assets"]["valuation_date"]
    message = backbook.refusal("check", write_company(backbook, company))
    assert "company.yaml:" in message and "valuation.extrapolation.ultimate_rate: is missing" in message
    assert "assets.valuation_date: is missing" in message and "solvency.rules" in message


def test_eiopas_sheet_gives_its_terms_but_cannot_serve_a_plan_past_the_review(backbook):
    company = long_company()
    stated = certain_value_of(backbook, company)["best_estimate"]
    del company["valuation"]["extrapolation"]
    backbook.write("eiopa.csv", "Country,Euro\nLLP,20\nConvergence,40\nUFR,3.3\n"
                   + "".join(f"{m},0.03\n" for m in range(1, 151)))
    sheet = "--set", "market.opening_curve={file: eiopa.csv, country: Euro}"
    assert certain_value_of(backbook, company, *sheet)["best_estimate"] == approx(stated, rel=1e-9)
    message = backbook.refusal("run", write_company(backbook, company), *CERTAIN_PLAN, *sheet)
    assert "already extrapolated" in message and "give the swap rates" in message


def test_the_gap_to_the_reported_figures_does_not_absorb_the_review(backbook):
    company = long_company()
    company["market"].update(opening_curve=flat_curve(0.025), volatility_scale=0)
    reported, revised = (certain_value_of(backbook, company, *more) for more in ([], sets("solvency.rules=2027")))
    company["solvency"] = {"rules": 2027, "reported": {name: reported[name] for name in ("own_funds", "scr")}}
    company["valuation"]["extrapolation"].update(model="smoothing_point", alpha=0.11)
    found = certain_value_of(backbook, company)
    assert found["solvency_ratio"] == approx(revised["solvency_ratio"], rel=1e-6)
    assert found["solvency_ratio"] != approx(reported["solvency_ratio"], rel=0.05)


def test_repealed_rules_are_named_as_a_what_if(backbook):
    file = write_company(backbook, long_company())
    assert "those of 2027 are in force from year 1" in backbook("check", file, "--set", "solvency.rules=2016").stderr
    assert backbook("check", file).stderr == ""


def test_the_bridge_goes_from_one_edition_to_the_other_by_measure(backbook):
    """Extrapolation and the volatility adjustment move the best estimate, and the shocks move the SCR alone."""
    sweep = backbook.into_folder("sweep", "example-orsa", "--cases", "review", "--paths", 8)
    steps = {}
    for row in read_rows(sweep / "sweep.csv"):
        if row["year"] == "0":
            steps.setdefault(row["case"], {})[row["metric"]] = float(row["mean"] or "nan")
    first, *_, last = steps = list(steps.values())
    for found, edition in (first, 2016), (last, 2027):
        stated = read_summary(backbook.into_folder("value", "example-orsa", "--paths", 8, "--set",
                                                   f"solvency.rules={edition}"))
        assert found["solvency_ratio"] == stated["solvency_ratio", 0]["mean"]
    figures = "best_estimate", "volatility_adjustment", "risk_margin", "bscr"
    moved = [[name for name in figures if after[name] != approx(before[name], rel=1e-12)]
             for before, after in zip(steps, steps[1:])]
    assert moved == [["best_estimate", "risk_margin", "bscr"], ["best_estimate", "volatility_adjustment", "bscr"],
                     ["risk_margin"], ["bscr"], []]
    value = backbook.into_folder("value", "example-orsa", "--paths", 8)
    paper = (backbook.into_folder("report", value, sweep) / "report.html").read_text()
    sentence = f"balance sheet from {first['solvency_ratio']:.0%} to {last['solvency_ratio']:.0%}"
    assert paper.count(sentence) == 2 and "What each measure does" in paper and "worst sensitivity" not in paper


def test_a_valuation_before_the_review_also_gives_its_ratio_under_the_new_rules(backbook):
    printed = backbook("value", "example-company", "--paths", 16, "--out", "both").stdout
    ratios = {row["rules"]: float(row["mean"]) for row in read_rows(backbook.folder / "both" / "review.csv")
              if row["metric"] == "solvency_ratio"}
    for edition in "2016", "2027":
        folder = backbook.into_folder("value", "example-company", "--paths", 16, *sets(f"solvency.rules={edition}"))
        assert ratios[edition] == read_summary(folder)["solvency_ratio", 0]["mean"]
        assert not (folder / "review.csv").exists()
    assert f"from 30 January 2027 the ratio is {ratios['2027']:.1%}" in printed and ratios["2027"] != ratios["2016"]
