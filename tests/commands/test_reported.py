"""`solvency.reported`. Expected values are derived from the same run without it."""
import json

import pytest

from support import read_rows, read_summary, sets

REPORTED = "solvency.reported={own_funds: 5e8, scr: 2.5e8, run_off_years: 2}"
COMPANY = ["example-company", "--years", 3, *sets("tax.rate=30%", "dividends.target_ratio=1000%",
                                                  "debt=[{amount: 2e8, coupon: 5%, maturity: 9, tier: 2}]")]
METHODS = {"shortcut": ["--paths", 1], "valuation": ["--value", "--paths", 64],
           "nested": ["--paths", 1, *sets("nested={inner_paths: 32, opening_paths: 64}")]}
each_method = pytest.mark.parametrize("method", METHODS)


def means(backbook, method, *settings):
    return {key: row["mean"] for key, row in backbook.summary(*COMPANY, *METHODS[method], *sets(*settings)).items()}


@each_method
def test_year_0_has_the_reported_figures_and_the_gap_runs_off(backbook, method):
    ours, anchored = means(backbook, method), means(backbook, method, REPORTED)
    gap, factor = 5e8 - ours["eligible_own_funds", 0], 2.5e8 / ours["scr", 0] - 1
    assert anchored["solvency_ratio", 0] == pytest.approx(2, rel=1e-9)
    for year, left in enumerate([1] if method == "valuation" else [1, 0.5, 0, 0]):
        for metric in ("own_funds", "eligible_own_funds"):
            assert anchored[metric, year] == pytest.approx(ours[metric, year] + left * gap, rel=1e-9)
        assert anchored["own_funds_gap", year] == pytest.approx(left * gap, rel=1e-9)
        assert anchored["scr", year] == pytest.approx(ours["scr", year] * (1 + left * factor), rel=1e-9)
        assert anchored["assets_market", year] == ours["assets_market", year]


@each_method
@pytest.mark.parametrize("stress", ["market.rate_shift={size: 2%, from_year: 0}", "assumptions.expenses=50%"])
def test_the_gap_hides_no_stress(backbook, method, stress):
    ours, stressed = means(backbook, method), means(backbook, method, stress)
    anchored = means(backbook, method, stress, REPORTED)
    loss = ours["eligible_own_funds", 0] - stressed["eligible_own_funds", 0]
    assert abs(loss) > 1e6
    assert anchored["eligible_own_funds", 0] == pytest.approx(5e8 - loss, rel=1e-9)
    assert anchored["scr", 0] == pytest.approx(2.5e8 * stressed["scr", 0] / ours["scr", 0], rel=1e-9)


def test_what_ifs_keep_the_gap_of_their_base(backbook):
    change = "crediting.participation=95%"
    loss = (means(backbook, "valuation")["eligible_own_funds", 0]
            - means(backbook, "valuation", change)["eligible_own_funds", 0])
    base = [*COMPANY, *METHODS["valuation"], "--set", REPORTED]

    def own_funds(file):
        return [float(row["mean"]) for row in read_rows(file) if row["metric"] == "eligible_own_funds"]

    expected = pytest.approx([5e8 - loss], rel=1e-9)
    assert loss > 1e6
    assert own_funds(backbook.into_folder("compare", *base, "--variant-set", change) / "variant.csv") == expected
    assert own_funds(backbook.into_folder("sweep", *base, "--vary", change) / "sweep.csv") == expected
    solved = backbook.into_folder("solve", *base, "--vary", "crediting.participation=85%:100%", "--until",
                                  f"eligible_own_funds={5e8 - loss}")
    assert float(read_rows(solved / "solution.csv")[0]["value"]) == pytest.approx(0.95, abs=1e-3)


def test_shards_with_the_gaps_of_different_bases_do_not_merge(backbook):
    def shard(number, participation):
        return backbook.into_folder("sweep", *COMPANY, *METHODS["valuation"], "--shard", f"{number}/2",
                                    *sets(REPORTED, f"crediting.participation={participation}"),
                                    "--vary", "crediting.participation=85%,95%")

    first = shard(1, "90%")
    backbook.into_folder("merge", first, shard(2, "90%"))
    assert "other inputs" in backbook.refusal("merge", first, shard(2, "100%"))


def test_a_single_run_says_that_the_gap_absorbs_a_change(backbook):
    assert "the gap absorbs what the change to crediting does" in backbook(
        "check", "example-orsa", "--set", "crediting.participation=95%").stderr
    assert backbook("check", "example-orsa", "--set", "assumptions.lapses=10%").stderr == ""


@pytest.mark.parametrize("factor, is_large", [(1.05, False), (1.2, True)])
@pytest.mark.parametrize("figure", ["own_funds", "scr"])
def test_a_large_gap_is_a_warning_in_the_run_and_in_its_paper(backbook, figure, factor, is_large):
    ours = means(backbook, "shortcut")
    reported = {"own_funds": ours["eligible_own_funds", 0], "scr": ours["scr", 0]}
    reported[figure] *= factor
    done = backbook("run", *COMPANY, *METHODS["shortcut"], "--set", f"solvency.reported={json.dumps(reported)}",
                    "--out", "out", "--report", "--quiet")
    assert f"where the model finds {ours['eligible_own_funds', 0]:,.0f} and {ours['scr', 0]:,.0f}" in done.stderr
    assert "runs off in equal steps by year 10" in done.stderr
    assert ("is over 10%" in done.stderr) == is_large
    assert ("more than 10% from the reported" in (backbook.folder / "out/report.html").read_text()) == is_large


def test_the_templates_stay_the_models_own(backbook):
    plain, anchored = (backbook.into_folder("run", *COMPANY, *METHODS["valuation"], *more)
                       for more in ([], ["--set", REPORTED]))
    assert read_summary(plain)["scr", 0] != read_summary(anchored)["scr", 0]
    assert read_rows(plain / "templates.csv") == read_rows(anchored / "templates.csv")
