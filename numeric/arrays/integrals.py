"""An integral with no closed form, such as a survival function, at many parameter values at once."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.special import expit

_SCAN = np.arange(-48.0, 48.5, 1.5)  # logs of the distances from the end at which the mass is looked for
_REACH = 6.0  # of t, where u = centre + sinh(t) / 2 has gone a hundred units
_STEPS = (0.125, 0.0625, 0.03125, 0.015625, 0.0078125)
_AGREEMENT = 1e-6  # a halving squares the error, so this much agreement leaves about 1e-12
_BLOCK = 512  # integrals at a time, to bound the memory


def integrate_arrays(integrand: Callable[..., Any], low: Any, high: Any, *parameters: Any) -> Any:
    """The integrals of `integrand(*parameters, x)` from low to high; NaN for any that does not settle."""
    if np.all(np.isinf(low)):
        if np.all(np.isinf(high)):
            return sum(integrate_arrays(integrand, *ends, *parameters) for ends in ((low, 0.0), (0.0, high)))
        return integrate_arrays(lambda *at: integrand(*at[:-1], -at[-1]), -high, -low, *parameters)
    arrays = np.broadcast_arrays(low, high, *parameters)
    columns = [np.reshape(array, (-1, 1)) for array in arrays]
    blocks = [
        _integrate(integrand, *(column[start : start + _BLOCK] for column in columns))
        for start in range(0, len(columns[0]), _BLOCK)
    ]
    return np.concatenate(blocks or [np.empty(0)]).reshape(arrays[0].shape)


def _integrate(integrand: Callable[..., Any], low: Any, high: Any, *parameters: Any) -> Any:
    """The trapezoid rule in t, about the peak of the integrand as a function of u, the log of the distance from low."""

    def in_u(u: Any, rows: Any) -> Any:
        if np.isinf(high).all():
            distance = slope = np.exp(u)
        else:
            distance = (high - low)[rows] * expit(u)
            slope = distance * expit(-u)
        values = integrand(*(parameter[rows] for parameter in parameters), low[rows] + distance) * slope
        return np.where(np.isfinite(values), values, 0.0)

    rows = np.arange(len(low))
    centre = _SCAN[np.argmax(np.abs(in_u(_SCAN, rows)), axis=1)][:, None]
    result = np.full(len(low), np.nan)
    for step in _STEPS:
        t = np.arange(-_REACH, _REACH + step / 2, step)
        masses = in_u(centre[rows] + np.sinh(t) / 2, rows) * np.cosh(t) * step / 2
        fine, coarse = masses.sum(axis=1), 2 * masses[:, ::2].sum(axis=1)
        settled = np.abs(fine - coarse) <= _AGREEMENT * np.abs(masses).sum(axis=1)
        result[rows[settled]] = fine[settled]
        centre[rows, 0] += np.sinh(t[np.argmax(np.abs(masses), axis=1)]) / 2
        if not len(rows := rows[~settled]):
            break
    return result
