"""The cells of a LaTeX table."""

import re

from checks.documents.arguments import GROUP, OPTION
from checks.documents.formulas.labels import outer_rows
from checks.documents.traced import Traced

_COLUMNS = re.compile(rf"(?:\s*+{OPTION})?\s*+{GROUP}")
_RULES = re.compile(
    rf"\\(?:hline|(?:top|mid|bottom)rule|addlinespace|end(?:first)?head|end(?:last)?foot)\b(?:{OPTION})?"
    rf"|\\(?:cline|cmidrule|rowcolor|caption|label)(?:\([lr]*+\))?{GROUP}|\\multirow\s*+{GROUP}\s*+(?:{GROUP}|\*)"
    r"|(?<=\\\\)\[[^\[\]]{0,20}+\]"
)
_NESTING = re.compile(r"\\(?:begin|end)\b|\\.|[{}&]", re.DOTALL)
_SPANNING = re.compile(rf"\s*+\\multicolumn\s*+\{{\s*+([12]?[0-9])\s*+\}}\s*+{GROUP}")


def table_rows(environment: str, body: Traced) -> list[list[Traced]]:
    """The rows of a tabular environment that hold anything."""
    for _ in range(2 if environment in ("tabular*", "tabularx", "tabulary") else 1):
        columns = _COLUMNS.match(body.text)
        body = body[columns.end() :] if columns else body
    body = body.sub(_RULES, " ")
    return [_cells(body[start:end]) for start, end in outer_rows(body.text) if body.text[start:end].strip()]


def _cells(row: Traced) -> list[Traced]:
    ends, depth = [], 0
    for match in _NESTING.finditer(row.text):
        depth += (match[0] in ("{", r"\begin")) - (match[0] in ("}", r"\end"))
        if match[0] == "&" and depth <= 0:
            ends.append(match.start())
    cells = []
    for start, end in zip([-1, *ends], [*ends, len(row)], strict=True):
        spanning = _SPANNING.match(row.text, start + 1, end)
        cells.append(row[spanning.end() if spanning else start + 1 : end])
        cells += [Traced()] * (int(spanning[1]) - 1 if spanning else 0)
    return cells
