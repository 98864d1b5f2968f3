"""The Bayesian rows: the posterior, and estimators by each method."""

from collections.abc import Iterator
from functools import partial

from sympy import Expr

from checks.latex.printer import to_latex
from checks.worksheet.of_sample import plug_in
from checks.worksheet.request import Request, Row, Rows, Target
from derive.bayes import prior_of
from derive.conditions import between
from derive.derivation import Derivation
from derive.laplace import TierneyKadane
from derive.lindley import named
from derive.names import name_sums

_TITLES = {"exact": "Bayes estimator", "lindley": "Lindley's estimator", "tierney-kadane": "Tierney-Kadane estimator"}


def _parameters(request: Request) -> str:
    return ", ".join(map(to_latex, request.family.parameters))


def _prior(request: Request) -> Iterator[Row]:
    prior = prior_of(request.model)
    inside = (bound for parameter, low, high in prior.ranges for bound in between(low, parameter, high))
    derivation = Derivation(prior.density, (*inside, *prior.conditions))
    yield Row("Prior, up to a constant", rf"\pi({_parameters(request)})", lambda: derivation)


def _posterior(request: Request) -> Iterator[Row]:
    def density() -> Derivation:
        found, ranges = request.posterior.density(), request.posterior.ranges
        inside = (bound for parameter, (low, high) in ranges.items() for bound in between(low, parameter, high))
        return Derivation(found.expression, (*inside, *found.conditions), found.steps, found.definition)

    yield Row("Posterior density", rf"\pi({_parameters(request)} \mid x)", density)
    for name, integral in request.normaliser.items():
        yield Row("Normalising integral", name.name, partial(Derivation, integral), short=False)


def _marginal(request: Request) -> Iterator[Row]:
    for parameter in request.family.parameters:
        symbol = rf"\pi({to_latex(parameter)} \mid x)"
        yield Row("Marginal posterior density", symbol, partial(request.posterior.marginal, parameter))


def _estimate(request: Request, target: Target) -> Derivation:
    if request.method == "lindley":
        return request.lindley.estimator(target.value, request.loss, by_name=True)
    source = request.posterior if request.method == "exact" else TierneyKadane(request.model)
    return source.estimator(target.value, request.loss)


def _estimator(request: Request) -> Iterator[Row]:
    for target in request.targets:
        symbol = rf"\widehat{{{target.name}}}"
        if request.method == "mle":
            yield Row(f"MLE of ${target.name}$", symbol, partial(plug_in, request, target))
        else:
            title = f"{_TITLES[request.method]} of ${target.name}$ under the {request.loss.name} loss"
            yield Row(title, symbol, partial(_estimate, request, target))


def _risk(request: Request) -> Iterator[Row]:
    def derive(target: Expr) -> Derivation:
        if request.method == "lindley":
            return request.lindley.risk(target, request.loss, by_name=True)
        return request.posterior.risk(target, request.loss)

    for target in request.targets:
        yield Row(f"Posterior risk of the estimator of ${target.name}$", r"E(L \mid x)", partial(derive, target.value))


def _variance(request: Request) -> Iterator[Row]:
    for target in request.targets:
        symbol = rf"\mathrm{{Var}}({target.name} \mid x)"
        yield Row("Posterior variance", symbol, partial(request.posterior.variance, target.value))


def _interval(request: Request) -> Iterator[Row]:
    for target in request.targets:
        title = f"Equal-tailed credible interval for ${target.name}$, at level {float(request.level):g}"
        yield Row(title, "", partial(request.posterior.credible_interval, target.value, request.level))


def _lindley_terms(request: Request) -> Iterator[Row]:
    lindley = request.lindley
    places = range(len(lindley.parameters))
    terms = {**lindley.terms(2), **lindley.terms(3)}
    values, sums = name_sums(list(terms.values()), "W")
    title = f"Derivatives of the log-likelihood in ${_parameters(request)}$, at the MLE"
    for name, value in zip(terms, values, strict=True):
        yield Row(title, name.name, partial(Derivation, value))
    for name, total in sums.items():
        yield Row("Sums over the data", name.name, partial(Derivation, total), short=False)
    for place in places:
        yield Row("Derivatives of the log-prior, at the MLE", named(r"\rho", place).name, partial(lindley.rho, place))
    yield Row("The matrix of the $\\sigma_{ij}$", r"\sigma", lindley.sigma_by_name)


ROWS: dict[str, Rows] = {
    "prior": _prior,
    "posterior": _posterior,
    "marginal": _marginal,
    "lindley-terms": _lindley_terms,
    "estimator": _estimator,
    "risk": _risk,
    "posterior-variance": _variance,
    "interval": _interval,
}
