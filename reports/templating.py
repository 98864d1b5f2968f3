"""What the LaTeX and HTML templates share."""

from typing import Any

import jinja2

from checks.running.signature import SIGNATURE
from reports import axes, layout, listings, plots, quoting, tables, wording

_SHARED = {
    "SIGNATURE": SIGNATURE,
    "COLOURS": plots.COLOURS,
    "MEANINGS": wording.MEANINGS,
    "CELL_MEANINGS": wording.CELL_MEANINGS,
    **{
        function.__name__: function
        for function in (
            axes.shown_plots,
            layout.links,
            listings.page_lines,
            plots.colour_of,
            plots.is_sparse,
            tables.cell_notes,
            tables.faulty_cells,
            tables.is_recomputed,
            tables.panels,
            tables.arranged,
            tables.statuses,
            quoting.gist,
            wording.as_noun,
            wording.causes_note,
            wording.counted,
            wording.number,
            wording.lead_in,
            wording.mended_spans,
            wording.point,
            wording.sentence,
            wording.wrong_spans,
        )
    },
}


def environment(**options: Any) -> jinja2.Environment:
    """An environment on reports/templates. `options` say how it escapes."""
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("reports"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        **options,
    )
    templates.globals |= _SHARED
    return templates
