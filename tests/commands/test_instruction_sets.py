"""One binary runs anywhere: on an emulated older processor, a wider instruction would stop the program."""
import json
import os
import platform
import shutil

import pytest

from processes import launched
from support import read_summary

pytestmark = pytest.mark.skipif(platform.machine() != "x86_64" or not shutil.which("qemu-x86_64"),
                                reason="needs qemu-user on x86-64")
COMMANDS = [["run", "sharp-rise", "--years", 2, "--sampling", "sobol"], ["value", "sharp-rise"],
            ["run", "contagion"], ["run", "unit-linked-dynamic", "--set", "policies.term=2"]]


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: "-".join(command[:2]))
@pytest.mark.parametrize("copy, processor", [("baseline", "qemu64"), ("avx2", "Haswell")])
def test_an_older_processor_takes_its_own_copy(backbook, copy, processor, command):
    if launched(backbook.folder, [], "list", env={**os.environ, "BACKBOOK_ISA": copy}).returncode != 0:
        pytest.skip(f"this build or processor lacks the {copy} copy")
    command = [*command, "--paths", 256, "--threads", 1]
    done = launched(backbook.folder, ["qemu-x86_64", "-cpu", processor], *command, "--out", "emulated",
                    env={**os.environ, "BACKBOOK_ISA": ""})
    assert done.returncode == 0, done.stderr
    assert json.loads((backbook.folder / "emulated/run.json").read_text())["instruction_set"] == copy
    emulated, native = read_summary(backbook.folder / "emulated"), read_summary(backbook.into_folder(*command))
    for (metric, year), row in native.items():
        size = max(abs(other["mean"] or 0) for (name, _), other in native.items() if name == metric)
        assert emulated[metric, year]["mean"] == pytest.approx(row["mean"], rel=1e-9, abs=1e-9 * max(size, 1))
