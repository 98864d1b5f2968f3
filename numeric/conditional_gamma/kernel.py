"""The function phi whose Laplace transform is n^s Gamma(s/n)^n / Gamma(s).

It is inverted on Talbot's contour through the saddle point. That contour is the path of steepest descent for a power
of s, which the transform resembles at both ends, so nothing cancels and the relative error is the same at every t.
"""

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import NDArray
from scipy.special import bernoulli, digamma, loggamma

Floats = NDArray[np.float64]

_ORDERS = np.arange(2, 16, 2)
_BERNOULLI = bernoulli(14)[_ORDERS]
_STIRLING_FROM = 12.0  # seven terms of Stirling's series are exact to a double beyond this modulus
_CONTOUR_NODES = 28
_LEAST_RADIUS = 7.0  # times 1/t: a tighter contour passes too near the pole at zero for this many nodes
_CONTOUR_WIDTHS = 9.5  # the integrand is Gaussian about the saddle, and below 1e-16 beyond this many deviations
_SADDLE_STEPS = 8  # each gains a digit


def log_kernel(t: Floats, n: int) -> Floats:
    """log phi(t) for t > 0, up to a constant that depends on n alone."""
    radius = np.maximum(_saddle(t, n), _LEAST_RADIUS / (n * t))[..., None]
    reach = min(np.pi, _CONTOUR_WIDTHS * np.sqrt(2 / (n - 1)))
    angle = (np.arange(_CONTOUR_NODES) + 0.5) * reach / _CONTOUR_NODES
    cotangent = 1 / np.tan(angle)
    k = radius * angle * (cotangent + 1j)  # k = s/n
    tangent = 1 + 1j * (angle / np.sin(angle) ** 2 - cotangent)
    exponent = n * k * t[..., None] - (n - 1) / 2 * np.log(k) + n * _binet(k) - _binet(n * k)
    peak = exponent[..., :1].real
    return peak[..., 0] + np.log(radius[..., 0] * (np.exp(exponent - peak) * tangent).real.sum(axis=-1))


def log_minus_digamma(k: Floats) -> Floats:
    """log k - digamma(k), without the cancellation at large k."""
    inverse = 1 / np.maximum(k, _STIRLING_FROM)
    series = inverse / 2 + inverse**2 * polyval(inverse**2, _BERNOULLI / _ORDERS)
    return np.where(k < _STIRLING_FROM, np.log(k) - digamma(k), series)


def _saddle(t: Floats, n: int) -> Floats:
    """The k at which digamma(nk) - digamma(k) - log n = t. The left side times k varies by a factor of two only."""
    k = 0.7 * (n - 1) / (n * t)
    for _ in range(_SADDLE_STEPS):
        k = k * (log_minus_digamma(k) - log_minus_digamma(n * k)) / t
    return k


def _binet(z: NDArray[np.complex128]) -> NDArray[np.complex128]:
    """What Stirling's formula leaves out of log Gamma(z), for z in the upper half plane."""
    near = (np.abs(z) < _STIRLING_FROM) | ((z.real < 0) & (z.imag < _STIRLING_FROM / 2))
    remainder = np.empty_like(z)
    small, inverse = z[near], 1 / z[~near]
    remainder[near] = loggamma(small) - (small - 0.5) * np.log(small) + small - np.log(2 * np.pi) / 2
    remainder[~near] = inverse * polyval(inverse**2, _BERNOULLI / (_ORDERS * (_ORDERS - 1)))
    return remainder
