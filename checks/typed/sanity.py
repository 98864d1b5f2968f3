"""Whether a typed density or cdf is one. A forgotten --support would otherwise spoil every result silently."""

from collections.abc import Iterator
from itertools import product

import sympy as sp
from sympy import Integral, Rational
from sympy.core.function import AppliedUndef

from checks.typed.fields import symbols_in
from derive.model import Family
from numeric.evaluation import Divergent, EvaluationError, Point, evaluate_roughly, holds

# Each symbol is tried above and below one, since many families are densities on only one side of it.
TRIAL_VALUES = (Rational(7, 4), Rational(2, 5))
MOST_TRIALS = 12
# A constant typed to four digits, such as 0.3989, is let through.
TOLERANCE = 1e-3


def defect(family: Family) -> str | None:
    """What is wrong with the family's total mass, if it is wrong at every point tried."""
    if family.density.has(AppliedUndef):
        return None
    found = None
    for point in _trial_points(family):
        place = ", ".join(f"{symbol.name} = {value}" for symbol, value in point.items())
        try:
            mass = evaluate_roughly(Integral(family.density, (family.variable, *family.support)), point)
        except Divergent:
            found = found or "has no finite integral"
            continue
        except EvaluationError:
            return None
        if abs(mass - 1) < TOLERANCE:
            return None
        fault = f"integrates to {mass.real:.4g} and not to 1" if mass.imag == 0 else "is not real everywhere"
        found = found or (f"{fault} when {place}" if place else fault)
    return found


def _trial_points(family: Family) -> Iterator[Point]:
    symbols = [symbol for symbol in symbols_in(family.density, *family.support) if symbol != family.variable]
    conditions = [condition for condition in family.conditions if condition.free_symbols <= set(symbols)]
    ordered = sp.Lt(*family.support, evaluate=False)
    for _, values in zip(range(MOST_TRIALS), product(TRIAL_VALUES, repeat=len(symbols)), strict=False):
        point = {
            symbol: 2 + place if symbol.is_integer else value + Rational(place, 20)
            for place, (symbol, value) in enumerate(zip(symbols, values, strict=True))
        }
        if all(holds(condition, point) for condition in (*conditions, ordered)):
            yield point
