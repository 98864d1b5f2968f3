"""Infinite series: added term by term where that ends, accelerated where it does not, and refused if they diverge."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from flint import arb, ctx

from numeric.evaluation.acceleration import Method, gregory, levin, wynn
from numeric.evaluation.effort import precision, target_bits, tolerance
from numeric.evaluation.errors import Divergent, EvaluationError, Exhausted, Imprecise, Unconverged
from numeric.evaluation.values import NAN, Value, ball, log_size, widened

QUIET_RUN = 6  # this many negligible terms in a row suggest an end; some series have zeros in a pattern
SPARSE_RUN = 2_000
FIRST_LOOK = 64  # terms added before we ask whether the series converges, and how fast
MAX_TERMS = 200_000
WORTH_ACCELERATING = 16  # a series whose terms die within this many times the terms already added is just added
FAR_INDEX = 2**32  # terms that are not falling by here never will
CHECKED_INDEX = 2**12  # an end is confirmed up to here, or 16 times its index
ROUNDING_BITS = 16  # lost in adding a few thousand terms
POWER_LAW = 8.0  # terms that fall by less than exp(8) over two octaves cannot be added to their end
FLAT = 1e-6  # log sizes that differ by less are equal


@dataclass(frozen=True)
class Series:
    """The terms number 0, 1, 2, ... `terms()` builds them at the working precision."""

    terms: Callable[[], Callable[[int], Value]]
    regular_from: int = 0  # no case distinction changes after this term
    cheap: bool = True  # whether a far term costs no more than a near one
    tail_integral: Callable[[int], Value] | None = None  # of the terms as a smooth function, from an index on
    sparse: bool = False  # whether long runs of terms may vanish, as under a condition on a remainder


def sum_series(series: Series) -> Value:
    """The sum, with the estimated error of its truncation in the radius."""
    term = series.terms()
    outlook = _Outlook(term, series.cheap)
    total, quiet = arb(0), 0
    small, not_before, next_look = tolerance(), series.regular_from, FIRST_LOOK if series.cheap else FIRST_LOOK // 4
    for k in range(MAX_TERMS):
        value = ball(term(k))
        if not value.is_finite():
            raise Imprecise("a term of the series could not be evaluated")
        total += value
        goal = small * total.abs_upper() + total.rad()
        quiet = quiet + 1 if value.abs_upper() * (k + 1) <= goal else 0
        if quiet >= (SPARSE_RUN if series.sparse else QUIET_RUN) and k >= not_before:
            if not outlook.last_above(log_size(goal), k, max(16 * k, CHECKED_INDEX)):
                return widened(total, goal)
            not_before = k + k // 2
        if k + 1 == next_look:
            next_look *= 4
            outlook.require_convergence()
            needed = outlook.last_above(log_size(goal), k, FAR_INDEX)
            if (
                needed >= min(WORTH_ACCELERATING * k, outlook.farthest)
                and k >= series.regular_from
                and outlook.falls_from(k)
            ):
                estimate = _accelerated(series, k + 1)
                if estimate is not None:
                    return estimate
            if k >= series.regular_from and outlook.is_hopeless(k, needed):
                break
    raise Unconverged("the series converges too slowly")


class _Outlook:
    """The sizes of far terms, at indices that are powers of two."""

    def __init__(self, term: Callable[[int], Value], cheap: bool) -> None:
        self._term = term
        self.farthest = FAR_INDEX if cheap else 4 * FIRST_LOOK
        self._cheap = cheap
        self._samples: dict[int, list[Value]] = {}

    def _sample(self, index: int) -> list[Value]:
        """Three terms in a row, since every second one may vanish."""
        if index not in self._samples:
            try:
                self._samples[index] = [ball(self._term(index + j)) for j in range(3)]
            except Exhausted:
                raise
            except EvaluationError:
                self._samples[index] = [NAN]
        return self._samples[index]

    def _sizes(self, after: int, until: int) -> dict[int, float]:
        """Log sizes, as far as the terms keep a digit."""
        sizes, index = {}, 1 << after.bit_length()
        while index <= min(until, self.farthest):
            largest = max(self._sample(index), key=lambda value: value.abs_upper())
            if not all(value.is_finite() for value in self._sample(index)) or largest.rad() * 8 > largest.abs_upper():
                break
            sizes[index] = log_size(largest)
            index *= 2 if index < CHECKED_INDEX else 4
        return sizes

    def last_above(self, log_goal: float, after: int, until: int) -> int:
        """The last sampled index at which the tail could still exceed exp(log_goal), or 0."""
        return max((k for k, size in self._sizes(after, until).items() if size + math.log(k) > log_goal), default=0)

    def falls_from(self, index: int) -> bool:
        """Whether no later peak was seen. An oscillating factor may hide a fall from one sample to the next."""
        sizes = list(self._sizes(index, FAR_INDEX).values())
        return (
            len(sizes) >= 2 and max(sizes[1:]) < sizes[0] and sizes[-1] < sizes[-2] + 1 and sizes[-1] < sizes[0] - 0.1
        )

    def is_hopeless(self, index: int, needed: int) -> bool:
        """Whether, with acceleration failed at `index` and `needed` terms to go, there is no use in going on."""
        if self._cheap:
            return index >= CHECKED_INDEX - 1 and needed >= (MAX_TERMS if self.falls_from(index) else FAR_INDEX)
        sizes = list(self._sizes(index, self.farthest).values())
        return needed > 0 and index >= FIRST_LOOK - 1 and len(sizes) > 1 and max(sizes) - min(sizes) < POWER_LAW

    def require_convergence(self) -> None:
        """Raise Divergent if the terms grow geometrically, do not vanish, or fall no faster than 1/k with one sign."""
        far = list(self._sizes(0, FAR_INDEX).items())[-3:]
        if len(far) < 3 or far[-1][1] == -math.inf:
            return
        rises = [after - before for (_, before), (_, after) in pairwise(far)]
        gaps = [after - before for (before, _), (after, _) in pairwise(far)]
        geometric = rises[0] > 20 and rises[1] / gaps[1] >= 0.98 * rises[0] / gaps[0]
        reached = far[-1][0] * 4 > FAR_INDEX
        if (geometric and far[-1][0] >= CHECKED_INDEX) or (reached and min(rises) > -FLAT and self._steady(far)):
            raise Divergent("the terms of the series do not tend to zero")
        values = [value.real for index, _ in far for value in self._sample(index)]
        one_sign = all(value > 0 for value in values) or all(value < 0 for value in values)
        if reached and one_sign and all(abs(rise - rises[0]) < 0.01 and rise + math.log(4) > -FLAT for rise in rises):
            raise Divergent("the terms of the series fall no faster than 1/k")

    def _steady(self, far: list[tuple[int, float]]) -> bool:
        """Whether the last terms are no smaller than those halfway there, so that their rise is no oscillation."""
        return far[-1][1] > max(self._sizes(CHECKED_INDEX - 1, FAR_INDEX).values()) - FLAT


def _accelerated(series: Series, start: int) -> Value | None:
    """The sum, if one method gives the same from term `start` and from half as far again."""
    bits, small = target_bits(), tolerance()
    count = bits // 4 + 6
    starts = (start, start + start // 2 + 1)

    def by_integral(terms: list[Value], first: int) -> Value:
        assert series.tail_integral is not None
        with precision(ambient):
            integral = series.tail_integral(first)
        return gregory(terms, integral)

    ambient = ctx.prec
    methods: list[Method] = [levin, wynn, *([by_integral] if series.tail_integral and start > count * 4 else [])]
    term = series.terms()
    alternating = all(ball(term(k) * term(k + 1)).real < 0 for k in (start, start + 1))
    cancelled = 0 if alternating else count * (start.bit_length() + 1)  # by differences of that order
    with precision(ambient + cancelled + ROUNDING_BITS):
        term = series.terms()
        terms = [ball(term(k)) for k in range(starts[1] + 2 * count)]
        heads = [sum(terms[:first], arb(0)) for first in starts]
        for method in methods:
            length = 2 * count if method is wynn else count
            try:
                near, far = (head + method(terms[k : k + length], k) for head, k in zip(heads, starts, strict=True))
            except Exhausted:
                raise
            except EvaluationError:
                continue
            goal = small * (abs(far) + abs(terms[start]))
            if abs(near - far) <= goal:
                return widened(far, goal)
    return None
