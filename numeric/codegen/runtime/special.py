"""Logarithms and ratios of special functions. SciPy's value is taken where it is known to be accurate."""

from typing import Any

import numpy as np
from scipy import special

from numeric.codegen.runtime.arguments import Array
from numeric.codegen.runtime.kernel import _bessel_law, _gamma_law, _unless

_TINY = 1e-280  # below this, a double is close to losing digits
_SCIPY_ERROR = 2000.0  # the greatest error that we accept from SciPy, in units of rounding
_NARROW = 1e-3  # a variance below this share of the squared mean is not taken from two moments


def _log_rising(a: Any, step: Any) -> Array:
    """log(gamma(a + step) / gamma(a)), by the difference of two Stirling series where both are large."""

    def series(z: Any) -> Any:
        return np.polyval([1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12], 1 / (z * z)) / z

    def stirling(a: Any, step: Any) -> Any:
        return (a - 0.5) * np.log1p(step / a) + step * (np.log(a + step) - 1) + (series(a + step) - series(a))

    large = np.minimum(a, a + step) >= 20
    return _unless(~large, special.gammaln(a + step) - special.gammaln(a), stirling, a, step)


def _gamma_probability(shape: Any, low: Any, high: Any) -> tuple[Array, Any]:
    """P(low < T < high) for a gamma variable, from the nearer tail, and whether that can be trusted."""
    shape, low, high = np.broadcast_arrays(shape, low, high)
    upper = low > shape
    ends = []
    for end in (low, high):
        ends.append(np.empty(end.shape))
        ends[-1][upper] = special.gammaincc(shape[upper], end[upper])
        ends[-1][~upper] = special.gammainc(shape[~upper], end[~upper])
    probability = np.abs(ends[1] - ends[0])
    tails = sum(np.minimum(end, 1 - end) for end in ends)
    exponent = shape * np.log1p(shape) - np.log(probability)  # SciPy exponentiates terms of this size
    error = (tails * exponent + ends[0] + ends[1]) / probability
    return probability, (probability > _TINY) & (error < _SCIPY_ERROR)


def _log_gamma_integral(shape: Any, low: Any, high: Any) -> Array:
    """The logarithm of the integral of t^(shape-1) exp(-t) from `low` to `high`."""

    def careful(shape: Array, low: Array, high: Array) -> Array:
        law = _gamma_law(shape, low, high)
        return shape * np.log(law.scale) - law.scale + law.log_mass()

    probability, trusted = _gamma_probability(shape, low, high)
    return _unless(trusted, np.log(probability) + special.gammaln(shape), careful, shape, low, high)


def _log_gamma_moment(shape: Any, low: Any, high: Any, step: Any, tilt: Any = 0) -> Array:
    """log E[T^step exp(-tilt T)] for a gamma variable T that is confined to low < T < high."""

    def careful(shape: Array, low: Array, high: Array, step: Array, tilt: Array) -> Array:
        return _gamma_law(shape, low, high).log_moment(step, tilt)

    below, trusted = _gamma_probability(shape, low, high)
    above, also_trusted = _gamma_probability(shape + step, low * (1 + tilt), high * (1 + tilt))
    quick = np.log(above / below) + _log_rising(shape, step) - (shape + step) * np.log1p(tilt)
    trusted = trusted & also_trusted & ((step != 0) | (np.abs(quick) > 0.1))
    return _unless(trusted, quick, careful, shape, low, high, step, tilt)


def _gamma_moment(shape: Any, low: Any, high: Any, step: Any) -> Array:
    """E[T^step] for that variable: the ratio of two incomplete gamma integrals whose shapes differ by `step`."""
    return np.exp(_log_gamma_moment(shape, low, high, step))


def _gamma_variance(shape: Any, low: Any, high: Any, step: Any) -> Array:
    """Var[T^step] for a gamma variable T that is confined to low < T < high."""

    def careful(shape: Array, low: Array, high: Array, step: Array) -> Array:
        return _gamma_law(shape, low, high).variance(step)

    masses, trusted = zip(*(_gamma_probability(shape + k * step, low, high) for k in range(3)), strict=True)
    first, second = (masses[k] / masses[0] * special.poch(shape, k * step) for k in (1, 2))
    quick = second - first**2
    return _unless(np.all(trusted, axis=0) & (quick > _NARROW * second), quick, careful, shape, low, high, step)


def _scaled_besselk(order: Any, z: Any) -> tuple[Array, Any]:
    """exp(z) K(order, z), and whether that can be trusted."""
    value = special.kve(order, z)
    return value, (value < 1 / _TINY) & (value > 0) & (np.abs(order) < _SCIPY_ERROR / 4)


def _log_besselk(order: Any, z: Any) -> Array:
    """log K(order, z)."""

    def careful(order: Array, z: Array) -> Array:
        law = _bessel_law(order, z)
        return order * np.log(law.scale) - np.hypot(order, z) + law.log_mass() - np.log(2)

    value, trusted = _scaled_besselk(order, z)
    return _unless(trusted, np.log(value) - z, careful, order, z)


def _log_besselk_ratio(order: Any, z: Any, step: Any, stretch: Any = 0) -> Array:
    """log(K(order + step, z r) / (r^(order + step) K(order, z))), where r^2 = 1 + stretch."""

    def careful(order: Array, z: Array, step: Array, stretch: Array) -> Array:
        return _bessel_law(order, z).log_moment(step, stretch * z / 2)

    root = np.sqrt(1 + stretch)
    (below, trusted), (above, also_trusted) = _scaled_besselk(order, z), _scaled_besselk(order + step, z * root)
    power = (order + step) / 2 * np.log1p(stretch)
    quick = np.log(above / below) - z * stretch / (1 + root) - power
    trusted = trusted & also_trusted & (np.abs(power) < _SCIPY_ERROR / 10) & ((step != 0) | (np.abs(quick) > 0.1))
    return _unless(trusted, quick, careful, order, z, step, stretch)


def _besselk_ratio(order: Any, z: Any, step: Any) -> Array:
    """K(order + step, z) / K(order, z)."""
    return np.exp(_log_besselk_ratio(order, z, step))


def _besselk_variance(order: Any, z: Any, step: Any) -> Array:
    """K(order + 2 step, z) / K(order, z) - (K(order + step, z) / K(order, z))^2."""

    def careful(order: Array, z: Array, step: Array) -> Array:
        return _bessel_law(order, z).variance(step)

    values, trusted = zip(*(_scaled_besselk(order + k * step, z) for k in range(3)), strict=True)
    first, second = values[1] / values[0], values[2] / values[0]
    quick = second - first**2
    return _unless(np.all(trusted, axis=0) & (quick > _NARROW * second), quick, careful, order, z, step)


def _beta_probability(a: Any, b: Any, x: Any, rest: Any) -> Array:
    """The regularised incomplete beta function at x, given rest = 1 - x, which holds the digits when x is near 1."""
    trusted = (x < 0.5) | (a + 1 / rest < _SCIPY_ERROR / 4)
    return _unless(trusted, special.betainc(a, b, x), special.betaincc, b, a, rest)


def _inverse_digamma(y: Any) -> Array:
    """The positive x at which the digamma function equals y, by Newton's method from its two asymptotes."""
    x = np.where(y >= -2.22, np.exp(y) + 0.5, -1 / (y + np.euler_gamma))
    for _ in range(6):
        x = x - (special.digamma(x) - y) / special.polygamma(1, x)
    return x
