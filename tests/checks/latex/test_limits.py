"""Limits that a formula passes only once values are put into it."""

import pytest
import sympy as sp

from checks.latex.errors import BeyondLimit
from checks.latex.limits import check_substitution

a, k, x = sp.symbols("a k x", positive=True)


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        (10**a, 10**10),
        (x + 10**10**a, 10),
        (x ** (a - 1), 10**9),
        (a**9000, 10**2000),
        (sp.exp(a * sp.log(3) + x), 10**9),
        (sp.factorial(sp.factorial(a)), 20),
        (1 / sp.gamma(a + 1), 10**9),
        (sp.binomial(2 * a, a), 10**9),
        (sp.Sum(sp.sin(k), (k, 1, a)), 10**9),
    ],
)
def test_a_value_that_passes_a_limit(formula, value):
    with pytest.raises(BeyondLimit, match="limit of"):
        check_substitution(formula, {a: sp.Integer(value)})


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        (sp.Rational(19, 20) ** a / sp.gamma(a), 5000),
        (sp.exp(-a * x) * sp.log(a) * a**2, 10**12),
        (sp.Sum(x**k, (k, a, sp.oo)), 10**9),
    ],
)
def test_large_values_that_papers_have(formula, value):
    check_substitution(formula, {a: sp.Integer(value)})
