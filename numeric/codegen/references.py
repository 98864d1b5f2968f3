"""Seeded points at which a routine is tried, with its value there from the definition, in ball arithmetic."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import mpmath
import sympy as sp
from sympy import Basic, Expr, Rational, Symbol

from derive.sampling import INDEX
from derive.special import BetaQuantile, GammaQuantile
from numeric.codegen.routine import Routine, Sample, dimensions_of
from numeric.evaluation import EvaluationError, Point, evaluate, holds, inputs_of

ORDINARY_POINTS = 3
# (sample size, scale of the data): where formulas typed as printed overflow or cancel. The prior does not move, so
# a truncated one is far from the data.
EXTREMES = ((1, 1), (2_000, 1), (10**6, 1), (200, Rational(1, 2**27)), (10**6, 2**27))
DIGITS = (25, 13)  # by the dimensions of the integral that is left
MULTIPLE_INTEGRAL_DIGITS = 11
SPARE_POINTS = 6  # for an integral, which may diverge at a point that no stated condition excludes
EXTREME_DRAWS = 25  # a bounded support allows no extreme scale, however long we try
QUANTILE_SIZE = 2_000  # an inverse gamma function at a larger size takes seconds
DRAWS = 300  # tried for each point, until the conditions hold
SMALLEST, LARGEST = mpmath.mpf("1e-290"), mpmath.mpf("1e290")


@dataclass(frozen=True)
class Reference:
    """The values of a routine's results at a point, to `digits` digits."""

    point: Point
    values: tuple[Any, ...]
    digits: int
    from_definition: bool


def references_of(routine: Routine) -> list[Reference]:
    """A few ordinary points, and the extreme ones that apply. A point without a real value in range is passed over.

    A definition that is a multiple integral is too slow for them all: it is taken at one point, to fewer digits,
    and the derived formula at the others.
    """
    formulas = _written_out(routine)
    definitions = routine.definitions or formulas
    if dimensions_of(sp.Tuple(*definitions)) < 2:
        return _spread(routine, definitions)
    found = _first(routine, definitions, _points(routine, random.Random("definition")), 1)
    return found + _spread(routine, formulas) if found and routine.dimensions < 2 else found


def _spread(routine: Routine, formulas: tuple[Expr, ...]) -> list[Reference]:
    rng = random.Random(routine.quantity.name)
    found = _first(routine, formulas, _points(routine, rng), ORDINARY_POINTS - routine.dimensions)
    if not found or routine.quantity.parts:
        return found
    scales = dict.fromkeys((None, scale) for _, scale in EXTREMES if scale != 1)
    for size, scale in EXTREMES[:: 1 + routine.dimensions] if _size_of(routine) else scales:
        size = min(size, QUANTILE_SIZE) if size and routine.formulas.has(GammaQuantile, BetaQuantile) else size
        found += _first(routine, formulas, islice(_points(routine, rng, size, scale), 1), 1)
    return found


def _first(routine: Routine, formulas: tuple[Expr, ...], points: Iterator[Point], count: int) -> list[Reference]:
    is_slow = sp.Tuple(*formulas).has(sp.Integral)
    references = (
        _reference(routine, formulas, point) for point in islice(points, count + SPARE_POINTS if is_slow else DRAWS)
    )
    return list(islice(filter(None, references), count))


def _reference(routine: Routine, formulas: tuple[Expr, ...], point: Point) -> Reference | None:
    digits = MULTIPLE_INTEGRAL_DIGITS if dimensions_of(sp.Tuple(*formulas)) > 1 else DIGITS[routine.dimensions]
    try:
        values = tuple(evaluate(formula, point, digits) for formula in formulas)
    except EvaluationError:
        return None
    in_range = all(isinstance(v, mpmath.mpf) and (v == 0 or SMALLEST < abs(v) < LARGEST) for v in values)
    return Reference(point, values, digits, formulas == routine.definitions) if in_range else None


def _written_out(routine: Routine) -> tuple[Expr, ...]:
    results = sp.Tuple(*routine.results)
    for symbol, value in reversed(list(routine.steps.items())):
        results = results.xreplace({symbol: value})
    return tuple(results)


def _size_of(routine: Routine) -> Symbol | None:
    """The sample size, if it is an argument that can be large: one that bounds no sum."""
    size = routine.quantity.model.scheme.size
    limits = sp.Tuple(*(loop.limits for loop in routine.formulas.atoms(sp.Sum, sp.Product)))
    return size if size in routine.scalars and not limits.has(size) else None


def _points(routine: Routine, rng: random.Random, size: int | None = None, scale: Expr = sp.S.One) -> Iterator[Point]:
    """Dyadic values, which doubles hold exactly."""
    family, statistics = routine.quantity.model.family, routine.quantity.statistics
    for draw in range(DRAWS if scale == 1 else EXTREME_DRAWS):
        point: dict[Basic, Any] = {symbol: _value(symbol, rng, draw) for symbol in (*routine.scalars, *routine.sizes)}
        if size is not None:
            point[_size_of(routine)] = sp.Integer(size)
        for symbol in routine.scalars:
            if symbol in statistics:
                point[symbol] *= (size or 1) * scale
            elif symbol == family.variable or symbol in routine.meanings:
                point[symbol] *= scale
        if all(_add_sample(routine, sample, point, rng, scale) for sample in routine.samples) and all(
            holds(condition, point) for condition in routine.conditions if INDEX not in inputs_of(condition)
        ):
            yield point


def _value(symbol: Basic, rng: random.Random, draw: int) -> Rational:
    """Near 1 at first; further afield as draws fail."""
    if symbol.is_integer:
        return sp.Integer(
            rng.randint(0 if symbol.is_positive is None else 2, 5 + draw // 10) + (3 if symbol.name == "n" else 0)
        )
    reach = 2 + min(draw // 20, 4)
    size = Rational(rng.randrange(33, 64, 2), 32) * Rational(2) ** rng.randint(-reach, reach - 1)
    negative = symbol.is_nonpositive or (not symbol.is_nonnegative and rng.random() < 0.3)
    return -size if negative else size


def _add_sample(routine: Routine, sample: Sample, point: dict[Basic, Any], rng: random.Random, scale: Expr) -> bool:
    length = int(sample.length.xreplace(point))
    each = [c for c in routine.conditions if {INDEX, sample.base} <= inputs_of(c)]
    values = (
        _value(sample.base, rng, draw) * (1 if sample.base.is_integer else scale)
        for draw in range(length + EXTREME_DRAWS * 2)
    )
    allowed = (value for value in values if all(holds(c, {**point, sample.base: (value,), INDEX: 1}) for c in each))
    chosen = list(islice(allowed, max(length, 0)))
    point[sample.base] = tuple(chosen if sample.base.is_integer else sorted(chosen))
    return 0 < length == len(chosen)
