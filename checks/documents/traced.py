"""Text that remembers where each of its characters came from."""

from __future__ import annotations

import re
from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple


class Place(NamedTuple):
    """A position in a source file. `file` is None for the document itself; `offset` indexes the decoded text."""

    file: str | None
    line: int
    offset: int


@dataclass(frozen=True)
class Traced:
    """`text[k]` stands for the source between the addresses `starts[k]` and `ends[k]`.

    That is one character where the text was copied, and the whole call where a macro wrote it.
    """

    text: str = ""
    starts: array[int] = field(default_factory=lambda: array("i"), repr=False, compare=False)
    ends: array[int] = field(default_factory=lambda: array("i"), repr=False, compare=False)

    @staticmethod
    def copied(text: str, address: int) -> Traced:
        """Text that stands in the source at `address`."""
        addresses = array("i", range(address, address + len(text) + 1))
        return Traced(text, addresses[:-1], addresses[1:])

    @staticmethod
    def written(text: str, start: int, end: int) -> Traced:
        """Text that takes the place of the source between two addresses."""
        return Traced(text, array("i", [start]) * len(text), array("i", [end]) * len(text))

    @staticmethod
    def join(pieces: Iterable[Traced]) -> Traced:
        """The pieces, one after another."""
        texts, starts, ends = [], array("i"), array("i")
        for piece in pieces:
            texts.append(piece.text)
            starts += piece.starts
            ends += piece.ends
        return Traced("".join(texts), starts, ends)

    def __len__(self) -> int:
        return len(self.text)

    def __getitem__(self, part: slice) -> Traced:
        return Traced(self.text[part], self.starts[part], self.ends[part])

    def instead(self, text: str) -> Traced:
        """`text` in the place of this text, which is not empty."""
        return Traced.written(text, self.starts[0], max(self.ends[0], self.ends[-1]))

    def strip(self) -> Traced:
        """This text without the white space around it."""
        return self[len(self) - len(self.text.lstrip()) : len(self.text.rstrip())]

    def replace(self, changes: Iterable[tuple[int, int, str]]) -> Traced:
        """This text with each (start, end, new) carried out. They are in order, and neither empty nor overlapping."""
        pieces, done = [], 0
        for start, end, new in changes:
            pieces += [self[done:start], self[start:end].instead(new)]
            done = end
        return Traced.join([*pieces, self[done:]]) if pieces else self

    def sub(self, pattern: re.Pattern[str], new: str | Callable[[re.Match[str]], str]) -> Traced:
        """Like `re.sub`, for a pattern that never matches nothing. A match that would not change keeps its origin."""
        changes = ((match, new if isinstance(new, str) else new(match)) for match in pattern.finditer(self.text))
        return self.replace((match.start(), match.end(), text) for match, text in changes if text != match[0])


@dataclass(frozen=True)
class SourceFile:
    """One decoded file. Its first character has the address `base`."""

    name: str | None
    text: str
    base: int
    line_starts: array[int]


class Sources:
    """The files of one document, laid end to end so that one number addresses any character."""

    def __init__(self) -> None:
        self.files: list[SourceFile] = []
        self.size = 0

    def add(self, name: str | None, text: str) -> Traced:
        """Record a file and return its text."""
        line_starts = array("i", [0, *(match.end() for match in re.finditer("\n", text))])
        self.files.append(SourceFile(name, text, self.size, line_starts))
        self.size += len(text) + 1
        return Traced.copied(text, self.files[-1].base)

    def file_at(self, address: int) -> SourceFile:
        """The file that holds an address."""
        return self.files[bisect_right(self.files, address, key=lambda file: file.base) - 1]

    def place(self, address: int) -> Place:
        """The file, line and offset of an address."""
        file = self.file_at(address)
        return Place(file.name, bisect_right(file.line_starts, address - file.base), address - file.base)

    def lines(self, text: Traced) -> tuple[int, int]:
        """The first and last line of some text, which is not empty, within the file in which it starts."""
        first, last = self.place(text.starts[0]), self.place(text.ends[-1] - 1)
        return first.line, max(first.line, last.line) if last.file == first.file else first.line
