"""Printed numbers: equal to their digits, or to the accuracy that the paper's stated method allows."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

import sympy as sp
from sympy import Expr

from checks.auditfile.contents import merged
from checks.auditfile.values import NUMERAL
from checks.claims.question import Question
from checks.claims.scope import Scope
from checks.compare.sites import apply
from checks.findings import Counterexample, Edit, Finding, Verdict
from checks.latex.meaning import readings
from checks.latex.tree import Node
from checks.quantities import QUANTITIES
from checks.quantities.roots import Root
from numeric.evaluation import EvaluationError, NotDefined, Unconverged, evaluate, inputs_of

DEFAULT_ACCURACY = 0.05  # a method that is worse than this would not be used for printed results
TIE = 1e-9  # 5.355 may be printed as 5.35 or as 5.36
DOUBLINGS = 40  # a root is looked for between 2^-40 and 2^40
DIGITS = 17


def unit_of(numeral: str) -> float:
    """The value of the last printed digit."""
    return float(Decimal(1).scaleb(int(Decimal(numeral).as_tuple().exponent)))


def like(numeral: str, value: float, more: int = 0) -> str:
    """The value with as many decimals as the numeral, and `more`."""
    decimals = max(0, more - int(Decimal(numeral).as_tuple().exponent))
    text = f"{value:.{decimals}f}"
    return text.replace("0.", ".", 1) if numeral.lstrip("+-").startswith(".") and abs(value) < 1 else text


def is_number(formula: Expr) -> bool:
    """Whether a formula has one value, once its roots are found."""
    roots = formula.atoms(Root)
    closed = all(root.residual.free_symbols <= {root.unknown} for root in roots)
    return closed and not inputs_of(formula.xreplace(dict.fromkeys(roots, sp.pi)))


def number_of(formula: Expr) -> float:
    """The value of a formula with no free symbol. Raises EvaluationError if it has no real one."""
    roots = {root: sp.Rational(_root_of(root)) for root in formula.atoms(Root)}
    value = complex(evaluate(formula.xreplace(roots), {}, DIGITS))
    if value.imag or not math.isfinite(value.real):
        raise NotDefined("it is not a finite real number")
    return value.real


def _root_of(root: Root) -> float:
    from scipy.optimize import brentq  # slow to import, and most audits have no use for it

    def residual(value: float) -> float:
        return number_of(root.residual.xreplace({root.unknown: sp.Rational(value)}))

    for low, high in _brackets(residual, signed=not root.unknown.is_nonnegative):
        return float(brentq(residual, low, high, xtol=1e-300, rtol=1e-10))
    raise Unconverged("no root of the equation was found")


def _brackets(residual: Callable[[float], float], signed: bool) -> Iterator[tuple[float, float]]:
    """Intervals over which the residual changes sign, those nearest to 1 first."""
    seen: dict[float, float] = {}
    for step in range(DOUBLINGS):
        for point in {side * 2.0**power for power in (step, -step) for side in ((1, -1) if signed else (1,))}:
            try:
                seen[point] = residual(point)
            except EvaluationError:
                continue
        yield from ((a, b) for a, b in pairwise(sorted(seen)) if seen[a] * seen[b] <= 0)


def literal_in(node: Node) -> Node | None:
    """The numeral, if `node` is just one with or without a sign."""
    inner = node.bare()
    inner = inner.children[0] if inner.kind == "sum" and len(inner.children) == 1 else inner
    return inner if inner.kind == "number" else None


def _is_decimal(node: Node) -> bool:
    return node.kind == "number" and "." in node.value


def has_decimals(node: Node) -> bool:
    return any(map(_is_decimal, node.walk()))


def _rounding_allowance(question: Question, node: Node, value: float) -> float:
    """How far the value moves when each printed decimal moves by half a unit of its last digit."""
    if literal := literal_in(node):
        return unit_of(literal.value) / 2
    notation = question.scope.notation(node, question.fixed)
    moved = (readings(_raised(node, part), notation) for part in node.walk() if _is_decimal(part))
    return sum(min(abs(number_of(each) - value) for each in meanings) for meanings in moved)


def _raised(node: Node, numeral: Node) -> Node:
    """The tree with one decimal raised by half a unit of its last digit."""
    if node is numeral:
        return replace(node, value=str(Decimal(node.value) + Decimal(str(unit_of(node.value) / 2))))
    return replace(node, children=tuple(_raised(child, numeral) for child in node.children))


def _carried_allowance(question: Question, derived: float) -> float:
    """How far the derived value moves as each input that the paper had rounded ranges over what rounds to it."""
    scope, total = question.scope, 0.0
    if scope.statement is None or scope.statement.kind not in QUANTITIES:
        return total
    for name, rounded in scope.options.get("rounded", {}).items():
        if not NUMERAL.fullmatch(rounded.text):
            raise rounded.entry.fail(f"the rounded value of {name.text} must be a number")
        ends = (replace(rounded, text=f"{rounded.text} {side} {unit_of(rounded.text):.30f} / 2") for side in "+-")
        moved = (
            Scope(scope.file, scope.statement, merged(scope.options, {"at": {name: end}}), scope.reading)
            for end in ends
        )
        values = (Question(each, question.printed).fixed(each.claimed().expression) for each in moved)
        total += max(abs(number_of(value) - derived) for value in values)
    return total


def judge_number(question: Question, node: Node, meanings: Sequence[Expr], references: Sequence[Expr]) -> Finding:
    """Judge a side that is a number against references that are. Raises EvaluationError if one has no value."""
    pairs = [(number_of(meaning), number_of(reference)) for reference in references for meaning in meanings]
    printed, derived = min(pairs, key=lambda pair: abs(pair[0] - pair[1]))
    error, options = abs(printed - derived), question.scope.options
    allowance = _rounding_allowance(question, node, printed) * (1 + TIE) + TIE * abs(derived)
    shown = f"{derived:.6g}"
    if error <= allowance:
        return Finding(Verdict.AGREES, f"Equal to the digits printed: the value is {shown}.", derived=shown)
    if error <= allowance + _carried_allowance(question, derived):
        reason = f"The value is {shown}; the rounding of the numbers that it is computed from accounts for the rest."
        return Finding(Verdict.AGREES, reason, derived=shown)
    if "method" in options and error <= allowance + options.get("accuracy", DEFAULT_ACCURACY) * abs(derived):
        reason = (
            f"The exact value is {shown}. The error, {error / abs(derived):.1%}, is within that of {options['method']}."
        )
        return Finding(Verdict.AGREES, reason, derived=shown)
    literal = literal_in(node)
    new = like(literal.value, derived) if literal else shown
    edits = (Edit(node.start, node.end, question.printed.text[node.start : node.end], new),)
    return Finding(
        Verdict.REFUTED,
        f"The value is {shown}, not {printed:.6g}.",
        derived=shown,
        correction=apply(question.printed.text, edits),
        edits=edits,
        counterexample=Counterexample(_stated_values(question), f"{printed:.6g}", shown, "recomputation"),
    )


def _stated_values(question: Question) -> dict[str, str]:
    values = question.scope.options.get("at", {}).items()
    return {
        name.text: ", ".join(v.text for v in value) if isinstance(value, tuple) else value.text
        for name, value in values
    }
