"""A unified diff of a file's bytes, from changes to its decoded text."""

import difflib
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from checks.documents.folder import read_bytes
from checks.documents.limits import FILE_SIZE
from derive.errors import InputError

# Enough codecs to count the characters of any file that we decode: Latin-1 stands for all single-byte code pages.
_CODECS = (
    "utf-8",
    "latin-1",
    "utf-16-le",
    "utf-16-be",
    "utf-32-le",
    "utf-32-be",
    "cp932",
    "gb18030",
    "big5",
    "euc_jp",
    "cp949",
)
_CHARACTER = re.compile(r"\r{0,2}\n|[^\ufeff]")  # what decodes to one character
_NOT_PLAIN = re.compile(r"[^ -~]")


class Change(NamedTuple):
    """Put `new` in the place of the text at `start:end`."""

    start: int
    end: int
    new: str


def unified_diff(path: Path, name: str, text: str, changes: Sequence[Change]) -> bytes:
    """The diff that makes the changes, which are in order, to a file that decodes to `text`.

    Every other byte stays as it is, whatever the encoding and the line ends.
    """
    data = read_bytes(path, FILE_SIZE.most)
    codec, raw, offsets = _undecoded(data, text, path)
    for start, end, new in reversed(changes):
        raw = raw[: offsets[start]] + new + raw[offsets[end] :]
    try:
        mended = raw.encode(codec, "surrogateescape")
    except UnicodeEncodeError as error:
        raise InputError(
            f"{path}: a correction cannot be written in this file's encoding. Save it in UTF-8."
        ) from error
    lines = difflib.diff_bytes(
        difflib.unified_diff, _lines(data), _lines(mended), _header("a", name), _header("b", name)
    )
    return b"".join(line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n" for line in lines)


def _undecoded(data: bytes, text: str, path: Path) -> tuple[str, str, list[int]]:
    """A codec that gives the bytes back, the text in it, and where each character of `text` starts there."""
    outline = _NOT_PLAIN.sub("?", text)
    for codec in _CODECS:
        try:
            raw = data.decode(codec, "surrogateescape").rstrip("\x1a")
        except UnicodeDecodeError:
            continue
        offsets = [match.start() for match in _CHARACTER.finditer(raw)]
        if _NOT_PLAIN.sub("?", "".join(raw[offset] for offset in offsets)) == outline:
            return codec, data.decode(codec, "surrogateescape"), [*offsets, len(raw)]
    raise InputError(f"{path}: no patch can be written for this file's encoding. Save it in UTF-8.")


def _lines(data: bytes) -> list[bytes]:
    return re.findall(rb"[^\n]*\n|[^\n]+", data)


def _header(side: str, name: str) -> bytes:
    """A file's name as git writes it: in quotes if it has odd characters, and before a tab if it has spaces."""
    path = os.fsencode(f"{side}/{name}")
    escaped = re.sub(rb'[\x00-\x1f"\\]', lambda match: b"\\%03o" % match[0][0], path)
    return b'"%s"' % escaped if escaped != path else path + b"\t" * (b" " in path)
