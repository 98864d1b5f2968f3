"""Bessel and incomplete gamma functions that divide each other, as ratios: each alone overflows at n = 200."""

from collections.abc import Callable

import sympy as sp
from sympy import Add, Dummy, Expr, Mul, S

from numeric.codegen.rewriting.forms import (
    BesselRatio,
    BesselVariance,
    Closure,
    GammaIntegral,
    GammaMoment,
    GammaVariance,
    IndexSum,
    LogBesselRatio,
    LogGammaMoment,
)
from numeric.codegen.rewriting.loops import without_second_moment

Ratio = Callable[[Expr, Expr, int], Expr | None]


def excess(ratio: Expr) -> Expr | None:
    """ratio - 1, if its numerator and denominator share terms that cancel exactly; else None."""
    top, bottom = sp.fraction(sp.together(ratio))
    if top == bottom:
        return S.Zero
    shared = set(Add.make_args(sp.expand_mul(top))) & set(Add.make_args(sp.expand_mul(bottom)))
    return sp.factor_terms(sp.expand_mul(top - bottom)) / bottom if shared else None


def with_ratios(expression: Expr) -> Expr:
    """Each function of a kind as a multiple of the one that is a divisor, which then cancels."""
    for kind, ratio in ((sp.besselk, _bessel_ratio), (GammaIntegral, _gamma_ratio)):
        divisors = (power.base for power in expression.atoms(sp.Pow) if power.exp.is_negative)
        for divisor in sp.ordered({base for base in divisors if isinstance(base, kind)}):
            if divisor.free_symbols <= expression.free_symbols:
                sides = (1, -1) if kind is sp.besselk else (1,)  # K is even in its order
                expression = min((_relative(expression, divisor, ratio, side) for side in sides), key=_cost)
    for kind, variance in ((BesselRatio, BesselVariance), (GammaMoment, GammaVariance)):
        for first in sp.ordered(expression.atoms(kind)):
            second = kind(*first.args[:-1], 2 * first.args[-1])
            if expression.has(second):
                expression = without_second_moment(expression, first, second, variance(*first.args))
    return expression


def _cost(expression: Expr) -> tuple[bool, int]:
    """Prefer the side on which the power that a ratio brings cancels one that was there."""
    return expression.has(sp.besselk), sum(sp.count_ops(power.exp) for power in expression.atoms(sp.Pow))


def _relative(expression: Expr, divisor: Expr, ratio: Ratio, side: int) -> Expr:
    unit = Dummy(positive=True)
    ratios = {other: ratio(other, divisor, side) for other in expression.atoms(divisor.func) - {divisor}}
    multiples = {other: unit * value for other, value in ratios.items() if value is not None}
    scaled = expression.xreplace({divisor: unit, **multiples})
    if not multiples or (degree := _degree(scaled, unit)) is None:
        return expression
    return _with_powers_joined(scaled.xreplace({unit: S.One})) * divisor**degree


def _with_powers_joined(expression: Expr) -> Expr:
    def joined(product: Expr) -> Expr:
        exponents: dict[Expr, Expr] = {}
        for factor in product.args:
            base, exponent = factor.as_base_exp()
            splits = factor.is_Pow and all(part.is_positive for part in Mul.make_args(base))
            for part, inner in (p.as_base_exp() for p in Mul.make_args(base)) if splits else [(base, S.One)]:
                exponents[part] = exponents.get(part, S.Zero) + sp.expand_mul(inner * exponent, deep=False)
        return Mul(*(base**exponent for base, exponent in exponents.items()))

    return expression.replace(lambda node: node.is_Mul, joined)


def _degree(expression: Expr, unit: Dummy) -> Expr | None:
    """The degree of homogeneity in `unit`, if there is one."""
    if not expression.has(unit):
        return S.Zero
    if expression == unit:
        return S.One
    if isinstance(expression, IndexSum | Closure):
        return _degree(expression.args[isinstance(expression, Closure)], unit)
    degrees = [_degree(argument, unit) for argument in expression.args]
    if None in degrees:
        return None
    if expression.is_Mul:
        return Add(*degrees)
    if expression.is_Pow and degrees[1] == 0:
        return degrees[0] * expression.exp
    return degrees[0] if len(set(degrees)) == 1 and (expression.is_Add or degrees[0] == 0) else None


def _bessel_ratio(top: Expr, bottom: Expr, side: int) -> Expr | None:
    order, z = side * bottom.order, bottom.argument
    step = min(
        (sp.expand(turn * top.order - order) for turn in (1, -1)), key=lambda s: (len(s.free_symbols), sp.count_ops(s))
    )
    growth = sp.powsimp((top.argument / z) ** 2)
    if (stretch := excess(growth)) is None:
        return None
    if stretch == 0:
        return BesselRatio(order, z, step)
    return growth ** ((order + step) / 2) * sp.exp(LogBesselRatio(order, z, step, stretch))


def _gamma_ratio(top: Expr, bottom: Expr, side: int) -> Expr | None:
    pairs = list(zip(top.args[1:], bottom.args[1:], strict=True))
    if any((new in (0, sp.oo) or old in (0, sp.oo)) and new != old for new, old in pairs):
        return None
    growths = {sp.together(new / old) for new, old in pairs if old not in (0, sp.oo)}
    if len(growths) != 1 or (tilt := excess(growth := growths.pop())) is None:
        return None
    step = sp.expand(top.args[0] - bottom.args[0])
    if tilt == 0:
        return GammaMoment(*bottom.args, step)
    return growth ** top.args[0] * sp.exp(LogGammaMoment(*bottom.args, step, tilt))
