"""Watching the program while it runs, and comparing the folders that it leaves."""
import os
import signal
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from support import PROGRAM

ENDLESS = ["run", "sharp-rise", "--paths", "1e9", "--threads", "1"]


def visible_files(folder):
    """{name: bytes} of what a reader finds, but for run.json's bytes, which hold timings."""
    found = {str(path.relative_to(folder)): path for path in Path(folder).rglob("*") if path.is_file()}
    return {name: b"" if name == "run.json" else path.read_bytes()
            for name, path in found.items() if not name.startswith(".")}


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)


def holds_a_folder(pid):
    """The program locks its result folder just before it simulates."""
    with suppress(OSError):
        return any("FLOCK" in path.read_text() for path in Path(f"/proc/{pid}/fdinfo").iterdir())
    return False


def streamed_files(folder):
    """The paths.csv of a run that is writing the folder, once it has grown large."""
    return list(folder.glob(".backbook-partial*/staged/paths.csv"))


@contextmanager
def started(folder, *arguments, launcher=(), **options):
    """The running process, in a group of its own that is ended afterwards."""
    options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    with subprocess.Popen([*launcher, PROGRAM, *map(str, arguments)], cwd=folder, text=True,
                          start_new_session=True, **options) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGTERM if launcher else signal.SIGKILL)


def launched(folder, launcher, *arguments, **options):
    """Runs the program under another, such as strace or mpirun."""
    return subprocess.run([*map(str, launcher), PROGRAM, *map(str, arguments)], cwd=folder, text=True,
                          stdin=subprocess.DEVNULL, capture_output=True, timeout=300, **options)


def works(*command):
    try:
        return subprocess.run(command, capture_output=True, timeout=60).returncode == 0
    except FileNotFoundError:
        return False
