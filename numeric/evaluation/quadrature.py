"""Double-exponential quadrature, centred and scaled at the integrand's mode (Takahasi and Mori, 1974)."""

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise

from flint import arb, ctx

from numeric.evaluation.effort import precision, target_bits, tolerance, work
from numeric.evaluation.errors import Imprecise, Unconverged
from numeric.evaluation.integrand import Integrand, Piece
from numeric.evaluation.survey import Peak, Survey
from numeric.evaluation.values import ZERO, Value, widened

SPREAD = 3.0  # the nodes are evenly spaced within this many widths of the mode, and thin out exponentially beyond
MAX_LEVELS = 5  # a smooth integrand needs two or three halvings of the step
MAX_PANELS = 600  # enough for a thousand periods of a wave
LARGEST_HEIGHT = 1e13  # beyond it a float cannot resolve the logarithm of a peak
NODE_SLACK = 16  # an inner integral meets its own tolerance, and must not be refused for that


def integrate(piece: Callable[[], Piece], max_bits: int) -> Value:
    """The integral over a piece, which `piece` builds at the working precision. No node uses more than `max_bits`."""
    integrand = Integrand(piece, max_bits)
    survey = Survey(integrand)
    peaks = survey.peaks()
    if not peaks:
        return ZERO
    main = max(peaks, key=lambda peak: peak.mass)
    if main.height > LARGEST_HEIGHT:
        raise Unconverged("the integral is too large to be computed")
    if main.height < -LARGEST_HEIGHT:
        work.dropped_tail = True
        return widened(arb(0), arb(main.height / 2).exp())
    ends = survey.reach(peaks[0], main.mass, -1), survey.reach(peaks[-1], main.mass, 1)
    function, (start, stop) = _stretched(integrand, main), (arb(_stretch(main, end)) for end in ends)
    value, size = _trapezoid(function, start, stop, _nodes_to_see(peaks, main, ends))
    if value is not None:
        return value
    if piece().may_have_kinks:  # one that lies between a panel's edge and its outermost node would go unnoticed
        raise Unconverged("the quadrature did not converge")
    marks = {_stretch(main, peak.centre + widths * peak.width) for peak in peaks for widths in (-8, 0, 8)}
    return _by_panels(function, [start, *(arb(t) for t in sorted(marks) if start < t < stop), stop], size)


def _stretch(main: Peak, u: float) -> float:
    """The t at which u = centre + SPREAD width sinh(t)."""
    return math.asinh((u - main.centre) / (SPREAD * main.width))


def _nodes_to_see(peaks: list[Peak], main: Peak, ends: tuple[float, float]) -> float:
    """How many nodes it takes not to step over any peak."""
    narrowest = min(_stretch(main, peak.centre + peak.width) - _stretch(main, peak.centre) for peak in peaks)
    return (_stretch(main, ends[1]) - _stretch(main, ends[0])) / narrowest


def _stretched(integrand: Integrand, main: Peak) -> Callable[[arb], Value]:
    """The integrand as a function of t."""
    centre, scale = arb(main.centre), arb(SPREAD * main.width)
    allowance = NODE_SLACK * tolerance() * arb(main.mass).exp()

    def function(t: arb) -> Value:
        sinh, cosh = t.sinh_cosh()
        weight = scale * cosh
        value = integrand((centre + scale * sinh).mid(), allowance / weight) * weight
        if not value.is_finite():
            raise Imprecise("the integrand could not be evaluated at a node")
        return value

    return function


def _trapezoid(function: Callable[[arb], Value], start: arb, stop: arb, least_nodes: float) -> tuple[Value, arb]:
    """The integral, or None if the rule does not settle; and the integral of the modulus."""
    count = max(8, target_bits() // 4)
    total, size, estimates = arb(0), arb(0), []
    for level in range(MAX_LEVELS + 1):
        step = (stop - start) / count
        for k in range(1, count, 2 if level else 1):
            term = function(start + k * step)
            total, size = total + term, size + abs(term)
        estimates.append(total * step)
        error = _error(estimates, size * step) if count >= least_nodes else None
        if error is not None:
            return widened(estimates[-1], error), size * step
        count *= 2
    return None, size * step


def _by_panels(function: Callable[[arb], Value], edges: list[arb], size: arb) -> Value:
    """Gauss-Legendre panels, each halved until that changes nothing: for sharp features away from the mode."""
    rule, goal = _gauss_rule(target_bits() // 5 + 2, ctx.prec), tolerance() * size.abs_upper()

    def panel(low: arb, high: arb) -> tuple[arb, arb, Value]:
        middle, half = (low + high) / 2, (high - low) / 2
        return low, high, half * sum(weight * function(middle + half * node) for node, weight in rule)

    total, waiting = arb(0), [panel(low, high) for low, high in pairwise(edges)]
    for _ in range(MAX_PANELS):
        low, high, whole = waiting.pop()
        halves = panel(low, (low + high) / 2), panel((low + high) / 2, high)
        refined = halves[0][2] + halves[1][2]
        if abs(refined - whole).abs_lower() <= goal:
            total += refined
        else:
            waiting += halves
        if not waiting:
            return widened(total, goal)
    raise Unconverged("the quadrature did not converge")


@lru_cache(maxsize=32)
def _gauss_rule(count: int, bits: int) -> list[tuple[arb, arb]]:
    with precision(bits):
        return [arb.legendre_p_root(count, k, weight=True) for k in range(count)]


def _error(estimates: list[Value], size: arb) -> arb | None:
    """The error of the last estimate, if it is small enough beside `size`, the integral of the modulus.

    Each halving of the step squares the error. We assume only that it falls by the same factor as before, and
    only once three quarters of the digits have been seen to agree.
    """
    changes = [abs(after.mid() - before.mid()) for before, after in pairwise(estimates[-3:])]
    goal = tolerance() * size.abs_upper()
    if changes and changes[-1] <= goal + 2 * estimates[-1].rad():
        return changes[-1] + goal
    if len(changes) == 2 and changes[1] ** 2 <= goal * changes[0] and changes[1] * tolerance() ** 0.25 <= goal:
        return goal
    return None
