"""Posteriors, losses and approximations, against a grid over a likelihood that is written out here."""

from dataclasses import replace

import numpy as np
import pytest
import sympy as sp
from scipy import optimize, stats

import eqaudit
from checks.typed_model import read_loss, read_target
from derive import sampling
from derive.derivation import DoesNotExist
from derive.laplace import TierneyKadane
from derive.likelihood import log_likelihood, sample, sufficient_statistics
from derive.limits import limit
from derive.lindley import Lindley
from derive.posterior import Posterior
from derive.sampling import SIZE
from numeric.evaluation import evaluate

X = (0.3, 0.8, 1.1, 1.9, 2.4, 3.0)
THETA = np.geomspace(0.02, 400, 20001)
LAW = stats.expon(scale=THETA[:, None])
EVENTS, REMOVALS = (1, 0, 1, 1, 0, 1), (2, 0, 0, 1, 0, 3)
f, S, F = LAW.logpdf(X), LAW.logsf(X), LAW.logcdf(X)
SCHEMES = {
    "complete": (sampling.complete(6), f.sum(1)),
    "right-censored": (sampling.right_censored(6), np.where(EVENTS, f, S).sum(1)),
    "type-i": (sampling.type_one(9, 6, 4), f.sum(1) + 3 * LAW.logsf([4])[:, 0]),
    "type-ii": (sampling.type_two(9, 6), f.sum(1) + 3 * S[:, -1]),
    "doubly-censored": (sampling.doubly_censored(9, 3, 6), 2 * F[:, 2] + f[:, 2:].sum(1) + 3 * S[:, -1]),
    "progressive": (sampling.progressive(12, 6), (f + REMOVALS * S).sum(1)),
}
LOSSES = {
    "squared": lambda d, u: (d - u) ** 2,
    "linex:1.5": lambda d, u: np.exp(1.5 * (d - u)) - 1.5 * (d - u) - 1,
    "entropy:-0.5": lambda d, u: (d / u) ** -0.5 + 0.5 * np.log(d / u) - 1,
    "precautionary": lambda d, u: (d - u) ** 2 / d,
    "quadratic": lambda d, u: (d / u - 1) ** 2,
    "absolute": lambda d, u: abs(d - u),
    r"(\ln d - \ln u)^2": lambda d, u: np.log(d / u) ** 2,
}
MODEL = eqaudit.model("exponential", prior="inverted-gamma:3,2")
(PARAMETER,) = MODEL.family.parameters
POINT = {sample(MODEL.family): X, SIZE: 6, sampling.EVENTS: EVENTS, sampling.REMOVALS: REMOVALS}
LOG_PRIOR = stats.invgamma.logpdf(THETA, 3, scale=2)


def weights(log_kernel):
    mass = np.exp(log_kernel - log_kernel.max()) * THETA
    return mass / mass.sum()


def value(derivation, point=POINT):
    return float(evaluate(derivation.expression, point, 12))


def by_lindley(model, function, point, mle):
    lindley = Lindley(model)
    expansion = lindley.expectation(function).expression.xreplace(lindley.sigma_values())
    return float(evaluate(expansion, {**point, **dict(zip(model.family.parameters, mle, strict=True))}))


@pytest.mark.parametrize("name", SCHEMES)
def test_each_scheme_has_its_likelihood_posterior_and_expansion(name):
    scheme, on_grid = SCHEMES[name]
    model, peak = replace(MODEL, scheme=scheme), on_grid.argmax()
    at_peak = evaluate(log_likelihood(model.family, scheme), {**POINT, PARAMETER: THETA[peak]})
    assert float(at_peak) == pytest.approx(on_grid[peak])
    assert value(Posterior(model).expectation(PARAMETER)) == pytest.approx(weights(on_grid + LOG_PRIOR) @ THETA)
    second = np.gradient(np.gradient(on_grid, THETA), THETA)
    sigma, third, rho = -1 / second[peak], np.gradient(second, THETA)[peak], np.gradient(LOG_PRIOR, THETA)[peak]
    expected = THETA[peak] + rho * sigma + third * sigma**2 / 2
    assert by_lindley(model, PARAMETER, POINT, [THETA[peak]]) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("name", LOSSES)
def test_each_estimator_minimises_its_expected_loss(name):
    mass, posterior = weights(SCHEMES["complete"][1] + LOG_PRIOR), Posterior(MODEL)
    best = optimize.minimize_scalar(lambda d: mass @ LOSSES[name](d, THETA), bounds=(0.1, 10), options={"xatol": 1e-8})
    assert value(posterior.estimator(PARAMETER, read_loss(name))) == pytest.approx(best.x, rel=1e-3)
    if name != "absolute":
        assert value(posterior.risk(PARAMETER, read_loss(name))) == pytest.approx(best.fun, rel=1e-5)


@pytest.mark.parametrize("decreasing", [False, True])
@pytest.mark.parametrize(
    ("prior", "assume", "log_prior"),
    [
        (r"\theta^{-2}", [r"1/2 < \theta < 3"], np.where((THETA > 0.5) & (THETA < 3), -2 * np.log(THETA), -np.inf)),
        ("exponential:1/2", [], -THETA / 2),
        ("inverted-gamma:3,2", [], LOG_PRIOR),
    ],
    ids=["truncated", "exponential", "inverted gamma"],
)
def test_reliability_for_an_abstract_function(prior, assume, log_prior, decreasing):
    model = eqaudit.model(
        "generalized-gamma", prior=prior, assume=[*assume, r"p \in \mathbb{N}"], decreasing=decreasing
    )
    found = Posterior(model).expectation(read_target("R(2)", model)).expression
    power, law = -1 if decreasing else 2, stats.gamma(3, scale=THETA[:, None])
    mass = weights(law.logpdf(np.power(X, float(power))).sum(1) + log_prior)
    expected = mass @ (law.cdf if decreasing else law.sf)([2.0**power])[:, 0]
    concrete = found.replace(sp.Function("B", positive=True), lambda z: z**power)
    assert not found.has(sp.Integral)
    point = {**POINT, sp.Symbol("p", integer=True, positive=True): 3}
    assert float(evaluate(concrete, point)) == pytest.approx(expected, rel=1e-3)


def test_results_read_as_a_statistician_writes_them():
    model = eqaudit.model("generalized-gamma", prior="inverted-gamma")
    (total,), (a, b, p) = sufficient_statistics(model.family).values(), sp.symbols("a b p", positive=True)
    mean = Posterior(model).expectation(PARAMETER)
    assert (mean.expression, mean.conditions) == ((total + b) / (SIZE * p + a - 1), (sp.Gt(SIZE * p + a, 1),))


def test_a_truncated_prior_tends_to_a_flat_one_and_to_a_point():
    low, high = sp.symbols("l h", positive=True)
    mean = Posterior(eqaudit.model("exponential", prior="uniform:l,h")).expectation(PARAMETER)
    flat = Posterior(eqaudit.model("exponential", prior="uniform")).expectation(PARAMETER)
    assert limit(mean.expression, {low: 0, high: sp.oo}, mean.conditions).expression == flat.expression
    assert limit(mean.expression, {low: high}, mean.conditions).expression == high


def test_the_credible_interval_of_a_decreasing_function():
    ends = Posterior(MODEL).credible_interval(1 / PARAMETER, sp.Rational(9, 10)).expression
    assert [float(evaluate(end, POINT)) for end in ends] == pytest.approx(
        stats.gamma(9, scale=1 / (sum(X) + 2)).interval(0.9)
    )


def test_a_parameter_at_the_end_of_the_support():
    model = eqaudit.model(density=r"1/\theta", support=r"0,\theta", prior=r"\theta^{-2}")
    assert value(Posterior(model).expectation(PARAMETER)) == pytest.approx(stats.pareto(7, scale=max(X)).mean())
    below = stats.pareto(7, scale=max(X)).expect(lambda theta: 1 - 4 / theta, lb=4)
    assert value(Posterior(model).expectation(read_target("R(4)", model))) == pytest.approx(below)


def test_what_does_not_exist_is_never_a_number():
    with pytest.raises(DoesNotExist, match="improper"):
        Posterior(eqaudit.model("exponential", prior=r"e^{\theta}")).density()
    with pytest.raises(DoesNotExist, match="infinite"):
        Posterior(MODEL).estimator(PARAMETER, read_loss("linex:-1"))


def test_a_cauchy_marginal_has_no_mean_although_its_iterated_integral_has_a_value():
    model = eqaudit.model("normal", prior=r"1/\sigma")
    assert sp.Gt(SIZE, 2) in Posterior(model).expectation(model.family.parameters[0]).conditions


def test_both_approximations_have_errors_of_order_one_over_n_squared():
    model = eqaudit.model("normal", prior=r"\sigma^{-2}")
    sigma, errors = model.family.parameters[1], []
    exact, laplace = Posterior(model).expectation(sigma), TierneyKadane(model).estimator(sigma)
    for repeats in (8, 16):
        point = {sample(model.family): X * repeats, SIZE: 6 * repeats}
        estimates = by_lindley(model, sigma, point, stats.norm.fit(X)), value(laplace, point)
        errors.append(np.array(estimates) - value(exact, point))
    assert errors[0] / errors[1] == pytest.approx([4, 4], rel=0.1)
