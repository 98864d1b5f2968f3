"""The likelihood, its derivatives and its maximum, and the sampling properties of estimators."""

from dataclasses import replace

import sympy as sp
from sympy import Expr, ImmutableMatrix, Symbol

from checks.quantities.distribution import LAW
from checks.quantities.general import inverse_of, normal_quantile
from checks.quantities.registry import Request, quantity
from checks.quantities.roots import Root
from checks.quantities.workbench import Workbench
from derive import information, risk
from derive import likelihood as likelihoods
from derive.derivation import Derivation, DoesNotExist, Step
from derive.errors import InputError
from derive.losses import SQUARED, Loss
from derive.sums import differentiate, expand_sums, log_of

Indices = tuple[Expr, ...]
DERIVATIVE = "log-likelihood derivative"
OF_AN_ESTIMATOR = {"builds_on": LAW, "of_unknown": True}


def _known(bench: Workbench) -> tuple[sp.Basic, ...]:
    return likelihoods.known_of_sample(bench.family, bench.model.scheme)


def _moved_by(bench: Workbench, function: Expr) -> Symbol:
    """The one unknown in a function such as lambda^2."""
    held = [parameter for parameter in bench.parameters if function.has(parameter)]
    if len(held) != 1:
        names = ", ".join(f"${parameter.name}$" for parameter in bench.parameters)
        raise InputError(f"`by` must be one of the unknowns ({names}), or a function of one")
    return held[0]


def _entry(bench: Workbench, matrix: ImmutableMatrix, by: Indices) -> Expr | ImmutableMatrix:
    """The entry that `by` names; with no names, the whole matrix, or its only entry."""
    if not by:
        return matrix if matrix.rows > 1 else matrix[0]
    if len(by) > 2:
        raise InputError("`by` must name a row and a column")
    row, column = (
        (bench.parameters.index(name := _moved_by(bench, each)), each.diff(name)) for each in (by[0], by[-1])
    )
    if (row[1], column[1]) != (1, 1):
        raise InputError("`by` must name unknowns, and not functions of them")
    return matrix[row[0], column[0]]


@quantity("likelihood", "the likelihood", builds_on=(*LAW, "log-likelihood"), droppable="factor")
def likelihood(bench: Workbench) -> Expr:
    if bench.taken("log-likelihood"):
        return sp.exp(bench.value("log-likelihood"))
    return likelihoods.likelihood(bench.family, bench.model.scheme)


@quantity("log-likelihood", "the log-likelihood", builds_on=("likelihood",), droppable="term")
def log_likelihood(bench: Workbench) -> Expr:
    if bench.taken("likelihood"):
        return expand_sums(log_of(bench.value("likelihood"), _known(bench)), _known(bench))
    return likelihoods.log_likelihood(bench.family, bench.model.scheme)


@quantity("sufficient statistic", "a sufficient statistic, up to a constant factor", builds_on=LAW)
def sufficient_statistic(bench: Workbench) -> sp.FiniteSet:
    """Each one as a sum, as a mean and, for a sum of logarithms, as a product and a geometric mean."""
    found = likelihoods.sufficient_statistics(bench.family, bench.model.scheme).values()
    if not found:
        raise DoesNotExist("no fixed number of statistics is sufficient")
    forms = [form for total in found for form in (total, total / bench.model.scheme.size)]
    return sp.FiniteSet(*forms, *(sp.exp(form) for form in forms if form.has(sp.log)), evaluate=False)


@quantity(
    DERIVATIVE,
    "the derivative of the log-likelihood in {by}",
    builds_on=("log-likelihood", DERIVATIVE),
    aliases=("score",),
    of_unknown=True,
    symmetric=True,
    set_to=sp.S.Zero,
    at_estimates=True,
)
def log_likelihood_derivative(bench: Workbench, by: Indices) -> Derivation:
    """From a derivative of lower order, for preference one that is taken as printed."""
    ways = [(by[:place] + by[place + 1 :], by[place]) for place in reversed(range(len(by)))]
    earlier, last = next((way for way in ways if Request.to(DERIVATIVE, by=way[0]) in bench.taken(DERIVATIVE)), ways[0])
    lower = bench.value(DERIVATIVE, by=earlier) if earlier else bench.value("log-likelihood")
    parameter = _moved_by(bench, last)
    terms = sp.Add.make_args(differentiate(lower, parameter))
    return Derivation(sp.Add(*(term / last.diff(parameter) for term in terms)), steps=(Step("Differentiate.", lower),))


def _scores(bench: Workbench) -> dict[Symbol, Expr]:
    """The score of each unknown, through any function of it in which a score is taken as printed."""
    printed = (dict(request.arguments)["by"] for request in bench.taken(DERIVATIVE))
    through = {_moved_by(bench, by[0]): by for by in printed if len(by) == 1}
    return {name: bench.value(DERIVATIVE, by=through.get(name, (name,))) for name in bench.parameters}


def closed_estimates(bench: Workbench) -> dict[Symbol, Expr]:
    """The MLEs that have a closed form in the data and the other MLEs."""
    bounds = likelihoods.support_bounds(bench.family, bench.model.scheme)
    return likelihoods.closed_roots(_scores(bench), _known(bench), bounds)[0]


AT_THE_MAXIMUM = {"builds_on": (DERIVATIVE,), "of_unknown": True, "at_estimates": True, "ties": closed_estimates}


@quantity("mle", "the maximum likelihood estimate of {of}", aliases=("maximum likelihood estimator",), **AT_THE_MAXIMUM)
def mle(bench: Workbench, of: Expr) -> Derivation:
    scores, closed = _scores(bench), closed_estimates(bench)
    roots = {name: Root.of(score.xreplace(closed), name) for name, score in scores.items() if name not in closed}
    step = Step("Set the scores to zero.", sp.Tuple(*scores.values()))
    return Derivation(of.xreplace(closed).xreplace(roots), steps=(step,))


@quantity("likelihood equation", "an equation that holds at the MLE", by_equation=True, **AT_THE_MAXIMUM)
def likelihood_equation(bench: Workbench, by: Indices) -> Derivation:
    return mle(bench, _moved_by(bench, by[0]))


@quantity(
    "observed information",
    "minus the second derivatives of the log-likelihood",
    builds_on=(DERIVATIVE,),
    at_estimates=True,
)
def observed_information(bench: Workbench, by: Indices = ()) -> Expr | ImmutableMatrix:
    rows = [[-bench.value(DERIVATIVE, by=(row, column)) for column in bench.parameters] for row in bench.parameters]
    return _entry(bench, ImmutableMatrix(rows), by)


@quantity(
    "inverse information",
    "the inverse of the observed information, which holds second derivatives",
    builds_on=("observed information",),
    at_estimates=True,
)
def inverse_information(bench: Workbench, by: Indices = ()) -> Expr | ImmutableMatrix:
    found = bench.value("observed information")
    return _entry(bench, inverse_of(found if found.is_Matrix else ImmutableMatrix([[found]])), by)


@quantity("fisher information", "the Fisher information of one observation, or of the sample", builds_on=LAW)
def fisher_information(bench: Workbench, by: Indices = ()) -> Derivation:
    found = information.fisher_information(bench.family)
    one = _entry(bench, found.expression, by)
    forms = sp.FiniteSet(one, bench.model.scheme.size * one, evaluate=False)
    return replace(found, expression=forms, definition=None)


@quantity(
    "asymptotic covariance",
    "the entry for {by} of the asymptotic covariance of the MLEs",
    builds_on=LAW,
    at_estimates=True,
)
def asymptotic_covariance(bench: Workbench, by: Indices = ()) -> Derivation:
    found = information.asymptotic_covariance(bench.family, bench.model.scheme.size)
    return replace(found, expression=_entry(bench, found.expression, by))


@quantity(
    "asymptotic interval",
    "the interval for {of} at level {level} from the normal approximation to the MLE",
    builds_on=("asymptotic covariance",),
    of_unknown=True,
    at_estimates=True,
)
def asymptotic_interval(bench: Workbench, of: Expr, level: Expr) -> sp.Tuple:
    slopes = {name: of.diff(name) for name in bench.parameters if of.has(name)}
    terms = (slopes[a] * slopes[b] * bench.value("asymptotic covariance", by=(a, b)) for a in slopes for b in slopes)
    reach = normal_quantile(bench, (1 + level) / 2) * sp.sqrt(sp.Add(*terms))
    return sp.Tuple(of - reach, of + reach)


@quantity("cramer-rao bound", "the least variance of an unbiased estimator of {of}", **OF_AN_ESTIMATOR)
def cramer_rao_bound(bench: Workbench, of: Expr) -> Derivation:
    return information.cramer_rao_bound(bench.family, of, bench.model.scheme.size)


@quantity("bias", "the bias of {statistic} for {of}", **OF_AN_ESTIMATOR)
def bias(bench: Workbench, statistic: Expr, of: Expr) -> Derivation:
    return risk.bias(bench.family, statistic, of, bench.model.scheme.size)


@quantity("risk", "the expected {loss} loss of {statistic} for {of}", aliases=("mse",), **OF_AN_ESTIMATOR)
def expected_loss(bench: Workbench, statistic: Expr, of: Expr, loss: Loss = SQUARED) -> Derivation:
    return risk.risk(bench.family, statistic, of, loss, bench.model.scheme.size)


@quantity(
    "risk-unbiased multiple",
    "the multiple of {statistic} that is risk-unbiased for {of} under {loss} loss",
    **OF_AN_ESTIMATOR,
)
def risk_unbiased_multiple(bench: Workbench, statistic: Expr, of: Expr, loss: Loss = SQUARED) -> Derivation:
    return risk.risk_unbiased(bench.family, statistic, of, loss, bench.model.scheme.size)
