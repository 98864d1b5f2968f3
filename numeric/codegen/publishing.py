"""Writing generated files so that nothing of the user's is ever lost."""

import hashlib
import re
from collections.abc import Mapping
from pathlib import Path

from derive.errors import InputError
from numeric.files import write_atomically

_MARK = "# Written by `eqaudit generate`, which will replace it. Checksum {}.\n"
_MARKED = re.compile(re.escape(_MARK).replace(r"\{\}", "([0-9a-f]+)").encode())


def marked(text: str) -> bytes:
    """The file's content, under a first line that says who wrote it and lets later edits be noticed."""
    return _MARK.format(_checksum(text.encode())).encode() + text.encode()


def _checksum(body: bytes) -> str:
    return hashlib.sha256(body).hexdigest()[:16]


def _content(path: Path) -> bytes | None:
    """Git may have changed the line ends."""
    return path.read_bytes().replace(b"\r\n", b"\n") if path.is_file() else None


def stale(contents: Mapping[Path, bytes]) -> list[Path]:
    """The files that are missing or differ."""
    return [path for path, content in contents.items() if _content(path) != content]


def require_ours(paths: list[Path]) -> None:
    """Refuse to go on if any of the paths holds something that we did not write."""
    for path in paths:
        folder = next(parent for parent in path.absolute().parents if parent.exists())
        if not folder.is_dir():
            raise InputError(f"{folder}: this is a file, and --out needs a folder.")
        if (path.exists() or path.is_symlink()) and not _MARKED.search(_content(path) or b""):
            raise InputError(
                f"{path}: eqaudit did not write this, so it stays. Move it, or choose another --out or --name."
            )


def publish(contents: Mapping[Path, bytes]) -> list[Path]:
    """Write the stale files, each atomically. Returns the copies that were made of files that someone had edited."""
    require_ours(list(contents))
    copies = []
    for path in stale(contents):
        old = _content(path)
        if old is not None and not ((mark := _MARKED.match(old)) and mark[1].decode() == _checksum(old[mark.end() :])):
            copies.append(path.with_name(f"{path.name}.edited-{_checksum(old)[:8]}"))
            write_atomically(copies[-1], path.read_bytes())
        write_atomically(path, contents[path])
    return copies
