"""Turns a piece of mathematics into its statements."""

import re
from array import array
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace

from checks.documents.document import Label, Statement
from checks.documents.formulas.atoms import Atoms
from checks.documents.formulas.chains import Chain, Chains
from checks.documents.formulas.labels import Labelled, Layout
from checks.documents.formulas.tidying import without_repeated_signs
from checks.documents.traced import Sources, Traced

_WHITE_SPACE = re.compile(r"\s+")
_NAME_ALONE = re.compile(r"\s*+\\?[a-zA-Z]++(?:_\w|_\{\w++\})?\s*+")
_LONGEST_HEAD = 2000  # characters of a first side that are repeated before each row that resumes it


def statements_of(layout: Layout, sources: Sources, previous: Statement | None = None) -> list[Statement]:
    """The statements of a formula. If it starts with a relation, it goes on from `previous`."""
    body = layout.body
    if not layout.labels and _NAME_ALONE.fullmatch(body.text):
        return [Statement(body.strip(), sources)]
    text = without_repeated_signs(body.text)
    atoms = Atoms(text)
    text = _blanked(text, atoms.blanks)
    made: dict[int, Statement] = {}
    for chain in Chains(text, atoms.atoms, one_formula=layout.one_formula).chains:
        statement = _statement(chain, text, layout, sources)
        if chain.clause.atoms[0].kind == "relation":
            statement = _resume(statement, made.get(id(chain.resumes), previous), len(chain.clause.atoms[0].text))
        if len(statement.text) > statement.borrowed:
            made[id(chain)] = statement
    return list(made.values())


def _blanked(text: str, blanks: Sequence[tuple[int, int]]) -> str:
    characters = list(text)
    for start, end in blanks:
        characters[start:end] = " " * (end - start)
    return "".join(characters)


def _statement(chain: Chain, text: str, layout: Layout, sources: Sources) -> Statement:
    # Work on offsets into the display first, since those are what the labels are given by.
    pieces = [
        piece
        for start, end in chain.spans
        for piece in (Traced.written(" ", start, start + 1), Traced.copied(text[start:end], start))
    ]
    local = Traced.join(pieces).sub(_WHITE_SPACE, " ").strip()
    body = layout.body
    starts, ends = (array("i", [addresses[k] for k in local.starts]) for addresses in (body.starts, body.ends))
    return Statement(
        Traced(local.text, starts, ends),
        sources,
        labels=_labels(layout.labels, local),
        conditions=tuple(chain.conditions),
        lead=chain.lead,
        trail=chain.trail,
        otherwise=chain.otherwise,
        doubt=chain.doubt,
        aside=chain.aside,
    )


def _labels(labels: Sequence[Labelled], local: Traced) -> tuple[tuple[int, Label], ...]:
    """The labels of the rows that a statement is in. The only label of a display names all of it."""
    if len(labels) == 1 or not local:
        return tuple((len(local), label) for _, _, label in labels[:1])
    first = bisect_left(labels, local.starts[0] + 1, key=lambda labelled: labelled.end)
    last = bisect_left(labels, local.ends[-1], key=lambda labelled: labelled.start)
    return tuple((bisect_left(local.starts, end), label) for _, end, label in labels[first:last])


def _resume(statement: Statement, previous: Statement | None, relation_length: int) -> Statement:
    """Put the first side of `previous` before a statement that starts with a relation."""
    rest = statement.formula[relation_length:]
    if previous is None or not rest.strip():
        return replace(statement, formula=rest.strip())
    relations = [atom for atom in Atoms(previous.text[: 5 * _LONGEST_HEAD]).atoms if atom.kind == "relation"]
    head = previous.formula[: relations[0].start if relations else None].strip()
    if not head or len(head) > _LONGEST_HEAD:
        return replace(statement, formula=rest.strip())
    # After "L \propto a", the row "= b" says "L \propto b".
    relation = statement.formula[:relation_length]
    weaker = next((atom.text for atom in relations if atom.text not in ("=", ":=", r"\equiv")), None)
    if weaker and relation.text == "=":
        relation = relation.instead(f"{weaker} ")
    formula = Traced.join([head, head[-1:].instead(" "), relation, rest])
    shift = len(formula) - len(statement.text)
    # "= a, x > 0" and then "= b, x < 0" are two cases, not two steps.
    is_case = previous.conditions and statement.conditions and previous.conditions != statement.conditions
    return replace(
        statement,
        formula=formula,
        labels=tuple((end + shift, label) for end, label in statement.labels),
        conditions=statement.conditions or previous.conditions,
        continues=None if is_case else previous,
        borrowed=len(head) + 1,
    )
