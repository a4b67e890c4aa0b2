"""What a user at a terminal sees: progress, colour and Ctrl-C."""
import os
import pty
import re
import select
import signal
import time
from contextlib import contextmanager, suppress

import pytest

from processes import ENDLESS, holds_a_folder, started, visible_files, wait_until


@contextmanager
def on_a_terminal(backbook, *arguments, **environment):
    ours, theirs = pty.openpty()
    plain = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
    with started(backbook.folder, *arguments, stdout=theirs, stderr=theirs, env={**plain, **environment}) as process:
        os.close(theirs)
        yield process, ours
    os.close(ours)


def read_screen(terminal, until=None):
    """Up to the words `until`, or to the program's end."""
    text = ""
    with suppress(OSError):
        while (until is None or until not in text) and select.select([terminal], [], [], 60)[0]:
            text += os.read(terminal, 4096).decode()
    return text


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("command", [ENDLESS, ["sweep", *ENDLESS[1:], "--vary", "crediting.participation=80%,90%"]],
                         ids=lambda command: command[0])
def test_an_interrupt_gives_130_and_leaves_the_old_run(backbook, command, number):
    out = backbook.into_folder("run", "sharp-rise", "--paths", 20)
    before = visible_files(out)
    with started(backbook.folder, *command, "--out", out) as process:
        wait_until(lambda: holds_a_folder(process.pid))
        process.send_signal(number)
        assert process.wait(60) == 130 and "Interrupted" in process.stderr.read()
    assert visible_files(out) == before


def test_a_long_run_shows_progress_and_wipes_it(backbook):
    with on_a_terminal(backbook, *ENDLESS) as (process, terminal):
        assert re.search(r"\[ *\] +0%  [\d:]+ left", read_screen(terminal, until="left"))
        process.send_signal(signal.SIGINT)
        assert "\r\033[KInterrupted" in read_screen(terminal)


def test_no_bar_shows_when_quiet_or_off_a_terminal(backbook):
    with on_a_terminal(backbook, *ENDLESS, "--quiet", "--out", "quiet") as (quiet, terminal):
        with started(backbook.folder, *ENDLESS, "--out", "piped") as piped:
            wait_until(lambda: holds_a_folder(quiet.pid) and holds_a_folder(piped.pid))
            time.sleep(0.8)  # The bar is due after 0.4 s.
            quiet.kill()
            piped.kill()
            assert read_screen(terminal) == piped.stderr.read() == ""


def test_a_log_gets_plain_lines_of_progress(backbook):
    with started(backbook.folder, *ENDLESS) as process:
        assert re.fullmatch(r"Progress: +\d+%  \d+:\d\d left\n", process.stderr.readline())


@pytest.mark.parametrize("environment, coloured", [({}, True), ({"NO_COLOR": ""}, True), ({"NO_COLOR": "1"}, False)])
def test_colour_obeys_no_color(backbook, environment, coloured):
    with on_a_terminal(backbook, "run", "sharp-rise", "--paths", 20, **environment) as (_, terminal):
        screen = read_screen(terminal)
    assert "Results are in" in screen and ("\033[1m" in screen) == coloured


def test_piped_output_is_plain(backbook):
    assert "\033" not in backbook("run", "sharp-rise", "--paths", 20).stdout


@pytest.mark.parametrize("command", [["list"], ["show", "sharp-rise", "--comments"], ["--help"]])
def test_lost_output_is_a_failure(backbook, command):
    with open("/dev/full", "w") as full, started(backbook.folder, *command, stdout=full) as process:
        assert (process.wait(), process.stderr.read()) == (3, "standard output cannot be written\n")


def test_no_message_passes_control_characters_on(backbook):
    backbook.write("key.yaml", 'extends: sharp-rise\n"a\\e[31m\\x9bb": 1\n')
    backbook.write("life.csv", "age,q,x\x1b[31m\n0,1%,1\n")
    for message in (backbook.refusal("check", "key.yaml"), backbook.refusal("check", "no\x1b[31m.yaml"),
                    backbook.refusal("check", "sharp-rise", "--set", "mortality={model: table, file: life.csv}")):
        assert message and not {"\x1b", "\x9b"} & set(message)
