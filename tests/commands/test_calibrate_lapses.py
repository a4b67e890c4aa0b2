"""`calibrate probit | logistic | double_exponential`. The laws are restated here to simulate experience."""
import math

import numpy as np
import pytest
from scipy import optimize, special, stats

from calibrating import Fitted, write_table
from support import sets

LOGISTIC = {"intercept": -2.5, "gap_weight": 25, "age_weight": -0.04, "guarantee_weight": -12}
PROBIT = {"intercept": 0.1132, "value_weight": 1.2408, "age_weight": 0.5479}
DOUBLE = {"minimum": 0.01, "guarantee_weight": 0.3707, "age_weight": 0.1053}
LAWS = ["logistic", "probit", "double_exponential"]


def policies(exposure=5000, years=12):
    draw = np.random.default_rng(1)
    year, age = (grid.ravel() for grid in np.meshgrid(np.arange(years), np.arange(25), indexing="ij"))
    guarantee = draw.choice([0.01, 0.0175, 0.0275, 0.035], year.size)
    return {"year": 2010 + year, "exposure": np.full(year.size, exposure), "age": age,
            "remaining_term": 30 - age, "guarantee": guarantee,
            "credited_rate": np.maximum(guarantee, draw.uniform(0.02, 0.04, years)[year]),
            "market_rate": draw.uniform(0.005, 0.055, years)[year]}


def logistic(rows, intercept, gap_weight, age_weight, guarantee_weight):
    return special.expit(intercept + gap_weight * (rows["market_rate"] - rows["credited_rate"])
                         + age_weight * rows["age"] + guarantee_weight * rows["guarantee"])


def probit(rows, intercept, value_weight, age_weight):
    advantage = (1 + rows["credited_rate"]) / (1 + rows["market_rate"])
    value = rows["remaining_term"] * np.log(advantage) - math.log(0.975)
    return stats.norm.sf(intercept + value_weight * value + age_weight * np.log(2 + rows["age"]))


def double_exponential(rows, terms, minimum, guarantee_weight, age_weight):
    pull = guarantee_weight * 100 * (rows["guarantee"] - rows["market_rate"]) + age_weight * rows["age"]
    return minimum + np.exp(terms[rows["year"] - 2010] - np.exp(pull))


def with_lapses(rows, rates):
    return {**rows, "lapses": np.random.default_rng(2).binomial(rows["exposure"], rates)}


def usual_experience():
    return with_lapses(policies(), logistic(policies(), **LOGISTIC))


@pytest.mark.parametrize("name, law, truth", [("logistic", logistic, LOGISTIC), ("probit", probit, PROBIT)])
def test_a_regression_recovers_its_parameters_and_runs_as_pasted(backbook, name, law, truth):
    rows = with_lapses(policies(), law(policies(), **truth))
    fit = Fitted(backbook, name, write_table(backbook, rows))
    fit.assert_recovers("lapse", truth)
    assert "Warning" not in fit.comments
    assert f"2010 125,000 {rows['lapses'][:25].sum():,}" in fit.comments
    assert 0 < fit.run_pasted("sharp-rise", "--paths", 10, "--years", 2)["lapse_rate", 2]["mean"] < 1


def test_logistic_estimates_and_errors_are_those_of_the_likelihood(backbook):
    """Derived: the score is X'(lapses - expected), and the information X'WX."""
    rows = usual_experience()
    fit = Fitted(backbook, "logistic", write_table(backbook, rows))
    x = np.column_stack([rows["age"] * 0 + 1, rows["market_rate"] - rows["credited_rate"], rows["age"],
                         rows["guarantee"]])
    best = optimize.fsolve(lambda b: x.T @ (rows["lapses"] - 5000 * special.expit(x @ b)),
                           list(LOGISTIC.values()))
    rate = special.expit(x @ best)
    errors = np.sqrt(np.diag(np.linalg.inv(x.T * (5000 * rate * (1 - rate)) @ x)))
    found = [fit.value(f"lapse.{key}") for key in LOGISTIC]
    assert found == pytest.approx(best, abs=errors.min() / 100, rel=1e-5)
    assert [fit.error(f"lapse.{key}") for key in LOGISTIC] == pytest.approx(errors, rel=0.005)


def test_the_surrender_penalty_moves_only_the_intercept(backbook):
    rows = {**policies(), "lapses": 5000 * probit(policies(), **PROBIT)}
    fit = Fitted(backbook, "probit", write_table(backbook, rows), "--set", "surrender_penalty=0")
    shifted = {**PROBIT, "intercept": 0.1132 - 1.2408 * math.log(0.975)}
    assert {key: fit.value(f"lapse.{key}") for key in PROBIT} == pytest.approx(shifted, abs=1e-6)


@pytest.mark.parametrize("truth, mean", [
    (DOUBLE, -1.3), ({"minimum": 0.01, "guarantee_weight": 0.15, "age_weight": 0.0661}, -1.47),
    ({"minimum": 0.01, "guarantee_weight": 0.1958, "age_weight": 0}, -2.8925)])
def test_double_exponential_recovers_its_parameters_and_runs_as_pasted(backbook, truth, mean):
    terms = np.random.default_rng(3).normal(mean, 0.3, 12)
    rows = with_lapses(policies(10**6), double_exponential(policies(), terms, **truth))
    fit = Fitted(backbook, "double_exponential", write_table(backbook, rows))
    fit.assert_recovers("lapse", {**truth, "mean": mean, "deviation": 0.3})
    assert fit.value("lapse.mean") == pytest.approx(terms.mean(), abs=0.03)
    assert fit.value("lapse.deviation") == pytest.approx(terms.std(ddof=1), abs=0.01)
    assert 0 < fit.run_pasted("sharp-rise", "--paths", 10, "--years", 2)["lapse_rate", 2]["mean"] < 1


def test_the_minimum_can_be_held_and_is_never_negative(backbook):
    rates = double_exponential(policies(), np.full(12, -1.0), -0.002, 0.05, 0.03)
    table = write_table(backbook, with_lapses(policies(10**7), rates))
    assert Fitted(backbook, "double_exponential", table).value("lapse.minimum") == 0
    assert Fitted(backbook, "double_exponential", table, "--set", "minimum=1%").value("lapse.minimum") == 0.01


def test_a_law_that_fits_badly_is_flagged(backbook):
    assert "Warning" in Fitted(backbook, "probit", write_table(backbook, usual_experience())).comments


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("change, words", [
    (lambda rows: {name: column[::100] for name, column in rows.items()}, "too little data"),
    (lambda rows: {**rows, "lapses": rows["lapses"] * 0}, "too little data"),
    (lambda rows: {**rows, "exposure": rows["age"] * 0, "lapses": rows["age"] * 0}, "too little data"),
    (lambda rows: {**rows, "age": rows["age"] * 0 + 3}, "age: is constant"),
    (lambda rows: {**rows, "lapses": rows["exposure"] * (rows["age"] < 4)}, "does not"),
    (lambda rows: {**rows, "lapses": rows["exposure"]}, "does not"),
    (lambda rows: {**rows, "lapses": rows["exposure"] + 1},
     "data.csv:2: lapses: 5001 is more than the exposure"),
    (lambda rows: {**rows, "market_rate": rows["market_rate"] * 100}, "% sign"),
])
def test_experience_that_cannot_be_fitted_is_refused(backbook, law, change, words):
    done = backbook("calibrate", law, write_table(backbook, change(usual_experience())), status=2)
    assert words in done.stderr
    assert done.stdout == ""


@pytest.mark.parametrize("law, change, words", [
    ("logistic", lambda rows: {"guarantee": 0.01 + rows["age"] / 1000}, "age and guarantee: are collinear"),
    ("logistic", lambda rows: {"credited_rate": rows["market_rate"] + 0.01}, "credited_rate: is constant"),
    ("logistic", lambda rows: {"guarantee": 0.01 * (rows["age"] % 2),
                               "lapses": rows["lapses"] * (rows["age"] % 2)},
     "does not"),
    ("double_exponential", lambda rows: {"year": rows["year"] * 0 + 2020}, "one fit a year"),
    ("double_exponential", lambda rows: {"lapses": rows["lapses"] * (rows["year"] != 2013)},
     "the term of 2013"),
])
def test_the_refusal_names_the_cause(backbook, law, change, words):
    rows = usual_experience()
    assert words in backbook.refusal("calibrate", law, write_table(backbook, {**rows, **change(rows)}))


def test_a_spreadsheet_export_gives_the_same_fit(backbook):
    clean = write_table(backbook, usual_experience())
    expected = Fitted(backbook, "logistic", clean).keys
    text = clean.read_text().replace(",", ";").replace(".", ",").replace("lapses", "Storno")
    backbook.write("in/export.csv", ("Bestand\n\n" + text).encode("utf-16"))
    renamed = Fitted(backbook, "logistic", "in/export.csv", "--set", "data.columns.lapses=Storno")
    assert renamed.keys == expected
    options = backbook.write("in/fit.yaml", "data: {file: export.csv, columns: {lapses: Storno}}\n")
    fit = Fitted(backbook, "logistic", options, "--out", "kept")
    assert fit.keys == expected
    assert (backbook.folder / "kept" / "calibration.yaml").read_text() == fit.text


TARGETS = """
average_lapse_rate: 2.86%
new_policy:
  - {credited_rate: 3.3%, market_rate: 1.22%, lapse_rate: 10%}
  - {credited_rate: 1.22%, market_rate: 1.22%, lapse_rate: 30%}
"""


def test_probit_targets_give_the_published_weights_and_the_average(backbook):
    """Kubitza, Berdin and Gründl (2019) have 1.2408, 0.1132 + 0.5479 ln 2 = 0.4930, and 2.51 for 60%."""
    targets = backbook.write("targets.yaml", TARGETS)
    fit = Fitted(backbook, "probit", targets)
    assert fit.value("lapse.value_weight") == pytest.approx(1.2408, abs=5e-5)
    at_age_zero = fit.value("lapse.intercept") + fit.value("lapse.age_weight") * math.log(2)
    assert at_age_zero == pytest.approx(0.4930, abs=5e-5)
    found = fit.run_pasted("low-rates", "--paths", 5)
    assert found["lapse_rate", 1]["mean"] == pytest.approx(0.0286, abs=1e-7)
    sensitive = Fitted(backbook, "probit", targets, "--set", "new_policy.2.lapse_rate=60%")
    assert sensitive.value("lapse.value_weight") == pytest.approx(2.515, abs=5e-4)


def test_probit_targets_recover_the_law_behind_another_book(backbook):
    truth = {"intercept": -0.3, "value_weight": 2, "age_weight": 0.4}
    backbook.write("in/book.yaml", f"extends: low-rates\npolicies: {{term: 20}}\nlapse: {truth}\n")
    average = backbook.summary("in/book.yaml", "--paths", 1, "--years", 1)["lapse_rate", 1]["mean"]
    first, second = probit({"remaining_term": 12, "age": 0, "market_rate": 0.0122,
                            "credited_rate": np.array([0.033, 0.0122])}, **truth)
    fit = Fitted(backbook, "probit",
                 backbook.write("in/targets.yaml", TARGETS + "scenario: book.yaml\nterm: 12\n"),
                 *sets(f"average_lapse_rate={average}", f"new_policy.1.lapse_rate={first}",
                       f"new_policy.2.lapse_rate={second}"))
    assert {key: fit.value(f"lapse.{key}") for key in truth} == pytest.approx(truth, abs=1e-6)


@pytest.mark.parametrize("setting, words", [
    ("average_lapse_rate=0.01%", "has an average from"),
    ("new_policy.2.credited_rate=3.3%", "do not determine value_weight"),
    ("new_policy=[]", "list two"),
    ("new_policy.1.lapse_rate=10", "% sign"),
    ("scenario=contagion", "name one with the model participating"),
    ("avrage_lapse_rate=3%", "did you mean 'average_lapse_rate'"),
])
def test_bad_targets_are_refused(backbook, setting, words):
    assert words in backbook.refusal("calibrate", "probit", backbook.write("t.yaml", TARGETS), "--set",
                                     setting)


def test_bad_usage_is_refused(backbook):
    assert "did you mean 'probit'" in backbook.refusal("calibrate", "probbit", "x.csv")
    assert "x.csv: there is no such file" in backbook.refusal("calibrate", "probit", "x.csv")
    assert "holds no keys" in backbook.refusal("calibrate", "rates", backbook.write("empty.yaml", ""))


def totals_of_the_2017_law(backbook):
    """Exact experience of one law, with each year's lapses shared out evenly over its rows."""
    rows = policies(exposure=10 ** 8)
    rates = double_exponential(rows, np.full(12, -0.8), **DOUBLE)
    lapses = np.repeat((10 ** 8 * rates).reshape(12, 25).mean(axis=1), 25).round().astype(int)
    return write_table(backbook, {**rows, "lapses": lapses})


def test_the_stepwise_fit_recovers_a_law_from_yearly_totals(backbook):
    law = "lapse={model: double_exponential, mean: -0.8, deviation: 0}"
    average = backbook.summary("low-rates", "--paths", 1, "--years", 1, *sets(law))["lapse_rate", 1]["mean"]
    fitted = Fitted(backbook, "double_exponential", totals_of_the_2017_law(backbook),
                    *sets(f"average_lapse_rate={average}"))
    for key, value in {**DOUBLE, "mean": -0.8, "deviation": 0}.items():
        assert float(fitted.value(f"lapse.{key}")) == pytest.approx(value, abs=1e-4), key
    assert fitted.run_pasted("low-rates", "--paths", 1)["lapse_rate", 1]["mean"] == pytest.approx(average, rel=1e-5)


def test_the_stepwise_fit_names_the_averages_that_it_can_reach(backbook):
    data = totals_of_the_2017_law(backbook)
    assert "has an average from" in backbook.refusal("calibrate", "double_exponential", data,
                                                     *sets("average_lapse_rate=80%"))
    assert "lower `minimum`" in backbook.refusal("calibrate", "double_exponential", data,
                                                 *sets("average_lapse_rate=3%", "minimum=50%"))
