"""The figures that the README prints are those of the program, and of the manual's page on performance."""
import re
import shlex

import pytest

from support import ROOT
from test_docs import blocks_of

README = (ROOT / "README.md").read_text()
BLOCKS = blocks_of(README)
PRINTED = [(command.text.strip(), output.text) for command, output in zip(BLOCKS, BLOCKS[1:])
           if output.language == "text"]


def lines_missing_from(output, printed):
    """A line of three dots stands for any that are left out."""
    return [line for line in printed.splitlines() if line.strip() != "..." and line not in output.splitlines()]


def test_the_readme_prints_results():
    assert len(PRINTED) == 2
    assert lines_missing_from("a 1%\nb\n", "a 2%\n ...\nb\n") == ["a 2%"]


@pytest.mark.parametrize("command, printed", PRINTED, ids=[command.split()[1] for command, _ in PRINTED])
def test_a_command_prints_what_the_readme_shows(backbook, command, printed):
    output = backbook(*shlex.split(command.replace("\\\n", " "))[1:]).stdout
    assert lines_missing_from(output, printed) == [], output


def test_the_headline_speed_is_that_of_the_benchmark():
    [(thousands, times, with_avx2, megabytes)] = re.findall(
        r"runs (\d+),000 ten-year paths a second, \[(\d+) times .*? or (\d+) times with AVX2\. .*? take (\d+) MB",
        " ".join(README.split()))
    rows = [[cell.strip().replace(",", "") for cell in line.split("|")[1:-1]]
            for line in (ROOT / "docs/reference/performance.md").read_text().splitlines()]
    by_run = {tuple(row[:2]): row for row in rows}
    fastest = by_run["avx512", "1000000"]
    assert (round(int(fastest[3]) / 1000), fastest[4]) == (int(thousands), times)
    assert by_run["avx2", "1000000"][4] == with_avx2 and by_run["two threads", "10000000"][5] == megabytes
