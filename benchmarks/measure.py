"""Timing and memory, measured the same way by every benchmark."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

import psutil

_SAMPLE_SECONDS = 0.05
_MEGABYTE = 2**20


@dataclass(frozen=True)
class Measured:
    """One run of a command."""

    seconds: float
    processor_seconds: float  # of the command and all that it started
    megabytes: float  # the peak of the resident memory, summed over the whole process tree
    status: int
    output: str


def best_seconds(function: Callable[[], object], repeats: int = 3) -> float:
    """The shortest of `repeats` timings of `function()`."""
    timings = []
    for _ in range(repeats):
        began = time.perf_counter()
        function()
        timings.append(time.perf_counter() - began)
    return min(timings)


def measure_command(command: Sequence[object], environment: Mapping[str, str] | None = None) -> Measured:
    """Run `command` with `environment` added to ours, sampling the memory of its process tree."""
    with tempfile.TemporaryFile() as output:
        before, began, peak = os.times(), time.perf_counter(), 0
        process = psutil.Popen(
            [str(word) for word in command],
            stdout=output,
            stderr=subprocess.DEVNULL,
            env={**os.environ, **(environment or {})},
        )
        while process.poll() is None:
            peak = max(peak, _tree_bytes(process))
            with suppress(psutil.TimeoutExpired):
                process.wait(_SAMPLE_SECONDS)
        seconds, after = time.perf_counter() - began, os.times()
        used = after.children_user + after.children_system - before.children_user - before.children_system
        output.seek(0)
        return Measured(seconds, used, peak / _MEGABYTE, process.returncode, output.read().decode())


def measure_eqaudit(*arguments: object, cache: object = None) -> Measured:
    """Run `eqaudit ARGUMENTS` with its cache in the folder `cache`: by default an empty one, for a cold run."""
    with tempfile.TemporaryDirectory() as empty:
        return measure_command([sys.executable, "-m", "eqaudit", *arguments], {"EQAUDIT_CACHE": str(cache or empty)})


def show(name: str, figure: str, target: str = "", met: bool | None = None) -> None:
    """Print one figure, with its target and whether that is met."""
    outcome = "" if met is None else ": met" if met else ": MISSED"
    print(f"{name:<58} {figure}" + (f"  (target {target}{outcome})" if target else ""), flush=True)


def _tree_bytes(root: psutil.Process) -> int:
    total = 0
    with suppress(psutil.Error):
        for process in (root, *root.children(recursive=True)):
            with suppress(psutil.Error):
                total += process.memory_info().rss
    return total
