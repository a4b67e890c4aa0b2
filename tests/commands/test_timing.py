"""Payments through the year, against tests/reference_model/monthly.py and figures worked out apart from both."""
import math
import random

import pytest
from pytest import approx

from dated_book import SEGMENTS, dated_company, dated_row
from smallest_company import (CERTAIN_PLAN, add_shares, certain_value_of, means_of, plan_of, policies,
                              smallest_company)
from support import read_rows, sets
from whole_company import mixed_company, trace_of, with_dates, write_company

FLAT = [0.03] * 125
ONE = {"policies": 1, "months_in_force": 0, "months_of_age": 480, "guarantee": 0.02, "expense": 0}
COVER = {**ONE, "segment": "cover", "sum_assured": 1e5, "premium": 300, "premium_frequency": 12, "months_left": 120}
SAVINGS = {**ONE, "segment": "savings", "cash_value": 1e4, "premium": 1200, "premium_frequency": 12, "months_left": 120}
ANNUITY = {**ONE, "segment": "payout", "annuity": 1000, "months_of_age": 780, "annuity_frequency": 12}


def best_estimate_of(model, rows):
    """With the value of the benefits."""
    values = [model.values(row) for row in rows]
    return (sum(own["benefits"] + own["expenses"] - own["premiums"] for own in values),
            sum(own["benefits"] for own in values))


@pytest.mark.parametrize("row, benefits, premiums", [
    (COVER, 1284.27, 2049.56),
    ({**COVER, "premium_frequency": 1, "months_in_force": 7, "months_left": 113}, 1208.30, 1918.49),
    (SAVINGS, 17101.22, 8198.25),
    (ANNUITY, 11839.31, 0)])
def test_the_manuals_examples(backbook, row, benefits, premiums):
    """The figures come from another monthly model, and so check ours too."""
    company, model = dated_company([row], FLAT)
    if row is ANNUITY:
        company["policies"]["segments"] = model.segments = {"payout": {"product": "annuity"}}
    assert (model.values(row)["benefits"], model.values(row)["premiums"]) == approx((benefits, premiums), abs=0.005)
    assert certain_value_of(backbook, company)["best_estimate"] == approx(benefits - premiums, abs=0.0003 * benefits)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("segment", SEGMENTS)
def test_every_product_agrees_with_the_monthly_model(backbook, segment, seed):
    draw = random.Random(f"{segment} {seed}")
    rows = [dated_row(draw, segment) for _ in range(draw.choice([1, 4, 12]))]
    level = draw.choice([0.01, 0.03, 0.05])
    company, model = dated_company(
        rows, [level + min(year, 10) / 1000 for year in range(125)], participation=draw.choice([0, 0.9]),
        lapse_rate=draw.choice([0, 0.05, 0.15]), charge=draw.choice([0, 0.1]), surrender_penalty=draw.choice([0, 0.05]),
        **[{}, {"premium_received": True}, {"renewal_commission": 0.03, "premium_expense": 0.02},
           {"reserve_expense": 0.003 * (segment in ("savings", "endowment", "funds"))}][seed])
    expected, benefits = best_estimate_of(model, rows)
    found = certain_value_of(backbook, company)
    assert found["best_estimate"] == approx(expected, abs=0.002 * benefits) and abs(found["leakage"]) < 1e-9


def test_life_shocks_agree_with_the_monthly_model(backbook):
    row = {**COVER, "months_in_force": 5, "months_of_age": 485, "months_left": 31, "premium_frequency": 4,
           "expense": 40}
    company, model = dated_company([row], FLAT, premium_expense=0.05, renewal_commission=0.1)
    found, (base, benefits) = certain_value_of(backbook, company), best_estimate_of(model, [row])
    assert found["lapse_loss_mass"] == approx(max(-0.4 * base, 0), abs=0.002 * benefits)
    _, model = dated_company([row], FLAT, premium_expense=0.05, renewal_commission=0.1)
    model.terms["mortality"] = {**model.terms["mortality"], "best_estimate": 1.15}
    assert found["scr_mortality"] == approx(best_estimate_of(model, [row])[0] - base, rel=0.002)
    _, model = dated_company([{**row, "expense": 44}], FLAT, premium_expense=0.05 * 1.1 * 1.013,
                             renewal_commission=0.1, expense_inflation=0.03)  # 1.3 years are the premiums' mean date.
    assert found["scr_expense"] == approx(best_estimate_of(model, [{**row, "expense": 44}])[0] - base, rel=0.02)


def test_a_mass_lapse_makes_paid_up_the_policies_for_which_that_costs_more(backbook):
    """Art. 142(6). The first has a costly guarantee and valuable charges; the second has no premium to stop."""
    rows = [{**SAVINGS, "guarantee": 0.035, "cash_value": 5e4}, {**SAVINGS, "guarantee": 0.01, "premium": 0}]
    company, model = dated_company(rows, FLAT, charge=0.1)
    paying, single = (best_estimate_of(model, [row])[0] for row in rows)
    paid_up = best_estimate_of(model, [{**rows[0], "premium": 0}])[0]
    assert paid_up > paying > 5e4
    assert certain_value_of(backbook, company)["lapse_loss_mass"] == approx(0.4 * (paid_up - paying + 1e4 - single),
                                                                            rel=0.005)
    surrendering = certain_value_of(backbook, company, "--set", "solvency.paid_up=false")
    assert surrendering["lapse_loss_mass"] == approx(0.4 * (1e4 - single), rel=0.005)


def test_an_endowment_that_is_paid_up_has_a_smaller_sum_assured(backbook):
    company, _ = dated_company([{**SAVINGS, "segment": "endowment", "guarantee": 0, "sum_assured": 44000}], FLAT,
                               lapse_rate=0, boundary="today")
    company["mortality"] = "none"
    assert certain_value_of(backbook, company)["best_estimate"] == approx(44000 * 10000 / 22000 / 1.03 ** 10)


def test_a_guarantee_of_all_premiums_shrinks_with_them(backbook):
    """The units are 2,000 short of the 12,000 that have been paid. Another 12,000 would follow."""
    row = {**SAVINGS, "segment": "funds", "maturity_guarantee": 24000}
    company, _ = dated_company([row], [0] * 125, lapse_rate=0)
    company["policies"]["segments"] = {"funds": {"product": "unit_linked", "fund": {"cash": 1}, "boundary": "today"}}
    company["mortality"] = "none"
    assert certain_value_of(backbook, company)["best_estimate"] == approx(12000)


def test_a_maturity_date_gives_the_anniversary_that_whole_years_do_not(backbook):
    company = smallest_company()
    company["policies"].update(premium_frequency=1, file=[policies(premium=100, remaining_term=1.25)])
    plan = plan_of(backbook, company)
    assert (plan["premiums", 1], plan["premiums", 2]) == (2000, 0)


@pytest.mark.parametrize("row", [COVER, {**SAVINGS, "months_of_age": 485}], ids=["term", "savings"])
def test_a_boundary_at_the_next_anniversary_moves_on_with_the_years(backbook, row):
    row = {**row, "months_in_force": 5}
    company, model = dated_company([row], FLAT, charge=0.1, boundary="next_anniversary")
    plan = plan_of(backbook, company, "--years", 2)
    expected, benefits = best_estimate_of(model, [{**row, "months_to_boundary": 7}])
    assert plan["best_estimate", 0] == approx(expected, abs=0.002 * benefits)
    assert plan["premiums", 2] == approx(row["premium"] * (plan["policies", 1] + plan["policies", 2]) / 2, rel=0.005)
    later = {**row, "policies": plan["policies", 2], "months_left": 96, "months_of_age": row["months_of_age"] + 24,
             "months_to_boundary": 7}
    if "cash_value" in row:
        later["cash_value"] = plan["liabilities_book", 2] / plan["policies", 2]
    expected, benefits = best_estimate_of(model, [later])
    assert plan["best_estimate", 2] == approx(expected, abs=0.002 * benefits)


def test_a_guarantee_on_units_that_ends_within_a_year_is_a_put(backbook):
    """Black and Scholes, for four years and a half."""
    company = add_shares(smallest_company(), 1000, 1000, volatility=0.15)
    company["valuation"]["risk_neutral"]["volatility"] = 0
    company["mortality"] = "none"
    company["policies"].update(segments={"units": {"product": "unit_linked", "fund": {"shares": 1}}}, file=[
        {"segment": "units", "policies": 100, "cash_value": 1e4, "remaining_term": 4.5, "maturity_guarantee": 11000}])
    strike, deviation = 1.1e6 / 1.03 ** 4.5, 0.15 * math.sqrt(4.5)
    d = math.log(1e6 / strike) / deviation + deviation / 2
    put = strike * math.erfc((d - deviation) / math.sqrt(2)) / 2 - 1e6 * math.erfc(d / math.sqrt(2)) / 2
    found = means_of(backbook.into_folder("value", write_company(backbook, company), "--paths", 32768, "--sampling",
                                          "sobol"))
    assert found["best_estimate", 0] == approx(1e6 + put, abs=0.01 * put)


def test_many_guarantees_on_units_bear_a_shock_as_few_do(backbook):
    """From 128 on they are summed in blocks. A segment to every hundred keeps them out of those."""
    draw, company = random.Random(1), add_shares(smallest_company(), 1000, 1000)
    company["mortality"] = {"model": "makeham", "a": 0.02, "b": 0, "c": 1}
    rows = [{"policies": 1, "cash_value": draw.uniform(1000, 3000), "premium": draw.uniform(0, 900),
             "premium_frequency": draw.choice([1, 12]), "years_in_force": draw.random(), "insured_age": 50,
             "remaining_term": draw.uniform(3, 4), "sum_assured": 4000, "maturity_guarantee": 4500} for _ in range(400)]

    def value(segments):
        terms = {"product": "unit_linked", "fund": {"shares": 1}}
        company["policies"].update(segments={f"s{i}": terms for i in range(segments)},
                                   file=[{**row, "segment": f"s{i % segments}"} for i, row in enumerate(rows)])
        found = means_of(backbook.into_folder("value", write_company(backbook, company), "--paths", 32))
        return found["best_estimate", 0], found["scr_equity", 0]

    assert value(1) == approx(value(4), rel=1e-10)


def test_overheads_fall_month_by_month(backbook):
    company = smallest_company()
    company["policies"].update(file=[policies(remaining_term=2.5)], expense_inflation=0.04)
    company["lapse"] = {"model": "constant", "rate": 0.1}
    bare = certain_value_of(backbook, company)["best_estimate"]
    company["expenses"] = {"overheads": 1200}
    expected = sum(100 * (0.9 * 1.04 / 1.03) ** (month / 12) for month in range(30))
    assert certain_value_of(backbook, company)["best_estimate"] - bare == approx(expected, rel=0.01)


def test_a_sale_pays_one_instalment_and_commission_on_the_whole_year(backbook):
    company = smallest_company()
    company["policies"].update(premium_frequency=4, commission=0.5, new_business=[
        {"year": 1, "policies": 10, "premium": 400, "remaining_term": 5, "premium_term": 1.5}])
    plan = plan_of(backbook, company)
    assert [plan["premiums", year] for year in (1, 2, 3)] == approx([1000, 4000, 1000])
    assert plan["commissions", 1] == approx(2000)


def test_the_roll_forward_leaves_little_to_timing(backbook):
    trace = trace_of(backbook, with_dates(mixed_company(), 2), "mode=valuation")
    for year in range(1, 10):
        lines = {row["item"]: float(row["amount"]) for row in trace.rows("roll_forward.csv", year=year)
                 if row["statement"] == "liabilities_book"}
        assert abs(lines["timing_within_the_year"]) < 2e-4 * lines["opening"]


def test_a_node_with_annuities_bought_within_the_year_exports(backbook):
    """The buyers' mean date is found anew, which moves a little."""
    company = with_dates(mixed_company(each=3), 3)
    for row in company["policies"]["file"]:
        row.update({"remaining_term": row["remaining_term"] + 0.4 - row["insured_age"] % 1 / 3}
                   if row["segment"] == "pension" else {})
    folder = backbook.into_folder("trace", write_company(backbook, company), *CERTAIN_PLAN, "--years", 5, "--path", 1,
                                  "--export-year", 5)
    node, value = read_rows(folder / "paths.csv")[5], means_of(backbook.into_folder("value", folder / "node"))
    assert value["best_estimate", 0] == approx(float(node["best_estimate"]), rel=1e-5)


def test_a_grouped_book_keeps_its_dates_on_average(backbook):
    draw = random.Random(4)
    rows = [{**dated_row(draw, "savings"), "guarantee": 0.02, "months_left": draw.randint(25, 48)} for _ in range(300)]
    for row in rows:
        row.pop("months_of_premiums", None), row.pop("months_to_boundary", None)
    company, _ = dated_company(rows, FLAT, charge=0.1)
    whole = certain_value_of(backbook, company)["best_estimate"]
    company["policies"]["grouping"] = {"age": 100, "insured_age": 10}
    assert certain_value_of(backbook, company)["best_estimate"] == approx(whole, rel=0.001)


@pytest.mark.parametrize("row, words", [
    ({"premium_frequency": ""},
     "company.yaml:|policies.premium_frequency: is missing|policies.file.csv:2|1, 2, 4 or 12"),
    ({"premium_frequency": 3}, "policies.file.csv:2: premium_frequency: '3' is no frequency|codes"),
    ({"premium_received": "maybe"}, "policies.file.csv:2: premium_received: expected true or false"),
    ({"premium_term": 120}, "policies.file.csv:2: premium_term: has premiums go on after the policy's maturity"),
    ({"premium_term": 4},
     "policies.file.csv:2: premium_term: says that the premiums have ended|remaining_premium_term"),
    ({"boundary_date": "2019-06-30"}, "policies.file.csv:2: boundary_date: has passed")])
def test_what_cannot_be_dated_is_refused(backbook, row, words):
    company = smallest_company()
    company["policies"]["file"] = [policies(**{"premium": 100, "premium_frequency": 12, **row})]
    message = backbook.refusal("check", write_company(backbook, company))
    assert all(part in message for part in words.split("|")), message


@pytest.mark.parametrize("same", [
    {"premium_frequency": "Quarterly", "premium_term": 8, "boundary": 2},
    {"premium_frequency": 4, "premium_end_date": "2024-01-01", "boundary_date": "2023-01-01"}])
def test_terms_may_be_given_in_words_and_by_dates(backbook, same):
    def plan(row):
        company = smallest_company()
        company["policies"].update(charge=0.1, file=[policies(premium=1000, **row)])
        return plan_of(backbook, company, "--years", 4)

    expected = plan({"premium_frequency": 4, "remaining_premium_term": 3, "boundary": 2})
    assert plan(same) == approx(expected, nan_ok=True)
    assert (expected["premiums", 3], expected["premiums", 4]) == (2e4, 0)


def test_the_shortcut_refuses_payments_within_the_year(backbook):
    assert "policies.timing" in backbook.refusal("run", "sharp-rise", "--out", "out", *sets(
        "policies={timing: through_year, premium_frequency: 12}"))
