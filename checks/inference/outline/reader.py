"""From a document's blocks to its equations, each with the words that lead up to it."""

import re
from collections.abc import Iterable
from dataclasses import replace

from checks.documents.document import Display, Document, Heading, Prose, Statement
from checks.inference.outline.cues import cues_in, sentences
from checks.inference.outline.equations import Equation, Side, Words, split_sides
from checks.inference.outline.heads import Head
from checks.inference.outline.matrices import entries_of, named_entries
from checks.inference.outline.modifiers import modifiers_in
from checks.inference.outline.turns import Change, Turn, turns_in, turns_in_formula
from checks.latex.tree import Node

# How many cues back the wider context reaches within a section: about two paragraphs.
CONTEXT = 12
MOST_TURNS = 40
# Subjects that are named once and then taken for granted, and the notation that shows one to be still in hand.
_LASTING = {
    "lindley": re.compile(r"\\(?:sigma|tau)\}?_\{(?:\d,?\d|\\[a-z]+ ?\\)"),
    "sequential": re.compile(r"\b[AB]\^|\\(?:ln|log) ?[AB]\b|\b[Zz]\b"),
    "e-bayes": re.compile(r"EB"),
    "records": re.compile(r"\\(?:prod|sum)"),
}
_SUBJECT_OF = {
    **{cue: cue for cue in _LASTING},
    "operating characteristic": "sequential",
    "sample number": "sequential",
}
_EXPLAINING = (Change.SUBJECT, Change.REGULARISED)  # turns that may come after their formula, in a clause
_MATHEMATICS = re.compile(r"\$([^$]+)\$")
_CITATION = re.compile(r"\((\d[\w.]{0,8})\)")
_RELATION = re.compile(r"[=<>≤≥∈∝]|\\(?:propto|approx|simeq|cong|equiv|sim|in|[lg]eq?|[lg]t|coloneqq|triangleq)\b")


def read_equations(document: Document) -> tuple[Equation, ...]:
    """Every displayed statement, and every inline one that states a relation."""
    reader = _Reader()
    reader.headed[-1] = {Turn(Change.SUBJECT, word): 0 for word in re.findall(r"[A-Za-z]{4,}", document.title)}
    for block in document.blocks:
        if isinstance(block, Heading):
            reader.heading(block)
        elif isinstance(block, Prose):
            reader.prose(block)
        elif isinstance(block, Display):
            reader.display(block)
    return tuple(reader.equations)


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
        self.turns: dict[Turn, int] = {}  # each with the number of equations before it, the latest last
        self.headed: dict[int, dict[Turn, int]] = {}  # the turns in the headings above, by level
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
        formulas = _MATHEMATICS.findall(heading.text)
        own = [*turns_in(heading.text), *(turn for formula in formulas for turn in turns_in_formula(formula))]
        self.headed = {level: turns for level, turns in self.headed.items() if level < heading.level}
        self.headed[heading.level] = dict.fromkeys(own, len(self.equations))
        self.turns = {turn: place for turn, place in self.turns.items() if turn.change.lasts}

    def prose(self, prose: Prose) -> None:
        opening = prose.text.lstrip(" ,.;:")
        runs_on = opening[:1].islower() or opening.startswith(("Where", "Here")) or (self.clause and opening[:1] == "$")
        if not runs_on:
            self.start_sentence()
        done = 0
        for formula in prose.formulas:
            self.read(prose.text[done : formula.start] + "$")
            done = formula.end
            self.turn(turns_in_formula(prose.text[formula.start : formula.end]))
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
        self.turns = {turn: place for turn, place in self.turns.items() if not turn.change.is_brief}
        self.said, self.near, self.clause = [], [], False

    def turn(self, turns: Iterable[Turn]) -> None:
        for turn in turns:
            self.turns.pop(turn, None)
            self.turns[turn] = len(self.equations)
        self.turns = dict(list(self.turns.items())[-MOST_TURNS:])

    def hear(self, words: str) -> None:
        self.cited += _CITATION.findall(words)
        for cue in cues_in(words):
            if cue == "where" and self.equations and self.equations[-1].sentence == self.sentence:
                self.said, self.near, self.clause = [], [], True
            if subject := _SUBJECT_OF.get(cue):
                self.subjects[subject] = True
            for cues in (self.near, self.said, self.around):
                cues.append(cue)
        self.turn(turns := [*turns_in(words), *modifiers_in(words)])
        explained = self.equations[-1:] if self.clause or "because" in words else ()
        for latest in (equation for equation in explained if equation.sentence == self.sentence):
            latest.words.turns.update({turn: latest.index for turn in turns if turn.change in _EXPLAINING})

    def add(self, statement: Statement, display: Display | None) -> None:
        titles = [cue for level in sorted(self.titles) for cue in self.titles[level]]
        lasting = [cue for cue, here in self.subjects.items() if here or _LASTING[cue].search(statement.text)]
        heard = (self.near, self.said, lasting + titles + self.around[-CONTEXT:], self.cited[-CONTEXT:])
        turns = {turn: place for made in (*self.headed.values(), self.turns) for turn, place in made.items()}
        near, said, around, cited = map(_latest_first, heard)
        words = Words(near, said, around, cited, turns)
        if statement.continues:
            words = next((e.words for e in reversed(self.equations) if e.statement is statement.continues), words)
        sides = split_sides(statement.text)
        whole = Equation(0, statement, sides, words, self.sentence, self.section, self.clause, display)
        before = self.equations[-1] if self.equations else None
        if display and before and before.display is display and whole.head and whole.head.key in before.keys:
            whole = replace(whole, words=replace(words, near=()))  # the words announce the formula that it explains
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
