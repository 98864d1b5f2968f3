"""Observations under any sampling scheme, as weighted times at which log f, log S or log F is taken."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import sympy as sp
from numpy.polynomial.chebyshev import chebpts1, chebvander
from sympy import Expr, Indexed, IndexedBase, Symbol

from derive.sampling import INDEX, Kind, Scheme
from numeric.arrays import Array, Program

_LEAST_COMPRESSED = 2000  # compression leaves about half this many times
_BIN_NODES = chebpts1(10)  # exact to about 1e-9 for each time, if no singularity is nearer than the bin's width
_NODE_WEIGHTS = np.linalg.inv(chebvander(_BIN_NODES, len(_BIN_NODES) - 1))
_EQUAL_BINS = 24
_VALUES = IndexedBase("x")
_HALVINGS = 0.5 ** np.arange(1, 200)


@dataclass(frozen=True)
class Group:
    """Increasing times, a row for each sample. `weights` is None if all are 1, and is shared by the samples."""

    times: Array
    weights: Array | None = None

    @cached_property
    def count(self) -> float:
        return float(self.times.shape[1] if self.weights is None else self.weights.sum())

    def rows(self, which: np.ndarray | slice) -> Array:
        """The times of some samples, stored by columns so that NumPy's inner loops run across the many samples."""
        return self._columns[:, which].T if isinstance(which, slice) else self._columns.take(which, axis=1).T

    @cached_property
    def _columns(self) -> Array:
        return np.ascontiguousarray(self.times.T)


@dataclass(frozen=True)
class Sample:
    """One sample, or a batch with the same scheme. The model must allow each one's `least` and `greatest` value."""

    groups: Mapping[Kind, Group]
    least: Array
    greatest: Array

    @property
    def count(self) -> float:
        """The number of items."""
        return sum(group.count for group in self.groups.values())

    @property
    def width(self) -> int:
        """The number of times in each sample, which is what an evaluation costs."""
        return sum(group.times.shape[1] for group in self.groups.values())

    @cached_property
    def spread(self) -> float:
        return float(max(np.ptp(group.times) for group in self.groups.values()))

    def one(self, index: int) -> "Sample":
        """One sample of a batch."""
        rows = slice(index, index + 1)
        groups = {kind: replace(group, times=group.times[rows]) for kind, group in self.groups.items()}
        return Sample(groups, self.least[rows], self.greatest[rows])

    def compressed(self) -> "Sample":
        """A single sample with far fewer times, over which any smooth function has nearly the same weighted sum."""
        if self.width < _LEAST_COMPRESSED:
            return self
        return replace(self, groups={kind: _compressed(group) for kind, group in self.groups.items()})


@dataclass(frozen=True)
class Observed:
    """Ordered values under a scheme. `numbers` and `sequences` give values to the scheme's symbols."""

    values: Array  # a row for each sample
    scheme: Scheme
    numbers: Mapping[Symbol, float]
    sequences: Mapping[IndexedBase, Array] = field(default_factory=dict)

    def number(self, expression: Expr) -> float:
        """The value of an expression in the scheme's sizes and times."""
        return float(expression.xreplace(self.numbers))

    def ranks(self, first: Expr, last: Expr) -> np.ndarray:
        return np.arange(int(self.number(first)), int(self.number(last)) + 1)

    def at_ranks(self, expression: Expr, index: Symbol, ranks: np.ndarray) -> Array:
        """An expression in the values and the sequences, with a row for each sample and a column for each rank."""
        elements = {element: sp.Dummy() for element in sp.ordered(expression.atoms(Indexed))}
        program = Program([*self.numbers, index, *elements.values()], [expression.xreplace(elements)])
        columns = []
        for element in elements:
            places = Program([*self.numbers, index], element.indices)(*self.numbers.values(), ranks)[0]
            places = np.atleast_1d(places).astype(int)
            known = self.sequences.get(element.base)
            columns.append(self.values[:, places - self.first_rank] if known is None else known[places - 1])
        return np.broadcast_to(program(*self.numbers.values(), ranks, *columns)[0], (len(self.values), len(ranks)))

    @property
    def first_rank(self) -> int:
        """The rank of the least value that was seen."""
        return min(int(self.number(part.first)) for part in self.scheme.contributions if part.kind == "density")

    @cached_property
    def sample(self) -> Sample:
        groups = {}
        for part in self.scheme.contributions:
            ranks = self.ranks(part.first, part.last)
            weights = self.at_ranks(part.weight, INDEX, ranks)[0].astype(float)
            if len(ranks := ranks[weights != 0]):
                times = self.at_ranks(_VALUES[INDEX] if part.time is None else part.time, INDEX, ranks)
                groups[part.kind] = _group(np.ascontiguousarray(times, dtype=float), weights[weights != 0])
        # An item known only to have outlived a time says nothing of where the support begins.
        below = [group.times[:, 0] for kind, group in groups.items() if kind != "survival"] or [self.values[:, 0]]
        above = [group.times[:, -1] for group in groups.values()]
        return Sample(groups, np.min(below, axis=0), np.max(above, axis=0))


def _group(times: Array, weights: Array) -> Group:
    return Group(times, None if np.all(weights == 1) else weights)


def _compressed(group: Group) -> Group:
    """In each bin, interpolation at Chebyshev nodes turns a sum over the times into one over the nodes."""
    (times,) = group.times
    weights = np.ones_like(times) if group.weights is None else group.weights
    cuts = _cuts(times)
    parts = []
    for start, end in zip(cuts[:-1], cuts[1:], strict=True):
        inside, mass = times[start:end], weights[start:end]
        firsts = np.flatnonzero(np.diff(inside, prepend=-np.inf))
        if len(firsts) <= 2 * len(_BIN_NODES):
            parts.append((inside[firsts], np.add.reduceat(mass, firsts)))
        else:
            middle, half = (inside[-1] + inside[0]) / 2, (inside[-1] - inside[0]) / 2
            moments = mass @ chebvander((inside - middle) / half, len(_BIN_NODES) - 1)
            parts.append((middle + half * _BIN_NODES, moments @ _NODE_WEIGHTS))
    new_times, new_weights = map(np.concatenate, zip(*parts, strict=True))
    return Group(new_times[None, :], new_weights)


def _cuts(times: Array) -> np.ndarray:
    """Bins halve in width towards each extreme, beyond which a density may be singular, and towards the median."""
    least, median, greatest = times[0], times[len(times) // 2], times[-1]
    edges = [least + (greatest - least) * _HALVINGS, greatest - (greatest - least) * _HALVINGS]
    edges += [median + (end - median) * _HALVINGS for end in (least, greatest)]
    equal = np.linspace(0, len(times), _EQUAL_BINS + 1).astype(int)
    return np.unique(np.concatenate([np.searchsorted(times, np.concatenate(edges)), equal]))
