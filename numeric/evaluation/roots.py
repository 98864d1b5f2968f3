"""Roots of real functions, as balls that are shown to hold a change of sign."""

from collections.abc import Callable

from flint import arb, ctx

from numeric.evaluation.errors import Imprecise, NotDefined
from numeric.evaluation.values import widened

RealFunction = Callable[[arb], arb]
MAX_DOUBLINGS = 40  # of a bracket on a log scale: exp(2^40) is beyond any quantile


def root_between(f: RealFunction, low: arb, high: arb) -> arb:
    """The point between `low` and `high` at which `f` changes sign: secant steps, and bisection when they stall."""
    rising = f(low) < 0
    older, newer = (low, f(low)), (high, f(high))
    resolution = max(abs(low), abs(high)) * arb(2) ** (4 - ctx.prec)
    steps = [2 * (high - low)] * 2
    for _ in range(2 * ctx.prec):
        x = (newer[0] - newer[1] * (newer[0] - older[0]) / (newer[1] - older[1])).mid()
        if not (low <= x <= high and abs(x - newer[0]) < steps[-2] / 2):
            x = ((low + high) / 2).mid()
        steps.append(abs(x - newer[0]))
        older, newer = newer, (x, f(x))
        if not (newer[1] < 0 or newer[1] > 0) or steps[-1] < resolution:
            break
        low, high = (x, high) if (newer[1] < 0) == rising else (low, x)
    return _enclosed(f, newer[0], resolution)


def _enclosed(f: RealFunction, x: arb, radius: arb) -> arb:
    for _ in range(ctx.prec // 8):
        if f((x - radius).mid()) * f((x + radius).mid()) < 0:
            return widened(x, 2 * radius)
        radius *= 16
    raise Imprecise("a root could not be enclosed")


def increasing_root(f: RealFunction) -> arb:
    """The root of a function that increases over the whole real line."""
    ends = []
    for direction in (-1, 1):
        for doubling in range(MAX_DOUBLINGS):
            end = arb(direction * 2**doubling)
            value = f(end) * direction
            if value > 0:
                break
            if not value.is_finite():
                raise Imprecise("an inverse function could not be bracketed")
        else:
            raise NotDefined("an inverse function has no value there")
        ends.append(end)
    return root_between(f, *ends)
