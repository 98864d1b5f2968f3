"""A document as the rest of the product sees it: headings, prose, displays and tables, in reading order."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from checks.documents.traced import Place, Sources, Traced


@dataclass(frozen=True)
class Label:
    r"""What an equation is called: `name` by `\label`, and `number` on the page, without brackets."""

    name: str = ""
    number: str = ""
    automatic: bool = False  # the number was counted, not written

    def __bool__(self) -> bool:
        return bool(self.name or self.number)

    def __str__(self) -> str:
        """The one that the author would search the source for."""
        return (self.name or self.number) if self.automatic else (self.number or self.name)


@dataclass(frozen=True)
class Statement:
    r"""One expression or one chain of relations, free of labels, prose, conditions and final punctuation.

    Macros are expanded, and continuation rows are joined. A display that starts with a relation gets the first side
    of the statement that it `continues` put before it: those are the first `borrowed` characters.
    """

    formula: Traced
    sources: Sources = field(repr=False, compare=False)
    # For each labelled row, the offset at which it ends and its label.
    labels: tuple[tuple[int, Label], ...] = ()
    # What follows the formula and restricts it, as LaTeX: ("x>0", r"\alpha,\beta>0", "i=1,\dots,n").
    conditions: tuple[str, ...] = ()
    # Words inside the mathematics before and after it. Arrows and \therefore are "implies". "where" marks a clause.
    lead: str = ""
    trail: str = ""
    # The value in a closing "= 0, otherwise".
    otherwise: str | None = None
    continues: Statement | None = field(default=None, repr=False, compare=False)
    borrowed: int = 0
    # Why the formula may have been cut or joined wrongly. While there is a doubt, a mismatch proves nothing.
    doubt: str = ""
    aside: bool = False  # it follows "where", "let", "since" or the like in its row
    inline: bool = False
    ignored: bool = False  # by an "eqaudit: ignore" comment

    @property
    def text(self) -> str:
        """The formula, as LaTeX."""
        return self.formula.text

    @property
    def label(self) -> str:
        """The label of the formula's last labelled row, or ""."""
        return self.label_at(len(self.text))

    @property
    def file(self) -> str | None:
        """The file that the statement is in, relative to the paper's folder; None for the document itself."""
        return self.place(self.borrowed).file

    @property
    def lines(self) -> tuple[int, int]:
        """The first and last line of the formula."""
        return self.lines_of(0, len(self.text))

    def label_at(self, offset: int) -> str:
        """The label of the row that holds an offset, else of the next labelled row, else of the last one."""
        label = next((label for end, label in self.labels if offset < end), self.labels[-1][1] if self.labels else "")
        return str(label)

    def lines_of(self, start: int, end: int) -> tuple[int, int]:
        """The first and last line of `text[start:end]`, leaving out what is borrowed."""
        start = min(max(start, self.borrowed), len(self.text) - 1)
        return self.sources.lines(self.formula[start : max(end, start + 1)])

    def place(self, offset: int) -> Place:
        """Where a character of the text stands in the source. For a macro's text, that is the macro's call."""
        return self.sources.place(self.formula.starts[min(offset, len(self.text) - 1)])


@dataclass(frozen=True)
class Heading:
    """The title of a chapter (level 0), a section (1), a subsection (2) and so on."""

    text: str
    level: int
    line: int
    file: str | None = None


@dataclass(frozen=True)
class Inline:
    """Mathematics at `text[start:end]` of a piece of prose, dollar signs included."""

    start: int
    end: int
    statements: tuple[Statement, ...]


@dataclass(frozen=True)
class Prose:
    """A paragraph, or the part of one between displays, on one line and free of markup.

    Mathematics stands between dollar signs, and a reference to an equation is its number in round brackets.
    """

    text: str
    formulas: tuple[Inline, ...] = ()
    line: int = 0
    file: str | None = None

    @property
    def statements(self) -> tuple[Statement, ...]:
        """The statements of all its formulas."""
        return tuple(statement for formula in self.formulas for statement in formula.statements)


@dataclass(frozen=True)
class Display:
    """Displayed mathematics. `text` is all of it; `lines` include its delimiters. It may hold no statement."""

    text: str
    statements: tuple[Statement, ...]
    lines: tuple[int, int]
    file: str | None = None
    labels: tuple[Label, ...] = ()
    ignored: bool = False


@dataclass(frozen=True)
class Tabular:
    """A table. A cell that spans columns is followed by empty ones. `label` is such as "Table 2", or ""."""

    rows: tuple[tuple[Prose, ...], ...]
    lines: tuple[int, int]
    file: str | None = None
    label: str = ""
    caption: str = ""

    @property
    def statements(self) -> tuple[Statement, ...]:
        """The statements of all its cells."""
        return tuple(statement for row in self.rows for cell in row for statement in cell.statements)


Block = Heading | Prose | Display | Tabular


@dataclass(frozen=True)
class Document:
    """A document that has been read. `notes` tell the user what was left out, such as a missing input file."""

    title: str
    blocks: tuple[Block, ...]
    sources: Sources = field(repr=False, compare=False)
    scanned: bool = False  # OCR text: an error may be the scan's
    notes: tuple[str, ...] = ()

    @property
    def displays(self) -> tuple[Display, ...]:
        """All displayed mathematics."""
        return tuple(block for block in self.blocks if isinstance(block, Display))

    def statements(self) -> Iterator[Statement]:
        """Yield every statement, displayed or inline, in reading order."""
        for block in self.blocks:
            if not isinstance(block, Heading):
                yield from block.statements
