"""Drawing a `Plot` with matplotlib: to a file, or as SVG for a page."""

import io
import math
import warnings
from collections.abc import Sequence
from pathlib import Path
from threading import Lock
from typing import TYPE_CHECKING, Any

from checks.findings import Curve, Plot
from derive.errors import InputError
from numeric.files import write_atomically
from reports.axes import drawable, log_ticks
from reports.formulas.as_text import plain_prose

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Told apart with any colour vision (Okabe and Ito's palette), and by their dashes in grey print.
COLOURS = ("D55E00", "0072B2", "009E73", "CC79A7", "E69F00", "56B4E9", "000000")
_DASHES = ("--", "-", "-.", ":")
_INCHES = (5.2, 3.1)
_FORMATS = {"png": {"Software": None}, "svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}
_SETTINGS: dict[Any, Any] = {"svg.hashsalt": "eqaudit", "svg.fonttype": "none", "font.size": 9}
_drawing = Lock()  # matplotlib's settings are global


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
        colour = f"#{COLOURS[colour_of(plot, index)]}"
        dash = _DASHES[index % len(_DASHES)] if len(plot.curves) > 1 else "-"
        lines += axes.plot(curve.x, curve.y, dash, color=colour, marker="o" if is_sparse(curve) else "", markersize=3)
    axes.set(xlabel=_label(plot.x_label), ylabel=_label(plot.y_label))
    axes.set(xscale="log" if plot.log_x else "linear", yscale="log" if plot.log_y else "linear")
    for name, axis, logarithmic in (("x", axes.xaxis, plot.log_x), ("y", axes.yaxis, plot.log_y)):
        if logarithmic:
            ticks = log_ticks(plot, name)
            axis.set_ticks([tick for tick, _ in ticks], [f"${label}$" for _, label in ticks])
            axis.set_ticks([], minor=True)
    axes.spines[["top", "right"]].set_visible(False)
    if len(lines) > 1:
        axes.legend(lines, [_label(curve.name) for curve in plot.curves], frameon=False)


def colour_of(plot: Plot, index: int) -> int:
    """Which of COLOURS a curve has. A lone curve is blue, since orange stands for what is printed."""
    return index % len(COLOURS) if len(plot.curves) > 1 else 1


def is_sparse(curve: Curve) -> bool:
    """Whether the curve has so few points that each should be shown."""
    return len(curve.x) <= 12


def _label(prose: str) -> str:
    """Plain text, which matplotlib must not take for its own dialect of TeX."""
    return plain_prose(prose).replace("$", r"\$")
