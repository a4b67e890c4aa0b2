"""The same command resumes a run that was stopped. Expected values are the bytes of a run that was not."""
import resource
import shutil
import signal
import time

import pytest

from processes import holds_a_folder, started, visible_files, wait_until
from support import ROOT, Backbook, sets

COMPANY = """extends: example-company
simulation: {paths: 96, years: 2}
nested: {fitting_paths: 96, inner_paths: 4, opening_paths: 16, check: {nodes: 0}}
policies: {file: policies.csv}
solvency: {reported: {own_funds: 5e8, scr: 2.5e8, tolerance: 200%}}
"""
# The reported figures are those of policies.csv, so the run still reads the table that this replaces.
RUN = ["run", "company.yaml", *sets("policies.file=other-policies.csv", "output.paths=[solvency_ratio]")]


def write_company(backbook):
    backbook.write("company.yaml", COMPANY)
    for name in "policies.csv", "other-policies.csv":
        shutil.copy(ROOT / "data/example-company/policies.csv", backbook.folder / name)


def journal_of(backbook):
    return backbook.folder / "out/.backbook-journal"


def record_ends(journal):
    """A record is a line that ends with a size, and then so many bytes."""
    text, ends = journal.read_bytes() if journal.exists() else b"", [0]
    while (line_end := text.find(b"\n", ends[-1])) >= 0:
        ends.append(line_end + 1 + int(text[ends[-1]:line_end].split()[-1]))
    return [end for end in ends[1:] if end <= len(text)]


def stop_midway(backbook, command, how=signal.SIGINT, once=lambda: True):
    """Returns its standard error. The run is paused nearly all the time, which makes it long on any machine."""
    with started(backbook.folder, *command, "--threads", 1, "--out", "out") as process:
        def has_crawled_far_enough():
            process.send_signal(signal.SIGCONT)
            time.sleep(0.01)
            process.send_signal(signal.SIGSTOP)
            time.sleep(0.25)
            assert process.poll() is None, process.stderr.read()
            return len(record_ends(journal_of(backbook))) >= 3

        wait_until(lambda: holds_a_folder(process.pid) and once())
        wait_until(has_crawled_far_enough, 300)
        process.send_signal(how)
        process.send_signal(signal.SIGCONT)
        assert process.wait(60) == (-how if how == signal.SIGKILL else 130)
        return process.stderr.read()


def finish(backbook, command, expected=None, **options):
    """Returns its standard error, once the folder has proved to be that of an unbroken run."""
    said = backbook(*command, "--threads", 2, "--out", "out", **options).stderr
    assert visible_files(backbook.folder / "out") == (
        expected or visible_files(backbook.into_folder(*command, **options)))
    assert [path.name for path in backbook.folder.glob("out/.*")] == [".backbook-files"]
    return said


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    """The journal of an interrupted RUN, and the files of a whole one."""
    backbook = Backbook(tmp_path_factory.mktemp("resume"))
    write_company(backbook)
    stop_midway(backbook, RUN)
    return journal_of(backbook).read_bytes(), visible_files(backbook.into_folder(*RUN))


@pytest.fixture
def whole_run(backbook, first_run):
    """Leaves the folder as the interrupted RUN left it, and gives the files of a whole one."""
    write_company(backbook)
    backbook.write("out/.backbook-journal", first_run[0])
    return first_run[1]


@pytest.mark.parametrize("command, how", [
    (RUN, signal.SIGINT), (RUN, signal.SIGKILL),
    (["value", "example-company", "--paths", 2048], signal.SIGTERM),
    (["compare", "company.yaml", "--variant-set", "crediting.participation=95%"], signal.SIGINT),
    (["solve", "company.yaml", "--years", 1, "--vary", "dividends.target_ratio=150%:250%", "--until",
      "solvency_ratio@1.mean=1000%"], signal.SIGINT),
], ids=["run", "killed run", "value", "compare", "solve"])
def test_a_resumed_run_has_the_bytes_of_an_unbroken_one(backbook, command, how):
    write_company(backbook)
    backbook("run", "sharp-rise", "--paths", 2, "--out", "out")
    earlier = visible_files(backbook.folder / "out")
    said = stop_midway(backbook, command, how)
    assert how == signal.SIGKILL or "The same command resumes" in said
    assert visible_files(backbook.folder / "out") == earlier
    assert finish(backbook, command, status=1 if command[0] == "solve" else 0).count("resuming") == 1


def test_a_sweep_resumes_within_a_point(backbook):
    """The first point finds the gap to the reported figures, but on resuming the second has to."""
    write_company(backbook)
    command = ["sweep", "company.yaml", "--vary", "crediting.participation=90%,95%"]
    said = stop_midway(backbook, command,
                       once=lambda: any(file.stat().st_size for file in backbook.folder.glob("out/.unfinished-*")))
    assert "The same command resumes" in said
    said = finish(backbook, command)
    assert "resuming after 1 of 2" in said and said.count("resuming") == 1


@pytest.mark.parametrize("damage", [lambda text: text[:-1], lambda text: text[:-9] + b"7" * 4096,
                                    lambda text: text[:-1] + bytes([text[-1] ^ 1])],
                         ids=["torn", "overwritten", "one bit"])
def test_the_records_before_a_damaged_one_are_used(backbook, whole_run, damage):
    journal = journal_of(backbook)
    journal.write_bytes(damage(journal.read_bytes()[:record_ends(journal)[2]]))
    assert "resuming the unfinished run here, with 2 of" in finish(backbook, RUN, whole_run)


@pytest.mark.parametrize("text", [b"", b"checksum key 99999999999999999\n", bytes(range(256))])
def test_a_garbled_journal_is_dropped(backbook, whole_run, text):
    journal_of(backbook).write_bytes(text)
    assert "starting afresh" in finish(backbook, RUN, whole_run)


@pytest.mark.parametrize("table", ["other-policies.csv", "policies.csv"])
def test_a_changed_table_starts_the_run_afresh(backbook, whole_run, table):
    backbook.write(table, "".join((backbook.folder / table).read_text().splitlines(keepends=True)[:-1]))
    assert "starting afresh" in finish(backbook, RUN)
    assert visible_files(backbook.folder / "out")["summary.csv"] != whole_run["summary.csv"]


def test_a_changed_key_starts_the_run_afresh(backbook, whole_run):
    assert "starting afresh" in finish(backbook, [*RUN, *sets("crediting.participation=95%")])


def test_another_instruction_set_starts_the_run_afresh(backbook, whole_run):
    if '"baseline"' in (backbook.into_folder("run", "sharp-rise", "--paths", 2) / "run.json").read_text():
        pytest.skip("needs two instruction sets")
    assert "starting afresh" in finish(backbook, RUN, env={"BACKBOOK_ISA": "baseline"})


def test_a_journal_that_cannot_grow_does_not_stop_the_run(backbook, whole_run):
    limit = max(journal_of(backbook).stat().st_size, *map(len, whole_run.values()))
    with started(backbook.folder, *RUN, "--out", "out",
                 preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))) as process:
        assert process.wait(300) == 0
    assert visible_files(backbook.folder / "out") == whole_run


def test_a_second_run_leaves_the_journal_of_the_first_alone(backbook, whole_run):
    with started(backbook.folder, *RUN, "--threads", 1, "--out", "out") as process:
        wait_until(lambda: holds_a_folder(process.pid))
        process.send_signal(signal.SIGSTOP)
        assert "another run is writing" in backbook(*RUN, "--seed", 5, "--out", "out", status=3).stderr
        assert journal_of(backbook).exists()
        process.send_signal(signal.SIGCONT)
        assert process.wait(300) == 0
    assert visible_files(backbook.folder / "out") == whole_run
