"""Maximum likelihood, for one sample or a batch, with the cases in which there is no maximum told apart."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from numeric.arrays import Array
from numeric.fitting.newton import Climbs, Status, covariance
from numeric.fitting.search import Summit
from numeric.fitting.space import End, Space
from numeric.fitting.surface import Surface
from numeric.fitting.terms import Term

_AT_THE_END = 750.0  # a coordinate at which the distance from the end underflows to zero
_NEAR_THE_END = 20.0  # and one at which a function's slope still shows whether it depends on that parameter
_RUNNING = 1e-3  # a log coordinate that still drifts by this much at each step is on its way to an end


class Outcome(IntEnum):
    """What the likelihood's maximum is like."""

    NONE = 0  # it rises towards a boundary or is level along a ridge
    INTERIOR = 1
    EDGE = 2  # some parameter equals an end of its range, as the end of a uniform law equals the greatest value
    LOCAL = 3  # a regular peak, although the likelihood is infinite where a threshold meets an observation


@dataclass(frozen=True)
class Mle:
    """The fit of each sample. `z` is NaN where there is no MLE, and `value` is then the highest that was seen."""

    surface: Surface
    outcome: np.ndarray
    z: Array
    value: Array
    covariance: Array  # of the coordinates, from the observed information; NaN for one at an end
    running: np.ndarray  # -1 or 1 for a coordinate that is at, or on its way to, its low or high end

    @property
    def regular(self) -> np.ndarray:
        return np.isin(self.outcome, (Outcome.INTERIOR, Outcome.LOCAL))

    def estimate(self, function: Term) -> tuple[Array, Array]:
        """A function of the parameters at the MLE, and its standard error by the delta method."""
        rows = np.arange(len(self.z))
        value = self.surface.of(function, self.z, 0, rows).value
        near = np.where(self.running == 0, self.z, _NEAR_THE_END * self.running)
        slope = self.surface.of(function, near, 1, rows).derivatives[0]
        with np.errstate(all="ignore"):
            size = np.abs(slope).max(axis=1)
            products = np.einsum("ij,ik->ijk", *[slope / size[:, None]] * 2)
            error = size * np.sqrt(np.where(products == 0, 0, products * self.covariance).sum(axis=(1, 2)))
        return np.where(self.outcome == Outcome.NONE, np.nan, value), error


def classify(surface: Surface, summit: Summit) -> Mle:
    """The MLEs that a search of the log-likelihood has found."""
    space, highest = surface.space, summit.highest
    running = _running(space, highest)
    attained = _of_end(space, running, lambda end: end.attained)
    from_data = _of_end(space, running, lambda end: end.from_data)
    level = highest.status == Status.LEVEL
    on_edge = level & running.any(axis=1) & (attained | (running == 0)).all(axis=1)
    outcome = np.select(
        [summit.peak_is_highest, on_edge, summit.has_peak & ~level & from_data.any(axis=1)],
        [Outcome.INTERIOR, Outcome.EDGE, Outcome.LOCAL],
        Outcome.NONE,
    )
    regular = np.isin(outcome, (Outcome.INTERIOR, Outcome.LOCAL))
    running[regular] = 0
    spread = np.where(
        regular[:, None, None], covariance(summit.peak.hessian), _spread_on_edge(highest.hessian, running)
    )
    outcome[(np.isnan(np.einsum("ijj->ij", spread)) & (running == 0)).any(axis=1)] = Outcome.NONE
    z = np.where(regular[:, None], summit.peak.z, np.where(running == 0, highest.z, _AT_THE_END * running))
    z[outcome == Outcome.NONE] = np.nan
    return Mle(surface, outcome, z, np.where(regular, summit.peak.value, highest.value), spread, running)


def _running(space: Space, climbs: Climbs) -> Array:
    """The direction in which each coordinate still drifts, or 0. An unbounded one is measured against its own size."""
    pace = np.abs(climbs.drift) / np.where(space.bounded, 1, np.abs(climbs.z) / 10 + np.finfo(float).tiny)
    return np.sign(climbs.drift) * (pace > _RUNNING * np.minimum(pace.max(axis=1, keepdims=True), 1))


def _of_end(space: Space, running: Array, has: Callable[[End], bool]) -> np.ndarray:
    """Whether each coordinate is running to an end that has a property."""
    lows, highs = np.array([(has(axis.low), has(axis.high)) for axis in space.axes]).T
    return ((running < 0) & lows) | ((running > 0) & highs)


def _spread_on_edge(hessian: Array, running: np.ndarray) -> Array:
    """The covariance of the other coordinates with those at an end held fixed."""
    held = (running[:, :, None] != 0) | (running[:, None, :] != 0)
    return np.where(held, np.nan, covariance(np.where(held, -np.eye(running.shape[1]), hessian)))
