"""What a heading or a code says of a column is applied, or stops the command. Expected totals are summed by hand."""
import pytest

from smallest_company import add_corporate_class, bond, certain_value_of, policies, smallest_company
from support import sets
from whole_company import write_company


def renamed(row, **names):
    return {names.get(name, name): value for name, value in row.items()}


def check(backbook, key, rows, options="", status=0, **more):
    """What `check` prints, or its refusal, as one line."""
    company = add_corporate_class(smallest_company())
    company["assets"]["bonds"]["credit"].update(weaker={"term": 5, "rating": "BBB"}, weak={"term": 3, "rating": "BB"},
                                                junk={"term": 3, "rating": "BB"})
    company["policies"].update(premium_frequency=1, expense_inflation=0)
    company[key]["file"] = rows
    company.update(more, checked=["z_spreads"])
    done = backbook("check", write_company(backbook, company),
                    *sets(f"{key}.file={{file: company.{key}.file.csv, {options}}}"), status=status)
    return " ".join((done.stderr if status else done.stdout).split())


@pytest.mark.parametrize("ours, theirs", [
    ("premium", "premium_years"), ("premium", "Premium (months)"), ("guarantee", "guarantee_years"),
    ("remaining_term", "Remaining term (EUR)"), ("policies", "Policies (%)"), ("policies", "Policies (TEUR)")])
def test_a_unit_must_suit_its_quantity(backbook, ours, theirs):
    rows = [renamed(policies(premium=15), **{ours: theirs})]
    message = check(backbook, "policies", rows, status=2)
    assert f"csv:1: {theirs}: is read as {ours}" in message and f"policies.file.units.{ours} to plain" in message
    assert "Total 1 20 1,000,000 300" in check(backbook, "policies", rows, f"units: {{{ours}: plain}}")


@pytest.mark.parametrize("heading, unit, yearly", [
    ("Premium (monthly)", "per_month", "24,000"), ("Monatsbeitrag", "per_month", "24,000"),
    ("Premium (month)", "per_month", "24,000"), ("Prime trimestrielle", "per_quarter", "8,000"),
    ("Half-yearly premium", "per_half_year", "4,000")])
def test_an_instalment_is_not_taken_for_a_years_amount(backbook, heading, unit, yearly):
    rows, mapped = [renamed(policies(premium=100), premium=heading)], f"columns: {{premium: '{heading}'}}"
    assert f"policies.file.units.premium to {unit}" in check(backbook, "policies", rows, mapped, status=2)
    assert f"1,000,000 {yearly}" in check(backbook, "policies", rows, f"{mapped}, units: {{premium: {unit}}}")
    assert "1,000,000 2,000" in check(backbook, "policies", rows, f"{mapped}, units: {{premium: plain}}")


def test_only_a_yearly_amount_can_be_given_per_month(backbook):
    assert "cash_value: is in per_month" in check(backbook, "policies", [policies()], "units: {cash_value: per_month}",
                                                  status=2)
    assert "1,000,000 2,000" in check(backbook, "policies", [renamed(policies(premium=100), premium="Premium (year)")])


def test_amounts_are_in_one_currency(backbook):
    rows = [renamed(bond(), face="Face in GBP", book_value="Book value (€)")]
    assert "Book value (€): is in EUR, but 'Face in GBP' has GBP" in check(backbook, "assets", rows, status=2)
    check(backbook, "assets", rows, "units: {face: plain}")
    rows = [renamed(policies(), cash_value="Cash value (CHF)")]
    check(backbook, "policies", rows, company={"currency": "CHF"})
    assert "is in CHF, but company.currency has EUR" in check(backbook, "policies", rows, status=2,
                                                              company={"currency": "EUR"})


def test_a_percentage_with_a_number_is_no_unit(backbook):
    def with_heading(heading, status):
        return check(backbook, "policies", [renamed(policies(), guarantee=heading)],
                     f"columns: {{guarantee: '{heading}'}}", status)

    with_heading("Rate (60 % of the mean)", 0)
    assert "has no % sign" in with_heading("Rate % technical", 2)


@pytest.mark.parametrize("codes", ["{'*': state, '??2?': corporate, 'IT2?': weaker}",
                                   "{'IT2?': weaker, '??2*': junk, '??2?': corporate, '*': state}"])
def test_the_narrowest_pattern_wins(backbook, codes):
    rows = [bond(face, code) for face, code in ((7e5, "DE11"), (3e5, "FR21"), (2e5, "IT21"))]
    printed = check(backbook, "assets", rows, f"codes: {{class: {codes}}}")
    assert all(line in printed for line in ("state 1 700,000", "corporate 1 300,000", "weaker 1 200,000"))


def test_a_group_and_a_rating_make_a_class(backbook):
    rows = [bond(7e5, "sovereign", rating="AA"), bond(3e5, "credit", rating="A-"), bond(2e5, "Credit", rating=3)]
    printed = check(backbook, "assets", rows)
    assert all(line in printed for line in ("state 1 700,000", "corporate 1 300,000", "weaker 1 200,000"))
    for rating, words in (("", "give the row's `rating`"), ("AAA", "no class that is rated AAA"),
                          ("BB", "several classes of this row's rating; give one of weak, junk")):
        assert words in check(backbook, "assets", [*rows, bond(1e5, "credit", rating=rating)], status=2)


@pytest.mark.parametrize("heading, value, options, market", [
    ("Market value (%)", 98, "", "1,196,000"), ("Clean value", 1176000, "", "1,196,000"),
    ("Dirty price (%)", 98, "", "1,176,000"), ("Zeitwert", 1176000, "checked: [accrued_interest]", "1,196,000"),
    ("Zeitwert", 1176000, "ignore: [accrued_interest]", "1,176,000"), ("Zeitwert", 1176000, "", None)])
def test_accrued_interest_is_added_to_a_clean_value(backbook, heading, value, options, market):
    found = check(backbook, "assets", [bond(accrued_interest=20000, **{heading: value})],
                  f"columns: {{market_value: '{heading}'}}, {options}", status=0 if market else 2)
    assert (f"1,200,000 {market}" if market else "csv:2: accrued_interest: is added to the market value") in found


@pytest.mark.parametrize("column, word, option", [("coupon_type", "linked", "checked: [coupon_type]"),
                                                  ("Instrument", "FRN", "ignore: [Instrument]")])
def test_a_bond_that_floats_is_not_held_as_fixed(backbook, column, word, option):
    rows = [bond(**{column: "fixed"}), bond(1e5, **{column: word})]
    assert f"csv:3: {column}: " in check(backbook, "assets", rows, status=2)
    check(backbook, "assets", rows, option)


@pytest.mark.parametrize("timing", ["year_end", "through_year"])
def test_a_birth_date_names_the_generation(backbook, timing):
    """Born on 3 January, the annuitant is as good as 66 on the last day of the year in which he turned 65."""
    company = smallest_company()
    company["policies"].update(timing=timing, segments={"payout": {"product": "annuity"}}, file=[
        {"segment": "payout", "policies": 100, "annuity": 10000, "guarantee": 0, "birth_date": "1955-01-03",
         "remaining_term": 1}])
    company["crediting"]["participation"] = 0
    company["mortality"] = {"model": "table", "file": [{"birth_year": born, "age": age, "qx": rate}
                                                       for born, rate in ((1954, 0.02), (1955, 0.01))
                                                       for age in (65, 66, 67)]}
    assert certain_value_of(backbook, company)["best_estimate"] == pytest.approx(1e6 * 0.99 / 1.03)
