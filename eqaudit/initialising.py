"""Writing the audit file that is inferred from a document."""

import os
from pathlib import Path

from checks.documents.reading import DOCUMENT_SUFFIXES
from checks.inference.template import audit_file_text
from derive.errors import InputError
from numeric.files import write_atomically


def init(document: str | Path, out: str | Path | None = None, *, force: bool = False) -> Path:
    """Write the audit file of a document, beside it unless `out` says where, and return its path.

    A file that is already there and differs may hold a user's edits, so it is replaced only with `force`.
    """
    source = Path(document)
    if not source.is_file():
        raise InputError(f"{document}: {'this is a folder, not a document' if source.is_dir() else 'no such file'}")
    if source.suffix.lower() == ".toml":
        raise InputError(f"{document}: this is an audit file already. Give a document: {', '.join(DOCUMENT_SUFFIXES)}.")
    target = source.with_suffix(".toml") if out is None else Path(out)
    if target.is_dir():
        target = target / source.with_suffix(".toml").name
    if target.suffix.lower() != ".toml":
        raise InputError(f"{target}: the name of an audit file must end in .toml")
    text = audit_file_text(source, _relative(source, target.parent), target.name)
    if target.exists() and not force and target.read_bytes() != text.encode():
        raise InputError(
            f"{target} exists and may hold your edits. Name another with --out, or replace it with --force."
        )
    write_atomically(target, text)
    return target


def _relative(document: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(document.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return document.resolve().as_posix()
