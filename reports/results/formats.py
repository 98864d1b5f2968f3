"""Figures, aligned columns and JSON, as every result on data shows them."""

import json
import math
from collections.abc import Iterable, Sequence

from reports.escaping import printable
from reports.formulas.as_text import plain_prose

METHOD_NAMES = {"mle": "MLE", "exact": "exact", "lindley": "Lindley", "tierney-kadane": "Tierney-Kadane"}
ABSENT = "-"


def figure(value: float | None, digits: int = 6) -> str:
    return ABSENT if value is None else f"{value:.{digits}g}"


def columns(rows: Sequence[Sequence[str]], right: Iterable[int] = ()) -> list[str]:
    """The rows as lines with their cells aligned: to the right in the columns `right`, and otherwise to the left."""
    widths, flush = [max(map(len, column)) for column in zip(*rows, strict=True)], set(right)
    cells = (
        (
            cell.rjust(width) if at in flush else cell.ljust(width)
            for at, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in rows
    )
    return ["  ".join(row).rstrip() for row in cells]


def remarks(kind: str, sentences: Iterable[str], prose: bool = False) -> list[str]:
    """Notes or warnings, a line each. Only `prose` may hold mathematics: a note may quote a user's dollar signs."""
    return [f"{kind}: {plain_prose(text) if prose else printable(text)}" for text in sentences]


def paragraphs(*blocks: Sequence[str]) -> str:
    return "\n\n".join("\n".join(lines) for lines in blocks if lines)


def to_json(record: dict[str, object]) -> str:
    """The record as JSON, with null for a number that is not finite."""

    def finite(value: object) -> object:
        if isinstance(value, dict):
            return {key: finite(item) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [finite(item) for item in value]
        return None if isinstance(value, float) and not math.isfinite(value) else value

    return json.dumps(finite({"schema": 1, **record}), indent=2, allow_nan=False)
