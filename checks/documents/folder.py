"""The paper's folder: the only place from which a document may take files."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from checks.decoding import decode
from checks.documents.limits import FILE_SIZE, INPUT_COUNT, PART_COUNT, Limit
from checks.documents.traced import Sources, Traced
from derive.errors import InputError

_IGNORE = re.compile(r"(?:(?<!\\)%|<!--)[ \t]*+eqaudit[ \t]*+:[ \t]*+ignore\b[^\n]*+\s*+", re.IGNORECASE)
_MATHEMATICS = re.compile(r"[$=\\]")


def read_bytes(path: Path, most: int) -> bytes:
    """The start of a file, one byte longer than `most` if the file is."""
    try:
        if not path.is_file():
            raise InputError(f"{path}: {'not a regular file' if path.exists() else 'no such file'}.")
        with path.open("rb") as file:
            return file.read(most + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from error


class Folder:
    """Loads the files of one document. `stand_ins` replace the text of files, by name, to try out an edit."""

    def __init__(self, document: Path, stand_ins: dict[str | None, str] | None = None) -> None:
        self.document = document
        self.root = document.parent.resolve()
        self.sources = Sources()
        self.notes: list[str] = []
        self.ignored: set[tuple[str | None, int]] = set()  # the files and lines that "eqaudit: ignore" points at
        self._stand_ins = stand_ins or {}
        self._bytes = 0
        self._counts: Counter[Limit] = Counter()

    def load(self, name: str | None = None) -> Traced:
        """The text of a file that `find` has named, or of the document itself."""
        path = self.path(name)
        data = read_bytes(path, FILE_SIZE.most)
        self._bytes += len(data)
        FILE_SIZE.check(self._bytes, path)
        INPUT_COUNT.check(len(self.sources.files), path)
        return self.add(name, self._stand_ins.get(name) or (decode(data, str(path)) if data else ""))

    def add(self, name: str | None, text: str) -> Traced:
        """Record the text of a file, and the lines that its comments ask to ignore."""
        PART_COUNT.check(text.count("\n"), self.path(name))
        traced = self.sources.add(name, text)
        for comment in _IGNORE.finditer(text):
            shares_line = _MATHEMATICS.search(text, text.rfind("\n", 0, comment.start()) + 1, comment.start())
            target = comment.start() if shares_line or "$" in comment[0] else min(comment.end(), len(text) - 1)
            self.ignored.add((name, self.sources.place(traced.starts[target]).line))
        return traced

    def count(self, limit: Limit) -> None:
        """Count one more of something that is limited over all the files together."""
        self._counts[limit] += 1
        limit.check(self._counts[limit], self.document)

    def path(self, name: str | None) -> Path:
        """Where a file of the document is."""
        return self.document if name is None else self.document.parent / name

    def find(self, spellings: Sequence[str]) -> str | None:
        """The name of the first of these paths that is a file inside the folder, once links are followed."""
        for spelling in spellings:
            try:
                path = (self.root / spelling).resolve()
                if path.is_relative_to(self.root) and path.is_file():
                    return path.relative_to(self.root).as_posix()
            except (OSError, ValueError, RuntimeError):  # too long, a null character, a loop of links
                continue
        return None

    def where(self, address: int) -> str:
        """An address as `path:line`, for an error: in an archive, many papers have files of the same name."""
        place = self.sources.place(address)
        return f"{self.path(place.file)}:{place.line}"

    def note(self, address: int, text: str) -> None:
        """Tell the user of something that was left out."""
        place = self.sources.place(address)
        self.notes.append(f"{place.file or self.document.name}:{place.line}: {text}")

    def note_missing(self, address: int, name: str) -> None:
        """Tell the user of an input file that was left out."""
        self.note(address, f"the input file '{name[:200]}' is not in the paper's folder, so it was not read.")
