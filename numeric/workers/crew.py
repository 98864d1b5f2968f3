"""A set of workers, local or on Dask, and an ordered map over it."""

import os
import queue
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from typing import TypeVar

from derive.errors import InputError
from numeric.workers.cluster import remote_workers
from numeric.workers.process import Result, Worker

Item = TypeVar("Item")

# Each worker holds its own SymPy, about 100 MB, so a large machine gets more only when it asks.
MOST_BY_DEFAULT = 8


@contextmanager
def open_crew(workers: int | None = None, scheduler: str | None = None) -> Iterator[list[Worker]]:
    """`workers` workers (by default one a core), which start on first use and are all killed on leaving.

    With `scheduler`, the address of a Dask scheduler, they run on that cluster, by default one for each of its threads.
    """
    if workers is not None and workers < 1:
        raise InputError(f"--workers must be at least 1, not {workers}")
    with ExitStack() as stack:
        if scheduler is None:
            crew = [Worker() for _ in range(workers or min(_cores(), MOST_BY_DEFAULT))]
        else:
            crew = stack.enter_context(remote_workers(scheduler))[:workers]
        yield [stack.enter_context(worker) for worker in crew]


def parallel_map(
    function: Callable[[Item], Result], items: Iterable[Item], workers: int | None = None, scheduler: str | None = None
) -> Iterator[Result]:
    """`map(function, items)`, in order. One local worker means this very process.

    `function` must pickle: a function of an importable module, or a `functools.partial` of one.
    """
    if workers == 1 and scheduler is None:
        yield from map(function, items)
        return
    with open_crew(workers, scheduler) as crew:
        idle: queue.LifoQueue[Worker] = queue.LifoQueue()
        for worker in crew:
            idle.put(worker)

        def call(item: Item) -> Result:
            worker = idle.get()
            try:
                return worker.call(function, item)
            finally:
                idle.put(worker)

        threads = ThreadPoolExecutor(len(crew))
        try:
            yield from threads.map(call, items)
        finally:
            threads.shutdown(wait=False, cancel_futures=True)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
