"""Bad scenarios: file, line, cause and remedy, status 2, and earlier results untouched. And how layers merge."""
import pytest
import yaml

from support import ROOT, sets

BAD = {
    "unknown key": ("lapse:\n  intercpt: 1", ["bad.yaml:3: lapse.intercpt: unknown key", "did you mean 'intercept'"]),
    "unknown key removed": ("market: {opening_curv: null}", ["bad.yaml:2", "did you mean 'opening_curve'"]),
    "duplicate key": ("policies:\n  term: 20\n  term: 25", ["bad.yaml:4: policies.term: duplicate", "line 3"]),
    "forgotten %": ("market:\n  indices:\n    stocks_DE: {volatility: 20}", ["bad.yaml:4", "write 20% or 0.2"]),
    "decimal comma": ("policies:\n  surrender_penalty: 2,5%", ["bad.yaml:3", "decimal point"]),
    "commas in a list": ("policies: {surrender_penalty: [0,5%, 0,2%]}", ["bad.yaml:2", "decimal commas"]),
    "comma in a mapping": ("lapse: {model: constant, rate: 0,03}", ["bad.yaml:2", "not a comma"]),
    "not a number": ("lapse: {intercept: .nan}", ["bad.yaml:2", "is not a number"]),
    "not a switch": ("dividends: {limit_to_book_profit: NO}", ["bad.yaml:2", "true or false"]),
    "missing file": ("history: gone.csv", ["bad.yaml:2: history: there is no file", "gone.csv"]),
    "missing key": ("policies: {term: null}", ["bad.yaml:2: policies.term: is missing"]),
    "weights": ("assets:\n  allocation: {stocks: 60%, property: 50%}", ["assets.allocation", "sum to 199.4%"]),
    "duration": (
        "assets:\n  bonds: {corporate: {A: {duration: 12}}}",
        ["bad.yaml:3", "no ladder", "choose one between"],
    ),
    "short history": ("policies: {term: 35}", ["history: is too short", "policies.term needs 35"]),
    "unknown spread": ("assets: {bonds: {corporate: {A: {spread: BBBB}}}}", ["bad.yaml:2", "did you mean 'BBB'"]),
    "unknown law": ("lapse: {model: probbit}", ["bad.yaml:2", "did you mean 'probit'"]),
    "bare law": ("lapse: constant", ["bad.yaml:2", "{model: ...}"]),
    "unclosed quote": ("description: 'oops\npolicies: {term: 20}", ["bad.yaml:2", "never closes"]),
    "second document": ("---\npolicies: {term: 20}", ["second YAML document"]),
    "invalid matrix": ("market: {correlation: matrix.csv}", ["matrix.csv", "eigenvalue"]),
    "several at once": ("policies: {term: 0}\ncrediting: {participation: 2}", ["bad.yaml:2", "bad.yaml:3"]),
}


@pytest.mark.parametrize("case", BAD)
def test_a_bad_scenario_is_refused_and_results_stay(backbook, case):
    text, parts = BAD[case]
    backbook.write("bad.yaml", f"extends: sharp-rise\n{text}\n")
    backbook.write("matrix.csv", (ROOT / "data/correlation-1999-2007.csv").read_text().replace("0.974", "-0.974"))
    folder = backbook.into_folder("run", "sharp-rise", "--paths", 2)
    before = {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
    message = backbook.refusal("run", "bad.yaml", "--out", folder)
    assert all(part in message for part in parts), message
    assert before == {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def shown(backbook, scenario, *settings):
    return yaml.safe_load(backbook("show", scenario, *sets(*settings)).stdout)


def test_mappings_merge_lists_replace_and_null_removes(backbook):
    config = shown(backbook, "sharp-rise", "lapse.intercept=0.5", "output.percentiles=[1]", "market.opening_curve=null")
    assert config["lapse"] == {"model": "probit", "intercept": 0.5, "value_weight": 1.2408, "age_weight": 0.5479}
    assert config["output"]["percentiles"] == [1]
    assert "opening_curve" not in config["market"]


def test_another_model_starts_from_its_own_defaults(backbook):
    assert shown(backbook, "sharp-rise", "lapse.model=constant")["lapse"] == {"model": "constant", "rate": "2.86%"}
    assert (
        "--set lapse.rate no longer applies"
        in backbook("check", "sharp-rise", *sets("lapse.rate=5%", "lapse.model=constant")).stderr
    )


def test_a_fitted_model_drops_inherited_keys_but_refuses_them_as_options(backbook):
    assert set(shown(backbook, "low-rates", "market.rates.mean_level=curve")["market"]["rates"]) == {
        "model",
        "speed",
        "volatility",
        "mean_level",
    }
    assert "has no effect" in backbook.refusal("check", "example-company", "--set", "market.rates.short_rate=1%")


def test_a_path_starts_from_the_file_that_names_it(backbook):
    backbook.write("team/curve.csv", "maturity,spot_rate\n10,4%\n")
    backbook.write("team/base.yaml", "extends: low-rates\nmarket: {opening_curve: curve.csv}\n")
    backbook.write("mine/run.yaml", "extends: ../team/base.yaml\nsimulation: {paths: 1_0}\n")
    opening = backbook.summary("mine/run.yaml")["rate_10y", 0]
    assert (opening["mean"], opening["count"]) == (0.04, 10)


def test_the_spellings_of_a_rate_give_the_same_bytes(backbook):
    folders = [
        backbook.into_folder("run", "low-rates", "--paths", 3, "--set", f"policies.past_lapse_rate={rate}")
        for rate in ("0.0286", "2.86%", "286bp", "2.86e-2")
    ]
    assert len({(folder / "summary.csv").read_bytes() for folder in folders}) == 1


def test_a_duplicate_key_does_not_hide_other_errors(backbook):
    backbook.write("bad.yaml", "extends: low-rates\nsimulation: {paths: 0, seed: 1, seed: 2}\n")
    message = backbook.refusal("check", "bad.yaml")
    assert "duplicate key" in message and "simulation.paths" in message


def test_a_file_that_a_shipped_name_hides_gets_a_note(backbook):
    backbook.write("low-rates.yaml", "extends: low-rates\n")
    backbook.write("mine.yaml", "extends: low-rates\n")
    assert "write 'extends: low-rates.yaml'" in backbook("check", "mine.yaml").stderr
    assert backbook("check", "low-rates.yaml").stderr == ""


def test_copies_made_by_init_get_result_folders_of_their_own(backbook):
    for name in ("first", "second"):
        backbook("init", "low-rates", name)
        backbook("run", f"{name}/scenario.yaml", "--paths", 2)
    assert sorted(path.name for path in (backbook.folder / "results").iterdir()) == ["first", "second"]


def test_the_file_being_run_and_an_edited_result_survive_and_pass_a_diff(backbook):
    folder = backbook.into_folder("compare", "low-rates", "sharp-rise", "--paths", 2)
    backbook("run", folder / "variant.yaml", "--out", folder)
    backbook.write(folder / "summary.csv", "edited")
    backbook("run", folder / "variant.yaml", "--out", folder)
    assert (folder / "summary.edited-1.csv").exists()
    backbook("diff", folder, backbook.into_folder("run", "sharp-rise", "--paths", 2))
