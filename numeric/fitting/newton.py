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

_SETTLED = 1e-9  # twice the gain that a step still promises, in log units
_STEADY = 0.05  # at a peak the log determinant changes by less; on the way to a boundary, by about 1 at each step
_SINGULAR = 1e-13  # an eigenvalue of a Hessian scaled to a unit diagonal that rounding could have made
_FIRST_RADIUS = 1.0
_LEAST_RADIUS = 1e-7
_CHANCES = 2
_FLAT_STEPS = 3  # steps that promise nothing, and still do not settle, show a limit that is never reached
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
    state = _State(surface, start, rows, np.arange(start.shape[1]) if free is None else np.array(free))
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

    def __init__(self, surface: Surface, start: Array, rows: np.ndarray | None, free: np.ndarray) -> None:
        count, size = start.shape
        self.surface, self.rows, self.free = surface, rows, free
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
        self.falls, self.idle = np.zeros(count, int), np.zeros(count, int)
        self.last_log_determinant = np.full(count, np.nan)

    def advance(self) -> None:
        jet = self.surface.jet(self.z, 2, None if self.rows is None else self.rows[self.active])
        gradient, hessian = jet.derivatives
        usable = np.isfinite(jet.value + gradient.sum(axis=1) + hessian.sum(axis=(1, 2)))
        higher = usable & (jet.value >= self.best.value[self.active] - jet.noise)
        self._keep(higher, jet.value, jet.noise, gradient, hessian)
        self.radius = np.where(higher & (self.stride > 0.9 * self.radius), 2 * self.radius, self.radius)
        self.falls = np.where(higher, 0, self.falls + 1)
        back = ~usable | (self.falls > _CHANCES)
        if back.any():
            rows = self.active[back]
            self.z[back], gradient[back], hessian[back] = (
                self.best.z[rows],
                self.best_gradient[rows],
                self.best.hessian[rows],
            )
            self.radius[back], self.falls[back] = np.minimum(self.radius, self.stride)[back] / 4, 0
        self._step(gradient[:, self.free], -hessian[:, self.free[:, None], self.free], higher)

    def _keep(self, higher: np.ndarray, value: Array, noise: Array, gradient: Array, hessian: Array) -> None:
        best, rows, z = self.best, self.active[higher], self.z[higher]
        memory = _MEMORY * (self.idle[higher, None] == 0)
        best.drift[rows] = memory * best.drift[rows] + (1 - memory) * (z - best.z[rows])
        best.z[rows], best.value[rows], best.noise[rows] = z, value[higher], noise[higher]
        self.best_gradient[rows], best.hessian[rows] = gradient[higher], hessian[higher]

    def _step(self, gradient: Array, curvature: Array, higher: np.ndarray) -> None:
        units = self._units(curvature)
        step, log_determinant = _solve(curvature, gradient)
        promise = np.einsum("ij,ij->i", step, gradient)
        cut = ~(np.abs(step / units).max(axis=1) <= self.radius)
        if cut.any():
            step[cut], promise[cut] = _cut_step(gradient[cut], curvature[cut], units[cut], self.radius[cut])
        settled = higher & (promise < _SETTLED)
        peak = settled & (self.idle > 0) & (np.abs(log_determinant - self.last_log_determinant) < _STEADY)
        self.idle = np.where(settled, self.idle + 1, 0)
        level = ~peak & (self.idle > _FLAT_STEPS)
        self.best.status[self.active[peak]], self.best.status[self.active[level]] = Status.PEAK, Status.LEVEL
        self.last_log_determinant = np.where(cut, np.nan, log_determinant)
        self.stride = np.where(self.falls == 0, np.abs(step / units).max(axis=1), self.stride)
        self.z[:, self.free] += step
        self._retain(~peak & ~level & (self.radius > _LEAST_RADIUS))

    def _units(self, curvature: Array) -> Array:
        """A natural step in each coordinate: 1 in a log, and otherwise what one observation can tell."""
        bounded = self.surface.space.bounded[self.free]
        if bounded.all():
            return np.ones(curvature.shape[:2])
        sample = self.surface.sample
        told = np.sqrt(sample.count / np.abs(np.einsum("ijj->ij", curvature)))
        return np.where(bounded, 1.0, np.fmin(told, np.abs(self.z[:, self.free]) + sample.spread + 1))

    def _retain(self, going: np.ndarray) -> None:
        if not going.all():
            self.active, self.z, self.radius = self.active[going], self.z[going], self.radius[going]
            self.stride, self.falls, self.idle = self.stride[going], self.falls[going], self.idle[going]
            self.last_log_determinant = self.last_log_determinant[going]


def _solve(matrices: Array, vectors: Array) -> tuple[Array, Array]:
    """Solutions and log determinants by elimination across the batch; NaN where a matrix is not positive definite."""
    size = vectors.shape[1]
    table = np.concatenate([matrices, vectors[:, :, None]], axis=2).transpose(1, 2, 0).copy()
    log_determinant = np.zeros(len(vectors))
    for i in range(size):
        pivot = np.where(table[i, i] > _SINGULAR * np.abs(matrices[:, i, i]), table[i, i], np.nan)
        log_determinant += np.log(pivot)
        row = table[i] / pivot
        table -= table[:, i, None] * row
        table[i] = row
    return table[:, size].T, log_determinant


def _cut_step(gradient: Array, curvature: Array, units: Array, radius: Array) -> tuple[Array, Array]:
    """An uphill step that stays within the radius along each eigen-direction, and what the uncut step promises."""
    diagonal = np.maximum(np.abs(np.einsum("ijj->ij", curvature)), np.abs(gradient) / units * _SETTLED)
    scale = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1.0))
    scaled = np.nan_to_num(curvature * scale[:, :, None] * scale[:, None, :], posinf=0, neginf=0)
    eigenvalues, eigenvectors = np.linalg.eigh(scaled)
    directions = eigenvectors * scale[:, :, None]
    slopes = np.einsum("ijk,ij->ik", directions, gradient)
    lengths = slopes / np.maximum(np.abs(eigenvalues), _SINGULAR)
    most = radius[:, None] / np.abs(directions / units[:, :, None]).max(axis=1)
    step = np.einsum("ijk,ik->ij", directions, np.clip(lengths, -most, most))
    return step, np.einsum("ik,ik->i", slopes, lengths)
