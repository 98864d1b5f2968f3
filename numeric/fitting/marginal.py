"""The distribution of one function of the coordinates under a grid: its quantiles, intervals and density.

The grid is cut into lines along the axis on which the function varies most. Each line is interpolated finely, and
the function is taken as linear on each short segment. The sum over lines is then a sum of smooth terms.
"""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline, make_interp_spline
from scipy.optimize import minimize_scalar
from scipy.special import ndtr, ndtri

from numeric.arrays import Array
from numeric.fitting.grid import Grid
from numeric.fitting.surface import Surface
from numeric.fitting.terms import Term

_SCORES = np.linspace(-6, 6, 241)  # normal scores of the probabilities at which the quantile function is tabulated
_SEGMENTS = 600_000
_MOST_DIVISIONS = 512
_NEGLIGIBLE_LINE = 1e-13


@dataclass(frozen=True)
class Marginal:
    """A quantile function, as values against the normal scores of their probabilities. Both increase."""

    scores: Array
    values: Array
    logged: bool  # `values` are logs

    def at_scores(self, scores: Array) -> Array:
        """The quantiles with these normal scores. Standard normal scores give a random sample."""
        inside = np.clip(scores, self.scores[0], self.scores[-1])
        if len(self.scores) < 2:
            values = np.full(np.shape(scores), self.values[0])
        else:  # a spline may overshoot beside an atom or a gap
            knot = np.clip(np.searchsorted(self.scores, inside), 1, len(self.scores) - 1)
            values = np.clip(CubicSpline(self.scores, self.values)(inside), self.values[knot - 1], self.values[knot])
        with np.errstate(over="ignore"):
            return np.exp(values) if self.logged else values

    def quantile(self, probability: float) -> float:
        return float(self.at_scores(ndtri(probability)))

    def equal_tailed(self, level: float) -> tuple[float, float]:
        return self.quantile((1 - level) / 2), self.quantile((1 + level) / 2)

    def shortest(self, level: float) -> tuple[float, float]:
        """The shortest interval with this probability: the HPD interval, if the density has one mode."""

        def width(below: Array) -> Array:
            return self.at_scores(ndtri(np.minimum(below + level, 1))) - self.at_scores(ndtri(below))

        tails = np.linspace(0, 1 - level, 201)
        best = int(np.nanargmin(np.nan_to_num(width(tails), nan=np.inf)))
        bracket = tails[max(best - 1, 0)], tails[min(best + 1, len(tails) - 1)]
        found = minimize_scalar(width, bounds=bracket, method="bounded", options={"xatol": 1e-10})
        below = found.x if found.fun < width(tails[best]) else tails[best]
        return self.quantile(below), self.quantile(min(below + level, 1))

    def density(self, reach: float = 3.0, points: int = 240) -> tuple[Array, Array]:
        """Places and the density there, between the quantiles with the normal scores -reach and reach."""
        scores = np.linspace(-reach, reach, points + 1)
        edges = self.at_scores(scores)
        with np.errstate(all="ignore"):
            return (edges[1:] + edges[:-1]) / 2, np.diff(ndtr(scores)) / np.diff(edges)


def marginal(grid: Grid, surface: Surface, function: Term) -> Marginal:
    """The distribution of `function` under the grid's probabilities."""
    z, probabilities = _lines(grid, grid.values(surface, function))
    nodes = np.arange(probabilities.shape[1])
    divisions = int(np.clip(_SEGMENTS // probabilities.size, 1, _MOST_DIVISIONS))
    fine = np.arange((len(nodes) - 1) * divisions + 1) / divisions
    masses = np.maximum(np.diff(make_interp_spline(nodes, probabilities.T, k=5).antiderivative()(fine), axis=0), 0)
    points = make_interp_spline(nodes, z.swapaxes(0, 1), k=5)(fine)
    values = surface.of(function, points.reshape(-1, z.shape[-1])).value.reshape(points.shape[:2])
    low, high = np.minimum(values[1:], values[:-1]), np.maximum(values[1:], values[:-1])
    kept = (masses > 0) & ~np.isnan(low)
    low, high, masses = low[kept], high[kept], masses[kept] / masses[kept].sum()
    if logged := bool(low.min() >= 0 and masses[low == 0].sum() < ndtr(_SCORES[0]) / 10):
        low, high = (np.log(np.maximum(end, np.finfo(float).tiny)) for end in (low, high))
    scores, knots = _quantiles(np.nan_to_num(low), np.nan_to_num(high), masses)
    return Marginal(scores, knots, logged)


def _lines(grid: Grid, values: Array) -> tuple[Array, Array]:
    """The coordinates and the probabilities along each line that matters."""
    probabilities, axes = grid.probabilities, range(values.ndim)
    ranks = _ranks(values, probabilities)
    variations = [np.sum(probabilities * np.abs(np.gradient(ranks, axis=axis))) for axis in axes]
    along = int(np.argmax(variations))
    z = np.moveaxis(grid.z, along, -2).reshape(-1, values.shape[along], grid.z.shape[-1])
    probabilities = np.moveaxis(probabilities, along, -1).reshape(z.shape[:2])
    totals = probabilities.sum(axis=1)
    if np.count_nonzero(variations) == 1:  # the function is the same on every line
        return z[[totals.argmax()]], probabilities.sum(axis=0, keepdims=True)
    return z[totals > _NEGLIGIBLE_LINE], probabilities[totals > _NEGLIGIBLE_LINE]


def _ranks(values: Array, probabilities: Array) -> np.ndarray:
    """The probability of a value up to each one, which measures variation on no particular scale."""
    _, places = np.unique(values, return_inverse=True)
    return np.cumsum(np.bincount(places.ravel(), probabilities.ravel()))[places].reshape(values.shape)


def _quantiles(low: Array, high: Array, masses: Array) -> tuple[Array, Array]:
    """Scores and knots of a mixture of uniform laws on (low, high). The cdf at each knot is exact."""
    order = np.argsort(high)
    ended = np.concatenate([[0], np.cumsum(masses[order])])
    knots = np.unique(high[order][np.clip(np.searchsorted(ended, ndtr(_SCORES)) - 1, 0, len(order) - 1)])
    first, last = np.searchsorted(knots, low, "right"), np.searchsorted(knots, high)
    counts = np.maximum(last - first, 0)
    segment = np.repeat(np.arange(len(low)), counts)
    knot = first[segment] + np.arange(len(segment)) - np.repeat(np.cumsum(counts) - counts, counts)
    partly = masses[segment] * (knots[knot] - low[segment]) / (high[segment] - low[segment])
    cdf = ended[np.searchsorted(high[order], knots, "right")] + np.bincount(knot, partly, len(knots))
    scores = ndtri(np.clip(cdf, 1e-15, 1 - 1e-15))
    distinct = np.diff(np.maximum.accumulate(scores), prepend=-np.inf) > 1e-3
    return scores[distinct], knots[distinct]
