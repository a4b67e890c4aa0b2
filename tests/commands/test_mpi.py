"""Under mpirun the ranks share the work and give the same bytes as one process."""
import json
import os
import shutil
import signal
from pathlib import Path

import pytest

from processes import ENDLESS, holds_a_folder, launched, started, visible_files, wait_until
from support import PROGRAM, ROOT, sets

pytestmark = pytest.mark.skipif(not shutil.which("mpirun") or b"MPI_Init_thread" not in PROGRAM.read_bytes(),
                                reason="needs Open MPI, built in")
ON_THIS_MACHINE = ("--allow-run-as-root --oversubscribe --bind-to none --mca plm isolated --mca pml ob1 "
                   "--mca btl self,vader --mca oob_tcp_if_include lo").split()


def mpirun(ranks):
    return ["mpirun", *ON_THIS_MACHINE, "-n", str(ranks)]


def ranks_of(job):
    pids = [pid for task in Path(f"/proc/{job.pid}/task").iterdir() for pid in (task / "children").read_text().split()]
    return [int(pid) for pid in pids]


@pytest.mark.parametrize("ranks, command", [
    (3, ["run", "sharp-rise", "--paths", 9001, "--years", 3, *sets("output.paths=[solvency_ratio]")]),
    (3, ["run", "sharp-rise", "--paths", 130, "--report"]),
    (2, ["run", "sharp-rise", "--years", 2, "--sampling", "sobol", "--precision", "lapse_rate@2=0.001%"]),
    (2, ["value", "sharp-rise", "--paths", 300]),
    (3, ["run", "low-rates", "--paths", 130, "--years", 2,
         *sets("nested={fitting_paths: 200, opening_paths: 600, check: {nodes: 3, inner_paths: 64, tolerance: 50%}}")]),
    (2, ["run", "low-rates", "--paths", 1, "--years", 2, *sets("nested={opening_paths: 600, inner_paths: 600}")]),
    (3, ["run", "contagion", "--paths", 2100]),
    (2, ["run", "unit-linked-dynamic", "--paths", 600]),
    (2, ["sweep", "sharp-rise", "--paths", 300, "--years", 2, "--vary", "crediting.participation=80%,85%,90%"]),
    (2, ["compare", "sharp-rise", "low-rates", "--paths", 300, "--years", 2]),
], ids=lambda value: "-".join(value[:2]) if isinstance(value, list) else value)
def test_ranks_give_the_same_files_and_words_as_one_process(backbook, ranks, command):
    alone = backbook(*command, "--out", "out")
    expected = visible_files((backbook.folder / "out").rename(backbook.folder / "alone"))
    spread = launched(backbook.folder, mpirun(ranks), *command, "--threads", 2, "--out", "out")
    assert (spread.returncode, spread.stdout, spread.stderr) == (0, alone.stdout, alone.stderr)
    found = visible_files(backbook.folder / "out")
    assert found.keys() == expected.keys()
    assert [name for name in found if found[name] != expected[name]] == []
    assert json.loads((backbook.folder / "out/run.json").read_text())["ranks"] == ranks


def test_a_command_that_does_not_simulate_runs_once(backbook):
    assert launched(backbook.folder, mpirun(2), "show", "sharp-rise").stdout == backbook("show", "sharp-rise").stdout


def test_bad_input_is_reported_once(backbook):
    done = launched(backbook.folder, mpirun(3), "run", "sharp-rise", "--set", "lapse.modle=constant")
    assert done.returncode == 2 and done.stderr.count("lapse.modle: unknown key") == 1


def test_ranks_with_different_command_lines_are_refused(backbook):
    done = launched(backbook.folder, [*mpirun(1), PROGRAM, "run", "low-rates", ":", "-n", 1], "run", "sharp-rise")
    assert done.returncode == 2 and "different command lines" in done.stderr


def test_a_rank_that_reads_another_version_of_a_file_ends_the_job(backbook):
    for rank in (0, 1):
        backbook.write(f"{rank}/mine.yaml", f"extends: sharp-rise\nsimulation: {{seed: {rank}}}\n")
    in_own_folder = ["sh", "-c", 'cd $OMPI_COMM_WORLD_RANK && exec "$@"', "sh"]
    done = launched(backbook.folder, [*mpirun(2), *in_own_folder], "run", "mine.yaml")
    assert done.returncode == 2 and "Rank 1: mine.yaml: differs from the lead rank's copy" in done.stderr
    assert sorted(visible_files(backbook.folder)) == ["0/mine.yaml", "1/mine.yaml"]


def test_a_lead_that_cannot_write_ends_the_job(backbook):
    backbook.write("out", "mine")
    done = launched(backbook.folder, mpirun(2), *ENDLESS, "--out", "out")
    assert done.returncode == 3 and "out: cannot be written" in done.stderr


@pytest.mark.parametrize("kills_the_lead", [False, True])
def test_a_rank_that_dies_ends_the_job_and_leaves_the_old_run(backbook, kills_the_lead):
    out = backbook.into_folder("run", "sharp-rise", "--paths", 20)
    before = visible_files(out)
    with started(backbook.folder, *ENDLESS, "--out", out, launcher=mpirun(2)) as job:
        wait_until(lambda: any(map(holds_a_folder, ranks_of(job))))
        ranks = ranks_of(job)
        [victim] = [pid for pid in ranks if holds_a_folder(pid) == kills_the_lead]
        os.kill(victim, signal.SIGKILL)
        assert job.wait(60) != 0
    assert visible_files(out) == before
    backbook("run", "sharp-rise", "--paths", 20, "--out", out)


def test_the_manuals_batch_script_runs(backbook):
    """Without Slurm: mpirun stands in for the allocation, and the run is made small."""
    page = (ROOT / "docs/guide/clusters.md").read_text()
    script = "#!/bin/bash" + page.split("#!/bin/bash")[1].split("```")[0]
    script = script.replace("mpirun", " ".join(mpirun(2))).replace(" backbook ", f" {PROGRAM} ").replace("1e8", "300")
    script = script.replace("--map-by slot:PE=$SLURM_CPUS_PER_TASK", "")
    done = launched(backbook.folder, ["bash", backbook.write("job.sh", script)],
                    env={**os.environ, "SLURM_CPUS_PER_TASK": "1", "SLURM_JOB_ID": "7"})
    assert done.returncode == 0, done.stderr
    assert json.loads((backbook.folder / "results/job-7/run.json").read_text())["ranks"] == 2


def test_ranks_use_no_journal_and_remove_that_of_an_earlier_run(backbook):
    journal = backbook.write("out/.backbook-journal", "of an earlier run")
    spread = launched(backbook.folder, mpirun(2), "run", "sharp-rise", "--paths", 130, "--out", "out")
    assert spread.returncode == 0 and "unfinished" not in spread.stderr and not journal.exists()
