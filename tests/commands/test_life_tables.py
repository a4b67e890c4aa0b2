"""Life tables as they are published. Each must give what the same rates in a plain table give, or the reserve that
the sum in `annuity` derives."""
from math import exp, log

import pytest

from insurer_support import QUICK_FIT
from support import sets
from whole_company import plain_company, trace_of, write_company

AGES = range(60, 66)
MEN, WOMEN = ({age: round(share * (age - 50), 6) for age in AGES} for share in (0.001, 0.0006))
# In its first two years, a life selected at 60 dies at 40% and 70% of the ultimate rate.
SELECT = {(entry, year): round(share * MEN[entry + year - 1], 6)
          for entry in (60, 61, 62, 63) for year, share in ((1, 0.4), (2, 0.7))}


def scenario(backbook, text, options="", *more):
    backbook.write("life.txt", text)
    return ["unit-linked-single", *sets("policies.age=60", "policies.term=5", "mortality=null",
                                        f"mortality={{model: table, file: {{file: life.txt, {options}}}}}", *more)]


def result(backbook, *arguments):
    return backbook.summary(*scenario(backbook, *arguments), "--paths", 4)


def plain(rates):
    return "age,qx\n" + "".join(f"{age},{q}\n" for age, q in rates.items())


def table(header, rows):
    return "".join(",".join(map(str, row)) + "\n" for row in [[header], *rows])


def xml_table(axes, values, description="", durations=(1, 2), first_age=60):
    bounds = {"Age": (first_age, 65), "Duration": durations, "Year": (2020, 2040)}
    definitions = "".join('<AxisDef id="{}"><MinScaleValue>{}</MinScaleValue><MaxScaleValue>{}</MaxScaleValue>'
                          '</AxisDef>'.format(axis, *bounds.get(axis, (1, 1))) for axis in axes)
    return (f"<Table><MetaData><ScalingFactor>0</ScalingFactor><TableDescription>{description}</TableDescription>"
            f"{definitions}</MetaData>\n<Values>{values}</Values></Table>\n")


def flat(rates):
    return "<Axis>" + "".join(f'<Y t="{t}">{q}</Y>\n' for t, q in rates.items()) + "</Axis>"


def nested(rates):
    return "".join(f'<Axis t="{age}">{flat(inner)}</Axis>' for age, inner in rates.items())


def by_age(rates, description=""):
    return xml_table(["Age"], flat(rates), description)


def xtbml(*tables, kind="Insured Lives Mortality"):
    return ('\ufeff<?xml version="1.0" encoding="utf-8"?>\n<XTbML><ContentClassification>'
            f'<ContentType tc="4">{kind}</ContentType></ContentClassification>\n{"".join(tables)}</XTbML>')


FORMS = {
    "aligned": ("Ruritania, life tables by age\n\n Year  Age  qx  lx  Lx\n" + "".join(
        f" {year} {age}{'+' * (age == 65)}  {q if year == 2024 else 0.5}  9  8\n"
        for year in (2023, 2024) for age, q in MEN.items()), "only: {Year: 2024}"),
    "per_mille": ("Alter;qx (‰)\n" + "".join(f"{a};{1000 * q:.1f}\n".replace(".", ",") for a, q in MEN.items()),
                  "columns: {age: Alter}"),
    "unisex_rows": ("sex,age,qx\n" + "".join(f"Total,{a},0.5\nHommes,{a},{q}\n" for a, q in MEN.items()), ""),
    "only_unisex": ("sex,age,qx\n" + "".join(f"unisex,{a},{q}\n" for a, q in MEN.items()), ""),
    "side_by_side": (",Männer,,,Frauen,\nAlter,1. Ordnung,2. Ordnung,Alter,1. Ordnung,2. Ordnung\n" + "".join(
        f"{a},0.5,{q},{a},0.5,{WOMEN[a]}\n" for a, q in MEN.items()),
        "header_rows: 2, columns: {age: Alter, qx_male: Männer / 2. Ordnung, qx_female: Frauen / 2. Ordnung}"),
    "xtbml": (xtbml(by_age(MEN)), ""),
    "xtbml_of_two": (xtbml(by_age(WOMEN), by_age(MEN)), "sheet: 2"),
    "xtbml_of_a_kind_that_is_meant": (xtbml(by_age(MEN), kind="Own experience"), "checked: [content_type]"),
    "padded": (table("age,qx", [[57, "NA"], [58, "."], [59, "n/a"], *MEN.items(), [66, "-"], [67, "NaN"]]), ""),
}
ENTRY_AGES = (60, 61, 62, 63)
XML_SELECT = xml_table(["Age", "Duration"], nested({x: {1: SELECT[x, 1], 2: SELECT[x, 2]} for x in ENTRY_AGES}))
SELECT_FORMS = {
    "long": "age,policy_year,qx\n" + "".join(f"{x + t - 1},{t},{q}\n" for (x, t), q in SELECT.items()) + "".join(
        f"{age},ultimate,{q}\n" for age, q in MEN.items()),
    "by_entry_age": "entry_age,1,2,Ultimate\n" + "".join(
        f"{x},{SELECT[x, 1]},{SELECT[x, 2]},{MEN[x + 2]}\n" for x in ENTRY_AGES),
    "with_both_ages": table("Issue Age,1,2,Ult.,Attained Age", (
        [x, SELECT[x, 1], SELECT[x, 2], MEN[x + 2], x + 2] for x in ENTRY_AGES)),
    "by_age_attained": "Age,Duration 0,Duration 1,Durations 2+\n" + "".join(
        f"{age},{SELECT.get((age, 1), '')},{SELECT.get((age - 1, 2), '')},{q}\n" for age, q in MEN.items()),
    "durations_in_steps": table("Age x,Duration 0,Duration 1,Durations 2+", (
        [x, SELECT.get((x, 1), "-"), SELECT.get((x - 1, 2), "-"), q] for x, q in MEN.items())),
    "notation_by_age_attained": table("x,q[x],q[x\u22121]+1,q x", (
        [x, SELECT.get((x, 1), ""), SELECT.get((x - 1, 2), 0.005), q] for x, q in MEN.items())),
    "notation_by_entry_age": table("age,q_[x],q_[x]+1,q_x+2,x+2", (
        [x, SELECT[x, 1], SELECT[x, 2], MEN[x + 2], x + 2] for x in ENTRY_AGES)),
    "long_with_an_open_year": table("age,policy_year,qx", [
        *([x + t - 1, t, q] for (x, t), q in SELECT.items()), *([x, "3+", q] for x, q in MEN.items())]),
    "xtbml": xtbml(XML_SELECT, by_age(MEN)),
    "xtbml_ultimate_with_a_duration": xtbml(XML_SELECT, xml_table(["Age", "Duration"], flat(MEN), durations=(3, 3))),
    "xtbml_ultimate_nested": xtbml(XML_SELECT, xml_table(
        ["Age", "Duration"], nested({x: {3: MEN[x]} for x in range(62, 66)}), durations=(3, 3), first_age=62)),
}


@pytest.mark.parametrize("form", FORMS)
def test_published_layouts(backbook, form):
    assert result(backbook, *FORMS[form]) == result(backbook, plain(MEN))


@pytest.mark.parametrize("form", SELECT_FORMS)
def test_a_select_table_follows_the_life_from_its_entry(backbook, form):
    along_the_life = {**MEN, 60: SELECT[60, 1], 61: SELECT[60, 2]}
    options = "columns: {age: Age}" if form == "by_age_attained" else ""
    assert result(backbook, SELECT_FORMS[form], options) == result(backbook, plain(along_the_life))


def test_a_companys_select_rates_go_by_years_in_force(backbook):
    def deaths(years_in_force):
        backbook.write("life.csv", SELECT_FORMS["long"])
        backbook.write("book.csv", "policies,cash_value,guarantee,premium,years_in_force,remaining_term,insured_age\n"
                                   f"100000,50000,1%,0,{years_in_force},3,62\n")
        rows = backbook.summary("example-company", "--paths", 1, "--years", 1, *sets(
            "policies.file=book.csv", "policies.segments=null", "policies.new_segment=null", "policies.new_per_year=0",
            QUICK_FIT, "lapse=null", "lapse={model: constant, rate: 0}", "mortality=null",
            "mortality={model: table, file: life.csv}"))
        return 1 - rows["policies", 1]["mean"] / 100000

    assert [deaths(years) for years in (0, 1, 2, 9)] == pytest.approx([0.4 * 0.012, 0.7 * 0.012, 0.012, 0.012])


def test_each_sex_may_have_a_file(backbook):
    backbook.write("women.xml", xtbml(by_age(WOMEN)))
    for sex, rates in [("male", MEN), ("female", WOMEN)]:
        assert result(backbook, plain(MEN), "", "mortality.female_file=women.xml", f"policies.sex={sex}") == result(
            backbook, plain(rates))


@pytest.mark.parametrize("text, words", [
    (plain({age: 1000 * q for age, q in MEN.items()}), "units.qx to per_mille or percent"),
    (FORMS["aligned"][0], "mortality.file.only.year"),
    (xtbml(by_age(WOMEN, "Women"), by_age(MEN, "Men")), "sheet to 1 for 'Women' or 2 for 'Men'"),
    (xtbml(by_age(MEN), kind="Projection Scale"), "give one of death rates"),
    (xtbml(by_age(MEN), kind="ADB, AD&amp;D"), "of the kind 'ADB, AD&D'"),
    (xtbml(by_age(MEN), kind="Sickness"), "of the kind 'Sickness'"),
    (xtbml(xml_table(["Age", "Month"], "")), "goes by 'age and month'"),
    (xtbml(XML_SELECT), "no policy year after year 2"),
    (xtbml(XML_SELECT, xml_table(["Age", "Duration"], nested({60: {3: 0.01}}), durations=(3, 3))), "go by number"),
    (table("age,policy_year,qx", ([x, 1, q] for x, q in MEN.items())), "no policy year after year 1"),
    (table("age,0,1,2+", ([x, q, q, q] for x, q in MEN.items())), "the age attained or the age at entry"),
    ("age,duration,qx\n60,0,0.01\n60,1,0.02\n", "policy_year if they count from 1"),
    ("age,select,qx\n60,0.01,0.02\n", "select: seems to hold select rates"),
    ("age,q[x],q[x+1],qx\n60,0.01,0.02,0.03\n", "q[x+1]: seems to hold select rates"),
    ("age,qx,women (loaded)\n60,0.01,0.02\n", "women (loaded): seems to be for one sex"),
    ("age,qx,qy 2nd order\n60,0.01,0.02\n", "qy 2nd order: seems to be for one sex"),
    ("age,2030,2030.1\n60,0.01,0.02\n", "2030.1: seems to be for one sex"),
    ("[x],q[x],qx+1,age\n60,0.01,0.02,61\n", "has several columns of ages"),
    ("year,age,qx\n2020-22,60,0.01\n2021-23,60,0.02\n", "mortality.file.only.year to that period"),
    ("age,qx_h,qx_m\n60,0.01,0.02\n", "are for the same lives"),
    ("x,qx,y,qy\n60,0.01,65,0.02\n", "the women's age is not the men's"),
    (plain({**MEN, 62: "NA"}), "life.txt:5: qx: age 63 follows age 61"),
    (plain({age: 1 - q for age, q in MEN.items()}), "as survivors do"),
    ("age,qx,2024,2025\n60,0.01,0.02,0.03\n", "stands beside columns of years"),
    (xtbml(by_age({**MEN, 62: "x"})), "life.txt:6: qx: 'x' is not understood"),
    (xtbml(by_age(MEN))[:-20], "is not valid XML"),
    ("age,q1,q2\n60,0.1,0.2\n", "there is no column qx"),
    ("age,rate+\n60,0.1\n", "there is no column qx"),
    ("age,1960,1960\n60,0.1,0.2\n", "heads two columns")])
def test_what_is_unclear_is_refused(backbook, text, words):
    assert words in backbook.refusal("check", *scenario(backbook, text))


def test_damaged_xtbml_under_a_long_name_is_refused(backbook):
    name = "a-table-that-was-cut-short.xml"
    backbook.write(name, xtbml(by_age(MEN))[:-20])
    said = backbook.refusal("check", *scenario(backbook, plain(MEN)), "--set", f"mortality.female_file={name}")
    assert name in said and "is not valid XML" in said


def test_a_named_column_of_men_does_not_serve_women_beside_its_twin(backbook):
    said = backbook.refusal("check", *scenario(backbook, "age,q2x,q2y\n60,0.01,0.02\n", "columns: {qx: q2x}"))
    assert "q2y: seems to be for one sex" in said and "qx_female: NAME" in said


# The company below has one annuitant, who is 65 at the end of 2026 and so was born in 1961.
YEARS, OLD = range(1955, 2041), range(60, 81)


def rate(age, year=2027):
    return round(0.01 * 1.1 ** (age - 65) * 0.98 ** (year - 2027), 9)


def rate_of_women(age):
    return rate(age) / 2


def on_the_diagonal(age):
    return rate(age, 1962 + age)


def annuity(death_rate, years=10):
    alive, total = 1, 0
    for t in range(years):
        alive *= 1 - death_rate(65 + t)
        total += 1000 * alive / 1.02 ** (t + 1)
    return pytest.approx(total, rel=1e-10)


def survivors(death_rate, age, first_age=60):
    return 100000 if age == first_age else survivors(death_rate, age - 1, first_age) * (1 - death_rate(age - 1))


def company(text, date="2026-12-31", sex="male", term=10, in_force=0, **mortality):
    row = {"segment": "a", "policies": 1, "annuity": 1000, "insured_age": 65, "guarantee": 0.02, "sex": sex,
           "years_in_force": in_force, **({"remaining_term": term} if term else {})}
    whole = plain_company([row], a={"product": "annuity"})
    whole["assets"]["valuation_date"] = date
    whole["mortality"] = {"model": "table", "file": text, **mortality}
    return whole


def reserve(backbook, text, **keys):
    return trace_of(backbook, company(text, **keys), "mode=valuation")["liabilities_book", 0]


def refusal(backbook, text, **keys):
    return backbook.refusal("check", write_company(backbook, company(text, **keys)))


def wide(years=YEARS, heading="{}", cell=rate, ages=OLD):
    return table(",".join(["age", *map(heading.format, years)]), ([x, *(cell(x, y) for y in years)] for x in ages))


def long(heading):
    return table(f"{heading},age,qx", ([year, x, rate(x, year)] for year in YEARS for x in OLD))


def period_survivors(age, year):
    return survivors(lambda x: rate(x, year), age)


def born_in_1961(age):
    return rate(age, 1961)


BY_YEAR = {
    "wide": wide(), "long": long("Year"), "as_r_names_them": wide(heading="X{}"),
    "survivors": wide(cell=period_survivors),
    "xtbml": xtbml(xml_table(["Age", "Year"], nested({x: {y: rate(x, y) for y in YEARS} for x in OLD})),
                   kind="Generational Mortality")}


@pytest.mark.parametrize("form", BY_YEAR)
def test_the_user_says_what_the_years_are(backbook, form):
    assert "set mortality.years to birth or calendar" in refusal(backbook, BY_YEAR[form])
    assert reserve(backbook, BY_YEAR[form], years="calendar") == annuity(on_the_diagonal)
    assert reserve(backbook, BY_YEAR[form], years="birth") == annuity(born_in_1961)


@pytest.mark.parametrize("text, death_rate", [
    (wide(heading="Jahrgang {}"), born_in_1961), (wide(heading="calendar year {}"), on_the_diagonal),
    (long("cohort"), born_in_1961), (long("Calendar year"), on_the_diagonal),
    (wide(range(2024, 2041)), on_the_diagonal)], ids=range(5))
def test_a_heading_or_a_forecast_says_what_the_years_are(backbook, text, death_rate):
    assert reserve(backbook, text) == annuity(death_rate)


def test_the_key_and_the_headings_must_agree(backbook):
    assert "headings name years of birth" in refusal(backbook, long("birth_year"), years="calendar")


def test_years_in_the_past_are_not_taken_for_years_of_birth(backbook):
    assert "mortality.years" in refusal(backbook, wide(range(1950, 2021)))


def test_one_generation_serves_no_other(backbook):
    assert "no men born in 1961" in refusal(backbook, table("birth_year,age,qx", ([1950, x, rate(x)] for x in OLD)))


@pytest.mark.parametrize("date, first_year", [("2027-01-01", 2027), ("2026-06-30", 2026), ("2026-09-30", 2027)])
def test_a_projected_year_has_the_calendar_year_that_holds_most_of_it(backbook, date, first_year):
    assert reserve(backbook, wide(), years="calendar", date=date) == annuity(lambda x: rate(x, first_year + x - 65))


def test_outside_the_calendar_years(backbook):
    short = wide(range(2020, 2031))
    assert "in the calendar years 2020 to 2030" in refusal(backbook, short, years="calendar")
    assert reserve(backbook, short, years="calendar", after_last_year="hold") == annuity(
        lambda x: rate(x, min(1962 + x, 2030)))
    assert "calendar years 2028 to 2040" in refusal(backbook, wide(range(2028, 2041)), after_last_year="hold")


@pytest.mark.parametrize("padding", [0, "", "NA"])
def test_generations_of_survivors_that_start_in_one_calendar_year(backbook, padding):
    def cell(age, born):
        return survivors(lambda x: rate(x, born), age, 2024 - born) if born + age >= 2024 else padding

    assert reserve(backbook, wide(range(1958, 1965), cell=cell)) == annuity(born_in_1961)


def test_survivors_out_of_one_need_a_key(backbook):
    text = wide(range(1960, 1963), cell=lambda age, born: survivors(rate, age) / 100000)
    assert "mortality.figures" in refusal(backbook, text, years="birth")
    assert reserve(backbook, text, years="birth", figures="survivors") == annuity(rate)


def test_zeros_that_fill_a_column_are_no_death_rates(backbook):
    late = wide(range(1960, 1963), cell=lambda age, born: rate(age) * (age > 66))
    assert "covers ages 67 to 80" in refusal(backbook, late, years="birth")
    assert "covers ages 60 to 90" in refusal(backbook, plain({x: rate(x) * (x <= 90) for x in range(60, 121)}), term=0)


@pytest.mark.parametrize("header", ["x,qx,qy", "Age,q(x),q(y)", "age,qxm,qxf", "age,qx (Hommes),qx (Femmes)",
                                    "age,lx,ly", "age,qx,ly"])
def test_each_sex_has_its_column(backbook, header):
    def cell(name, death_rate, age):
        return survivors(death_rate, age) if name[0] == "l" else death_rate(age)

    _, men, women = header.split(",")
    text = table(header, ([x, cell(men, rate, x), cell(women, rate_of_women, x)] for x in OLD))
    assert reserve(backbook, text) == annuity(rate)
    assert reserve(backbook, text, sex="female") == annuity(rate_of_women)


def test_the_womens_column_shares_the_unit_of_the_mens(backbook):
    text = table("age,qx,qy", ([x, 100 * rate(x), 100 * rate_of_women(x)] for x in OLD))
    assert reserve(backbook, {"file": text, "units": {"qx": "percent"}}, sex="female") == annuity(rate_of_women)


def test_survivors_that_the_user_names_come_before_a_column_qx(backbook):
    text = table("age,qx,annuitants", ([x, 0.05, survivors(rate, x)] for x in OLD))
    assert reserve(backbook, {"file": text, "columns": {"lx": "annuitants"}}) == annuity(rate)


def test_a_column_named_as_the_mens_is_not_the_womens_too(backbook):
    text = {"file": plain({x: rate(x) for x in OLD}), "columns": {"qx_male": "qx"}}
    assert "covers no women" in refusal(backbook, text, sex="female")


def test_a_forecast_with_both_sexes_side_by_side(backbook):
    years = range(2025, 2041)
    text = table(",".join(["age", *(f"{sex} {year}" for sex in ("mannen", "vrouwen") for year in years)]),
                 ([x, *(share * rate(x, year) for share in (1, 0.5) for year in years)] for x in OLD))
    assert reserve(backbook, text, sex="female") == annuity(lambda x: on_the_diagonal(x) / 2)


def selected(age):
    return rate(age) * {65: 0.4, 66: 0.7}.get(age, 1)


def test_ages_that_are_headed_as_those_at_entry(backbook):
    text = table("Eintrittsalter,1,2,ultimo", ([x, 0.4 * rate(x), 0.7 * rate(x + 1), rate(x + 2)] for x in OLD))
    assert reserve(backbook, {"file": text, "columns": {"age": "Eintrittsalter"}}) == annuity(selected)


def test_select_survivors(backbook):
    def row(x):
        ultimate = survivors(rate, x + 2)
        second = ultimate / (1 - 0.7 * rate(x + 1))
        return [x, second / (1 - 0.4 * rate(x)), second, ultimate]

    assert reserve(backbook, table("x,l[x],l[x]+1,lx+2", map(row, OLD))) == annuity(selected)


def test_a_select_period_of_one_year_in_xtbml(backbook):
    text = xtbml(*(xml_table(["Age", "Duration"], flat({x: share * rate(x) for x in OLD}), durations=(year, year))
                   for year, share in ((1, 0.4), (2, 1))))
    assert reserve(backbook, text) == annuity(lambda x: rate(x) * (0.4 if x == 65 else 1))
    assert reserve(backbook, text, in_force=1) == annuity(rate)


def test_select_rates_serve_for_life_only_by_a_key(backbook):
    text = table("entry_age,1,2", ([x, 0.4 * rate(x), 0.7 * rate(x + 1)] for x in OLD))
    assert "no policy year after year 2" in refusal(backbook, text)
    assert reserve(backbook, text, after_select_period="hold") == annuity(lambda x: rate(x) * (0.4 if x == 65 else 0.7))


BASE = plain({x: rate(x) for x in OLD})


def fall(age):
    return (100 - age) / 1000


def trend(header="age,improvement", ages=OLD):
    return {"file": table(header, ([x, *(fall(x), fall(x) / 2)[:header.count(",")]] for x in ages))}


def test_improvement_in_a_file_of_its_own(backbook):
    expected = annuity(lambda x: rate(x) * (1 - fall(x)) ** (x - 65 + 15))
    backbook.write("scale.xml", xtbml(by_age({x: fall(x) for x in OLD}), kind="Projection Scale"))
    for improvement in (trend(), "scale.xml"):
        assert reserve(backbook, BASE, improvement=improvement, years_since_table=15) == expected


def test_a_trend_by_sex_that_compounds_continuously(backbook):
    keys = {"improvement": trend("age,trend_male,trend_female"), "years_since_table": 28, "sex": "female"}
    assert "mortality.improvement_compounding: is missing" in refusal(backbook, BASE, **keys)
    assert reserve(backbook, BASE, **keys, improvement_compounding="continuous") == annuity(
        lambda x: rate(x) * exp(-fall(x) / 2 * (x - 65 + 28)))


@pytest.mark.parametrize("improvement, words", [
    (trend(ages=range(60, 70)), "with improvement for ages 60 to 69"),
    (trend("age,improvement,women"), "women: seems to be for one sex"),
    ({"file": "age,year,improvement\n65,2027,0.01\n65,2028,0.02\n"}, "age 65 has another improvement on line 2"),
    ({"file": xtbml(by_age(MEN))}, "give a projection scale")], ids=range(4))
def test_an_unfit_table_of_improvement_is_refused(backbook, improvement, words):
    assert words in refusal(backbook, BASE, improvement=improvement, years_since_table=0)


def test_a_trend_needs_its_base_year_and_is_not_left_unread(backbook):
    assert "mortality.years_since_table: is missing" in refusal(backbook, BASE, improvement=trend())
    assert "mortality.improvement: is missing" in refusal(
        backbook, table("age,qx,Trend", ([x, rate(x), fall(x)] for x in OLD)))


def gompertz(age):
    last, earlier = -log(1 - rate(80)), -log(1 - rate(70))
    return 1 - exp(-last * (last / earlier) ** ((age - 80) / 10))


@pytest.mark.parametrize("way, beyond", [("close", lambda x: 1), ("hold", lambda x: rate(80)),
                                         ("extrapolate", gompertz)])
def test_a_table_that_ends_too_soon(backbook, way, beyond):
    assert "covers ages 60 to 80" in refusal(backbook, BASE, term=0)
    assert reserve(backbook, BASE, term=0, after_last_age=way) == annuity(
        lambda x: rate(x) if x <= 80 else beyond(x), years=55)


def test_what_no_key_extends(backbook):
    young = plain({x: rate(x) for x in range(55, 61)})
    assert "covers ages 55 to 61" in refusal(backbook, young, after_last_age="close")
    assert "extrapolate needs a rate at age 50" in refusal(backbook, young, after_last_age="extrapolate")
    observed = wide(range(1955, 1965), cell=lambda age, born: rate(age) if born + age < 2027 else "")
    assert "ages 60 to 65 of those born in 1961" in refusal(backbook, observed, years="birth", after_last_age="close")


@pytest.mark.parametrize("text, keys, remedy", [
    (BASE, {"term": 0}, "mortality.after_last_age to close, hold or extrapolate"),
    (wide(range(2024, 2031)), {}, "mortality.after_last_year to hold"),
    (wide(range(2028, 2041)), {}, "add the year 2027"),
    ("entry_age,1,2\n65,0.01,0.02\n", {}, "mortality.after_select_period to hold"),
    (BASE, {"improvement": trend(ages=range(60, 70)), "years_since_table": 0}, "a rate for age 70")], ids=range(5))
def test_the_refusal_of_a_short_table_names_its_remedy(backbook, text, keys, remedy):
    assert remedy in refusal(backbook, text, **keys)


def test_a_study_takes_columns_of_years_for_years_of_birth(backbook):
    study = company(wide())
    study["valuation"]["method"] = "shortcut"
    assert trace_of(backbook, study, "mode=valuation")["liabilities_book", 0] == annuity(born_in_1961)
