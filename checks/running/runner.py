"""Sharing papers and claims among workers.

A worker takes a whole paper while there is one, because what it derives for one claim serves the next. When none is
left, it takes the later half of the claims that another worker still has before it.
"""

import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from checks.audit import Audit
from checks.findings import Finding, PaperFindings
from checks.running.cache import Cache
from checks.running.lane import CLAIM_SECONDS, Lane, cached_finding
from checks.running.papers import Paper
from checks.running.tasks import Outline, Request
from checks.targets import load_audit
from derive.errors import InputError
from numeric.workers import open_crew

_WORTH_SHARING = 3  # claims: for fewer, a second worker would not have loaded the audit before they are done
_PAPERS_AHEAD = 8  # for each worker: findings that may wait for their turn, which bounds the memory
_REPORT_SECONDS = 0.1


@dataclass(frozen=True)
class Settings:
    """How to run. None of it changes a finding, unless a claim needs more than `seconds`."""

    cache: Cache = Cache()
    workers: int | None = None
    scheduler: str | None = None
    seconds: float = CLAIM_SECONDS
    load: Callable[[Path], Audit] = load_audit


@dataclass(frozen=True)
class Progress:
    """How far a run is. `claims` counts those of the papers loaded so far."""

    papers_done: float
    papers: int
    claims_done: int
    claims: int


def run_audits(
    papers: Sequence[Paper], settings: Settings, watch: Callable[[Progress], None] | None = None
) -> Generator[PaperFindings, None, None]:
    """The findings of each paper, in order. One that cannot be loaded has no claims, and an `error`."""
    with open_crew(settings.workers, settings.scheduler) as crew:
        run = _Run(papers, settings, _PAPERS_AHEAD * len(crew))
        try:
            for worker in crew:
                threading.Thread(target=run.serve, args=(Lane(worker, settings.seconds),), daemon=True).start()
            for _ in papers:
                while (findings := run.next_findings()) is None:
                    if watch:
                        watch(run.progress())
                yield findings
        finally:
            run.stop()


@dataclass
class _Job:
    """A paper that is loaded and not yet concluded."""

    number: int
    request: Request
    outline: Outline
    findings: dict[int, Finding]
    shares: dict[Lane, deque[int]] = field(default_factory=dict)  # the claims that each lane has before it

    @property
    def largest_share(self) -> deque[int]:
        return max(self.shares.values(), key=len)

    def take(self, lane: Lane) -> int | None:
        """The lane's next claim, from another lane's share if its own is used up."""
        if not self.shares.get(lane):
            other = self.largest_share
            self.shares[lane] = deque(reversed([other.pop() for _ in range((len(other) + 1) // 2)]))
        return self.shares[lane].popleft() if self.shares[lane] else None


class _Run:
    """The state that the lanes' threads share. `_changed` guards all of it."""

    def __init__(self, papers: Sequence[Paper], settings: Settings, ahead: int) -> None:
        self._papers = papers
        self._settings = settings
        self._ahead = ahead
        self._folder = os.getcwd()
        self._changed = threading.Condition()
        self._started = self._delivered = self._claims = self._claims_done = 0
        self._jobs: dict[int, _Job] = {}
        self._finished: dict[int, PaperFindings] = {}
        self._failure: Exception | None = None
        self._stopped = False

    def next_findings(self) -> PaperFindings | None:
        """The next paper's findings, or None if they do not come within a moment."""
        with self._changed:
            self._changed.wait_for(lambda: self._delivered in self._finished or self._failure, _REPORT_SECONDS)
            if self._failure:
                raise self._failure
            findings = self._finished.pop(self._delivered, None)
            if findings is not None:
                self._delivered += 1
                self._changed.notify_all()
            return findings

    def progress(self) -> Progress:
        with self._changed:
            partly = sum(len(job.findings) / len(job.outline.keys) for job in self._jobs.values() if job.findings)
            done = self._delivered + len(self._finished) + partly
            return Progress(done, len(self._papers), self._claims_done, self._claims)

    def stop(self) -> None:
        with self._changed:
            self._stopped = True
            self._changed.notify_all()

    def serve(self, lane: Lane) -> None:
        """Work until the run is stopped."""
        try:
            while (work := self._next_work(lane)) is not None:
                if isinstance(work, _Job):
                    self._help(lane, work)
                else:
                    self._begin(lane, work)
        except Exception as error:  # not a claim's failure but the run's, such as a lost cluster
            with self._changed:
                self._failure = error
                self._changed.notify_all()

    def _next_work(self, lane: Lane) -> int | _Job | None:
        """The number of a paper to begin, or a job to help with."""
        with self._changed:
            while not self._stopped:
                if self._started < min(len(self._papers), self._delivered + self._ahead):
                    self._started += 1
                    return self._started - 1
                others = [job for job in self._jobs.values() if lane not in job.shares]
                job = max(others, key=lambda job: len(job.largest_share), default=None)
                if job and len(job.largest_share) >= _WORTH_SHARING:
                    job.shares[lane] = deque()
                    return job
                self._changed.wait()
        return None

    def _begin(self, lane: Lane, number: int) -> None:
        paper, cache = self._papers[number], self._settings.cache
        request = Request(paper.target, self._folder, cache, self._settings.load)
        try:
            if paper.refusal:
                raise InputError(paper.refusal)
            outline = lane.load(request)
        except InputError as error:
            self._finish(number, PaperFindings(Path(paper.target).stem, error=str(error)))
            return
        cached = [cached_finding(cache, outline, index) for index in range(len(outline.keys))]
        known = {index: finding for index, finding in enumerate(cached) if finding is not None}
        pending = deque(index for index in range(len(cached)) if index not in known)
        job = _Job(number, request, outline, known, {lane: pending})
        if len(known) == len(cached):
            self._conclude(lane, job)
        else:
            self._open(job)
            self._judge(lane, job)

    def _open(self, job: _Job) -> None:
        with self._changed:
            self._jobs[job.number] = job
            self._claims += len(job.outline.keys)
            self._claims_done += len(job.findings)
            self._changed.notify_all()

    def _help(self, lane: Lane, job: _Job) -> None:
        try:
            lane.load(job.request)
        except InputError:
            return  # the lane that did load it carries on alone
        self._judge(lane, job)

    def _judge(self, lane: Lane, job: _Job) -> None:
        """Judge claims until none is left. The lane that records the last one concludes."""
        while True:
            with self._changed:
                index = None if self._stopped else job.take(lane)
            if index is None:
                return
            finding = lane.judge(job.request, job.outline, index)
            with self._changed:
                job.findings[index] = finding
                self._claims_done += 1
                complete = len(job.findings) == len(job.outline.keys)
            if complete:
                self._conclude(lane, job)

    def _conclude(self, lane: Lane, job: _Job) -> None:
        claims, notes = lane.conclude(job.request, tuple(finding for _, finding in sorted(job.findings.items())))
        outline = job.outline
        self._finish(job.number, PaperFindings(outline.id, outline.title, claims=claims, notes=outline.notes + notes))

    def _finish(self, number: int, findings: PaperFindings) -> None:
        paper = self._papers[number]
        with self._changed:
            self._jobs.pop(number, None)
            self._finished[number] = replace(findings, id=paper.distinct_id or findings.id, source=paper.source)
            self._changed.notify_all()
