"""The table of kernels. Each takes a term and returns the integral of its kernel, or None if it does not match."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import sympy as sp
from sympy import Dummy, Expr, S, besselk, exp, gamma, log, lowergamma, oo, pi, sqrt, uppergamma
from sympy.logic.boolalg import Boolean

from derive.conditions import positive
from derive.derivation import Step
from derive.integrals.term import Linear, Term

# The highest power of u that is multiplied into a Gaussian or an exponential by differentiating in a parameter.
HIGHEST_DIFFERENTIATED_POWER = 8
# SymPy writes an incomplete gamma function of numerical order out term by term, which takes minutes at order 1000.
HIGHEST_WRITTEN_ORDER = 30


@dataclass(frozen=True)
class ClosedForm:
    """An integral's value. It diverges unless each of `converges` is positive; this form also needs `provided`."""

    value: Expr
    converges: tuple[Expr, ...] = ()
    provided: tuple[Boolean, ...] = ()
    steps: tuple[Step, ...] = ()

    def times(self, factor: Expr) -> "ClosedForm":
        return replace(self, value=factor * self.value)


def power_kernel(term: Term) -> ClosedForm | None:
    """u^(s-1)."""
    low, high, s = term.region.low, term.region.high, term.power + 1
    if term.exponent or term.others or not (term.region.u.is_positive or _is_count(term.power)):
        return None
    if low == -oo:
        return None
    converges = (*([s] if low == 0 else []), *([-s] if high == oo else []))
    if s == 0:
        return ClosedForm(S.Zero if converges else log(high) - log(low), converges)
    ends = [S.Zero if end in (0, oo) else end**s for end in (low, high)]
    return ClosedForm((ends[1] - ends[0]) / s, converges)


def exponential_kernel(term: Term) -> ClosedForm | None:
    """u^k exp(-r u) for a whole k, whatever the sign of r."""
    rates, low, high = term.rates(1), term.region.low, term.region.high
    if not term.exponent or rates is None or term.others or not _is_count(term.power):
        return None
    rate, k = rates[0], int(term.power)

    def tail(end: Expr) -> Expr:
        if end.is_infinite:
            return S.Zero
        return exp(-rate * end) * sp.Add(*(sp.ff(k, j) * end ** (k - j) / rate ** (j + 1) for j in range(k + 1)))

    converges = (*([rate] if high == oo else []), *([-rate] if low == -oo else []))
    return ClosedForm(tail(low) - tail(high), converges)


def gamma_kernel(term: Term) -> ClosedForm | None:
    """u^(s-1) exp(-r u), complete or truncated (DLMF 5.2.1, 8.2.1, 8.2.2)."""
    rates, low, high, s = term.rates(1), term.region.low, term.region.high, term.power + 1
    if not term.exponent or rates is None or term.others or not term.region.u.is_positive:
        return None
    if s.is_Number and abs(s) > HIGHEST_WRITTEN_ORDER and not term.region.is_half_line:
        return None
    rate = rates[0]
    if high == oo:
        value = gamma(s) if low == 0 else uppergamma(s, rate * low)
        return ClosedForm(value / rate**s, (rate, s) if low == 0 else (rate,))
    if term.sign(rate) == -1:
        return _kummer(s, -rate, low, high) if term.sign(s) != -1 and s != 0 else None
    if low != 0 and term.sign(s) in (0, -1):
        value = uppergamma(s, rate * low) - uppergamma(s, rate * high)
        return ClosedForm(value / rate**s, (), (positive(rate),))
    value = lowergamma(s, rate * high) - (0 if low == 0 else lowergamma(s, rate * low))
    return ClosedForm(value / rate**s, (s,) if low == 0 else (), (positive(rate), positive(s)))


def _kummer(s: Expr, growth: Expr, low: Expr, high: Expr) -> ClosedForm:
    """u^(s-1) exp(growth u) on a finite interval (DLMF 13.4.1)."""
    ends = [S.Zero if end == 0 else end**s / s * sp.hyper([s], [s + 1], growth * end) for end in (low, high)]
    return ClosedForm(ends[1] - ends[0], (), (positive(s),))


def bessel_kernel(term: Term) -> ClosedForm | None:
    """u^(s-1) exp(-a/u - r u) over u > 0 (DLMF 10.32.10)."""
    rates, s = term.rates(-1, 1), term.power + 1
    if rates is None or 0 in rates or term.others or not term.region.is_half_line:
        return None
    inverse_rate, rate = rates
    order = -s if s.as_coeff_Add()[1].could_extract_minus_sign() or s.is_negative else s  # K is even in its order
    value = 2 * (inverse_rate / rate) ** (s / 2) * _bessel_k(order, 2 * sqrt(inverse_rate * rate))
    return ClosedForm(value, (inverse_rate, rate))


def _bessel_k(order: Expr, z: Expr) -> Expr:
    """K_order(z), which is elementary at half an odd number (DLMF 10.49.12)."""
    if not _is_count(m := order - S.Half):
        return besselk(order, z)
    terms = (sp.rf(m - j + 1, 2 * j) / sp.factorial(j) / (2 * z) ** j for j in range(m + 1))
    return sqrt(pi / (2 * z)) * exp(-z) * sp.Add(*terms)


def gaussian_kernel(term: Term) -> ClosedForm | None:
    """u^k exp(-a u^2 - b u) for a whole k, between any limits (DLMF 7.4)."""
    rates, low, high = term.rates(2, 1), term.region.low, term.region.high
    if rates is None or rates[0] == 0 or term.others or not _is_count(term.power):
        return None
    a, b = rates[0], Dummy("b", real=True)
    if (rates[1] == 0 and low == 0 and term.power != 0) or (term.sign(a) == -1 and not (high - low).is_infinite):
        return None  # a gamma kernel in u^2 gives the shorter form

    def error(end: Expr) -> Expr:
        return sp.sign(end) if end.is_infinite else sp.erf(sqrt(a) * end + b / (2 * sqrt(a)))

    value = sqrt(pi) / sqrt(a) / 2 * exp(b**2 / (4 * a)) * (error(high) - error(low))
    value = (-1) ** term.power * value.diff(b, term.power) if term.power else value
    infinite = low.is_infinite or high.is_infinite
    return ClosedForm(value.subs(b, rates[1]), (a,) if infinite else (), (positive(a),))


def beta_kernel(term: Term) -> ClosedForm | None:
    """u^(s-1) (a - b u)^(q-1) within 0 < u < a/b, complete or incomplete (DLMF 5.12.1, 8.17.1)."""
    factor = _only_linear(term)
    if factor is None or term.sign(factor.intercept) != 1 or term.sign(factor.slope) != -1 or term.region.high == oo:
        return None
    root, s, q = -factor.intercept / factor.slope, term.power + 1, factor.exponent + 1
    low, high = (sp.cancel(end / root) if end.is_rational_function() else end / root for end in _ends(term))
    found = _beta_between(s, q, low, high, term)
    inside = () if high == 1 else (positive(1 - high, term.region.assumed),)
    return found and replace(found, provided=found.provided + inside).times(root**s * factor.intercept ** (q - 1))


def beta_prime_kernel(term: Term) -> ClosedForm | None:
    """u^(s-1) (a + b u)^-(s+q) within u > 0, complete or incomplete (DLMF 5.12.3)."""
    factor = _only_linear(term)
    if factor is None or term.sign(factor.intercept) != 1 or term.sign(factor.slope) != 1:
        return None
    scale, s = factor.intercept / factor.slope, term.power + 1
    low, high = (S.One if end == oo else end / (scale + end) for end in _ends(term))
    found = _beta_between(s, sp.expand(-factor.exponent - s), low, high, term)
    return found and found.times(scale**s * factor.intercept**factor.exponent)


def _beta_between(s: Expr, q: Expr, low: Expr, high: Expr, term: Term) -> ClosedForm | None:
    """v^(s-1) (1-v)^(q-1) from low to high, within the unit interval."""
    whole = gamma(s) * gamma(q) / gamma(s + q)
    if (low, high) == (0, 1):
        return ClosedForm(whole, (s, q))
    if high == 1:
        return _beta_between(q, s, S.Zero, sp.together(1 - low), term)
    if low != 0 and term.sign(s) in (0, -1):
        return None

    def up_to(end: Expr) -> Expr:
        if q == 1 or (s == 1 and q != 0):
            return end**s / s if q == 1 else (1 - sp.together(1 - end) ** q) / q
        return whole * sp.betainc_regularized(s, q, 0, end) if term.sign(q) == 1 else sp.betainc(s, q, 0, end)

    return ClosedForm(up_to(high) - (0 if low == 0 else up_to(low)), (s,) if low == 0 else (), (positive(s),))


def arctangent_kernel(term: Term) -> ClosedForm | None:
    """1/(a + b u + c u^2) with no real root, between any limits."""
    u = term.region.u
    if term.exponent or term.power != 0 or list(term.others.values()) != [-1]:
        return None
    quadratic = next(iter(term.others)).as_poly(u)
    if quadratic is None or quadratic.degree() != 2:
        return None
    c, b, a = quadratic.all_coeffs()
    width = sqrt(sp.factor(4 * a * c - b**2))
    if term.sign(c) != 1 or term.sign(width**2) != 1:
        return None
    low, high = (sp.atan(end if end.is_infinite else (2 * c * end + b) / width) for end in _ends(term))
    return ClosedForm(2 * (high - low) / width)


def euler_kernel(term: Term) -> ClosedForm | None:
    """A complete beta kernel times exp(c u) or times another linear power (DLMF 13.4.1, 15.6.1)."""
    factors, rates, high, s = term.linears(), term.rates(1), term.region.high, term.power + 1
    if not factors or rates is None or term.region.low != 0 or high == oo:
        return None
    ending = [factor for factor in factors if sp.expand(factor.intercept + factor.slope * high) == 0]
    rest = [factor for factor in factors if factor not in ending]
    if len(ending) != 1 or len(rest) + len(term.exponent) != 1 or any(_is_count(f.exponent) for f in factors):
        return None
    if any(term.sign(factor.intercept) != 1 for factor in factors):
        return None
    q = ending[0].exponent + 1
    whole = high**s * ending[0].intercept ** (q - 1) * gamma(s) * gamma(q) / gamma(s + q)
    if not rest:
        return ClosedForm(whole * sp.hyper([s], [s + q], -rates[0] * high), (s, q))
    other = rest[0]
    argument = -other.slope * high / other.intercept
    value = whole * other.intercept**other.exponent * sp.hyper([-other.exponent, s], [s + q], argument)
    return ClosedForm(value, (s, q), (positive(1 - argument, term.region.assumed),))


def incomplete_gamma_kernel(term: Term) -> ClosedForm | None:
    """u^(s-1) exp(-r u) times an incomplete gamma function of c u, over u > 0 (DLMF 8.14.5, 8.14.6)."""
    rates, u, s = term.rates(1), term.region.u, term.power + 1
    if rates is None or list(term.others.values()) != [1] or not term.region.is_half_line:
        return None
    (call,), rate = term.others, rates[0]
    if isinstance(call, sp.erf | sp.erfc) and term.sign(call.args[0]) == 1:
        lower, order, scale, weight = isinstance(call, sp.erf), S.Half, call.args[0] ** 2 / u, 1 / sqrt(pi)
    elif isinstance(call, lowergamma | uppergamma):
        lower, order, scale, weight = isinstance(call, lowergamma), call.args[0], call.args[1] / u, S.One
    else:
        return None
    scale = sp.factor_terms(scale)
    if scale.has(u) or order.has(u) or term.sign(scale) != 1 or (lower and rate == 0):
        return None
    if rate == 0:
        return ClosedForm(weight * gamma(order + s) / (s * scale**s), (s, order + s))
    shapes, share = ((order, s), scale) if lower else ((s, order), rate)
    value = weight * gamma(s) * gamma(order) / rate**s * sp.betainc_regularized(*shapes, 0, share / (rate + scale))
    return ClosedForm(value, (), (positive(s), positive(order), positive(rate)))


def _only_linear(term: Term) -> Linear | None:
    factors = term.linears()
    if term.exponent or not factors or len(factors) > 1 or not term.region.u.is_positive:
        return None
    complete = term.region.low == 0 and sp.expand(factors[0].intercept + factors[0].slope * term.region.high) == 0
    elementary = term.power == 0 or (_is_count(factors[0].exponent) and not complete)
    return None if elementary else factors[0]


def _ends(term: Term) -> tuple[Expr, Expr]:
    return term.region.low, term.region.high


def _is_count(exponent: Expr) -> bool:
    return bool(exponent.is_Integer and 0 <= exponent <= HIGHEST_DIFFERENTIATED_POWER)


KERNELS: dict[str, Callable[[Term], ClosedForm | None]] = {
    "a power": power_kernel,
    "an exponential kernel": exponential_kernel,
    "a gamma kernel": gamma_kernel,
    "a Bessel kernel": bessel_kernel,
    "a Gaussian kernel": gaussian_kernel,
    "the derivative of an arctangent": arctangent_kernel,
    "a beta kernel": beta_kernel,
    "a beta prime kernel": beta_prime_kernel,
    "Euler's hypergeometric kernel": euler_kernel,
    "an incomplete gamma function against a gamma kernel": incomplete_gamma_kernel,
}
