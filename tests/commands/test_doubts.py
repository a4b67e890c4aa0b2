"""What may well be wrong in a table stops the command, until the key that the message names says that it is meant."""
import pytest

from support import read_summary, sets
from whole_company import plain_company, write_company

HOLDINGS = "class,face,coupon,maturity,book_value,market_value\ncore,6000000000,2.5%,15,5900000000,5750000000\n"
POLICY = {"policies": 10, "cash_value": 1000, "premium": 0, "guarantee": 0.01, "remaining_term": 10}
DATED = {**POLICY, "years_in_force": 5, "insured_age": 45}
FLOWS = [{"year": year, "premiums": 0, "benefits": 100 * (year > 0), "expenses": 0, "reserve": 300 - 100 * year}
         for year in range(4)]


def with_table(backbook, scenario, key, text, options=""):
    backbook.write("table.csv", text)
    return ["check", scenario, *sets(f"{key}={{file: table.csv, {options}}}")]


def with_holdings(backbook, rows, options=""):
    return with_table(backbook, "example-company", "assets.file", HOLDINGS + rows, options)


def with_policy(backbook, row, options=""):
    """Beside a row that differs in its count alone."""
    text = "".join(",".join(map(str, cells)) + "\n" for cells in (row, row.values(), {**row, "policies": 7}.values()))
    return with_table(backbook, write_company(backbook, plain_company([DATED])), "policies.file", text, options)


def in_silence(backbook, command):
    done = backbook(*command)
    assert "table.csv" not in done.stderr and "not used" not in done.stderr
    return done.stdout


def best_estimate_of(backbook, command):
    """What `check` prints does not depend on ages or sums assured."""
    return read_summary(backbook.into_folder("value", *command[1:], "--paths", 2))["best_estimate", 0]["mean"]


def test_a_sum_with_no_label_is_refused(backbook):
    funds = "equities,,,,21234567,31250123\nequities,,,,20111222,30333444\n"
    rows = funds + "equities,,,,41345789,61583567\n"
    message = backbook.refusal(*with_holdings(backbook, rows))
    assert "table.csv:5: " in message and "sum of rows 3 to 4" in message and "assets.file.totals" in message
    without = in_silence(backbook, with_holdings(backbook, funds))
    assert in_silence(backbook, with_holdings(backbook, rows, "totals: leave_out")) == without
    assert in_silence(backbook, with_holdings(backbook, rows, "totals: data")) != without


def test_a_sum_that_may_be_chance_is_refused_and_never_dropped_unseen(backbook):
    rows = "".join(f"equities,,,,{value},{value}\n" for value in (1200000, 1300000, 2500000))
    assert "sum of rows 3 to 4" in backbook.refusal(*with_holdings(backbook, rows))
    assert "5,000,000" in in_silence(backbook, with_holdings(backbook, rows, "totals: data"))
    assert "table.csv:5: the row is the sum" in backbook(*with_holdings(backbook, rows, "totals: leave_out")).stderr


@pytest.mark.parametrize("coupon, maturity, column, words", [
    ("0.25", 5, "coupon", "a coupon of 25% is unusually high"),
    ("0.09", 5, "coupon", "far above the rates in this column that have a % sign"),
    ("3%", 84, "maturity", "84 years are unusually long")])
def test_the_unit_of_a_holding_is_doubted(backbook, coupon, maturity, column, words):
    row = f"A,1000000,{coupon},{maturity},1000000,\n"
    message = backbook.refusal(*with_holdings(backbook, row))
    assert f"table.csv:3: {column}: " in message and words in message and f"assets.file.units.{column}" in message
    in_silence(backbook, with_holdings(backbook, row, f"units: {{{column}: plain}}"))


@pytest.mark.parametrize("cells, words, key, option", [
    ({"guarantee": 0.09}, "9% is unusually high", "units.guarantee", "units: {guarantee: plain}"),
    ({"remaining_term": 96}, "141 years old at its end", "units.remaining_term", "units: {remaining_term: months}"),
    ({"remaining_term": 105, "insured_age": 5}, "longer than a life", "units.remaining_term",
     "units: {remaining_term: plain}"),
    ({"years_in_force": 45, "insured_age": 5}, "not swapped", "checked to [insured_age]", "checked: [insured_age]"),
    ({"term": 10}, "differs from the 15 years", "ignore", "ignore: [term]")])
def test_a_policy_is_doubted(backbook, cells, words, key, option):
    message = backbook.refusal(*with_policy(backbook, {**DATED, **cells}))
    assert "table.csv:2: " in message and words in message and f"policies.file.{key}" in message
    assert "likewise in 1 more row" in message
    in_silence(backbook, with_policy(backbook, {**DATED, **cells}, option))


def test_a_policy_that_starts_later_is_left_out_only_on_request(backbook):
    book = "policies,cash_value,premium,guarantee,months_in_force,term,insured_age\n10,1000,0,1%,60,15,45\n"
    scenario, later = write_company(backbook, plain_company([DATED])), book + "7,900,0,1%,-6,15,40\n"
    message = backbook.refusal(*with_table(backbook, scenario, "policies.file", later))
    assert "table.csv:3: months_in_force: " in message and "policies.file.checked to [months_in_force]" in message
    assert in_silence(backbook, with_table(backbook, scenario, "policies.file", later, "checked: months_in_force")
                      ) == in_silence(backbook, with_table(backbook, scenario, "policies.file", book))


def test_a_curve_that_may_be_in_months(backbook):
    rows = "".join(f"{maturity},2%\n" for maturity in (1, 6, 12, 24, 60))
    curve = ["example-company", "market.opening_curve", "maturity,spot_rate\n" + rows]
    assert "market.opening_curve.units.maturity" in backbook.refusal(*with_table(backbook, *curve))
    assert "steps that suit months" in backbook.refusal("curve", "table.csv")
    assert "months" not in backbook(*with_table(backbook, *curve, "units: {maturity: plain}")).stderr
    backbook.write("table.csv", "maturity (years),spot_rate\n" + rows)
    assert "months" not in backbook("curve", "table.csv").stderr


@pytest.mark.parametrize("header, rates, key, option", [
    ("age,qx", "0.4", "units.qx", "units: {qx: per_mille}"),
    ("age,1,2,ultimate", "0.001,0.002,0.003", "columns", "columns: {age: age}"),
    ("age,1,2,ultimate", "0.001,0.002,0.003", "columns", "columns: {entry_age: age}")])
def test_a_life_table_is_doubted(backbook, header, rates, key, option):
    company = {**plain_company([DATED]), "mortality": {"model": "table"}}
    table = [write_company(backbook, company), "mortality.file",
             header + "".join(f"\n{age},{rates}" for age in range(20, 100))]
    assert f"mortality.file.{key}" in backbook.refusal(*with_table(backbook, *table))
    in_silence(backbook, with_table(backbook, *table, option))


def with_flows(backbook, shocked, **keys):
    rows = FLOWS + [{**row, "shock": "mass_lapse"} for row in shocked]
    return ["check", write_company(backbook, plain_company([{**DATED, "segment": "a"}], a={},
                                                           b={"product": "cash_flows", "file": rows, **keys}))]


@pytest.mark.parametrize("shocked, words, key, value", [
    ([], ":2: no row is under a shock", "life_risk", False),
    (FLOWS[1:2], ":6: year: the rows end in year 1 under the shock mass_lapse", "ends_early_under", "mass_lapse"),
    ([{**FLOWS[0], "benefits": 150}, *FLOWS[1:]], ":6: year: there are flows in year 0", "ignore_shocked_year_0",
     True)])
def test_given_cash_flows_are_doubted(backbook, shocked, words, key, value):
    message = backbook.refusal(*with_flows(backbook, shocked))
    assert words in message and f"policies.segments.b.{key}" in message
    assert "shock" not in backbook(*with_flows(backbook, shocked, **{key: value})).stderr


def test_the_keys_of_given_cash_flows_must_fit_them(backbook):
    for complete in (FLOWS, FLOWS[1:]):
        assert "shock" not in backbook(*with_flows(backbook, complete)).stderr
    assert "life_risk is false" in backbook.refusal(*with_flows(backbook, FLOWS, life_risk=False))
    assert "not a life risk" in backbook.refusal(*with_flows(backbook, FLOWS, ends_early_under="mass"))
    assert "rows end in year 1" in backbook.refusal(*with_flows(backbook, FLOWS[:2], ends_early_under="expense"))


def test_an_ignored_column_is_neither_read_nor_noted(backbook):
    def best_estimate(*policy):
        return best_estimate_of(backbook, with_policy(backbook, *policy))

    row = {**DATED, "Branch": "north", "Sum assured": 50000, "Agent": "x"}
    plain = in_silence(backbook, with_policy(backbook, DATED))
    assert in_silence(backbook, with_policy(backbook, row, "ignore: [Branch, sum_assured, Agent]")) == plain
    done = backbook(*with_policy(backbook, row, "ignore: Branch"))
    assert "not used: 'Agent'; if that is meant, list them in policies.file.ignore" in done.stderr
    assert best_estimate(row, "ignore: Branch") != best_estimate(DATED)
    assert best_estimate(row, "ignore: [Branch, sum_assured, Agent]") == best_estimate(DATED)
    assert in_silence(backbook, with_policy(backbook, {**DATED, "premium": 80},
                                            "ignore: premium, constants: {premium: 0}")) == plain


@pytest.mark.parametrize("options, words", [
    ("ignore: Brunch", "has no column 'Brunch'"),
    ("ignore: Branch, columns: {segment: Branch}", "which policies.file.columns.segment reads"),
    ("ignore: Branch, positions: {segment: H}", "which policies.file.positions.segment reads"),
    ("ignore: Branch, only: {Branch: north}", "which policies.file.only.Branch reads"),
    ("ignore: premium", "lists it, so take it out there")])
def test_ignore_must_fit_the_file_and_the_other_options(backbook, options, words):
    message = backbook.refusal(*with_policy(backbook, {**DATED, "Branch": "north"}, options))
    assert words in message and "policies.file.ignore" in message


@pytest.mark.parametrize("cells, option", [
    ({"age": 5, "insured_age": 45}, "columns: {years_in_force: age}"),
    ({"age": 5, "entry_age": 40}, "columns: {years_in_force: age}"),
    ({"years_in_force": 5, "Age": 45}, "columns: {insured_age: age}"),
    ({"years_in_force": 5, "age": 40}, "columns: {entry_age: age}"),
    ({"years_in_force": 5, "insured_age": 45, "age": 1}, "ignore: age")])
def test_a_companys_column_age_must_be_explained(backbook, cells, option):
    row = {**POLICY, "sum_assured": 90000}
    message = backbook.refusal(*with_policy(backbook, {**row, **cells}))
    assert "table.csv:1: age: " in message and "{years_in_force: age}" in message and "backbook upgrade" in message
    assert in_silence(backbook, with_policy(backbook, {**row, **cells}, option)) == in_silence(
        backbook, with_policy(backbook, {**row, **DATED}))
    assert best_estimate_of(backbook, with_policy(backbook, {**row, **cells}, option)) == best_estimate_of(
        backbook, with_policy(backbook, {**row, **DATED}))


def test_no_option_makes_a_column_age(backbook):
    assert "write years_in_force, insured_age or entry_age in its place" in backbook.refusal(
        *with_policy(backbook, {**POLICY, "Dauer": 5}, "columns: {age: Dauer}"))


def test_unit_linked_points_are_doubted(backbook):
    def points(names, cells, options=""):
        return with_table(backbook, "unit-linked-single", "policies.file",
                          f"count,term,months_in_force,premium,premium_type,{names}\n100,10,30,5000,single,{cells}\n",
                          options)

    plain = in_silence(backbook, points("fund_value,entry_age", "5600,40"))
    assert in_silence(backbook, points("fund_value,age", "5600,40")) == plain
    assert "another column that tells an age" in backbook.refusal(*points("fund_value,age,entry_age", "5600,43,40"))
    assert in_silence(backbook, points("fund_value,age,entry_age", "5600,43,40", "ignore: age")) == plain
    assert "policies.file.checked to [fund_value]" in backbook.refusal(*points("fund_value,age", "560000,40"))
    in_silence(backbook, points("fund_value,age", "560000,40", "checked: fund_value"))
