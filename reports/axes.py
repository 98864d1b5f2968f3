"""Which points of a plot are shown, and where its ticks stand, for TeX and matplotlib alike."""

import math
from collections.abc import Sequence
from dataclasses import replace

from checks.findings import Curve, Finding, Plot

_LARGEST = 1e150  # the plotting libraries overflow on the difference of larger numbers
_LEAST_LOG_FACTOR = 3  # over a narrower range a logarithmic axis has no ticks, and TeX cannot scale it
_MOST_TICKS = 5
_MARGIN = 0.04  # of its range: an axis reaches at least so far beyond the points
_COMPARISON = ("printed", "derived")  # the names of its curves
_VISIBLE_GAP = 0.04  # of the height of a plot: a millimetre on the page
_SHARE = 4  # one point in this many must show a gap, and as many may be cut from the ends
_MOST_COMPARED = 400  # points: the search for a window is quadratic
_POLE_POINTS = 4


def shown_plots(finding: Finding) -> list[Plot]:
    """The plots of `finding` that show something."""
    plots = map(drawable, finding.plots)
    return [plot for plot in (_told_apart(plot) if _is_comparison(plot) else plot for plot in plots) if plot.curves]


def drawable(plot: Plot) -> Plot:
    """`plot` with NaN for each point that its axes cannot show, and without the curves that have no other."""

    def shown(value: float, logarithmic: bool) -> bool:
        return abs(value) < _LARGEST and (not logarithmic or value > 1 / _LARGEST)

    curves = []
    for curve in plot.curves:
        points = [
            (x, y if shown(y, plot.log_y) else math.nan)
            for x, y in zip(curve.x, curve.y, strict=False)
            if shown(x, plot.log_x)
        ]
        if any(not math.isnan(y) for _, y in points):
            curves.append(Curve(curve.name, *zip(*points, strict=True)))
    kept = replace(plot, curves=tuple(curves))
    log_x, log_y = plot.log_x and _spans_factor(values(kept, "x")), plot.log_y and _spans_factor(values(kept, "y"))
    return replace(kept, log_x=log_x, log_y=log_y)


def values(plot: Plot, axis: str) -> list[float]:
    """The coordinates of all points along the axis `x` or `y`."""
    return [value for curve in plot.curves for value in getattr(curve, axis) if not math.isnan(value)]


def log_ticks(plot: Plot, axis: str) -> list[tuple[float, str]]:
    """The ticks of a logarithmic axis and their labels as LaTeX: at the points if they are few, or at round numbers."""
    points = sorted(set(values(plot, axis)))
    if axis == "x" and len(points) <= _MOST_TICKS and all(point.is_integer() and point < 1e6 for point in points):
        return [(point, f"{point:.0f}") for point in points]
    low, high = math.log10(points[0]), math.log10(points[-1])
    margin = _MARGIN * (high - low)
    powers = range(math.ceil(low - margin), math.floor(high + margin) + 1)
    if len(powers) > 1:
        return [(10.0**power, f"10^{{{power}}}") for power in powers[:: math.ceil(len(powers) / _MOST_TICKS)]]
    return [
        (digit * 10.0**power, f"{digit * 10.0**power:g}" if abs(power) < 4 else rf"{digit}\times10^{{{power}}}")
        for power in range(math.floor(low), math.ceil(high) + 1)
        for digit in ((1, 2, 5) if high - low > 1 else (1, 1.5, 2, 3, 5, 7))
        if low <= power + math.log10(digit) <= high
    ]


def _spans_factor(values: list[float]) -> bool:
    return bool(values) and max(values) >= _LEAST_LOG_FACTOR * min(values)


def _is_comparison(plot: Plot) -> bool:
    if tuple(curve.name for curve in plot.curves) != _COMPARISON:
        return False
    printed, derived = plot.curves
    return (
        printed.x == derived.x and len(printed.x) <= _MOST_COMPARED and not any(map(math.isnan, printed.y + derived.y))
    )


def _told_apart(plot: Plot) -> Plot:
    """A comparison without the ends at which it soars and flattens the rest; with no curves if they still coincide."""
    scale = math.log if plot.log_y else float
    pairs = [(scale(printed), scale(derived)) for printed, derived in zip(*(c.y for c in plot.curves), strict=True)]
    start, end = 0, len(pairs)
    while not _differ_visibly(pairs[start:end]):
        if len(pairs) - (end - start) >= len(pairs) // _SHARE:
            return replace(plot, curves=())
        if _height(pairs[start + 1 : end]) <= _height(pairs[start : end - 1]):
            start += 1
        else:
            end -= 1
    curves = (_cut_at_poles(Curve(curve.name, curve.x[start:end], curve.y[start:end])) for curve in plot.curves)
    return drawable(replace(plot, curves=tuple(curves)))


def _height(pairs: Sequence[tuple[float, float]]) -> float:
    return max(map(max, pairs)) - min(map(min, pairs))


def _differ_visibly(pairs: Sequence[tuple[float, float]]) -> bool:
    least = _VISIBLE_GAP * _height(pairs)
    return _SHARE * sum(abs(printed - derived) > least for printed, derived in pairs) >= len(pairs)


def _cut_at_poles(curve: Curve) -> Curve:
    """`curve` with a gap wherever it runs off one way and comes back from the other."""
    points = list(zip(curve.x, curve.y, strict=True))
    for index in reversed(range(len(points) - _POLE_POINTS + 1)):
        before, left, right, after = curve.y[index : index + _POLE_POINTS]
        if left * right < 0 and 0 < before / left < 1 and 0 < after / right < 1:
            points.insert(index + 2, ((curve.x[index + 1] + curve.x[index + 2]) / 2, math.nan))
    return Curve(curve.name, *zip(*points, strict=True))
