"""Paths, and timing whole processes side by side, for the scripts in the folders below."""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
OUT = ROOT / "out"
RULEC = [sys.executable, "-m", "rulec"]

Command = Sequence[object]


class Usage(NamedTuple):
    wall: float
    cpu: float
    peak_mb: float  # resident, of the largest single process


def measure(command: Command, stdin: Path | None = None, stdout: Path | None = None) -> Usage:
    """Run a command once. Its output is thrown away unless `stdout` names a file."""
    with Path(stdin or os.devnull).open("rb") as source, Path(stdout or os.devnull).open("wb") as sink:
        started = time.perf_counter()
        process = subprocess.Popen([str(word) for word in command], stdin=source, stdout=sink)
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - started
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"failed with status {process.returncode}: {' '.join(map(str, command))}")
    return Usage(wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def compare(commands: Mapping[str, Command], stdin: Path | None = None, runs: int = 3) -> dict[str, Usage]:
    """The median usage of each command. They take turns, so that a drifting machine treats all alike."""
    rounds = [{name: measure(command, stdin) for name, command in commands.items()} for _ in range(runs)]
    return {name: Usage(*map(statistics.median, zip(*(r[name] for r in rounds), strict=True))) for name in commands}


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, as the docs hold it."""
    for row in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(map(str, row)), "|", flush=True)
    print()
