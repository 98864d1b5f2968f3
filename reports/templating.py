"""What the LaTeX and HTML templates share."""

from typing import Any

import jinja2

from checks.running.signature import SIGNATURE
from reports import axes, erratum, listings, notation, plots, quoting, summary, tables, wording

_SHARED = {
    "SIGNATURE": SIGNATURE,
    "COLOURS": plots.COLOURS,
    "MEANINGS": wording.MEANINGS,
    "CELL_MEANINGS": wording.CELL_MEANINGS,
    **{
        function.__name__: function
        for function in (
            axes.shown_plots,
            erratum.cell_corrections,
            erratum.corrected,
            erratum.fits_a_line,
            erratum.place,
            listings.page_lines,
            notation.explained,
            plots.colour_of,
            plots.is_sparse,
            summary.by_cause,
            summary.by_reason,
            summary.caveat,
            summary.links,
            tables.cell_notes,
            tables.is_recomputed,
            tables.panels,
            tables.arranged,
            tables.statuses,
            quoting.gist,
            wording.as_noun,
            wording.first_sentence,
            wording.named_causes,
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
