"""Progress on standard error: a bar in a terminal, and a line now and then in a log."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

from rich import progress as bars

from checks.running.runner import Progress
from reports.terminal import open_console
from reports.wording import counted

_LOG_SECONDS = 10


class ProgressDisplay:
    """Shows the progress of a run of `papers` papers while it is entered."""

    def __init__(self, papers: int) -> None:
        self._console = open_console(sys.stderr)
        self._heading = f"Auditing {counted(papers, 'paper', 'papers')}"
        self._next_line = time.monotonic()
        self._bar = bars.Progress(
            bars.TextColumn(self._heading),
            bars.BarColumn(),
            bars.TextColumn("{task.description}"),
            bars.TimeElapsedColumn(),
            console=self._console,
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        self._task = self._bar.add_task("reading", total=papers)

    def __enter__(self) -> Self:
        if self._console.is_interactive:
            self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._console.is_interactive:
            self._bar.stop()

    def update(self, progress: Progress) -> None:
        """Show `progress`."""
        papers = f"{int(progress.papers_done)}/{progress.papers} papers, " if progress.papers > 1 else ""
        state = papers + (f"{progress.claims_done}/{progress.claims} claims" if progress.claims else "reading")
        if self._console.is_interactive:
            self._bar.update(self._task, completed=progress.papers_done, description=state, refresh=True)
        elif progress.claims and time.monotonic() > self._next_line:
            self._next_line = time.monotonic() + _LOG_SECONDS
            self._console.print(f"{self._heading}: {state}")

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Take the bar away while something else is printed."""
        self.__exit__()
        yield
        self.__enter__()
