"""Rewritten expressions and their derivatives against mpmath, where the plain form overflows or cancels."""

import mpmath
import numpy as np
import pytest
import sympy as sp
from sympy import exp, log

from numeric.arrays import Program, Stabiliser

x, a = sp.symbols("x a", positive=True)
CASES = [
    (log(1 - exp(-a * x)), [1e-200, 1e-9, 1, 200]),
    (log(1 - (1 - exp(-x)) ** a), [1e-9, 1, 900]),
    (log(1 + x**a), [1e-200, 1, 1e200]),
    (log(1 - 1 / (1 + x**a)), [1e-200, 1, 1e20]),
    ((exp(a * x) - 1) / a, [1e-9, 3]),
    (x**a * exp(-x) / sp.gamma(a) * sp.gamma(a + 200) / sp.gamma(a + 199), [1e-3, 700]),
    (log(sp.uppergamma(a, x) / sp.gamma(a)), [1e-9, 2, 5000]),
    (log(1 - sp.lowergamma(a, x) / sp.gamma(a)), [1e-9, 2, 100]),
    (log(sp.lowergamma(a, x)), [1e-200, 2]),
    (log(sp.Rational(1, 2) - sp.erf(a * x) / 2), [0.1, 14]),
    (log(sp.betainc_regularized(a, 3, 0, x)), [1e-200, 0.4]),
    (log(sp.besselk(a, x)), [0.1, 2000]),
    (log(1 + (x - a) ** 2), [1, 2.5]),
    (sp.LambertW(a * x), [0.5]),
]


def precisely(expression, place):
    with mpmath.workdps(700):
        function = sp.lambdify((x, a), expression, [{"betainc_regularized": incomplete_beta}, "mpmath"])
        at, shape, step = mpmath.mpf(place), mpmath.mpf(5) / 2, mpmath.mpf(10) ** -40
        slope = (function(at, shape + step) - function(at, shape - step)) / (2 * step)
        return float(mpmath.re(function(at, shape))), float(mpmath.re(slope))


def incomplete_beta(*arguments):
    return mpmath.betainc(*arguments, regularized=True)


@pytest.mark.parametrize(("expression", "places"), CASES, ids=str)
def test_value_and_derivative_keep_their_digits(expression, places):
    stable = Stabiliser(x)(expression)
    value, slope = Program([a, x], [stable, stable.diff(a)])(np.float64(2.5), np.array(places, dtype=float))
    expected = np.array([precisely(expression, place) for place in places])
    np.testing.assert_allclose(value, expected[:, 0], rtol=1e-11)
    np.testing.assert_allclose(slope, expected[:, 1], rtol=1e-4)


@pytest.mark.parametrize("scale", [1e-8, 1, 1e8])
def test_integral_with_no_closed_form(scale):
    t = sp.Symbol("t", positive=True)
    tails = [sp.Integral(t * exp(-t / a) / a**2, (t, *ends)) for ends in ((x, sp.oo), (0, x))]
    places = np.array([0.01, 1, 30])
    above, below = Program([a, x], tails)(np.float64(scale), places * scale)
    np.testing.assert_allclose(above, (1 + places) * np.exp(-places), rtol=1e-9)
    np.testing.assert_allclose(above + below, 1, rtol=1e-9)


def test_a_symbols_name_is_never_run():
    hostile = sp.Symbol("__import__('sys').exit()", positive=True)
    assert Program([hostile], [hostile + 1])(2.0) == [3.0]
