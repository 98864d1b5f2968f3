"""Limits of the law of W, the arithmetic over the geometric mean of a gamma sample, given G = rate * geometric mean.

Given G, W is free of the shape, which is what makes the conditional test of the rate exact.
"""

from functools import cache

import sympy as sp
from sympy import Expr, S, Symbol, exp, gamma, log, sqrt

from derive.derivation import Derivation, Step
from derive.distribution import expectation, mean, quantile
from derive.model import Family
from derive.solving import solve
from derive.tidy import tidy

_X, _SHAPE = sp.symbols("x k", positive=True)


def _standard_gamma(shape: Expr) -> Family:
    return Family(_X ** (shape - 1) * exp(-_X) / gamma(shape), _X, ())


def gamma_terms(variable: Symbol) -> set[Expr]:
    """The functions of the variable in a gamma log-density."""
    return {S.One, variable, log(variable)}


def _moment(function: Expr) -> Expr:
    return expectation(_standard_gamma(_SHAPE), function).expression


@cache
def shape_at(g: Expr) -> Derivation:
    """The shape for which G tends to g as the sample grows."""
    level = Symbol("g", positive=True)
    equation = _moment(log(_X)) - log(level)
    root = solve(equation, _SHAPE)
    assert root is not None  # the digamma function has an inverse
    step = Step("The log of G tends to the mean of the log of the scaled variable.", sp.Eq(_moment(log(_X)), log(g)))
    return Derivation(root.expression.subs(level, g), steps=(step,))


def asymptotic_mean(g: Expr) -> Derivation:
    """m_g, the limit of E(W | g) as the sample grows."""
    shape = shape_at(g)
    step = Step("W times G is the scaled sample mean, which tends to its expectation.", _moment(_X))
    return Derivation(_moment(_X).subs(_SHAPE, shape.expression) / g, steps=(*shape.steps, step))


def asymptotic_variance(g: Expr) -> Derivation:
    """c_g, the limit of n g^2 Var(W | g)."""

    def covariance(first: Expr, second: Expr) -> Expr:
        return sp.expand(sp.expand_func(_moment(first * second)) - _moment(first) * _moment(second))

    residual = tidy(covariance(_X, _X) - covariance(_X, log(_X)) ** 2 / covariance(log(_X), log(_X)))
    shape = shape_at(g)
    step = Step("The two means are jointly normal in the limit: regress the one of x on the one of log x.", residual)
    return Derivation(residual.subs(_SHAPE, shape.expression), steps=(*shape.steps, step))


def point_for_large_n(g: Expr, probability: Expr) -> Derivation:
    """The limit, as n grows, of the percentage point of sqrt(n) g (W - E(W | g))."""
    variance = asymptotic_variance(g)
    return Derivation(sqrt(2 * variance.expression) * sp.erfinv(2 * S(probability) - 1), steps=variance.steps)


def _excess_for_large_g(n: Expr) -> tuple[Family, Step]:
    """The limiting law of n g (W - 1)."""
    text = "For large $g$, $W - 1$ is a small quadratic form in $n - 1$ variables, so $ng(W - 1)$ has this density."
    law = _standard_gamma(S(n - 1) / 2)
    return Family(law.density, _X, (), conditions=(sp.Gt(n, 1),)), Step(text, law.density)


def mean_for_large_g(n: Expr, g: Expr) -> Derivation:
    """E(W | g) to first order in 1/g."""
    law, step = _excess_for_large_g(n)
    return Derivation(1 + mean(law).expression / (n * g), steps=(step,))


def point_for_large_g(n: Expr, probability: Expr) -> Derivation:
    """The limit, as g grows, of the percentage point of sqrt(n) g (W - E(W | g))."""
    law, step = _excess_for_large_g(n)
    return Derivation((quantile(law, probability).expression - mean(law).expression) / sqrt(n), steps=(step,))
