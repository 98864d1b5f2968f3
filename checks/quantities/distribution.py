"""What follows from the family alone."""

from dataclasses import replace

import sympy as sp
from sympy import Expr

from checks.quantities.registry import quantity
from checks.quantities.roots import as_value
from checks.quantities.workbench import Workbench, total_mass
from derive import distribution, risk, transforms
from derive.conditions import between
from derive.derivation import Derivation, Step
from derive.model import Family

LAW = ("density", "cdf", "survival")
CURVE = {"builds_on": LAW, "pointwise": True}


def _on_support(found: Derivation, family: Family) -> Derivation:
    """Under an abstract function the ends are only names, and they confine nothing."""
    abstract = distribution.abstract_function(family) is not None
    inside = () if abstract else between(family.support[0], family.variable, family.support[1])
    return replace(found, conditions=(*found.conditions, *inside))


def _density_of(law: Family, bench: Workbench, step: Step) -> Derivation:
    return _on_support(Derivation(law.density, steps=(step,)), law).at({law.variable: bench.family.variable})


@quantity("density", "the density, which must integrate to one", aliases=("pdf",), **CURVE)
def density(bench: Workbench) -> Derivation:
    mass = total_mass(bench.family)
    steps = (
        *mass.steps,
        Step("Integrate over the support.", sp.Eq(mass.definition or 1, mass.expression, evaluate=False)),
    )
    return _on_support(Derivation(bench.family.density / mass.expression, mass.conditions, steps), bench.family)


@quantity("cdf", "the distribution function", aliases=("distribution function",), **CURVE)
def cdf(bench: Workbench) -> Derivation:
    return _on_support(distribution.cdf(bench.family), bench.family)


@quantity("survival", "the reliability function", aliases=("reliability", "survival function"), **CURVE)
def survival(bench: Workbench) -> Derivation:
    return _on_support(distribution.survival(bench.family), bench.family)


@quantity("hazard", "the hazard rate", aliases=("hazard rate", "failure rate"), **CURVE)
def hazard(bench: Workbench) -> Derivation:
    return _on_support(distribution.hazard(bench.family), bench.family)


@quantity("reversed hazard", "the reversed hazard rate", **CURVE)
def reversed_hazard(bench: Workbench) -> Derivation:
    return _on_support(distribution.reversed_hazard(bench.family), bench.family)


@quantity("cumulative hazard", "the cumulative hazard", **CURVE)
def cumulative_hazard(bench: Workbench) -> Derivation:
    return _on_support(distribution.cumulative_hazard(bench.family), bench.family)


@quantity("quantile", "the quantile at {level}", builds_on=LAW)
def quantile(bench: Workbench, level: Expr) -> Derivation:
    return as_value(distribution.quantile(bench.family, level), bench.family.variable)


@quantity("median", "the median", builds_on=("quantile",))
def median(bench: Workbench) -> Derivation:
    return quantile(bench, sp.S.Half)


@quantity("mode", "the mode", builds_on=LAW)
def mode(bench: Workbench) -> Derivation:
    return as_value(distribution.mode(bench.family), bench.family.variable)


@quantity("mean", "the mean of {of}", builds_on=LAW, aliases=("expectation",))
def mean(bench: Workbench, of: Expr | None = None) -> Derivation:
    if of is None:
        return distribution.mean(bench.family)
    return risk.sampling_expectation(bench.family, of, bench.model.scheme.size)


@quantity("variance", "the variance of {of}", builds_on=("mean", "moment"))
def variance(bench: Workbench, of: Expr | None = None) -> Derivation:
    if of is None:
        return distribution.spread(bench.derived("moment", order=sp.S(2)), bench.derived("mean"), bench.family.known)
    return risk.estimator_variance(bench.family, of, bench.model.scheme.size)


@quantity("moment", "the moment of order {order}", builds_on=LAW)
def moment(bench: Workbench, order: Expr) -> Derivation:
    return distribution.moment(bench.family, order)


@quantity("mgf", "the moment generating function at {point}", builds_on=LAW, aliases=("moment generating function",))
def mgf(bench: Workbench, point: Expr) -> Derivation:
    return distribution.mgf(bench.family, point)


@quantity("entropy", "Shannon's entropy", builds_on=LAW)
def entropy(bench: Workbench) -> Derivation:
    return distribution.entropy(bench.family)


@quantity("density of a transform", "the density of {of}", **CURVE)
def density_of_a_transform(bench: Workbench, of: Expr) -> Derivation:
    law = transforms.transformed(bench.family, of, bench.family.variable)
    return _density_of(law, bench, Step("Change the variable.", of))


@quantity("density of an order statistic", "the density of the order statistic of rank {order}", **CURVE)
def density_of_an_order_statistic(bench: Workbench, order: Expr) -> Derivation:
    size = bench.model.scheme.size
    law = transforms.order_statistic(bench.family, order, size)
    found = _density_of(law, bench, Step("Count the ways in which one observation can have this rank."))
    return replace(found, conditions=(*found.conditions, sp.Le(order, size)))


@quantity("cdf of the minimum", "the distribution function of the least observation", **CURVE)
def cdf_of_the_minimum(bench: Workbench, of: Expr | None = None) -> Derivation:
    """`of` is the cdf of one observation, if that is not the family's."""
    law = bench.family if of is None else replace(bench.family, density=of.diff(bench.family.variable), cdf=of)
    step = Step("The least observation exceeds a value only if all of them do.")
    return _on_support(Derivation(transforms.minimum(law, bench.model.scheme.size).cdf, steps=(step,)), bench.family)
