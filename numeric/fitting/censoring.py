"""The sampling scheme that a few counts and times describe."""

from dataclasses import dataclass

import sympy as sp

from derive import sampling
from derive.errors import InputError
from numeric.arrays import Array
from numeric.fitting.sample import Observed


@dataclass(frozen=True)
class Censoring:
    """How the test was run, beyond what the data file says."""

    total: int | None = None  # the number of items on test; alone, it means Type-II censoring
    stopped_at: float | None = None  # with `total`: Type-I censoring
    first_rank: int = 1  # with `total`: the earlier failures were not seen


def progressively_censored(values: Array, removals: Array) -> Observed:
    """Ordered failures, at each of which `removals` survivors were withdrawn."""
    numbers: dict[sp.Symbol, float] = {
        sampling.SIZE: len(removals) + int(removals.sum()),
        sampling.STAGES: len(removals),
    }
    return Observed(values, sampling.progressive(), numbers, {sampling.REMOVALS: removals})


def censored(values: Array, censoring: Censoring) -> Observed:
    """Ordered failures, a row for each sample, under a scheme that counts and times describe."""
    total, first, count = censoring.total, censoring.first_rank, values.shape[1]
    if total is None and censoring != Censoring():
        raise InputError("--stopped-at and --first-rank need --total, the number of items on test.")
    if first < 1 or (first > 1 and censoring.stopped_at is not None):
        raise InputError("--first-rank counts from 1, and cannot be combined with --stopped-at.")
    last = first + count - 1
    if total is not None and total < last:
        raise InputError(f"--total {total}: the data hold {last} failures, so there were at least that many items.")
    numbers: dict[sp.Symbol, float] = {sampling.SIZE: total or count, sampling.FAILURES: last}
    if censoring.stopped_at is not None:
        return Observed(values, sampling.type_one(), numbers | {sampling.STOPPING_TIME: censoring.stopped_at})
    if first > 1:
        return Observed(values, sampling.doubly_censored(), numbers | {sampling.FIRST_SEEN: first})
    return Observed(values, sampling.COMPLETE if total in (None, count) else sampling.type_two(), numbers)
