"""Life tables as they are published. Each must give what the same rates in a plain table give."""
import pytest

from insurer_support import QUICK_FIT
from support import sets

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


def xml_table(axes, values, description=""):
    definitions = "".join(f'<AxisDef id="{axis}"><MinScaleValue>1</MinScaleValue></AxisDef>' for axis in axes)
    return (f"<Table><MetaData><ScalingFactor>0</ScalingFactor><TableDescription>{description}</TableDescription>"
            f"{definitions}</MetaData>\n<Values>{values}</Values></Table>\n")


def by_age(rates, description=""):
    return xml_table(["Age"], "<Axis>" + "".join(f'<Y t="{a}">{q}</Y>\n' for a, q in rates.items()) + "</Axis>",
                     description)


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
}
SELECT_FORMS = {
    "long": "age,policy_year,qx\n" + "".join(f"{x + t - 1},{t},{q}\n" for (x, t), q in SELECT.items()) + "".join(
        f"{age},ultimate,{q}\n" for age, q in MEN.items()),
    "by_entry_age": "entry_age,1,2,Ultimate\n" + "".join(
        f"{x},{SELECT[x, 1]},{SELECT[x, 2]},{MEN[x + 2]}\n" for x in (60, 61, 62, 63)),
    "by_age_attained": "Age,Duration 0,Duration 1,Durations 2+\n" + "".join(
        f"{age},{SELECT.get((age, 1), '')},{SELECT.get((age - 1, 2), '')},{q}\n" for age, q in MEN.items()),
    "xtbml": xtbml(xml_table(["Age", "Duration"], "".join(
        f'<Axis t="{x}"><Axis><Y t="1">{SELECT[x, 1]}</Y><Y t="2">{SELECT[x, 2]}</Y></Axis></Axis>\n'
        for x in (60, 61, 62, 63))), by_age(MEN)),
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
    (xtbml(xml_table(["Age", "Year"], "")), "goes by 'age and year'"),
    (xtbml(by_age({**MEN, 62: "x"})), "life.txt:6: qx: 'x' is not understood"),
    (xtbml(by_age(MEN))[:-20], "is not valid XML"),
    ("age,q1,q2\n60,0.1,0.2\n", "there is no column qx"),
    ("age,rate+\n60,0.1\n", "there is no column qx"),
    ("age,1960,1960\n60,0.1,0.2\n", "heads two columns")])
def test_what_is_unclear_is_refused(backbook, text, words):
    assert words in backbook.refusal("check", *scenario(backbook, text))
