"""Sums over a sample, and over an index."""

from collections.abc import Callable
from typing import Any

import mpmath as mp
import numpy as np

from numeric.codegen.runtime.arguments import Array, Real, _require
from numeric.codegen.runtime.rounding import _MAX_CANCELLATION

_BLOCK = 8192  # observations at a time, so that intermediate arrays stay in the processor's cache
_MAX_TERMS = 100_000
_QUIET_TERMS = 4  # a series ends after this many terms in a row that fall and do not count


def _totals(terms: Callable[..., tuple[Any, ...]], *samples: Any) -> tuple[Array, ...]:
    """The sum over the observations of each of `terms`, which may hold arrays of parameters."""
    _require(len({len(sample) for sample in samples}) == 1, "the samples have the same length")
    shape = np.broadcast(*terms(*(sample[:1].sum() for sample in samples)), 0.0).shape
    rows = max(1, _BLOCK // int(np.prod(shape)))
    columns = [sample.reshape(-1, *[1] * len(shape)) for sample in samples]
    blocks = [
        [term.sum(axis=0) for term in terms(*(column[start : start + rows] for column in columns))]
        for start in range(0, max(1, len(columns[0])), rows)
    ]
    return tuple(np.sum(parts, axis=0) for parts in zip(*blocks, strict=True))


def _total(term: Callable[..., Any], *samples: Any) -> Array:
    """The sum of `term` over the observations."""
    return _totals(lambda *values: (term(*values),), *samples)[0]


def _totals_mp(terms: Callable[..., tuple[Real, ...]], *samples: Any) -> tuple[Real, ...]:
    """The sum over the observations of each of `terms`."""
    _require(len({len(sample) for sample in samples}) == 1, "the samples have the same length")
    rows = [terms(*values) for values in zip(*samples, strict=True)]
    return tuple(map(mp.fsum, zip(*rows, strict=True))) if rows else (mp.mpf(0),) * len(terms(*[mp.e] * len(samples)))


def _total_mp(term: Callable[..., Real], *samples: Any) -> Real:
    """The sum of `term` over the observations."""
    return _totals_mp(lambda *values: (term(*values),), *samples)[0]


def _element(sample: Any, place: Any) -> Any:
    """The observation at a place that is counted from 1."""
    _require((place >= 1) & (place <= len(sample)), "every index lies within the sample")
    return sample[np.asarray(place).astype(int) - 1]


def _counting(first: Any, last: Any) -> Any:
    """first, first + 1, ..., last, in their own kind of number."""
    _require(np.ndim(first) == np.ndim(last) == 0, "the limits of a sum over the sample are single numbers")
    return np.arange(int(last - first) + 1) + (0.0 * last + first)


def _sum(term: Callable[[Any], Any], first: Any, last: Any) -> Array:
    """The sum from `first` to `last`, which may be infinite; NaN where it cancels or does not settle."""
    total: Any = 0.0
    size = previous = quiet = total
    for step in range(_MAX_TERMS):
        wanted = first + step <= last
        value = np.where(wanted, term(np.asarray(first + step, dtype=float)), 0.0)
        total, size = total + value, size + np.abs(value)
        negligible = (np.abs(value) <= previous) & (np.abs(value) * (step + 1) < 1e-17 * np.abs(total))
        quiet, previous = np.where(negligible & np.isinf(last), quiet + 1, 0), np.abs(value)
        ended = (first + step >= last) | (quiet >= _QUIET_TERMS) | np.isnan(total)
        if ended.all():
            break
    return np.where(ended & (_MAX_CANCELLATION * np.abs(total) >= size), total, np.nan)


def _sum_mp(term: Callable[[Real], Real], first: Real, last: Real) -> Real:
    """The sum from `first` to `last`, which may be infinite."""
    if last != mp.inf:
        return mp.fsum(term(mp.mpf(index)) for index in range(int(first), int(last) + 1))
    total, previous, quiet = mp.mpf(0), mp.mpf(0), 0
    for step in range(_MAX_TERMS):
        value = term(mp.mpf(first + step))
        total += value
        quiet = quiet + 1 if abs(value) <= previous and abs(value) * (step + 1) < mp.eps * abs(total) else 0
        if quiet >= _QUIET_TERMS:
            return total
        previous = abs(value)
    raise ArithmeticError("the series does not converge for these arguments, or too slowly")
