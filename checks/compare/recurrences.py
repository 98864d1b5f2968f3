"""Special functions brought to a base order by their recurrences, so that equal expressions share their parts."""

from collections.abc import Callable

import sympy as sp
from sympy import Expr, Rational, exp, gamma

from checks.compare.rational import TooLarge

LONGEST_SHIFT = 12


def _split(order: Expr) -> tuple[Expr, int]:
    """An order as a base order plus a whole number. A constant's base is in (0, 1]."""
    constant, rest = order.as_coeff_Add(rational=True)
    shift = int(sp.floor(constant)) if rest != 0 else int(sp.ceiling(constant)) - 1
    if abs(shift) > LONGEST_SHIFT:
        raise TooLarge
    return order - shift, shift


def _gamma(z: Expr) -> Expr:
    base, shift = _split(z)
    if shift == 0 and not z.is_number and z.could_extract_minus_sign() and not z.is_Add:
        return -sp.pi / (z * sp.sin(sp.pi * z) * gamma(-z))  # reflection, DLMF 5.5.3
    return gamma(base) * sp.RisingFactorial(base, shift)


def _lower_gamma(a: Expr, x: Expr) -> Expr:
    """gamma(a + 1, x) = a gamma(a, x) - x^a exp(-x), DLMF 8.8.1."""
    if x.is_infinite or x == 0:
        return gamma(a) if x.is_infinite else sp.S.Zero
    base, shift = _split(a)
    if shift > 0:
        return (a - 1) * sp.lowergamma(a - 1, x, evaluate=False) - x ** (a - 1) * exp(-x)
    if shift < 0:
        return (sp.lowergamma(a + 1, x, evaluate=False) + x**a * exp(-x)) / a
    return sp.lowergamma(a, x, evaluate=bool(a.is_number))


def _upper_gamma(a: Expr, x: Expr) -> Expr:
    if not (a.is_Integer and a <= 0):
        return gamma(a) - sp.lowergamma(a, x, evaluate=False)
    return sp.expint(1, x) if a == 0 else (sp.uppergamma(a + 1, x, evaluate=False) - x**a * exp(-x)) / a


def _bessel_k(order: Expr, z: Expr) -> Expr:
    """K is even in its order, and K(v + 1) = K(v - 1) + 2 v K(v) / z, DLMF 10.29.1."""
    if (order.as_coeff_Add()[1] or order).could_extract_minus_sign():
        return sp.besselk(-order, z)
    if order == Rational(1, 2):
        return sp.sqrt(sp.pi / (2 * z)) * exp(-z)
    shift = _split(order)[1] + bool(order.is_Integer)
    if shift > 1 or order == Rational(3, 2):
        return sp.besselk(order - 2, z) + 2 * (order - 1) * sp.besselk(order - 1, z) / z
    if shift < 0:
        return sp.besselk(order + 2, z) - 2 * (order + 1) * sp.besselk(order + 1, z) / z
    return sp.besselk(order, z)


def _polygamma(order: Expr, z: Expr) -> Expr:
    """DLMF 5.15.5."""
    base, shift = _split(z)
    places = range(shift) if shift > 0 else range(shift, 0)
    steps = sp.Add(*((base + k) ** (-order - 1) for k in places))
    return sp.polygamma(order, base) + sp.sign(shift) * (-1) ** order * sp.factorial(order) * steps


def _beta(a: Expr, b: Expr) -> Expr:
    return gamma(a) * gamma(b) / gamma(a + b)


def _incomplete_beta(a: Expr, b: Expr, low: Expr, x: Expr) -> Expr:
    """Symmetry and the recurrences in each order, DLMF 8.17.4, 8.17.20 and 8.17.21."""
    if low != 0:
        return sp.betainc(a, b, 0, x) - sp.betainc(a, b, 0, low)
    if x in (0, 1):
        return x * _beta(a, b)
    (first, up), (second, across) = _split(a), _split(b)
    if b == 1:
        return x**a / a
    if a == 1 or sp.default_sort_key(first) > sp.default_sort_key(second):
        return _beta(a, b) - sp.betainc(b, a, 0, 1 - x)
    if up > 0:
        return ((a - 1) * sp.betainc(a - 1, b, 0, x) - x ** (a - 1) * (1 - x) ** b) / (a + b - 1)
    if up < 0:
        return ((a + b) * sp.betainc(a + 1, b, 0, x) + x**a * (1 - x) ** b) / a
    if across > 0:
        return ((b - 1) * sp.betainc(a, b - 1, 0, x) + x**a * (1 - x) ** (b - 1)) / (a + b - 1)
    if across < 0:
        return ((a + b) * sp.betainc(a, b + 1, 0, x) - x**a * (1 - x) ** b) / b
    return sp.betainc(a, b, 0, x)


def _hypergeometric(top: sp.Tuple, bottom: sp.Tuple, z: Expr) -> Expr:
    """Those that are elementary or incomplete gamma and beta functions, DLMF 8.5.1 and 8.17.7."""
    if not bottom and len(top) <= 1:
        return (1 - z) ** -top[0] if top else exp(z)
    for place, p in enumerate(top if len(bottom) == 1 else ()):
        if sp.expand(bottom[0] - p) != 1:
            continue
        if len(top) == 1 and z.is_negative:
            return p * (-z) ** -p * sp.lowergamma(p, -z, evaluate=False)
        if len(top) == 2 and z.is_negative:
            return p * (-z) ** -p * sp.betainc(p, top[1 - place] - p, 0, z / (z - 1))
        if len(top) == 2 and z.is_positive:
            return p * z**-p * sp.betainc(p, 1 - top[1 - place], 0, z)
    return sp.hyper(top, bottom, z)


def _exponential_integral(order: Expr, x: Expr) -> Expr:
    return sp.expint(order, x) if order == 1 else x ** (order - 1) * sp.uppergamma(1 - order, x, evaluate=False)


# Each rule takes a function's arguments and gives an equal expression that is nearer the base form, or the same call.
RULES: dict[type, Callable[..., Expr]] = {
    sp.gamma: _gamma,
    sp.factorial: lambda n: gamma(n + 1),
    sp.binomial: lambda n, k: gamma(n + 1) / (gamma(k + 1) * gamma(n - k + 1)),
    sp.RisingFactorial: lambda a, k: gamma(a + k) / gamma(a),
    sp.FallingFactorial: lambda a, k: gamma(a + 1) / gamma(a - k + 1),
    sp.loggamma: lambda z: sp.log(gamma(z)),
    sp.beta: lambda a, b=None: _beta(a, a if b is None else b),
    sp.lowergamma: _lower_gamma,
    sp.uppergamma: _upper_gamma,
    sp.besselk: _bessel_k,
    sp.polygamma: _polygamma,
    sp.harmonic: lambda n, m=1: sp.polygamma(0, n + 1) + sp.EulerGamma if m == 1 else sp.harmonic(n, m),
    sp.betainc: _incomplete_beta,
    sp.betainc_regularized: lambda a, b, low, x: sp.betainc(a, b, low, x) / _beta(a, b),
    sp.hyper: _hypergeometric,
    sp.expint: _exponential_integral,
    sp.Ei: lambda x: -sp.expint(1, -x) if x.is_negative else sp.Ei(x),
    sp.erfc: lambda x: 1 - sp.erf(x),
    sp.erfcinv: lambda x: sp.erfinv(1 - x),
    sp.tan: lambda x: sp.sin(x) / sp.cos(x),
    sp.cot: lambda x: sp.cos(x) / sp.sin(x),
    sp.sec: lambda x: 1 / sp.cos(x),
    sp.csc: lambda x: 1 / sp.sin(x),
    **{f: (lambda x, f=f: f(x).rewrite(exp)) for f in (sp.sinh, sp.cosh, sp.tanh, sp.coth, sp.sech, sp.csch)},
}
