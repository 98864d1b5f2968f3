"""Limits by continuity, dominance and L'Hopital's rule. They return None quickly where `sympy.limit` might hang."""

from collections.abc import Mapping

import sympy as sp
from sympy import Add, Dummy, Expr, Mul, S, Symbol, oo
from sympy.logic.boolalg import Boolean

from derive.derivation import Derivation
from derive.masks import Mask
from derive.powers import powers_of, product_of
from derive.reuse import reusable
from derive.signs import Assumed, sign
from derive.tidy import tidy

# A variance that collapses to a point is 0/0 to second order; nothing that we meet needs more than this.
MOST_DIFFERENTIATIONS = 4
# L'Hopital's rule is not tried on a quotient with more operations than this.
LARGEST_QUOTIENT = 400
_UNDEFINED = (S.NaN, S.ComplexInfinity, sp.AccumBounds)


@reusable
def limit(expression: Expr, points: Mapping[Symbol, Expr], assumed: Assumed = ()) -> Derivation | None:
    """The limit as each symbol in turn tends to its point, or None if it is not found."""
    value, known = expression, tuple(assumed)
    for variable, point in points.items():
        if (found := limit_at(value, variable, point, known)) is None:
            return None
        value = found
    return Derivation(tidy(value, (fact for fact in known if not fact.has(*points))))


def limit_at(expression: Expr, variable: Symbol, point: Expr, assumed: Assumed = ()) -> Expr | None:
    """The limit as the variable tends to `point` from where `assumed` holds, or None if it is not found."""
    known = tuple(assumed)
    mask = Mask([variable], known)
    value = _limit(mask.hide(expression), variable, mask.hide(S(point)), tuple(map(mask.hide, known)))
    return None if value is None else mask.show(value)


def _limit(expression: Expr, variable: Symbol, point: Expr, known: tuple[Boolean, ...]) -> Expr | None:
    if not expression.has(variable):
        return expression
    if expression == variable:
        return point
    if isinstance(expression, sp.Sum) and not any(ends.has(variable) for ends in expression.limits):
        term = _limit(expression.function, variable, point, known)
        return None if term is None or term.is_infinite else sp.Sum(term, *expression.limits)
    if isinstance(expression, sp.Integral) and not expression.function.has(variable) and len(expression.limits) == 1:
        inner, *ends = expression.limits[0]
        low, high = (_limit(end, variable, point, known) for end in ends)
        return None if None in (low, high) else _integral(expression.function, inner, low, high)
    if isinstance(expression, sp.Integral | sp.Derivative | sp.Subs | sp.Product | sp.Piecewise | sp.hyper):
        return None
    if expression.is_Mul and (total := next((a for a in expression.args if _is_open_sum(a, variable)), None)):
        return _limit(sp.Sum(expression / total * total.function, *total.limits), variable, point, known)
    values = [_limit(argument, variable, point, known) for argument in expression.args]
    value = None if None in values else _combined(expression, values, known)
    if value is not None and not value.has(*_UNDEFINED):
        return value
    return _indeterminate(expression, variable, point, known) if expression.is_Mul else None


def _is_open_sum(factor: Expr, variable: Symbol) -> bool:
    return isinstance(factor, sp.Sum) and factor.has(variable)


def _integral(integrand: Expr, variable: Symbol, low: Expr, high: Expr) -> Expr:
    return S.Zero if low == high else sp.Integral(integrand, (variable, low, high))


def _combined(expression: Expr, values: list[Expr], known: tuple[Boolean, ...]) -> Expr | None:
    """The expression's own operation, applied to the limits of its arguments."""
    infinite = [value for value in values if value in (oo, -oo)]
    if expression.is_Add:
        return Add(*(infinite or values))
    if expression.is_Mul and infinite:
        signs = [sign(value, known) for value in values]
        return Mul(*signs) * oo if all(signs) else None
    if expression.is_Pow and (infinite or values[0] == 0):
        return _power(expression, values[0], values[1], known)
    if isinstance(expression, sp.log) and values[0] == 0:
        return -oo
    if isinstance(expression, sp.lowergamma | sp.uppergamma) and values[1] in (0, oo):
        whole = (values[1] == oo) == isinstance(expression, sp.lowergamma)
        return sp.gamma(values[0]) if whole else S.Zero
    value = expression.func(*values)
    return None if value.has(oo, -oo) and value not in (oo, -oo) else value


def _power(power: Expr, base: Expr, exponent: Expr, known: tuple[Boolean, ...]) -> Expr | None:
    if base == -oo:
        return base**exponent if exponent.is_Integer else None
    growth = -1 if base == 0 else 1 if base == oo else sign(base - 1, known)
    direction = sign(exponent, known)
    if not growth or not direction:
        return None
    if growth != direction:
        return S.Zero
    return oo if base != 0 or not exponent.is_odd or sign(power.base, known) == 1 else None


def _indeterminate(product: Mul, variable: Symbol, point: Expr, known: tuple[Boolean, ...]) -> Expr | None:
    """The limit of a product of the form 0 times infinity."""
    powers = powers_of(product, known, lambda base: base.has(variable))
    exponent = powers.pop(sp.E, S.Zero)
    rest = product_of(powers)
    algebraic = not rest.has(sp.Function) and not any(power.has(variable) for power in powers.values())
    if algebraic and not exponent.has(sp.log) and _limit(exponent, variable, point, known) == -oo:
        return S.Zero
    if point == oo:
        inverse = Dummy("w", positive=True)
        return _limit(product.xreplace({variable: 1 / inverse}), inverse, S.Zero, known)
    parts = [_limit(factor, variable, point, known) for factor in Mul.make_args(rest * sp.exp(exponent))]
    if None not in parts and (value := _combined(product, parts, known)) is not None and not value.has(*_UNDEFINED):
        return value
    return _by_lhopital(product, variable, point, known)


def _by_lhopital(quotient: Expr, variable: Symbol, point: Expr, known: tuple[Boolean, ...]) -> Expr | None:
    top, bottom = quotient.as_numer_denom()
    for _ in range(MOST_DIFFERENTIATIONS + 1):
        if sp.count_ops(top) + sp.count_ops(bottom) > LARGEST_QUOTIENT:
            return None
        above, below = (_without_empty_integrals(part.subs(variable, point)) for part in (top, bottom))
        if any(
            part.has(*_UNDEFINED, oo, -oo) or any(power.base == 0 for power in part.atoms(sp.Pow))
            for part in (above, below)
        ):
            return None
        above, below = (S.Zero if _vanishes(part, known) else part for part in (above, below))
        if below != 0:
            return above / below
        if above != 0:
            return None
        top, bottom = top.diff(variable), bottom.diff(variable)
    return None


def _without_empty_integrals(value: Expr) -> Expr:
    return value.xreplace({part: S.Zero for part in value.atoms(sp.Integral) if len(set(part.limits[0][1:])) == 1})


def _vanishes(value: Expr, known: tuple[Boolean, ...]) -> bool:
    return bool(Add(*(product_of(powers_of(term, known)) for term in Add.make_args(sp.expand(value)))) == 0)
