"""The program that a worker process runs: read a call, make it, write the outcome."""

import ctypes
import gc
import os
import pickle
import signal
import sys
import threading
import time
import traceback

import psutil

_PR_SET_PDEATHSIG = 1  # from <linux/prctl.h>
_WATCH_SECONDS = 0.2
_ALLOCATIONS_PER_COLLECTION = 50_000  # expressions seldom form cycles, and looking for them every 700 costs a tenth


def serve(parent: int) -> None:
    """Answer calls from standard input until it closes or the process `parent` dies."""
    _die_with(parent)
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # a stray print must not corrupt an answer
    while True:
        try:
            call = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        pickle.dump(_outcome(call), answers)
        answers.flush()


def _outcome(call: bytes) -> bytes:
    """The pickled pair (whether the call returned, its value or its exception)."""
    try:
        function, arguments = pickle.loads(call)
        return pickle.dumps((True, function(*arguments)))
    except Exception as error:
        error.add_note(f"In the worker:\n{traceback.format_exc(limit=-12)}")
        return pickle.dumps((False, _portable(error)))


def _portable(error: Exception) -> Exception:
    """`error`, or a stand-in if it would not survive pickling."""
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(f"{type(error).__name__}: {error}")
    return error


def _die_with(parent: int) -> None:
    """Arrange to end when `parent` does, even by kill -9.

    On Linux the kernel sees to it, which works even while one long multiplication holds the interpreter's lock.
    """
    if sys.platform == "linux" and ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL), 0, 0, 0) == 0:
        if not psutil.pid_exists(parent):
            os._exit(1)
        return

    def watch() -> None:
        while psutil.pid_exists(parent):
            time.sleep(_WATCH_SECONDS)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
