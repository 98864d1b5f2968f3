"""One worker process that keeps its state between calls, and is killed when a call passes a limit.

It is a fresh interpreter and not a `multiprocessing` child. So it never forks a threaded parent, never runs the
caller's script a second time, and may be started from Jupyter or from one of Dask's daemonic processes.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import IO, Any, Self, TypeVar, cast

import psutil

Result = TypeVar("Result")

# A time limit counts processor time, so that a busy machine gives the same findings as an idle one.
# This multiple of it on the clock ends a call that waits instead of computing.
CLOCK_ALLOWANCE = 5
_POLL_SECONDS = 0.05
_MEGABYTE = 2**20
_ENVIRONMENT = {
    "PYTHONHASHSEED": "0",  # the order of a set must not change a result
    "SYMPY_CACHE_SIZE": "10000",  # a paper's claims share more expressions than SymPy's default of 1,000
    "OMP_NUM_THREADS": "1",  # workers are the parallelism: threads within them would only compete
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
}


class Stopped(Exception):
    """The worker ended before it answered. The next call starts a new one."""


class OutOfTime(Stopped):
    """The call passed its time limit."""


class OutOfMemory(Stopped):
    """The call passed its memory limit."""


class Crashed(Stopped):
    """The worker died of itself, or was killed from outside."""


class Worker:
    """Makes one call at a time in another process. Functions, arguments and results must pickle."""

    def __init__(self) -> None:
        self._child: _Child | None = None
        self._closed = False
        self._lock = threading.Lock()

    def call(
        self,
        function: Callable[..., Result],
        *arguments: Any,
        seconds: float | None = None,
        megabytes: float | None = None,
    ) -> Result:
        """`function(*arguments)`. Raises what the function raises, or `Stopped`."""
        call = pickle.dumps((function, arguments))
        if (child := self._child) and not child.alive:
            self.restart()
        with self._lock:
            if self._closed:
                raise Crashed("the worker was closed")
            if self._child is None:
                self._child = _Child()
            child = self._child
        try:
            returned, value = pickle.loads(child.ask(call, seconds, megabytes))
        except BaseException:
            self.restart()
            raise
        if not returned:
            raise value
        return cast(Result, value)

    def restart(self) -> None:
        """Kill the process and lose its state. The next call starts another."""
        with self._lock:
            child, self._child = self._child, None
            if child is not None:
                child.kill()

    def close(self) -> None:
        """Kill the process for good. Any thread may call this; a call in progress raises `Crashed`."""
        self._closed = True
        self.restart()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class _Child:
    """A running `numeric.workers.child`, with a thread that collects its answers."""

    def __init__(self) -> None:
        self._answers: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        started: Future[subprocess.Popen[bytes]] = Future()
        threading.Thread(target=self._attend, args=(started,), daemon=True).start()
        self._process = started.result()
        self._gauge = psutil.Process(self._process.pid)

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def ask(self, call: bytes, seconds: float | None, megabytes: float | None) -> bytes:
        """Send one call and wait for its answer, watching the limits."""
        try:
            began, used = time.monotonic(), self._processor_seconds()
            requests = cast(IO[bytes], self._process.stdin)
            pickle.dump(call, requests)
            requests.flush()
            while (answer := self._next_answer()) == b"":
                waited = (time.monotonic() - began) / CLOCK_ALLOWANCE
                if seconds is not None and max(self._processor_seconds() - used, waited) > seconds:
                    raise OutOfTime(f"the time limit of {seconds:g} s was reached")
                if megabytes is not None and self._gauge.memory_info().rss > megabytes * _MEGABYTE:
                    raise OutOfMemory(f"the memory limit of {megabytes:g} MB was reached")
        except (OSError, ValueError, psutil.Error):  # its pipe or its entry in the process table is gone
            answer = None
        if answer is None:
            self.kill()
            raise Crashed(f"the worker process ended with status {self._process.returncode}")
        return answer

    def kill(self) -> None:
        """End the process and any that it started."""
        with suppress(psutil.Error):
            for descendant in self._gauge.children(recursive=True):
                with suppress(psutil.Error):
                    descendant.kill()
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            cast(IO[bytes], self._process.stdin).close()

    def _next_answer(self) -> bytes | None:
        """The answer; empty if there is none yet; None if there never will be."""
        try:
            return self._answers.get(timeout=_POLL_SECONDS)
        except queue.Empty:
            return b"" if self.alive else None

    def _processor_seconds(self) -> float:
        times = self._gauge.cpu_times()
        return float(times.user + times.system + times.children_user + times.children_system)

    def _attend(self, started: "Future[subprocess.Popen[bytes]]") -> None:
        # Linux ends the child with the *thread* that started it, so that must be this one, which outlives it.
        try:
            process = _launch()
        except OSError as error:
            started.set_exception(error)
            return
        started.set_result(process)
        with cast(IO[bytes], process.stdout) as answers, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self._answers.put(pickle.load(answers))
        self._answers.put(None)


def _launch() -> "subprocess.Popen[bytes]":
    """Start an interpreter that imports from where this one does. In a session of its own, it ignores Ctrl-C."""
    path = os.pathsep.join(os.path.abspath(entry) for entry in sys.path)
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"from numeric.workers.child import serve; serve({os.getpid()})"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | _ENVIRONMENT | {"PYTHONPATH": path},
        start_new_session=True,
    )
