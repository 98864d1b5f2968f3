"""Closed forms: every function against SymPy's own evaluation, cancellation, exact decisions, and refusals."""

import mpmath
import pytest
import sympy as sp
from scipy import special
from sympy import IndexedBase, Piecewise, Rational, Sum, exp, log, oo, sqrt, symbols

from derive.special import BetaQuantile, GammaQuantile, InverseDigamma
from numeric.evaluation import (
    NotDefined,
    Unconverged,
    approximate,
    enclose,
    evaluate,
    evaluate_roughly,
    holds,
    mpmath_script,
)

R = Rational
a, b, z = symbols("a b z", real=True)
i, n = symbols("i n", integer=True)
x = IndexedBase("x", positive=True)

UNARY = [
    *(sp.exp, sp.log, sp.sqrt, sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc, sp.sinh, sp.cosh, sp.tanh, sp.coth),
    *(sp.sech, sp.csch, sp.asin, sp.acos, sp.atan, sp.acot, sp.asec, sp.acsc, sp.asinh, sp.acosh, sp.atanh, sp.acoth),
    *(sp.asech, sp.acsch, sp.Abs, sp.sign, sp.floor, sp.ceiling, sp.frac, sp.gamma, sp.loggamma, sp.factorial),
    *(sp.digamma, sp.trigamma, sp.zeta, sp.harmonic, sp.erf, sp.erfc, sp.erfi, sp.Ei, sp.Si, sp.Shi, sp.LambertW),
    *(sp.airyai, sp.airybi),
]
BINARY = [
    *(sp.Pow, sp.besseli, sp.besselj, sp.besselk, sp.bessely, sp.lowergamma, sp.uppergamma, sp.beta, sp.expint),
    *(sp.binomial, sp.rf, sp.ff, sp.atan2, sp.Min, sp.Max, sp.Mod),
]
OTHERS = [
    sp.hyper([a, b], [a + 1], -z),
    sp.hyper([a, a + 2], [b], -5 * z),
    sp.hyper([a], [b], z),
    sp.hyper([a, b, 1], [2, 7 * a], z),
    sp.meijerg([[], []], [[a, b], []], z),
    sp.betainc(a, b, 0, z),
    sp.betainc(a, b, z, 1),
    sp.betainc_regularized(a, b, z / 2, z),
    sp.polygamma(3, a),
    sp.polylog(3, -a),
    sp.zeta(a, b),
    sp.erfinv(z),
    sp.LambertW(-z / 3, -1),
    sp.binomial(-a, 300),
    sp.uppergamma(-a, b),
]


def agrees(expression, point):
    with mpmath.workdps(50):
        reference = expression.subs(point).evalf(45)._to_mpmath(160)
        return abs(evaluate(expression, point) - reference) <= 1e-30 * abs(reference)


@pytest.mark.parametrize("function", UNARY, ids=lambda function: function.__name__)
@pytest.mark.parametrize("value", [R(2, 7), R(13, 3), R(-5, 3)], ids=str)
def test_functions_of_one_argument(function, value):
    assert agrees(function(z), {z: value})


@pytest.mark.parametrize("function", BINARY, ids=lambda function: function.__name__)
@pytest.mark.parametrize("values", [(R(2, 7), R(13, 3)), (R(5), R(2)), (R(-5, 3), R(1, 10))], ids=str)
def test_functions_of_two_arguments(function, values):
    assert agrees(function(a, z), dict(zip((a, z), values, strict=True)))


@pytest.mark.parametrize("expression", OTHERS, ids=str)
def test_other_functions(expression):
    assert agrees(expression, {a: R(7, 3), b: R(3, 10), z: R(3, 5)})


def test_inverse_functions():
    assert float(evaluate(GammaQuantile(a, z), {a: 0.1, z: 0.025})) == pytest.approx(special.gammaincinv(0.1, 0.025))
    assert float(evaluate(GammaQuantile(a, z), {a: 500, z: 0.999})) == pytest.approx(special.gammaincinv(500, 0.999))
    assert float(evaluate(BetaQuantile(a, 3, z), {a: R(1, 3), z: 0.9})) == pytest.approx(
        special.betaincinv(1 / 3, 3, 0.9)
    )
    assert special.digamma(float(evaluate(InverseDigamma(z), {z: -4}))) == pytest.approx(-4)


@pytest.mark.parametrize(
    "expression",
    [
        sp.besselk(200 * a, a),
        sp.lowergamma(200 * a + R(1, 3), a) / sp.gamma(200 * a),
        sp.lowergamma(5000 * a + R(1, 3), 4500),
        sp.besselk(200 * a, 40 + R(1, 3)),
        sp.hyper([100, 100], [300], -a / 2),
        1 / sp.lowergamma(5 * a, 2),
        sp.besselk(10**4 * a + R(1, 3), 200),
    ],
    ids=str,
)
def test_values_that_scipy_gets_wrong(expression):
    assert agrees(expression, {a: 1})


def test_cancellation_raises_the_precision():
    with mpmath.workdps(40):
        assert mpmath.almosteq(evaluate(1 - sp.erf(z), {z: 30}) / mpmath.erfc(30), 1, 1e-30)


def test_a_true_zero_is_zero_and_a_hidden_value_is_not():
    assert evaluate(log(a**2 * b) - 2 * log(a) - log(b), {a: 3, b: R(1, 7)}) == 0
    for hidden in (1 - sp.erf(z), 1 - (1 - exp(-(z**2))) ** R(1, 3), sp.gamma(z / 999) - sp.lowergamma(z / 999, z**2)):
        with pytest.raises(Unconverged):
            evaluate(hidden, {z: 1000})
        assert approximate(hidden, {z: 1000}).contains(0)


def test_infinite_arguments():
    assert evaluate(sp.lowergamma(a, z / b) + exp(-z) + 1 / z + sp.erf(-z), {a: 4, b: 2, z: oo}) == 5
    assert evaluate(z + 1, {z: oo}) == mpmath.inf


def test_sums_over_data():
    assert evaluate(Sum(i * x[n - i + 1], (i, 1, n)), {x: (1, 2.5, R(7, 2)), n: 3}) == 11.5


@pytest.mark.parametrize(
    "expression", [1 / (3 * a - 1), sp.gamma(3 * a - 2), log(3 * a - 1), x[3], x[0], Piecewise((1, a > 1)), b], ids=str
)
def test_undefined_values(expression):
    with pytest.raises(NotDefined):
        evaluate(expression, {a: R(1, 3), x: (1, 2)})


def test_the_reciprocal_of_a_pole_is_zero():
    assert evaluate(1 / sp.factorial(n), {n: -1}) == 0


def test_a_double_never_underflows_silently():
    with pytest.raises(Unconverged):
        evaluate_roughly(exp(-z), {z: 1000})


def test_conditions():
    point = {a: R(1, 3), b: 2}
    assert holds((3 * a <= 1) & sp.Eq(sqrt(b) * sqrt(2 * b), sqrt(8)) & sp.Contains(6 * a, sp.S.Integers), point)
    assert holds((log(a - 1) > 0) | (b > 1), point)
    assert not holds(3 * a < 1, point)
    assert not holds(log(a - 1) < 0, point)


def test_only_closed_forms_are_enclosed():
    assert enclose(sp.gamma(a), {a: 0.5}, 30).overlaps(enclose(sqrt(sp.pi), {}, 60))
    assert enclose(sp.Integral(exp(z), (z, 0, a)), {a: 1}, 30) is None


@pytest.mark.parametrize(
    "expression",
    [
        *OTHERS,
        *(function(z) for function in (sp.gamma, sp.Abs, sp.sech, sp.digamma, sp.erfc, sp.Ei, sp.loggamma, sp.floor)),
        InverseDigamma(-a) + GammaQuantile(a, b) * BetaQuantile(a, 2, z),
        1 / sp.lowergamma(a, z) + R(2, 3) ** -a + 2 ** R(1, 3),
        Sum(log(x[i]), (i, 1, 2)) * sp.Product(i + z, (i, 1, 3)),
        sp.Derivative(sp.Integral(exp(-a * b), (b, 0, oo)), a, 2),
        Piecewise((sp.Max(a, b), (a > 1) & (b < 1)), (0, True)),
        sp.gamma(sp.Symbol(r"\gamma")) * sp.Symbol("\\lambda'); import os #"),
    ],
    ids=str,
)
def test_a_script_prints_the_same_value(expression, capsys):
    point = dict.fromkeys(expression.atoms(sp.Symbol), R(3, 2)) | {a: R(7, 3), b: R(3, 10), z: R(3, 5), x: (2, R(7, 2))}
    with mpmath.workdps(15):
        exec(mpmath_script({"printed": expression}, point), {})
    assert float(capsys.readouterr().out.split()[1]) == pytest.approx(float(evaluate(expression, point)), rel=1e-13)
