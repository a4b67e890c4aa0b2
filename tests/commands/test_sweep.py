"""`sweep` and `merge`. Expected values are those of plain runs, or follow from the options."""
import json
import resource
import shutil
import signal
import subprocess
import time

import pytest

from models import CONTAGION, PARTICIPATING, UNIT_LINKED, each_model
from support import PROGRAM, ROOT, read_rows, sets

SMALL = ["contagion", "--paths", 8, "--set", "simulation.periods_per_year=2"]


def column(folder, name):
    return [row[name] for row in read_rows(folder / "points.csv")]


def assert_point_is_the_run(sweep, prefix, run):
    lines = (sweep / "sweep.csv").read_text().splitlines()
    assert ([line.removeprefix(prefix) for line in lines if line.startswith(prefix)]
            == (run / "summary.csv").read_text().splitlines()[1:])


@each_model
def test_a_point_equals_the_plain_run_to_the_byte(backbook, example):
    sweep = backbook.into_folder("sweep", *example.run, "--vary", f"{example.key}={','.join(example.values)}")
    run = backbook.into_folder("run", *example.run, *sets(f"{example.key}={example.values[1]}"))
    assert_point_is_the_run(sweep, f"2,{column(sweep, example.key)[1]},", run)
    header = (run / "summary.csv").read_text().splitlines()[0]
    assert (sweep / "sweep.csv").read_text().startswith(f"case,{example.key},{header}\n")


@pytest.mark.parametrize("written, expected", [
    ("80%:90%:5%", "0.8 0.85 0.9"), ("0.1:0.3:0.1", "0.1 0.2 0.3"), ("3:1:-1", "3 2 1"), ("2:2:1", "2"),
    ("0:75bp:25bp", "0 0.0025 0.005 0.0075"), ("0, 1%:3%:1%, 1", "0 0.01 0.02 0.03 1"),
    ("0:1:0.3", "0 0.3 0.6 0.9"), ("-0.3:0.3:0.3", "-0.3 0 0.3")])
def test_ranges_are_counted_in_decimals(backbook, written, expected):
    sweep = backbook.into_folder("sweep", *SMALL, "--vary", f"market.drift={written}")
    assert column(sweep, "market.drift") == expected.split()


def test_the_last_key_of_a_grid_changes_fastest_and_values_may_be_yaml(backbook):
    sweep = backbook.into_folder("sweep", *UNIT_LINKED.run, "--vary", "lapse.base=[5%, 4%],3%",
                                 "--vary", "expenses={fixed: 2, inflation: 0},{fixed: 3}")
    assert column(sweep, "lapse.base") == ["[5%, 4%]", "[5%, 4%]", "0.03", "0.03"]
    assert column(sweep, "expenses") == ["{fixed: 2, inflation: 0}", "{fixed: 3}"] * 2
    run = backbook.into_folder("run", *UNIT_LINKED.run, *sets("lapse.base=[5%, 4%]", "expenses.fixed=3"))
    assert_point_is_the_run(sweep, '2,"[5%, 4%]",{fixed: 3},', run)


@pytest.mark.parametrize("table", [
    "case,intensity.floor,market.drift\nbase,,\n=low,0.1,\nfast,,2.5%\n",
    "My cases\r\n\r\nCASE;Intensity.Floor;MARKET.DRIFT;Remark\r\nbase;;;a, b, c, d, e\r\n=low;0,1;;\r\n"
    ";;;\r\nfast;;2,5%;\r\n".encode("utf-16")], ids=["plain", "from a spreadsheet"])
def test_an_empty_cell_keeps_the_base_value(backbook, table):
    sweep = backbook.into_folder("sweep", *SMALL, "--cases", backbook.write("cases.csv", table))
    assert (sweep / "points.csv").read_text() == (
        "case,intensity.floor,market.drift\nbase,,\n'=low,0.1,\nfast,,0.025\n")
    assert_point_is_the_run(sweep, "base,0.2,0.01,", backbook.into_folder("run", *SMALL))
    assert_point_is_the_run(sweep, "fast,0.2,0.025,",
                            backbook.into_folder("run", *SMALL, *sets("market.drift=2.5%")))


def test_each_case_runs_at_each_point_of_a_grid(backbook):
    cases = backbook.write("cases.csv", "case,intensity.floor\na,0.1\nb,0.2\n")
    sweep = backbook.into_folder("sweep", *SMALL, "--cases", cases, "--vary", "market.drift=0,1%")
    assert column(sweep, "case") == ["a #1", "a #2", "b #1", "b #2"]


def test_a_model_is_chosen_before_its_keys_and_paths_start_from_the_table(backbook):
    shutil.copy(ROOT / "data" / "curve-2015.csv", backbook.write("cases/curve.csv", ""))
    cases = backbook.write("cases/cases.csv",
                           "lapse.base,lapse.model,market.opening_curve\n7%,gdv,curve.csv\n")
    sweep = backbook.into_folder("sweep", *PARTICIPATING.run, "--cases", cases)
    run = backbook.into_folder("run", *PARTICIPATING.run, *sets("lapse={model: gdv, base: 7%}"))
    assert_point_is_the_run(sweep, "1,0.07,gdv,curve.csv,", run)


@pytest.mark.parametrize("options, message", [
    ([], "nothing to sweep"),
    (["--vary", "intensity.flor=1,2"], "did you mean 'floor'"),
    (["--vary", "intensity.floor=1,,2"], "a value is empty"),
    (["--vary", "intensity.floor=10%,0.1"], "appears twice"),
    (["--vary", "intensity.floor=1", "--vary", "intensity.floor=2"], "varied twice"),
    (["--vary", "intensity.floor=0:1"], "FROM:TO:STEP"),
    (["--vary", "intensity.floor=0:1:0"], "step of 0"),
    (["--vary", "intensity.floor=1:0:0.5"], "step's sign"),
    (["--vary", "intensity.floor=80%:90%:5"], "% sign"),
    (["--vary", "intensity.floor=0:1:1e-5"], "limit of 100,000"),
    (["--vary", "intensity.floor=1e-300:1e300:1"], "past the limit"),
    (["--vary", "intensity.floor=1:400:1", "--vary", "intensity.decay=1:400:1"], "160,000 points"),
    (["--vary", "output.percentiles=5,95"], "cannot vary"),
    (["--vary", "intensity.floor=1", "--shard", "0/2"], "from 1 to 2"),
    (["--vary", "intensity.floor=1", "--shard", "3"], "I/N"),
    (["--vary", "intensity.floor=1", "--show", "lapses@1.p42"], "output.percentiles"),
    (["--cases", "none.csv"], "none.csv")])
def test_bad_options_are_refused(backbook, options, message):
    assert message in backbook.refusal("sweep", *SMALL, *options)
    assert not (backbook.folder / "results").exists()


@pytest.mark.parametrize("table, messages", [
    ("case,intensity.floor\na,1\nb,-1\nc,x\n", ["cases.csv:3", "case b", "cases.csv:4", "case c"]),
    ("case,intensity.floor\na,1\na,2\n,3\n", ["also on line 2", "name every case"]),
    ("case,shocks.lapse_up\na,#N/A\n", ["'#N/A' is not a number"]),
    ("case,floor\na,1\n", ["did you mean 'intensity.floor'"]),
    ("case,remark\na,1\n", ["no column is a key"])])
def test_all_bad_cases_are_named_before_any_runs(backbook, table, messages):
    refusal = backbook.refusal("sweep", *SMALL, "--cases", backbook.write("cases.csv", table),
                               "--shard", "1/3")
    assert [message for message in messages if message not in refusal] == []
    assert not (backbook.folder / "results").exists()


def shards_of(backbook, count, *options):
    return [backbook.into_folder("sweep", *SMALL, "--vary", "intensity.floor=0.1:0.5:0.1", *options,
                                 "--shard", f"{number}/{count}") for number in range(1, count + 1)]


@pytest.mark.parametrize("count", [3, 7])
def test_shards_merge_into_the_files_of_one_run(backbook, count):
    [whole] = shards_of(backbook, 1)
    merged = backbook.into_folder("merge", *reversed(shards_of(backbook, count)))
    for name in ("sweep.csv", "points.csv", "config.yaml"):
        assert (merged / name).read_bytes() == (whole / name).read_bytes()
    records = [json.loads((folder / "run.json").read_text()) for folder in (merged, whole)]
    assert len({(record["shard"], record["sweep"], record["sweep_sha256"]) for record in records}) == 1


def test_shards_that_do_not_belong_together_are_refused(backbook):
    first, second = shards_of(backbook, 2)
    assert "shard 2/2 is missing" in backbook.refusal("merge", first)
    assert "given twice" in backbook.refusal("merge", first, second, first)
    assert "other inputs" in backbook.refusal("merge", first, shards_of(backbook, 2, "--seed", 5)[1])
    assert "the same way" in backbook.refusal("merge", first, shards_of(backbook, 3)[1])
    assert "not the folder of a finished sweep" in backbook.refusal("merge", first, backbook.folder)
    (second / "sweep.csv").write_text((second / "sweep.csv").read_text()[:-30])
    assert "has changed" in backbook.refusal("merge", first, second)
    assert not (backbook.folder / "results" / "merged").exists()


@pytest.mark.parametrize("how, status", [(signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)])
def test_a_killed_sweep_keeps_its_finished_points(backbook, how, status):
    """The last point would take hours, so the signal always finds the sweep there."""
    def start():
        return subprocess.Popen([PROGRAM, "sweep", "contagion", "--vary", "simulation.paths=8,9,2e8", "--out",
                                 "out", *sets("simulation.periods_per_year=12"), "--threads", "1"],
                                cwd=backbook.folder, stderr=subprocess.PIPE, text=True,
                                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (60, 60)))

    def finished_points():
        return sum(file.read_bytes().count(b"\n") for file in backbook.folder.glob("out/.unfinished-*"))

    with start() as first:
        while first.poll() is None and finished_points() < 2:
            time.sleep(0.01)
        first.send_signal(how)
        assert first.wait() == status
    assert not (backbook.folder / "out" / "sweep.csv").exists()
    with start() as second:
        note = next((line for line in second.stderr if "resuming" in line or "afresh" in line), "")
        second.kill()
    assert "resuming after 2 of 3" in note


def stop_on_a_full_disk(backbook, *command):
    """Returns the journal. A limit on file size stops the sweep at the same point every time."""
    done = subprocess.run([PROGRAM, *map(str, command)], cwd=backbook.folder, capture_output=True,
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000)))
    assert done.returncode == 3, done.stderr
    [journal] = backbook.folder.glob("out/.unfinished-*")
    return journal


@pytest.mark.parametrize("damage", [lambda text: text, lambda text: text[:-10],
                                    lambda text: text[:-200] + b"7" * 99 + text[-101:]],
                         ids=["whole", "torn", "overwritten"])
def test_a_resumed_sweep_has_the_bytes_of_an_unbroken_one(backbook, damage):
    command = ["sweep", *CONTAGION.run, "--vary", "intensity.floor=0.1:0.8:0.1"]
    journal = stop_on_a_full_disk(backbook, *command, "--out", "out")
    lines = journal.read_bytes().split(b"\n")[:3]
    whole = b"\n".join(lines) + b"\n"
    journal.write_bytes(damage(whole))
    reused = 3 if damage(whole) == whole else 2
    assert f"resuming after {reused} of 8" in backbook(*command, "--out", "out").stderr
    assert ((backbook.folder / "out/sweep.csv").read_bytes()
            == (backbook.into_folder(*command) / "sweep.csv").read_bytes())
    assert not journal.exists()


def test_a_changed_table_starts_the_sweep_afresh(backbook):
    def life_table(rate):
        backbook.write("deaths.csv", "age,qx\n" + "".join(f"{age},{rate}\n" for age in range(100)))

    command = ["sweep", "unit-linked-single", *sets("mortality={model: table, file: deaths.csv}"),
               "--vary", "lapse.scale=0.1:0.8:0.1", "--paths", 8, "--years", 1, "--out", "out"]
    life_table(0.001)
    journal = stop_on_a_full_disk(backbook, *command)
    life_table(0.002)
    assert "starting afresh" in backbook(*command).stderr
    assert json.loads((backbook.folder / "out/run.json").read_text())["resumed_points"] == "0"
    assert not journal.exists()


def test_the_overview_shows_the_chosen_figure(backbook):
    shown = backbook("sweep", *CONTAGION.run, "--vary", "intensity.floor=0.1", "--show", "lapses@0.5.p95")
    expected = backbook.summary(*CONTAGION.run, *sets("intensity.floor=0.1"))["lapses", 0.5]["p95"]
    assert ["1", "0.1", f"{expected:.4g}"] in [line.split() for line in shown.stdout.splitlines()]
