"""Special functions in mpmath. At large orders its own series fail or take minutes."""

import itertools
from collections.abc import Iterable

import mpmath as mp
from scipy import special

from numeric.codegen.runtime.arguments import Real

_LARGE_SHAPE = 100


def _continued_fraction(first: Real, terms: Iterable[tuple[Real, Real]]) -> Real:
    """first + a1 / (b1 + a2 / (b2 + ...)) for the pairs (a, b), by Lentz's method."""
    value, forward, backward, quiet = first, first, mp.mpf(0), 0
    for a, b in terms:
        forward, backward = b + a / forward, 1 / (b + a * backward)
        value *= forward * backward
        quiet = 0 if abs(forward * backward - 1) > 64 * mp.eps else quiet + 1
        if quiet == 2:  # odd and even steps may differ greatly in size
            break
    return value


def _gamma_tail_mp(shape: Real, x: Real) -> Real:
    """The integral of t^(shape-1) exp(-t) from x away from the mode: to 0 (DLMF 8.7.1) or to infinity (DLMF 8.9.2)."""
    if x == 0 or x == mp.inf:
        return mp.mpf(0)
    front = mp.exp(shape * mp.log(x) - x)
    if x > shape + 1:
        fraction = ((k * (shape - k), x + 2 * k + 1 - shape) for k in itertools.count(1))
        return front / _continued_fraction(x + 1 - shape, fraction)
    total = term = 1 / mp.mpf(shape)
    for k in itertools.count(1):
        term *= x / (shape + k)
        total += term
        if not term > mp.eps * total / k:
            break
    return front * total


def _gamma_integral_mp(shape: Real, low: Real, high: Real) -> Real:
    """The integral of t^(shape-1) exp(-t) from `low` to `high`."""
    if shape <= 0 or (shape < _LARGE_SHAPE and low > shape):  # mpmath's own difference of tails can cancel to zero
        return mp.gammainc(shape, low) - (mp.gammainc(shape, high) if high != mp.inf else 0)
    first, second = _gamma_tail_mp(shape, low), _gamma_tail_mp(shape, high)
    if low <= shape + 1 < high:
        return mp.gamma(shape) - first - second
    return first - second if low > shape + 1 else second - first


def _besselk_mp(order: Real, z: Real) -> Real:
    """K(order, z), half the integral of exp(order u - z cosh u), by the trapezoid rule about its mode."""
    mode, curvature, depth = mp.asinh(order / mp.mpf(z)), mp.hypot(order, z), 0.7 * mp.mp.prec + 5
    strip = min(1.3, mp.sqrt(2 * depth / curvature))  # how far from the real line the integrand stays tame
    step = 2 * mp.pi * strip / (depth + curvature * strip**2 / 2)
    total = mp.mpf(1)
    for direction in (-step, step):
        for k in itertools.count(1):
            exponent = order * k * direction - 2 * z * mp.sinh(mode + k * direction / 2) * mp.sinh(k * direction / 2)
            if exponent < -depth:
                break
            total += mp.exp(exponent)
    return mp.exp(order * mode - curvature) * total * step / 2


def _beta_probability_mp(a: Real, b: Real, x: Real, rest: Real) -> Real:
    """The regularised incomplete beta function at x, given rest = 1 - x (DLMF 8.17.22)."""
    if x * (b + 1) > rest * (a + 1):
        return 1 - _beta_probability_mp(b, a, rest, x)

    def numerator(k: int) -> Real:
        m = k // 2
        return x * (-(a + m) * (a + b + m) if k % 2 else m * (b - m)) / ((a + k - 1) * (a + k))

    fraction = _continued_fraction(mp.mpf(1), ((numerator(k), 1) for k in itertools.count(1)))
    return x**a * rest**b / (a * mp.beta(a, b) * fraction)


def _gamma_quantile_mp(shape: Real, p: Real) -> Real:
    """The x at which the regularised lower incomplete gamma function equals p."""
    start = mp.log(special.gammaincinv(float(shape), float(p)) or (p * mp.gamma(shape + 1)) ** (1 / mp.mpf(shape)))
    target = mp.log(p) + mp.loggamma(shape)
    root = mp.findroot(
        lambda u: mp.log(_gamma_integral_mp(shape, 0, mp.exp(u))) - target, (start, start + 1e-9), verify=False
    )
    return mp.exp(root)


def _beta_quantile_mp(a: Real, b: Real, p: Real) -> Real:
    """The x at which the regularised incomplete beta function equals p."""

    def excess(u: Real) -> Real:
        return mp.log(_beta_probability_mp(a, b, 1 / (1 + mp.exp(-u)), 1 / (1 + mp.exp(u))) / p)

    start = mp.log(special.betaincinv(float(a), float(b), float(p)) / special.betainccinv(float(b), float(a), float(p)))
    return 1 / (1 + mp.exp(-mp.findroot(excess, (start, start + 1e-9), verify=False)))


def _inverse_digamma_mp(y: Real) -> Real:
    """The positive x at which the digamma function equals y."""
    start = mp.log(mp.exp(y) + 0.5 if y >= -2.22 else -1 / (y + mp.euler))
    return mp.exp(mp.findroot(lambda u: mp.digamma(mp.exp(u)) - y, (start, start + 0.01), verify=False))
