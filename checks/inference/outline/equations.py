"""A document's statements, parsed, each with the words that lead up to it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from functools import cached_property

from checks.documents.document import Display, Document, Heading, Prose, Statement
from checks.inference.outline.cues import cues_in, sentences
from checks.inference.outline.heads import Head, head_of, names_in
from checks.inference.outline.matrices import entries_of, named_entries
from checks.latex.errors import BeyondLimit, Unreadable
from checks.latex.parser import parse
from checks.latex.tokens import tokenize
from checks.latex.tree import Node
from checks.latex.vocabulary import CLOSING, OPENING, RELATIONS

EQUALITIES = frozenset({"=", ":=", "propto", "approx"})
INEQUALITIES = frozenset({"<", "<=", ">", ">=", "!=", "in"})
# How many cues back the wider context reaches within a section: about two paragraphs.
CONTEXT = 12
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
# Subjects that are named once and then taken for granted, and the notation that shows one to be still in hand.
_LASTING = {
    "lindley": re.compile(r"\\(?:sigma|tau)\}?_\{(?:\d,?\d|\\[a-z]+ ?\\)"),
    "sequential": re.compile(r"\b[AB]\^|\\(?:ln|log) ?[AB]\b|\b[Zz]\b"),
    "e-bayes": re.compile(r"EB"),
}
_SUBJECT_OF = {
    **{cue: cue for cue in _LASTING},
    "operating characteristic": "sequential",
    "sample number": "sequential",
}
_ABBREVIATION = re.compile(r"^\s*([A-Z]{2,5})\s*(?:\(.{1,8}\)\s*)?=")
_CITATION = re.compile(r"\((\d[\w.]{0,8})\)")
_RELATION = re.compile(r"[=<>≤≥∈∝]|\\(?:propto|approx|simeq|cong|equiv|sim|in|[lg]eq?|[lg]t|coloneqq|triangleq)\b")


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


def read_equations(document: Document) -> tuple[Equation, ...]:
    """Every displayed statement, and every inline one that states a relation."""
    reader = _Reader()
    for block in document.blocks:
        if isinstance(block, Heading):
            reader.heading(block)
        elif isinstance(block, Prose):
            reader.prose(block)
        elif isinstance(block, Display):
            reader.display(block)
    return tuple(reader.equations)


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


class _Reader:
    """Walks the blocks, keeping the cues of the sentence and the section in hand."""

    def __init__(self) -> None:
        self.equations: list[Equation] = []
        self.titles: dict[int, list[str]] = {}
        self.around: list[str] = []
        self.said: list[str] = []
        self.near: list[str] = []
        self.cited: list[str] = []
        self.sentence = self.section = 0
        self.clause = False
        self.subjects: dict[str, bool] = {}  # the lasting ones, and whether the section in hand has named each

    def heading(self, heading: Heading) -> None:
        if all(heading.level <= level for level in self.titles):
            self.subjects = dict.fromkeys(self.subjects, False)
        self.titles = {level: cues for level, cues in self.titles.items() if level < heading.level}
        self.titles[heading.level] = cues_in(heading.text)
        self.section += 1
        self.around = []
        self.start_sentence()
        self.hear(heading.text)

    def prose(self, prose: Prose) -> None:
        opening = prose.text.lstrip(" ,.;:")
        runs_on = opening[:1].islower() or opening.startswith(("Where", "Here")) or (self.clause and opening[:1] == "$")
        if not runs_on:
            self.start_sentence()
        done = 0
        for formula in prose.formulas:
            self.read(prose.text[done : formula.start] + "$")
            done = formula.end
            for statement in formula.statements:
                if _RELATION.search(statement.text):
                    self.add(statement, None)
        self.read(prose.text[done:])

    def display(self, display: Display) -> None:
        clause, said, near = self.clause, list(self.said), list(self.near)
        for statement in display.statements:
            if "where" not in cues_in(statement.lead):  # a clause inside a display ends with its statement
                self.clause, self.said = self.clause and (clause or statement.lead.strip() == "and"), list(said)
            self.near = list(near)
            self.hear(statement.lead)
            self.add(statement, display)
        self.clause, self.said, self.near = clause, said, []

    def read(self, words: str) -> None:
        for place, sentence in enumerate(sentences(words)):
            if place:
                self.start_sentence()
            self.hear(sentence)

    def start_sentence(self) -> None:
        self.sentence += 1
        self.cited = []
        self.said, self.near, self.clause = [], [], False

    def hear(self, words: str) -> None:
        self.cited += _CITATION.findall(words)
        for cue in cues_in(words):
            if cue == "where" and self.equations and self.equations[-1].sentence == self.sentence:
                self.said, self.near, self.clause = [], [], True
            if subject := _SUBJECT_OF.get(cue):
                self.subjects[subject] = True
            for cues in (self.near, self.said, self.around):
                cues.append(cue)

    def add(self, statement: Statement, display: Display | None) -> None:
        titles = [cue for level in sorted(self.titles) for cue in self.titles[level]]
        lasting = [cue for cue, here in self.subjects.items() if here or _LASTING[cue].search(statement.text)]
        heard = (self.near, self.said, lasting + titles + self.around[-CONTEXT:], self.cited[-CONTEXT:])
        words = Words(*map(_latest_first, heard))
        if statement.continues:
            words = next((e.words for e in reversed(self.equations) if e.statement is statement.continues), words)
        sides = split_sides(statement.text)
        whole = Equation(0, statement, sides, words, self.sentence, self.section, self.clause, display)
        parts = self.entries(whole) if whole.is_equality else [whole]
        self.equations += [replace(part, index=len(self.equations) + k) for k, part in enumerate(parts)]
        if display is None and self.equations[-1].is_equality and self.equations[-1].keys:
            self.near = []

    def entries(self, whole: Equation) -> list[Equation]:
        """An equation between matrices as one for each entry. Two that have one left side may name their entries."""
        first, last = whole.sides[0].node, whole.sides[-1].node
        if entries := entries_of(first, last) or named_entries(whole.sides[-2].node, last):
            return _apart(whole, entries)
        earlier = self.equations[-1] if self.equations else None
        if earlier and first and earlier.nodes and earlier.nodes[0].shape == first.shape:
            return [whole, *_apart(earlier, named_entries(last, earlier.sides[-1].node))]
        return [whole]


def _apart(whole: Equation, entries: list[tuple[Head, Node]]) -> list[Equation]:
    return [replace(whole, sides=(whole.sides[0], Side(n.start, n.end, "=", n)), entry=head) for head, n in entries]


def _latest_first(cues: list[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(reversed(cues)))
