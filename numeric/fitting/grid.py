"""Quadrature of exp(surface) in up to three coordinates, with an error estimate.

It is the trapezoid rule in t, where a coordinate is its centre plus 2 sinh(t/2) deviations. Each inner coordinate has
its own centre and deviation for every value of the outer ones, so the grid bends with the posterior. The grid is
widened until nothing is left at its faces, and its step is halved until that changes nothing.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.ndimage import binary_dilation
from scipy.special import logsumexp

from numeric.arrays import Array
from numeric.fitting.newton import Climbs, covariance
from numeric.fitting.ridges import FARTHEST_LOG, block, follow
from numeric.fitting.surface import Surface
from numeric.fitting.terms import Term

MOST_DIMENSIONS = 3
_TOLERANCE = {1: 1e-11, 2: 1e-8, 3: 1e-4}  # of the change at the last halving; what remains is far less
_LEAST_STEP = {1: 2.0**-12, 2: 2.0**-5, 3: 2.0**-3}
_FIRST_STEP = {1: 2.0**-3, 2: 2.0**-2, 3: 2.0**-1}  # the coarsest that quantiles can be interpolated from
_FACE_SHARE = {1: 1e-15, 2: 1e-12, 3: 1e-8}
_MOST_NODES = 2_500_000
_MOST_WORK = 4e8  # nodes times observations: a few seconds
_FIRST_REACH, _MOST_REACH = 4, 48
_WIDEST_LOG = 1.5  # a flat mode says little of how far its walls are, so no log coordinate has a wider deviation
_RESOLUTION = 1e-14  # of a coordinate, relative to its size
_MINOR = 20.0  # a rival mode this far below the highest is left to chance
_NEGLIGIBLE = 60.0  # a slice this far below the mode is not worth centring


@dataclass(frozen=True)
class Grid:
    """Nodes with the shape (*counts, coordinates), and the log of the mass at each; NaN where that is unknown."""

    z: Array
    log_masses: Array
    noise: float
    step: float

    @cached_property
    def log_total(self) -> float:
        return float(logsumexp(np.nan_to_num(self.log_masses, nan=-np.inf, neginf=-np.inf)))

    @cached_property
    def probabilities(self) -> Array:
        with np.errstate(all="ignore"):
            shares = np.nan_to_num(np.exp(self.log_masses - self.log_total))
            return shares / shares.sum()

    @cached_property
    def error(self) -> float:
        """The relative error of the integral."""
        return self.roughness + self.leak(self.probabilities) + self.noise

    @property
    def roughness(self) -> float:
        """The relative change in the integral if the step is doubled."""
        return abs(float(self.coarse(self.probabilities).sum()) * 2**self.log_masses.ndim - 1)

    def coarse(self, values: Array) -> Array:
        """The values at the nodes of the grid with twice the step."""
        return values[(slice(None, None, 2),) * self.log_masses.ndim]

    def coarsened(self) -> "Grid":
        return Grid(
            self.coarse(self.z),
            self.coarse(self.log_masses) + self.log_masses.ndim * np.log(2),
            self.noise,
            2 * self.step,
        )

    def leak(self, masses: Array) -> float:
        """The mass in a unit of t at the faces and beside unknown nodes, which stands for what the grid misses."""
        unknown = np.isnan(self.log_masses) | np.isnan(masses)
        return float(np.nansum(np.abs(masses[binary_dilation(unknown, border_value=1) & ~unknown]))) / self.step

    def values(self, surface: Surface, term: Term) -> Array:
        """A function of the coordinates at every node."""
        return surface.of(term, self.z.reshape(-1, self.z.shape[-1])).value.reshape(self.log_masses.shape)


def integrate(surface: Surface, mode: Climbs, order: Sequence[int], rivals: Climbs | None = None) -> Grid:
    """A grid about `mode` that covers any `rivals` too, with the coordinates nested in `order`, the outermost first."""
    size = len(order)
    reaches, fine_enough = _cover(surface, mode, order, mode[:0] if rivals is None else rivals)
    while True:
        grid = _lay(surface, mode, order, reaches, 1.0)
        faces = [[grid.probabilities.take(end, axis).sum() for end in (0, -1)] for axis in range(size)]
        short = (np.array(faces) > _FACE_SHARE[size]) & (reaches < _MOST_REACH)
        if not short.any():
            break
        reaches += short * np.maximum(2, reaches // 6 * 2)
    step = _FIRST_STEP[size]
    while True:
        grid = _lay(surface, mode, order, reaches, step)
        nodes, step = grid.log_masses.size * 2**size, step / 2
        affordable = step >= _LEAST_STEP[size] and nodes <= min(_MOST_NODES, _MOST_WORK / surface.sample.width)
        if not affordable or (2 * step <= fine_enough and grid.roughness <= _TOLERANCE[size] + grid.noise):
            return grid


def _cover(surface: Surface, mode: Climbs, order: Sequence[int], rivals: Climbs) -> tuple[np.ndarray, float]:
    """How far in t the grid must reach on each side of each axis, and the step that resolves the rival modes."""
    reaches, step = np.full((len(order), 2), _FIRST_REACH), np.inf
    rivals = rivals[rivals.value > mode.value[0] - _MINOR]
    for level, axis in enumerate(order if len(rivals.z) else ()):
        own, theirs = (_deviation(surface, peaks, order[level:], mode) for peaks in (mode, rivals))
        t = 2 * np.arcsinh((rivals.z[:, axis] - mode.z[0, axis]) / own / 2)
        reaches[level] += 2 * np.ceil(np.clip([-t.min(), t.max()], 0, _MOST_REACH) / 2).astype(int)
        step = min(step, float(np.min(theirs / own / np.cosh(t / 2))))
    return reaches, step


def _lay(surface: Surface, mode: Climbs, order: Sequence[int], reaches: np.ndarray, step: float) -> Grid:
    ridge, log_weights = mode, np.zeros(1)
    counts = []
    for level, (axis, (below, above)) in enumerate(zip(order, reaches, strict=True)):
        t = np.arange(-below, above + step / 2, step)
        deviation = _deviation(surface, ridge, order[level:], mode)
        places = ridge.z[:, axis, None] + deviation[:, None] * 2 * np.sinh(t / 2)
        deviation[deviation < _RESOLUTION * np.abs(ridge.z[:, axis])] = np.nan  # its nodes would all be one double
        log_weights = (log_weights[:, None] + np.log(deviation[:, None] * np.cosh(t / 2) * step)).ravel()
        counts.append(len(t))
        if level + 1 < len(order):
            ridge = _slices(surface, ridge, axis, order[level + 1 :], places, t, mode.value[0])
    z = np.repeat(ridge.z, counts[-1], axis=0)
    z[:, order[-1]] = places.ravel()
    log_masses = _log_densities(surface, z) + log_weights
    return Grid(z.reshape(*counts, -1), log_masses.reshape(counts), float(mode.noise[0]), step)


def _log_densities(surface: Surface, z: Array) -> Array:
    """The surface at the nodes. One whose parameter is beyond a double is moved in, and its value is extrapolated.

    A vague prior can leave half its mass out there, where every density is a power of the parameter.
    """
    values = surface.jet(z).value
    excess = np.where(surface.space.bounded, z - np.clip(z, -FARTHEST_LOG, FARTHEST_LOG), 0)
    lost = np.flatnonzero(~np.isfinite(values) & excess.any(axis=1))
    z[lost] -= excess[lost]
    distance = np.abs(excess[lost]).max(axis=1)
    edge, inner = (surface.jet(z[lost] - back * excess[lost] / distance[:, None]).value for back in (0, 1))
    with np.errstate(invalid="ignore", over="ignore"):
        values[lost] = np.where(edge < inner, edge + (edge - inner) * distance, values[lost])
    return values


def _deviation(surface: Surface, ridge: Climbs, axes: Sequence[int], mode: Climbs) -> Array:
    """The standard deviation of the first of these axes at each point of the ridge, or failing that at the mode."""
    deviation, usual = (np.sqrt(covariance(block(part.hessian, axes))[:, 0, 0]) for part in (ridge, mode))
    deviation = np.where(np.isfinite(deviation) & (deviation > 0), deviation, np.nan_to_num(usual, nan=1.0))
    return deviation / np.hypot(1, deviation / _WIDEST_LOG) if surface.space.bounded[axes[0]] else deviation


def _slices(
    surface: Surface, ridge: Climbs, axis: int, free: Sequence[int], places: Array, t: Array, top: float
) -> Climbs:
    """The mode of each slice at `places`, which has a row for each point of the ridge and a column for each t.

    They are found from the middle outwards, a unit of t at a time, each from the last one of the unit before.
    """
    rows, count = places.shape
    slices = ridge[np.repeat(np.arange(rows), count)]
    units = np.maximum(np.ceil(np.abs(t)), 1)
    sources = np.searchsorted(t, np.sign(t) * (units - 1))
    for unit in np.unique(units):
        columns = np.flatnonzero(units == unit)
        new, old = ((np.arange(rows)[:, None] * count + part).ravel() for part in (columns, sources[columns]))
        slices.put(new, slices[old])
        alive = new[slices.value[new] > top - _NEGLIGIBLE]
        if len(alive):
            slices.put(alive, follow(surface, slices[alive], axis, free, places.ravel()[alive]))
    slices.z[:, axis] = places.ravel()
    return slices
