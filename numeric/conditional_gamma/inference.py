"""The exact test of a gamma rate with the shape unknown, and the confidence limits that invert it."""

from dataclasses import dataclass
from math import exp, inf, isfinite, log

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtri

from derive.errors import InputError
from numeric.conditional_gamma.kernel import Floats
from numeric.conditional_gamma.law import G_RANGE, ConditionalLaw

ALTERNATIVES = ("two-sided", "greater", "less")
_SERIES_BELOW = 1e-4  # d - log1p(d) has lost half its digits here, and three terms of its series have lost none
_LEAST_TAIL = 1e-300  # keeps the normal score of a tail finite


@dataclass(frozen=True)
class RateTest:
    """The test of `rate` against `alternative`. An open end of the interval is None."""

    n: int
    mean: float
    geometric_mean: float
    rate: float
    alternative: str
    level: float
    p_value: float
    interval: tuple[float | None, float | None]
    notes: tuple[str, ...] = ()


def sufficient_statistics(values: Floats) -> tuple[float, float]:
    """The geometric mean, and W - 1 to full precision even if the values are nearly equal."""
    mean = float(np.mean(values / values.max()) * values.max())
    d = (values - mean) / mean
    gaps = np.where(np.abs(d) < 0.5, d - np.log1p(np.maximum(d, -0.5)), d - np.log(values) + log(mean))
    log_w = float(np.mean(np.where(np.abs(d) < _SERIES_BELOW, d**2 * (1 / 2 - d / 3 + d**2 / 4), gaps)))
    return exp(log(mean) - log_w), float(np.expm1(log_w))


def rate_test(
    n: int, geometric_mean: float, excess: float, rate: float, alternative: str = "two-sided", level: float = 0.95
) -> RateTest:
    """Test a rate from the sufficient statistics; `excess` is W - 1. A small W speaks for a greater rate.

    The one-sided tests are uniformly most powerful unbiased. The two-sided one has equal tails.
    """
    if alternative not in ALTERNATIVES:
        raise InputError(f"the alternative is {alternative!r}; give one of {', '.join(ALTERNATIVES)}")
    if not (rate > 0 and isfinite(rate)):
        raise InputError(f"the rate is {rate:g}; it must be a positive number")
    if not 0 < level < 1:
        raise InputError(f"the level is {level:g}; it must lie between 0 and 1, such as 0.95")
    lower, upper = ConditionalLaw(n, rate * geometric_mean).tails(excess)
    p_value = {"greater": lower, "less": upper, "two-sided": 2 * min(lower, upper)}[alternative]
    tail = (1 - level) / (2 if alternative == "two-sided" else 1)
    low = None if alternative == "less" else _g_at_score(n, excess, ndtri(tail)) / geometric_mean
    high = None if alternative == "greater" else _g_at_score(n, excess, -ndtri(tail)) / geometric_mean
    mean = geometric_mean * (1 + excess)
    return RateTest(n, mean, geometric_mean, rate, alternative, level, p_value, (low, high))


def _g_at_score(n: int, excess: float, score: float) -> float:
    """The g at which P(W - 1 <= excess | g) has this normal score, on which scale it is nearly linear in log g."""

    def miss(log_g: float) -> float:
        lower, upper = ConditionalLaw(n, exp(log_g)).tails(excess)
        return float((1 if lower < upper else -1) * ndtri(max(min(lower, upper), _LEAST_TAIL)) - score)

    least, most = log(G_RANGE[0]) + 1, log(G_RANGE[1]) - 1
    near = float(np.clip(-log(2 * excess), least, most))  # for large g, W - 1 is about 1 / (2 g)
    step = -1.0 if miss(near) > 0 else 1.0
    while miss(far := float(np.clip(near + step, least, most))) * step < 0:
        if far in (least, most):
            return 0.0 if step < 0 else inf
        near, step = far, 2 * step
    return exp(brentq(miss, near, far, xtol=1e-11))
