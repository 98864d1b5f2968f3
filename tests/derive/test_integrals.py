"""Every kernel and every substitution, against SciPy's quadrature."""

import math

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad
from sympy import Integral, Rational, Sum, exp, gamma, log, oo, sqrt

from derive.derivation import DoesNotExist
from derive.integrals import close_integrals, closed_form, integrate
from derive.integrals.kernels import KERNELS
from numeric.evaluation import evaluate, holds

x, a, b, c, t = sp.symbols("x a b c t", positive=True)
y, mu = sp.symbols("y mu", real=True)
WEIBULL_TAIL = exp(-((x / b) ** c))

INTEGRALS = {
    "power": (x ** (a - 1), 0, t),
    "power tail": (x ** (-a - 1), t, oo),
    "polynomial times exponential": (x**2 * exp(mu * x), t, 2),
    "gamma": (x ** (a - 1) * exp(-b * x), 0, oo),
    "lower gamma": (x ** (a - 1) * exp(-b * x), 0, t),
    "truncated inverted gamma": (x ** (-a - 1) * exp(-b / x), t, 2),
    "Kummer": (x ** (a - 1) * exp(b * x), 0, t),
    "Bessel": (x ** (mu - 1) * exp(-a / x - b * x), 0, oo),
    "Bessel of half order": (x ** Rational(3, 2) * exp(-a / x - b * x), 0, oo),
    "Gaussian": (y**3 * exp(-((y - mu) ** 2) / b), -oo, oo),
    "Gaussian tail": (y * exp(-((y - mu) ** 2) / b), t, oo),
    "lognormal": (x**t * exp(-((log(x) - mu) ** 2)), 0, oo),
    "arctangent": (1 / (a + (y - mu) ** 2), -oo, t),
    "beta": (x ** (a - 1) * (c - x) ** (b - 1), 0, c),
    "incomplete beta": (x ** (a - 1) * (1 - x) ** (b - 1), t, 1),
    "beta prime": (x ** (a - 1) * (c + x) ** (-a - b), 0, oo),
    "incomplete beta prime": (x ** (a - 1) * (c + x) ** (-b), 0, t),
    "Euler 2F1": (x ** (a - 1) * (1 - x) ** (b - 1) * (1 + x) ** (-c), 0, 1),
    "Euler 1F1": (x ** (a - 1) * (1 - x) ** (b - 1) * exp(mu * x), 0, 1),
    "lower gamma against gamma": (x ** (a - 1) * exp(-b * x) * sp.lowergamma(c, t * x), 0, oo),
    "upper gamma against gamma": (x ** (-a - 1) * exp(-b / x) * sp.uppergamma(c, t / x), 0, oo),
    "erf against gamma": (x ** (a - 1) * exp(-b * x) * sp.erf(sqrt(c * x)), 0, oo),
    "log factor": (x ** (a - 1) * log(x) ** 2 * exp(-b * x), 0, oo),
    "log of the other end": (x * log(1 - x) * (1 - x) ** a, 0, 1),
    "power of a log": ((-log(x)) ** a * x**b, 0, 1),
    "nested powers": (x ** (c - 1) * WEIBULL_TAIL * (1 - WEIBULL_TAIL) ** (a - 1), 0, t),
    "inner function": ((a + b * x) * exp(-a * x - b * x**2 / 2), 0, t),
    "product of powers": ((1 - x) * x ** (a - 1) * (2 - x) ** (a - 1), 0, t),
    "kink": (y**2 * exp(-abs(y - mu) / b), -oo, oo),
}
VALUES = st.integers(11, 29).map(lambda tenths: Rational(tenths, 10))


def by_quadrature(integrand, variable, low, high):
    function = sp.lambdify(variable, integrand, "mpmath")
    return quad(lambda value: float(function(value)), float(low), float(high), epsabs=0, epsrel=1e-10, limit=200)[0]


@pytest.mark.parametrize("name", INTEGRALS)
@settings(max_examples=3)
@given(values=st.tuples(VALUES, VALUES, VALUES, VALUES, VALUES))
def test_closed_form_equals_quadrature(name, values):
    integrand, low, high = INTEGRALS[name]
    variable = y if integrand.has(y) else x
    point = {a: values[0], b: values[1], c: values[2], t: values[3] / 3, mu: values[4] - Rational(41, 20)}
    found = closed_form(integrand, variable, low, high, [t < 1])
    assert all(holds(condition, point) for condition in found.conditions)
    expected = by_quadrature(integrand.subs(point), variable, sp.S(low).subs(point), sp.S(high).subs(point))
    assert math.isclose(evaluate(found.expression, point), expected, rel_tol=1e-7)


def test_the_table_above_reaches_every_kernel():
    forms = (closed_form(f, y if f.has(y) else x, low, high, [t < 1]) for f, low, high in INTEGRALS.values())
    assert {f"This is {name}." for name in KERNELS} <= {step.text for form in forms for step in form.steps}


def test_the_integral_that_sympy_gives_as_zero():
    assert closed_form(sqrt(1 - x) * log(1 - x), x, 0, 1).expression == Rational(-4, 9)


def test_conditions_are_those_of_convergence():
    assert closed_form(x**c * (1 + x**a) ** (-b), x, 0, oo).conditions == (sp.Gt(a * b, c + 1),)
    assert closed_form(exp(mu * x - a * x), x, 0, oo).conditions == (sp.Gt(a, mu),)


@pytest.mark.parametrize(
    ("integrand", "low", "high"),
    [
        (1 / x, 0, 1),
        (x**mu, 0, oo),
        (exp(a * x - b / x), 0, oo),
        (x / (1 + x + x**2), 0, oo),
        (exp(-x - x**3) / (x * (1 + x) ** a), 0, oo),
    ],
)
def test_a_divergent_integral_is_never_a_number(integrand, low, high):
    with pytest.raises(DoesNotExist):
        closed_form(integrand, x, low, high)


@pytest.mark.parametrize("integrand", [(exp(-x) - exp(-2 * x)) / x, (1 - exp(-x)) / x ** Rational(3, 2)])
def test_infinities_that_cancel_are_not_called_divergent(integrand):
    assert integrate(integrand, x, 0, oo).expression == Integral(integrand, (x, 0, oo))


@pytest.mark.parametrize("integrand", [1 / (x - 1) ** 2, 1 / (1 - x), (1 - x) ** a, 1 / y])
def test_no_value_is_given_across_a_singularity(integrand):
    variable, low = (y, -1) if integrand.has(y) else (x, 0)
    assert closed_form(integrand, variable, low, 2) is None


def test_sums_and_nested_integrals():
    m, p = sp.Symbol("m", integer=True, nonnegative=True), sp.Symbol("p", integer=True, positive=True)
    poisson = closed_form(Sum(x**m * exp(-x) / sp.factorial(m), (m, 0, p - 1)), x, 0, oo)
    assert evaluate(poisson.expression, {p: 4}) == 4
    double = close_integrals(Integral(x ** (a - 1) * t ** (b - 1) * exp(-x - t), (x, 0, oo), (t, 0, oo)))
    assert double.expression == gamma(a) * gamma(b)
