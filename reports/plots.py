"""Drawing a `Plot` with matplotlib: to a file, or as SVG for a page."""

import io
import math
import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from threading import Lock
from typing import TYPE_CHECKING, Any

from checks.findings import Curve, Plot
from derive.errors import InputError
from numeric.files import write_atomically
from reports.formulas.as_text import plain_prose

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Told apart with any colour vision (Okabe and Ito's palette), and by their dashes in grey print.
COLOURS = ("D55E00", "0072B2", "009E73", "CC79A7", "E69F00", "56B4E9", "000000")
_DASHES = ("--", "-", "-.", ":")
_INCHES = (5.2, 3.1)
_LARGEST = 1e150  # the plotting libraries overflow on the difference of larger numbers
_LEAST_LOG_FACTOR = 3  # over a narrower range a logarithmic axis has no ticks, and TeX cannot scale it
_FORMATS = {"png": {"Software": None}, "svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}
_SETTINGS: dict[Any, Any] = {"svg.hashsalt": "eqaudit", "svg.fonttype": "none", "font.size": 9}
_drawing = Lock()  # matplotlib's settings are global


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
    log_x = plot.log_x and _spans_factor([x for curve in curves for x in curve.x])
    log_y = plot.log_y and _spans_factor([y for curve in curves for y in curve.y if not math.isnan(y)])
    return replace(plot, curves=tuple(curves), log_x=log_x, log_y=log_y)


def _spans_factor(values: list[float]) -> bool:
    return bool(values) and max(values) >= _LEAST_LOG_FACTOR * min(values)


def save_plots(plots: Sequence[Plot], path: Path) -> None:
    """Draw `plots`, two to a row under their captions, into a .png, .svg or .pdf file."""
    kind = path.suffix.lower().lstrip(".")
    if kind not in _FORMATS:
        raise InputError(f"{path}: the name of a plot must end in .png, .svg or .pdf")
    write_atomically(path, _figure(plots, kind, titled=True))


def plot_svg(plot: Plot) -> str:
    """`plot` without its caption, as an SVG document."""
    return _figure([plot], "svg", titled=False).decode()


def _figure(plots: Sequence[Plot], kind: str, titled: bool) -> bytes:
    import matplotlib
    from matplotlib.figure import Figure

    columns = min(len(plots), 2) or 1
    rows = math.ceil(len(plots) / columns) or 1
    with _drawing, matplotlib.rc_context(_SETTINGS), warnings.catch_warnings(action="ignore"):  # of missing glyphs
        figure = Figure(figsize=(_INCHES[0] * columns, _INCHES[1] * rows), layout="constrained")
        for index, plot in enumerate(plots, 1):
            axes = figure.add_subplot(rows, columns, index)
            _draw(axes, drawable(plot))
            if titled:
                axes.set_title(_label(plot.caption), wrap=True, fontsize="medium")
        content = io.BytesIO()
        figure.savefig(content, format=kind, dpi=150, metadata=_FORMATS[kind])
    return content.getvalue()


def _draw(axes: "Axes", plot: Plot) -> None:
    lines = []
    for index, curve in enumerate(plot.curves):
        colour = f"#{COLOURS[index % len(COLOURS)]}"
        dash = _DASHES[index % len(_DASHES)] if len(plot.curves) > 1 else "-"
        lines += axes.plot(curve.x, curve.y, dash, color=colour, marker="o" if is_sparse(curve) else "", markersize=3)
    axes.set(xlabel=_label(plot.x_label), ylabel=_label(plot.y_label))
    axes.set(xscale="log" if plot.log_x else "linear", yscale="log" if plot.log_y else "linear")
    axes.spines[["top", "right"]].set_visible(False)
    if len(lines) > 1:
        axes.legend(lines, [_label(curve.name) for curve in plot.curves], frameon=False)


def is_sparse(curve: Curve) -> bool:
    """Whether the curve has so few points that each should be shown."""
    return len(curve.x) <= 12


def _label(prose: str) -> str:
    """Plain text, which matplotlib must not take for its own dialect of TeX."""
    return plain_prose(prose).replace("$", r"\$")
