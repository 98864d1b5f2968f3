"""Decision rules: inequalities that are compared by the boundaries that they put on a statistic."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp
from sympy import Expr

from checks.claims.formulas import judge_values
from checks.claims.question import Question
from checks.claims.sides import combined, judge_side
from checks.findings import Finding, Verdict
from checks.latex.tree import Node
from derive.signs import sign
from derive.sums import expand_sums

ORDERS = {"<": -1, "<=": -1, ">": 1, ">=": 1}


def judge_rule(question: Question, node: Node, rule: sp.Tuple) -> Finding:
    """Each derived inequality has the statistic on its left."""
    if node.kind != "relation" or len(node.ops) != len(rule) or not set(node.ops) <= ORDERS.keys():
        count = "one inequality" if len(rule) == 1 else f"a chain of {len(rule)} inequalities"
        return Finding(Verdict.UNDECIDED, f"This rule is {count}, and the printed one is not.", hint="Check `is`.")
    boundaries = {ORDERS[part.rel_op]: part.rhs for part in rule}
    steps = zip(node.children, node.ops, node.children[1:], strict=False)
    findings = [_judge_inequality(question, a, ORDERS[op], b, rule[0].lhs, boundaries) for a, op, b in steps]
    return combined(question, findings, ("the first inequality", "the second inequality"))


def _judge_inequality(
    question: Question, left: Node, order: int, right: Node, statistic: Expr, boundaries: dict[int, Expr]
) -> Finding:
    """`boundaries` holds what the statistic must be above (1) or below (-1)."""
    quick = replace(question, quick=True)
    for own, other, side in ((left, right, order), (right, left, -order)):
        if judge_side(quick, own, statistic).verdict.holds:
            return judge_side(question, other, boundaries[side]) if side in boundaries else _reversed()
    gap = question.fixed(question.scope.value(left) - question.scope.value(right))
    if (found := _solved_for(statistic, gap, question)) is None:
        reason = "The printed inequality is not linear in the statistic of the test."
        return Finding(Verdict.UNDECIDED, reason, hint=f"Enter it as a bound on ${question.shown(statistic)}$.")
    side, boundary = order * found[0], found[1]
    return judge_values(question, boundary, boundaries[side]) if side in boundaries else _reversed()


def _solved_for(statistic: Expr, gap: Expr, question: Question) -> tuple[int, Expr] | None:
    """The sign of the gap's slope in the statistic, and the statistic's value at which the gap is zero."""
    value, whole = sp.Dummy(real=True), expand_sums(statistic)
    total = next(iter(sp.ordered(whole.atoms(sp.Sum))))
    rest, term = whole.as_independent(total, as_Add=True)
    line = sp.expand_mul(expand_sums(gap).xreplace({total: (value - rest) * total / term}))
    slope = line.diff(value)
    direction = sign(slope, question.domain().conditions)
    if not direction or slope.has(value) or line.has(sp.Indexed):
        return None
    return direction, -line.xreplace({value: 0}) / slope


def _reversed() -> Finding:
    return Finding(Verdict.REFUTED, "The inequality points the wrong way.")
