"""Groups atoms into clauses: the stretches between punctuation, wide gaps, words and row breaks."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from checks.documents.formulas.atoms import Atom
from checks.documents.formulas.words import FUNCTIONS

_EQUALITY = re.compile(r"==?|:=|=:|[≈≃≅≡∝≐∼]|\\(?:approx|sim|cong|doteq|equiv|(?:var)?propto|coloneq|eqqc|triangleq)")
_DOTS = re.compile(r"\\[lc]?dots[a-z]?|\.{2,}|…")
_NUMERAL = re.compile(r"-?\s*\d[\d.,]*")
_LIMIT_ARROWS = (r"\rightarrow", r"\longrightarrow", r"\to", "→")
_ORDER = re.compile(r"[<>≤≥∈]|\\(?:[lg]e|in)")
_BRACKETED_ORDER = re.compile(r"(?:\\left)?\([^(){}|]*?(?:[<>≤≥]|\\(?:[lg]eq?|neq?)\b)")
_EVENT_TAKER = re.compile(r"P|^[IE1p]$|\\(?:math|chi|delta|operatorname|text)|\{[I1]\}")
_LONGEST_NAME = 5  # atoms, as in \hat \theta _ {1} '


@dataclass
class Clause:
    """Atoms that belong together, and what stands between them and the clause before."""

    atoms: list[Atom] = field(default_factory=list)
    breaks: Counter[str] = field(default_factory=Counter)  # the separators, by kind
    words: str = ""
    trail: str = ""  # the words that close its row
    row: int = 0
    column: int = 0  # how many alignment marks come before it in its row
    relations: list[Atom] = field(default_factory=list)

    def add(self, atoms: Sequence[Atom]) -> None:
        """Put atoms at the end."""
        self.atoms += atoms
        self.relations += [atom for atom in atoms if atom.kind == "relation"]

    @property
    def text(self) -> str:
        """The atoms, without the spacing between them."""
        return "".join(atom.text for atom in self.atoms)

    @property
    def equates(self) -> bool:
        """Whether it has an equals sign, or a relation of that family."""
        return any(_EQUALITY.match(relation.text) for relation in self.relations)

    @property
    def may_be_two(self) -> bool:
        r"""Whether it is such as `a = b \; c = d`, where the only space parts two equals signs."""
        marks = [atom for atom in self.atoms if atom.kind in ("relation", "space")]
        spaces = [index for index, atom in enumerate(marks) if atom.kind == "space"]
        if len(spaces) != 1 or not 0 < spaces[0] < len(marks) - 1:
            return False
        place = self.atoms.index(marks[spaces[0]])
        before, after = self.atoms[place - 1], self.atoms[place + 1]
        return (
            before.kind == after.kind == "term" and before.text.lstrip("\\") not in FUNCTIONS and after.text[0] != "d"
        )

    @property
    def is_open(self) -> bool:
        """Whether it ends with a sign or a relation, and so must go on."""
        return self.atoms[-1].kind in ("sign", "relation") and self.atoms[-1].text != "*"

    @property
    def is_name(self) -> bool:
        """Whether it is as short as one symbol."""
        return len(self.atoms) <= _LONGEST_NAME and all(atom.kind == "term" for atom in self.atoms)

    @property
    def is_range(self) -> bool:
        """Whether it lists the values of an index, as in i = 1, 2, 3."""
        return len(self.relations) == 1 and any(
            atom.kind == "comma" or re.fullmatch(r"\d(?:,\d+)+|\(1\)", atom.text)
            for atom in self.atoms
            if atom.start > self.relations[0].start
        )


def clauses_of(atoms: Sequence[Atom]) -> list[Clause]:
    """The clauses of some mathematics, in order."""
    return _lists_joined([part for clause in _cut(_with_separators(atoms)) for part in _cut_at_space(clause)])


def _with_separators(atoms: Sequence[Atom]) -> Iterator[Atom]:
    """Settle the atoms whose part depends on their neighbours."""
    spaces = 0
    for index, atom in enumerate(atoms):
        following = atoms[index + 1] if index + 1 < len(atoms) else None
        spaces = spaces + (2 if atom.kind == "space" else 1) if atom.kind in ("space", "thin") else 0
        if spaces >= 4 and "." not in atom.text and "!" not in atom.text:
            yield atom._replace(kind="gap")
        elif atom.kind == "stop" and following and following.kind in ("term", "sign"):
            yield atom._replace(kind="sign")  # a full stop for a product
        else:
            yield atom


def _cut(atoms: Iterator[Atom]) -> list[Clause]:
    clauses = [Clause()]
    row = column = 0
    for atom in atoms:
        clause = clauses[-1]
        if atom.kind in ("space", "thin"):
            clause.add([atom] if clause.atoms or "left" in atom.text else [])
        elif atom.kind in ("term", "sign", "relation"):
            clause.row, clause.column = (clause.row, clause.column) if clause.atoms else (row, column)
            clause.add([atom])
        else:
            if clause.atoms:
                clauses.append(clause := Clause())
            clause.breaks[atom.kind] += 1
            clause.words += f" {atom.text}" if atom.kind == "words" else ""
            row, column = (row + 1, 0) if atom.kind == "row" else (row, column + (atom.kind == "tab"))
            if atom.kind == "row" and clause.breaks["row"] == 1 and len(clauses) > 1:
                _close_row(clauses[-2], clause)
    if len(clauses) > 1 and not clauses[-1].atoms:
        clauses[-2].trail += clauses[-1].words
    for clause in clauses:
        clause.atoms = _trimmed(clause.atoms)
    return [clause for clause in clauses if clause.atoms]


def _close_row(last: Clause, following: Clause) -> None:
    """Words at the end of a row are about that row, unless they announce the next."""
    if not re.search(r"\b(?:where|and|with|implies|then|let|or)\W*\Z", following.words[-20:], re.IGNORECASE):
        last.trail, following.words = following.words, ""


def _trimmed(atoms: list[Atom]) -> list[Atom]:
    r"""Atoms without the spacing at either end. `\left.` and `\right.` stay in the text, as part of a neighbour."""
    solid = [index for index, atom in enumerate(atoms) if atom.kind not in ("space", "thin")]
    if not solid:
        return []
    kept = atoms[solid[0] : solid[-1] + 1]
    kept[0] = kept[0]._replace(start=atoms[0].start)
    kept[-1] = kept[-1]._replace(end=max(a.end for a in atoms[solid[-1] :] if a.kind != "space" and a.text != r"\,"))
    return kept


def _cut_at_space(clause: Clause) -> list[Clause]:
    r"""Part `a = b \rightarrow c = d`, and `f = e^{-x} \; x > 0` where nothing else is spaced so."""
    atoms, relations = clause.atoms, clause.relations
    if not relations or relations[0].text != "=":
        return [clause]
    arrow = next((r for r in relations[1:-1] if r.text in _LIMIT_ARROWS), None)
    if arrow and relations[-1].text == "=":
        cut, breaks, words = atoms.index(arrow), ["words"], "implies"
    elif _ends_in_condition(atoms):
        atoms, cut, breaks, words = [*atoms, atoms[-1]], len(atoms) - 1, ["gap"], ""
    elif (space := _space_before_condition(atoms)) is not None:
        cut, breaks, words = space, ["gap"], ""
    else:
        return [clause]
    first = Clause([], clause.breaks, clause.words, "", clause.row, clause.column)
    second = Clause([], Counter(breaks), words, clause.trail, clause.row, clause.column)
    first.add(_trimmed(atoms[:cut]))
    second.add(_trimmed(atoms[cut + 1 :]))
    return [part for part in (first, second) if part.atoms]


def _ends_in_condition(atoms: list[Atom]) -> bool:
    """Whether the last atom is such as `(x > 0)`, set off by a space, and no probability or indicator takes it."""
    if len(atoms) < 4 or not _BRACKETED_ORDER.match(atoms[-1].text):
        return False
    spaced = atoms[-2].kind in ("space", "thin") or atoms[-2].end < atoms[-1].start
    before = _trimmed(atoms[-7:-1])
    return (
        spaced and bool(before) and before[-1].kind == "term" and not any(_EVENT_TAKER.search(a.text) for a in before)
    )


def _space_before_condition(atoms: list[Atom]) -> int | None:
    r"""The space in `f(x) = e^{-x} \; x > 0`. A thin one counts only before the variable of the left side."""
    relations = [index for index, atom in enumerate(atoms) if atom.kind == "relation"]
    first = next((index for index in relations if _ORDER.match(atoms[index].text)), 0)
    if first < relations[0] + 4 or any(_EQUALITY.match(atom.text) for atom in atoms[first:]):
        return None
    space, name, before = atoms[first - 2], atoms[first - 1], _trimmed(atoms[: first - 2])[-1]
    if space.kind not in ("space", "thin") or name.kind != "term" or before.kind != "term":
        return None
    stands_out = space.kind == "space" and all(atom.kind != "space" for atom in atoms[: first - 2])
    is_variable = re.match(rf"(?:\\left)?\(\s*{re.escape(name.text)}\b", atoms[relations[0] - 1].text)
    return first - 2 if stands_out or (is_variable and before.text[-1] in "})]") else None


def _lists_joined(clauses: list[Clause]) -> list[Clause]:
    r"""Join what commas part in `i = 1, \dots, n` and in `\alpha, \beta > 0`."""
    joined: list[Clause] = []
    listing = False  # whether the last clause is a list of names that awaits its relation
    for clause in clauses:
        last = joined[-1] if joined else None
        after_comma = "comma" in clause.breaks and "row" not in clause.breaks and not clause.words
        if last and after_comma and (_extends_range(last, clause) or (listing and _extends_names(last, clause))):
            last.add([Atom("comma", last.atoms[-1].end, clause.atoms[0].start, ","), *clause.atoms])
            last.trail = clause.trail
            listing = listing and not clause.relations
        else:
            joined.append(clause)
            listing = clause.is_name or (not clause.relations and (not last or _is_conditioned(clause)))
            listing = listing and not (last and last.is_open)  # a right side, however short, starts no list
    return joined


def _is_conditioned(clause: Clause) -> bool:
    r"""Whether a clause is the `Y | a` of `Y | a, b \sim F`."""
    return sum(atom.text in ("|", r"\mid") for atom in clause.atoms) == 1


def _extends_names(names: Clause, clause: Clause) -> bool:
    return not (clause.equates and "gap" in clause.breaks and names.breaks)


def _extends_range(last: Clause, clause: Clause) -> bool:
    if clause.relations or len(last.relations) != 1 or not last.equates:
        return False
    if _DOTS.match(clause.text) or _NUMERAL.fullmatch(clause.text):
        return "gap" not in clause.breaks
    return bool(_DOTS.fullmatch(last.atoms[-1].text)) and "gap" not in clause.breaks
