"""Auditing papers: `eqaudit.audit`."""

import warnings
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from pathlib import Path

from checks.findings import PaperFindings
from checks.running.cache import Cache, user_cache
from checks.running.lane import CLAIM_SECONDS
from checks.running.papers import Paper, find_papers
from checks.running.runner import Progress, Settings, run_audits
from checks.targets import BUNDLED
from derive.errors import InputError
from reports.formulas.as_text import plain_prose
from reports.wording import claim_name
from reports.writing import FORMATS, Output, Writer, chosen_formats


def audit(
    *targets: str | Path,
    bundled: bool = False,
    out: str | Path | None = None,
    formats: str | Iterable[str] | None = None,
    erratum: bool = False,
    patch: bool = False,
    cache: bool = True,
    workers: int | None = None,
    scheduler: str | None = None,
    time_limit: float = CLAIM_SECONDS,
) -> tuple[PaperFindings, ...]:
    """Judge every claim of each target: a bundled paper's id, an audit file, a document or a folder.

    The options are those of `eqaudit audit`; files are written only if `out`, `formats`, `erratum` or `patch` is given.
    A named paper that cannot be read raises InputError, after the others are done. One that was found in a folder
    comes back with its `error` set.
    """
    papers = papers_named(targets, bundled)
    settings = run_settings(cache, workers, scheduler, time_limit)
    output = planned_output(papers, out, formats, erratum, patch)
    writer = Writer(output, warnings.warn) if output else None
    findings = tuple(audit_each(papers, settings, writer, patch, warnings.warn))
    errors = [found.error for paper, found in zip(papers, findings, strict=True) if found.error and not paper.in_folder]
    if errors:
        raise InputError("\n".join(errors))
    return findings


def papers_named(targets: Sequence[str | Path], bundled: bool) -> list[Paper]:
    """The papers to audit."""
    if not targets and not bundled:
        raise InputError(f"name a document, an audit file, a folder or one of {', '.join(BUNDLED)}; or use --bundled")
    return find_papers([*targets, *(BUNDLED if bundled else ())])


def run_settings(cache: bool, workers: int | None, scheduler: str | None, time_limit: float) -> Settings:
    """The settings of the runner."""
    if not time_limit > 0:
        raise InputError(f"--time-limit must be a positive number of seconds, not {time_limit:g}")
    return Settings(user_cache() if cache else Cache(), workers, scheduler, time_limit)


def planned_output(
    papers: Sequence[Paper], out: str | Path | None, formats: str | Iterable[str] | None, erratum: bool, patch: bool
) -> Output | None:
    """The files to write. An archive gets PDFs only on request: building them takes longer than the audit."""
    if formats is not None:
        return Output(Path(out or "."), chosen_formats(formats), erratum)
    if out is not None:
        archive = any(paper.in_folder for paper in papers)
        return Output(Path(out), tuple(name for name in FORMATS if not (archive and name == "pdf")), erratum)
    return Output(Path(), (), erratum) if erratum or patch else None


def audit_each(
    papers: Sequence[Paper],
    settings: Settings,
    writer: Writer | None,
    patch: bool,
    tell: Callable[[str], None],
    watch: Callable[[Progress], None] | None = None,
) -> Generator[PaperFindings, None, None]:
    """The findings of each paper as soon as its files are written. A lone paper that cannot be read raises."""
    alone = len(papers) == 1 and not papers[0].in_folder
    with closing(run_audits(papers, settings, watch)) as run:
        for paper, findings in zip(papers, run, strict=True):
            if findings.error and alone:
                raise InputError(findings.error)
            if writer:
                writer.write(findings, _diff(paper, findings, tell) if patch and not findings.error else None)
            yield findings
    if writer and not alone:
        writer.write_index()


def _diff(paper: Paper, findings: PaperFindings, tell: Callable[[str], None]) -> bytes | None:
    from checks.documents.patch import make_patch

    try:
        if paper.document is None:
            raise InputError("it is an audit file that names no document")
        patch = make_patch(paper.document, findings.claims)
    except InputError as error:
        tell(f"No patch for {paper.source}: {error}")
        return None
    for finding, why in patch.skipped:
        tell(f"The patch for {paper.source} leaves out {plain_prose(claim_name(finding))}: {why}")
    if not patch.diff:
        tell(f"The patch for {paper.source} is empty: there is no sure correction.")
    return patch.diff
