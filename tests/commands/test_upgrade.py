"""`upgrade`, and what loading does with the keys of earlier releases. The originals come from tests/released."""
import re
import shutil

import pytest
import yaml

from support import ROOT, read_summary

STORED = ROOT / "tests/released/format-1"
FIRST_COMPANY, COMPANY, STUDY = "f67a009/own-company", "9bf8c86/company-copy", "9bf8c86/study-copy"
REMOVED = ["valuation.book_equity", "output.segment_accounts", "nested.dividends"]
REMOVED_BEHAVIOURS = [("valuation.book_equity", "level"), ("nested.dividends", "shortcut"),
                      ("nested.method", "certainty_equivalent")]


def stored(backbook, name, changes=None):
    """A copy in the folder `old`, with dotted keys changed or, by None, removed. Returns its scenario file."""
    [file] = shutil.copytree(STORED / name, backbook.folder / "old").glob("*.yaml")
    if changes:
        keys = yaml.safe_load(file.read_text())
        for dotted, value in changes.items():
            *parents, last = dotted.split(".")
            mapping = keys
            for parent in parents:
                mapping = mapping.setdefault(parent, {})
            mapping[last] = value
            if value is None:
                del mapping[last]
        file.write_text(yaml.safe_dump(keys, sort_keys=False))
    return file


def flat(mapping, prefix=""):
    found = {}
    for key, value in mapping.items():
        found.update(flat(value, f"{prefix}{key}.") if isinstance(value, dict) and value else {prefix + key: value})
    return found


class Upgraded:
    def __init__(self, backbook, path, *options, out="new.yaml"):
        self.text = backbook("upgrade", path, "--out", out, *options).stdout
        self.keys = flat(yaml.safe_load((backbook.folder / out).read_text()))
        lists = dict(re.findall(r"^(Changed|To review|To add).*\n((?:  .*\n)+)", self.text, re.M))
        self.changed, self.to_review, self.to_add = (lists.get(name, "") for name in ("Changed", "To review", "To add"))


def test_a_company_loses_the_old_defaults_and_keeps_every_other_key(backbook):
    file = stored(backbook, FIRST_COMPANY)
    before = flat(yaml.safe_load(file.read_text()))
    new = Upgraded(backbook, "old", out="old/new.yaml")
    reviewed = ["crediting.include_write_ups", "crediting.include_realised_gains", "policies.entry_age", "policies.sex",
                "valuation.risk_neutral.speed", "valuation.risk_neutral.volatility", "solvency.symmetric_adjustment",
                "valuation.risk_margin", "valuation.future_premiums", "solvency.operational", "solvency.rules"]
    idle = ["valuation.book_equity", "assets.payout_share", "valuation.lapse_assumption", "fire_sales.feedback",
            "fire_sales.sector_reserves", "fire_sales.price_impact_per_billion"]
    expected = {key: value for key, value in before.items() if key not in [*reviewed, *idle, "policies.file"]}
    assert new.keys == {**expected, "policies.file.file": before["policies.file"],
                        "policies.file.columns.years_in_force": "age"}
    unstated = ["assets.accounting", "crediting.yield_on", "solvency.concentration", "solvency.counterparty",
                "dividends.limit_to_book_equity"]
    assert [key for key in [*reviewed, *unstated, "`age`", "--as-study"] if key not in new.to_review] == []
    assert [key for key in [*idle, "dividends.target_ratio"] if key in new.to_review] == []


def test_a_nested_company_stays_nested_and_keeps_what_it_chose(backbook):
    stored(backbook, COMPANY, {"nested": {"dividends": "nested"}, "valuation.risk_neutral.speed": 0.02,
                               "lapse": {"model": "constant", "rate": "2.86%"}, "dividends.target_ratio": 1})
    new = Upgraded(backbook, "old")
    assert new.keys["nested"] == {} and "--as-study" not in new.text
    assert new.keys["valuation.risk_neutral.volatility"] == "0.7%"
    assert new.keys["assets.bonds.corporate.A.default_share"] == "15%"
    for key in ("assets.bonds.sovereign.core.default_share", "policies.expense", "lapse", "dividends.target_ratio"):
        assert key in new.to_review and not any(f"{kept}.".startswith(f"{key}.") for kept in new.keys)
    assert not set(REMOVED) & set(new.keys)


def test_a_fact_that_was_written_by_hand_stays(backbook):
    stored(backbook, FIRST_COMPANY, {"valuation.book_equity": None})
    new = Upgraded(backbook, "old")
    assert new.keys["policies.entry_age"] == 35 and "assets.payout_share" not in new.keys


def test_as_a_study_a_company_keeps_its_accounts(backbook):
    new = Upgraded(backbook, STORED / "9bf8c86/nested-company", "--as-study", out="deep/er/new.yaml")
    assert new.keys["valuation.method"] == "shortcut" and new.keys["assets.payout_share"] == "50%" and not new.to_add
    assert "solvency.reported.tolerance" in new.to_review
    old = read_summary(STORED / "9bf8c86/nested-company")
    now = backbook.summary("deep/er/new.yaml", "--set", "solvency.reported.tolerance=20%")
    for metric in ("net_profit", "liabilities_book", "assets_market"):
        assert now[metric, 1]["mean"] == pytest.approx(old[metric, 1]["mean"], rel=1e-9)


def test_a_company_that_is_made_a_study_by_hand_is_not_refused_as_old(backbook):
    stored(backbook, FIRST_COMPANY, {"valuation.method": "shortcut",
                                     "policies.segments.endowment": {}, "policies.segments.pension": {},
                                     "policies.file": {"file": "inputs/policies-file.csv",
                                                       "columns": {"years_in_force": "age"}}})
    assert "is valid" in backbook("check", "old").stdout


def test_own_holdings_with_generated_policies_become_a_study(backbook):
    stored(backbook, FIRST_COMPANY, {"policies.file": None, "policies.past_per_year": 1000})
    assert "earlier release" in backbook.refusal("check", "old")
    new = Upgraded(backbook, "old")
    assert new.keys["valuation.method"] == "shortcut" and "can only be a study" in new.to_review
    assert new.keys["crediting.include_write_ups"] is False


def test_a_study_has_nothing_to_review(backbook):
    stored(backbook, STUDY)
    new = Upgraded(backbook, "old")
    assert new.keys["valuation.method"] == "shortcut" and not set(REMOVED) & set(new.keys)
    assert new.to_review == new.to_add == ""
    assert backbook.summary("new.yaml") == backbook.summary("old")


@pytest.mark.parametrize("key, value", REMOVED_BEHAVIOURS)
def test_a_study_with_a_removed_behaviour_is_refused_until_it_is_upgraded(backbook, key, value):
    file = stored(backbook, STUDY, {key: value})
    line = file.read_text().splitlines().index(f"  {key.split('.')[1]}: {value}") + 1
    [message] = backbook.refusal("check", "old").splitlines()
    assert message.startswith(f"old/scenario.yaml:{line}: {key}: `{value}` has been removed")
    assert "backbook upgrade old/scenario.yaml" in message
    new = Upgraded(backbook, "old")
    assert key not in new.keys and f"{key}: {value}" in new.to_review and not new.to_add


def test_extends_is_kept_and_paths_start_from_the_new_folder(backbook):
    stored(backbook, STUDY)
    backbook.write("mine/child.yaml", "extends: ../old\nhistory: ../old/data/history.csv\n"
                                      "output: {segment_accounts: true}\n")
    new = Upgraded(backbook, "mine/child.yaml", out="a/b/new.yaml")
    assert new.keys == {"extends": "../../old", "history": "../../old/data/history.csv"}
    assert backbook.summary("a/b/new.yaml") == backbook.summary("old")


def test_an_old_parent_is_named_as_the_next_step_and_a_value_that_overrides_it_stays(backbook):
    stored(backbook, COMPANY)
    backbook.write("child.yaml", "extends: old\ndividends: {target_ratio: 100%}\nassets: {payout_share: 40%}\n")
    new = Upgraded(backbook, "child.yaml")
    assert new.keys == {"extends": "old", "dividends.target_ratio": "100%"}
    assert "backbook upgrade old/scenario.yaml" in new.to_add


@pytest.mark.parametrize("text", ["# Mine.\nextends: sharp-rise\n", "extends: contagion\n",
                                  "extends: example-orsa\nassets: {accounting: lower_of_cost}  # Meant.\n"])
def test_a_current_file_is_not_changed(backbook, text):
    backbook.write("mine.yaml", text)
    new = Upgraded(backbook, "mine.yaml")
    assert "nothing was changed" in new.text and new.changed == new.to_review == new.to_add == ""
    assert (backbook.folder / "new.yaml").read_text() == text


def test_a_second_upgrade_changes_nothing(backbook):
    stored(backbook, COMPANY)
    first = Upgraded(backbook, "old")
    second = Upgraded(backbook, "new.yaml", out="newer.yaml")
    assert second.keys == first.keys and "nothing was changed" in second.text


def test_what_is_to_add_is_what_check_says(backbook):
    stored(backbook, COMPANY, {"crediting.participation": None})
    new = Upgraded(backbook, "old")
    assert "crediting.participation: is missing" in new.to_add
    assert new.to_add.split() == backbook.refusal("check", "new.yaml").split()


@pytest.mark.parametrize("headings, options, expected", [
    ("age,remaining_term", {}, {"columns.years_in_force": "age"}),
    ("Age,term", {}, {"columns.years_in_force": "Age"}),
    ("age,entry_date,remaining_term", {}, {"columns.years_in_force": "age"}),
    ("Dauer,term", {"columns": {"age": "Dauer"}, "units": {"age": "months"}},
     {"columns.years_in_force": "Dauer", "units.years_in_force": "months"}),
    ("Dauer,term", {"positions": {"age": 1}}, {"positions.years_in_force": 1}),
    ("age,years_in_force,term", {}, {"ignore": ["age"]}),
    ("age,years_in_force,term", {"columns": {"insured_age": "age"}}, {"columns.insured_age": "age"}),
    ("years_in_force,term", {}, {})])
def test_a_column_age_keeps_its_meaning(backbook, headings, options, expected):
    stored(backbook, COMPANY, {"policies.segments.pension": {"file": {"file": "pension.csv", **options}}})
    backbook.write("old/pension.csv", f"{headings},policies\n" + "1," * len(headings.split(",")) + "1\n")
    prefix = "policies.segments.pension.file."
    found = {key.removeprefix(prefix): value for key, value in Upgraded(backbook, "old").keys.items()
             if key.startswith(prefix)}
    assert found == {"file": "old/pension.csv", **expected}


def test_nothing_of_the_users_is_overwritten(backbook):
    file = stored(backbook, COMPANY)
    before = {path: path.read_bytes() for path in file.parent.rglob("*") if path.is_file()}
    mine = backbook.write("mine.yaml", "mine")
    for out in (mine, file):
        assert "overwrites nothing" in backbook.refusal("upgrade", "old", "--out", out)
    assert "--out" in backbook.refusal("upgrade", "old")
    backbook("upgrade", "old", "--out", "new.yaml")
    assert {path: path.read_bytes() for path in file.parent.rglob("*") if path.is_file()} == before
    assert mine.read_text() == "mine"


def test_a_file_with_a_repeated_key_is_refused_so_that_no_value_is_lost(backbook):
    backbook.write("mine.yaml", "extends: sharp-rise\ndescription: a\ndescription: b\n")
    assert "duplicate key" in backbook.refusal("upgrade", "mine.yaml", "--out", "new.yaml")
    assert not (backbook.folder / "new.yaml").exists()
