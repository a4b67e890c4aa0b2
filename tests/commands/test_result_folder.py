"""A result folder holds one whole run and the user's own files, whatever happens."""
import fcntl
import hashlib
import json
import os
import random
import re
import resource
import shutil
import signal
import subprocess
import time
from collections import Counter

import pytest

from insurer_support import EXAMPLE_AS_STUDY, LEAST_FIT
from processes import ENDLESS, holds_a_folder, launched, started, streamed_files, visible_files, wait_until, works
from support import PROGRAM, sets

SMALL = ["run", "sharp-rise", "--paths", "20", "--years", "1", "--quiet"]
WITH_PATHS = sets("output.paths=[solvency_ratio]")
STREAMING = [*ENDLESS, *sets("output.paths=[rate_10y, assets_market, assets_book, own_funds, scr, premiums]")]
OLD = [*SMALL, "--seed", "1", *WITH_PATHS, "--out", "out"]
NEW = [*SMALL, "--seed", "2", "--out", "out"]
CHANGING_CALLS = "/^(mkdir|rmdir|rename|link|symlink|unlink)"
needs_strace = pytest.mark.skipif(not works("strace", "true"), reason="strace cannot run here")


def litter(folder):
    return [path for path in folder.rglob("*")
            if path.is_symlink() or (path.name.startswith(".") and path.name != ".backbook-files")]


def is_one_of(found, *runs):
    """Whether these are all of one run's files, or some of them without the run.json that would vouch for them."""
    return found in runs or ("run.json" not in found and any(found.items() <= run.items() for run in runs))


def strace(*expressions):
    return ["strace", "-o", "calls.txt", *[word for text in expressions for word in ("-e", text)]]


class Rerun:
    """A folder with an old run and a file of the user's in it, or no folder at all, and a new run to come."""

    def __init__(self, backbook, has_old_run):
        self.folder, self.out, self.saved = backbook.folder, backbook.folder / "out", backbook.folder / "saved"
        if has_old_run:
            backbook(*OLD)
            backbook.write("out/inputs/mine.txt", "mine")
            shutil.copytree(self.out, self.saved)
        self.old = visible_files(self.out)
        assert launched(self.folder, strace(f"trace={CHANGING_CALLS}"), *NEW).returncode == 0
        self.new = visible_files(self.out)
        counts = Counter(re.findall(r"^(\w+)\(", (self.folder / "calls.txt").read_text(), re.M))
        self.steps = [(call, number + 1) for call, count in counts.items() for number in range(count)]

    def with_fault(self, call, number, fault):
        shutil.rmtree(self.out, ignore_errors=True)
        if self.saved.exists():
            shutil.copytree(self.saved, self.out)
        return launched(self.folder, strace(f"trace={call}", f"inject={call}:{fault}:when={number}"), *NEW)


@needs_strace
@pytest.mark.parametrize("has_old_run", [True, False])
def test_a_kill_before_any_change_to_the_disk_mixes_no_runs_and_loses_none(backbook, has_old_run):
    rerun = Rerun(backbook, has_old_run)
    seeds_seen = set()
    for call, number in rerun.steps if has_old_run else rerun.steps[::4]:
        assert rerun.with_fault(call, number, "signal=KILL").returncode == -9
        found = visible_files(rerun.out)
        assert is_one_of(found, rerun.old, rerun.new), (call, number)
        if "run.json" not in found:
            backbook.refusal("report", "out")
        with started(backbook.folder, *ENDLESS, "--out", "out") as next_run:
            wait_until(lambda: holds_a_folder(next_run.pid))
            next_run.terminate()
            assert next_run.wait(60) == 130
        found = visible_files(rerun.out)
        assert found in (rerun.old, rerun.new) and litter(backbook.folder) == [], (call, number)
        if found:
            seed = json.loads((rerun.out / "run.json").read_text())["seed"]
            assert seed == (1 if found == rerun.old else 2)
            seeds_seen.add(seed)
        backbook(*NEW)
        assert (visible_files(rerun.out), litter(backbook.folder)) == (rerun.new, []), (call, number)
    assert not has_old_run or seeds_seen == {1, 2}


@needs_strace
@pytest.mark.parametrize("error, message", [("ENOSPC", "the disk is full"), ("EBUSY", "resource busy")])
def test_a_failure_during_the_switch_leaves_the_old_run(backbook, error, message):
    rerun = Rerun(backbook, True)
    steps = [step for step in rerun.steps if step[0].startswith("rename")]
    assert len(steps) > len(rerun.new)
    for call, number in steps:
        done = rerun.with_fault(call, number, f"error={error}")
        assert done.returncode == 3 and message in done.stderr
        assert (visible_files(rerun.out), litter(backbook.folder)) == (rerun.old, []), (call, number)


@needs_strace
def test_a_file_of_the_users_made_after_a_kill_is_not_replaced(backbook):
    rerun = Rerun(backbook, True)
    rerun.with_fault("/^rename", 2, "signal=KILL")
    mine = backbook.write("out/run.json", "mine")
    assert "run.json: is in the way" in backbook(*NEW, status=3).stderr
    assert mine.read_text() == "mine"
    mine.unlink()
    backbook(*NEW)
    assert (visible_files(rerun.out), litter(backbook.folder)) == (rerun.new, [])


@pytest.mark.parametrize("current", ["old", "new"])
def test_links_that_a_killed_run_of_an_earlier_version_left_become_files(backbook, current):
    out, workspace = backbook.folder / "out", backbook.folder / "out/.backbook-partial-0123456789abcdef"
    workspace.mkdir(parents=True)
    (out / "inputs").mkdir()
    for generation, command in (("old", OLD), ("new", NEW)):
        backbook(*command[:-1], workspace / generation)
    (workspace / "current").symlink_to(current)
    for name in [*visible_files(workspace / "old"), ".backbook-files"]:
        (out / name).symlink_to(f"{'../' * name.count('/')}{workspace.name}/current/{name}")
    before = visible_files(workspace / current)
    backbook("report", "out")
    (out / "report.html").unlink()
    assert (visible_files(out), litter(backbook.folder)) == (before, [])


@needs_strace
def test_a_disk_without_links_or_locks_gets_the_same_files(backbook):
    large = ["run", "sharp-rise", "--paths", 8000, *WITH_PATHS]
    backbook(*OLD)
    done = launched(backbook.folder, strace("inject=/^(sym)?link|^flock:error=ENOSYS"), *large, "--out", "out")
    assert done.returncode == 0 and (backbook.folder / "out/paths.csv").stat().st_size > 1 << 20
    assert visible_files(backbook.folder / "out") == visible_files(backbook.into_folder(*large))


def test_a_file_that_is_removed_while_it_is_written_fails_the_run(backbook):
    backbook(*OLD)
    out = backbook.folder / "out"
    before = visible_files(out)
    with started(backbook.folder, *STREAMING, "--out", "out") as run:
        wait_until(lambda: streamed_files(out))
        streamed_files(out)[0].unlink()
        assert run.wait(60) == 3
    assert (visible_files(out), litter(backbook.folder)) == (before, [])


@pytest.mark.parametrize("command", [["run", *WITH_PATHS], ["sweep", "--vary", "crediting.participation=80%:90%:2%"]],
                         ids=lambda command: command[0])
def test_kills_at_arbitrary_moments(backbook, command):
    def arguments(seed, out):
        return [*command, "sharp-rise", "--paths", 2000, "--years", 3, "--seed", seed, "--out", out, "--quiet"]

    backbook(*arguments(1, "out"))
    began = time.monotonic()
    backbook(*arguments(2, "whole"))
    duration = time.monotonic() - began
    out = backbook.folder / "out"
    old, new = visible_files(out), visible_files(backbook.folder / "whole")
    moments = random.Random(1)
    for moment in sorted(moments.uniform(0, 1.1 * duration) for _ in range(8)):
        with started(backbook.folder, *arguments(2, "out")):
            time.sleep(moment)
        assert is_one_of(visible_files(out), old, new)
    backbook(*arguments(2, "out"))
    assert (visible_files(out), litter(backbook.folder)) == (new, [])


@pytest.mark.skipif(not works("unshare", "-rm", "mount", "-t", "tmpfs", "none", "/tmp"),
                    reason="no small disk can be mounted here")
def test_a_full_disk_is_named_and_leaves_the_old_run(backbook):
    (backbook.folder / "disk").mkdir()
    script = """mount -t tmpfs -o size=300k none disk && "$@" --paths 20 && cp -a disk/out before
                "$@" --paths 30000; status=$?; cp -a disk after; exit $status"""
    done = launched(backbook.folder, ["unshare", "-rm", "sh", "-c", script, "sh"],
                    "run", "sharp-rise", "--years", 2, *WITH_PATHS, "--out", "disk/out", "--quiet")
    assert done.returncode == 3 and "the disk is full" in done.stderr
    assert visible_files(backbook.folder / "after/out") == visible_files(backbook.folder / "before") != {}
    assert litter(backbook.folder / "after") == []


def test_a_file_size_limit_is_named_and_leaves_nothing(backbook):
    done = launched(backbook.folder, [], *NEW, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (999, 999)))
    assert done.returncode == 3 and "File too large" in done.stderr
    assert list(backbook.folder.iterdir()) == []


@pytest.mark.parametrize("has_old_run", [True, False])
def test_a_second_run_into_a_busy_folder_is_refused(backbook, has_old_run):
    if has_old_run:
        backbook(*OLD)
    before = visible_files(backbook.folder / "out")
    (backbook.folder / "link").symlink_to("out")
    with started(backbook.folder, *ENDLESS, "--out", "link") as first:
        wait_until(lambda: holds_a_folder(first.pid))
        assert "another run is writing to this folder" in backbook(*NEW, status=3).stderr
        assert first.poll() is None
    assert visible_files(backbook.folder / "out") == before
    backbook(*NEW)


def test_racing_runs_leave_one_whole_run(backbook):
    whole = [visible_files(backbook.into_folder(*SMALL[:-1], "--seed", seed)) for seed in (1, 2)]
    for round_number in range(8):
        out = backbook.folder / f"race-{round_number // 2}"
        with started(backbook.folder, *SMALL, "--seed", 1, "--out", out) as a:
            with started(backbook.folder, *SMALL, "--seed", 2, "--out", out) as b:
                ends = sorted((process.wait(), process.stderr.read()) for process in (a, b))
        assert ends[0][0] == 0 and (ends[1][0] == 0 or "another run" in ends[1][1]), ends
        assert visible_files(out) in whole
    assert litter(backbook.folder) == []


def test_what_a_killed_first_run_left_is_hidden_and_goes_with_the_next_run(backbook):
    out = backbook.folder / "out"
    with started(backbook.folder, *STREAMING, "--out", "out") as run:
        wait_until(lambda: streamed_files(out))
    assert run.returncode == -9 and visible_files(out) == {}
    backbook(*NEW)
    assert litter(backbook.folder) == []


def test_stale_files_go_and_the_users_stay(backbook):
    backbook(*OLD, "--report")
    out = backbook.folder / "out"
    assert {"paths.csv", "report.html"} < visible_files(out).keys()
    for name in ("notes.txt", "cohorts.csv", "inputs/mine.csv", "more/summary.csv"):
        backbook.write(f"out/{name}", "mine")
    backbook("run", "contagion", "--paths", 10, "--out", "out")
    found = visible_files(out)
    assert not {"paths.csv", "report.html", "inputs/history.csv"} & found.keys()
    assert list(found.values()).count(b"mine") == 4


@pytest.mark.parametrize("name", ["config.yaml", "summary.csv", "run.json", "inputs/history.csv", "inputs"])
def test_a_users_file_in_the_way_is_refused_before_the_run(backbook, name):
    backbook.write(name, "mine")
    assert "is in the way" in backbook(*ENDLESS, "--out", ".", status=3).stderr
    assert (backbook.folder / name).read_text() == "mine"
    assert list(visible_files(backbook.folder)) == [name] and litter(backbook.folder) == []


def test_a_link_never_leads_results_elsewhere(backbook):
    backbook(*OLD)
    backbook.write("elsewhere.csv", "mine")
    (backbook.folder / "out/summary.csv").unlink()
    (backbook.folder / "out/summary.csv").symlink_to("../elsewhere.csv")
    assert "is in the way" in backbook(*NEW, status=3).stderr
    assert (backbook.folder / "elsewhere.csv").read_text() == "mine"


def test_edited_files_are_kept(backbook):
    backbook(*OLD)
    config = backbook.folder / "out/config.yaml"
    edited = config.read_text().replace("seed: 1", "seed: 5  # my choice")
    config.write_text(edited)
    backbook.write("out/paths.csv", "annotated")
    assert "config.edited-1.yaml" in backbook("run", config, "--set", "output.paths=null", "--out", "out").stderr
    found = visible_files(config.parent)
    assert (found["config.edited-1.yaml"].decode(), found["paths.csv"]) == (edited, b"annotated")
    assert json.loads((config.parent / "run.json").read_text())["seed"] == 5


@pytest.mark.parametrize("out", [".", "a/b/c/", "link", "link/inside", "dangling", "with space/ü"])
def test_any_folder_will_do_twice(backbook, out):
    (backbook.folder / "real").mkdir()
    (backbook.folder / "link").symlink_to("real")
    (backbook.folder / "dangling").symlink_to("later")
    backbook(*SMALL, "--out", out)
    inode = (backbook.folder / out).stat().st_ino
    backbook(*SMALL, "--seed", 2, "--out", out)
    assert json.loads((backbook.folder / out / "run.json").read_text())["seed"] == 2
    assert (backbook.folder / out).stat().st_ino == inode
    assert sorted(path.name for path in litter(backbook.folder)) == ["dangling", "link"]


def test_a_result_folder_inside_another_survives(backbook):
    backbook(*SMALL, "--out", "out/inner")
    inner = visible_files(backbook.folder / "out/inner")
    backbook(*OLD)
    backbook(*NEW)
    assert visible_files(backbook.folder / "out/inner") == inner


def test_a_file_in_place_of_the_folder_is_named(backbook):
    backbook.write("out", "mine")
    for out in ("out", "out/below"):
        assert f"{out}: cannot be written (Not a directory)" in backbook(*ENDLESS, "--out", out, status=3).stderr


def test_bad_input_leaves_the_old_run(backbook):
    backbook(*OLD)
    before = visible_files(backbook.folder)
    backbook.refusal(*NEW, "--set", "lapse.modle=constant")
    assert visible_files(backbook.folder) == before


@pytest.mark.parametrize("scenario", ["sharp-rise", "contagion", "unit-linked-single"])
def test_a_folder_reruns_anywhere_and_only_its_record_differs(backbook, scenario):
    def all_but_the_record(folder):
        return visible_files(folder), (folder / ".backbook-files").read_bytes()

    first = backbook.into_folder("run", scenario, "--paths", 200)
    expected = all_but_the_record(first)
    moved = first.rename(backbook.folder / "moved")
    assert all_but_the_record(backbook.into_folder("run", moved / "config.yaml")) == expected
    backbook("run", moved / "config.yaml", "--out", moved)
    assert all_but_the_record(moved) == expected
    (moved / ".backbook-files").unlink()
    backbook("run", moved, "--out", moved)
    assert all_but_the_record(moved) == expected


def test_the_lock_is_on_a_file_which_network_disks_share(backbook):
    backbook(*OLD)
    with open(backbook.folder / "out/.backbook-lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert "another run is writing" in backbook(*NEW, status=3).stderr
    backbook(*NEW)
    assert litter(backbook.folder) == []


@needs_strace
def test_no_two_runs_use_the_same_temporary_names(backbook):
    def workspaces():
        launched(backbook.folder, strace("trace=/^mkdir"), *NEW)
        return set(re.findall(r"\.backbook-partial[\w-]*", (backbook.folder / "calls.txt").read_text()))

    first, second = workspaces(), workspaces()
    assert first and second and not first & second


@pytest.mark.parametrize("name, command", [
    ("segments.csv", ["run", EXAMPLE_AS_STUDY]), ("martingale.csv", ["value", "low-rates"]),
    ("sensitivities.csv", ["run", "contagion", "--set", "simulation.event_budget=1e15"]),
    ("checks.csv", ["scenarios", "sharp-rise"]),
    ("inputs/history.csv", ["solve", "sharp-rise", "--vary", "crediting.participation=0:1", "--until", "scr=1"])])
def test_a_clash_of_names_is_found_before_the_first_path(backbook, name, command):
    backbook.write(f"out/{name}", "mine")
    assert f"{name}: is in the way" in backbook(*command, "--paths", "1e9", "--out", "out", status=3).stderr


def test_without_out_each_command_has_a_folder_of_its_own(backbook):
    small = ["sharp-rise", "--paths", 4, "--years", 1, "--set", "policies.term=5"]
    vary = ["--vary", "crediting.participation=80%,90%"]
    for name in ("levers", "value"):
        backbook("sweep", *small, "--cases", backbook.write(f"{name}.csv", "crediting.participation\n80%\n"))
    backbook("sweep", *small, *vary)
    backbook("sweep", *small, *vary, "--shard", "2/2")
    backbook("solve", *small, "--vary", "crediting.participation=80%:90%", "--until", "scr@1.mean=1", status=1)
    backbook("value", *small, status=None)
    backbook("run", *small)

    def commands():
        return {record.parent.name.removeprefix("sharp-rise"): json.loads(record.read_text())["command"]
                for record in backbook.folder.glob("results/*/run.json")}

    expected = {"": "run", "-value": "value", "-solve": "solve", "-sweep": "sweep", "-sweep-shard-2": "sweep",
                "-levers": "sweep", "-sweep-value": "sweep"}
    assert commands() == expected
    backbook("run", *small, "--value", status=None)
    assert commands() == {**expected, "-value": "run"}


def test_replacing_another_commands_results_is_said(backbook):
    backbook("sweep", *SMALL[1:], "--vary", "crediting.participation=80%,90%", "--out", "results/sharp-rise")
    assert "`sweep`, which `run` has replaced, removing points.csv, sweep.csv" in backbook(*SMALL).stderr
    assert backbook(*SMALL).stderr == ""


@pytest.mark.parametrize("report_first", [False, True])
def test_a_folder_that_lost_its_hidden_file_keeps_nothing_stale_under_a_results_name(backbook, report_first):
    backbook(*OLD, "--report")
    out = backbook.folder / "out"
    old = visible_files(out)
    (out / ".backbook-files").unlink()
    backbook.write("out/inputs/mine.csv", "mine")
    if report_first:
        backbook("report", out)
    backbook("run", "contagion", "--paths", 10, "--out", "out")
    found = visible_files(out)
    assert not {"paths.csv", "report.html", "inputs/history.csv"} & found.keys()
    assert (found["paths.edited-1.csv"], found["inputs/mine.csv"]) == (old["paths.csv"], b"mine")
    backbook(*OLD, "--report")


def test_without_the_hidden_file_a_workbook_is_ours_and_a_table_of_model_points_is_not(backbook):
    backbook(*OLD)
    backbook("report", "out", "--xlsx")
    out = backbook.folder / "out"
    (out / ".backbook-files").unlink()
    mine = backbook.write("out/model_points.csv", "mine")
    backbook(*OLD)
    assert not (out / "report.xlsx").exists() and mine.read_text() == "mine"
    backbook("report", "out", "--xlsx")


def test_every_result_file_is_known_again_without_the_hidden_file(backbook):
    commands = [["trace", "sharp-rise"], ["trace", "contagion"], ["trace", "unit-linked-single"],
                ["run", "example-company", *sets("output.cohorts=true", LEAST_FIT)], ["value", "low-rates"],
                ["run", "unit-linked-dynamic", *sets("solvency.linearity_scan=true", "lapse.dynamic.two_runs=true")],
                ["scenarios", "sharp-rise"], ["compare", "sharp-rise", "low-rates"],
                ["trace", "example-company", "--export-year", 1, *sets(LEAST_FIT)]]
    expected = visible_files(backbook.into_folder(*SMALL[:-1])).keys()
    for command in commands:
        out = backbook.into_folder(*command, "--paths", 2, "--years", 1)
        (out / ".backbook-files").unlink()
        backbook(*SMALL, "--out", out)
        assert {name for name in visible_files(out) if ".edited-" not in name} == expected, command


def test_the_record_has_the_hashes_of_the_bytes_that_were_read(backbook):
    backbook("init", "sharp-rise", "mine")
    files = [backbook.folder / "mine/scenario.yaml", backbook.folder / "mine/data/history.csv"]
    hashes = {hashlib.sha256(file.read_bytes()).hexdigest() for file in files}
    with started(backbook.folder, "run", "mine", "--paths", 150_000, "--threads", 1, *WITH_PATHS,
                 "--out", "out") as run:
        wait_until(lambda: streamed_files(backbook.folder / "out"))
        os.kill(run.pid, signal.SIGSTOP)
        files[0].write_text("edited")
        files[1].unlink()
        os.kill(run.pid, signal.SIGCONT)
        assert run.wait() == 0
    assert hashes < {each["sha256"] for each in json.loads((backbook.folder / "out/run.json").read_text())["inputs"]}


def test_a_scenario_from_a_pipe_has_its_hash(backbook):
    text = "extends: sharp-rise\n"
    assert subprocess.run([PROGRAM, "run", "/dev/stdin", *SMALL[2:], "--out", "out"], cwd=backbook.folder, text=True,
                          input=text).returncode == 0
    assert hashlib.sha256(text.encode()).hexdigest() in (backbook.folder / "out/run.json").read_text()


@needs_strace
def test_a_sweep_parses_its_scenario_file_once(backbook):
    file = backbook.into_folder("scenarios", *SMALL[1:-1]) / "scenarios.csv"
    done = launched(backbook.folder, strace("trace=openat"), "sweep", *SMALL[1:], "--set",
                    f"market.scenario_file={file}", "--vary", "crediting.participation=80%:84%:1%")
    assert done.returncode == 0
    assert len(re.findall(r'/backbook-\w{6}".*O_CREAT', (backbook.folder / "calls.txt").read_text())) == 1


def test_a_missing_temporary_folder_is_named(backbook):
    file = backbook.into_folder("scenarios", *SMALL[1:-1]) / "scenarios.csv"
    done = backbook(*SMALL, "--set", f"market.scenario_file={file}", env={"TMPDIR": "/no/such"}, status=3)
    assert "/no/such" in done.stderr and "set TMPDIR" in done.stderr


@needs_strace
def test_threads_that_cannot_start_leave_the_work_to_the_others(backbook):
    run = ["run", "sharp-rise", "--paths", 1000, "--years", 1]
    done = launched(backbook.folder, strace("inject=/^clone:error=EAGAIN"), *run, "--threads", 4, "--out", "out")
    assert done.returncode == 0, done.stderr
    assert visible_files(backbook.folder / "out") == visible_files(backbook.into_folder(*run))
