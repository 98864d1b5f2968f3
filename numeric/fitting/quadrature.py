"""The exact posterior of one sample by quadrature: Bayes estimates with their errors, or why there are none."""

from functools import cached_property

import numpy as np

from derive.derivation import DoesNotExist
from numeric.arrays import Array
from numeric.evaluation import Unconverged
from numeric.fitting.grid import MOST_DIMENSIONS, Grid, integrate
from numeric.fitting.marginal import Marginal, marginal
from numeric.fitting.newton import Climbs, Status, climb
from numeric.fitting.problem import Average, Integrand, Problem
from numeric.fitting.ridges import find_divergence
from numeric.fitting.sample import Sample
from numeric.fitting.search import Effort, Summit, search
from numeric.fitting.surface import Surface

_MOST_LEAK = 1e-3  # with more mass than this at the edge of what doubles can reach, no number is given
_FIRST_STEPS = Effort(steps=2, weak=np.inf, leaps=(0.0,))
_GOOD_ENOUGH = 1e-10  # an expectation with this relative error needs no grid of its own,
_NO_WORSE = 30.0  # and nor does one whose error is within this factor of the grid's own


class Quadrature:
    """Raises DoesNotExist for an integral that is infinite, and Unconverged for one that cannot be computed."""

    def __init__(self, problem: Problem, sample: Sample, start: Array | None = None) -> None:
        self._problem, self._start = problem, start
        self.surface = problem.bayes.posterior(sample)

    @cached_property
    def grid(self) -> Grid:
        if len(self.surface.space.axes) > MOST_DIMENSIONS:
            raise Unconverged(f"there is no closed form, and quadrature takes at most {MOST_DIMENSIONS} parameters")
        self.require_proper()
        return self._integrate(self.surface, self._mode, "the posterior")

    def require_overlap(self) -> None:
        space = self.surface.space
        for axis, (low, high) in zip(space.axes, space.limits(self.surface.sample)[0], strict=True):
            if not low < high:
                raise DoesNotExist(
                    f"there is no posterior: the data and the prior allow no ${axis.parameter.name}$ in common"
                )

    def require_proper(self) -> None:
        self.require_overlap()
        if self._impropriety:
            raise DoesNotExist(f"the posterior is improper: its integral diverges as {self._impropriety}")

    def require_finite(self) -> None:
        """That the posterior is proper, and that the expectations which the loss needs are finite."""
        self.require_proper()
        for _, end in self._tilted:
            if end:
                raise DoesNotExist(f"a posterior expectation that this needs is infinite: it diverges as {end}")

    @cached_property
    def marginal(self) -> Marginal:
        """The posterior distribution of the target."""
        return marginal(self.grid, self.surface, self._problem.bayes.target)

    def estimate(self) -> tuple[float, float]:
        """The Bayes estimate and an estimate of its absolute error."""
        if (level := self._problem.rule.quantile) is not None:
            rough = marginal(self.grid.coarsened(), self.surface, self._problem.bayes.target)
            value = self.marginal.quantile(float(level))
            return value, abs(rough.quantile(float(level)) - value)
        self.require_finite()
        pairs = zip(self._problem.bayes.integrands, self._tilted, strict=True)
        levels, errors = np.array([self._average(integrand, mode) for integrand, (mode, _) in pairs]).T
        shifted = levels[:, None] + np.column_stack([np.zeros(len(levels)), np.diag(errors)])
        value, *others = self._problem.estimate([Average(row) for row in shifted])
        return float(value), float(np.abs(others - value).sum() + abs(value) * np.finfo(float).eps)

    @cached_property
    def _summit(self) -> Summit:
        return search(self.surface, self._start)

    @cached_property
    def _mode(self) -> Climbs:
        """The mode, or where there is none, the point from which the search set out."""
        summit = self._summit
        if summit.has_peak[0]:
            return summit.peak
        if not np.isfinite(summit.highest.value[0]):
            raise Unconverged("no parameter values were found at which the likelihood and the prior are both positive")
        return search(self.surface, self._start, _FIRST_STEPS).highest

    @cached_property
    def _impropriety(self) -> str | None:
        return self._divergence(self.surface, self._mode)

    @cached_property
    def _tilted(self) -> list[tuple[Climbs, str | None]]:
        """For each integrand, the mode of the posterior times it, and the end at which that diverges, if any."""
        found = []
        for integrand in self._problem.bayes.integrands:
            surface = self.surface.plus(integrand.envelope)
            top = climb(surface, self._mode.z, steps=300)
            mode = top if top.status[0] == Status.PEAK else climb(surface, self._mode.z, steps=1)
            found.append((mode, self._divergence(surface, mode)))
        return found

    def _divergence(self, surface: Surface, centre: Climbs) -> str | None:
        found = find_divergence(surface, centre)
        return None if found is None else surface.space.describe_end(found.axis, found.side, surface.sample)

    def _integrate(self, surface: Surface, mode: Climbs, what: str) -> Grid:
        """The target's own parameters go outermost, and before them any along which the surface has no top."""
        parameters, target = surface.space.family.parameters, self._problem.target
        drift = np.abs(mode.drift[0]) * surface.space.bounded * (mode.status[0] != Status.PEAK)
        order = sorted(range(len(parameters)), key=lambda axis: (-drift[axis], not target.has(parameters[axis])))
        grid = integrate(surface, mode, order, self._summit.rival_peaks())
        if not np.isfinite(grid.log_total) or grid.leak(grid.probabilities) > _MOST_LEAK + grid.noise:
            raise Unconverged(f"{what} has mass beyond the range of double precision, and its integral may be infinite")
        return grid

    def _average(self, integrand: Integrand, mode: Climbs) -> tuple[float, float]:
        """The `level` of an Average and its error: on the posterior's grid, or else on one of the integrand's own."""
        grid = self.grid
        values = grid.values(self.surface, integrand.term)
        level, error, size = _log_mean(grid, values) if integrand.positive else _mean(grid, values)
        if error <= size * max(_GOOD_ENOUGH, _NO_WORSE * grid.error):
            return level, error
        own = self._integrate(self.surface.plus(integrand.envelope), mode, "the expectation")
        log_ratio, uncertainty = own.log_total - grid.log_total, own.error + grid.error
        if integrand.positive:
            return (level, error) if error < uncertainty else (log_ratio, uncertainty)
        with np.errstate(all="ignore"):
            share = own.values(self.surface, integrand.term) / np.exp(own.values(self.surface, integrand.envelope))
        return _mean(own, share)[0] * np.exp(log_ratio), uncertainty * np.exp(log_ratio)


def _mean(grid: Grid, values: Array) -> tuple[float, float, float]:
    """The mean of values at the nodes, its error, and the mean of their sizes."""
    with np.errstate(all="ignore"):
        masses = np.where(grid.probabilities > 0, grid.probabilities * values, 0)
        mean, coarse = np.nansum(masses), np.nansum(grid.coarse(masses)) / grid.coarse(grid.probabilities).sum()
        centred = masses - mean * grid.probabilities
        error = abs(mean - coarse) + grid.leak(centred) + min(grid.noise, 1) * np.nansum(np.abs(centred))
        return float(mean), float(error), float(np.nansum(np.abs(masses)))


def _log_mean(grid: Grid, logs: Array) -> tuple[float, float, float]:
    """The log of the mean of exp(logs), its error, and 1. It keeps its digits even if the logs hardly vary."""
    centre = float(logs.flat[np.argmax(np.where(np.isfinite(logs), grid.probabilities, -1))])
    with np.errstate(all="ignore"):
        excess, error, _ = _mean(grid, np.expm1(logs - centre))
        lost = np.exp(grid.log_masses - grid.log_total + logs - centre)[grid.probabilities == 0]
        error = (error + np.nansum(lost) + np.finfo(float).eps * abs(excess)) / np.float64(1 + excess)
        return centre + float(np.log1p(excess)), float(error) if error >= 0 else np.inf, 1.0
