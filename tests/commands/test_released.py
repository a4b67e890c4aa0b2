"""What a release wrote still opens. tests/released holds its own output; see the README there."""
import json
import re
import shutil

import pytest
import yaml

from insurer_support import QUICK_FIT
from support import ROOT, read_rows, read_summary, sets

RELEASED = ROOT / "tests" / "released"
FIRST, SECOND = RELEASED / "format-1/f67a009", RELEASED / "format-1/9bf8c86"
FOLDERS = sorted(record.parent for record in RELEASED.glob("*/*/*/run.json"))
COMPANIES = [FIRST / "own-company", SECOND / "nested-company", SECOND / "company-copy"]
STUDIES = [folder for folder in FOLDERS if folder not in COMPANIES]
# docs/upgrading.md explains why the other figures of this valuation have moved.
UNCORRECTED = {FIRST / "valuation": r"assets_market|premiums|.*_shortcut"}
# An amount such as a capital charge is a difference of sums near 1e10, and carries their rounding.
AMOUNTS = set(re.findall(r"^\| `(\w+)` \| amount ", (ROOT / "docs/reference/metrics.md").read_text(), re.M))
SEGMENTS = {"policies.segments.endowment": "{}", "policies.segments.pension": "{}"}
FACTS = {"market.indices.equities.income_yield": "2.5%", "market.indices.private_equity.income_yield": "2%",
         "market.indices.real_estate.income_yield": "3.5%", "assets.bonds.sovereign.periphery.default_share": "5%",
         "valuation.risk_neutral.volatility": "0.7%", "valuation.risk_neutral.speed": "0.05",
         "policies.premium_frequency": "12"}
FIRST_FACTS = {**FACTS, **{f"assets.bonds.corporate.{name}.default_share": "15%" for name in ("AA", "A", "BBB")},
               "solvency.symmetric_adjustment": "0%", "tax.rate": "30%", "solvency.counterparty": "none",
               "policies.entry_age": "35"}


def stating(keys):
    return sets(*(f"{key}={value}" for key, value in keys.items()))


def each(folders):
    return pytest.mark.parametrize("folder", folders, ids=lambda folder: f"{folder.parent.name}/{folder.name}")


def record_of(folder):
    return json.loads((folder / "run.json").read_text())


def rounding_of(*files):
    metrics = {row.get("metric") for file in files for row in read_rows(file)}
    return [f"--abs={metric}=1e-4" for metric in metrics & AMOUNTS]


def rerun_in_place(backbook, folder):
    copy, record = shutil.copytree(folder, backbook.folder / "copy"), record_of(folder)
    more = {"sweep": ["--vary", "crediting.participation=80%,90%", "--shard", record.get("shard")],
            "compare": [copy / "variant.yaml"]}.get(record["command"], [])
    assert "edited" not in backbook(record["command"], copy / "config.yaml", *more, "--out", copy).stderr
    return copy


def with_another_figure(backbook, folder):
    """A copy that differs, so that `diff` lists the keys that may be the cause."""
    copy = shutil.copytree(folder, backbook.folder / "changed")
    lines = (copy / "summary.csv").read_text().splitlines(keepends=True)
    (copy / "summary.csv").write_text("".join(lines[:-1]))
    return copy


def keys_warned_of(backbook, *folders):
    page = (backbook.into_folder("report", *folders) / "report.html").read_text()
    warning = "".join(re.findall(r"rest on other inputs[^<]* they differ in ([^<]*)\.", page))
    return set(re.split(", | and ", warning)) - {""}


@each(FOLDERS)
def test_a_stored_folder_opens_in_report_and_diff(backbook, folder):
    backbook("report", folder, "--xlsx", "--out", "report")
    page = (backbook.folder / "report/report.html").read_text()
    is_one_point = folder.name.startswith("shard")
    assert ("<svg" in page) != is_one_point and "All settings" in page
    assert "has been changed since its run" not in page
    backbook("diff", folder, shutil.copytree(folder, backbook.folder / "copy"))


@each(STUDIES)
def test_a_stored_study_reruns_in_place_with_its_figures(backbook, folder):
    copy = rerun_in_place(backbook, folder)
    assert record_of(folder)["format_version"] == 1 and record_of(copy)["format_version"] == 2
    if folder not in UNCORRECTED:
        backbook("diff", folder, copy, "--allow-extra", *rounding_of(*folder.glob("*.csv")))
        return
    header, *rows = (folder / "summary.csv").read_text().splitlines(keepends=True)
    kept = [row for row in rows if re.fullmatch(UNCORRECTED[folder], row.split(",")[0])]
    assert len(kept) > 2
    reference = backbook.write("uncorrected.csv", header + "".join(kept))
    backbook("diff", reference, copy / "summary.csv", "--allow-extra", *rounding_of(reference))


def test_a_studys_stored_copy_runs_in_silence_to_the_stored_figures(backbook):
    assert backbook("run", SECOND / "study-copy", "--out", "out", "--quiet").stderr == ""
    stored = SECOND / "participating"
    backbook("diff", stored, "out", "--allow-extra", *rounding_of(stored / "summary.csv"))


def test_stored_shards_merge_into_the_whole_sweep(backbook):
    merged = backbook.into_folder("merge", SECOND / "shard-2", SECOND / "shard-1")
    assert read_rows(merged / "sweep.csv") == [row for number in (1, 2)
                                               for row in read_rows(SECOND / f"shard-{number}/sweep.csv")]
    assert record_of(merged)["format_version"] == 1  # Its rows and its keys are still those of that format.
    backbook("report", merged)
    assert "<svg" in (merged / "report.html").read_text()


# The stored company's reported figures were those of a model that counted premiums past the contract boundary.
WIDER_GAP = sets("solvency.reported.tolerance=20%")


@each(COMPANIES)
def test_a_stored_company_is_refused_in_one_message_until_it_is_upgraded(backbook, folder):
    [file] = folder.glob("*.yaml")
    [line] = [number for number, text in enumerate(file.read_text().splitlines(), 1) if " book_equity:" in text]
    [message] = backbook.refusal("check", folder).splitlines()
    assert message.startswith(f"{file}:{line}: ") and "earlier release" in message
    assert f"`backbook upgrade {file} --out FILE`" in message
    backbook("upgrade", folder, "--out", "new.yaml")
    assert "earlier release" not in backbook("check", "new.yaml", status=None).stderr


@each(COMPANIES)
def test_a_stored_company_runs_with_the_additions_that_upgrade_lists(backbook, folder):
    facts, segments = (FIRST_FACTS, SEGMENTS) if folder.parent == FIRST else (FACTS, {})
    to_review, to_add = backbook("upgrade", folder, "--out", "new.yaml").stdout.split("\nTo add")
    # The rows of a segment that is not listed are not read, so `check` asks for what they lack only after that.
    of_rows = ("policies.entry_age", "policies.premium_frequency") if segments else ()
    assert [key for key in facts if key not in (to_review if key in of_rows else to_add)] == []
    assert [key for key in segments if f"'{key.split('.')[-1]}' is not under policies.segments" not in to_add] == []
    quick = [] if "nested" in yaml.safe_load((backbook.folder / "new.yaml").read_text()) else sets(QUICK_FIT)
    quick += WIDER_GAP if "solvency.reported.tolerance" in to_review else []
    out = backbook.into_folder("run", "new.yaml", *stating({**facts, **segments}), *quick, "--paths", 4)
    assert yaml.safe_load((out / "config.yaml").read_text())["valuation"]["method"] == "market_consistent"
    rows = read_summary(out)
    assert rows["tvog", 0]["mean"] is not None and rows["solvency_ratio", 1]["mean"] > 0


def assert_keeps_figures(backbook, folder, rerun, moved):
    """All but the metrics whose names match `moved`."""
    header, *rows = (folder / "summary.csv").read_text().splitlines(keepends=True)
    kept = [row for row in rows if not re.fullmatch(moved, row.split(",")[0])]
    reference = backbook.write("kept.csv", header + "".join(kept))
    backbook("diff", reference, rerun / "summary.csv", "--allow-extra", *rounding_of(reference))
    backbook("diff", folder / "segments.csv", rerun / "segments.csv", "--allow-extra")


def test_as_a_study_a_company_that_used_the_shortcut_keeps_its_figures(backbook):
    """Commit 9bf8c86 corrected the life charges and the MCR. The means below are from its run of this folder."""
    folder = FIRST / "own-company"
    backbook("upgrade", folder, "--as-study", "--out", "kept.yaml")
    rerun = backbook.into_folder("run", "kept.yaml", *stating(SEGMENTS))
    assert_keeps_figures(backbook, folder, rerun, "mcr(_ratio)?|scr(_catastrophe|_lapse|_life|_longevity|_mortality)?"
                                                  "|liabilities_market|own_funds|equity_ratio_market|solvency_ratio")
    means = {"own_funds": 869389841.773, "scr": 460104307.719, "solvency_ratio": 1.8890941293, "mcr": 127575497.486}
    assert {metric: read_summary(rerun)[metric, 2]["mean"] for metric in means} == pytest.approx(means, rel=1e-9)


def test_as_a_study_a_nested_company_keeps_its_accounts(backbook):
    """Its valuation has been corrected since, and two figures now count margin calls and the return on units."""
    folder = SECOND / "nested-company"
    backbook("upgrade", folder, "--as-study", "--out", "kept.yaml")
    accounts = ("policies|assets_.*|liabilities_book|lapse_rate|crediting_rate|premiums|maturities|surrenders|expenses"
                "|investment_income|free_cash_flow|dividends|death_benefits|unit_funds|net_profit|debt_.*|tax")
    assert_keeps_figures(backbook, folder, backbook.into_folder("run", "kept.yaml", *WIDER_GAP), f"(?!({accounts})$).*")


@each([folder for folder in STUDIES if (folder / "summary.csv").exists()])
def test_a_stored_study_and_its_rerun_differ_in_no_key(backbook, folder):
    rerun = rerun_in_place(backbook, folder)
    changed = with_another_figure(backbook, rerun)
    for pair in ((folder, changed), (changed, folder)):
        assert "configurations differ" not in backbook("diff", *pair, status=1).stdout
    assert keys_warned_of(backbook, folder, rerun) == set()


def test_the_base_of_a_reported_gap_is_no_difference_from_a_folder_that_stored_none(backbook):
    """Only the options of the policy table were added by `upgrade`."""
    folder = SECOND / "nested-company"
    backbook("upgrade", folder, "--as-study", "--out", "kept.yaml")
    rerun = backbook.into_folder("run", "kept.yaml", *WIDER_GAP)
    assert keys_warned_of(backbook, folder, rerun) == set()
    changes = backbook("diff", folder, rerun, status=1).stdout.split("configurations differ")[1]
    assert re.findall(r"^ +([\w.]+): .* -> ", changes, re.M) == ["policies.file"]


@each([FIRST / "participating", SECOND / "participating"])
def test_a_key_that_did_not_exist_is_no_difference(backbook, folder):
    same = with_another_figure(backbook, backbook.into_folder("run", folder))
    for pair in ((folder, same), (same, folder)):
        assert "configurations differ" not in backbook("diff", *pair, status=1).stdout
    other = backbook.into_folder("run", folder, "--set", "expenses.overheads=1e6", "--set", "tax.rate=30%")
    changes = backbook("diff", folder, other, status=1).stdout.split("configurations differ")[1]
    assert re.findall(r"^ +(\w+)[\w.]*: .* -> ", changes, re.M) in (["expenses", "tax"], ["tax", "expenses"])


@pytest.mark.parametrize("folder, added", [(FIRST / "own-company", SEGMENTS), (SECOND / "nested-company", {})],
                         ids=["f67a009", "9bf8c86"])
def test_a_paper_does_not_warn_of_keys_that_did_not_exist(backbook, folder, added):
    backbook("upgrade", folder, "--as-study", "--out", "kept.yaml")
    for changed in (added, {**added, "policies.charge": "5%"}):
        valued = backbook.into_folder("value", "kept.yaml", "--paths", 500, *stating(changed),
                                      *([] if added else WIDER_GAP), status=None)
        assert keys_warned_of(backbook, folder, valued) == set(changed)


def test_a_report_warns_of_a_removed_behaviour(backbook):
    copy = shutil.copytree(SECOND / "nested-company", backbook.folder / "copy")
    configuration = (copy / "config.yaml").read_text()
    (copy / "config.yaml").write_text(configuration.replace("method: direct", "method: certainty_equivalent"))
    backbook("report", copy)
    assert "rested on one certain scenario" in (copy / "report.html").read_text()


def test_a_later_format_is_refused_with_a_remedy(backbook):
    copy = shutil.copytree(FOLDERS[0], backbook.folder / "copy")
    (copy / "run.json").write_text(json.dumps({**record_of(copy), "format_version": 99}))
    assert "report with the one that ran it" in backbook.refusal("report", copy)
