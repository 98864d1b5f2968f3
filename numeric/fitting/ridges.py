"""Following the ridge of a surface outwards, to centre a quadrature on it and to see whether its integral is finite."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from numeric.arrays import Array
from numeric.fitting.newton import Climbs, Status, climb, covariance, log_determinant
from numeric.fitting.surface import Surface

_STEPS = 30  # a start that is predicted from the last point of the ridge needs few
_GROWTH = 2.0  # of the distance, from each probe to the next
FARTHEST_LOG = 600.0  # the exponential of a coordinate overflows soon after
_FARTHEST_DEVIATIONS = 1e9
_FAR_ENOUGH = 6.0  # logs, and standard deviations: a probe that gets no farther has not seen the tail
_LEAST_DECAY = 2e-4  # for each unit of log distance; priors as vague as gamma(0.001, 0.001) decay faster
_RUNAWAY = 200.0  # a slice that rises this far above the mode, and has no top, has no finite integral


@dataclass(frozen=True)
class Divergence:
    """The integral is infinite towards the low (-1) or high (1) end of one axis."""

    axis: int
    side: int


def follow(surface: Surface, ridge: Climbs, axis: int, free: Sequence[int], places: Array) -> Climbs:
    """Move each point of a ridge to a new place on one axis, and maximise there over the `free` coordinates."""
    kept = ridge.z.copy()
    kept[:, axis] = places
    if not free:
        jet = surface.jet(kept)
        return Climbs(kept, jet.value, jet.noise, ridge.hessian, np.full(len(kept), Status.PEAK), ridge.drift)
    with np.errstate(all="ignore"):
        slopes = np.einsum("ijk,ik->ij", covariance(block(ridge.hessian, free)), ridge.hessian[:, free, axis])
        predicted = kept.copy()
        predicted[:, free] += np.nan_to_num(slopes) * (places - ridge.z[:, axis])[:, None]
    values = np.nan_to_num(surface.jet(np.concatenate([predicted, kept])).value, nan=-np.inf).reshape(2, -1)
    return climb(surface, np.where((values[0] >= values[1])[:, None], predicted, kept), free=free, steps=_STEPS)


def block(hessian: Array, axes: Sequence[int]) -> Array:
    """The rows and columns of each Hessian that belong to these axes."""
    return hessian[:, axes][:, :, axes]


def find_divergence(surface: Surface, centre: Climbs) -> Divergence | None:
    """An end at which the integral of exp(surface) is infinite, however far below the mode it first dips.

    Along each axis, Laplace's approximation to the marginal is followed as far as doubles allow. The integral is
    taken to be infinite if the marginal has stopped falling there.
    """
    deviations = np.nan_to_num(np.sqrt(np.diag(covariance(centre.hessian)[0])), nan=1.0)
    for axis, deviation in enumerate(deviations):
        for side in (1, -1):
            if _diverges(surface, centre, axis, side, float(deviation)):
                return Divergence(axis, side)
    return None


def _diverges(surface: Surface, centre: Climbs, axis: int, side: int, deviation: float) -> bool:
    free = [other for other in range(centre.z.shape[1]) if other != axis]
    in_logs = bool(surface.space.bounded[axis])
    unit = min(deviation, 1.0) if in_logs else deviation
    distance, farthest = (1.0, FARTHEST_LOG) if in_logs else (unit, unit * _FARTHEST_DEVIATIONS)
    ridge, reached, seen = centre, 0.0, []
    while distance <= farthest:
        ridge = follow(surface, ridge, axis, free, centre.z[:, axis] + side * distance)
        if ridge.status[0] != Status.PEAK and ridge.value[0] > centre.value[0] + _RUNAWAY:
            return True
        if ridge.value[0] == -np.inf and not free:  # a wall, or a density that has underflowed for good
            return False
        marginal = ridge.value[0] - (log_determinant(block(ridge.hessian, free))[0] / 2 if free else 0)
        if ridge.status[0] != Status.PEAK or not np.isfinite(marginal):
            break
        seen.append((distance, marginal) if in_logs else (np.log(distance), marginal + np.log(distance)))
        reached, distance = distance, distance * _GROWTH
    if len(seen) < 2 or reached < _FAR_ENOUGH * (1.0 if in_logs else unit):
        return False
    (near, before), (far, after) = seen[-2:]
    return bool(after - before > -_LEAST_DECAY * (far - near))
