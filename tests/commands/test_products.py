"""Each product on its own. The expected values are derived: by the sums written here, or by Black and Scholes.

The rounded figures were worked out apart from the program. test_timing.py has the payments within a year.
"""
from math import erf, exp, log, sqrt

import pytest
from pytest import approx

from support import read_rows, read_summary, sets
from whole_company import MAKEHAM, mixed_company, plain_company, trace_of, value_of, write_company

ANNUITY = {"segment": "a", "policies": 1, "annuity": 1000, "insured_age": 65, "guarantee": 0.02}
TERM = {"segment": "a", "policies": 1, "sum_assured": 100000, "premium": 300, "insured_age": 40, "remaining_term": 10,
        "guarantee": 0.02}
FUND = {"segment": "a", "policies": 1, "cash_value": 10000, "remaining_term": 10, "maturity_guarantee": 10000}
SAVINGS = {"segment": "a", "policies": 1, "cash_value": 10000, "premium": 0, "guarantee": 0.02, "years_in_force": 0,
           "remaining_term": 2, "insured_age": 63}
GIVEN = [{"year": t, "premiums": 10 * (t == 1), "benefits": 100 * (t > 0), "expenses": 5 * (t > 0),
          "reserve": 100 * (3 - t)} for t in range(4)]


def q(age):
    return 1 - exp(-(MAKEHAM["a"] + MAKEHAM["b"] * MAKEHAM["c"] ** age))


def annuity_value(rate, age=65, death_rate=lambda age, year: q(age), years=None, certain=0):
    alive, total = 1, 0
    for year in range(1, (years or 120 - age) + 1):
        alive *= 1 - min(1, death_rate(age + year - 1, year))
        total += 1000 * (1 if year <= certain else alive) / (1 + rate) ** year
    return total


def annuities(row=ANNUITY, **mortality):
    company = plain_company([row], a={"product": "annuity"})
    company["mortality"] = mortality if "file" in mortality else {**MAKEHAM, **mortality}
    return company


def funds(row=FUND, **terms):
    company = plain_company([row], a={"product": "unit_linked", "fund": {"shares": 1}, "fee": 0.01, **terms})
    company["market"].update(indices={"shares": {"drift": 0.05, "volatility": 0.15}},
                             correlation="factor,rate,shares\nrate,1,0\nshares,0,1\n")
    company["mortality"] = "none"
    return company


def given(rows=GIVEN):
    company = plain_company(None, a={"product": "cash_flows", "file": rows,
                                     "life_risk": any("shock" in row for row in rows)})
    del company["policies"]["file"], company["mortality"]
    return company


def at_year_ends(company):
    company["policies"]["timing"] = "year_end"
    return company


def reserve_of(backbook, company):
    return trace_of(backbook, company, "mode=valuation")["liabilities_book", 0]


def test_an_annuitys_reserve_value_and_longevity_charge(backbook):
    company = annuities(best_estimate=1.1)
    value = value_of(backbook, company)
    assert reserve_of(backbook, company) == approx(12414.48, abs=0.005)
    assert value["best_estimate"] == approx(10995.63, abs=0.005)
    assert value["best_estimate"] + value["scr_longevity"] == approx(11922.30, abs=0.005)
    assert value["scr_mortality"] == value["scr_lapse"] == 0 and abs(value["fdb"]) < 1e-8


@pytest.mark.parametrize("columns, terms", [({"remaining_term": 7}, {"years": 7}),
                                            ({"guaranteed_years": 10}, {"certain": 10})])
def test_temporary_and_guaranteed_annuities(backbook, columns, terms):
    company = annuities({**ANNUITY, **columns})
    assert value_of(backbook, company)["best_estimate"] == approx(annuity_value(0.03, **terms), rel=1e-10)
    assert reserve_of(backbook, company) == approx(annuity_value(0.02, **terms), rel=1e-10)


def life_table(last_age=120, **columns):
    return [{"age": age, **{name: column(age) for name, column in columns.items()}} for age in range(60, last_age + 1)]


def improved(age, year):
    return q(age) * 0.98 ** (year + 2)


def of_generation(born):
    return lambda age: q(age) * 0.98 ** (born + age - 2023)


@pytest.mark.parametrize("mortality, death_rate", [
    ({"improvement": 0.02, "years_since_table": 3}, improved),
    ({"model": "table", "file": life_table(qx=q, trend=lambda age: (120 - age) / 2000), "improvement": "trend"},
     lambda age, year: q(age) * (1 - (120 - age) / 2000) ** (year - 1)),
    ({"model": "table", "file": life_table(**{str(born): of_generation(born) for born in (1960, 1961)}),
      "years": "birth"}, improved),
    ({"model": "table", "file": [{"birth_year": born, **row} for born in (1961, 1962)
                                 for row in life_table(qx=of_generation(born))]}, improved),
    ({"model": "table", "file": life_table(100, qx=lambda age: q(age) if age < 100 else 1)},
     lambda age, year: q(age) if age < 100 else 1)])
def test_improving_generational_and_closed_tables(backbook, mortality, death_rate):
    company = annuities(**mortality)
    company["assets"]["valuation_date"] = "2026-12-31"
    assert value_of(backbook, company)["best_estimate"] == approx(annuity_value(0.03, 65, death_rate), rel=1e-10)
    assert reserve_of(backbook, company) == approx(annuity_value(0.02, 65, death_rate), rel=1e-10)


@pytest.mark.parametrize("lapses, expected", [(0, -663.09), (0.05, -596.26)])
def test_term_cover_is_an_asset_and_refunds_nothing(backbook, lapses, expected):
    company = at_year_ends(plain_company([TERM], a={"product": "term", "lapse": {"model": "constant", "rate": lapses}}))
    value = value_of(backbook, company)
    assert value["best_estimate"] == approx(expected, abs=0.005)
    assert value["maturities", 10] == value["surrenders", 1] == reserve_of(backbook, company) == 0
    assert value["lapse_loss_mass"] == approx(-0.4 * expected, abs=0.005)
    assert value["scr_catastrophe"] == approx(0.0015 * 100000 / 1.03 * (1 - lapses), rel=0.02)


def test_a_maturity_guarantee_is_a_put(backbook):
    units, strike, deviation = 10000 * 0.99 ** 10, 10000 / 1.03 ** 10, 0.15 * sqrt(10)
    d = log(units / strike) / deviation + deviation / 2
    expected = units + strike * (1 - erf((d - deviation) / sqrt(2))) / 2 - units * (1 - erf(d / sqrt(2))) / 2
    assert expected == approx(9913.60, abs=0.005)
    found = read_summary(backbook.into_folder("value", write_company(backbook, funds()), "--paths", 65536,
                                              "--sampling", "sobol"))["best_estimate", 0]
    assert found["mean"] == approx(expected, abs=4 * found["std_error"]) and found["std_error"] < 20


def test_units_stand_on_both_sides_and_their_fees_bear_the_shocks(backbook):
    company = at_year_ends(funds({**FUND, "maturity_guarantee": "", "expense": 40}, fund={"shares": 0.6, "cash": 0.4}))
    company["solvency"].update(minimum_capital={"floor": 0}, overrides={"minimum_capital": {"least": 0, "most": 1}})
    value = value_of(backbook, company, *sets("market.volatility_scale=0"))
    fees, expenses = 10000 * (1 - 0.99 ** 10), sum(40 / 1.03 ** t for t in range(1, 11))
    assert (value["assets_market"], value["best_estimate"]) == approx((1e6 + 10000, 10000 - fees + expenses))
    assert value["fees", 1] == approx(103)
    assert value["scr_equity"] == approx(0.6 * 0.39 * fees)
    assert value["lapse_loss_mass"] == approx(0.4 * (fees - expenses))
    assert value["scr_operational"] == approx(0.25 * 40)
    assert value["mcr"] == approx(0.007 * value["best_estimate"] + 0.0007 * (fees - expenses))


def test_an_annuity_option_costs_its_take_up_of_the_gap_between_the_two_rates(backbook):
    option = {"into": "b", "take_up": 0.3, "sensitivity": 20}
    value = value_of(backbook, at_year_ends(plain_company([{**SAVINGS, "guarantee": 0.04}],
                                                          a={"annuity_option": option}, b={"product": "annuity"})))
    deaths = q(63) * 10400 / 1.03 + (1 - q(63)) * q(64) * 10816 / 1.03 ** 2
    maturing = (1 - q(63)) * (1 - q(64)) * 10816 / 1.03 ** 2
    assert value["best_estimate"] == approx(deaths + maturing * (0.5 + 0.5 * annuity_value(0.03) / annuity_value(0.04)))
    assert value["scr_longevity"] > 200


def test_an_endowment_pays_its_bonuses_on_top_of_the_sum_assured(backbook):
    row = {**SAVINGS, "sum_assured": 20000, "guaranteed_cash_value": 9000}
    value = value_of(backbook, at_year_ends(plain_company([row], a={"death_benefit": "sum_assured_plus_bonus"})))
    assert value["death_benefits", 1] == approx(q(63) * (20000 + 1000 * 1.02))


def test_given_cash_flows_and_their_shocks(backbook):
    shocked = [{**row, "shock": shock, "benefits": row["benefits"] * factor}
               for shock, factor in (("disability", 1.2), ("revision", 1.03), ("mortality", 0.9), ("Mass lapse", 1.1))
               for row in GIVEN[1:]]
    value, annuity = value_of(backbook, given(GIVEN + shocked)), sum(1.03 ** -t for t in (1, 2, 3))
    assert value["best_estimate"] == approx(105 * annuity - 10 / 1.03)
    assert [value[name] for name in ("scr_disability", "scr_revision", "scr_mortality", "scr_lapse")] == approx(
        [20 * annuity, 3 * annuity, 0, 10 * annuity])
    assert value["scr_life"] == approx(sqrt(400 + 9 + 100) * annuity)
    assert "scr_disability" not in value_of(backbook, given())


def test_a_segment_may_have_a_file_of_its_own(backbook):
    together = mixed_company()
    apart = mixed_company()
    rows = apart["policies"].pop("file")
    for name, terms in apart["policies"]["segments"].items():
        terms.setdefault("file", [{k: v for k, v in row.items() if k != "segment"}
                                  for row in rows if row["segment"] == name])
    assert value_of(backbook, apart, "--paths", 4) == approx(value_of(backbook, together, "--paths", 4), nan_ok=True)


def test_check_prints_what_is_reconciled_by_product(backbook):
    company = funds({**FUND, "insured_age": 35})
    company["mortality"] = MAKEHAM
    company["policies"]["segments"].update(b={"product": "annuity"}, c={"product": "term", "premium_frequency": 12})
    company["policies"]["file"] += [{**ANNUITY, "segment": "b", "policies": 10, "cash_value": 12000},
                                    {**TERM, "segment": "c", "policies": 3}]
    lines = [line.split() for line in backbook("check", write_company(backbook, company)).stdout.splitlines()]
    assert ["unit_linked", "1", "1", "10,000", "0", "0", "0", "10,000"] in lines
    assert ["annuity", "1", "10", "124,145", "0", "10,000", "0", "0"] in lines
    assert ["term", "1", "3", "0", "900", "0", "300,000", "0"] in lines
    assert ["annuity", "1", "120,000", "124,145", "4,145"] in lines
    assert ["Total", "2", "1,000,000", "1,010,000", "1,010,000"] in lines


@pytest.mark.parametrize("command", ["run", "trace"])
def test_the_shortcut_refuses_other_products_and_names_the_way_out(backbook, command):
    company = annuities()
    company["valuation"]["method"] = "shortcut"
    message = backbook.refusal(command, write_company(backbook, company), "--out", "out")
    assert "policies.segments.a" in message and "--nested" in message
    assert not (backbook.folder / "out").exists()


def without_deaths(company):
    del company["mortality"]
    return company


@pytest.mark.parametrize("company, parts", [
    (annuities({**ANNUITY, "annuity": ""}), ["policies.file.csv:2", "annuity", "is empty", "give"]),
    (annuities({**ANNUITY, "premium": 50}), ["policies.file.csv:2", "premium", "does not fit the product annuity"]),
    (annuities({**ANNUITY, "insured_age": 120}), ["policies.file.csv:2", "nobody is paid past"]),
    (annuities({**ANNUITY, "remaining_term": 3, "guaranteed_years": 4}), ["csv:2", "guaranteed_years"]),
    (without_deaths(annuities()), ["policies.file.csv:2", "add the key `mortality`"]),
    (annuities(model="table", file=life_table(99, qx=q)),
     ["ages 60 to 99", "policies.file.csv:2", "65 to 119", "close"]),
    (annuities(model="table", file=life_table(**{"1950": q})), ["assets.valuation_date"]),
    (annuities(improvement="trend"), ["mortality.improvement", "there is no table"]),
    (plain_company([{**SAVINGS, "annuity": 5}], a={}, b={"product": "annuity"}), ["csv:2", "does not fit"]),
    (plain_company([SAVINGS], a={"annuity_option": {"into": "a", "take_up": 1}}), ["into", "product: annuity"]),
    (plain_company([{k: v for k, v in TERM.items() if k != "sum_assured"}], a={"product": "term"}),
     ["policies.file.csv:2", "needs the column sum_assured"]),
    (funds(fund={"shares": 0.6, "cash": 0.3}), ["company.yaml:", "fund", "90"]),
    (funds(fund={"share": 1}), ["fund.share", "did you mean 'shares'"]),
    (given(GIVEN[:-1]), ["file.csv:4", "until the reserve is 0"]),
    (given(GIVEN[1:]), ["file.csv:2", "year 0 is missing"]),
    (given(GIVEN + [{**GIVEN[1], "shock": "longevty"}]), ["file.csv:6", "did you mean 'longevity'"]),
    (given(GIVEN + GIVEN[1:2]), ["file.csv:6", "also on line 3"])])
def test_a_row_that_does_not_fit_its_product_is_refused(backbook, company, parts):
    message = backbook.refusal("check", write_company(backbook, company))
    assert all(part in message for part in parts), message


def test_a_valuation_of_a_grouped_book_reports_every_year_of_the_whole_one(backbook):
    company = plain_company([{**SAVINGS, "remaining_term": term} for term in (3, 5)])
    company["policies"]["grouping"] = {"remaining_term": 5}
    value = value_of(backbook, without_deaths(company))
    assert value["maturities", 4] == approx(20000 * 1.02 ** 4) and value["maturities", 5] == 0


def test_cohorts_of_a_nested_run_include_the_annuities_bought(backbook):
    company = plain_company([SAVINGS], a={"annuity_option": {"into": "b", "take_up": 1}}, b={"product": "annuity"})
    folder = backbook.into_folder("run", write_company(backbook, company), *sets(
        "nested={inner_paths: 4, opening_paths: 4}", "output={cohorts: true, further_metrics: true}"))
    reserves = {(row["cohort"], row["year"]): float(row["mean"]) for row in read_rows(folder / "cohorts.csv")
                if row["metric"] == "cash_values"}
    assert reserves["annuity of line 2", "2"] == approx((1 - q(63)) * (1 - q(64)) * 10404)


@pytest.mark.parametrize("table, mixed", [("file", True), ("new_business", True), ("new_business", False)])
def test_a_misspelt_segment_does_not_pass_for_savings_policies(backbook, table, mixed):
    company = mixed_company()
    policies = company["policies"]
    if not mixed:
        policies["segments"] = {"endowment": policies["segments"]["endowment"]}
        for name in "file", "new_business":
            policies[name] = [row for row in policies[name] if row["segment"] == "endowment"]
    policies[table][0]["segment"] = "endowmet"
    message = backbook.refusal("check", write_company(backbook, company))
    assert f"policies.{table}.csv:2" in message and "did you mean 'endowment'" in message
    policies["segments"]["endowmet"] = {}
    backbook("check", write_company(backbook, company))
