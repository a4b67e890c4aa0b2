"""The facts that a company must state where they have an effect."""
import re

import pytest

from smallest_company import (MAKEHAM, add_corporate_class, add_shares, bond, certain_value_of, correlations, plan_of,
                              policies, smallest_company)
from whole_company import write_company

BY_SEX = {"model": "table", "file": [{"age": age, "qx_male": 0.01, "qx_female": 0.005} for age in range(20, 90)]}


def missing_facts(backbook, company, *options):
    done = backbook("check", write_company(backbook, company), *options, status=None)
    keys = re.findall(r"company\.yaml:\d+: (\S+): is missing, and", done.stderr)
    assert done.returncode == (2 if keys else 0), done.stderr
    return keys


def silent_company():
    company = add_corporate_class(add_shares(smallest_company(), 100e3, 100e3), spread="A")
    company["market"]["spreads"] = {"A": {"mean": 0.01, "speed": 0.3, "volatility": 0.003}}
    company["market"]["correlation"] = correlations(["rate", "A", "shares"])
    company["policies"]["file"] = [policies(sum_assured=80000)]
    for key in ("lapse", "valuation", "tax", "solvency"):
        del company[key]
    del company["policies"]["expense"], company["market"]["indices"]["shares"]["income_yield"]
    return company


def test_all_that_is_missing_comes_in_one_message_with_typical_values(backbook):
    assert missing_facts(backbook, silent_company()) == [
        "lapse", "mortality", "policies.entry_age", "policies.expense", "policies.expense_inflation",
        "market.indices.shares.income_yield", "assets.bonds.credit.corporate.default_share",
        "solvency.symmetric_adjustment", "valuation.risk_neutral.volatility", "tax.rate"]
    assert all(re.search(r"; .*\d", line) for line in backbook.refusal("check", "company.yaml").splitlines())


def test_nothing_may_be_stated_for_each_and_the_run_is_then_silent(backbook):
    company = silent_company()
    company.update(lapse="none", mortality="none", tax="none", solvency={"symmetric_adjustment": 0},
                   valuation={"risk_neutral": {"volatility": 0}})
    company["policies"]["expense"] = 0
    company["market"]["indices"]["shares"]["income_yield"] = 0
    company["assets"]["bonds"]["credit"]["corporate"]["default_share"] = 0
    assert backbook("check", write_company(backbook, company)).stderr == ""
    plan = plan_of(backbook, company)
    assert plan["policies", 3] == plan["policies", 0] and ("tax", 1) not in plan


def test_a_study_needs_none_of_them(backbook):
    company = silent_company()
    company["valuation"] = {"method": "shortcut"}
    assert missing_facts(backbook, company) == []


def test_a_fault_in_a_table_comes_in_the_same_message(backbook):
    company = silent_company()
    company["assets"]["file"][0]["face"] = "much"
    message = backbook.refusal("check", write_company(backbook, company))
    assert "file.csv:2: face" in message and "tax.rate: is missing" in message


@pytest.mark.parametrize("row, mortality, missing", [
    ({}, None, []),
    ({"sum_assured": 40000}, None, []),
    ({"sum_assured": 80000, "insured_age": 50}, None, ["mortality"]),
    ({}, MAKEHAM, ["policies.entry_age"]),
    ({"insured_age": 50}, MAKEHAM, []),
    ({"insured_age": 50}, BY_SEX, ["policies.sex"]),
    ({"insured_age": 50, "sex": "female"}, BY_SEX, [])])
def test_lives_are_asked_for_where_they_matter(backbook, row, mortality, missing):
    company = smallest_company()
    company["policies"]["file"] = [policies(**row)]
    company["mortality"] = mortality
    assert missing_facts(backbook, company) == missing


def test_sales_that_the_keys_describe_need_an_age_and_an_expense_too(backbook):
    company = smallest_company()
    company["mortality"] = MAKEHAM
    company["policies"] = {"file": [policies(insured_age=50, expense=0)], "past_lapse_rate": 0, "new_per_year": 5,
                           "term": 10, "premium": 1000}
    assert missing_facts(backbook, company) == ["policies.premium_frequency", "policies.entry_age", "policies.expense",
                                                "policies.expense_inflation"]
    assert missing_facts(backbook, company, "--value") == []


def test_overheads_stand_for_the_expenses_but_need_their_inflation(backbook):
    company = smallest_company()
    del company["policies"]["expense"]
    company["expenses"] = {"overheads": 1000}
    assert missing_facts(backbook, company) == ["policies.expense_inflation"]


def test_a_valuation_needs_no_default_share(backbook):
    company = add_corporate_class(smallest_company(), spread="A")
    company["market"]["spreads"] = {"A": {"mean": 0.01, "speed": 0.3, "volatility": 0.003}}
    company["market"]["correlation"] = correlations(["rate", "A"])
    company["assets"]["file"] = [bond(of_class="corporate")]
    assert missing_facts(backbook, company) == ["assets.bonds.credit.corporate.default_share"]
    assert missing_facts(backbook, company, "--value") == []


@pytest.mark.parametrize("law, key", [({"model": "constant"}, "rate"), ({"model": "gdv"}, "base")])
def test_a_law_has_no_level_but_the_companys(backbook, law, key):
    company = {**smallest_company(), "lapse": law}
    assert f"lapse.{key}: is missing" in backbook.refusal("check", write_company(backbook, company))


def test_events_alone_are_no_law(backbook):
    company = smallest_company()
    company["lapse"] = {"events": [{"year": 1, "share": 0.2}]}
    assert missing_facts(backbook, company) == ["lapse"]
    company["policies"].update(file=[policies(segment="own")], segments={"own": {"lapse": {"rate": 0.05}}})
    assert plan_of(backbook, company)["lapse_rate", 1] == pytest.approx(1 - 0.95 * 0.8)
    company["policies"]["segments"]["own"]["lapse"] = {"events": []}
    assert missing_facts(backbook, company) == ["policies.segments.own.lapse.model"]


def test_a_segment_may_have_no_lapses_beside_a_common_law(backbook):
    company = {**smallest_company(), "lapse": {"rate": 0.1}}
    company["policies"].update(file=[policies(segment="stays")], segments={"stays": {"lapse": "none"}})
    assert plan_of(backbook, company)["lapse_rate", 1] == 0
    assert certain_value_of(backbook, company)["best_estimate"] > 0


def test_a_listed_segment_may_be_empty_unless_it_has_terms_that_would_be_lost(backbook):
    company = smallest_company()
    company["policies"]["file"][0]["segment"] = "pension"
    company["policies"]["segments"] = {"pension": {}, "closed": {}}
    backbook("check", backbook.into_folder("value", write_company(backbook, company), "--paths", 2))
    assert "no policy is in this segment" in backbook.refusal("check", "company.yaml", "--set",
                                                              "policies.segments.closed.charge=1%")
