"""Telling eqaudit's own reports from a user's files: they are not audited, and only they may be replaced."""

import re
from pathlib import Path

SIGNATURE = "Written by eqaudit"  # near the start of every LaTeX and HTML report, and of a patch
_SIGNED = re.compile(SIGNATURE.encode() + rb'|^\{"schema": \d+, "generator": "eqaudit"')
_SIGNED_WITHIN = 100  # bytes
_SIGNED_PDF = re.compile(rb"/Creator ?\((eqaudit|.{0,8}(\\000[eqaudit]){7})\)")  # hyperref may write it as UTF-16
_LARGEST_PDF = 1 << 26  # bytes


def is_report(path: Path) -> bool:
    """Whether eqaudit wrote the file `path`."""
    if path.suffix == ".pdf":
        return bool(_SIGNED_PDF.search(start_of(path, _LARGEST_PDF)))
    return bool(_SIGNED.search(start_of(path, _SIGNED_WITHIN)))


def start_of(path: Path, size: int) -> bytes:
    """The first `size` bytes of a file, or none if it cannot be read."""
    try:
        with path.open("rb") as file:
            return file.read(size)
    except OSError:
        return b""
