"""Life tables and model points as users bring them, and the inputs that the unit-linked model refuses."""
import pytest
from pytest import approx

from support import sets
from unit_linked_reference import makeham

SINGLE, REGULAR = "unit-linked-single", "unit-linked-regular"
AGES = range(25, 66)
HEADER = "count,age,term,months_in_force,premium,fund_value"
TABLE = "mortality={model: table, file: life.csv, best_estimate: 60%}"


def risk_profit(backbook, *settings):
    return backbook.summary(SINGLE, *sets("simulation.deterministic=true", *settings))["pvfp_risk", 0]["mean"]


def lines(header, rows):
    return "\n".join([header, *rows]) + "\n"


def survivors(age):
    return 100000 if age == AGES[0] else survivors(age - 1) * (1 - makeham(age - 1))


@pytest.mark.parametrize("text", [
    lines("age,qx", (f"{age},{makeham(age)}" for age in AGES)),
    lines("Age;LX", (f"{age};{survivors(age):.10f}".replace(".", ",") for age in reversed(AGES))),
    lines("age,qx_female,qx_male", (f"{age},{makeham(age) / 2},{100 * makeham(age)}%" for age in AGES)),
    lines("sex,age,qx", (f"{sex},{age},{makeham(age) * share}" for sex, share in (("F", 0.5), ("m", 1))
                         for age in AGES))], ids=["rates", "survivors", "columns by sex", "rows by sex"])
def test_a_table_of_the_law_gives_the_laws_result(backbook, text):
    backbook.write("life.csv", text)
    assert risk_profit(backbook, TABLE) == approx(risk_profit(backbook), rel=1e-9)


def test_each_model_point_has_the_rates_of_its_sex(backbook):
    backbook.write("life.csv", lines("age,qx_male,qx_female", (f"{age},0.01,{makeham(age)}" for age in AGES)))
    backbook.write("book.csv", lines(HEADER + ",sex", ["10000,30,30,0,100000,0,female"]))
    assert risk_profit(backbook, TABLE, "policies.file=book.csv") == approx(risk_profit(backbook), rel=1e-9)
    assert risk_profit(backbook, TABLE, "policies.sex=female") == approx(risk_profit(backbook), rel=1e-9)
    assert risk_profit(backbook, TABLE) > 2 * risk_profit(backbook)


def test_a_sum_assured_replaces_the_multiple_of_premiums(backbook):
    backbook.write("book.csv", lines(HEADER + ",sum_assured", ["10000,30,30,0,100000,0,250000"]))
    assert risk_profit(backbook, "policies.file=book.csv") == approx(
        risk_profit(backbook, "policies.death_benefit.premium_multiple=2.5"))


def test_check_prints_the_totals_and_says_what_it_assumed(backbook):
    rows = ["100,30,30,24,200,4000,1", "300,50,10,60,100,6000,1"]
    backbook.write("book.csv", lines(HEADER + ",sum_asured", rows))
    done = backbook("check", REGULAR, *sets("policies.file=book.csv"))
    assert ["monthly", "2", "400", "2,200,000", "50,000", "10,800,000", "49.2", "10.8"] in [
        line.split() for line in done.stdout.splitlines()]
    assert "read as monthly" in done.stderr and "sum_asured" in done.stderr


@pytest.mark.parametrize("text, causes", [
    (lines("age,qx", (f"{age},0.01" for age in range(20, 51))), ["ages 30 to 59", "covers ages 20 to 50"]),
    (lines("age,lx", (f"{age},{1000 - age}" for age in range(30, 60))), ["covers ages 30 to 58"]),
    (lines("age,qx_female", (f"{age},0.01" for age in AGES)), ["covers no men"]),
    ("age,qx\n30,0.01\n31,1.2\n", ["life.csv:3", "cannot be above 1"]),
    ("age,qx\n30,0.01\n35,0.02\n", ["life.csv:3", "age 35 follows age 30"]),
    ("age,qx\n30,0.01\n30,0.02\n", ["life.csv:3", "also on line 2"]),
    ("age,lx\n30,900\n31,950\n", ["life.csv:3", "can only fall"]),
    ("age,sex,qx\n30,x,0.01\n", ["life.csv:2", "not a sex"]),
    ("age,rate\n30,0.01\n", ["no column qx"])])
def test_a_bad_life_table_is_refused_with_the_cause(backbook, text, causes):
    backbook.write("life.csv", text)
    message = backbook.refusal("check", SINGLE, *sets(TABLE))
    assert all(cause in message for cause in causes), message


@pytest.mark.parametrize("scenario, setting, cause", [
    (REGULAR, "charges.acquisition=20%", "leaves nothing of the premium of 305.00"),
    (REGULAR, "charges.fixed=200", "use up the 183.56 invested"),
    (SINGLE, "charges.acquisition=100%", "charges.acquisition"),
    (SINGLE, "lapse.base=[10%, 120%]", "lapse.base"),
    (SINGLE, "lapse={base: 90%, scale: 10}", "monthly lapse rate of 174.6%"),
    (SINGLE, "policies.surrender_penalty=5", "policies.surrender_penalty"),
    (SINGLE, "market.fund.kickback=2%", "more than the fee"),
    (SINGLE, "policies.term=130", "ages 30 to 159"),
    (SINGLE, "solvency.symmetric_adjustment=5%", "at most 0.0%"),
    (SINGLE, "solvency.rules=qis5", "qis4")])
def test_keys_that_make_no_sense_are_refused_with_the_cause(backbook, scenario, setting, cause):
    assert cause in backbook.refusal("check", scenario, *sets(setting))


def test_all_bad_model_points_are_reported_at_once(backbook):
    backbook.write("book.csv", lines(HEADER + ",premium_type", [
        "10,30,10,120,100,5000,monthly", "10,30,10,0,5000,4700,single", "-1,30,10,5,100,400,monthly",
        "10,30,10,5,100,400,yearly", "10,30,,5,100,400,monthly", "10,30,10,5,100,400,"]))
    message = backbook.refusal("check", SINGLE, *sets("policies.file=book.csv")).splitlines()
    causes = ["is over", "no fund yet", "count", "single or monthly", "term", "single or monthly"]
    assert len(message) == len(causes)
    for line, (text, cause) in enumerate(zip(message, causes), start=2):
        assert f"book.csv:{line}:" in text and cause in text


def test_a_model_point_that_cannot_pay_its_charges_is_named_by_its_line(backbook):
    backbook.write("book.csv", lines(HEADER, ["10,30,10,0,100,0", "10,30,10,0,3,0"]))
    assert "book.csv:3: charges" in backbook.refusal("check", REGULAR, *sets("policies.file=book.csv"))


def test_setting_a_key_of_the_one_cohort_beside_a_file_is_refused(backbook):
    backbook.write("book.csv", lines(HEADER, ["10,30,10,0,100,0"]))
    assert "has no effect" in backbook.refusal(
        "check", REGULAR, *sets("policies.file=book.csv", "policies.term=20"))
