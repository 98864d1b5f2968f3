"""Reports from findings that were made earlier: `eqaudit.load_findings` and `eqaudit.render`."""

import sys
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path

from checks.findings import PaperFindings
from checks.findings_json import papers_from_json
from derive.errors import InputError
from reports.writing import FORMATS, Output, Writer, chosen_formats


def load_findings(path: str | Path) -> tuple[PaperFindings, ...]:
    """Read findings that were saved as JSON. The path `-` is standard input."""
    place = "standard input" if path == "-" else str(path)
    try:
        content = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{place}: {error.strerror}") from None
    return papers_from_json(content, place)


def render(
    findings: PaperFindings | Iterable[PaperFindings],
    out: str | Path,
    formats: str | Iterable[str] = FORMATS,
    *,
    erratum: bool = False,
    tell: Callable[[str], None] = warnings.warn,
) -> tuple[Path, ...]:
    """Write reports into the folder `out`, with an index if there are several papers, and return their paths.

    `tell` gets a sentence if a PDF cannot be built.
    """
    papers = [findings] if isinstance(findings, PaperFindings) else list(findings)
    writer = Writer(Output(Path(out), chosen_formats(formats), erratum), tell)
    for paper in papers:
        writer.write(paper)
    if len(papers) > 1:
        writer.write_index()
    return tuple(writer.written)
