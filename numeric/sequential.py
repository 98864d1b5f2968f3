"""A sequential probability ratio test, run on observations in the order in which they came."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from sympy import Expr, Symbol

from derive.sequential import RatioTest
from numeric.arrays import Array, Program
from numeric.evaluation import EvaluationError, evaluate


@dataclass(frozen=True)
class SequentialResult:
    """`decision` is "accept" or "reject" for the null, or "continue" if the data ran out first. Names are LaTeX."""

    test: str  # "wald" or "girshick"
    parameter: str
    null: float
    alternative: float
    alpha: float
    beta: float
    decision: str
    n: int  # the observations, or pairs, that were used
    available: int
    log_ratio: float
    bounds: tuple[float, float]
    path: tuple[float, ...]  # the log likelihood ratio after each observation used
    expected_n: tuple[float | None, float | None]  # Wald's approximation, under the null and under the alternative
    notes: tuple[str, ...] = ()


def increments(test: RatioTest, observations: Mapping[Symbol, Array]) -> Array:
    """The log likelihood ratio of each observation or pair."""
    return np.asarray(Program(list(observations), [test.increment])(*observations.values())[0])


def log_bounds(test: RatioTest) -> tuple[float, float]:
    lower, upper = (float(np.log(float(bound))) for bound in test.bounds)
    return lower, upper


def run_until_decided(test: RatioTest, steps: Array) -> tuple[str, Array]:
    """The decision, and the log likelihood ratio up to the first time that it reaches a bound."""
    (lower, upper), path = log_bounds(test), np.cumsum(steps)
    crossings = np.flatnonzero((path <= lower) | (path >= upper))
    if not len(crossings):
        return "continue", path
    return "accept" if path[crossings[0]] <= lower else "reject", path[: crossings[0] + 1]


def expected_size(test: RatioTest, h: int, truth: Mapping[Symbol, Expr]) -> float | None:
    """The average sample number at the null (h = 1) or the alternative (h = -1), whose parameters are `truth`."""
    try:
        return float(evaluate(test.asn(h).xreplace(truth), {}, 8).real)
    except EvaluationError:
        return None
