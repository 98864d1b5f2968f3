"""The last two steps of deriving: SymPy's own integrator for what no kernel matches, and a check by quadrature."""

from dataclasses import replace
from enum import StrEnum
from itertools import islice

import sympy as sp
from sympy import Expr, Integral, Lambda, Symbol
from sympy.logic.boolalg import Boolean

from checks.compare.domain import EXACT, Domain
from checks.compare.problem import Unsettled, pose
from checks.compare.screen import probably_equal
from checks.compare.trials import Outcome, places, try_roughly
from derive.conditions import INEQUALITIES, essential
from derive.derivation import Derivation, Step
from derive.distribution import abstract_function
from derive.model import Family
from derive.tidy import size, tidy
from numeric.workers import Stopped, Worker

# What SymPy does not integrate in this many seconds of processor time, it rarely does in a minute.
SYMPY_SECONDS = 3.0
SYMPY_MEGABYTES = 500
LARGEST_FOR_SYMPY = 40
# Quadrature in three dimensions takes minutes.
MOST_CHECKED_DIMENSIONS = 2
_TRIVIAL = Integral(sp.exp(Symbol("x")), (Symbol("x"), 0, 1))
_UNWANTED = (Integral, sp.Piecewise, sp.meijerg, sp.I, sp.exp_polar, sp.polar_lift, sp.RootSum, sp.nan, sp.zoo, sp.oo)


class Check(StrEnum):
    """What is known about a derived formula, beyond the algebra that led to it."""

    NOT_NEEDED = "no integral"
    QUADRATURE = "checked against quadrature"
    UNCHECKED = "quadrature could not check it"
    KEPT = "no closed form found"


def domain_of(family: Family, conditions: tuple[Boolean, ...] = ()) -> Domain:
    """Where the family's formulas hold, with a stand-in for its abstract function that has the right direction."""
    function, z = abstract_function(family), Symbol("z", positive=True)
    instances = {} if function is None else {function.name: (Lambda(z, z ** (-2 if family.decreasing else 2)),)}
    return Domain((*family.known, *conditions), instances)


def settled(derivation: Derivation, domain: Domain, worker: Worker | None = None) -> tuple[Derivation, Check]:
    """The derivation, fit for use: a closed form that quadrature contradicts gives way to its defining integral.

    With a `worker`, integrals that no kernel closed are first offered to `sympy.integrate` in it.
    """
    if worker is not None and (closed := _by_sympy(derivation, domain, worker)):
        return closed, Check.QUADRATURE
    if derivation.expression.has(Integral):
        return derivation, Check.KEPT
    if not derivation.unevaluated.has(Integral):
        return derivation, Check.NOT_NEEDED
    agrees = _agrees(derivation, domain)
    if agrees is False:
        step = Step("Quadrature contradicts the closed form that was found, so the integral is kept.")
        return replace(derivation, expression=derivation.definition, steps=(step,)), Check.KEPT
    return derivation, Check.QUADRATURE if agrees else Check.UNCHECKED


def _agrees(derivation: Derivation, domain: Domain) -> bool | None:
    value, definition = derivation.expression, derivation.unevaluated
    dimensions = max(len(integral.limits) for integral in definition.atoms(Integral))
    if dimensions > MOST_CHECKED_DIMENSIONS:
        return None
    pairs = dict.fromkeys(zip(value, definition, strict=True)) if value.is_Matrix else [(value, definition)]
    where = replace(domain, conditions=(*domain.conditions, *derivation.conditions))
    compare = probably_equal if dimensions == 1 else _equal_at_one_point
    outcomes = {compare(closed, integral, where) for closed, integral in pairs}
    return False if False in outcomes else None if None in outcomes else True


def _equal_at_one_point(closed: Expr, integral: Expr, domain: Domain) -> bool | None:
    """A double integral takes seconds at each point."""
    try:
        problem = pose(closed, integral, domain, EXACT)
    except Unsettled:
        return None
    outcomes = (try_roughly(case, point).outcome for case, point in islice(places(problem), 1))
    return {Outcome.EQUAL: True, Outcome.DIFFERENT: False}.get(next(outcomes, Outcome.UNABLE))


def _by_sympy(derivation: Derivation, domain: Domain, worker: Worker) -> Derivation | None:
    integrals = list(sp.ordered(derivation.expression.atoms(Integral)))
    if not integrals or not isinstance(derivation.expression, Expr) or not all(map(_is_small, integrals)):
        return None
    values, conditions = {}, list(derivation.conditions)
    for integral in integrals:
        try:
            worker.call(_integrated, _TRIVIAL)  # a new worker's imports are not part of the time allowed
            found = worker.call(_integrated, integral, seconds=SYMPY_SECONDS, megabytes=SYMPY_MEGABYTES)
        except Stopped:
            return None
        if found is None:
            return None
        values[integral] = found[0]
        conditions += found[1]
    closed = Derivation(
        tidy(derivation.expression.xreplace(values)),
        essential(conditions, domain.conditions),
        (*derivation.steps, Step("SymPy's integrator closes the integral.")),
        derivation.expression,
    )
    return closed if _agrees(closed, domain) else None


def _is_small(integral: Integral) -> bool:
    plain = not integral.function.has(Integral, sp.Sum, sp.Piecewise, sp.core.function.AppliedUndef)
    return plain and len(integral.limits) == 1 and size(integral) <= LARGEST_FOR_SYMPY


def _integrated(integral: Integral) -> tuple[Expr, tuple[Boolean, ...]] | None:
    """Runs in the worker. A value that is real and explicit, with the plain inequalities that it needs."""
    try:
        value = integral.doit()
    except (NotImplementedError, ValueError, TypeError, ArithmeticError, RecursionError, sp.PolynomialError):
        return None
    value, needed = value.args[0] if isinstance(value, sp.Piecewise) else (value, sp.true)
    conditions = tuple(part for part in sp.And.make_args(needed) if part is not sp.true)
    plain = all(isinstance(part, INEQUALITIES) and not part.has(sp.arg, sp.re) for part in conditions)
    return (value, conditions) if plain and not value.has(*_UNWANTED, -sp.oo) else None
