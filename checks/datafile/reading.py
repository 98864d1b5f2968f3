"""A file, standard input or a sequence of numbers to a Dataset."""

import os
import re
import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from checks.datafile.columns import Choice, choose_columns, read_events
from checks.datafile.dataset import DataOptions, Dataset, Grid, describe_rows, quoted
from checks.datafile.layout import Layout, find_layout
from checks.datafile.numerals import Complain, is_missing, is_numeral, read_numbers
from checks.datafile.splitting import split_text
from checks.datafile.workbook import read_workbook
from checks.decoding import decode
from derive.errors import InputError

DataSource = str | os.PathLike[str] | Dataset | Iterable[float]

_OTHER_FORMATS = {b"\xd0\xcf\x11\xe0": "an old or encrypted Excel file", b"%PDF": "a PDF", b"\x1f\x8b": "compressed"}
_SUMMARY = re.compile(r"(grand )?totals?:?|(sum|mean|average|median):?", re.I)
_GROUPED = re.compile(r"[1-9]\d{0,2}(\s\d{3})+(\.\d+)?")
_SUMMARY_ROWS = 5  # a spreadsheet's totals stand in its last few rows


def read_data(source: DataSource, options: DataOptions | None = None) -> Dataset:
    """Read a path, "-" for standard input, or the numbers themselves."""
    options = options or DataOptions()
    if isinstance(source, Dataset):
        return source
    if not isinstance(source, str | os.PathLike):
        return _from_numbers(source)
    if options.decimal not in (None, "point", "comma"):
        raise InputError(f"--decimal {options.decimal!r}: give point or comma")
    grid = _read_grid(os.fspath(source), options)
    named = [name for name in (options.column, options.events, options.censored, options.removals) if name]
    layout = find_layout(grid, named)
    choice = choose_columns(layout, options)
    dataset = _read_block(layout, options) if choice.values is None else _read_table(layout, choice, options)
    return replace(dataset, notes=grid.notes + layout.notes() + dataset.notes)


def _from_numbers(numbers: Iterable[float]) -> Dataset:
    try:
        values = np.asarray(numbers if hasattr(numbers, "__len__") else list(numbers), dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"the data are not a sequence of numbers: {error}") from None
    if values.ndim != 1 or not values.size:
        raise InputError(f"the data must be one sequence of numbers, and their shape is {values.shape}")
    dataset = Dataset("the data", values, range(1, len(values) + 1))
    dataset.require(np.isfinite(values), "is not a number")
    return dataset


def _read_grid(path: str, options: DataOptions) -> Grid:
    name = "standard input" if path == "-" else path
    try:
        data = _piped(sys.stdin.buffer) if path == "-" else Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{name}: {error.strerror}. Give a data file, or - to read standard input.") from None
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(data, name, options.sheet)
    for signature, kind in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise InputError(f"{name}: it is {kind}. Save the values as CSV, xlsx or plain text.")
    return split_text(decode(data, name, options.encoding), name, options)


@lru_cache(maxsize=1)
def _piped(stream: BinaryIO) -> bytes:
    """Standard input can be read only once, and a command may want two of its columns."""
    return stream.read()


def _read_block(layout: Layout, options: DataOptions) -> Dataset:
    """Every cell is a value. A pasted list may mix commas and blanks, so cells are split at blanks too."""
    cells, indices = [], []
    for index, row in enumerate(layout.body):
        filled = [at for at, cell in enumerate(row) if cell]
        for cell in row[filled[0] : filled[-1] + 1]:
            words = cell.split() if layout.grid.delimiter in (",", "\t") else [cell]
            if len(words) != 1 and not (words and all(map(is_numeral, words))):
                words = [cell]
            if len(words) > 1 and _GROUPED.fullmatch(cell):
                raise layout.error(index, f"{quoted(cell)} is ambiguous: take the blank out, or put a comma in.")
            cells += words
            indices += [index] * len(words)
    dataset, _ = _read_values(layout, cells, indices, options)
    notes = ("Every cell was read as one sample, row by row.",) if len(layout.body) > 1 else ()
    return replace(dataset, notes=notes + dataset.notes)


def _read_table(layout: Layout, choice: Choice, options: DataOptions) -> Dataset:
    assert choice.values is not None
    _refuse_odd_rows(layout)
    dataset, kept = _read_values(layout, layout.column(choice.values), range(len(layout.body)), options)

    def cells(position: int) -> list[str]:
        column = layout.column(position)
        return [column[index] for index in kept]

    def complain(index: int, message: str) -> InputError:
        return layout.error(kept[index], message)

    notes = [f"The values are column {layout.title(choice.values)}."] if layout.width > 1 else []
    events, removals = dataset.events, None
    if choice.flags is not None:
        flagged = read_events(cells(choice.flags), choice.one_is_failure, complain)
        events = flagged if events is None else events & flagged
        meaning = "a failure" if choice.one_is_failure else "a censored value"
        notes.append(f"In column {layout.title(choice.flags)}, 1 marks {meaning}.")
    if choice.removals is not None:
        removals = _read_counts(cells(choice.removals), complain)
    return replace(dataset, events=events, removals=removals, notes=(*notes, *dataset.notes))


def _refuse_odd_rows(layout: Layout) -> None:
    """A row that is longer than the headings, or that sums up the others, would give a wrong value unnoticed."""
    width = len(layout.headings)
    if 0 < width < layout.width:
        for index, row in enumerate(layout.body):
            if any(row[width:]):
                raise layout.error(
                    index,
                    f"it has {len(row)} cells under {width} heading{'s' * (width > 1)}. "
                    "If a value holds a decimal comma, put it in quotes or separate the cells by semicolons.",
                )
    for index in range(max(len(layout.body) - _SUMMARY_ROWS, 1), len(layout.body)):
        if label := next(filter(_SUMMARY.fullmatch, layout.body[index]), None):
            raise layout.error(index, f"{quoted(label)} marks a summary of the values, not a value. Remove the row.")


def _read_values(
    layout: Layout, cells: Sequence[str], indices: Sequence[int], options: DataOptions
) -> tuple[Dataset, Sequence[int]]:
    """The values in `cells`, which stand in the body's rows `indices`, and the rows that were kept."""
    numbers = layout.grid.row_numbers[layout.start :]
    notes = []
    if options.skip_missing and (gaps := [numbers[i] for i, c in zip(indices, cells, strict=True) if is_missing(c)]):
        notes.append(f"Missing values were left out: {describe_rows(gaps)}.")
        indices = [index for index, cell in zip(indices, cells, strict=True) if not is_missing(cell)]
        cells = [cell for cell in cells if not is_missing(cell)]
        if not cells:
            raise InputError(f"{layout.grid.name}: every value is missing.")
    marked = np.array([cell.endswith(("+", "*")) and is_numeral(cell) for cell in cells])
    if marked.any():
        cells = [cell[:-1].rstrip() if mark else cell for cell, mark in zip(cells, marked, strict=True)]
        notes.append("Values followed by + or * were read as right-censored.")
    values, commas = read_numbers(
        cells, lambda at, message: layout.error(indices[at], message), options.decimal, layout.grid.delimiter == ";"
    )
    if commas and options.decimal is None:
        notes.append("Commas were read as decimal marks.")
    events = ~marked if marked.any() else None
    return Dataset(layout.grid.name, values, [numbers[index] for index in indices], events, None, tuple(notes)), indices


def _read_counts(cells: Sequence[str], complain: Complain) -> NDArray[np.float64]:
    counts, _ = read_numbers(cells, complain)
    faults = np.flatnonzero((counts < 0) | (counts != np.round(counts)))
    if len(faults):
        raise complain(int(faults[0]), f"{quoted(cells[faults[0]])} is not a count of withdrawn items.")
    return counts
