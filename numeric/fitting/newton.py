"""Newton's method from many starts, or on many samples, at once.

Each eigen-direction of the Hessian has its step cut to a trust radius by itself, so a flat ridge does not hold up
the steep directions. A step that goes down gets two more to recover, which lets it follow a curved ridge in strides.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from enum import IntEnum

import numpy as np

from numeric.arrays import Array
from numeric.fitting.surface import Surface
from numeric.fitting.terms import Jet

_SETTLED = 1e-9  # twice the gain that a step still promises, in log units
_STEADY = 0.05  # at a peak the log determinant changes by less; on the way to a boundary, by about 1 at each step
_SINGULAR = 1e-13  # an eigenvalue of a Hessian scaled to a unit diagonal that rounding could have made
_FIRST_RADIUS = 1.0
_LEAST_RADIUS = 1e-7
_CHANCES = 2
_FAR = 12.0  # a log coordinate beyond this is a power of a scale more often than a scale itself
_LONG = 2.0  # steps towards an exponential limit have the length 1, and are straight
_FADED = 1e-2  # below this, promises that shrink by a factor of e at each step show an exponential approach to a limit,
_HURRY = 6.0  # and this many such steps are taken at once
_FLAT_STEPS = 2  # steps that promise nothing, and still do not settle, show a limit that is never reached
_MEMORY = 0.5  # the weight of the earlier steps in the drift, while steps still gain


class Status(IntEnum):
    """How a climb ended."""

    STUCK = 0  # out of steps, or out of precision
    PEAK = 1  # at a regular local maximum
    LEVEL = 2  # the surface levels off, towards a boundary or along a ridge


@dataclass(frozen=True)
class Climbs:
    """The highest point of each climb. `drift` points where the last steps were going."""

    z: Array
    value: Array
    noise: Array
    hessian: Array
    status: np.ndarray
    drift: Array

    def __getitem__(self, rows: np.ndarray | slice | list[int]) -> "Climbs":
        return Climbs(*(getattr(self, field.name)[rows] for field in fields(self)))

    def put(self, rows: np.ndarray, others: "Climbs") -> None:
        for field in fields(self):
            getattr(self, field.name)[rows] = getattr(others, field.name)


def climb(
    surface: Surface, start: Array, rows: np.ndarray | None = None, free: Sequence[int] | None = None, steps: int = 100
) -> Climbs:
    """Maximise over the `free` coordinates from each row of `start`, on the sample with that index in `rows`."""
    state = _State(surface, start, rows, free)
    with np.errstate(all="ignore"):
        for _ in range(steps):
            if not len(state.active):
                break
            state.advance()
    return state.best


def log_determinant(hessian: Array) -> Array:
    """The log determinant of minus each Hessian, or NaN if that is not positive definite."""
    with np.errstate(all="ignore"):
        return _solve(-hessian, np.zeros(hessian.shape[:2]))[1]


def covariance(hessian: Array) -> Array:
    """The inverse of minus each Hessian, or NaN if that is not positive definite."""
    with np.errstate(all="ignore"):
        columns = [_solve(-hessian, np.broadcast_to(unit, hessian.shape[:2]))[0] for unit in np.eye(hessian.shape[1])]
    return np.stack(columns, axis=-1)


class _State:
    """The climbs in progress. Arrays other than `best` hold the `active` climbs alone."""

    def __init__(self, surface: Surface, start: Array, rows: np.ndarray | None, free: Sequence[int] | None) -> None:
        count, size = start.shape
        self.surface, self.rows = surface, rows
        self.free: slice | list[int] = slice(None) if free is None else list(free)
        self.best = Climbs(
            z=start.astype(float),
            value=np.full(count, -np.inf),
            noise=np.zeros(count),
            hessian=np.full((count, size, size), np.nan),
            status=np.full(count, Status.STUCK),
            drift=np.zeros((count, size)),
        )
        self.best_gradient = np.zeros((count, size))
        self.active, self.z = np.arange(count), start.astype(float)
        self.radius = np.full(count, _FIRST_RADIUS)
        self.stride = np.zeros(count)  # the length of the last step from the best point
        self.falls, self.idle = np.zeros((2, count), int)
        self.last_log_determinant, self.last_promise = np.full((2, count), np.nan)

    def advance(self) -> None:
        jet = self.surface.jet(self.z, 2, None if self.rows is None else self.rows[self.active])
        gradient, hessian = jet.derivatives
        usable = np.isfinite(jet.value + gradient.sum(axis=1) + hessian.sum(axis=(1, 2)))
        higher = usable & (jet.value >= self.best.value[self.active] - jet.noise)
        self._keep(slice(None) if higher.all() else np.flatnonzero(higher), jet)
        self.radius *= 1 + (higher & (self.stride > 0.9 * self.radius))
        self.falls = (self.falls + 1) * ~higher
        if len(back := np.flatnonzero(~usable | (self.falls > _CHANCES))):
            rows = self.active[back]
            self.z[back], gradient[back] = self.best.z[rows], self.best_gradient[rows]
            hessian[back] = self.best.hessian[rows]
            self.radius[back], self.falls[back] = np.minimum(self.radius, self.stride)[back] / 4, 0
        promise, steady = self._step(gradient[:, self.free], -hessian[:, self.free][:, :, self.free], higher)
        self._finish(higher & (promise < np.clip(jet.noise, _SETTLED, _FADED / 10)), steady)

    def _keep(self, higher: slice | np.ndarray, jet: Jet) -> None:
        best, rows, z = self.best, self.active[higher], self.z[higher]
        memory = _MEMORY * (self.idle[higher, None] == 0)
        best.drift[rows] = memory * best.drift.take(rows, axis=0) + (1 - memory) * (z - best.z.take(rows, axis=0))
        best.z[rows], best.value[rows], best.noise[rows] = z, jet.value[higher], jet.noise[higher]
        self.best_gradient[rows], best.hessian[rows] = (part[higher] for part in jet.derivatives)

    def _step(self, gradient: Array, curvature: Array, higher: np.ndarray) -> tuple[Array, np.ndarray]:
        """Move, and tell what the step promises and whether the curvature is as it was at the last point."""
        units = self._units(curvature)
        step, log_determinant = _solve(curvature, gradient)
        promise, length = (step * gradient).sum(axis=1), np.abs(step / units).max(axis=1)
        steady = np.abs(log_determinant - self.last_log_determinant) < _STEADY
        if len(cut := np.flatnonzero(~(length <= self.radius))):
            step[cut], promise[cut] = _cut_step(gradient[cut], curvature[cut], units[cut], self.radius[cut])
            length[cut], log_determinant[cut] = np.abs(step[cut] / units[cut]).max(axis=1), np.nan
        fading = (promise > _SETTLED) & (promise < _FADED) & (np.abs(promise / self.last_promise - 1 / np.e) < _STEADY)
        haste = np.where(higher & fading & (length < _LONG), _HURRY, 1.0)
        self.z[:, self.free] += self._bent(step) * haste[:, None]
        self.stride = np.where(self.falls == 0, length * haste, self.stride)
        self.last_log_determinant, self.last_promise = log_determinant, promise
        return promise, steady

    def _bent(self, step: Array) -> Array:
        """Long steps in a far log coordinate are geometric, like the ridge on which a rate is a power of a scale."""
        z = self.z[:, self.free]
        far = (np.abs(z) > _FAR) & (np.abs(step) > _LONG) & self.surface.space.bounded[self.free]
        return np.where(far & (np.abs(step) < np.abs(z)), z * np.expm1(step / z), step) if far.any() else step

    def _units(self, curvature: Array) -> Array:
        """A natural step in each coordinate: 1 in a log, and otherwise what one observation can tell."""
        bounded = self.surface.space.bounded[self.free]
        if bounded.all():
            return np.ones((len(curvature), 1))
        sample = self.surface.sample
        told = np.sqrt(sample.count / np.abs(np.einsum("ijj->ij", curvature)))
        return np.where(bounded, 1.0, np.fmin(told, np.abs(self.z[:, self.free]) + sample.spread + 1))

    def _finish(self, settled: np.ndarray, steady: np.ndarray) -> None:
        """End the climbs that have settled twice at a steady curvature, or often without, or that cannot move."""
        self.idle = (self.idle + 1) * settled
        peak, level = steady & (self.idle > 1), self.idle > _FLAT_STEPS
        going = np.flatnonzero(~peak & ~level & (self.radius > _LEAST_RADIUS))
        if len(going) < len(self.active):
            self.best.status[self.active[level]] = Status.LEVEL
            self.best.status[self.active[peak]] = Status.PEAK
            self.best.z[self.active[peak]] = self.z[peak]  # the last step is too small to change the rest
            self.active, self.z, self.radius = self.active[going], self.z[going], self.radius[going]
            self.stride, self.falls, self.idle = self.stride[going], self.falls[going], self.idle[going]
            self.last_log_determinant, self.last_promise = self.last_log_determinant[going], self.last_promise[going]


def _solve(matrices: Array, vectors: Array) -> tuple[Array, Array]:
    """Solutions and log determinants by elimination across the batch; NaN where a matrix is not positive definite."""
    size = vectors.shape[1]
    table, pivots = np.empty((size, size + 1, len(vectors))), np.empty((size, len(vectors)))
    table[:, :size], table[:, size] = matrices.T, vectors.T
    for i in range(size):
        pivots[i] = table[i, i]
        row = table[i, i + 1 :] / pivots[i]
        table[:, i + 1 :] -= table[:, i, None] * row
        table[i, i + 1 :] = row
    definite = np.where((pivots > _SINGULAR * np.abs(np.einsum("ijj->ji", matrices))).all(axis=0), 1.0, np.nan)
    return (table[:, size] * definite).T, np.log(pivots).sum(axis=0) * definite


def _cut_step(gradient: Array, curvature: Array, units: Array, radius: Array) -> tuple[Array, Array]:
    """An uphill step that stays within the radius along each eigen-direction, and what the uncut step promises."""
    diagonal = np.maximum(np.abs(np.einsum("ijj->ij", curvature)), np.abs(gradient) / units * _SETTLED)
    scale = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1.0))
    scaled = curvature * scale[:, :, None] * scale[:, None, :]
    eigenvalues, eigenvectors = np.linalg.eigh(np.where(np.isfinite(scaled), scaled, 0))
    directions = eigenvectors * scale[:, :, None]
    slopes = np.einsum("ijk,ij->ik", directions, gradient)
    lengths = slopes / np.maximum(np.abs(eigenvalues), _SINGULAR)
    most = radius[:, None] / np.abs(directions / units[:, :, None]).max(axis=1)
    step = np.einsum("ijk,ik->ij", directions, np.clip(lengths, -most, most))
    return step, np.einsum("ik,ik->i", slopes, lengths)
