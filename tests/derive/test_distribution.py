"""What follows from a density, against scipy.stats."""

import numpy as np
import pytest
import sympy as sp
from scipy import stats

import eqaudit
from derive import distribution, risk, transforms
from derive.derivation import DoesNotExist
from derive.information import fisher_information, jeffreys_prior
from derive.likelihood import mle, sample
from derive.losses import QUADRATIC
from derive.sampling import SIZE
from numeric.evaluation import evaluate

REAL_LINE = {"support": "-inf,inf", "assume": r"\mu \in \mathbb{R}"}
LAWS = {
    "gamma": ({"family": "gamma"}, (2.5, 4), stats.gamma(2.5, scale=1 / 4)),
    "weibull": ({"family": "weibull"}, (1.5, 2), stats.weibull_min(1.5, scale=2)),
    "burr": ({"family": "burr-xii"}, (2, 3.5), stats.burr12(2, 3.5)),
    "lognormal": ({"family": "lognormal"}, (-0.5, 0.75), stats.lognorm(0.75, scale=np.exp(-0.5))),
    "pareto": ({"family": "pareto"}, (3.5, 2), stats.pareto(3.5, scale=2)),
    "beta": ({"density": r"\frac{x^{a-1}(1-x)^{b-1}}{B(a,b)}", "support": "0,1"}, (2.5, 1.5), stats.beta(2.5, 1.5)),
    "maxwell": ({"density": r"\sqrt{2/\pi} x^2 e^{-x^2/(2a^2)}/a^3"}, (2,), stats.maxwell(scale=2)),
    "frechet": ({"cdf": r"e^{-(\sigma/x)^\alpha}"}, (3.5, 2), stats.invweibull(3.5, scale=2)),
    "logistic": ({"cdf": r"\frac{1}{1+e^{-(x-\mu)/s}}", **REAL_LINE}, (-1, 2), stats.logistic(-1, 2)),
}


def value(derivation, point):
    assert not derivation.expression.has(sp.Integral)
    return float(evaluate(derivation.expression, point))


@pytest.mark.parametrize("name", LAWS)
def test_functions_and_moments(name):
    options, values, law = LAWS[name]
    family = eqaudit.model(**options).family
    at = float(law.ppf(0.3))
    point = {**dict(zip(family.parameters, values, strict=True)), family.variable: at}
    assert value(distribution.cdf(family), point) == pytest.approx(0.3)
    assert value(distribution.hazard(family), point) == pytest.approx(law.pdf(at) / law.sf(at))
    assert value(distribution.cumulative_hazard(family), point) == pytest.approx(-law.logsf(at))
    assert value(distribution.median(family), point) == pytest.approx(law.median())
    assert value(distribution.mean(family), point) == pytest.approx(law.mean())
    assert value(distribution.variance(family), point) == pytest.approx(law.var())
    grid = law.ppf(np.linspace(0.001, 0.999, 999))
    assert law.pdf(value(distribution.mode(family), point)) >= law.pdf(grid).max()


def test_lindleys_quantile_takes_the_lower_branch_of_lamberts_function():
    family = eqaudit.model("lindley").family
    at = value(distribution.quantile(family, sp.Rational(3, 10)), {family.parameters[0]: 2})
    assert (2 * stats.expon.cdf(2 * at) + stats.gamma.cdf(2 * at, 2)) / 3 == pytest.approx(0.3)


def test_an_infinite_mean_is_reported():
    with pytest.raises(DoesNotExist):
        distribution.mean(eqaudit.model(density=r"\frac{1}{\pi (1 + x^2)}", support="-inf,inf").family)


def test_a_density_with_a_kink_has_a_cdf_by_cases():
    family = eqaudit.model(density=r"\frac{1}{2} e^{-|x - \mu|}", **REAL_LINE).family
    for at in (-2, 3):
        point = {family.parameters[0]: 1, family.variable: at}
        assert value(distribution.cdf(family), point) == pytest.approx(stats.laplace.cdf(at, 1))


def test_information_is_the_variance_of_the_score():
    family, law = eqaudit.model("weibull").family, stats.weibull_min
    x, step = law.ppf((np.arange(20000) + 0.5) / 20000, 1.5, scale=2), 1e-6
    scores = [
        (law.logpdf(x, 1.5 + dk, scale=2 + dl) - law.logpdf(x, 1.5, scale=2)) / step for dk, dl in step * np.eye(2)
    ]
    derived = fisher_information(family).expression.subs(dict(zip(family.parameters, (1.5, 2), strict=True)))
    np.testing.assert_allclose(np.array(derived, float), np.cov(scores), rtol=0.01)
    assert jeffreys_prior(family).density == 1 / family.parameters[1]


@pytest.mark.parametrize(
    ("name", "fit"), [("normal", stats.norm.fit), ("pareto", lambda x: stats.pareto.fit(x, floc=0)[::2])]
)
def test_closed_mles(name, fit):
    family, x = eqaudit.model(name).family, (1.2, 1.9, 2.1, 4.4)
    found = [float(evaluate(equation.rhs, {sample(family): x, SIZE: 4})) for equation in mle(family).expression]
    assert found == pytest.approx(fit(x))


def test_laws_of_a_square_and_of_an_order_statistic():
    normal = eqaudit.model("normal", known=r"\sigma=1").family
    square = transforms.transformed(normal, normal.variable**2, sp.Symbol("y"))
    point = {square.variable: 1.3, normal.parameters[0]: 2}
    assert float(square.density.subs(point)) == pytest.approx(stats.ncx2.pdf(1.3, 1, 4))
    uniform = eqaudit.model(density="1", support="0,1").family
    assert distribution.mean(transforms.order_statistic(uniform, 2, 6)).expression == sp.Rational(2, 7)


def test_bias_and_risk_against_simulation():
    family = eqaudit.model("rayleigh").family
    (scale,), estimator = family.parameters, mle(family).expression[0].rhs
    estimates = np.sqrt(np.mean(np.random.default_rng(1).weibull(2, (200_000, 3)) ** 2 * 4, axis=1))
    point = {scale: 2, SIZE: 3}
    assert value(risk.bias(family, estimator, scale), point) == pytest.approx(estimates.mean() - 2, abs=0.005)
    assert value(risk.estimator_variance(family, estimator), point) == pytest.approx(estimates.var(), rel=0.01)
    assert value(risk.risk(family, estimator, scale, QUADRATIC), point) == pytest.approx(
        np.mean((estimates / 2 - 1) ** 2), rel=0.01
    )


def test_the_bias_of_an_mle_whose_statistic_has_no_plain_inverse():
    family = eqaudit.model(density=r"2 a (1-x) x^{a-1} (2-x)^{a-1}", support="0,1").family
    (shape,), estimator = family.parameters, mle(family).expression[0].rhs
    expected = stats.invgamma(5, scale=5 * 3).mean() - 3  # n over a sum of n exponential variables of rate 3
    assert value(risk.bias(family, estimator, shape), {shape: 3, SIZE: 5}) == pytest.approx(expected)


def test_risk_unbiased_is_not_mean_unbiased():
    family = eqaudit.model("exponential").family
    found = risk.risk_unbiased(family, family.variable, family.parameters[0], QUADRATIC)
    assert found.expression == family.variable / 2  # E[X]/E[X^2] at a unit scale
