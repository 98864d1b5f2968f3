"""Double-exponential quadrature, centred and scaled at the integrand's mode (Takahasi and Mori, 1974)."""

import math
from collections.abc import Callable
from itertools import pairwise

from flint import arb

from numeric.evaluation.effort import target_bits, tolerance
from numeric.evaluation.errors import Imprecise, Unconverged
from numeric.evaluation.integrand import Integrand, Piece
from numeric.evaluation.survey import Peak, Survey
from numeric.evaluation.values import ZERO, Value, widened

SPREAD = 3.0  # the nodes are evenly spaced within this many widths of the mode, and thin out exponentially beyond
MAX_LEVELS = 8  # a smooth integrand needs two or three halvings of the step; an oscillating one may need all
NODE_SLACK = 16  # an inner integral meets its own tolerance, and must not be refused for that


def integrate(piece: Callable[[], Piece], max_bits: int) -> Value:
    """The integral over a piece, which `piece` builds at the working precision. No node uses more than `max_bits`."""
    integrand = Integrand(piece, max_bits)
    survey = Survey(integrand)
    peaks = survey.peaks()
    if not peaks:
        return ZERO
    main = max(peaks, key=lambda peak: peak.mass)
    ends = survey.reach(peaks[0], main.mass, -1), survey.reach(peaks[-1], main.mass, 1)
    return _trapezoid(integrand, main, ends, _nodes_to_see(peaks, main, ends))


def _stretch(main: Peak, u: float) -> float:
    """The t at which u = centre + SPREAD width sinh(t)."""
    return math.asinh((u - main.centre) / (SPREAD * main.width))


def _nodes_to_see(peaks: list[Peak], main: Peak, ends: tuple[float, float]) -> float:
    """How many nodes it takes not to step over any peak."""
    narrowest = min(_stretch(main, peak.centre + peak.width) - _stretch(main, peak.centre) for peak in peaks)
    return (_stretch(main, ends[1]) - _stretch(main, ends[0])) / narrowest


def _trapezoid(integrand: Integrand, main: Peak, ends: tuple[float, float], least_nodes: float) -> Value:
    start, stop = (arb(_stretch(main, end)) for end in ends)
    centre, scale = arb(main.centre), arb(SPREAD * main.width)
    allowance = NODE_SLACK * tolerance() * arb(main.mass).exp()
    count = max(8, target_bits() // 4)
    total, size, estimates = arb(0), arb(0), []
    for level in range(MAX_LEVELS + 1):
        step = (stop - start) / count
        for k in range(1, count, 2 if level else 1):
            sinh, cosh = (start + k * step).sinh_cosh()
            weight = scale * cosh
            term = integrand((centre + scale * sinh).mid(), allowance / weight) * weight
            total, size = total + term, size + abs(term)
        if not total.is_finite():
            raise Imprecise("the integrand could not be evaluated at a node")
        estimates.append(total * step)
        error = _error(estimates, size * step) if count >= least_nodes else None
        if error is not None:
            return widened(estimates[-1], error)
        count *= 2
    raise Unconverged("the quadrature did not converge")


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
