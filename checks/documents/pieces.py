"""What a reader finds in a file, before any mathematics is split: the common ground of all formats."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from checks.documents.formulas.labels import Layout
from checks.documents.traced import Traced


class Span(NamedTuple):
    """Inline mathematics is at `start:end`, and its content at `inner_start:inner_end`."""

    start: int
    end: int
    inner_start: int
    inner_end: int


@dataclass(frozen=True)
class Title:
    """A heading, with its markup."""

    text: Traced
    level: int


@dataclass(frozen=True)
class Paragraph:
    """Prose, with its markup and its inline mathematics."""

    text: Traced


@dataclass(frozen=True)
class Equation:
    """A display. `whole` includes its delimiters."""

    whole: Traced
    layout: Layout


@dataclass(frozen=True)
class Grid:
    """A table, with the markup of its cells."""

    whole: Traced
    rows: Sequence[Sequence[Traced]]
    label: str = ""
    caption: Traced = field(default_factory=Traced)


Piece = Title | Paragraph | Equation | Grid


@dataclass(frozen=True)
class Reading:
    """A file's pieces, and how to read its prose.

    `inline` finds the mathematics in a paragraph. `plain` strips the markup from text that has none, given what to
    print for each label that is referred to.
    """

    title: Traced
    pieces: Sequence[Piece]
    inline: Callable[[str], Sequence[Span]]
    plain: Callable[[str, dict[str, str]], str]
    references: dict[str, str] = field(default_factory=dict)  # of what is not an equation
    scanned: bool = False
    unescaped: Callable[[Traced], Traced] = Traced.strip  # inline mathematics as plain LaTeX
