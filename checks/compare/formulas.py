"""Comparing two formulas that come with no model: their notation is worked out from the formulas themselves."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import sympy as sp

from checks.compare.domain import Domain
from checks.compare.judge import judge, not_read
from checks.findings import Finding, Verdict
from checks.latex.conditions import read_conditions
from checks.latex.errors import Undefined, Unreadable
from checks.latex.meaning import readings
from checks.latex.notation import Notation
from checks.latex.parser import parse
from checks.latex.survey import bare_names, head_of, indices_of, sequence_names
from checks.latex.tree import Node
from derive.errors import InputError
from numeric.evaluation import inputs_of

_WORD = re.compile(r"(?:^|[<>=,]|\\[lg]eq?\b)\s*([A-Z][A-Za-z]*[A-Z]|[A-Za-z]{3,})\s*(?=$|[<>=,]|\\[lg]eq?\b|\\in\b)")
_MAYBE_CONSTANTS = frozenset({"e", "d", "i", r"\pi", r"\gamma", r"\gamma_{E}", r"\partial", r"\gamma_{e}"})


@contextmanager
def _located(place: str, text: str) -> Iterator[None]:
    try:
        yield
    except Unreadable as error:
        raise InputError(f"{place} '{text[:200]}', {error}") from error


def compare_formulas(printed: str, reference: str, assume: Sequence[str] = (), *, mend: bool = True) -> Finding:
    """Judge a printed formula against a reference. A reference or a condition that cannot be read is bad input."""
    notation = Notation(words=frozenset(word for text in assume for word in _WORD.findall(text)))
    for count, condition in enumerate(assume, 1):  # each in turn, to name the one at fault
        with _located("the assumption", condition):
            read_conditions(assume[count - 1 : count], notation)
    with _located("the assumptions", "; ".join(assume)):
        notation, conditions = read_conditions(assume, notation)
    with _located("the reference", reference):
        right = _last_side(parse(reference, words=notation.words))
    try:
        left = _last_side(parse(printed, words=notation.words))
    except Unreadable as error:
        return not_read(printed, error)
    stated = set(notation.values) | set(notation.data)
    notation = _completed(notation, Node("group", 0, 0, (left, right)))
    with _located("the reference", reference):
        try:
            references = readings(right, notation)
        except Undefined as error:
            return not_read(printed, error)
    try:
        used = inputs_of(sp.Tuple(references[0], readings(left, notation)[0]))
    except Unreadable as error:
        return not_read(printed, error)
    domain = Domain(conditions, guessed=any(symbol.name not in stated for symbol in used))
    finding = judge(printed, left, references, notation, domain, mend=mend)
    return replace(finding, claim="equal to the reference") if finding.verdict is not Verdict.UNREADABLE else finding


def _last_side(node: Node) -> Node:
    """`f(x) = ...` stands for its right side."""
    return node.children[-1] if node.kind == "relation" and set(node.ops) <= {"=", ":="} else node


def _completed(notation: Notation, both: Node) -> Notation:
    """What either formula shows about a name holds in the other too: that it is no function, or that it is data."""
    values, data = dict(notation.values), dict(notation.data)
    for base in sequence_names(both) - set(data):
        real = base in values and not values[base].is_nonnegative
        data[base] = sp.IndexedBase(base, **{"real" if real else "positive": True})
    indices = {index for node in both.walk() if node.kind == "operator" for index in indices_of(node)}
    bare = bare_names(both) - _MAYBE_CONSTANTS - indices
    for node in both.walk():
        if node.name and node.key in bare and not node.name.subscript and not node.name.base.startswith(r"\bar"):
            values.setdefault(node.key, sp.Symbol(node.key, positive=True))
    return replace(
        notation, values=values, data=data, size=values.get("n", notation.size), functions=_conventional(both)
    )


def _conventional(both: Node) -> dict[str, sp.Lambda]:
    """Beside a distribution function F(x), f is its density and a bar makes its survival function."""
    called = {head_of(n).key for n in both.walk() if n.kind == "call" and len(n.children[1].children) == 1}
    called -= bare_names(both)
    x = sp.Symbol("x", positive=True)
    functions: dict[str, sp.Lambda] = {}
    for letter in ("F", "G"):
        cdf = sp.Function(letter, positive=True)(x)
        forms = {letter: cdf, letter.lower(): cdf.diff(x), rf"\bar{{{letter}}}": 1 - cdf}
        if len(called & set(forms)) > 1:
            functions |= {key: sp.Lambda(x, form) for key, form in forms.items()}
    return functions
