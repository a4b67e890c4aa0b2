"""Model points by dates and in other systems' columns. Each must give what a plain file, worked by hand, gives."""
import random

import pytest

from support import sets
from test_properties import CERTAIN_NODES

PLAIN = """policies,cash_value,guarantee,premium,years_in_force,remaining_term,insured_age
90000,30000,1%,0,4,12,58
80000,28000,2%,500,11,9,41
"""


def company(backbook, text, options="", *more):
    backbook.write("book.csv", text)
    return ["example-company", *sets(f"policies.file={{file: book.csv, {options}}}", "policies.segments=null",
                                     "policies.new_segment=null", *more)]


def projected(backbook, *arguments):
    return backbook.summary(*company(backbook, *arguments), "--paths", 2, "--years", 3, *sets(CERTAIN_NODES))


def with_columns(names, first, second):
    return f"policies,cash_value,guarantee,premium,{names}\n90000,30000,1%,0,{first}\n80000,28000,2%,500,{second}\n"


@pytest.mark.parametrize("names, first, second", [  # The valuation date is 2026-12-31.
    ("years_in_force,remaining_term,insured_age", "4,12,58", "11,9,41"),
    ("entry_date,maturity_date,birth_date", "2023-01-01,2039-01-01,1968-10-20", "2015-09-15,2035-09-15,1986-03-02"),
    ("entry_date,term,entry_age", "01.01.2023,16,54", "15.09.2015,20,30"),
    ("months_in_force,Term (months),age_at_entry", "48,192,54", "135,240,30"),
    ("entry_date,term,birth_date", "44927,16,25131", "42262,20,31473")])
def test_dates_stand_for_whole_years_where_all_is_paid_at_year_ends(backbook, names, first, second):
    rounded = "", "policies.timing=year_end"
    assert projected(backbook, with_columns(names, first, second), *rounded) == projected(backbook, PLAIN, *rounded)


@pytest.mark.parametrize("names, first, second", [
    ("entry_date,maturity_date,birth_date", "2023-01-01,2039-01-01,1969-01-01", "2015-10-01,2035-10-01,1985-10-01"),
    ("entry_date,term,entry_age", "2023-01-01,16,54", "2015-10-01,20,30"),
    ("months_in_force,Term (months),age_at_entry", "48,192,54", "135,240,30")])
def test_dates_are_not_rounded(backbook, names, first, second):
    def means(text):
        return {key: row["mean"] for key, row in projected(backbook, text).items()}

    found = means(with_columns(names, first, second))
    exact = means(with_columns("years_in_force,remaining_term,insured_age", "4,12,58", "11.25,8.75,41.25"))
    assert found == pytest.approx(exact, rel=1e-10) and found != pytest.approx(means(PLAIN), rel=1e-4)


def test_a_missing_column_of_segments_is_blamed(backbook):
    backbook.write("book.csv", PLAIN)
    lines = backbook.refusal("check", "example-company", *sets("policies.file=book.csv")).splitlines()
    assert len(lines) == 1 and "book.csv has no column 'segment'" in lines[0]


def test_amounts_for_the_whole_row_and_constants(backbook):
    export = "n,reserve (thousands),guarantee,premium,years_in_force,remaining_term,insured_age\n" \
             "90000,2700000,1%,,4,12,58\n80000,2240000,2%,40000000,11,9,41\n"
    options = "columns: {policies: n, cash_value: reserve}, whole_row: [cash_value, premium], constants: {premium: 0}"
    assert projected(backbook, export, options) == projected(backbook, PLAIN)


@pytest.mark.parametrize("term", ["whole life", "9999"])
def test_whole_life_runs_to_the_age_of_120(backbook, term):
    names = "years_in_force,term,insured_age"
    for_life, to_120, to_119 = ({key: row["mean"] for key, row in projected(
        backbook, with_columns(names, f"4,{years},58", "11,20,41")).items()} for years in (term, 66, 65))
    assert for_life == pytest.approx(to_120, rel=1e-10)
    assert for_life != pytest.approx(to_119, rel=1e-10)


@pytest.mark.parametrize("names, first, second, setting, words", [
    ("entry_date,term", "2023-01-01,16", "2015-09-15,9", "description=null", "is over after 11.3 years in force"),
    ("entry_date,term", "2023-01-01,16", "2015-09-15,20", "assets.valuation_date=null", "give assets.valuation_date"),
    ("years_in_force,term", "4,whole life", "11,20", "mortality=null", "is for life, but nobody dies"),
    ("years_in_force,x", "4,1", "11,1", "description=null", "no column 'remaining_term', nor maturity_date or term")])
def test_what_cannot_be_placed_in_time_is_refused(backbook, names, first, second, setting, words):
    assert words in backbook.refusal("check", *company(backbook, with_columns(names, first, second), "", setting))


@pytest.mark.parametrize("total", ["170000,58000,,500,,,", "170000,29058.82,1.5%,235.29,7,11,50"])
def test_a_total_of_model_points_is_refused(backbook, total):
    text = "".join(f"{label},{row}\n" for label, row in zip(["Tarif", "A", "B", "Yhdessä"], [*PLAIN.split(), total]))
    assert "book.csv:4: 'Yhdessä' looks like a totals row" in backbook.refusal("check", *company(backbook, text))


def test_round_numbers_that_add_up_by_chance_are_data(backbook):
    draw = random.Random(1)
    rows = [f"P{i},{draw.choice('AB')},{draw.choice([1, 1, 2, 3])},{draw.randint(1, 30)}000,1%,"
            f"{draw.choice([0, 600])},4,9" for i in range(20_000)]
    header = "id,segment,policies,cash_value,guarantee,premium,years_in_force,remaining_term"
    assert "book.csv:" not in backbook("check", *company(backbook, "\n".join([header, *rows]))).stderr


def test_sexes_count_only_where_the_table_has_them(backbook):
    backbook.write("life.csv", "age,qx_male,qx_female\n" + "".join(f"{age},2%,1%\n" for age in range(100)))
    by_sex = ["mortality=null", "mortality={model: table, file: life.csv}", "policies.sex=male"]  # That of new sales.

    def book(first, second):
        return with_columns("years_in_force,remaining_term,sex", f"4,12,{first}", f"11,9,{second}")

    expected = projected(backbook, book("male", "female"), "", *by_sex)
    assert expected != projected(backbook, book("male", "male"), "", *by_sex)
    for first, second in [("H", "F"), ("Hombre", "Mujer"), ("Man", "Vrouw"), ("MÄNNLICH", "w")]:
        assert projected(backbook, book(first, second), "", *by_sex) == expected
    assert projected(backbook, book(1, 2), "codes: {sex: {1: male, 2: female}}", *by_sex) == expected
    for first, second in [(1, 2), ("H", "M")]:
        assert "codes.sex" in backbook.refusal("check", *company(backbook, book(first, second), "", *by_sex))
        backbook("check", *company(backbook, book(first, second)))


def test_unit_linked_points_in_other_columns(backbook):
    def summary(text, options="", *more):
        backbook.write("book.csv", text)
        return backbook.summary("unit-linked-single", "--paths", 8,
                                *sets(f"policies.file={{file: book.csv, {options}}}", *more))

    plain = summary("count,age,term,months_in_force,premium,fund_value\n100,40,10,30,5000,5600\n50,90,30,12,800,810\n")
    assert summary("age_at_entry,policy_term,policy_count,duration_mth,premium_pp,av_pp_init\n"
                   "40,10,100,30,5000,5600\n90,9999,50,12,800,810\n30,10,7,-3,100,0\n",
                   "columns: {term: policy_term, count: policy_count, months_in_force: duration_mth, "
                   "premium: premium_pp, fund_value: av_pp_init}, checked: months_in_force") == plain
    assert summary("count,birth_date,entry_date,maturity_date,premium,fund_value\n"
                   "100,1984-05-20,2024-07-01,2034-07-01,5000,5600\n50,1936-02-01,2026-01-01,9999-12-31,800,810\n",
                   "", "policies.valuation_date=2026-12-31") == plain
