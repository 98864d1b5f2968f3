"""eqaudit audit"""

from __future__ import annotations

import argparse
import logging
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING

from eqaudit.cli import BAD_INPUT
from eqaudit.cli.report_options import add_report_options, tell, tell_written

if TYPE_CHECKING:
    from checks.findings import PaperFindings

REFUTED = 1
_ARCHIVE_FOLDER = "eqaudit-reports"


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the options of the command."""
    add = parser.add_argument
    add("targets", nargs="*", metavar="TARGET", help="a document, an audit file, a folder, or a bundled paper's id")
    add("--bundled", action="store_true", help="audit the papers that come with eqaudit")
    add_report_options(parser)
    add("--patch", action="store_true", help="write the sure corrections of a document as a unified diff")
    add("--json", action="store_true", help="print the findings as JSON")
    add("--strict", action="store_true", help="exit with status 1 if a claim is refuted")
    add("--no-cache", action="store_true", help="neither read nor write the cache")
    add("--time-limit", type=float, metavar="SECONDS", help="processor time for one claim (default: 20)")
    add("--workers", type=int, metavar="N", help="the number of worker processes (default: one a core, up to 8)")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")
    add("--debug", action="store_true", help="print the traceback of any fault in eqaudit itself")


def run(arguments: argparse.Namespace) -> int:
    """Audit, printing each paper as it is done."""
    from checks.findings_json import json_chunks
    from reports.terminal import open_console, show_paper
    from reports.wording import tally

    if arguments.debug:
        logging.basicConfig(format="%(message)s")
        logging.getLogger("eqaudit").setLevel(logging.DEBUG)
    status = 0

    def shown() -> Iterator[PaperFindings]:
        nonlocal status
        for findings, in_folder in _audited(arguments):
            if findings.error:
                tell(findings.error)
                status = status if in_folder else BAD_INPUT
            elif not arguments.json:
                show_paper(findings, open_console(), brief=arguments.quiet or in_folder)
            if arguments.strict and tally(findings.claims).refuted:
                status = max(status, REFUTED)
            yield findings

    with _terminated_like_interrupted():
        for text in json_chunks(shown()) if arguments.json else ("" for _ in shown()):
            sys.stdout.write(text)
            sys.stdout.flush()
    return status


def _audited(arguments: argparse.Namespace) -> Iterator[tuple[PaperFindings, bool]]:
    """Each paper's findings and whether it is from a folder, with the progress bar out of the way."""
    from checks.running.lane import CLAIM_SECONDS
    from eqaudit.auditing import audit_each, papers_named, planned_output, run_settings
    from reports.progress import ProgressDisplay
    from reports.writing import Writer

    papers = papers_named(arguments.targets, arguments.bundled)
    seconds = CLAIM_SECONDS if arguments.time_limit is None else arguments.time_limit
    settings = run_settings(not arguments.no_cache, arguments.workers, arguments.scheduler, seconds)
    needs_index = any(paper.in_folder for paper in papers) and not arguments.json
    out = arguments.out or (_ARCHIVE_FOLDER if needs_index else None)
    output = planned_output(papers, out, arguments.format, arguments.erratum, arguments.patch)
    messages: list[str] = []
    writer = Writer(output, messages.append) if output else None
    with (
        ProgressDisplay(len(papers)) as display,
        closing(audit_each(papers, settings, writer, arguments.patch, messages.append, display.update)) as audited,
    ):
        for paper, findings in zip(papers, audited, strict=True):
            with display.paused():
                yield findings, paper.in_folder
                while messages:
                    tell(messages.pop(0))
    tell_written(writer.written if writer else ())


@contextmanager
def _terminated_like_interrupted() -> Iterator[None]:
    """Let `kill` unwind as Ctrl-C does, so that workers are closed and no draft of a file is left."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)
