"""Formulas and equations that are claimed to hold at the root of an equation with no closed solution."""

from __future__ import annotations

from itertools import islice, pairwise

import mpmath
import sympy as sp
from sympy import Expr, Rational

from checks.claims.question import Question
from checks.compare import counterexample
from checks.compare.equality import AGREEING_POINTS
from checks.compare.points import points_of
from checks.compare.problem import Case
from checks.compare.space import space_of
from checks.compare.trials import DIGITS, Outcome, try_precisely, try_roughly
from checks.findings import Finding, Verdict
from checks.quantities.roots import Root
from numeric.evaluation import EvaluationError, Point, evaluate, evaluate_roughly

GRID = tuple(Rational(4) ** power for power in range(-5, 6))
ROOT_DIGITS = 45  # so that the sides can still agree to 30
MOST_POINTS = 60
QUICK_POINTS = 3


def _sign_changes(root: Root, point: Point) -> list[tuple[Rational, Rational]]:
    grid = GRID if root.unknown.is_nonnegative else (*(-value for value in reversed(GRID)), *GRID)
    signs = {}
    for value in grid:
        try:
            residual = evaluate_roughly(root.residual, {**point, root.unknown: value})
        except EvaluationError:
            continue
        if residual and not residual.imag:
            signs[value] = residual.real > 0
    return [(low, high) for low, high in pairwise(signs) if signs[low] != signs[high]]


def _exact(value: mpmath.mpf) -> Rational:
    numerator, denominator = mpmath.libmp.to_rational(mpmath.mpf(value)._mpf_)
    return Rational(int(numerator), int(denominator))


def _at_root(root: Root, point: Point) -> Point | None:
    """The point, with the unknown at the root; None unless the equation is seen to have exactly one."""
    brackets = _sign_changes(root, point)
    if len(brackets) != 1:
        return None

    def residual(value: mpmath.mpf) -> mpmath.mpf:
        return evaluate(root.residual, {**point, root.unknown: _exact(value)}, 20)

    with mpmath.workdps(ROOT_DIGITS):
        try:
            ends = tuple(mpmath.mpf(float(end)) for end in brackets[0])
            return {**point, root.unknown: _exact(mpmath.findroot(residual, ends, solver="anderson"))}
        except (EvaluationError, ValueError, ZeroDivisionError):
            return None


def balanced(left: Expr, right: Expr) -> tuple[Expr, Expr]:
    """The sides of an equation, with a term moved over if one is zero: equality is judged by relative error."""
    if right != 0:
        return left, right
    terms = sp.Add.make_args(left if left.is_Add else sp.expand_mul(left.as_numer_denom()[0]))
    return terms[0], -sp.Add(*terms[1:])


def judge_at_root(question: Question, left: Expr, right: Expr, root: Root) -> Finding:
    """Whether two sides are equal when the unknown in them solves its equation."""
    conditions = question.domain().conditions
    case = Case(*balanced(left, right), conditions)
    space = space_of(Case(sp.Add(case.printed, case.reference, evaluate=False), root.residual, conditions))
    solved = (_at_root(root, point) for point in islice(points_of(space), MOST_POINTS))
    agreed, wanted = 0, QUICK_POINTS if question.quick else AGREEING_POINTS
    for point in (point for point in solved if point and space.allows(point)):
        trial = try_roughly(case, point) if question.quick else try_precisely(case, point)
        if trial.outcome is Outcome.DIFFERENT and (evidence := counterexample.confirm(trial)):
            reason = f"The two sides differ where ${root.unknown.name}$ solves the derived equation."
            return Finding(Verdict.REFUTED, reason, counterexample=evidence)
        if (agreed := agreed + (trial.outcome is Outcome.EQUAL)) >= wanted:
            return Finding(Verdict.AGREES, f"Holds to {DIGITS} digits at the derived root, at {agreed} points.")
    reason = f"The derived equation has no closed solution, and it could be solved at only {agreed} points."
    return Finding(Verdict.UNDECIDED, reason, hint="State the ranges of the symbols under `given`.")
