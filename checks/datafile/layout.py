"""Which rows of a grid are titles, which one holds the headings, and where the values begin."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import median_high, median_low

from checks.datafile.dataset import Grid, Row, describe_rows, quoted
from checks.datafile.numerals import is_missing, is_numeral
from derive.errors import InputError

_SAMPLE_ROWS = 200  # rows enough to tell what a row of values looks like
_MISTYPED_NUMBER = re.compile(r"[-+<>~≈$€£(]?\s?[.,]?\d\S*( \S{1,5})?|[Ol][.,]?\d+")
_UNITS = re.compile(r"|[(\[].*[)\]]")
_LITTLE_WORDS = frozenset({"of", "the", "in", "for", "and", "from", "on", "to", "data", "table"})
_USUAL_HEADING = re.compile(
    r"[txy]\d?|(\w+[_.])?(times?|values?|weeks|days|hours|months|years|duration)([_.]\w+)?", re.I
)


@dataclass(frozen=True)
class Layout:
    """A grid whose values begin at `rows[start]`. `headings` is empty if there are none."""

    grid: Grid
    start: int
    headings: Row

    @cached_property
    def body(self) -> list[Row]:
        return self.grid.rows[self.start :]

    @cached_property
    def width(self) -> int:
        return max(len(self.headings), max(map(len, self.body)))

    def column(self, position: int) -> list[str]:
        return [row[position] if position < len(row) else "" for row in self.body]

    def title(self, position: int) -> str:
        """How a message names a column."""
        heading = self.headings[position] if position < len(self.headings) else ""
        return quoted(heading) if heading else str(position + 1)

    def error(self, index: int, message: str) -> InputError:
        """An error in `body[index]`."""
        return self.grid.error(self.start + index, message)

    def notes(self) -> tuple[str, ...]:
        if not self.start:
            return ()
        above = "; ".join(quoted(" ".join(filter(None, row))) for row in self.grid.rows[: self.start][-3:])
        rows = describe_rows(self.grid.row_numbers[: self.start])
        return (f"Read as title or headings, not as values: {rows} ({above}).",)


def find_layout(grid: Grid, named: Sequence[str]) -> Layout:
    """The layout of a grid. `named` holds the headings that the user gave, which settle which row has them."""
    sample = grid.rows[:_SAMPLE_ROWS]
    usual_words = median_low([_count_words(row) for row in sample[len(sample) // 2 :]] or [0])
    start = next((index for index, row in enumerate(grid.rows) if _holds_values(row, usual_words)), None)
    if start is None:
        raise InputError(f"{grid.name}: there are no numbers in it.")
    wanted = {fold(name) for name in named if not name.isdigit()}
    for index, row in enumerate(grid.rows[:start]):
        if wanted & set(map(fold, row)):
            return Layout(grid, index + 1 + _is_units(grid.rows[index + 1]), _aligned(row, grid, start))
    above = [index for index in range(start) if not (index and _is_units(grid.rows[index]))]
    if not above:
        return Layout(grid, start, ())
    _refuse_doubtful_heading(grid, above)
    return Layout(grid, start, _headings(grid, above[-1], start))


def fold(heading: str) -> str:
    """A heading without the differences that nobody means."""
    return " ".join(heading.casefold().split())


def _count_words(row: Row) -> int:
    return sum(not is_missing(cell) and not _holds_numbers(cell) for cell in row)


def _holds_numbers(cell: str) -> bool:
    return is_numeral(cell) or (bool(cell) and all(map(is_numeral, cell.split())))


def _holds_values(row: Row, usual_words: int) -> bool:
    """A row with a spoilt value counts too, so that it is reported and not passed over as a title."""
    cells = [cell for cell in row if cell]
    numbers, words = sum(map(_holds_numbers, cells)), _count_words(row)
    if numbers:
        return words <= usual_words or numbers > words or (is_numeral(cells[0]) and words <= usual_words + 1)
    return all(is_missing(cell) or _MISTYPED_NUMBER.fullmatch(cell) for cell in cells)


def _is_units(row: Row) -> bool:
    return all(_UNITS.fullmatch(cell) for cell in row)


def _refuse_doubtful_heading(grid: Grid, above: Sequence[int]) -> None:
    """Two rows of single words may be a title and headings, or headings and a row of values that are not numbers."""
    if len(above) < 2 or grid.row_numbers[above[-1]] != grid.row_numbers[above[-2]] + 1:
        return
    upper, lower = ([cell for cell in grid.rows[index] if cell] for index in above[-2:])
    words = " ".join(lower).split()
    if any(map(_USUAL_HEADING.fullmatch, words)) or any(" " in cell for cell in upper):
        return
    if len(upper) == len(lower) or (len(upper) == 1 and len(lower) == 2 and any(map(is_numeral, words))):
        word = next((cell for cell in lower if not is_numeral(cell)), lower[0])
        raise grid.error(above[-1], f"{quoted(word)} is not a number. If it is a heading, name it with --column.")


def _headings(grid: Grid, index: int, start: int) -> Row:
    """The row as headings, or nothing if it is a title over a block of numbers."""
    row = grid.rows[index]
    width = median_high(sum(map(bool, values)) for values in grid.rows[start : start + _SAMPLE_ROWS])
    named = [cell for cell in row if cell]
    if grid.delimiter == " ":
        if width == 1:
            return (" ".join(row),)
        row = _aligned(row, grid, start)
        return row if len(row) == width and not _LITTLE_WORDS & set(map(fold, row)) else ()
    is_title = len(named) < width and (any(" " in cell for cell in named) or (len(named) == 1 and bool(row[0])))
    return () if is_title else row


def _aligned(headings: Row, grid: Grid, start: int) -> Row:
    """R writes no heading over the row numbers."""
    first = grid.rows[start : start + 3]
    numbered = len(first) > 1 and all(row[0] == str(number) for number, row in enumerate(first, start=1))
    return ("", *headings) if numbered and len(first[0]) == len(headings) + 1 else headings
