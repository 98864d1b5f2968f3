"""Joins clauses into chains of relations, and hangs conditions and remarks on them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from checks.documents.formulas.atoms import Atom, Atoms
from checks.documents.formulas.clauses import Clause, clauses_of
from checks.documents.formulas.prose import mark_words
from checks.documents.formulas.words import ASIDE, CONDITIONAL, OTHERWISE, words_of

_BRACKETED = re.compile(r"(?:\\left)?[(\[](.*?)(?:\\right)?[)\]]", re.DOTALL)
_PUNCTUATION = {"comma", "stop", "colon"}
_LONGEST_CONDITION = 200  # characters in brackets that are tried as conditions
_NEIGHBOURS = 12  # how many chains back a row or a condition looks for its own


@dataclass
class Chain:
    """A statement in the making. One that starts with a relation `resumes` another, or the display before."""

    clause: Clause  # all its atoms
    spans: list[tuple[int, int]]
    lead: str = ""
    trail: str = ""
    conditions: list[str] = field(default_factory=list)
    otherwise: str | None = None
    aside: bool = False
    resumes: Chain | None = None
    doubt: str = ""
    last_row: int = 0
    relation_column: int | None = None  # the column of its first relation, where that is aligned

    def extend(self, clause: Clause) -> None:
        """Add a clause at the end."""
        self.clause.add(clause.atoms)
        self.spans.append(_span(clause))
        self.last_row = clause.row


def _span(clause: Clause) -> tuple[int, int]:
    return clause.atoms[0].start, clause.atoms[-1].end


class Chains:
    """The chains of one piece of mathematics."""

    def __init__(self, text: str, atoms: Sequence[Atom], *, one_formula: bool = False) -> None:
        self.chains: list[Chain] = []
        self._text = text
        self._one_formula = one_formula
        self._open: Chain | None = None  # the chain that the last clause was added to
        self._mentioned: Clause | None = None  # the last clause that was no statement
        self._lead = ""
        self._leading_conditions: list[str] = []
        self._clauses = clauses_of(mark_words(atoms))
        self._has_relation = any(clause.relations for clause in self._clauses)
        for index, clause in enumerate(self._clauses):
            self._take(clause, self._clauses[index + 1 : index + 4])
            if clause.trail and self.chains:
                self._remark(clause.trail)

    def _source(self, clause: Clause) -> str:
        return " ".join(self._text[slice(*_span(clause))].split())

    def _remark(self, text: str) -> None:
        self.chains[-1].trail = f"{self.chains[-1].trail[:1000]} {text.strip()}".strip()

    def _take(self, clause: Clause, following: Sequence[Clause]) -> None:
        """Give a clause its part. `following` are the next few."""
        after = following[0] if following else None
        if clause.atoms[0].kind == "relation":
            self._take_continuation(clause, after)
        elif self._open and not self._bracketed_conditions(clause) and self._continues(self._open, clause, following):
            self._open.extend(clause)
        elif after and "colon" in after.breaks and not clause.relations and after.row == clause.row:
            self._lead, self._open = f"{clause.words} {self._source(clause)}:", None
        elif conditions := self._conditions(clause, following):
            self._restrict(clause, conditions)
        elif self._is_part_of_sentence(clause, after):
            self._mention(clause)
        else:
            self._start(clause)

    def _mention(self, clause: Clause) -> None:
        """Keep a formula that is no statement: the value "otherwise", or something that words speak of."""
        if OTHERWISE.search(clause.trail):
            self.chains[-1].otherwise, clause.trail = self._source(clause), ""
        else:
            self._remark(f"{clause.words} ${self._source(clause)}$")
        self._open, self._mentioned = None, clause

    def _start(self, clause: Clause) -> Chain:
        last = self.chains[-1] if self.chains else None
        lead = " ".join(f"{self._lead} {clause.words}".split())
        words = words_of(lead)
        same_row = last and last.last_row == clause.row
        aside = bool(ASIDE.intersection(words) or (last and same_row and last.aside))
        own = Clause(row=clause.row, column=clause.column)
        chain = Chain(own, [], lead[:1].lower() + lead[1:] if words and lead[-1] != ":" else lead, aside=aside)
        chain.extend(clause)
        chain.doubt = "a narrow space in it may part two equations" if clause.may_be_two else ""
        chain.conditions, self._leading_conditions, self._lead = self._leading_conditions, [], ""
        self.chains.append(chain)
        self._open = chain
        return chain

    def _take_continuation(self, clause: Clause, after: Clause | None) -> None:
        """Place a clause that starts with a relation."""
        last = self._open
        if last and not last.clause.relations:
            last.extend(clause)
            last.relation_column = clause.column if "tab" in clause.breaks else None
            return
        next_column = clause.breaks["tab"] > 1
        target = last if last and "row" not in clause.breaks and not next_column else self._resumed(clause)
        if target and OTHERWISE.search(clause.trail) and len(clause.atoms) > 1:
            target.otherwise, self._open = self._text[clause.atoms[1].start : clause.atoms[-1].end], None
            clause.trail = ""
        elif target and target is self.chains[-1] and not target.conditions and not self._is_case(clause, after):
            target.extend(clause)
            self._open = target
        else:
            chain = self._start(clause)
            chain.resumes, chain.relation_column, chain.clause.column = target, clause.column, 0
            chain.aside = bool(target and target.aside)
            if (
                target
                and last
                and last.aside
                and last is not target
                and (last.clause.row > target.last_row or last.lead == "where")
            ):
                chain.doubt = "it is not clear which equation this row goes on with"

    def _is_case(self, clause: Clause, after: Clause | None) -> bool:
        """Whether "if" or "when" makes a row hold in one case only."""
        return bool(after and after.row == clause.row and {"if", "when"}.intersection(words_of(after.words)))

    def _resumed(self, clause: Clause) -> Chain | None:
        """The chain that a row starting with a relation goes on with: the last one of the main argument."""
        recent = self.chains[-_NEIGHBOURS:]
        if recent and recent[-1].aside and recent[-1].clause.column == 0 and "where" in recent[-1].lead:
            return recent[-1]
        main = [chain for chain in recent if not chain.aside and chain.clause.relations] or recent
        aligned = [c for c in main if c.relation_column == clause.column and c.last_row >= clause.row - 1]
        in_columns = len({chain.relation_column for chain in main} - {None}) > 1 and main[-1].lead != "implies"
        return aligned[-1] if aligned and in_columns else main[-1] if main else None

    def _continues(self, chain: Chain, clause: Clause, following: Sequence[Clause]) -> bool:
        """Whether a clause that starts with no relation is more of the open chain."""
        first = clause.atoms[0]
        if clause.words.strip():
            return False
        if chain.clause.is_open or (first.kind == "sign" and first.text not in "-−"):
            return True
        if _PUNCTUATION.intersection(clause.breaks):
            return first.kind == "sign" and "row" in clause.breaks and not self._relations_ahead(clause, following)
        if "row" not in clause.breaks:
            if first.kind == "sign" and clause.equates and "tab" not in clause.breaks:
                chain.doubt = "it is not clear whether a minus sign after a gap starts a new equation"
            return not (chain.clause.relations and self._relations_ahead(clause, following))
        return self._row_continues(chain, clause, following)

    def _relations_ahead(self, clause: Clause, following: Sequence[Clause]) -> bool:
        """Whether a clause has a relation, or is the left side of one that follows in its row."""
        after = following[0] if following else None
        return bool(clause.relations or (after and after.row == clause.row and after.atoms[0].kind == "relation"))

    def _row_continues(self, chain: Chain, clause: Clause, following: Sequence[Clause]) -> bool:
        is_signed = clause.atoms[0].kind == "sign"
        indented = clause.column > chain.clause.column or "gap" in clause.breaks
        if not chain.clause.relations:
            return is_signed or (self._has_relation and (indented or self._one_formula))
        if not self._relations_ahead(clause, following):
            after = following[0] if following else None
            heads_next_row = after and after.atoms[0].kind == "relation" and not is_signed and not indented
            if not is_signed and not indented and not heads_next_row and not self._one_formula:
                chain.doubt = "it is not clear whether a row without a sign goes on with the row before"
            return self._one_formula or not heads_next_row
        if clause.relations and not clause.equates:
            return False
        if is_signed and not indented and not self._one_formula:
            chain.doubt = "it is not clear whether the row after it, which starts with a minus sign, goes on with it"
        return is_signed and (indented or self._one_formula)

    def _bracketed_conditions(self, clause: Clause) -> list[str]:
        """The conditions in a clause such as `(x > 0, a > 0)`."""
        bracket = _BRACKETED.fullmatch(clause.atoms[0].text[:_LONGEST_CONDITION]) if len(clause.atoms) == 1 else None
        if not bracket:
            return []
        inner = clauses_of(mark_words(Atoms(bracket[1]).atoms))
        return [bracket[1][slice(*_span(part))] for part in inner if part.relations]

    def _conditions(self, clause: Clause, following: Sequence[Clause]) -> list[str]:
        """The clause as conditions, if that is what it is."""
        words = words_of(clause.words)
        announced = bool(words) and words[-1] in CONDITIONAL or words[-2:] == ["provided", "that"]
        host = self.chains[-1] if self.chains else None
        if not host:
            leads = announced and clause.relations and any(later.equates for later in following)
            return [self._source(clause)] if leads else []
        if not clause.relations:
            return self._bracketed_conditions(clause)
        if announced or clause.is_range or clause.relations[0].text == r"\in":
            return [self._source(clause)]
        is_claim = "implies" in words or clause.equates or not host.clause.equates
        return [] if is_claim else [self._source(clause)]

    def _restrict(self, clause: Clause, conditions: list[str]) -> None:
        """Put conditions on the equations of the row that they close, back to one that has its own."""
        self._open = None
        if not self.chains:
            self._leading_conditions += conditions
            return
        last = self.chains[-1]
        if self._mentioned and self._mentioned.atoms[0].start > last.spans[-1][0] and not self._mentioned.words:
            self._remark(f"{clause.words} ${self._source(clause)}$")  # as in "a if x > 0, b if x < 0"
            return
        shared = last.conditions
        for chain in reversed(self.chains[-_NEIGHBOURS:-1]):
            if chain.last_row != last.clause.row or (chain.conditions and chain.conditions is not shared):
                break
            if not (last.aside and (clause.is_range or clause.equates)):
                chain.conditions = shared
        shared += conditions

    def _is_part_of_sentence(self, clause: Clause, after: Clause | None) -> bool:
        """Whether a clause is only a symbol that words mention."""
        heads_relation = after and after.atoms[0].kind == "relation" and not after.words
        mentioned = clause.words.strip() not in ("", "implies") or (clause.is_name and "row" not in clause.breaks)
        return bool(self.chains and not clause.relations and not heads_relation and mentioned and self._has_relation)
