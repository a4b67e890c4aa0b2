"""What would otherwise pass in silence gets a note: on standard error, in run.json and in the report."""
import html
import json
import re

import pytest
import yaml

from insurer_support import CERTAIN, EXAMPLE_AS_STUDY, HOLDING_COLUMNS, LEAST_FIT, bond_price, write_small_company
from support import ROOT, read_rows, read_summary, sets

SHIPPED = sorted(path.stem for path in (ROOT / "configs").glob("*.yaml"))
FEW = ("--paths", 4)
UNCHECKED = "nested.check.nodes is 0, so nothing shows how well the regression fits"


def notes_of(backbook, *arguments, report=False):
    done = backbook(*arguments, "--out", "out", "--quiet")
    printed = re.findall(r"^Note: (.*)$", done.stderr, re.M)
    recorded = json.loads((backbook.folder / "out/run.json").read_text())["notes"]
    assert recorded == [note for note in printed if not note.startswith("out held the results")]
    if report:
        backbook("report", "out")
        page = html.unescape((backbook.folder / "out/report.html").read_text())
        assert all(note in page for note in recorded)
    return "\n".join(recorded)


def notes_of_company(backbook, scenario, *arguments, paths=4, **options):
    """Of a quick run, without the note that its quickness earns."""
    notes = notes_of(backbook, "run", scenario, "--paths", paths, *sets(LEAST_FIT), *arguments, **options).splitlines()
    notes.remove(UNCHECKED)
    return "\n".join(notes)


@pytest.mark.parametrize("scenario", [name for name in SHIPPED if name.startswith("example-")])
def test_shipped_companies_run_without_notes(backbook, scenario):
    assert backbook("check", scenario).stderr == ""
    assert notes_of_company(backbook, scenario, paths=256) == ""


@pytest.mark.parametrize("scenario", [name for name in SHIPPED if not name.startswith("example-")])
def test_shipped_studies_run_without_notes(backbook, scenario):
    assert notes_of(backbook, "run", scenario, "--paths", 2000 if scenario == "contagion" else 256) == ""


@pytest.mark.parametrize("scenario", ["sharp-rise", "example-company", "example-orsa", "unit-linked-single"])
def test_a_fresh_copy_has_no_idle_keys(backbook, scenario):
    backbook("init", scenario, "mine")
    for options in ([], ["--value"]):
        assert "no effect" not in backbook("check", "mine", *options).stderr


def numeric_keys(mapping, prefix=""):
    for key, value in mapping.items():
        if isinstance(value, dict):
            yield from numeric_keys(value, f"{prefix}{key}.")
        elif re.fullmatch(r"-?[\d.]+%?", str(value)):
            yield prefix + key, str(value)


def other_values(text):
    """The first that is accepted is used. They are far from the old one, so that a limit comes to bind."""
    number, unit = float(text.rstrip("%")), "%" * text.endswith("%")
    if number == int(number) and not unit:
        return [f"{number + step:.0f}" for step in (3 if number else 1e5, 3, 1, -1)] + ["0.5"]
    return [f"{value:g}{unit}" for value in (number * 1.6 + (2 if unit else 0), number * 0.6, number + 0.05)
            if value != number]


# These act, but bind on none of so few paths: the dividend's target, the limits of a lapse law, and so on.
UNREACHED = re.compile(r"dividends\.target_ratio"
                       r"|.*lapse\.(gamma|delta|minimum|maximum|alpha|threshold|factor|bench.*)"
                       r"|valuation\.risk_neutral\.confidence|solvency\.minimum_capital\.floor|tax\.future_profit_tax"
                       r"|simulation\.event_budget|lapse\.dynamic\.after_rise|.*\.convergence_point")


@pytest.mark.parametrize("command", [["run", "example-company", "--years", 3, "--set", LEAST_FIT],
                                     ["value", "example-company"],
                                     ["run", "sharp-rise", "--years", 3], ["value", "low-rates"],
                                     ["run", "unit-linked-single", "--set", "policies.term=3"],
                                     ["run", "contagion"]], ids=lambda command: "-".join(command[:2]))
def test_every_number_changes_a_result_or_gets_a_note(backbook, command):
    def outcome(*settings):
        done = backbook(*command, *FEW, *sets(*settings), "--out", "out", "--quiet", status=None)
        if done.returncode == 2:
            return None
        return done.stderr, (backbook.folder / "out/summary.csv").read_text()

    notes, results = outcome()
    silent = []
    configuration = yaml.safe_load((backbook.folder / "out/config.yaml").read_text())
    for key, text in numeric_keys(configuration):
        if key in ("simulation.paths", "simulation.years", "policies.term") or UNREACHED.fullmatch(key):
            continue
        if key == "nested.check.nodes":  # Its result is nested.csv.
            continue
        changed = next(filter(None, (outcome(f"{key}={value}") for value in other_values(text))), None)
        if changed and (changed[1] == results) != (f"{key} has no effect" in changed[0]):
            silent.append((key, changed[0]))
    assert not silent, str(silent)


@pytest.mark.parametrize("setting, words", [
    ("market.rate_shift={size: 2%, from_year: 12}", "the projection ends in year 5"),
    ("lapse.events=[{year: 2, share: 5%}, {year: 12, share: 40%}]", "lapse.events.2.share have no effect"),
    ("assets.stocks={equities: 10%, private_equity: 90%}", "without assets.allocation"),
    ("solvency={rules: 2016, overrides: {interest: {up_shift: [[1, 1%]]}}}", "only the rules of 2027"),
    ("solvency.overrides.interest.up_shift=[[1, 1%]]", ""),
    ("solvency={rules: 2027}", ""),
])
def test_an_idle_option_is_explained(backbook, setting, words):
    notes = notes_of_company(backbook, "example-company", "--set", setting, report=True)
    assert words in notes and bool(words) == bool(notes)


def test_a_key_in_a_file_gets_a_note_only_if_no_command_uses_it(backbook):
    backbook.write("mine.yaml", "extends: example-company\nnested: {fitting_paths: 64}\n"
                                "solvency: {opening_ratio: 150%}\nassets: {stocks: {equities: 10%}}\n")
    notes = notes_of(backbook, "value", "mine.yaml", *FEW)
    assert "mine.yaml:3: solvency.opening_ratio has no effect" in notes
    assert "mine.yaml:4: assets.stocks.equities has no effect" in notes
    assert "nested" not in notes
    backbook.write("study.yaml", "extends: sharp-rise\nvaluation: {risk_neutral: {volatility: 2%}}\n")
    assert "risk_neutral" not in notes_of(backbook, "run", "study.yaml", *FEW)


def test_a_sweep_names_a_key_that_it_varied_in_vain_and_the_cases_of_a_note(backbook):
    notes = notes_of(backbook, "sweep", "sharp-rise", *FEW, "--years", 2, "--set", "market.rate_shift.size=1%",
                     "--vary", "crediting.guarantee.minimum=-2%,-3%", "--vary", "market.rate_shift.from_year=1,3")
    assert "crediting.guarantee.minimum has no effect here" in notes
    assert "ends in year 2 [case 2 (" in notes and "from_year has no effect here" not in notes


def test_a_shard_speaks_only_of_the_values_that_it_ran(backbook):
    """The guarantees for new policies are above -2% anyway, but not above 3%."""
    sweep = ["sweep", "sharp-rise", *FEW, "--years", 2, "--vary", "crediting.guarantee.minimum=-3%,-2%,3%,4%"]
    merged = backbook.into_folder("merge", *(backbook.into_folder(*sweep, "--shard", f"{i}/2") for i in (1, 2)))
    record = (merged / "run.json").read_text()
    assert "minimum has no effect in shard 1/2" in record and record.count("has no effect") == 1


def test_a_comparison_says_when_nothing_changed_and_which_side_a_note_is_about(backbook):
    notes = notes_of(backbook, "compare", "sharp-rise", *FEW, "--variant-set", "valuation.risk_neutral.volatility=2%")
    assert "--nested do [variant]" in notes and "all its results equal the base's" in notes


@pytest.mark.parametrize("command", [["run"], ["sweep", "--vary", "crediting.participation=89%,90%"],
                                     ["compare", "--variant-set", "crediting.participation=89%"]],
                         ids=lambda command: command[0])
def test_a_warning_about_the_results_survives_quiet(backbook, command):
    notes = notes_of(backbook, command[0], "sharp-rise", *command[1:], "--set", "policies.new_per_year=0",
                     "--years", 30, "--paths", 16, report=True)
    assert "the mean participation rate passes 25%" in notes


def company_at_par(backbook):
    """Its 2% bond is worth its face on the flat curve of 2%."""
    return write_small_company(backbook, holdings=f"{HOLDING_COLUMNS},market_value\nDE,12e4,2%,10,12e4,12e4\n")


def test_a_later_curve_reprices_the_bonds_and_needs_no_note(backbook):
    scenario = company_at_par(backbook)
    assert "spread" not in notes_of(backbook, "run", scenario)
    backbook.write("up.csv", "maturity,spot_rate\n1,4%\n30,4%\n")
    backbook.write("up.yaml", "extends: small.yaml\nmarket: {opening_curve: up.csv}\n")
    for arguments in ([scenario, "--set", "market.opening_curve=up.csv"], ["up.yaml"]):
        assert "spread" not in notes_of(backbook, "run", *arguments)
        assert read_summary(backbook.folder / "out")["assets_market", 0]["mean"] == pytest.approx(
            12e4 * bond_price(0.02, 10, 0.04))


def test_market_values_from_another_date(backbook):
    scenario = company_at_par(backbook)
    backbook.write("curve.csv", "maturity,spot_rate\n1,0.5%\n30,0.5%\n")
    message = backbook.refusal("run", scenario)
    assert "on average +1.49 points" in message and "z_spreads" in message  # Derived: 1.02 / 1.005 - 1.
    assert "spread" not in notes_of(backbook, "run", scenario, "--set", "checked=z_spreads")


def test_a_later_spread_reprices_the_bonds_and_needs_no_note(backbook):
    def assets(*settings):
        assert "spread" not in notes_of(backbook, "value", "example-company", *FEW, *sets(*settings))
        return read_summary(backbook.folder / "out")["assets_market", 0]["mean"]

    assert assets("market.spreads.A.mean=1.2%") < assets()


def test_only_a_study_pays_dividends_out_of_negative_book_equity(backbook):
    stress = ["--years", 5, *sets(*CERTAIN, "assets.impairment.threshold=90%", "market.rate_shift.size=2.8%",
                                  "output.further_metrics=true")]

    def pays_out_of_nothing(*settings):
        assert "dividend" not in notes_of(backbook, "run", EXAMPLE_AS_STUDY, *stress, *sets(*settings))
        rows = read_summary(backbook.folder / "out")
        return any(rows["dividends", year]["mean"] > 0 and
                   rows["assets_book", year]["mean"] < rows["liabilities_book", year]["mean"] - 1
                   for year in range(1, 6))

    assert pays_out_of_nothing() and not pays_out_of_nothing("dividends.limit_to_book_equity=true")
    assert "dividends.limit_to_book_equity" in backbook.refusal(
        "check", "example-company", "--set", "dividends.limit_to_book_equity=false")


def test_the_shortcut_is_named_first_in_every_report_and_on_the_terminal_for_an_own_book(backbook):
    assert "by the studies' shortcut" in backbook("run", write_small_company(backbook)).stdout
    for command in (["run"], ["sweep", "--vary", "crediting.participation=80%,90%"], ["value"]):
        folder = backbook.into_folder(command[0], "sharp-rise", *command[1:], *FEW)
        backbook("report", folder)
        first_screen = (folder / "report.html").read_text().split("<section")[0]
        assert ("shortcut" in first_screen) == (command[0] != "value")


def test_the_rules_of_2027_miss_their_extrapolation(backbook):
    settings = sets("solvency.rules=2027", "valuation.extrapolation.model=none")
    assert "there is no extrapolation" in notes_of(backbook, "run", "low-rates", *FEW, *settings)
    message = backbook.refusal("check", "example-company", *settings)
    assert "there is no extrapolation" in message and "unextrapolated_shocks" in message


def test_a_sweep_over_the_horizon_shows_each_points_last_year(backbook):
    done = backbook("sweep", "sharp-rise", *FEW, "--vary", "simulation.years=1,2", "--show", "lapse_rate", "--out", "o")
    rates = [float(row["mean"]) for row in read_rows(backbook.folder / "o/sweep.csv")
             if row["metric"] == "lapse_rate" and row["year"] == row["simulation.years"]]
    assert "lapse_rate@end.mean" in done.stdout
    shown = [float(text) / 100 for text in re.findall(r"([\d.]+)%$", done.stdout, re.M)]
    assert shown == pytest.approx(rates, rel=1e-3)


def test_the_report_of_a_comparison_names_the_shortcut_of_its_variant(backbook):
    nested = backbook.write("nested.yaml", "extends: low-rates\nnested: {method: direct, inner_paths: 4, "
                                           "opening_paths: 4}\n")
    folder = backbook.into_folder("compare", nested, "low-rates", "--paths", 2, "--years", 1)
    backbook("report", folder)
    assert "rest on the published studies" in (folder / "report.html").read_text()


def test_a_large_valuation_runs_its_paths_once(backbook):
    """Some of its rows differ in their last bits alone, which must not push a percentile out of its window."""
    assert "run again" not in notes_of(backbook, "value", "example-company", "--paths", 10_000)


@pytest.mark.parametrize("figure", ["tiers.tier_3", "shocks.currency", "correlations.market_default"])
def test_the_unit_linked_model_names_overrides_that_it_has_no_charge_for(backbook, figure):
    key = f"solvency.overrides.{figure}"
    assert f"{key} has no effect" in notes_of(
        backbook, "run", "unit-linked-single", *FEW, *sets("solvency.rules=2016", f"{key}=10%"))
