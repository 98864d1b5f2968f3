"""The exact conditional law of W given g (Engelhardt and Bain, Technometrics 19, 1977), by quadrature.

t = log W has a density proportional to exp(-n g e^t) phi(t). Integrals are taken in v = log(W - 1), in which the
density is smooth, has one mode, and has no feature narrower than about 1/sqrt(n), whatever g is.
"""

from dataclasses import dataclass
from functools import cached_property
from math import exp, inf, log, sqrt

import numpy as np
from numpy.polynomial.legendre import leggauss, legvander
from scipy.optimize import brentq
from scipy.special import logsumexp

from derive.errors import InputError
from numeric.conditional_gamma.kernel import Floats, log_kernel, log_minus_digamma

G_RANGE = (1e-290, 1e200)  # W - 1 is of the order of 1/g, and must be a double far into both tails
_NODES, _WEIGHTS = leggauss(12)
_TO_LEGENDRE = np.linalg.inv(legvander(_NODES, len(_NODES) - 1))
_PANELS_AT_ONCE = 12
_NEGLIGIBLE = 50.0  # panels go on until the log density has fallen this far
_TABULATED_TAIL = 1e-9  # a smaller tail would feel what the panels leave out, and gets panels of its own
_FALL_PER_PANEL = 6.0  # twelve nodes integrate exp(-6x) over (0, 1) to a double


@dataclass(frozen=True)
class _Table:
    """Gauss-Legendre panels that cover the law: their edges, their nodes, and the probability at each node."""

    edges: Floats
    nodes: Floats
    probabilities: Floats
    log_total: float

    def within(self, panel: int, v: float, direction: int) -> float:
        """The probability between v and the end of its panel, by interpolating the log density there."""
        low, high = self.edges[panel : panel + 2]
        start = (2 * v - low - high) / (high - low)
        half = (direction - start) / 2
        coefficients = _TO_LEGENDRE @ np.log(self.probabilities[panel] / _WEIGHTS)
        return float(
            abs(half) * _WEIGHTS @ np.exp(legvander(start + half * (1 + _NODES), len(_NODES) - 1) @ coefficients)
        )


@dataclass(frozen=True)
class ConditionalLaw:
    """The law of W, the ratio of the mean to the geometric mean of n gamma values, given rate * geometric mean = g.

    It does not depend on the shape. Probabilities have a relative error of about 1e-10, in the far tails too.

    >>> law = ConditionalLaw(30, 0.5)
    >>> round(law.mean(), 5), round(law.percentage_point(0.99), 4)
    (1.83688, 1.6575)
    """

    n: int
    g: float

    def __post_init__(self) -> None:
        if self.n < 2:
            raise InputError(f"the conditional law of W needs n >= 2, and n is {self.n}")
        if not G_RANGE[0] <= self.g <= G_RANGE[1]:
            raise InputError(f"rate times geometric mean is {self.g:g}, outside {G_RANGE[0]:g} to {G_RANGE[1]:g}")

    def mean(self) -> float:
        """E(W | g)."""
        return 1 + self._mean_excess

    def variance(self) -> float:
        """Var(W | g)."""
        return float(np.sum(self._table.probabilities * (np.exp(self._table.nodes) - self._mean_excess) ** 2))

    def cdf(self, w: float) -> float:
        """P(W <= w | g)."""
        return self.tails(w - 1)[0]

    def quantile(self, probability: float) -> float:
        """The w at which the cdf equals `probability`."""
        return 1 + self._excess_quantile(probability)

    def percentage_point(self, probability: float) -> float:
        """The quantile of the standardised statistic sqrt(n) g (W - E(W | g))."""
        return sqrt(self.n) * self.g * (self._excess_quantile(probability) - self._mean_excess)

    def tails(self, excess: float) -> tuple[float, float]:
        """P(W - 1 <= excess) and P(W - 1 > excess). The excess keeps the digits that a W near 1 would lose."""
        if excess <= 0 or excess == inf:
            return (0.0, 1.0) if excess <= 0 else (1.0, 0.0)
        v = log(excess)
        if v < self._centre:
            lower = self._tail(v, -1)
            return lower, 1 - lower
        upper = self._tail(v, +1)
        return 1 - upper, upper

    @cached_property
    def _mean_excess(self) -> float:
        return float(np.sum(self._table.probabilities * np.exp(self._table.nodes)))

    def _excess_quantile(self, probability: float) -> float:
        edges = self._table.edges
        if not _TABULATED_TAIL <= probability <= 1 - _TABULATED_TAIL:
            raise InputError(f"a quantile needs a probability between {_TABULATED_TAIL:g} and 1 - {_TABULATED_TAIL:g}")
        panel = int(np.searchsorted(np.cumsum(self._table.probabilities.sum(axis=1)), probability))
        low, high = edges[max(panel - 1, 0)], edges[min(panel + 2, len(edges) - 1)]
        return exp(brentq(lambda v: self.tails(exp(v))[0] - probability, low, high, xtol=1e-13))

    def _tail(self, v: float, direction: int) -> float:
        """The probability beyond v: the rest of its panel, and the panels after that."""
        table = self._table
        panel = int(np.searchsorted(table.edges, v)) - 1
        if 0 <= panel < len(table.nodes):
            whole = table.probabilities[panel + 1 :] if direction > 0 else table.probabilities[:panel]
            if whole.sum() > _TABULATED_TAIL:
                return float(whole.sum()) + table.within(panel, v, direction)
        return self._far_tail(v, direction)

    def _far_tail(self, v: float, direction: int) -> float:
        with np.errstate(over="ignore"):
            here, further = self._log_density(np.array([v, v + direction * self._width]))
        if exp(here - self._table.log_total) == 0:
            return 0.0
        width = self._width / max(1.0, (here - further) / _FALL_PER_PANEL)
        return exp(logsumexp(self._march(v, direction * width)[2]) - self._table.log_total)

    @cached_property
    def _table(self) -> _Table:
        left, right = self._march(self._centre, -self._width), self._march(self._centre, self._width)
        edges = np.concatenate([left[0][:0:-1], right[0]])
        nodes, log_masses = (np.concatenate([left[part][::-1, ::-1], right[part]]) for part in (1, 2))
        log_total = float(logsumexp(log_masses))
        masses = np.exp(log_masses - log_total)
        return _Table(edges, nodes, masses / masses.sum(), log_total)

    def _march(self, start: float, step: float) -> tuple[Floats, Floats, Floats]:
        """Edges, nodes and log masses of panels laid from `start` until the density is negligible."""
        edges, nodes, log_masses = np.array([start]), np.empty((0, len(_NODES))), np.empty((0, len(_NODES)))
        while not len(log_masses) or log_masses[-1].max() > log_masses.max() - _NEGLIGIBLE:
            block = edges[-1] + step * np.arange(_PANELS_AT_ONCE + 1)
            new_nodes, new_masses = self._panels(block)
            edges = np.concatenate([edges, block[1:]])
            nodes, log_masses = np.concatenate([nodes, new_nodes]), np.concatenate([log_masses, new_masses])
        return edges, nodes, log_masses

    def _panels(self, edges: Floats) -> tuple[Floats, Floats]:
        half = np.diff(edges)[:, None] / 2
        nodes = edges[:-1, None] + half * (1 + _NODES)
        return nodes, self._log_density(nodes) + np.log(np.abs(half) * _WEIGHTS)

    def _log_density(self, v: Floats) -> Floats:
        """The log density of v, up to a constant."""
        t = np.logaddexp(0, v)
        return log_kernel(t, self.n) - self.n * np.exp(v + log(self.g)) + v - t

    @property
    def _width(self) -> float:
        """About two standard deviations of v when n is large."""
        return min(1.25, 3 / sqrt(self.n))

    @cached_property
    def _centre(self) -> float:
        """Roughly the mode of v. For large n, W is near k/g, where digamma(k) = log g."""

        def gap(log_k: float) -> float:
            return float(log_minus_digamma(np.exp(log_k)))

        log_g = log(self.g)
        log_k = brentq(lambda log_k: log_k - gap(log_k) - log_g, -10, max(log_g, 0) + 1)
        return log(np.expm1(gap(log_k)) * (self.n - 1) / self.n)
