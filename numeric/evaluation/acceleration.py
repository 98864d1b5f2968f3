"""Sums of slowly converging tails. Each method takes the terms from number `start` on, and may be wrong: the caller
must first show that the series converges, and then compare two starts."""

from collections.abc import Callable
from functools import lru_cache
from itertools import accumulate, pairwise
from math import comb

from flint import arb, fmpq

from numeric.evaluation.values import Value


def levin(terms: list[Value], start: int) -> Value:
    """Levin's u transform, for terms like z^k k^-s (1 + c/k + ...) with any s and |z| <= 1."""
    last = len(terms) - 1
    numerator = denominator = arb(0)
    for j, (term, partial_sum) in enumerate(zip(terms, accumulate(terms), strict=True)):
        weight = (-1) ** j * comb(last, j) * arb(start + j + 1) ** (last - 2) / term
        numerator, denominator = numerator + weight * partial_sum, denominator + weight
    return numerator / denominator


def wynn(terms: list[Value], start: int) -> Value:
    """Wynn's epsilon algorithm, for terms that oscillate like sin(k x) / k."""
    sums = list(accumulate(term for term in terms if not term.contains(0)))
    older, column = [arb(0)] * len(sums), sums[1 - len(sums) % 2 :]
    while len(column) > 1:
        older, column = (
            column,
            [old + 1 / (b - a).mid() for old, (a, b) in zip(older[1:], pairwise(column), strict=False)],
        )
    return column[0] if column else arb.nan()


def gregory(terms: list[Value], integral: Value) -> Value:
    """Gregory's formula, for smooth terms: the integral from the first index on, corrected by forward differences."""
    total, differences = integral, terms
    for order in range(1, len(terms) + 1):
        total += _gregory_coefficient(order) * differences[0]
        differences = [after - before for before, after in pairwise(differences)]
    return total


@lru_cache(maxsize=1024)
def _gregory_coefficient(n: int) -> fmpq:
    """The coefficient of z^n in z / log(1 + z)."""
    if n == 0:
        return fmpq(1)
    return sum((fmpq((-1) ** (k + 1), k + 1) * _gregory_coefficient(n - k) for k in range(1, n + 1)), fmpq(0))


Method = Callable[[list[Value], int], Value]
