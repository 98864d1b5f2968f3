"""Integrals of a factor against a weight that is given by its logarithm, in doubles or in mpmath."""

import functools
import itertools
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import mpmath as mp
import numpy as np

from numeric.codegen.runtime.arguments import Real

_MAX_NODES = 5_000_000
_MAX_PER_UNIT = 1024
_MAX_REACH = (40, 400)  # of a box, in half units: on a log scale, and on the real line, where tails may be powers
_FAINT = -1e5  # a log weight this far below its peak is zero, whatever the factor
_WEIGHT_BITS = 64  # what a log weight of 1e19 takes from the precision of the weights
_NOISE = 1e-8  # the greatest rounding error of a weight; such errors average out over the nodes
_Ranges = Sequence[tuple[Any, Any]]


class _Arithmetic(NamedTuple):
    """Doubles or mpmath numbers, in NumPy arrays. `lift` makes a function of numbers take such arrays."""

    lift: Callable[[Callable[..., Any]], Callable[..., Any]]
    exp: Callable[[Any], Any]
    log: Callable[[Any], Any]
    one: Any
    rounding: Any
    tolerance: Any


class _Nodes(NamedTuple):
    """A converged rule: the factor's values, weights that add up to 1, and the log of the weight's integral."""

    values: Any
    weights: Any
    log_mass: Any


def _doubles() -> _Arithmetic:
    return _Arithmetic(lambda function: function, np.exp, np.log, 1.0, 1e-16, 1e-13)


def _multiprecision(dimensions: int) -> _Arithmetic:
    def lift(function: Callable[..., Real]) -> Callable[..., Any]:
        @functools.cache  # a finer or a wider rule keeps the nodes of the last
        def at_node(*point: Real) -> Real:
            try:
                return function(*point)
            except ZeroDivisionError:  # the node has been rounded to an endpoint
                return mp.nan

        return lambda *arrays: np.frompyfunc(at_node, len(arrays), 1)(*arrays)

    guard_bits = 8 if dimensions == 1 else 44  # nodes multiply with dimensions, so spend none on the guard bits
    return _Arithmetic(lift, lift(mp.exp), lift(mp.log), mp.mpf(1), mp.eps / 2**_WEIGHT_BITS, mp.eps * 2**guard_bits)


def _from_real_line(u: Any, low: Any, high: Any, numbers: _Arithmetic) -> tuple[Any, Any]:
    """The point x(u) between `low` and `high`, and log dx/du."""
    if low == -np.inf and high == np.inf:
        return u, 0 * u
    if high == np.inf:
        return numbers.exp(u) + low, u
    if low == -np.inf:
        return -numbers.exp(u) + high, u
    odds = numbers.exp(-abs(u))
    share = odds / (1 + odds) * (high - low)
    return np.where(u < 0, share + low, -share + high), -abs(u) + numbers.log((1 + odds) ** -2 * (high - low))


def _line_peak(height: Callable[[float], Any]) -> tuple[float, float]:
    """Where a function of one variable is highest, and its width there."""
    points = [-1.0, 0.0, 1.0]
    heights = [height(point) for point in points]
    for _ in range(200):
        best = max(range(len(points)), key=lambda k: (heights[k], -abs(k - 1)))
        if best in (0, len(points) - 1):
            trial = 3 * points[best] - 2 * points[1 if best == 0 else -2]
        else:
            points, heights = points[best - 1 : best + 2], heights[best - 1 : best + 2]
            drops = {points[k]: float(heights[1] - heights[k]) for k in (0, 2)}
            near = 2 + 1e-9 * abs(points[1])  # between level points further apart, a heavy tail can hide its peak
            steep = [point for point, drop in drops.items() if not (drop < 2 and abs(point - points[1]) < near)]
            if not steep:
                return points[1], min(
                    abs(point - points[1]) / (2 * drop + 0.01) ** 0.5 for point, drop in drops.items()
                )
            trial = (points[1] + max(steep, key=lambda point: abs(point - points[1]))) / 2
        place = int(np.searchsorted(points, trial))
        points.insert(place, trial)
        heights.insert(place, height(trial))
    raise ArithmeticError("the integrand has no peak that can be found")


def _frame(height: Callable[[Any], Any], dimensions: int) -> tuple[Any, Any]:
    """The mode of a log density, and axes along which the density is about standard normal."""
    centre, axes = np.zeros(dimensions), np.eye(dimensions)

    def along(start: Any, axis: Any) -> Callable[[float], Any]:
        return lambda distance: height(start + distance * axis)

    def bend(first: Any, second: Any) -> float:
        corners = itertools.product((0.5, -0.5), repeat=2)
        return float(sum(-4 * a * b * height(centre + a * first + b * second) for a, b in corners))

    for _ in range(100):
        moved = 0.0
        for k in range(dimensions):
            shift, width = _line_peak(along(centre, axes[k]))
            centre, moved = centre + shift * axes[k], max(moved, abs(shift) / width)
            axes[k] *= min(width, 1 / np.linalg.norm(axes[k]))
        if dimensions == 1:
            break
        curvature = np.array([[bend(first, second) for second in axes] for first in axes])
        if np.isfinite(curvature).all():
            sizes, directions = np.linalg.eigh(curvature)
            axes = (directions / np.sqrt(np.clip(sizes, 0.01, 100))).T @ axes
            axes /= np.maximum(1, np.linalg.norm(axes, axis=1, keepdims=True))
            if moved < 0.5 and sizes[0] > 0.2 * sizes[-1]:
                break
    return centre, axes


class _Integrand:
    """The factor and the weight on the whole of R^d, centred at the mode and stretched by sinh on each axis."""

    def __init__(self, factor: Any, log_weight: Any, ranges: _Ranges, numbers: _Arithmetic) -> None:
        self.factor, self.log_weight = numbers.lift(factor), numbers.lift(log_weight)
        self.ranges, self.numbers = ranges, numbers
        self.centre, axes = _frame(self.height, len(ranges))
        self.axes = 3 * axes * numbers.one
        self.peak = self.height(self.centre)

    def heights(self, u: Any) -> tuple[list[Any], Any]:
        mapped = [_from_real_line(row, *ends, self.numbers) for row, ends in zip(u, self.ranges, strict=True)]
        points = [point for point, _ in mapped]
        heights = self.log_weight(*points) + sum(log_slope for _, log_slope in mapped)
        return points, np.where(abs(heights) < np.inf, heights, -np.inf)

    def height(self, u: Any) -> Any:
        return self.heights(u[:, None] * self.numbers.one)[1][0]

    def grid(self, box: Any, per_unit: int) -> tuple[Any, Any]:
        """The factor and the weight at the nodes of a box, whose corners are given in half units."""
        lines = [np.arange(low * per_unit // 2, high * per_unit // 2 + 1) for low, high in box]
        shape = [len(line) for line in lines]
        reach = [_MAX_REACH[bool(low == -np.inf and high == np.inf)] for low, high in self.ranges]
        if np.prod(shape) > _MAX_NODES or per_unit > _MAX_PER_UNIT or (np.abs(box).max(axis=1) > reach).any():
            raise ArithmeticError("the integral does not converge for these arguments, or too slowly")
        growths = [self.numbers.exp(line * self.numbers.one / per_unit) for line in lines]
        growth = np.array([part.ravel() for part in np.meshgrid(*growths, indexing="ij")])
        points, heights = self.heights(self.centre[:, None] + self.axes.T @ ((growth - 1 / growth) / 2))
        values, weights, live = 0 * growth[0], 0 * growth[0], heights - self.peak > _FAINT
        cells = np.prod((growth + 1 / growth)[:, live] / (2 * per_unit), axis=0)
        weights[live] = self.numbers.exp(heights[live] - self.peak) * cells
        values[live] = self.factor(*(point[live] for point in points))
        return np.where(abs(values) < np.inf, values, 0).reshape(shape), weights.reshape(shape)


def _rule(factor: Any, log_weight: Any, ranges: _Ranges, numbers: _Arithmetic, power: int = 1) -> _Nodes:
    """The trapezoid rule: its box grows until the faces are negligible, then its step halves until it settles."""
    integrand = _Integrand(factor, log_weight, ranges, numbers)
    noise = abs(integrand.peak) * numbers.rounding
    if not noise < _NOISE:
        raise ArithmeticError("the integrand is too sharp for this precision")
    box, per_unit = np.array([[-4, 4]] * len(ranges)), 2
    while True:
        values, weights = integrand.grid(box, per_unit)
        terms = [weights, weights * values**power]
        shares = sum(abs(term) / (abs(term).sum() or 1) for term in terms)
        faces = [[np.take(shares, [end], axis).sum() for end in (0, -1)] for axis in range(len(ranges))]
        cut = np.array(faces) > numbers.tolerance
        if cut.any():
            box = box + cut * [-1, 1]
            continue
        alternate = (slice(None, None, 2),) * len(ranges)
        change = max(abs(t.sum() - t[alternate].sum() * 2 ** len(ranges)) / (abs(t).sum() or 1) for t in terms)
        if per_unit > 2 and change < numbers.tolerance**0.75 + noise:  # each halving nearly squares the error
            volume = mp.det(mp.matrix(integrand.axes.tolist()))
            mass = weights.sum() * type(numbers.one)(abs(volume))
            return _Nodes(values, weights / weights.sum(), integrand.peak + numbers.log(mass))
        per_unit *= 2


def _mean_of(nodes: _Nodes) -> Any:
    return (nodes.weights * nodes.values).sum()


def _variance_of(nodes: _Nodes) -> Any:
    return (nodes.weights * (nodes.values - _mean_of(nodes)) ** 2).sum()


def _rule_in_doubles(factor: Any, log_weight: Any, ranges: _Ranges, power: int = 1) -> _Nodes:
    """The rule, or NaN if doubles cannot resolve the integrand."""
    try:
        return _rule(factor, log_weight, ranges, _doubles(), power)
    except ArithmeticError:
        return _Nodes(np.array(np.nan), np.array(np.nan), np.nan)


def _rule_mp(factor: Any, log_weight: Any, ranges: _Ranges, power: int = 1) -> _Nodes:
    """The rule, to the working precision."""
    numbers = _multiprecision(len(ranges))
    with mp.extraprec(_WEIGHT_BITS), np.errstate(all="ignore"):
        return _rule(factor, log_weight, ranges, numbers, power)


def _expectation(factor: Any, log_weight: Any, *ranges: tuple[Any, Any]) -> Any:
    """The mean of `factor` under the density that is proportional to exp(log_weight)."""
    nodes = _rule_in_doubles(factor, log_weight, ranges)
    mean = _mean_of(nodes)
    return mean if abs(mean) >= 1e-5 * (nodes.weights * abs(nodes.values)).sum() else np.nan  # else it cancelled


def _variance(factor: Any, log_weight: Any, *ranges: tuple[Any, Any]) -> Any:
    """The variance of `factor` under the density that is proportional to exp(log_weight)."""
    nodes = _rule_in_doubles(factor, log_weight, ranges, power=2)
    variance = _variance_of(nodes)
    return variance if variance > 1e-11 * _mean_of(nodes) ** 2 else np.nan  # else the nodes' rounding shows


def _log_integral(log_weight: Any, *ranges: tuple[Any, Any]) -> Any:
    """The logarithm of the integral of exp(log_weight)."""
    return _rule_in_doubles(lambda *_: 1, log_weight, ranges).log_mass


def _log_expectation(log_factor: Any, log_weight: Any, *ranges: tuple[Any, Any]) -> Any:
    """The logarithm of the mean of exp(log_factor), whose mass may lie far out in a tail of the weight."""
    tilted = _log_integral(lambda *point: log_factor(*point) + log_weight(*point), *ranges)
    rough = tilted - _log_integral(log_weight, *ranges)
    if abs(rough) < 0.1:
        return np.log1p(_expectation(lambda *point: np.expm1(log_factor(*point)), log_weight, *ranges))
    if abs(tilted) < 1e4 or not rough > -750:
        return rough
    # On common nodes, the rounding errors of a large log weight cancel.
    closer = rough + np.log(_expectation(lambda *point: np.exp(log_factor(*point) - rough), log_weight, *ranges))
    return closer if abs(closer - rough) < 1e-6 else np.nan


def _log_expectation_mp(log_factor: Any, log_weight: Any, *ranges: tuple[Real, Real]) -> Real:
    """The logarithm of the mean of exp(log_factor), whose mass may lie far out in a tail of the weight."""
    tilted = _log_integral_mp(lambda *point: log_factor(*point) + log_weight(*point), *ranges)
    untilted = _log_integral_mp(log_weight, *ranges)
    return mp.fsub(tilted, untilted, exact=True)


def _expectation_mp(factor: Any, log_weight: Any, *ranges: tuple[Real, Real]) -> Real:
    """The mean of `factor` under the density that is proportional to exp(log_weight)."""
    return _mean_of(_rule_mp(factor, log_weight, ranges))


def _variance_mp(factor: Any, log_weight: Any, *ranges: tuple[Real, Real]) -> Real:
    """The variance of `factor` under the density that is proportional to exp(log_weight)."""
    return _variance_of(_rule_mp(factor, log_weight, ranges, power=2))


def _log_integral_mp(log_weight: Any, *ranges: tuple[Real, Real]) -> Real:
    """The logarithm of the integral of exp(log_weight)."""
    return _rule_mp(lambda *_: 1, log_weight, ranges).log_mass


def _for_each(function: Callable[..., Any], *values: Any) -> Any:
    """The function at each element of its broadcast arguments: every integral has nodes of its own."""
    return np.vectorize(lambda *numbers: function(*map(np.float64, numbers)), otypes=[float])(*values)
