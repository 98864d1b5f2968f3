"""A distribution as one equation of the paper gives it: its support, and whether it has total probability one."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import sympy as sp
from sympy import Expr, S, Symbol, oo
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from checks.compare.screen import probably_equal
from checks.inference.meaning.definitions import symbols_of
from checks.inference.meaning.ranges import (
    HALF_LINE,
    WHOLE_LINE,
    Interval,
    depth,
    domain_for,
    inside,
    orderings,
    range_of,
    without_zero_branch,
)
from checks.inference.outline.equations import Equation
from derive import distribution
from derive.derivation import Derivation, DoesNotExist
from derive.integrals import integrate
from derive.model import Family

_COUNTING = re.compile(r"= *[01] *, *[12]|\\mathbb *\{?[NZ]|\\\{ *[01] *, *[12]")


@dataclass(frozen=True)
class Distribution:
    """A family and the equations that it was read from. A `discrete` one lives on the whole numbers of its support."""

    family: Family
    sources: tuple[Equation, ...] = ()
    discrete: bool = False
    mended: bool = False  # it rests only on the small edit that makes the printed density a distribution

    @property
    def variable(self) -> Symbol:
        """The symbol that stands for an observation."""
        return self.family.variable

    @property
    def conditions(self) -> tuple[Boolean, ...]:
        """What is known of the parameters."""
        return self.family.conditions

    def total(self, integrand: Expr, low: Expr | None = None, high: Expr | None = None) -> Derivation:
        """The integral, or the sum, over the support or over the part of it from `low` to `high`."""
        first, last = (
            end if given is None else given for given, end in zip((low, high), self.family.support, strict=True)
        )
        if not self.discrete:
            return distribution.over_support(self.family, integrand, first, last)
        index = Symbol(r"\nu_{0}", integer=True, nonnegative=True)
        return Derivation(sp.Sum(integrand.subs(self.variable, index), (index, first, last)))

    def expectation(self, function: Expr) -> Derivation:
        """E[function]."""
        if not function.has(self.variable):
            return Derivation(function)
        base, order = function.as_base_exp()
        if base == self.variable and not (self.discrete or order.has(base)):
            return distribution.moment(self.family, order)
        return self.total(function * self.family.density)

    def cdf(self) -> Derivation:
        """P(X <= x)."""
        if self.discrete and self.family.cdf is None:
            return self.total(self.family.density, high=self.variable)
        return distribution.cdf(self.family)

    def survival(self) -> Derivation:
        """P(X > x)."""
        return Derivation(1 - self.cdf().expression) if self.discrete else distribution.survival(self.family)

    def function(self, role: str) -> Expr:
        """The function that has one of the roles that determine a distribution."""
        if role == "density":
            return self.family.density
        if role == "cdf":
            return self.cdf().expression
        survival = self.survival().expression
        return {"survival": survival, "hazard": self.family.density / survival}.get(role, -sp.log(survival))

    def agrees(self, role: str, formula: Expr) -> bool | None:
        """Whether a formula is this distribution's function in some role."""
        try:
            own = self.function(role)
        except DoesNotExist:  # the density has no finite integral
            return False
        if {s.name for s in symbols_of(own)} ^ {s.name for s in symbols_of(formula)} and not own.has(AppliedUndef):
            return False
        return self._equal(formula, own)

    def mass(self, density: Expr) -> Expr:
        """The total of a density over the support, unevaluated."""
        x, (low, high) = self.variable, self.family.support
        return self.total(density).expression if self.discrete else sp.Integral(density, (x, low, high))

    @cached_property
    def is_proper(self) -> bool | None:
        """Whether the density is positive and adds up to one, and a cdf runs from zero to one."""
        family, x = self.family, self.variable
        mass = self.mass(family.density)
        if sp.Tuple(*family.image).free_symbols or depth(mass) > 2:
            return None
        if not self.discrete and self._equal(sp.Abs(family.density, evaluate=False), family.density) is False:
            return False
        if family.cdf is not None and not self.discrete and not family.cdf.has(AppliedUndef, sp.Integral):
            low, high = family.support
            start = self._equal(1 + sp.Limit(family.cdf, x, low, "+"), S.One)
            if (ends := start and self._equal(sp.Limit(family.cdf, x, high, "-"), S.One)) is not None:
                return ends
        proper = self._equal(mass, S.One)
        if not proper or family.cdf is None or self.discrete:
            return proper
        spare = Symbol(r"\xi_{1}", **x.assumptions0)
        return self._equal(family.cdf, sp.Integral(family.density.subs(x, spare), (spare, family.support[0], x)))

    def _equal(self, first: Expr, second: Expr) -> bool | None:
        conditions = (*self.conditions, *inside(self.variable, self.family.support))
        return probably_equal(first, second, domain_for([first, second], conditions))


def is_discrete(equation: Equation, conditions: Sequence[str], variable: str) -> bool:
    """Whether a function's variable is said to run over whole numbers."""
    counted = any(text.lstrip().startswith(variable) and _COUNTING.search(text) for text in conditions)
    return counted or "discrete" in equation.words.around


def distribution_of(
    source: Equation, role: str, formula: Expr, x: Symbol, conditions: Sequence[Boolean], discrete: bool
) -> Distribution:
    """The distribution that a formula gives. What is left open is taken so that it is proper, if it can be."""
    formula, where = without_zero_branch(formula)
    stated = orderings((*conditions, *where))
    known = tuple(condition for condition in stated if not condition.has(x))
    first = _described(source, role, formula, x, range_of(x, stated), known, discrete)
    if first.is_proper is not False:
        return first
    others = (
        _described(source, role, formula, x, support, (*known, *more), discrete)
        for support, more in _guesses(first, bounded=len(known) < len(stated))
    )
    return next((other for other in others if other.is_proper), first)


def _guesses(first: Distribution, bounded: bool) -> Iterator[tuple[Interval, tuple[Boolean, ...]]]:
    """Other supports and ranges of the parameters that go without saying."""
    parameters, support = first.family.parameters, first.family.support
    if first.discrete:
        yield (1 - support[0], oo), ()
    elif not bounded:
        ends = (S.One, *parameters)
        supports = (*((S.Zero, end) for end in ends), *((end, oo) for end in ends), WHOLE_LINE)
        yield from ((other, ()) for other in supports)
    for parameter in parameters:
        if parameter.is_positive and not any(condition.has(parameter) for condition in first.conditions):
            yield from ((support, (bound,)) for bound in (parameter < 1, parameter > 1))


def _described(
    source: Equation, role: str, formula: Expr, x: Symbol, support: Interval, known: tuple[Boolean, ...], discrete: bool
) -> Distribution:
    if support[0] == -oo and x.is_positive:
        line = Symbol(x.name, real=True)
        formula, x = formula.subs(x, line), line
    if formula.has(AppliedUndef) and support == WHOLE_LINE:  # the stand-ins for a baseline live on the half line
        support = HALF_LINE
    if role == "hazard":
        spare = Symbol(r"\xi_{1}", **x.assumptions0)
        role, formula = "cumulative hazard", integrate(formula.subs(x, spare), spare, support[0], x, known).expression
    cdf = {"cdf": formula, "survival": 1 - formula, "cumulative hazard": 1 - sp.exp(-formula)}.get(role)
    if cdf is None:
        density = formula
    else:
        density = cdf - cdf.subs(x, x - 1) if discrete else distribution.density_of(cdf, x, known)
    parameters = tuple(symbol for symbol in symbols_of(density) if symbol != x)
    found = Distribution(_with_image(Family(density, x, parameters, support, known, cdf)), (source,), discrete)
    return _normalised(found) if cdf is None else found


def _with_image(family: Family) -> Family:
    """Say where the abstract function runs: a baseline cdf to one, any other between its values at the ends."""
    if (inner := distribution.abstract_function(family)) is None:
        return family
    if inner.func.__name__[0] in "FG":
        return replace(family, image=(S.Zero, S.One))
    if sp.Tuple(*family.support).free_symbols:
        low, high = family.support
        return replace(family, image=(inner.func(low), inner.func(high)), conditions=(*family.conditions, low < high))
    return family


def _normalised(found: Distribution) -> Distribution:
    """Give its value to a symbol that only multiplies the density: it is the normalising constant."""
    family = found.family
    for constant in family.parameters:
        kernel = family.density.subs(constant, 1)
        if constant.name[0] in "CKAck" and family.density in (kernel * constant, kernel / constant):
            others = tuple(parameter for parameter in family.parameters if parameter != constant)
            return replace(
                found, family=replace(family, density=kernel / found.total(kernel).expression, parameters=others)
            )
    return found
