"""The search for the highest point of a surface: starts for data of any scale, and restarts along flat ridges."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.optimize import minimize

from numeric.arrays import Array
from numeric.fitting.newton import Climbs, Status, climb, covariance, log_determinant
from numeric.fitting.space import Axis
from numeric.fitting.surface import Surface

_MOST_CANDIDATES = 3000
_STARTS = 16
_NO_LIMIT = 15.0  # a log coordinate that has run to a limit is farther out than this
_LEVEL = 0.01  # rounding error over the fall in one log unit, beyond which a peak may be made by rounding
_NOISE_RANGE = (1e-10, 1e-5)  # the rounding error that this test assumes is never outside these
_APART = 3.0  # standard deviations
_TIE = 1e-7  # log-likelihoods that are this close are the same


@dataclass(frozen=True)
class Effort:
    """How hard to look. A peak at which a log parameter has a standard error above `weak` lies on a flat ridge."""

    steps: int
    weak: float
    leaps: tuple[float, ...]  # how far along such a ridge to start again, on either side, in logs


# A rate that goes as a high power of a large scale lies at the end of a long curved ridge.
THOROUGH = Effort(steps=400, weak=0.5, leaps=(2.5, 6.0, 12.0, 24.0))
# From the true parameters of a simulation, a longer climb than this is on its way to a boundary.
QUICK = Effort(steps=40, weak=4.0, leaps=(2.5,))


@dataclass(frozen=True)
class Summit:
    """For each sample, the highest regular local maximum (with the value -inf if none) and the highest point seen."""

    peak: Climbs
    highest: Climbs
    first: Climbs  # from each of the starts

    def rival_peaks(self) -> Climbs:
        """For a single sample, the other peaks that were reached, if they lie well apart from the highest."""
        apart = self.first.z - self.peak.z
        distances = -np.einsum("ij,jk,ik->i", apart, self.peak.hessian[0], apart)
        return self.first[(self.first.status == Status.PEAK) & (distances > _APART**2)]

    @property
    def has_peak(self) -> np.ndarray:
        return self.peak.status == Status.PEAK

    @property
    def level_ridge(self) -> np.ndarray:
        """Whether the highest point lies on a ridge along which the surface does not change at all."""
        singular = np.isnan(log_determinant(self.highest.hessian))
        return (self.highest.status == Status.LEVEL) & singular & (np.abs(self.highest.z).max(axis=1) < _NO_LIMIT)

    @property
    def peak_is_highest(self) -> np.ndarray:
        return self.has_peak & (self.peak.value >= self.highest.value - self.highest.noise - self.peak.noise - _TIE)


def search(surface: Surface, starts: Array | None = None, effort: Effort = THOROUGH) -> Summit:
    """Climb from one start for each sample, or for a single sample from the best of many candidates."""
    starts = _best_candidates(surface)[:, None] if starts is None else starts[None]
    tries, count, size = starts.shape
    rows = np.tile(np.arange(count), tries)
    climbs = _climb(surface, starts.reshape(-1, size), rows, effort.steps)
    summit = Summit(climbs[np.arange(count)], climbs[np.arange(count)], climbs)
    _absorb(summit, climbs, rows)
    if surface.kinked:
        _absorb(summit, _without_derivatives(surface, summit.highest), np.arange(count))
    else:
        starts, rows = _restarts(surface, summit, effort)
        _absorb(summit, _climb(surface, starts, rows, effort.steps // 4), rows)
    return summit


def _climb(surface: Surface, starts: Array, rows: np.ndarray, steps: int) -> Climbs:
    """Climbs in which a top that is level to within rounding does not count as a peak."""
    climbs = climb(surface, starts, rows, steps=steps)
    variances = np.einsum("ijj->ij", covariance(climbs.hessian))[:, surface.space.bounded]
    level = (variances * np.clip(climbs.noise, *_NOISE_RANGE)[:, None] > _LEVEL).any(axis=1)
    climbs.status[level & (climbs.status == Status.PEAK)] = Status.LEVEL
    return climbs


def _absorb(summit: Summit, climbs: Climbs, rows: np.ndarray) -> None:
    """Record the climbs that beat what is known of their samples."""
    for record, height in ((summit.highest, _sure_height), (summit.peak, _height_of_peak)):
        new, old = height(climbs), height(record)
        order = np.lexsort((-new, rows))
        best = order[np.flatnonzero(np.diff(rows[order], prepend=-1))]
        better = best[new[best] > old[rows[best]]]
        record.put(rows[better], climbs[better])


def _sure_height(climbs: Climbs) -> Array:
    """The height less its rounding error. Of two climbs that are as high, the one that finished is the better."""
    return climbs.value - climbs.noise + _TIE * (climbs.status != Status.STUCK)


def _height_of_peak(climbs: Climbs) -> Array:
    return np.where(climbs.status == Status.PEAK, climbs.value, -np.inf)


def _restarts(surface: Surface, summit: Summit, effort: Effort) -> tuple[Array, np.ndarray]:
    """Points on either side of each peak that lies on a flat ridge, where something higher may be out of sight."""
    spread = covariance(summit.peak.hessian)
    variances = np.where(surface.space.bounded, np.einsum("ijj->ij", spread), 0)
    rows = np.flatnonzero(summit.peak_is_highest & (variances.max(axis=1) > effort.weak**2))
    flattest = variances[rows].argmax(axis=1)
    along = spread[rows, flattest] / variances[rows, flattest][:, None]
    starts = [summit.peak.z[rows] + side * leap * along for leap in effort.leaps for side in (-1, 1)]
    return np.concatenate(starts), np.tile(rows, len(starts))


def _without_derivatives(surface: Surface, climbs: Climbs) -> Climbs:
    """Nelder and Mead's method, for a maximum at a kink, which Newton's method only comes near."""
    rows = np.arange(len(climbs.z))
    z, status = climbs.z.copy(), np.full(len(rows), Status.STUCK)
    for row, scale in enumerate(np.nan_to_num(np.sqrt(np.einsum("ijj->ij", covariance(climbs.hessian))), nan=1.0)):

        def depth(offset: Array, row: int = row, scale: Array = scale) -> float:
            value = surface.jet((climbs.z[row] + scale * offset)[None], 0, rows[[row]]).value[0]
            return np.inf if np.isnan(value) else -value

        simplex = np.vstack([np.zeros(len(scale)), np.eye(len(scale))])
        with np.errstate(invalid="ignore"):
            found = minimize(
                depth, simplex[0], method="Nelder-Mead", options={"initial_simplex": simplex, "xatol": 1e-8}
            )
        z[row] += scale * found.x
        status[row] = Status.PEAK if found.success else Status.STUCK
    jet = surface.jet(z, 2, rows)
    status[np.isnan(log_determinant(jet.derivatives[1]))] = Status.STUCK
    return Climbs(z, np.nan_to_num(jet.value, nan=-np.inf), jet.noise, jet.derivatives[1], status, climbs.drift)


def _best_candidates(surface: Surface) -> Array:
    """The highest of many points, at which each parameter is near 1 or is a power of the data's size or spread."""
    sample = surface.sample
    times = np.concatenate([group.times[0] for group in sample.groups.values()])
    limits = surface.space.limits(sample)[0]
    with np.errstate(all="ignore"):
        choices = [_choices(axis, ends, times) for axis, ends in zip(surface.space.axes, limits, strict=True)]
    choices = [choice[np.isfinite(choice)] for choice in choices]
    if np.prod([len(choice) for choice in choices], dtype=float) <= _MOST_CANDIDATES:
        points = np.array(list(product(*choices)))
    else:
        random = np.random.default_rng(0)
        points = np.column_stack([random.choice(choice, _MOST_CANDIDATES) for choice in choices])
    values = surface.jet(points).value
    return points[np.argsort(-np.nan_to_num(values, nan=-np.inf), kind="stable")[:_STARTS]]


def _choices(axis: Axis, ends: Array, times: Array) -> Array:
    """Candidate coordinates for one parameter."""
    quartiles = np.quantile(times, [0.25, 0.5, 0.75])
    size = np.median(np.abs(times[times != 0])) if times.any() else 1.0
    spread = (quartiles[2] - quartiles[0]) or size
    scales = np.array([size, 1 / size, size**2, size**-2, spread, spread**2, 1 / spread, 2 * np.abs(times).max()])
    if not axis.bounded:
        return np.unique([-1, -0.1, 0.1, 1, *quartiles, np.log(size), -np.log(size), size, -size, 1 / size, -1 / size])
    located = axis.coordinate_of(np.array([1.0, *scales]), *ends)
    from_end = np.log(scales[[0, 4]]) * (1 if ends[1] == np.inf else -1)
    return np.unique(np.round(2 * np.array([-1.5, 0, 1.5, *from_end, *located])) / 2)
