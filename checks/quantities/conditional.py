"""The conditional test of a gamma rate: the law of W, the arithmetic over the geometric mean, given G = g.

G is the rate times the geometric mean. These quantities are functions of the symbols n and g.
"""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

import sympy as sp
from sympy import Expr, Symbol

from checks.quantities.registry import quantity
from checks.quantities.workbench import Workbench
from derive import conditional
from derive.conditional_density import conditional_density
from derive.derivation import Derivation
from derive.errors import InputError
from derive.sampling import SIZE

if TYPE_CHECKING:
    from numeric.conditional_gamma import ConditionalLaw

G = Symbol("g", positive=True)
SHAPE = Symbol("k", positive=True)
NEARLY_INFINITE = 10**12  # the law differs from its limit by about 1/g and 1/sqrt(n)


@lru_cache(maxsize=64)
def _exact_law(n: Expr, g: Expr) -> ConditionalLaw:
    from numeric.conditional_gamma import ConditionalLaw  # it imports SciPy, which most audits do without

    if not (n.is_Integer and n > 1 and g.is_extended_positive):
        raise InputError("the conditional law needs a whole n above 1 and a positive g")
    return ConditionalLaw(int(n), min(float(g), NEARLY_INFINITE))


class ConditionalMean(sp.Function):
    """E(W | g). It becomes a number as soon as its arguments do."""

    is_positive = True

    @classmethod
    def eval(cls, n: Expr, g: Expr) -> Expr | None:
        if not (n.is_number and g.is_number):
            return None
        if n >= NEARLY_INFINITE:
            return conditional.asymptotic_mean(sp.Min(g, NEARLY_INFINITE)).expression
        return sp.Rational(_exact_law(n, g).mean())


class ConditionalPoint(sp.Function):
    """The quantile of sqrt(n) g (W - E(W | g)) given g. It becomes a number as soon as its arguments do."""

    is_real = True

    @classmethod
    def eval(cls, level: Expr, n: Expr, g: Expr) -> Expr | None:
        if not (level.is_number and n.is_number and g.is_number):
            return None
        if n >= NEARLY_INFINITE:
            return conditional.point_for_large_n(sp.Min(g, NEARLY_INFINITE), level).expression
        return sp.Rational(_exact_law(n, g).percentage_point(float(level)))


@quantity("conditional mean", "the exact $E(W | g)$", setting=())
def conditional_mean(bench: Workbench) -> Expr:
    return ConditionalMean(SIZE, G)


@quantity("conditional percentage point", "the exact percentage point of the standardised $W$ at {level}", setting=())
def conditional_percentage_point(bench: Workbench, level: Expr) -> Expr:
    return ConditionalPoint(level, SIZE, G)


@quantity("conditional density", "the density of $W$ given $g$, if $1/W$ has the density {of} at $1/w$", setting=())
def density(bench: Workbench, of: Expr, point: Symbol) -> Derivation:
    return conditional_density(point, G, SIZE, SHAPE, of)


@quantity("asymptotic conditional mean", "the limit of $E(W | g)$ as $n$ grows", setting=())
def asymptotic_mean(bench: Workbench) -> Derivation:
    return conditional.asymptotic_mean(G)


@quantity("asymptotic conditional variance", r"the limit of $n g^2 \mathrm{{Var}}(W | g)$ as $n$ grows", setting=())
def asymptotic_variance(bench: Workbench) -> Derivation:
    return conditional.asymptotic_variance(G)


@quantity("asymptotic percentage point", "the limit of the percentage point at {level} as $n$ grows", setting=())
def asymptotic_percentage_point(bench: Workbench, level: Expr) -> Derivation:
    return conditional.point_for_large_n(G, level)


@quantity("large-g excess", "the limit of $n g (E(W | g) - 1)$ as $g$ grows", setting=())
def large_g_excess(bench: Workbench) -> Derivation:
    mean = conditional.mean_for_large_g(SIZE, G)
    return Derivation(SIZE * G * (mean.expression - 1), steps=mean.steps)


@quantity("large-g conditional mean", "the limit of $E(W | g)$ as $g$ grows", setting=())
def large_g_mean(bench: Workbench) -> Derivation:
    return conditional.mean_for_large_g(SIZE, sp.oo)


@quantity("large-g percentage point", "the limit of the percentage point at {level} as $g$ grows", setting=())
def large_g_percentage_point(bench: Workbench, level: Expr) -> Derivation:
    return conditional.point_for_large_g(SIZE, level)
