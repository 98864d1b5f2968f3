"""The first test of a mended formula: one point, in doubles, remembering the value of every part that is unchanged."""

import cmath
import math
from collections.abc import Iterable, Sequence
from itertools import combinations, islice

import sympy as sp
from sympy import Basic, Expr
from sympy.core.function import AppliedUndef

from checks.compare.domain import Domain, Slack
from checks.compare.problem import Unsettled, generic_symbol, pose, twins_of
from checks.compare.trials import Outcome, places, try_roughly
from derive.sums import expand_sums
from numeric.evaluation import EvaluationError, NotDefined, Point, evaluate_roughly

TOLERANCE = 1e-5  # generous, since doubles cancel; what passes is checked properly
POINTS_TRIED = 8
MOST_TERMS = 200
MOST_PARTS, MOST_TOGETHER = 24, 4  # the terms of a reference, and how many of them one printed term may gather
Bound = tuple[tuple[Basic, int], ...]


class Sieve:
    """Rejects most formulas that differ from the reference, and none that equals it."""

    def __init__(self, printed: Expr, reference: Expr, domain: Domain, slack: Slack) -> None:
        self._slack, self._wanted = slack, 0j
        self._values: list[_Values] = []
        try:
            problem = pose(printed, reference, domain, slack)
        except Unsettled:
            return
        trials = (try_roughly(*place) for place in islice(places(problem), POINTS_TRIED))
        usable = (Outcome.DIFFERENT, Outcome.PRINTED_NOT_REAL)
        trial = next((trial for trial in trials if trial.outcome in usable), None)
        if trial and (slack.kind != "none" or not problem.remark):
            moved = {name: trial.point[twin] for name, twin in twins_of(slack).items() if twin in trial.point}
            self._wanted, self._adapted = trial.reference, trial.case.adapted
            self._values = [_Values(trial.point), _Values({**trial.point, **moved})]

    def passes(self, candidate: Expr) -> bool:
        if not self._values:
            return True
        try:
            value = self._value(candidate)
        except OverflowError:
            return True
        except (ArithmeticError, ValueError, TypeError):
            return False
        return not cmath.isfinite(value) or abs(value - self._wanted) <= TOLERANCE * (abs(self._wanted) or 1)

    def _value(self, expression: Expr) -> complex:
        """At the point, with any open constant taken out."""
        expression = self._adapted(expression)
        value = self._values[0].of(expression)
        if self._slack.kind == "none":
            return value
        other = self._values[1].of(expression)
        return value / other if self._slack.kind == "factor" else value - other

    def accounted_for(self, terms: Sequence[Expr], reference: Expr) -> list[bool]:
        """Which terms of a sum have the value of some of the reference's terms together, and so are likely right."""
        parts = sp.Add.make_args(expand_sums(reference))
        if not self._values or self._slack.kind == "factor" or len(parts) > MOST_PARTS:
            return [False] * len(terms)
        try:
            shown, wanted = ([self._value(each) for each in side] for side in (terms, parts))
        except (ArithmeticError, ValueError, TypeError):
            return [False] * len(terms)
        totals = [sum(some) for count in range(MOST_TOGETHER + 1) for some in combinations(wanted, count)]
        return [any(cmath.isclose(value, total) for total in totals) for value in shown]


class _Values:
    def __init__(self, point: Point) -> None:
        self._point = point
        self._known: dict[tuple[Basic, Bound], complex | EvaluationError] = {}

    def of(self, part: Expr, bound: Bound = ()) -> complex:
        key = (part, bound)
        if key not in self._known:
            try:
                self._known[key] = self._compute(part, bound)
            except EvaluationError as error:
                self._known[key] = error
        if isinstance(value := self._known[key], EvaluationError):
            raise value.with_traceback(None)
        return value

    def _compute(self, part: Expr, bound: Bound) -> complex:
        if part.is_Rational:
            return complex(part.p / part.q)
        if part.is_Add or part.is_Mul:
            values = (self.of(argument, bound) for argument in part.args)
            return sum(values, 0j) if part.is_Add else math.prod(values, start=1 + 0j)
        if part.is_Pow:
            return self.of(part.base, bound) ** self.of(part.exp, bound)
        if type(part) in (sp.exp, sp.log):
            return (cmath.exp if type(part) is sp.exp else cmath.log)(self.of(part.args[0], bound))
        if isinstance(part, sp.Sum | sp.Product) and len(part.limits) == 1 and not part.limits[0].has(sp.oo, -sp.oo):
            index = part.limits[0][0]
            terms = (self.of(part.function, (*bound, (index, k))) for k in self._range(part.limits[0], bound))
            return sum(terms, 0j) if isinstance(part, sp.Sum) else math.prod(terms, start=1 + 0j)
        named = part.xreplace({call: generic_symbol(call) for call in part.atoms(AppliedUndef)})
        return evaluate_roughly(named, {**self._point, **dict(bound)})

    def _range(self, limits: sp.Tuple, bound: Bound) -> Iterable[int]:
        first, last = (self.of(end, bound).real for end in limits[1:])
        if abs(first - round(first)) + abs(last - round(last)) > TOLERANCE or last - first > MOST_TERMS:
            raise NotDefined("the limits of a sum are not small whole numbers")
        return range(round(first), round(last) + 1)
