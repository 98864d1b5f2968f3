"""Solving one equation for one unknown, by undoing functions from the outside in. It gives up quickly."""

from dataclasses import dataclass, replace

import sympy as sp
from sympy import Dummy, Expr, S, Symbol, exp, gamma, log
from sympy.logic.boolalg import Boolean

from derive.conditions import all_positive
from derive.derivation import Derivation
from derive.masks import Mask
from derive.powers import powers_of, product_of
from derive.reuse import reusable
from derive.signs import Assumed, implied_by_realness, sign
from derive.special import BetaQuantile, GammaQuantile, InverseDigamma
from derive.tidy import size, tidy

LARGEST_EQUATION = 200
MOST_REWRITINGS = 24
_UNSOLVABLE = (sp.Sum, sp.Integral, sp.Piecewise, sp.Derivative, sp.Subs)


@dataclass(frozen=True)
class _Equation:
    """left = right, with the unknown on the left alone. `direction` is the sign of the left side's slope, or 0."""

    left: Expr
    right: Expr
    direction: int
    needs: tuple[Expr, ...] = ()  # each must be positive


@reusable
def solve(
    expression: Expr, unknown: Symbol, assumed: Assumed = (), rises: bool = False, peak: bool = False
) -> Derivation | None:
    """The root of `expression`, with the conditions under which it exists; None if it has no closed form here.

    `rises` says that the expression is known to rise through the root, as a cdf does. `peak` asks for a root that it
    falls through, as a score does at a maximum.
    """
    mask = Mask([unknown], assumed := tuple(assumed))
    hidden, given = mask.hide(expression), tuple(map(mask.hide, assumed))
    if size(hidden) > LARGEST_EQUATION or hidden.has(*_UNSOLVABLE) or not hidden.has(unknown):
        return None
    solved = _isolated(_Equation(hidden, S.Zero, rises - peak), unknown, (*given, *implied_by_realness(hidden)))
    if solved is None or (peak and solved.direction == -1):
        return None
    outer = tuple(fact for fact in given if not fact.has(unknown))
    needs = [*solved.needs, *([solved.right] if unknown.is_positive else [])]
    if peak and solved.direction == 0:
        needs.append(-hidden.diff(unknown).subs(unknown, solved.right))
    if (conditions := all_positive((tidy(need, outer) for need in needs), outer)) is None:
        return None
    return Derivation(tidy(solved.right, (*outer, *conditions)), conditions).mapped(mask.show)


def _isolated(equation: _Equation, unknown: Symbol, known: tuple[Boolean, ...]) -> _Equation | None:
    for _ in range(MOST_REWRITINGS):
        if equation.left == unknown:
            return None if equation.right.has(sp.nan, sp.zoo, sp.I) else equation
        if (simpler := _undone(equation, unknown, known) or _reduced(equation, unknown, known)) is None:
            break
        equation = simpler
    return None


def _undone(equation: _Equation, unknown: Symbol, known: tuple[Boolean, ...]) -> _Equation | None:
    """The equation without the outermost operation of its left side, if just one operand holds the unknown."""
    left, right = equation.left, equation.right
    if left.is_Add or left.is_Mul:
        constant, inner = left.as_independent(unknown, as_Add=left.is_Add)
        if constant == left.identity:
            return None
        if left.is_Add:
            return replace(equation, left=inner, right=right - constant)
        return _Equation(inner, right / constant, equation.direction * (sign(constant, known) or 0), equation.needs)
    operands = [argument for argument in left.args if argument.has(unknown)]
    if len(operands) != 1 or (undone := _inverse(left, operands[0], right, known)) is None:
        return None
    value, slope, needs = undone
    return _Equation(operands[0], value, equation.direction * slope, equation.needs + needs)


def _inverse(
    outer: Expr, inner: Expr, value: Expr, known: tuple[Boolean, ...]
) -> tuple[Expr, int, tuple[Expr, ...]] | None:
    """What `inner` is if `outer` is `value`, the sign of the outer function's slope, and what must be positive."""
    if isinstance(outer, exp):
        return log(value), 1, (value,)
    if outer.is_Pow and inner == outer.exp:
        return log(value) / log(outer.base), sign(outer.base - 1, known) or 0, (value,)
    if outer.is_Pow and (side := sign(inner, known)) and (side == 1 or outer.exp.is_even):
        return side * value ** (1 / outer.exp), side * (sign(outer.exp, known) or 0), (value,)
    if outer.is_Pow and outer.exp == -1:
        return 1 / value, -1, ()
    if inner != outer.args[-1]:
        return None
    if isinstance(outer, sp.lowergamma | sp.uppergamma):
        share, lower = value / gamma(outer.args[0]), isinstance(outer, sp.lowergamma)
        return GammaQuantile(outer.args[0], share if lower else 1 - share), 1 if lower else -1, ()
    if isinstance(outer, sp.betainc_regularized) and outer.args[2] == 0:
        return BetaQuantile(*outer.args[:2], value), 1, ()
    if isinstance(outer, sp.polygamma) and outer.args[0] == 0:
        return InverseDigamma(value), 1, ()
    increasing = {log: exp, sp.erf: sp.erfinv, sp.atan: sp.tan, sp.asin: sp.sin, sp.tanh: sp.atanh, sp.sinh: sp.asinh}
    if isinstance(outer, sp.sign) and value == 0:
        return value, 1, ()
    if isinstance(outer, sp.erfc):
        return sp.erfinv(1 - value), -1, ()
    return (increasing[outer.func](value), 1, ()) if outer.func in increasing else None


def _reduced(equation: _Equation, unknown: Symbol, known: tuple[Boolean, ...]) -> _Equation | None:
    """A simpler equation, for one that holds the unknown more than once."""
    for rewriting in (_as_one_power, _as_polynomial, _as_ratio, _as_lambert):
        if simpler := rewriting(equation, unknown, known):
            return simpler
    return None


def _as_one_power(equation: _Equation, unknown: Symbol, known: tuple[Boolean, ...]) -> _Equation | None:
    """a^e b^(k e) = c, as a b^k = c^(1/e)."""
    left, right, direction = equation.left, equation.right, equation.direction
    powers = powers_of(left, known)
    exponents = [exponent for base, exponent in powers.items() if base.has(unknown)]
    if not left.is_Mul or not exponents or exponents[0].is_Rational or exponents[0].has(unknown):
        return None
    ratios = {base: sp.cancel(exponent / exponents[0]) for base, exponent in powers.items()}
    if not all(ratio.is_Integer or base is sp.E for base, ratio in ratios.items()):
        return None
    direction *= sign(exponents[0], known) or 0
    return _Equation(product_of(ratios), right ** (1 / exponents[0]), direction, (*equation.needs, right))


def _as_ratio(equation: _Equation, unknown: Symbol, known: tuple[Boolean, ...]) -> _Equation | None:
    """a + b = 0, as -a/b = 1."""
    if not equation.left.is_Add or len(equation.left.args) != 2 or equation.right != 0:
        return None
    first, second = equation.left.args
    direction = -equation.direction * (sign(second, known) or 0)
    return _Equation(product_of(powers_of(-first / second, known)), S.One, direction, equation.needs)


def _as_polynomial(equation: _Equation, unknown: Symbol, known: tuple[Boolean, ...]) -> _Equation | None:
    """An equation of degree one or two in some function of the unknown."""
    varying = powers_of(equation.left - equation.right, known, lambda base: base.has(unknown))
    sums = [base for base, power in varying.items() if base.has(unknown) and not sign(base, known) and power == 1]
    if len(sums) != 1:
        return None
    rest = sign(product_of({**varying, sums[0]: S.Zero}), known) or 0
    for inner in _generators(sums[0], unknown):
        y = Dummy(**{"positive" if sign(inner, known) == 1 else "real": True})
        replaced = sums[0].subs(inner, y)
        polynomial = None if replaced.has(unknown) else replaced.as_numer_denom()[0].as_poly(y)
        if polynomial is not None and polynomial.degree() in (1, 2):
            direction = sign(inner.diff(unknown), known) or 0
            slope = equation.direction * rest * direction * (sign(replaced.as_numer_denom()[1], known) or 0)
            found = _root(polynomial.all_coeffs(), slope, bool(y.is_positive), known)
            return found and _Equation(inner, found[0], direction if slope else 0, equation.needs + found[1])
    return None


def _generators(expression: Expr, unknown: Symbol) -> list[Expr]:
    parts = (part for part in sp.preorder_traversal(expression) if part.has(unknown))
    inner = (part for part in parts if not (part.is_Add or part.is_Mul))
    return sorted(dict.fromkeys(inner), key=lambda part: (size(part), sp.default_sort_key(part)))


def _root(
    coefficients: list[Expr], slope: int, is_positive: bool, known: tuple[Boolean, ...]
) -> tuple[Expr, tuple[Expr, ...]] | None:
    """The root at which the polynomial's slope has the given sign, or its only positive root; and what that needs."""
    if len(coefficients) == 2:
        return -coefficients[1] / coefficients[0], (slope * coefficients[0],) if slope else ()
    a, b, c = coefficients
    if is_positive and sign(a * c, known) == -1:
        slope = slope or sign(a, known) or 0
    discriminant = sp.expand(b**2 - 4 * a * c)
    return ((-b + slope * sp.sqrt(discriminant)) / (2 * a), (discriminant,)) if slope else None


def _as_lambert(equation: _Equation, unknown: Symbol, known: tuple[Boolean, ...]) -> _Equation | None:
    """(a + b y) exp(c y) = k, where w = c (a + b y)/b stays on one side of -1, so that w exp(w) has one inverse."""
    powers = powers_of(equation.left, known, lambda base: base.has(unknown))
    rate, inner = sp.factor_terms(powers.pop(sp.E, S.Zero)).as_independent(unknown, as_Add=False)
    y = Dummy(real=True)
    linear = product_of(powers).subs(inner, y)
    if not inner.has(unknown) or linear.has(unknown) or (slope := linear.diff(y)) == 0 or slope.has(y):
        return None
    shift = sp.cancel(linear.subs(y, 0) / slope)
    side = sign(sp.expand(rate * (shift + inner) + 1), known)
    if not side:
        return None
    w = sp.LambertW(tidy(rate * equation.right / slope * exp(rate * shift), known), 0 if side == 1 else -1)
    return _Equation(inner, w / rate - shift, 0, equation.needs)
