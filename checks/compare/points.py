"""Seeded points spread over a space: ordinary ones first, then small and large ones, and ones near its edges."""

import math
import random
from collections.abc import Iterator
from functools import lru_cache
from itertools import count

import sympy as sp
from sympy import Expr, IndexedBase, Rational, Symbol

from checks.compare.space import Space
from numeric.evaluation import EvaluationError, Point, evaluate_roughly, holds, inputs_of

ORDINARY_POINTS = 4  # a screen sees only these, so they avoid every special value
MOST_POINTS = 90
TRIES_FOR_A_VALUE = 25
TRIES_FOR_A_POINT = 40
EDGE = 0.03  # the distance from an edge, as a share of the range or of 1
# The ranges of a free positive value and of a count. Every third point after the ordinary ones is near the edges.
_ORDINARY = ((0.4, 3.5), (3, 7))
_WIDE = (((0.1, 1.0), (1, 4)), ((1.0, 8.0), (2, 9)), ((0.08, 12.0), (1, 12)))


def points_of(space: Space) -> Iterator[Point]:
    """The same points, in the same order, on every run. They end early if none can be found."""
    for number in range(MOST_POINTS):
        point = _point(space, number)
        if point is not None:
            yield point
        elif number >= ORDINARY_POINTS and all(_point(space, k) is None for k in range(number)):
            return
        if not space.scalars and not space.reaches:
            return


@lru_cache(maxsize=4096)
def _point(space: Space, number: int) -> Point | None:
    rng = random.Random(number)
    style = _ORDINARY if number < ORDINARY_POINTS or number % 5 == 0 else _WIDE[number % 5 % 3]
    near_edge = number >= ORDINARY_POINTS and number % 3 == 0
    for attempt in range(TRIES_FOR_A_POINT):
        point = _draw(space, _Drawer(rng, style if attempt < 10 else _WIDE[attempt % 3], near_edge and attempt < 5))
        if point is not None and space.allows(point):
            return point
    return None


class _Drawer:
    def __init__(self, rng: random.Random, style: tuple[tuple[float, float], tuple[int, int]], near_edge: bool) -> None:
        self.rng, (self.sizes, self.counts), self.near_edge = rng, style, near_edge

    def size(self) -> float:
        return math.exp(self.rng.uniform(*map(math.log, self.sizes)))

    def real(self, low: float, high: float) -> Rational:
        edge = self.near_edge and self.rng.random() < 0.4
        if math.isfinite(low) and math.isfinite(high):
            share = self.rng.choice((EDGE, 1 - EDGE)) if edge else self.rng.uniform(0.1, 0.9)
            value, scale = low + share * (high - low), high - low
        else:
            scale = EDGE * (1 + self.rng.random()) if edge else self.size()
            end = low if math.isfinite(low) else high if math.isfinite(high) else 0.0
            value = end + scale * (1 if math.isfinite(low) else -1 if math.isfinite(high) else self.rng.choice((1, -1)))
        unit = 10 ** max(0, 2 - math.floor(math.log10(scale))) if scale > 0 else 1
        numerator = round(value * unit)
        return Rational(numerator + (numerator % 5 == 0), unit)  # never a whole number or a half, which may be special

    def whole(self, low: float, high: float) -> Rational:
        first, last = self.counts
        if math.isfinite(low):
            start = math.ceil(low)
            offset = 0 if self.near_edge and self.rng.random() < 0.4 else self.rng.randint(first, last) - 1
            if start + offset > high >= start:
                offset = self.rng.randint(0, math.floor(high) - start)
            return sp.Integer(start + offset)
        return sp.Integer(
            math.floor(high) - self.rng.randint(0, last) if high < math.inf else self.rng.randint(-5, last)
        )


def _draw(space: Space, drawer: _Drawer) -> Point | None:
    point: dict[Expr, object] = {}
    for symbol in space.scalars:
        ready = [c for c in space.conditions if symbol in inputs_of(c) and inputs_of(c) <= {*point, symbol}]
        low, high = _interval(symbol, symbol, ready, point, symbol in space.whole)
        draw = drawer.whole if symbol in space.whole else drawer.real
        for attempt in range(TRIES_FOR_A_VALUE):
            value = draw(low, high) * (1 if attempt < 15 else 10 ** (attempt % 3))
            fresh = attempt > 5 or value not in point.values()
            if fresh and _fits(symbol, value) and all(holds(c, {**point, symbol: value}) for c in ready):
                point[symbol] = value
                break
        else:
            return None
    for base, reach in space.reaches:
        length = space.length(reach, point)
        values = None if length is None else _sequence(space, base, length, point, drawer)
        if values is None:
            return None
        point[base] = values
    return point


def _sequence(
    space: Space, base: IndexedBase, length: int, point: Point, drawer: _Drawer
) -> tuple[Rational, ...] | None:
    own = [(element, condition) for element, condition in space.each if element.base == base]
    whole = bool(base.is_integer)
    low, high = _interval(base, own[0][0] if own else base, [condition for _, condition in own], point, whole)
    values: list[Rational] = []
    for attempt in count():
        if len(values) == length or attempt > length + TRIES_FOR_A_VALUE * length:
            break
        value = (drawer.whole if whole else drawer.real)(low, high)
        if _fits(base, value) and (whole or value not in values) and space.allows_element(base, value, point):
            values.append(value)
    return tuple(sorted(values)) if len(values) == length else None


def _fits(symbol: Expr, value: Rational) -> bool:
    """Whether a value has the sign that its symbol is assumed to have."""
    if symbol.is_nonnegative:
        return bool(value > 0 or (value == 0 and not symbol.is_positive))
    return bool(value < 0) if symbol.is_negative else True


def _interval(symbol: Expr, term: Expr, conditions: list[Expr], point: Point, whole: bool) -> tuple[float, float]:
    """The range that the symbol's sign and the conditions that are linear in it leave, given the values so far."""
    low = float(whole and bool(symbol.is_positive)) if symbol.is_nonnegative else -math.inf
    high = 0.0 if symbol.is_nonpositive else math.inf
    for condition in conditions:
        try:
            slope, rest = (evaluate_roughly(part, point).real for part in _line(condition, term))
        except (EvaluationError, ValueError):
            continue
        strict = whole and isinstance(condition, sp.Lt | sp.Gt)
        if slope > 0:
            low = max(low, -rest / slope + strict * 1e-6)
        elif slope < 0:
            high = min(high, -rest / slope - strict * 1e-6)
    return (low, high) if low <= high else (low, math.inf)


@lru_cache(maxsize=2048)
def _line(condition: Expr, term: Symbol) -> tuple[Expr, ...]:
    """The slope and the intercept of an inequality `slope * term + rest > 0`; nothing if it is not one."""
    if not isinstance(condition, sp.Lt | sp.Le | sp.Gt | sp.Ge):
        return ()
    rest, varying = sp.expand_mul(condition.gts - condition.lts).as_independent(term, as_Add=True)
    slope = sp.expand_mul(varying / term)
    return () if slope.has(term) else (slope, rest)
