"""From the targets that a user names to the list of papers to audit."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from checks.auditfile.entries import read_toml
from checks.documents.reading import DOCUMENT_SUFFIXES, inputs_of
from checks.running.signature import is_report, start_of
from checks.targets import PAPERS, is_audit_file, resolve_target
from derive.errors import InputError

_AUDIT_KEY = re.compile(rb"^\s*(\[\[\s*claim\s*\]\]|document\s*=|\[family\])", re.MULTILINE)
_FILE_NAME = re.compile(rb"""[{(/"'=] *([^{}()/"'=\n]{1,200}?) *(?=[})"'])""")
_SNIFFED = 1 << 20  # bytes


@dataclass(frozen=True)
class Paper:
    """One paper to audit."""

    target: str  # a path, or the id of a bundled paper
    document: Path | None  # the manuscript, which an audit file may name too
    in_folder: bool  # found in a folder, and not named by the user
    distinct_id: str | None  # set where another paper's file has the same name
    refusal: str | None = None  # why it must not be read

    @property
    def source(self) -> str:
        """The file that line numbers refer to."""
        return str(self.document or self.target)


def find_papers(targets: Iterable[str | Path]) -> list[Paper]:
    """The papers that `targets` name, each once, with folders searched in full."""
    found: dict[Path, tuple[Path, Path | None]] = {}
    for target in targets:
        path = resolve_target(target)
        for file in _papers_in(path) if path.is_dir() else [path]:
            found.setdefault(file.resolve(), (file, path if path.is_dir() else None))
    files = list(found.values())
    papers = []
    for (file, folder), name in zip(files, _distinct_ids(files), strict=True):
        target, document = file.stem if file.parent == PAPERS else str(file), _document(file)
        refusal = _refusal(file, document, folder)
        papers.append(Paper(target, None if refusal else document, folder is not None, name, refusal))
    return papers


def _papers_in(folder: Path) -> list[Path]:
    """The documents and audit files under `folder`, without those that are part of another."""
    visible = list(_visible_files(folder))
    files = [file for file in visible if _is_paper(file)]
    parts_of = {file.resolve(): _parts_of(file) for file in files}
    # Files that input each other are all kept, so that the fault is reported.
    parts = {part for whole, own in parts_of.items() for part in own if whole not in parts_of.get(part, ())}
    wholes = [file for file in files if file.resolve() not in parts] or files
    wholes += _lone_pdfs(folder, visible, files)
    if not wholes:
        kinds = ", ".join(sorted(DOCUMENT_SUFFIXES))
        raise InputError(f"{folder}: this folder holds no audit file and no document ({kinds})")
    return wholes


def _visible_files(folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        files = (Path(parent, name) for name in sorted(names) if not name.startswith((".", "~$")))
        yield from filter(Path.is_file, files)


def _is_paper(file: Path) -> bool:
    if is_audit_file(file):
        return bool(_AUDIT_KEY.search(start_of(file, _SNIFFED).removeprefix(b"\xef\xbb\xbf").replace(b"\0", b"")))
    return file.suffix.lower() in DOCUMENT_SUFFIXES and not is_report(file)


def _parts_of(file: Path) -> set[Path]:
    if is_audit_file(file):
        document = _document(file)
        return {document.resolve()} if document and os.path.isfile(document) else set()
    return set(inputs_of(file))


def _lone_pdfs(folder: Path, visible: list[Path], sources: list[Path]) -> list[Path]:
    """Papers that came as PDF alone. They cannot be read, but must not be passed over in silence.

    A PDF is no paper if it has a source's name, if a source names it, or if it lies within another paper's folder.
    """
    stems, homes = {source.stem for source in sources}, {source.parent for source in sources} - {folder}
    pdfs = [file for file in visible if file.suffix.lower() == ".pdf" and file.stem not in stems]
    pdfs = [file for file in pdfs if homes.isdisjoint(file.parents)]
    texts = (start_of(source, _SNIFFED) for source in sources if pdfs and source.parent == folder)
    named = {os.fsdecode(name) for text in texts for name in _FILE_NAME.findall(text)}
    figures = {file for file in pdfs if not named.isdisjoint((file.stem, file.name))}
    albums = {file.parent for file in figures} - {folder}
    return [file for file in pdfs if file not in figures and file.parent not in albums and not is_report(file)]


def _refusal(file: Path, document: Path | None, folder: Path | None) -> str | None:
    """A folder's files are untrusted: no link and no audit file in it may have a file elsewhere read."""
    read = (path.resolve() for path in (file, document) if path and os.path.isfile(path))
    if folder is None or all(path.is_relative_to(folder.resolve()) for path in read):
        return None
    return f"{file}: it leads to a file outside {folder}. To audit it all the same, name it as a target."


def _document(file: Path) -> Path | None:
    if not is_audit_file(file):
        return file
    try:
        entry = None if file.parent == PAPERS else read_toml(file).get("document")
        return None if entry is None else file.parent / entry.text()
    except (InputError, OSError):
        return None  # loading the audit will say what is wrong


def _distinct_ids(files: list[tuple[Path, Path | None]]) -> Iterator[str | None]:
    """For each file whose stem is shared, the shortest form of its path that is not."""
    forms = []
    for file, folder in files:
        relative = file.relative_to(folder) if folder else file
        forms.append((file.stem, relative.with_suffix("").as_posix(), relative.as_posix(), file.as_posix()))
    counts = [Counter(level) for level in zip(*forms, strict=True)]
    for names in forms:
        name = next(name for name, count in zip(names, counts, strict=True) if count[name] == 1)
        yield None if name == names[0] and counts[0][name] == 1 else name
