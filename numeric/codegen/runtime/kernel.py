"""The law behind both the incomplete gamma function and Bessel's K, on arrays, by quadrature about its mode."""

import functools
import math
from typing import Any, NamedTuple

import numpy as np

from numeric.codegen.runtime.arguments import Array

_DEPTH = 42.0  # a density is followed until it has fallen by exp(-42), which is below rounding
_PANELS = (4, 64)  # the fewest and the most on each side of the mode; a wide law may end in a cliff
_PANEL_NODES = 20
_CHUNK = 256  # laws at a time, so that their nodes stay in the processor's cache


def _bend(u: Array) -> Array:
    """exp(u) - 1 - u, without cancellation near 0."""
    series = np.polyval([1 / math.factorial(k) for k in range(11, 1, -1)], u) * u * u
    return np.where(np.abs(u) < 0.1, series, np.expm1(np.minimum(u, 700)) - u)


@functools.cache
def _unit_rule(panels: int) -> tuple[Array, Array]:
    nodes, weights = np.polynomial.legendre.leggauss(_PANEL_NODES)
    spread = (np.arange(panels)[:, None] + (nodes + 1) / 2).ravel() / panels
    return spread, np.tile(weights, panels) / (2 * panels)


class _Law(NamedTuple):
    """The log-concave density exp(slope u - right bend(u) - left bend(-u)) on low < u < high, where T = scale e^u.

    Each field is a column, with one row for each law.
    """

    slope: Any
    right: Any
    left: Any
    low: Any
    high: Any
    scale: Any

    def log_density(self, u: Any) -> Array:
        return self.slope * u - self.right * _bend(u) - (self.left * _bend(-u) if np.any(self.left) else 0)

    def nodes(self) -> tuple[Array, Array, Array]:
        """Nodes in u, their weights, and the log of the height to which those are relative."""
        order = self.slope + self.right - self.left
        root = np.hypot(order, 2 * np.sqrt(self.right * self.left))
        rough = np.log(np.where(order > 0, (order + root) / (2 * self.right), 2 * self.left / (root - order + 1e-300)))
        near = np.abs(self.slope) < 1e-6 * (self.right + self.left)  # there the logarithm would be all rounding
        mode = np.clip(np.where(near, self.slope / (self.right + self.left), rough), self.low, self.high)
        slope = self.slope - self.right * np.expm1(mode) + self.left * np.expm1(-mode)
        centred = _Law(
            slope, self.right * np.exp(mode), self.left * np.exp(-mode), self.low - mode, self.high - mode, 1
        )
        sides = [centred.side(-1, -centred.low), centred.side(1, centred.high)]
        u, weights = (np.hstack(parts) for parts in zip(*sides, strict=True))
        return mode + u, weights * np.exp(centred.log_density(u)), self.log_density(mode)

    def side(self, direction: int, room: Array) -> tuple[Array, Array]:
        """Nodes and weights from a mode at 0 to where the density has died, or its range ends."""
        width = 1 / np.maximum(1, np.maximum(np.abs(self.slope), np.sqrt(self.right + self.left)))
        reach, stride = np.zeros_like(width), 16.0
        while stride > 0.05:
            trial = reach + stride
            reach = np.where(self.log_density(direction * 4 * width * np.sinh(trial)) > -_DEPTH, trial, reach)
            stride /= 2
        reach = np.minimum(reach + 2 * stride, np.arcsinh(room / (4 * width)))
        spread, weights = _unit_rule(int(np.clip(np.nan_to_num(4 * width * np.sinh(reach)).max(), *_PANELS)))
        return direction * 4 * width * np.sinh(reach * spread), 4 * width * np.cosh(reach * spread) * reach * weights

    def log_mass(self) -> Array:
        _, weights, height = self.nodes()
        return height + np.log(weights.sum(axis=1, keepdims=True))

    def log_moment(self, step: Any, tilt: Any) -> Array:
        """log E[T^step exp(-tilt T)]."""
        pull, log_mass = tilt * self.scale, self.log_mass()
        tilted = self._replace(slope=self.slope + step - pull, right=self.right + pull)
        result = step * np.log(self.scale) - pull + (tilted.log_mass() - log_mass)
        near_one = (step == 0) & (np.abs(result) < 0.1)
        if not near_one.any():
            return result
        u, weights, height = self._replace(slope=self.slope + 1).nodes()  # where T times the density lives
        shortfall = (weights * np.expm1(-pull * np.exp(u)) * np.exp(-u)).sum(axis=1, keepdims=True)
        return np.where(near_one, np.log1p(shortfall * np.exp(height - log_mass)), result)

    def variance(self, step: Any) -> Array:
        """Var[T^step], from deviations about the mode where the two moments would cancel."""
        first, second = self.log_moment(step, 0), self.log_moment(2 * step, 0)
        u, weights, _ = self.nodes()
        weights, deviations = weights / weights.sum(axis=1, keepdims=True), np.expm1(step * u)
        deviations -= (weights * deviations).sum(axis=1, keepdims=True)
        narrow = self.scale ** (2 * step) * (weights * deviations**2).sum(axis=1, keepdims=True)
        return np.where(second - 2 * first < 1e-3, narrow, np.exp(2 * first) * np.expm1(second - 2 * first))


def _gamma_law(shape: Array, low: Array, high: Array) -> _Law:
    """T with density proportional to t^(shape-1) exp(-t) on low < t < high."""
    scale = np.clip(shape, low, high)
    ends = [
        np.where(np.abs(end - scale) < scale / 2, np.log1p((end - scale) / scale), np.log(end / scale))
        for end in (low, high)
    ]
    return _Law(shape - scale, scale, 0 * scale, ends[0], ends[1], scale)


def _bessel_law(order: Array, z: Array) -> _Law:
    """T with density proportional to t^(order-1) exp(-z (t + 1/t) / 2), whose integral is 2 K(order, z)."""
    larger = (np.abs(order) + np.hypot(order, z)) / z
    scale = np.where(order > 0, larger, 1 / larger)
    return _Law(0 * scale, z * scale / 2, z / scale / 2, -np.inf, np.inf, scale)


def _unless(trusted: Any, quick: Any, careful: Any, *values: Any) -> Array:
    """`quick` where it is trusted, and elsewhere `careful` of the values, which it gets as columns."""
    if np.all(trusted):
        return np.asarray(quick)
    trusted, quick, *spread = np.broadcast_arrays(trusted, quick, *values)
    result, columns = np.array(quick, dtype=float), [value[~trusted][:, None].astype(float) for value in spread]
    starts = range(0, len(columns[0]), _CHUNK)
    result[~trusted] = np.vstack([careful(*(column[k : k + _CHUNK] for column in columns)) for k in starts]).ravel()
    return result
