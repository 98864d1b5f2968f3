"""Interval arithmetic that knows whether an end is attained, so that it can tell positive from non-negative."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

# Ends that cancel to within this relative error are taken to cancel exactly, so that rounding never decides a sign.
CANCELLATION = 1e-12


@dataclass(frozen=True)
class Span:
    """The values between `low` and `high`; an end belongs to it only if it is closed."""

    low: float = -math.inf
    high: float = math.inf
    low_closed: bool = False
    high_closed: bool = False

    @classmethod
    def point(cls, value: float) -> Span:
        return cls(value, value, True, True)

    @property
    def sign(self) -> int | None:
        """1 or -1 if every value has that sign."""
        if self.low > 0 or (self.low == 0 and not self.low_closed and self.high > 0):
            return 1
        if self.high < 0 or (self.high == 0 and not self.high_closed and self.low < 0):
            return -1
        return None

    def __neg__(self) -> Span:
        return Span(-self.high, -self.low, self.high_closed, self.low_closed)

    def __add__(self, other: Span) -> Span:
        return Span(
            _add(self.low, other.low, -math.inf),
            _add(self.high, other.high, math.inf),
            self.low_closed and other.low_closed,
            self.high_closed and other.high_closed,
        )

    def __mul__(self, other: Span) -> Span:
        corners = [_multiply(*mine, *theirs) for mine in self._ends() for theirs in other._ends()]
        low, high = min(value for value, _ in corners), max(value for value, _ in corners)
        return Span(low, high, (low, True) in corners, (high, True) in corners)

    def __and__(self, other: Span) -> Span:
        low, low_open = max((self.low, not self.low_closed), (other.low, not other.low_closed))
        high, high_closed = min((self.high, self.high_closed), (other.high, other.high_closed))
        return Span(low, high, not low_open, high_closed)

    def __abs__(self) -> Span:
        if self.low >= 0:
            return self
        return -self if self.high <= 0 else NON_NEGATIVE

    def through(self, increasing: Callable[[float], float]) -> Span:
        """The image under a strictly increasing function."""
        return Span(increasing(self.low), increasing(self.high), self.low_closed, self.high_closed)

    def exp(self) -> Span:
        largest = math.log(1e300)
        return POSITIVE & Span(
            math.exp(min(self.low, largest)),
            math.exp(max(self.high, -largest)) if self.high < largest else math.inf,
            self.low_closed,
            self.high_closed,
        )

    def log(self) -> Span:
        """The logarithm of the positive values."""
        return self.through(lambda value: math.log(value) if value > 0 else -math.inf)

    def _ends(self) -> tuple[tuple[float, bool], ...]:
        return (self.low, self.low_closed), (self.high, self.high_closed)


def _add(first: float, second: float, undetermined: float) -> float:
    total = first + second
    if math.isnan(total):
        return undetermined
    return 0.0 if abs(total) < CANCELLATION * abs(first) else total


def _multiply(first: float, first_closed: bool, second: float, second_closed: bool) -> tuple[float, bool]:
    if first == 0 or second == 0:
        return 0.0, (first == 0 and first_closed) or (second == 0 and second_closed)
    return first * second, first_closed and second_closed


REAL = Span()
POSITIVE = Span(0.0)
NON_NEGATIVE = Span(0.0, low_closed=True)
UNIT = Span(0.0, 1.0)
