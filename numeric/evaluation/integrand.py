"""An integrand carried to the whole real line, where singular endpoints and long tails are both exponential decay."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from flint import arb, ctx

from numeric.evaluation.effort import MAX_BITS, precision
from numeric.evaluation.errors import Imprecise
from numeric.evaluation.values import NAN, Infinite, Value, ball

BITS_PER_NAT = 1 / math.log(2)
SPARE_BITS = 12  # a node this much closer to an endpoint than the interval is long needs no longer mantissa


@dataclass(frozen=True)
class Piece:
    """A function that is smooth between `low` and `high`, where low < high."""

    function: Callable[[Value], Value]
    low: Value
    high: Value
    may_have_kinks: bool = False  # that the search for breakpoints missed


def place(low: Value, high: Value, u: arb) -> tuple[arb, arb]:
    """The point x(u) between `low` and `high`, and dx/du. The point is exact, and as long as its endpoint needs."""
    if type(low) is Infinite and type(high) is Infinite:
        x, slope = u.sinh_cosh()
        return x.mid(), slope
    if type(high) is Infinite:
        end, step = low, u.exp()
        slope = step
    elif type(low) is Infinite:
        end, step = high, -(-u).exp()
        slope = -step
    else:
        odds = (-abs(u)).exp()
        distance = (high - low) * odds / (1 + odds)
        end, step = (low, distance) if u < 0 else (high, -distance)
        slope = distance / (1 + odds)
    if end == 0:
        return step.mid(), slope
    hidden = float((abs(end / step) + 1).log()) * BITS_PER_NAT
    if hidden < SPARE_BITS:
        return (end + step).mid(), slope
    if not hidden < MAX_BITS or (type(end) is arb and not end.rad() * 2**SPARE_BITS < abs(step)):
        raise Imprecise("a node cannot be told from its endpoint")
    with precision(ctx.prec + int(hidden)):
        return (end + step).mid(), slope


class Integrand:
    """g(u) = f(x(u)) dx/du. A node that loses its digits is computed again, alone, at a higher precision."""

    def __init__(self, piece: Callable[[], Piece], max_bits: int) -> None:
        self._make = piece
        self._max_bits = max_bits
        self._pieces = {ctx.prec: piece()}

    def __call__(self, u: arb, allowance: arb | None, max_bits: int = MAX_BITS) -> Value:
        """g(u), to an absolute `allowance` if one is given and else to a few digits, as far as precision can."""
        bits = ctx.prec
        value = self._attempt(u)
        while not _suffices(value, allowance) and 2 * bits <= min(self._max_bits, max(max_bits, 4 * ctx.prec)):
            bits *= 2
            with precision(bits):
                value, before = self._attempt(u), value
            if before.is_finite() and not value.rad() * 2 < before.rad():
                break  # the error comes from the inputs
        return value

    def _attempt(self, u: arb) -> Value:
        try:
            piece = self._pieces.get(ctx.prec) or self._pieces.setdefault(ctx.prec, self._make())
            x, slope = place(piece.low, piece.high, u)
            return ball(piece.function(x)) * slope
        except Imprecise:
            return NAN


def _suffices(value: Value, allowance: arb | None) -> bool:
    if allowance is None:
        return bool(value.is_finite() and value.rad() * 1024 <= value.abs_upper())
    return bool(value.rad() <= allowance and value.is_finite())
