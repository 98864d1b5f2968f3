"""The curves that show a fit: Kaplan and Meier's estimate, the fitted survival function and the posterior density."""

import numpy as np

from derive.likelihood import factor_of
from numeric.arrays import Array, Program
from numeric.fitting.analysis import Analysis
from numeric.fitting.mle import Outcome
from numeric.fitting.results import Curves, Points
from numeric.fitting.sample import Sample
from numeric.fitting.space import Space

_TIMES = 160
_MOST_STEPS = 400  # of the Kaplan-Meier curve; more cannot be seen
_POSTERIOR_POINTS = 400  # equally likely nodes that stand for the posterior in its mean survival curve


def curves(analysis: Analysis) -> Curves:
    sample, problem = analysis.observed.sample, analysis.problem
    steps = kaplan_meier(sample)
    times = np.linspace(steps[0][0], steps[0][-1], _TIMES)
    fitted = []
    if analysis.mle.outcome[0] != Outcome.NONE:
        fitted.append(("MLE", _points(times, _survival(problem.free.space, sample, analysis.mle.z, times))))
    posterior = analysis.posterior() if problem.model.prior is not None else None
    if posterior is not None:
        grid = analysis.quadrature.grid
        chosen = np.searchsorted(
            np.cumsum(grid.probabilities), (np.arange(_POSTERIOR_POINTS) + 0.5) / _POSTERIOR_POINTS
        )
        z = grid.z.reshape(-1, grid.z.shape[-1])[chosen]
        fitted.append(("posterior mean", _points(times, _survival(problem.bayes.space, sample, z, times))))
    return Curves(steps, tuple(fitted), None if posterior is None else _points(*posterior.density()))


def kaplan_meier(sample: Sample) -> Points:
    """The corners of the product-limit estimate. Items that failed unseen count as failures at the first time seen."""
    groups = sample.groups.values()
    times, places = np.unique(np.concatenate([group.times[0] for group in groups]), return_inverse=True)
    weights = [np.ones(group.times.shape[1]) if group.weights is None else group.weights for group in groups]
    failed = [weight * (kind != "survival") for kind, weight in zip(sample.groups, weights, strict=True)]
    leaving, failures = (np.bincount(places, np.concatenate(parts)) for parts in (weights, failed))
    survival = np.cumprod(1 - failures / np.cumsum(leaving[::-1])[::-1])
    shown = np.unique(np.linspace(0, len(times) - 1, _MOST_STEPS).round().astype(int))
    start = 0.0 if 0 < times[0] < times[-1] / 2 else times[0] - (np.ptp(times) or abs(times[0])) / 10
    return _points(np.append(start, np.repeat(times[shown], 2)), np.repeat(np.append(1, survival[shown]), 2)[:-1])


def _survival(space: Space, sample: Sample, z: Array, times: Array) -> Array:
    """The survival function at these times, averaged over the points `z`."""
    family = space.family
    formulas = [space.in_coordinates(part) for part in (factor_of(family, "survival"), *family.support)]
    program = Program([*space.constants, family.variable, *space.coordinates], formulas)
    survival, low, high = program(*space.constants_of(sample)[0], times, *z.T[..., None])
    return np.where(times <= low, 1, np.where(times >= high, 0, survival)).mean(axis=0)


def _points(x: Array, y: Array) -> Points:
    return tuple(map(float, x)), tuple(map(float, y))
