"""Timing a command, and counting its arithmetic."""
import os
import re
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Mapping, Optional, Sequence

Command = Sequence[object]


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    megabytes: float


def cost_of(
    command: Command, folder: Path, repeats: int, env: Optional[Mapping[str, str]] = None, text: str = ""
) -> Cost:
    """The shortest wall-clock time, start-up included, and the largest resident memory."""
    times, sizes = [], []
    for _ in range(repeats):
        started = time.perf_counter()
        done = subprocess.run(
            ["time", "-f", "%M", *map(str, command)],
            cwd=folder,
            env={**os.environ, **(env or {})},
            input=text,
            text=True,
            capture_output=True,
        )
        times.append(time.perf_counter() - started)
        if done.returncode != 0:
            raise SystemExit(f"{command} failed:\n{done.stderr}")
        sizes.append(int(done.stderr.split()[-1]) * 1024 / 1e6)
    return Cost(min(times), max(sizes))


def without_timer_probe(folder: Path) -> Path:
    """A library to preload. Highway 1.0 probes a timer as it loads, with an instruction that valgrind may lack."""
    library = folder / "no_timer.so"
    source = "namespace hwy::platform { unsigned long TimerResolution() { return 1; } }"
    subprocess.run(["g++", "-shared", "-fPIC", "-x", "c++", "-", "-o", library], input=source, text=True, check=True)
    return library


def operations_of(command: Command, folder: Path) -> int:
    """Floating-point operations that the program executes in 256-bit registers, counted under callgrind.

    A multiply-add counts as two. The AVX2 copy is counted, since valgrind cannot run AVX-512.
    """
    program, counts = str(command[0]), folder / "callgrind.out"
    listing = subprocess.run(
        ["objdump", "-d", "--no-show-raw-insn", program], capture_output=True, text=True, check=True
    )
    weights = {
        int(address, 16): 8 if name.startswith("f") else 4
        for address, name in re.findall(
            r"^ *(\w+):\s+v(fn?m(?:add|sub)\d+|add|sub|mul|div|sqrt|min|max)pd .*%ymm", listing.stdout, re.M
        )
    }
    subprocess.run(
        [
            "valgrind",
            "--tool=callgrind",
            "--dump-instr=yes",
            "--dump-line=no",
            "--compress-pos=no",
            "--compress-strings=no",
            f"--callgrind-out-file={counts}",
            *map(str, command),
        ],
        cwd=folder,
        env={**os.environ, "BACKBOOK_ISA": "avx2", "LD_PRELOAD": str(without_timer_probe(folder))},
        capture_output=True,
        check=True,
    )
    total, ours, is_call = 0, False, False
    for line in counts.read_text().splitlines():
        if line.startswith("ob="):
            ours = line[3:] == program
        elif line.startswith("0x") and ours and not is_call:
            address, executed = line.split()
            total += weights.get(int(address, 16), 0) * int(executed)
        is_call = line.startswith("calls=")
    return total
