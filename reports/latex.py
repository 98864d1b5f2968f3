"""Reports and errata as standalone LaTeX. Every value in a template is escaped unless a filter here made it."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import jinja2

from checks.findings import Curve, PaperFindings, Plot
from reports.axes import log_ticks, values
from reports.escaping import latex_text
from reports.formulas.as_latex import latex_cell, latex_code, latex_display, latex_prose
from reports.layout import lay_out
from reports.templating import environment

_DIGITS = 5  # significant, of a plotted coordinate
_FLAT = 1e-3  # a relative range below which TeX's arithmetic cannot scale an axis
_DEEPEST_INDENT = 16
_MOST_POINTS = 400  # of a curve: TeX's memory is fixed


class _Latex(str):
    """Text that is safe LaTeX already."""


def latex_report(paper: PaperFindings) -> str:
    """The full report on `paper`."""
    return _templates().get_template("report.tex").render(layout=lay_out(paper))


def latex_erratum(paper: PaperFindings) -> str:
    """A corrigendum for `paper`, without what may be only a scan's fault."""
    return _templates().get_template("erratum.tex").render(layout=lay_out(paper))


@cache
def _templates() -> jinja2.Environment:
    filters: dict[str, Callable[..., str]] = {
        "prose": latex_prose,
        "display": latex_display,
        "cell": latex_cell,
        "code": _code,
        "coordinates": _coordinates,
        "axis_options": _axis_options,
    }
    templates = environment(
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
        finalize=lambda value: value if isinstance(value, _Latex) else latex_text(str(value)),
    )
    templates.filters |= {name: _trusted(function) for name, function in filters.items()}
    templates.filters["latex"] = _Latex  # for the output of a template's own macro
    return templates


def _trusted(function: Callable[..., str]) -> Callable[..., _Latex]:
    def trusted(*arguments: Any) -> _Latex:
        return _Latex(function(*arguments))

    return trusted


def _code(line: str) -> str:
    """A line of a program, which keeps its indentation and breaks within a word only if it must."""
    indent = min(len(line) - len(line.lstrip(" ")), _DEEPEST_INDENT)
    return "~" * indent + latex_code(line.strip()).replace(r"\allowbreak{}", r"\penalty500{}")


def _coordinates(curve: Curve) -> str:
    stride = math.ceil(len(curve.x) / _MOST_POINTS)
    return " ".join(
        f"({x:.{_DIGITS}g},{y:.{_DIGITS}g})" for x, y in zip(curve.x[::stride], curve.y[::stride], strict=True)
    )


def _axis_options(plot: Plot) -> str:
    options = []
    for axis, logarithmic in (("x", plot.log_x), ("y", plot.log_y)):
        low, high = min(values(plot, axis)), max(values(plot, axis))
        if logarithmic:
            ticks = log_ticks(plot, axis)
            places, labels = ",".join(f"{tick:g}" for tick, _ in ticks), ",".join(f"${label}$" for _, label in ticks)
            options.append(f"{axis}mode=log, {axis}tick={{{places}}}, {axis}ticklabels={{{labels}}}")
        if high - low <= _FLAT * max(abs(low), abs(high)):
            margin = abs(high) / 10 or 1
            options.append(f"{axis}min={low - margin:.{_DIGITS}g}, {axis}max={high + margin:.{_DIGITS}g}")
    return ", ".join(options)
