"""Differences of distribution functions, as the probability of what lies between or beyond."""

from collections.abc import Iterator, Sequence
from itertools import permutations

import sympy as sp
from sympy import Add, Expr, S
from sympy.logic.boolalg import Boolean

from derive.signs import sign
from numeric.codegen.rewriting.forms import BetaProbability, Erfc, GammaIntegral


def with_tails(expression: Expr, known: Sequence[Boolean]) -> Expr:
    """Every incomplete gamma and beta function as a helper, with differences of them merged, and 1 - erf as erfc."""
    expression = expression.replace(sp.lowergamma, lambda a, x: GammaIntegral(a, S.Zero, x))
    expression = expression.replace(sp.erfc, Erfc)
    expression = expression.replace(sp.uppergamma, lambda a, x: GammaIntegral(a, x, sp.oo))
    expression = expression.replace(sp.betainc_regularized, _beta_probability)
    expression = expression.replace(sp.betainc, lambda a, b, *ends: sp.beta(a, b) * _beta_probability(a, b, *ends))
    return expression.replace(lambda node: node.is_Add, lambda total: _merged(total, tuple(known)))


def _beta_probability(a: Expr, b: Expr, low: Expr, high: Expr) -> Expr:
    def below(x: Expr) -> Expr:
        return x if x in (0, 1) else BetaProbability(a, b, x, sp.factor_terms(sp.together(1 - x)))

    return below(high) - below(low)


def _merged(total: Expr, known: tuple[Boolean, ...]) -> Expr:
    for first, second in permutations(Add.make_args(total), 2):
        for merged in _merges(first, second, known):
            return _merged(total - first - second + merged, known)
    return total


def _merges(first: Expr, second: Expr, known: tuple[Boolean, ...]) -> Iterator[Expr]:
    """Ways to write first + second as one term, where `second` holds a distribution function."""
    for part in sp.Mul.make_args(second):
        weight = -second / part
        if isinstance(part, sp.erf) and first in (weight, -weight):
            yield first * Erfc(part.args[0] * weight / first)
        elif isinstance(part, Erfc) and first == 2 * weight:
            yield weight * Erfc(-part.args[0])
        elif isinstance(part, BetaProbability) and first == weight:
            a, b, x, rest = part.args
            yield weight * BetaProbability(b, a, rest, x)
        elif isinstance(part, GammaIntegral):
            shape, low, high = part.args
            whole = first / weight
            whole = GammaIntegral(shape, S.Zero, sp.oo) if whole == sp.gamma(shape) else whole
            if not isinstance(whole, GammaIntegral) or whole.args[0] != shape:
                continue
            _, start, stop = whole.args
            if start == low and (stop is sp.oo or sign(stop - high, known) == 1):
                yield weight * GammaIntegral(shape, high, stop)
            elif stop == high and (start == 0 or sign(low - start, known) == 1):
                yield weight * GammaIntegral(shape, start, low)
