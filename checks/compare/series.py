"""Series: the ratio of their terms, their sums where they are hypergeometric, and functions written as series."""

from functools import lru_cache

import sympy as sp
from sympy import Expr, Sum, Symbol

from checks.compare import rational
from checks.compare.normal_form import Normaliser

INDEX = Symbol("m_{0}", integer=True, nonnegative=True)


def _ratio(term: Expr, index: Symbol) -> tuple[Expr, list[Expr], list[Expr]] | None:
    """(z, a, b) such that term(k + 1) / term(k) = z prod(k + a) / prod(k + b), if there are such."""
    try:
        constant, factors = rational.factors(Normaliser((), term)(term.xreplace({index: index + 1}) / term))
    except (rational.TooLarge, ZeroDivisionError):
        return None
    if constant == 0 or any(factor.has(sp.nan, sp.zoo) for factor, _ in factors):  # gamma at a negative whole number
        return None
    scale = constant
    above: list[Expr] = []
    below: list[Expr] = []
    for factor, times in factors:
        offset, varying = factor.as_independent(index, as_Add=True)
        slope = sp.expand_mul(varying / index)
        if slope.has(index):
            return None
        scale *= (slope if varying != 0 else factor) ** times
        if varying != 0:
            (above if times > 0 else below).extend([sp.expand_mul(offset / slope)] * abs(times))
    return scale, above, below


def _from_zero(series: Sum) -> tuple[Expr, Expr] | None:
    """The terms of a single sum as a function of INDEX = 0, 1, ..., and the last value of INDEX."""
    index, first, last = series.limits[-1]
    if first.is_infinite or series.function.has(INDEX):
        return None
    inner = Sum(series.function, *series.limits[:-1]) if len(series.limits) > 1 else series.function
    return inner.subs(index, INDEX + first), last - first


@lru_cache(maxsize=256)
def term_ratio_limit(series: Sum) -> Expr | None:
    """The limit of the ratio of successive terms of an infinite series; of its fastest part, if it has several."""
    shifted = _from_zero(series) if series.limits[-1][2].is_infinite else None
    if shifted is None:
        return None
    limits = []
    for term in sp.Add.make_args(sp.expand_mul(_for_large_orders(shifted[0]), deep=False)):
        if (ratio := _ratio(term, INDEX)) is None:
            return None
        scale, above, below = ratio
        limits.append(abs(scale) if len(above) == len(below) else sp.S.Zero if len(above) < len(below) else sp.oo)
    return sp.Max(*limits)


def _for_large_orders(term: Expr) -> Expr:
    """A term with the leading behaviour of each Bessel function whose order grows (DLMF 10.41.2)."""

    def bessel(order: Expr, z: Expr) -> Expr:
        return sp.gamma(order) * (2 / z) ** order if order.diff(INDEX).is_positive else sp.besselk(order, z)

    return term.replace(sp.besselk, bessel)


def summed(series: Sum) -> Expr:
    """An infinite series as hypergeometric functions, and a sum of a polynomial or of a few terms worked out."""
    shifted = _from_zero(series)
    if shifted is None or series.function.has(sp.Indexed, Sum):
        return series
    term, last = shifted
    if last.is_Integer and last < rational.HIGHEST_POWER:
        return sp.Add(*(term.xreplace({INDEX: sp.Integer(k)}) for k in range(last + 1)))
    if not last.is_infinite:
        return Sum(term, (INDEX, 0, last)).doit() if term.is_polynomial(INDEX) else series
    pieces = []
    for part in sp.Add.make_args(sp.expand_mul(term, deep=False)):
        first, ratio = part.xreplace({INDEX: sp.S.Zero}), _ratio(part, INDEX)
        if ratio is None or first == 0 or not first.is_finite and first.has(sp.zoo, sp.nan):
            return series
        pieces.append(first * sp.hyper([*ratio[1], 1], ratio[2], ratio[0]))
    return sp.Add(*pieces)


def with_shared_index(expression: Expr) -> Expr:
    """Every outermost sum that is not over data, started at zero and run by the same index."""

    def restarted(series: Sum) -> Expr:
        shifted = None if series.has(sp.Indexed) and not series.function.has(Sum) else _from_zero(series)
        return series if shifted is None else Sum(shifted[0], (INDEX, 0, shifted[1]))

    return expression.xreplace({series: restarted(series) for series in expression.atoms(Sum)})


def gamma_as_series(expression: Expr, last: Expr) -> Expr:
    """Each incomplete gamma function as a sum up to `last`: infinite (DLMF 8.7.1) or finite (8.4.7)."""

    def lower(a: Expr, x: Expr) -> Expr:
        if last.is_infinite:
            return Sum((-1) ** INDEX * x ** (a + INDEX) / (sp.factorial(INDEX) * (a + INDEX)), (INDEX, 0, last))
        if sp.expand(a - 1 - last) != 0:
            return sp.lowergamma(a, x)
        return sp.gamma(a) * (1 - sp.exp(-x) * Sum(x**INDEX / sp.factorial(INDEX), (INDEX, 0, last)))

    return expression.replace(sp.uppergamma, lambda a, x: sp.gamma(a) - sp.lowergamma(a, x)).replace(
        sp.lowergamma, lower
    )
