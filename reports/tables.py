"""Fitting a table to the width of a page."""

from dataclasses import dataclass, replace
from typing import TypeAlias

from checks.findings import Cell, Table
from reports.formulas.as_text import plain_prose
from reports.wording import CELL_MEANINGS, sentence

Headings: TypeAlias = tuple[str, ...]
Rows: TypeAlias = tuple[tuple[Cell, ...], ...]

_PAGE = 100  # characters of small type across the page
_PADDING = 2  # characters between columns
_WIDEST_COLUMN = 30  # characters: longer cells wrap
_MOST_KEYS = 2  # leading columns that name a row


@dataclass(frozen=True)
class Panel:
    """Some columns of a table, which fit across a page. `widths` are fractions of that."""

    columns: Headings
    rows: Rows
    widths: tuple[float, ...]


def panels(table: Table) -> list[Panel]:
    """`table` cut into panels of about equal width, each repeating the columns that name the rows."""
    columns, rows = arranged(table)
    widths = _widths(columns, rows)
    keys = list(range(_key_count(rows, len(columns))))
    room = _PAGE - sum(widths[index] for index in keys)
    rest = sum(widths[len(keys) :])
    aim = rest / -(-rest // room) if rest else room
    groups: list[list[int]] = [[]]
    for index in range(len(keys), len(columns)):
        used = sum(widths[member] for member in groups[-1])
        if groups[-1] and (used + widths[index] > room or used >= aim):
            groups.append([])
        groups[-1].append(index)
    return [
        Panel(
            tuple(columns[index] for index in chosen),
            tuple(tuple(row[index] for index in chosen) for row in rows),
            tuple(widths[index] / _PAGE for index in chosen),
        )
        for chosen in (keys + group for group in groups)
        if chosen
    ]


def arranged(table: Table) -> tuple[Headings, Rows]:
    """The headings and rows of `table`. If there is room, recomputed values get columns of their own."""
    columns, rows = _squared(table)
    recomputed = [any(row[index].derived for row in rows) for index in range(len(columns))]
    headings = tuple(
        name
        for heading, split in zip(columns, recomputed, strict=True)
        for name in (heading, "recomputed")[: 1 + split]
    )
    wide = tuple(
        tuple(half for cell, split in zip(row, recomputed, strict=True) for half in _halves(cell)[: 1 + split])
        for row in rows
    )
    return (headings, wide) if sum(_widths(headings, wide)) <= _PAGE else (columns, rows)


def _halves(cell: Cell) -> tuple[Cell, Cell]:
    return replace(cell, derived=""), replace(cell, printed="")


def _squared(table: Table) -> tuple[Headings, Rows]:
    """The headings and rows of `table`, padded to one length."""
    count = max(map(len, (table.columns, *table.rows)))
    rows = tuple((*row, *[Cell("")] * (count - len(row))) for row in table.rows)
    return (*table.columns, *[""] * (count - len(table.columns))), rows


def statuses(table: Table) -> list[str]:
    """The kinds of difference that occur in `table`."""
    return [status for status in CELL_MEANINGS if any(cell.status == status for row in table.rows for cell in row)]


def is_recomputed(table: Table) -> bool:
    """Whether any cell has a value beside the printed one."""
    return any(cell.derived for row in table.rows for cell in row)


def faulty_cells(*tables: Table) -> list[tuple[str, Cell]]:
    """Each misprinted or impossible cell, with its row and column as prose."""
    return [found for table in tables for found in _faulty_cells(table)]


def cell_notes(table: Table) -> list[str]:
    """A sentence for each distinct note on a faulty cell."""
    places: dict[str, list[str]] = {}
    for place, cell in faulty_cells(table):
        places.setdefault(cell.note, []).append(place)
    return [
        sentence(f"In {cells[0] if len(cells) == 1 else f'{len(cells)} marked cells'}: {note}")
        for note, cells in places.items()
        if note
    ]


def _faulty_cells(table: Table) -> list[tuple[str, Cell]]:
    columns, rows = _squared(table)
    keys = _key_count(rows, len(columns))
    return [
        (f"row {', '.join(map(_key, columns, row[:keys])) or number}, column {heading or index + 1}", cell)
        for number, row in enumerate(rows, 1)
        for index, (heading, cell) in enumerate(zip(columns, row, strict=True))
        if cell.status in ("misprint", "impossible")
    ]


def _key(heading: str, cell: Cell) -> str:
    """`$n$ = 10` under a symbol, and the cell alone under a word."""
    return f"{heading} = {cell.printed}" if heading.startswith("$") else cell.printed


def _key_count(rows: Rows, columns: int) -> int:
    most = min(_MOST_KEYS, columns)
    return next((index for index in range(most) if any(row[index].derived or row[index].status for row in rows)), most)


def _widths(columns: Headings, rows: Rows) -> list[int]:
    return [_width(heading, [row[index] for row in rows]) for index, heading in enumerate(columns)]


def _width(heading: str, cells: list[Cell]) -> int:
    texts = [
        *plain_prose(heading).split(),
        *(plain_prose(text) for cell in cells for text in (cell.printed, cell.derived)),
    ]
    heading_lines = len(plain_prose(heading)) // 2
    return min(max(heading_lines, 2, *map(len, texts)) + 1, _WIDEST_COLUMN) + _PADDING
