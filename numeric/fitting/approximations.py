"""Lindley's and Tierney and Kadane's approximations to Bayes estimates, for one sample or a batch."""

from functools import cache
from itertools import product

import numpy as np
from sympy import Dummy, ImmutableMatrix

from derive.lindley import expansion_from
from numeric.arrays import Array, Program
from numeric.fitting.mle import Mle
from numeric.fitting.newton import Status, climb, covariance, log_determinant
from numeric.fitting.problem import Average, Integrand, Problem
from numeric.fitting.search import Summit
from numeric.fitting.surface import Surface

_LEAST_TILT = 1e-5  # standard deviations; a tilt that moves the mode by less is lost in rounding, and is magnified
_PROBING_TILT = 1e-2  # to this size, at which a central difference errs by 1e-5 of the skewness


def lindley(problem: Problem, mle: Mle) -> Array:
    """Lindley's estimate about each MLE; NaN where that is not a regular maximum.

    The expansion is the same in any coordinates if the prior is carried over with its Jacobian. In ours its terms
    have the same size at every scale of the data.
    """
    chart, surface, rows = problem.free, mle.surface, np.flatnonzero(mle.regular)
    z, sigma = mle.z[rows], mle.covariance[rows]
    third = surface.jet(z, 3, rows).derivatives[2]
    rho = np.add(*(surface.of(term, z, 1, rows).derivatives[0] for term in (chart.log_prior, chart.log_slope)))
    averages = []
    for integrand in chart.integrands:
        jet = surface.of(integrand.term, z, 2, rows)
        slope, curvature = jet.derivatives
        with np.errstate(all="ignore"):
            if integrand.positive:  # the function divided by its value at the MLE, from the derivatives of its log
                curvature = curvature + slope[:, :, None] * slope[:, None, :]
            columns = (part.reshape(len(z), part[:1].size or 1) for part in (slope, curvature, third, rho, sigma))
            shift = _correction(z.shape[1])(*np.hstack(list(columns)).T)[0] if len(z) else jet.value
            averages.append(Average(jet.value, shift) if integrand.positive else Average(jet.value + shift))
    estimates = np.full(len(mle.z), np.nan)
    estimates[rows] = problem.estimate(averages)
    return estimates


@cache
def _correction(size: int) -> Program:
    """E[u | x] - u, from the flattened gradient and Hessian of u, the third derivatives, rho and sigma."""
    slope, curvature, third, rho, sigma = (
        {index: Dummy() for index in product(range(size), repeat=rank)} for rank in (1, 2, 3, 1, 2)
    )
    correction = expansion_from(
        0,
        list(slope.values()),
        ImmutableMatrix(size, size, list(curvature.values())),
        lambda i, j, k: third[i, j, k],
        list(rho.values()),
        ImmutableMatrix(size, size, list(sigma.values())),
    )
    return Program([symbol for part in (slope, curvature, third, rho, sigma) for symbol in part.values()], [correction])


def tierney_kadane(problem: Problem, surface: Surface, summit: Summit) -> Array:
    """The ratio of two Laplace approximations in the parameters as typed; NaN where either has no regular mode.

    `surface` is the natural posterior, and `summit` is its search.
    """
    laplace = _Laplace(problem, surface, summit)
    return problem.estimate([laplace.average(integrand) for integrand in problem.bayes.integrands])


class _Laplace:
    def __init__(self, problem: Problem, surface: Surface, summit: Summit) -> None:
        self._surface, self._log_slope = surface, problem.bayes.log_slope
        self._rows = np.arange(len(summit.peak.z))
        self._mode = np.where(summit.has_peak[:, None], summit.peak.z, np.nan)
        self._spread = covariance(summit.peak.hessian)
        self._log_mass = self._log_integral(surface)

    def average(self, integrand: Integrand) -> Average:
        """For a function that may be negative, the slope at 0 of its approximate cumulant generating function."""
        slope = self._surface.of(integrand.term, self._mode, 1, self._rows).derivatives[0]
        with np.errstate(all="ignore"):
            deviation = np.sqrt(np.einsum("ij,ijk,ik->i", slope, self._spread, slope))
            slight = (deviation < _LEAST_TILT) & (deviation > 0) if integrand.positive else deviation > 0
            tilt = np.where(slight, _PROBING_TILT / deviation, 1.0)
        up = self._cumulant(integrand, tilt)
        if not slight.any():
            return Average(up if integrand.positive else up * np.nan)
        down = self._cumulant(integrand, -tilt)
        mean, half_variance = (up - down) / (2 * tilt), (up + down) / (2 * tilt**2)
        return Average(np.where(slight, mean + half_variance, up) if integrand.positive else mean)

    def _cumulant(self, integrand: Integrand, tilt: Array) -> Array:
        return self._log_integral(self._surface.plus(integrand.term, tilt)) - self._log_mass

    def _log_integral(self, surface: Surface) -> Array:
        """At a mode, the Hessian in the parameters is that in the coordinates divided twice by the Jacobian."""
        top = climb(surface, self._mode, self._rows)
        log_slope = surface.of(self._log_slope, top.z, 0, self._rows).value
        return np.where(top.status == Status.PEAK, top.value - log_determinant(top.hessian) / 2 + log_slope, np.nan)
