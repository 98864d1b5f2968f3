"""When a formula holds at some points and not at others: the condition that tells them apart."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import sympy as sp
from sympy import Expr
from sympy.logic.boolalg import Boolean

from checks.compare.points import points_of
from checks.compare.problem import Case, Problem
from checks.compare.series import term_ratio_limit
from checks.compare.space import space_of
from checks.compare.trials import Trial
from derive.conditions import positive
from derive.derivation import DoesNotExist
from derive.integrals import close_integrals
from numeric.evaluation import holds, inputs_of

WELL_INSIDE = sp.Rational(1, 2)


def separating(good: Sequence[Trial], bad: Sequence[Trial]) -> tuple[Boolean, ...]:
    """Conditions that hold at every good point and together fail at every bad one; none if we find no such."""
    case = bad[0].case
    known = set(bad[0].point)
    useful: list[Boolean] = []
    remaining = list(bad)
    for condition in _candidates(case):
        if condition in (sp.true, sp.false) or not inputs_of(condition) <= known:
            continue
        if all(holds(condition, trial.point) for trial in good):
            left = [trial for trial in remaining if holds(condition, trial.point)]
            if not left and len(remaining) == len(bad):
                return (condition,)
            useful, remaining = ([*useful, condition], left) if len(left) < len(remaining) else (useful, remaining)
    return () if remaining else tuple(useful)


def term_ratios(case: Case) -> list[Expr]:
    """What must be below 1 for the series on either side to converge, where that depends on the point."""
    sides = sp.Tuple(case.printed, case.reference)
    limits = (term_ratio_limit(series) for series in sp.ordered(sides.atoms(sp.Sum)))
    parts = (
        part for limit in limits if limit is not None for part in (limit.args if isinstance(limit, sp.Max) else [limit])
    )
    return list(dict.fromkeys(p for p in parts if not p.is_number and inputs_of(p) <= inputs_of(sides)))


def inside_radius(problem: Problem) -> tuple[Problem, tuple[Boolean, ...]] | None:
    """The problem kept well inside its series' radius, where sums are quick; and the bounds that its domain crosses."""
    if len(problem.cases) > 1 or not (ratios := term_ratios(case := problem.cases[0])):
        return None
    if sp.Tuple(case.printed, case.reference).has(sp.binomial, sp.FallingFactorial):  # such a series may just end
        return None

    def narrowed(*conditions: Boolean) -> Case:
        return replace(case, conditions=(*case.conditions, *conditions))

    def has_points(part: Case) -> bool:
        return next(points_of(space_of(part)), None) is not None

    inside = narrowed(*(sp.Lt(ratio, WELL_INSIDE, evaluate=False) for ratio in ratios))
    crossed = (_tidy(1 - ratio, case) for ratio in ratios if has_points(narrowed(sp.Gt(ratio, 1, evaluate=False))))
    return (replace(problem, cases=(inside,)), tuple(crossed)) if has_points(inside) else None


def _candidates(case: Case) -> Iterator[Boolean]:
    sides = sp.Tuple(case.printed, case.reference)
    yield from (_tidy(1 - ratio, case) for ratio in term_ratios(case))
    if sides.has(sp.Integral):
        for side in sides:
            try:
                yield from close_integrals(side, case.conditions).conditions
            except DoesNotExist:
                continue
    for critical in _branch_points(sides):
        yield from (_tidy(critical, case), _tidy(-critical, case))
    for symbol in sp.ordered(s for s in inputs_of(sides) if isinstance(s, sp.Symbol)):
        yield from (symbol < 1, symbol > 1, symbol > 2)


def _tidy(gap: Expr, case: Case) -> Boolean:
    try:
        return positive(gap, case.conditions)
    except TypeError:  # not a real quantity
        return sp.false


def _branch_points(sides: sp.Tuple) -> Iterator[Expr]:
    """The quantities at whose zeros a formula may change its form."""
    for part in sp.ordered(sides.atoms(sp.Pow, sp.log, sp.Abs, sp.sign, sp.gamma, sp.atan, sp.Min, sp.Max)):
        if isinstance(part, sp.Min | sp.Max):
            yield part.args[0] - part.args[1]
        elif not (part.is_Pow and part.exp.is_Integer):
            yield from (factor.as_base_exp()[0] for factor in sp.Mul.make_args(part.args[0]))
            yield part.args[0]
    for piecewise in sp.ordered(sides.atoms(sp.Piecewise)):
        yield from (relation.lhs - relation.rhs for relation in sp.ordered(piecewise.atoms(sp.Rel)))
