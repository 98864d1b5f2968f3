"""One worker as the runner uses it: every way in which a task can fail becomes a finding or a message."""

import logging
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from checks.findings import Finding, Verdict
from checks.findings_json import finding_from_json, finding_to_json
from checks.latex.errors import Undefined, Unreadable
from checks.running import tasks
from checks.running.cache import Cache
from checks.running.tasks import Outline, Request
from derive.errors import InputError
from numeric.workers import OutOfTime, Stopped, Worker

Result = TypeVar("Result")

CLAIM_SECONDS = 20.0
LOADING_SECONDS = 300.0  # inferring the model of a whole thesis is one step
MEGABYTES = 800.0  # a worker needs about 150; with the parent and one more worker, this stays near 1 GB
_PAPERS_A_PROCESS = 30  # then a fresh one, so that SymPy's caches cannot grow with the archive
_KIND = "findings"
_VERSIONS = 8  # findings kept for one claim, so that to undo an edit costs nothing

_log = logging.getLogger("eqaudit")


class Lane:
    """Loads audits and judges claims on `worker`."""

    def __init__(self, worker: Worker, seconds: float) -> None:
        self._worker = worker
        self._seconds = seconds
        self._loaded: Request | None = None
        self._papers = 0

    def load(self, request: Request) -> Outline:
        """The outline of an audit. Raises InputError if there is none to be had."""
        self._papers += 1
        if self._papers % _PAPERS_A_PROCESS == 0:
            self._worker.restart()
        self._loaded = None
        try:
            outline = self._call(max(LOADING_SECONDS, self._seconds), tasks.outline, request)
        except (InputError, ConnectionError):
            raise
        except OSError as error:
            raise InputError(f"{error.filename or request.target}: {error.strerror or error}") from None
        except Exception as error:
            raise InputError(f"{request.target}: could not be read: {_cause(error)}") from None
        self._loaded = request
        return outline

    def judge(self, request: Request, outline: Outline, index: int) -> Finding:
        """The finding for one claim. Only a finished judgement is cached: a failure may not happen again."""
        blank = outline.blanks[index]
        try:
            self._reload(request)
            judged, consulted = self._call(self._seconds, tasks.judge, request, index, outline.keys[index])
            data = finding_to_json(judged)
            finding = finding_from_json(data)  # so that it is exactly what the cache would give
        except ConnectionError:
            raise
        except Exception as error:
            return _unsettled(blank, error)
        keep_finding(request.cache, outline.keys[index], consulted, data)
        return _placed(finding, blank)

    def conclude(self, request: Request, findings: tuple[Finding, ...]) -> tuple[tuple[Finding, ...], tuple[str, ...]]:
        """The findings after the audit's last pass, and a note if that failed."""
        try:
            self._reload(request)
            return self._call(max(LOADING_SECONDS, self._seconds), tasks.conclude, request, findings), ()
        except ConnectionError:
            raise
        except Exception as error:
            return findings, (f"The findings were not compared with each other: {_cause(error)}.",)

    def _reload(self, request: Request) -> None:
        """After a worker was killed, load the audit again, and not on the next claim's time."""
        if self._loaded != request:
            self.load(request)

    def _call(self, seconds: float, function: Callable[..., Result], *arguments: Any) -> Result:
        try:
            return self._worker.call(function, *arguments, seconds=seconds, megabytes=MEGABYTES)
        except Stopped:
            self._loaded = None
            raise


def keep_finding(cache: Cache, key: str, consulted: list[str], data: dict[str, Any]) -> None:
    """Cache a finding, as JSON, beside those that were made for the same claim from other sources."""
    cache.put(_KIND, key, [(consulted, data), *(cache.get(_KIND, key) or ())][:_VERSIONS])


def cached_finding(cache: Cache, outline: Outline, index: int) -> Finding | None:
    """The finding that an earlier run made for the same content, at the place where the claim is now."""
    versions = cache.get(_KIND, outline.keys[index]) or ()
    data = next((data for consulted, data in versions if outline.sources.issuperset(consulted)), None)
    try:
        return _placed(finding_from_json(data), outline.blanks[index])
    except InputError:
        return None


def _placed(finding: Finding, blank: Finding) -> Finding:
    return replace(finding, label=blank.label, part=blank.part, lines=blank.lines, file=blank.file)


def _unsettled(blank: Finding, error: Exception) -> Finding:
    unreadable = isinstance(error, Unreadable) and not isinstance(error, Undefined)
    return replace(
        blank,
        verdict=Verdict.UNREADABLE if unreadable else Verdict.UNDECIDED,
        reason=f"Not settled: {_cause(error)}.",
        hint="A larger `--time-limit` may settle it." if isinstance(error, OutOfTime) else None,
    )


def _cause(error: Exception) -> str:
    if isinstance(error, InputError | Stopped):
        return str(error).rstrip(".")
    _log.debug("A task failed", exc_info=error)
    return f"a fault in eqaudit ({type(error).__name__}: {str(error)[:200]}); `--debug` shows where"
