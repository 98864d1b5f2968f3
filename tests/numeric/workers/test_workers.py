import math
import os
import subprocess
import sys
import time

import psutil
import pytest

from derive.errors import InputError
from numeric.workers import Crashed, OutOfMemory, OutOfTime, Worker, parallel_map


def test_a_worker_keeps_its_process_through_errors_and_output():
    with Worker() as worker:
        first = worker.call(os.getpid)
        with pytest.raises(ValueError, match="math domain error|expected a nonnegative"):
            worker.call(math.sqrt, -1)
        worker.call(os.write, 1, b"noise")
        assert worker.call(os.getpid) == first != os.getpid()
    assert not psutil.pid_exists(first)


@pytest.mark.parametrize(
    ("call", "limits", "outcome"),
    [
        ((pow, 10, 10**10), {"seconds": 0.2}, OutOfTime),
        ((time.sleep, 600), {"seconds": 0.05}, OutOfTime),
        ((list, range(10**8)), {"megabytes": 60}, OutOfMemory),
        ((os._exit, 3), {}, Crashed),
    ],
)
def test_a_stopped_call_kills_the_process_and_costs_no_other_call(call, limits, outcome):
    with Worker() as worker:
        first = worker.call(os.getpid)
        with pytest.raises(outcome):
            worker.call(*call, **limits)
        assert not psutil.pid_exists(first)
        assert worker.call(math.sqrt, 9) == 3


@pytest.mark.parametrize("workers", [1, 3])
def test_the_map_keeps_the_order(workers):
    assert list(parallel_map(math.isqrt, [n * n for n in range(30)], workers)) == list(range(30))


def test_no_workers_is_bad_input():
    with pytest.raises(InputError, match="at least 1"):
        list(parallel_map(abs, [1], 0))


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_script_needs_no_main_guard(tmp_path, method):
    script = tmp_path / "script.py"
    script.write_text(
        f"import multiprocessing; multiprocessing.set_start_method({method!r})\n"
        "from numeric.workers import parallel_map\nprint(list(parallel_map(abs, [-1, -2], 2)))"
    )
    assert subprocess.run([sys.executable, script], capture_output=True, text=True).stdout == "[1, 2]\n"
