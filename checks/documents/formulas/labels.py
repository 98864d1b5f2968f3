"""Takes the labels out of a display, and records which stretch of it each one names."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from checks.documents.arguments import GROUP, outer_parts
from checks.documents.document import Label
from checks.documents.traced import Traced

# An equation number as people write it: 7, 2.1, 3.7a, 2-4, A.3, A3.
NUMBER = r"(?:[A-Z]\.?)?[0-9]{1,3}(?:[.-][0-9]{1,3}){0,3}[a-z']?"
_WIDE = r"\\q?quad|\\hfill|\\hspace\*?\{[^{}]*+\}|(?:\\[ ;,]\s?|~){2,40}+|\\#"
_LEADER = r"(?<![\\.])(?:[.…_-]\s?){3,200}+|(?:\\[lc]?dots\s?){1,40}+|\\(?:long)?rightarrow"
_BOUNDARY = r"\A|(?<=[,;&])(?<!\\[,;])|(?<=\\\\)|(?=\\text\{\s*+\\ )"
_TEXT = r"\\(?:text|mbox|textrm|mathrm)\s*+\{(?:\s|\\ )*+"
# A name, a tag, a wish for no number, a number written out and set apart, or the letter of an item.
_MARK = re.compile(
    r"\\label\s*+(?:\[\w*+\])?\{(?P<name>[^{}]*+)\}|\(\\#(?P<bookdown>eq:[\w/-]++)\)"
    rf"|\\(?:TCI)?tag\*?\s*+(?P<tag>{GROUP}|\d)|\\l?eqno\s*+(?P<eqno>{GROUP}|\([^()]*+\))"
    r"|(?P<unnumbered>\\(?:nonumber|notag|IEEEnonumber)\b)"
    rf"|(?:{_LEADER}|{_WIDE}|{_BOUNDARY})\s{{0,40}}+(?P<boxed>{_TEXT})?(?:[eE]qn?\.?\s?)?"
    rf"(?:\\left)?[(\[]\s?(?P<written>{NUMBER}|i{{1,3}}|iv|\*)\s?(?:\\right)?[)\]](?(boxed)\s*+\}})"
    r"(?=\s*+[.,]?\s*+(?:\Z|\\\\|\\q?quad|\\end|\\nonumber))"
    r"|(?:\A|(?<=\\\\))[\s&]{0,40}+(?P<item>\d{1,2}[.)]|\(?[a-h]\))(?=\s*+(?:\\q?quad|\\ |~))"
)
_AWAITS_OPERAND = re.compile(r"(?:[-+=/]|\\times|\\cdot)[\s&]*\Z")
_DRESSING = re.compile(r"\\(?:text[a-z]*|mathrm|rm)\b|[{}$()\s]")


class Labelled(NamedTuple):
    """`label` names the mathematics between two offsets."""

    start: int
    end: int
    label: Label


@dataclass(frozen=True)
class Layout:
    """Mathematics with its labels blanked out. With `one_formula`, every row is known to continue the first."""

    body: Traced
    labels: tuple[Labelled, ...] = ()
    one_formula: bool = False

    def followed_by(self, other: Layout) -> Layout:
        """This display with another as its next row."""
        row_break = self.body[-1:].instead(r" \\ ") if self.body else Traced()
        shift = len(self.body) + len(row_break)
        moved = (Labelled(start + shift, end + shift, label) for start, end, label in other.labels)
        return Layout(Traced.join([self.body, row_break, other.body]), (*self.labels, *moved))

    def labelled(self, label: Label) -> Layout:
        """This display with a label that stands after it, for the part that has none yet."""
        start = self.labels[-1].end if self.labels else 0
        if start >= len(self.body) and self.labels:
            start, _, last = self.labels[-1]
            both = Label(last.name or label.name, last.number or label.number, last.automatic)
            return Layout(self.body, (*self.labels[:-1], Labelled(start, len(self.body), both)))
        return Layout(self.body, (*self.labels, Labelled(start, len(self.body), label)))


def lay_out(body: Traced, *, by_row: bool = False, count: Callable[[], str] | None = None) -> Layout:
    """Find the labels of a display. `count` gives the next automatic number, to the whole or to each row."""
    labels: list[Labelled] = []
    blanks = []
    for start, end in outer_parts(body.text, r"\\") if by_row else [(0, len(body))]:
        row = body.text[start:end]
        marks = [m for m in _MARK.finditer(row) if not (m["written"] and _is_operand(row, m.start()))]
        labels += [Labelled(start + a, start + b, label) for a, b, label in _row_labels(row, marks, count)]
        blanks += [(start + m.start(), start + m.end(), " " * len(m[0])) for m in marks]
    return Layout(body.replace(blanks), tuple(labels))


def _is_operand(row: str, position: int) -> bool:
    return bool(_AWAITS_OPERAND.search(row[max(0, position - 20) : position]))


def _row_labels(row: str, marks: list[re.Match[str]], count: Callable[[], str] | None) -> Iterator[Labelled]:
    name = next((m["name"] or m["bookdown"] for m in marks if m["name"] or m["bookdown"]), "").strip()
    numbers = [m for m in marks if m["tag"] or m["eqno"] or m["written"]]
    start = 0
    for mark, following in zip(numbers, [*numbers[1:], None], strict=False):
        row_end = row.find(r"\\", mark.end(), following.start()) if following and mark["tag"] else -1
        end = max(mark.end(), row_end) if following else len(row)
        yield Labelled(start, end, Label(name, _DRESSING.sub("", mark["tag"] or mark["eqno"] or mark["written"])))
        start, name = end, ""
    if not numbers:
        number = count() if count and not any(m["unnumbered"] for m in marks) else ""
        if name or number:
            yield Labelled(0, len(row), Label(name, number, automatic=True))
