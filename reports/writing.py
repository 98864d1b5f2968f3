"""Writing reports into a folder, and never over a file that eqaudit did not write."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import chain, count
from pathlib import Path

from checks.findings import PaperFindings
from checks.findings_json import json_chunks
from checks.running.signature import SIGNATURE, is_report
from derive.errors import InputError
from numeric.files import write_atomically
from reports.html import IndexRow, html_index, html_report
from reports.latex import latex_erratum, latex_report
from reports.pdf import NoPdf, build_pdf
from reports.wording import tally

FORMATS = ("tex", "pdf", "html", "json")
_SUFFIXES = (*FORMATS, "erratum.tex", "erratum.pdf", "patch")
_INDEX = "index"
_LONGEST_NAME = 56  # characters of up to four bytes: a file name may have 255


@dataclass(frozen=True)
class Output:
    """Which files to write, and where."""

    folder: Path
    formats: tuple[str, ...] = FORMATS
    erratum: bool = False


def chosen_formats(formats: str | Iterable[str]) -> tuple[str, ...]:
    """The formats in a list, or in a text such as `tex,html`."""
    names = [name.strip().lower() for name in (formats.split(",") if isinstance(formats, str) else formats)]
    for name in names:
        if name not in FORMATS:
            raise InputError(f"--format: {name!r} is not a format. Choose among {', '.join(FORMATS)}.")
    return tuple(name for name in FORMATS if name in names)


class Writer:
    """Writes one paper after another. `tell` gets a sentence about each thing that could not be done."""

    def __init__(self, output: Output, tell: Callable[[str], None]) -> None:
        if output.folder.exists() and not output.folder.is_dir():
            raise InputError(f"{output.folder}: --out must name a folder, and this is a file")
        output.folder.mkdir(parents=True, exist_ok=True)
        self.written: list[Path] = []
        self._output = output
        self._tell = tell
        self._taken = {_INDEX}
        self._rows: list[IndexRow] = []
        self._complaints: set[str] = set()

    def write(self, paper: PaperFindings, patch: bytes | None = None) -> None:
        """Write the reports on `paper`, and its patch if there is one."""
        contents = {} if paper.error else self._contents(paper)
        if patch is not None:
            contents["patch"] = patch and f"# {SIGNATURE}\n".encode() + patch  # patch and git skip such a line
        name = self._free_name(paper.id)
        files = {suffix: f"{name}.{suffix}" for suffix in contents}
        for suffix, content in contents.items():
            self._save(files[suffix], content)
        self._rows.append(IndexRow(paper.id, paper.title, tally(paper.claims), paper.error, files))

    def write_index(self) -> None:
        """Write a page that links to every report so far."""
        names = chain([_INDEX], (f"{_INDEX}-{number}" for number in count(2)))
        free = (name for name in names if name == _INDEX or name not in self._taken)
        name = next(name for name in free if self._may_write(f"{name}.html"))
        self._save(f"{name}.html", html_index(self._rows))

    def _contents(self, paper: PaperFindings) -> dict[str, str | bytes]:
        formats = set(self._output.formats)
        contents: dict[str, str | bytes] = {}
        latex = latex_report(paper) if formats & {"tex", "pdf"} else ""
        if "pdf" in formats and not self._add_pdf(contents, "pdf", latex):
            formats |= {"tex", "html"}
        if "tex" in formats:
            contents["tex"] = latex
        if "html" in formats:
            contents["html"] = html_report(paper)
        if "json" in formats:
            contents["json"] = "".join(json_chunks([paper]))
        if self._output.erratum:
            contents["erratum.tex"] = erratum = latex_erratum(paper)
            if "pdf" in formats:
                self._add_pdf(contents, "erratum.pdf", erratum)
        return contents

    def _add_pdf(self, contents: dict[str, str | bytes], suffix: str, latex: str) -> bool:
        try:
            contents[suffix] = build_pdf(latex)
        except NoPdf as error:
            if str(error) not in self._complaints:
                self._complaints.add(str(error))
                self._tell(f"No PDF was built: {error}. The .tex and .html reports are written.")
        return suffix in contents

    def _free_name(self, identifier: str) -> str:
        """A file name from `identifier` that no other paper of this run has, and no file of the user's."""
        stem = re.sub(r"[^\w.-]+", "-", identifier).strip(".-")[:_LONGEST_NAME] or "paper"
        names = chain([stem, f"{stem}.report"], (f"{stem}.report-{number}" for number in count(2)))
        unused = (name for name in names if name.casefold() not in self._taken)
        name = next(name for name in unused if all(self._may_write(f"{name}.{suffix}") for suffix in _SUFFIXES))
        self._taken |= {name.casefold(), f"{name}.erratum".casefold()}
        return name

    def _may_write(self, name: str) -> bool:
        path = self._output.folder / name
        return not path.exists() or is_report(path) or path.is_file() and not path.stat().st_size

    def _save(self, name: str, content: str | bytes) -> None:
        path = self._output.folder / name
        write_atomically(path, content.encode(errors="replace") if isinstance(content, str) else content)
        self.written.append(path)
