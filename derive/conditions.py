"""Conditions as a statistician states them: np + b > 1, with none that the others imply."""

from collections.abc import Iterable

import sympy as sp
from sympy import Add, Expr, Symbol
from sympy.logic.boolalg import Boolean

from derive.signs import Assumed, facts_of, is_non_negative, sign

INEQUALITIES = (sp.Gt, sp.Ge, sp.Lt, sp.Le)


def positive(expression: Expr, assumed: Assumed = ()) -> Boolean:
    """The condition `expression > 0`, without factors of known sign and with no minus sign on either side."""
    known = tuple(assumed)
    if (settled := sign(expression, known)) is not None:
        return sp.true if settled == 1 else sp.false
    whole = expression if expression.has(sp.Sum, sp.Product) else sp.factor_terms(sp.together(expression))
    signs = [(factor, sign(factor, known)) for factor in sp.Mul.make_args(whole)]
    unsettled = sp.Mul(*(found or _without_odd_power(factor) for factor, found in signs))
    direction, single = unsettled.as_coeff_Mul()
    if isinstance(single, sp.log):
        return positive(direction * (single.args[0] - 1), known)
    terms = Add.make_args(sp.expand_mul(unsettled, deep=False).primitive()[1])
    smaller = -Add(*(term for term in terms if term.could_extract_minus_sign()))
    larger = Add(*terms) + smaller
    return sp.Lt(smaller, larger, evaluate=False) if larger.is_Number else sp.Gt(larger, smaller, evaluate=False)


def all_positive(expressions: Iterable[Expr], assumed: Assumed = ()) -> tuple[Boolean, ...] | None:
    """That each expression is positive, with each condition used to shorten the next; None if that cannot be."""
    known, found = tuple(assumed), list[Boolean]()
    for expression in expressions:
        found.append(positive(expression, (*known, *found)))
    kept = essential(found, known)
    impossible = any(decide(one, (*known, *(other for other in kept if other != one))) is False for one in kept)
    return None if impossible else kept


def _without_odd_power(factor: Expr) -> Expr:
    return factor.base if factor.is_Pow and factor.exp.is_odd else factor


def nonzero_denominators(expression: Expr, assumed: Assumed = ()) -> tuple[Boolean, ...]:
    """That no denominator of the expression is zero, for those plain ones whose sign is not known."""
    known = tuple(assumed)
    bases = {power.base for power in expression.atoms(sp.Pow) if power.exp.is_Integer and power.exp < 0}
    plain = (base for base in sp.ordered(bases) if not base.has(sp.Function) and not base.is_nonzero)
    return tuple(sp.Ne(base, 0, evaluate=False) for base in plain if sign(base, known) is None)


def between(low: Expr, value: Expr, high: Expr) -> tuple[Boolean, ...]:
    """The conditions low < value < high, less those that an infinite end or the value's own sign settles."""
    pairs = ((low, value), (value, high))
    finite = ((small, large) for small, large in pairs if not (small.is_infinite or large.is_infinite))
    return tuple(sp.Lt(small, large, evaluate=False) for small, large in finite if sign(large - small) != 1)


def decide(condition: Boolean, assumed: Assumed = ()) -> bool | None:
    """Whether the condition always holds, never holds, or (None) neither is shown."""
    known = tuple(assumed)
    if condition in (sp.true, sp.false):
        return bool(condition)
    if isinstance(condition, sp.Ne):
        found = sign(condition.lhs - condition.rhs, known)
        return None if found is None else found != 0
    if not isinstance(condition, INEQUALITIES):
        return True if condition in known else None
    gap, strict = condition.gts - condition.lts, isinstance(condition, sp.Gt | sp.Lt)
    if sign(gap, known) == 1 or (not strict and is_non_negative(gap, known)):
        return True
    return False if sign(gap, known) == -1 or (strict and is_non_negative(-gap, known)) else None


def essential(conditions: Iterable[Boolean], assumed: Assumed = ()) -> tuple[Boolean, ...]:
    """The conditions, less each one that follows from `assumed` and the others."""
    known = tuple(assumed)
    kept = list(dict.fromkeys(conditions))
    for condition in tuple(kept):
        if decide(condition, (*known, *(other for other in kept if other != condition))):
            kept.remove(condition)
    return tuple(kept)


def range_of(symbol: Symbol, conditions: Assumed, free_of: Iterable[Symbol] = ()) -> tuple[Expr, Expr]:
    """The interval that the symbol's own sign and the linear conditions on it allow, with ends free of `free_of`."""
    known, barred = tuple(conditions), {symbol, *free_of}
    lows = [sp.S.Zero if symbol.is_nonnegative else -sp.oo]
    highs = [sp.S.Zero if symbol.is_nonpositive else sp.oo]
    for gap, _ in facts_of(known):
        rest, term = gap.as_independent(symbol, as_Add=True)
        slope = term / symbol
        if term != 0 and not (slope.free_symbols | rest.free_symbols) & barred and (direction := sign(slope)):
            (lows if direction == 1 else highs).append(-rest / slope)
    return largest(lows, known), -largest([-high for high in highs], known, negated=True)


def largest(values: Iterable[Expr], assumed: Assumed = (), negated: bool = False) -> Expr:
    """The greatest of the values; where their order is not known a Max, or with `negated` minus a Min."""
    known = tuple(assumed)
    kept = [value for value in dict.fromkeys(values) if value != -sp.oo] or [-sp.oo]
    for value in tuple(kept):
        if any(other != value and is_non_negative(other - value, known) for other in kept):
            kept.remove(value)
    return -sp.Min(*(-value for value in kept)) if negated else sp.Max(*kept)
