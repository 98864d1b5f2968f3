"""The claim that the sides of a formula are equal, or that printed numbers stand in the printed order."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from checks.claims.derived import explained
from checks.claims.numbers import is_number, literal_in, number_of
from checks.claims.question import Question
from checks.claims.rules import ORDERS
from checks.claims.sides import combined, judge_side, with_replacement
from checks.claims.titles import is_chain
from checks.compare.domain import EXACT, Slack
from checks.findings import Counterexample, Finding, Verdict
from checks.latex.meaning import readings
from checks.latex.tree import Node
from derive.integrals import close_integrals


def judge_identity(question: Question) -> Finding:
    """Every later side must equal the first."""
    node = question.printed.node
    if node.kind == "relation" and set(node.ops) <= ORDERS.keys():
        steps = zip(node.children, node.ops, node.children[1:], strict=False)
        return combined(question, [_judge_order(question, *step) for step in steps])
    if not is_chain(node):
        return Finding(Verdict.UNDECIDED, "An identity needs two sides with = between them.", hint="Check `is`.")
    first, *others = node.children
    reference = _value_of(question, first)
    findings = [
        _judge_step(replace(question, slack=_slack(question, place)), first, side, reference)
        for place, side in enumerate(others, start=1)
    ]
    finding = combined(question, findings, [f"side {place}" for place in range(2, len(others) + 2)])
    if question.quick or finding.verdict is Verdict.UNDECIDED:
        return finding
    shown = reference.args[0] if isinstance(reference, sp.FiniteSet) else reference
    derivation = close_integrals(shown, question.domain().conditions)
    return explained(question, with_replacement(question, finding, derivation.expression), derivation)


def _slack(question: Question, place: int) -> Slack:
    up_to = "factor" if "propto" in question.printed.node.ops[:place] else question.scope.options.get("up_to")
    if up_to is None or question.scope.setting.model is None:
        return EXACT
    return Slack("factor" if up_to == "factor" else "term", question.scope.bench.parameters)


def _value_of(question: Question, side: Node) -> sp.Basic:
    """A side's value; all of them, if it can be read in several ways."""
    likeliest = question.fixed(question.scope.value(side))
    if not isinstance(likeliest, sp.Expr) or likeliest.is_Matrix:
        return likeliest
    found = readings(side, question.scope.notation(side, question.fixed))
    return likeliest if len(found) == 1 else sp.FiniteSet(*map(question.fixed, found), evaluate=False)


def _judge_step(question: Question, first: Node, side: Node, reference: sp.Basic) -> Finding:
    """The slip may be on either side. The first is mended only if no small edit mends the other."""
    finding = judge_side(question, side, reference)
    if not finding.replacement or first.name or literal_in(side) or len(question.printed.node.children) > 2:
        return finding
    other_way = judge_side(question, first, _value_of(question, side))
    if other_way.verdict is not Verdict.REFUTED or other_way.replacement:
        return finding
    return replace(finding, edits=other_way.edits, correction=other_way.correction, replacement=False)


def _judge_order(question: Question, left: Node, op: str, right: Node) -> Finding:
    sides = [question.fixed(question.scope.value(side)) for side in (left, right)]
    if not all(map(is_number, sides)):
        return Finding(
            Verdict.UNDECIDED, "An inequality is checked only between numbers.", hint="Give values under `at`."
        )
    a, b = map(number_of, sides)
    if (a - b) * ORDERS[op] > 0 or (a == b and "=" in op):
        return Finding(Verdict.AGREES, f"The sides are {a:.4g} and {b:.4g}.")
    evidence = Counterexample({}, f"{a:.6g}", f"{b:.6g}", "recomputation")
    return Finding(Verdict.REFUTED, f"The sides are {a:.4g} and {b:.4g}.", counterexample=evidence)
