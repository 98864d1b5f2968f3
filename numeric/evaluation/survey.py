"""Finding where an integrand lives: its peaks, their widths, and how far its tails reach.

Everything here works on log |g(u)| in floats. Balls have no overflow, so a peak is seen from any distance.
"""

import math
from dataclasses import dataclass

from flint import arb

from numeric.evaluation.effort import MAX_BITS, target_bits
from numeric.evaluation.errors import Divergent, Exhausted, Imprecise, NotDefined, Unconverged
from numeric.evaluation.integrand import Integrand
from numeric.evaluation.values import NAN, Value, log_size

# Scales from 1e-14 to 1e14. The offset keeps nodes off round numbers, where integrands have removable singularities.
GRID = tuple(sorted(0.0625 + side * u for u in (0.5, 1.5, 2.75, 4.5, 7, 11, 18, 32) for side in (-1, 1)))
GRID_BITS = 1_024  # a first look is not worth more
FARTHEST = 1e12  # in u: x^(-1 + 1e-9) has died by then
FAR = 1e3  # a tail that still rises at x = exp(1000) is taken to rise for ever
EXPLOSIVE = 1e9  # and so is one that has passed exp(1e9) and cannot be followed further
SHOULDER = 2.0  # a peak is resolved when its neighbours are within this of its height
FLAT = 1e-7  # upper bounds that differ by a smaller share may differ by rounding alone
TAIL_MARGIN = 6.0  # a tail is dropped this far below the tolerance
MAX_HALVINGS = 44  # of the bracket of a peak: floats resolve no more


@dataclass(frozen=True)
class Peak:
    """A local maximum of |g|, with the standard deviation of the Gaussian that fits it, at most 1."""

    centre: float
    height: float
    width: float

    @property
    def mass(self) -> float:
        """The logarithm of about what the peak adds to the integral."""
        return self.height + math.log(self.width)


class Survey:
    """Samples of log |g|. A point at which g cannot be evaluated has the height NaN."""

    def __init__(self, integrand: Integrand) -> None:
        self._integrand = integrand
        self._values: dict[float, Value] = {}
        self._heights: dict[float, float] = {}
        self._failure: Exception = Imprecise("the integrand could not be evaluated")
        self._depth = target_bits() * math.log(2) + TAIL_MARGIN

    def height(self, u: float, floor: float | None = None) -> float:
        """log |g(u)|, or a bound on it if that is below `floor`."""
        if u not in self._heights:
            try:
                allowance = arb.pos_inf() if floor is None else arb(floor).exp()
                value = self._integrand(arb(u), allowance, GRID_BITS if u in GRID else MAX_BITS)
                if floor is None and value.is_finite() and not value.rad() * 4 <= value.abs_upper():
                    value = self._sharpened(u, value)
            except Exhausted:
                raise
            except (Unconverged, NotDefined) as failure:
                value, self._failure = NAN, failure
            self._values[u], self._heights[u] = value, log_size(value) if value.is_finite() else math.nan
        return self._heights[u]

    def _sharpened(self, u: float, value: Value) -> Value:
        """A value that is all rounding error, computed again if it could be the highest."""
        highest = max((height for height in self._heights.values() if not math.isnan(height)), default=-math.inf)
        return value if log_size(value) < highest - self._depth else self._integrand(arb(u), None, GRID_BITS)

    def peaks(self) -> list[Peak]:
        """The peaks that matter, from left to right; none if the integrand is zero wherever it was tried."""
        nodes = [u for u in sorted(GRID, key=abs) if not math.isnan(self.height(u))]
        if not nodes or (len(nodes) < len(GRID) and all(self.height(u) == -math.inf for u in nodes)):
            raise self._failure
        nodes.sort()
        nodes = [*reversed(self._uphill(nodes[0], nodes[1:2], -1)), *nodes, *self._uphill(nodes[-1], nodes[-2:-1], 1)]
        peaks = [
            self._climb(left, middle, right)
            for left, middle, right in zip(nodes, nodes[1:], nodes[2:], strict=False)
            if self.height(left) < self.height(middle) >= self.height(right)
        ]
        if not peaks and any(self.height(u) > -math.inf for u in nodes):
            raise Imprecise("the integrand has no peak that could be found")
        heaviest = max((peak.mass for peak in peaks), default=0.0)
        return [peak for peak in peaks if peak.mass >= heaviest - self._depth]

    def _uphill(self, end: float, inner: list[float], direction: int) -> list[float]:
        """Further nodes beyond `end`, for as long as the integrand rises."""
        nodes, stride = [*inner, end], max(abs(end), 1.0)
        if self._values[end].contains(0):
            return []
        while len(nodes) < 2 or self._rises(*nodes[-2:]):
            u = nodes[-1] + direction * stride
            if abs(u) > FARTHEST or stride < abs(u) / 64:
                raise self._verdict(nodes)
            if math.isnan(self.height(u)) or (self._values[u].contains(0) and self._rises(nodes[-1], u)):
                stride /= 4
            else:
                nodes.append(u)
                stride *= 3
        return nodes[len(inner) + 1 :]

    def _rises(self, inner: float, outer: float) -> bool:
        """Compared as balls: far from any peak, two heights may be one float."""
        size = self._values[outer].abs_upper()
        return bool(size > 0 and size >= self._values[inner].abs_upper() * (1 - FLAT))

    def _verdict(self, nodes: list[float]) -> Exception:
        """Why a tail that does not fall has no integral, or why we cannot tell."""
        values = [self._values[u].real for u in nodes[-4:]]
        one_sign = all(value > 0 for value in values) or all(value < 0 for value in values)
        if one_sign and (abs(nodes[-1]) > FAR or self.height(nodes[-1]) > EXPLOSIVE):
            return Divergent("the integral diverges at an endpoint")
        return self._failure

    def _climb(self, left: float, centre: float, right: float) -> Peak:
        height = self.height
        for _ in range(2 * MAX_HALVINGS):
            drops = {side: height(centre) - height(side) for side in (left, right)}
            steep = [
                side for side, drop in drops.items() if drop > SHOULDER or abs(side - centre) > 2 + abs(centre) / 64
            ]
            if not steep:
                widths = [abs(side - centre) / math.sqrt(2 * drop) for side, drop in drops.items() if drop > 0]
                return Peak(centre, height(centre), min([1.0, *widths]))
            trial = (centre + max(steep, key=lambda side: abs(side - centre))) / 2
            if math.isnan(height(trial)):
                raise self._failure
            if height(trial) > height(centre):
                left, centre, right = (left, trial, centre) if trial < centre else (centre, trial, right)
            else:
                left, right = (trial, right) if trial < centre else (left, trial)
        raise Unconverged("the integrand has a spike or a jump")

    def reach(self, peak: Peak, mass: float, direction: int) -> float:
        """The u on one side of `peak` beyond which the tail is negligible beside exp(mass)."""

        def excess(distance: float) -> float:
            floor = mass - self._depth - math.log(distance)
            return self.height(peak.centre + direction * distance, floor - 1) - floor

        known = [(u - peak.centre) * direction for u in self._heights]
        alive = max([distance for distance in known if distance > 0 and excess(distance) > 0], default=peak.width)
        dead = 2 * alive
        while excess(dead) > 0:
            if dead > FARTHEST:
                raise Unconverged("the integrand's tail falls too slowly")
            alive, dead = dead, 2 * dead
        for halving in range(MAX_HALVINGS // 4):
            if halving >= 2 and not math.isnan(excess(dead)):
                return peak.centre + direction * dead
            middle = (alive + dead) / 2
            alive, dead = (middle, dead) if excess(middle) > 0 else (alive, middle)
        raise self._failure
