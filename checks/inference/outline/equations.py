"""A document's statements, parsed, each with the words that lead up to it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cached_property

from checks.documents.document import Display, Statement
from checks.inference.outline.heads import Head, head_of, names_in
from checks.inference.outline.turns import Turn
from checks.latex.errors import BeyondLimit, Unreadable
from checks.latex.parser import parse
from checks.latex.tokens import tokenize
from checks.latex.tree import Node
from checks.latex.vocabulary import CLOSING, OPENING, RELATIONS

EQUALITIES = frozenset({"=", ":=", "propto", "approx"})
INEQUALITIES = frozenset({"<", "<=", ">", ">=", "!=", "in"})
# Abbreviations that authors type as bare letters on a left side.
WORDS = frozenset(
    [
        "CV",
        "CS",
        "CK",
        "SK",
        "Sk",
        "KU",
        "Ku",
        "MRL",
        "MTTF",
        "MTBF",
        "MTSF",
        "Median",
        "Mode",
        "Med",
        "Mean",
        "ASN",
        "OC",
        "SD",
        "VaR",
        "MIT",
        "Skewness",
    ]
)
_ABBREVIATION = re.compile(r"^\s*([A-Z]{2,5})(?:_\{[\\\w{}]{1,24}\}|_\w)?\s*(?:\(.{1,24}\)\s*)?=")


@dataclass(frozen=True)
class Side:
    """One side of a chain at `text[start:end]`, and the relation before it. It has a tree, or else a `fault`."""

    start: int
    end: int
    relation: str
    node: Node | None
    fault: Unreadable | None = None


@dataclass(frozen=True)
class Words:
    """The cues before an equation, latest first: since the last formula, in its sentence, and in its section."""

    near: tuple[str, ...] = ()
    said: tuple[str, ...] = ()
    around: tuple[str, ...] = ()
    cited: tuple[str, ...] = ()  # the equation numbers that its sentence refers to
    turns: dict[Turn, int] = field(default_factory=dict, repr=False)  # each with the index of the next equation


@dataclass(frozen=True, eq=False)
class Equation:
    """A statement in its place. A `clause` explains what stands before it in the same sentence."""

    index: int
    statement: Statement = field(repr=False)
    sides: tuple[Side, ...] = field(repr=False)
    words: Words = Words()
    sentence: int = 0
    section: int = 0
    clause: bool = False
    display: Display | None = field(default=None, repr=False)
    entry: Head | None = None  # for one entry of a matrix: the name that the entry would have

    @property
    def text(self) -> str:
        """The formula, as LaTeX."""
        return self.statement.text

    @property
    def title(self) -> str:
        """How a finding refers to this equation."""
        return "audit file" if self.is_supplied else self.statement.label or f"line {self.statement.lines[0]}"

    @property
    def is_supplied(self) -> bool:
        """Whether it comes from a user's audit file, and not from the document."""
        return self.index < 0

    @cached_property
    def nodes(self) -> tuple[Node, ...]:
        """The trees of the sides that could be parsed."""
        return tuple(side.node for side in self.sides if side.node)

    @cached_property
    def is_equality(self) -> bool:
        """Whether the chain starts with an equality of some kind."""
        return len(self.sides) > 1 and self.sides[1].relation in EQUALITIES

    @property
    def is_condition(self) -> bool:
        """Whether this is a chain of inequalities or a membership."""
        return len(self.sides) > 1 and all(side.relation in INEQUALITIES for side in self.sides[1:])

    @cached_property
    def head(self) -> Head | None:
        """What the left side names, if the equation gives a name a value."""
        first = self.sides[0].node
        return self.entry or (head_of(first) if first and self.is_equality else None)

    @cached_property
    def formulas(self) -> tuple[int, ...]:
        """The places of the sides that say more than a name: not the head, its other spellings, or a closing `= 0`."""
        if self.entry:
            return (1,)
        places = []
        for place, side in enumerate(self.sides):
            if place and side.relation not in EQUALITIES:
                break
            other = head_of(side.node) if side.node else None
            if not (self.head and other and other.key == self.head.key and other.wrapped == self.head.wrapped):
                places.append(place)
        solved = len(places) > (1 if self.head else 2) and self.is_level(places[-1])
        return tuple(places[:-1] if solved else places)

    def is_level(self, place: int) -> bool:
        """Whether a side is the number that an equation is solved for: zero, or one in Wald's equation."""
        return self.written(place) == "0" or self.written(place) == "1" and "sequential" in self.words.around

    @cached_property
    def names(self) -> tuple[Node, ...]:
        """The name nodes of the formulas."""
        trees = (self.sides[place].node for place in self.formulas)
        return tuple(name for tree in trees if tree for name in names_in(tree))

    @cached_property
    def keys(self) -> tuple[str, ...]:
        """The distinct names of the formulas, in reading order."""
        return tuple(dict.fromkeys(name.key for name in self.names))

    def written(self, place: int) -> str:
        """The text of one side."""
        return self.text[self.sides[place].start : self.sides[place].end].strip()


def split_sides(text: str) -> tuple[Side, ...]:
    """The sides of a chain. One side that cannot be parsed does not cost the others."""
    try:
        tree = parse(text, words=WORDS.union(_ABBREVIATION.findall(text)))
    except Unreadable as fault:
        whole = (Side(0, len(text), "", None, fault),)
        return whole if isinstance(fault, BeyondLimit) else _sides_apart(text) or whole
    if tree.kind != "relation":
        return (Side(tree.start, tree.end, "", tree),)
    return tuple(Side(n.start, n.end, op, n) for op, n in zip(("", *tree.ops), tree.children, strict=True))


def _sides_apart(text: str) -> tuple[Side, ...]:
    try:
        tokens = tokenize(text)
    except Unreadable:
        return ()
    sides, start, relation, depth = [], 0, "", 0
    for token in tokens:
        depth += token.text in OPENING or token.text.startswith(r"\begin{")
        depth -= token.text in CLOSING or token.text.startswith(r"\end{")
        if depth <= 0 and token.text in RELATIONS:
            sides.append(_side(text, start, token.start, relation))
            start, relation, depth = token.end, RELATIONS[token.text], 0
    return (*sides, _side(text, start, len(text), relation))


def _side(text: str, start: int, end: int, relation: str) -> Side:
    try:
        return Side(start, end, relation, parse(text, start, end, words=WORDS))
    except Unreadable as fault:
        return Side(start, end, relation, None, fault)
