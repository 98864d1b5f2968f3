"""The rows about a sample: its likelihood, the information in it, and the sampling properties of an estimator."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from sympy import Expr, Indexed

from checks.latex.printer import to_latex
from checks.worksheet.request import Request, Row, Rows, Target
from derive import information, likelihood, risk
from derive.derivation import Derivation, Step
from derive.errors import InputError
from derive.names import hat
from derive.sampling import COMPLETE, SIZE
from derive.sums import differentiate
from derive.tidy import tidy


def _likelihood(request: Request) -> Iterator[Row]:
    yield Row("Likelihood", "L", partial(likelihood.likelihood, request.family, request.model.scheme), short=False)


def _log_likelihood(request: Request) -> Iterator[Row]:
    derive = partial(likelihood.log_likelihood, request.family, request.model.scheme)
    yield Row(f"Log-likelihood ({request.model.scheme.name} sample)", r"\ell", derive, short=False)


def _statistics(request: Request) -> Iterator[Row]:
    for name, statistic in likelihood.sufficient_statistics(request.family, request.model.scheme).items():
        yield Row("Sufficient statistic", name.name, partial(Derivation, statistic), short=False)


def _score(request: Request) -> Iterator[Row]:
    log_likelihood = likelihood.log_likelihood(request.family, request.model.scheme)
    for parameter in request.family.parameters:
        symbol = rf"\frac{{\partial \ell}}{{\partial {to_latex(parameter)}}}"
        yield Row("Score", symbol, partial(differentiate, log_likelihood, parameter))


def _mle(request: Request) -> Iterator[Row]:
    found = likelihood.mle(request.family, request.model.scheme)
    for parameter, equation, step in zip(request.family.parameters, found.expression, found.steps, strict=True):
        explicit = equation.lhs == hat(parameter)
        title = f"{'MLE of' if explicit else 'Likelihood equation for'} ${to_latex(parameter)}$"
        value = equation.rhs if explicit else equation
        yield Row(title, to_latex(hat(parameter)), partial(replace, found, expression=value, steps=(step,)))


def plug_in(request: Request, target: Target) -> Derivation:
    """The MLE of a target, written out as far as the parameters' own are."""
    found = likelihood.mle(request.family, request.model.scheme)
    hats = {parameter: hat(parameter) for parameter in request.family.parameters}
    explicit = {equation.lhs: equation.rhs for equation in found.expression if equation.lhs in hats.values()}
    step = Step("The MLE of a function of the parameters is that function of their MLEs.")
    return Derivation(tidy(target.value.xreplace(hats).xreplace(explicit)), found.conditions, (step,))


def _information(request: Request) -> Iterator[Row]:
    def derive() -> Derivation:
        found = information.fisher_information(request.family)
        single = len(request.family.parameters) == 1
        return replace(found, expression=found.expression[0], definition=found.unevaluated[0]) if single else found

    order = ", ".join(map(to_latex, request.family.parameters))
    yield Row("Fisher information of one observation", f"I({order})", derive)


def _jeffreys(request: Request) -> Iterator[Row]:
    yield Row("Jeffreys prior, up to a constant", r"\pi_J", lambda: information.jeffreys_prior(request.family).density)


def _covariance(request: Request) -> Iterator[Row]:
    derive = partial(information.asymptotic_covariance, request.family, SIZE)
    yield Row("Asymptotic covariance of the MLEs", r"\mathrm{Cov}", derive)


def _estimator(request: Request, target: Target) -> Expr:
    if request.model.scheme != COMPLETE:
        raise InputError("an estimator's sampling properties are derived for a complete sample.")
    estimator = plug_in(request, target).expression if request.statistic is None else request.statistic
    if request.statistic is None and (
        estimator.has(*map(hat, request.family.parameters)) or not estimator.has(Indexed)
    ):
        raise InputError("the MLE has no closed form. Give another estimator with --statistic LATEX.")
    return estimator


def _sampling(request: Request) -> Iterator[Row]:
    family, loss = request.family, request.loss
    for target in request.targets:
        d, u = _estimator(request, target), target.value
        yield Row(f"Estimator of ${target.name}$", "d", partial(Derivation, d))
        yield Row("Bias", f"E(d) - {target.name}", partial(risk.bias, family, d, u))
        yield Row("Variance", r"\mathrm{Var}(d)", partial(risk.estimator_variance, family, d))
        yield Row(f"Risk under the {loss.name} loss", "E(L)", partial(risk.risk, family, d, u, loss))
        yield Row("Its risk-unbiased multiple", "d^{*}", partial(risk.risk_unbiased, family, d, u, loss))
        yield Row("Cramer-Rao bound", r"\mathrm{CRB}", partial(information.cramer_rao_bound, family, u, SIZE))


ROWS: dict[str, Rows] = {
    "likelihood": _likelihood,
    "log-likelihood": _log_likelihood,
    "statistics": _statistics,
    "score": _score,
    "mle": _mle,
    "information": _information,
    "jeffreys": _jeffreys,
    "covariance": _covariance,
    "sampling": _sampling,
}
