"""Lindley's expansion and its named terms. Parameters stand for their MLEs, and sigma stays symbolic."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations, combinations_with_replacement

import sympy as sp
from sympy import Add, Expr, ImmutableMatrix

from checks.quantities.estimation import closed_estimates
from checks.quantities.registry import BAYESIAN, Request, quantity
from checks.quantities.workbench import Workbench
from derive import lindley, losses
from derive.derivation import Derivation, Step
from derive.errors import InputError
from derive.losses import SQUARED, Loss

Indices = tuple[Expr, ...]
WITH_SIGMA = {"at_estimates": True, "holds_sigma": True}
EXPANSION = {
    "setting": BAYESIAN,
    "builds_on": ("lindley first correction", "lindley second correction"),
    **WITH_SIGMA,
}
ABOUT_THE_MLE = Step("Expand about the MLE, where $\\sigma$ is the inverse of the observed information.")


def _places(bench: Workbench, by: Indices, count: int | None = None) -> list[int]:
    if any(name not in bench.parameters for name in by) or count not in (None, len(by)):
        raise InputError(f"`by` must name {count or 'some'} of the family's unknowns")
    return [bench.parameters.index(name) for name in by]


def _sigma(bench: Workbench) -> ImmutableMatrix:
    return lindley.named_sigma(len(bench.parameters))


def _third(bench: Workbench, *places: int) -> Expr:
    return bench.value("log-likelihood derivative", by=tuple(bench.parameters[place] for place in places))


def _gradient(bench: Workbench) -> list[Expr]:
    return [target_derivative(bench, (name,)) for name in bench.parameters]


def sigma_written_out(bench: Workbench, printed: sp.Basic) -> dict[sp.Symbol, Expr]:
    """Sigma at the MLE, for a paper that has put it in; nothing for one that prints it by name."""
    if printed.has(*_sigma(bench)):
        return {}
    values, closed = bench.value("inverse information"), closed_estimates(bench)
    entries = zip(_sigma(bench), values if values.is_Matrix else [values], strict=True)
    return {**{name: value.xreplace(closed) for name, value in entries}, **closed}


def derivatives_by_name(parameters: Indices) -> Iterator[tuple[Request, Expr]]:
    """The symbols l_ij and l_ijk. A workbench that takes them as printed gives short formulas."""
    for order in (2, 3):
        for places in combinations_with_replacement(range(len(parameters)), order):
            by = tuple(parameters[place] for place in places)
            yield Request.to("log-likelihood derivative", by=by), lindley.named("l", *places)


@quantity("log-prior derivative", "the derivative of the log-prior in {by}", setting=BAYESIAN, builds_on=("log-prior",))
def log_prior_derivative(bench: Workbench, by: Indices) -> Expr:
    return bench.value("log-prior").diff(*by)


@quantity("lindley sigma", "the entry for {by} of the inverse of the observed information, by name")
def sigma(bench: Workbench, by: Indices) -> Expr:
    return _sigma(bench)[tuple(_places(bench, by, 2))]


@quantity("target derivative", "the derivative of the function that is expanded")
def target_derivative(bench: Workbench, by: Indices = ()) -> Expr:
    """With no target, each derivative is a symbol of its own."""
    if bench.target is None:
        return lindley.named("U", *_places(bench, by)) if by else sp.Symbol("U", real=True)
    return bench.target.diff(*by) if by else bench.target


@quantity(
    "lindley prior term",
    r"$\sum_j \rho_j \sigma_{{ij}}$ for {by}",
    setting=BAYESIAN,
    builds_on=("log-prior derivative",),
    **WITH_SIGMA,
)
def prior_term(bench: Workbench, by: Indices) -> Expr:
    rho = [bench.value("log-prior derivative", by=(name,)) for name in bench.parameters]
    return lindley.prior_term(_places(bench, by, 1)[0], rho, _sigma(bench))


@quantity(
    "lindley skewness term",
    r"$\sum_{{i,j}} \sigma_{{ij}} l_{{ijk}}$ for {by}",
    builds_on=("log-likelihood derivative",),
    **WITH_SIGMA,
)
def skewness_term(bench: Workbench, by: Indices) -> Expr:
    return lindley.skew_term(_places(bench, by, 1)[0], partial(_third, bench), _sigma(bench))


@quantity("lindley cross term", r"$\sum_{{i<j}} U_{{ij}} \sigma_{{ij}}$", **WITH_SIGMA)
def cross_term(bench: Workbench) -> Expr:
    return Add(*(target_derivative(bench, pair) * sigma(bench, pair) for pair in combinations(bench.parameters, 2)))


@quantity("lindley diagonal term", r"$\frac{{1}}{{2}} \sum_i U_{{ii}} \sigma_{{ii}}$", **WITH_SIGMA)
def diagonal_term(bench: Workbench) -> Expr:
    return Add(*(target_derivative(bench, (name, name)) * sigma(bench, (name, name)) for name in bench.parameters)) / 2


@quantity(
    "lindley first correction",
    "the part of Lindley's expansion that the prior and the curvature of the function give",
    setting=BAYESIAN,
    builds_on=("lindley prior term", "lindley cross term", "lindley diagonal term"),
    **WITH_SIGMA,
)
def first_correction(bench: Workbench) -> Expr:
    slopes = zip(_gradient(bench), bench.parameters, strict=True)
    prior = Add(*(slope * bench.value("lindley prior term", by=(name,)) for slope, name in slopes))
    return prior + bench.value("lindley cross term") + bench.value("lindley diagonal term")


@quantity(
    "lindley second correction",
    "the part of Lindley's expansion that the third derivatives give",
    builds_on=("lindley skewness term",),
    **WITH_SIGMA,
)
def second_correction(bench: Workbench) -> Expr:
    skews = (bench.value("lindley skewness term", by=(name,)) for name in bench.parameters)
    return Add(*(skew * lindley.prior_term(k, _gradient(bench), _sigma(bench)) for k, skew in enumerate(skews))) / 2


@quantity("lindley expansion", "Lindley's expansion of the posterior mean", **EXPANSION)
def expansion(bench: Workbench, of: Expr | None = None) -> Derivation:
    if of is None or of == bench.target:
        corrections = bench.value("lindley first correction") + bench.value("lindley second correction")
        return Derivation(target_derivative(bench) + corrections, steps=(ABOUT_THE_MLE,))
    rho = [bench.value("log-prior derivative", by=(name,)) for name in bench.parameters]
    value = lindley.expansion(of, bench.parameters, partial(_third, bench), rho, _sigma(bench))
    return Derivation(value, steps=(ABOUT_THE_MLE,))


@quantity("lindley estimator", "Lindley's estimator of {of} under {loss} loss", of_unknown=True, **EXPANSION)
def estimator(bench: Workbench, of: Expr, loss: Loss = SQUARED) -> Derivation:
    rule = losses.bayes_rule(loss)
    value = rule.estimator(of, lambda function: expansion(bench, function).expression)
    return Derivation(value, steps=(*rule.steps, ABOUT_THE_MLE))
