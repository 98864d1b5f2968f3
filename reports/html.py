"""Reports and the index of an archive as single HTML files that need no network."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import jinja2

from checks.findings import PaperFindings, Plot
from reports.escaping import printable
from reports.formulas.as_mathml import html_display, html_prose
from reports.formulas.as_text import plain_prose
from reports.layout import lay_out
from reports.plots import plot_svg
from reports.templating import environment
from reports.wording import Tally


@dataclass(frozen=True)
class IndexRow:
    """What the index says of one paper. `files` are the names of its reports, by format."""

    id: str
    title: str
    tally: Tally
    error: str | None
    files: dict[str, str]


def html_report(paper: PaperFindings) -> str:
    """The full report on `paper`."""
    return _templates().get_template("report.html").render(layout=lay_out(paper))


def html_index(rows: Sequence[IndexRow]) -> str:
    """A page that lists the papers of a run, those with most errors first."""
    ordered = sorted(rows, key=lambda row: -row.tally.refuted)
    return _templates().get_template("index.html").render(rows=ordered)


@cache
def _templates() -> jinja2.Environment:
    templates = environment(autoescape=True)
    templates.filters |= {
        "prose": html_prose,
        "display": html_display,
        "plain": plain_prose,
        "printable": printable,
        "image": _image,
    }
    return templates


def _image(plot: Plot) -> str:
    """A data address: as an image, an SVG can run no script."""
    return f"data:image/svg+xml;base64,{base64.b64encode(plot_svg(plot).encode()).decode()}"
