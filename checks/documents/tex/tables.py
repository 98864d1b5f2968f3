"""The cells of a LaTeX table."""

import re

from checks.documents.arguments import GROUP, OPTION, outer_parts
from checks.documents.traced import Traced

_COLUMNS = re.compile(rf"(?:\s*+{OPTION})?\s*+{GROUP}")
_RULES = re.compile(
    rf"\\(?:hline|(?:top|mid|bottom)rule|addlinespace|end(?:first)?head|end(?:last)?foot)\b(?:{OPTION})?"
    rf"|\\(?:cline|cmidrule|rowcolor|caption|label)(?:\([lr]*+\))?{GROUP}|\\multirow\s*+{GROUP}\s*+(?:{GROUP}|\*)"
    r"|(?<=\\\\)\[[^\[\]]{0,20}+\]"
)
_SPANNING = re.compile(rf"\s*+\\multicolumn\s*+\{{\s*+([12]?[0-9])\s*+\}}\s*+{GROUP}")


def table_rows(environment: str, body: Traced) -> list[list[Traced]]:
    """The rows of a tabular environment that hold anything."""
    for _ in range(2 if environment in ("tabular*", "tabularx", "tabulary") else 1):
        columns = _COLUMNS.match(body.text)
        body = body[columns.end() :] if columns else body
    body = body.sub(_RULES, " ")
    return [_cells(body[start:end]) for start, end in outer_parts(body.text, r"\\") if body.text[start:end].strip()]


def _cells(row: Traced) -> list[Traced]:
    cells = []
    for start, end in outer_parts(row.text, "&"):
        spanning = _SPANNING.match(row.text, start, end)
        cells.append(row[spanning.end() if spanning else start : end])
        cells += [Traced()] * (int(spanning[1]) - 1 if spanning else 0)
    return cells
