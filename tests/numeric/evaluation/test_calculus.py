"""Integrals, series, products, limits and derivatives against closed forms that SymPy evaluates."""

import mpmath
import pytest
from sympy import (
    Abs,
    Derivative,
    Eq,
    EulerGamma,
    I,
    Integral,
    Limit,
    Max,
    Min,
    Mod,
    Piecewise,
    Product,
    Rational,
    Subs,
    Sum,
    Symbol,
    atan,
    besseli,
    besselj,
    besselk,
    beta,
    binomial,
    cos,
    digamma,
    erf,
    erfc,
    exp,
    factorial,
    floor,
    gamma,
    harmonic,
    hyper,
    log,
    lowergamma,
    oo,
    pi,
    rf,
    sin,
    sinh,
    sqrt,
    symbols,
    uppergamma,
    zeta,
)

from numeric.evaluation import Divergent, EvaluationError, NotDefined, Unconverged, evaluate, evaluate_roughly

R = Rational
t, u, a, b, q = symbols("t u a b q", positive=True)
x, y = symbols("x y", real=True)
j, k = symbols("j k", integer=True)
n = Symbol("n", integer=True, positive=True)
POINT = {a: R(7, 3), b: R(3, 10), q: R(2, 5), n: 6}


def normal(mean, sd):
    return exp(-((x - mean) ** 2) / (2 * sd**2)) / (sd * sqrt(2 * pi))


def poisson(mean):
    return exp(-mean) * mean**k / factorial(k)


def positive_line(integrand):
    return Integral(integrand, (t, 0, oo))


KNOWN = {
    "peak far below 1": (positive_line(t**50 * exp(-500 * t)), factorial(50) / R(500) ** 51),
    "peak far above 1": (positive_line(exp(10**6 * (log(t / 10**8) + 1) - t / 100)), None),
    "singular at 0": (Integral(t ** R(-99, 100), (t, 0, 1)), 100),
    "singular at 1": (Integral((1 - t) ** R(-99, 100), (t, 0, 1)), 100),
    "singular at an irrational end": (Integral(1 / sqrt(2 - t**2), (t, 0, sqrt(2))), pi / 2),
    "root times log": (Integral(sqrt(1 - t) * log(1 - t), (t, 0, 1)), R(-4, 9)),
    "gamma": (positive_line(t ** (b - 1) * exp(-a * t)), gamma(b) / a**b),
    "gamma with log": (positive_line(t ** (a - 1) * log(t) * exp(-t)), gamma(a) * digamma(a)),
    "beta": (Integral(t ** (b - 1) * (1 - t) ** (q - 1), (t, 0, 1)), beta(b, q)),
    "heavy tail": (positive_line(t ** (b - 1) / (1 + t) ** (b + R(1, 50))), beta(b, R(1, 50))),
    "bessel": (positive_line(t ** (a - 1) * exp(-t - b / t)), 2 * b ** (a / 2) * besselk(a, 2 * sqrt(b))),
    "exponentiated": (positive_line(b * exp(-t) * (1 - exp(-t)) ** (b - 1)), 1),
    "cancelling cdf": (positive_line(b * a * (1 + t) ** (-a - 1) * (1 - (1 + t) ** -a) ** (b - 1)), 1),
    "log survival": (positive_line(a * exp(-t) * (1 - exp(-t)) ** (a - 1) * log(1 - (1 - exp(-t)) ** a)), -1),
    "gompertz": (positive_line(b * exp(a * t) * exp(-b / a * (exp(a * t) - 1))), 1),
    "steep weibull": (positive_line(40 * t**40 * exp(-(t**40))), gamma(R(41, 40))),
    "lognormal": (positive_line(t * exp(-(log(t) ** 2) / 50)), 5 * sqrt(2 * pi) * exp(50)),
    "narrow normal": (Integral(x * normal(1000, R(1, 1000)), (x, -oo, oo)), 1000),
    "normal tail": (Integral(normal(0, 1), (x, -oo, -30)), erfc(30 / sqrt(2)) / 2),
    "gumbel": (Integral(x * exp(-x - exp(-x)), (x, -oo, oo)), EulerGamma),
    "cauchy": (Integral(1 / (1 + x**2), (x, -oo, a)), atan(a) + pi / 2),
    "mixture": (Integral(normal(0, 100) + normal(7, R(1, 1000)), (x, -oo, oo)), 2),
    "odd": (Integral(x * normal(0, a), (x, -oo, oo)), 0),
    "laplace": (Integral(exp(-Abs(x - a) / b), (x, -oo, oo)), 2 * b),
    "curved kink": (Integral(Abs(x**2 - 2), (x, 0, 2)), (8 * sqrt(2) - 4) / 3),
    "cases": (positive_line(Piecewise((t, (t > a) & (t < a + b)), (0, True))), a * b + b**2 / 2),
    "narrow case": (positive_line(Piecewise((1, (t - 7) ** 2 < R(1, 100)), (0, True))), R(1, 5)),
    "distant tent": (Integral(Max(0, 1 - Abs(x - 100)), (x, -oo, oo)), 1),
    "sparse series": (
        Sum(Piecewise((R(9, 10) ** k, Eq(Mod(k, 10), 0)), (0, True)), (k, 0, oo)),
        1 / (1 - R(9, 10) ** 10),
    ),
    "minimum": (positive_line(Min(t, a) * exp(-t)), 1 - exp(-a)),
    "steps": (Integral(floor(t), (t, 0, R(7, 2))), R(9, 2)),
    "reversed": (Integral(log(t) / (1 - t), (t, 1, 0)), pi**2 / 6),
    "removable": (positive_line(log(t) / (t**2 - 1)), pi**2 / 4),
    "damped wave": (positive_line(exp(-b * t) * cos(a * t)), b / (a**2 + b**2)),
    "dirichlet": (positive_line(sin(a * t) / t), pi / 2),
    "characteristic": (Integral(exp(I * a * x) * normal(1, 1), (x, -oo, oo)), exp(I * a - a**2 / 2)),
    "triangle": (Integral(exp(-t - u), (u, 0, t), (t, 0, oo)), R(1, 2)),
    "incomplete gamma inside": (positive_line(lowergamma(a, t) * exp(-t)), gamma(a) / 2**a),
    "poisson": (Sum(poisson(R(60)), (k, 0, oo)), 1),
    "late poisson": (Sum(k * poisson(R(3000)), (k, 0, oo)), 3000),
    "3F2 at 1": (hyper([1, 1, 1], [2, 2], 5 * q / 2), pi**2 / 6),
    "sharp core": (Integral((1 + (x - 5) ** 2 * 1600) ** (-R(11, 20)), (x, -oo, oo)), beta(R(1, 2), R(1, 20)) / 40),
    "basel": (Sum(1 / k**2, (k, 1, oo)), pi**2 / 6),
    "zeta": (Sum(k ** (-1 - b), (k, 1, oo)), zeta(1 + b)),
    "euler sum": (Sum(harmonic(k) / k**2, (k, 1, oo)), 2 * zeta(3)),
    "alternating": (Sum((-1) ** k / (2 * k + 1), (k, 0, oo)), pi / 4),
    "cancelling series": (Sum((-200) ** k / factorial(k), (k, 0, oo)), exp(-200)),
    "binomial expansion": (Sum((-1) ** k * binomial(b - 1, k) / (k + a), (k, 0, oo)), beta(a, b)),
    "slow geometric": (Sum(k * R(9999, 10000) ** k, (k, 0, oo)), 99990000),
    "late start": (Sum(binomial(k, 50) * q**k, (k, 0, oo)), q**50 / (1 - q) ** 51),
    "late case": (Sum(Max(k - 500, 0) * q**k, (k, 0, oo)), q**501 / (1 - q) ** 2),
    "negative binomial": (Sum(rf(a, k) * q**k / factorial(k), (k, 0, oo)), (1 - q) ** -a),
    "fourier": (Sum(sin(k * a) / k, (k, 1, oo)), (pi - a) / 2),
    "two-sided": (Sum(besseli(k, a), (k, -oo, oo)), exp(a)),
    "double series": (Sum(q**j * b**k * binomial(k, j), (j, 0, k), (k, 0, oo)), 1 / (1 - b * (1 + q))),
    "empty sum": (Sum(1 / k, (k, n, 2)), 0),
    "finite product": (Product(1 + 1 / k, (k, 1, n)), 7),
    "infinite product": (Product(1 + a**2 / k**2, (k, 1, oo)), sinh(pi * a) / (pi * a)),
    "derivative": (Derivative(a**b, a, 2), b * (b - 1) * a ** (b - 2)),
    "derivative of any order": (Derivative(exp(a * b), (a, n)), b**n * exp(a * b)),
    "derivative of an integral": (Derivative(Integral(exp(-(x**2)), (x, -oo, a * b)), a), b * exp(-((a * b) ** 2))),
    "derivative of a series": (Derivative(Sum(q**k, (k, 0, oo)), q), 1 / (1 - q) ** 2),
    "derivative in an order": (Subs(Derivative(besselk(u, a), u), u, 1), besselk(0, a) / a),
    "moving jump": (Derivative(positive_line(Piecewise((exp(-t), t < a), (0, True))), a), exp(-a)),
    "limit": (Limit((t**a - 1) / (t - 1), t, 1, "+-"), a),
    "limit at infinity": (Limit((1 + a / n) ** n, n, oo), exp(a)),
    "limit zero": (Limit(t**b * log(t), t, 0), 0),
    "limit of gammas": (Limit(gamma(t + a) / gamma(t) / t**a, t, oo), 1),
    "limit of sums": (Limit(Sum(k**2, (k, 1, n)) / n**3, n, oo), R(1, 3)),
    "limit of an integral": (Limit(Integral(exp(-(t**2)), (t, 0, u)), u, oo), sqrt(pi) / 2),
    "narrow incomplete gamma": (
        lowergamma(3 * a / POINT[a], 100 + b / 3000) - lowergamma(3 * a / POINT[a], 100),
        uppergamma(3, 100) - uppergamma(3, R(1000001, 10000)),
    ),
    "bessel wave": (positive_line(besselj(0, t) * exp(-t)), 1 / sqrt(2)),
    "error function": (Integral(exp(-(t**2)), (t, 0, a)), sqrt(pi) * erf(a) / 2),
}


def expected(name):
    closed_form = KNOWN[name][1]
    if closed_form is None:
        return 100 * mpmath.factorial(10**6) * (mpmath.e / 10**6) ** 10**6
    return (R(1) * closed_form).subs(POINT).evalf(45)._to_mpmath(160)


@pytest.mark.parametrize("name", KNOWN)
def test_known_values_to_thirty_digits(name):
    with mpmath.workdps(50):
        assert abs(evaluate(KNOWN[name][0], POINT) - expected(name)) <= 1e-30 * abs(expected(name))


@pytest.mark.parametrize("name", KNOWN)
def test_known_values_roughly(name):
    with mpmath.workdps(50):
        assert evaluate_roughly(KNOWN[name][0], POINT) == pytest.approx(complex(expected(name)), rel=1e-8, abs=0)


@pytest.mark.parametrize(
    "expression",
    [
        Integral(1 / t, (t, 0, 1)),
        Integral(1 / (1 - t), (t, 0, 1)),
        Integral(1 / (t - 1) ** 2, (t, 0, 3)),
        positive_line(t / (1 + t**2)),
        positive_line(exp(t) / (1 + t) ** 5),
        positive_line(exp(-1 / t) * t**-b),
        positive_line(exp(b / t - t)),
        Sum(1 / k, (k, 1, oo)),
        Sum(1 / sqrt(k), (k, 1, oo)),
        Sum((-1) ** k, (k, 0, oo)),
        Sum((-a) ** k / (k + 1), (k, 0, oo)),
        Sum(factorial(k) * (-R(1, 200)) ** k, (k, 0, oo)),
        Sum(besselk(k + b, a) * (-a) ** k / factorial(k), (k, 0, oo)),
        Limit(1 / t, t, 0),
        Limit(log(t), t, oo),
    ],
    ids=str,
)
def test_divergence_is_reported(expression):
    with pytest.raises(Divergent):
        evaluate(expression, POINT)


@pytest.mark.parametrize(
    "expression",
    [
        positive_line(sin(t)),
        Sum(sin(k), (k, 1, oo)),
        Sum(1 / (k * log(k)), (k, 2, oo)),
        Limit(sin(t), t, oo),
        Limit(Abs(x) / x, x, 0, "+-"),
        Sum(k, (k, 1, 10**12)),
        Integral(exp(-t), (t, exp(18 * a), oo)),
        1 - Integral(exp(-t), (t, 0, 1000 * a)),
    ],
    ids=str,
)
def test_no_number_is_invented(expression):
    with pytest.raises(EvaluationError):
        evaluate_roughly(expression, POINT)


@pytest.mark.parametrize("power", [14, 40, 300])
def test_a_tail_too_faint_for_floats_is_not_called_divergent(power):
    with pytest.raises(Unconverged):
        evaluate(Integral(exp(-t), (t, 10**power * a, oo)), POINT)


def test_a_sum_needs_whole_limits():
    with pytest.raises(NotDefined):
        evaluate(Sum(k, (k, 0, a)), POINT)
