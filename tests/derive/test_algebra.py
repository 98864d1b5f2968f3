"""Signs, canonical sums, tidying and solving: none may change a value."""

import math

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Product, Rational, Sum, exp, gamma, log

from derive.conditions import essential, positive, range_of
from derive.names import name_sums
from derive.signs import sign
from derive.solving import solve
from derive.sums import canonical, differentiate, expand_logs
from derive.tidy import tidy

a, b, x = sp.symbols("a b x", positive=True)
mu = sp.Symbol("mu", real=True)
i, j, n = sp.symbols("i j n", integer=True, positive=True)
data = sp.IndexedBase("x", positive=True)

LEAVES = st.sampled_from([a, b, x, mu, 1 - x, sp.S.One, Rational(1, 2), sp.S(-2)])
EXPRESSIONS = st.recursive(
    LEAVES,
    lambda parts: st.one_of(
        st.tuples(parts, parts).map(lambda pair: pair[0] + pair[1]),
        st.tuples(parts, parts).map(lambda pair: pair[0] - pair[1]),
        st.tuples(parts, parts).map(lambda pair: pair[0] * pair[1]),
        st.tuples(parts, st.sampled_from([a, -a, -1, 2, Rational(1, 2)])).map(lambda pair: pair[0] ** pair[1]),
        parts.map(lambda part: exp(-part)),
        parts.map(log),
    ),
    max_leaves=6,
)
POINTS = [{a: 0.37, b: 2.3, x: 0.21, mu: -1.3}, {a: 2.6, b: 0.45, x: 0.83, mu: 0.7}, {a: 1.2, b: 1.7, x: 0.55, mu: 3.1}]


def real_values(expression):
    """The value at each point where every part of the expression is real and of moderate size."""
    for point in POINTS:
        parts = [part.xreplace(point) for part in sp.preorder_traversal(expression)]
        if all(sp.S(part).is_real and abs(part) < 1e6 for part in parts):
            yield point, float(parts[0])


@settings(max_examples=120)
@given(EXPRESSIONS)
def test_a_claimed_sign_is_the_true_one(expression):
    claimed = sign(expression, [x < 1])
    for _, value in real_values(expression):
        assert claimed is None or abs(value) < 1e-12 or claimed == math.copysign(1, value)


@settings(max_examples=60)
@given(EXPRESSIONS)
def test_rewriting_keeps_the_value(expression):
    for point, value in real_values(expression):
        for rewritten in (tidy(expression, [x < 1]), canonical(expression, [x < 1])):
            assert complex(sp.S(rewritten.xreplace(point))) == pytest.approx(value, abs=1e-9)


@pytest.mark.parametrize(
    ("expression", "assumed", "expected"),
    [
        (1 - exp(-a * x), [], 1),
        (1 - (1 - x**a) ** b, [x < 1], 1),
        ((b / (b + x)) ** a - 1, [], -1),
        (1 - (b / x) ** a, [x > b], 1),
        (Sum(log(data[i]), (i, 1, n)), [data[i] < 1], -1),
        (n * a + b - 1, [n * a + b > 2], 1),
        (n - 1, [], None),
        (mu**2, [], None),
    ],
)
def test_signs_beyond_sympys_assumptions(expression, assumed, expected):
    assert sign(expression, assumed) == expected


def test_conditions_read_as_stated_and_none_is_redundant():
    assert essential([positive(n * a + b - 1), positive((n * a + b - 2) / x)]) == (sp.Gt(n * a + b, 2),)
    assert range_of(a, [a < 1, a > b, a < 3]) == (b, 1)


def test_two_spellings_of_a_likelihood_have_one_canonical_form():
    as_product = Product(a / b * (1 + data[i] / b) ** (-a - 1), (i, 1, n))
    as_sums = n * log(a) + n * a * log(b) - (a + 1) * Sum(log(b + data[j]), (j, 1, n))
    assert sp.expand(canonical(log(as_product)) - canonical(as_sums)) == 0


def test_the_log_of_a_square_keeps_its_absolute_value():
    assert expand_logs(log(a * mu**2)) == log(a) + 2 * log(abs(mu))


def test_derivatives_through_sums_and_their_names():
    total = n * log(a) - (b + 1) * Sum(log(b + data[i] ** a), (i, 1, n))
    written_out = total.subs(n, 2).doit().diff(a, a, b)
    (short,), names = name_sums([differentiate(total, a, a, b)])
    point = {a: 1.3, b: 0.7, data[1]: 0.4, data[2]: 2.5}
    assert not short.has(Sum)
    assert short.xreplace(names).subs(n, 2).doit().subs(point) == pytest.approx(written_out.subs(point))


def test_gamma_ratios_cancel():
    assert tidy(gamma(n * a - 1) * b ** (1 - n * a) / (gamma(n * a) * b ** (-n * a))) == b / (n * a - 1)


def test_a_trough_is_not_taken_for_a_peak():
    assert solve(x - a, x, peak=True) is None
    assert solve((a - 1) / x - b, x, peak=True).conditions == (sp.Gt(a, 1),)
