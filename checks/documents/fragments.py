"""Joins displays that are parts of one: a last term, a condition or a number set on a line of its own."""

import re
from collections.abc import Iterator, Sequence

from checks.documents.formulas.atoms import Atoms
from checks.documents.formulas.clauses import clauses_of
from checks.documents.formulas.labels import Layout
from checks.documents.formulas.prose import mark_words
from checks.documents.formulas.words import OTHERWISE
from checks.documents.limits import DISPLAY_LENGTH
from checks.documents.pieces import Equation, Paragraph, Piece
from checks.documents.traced import Traced

_OPEN_END = re.compile(r"(?:[-+=]|\\times)(?:[\s&]|\\\\|\\right\.|\\end\{\w+\})*\Z")
_LONGEST_CONDITIONS = 120  # characters; a longer inequality is a claim of its own
_MOST_PARTS = 20


def join_fragments(pieces: Sequence[Piece]) -> Iterator[Piece]:
    """Yield the pieces, with each display that only completes the one before it joined to that one."""
    held: Equation | None = None
    parts = 0
    for piece in pieces:
        if isinstance(piece, Paragraph) and not piece.text.text.strip():
            continue
        joined = _joined(held, piece) if held and isinstance(piece, Equation) and parts < _MOST_PARTS else None
        if held and not joined:
            yield held
        held = joined or (piece if isinstance(piece, Equation) else None)
        parts = parts + 1 if joined else 0
        if not held:
            yield piece
    if held:
        yield held


def _joined(first: Equation, second: Equation) -> Equation | None:
    whole = Traced.join([first.whole, second.whole])
    if len(whole) > DISPLAY_LENGTH.most:
        return None
    fragment = "".join(second.layout.body.text.split())
    # A scan may give the last line of a display twice: with the display, and again alone.
    repeated = fragment.startswith(("+", "-")) and "".join(first.layout.body.text.split()).endswith(fragment)
    if repeated or not fragment.strip(".,"):
        labels = second.layout.labels
        return Equation(whole, first.layout.labelled(labels[0].label) if labels else first.layout)
    if _OPEN_END.search(first.layout.body.text[-60:]) or _completes(first.layout, second.layout):
        return Equation(whole, first.layout.followed_by(second.layout))
    return None


def _completes(first: Layout, second: Layout) -> bool:
    clauses = clauses_of(mark_words(Atoms(second.body.text).atoms))
    if not clauses:
        return False
    start = clauses[0].atoms[0]
    if start.kind == "relation":
        return len(clauses) == 1 and bool(OTHERWISE.search(clauses[0].trail))
    if start.kind == "sign" and not clauses[0].words:
        heads_equation = clauses[0].relations or (len(clauses) > 1 and clauses[1].atoms[0].kind == "relation")
        return start.text not in "-−" or not heads_equation
    only_conditions = all(clause.relations and (clause.is_range or not clause.equates) for clause in clauses)
    short = len(second.body.text.strip()) < _LONGEST_CONDITIONS
    return only_conditions and short and "=" in first.body.text and not (first.labels and second.labels)
