"""Limits and derivatives, from values taken very close to the point at a precision that can tell them apart."""

from collections.abc import Callable
from math import comb

from flint import arb, ctx, fmpq

from numeric.evaluation.effort import MAX_BITS, precision, target_bits, tolerance
from numeric.evaluation.errors import Divergent, Imprecise, Unconverged
from numeric.evaluation.values import NAN, ZERO, Infinite, Value, ball, log_size, widened

Maker = Callable[[], Callable[[Value], Value]]  # builds a function at the working precision
STEADY = 1.5  # a log size that grows by this factor when the distance is squared belongs to a power of the distance


def limit(function: Maker, place: Callable[[], Value], side: int, max_bits: int) -> Value:
    """The limit at `place` from above (`side` 1) or below (-1). Each try squares the distance."""
    small, depth = tolerance(), target_bits() // 2
    values: list[Value] = []
    while 2 * depth <= max_bits:
        value = _near(function, place, side, 3 ** (2 * depth // 3) + len(values), max_bits)
        if not value.is_finite():
            break
        values.append(value)
        if len(values) >= 2 and abs(value - values[-2]) <= small * abs(value):
            return widened(value, small * abs(value))
        depth *= 2
    return _extreme(values, small)


def _near(function: Maker, place: Callable[[], Value], side: int, closeness: int, max_bits: int) -> Value:
    """The value at a distance of 1 / closeness, or at `closeness` on the way to infinity."""
    wanted, bits = target_bits() + 4, ctx.prec + closeness.bit_length()
    while bits <= 4 * max_bits:
        with precision(bits):
            end = place()
            try:
                value = ball(
                    function()(fmpq(end.sign * closeness) if type(end) is Infinite else end + fmpq(side, closeness))
                )
            except Imprecise:
                value = NAN
        if value.is_finite() and (value.is_zero() or value.rel_accuracy_bits() >= wanted):
            return value
        bits *= 2
    return NAN


def _extreme(values: list[Value], small: arb) -> Value:
    """Zero, or Divergent, for values that fall or grow steadily."""
    if len(values) >= 3:
        first, second, third = map(log_size, values[-3:])
        if third < min(0, STEADY * second) and second < first and third < log_size(small * values[0]):
            return ZERO
        one_sign = all(value.real * values[-1].real > 0 for value in values)
        if one_sign and third > 1 and third - second >= second - first - 0.01 > 0.1:
            raise Divergent("the limit is infinite")
    raise Unconverged("the limit could not be found")


def derivative(function: Maker, x: Value, order: int) -> Value:
    """A derivative by central differences with two steps, whose disagreement bounds the error of the smaller."""
    depth = target_bits() // 2 + 8
    scale = ball(x).abs_upper() if x != 0 else arb(1)
    step = fmpq(2) ** (int(log_size(scale.min(arb(1))) * 1.44) - depth)
    bits = ctx.prec + order * (depth + 2 + max(0, int(log_size(scale) * 1.44)))
    if bits > MAX_BITS:
        raise Unconverged("the derivative's order is too high")
    with precision(bits):
        f = function()
        offsets = {stride * (order - 2 * j) for stride in (1, 2) for j in range(order + 1)}
        values = {offset: ball(f(x + offset * step)) for offset in sorted(offsets)}
        fine, coarse = (
            sum((-1) ** j * comb(order, j) * values[stride * (order - 2 * j)] for j in range(order + 1))
            / (2 * stride * step) ** order
            for stride in (1, 2)
        )
        return widened(fine, abs(fine - coarse))
