"""Reads a document in any of the formats that we know."""

import re
from contextlib import suppress
from pathlib import Path

from checks.documents.assembly import assemble
from checks.documents.document import Document
from checks.documents.folder import Folder, read_bytes
from checks.documents.markdown.structure import read_markdown
from checks.documents.pieces import Reading
from checks.documents.tex.structure import read_latex
from checks.documents.word import word_to_markdown
from derive.errors import InputError

_LATEX = (".tex", ".ltx", ".latex", ".rnw")
_MARKDOWN = (".md", ".markdown", ".qmd", ".rmd")
_SCANS = (".txt", ".mmd")
WORD = ".docx"
DOCUMENT_SUFFIXES = (*_LATEX, *_MARKDOWN, *_SCANS, WORD)  # in lower case
_LATEX_MARKS = re.compile(rb"^[ \t]*\\(?:documentclass|begin\{document\})", re.MULTILINE)
_OPENING = 4096  # bytes by which a file's format is told


def read_document(path: Path, stand_ins: dict[str | None, str] | None = None) -> Document:
    """Read a paper. `stand_ins` replace the text of its files, by `Statement.file`, to try out an edit."""
    folder = Folder(path, stand_ins)
    return assemble(_reading(folder), folder)


def inputs_of(path: Path) -> set[Path]:
    """The other files that a document is made of, as far as it can be read."""
    folder = Folder(path)
    if path.suffix.lower() != WORD:
        with suppress(InputError):
            _reading(folder)
    return {folder.root / file.name for file in folder.sources.files if file.name}


def _reading(folder: Folder) -> Reading:
    path = folder.document
    suffix, opening = path.suffix.lower(), read_bytes(path, _OPENING)
    if suffix == ".pdf" or opening.startswith(b"%PDF-"):
        raise InputError(
            f"{path}: a PDF holds no formulas, only their pictures. Audit its LaTeX or Word source, or convert it to "
            "Markdown with an OCR tool that writes LaTeX (such as marker, Nougat or Mathpix) and save that as .txt."
        )
    if suffix in (".doc", ".rtf", ".odt"):
        raise InputError(f"{path}: {suffix} files cannot be read. Save the paper as .docx.")
    if suffix == WORD:
        return _read_word(folder)
    if suffix in _LATEX or (suffix not in _MARKDOWN and _LATEX_MARKS.search(opening)):
        return read_latex(folder)
    if suffix not in DOCUMENT_SUFFIXES:
        raise InputError(f"{path}: unknown kind of file. A document ends in {', '.join(DOCUMENT_SUFFIXES)}.")
    return read_markdown(folder.load(), folder, scanned=suffix in _SCANS)


def _read_word(folder: Folder) -> Reading:
    text, embedded = word_to_markdown(folder.document)
    folder.notes.append("Lines are those of the Markdown that pandoc makes of the Word file.")
    if embedded:
        folder.notes.append(
            f"{embedded} embedded objects were not read. If they are MathType or Equation Editor 3 formulas, "
            "convert them to Word's own equations."
        )
    return read_markdown(folder.add(None, text), folder)
