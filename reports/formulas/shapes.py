"""The shapes that a typeset formula is made of. They say how it looks, not what it means."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from itertools import groupby
from typing import TypeAlias

Span: TypeAlias = tuple[int, int]


class Role(Enum):
    """What decides the space round a symbol, and whether a line may break at it."""

    LETTER = auto()
    DIGIT = auto()
    ORDINARY = auto()
    BINARY = auto()
    RELATION = auto()
    OPEN = auto()
    CLOSE = auto()
    PUNCTUATION = auto()
    FUNCTION = auto()
    LARGE = auto()
    SPACE = auto()


@dataclass(frozen=True)
class Symbol:
    """One symbol of the allow-list. `size` is 1 to 4 for a delimiter enlarged by \\big to \\Bigg."""

    tex: str
    text: str
    role: Role
    size: int = 0


@dataclass(frozen=True)
class Words:
    """Text within a formula. `verbatim` text is source that could not be typeset."""

    text: str
    verbatim: bool = False


@dataclass(frozen=True)
class Row:
    """Shapes side by side."""

    items: tuple["Shape", ...] = ()


@dataclass(frozen=True)
class Fraction:
    """One shape over another; with no rule, the inside of a binomial coefficient."""

    top: "Shape"
    bottom: "Shape"
    rule: bool = True


@dataclass(frozen=True)
class Root:
    """A radical."""

    body: "Shape"
    index: "Shape | None" = None


@dataclass(frozen=True)
class Scripts:
    """A subscript, a superscript or both. `stacked` puts them under and over the base."""

    base: "Shape"
    below: "Shape | None" = None
    above: "Shape | None" = None
    stacked: bool = False


@dataclass(frozen=True)
class Styled:
    """A shape under an accent or in a font. `command` is a key of `symbols.ACCENTS` or `symbols.FONTS`."""

    command: str
    body: "Shape"


@dataclass(frozen=True)
class Fence:
    """A row between delimiters that grow with it."""

    opening: Symbol
    body: Row
    closing: Symbol


@dataclass(frozen=True)
class Grid:
    """A matrix, or the rows of a case distinction."""

    rows: tuple[tuple[Row, ...], ...]
    centred: bool = True


@dataclass(frozen=True)
class Mark:
    """A highlighted shape. With an empty row, the place where something is missing."""

    body: "Shape"


Shape: TypeAlias = Symbol | Words | Row | Fraction | Root | Scripts | Styled | Fence | Grid | Mark

EMPTY = Row()
GAP = Mark(EMPTY)
# After these, and at the start of a row, a plus or minus is a sign and takes no space.
UNARY_AFTER = (None, Role.BINARY, Role.RELATION, Role.OPEN, Role.PUNCTUATION, Role.LARGE, Role.FUNCTION)


def role_of(shape: Shape) -> Role:
    """The role of a symbol, seen through any mark or scripts."""
    match shape:
        case Symbol(role=role):
            return role
        case Mark(body) | Scripts(body) | Row((body,)):
            return role_of(body)
    return Role.ORDINARY


def joined_marks(items: Iterable[Shape]) -> Iterator[Shape]:
    """`items` with each run of marked shapes under one mark."""
    for marked, run in groupby(items, key=lambda item: isinstance(item, Mark) and item != GAP):
        if marked:
            yield Mark(Row(tuple(item.body for item in run if isinstance(item, Mark))))
        else:
            yield from run
