"""The range of a variable, from the conditions printed with it, and the domain of a comparison."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

import sympy as sp
from sympy import Expr, S, Symbol, oo
from sympy.logic.boolalg import Boolean

from checks.compare.domain import Domain
from checks.inference.meaning.abstract import stand_ins
from checks.inference.meaning.definitions import atoms_of, symbols_of

Interval = tuple[Expr, Expr]
HALF_LINE: Interval = (S.Zero, oo)
WHOLE_LINE: Interval = (-oo, oo)
_ORDERS = (sp.Lt, sp.Le, sp.Gt, sp.Ge)


def range_of(variable: Symbol, conditions: Iterable[Boolean]) -> Interval:
    """The interval that some conditions leave to a variable."""
    low, high = HALF_LINE if variable.is_nonnegative else WHOLE_LINE
    for condition in conditions:
        if isinstance(condition, _ORDERS):
            if condition.gts == variable and not condition.lts.has(variable) and low in (0, -oo):
                low = condition.lts
            elif condition.lts == variable and not condition.gts.has(variable) and high == oo:
                high = condition.gts
    return low, high


def inside(value: Expr, interval: Interval) -> tuple[Boolean, ...]:
    """The conditions that put a value in an interval."""
    low, high = interval
    bounds = (*((value > low,) if low != -oo else ()), *((value < high,) if high != oo else ()))
    return tuple(bound for bound in bounds if bound not in (sp.true, sp.false))


def orderings(conditions: Iterable[Boolean]) -> tuple[Boolean, ...]:
    """The inequalities among some conditions."""
    return tuple(condition for condition in conditions if isinstance(condition, (*_ORDERS, sp.Ne)))


def without_zero_branch(value: Expr) -> tuple[Expr, tuple[Boolean, ...]]:
    """A function that is printed as one formula on an interval and a constant elsewhere: the formula, and where."""
    if isinstance(value, sp.Piecewise):
        branches = [(formula, where) for formula, where in value.args if formula not in (0, 1)]
        if len(branches) == 1:
            return branches[0][0], tuple(c for c in sp.And.make_args(branches[0][1]) if c is not sp.true)
    steps = [f for f in sp.Mul.make_args(value) if isinstance(f, sp.Piecewise) and [b[0] for b in f.args] == [1, 0]]
    if steps and value.is_Mul:
        return value.xreplace(dict.fromkeys(steps, S.One)), sp.And.make_args(sp.And(*(s.args[0][1] for s in steps)))
    return value, ()


def domain_for(expressions: Sequence[Expr], conditions: Iterable[Boolean]) -> Domain:
    """The domain on which to compare some expressions: the conditions that speak only of what they hold."""
    known = {name for expression in expressions for name in _inputs(expression)}
    kept = (condition for condition in dict.fromkeys(orderings(conditions)) if _inputs(condition) <= known)
    return Domain(tuple(kept), stand_ins(*expressions), guessed=True)


@lru_cache(maxsize=4096)
def _inputs(expression: sp.Basic) -> frozenset[str]:
    """The names of the symbols and sequences, without any index that stands for every observation."""
    indices = {index for element in atoms_of(expression, sp.Indexed) for index in element.indices}
    symbols = (symbol.name for symbol in symbols_of(expression) if symbol not in indices or symbol.name != "i")
    return frozenset((*symbols, *(f"{base.name}[]" for base in atoms_of(expression, sp.IndexedBase))))


@lru_cache(maxsize=16384)
def depth(expression: sp.Basic) -> int:
    """How deeply integrals and infinite sums are nested in an expression."""
    inner = max(map(depth, expression.args), default=0)
    if isinstance(expression, sp.Integral):
        return inner + len(expression.limits)
    if isinstance(expression, sp.Sum):
        return inner + sum(limit[2] == oo for limit in expression.limits)
    return inner
