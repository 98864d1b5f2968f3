"""Both sides at one point."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from itertools import chain, zip_longest
from typing import Any

import mpmath
from sympy import Expr, I, Integral, Limit, Tuple, oo

from checks.compare.points import points_of
from checks.compare.problem import Case, Problem
from checks.compare.space import space_of
from numeric.evaluation import Divergent, EvaluationError, NotDefined, Point, evaluate, evaluate_roughly

DIGITS = 30
GUARD_DIGITS = 3
ROUGH_TOLERANCE = 1e-6  # rough values have 8 digits
EXTREME = 1e100


class Outcome(Enum):
    EQUAL = auto()
    DIFFERENT = auto()
    PRINTED_NOT_REAL = auto()
    PRINTED_DIVERGES = auto()
    PRINTED_UNDEFINED = auto()
    REFERENCE_DIVERGES = auto()
    OUTSIDE = auto()  # the reference has no real value, so the point cannot have been meant
    UNABLE = auto()


@dataclass(frozen=True)
class Trial:
    """What happened at a point. A value is None where there was none."""

    case: Case
    point: Point
    outcome: Outcome
    printed: Any = None
    reference: Any = None
    trouble: str = ""

    @property
    def gap(self) -> float:
        """The relative difference."""
        larger = max(abs(self.printed), abs(self.reference))
        return 1.0 if mpmath.isinf(larger) else float(abs(self.printed - self.reference) / larger) if larger else 0.0


def places(problem: Problem) -> Iterator[tuple[Case, Point]]:
    """The points of every case, in turns."""

    def own(case: Case) -> Iterator[tuple[Case, Point]]:
        return ((case, point) for point in points_of(space_of(case)))

    return filter(None, chain.from_iterable(zip_longest(*map(own, problem.cases))))


def try_roughly(case: Case, point: Point) -> Trial:
    """Compare to about 6 digits."""
    return _try(case, point, None)


def try_precisely(case: Case, point: Point, digits: int = DIGITS) -> Trial:
    """Compare to `digits` digits."""
    with mpmath.workdps(digits + 2 * GUARD_DIGITS):
        return _try(case, point, digits)


def _value(expression: Expr, point: Point, digits: int | None) -> Any:
    return evaluate_roughly(expression, point) if digits is None else evaluate(expression, point, digits + GUARD_DIGITS)


_references: dict[tuple[Expr, int], tuple[Point, Any]] = {}
_MOST_REMEMBERED = 4096


def _rough_reference(expression: Expr, point: Point) -> Any:
    """A repair tries many candidates against one reference at the same few points."""
    key = (expression, id(point))
    if key not in _references:
        if len(_references) > _MOST_REMEMBERED:
            _references.clear()
        try:
            _references[key] = point, evaluate_roughly(expression, point)  # holding the point keeps its id unique
        except EvaluationError as error:
            _references[key] = point, error
    value = _references[key][1]
    if isinstance(value, EvaluationError):
        raise value.with_traceback(None)
    return value


def _try(case: Case, point: Point, digits: int | None) -> Trial:
    try:
        reference = _rough_reference(case.reference, point) if digits is None else _value(case.reference, point, digits)
    except EvaluationError as error:
        outcome = {Divergent: Outcome.REFERENCE_DIVERGES, NotDefined: Outcome.OUTSIDE}.get(type(error), Outcome.UNABLE)
        return Trial(case, point, outcome, trouble=str(error))
    try:
        printed = _value(case.printed, point, digits)
    except EvaluationError as error:
        outcome = {Divergent: Outcome.PRINTED_DIVERGES, NotDefined: Outcome.PRINTED_UNDEFINED}.get(
            type(error), Outcome.UNABLE
        )
        return Trial(case, point, Outcome.OUTSIDE if reference.imag else outcome, None, reference, str(error))
    tolerance = ROUGH_TOLERANCE if digits is None else mpmath.mpf(10) ** -digits
    finite = not (mpmath.isinf(printed) or mpmath.isinf(reference))
    if printed == reference or (finite and abs(printed - reference) <= tolerance * max(abs(printed), abs(reference))):
        outcome = Outcome.EQUAL
    elif _is_extreme(printed, reference) and Tuple(case.printed, case.reference).has(Integral, Limit, oo):
        outcome = Outcome.UNABLE
    elif reference.imag and not _is_complex(case):
        outcome = Outcome.OUTSIDE
    else:
        outcome = Outcome.PRINTED_NOT_REAL if printed.imag and not _is_complex(case) else Outcome.DIFFERENT
    return Trial(case, point, outcome, printed, reference)


def _is_extreme(*values: Any) -> bool:
    """Whether both values are so far out that an integral or a series may have lost its mass."""
    return all(abs(value) < 1 / EXTREME for value in values) or all(abs(value) > EXTREME for value in values)


def _is_complex(case: Case) -> bool:
    """Whether complex values are meant, as in a characteristic function."""
    return bool(case.reference.has(I) and case.printed.has(I))
