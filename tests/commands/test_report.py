"""`backbook report`. Expected numbers come from the CSV files that the report is made of."""
import json
import re
import shutil
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

from browser import CHROMIUM, Browser
from support import Backbook, read_rows, read_summary, sets

HOSTILE = '</title><script>alert("x")</script><img src=x onerror=alert(1)>&amp;'
SHARP = ["sharp-rise", "--paths", 128]
PENALTY, SHARE = "policies.surrender_penalty", "crediting.participation"
ONE_AT_A_TIME = f"case,{PENALTY},{SHARE},lapse.model\nbase,,,\nfree,0%,,\ndear,8%,,\nmean,,80%,\ncalm,,,constant\n"
STORIES = f'case,{PENALTY},{SHARE}\n=1+1,0%,80%\n"<b>bold</b>, and a name that goes on and on and on, well past the ' \
          'width of any chart",5%,90%\nthird,8%,95%\n'
COMMANDS = {
    "sharp": ["run", *SHARP, *sets("output.cohorts=true")],
    "gradual": ["run", "gradual-rise", "--paths", 128],
    "one-path": ["run", "sharp-rise", "--paths", 1, "--years", 1],
    "no-median": ["run", *SHARP, *sets("output.percentiles=[99, 1, 90]")],
    "long": ["run", "sharp-rise", "--paths", 16, "--years", 150, *sets("output.cohorts=true")],
    "hostile": ["run", *SHARP, *sets(f"description='{HOSTILE}'")],
    "contagion": ["run", "contagion", "--paths", 200],
    "unit-linked": ["run", "unit-linked-single", "--paths", 128,
                    *sets("policies.term=10", "solvency.linearity_scan=true")],
    "valuation": ["value", *SHARP],
    "comparison": ["compare", "sharp-rise", *SHARP, "--variant-set", "lapse.model=constant"],
    "curve": ["sweep", *SHARP, "--vary", f"{PENALTY}=0%:6%:2%"],
    "grid": ["sweep", *SHARP, "--vary", f"{PENALTY}=0%,5%", "--vary", f"{SHARE}=80%:90%:5%"],
    "tornado": ["sweep", *SHARP, "--cases", "one-at-a-time.csv"],
    "stories": ["sweep", *SHARP, "--cases", "stories.csv"],
    "solution": ["solve", *SHARP, "--vary", f"{PENALTY}=0%:40%", "--until", "lapse_rate@3.mean=15%"],
}


class Page(HTMLParser):
    """A report's text, its tags, and each chart's table by the chart's name."""

    def __init__(self, file):
        super().__init__()
        self.text, self.tags, self.tables, self.rows, self.in_cell = "", [], {}, [], False
        self.feed(file.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        if tag == "wbr":
            return
        self.tags.append(tag)
        if tag in ("b", "small") and self.rows and self.rows[-1]:
            self.rows[-1][-1] += "\n" * (tag == "small")
            self.in_cell = True
            return
        self.in_cell = tag in ("td", "th")
        if tag in ("figure", "section"):
            self.rows = self.tables[dict(attrs)["id"]] = []
        elif tag == "tr":
            self.rows.append([])
        elif self.in_cell:
            self.rows[-1].append("")

    def handle_endtag(self, tag):
        self.in_cell = False

    def handle_data(self, data):
        self.text += data
        if self.in_cell:
            self.rows[-1][-1] += data.rstrip("\n")

    def column(self, chart, heading):
        header, *rows = self.tables[chart]
        return {row[0]: row[header.index(heading)] for row in rows}


def number(cell):
    digits, unit = re.fullmatch(r"([-+\d.,e]+) ?(.*)", cell).groups()
    return float(digits.replace(",", "")) * {"": 1, "%": 0.01, "pts": 0.01, "k": 1e3, "m": 1e6, "bn": 1e9}[unit]


def close_to(value):
    """Tables show at least three significant digits."""
    return pytest.approx(value, rel=5e-3, abs=1e-9)


class Results:
    """Runs each command once for all tests."""

    def __init__(self, folder):
        self.backbook = Backbook(folder)
        self.backbook.write("one-at-a-time.csv", ONE_AT_A_TIME)
        self.backbook.write("stories.csv", STORIES)

    def __getitem__(self, name):
        if not (self.backbook.folder / name).exists():
            self.backbook(*COMMANDS[name], "--out", name)
        return self.backbook.folder / name

    def report(self, *names):
        return self.backbook.into_folder("report", *[self[name] for name in names]) / "report.html"


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return Results(tmp_path_factory.mktemp("results"))


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if not CHROMIUM:
        pytest.skip("Chromium is not installed")
    running = Browser(tmp_path_factory.mktemp("profile"))
    yield running
    running.close()


def test_a_report_opens_with_the_answer_and_ends_with_its_inputs(results):
    summary, text = read_summary(results["sharp"]), Page(results.report("sharp")).text
    lowest = min(summary["solvency_ratio", year]["p50"] for year in range(11))
    peak, peak_year = max((summary["lapse_rate", year]["p50"], year) for year in range(1, 11))
    opening = text[text.index("Own funds fall"):text.index("Eligible own funds over the solvency")]
    for title, value in [("Chance of a solvency breach", summary["breach", 10]["mean"]), ("Peak lapse rate", peak),
                         ("Lowest solvency ratio", lowest),
                         ("Liquidity need, of opening assets", summary["liquidity_need", 10]["p50"])]:
        assert number(re.search(f"{title}\n(.*)\n", opening)[1]) == close_to(value)
    assert f"in year {peak_year}" in opening
    typical = min(year for year in range(11) if summary["breach", year]["mean"] >= summary["breach", 10]["mean"] / 2)
    assert f"first breach\nYear {typical}\n" in opening
    record, ending = json.loads((results["sharp"] / "run.json").read_text()), text[text.rindex("Inputs and precision"):]
    for fact in (record["seed"], record["program_version"], record["inputs"][0]["sha256"][:10], "Standard error"):
        assert str(fact) in ending


@pytest.mark.parametrize("metric", ["rate_10y", "crediting_rate", "lapse_rate", "free_cash_flow", "solvency_ratio",
                                    "equity_ratio_market", "equity_ratio_book"])
def test_a_fan_holds_the_summarys_percentiles(results, metric):
    summary, page = read_summary(results["sharp"]), Page(results.report("sharp"))
    for heading, column in [("0.5th", "p0.5"), ("25th", "p25"), ("Median", "p50"), ("95th", "p95")]:
        cells = page.column(metric.replace("_", "-"), heading)
        assert len(cells) >= 10
        for year, cell in cells.items():
            assert number(cell) == close_to(summary[metric, float(year)][column])


def test_modules_and_cohorts_are_charted(results):
    page = Page(results.report("sharp"))
    assert number(page.column("scr-modules", "Lapse")["3"]) == close_to(
        read_summary(results["sharp"])["scr_lapse", 3]["mean"])
    rows = [row for row in read_rows(results["sharp"] / "cohorts.csv")
            if (row["metric"], row["year"]) == ("lapse_rate", "3") and row["mean"]]
    assert len(rows) > 20
    for row in rows:
        assert number(page.column("cohort-lapses", "3")[row["cohort"]]) == close_to(float(row["mean"]))
    assert "cohort-lapses" not in Page(results.report("gradual")).tables


def test_without_a_median_the_line_is_the_mean(results):
    page, row = Page(results.report("no-median")), read_summary(results["no-median"])["lapse_rate", 3]
    header, *_ = page.tables["lapse-rate"]
    assert header == ["Year", "1st", "Mean", "90th", "99th"]
    assert number(page.column("lapse-rate", "Mean")["3"]) == close_to(row["mean"])
    assert number(page.column("lapse-rate", "99th")["3"]) == close_to(row["p99"])


def test_runs_are_overlaid(results):
    page = Page(results.report("sharp", "gradual"))
    for name in ("sharp", "gradual"):
        assert number(page.column("lapse-rate", f"{name}-rise")["4"]) == close_to(
            read_summary(results[name])["lapse_rate", 4]["p50"])


def swept(folder, metric, year, column):
    return [(row, float(row[column])) for row in read_rows(folder / "sweep.csv")
            if (row["metric"], row["year"]) == (metric, str(year))]


def test_sweeps_get_curves_maps_and_tornadoes(results):
    title = "Liquidity need, of opening assets"
    cells = Page(results.report("curve")).column("liquidity-need-response", title)
    assert [number(key) for key in cells] == close_to([0, 0.02, 0.04, 0.06])
    assert [number(cell) for cell in cells.values()] == close_to(
        [value for _, value in swept(results["curve"], "liquidity_need", 10, "p50")])

    page = Page(results.report("grid"))
    for row, value in swept(results["grid"], "liquidity_need", 10, "p50"):
        column = page.column("liquidity-need-map", f"{float(row[PENALTY]):.0%}")
        assert number(column[f"{float(row[SHARE]):.0%}"]) == close_to(value)

    needs = {row["case"]: value for row, value in swept(results["tornado"], "liquidity_need", 10, "p50")}
    _, *rows = Page(results.report("tornado")).tables["liquidity-need-tornado"]
    assert rows[0][0] == "lapse.model"
    lowered, raised = (cell.split("\n")[::-1] for cell in next(row for row in rows if row[0] == PENALTY)[1:])
    assert [lowered[0], raised[0]] == ["0%", "8%"]
    assert [number(lowered[1]), number(raised[1])] == close_to([needs["free"], needs["dear"]])


def test_shards_are_joined(results, backbook):
    shards = [backbook.into_folder(*COMMANDS["grid"], "--shard", f"{i}/2") for i in (1, 2)]
    part, whole = (Page(backbook.into_folder("report", *chosen) / "report.html") for chosen in (shards[:1], shards))
    assert "3 of its 6 points" in part.text
    assert whole.tables["peak-lapse-rate-map"] == Page(results.report("grid")).tables["peak-lapse-rate-map"]
    third = backbook.into_folder(*COMMANDS["grid"], "--shard", "1/3")
    assert "is shard 1/3 but" in backbook.refusal("report", shards[0], third)


def test_more_shards_than_points_leave_some_empty(backbook):
    sweep = ["sweep", *SHARP, "--vary", f"{PENALTY}=0%,5%"]
    shards = [backbook.into_folder(*sweep, "--shard", f"{i}/3") for i in (1, 2, 3)]
    joined, whole = (Page(backbook.into_folder("report", *chosen) / "report.html")
                     for chosen in (shards, [backbook.into_folder(*sweep)]))
    charts = [name for name in whole.tables if "lapse" in name]
    assert charts and all(joined.tables[name] == whole.tables[name] for name in charts)
    assert "is shard 1/3, which has none of the sweep's 2 points" in backbook.refusal("report", shards[0])


def test_a_comparison_charts_the_difference(results):
    row = next(row for row in read_rows(results["comparison"] / "comparison.csv")
               if (row["measure"], row["metric"], row["year"]) == ("difference", "lapse_rate", "3"))
    cell = Page(results.report("comparison")).column("lapse-rate-difference", "Median")["3"]
    assert cell.endswith("pts") and number(cell) == close_to(float(row["p50"]))


@pytest.mark.parametrize("name, chart, heading, label, metric, year", [
    ("unit-linked", "scr-modules", "Gross", "Equity", "scr_equity_gross", 0),
    ("valuation", "balance-sheet", "sharp-rise", "Best estimate", "best_estimate", 0),
    ("contagion", "tail", "contagion", "Value at risk", "lapses_var", 1),
])
def test_other_models_have_their_own_charts(results, name, chart, heading, label, metric, year):
    cell = Page(results.report(name)).column(chart, heading)[label]
    assert number(cell) == close_to(read_summary(results[name])[metric, year]["mean"])


def test_the_linearity_scan_is_charted(results):
    rows = [row for row in read_rows(results["unit-linked"] / "linearity.csv") if row["metric"] == "loss_joint"]
    cells = Page(results.report("unit-linked")).column("linearity", "All at once")
    assert [number(cell) for cell in cells.values()] == close_to([float(row["mean"]) for row in rows])


def test_the_users_text_stays_text(results):
    page = Page(results.report("hostile"))
    assert HOSTILE in page.text and page.tags.count("script") == 1 and "img" not in page.tags
    names = list(Page(results.report("stories")).column("peak-lapse-rate-cases", "Case"))
    assert names[0] == "=1+1" and names[1].startswith("<b>bold</b>")


def test_the_largest_overlay_stays_under_2_mb(results, backbook):
    copies = [shutil.copytree(results["long"], backbook.folder / f"copy-{i}") for i in range(9)]
    for count in (1, 3, 8):
        assert (backbook.into_folder("report", *copies[:count]) / "report.html").stat().st_size < 2_000_000
    assert "limit of 8" in backbook.refusal("report", *copies)


def test_a_chart_stands_alone(results, backbook):
    folder = backbook.into_folder("report", results["sharp"], "--chart", "solvency-ratio")
    words = "".join(ElementTree.parse(folder / "solvency-ratio.svg").getroot().itertext())
    assert "Solvency ratio" in words and "128 paths" in words and "100%" in words
    assert "solvency-ratio" in backbook.refusal("report", results["sharp"], "--chart", "../solvency")


def edit(file, change):
    file.write_text(change(file.read_text()))


def first_lines(count):
    return lambda text: "".join(text.splitlines(keepends=True)[:count])


@pytest.mark.parametrize("name, file, change, cause", [
    ("gradual", "run.json", None, "has no run.json"),
    ("gradual", "config.yaml", None, "has no config.yaml"),
    ("gradual", "summary.csv", None, "summary.csv: is missing"),
    ("gradual", "run.json", lambda text: text[:80], "is damaged"),
    ("gradual", "run.json", lambda text: "[1]", "is not backbook's"),
    ("gradual", "run.json", lambda text: text.replace('"format_version": 2', '"format_version": 9'), "version '9'"),
    ("gradual", "run.json", lambda text: text.replace('"run"', '"trace"'), "comes from 'trace'"),
    ("gradual", "summary.csv", lambda text: text[:-7], "in the middle of a line"),
    ("gradual", "summary.csv", first_lines(5), "incomplete"),
    ("gradual", "summary.csv", lambda text: text.replace("\nscr,1,128,", "\nscr,1,128,x"), "mean"),
    ("gradual", "summary.csv", lambda text: re.sub(r"\w+,10,.*\n", "", text), "ends in year 9 of 10"),
    ("grid", "sweep.csv", lambda text: re.sub(r"(?m)^6,.*\n", "", text), "has 5 of the sweep's 6 points"),
    ("comparison", "variant.csv", None, "variant.csv: is missing"),
])
def test_a_damaged_folder_is_refused_with_the_cause(results, backbook, name, file, change, cause):
    folder = shutil.copytree(results[name], backbook.folder / "copy")
    edit(folder / file, change) if change else (folder / file).unlink()
    assert cause in backbook.refusal("report", folder)
    assert not (folder / "report.html").exists()


def test_an_edited_result_is_flagged_and_a_users_file_is_kept(results, backbook):
    folder = shutil.copytree(results["gradual"], backbook.folder / "copy")
    edit(folder / "summary.csv", lambda text: text.replace("\nscr,1,128,", "\nscr,1,128,1"))
    backbook("report", folder)
    assert "changed since its run: summary.csv" in Page(folder / "report.html").text
    mine = backbook.write("mine/report.html", "my own")
    backbook("report", folder, "--out", "mine", status=3)
    assert mine.read_text() == "my own"


@pytest.mark.parametrize("names", [*COMMANDS, "sharp gradual", "sharp gradual long one-path contagion grid"])
def test_a_browser_finds_no_error_request_or_overlap(results, browser, names):
    browser.open(results.report(*names.split()))
    assert browser.evaluate("document.querySelectorAll('svg').length") >= 2
    assert browser.layout_faults(1200) == browser.layout_faults(360) == []
    visit = browser.visit()
    assert visit.errors == [] and visit.requests == []


def test_the_browser_checks_can_fail(browser, backbook):
    browser.open(backbook.write("bad.html", """<img src="absent.png"><script>undefined_name()</script>
        <svg width=900 height=40><text y=20>one</text><text x=4 y=20>two</text><text x=890 y=20>three</text></svg>"""))
    assert browser.layout_faults(360) == ["the page scrolls sideways", "overlap: one / two", "cut off: three"]
    visit = browser.visit()
    assert "undefined_name" in str(visit.errors) and visit.requests[0].endswith("absent.png")


def test_values_show_on_hover(results, browser):
    report = results.report("sharp")
    browser.resize(1200)
    browser.open(report)
    x, y = browser.evaluate("""(() => {
        const zone = document.querySelectorAll("#lapse-rate rect")[2];
        zone.scrollIntoView({block: "center"});
        const box = zone.getBoundingClientRect();
        return [box.x + box.width / 2, box.y + box.height / 2]; })()""")
    for nudge in (0, 1):  # The scroll's own event may come after the first move, and hides the values.
        browser.call("Input.dispatchMouseEvent", type="mouseMoved", x=x + nudge, y=y)
    shown = browser.evaluate("tip.hidden ? '' : tip.textContent")
    assert shown.startswith("Year: 3\n") and f"Median: {Page(report).column('lapse-rate', 'Median')['3']}" in shown
