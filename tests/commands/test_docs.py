"""Runs every shell block of the manual, and checks that its links lead somewhere."""
import os
import re
import subprocess
from collections import namedtuple
from urllib.parse import unquote

import pytest

from support import PROGRAM, ROOT

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])
FENCE = re.compile(r"^(?:[ ]*<!-- (file|tested by): (.+?) -->\n)?([ ]*)```(\w*)\n(.*?)^\3```$", re.M | re.S)
Block = namedtuple("Block", "line directive argument language text")
FEW_NODES = "--set 'nested={fitting_paths: 256, opening_paths: 32, check: {nodes: 0}}'"
FEW_INNER_PATHS = "--set 'nested={inner_paths: 32, opening_paths: 32}'"
SMALL_FIT = f"--paths 64 --years 1 {FEW_NODES}"
# By page and the start of a command, the options that keep its runs short. The first that fits counts.
SMALLER = {"board-paper.md": {
    "init": SMALL_FIT,
    "sweep": "--set nested.inner_paths=32", "compare": "--set nested.inner_paths=32"},
    "audit.md": {"run example-company": FEW_NODES, "trace": FEW_NODES},
    "nested.md": {"run example-company --years 3": FEW_INNER_PATHS, "run": FEW_NODES, "trace": FEW_INNER_PATHS},
    "reports.md": {"run example-company": FEW_INNER_PATHS},
    "results.md": {"run example-company": FEW_NODES},
    "scenario-files.md": {"run": FEW_NODES},
    "stress-tests.md": {"run": FEW_INNER_PATHS},
    "README.md": {"sweep": "--paths 64", "solve": "--paths 64", "run example-orsa": SMALL_FIT,
                  "run": "--paths 64 --years 1"}}
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def blocks_of(text):
    return [Block(text.count("\n", 0, found.start(5)), found[1], found[2], found[4],
                  re.sub(f"^{found[3]}", "", found[5], flags=re.M))
            for found in FENCE.finditer(text)]


def run_blocks(page, folder):
    """Returns what went wrong, or None."""
    (folder / "bin").mkdir()
    program = folder / "bin" / "backbook"
    cases = "".join(f'"{command} "*) set -- "$@" {options};;\n'
                    for command, options in SMALLER.get(page.name, {}).items())
    program.write_text(f'#!/bin/sh\ncase "$*" in\n{cases}esac\nexec "{PROGRAM}" "$@"\n')
    program.chmod(0o755)
    work = folder / "work"
    work.mkdir()
    environment = {**os.environ, "PATH": f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}"}
    for block in blocks_of(page.read_text()):
        if block.directive == "file":
            (work / block.argument).parent.mkdir(parents=True, exist_ok=True)
            (work / block.argument).write_text(block.text)
        elif block.language in ("sh", "bash", "shell") and block.directive is None:
            done = subprocess.run(["bash", "-e", "-c", block.text], cwd=work, env=environment, text=True,
                                  capture_output=True, stdin=subprocess.DEVNULL, timeout=600)
            if done.returncode != 0:
                return f"{page.name}:{block.line}: status {done.returncode}\n{block.text}\n{done.stderr}"
    return None


def anchors_of(page):
    headings = re.findall(r"^#+ (.+)$", FENCE.sub("", page.read_text()), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page):
    prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text()))
    broken = []
    for link in re.findall(r'(?:\]\(|src="|href=")([^)"\s]+)', prose):
        if re.match(r"[a-z]+:", link):
            continue
        name, _, anchor = unquote(link).partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (anchor and target.suffix == ".md" and anchor not in anchors_of(target)):
            broken.append(link)
    return broken


def missing_tests(page):
    named = re.findall(r"<!-- tested by: (.+?) -->", page.read_text())
    return [path for path in named if not (ROOT / path).exists()]


@each_page
def test_the_commands_run(page, tmp_path):
    failure = run_blocks(page, tmp_path)
    assert failure is None, failure


@each_page
def test_links_and_named_tests_exist(page):
    assert broken_links(page) == []
    assert missing_tests(page) == []


def test_a_faulty_page_is_caught(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("# A title\n[here](#a-title) [gone](gone.md) [lost](page.md#lost)\n"
                    "<!-- tested by: tests/gone.py -->\n```sh\nfalse\n```\n"
                    "<!-- file: a.txt -->\n```text\nwords\n```\n"
                    "```sh\ngrep words a.txt\n```\n"
                    "```sh\nbackbook no-such-command\ntrue\n```\n")
    assert broken_links(page) == ["gone.md", "page.md#lost"]
    assert missing_tests(page) == ["tests/gone.py"]
    assert run_blocks(page, tmp_path).startswith("page.md:14: status 2")
