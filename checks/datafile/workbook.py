"""A sheet of an xlsx workbook as rows of cells."""

import io
import warnings
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile, ZipFile
from zlib import error as ZlibError

from checks.datafile.dataset import Grid, Row, quoted
from checks.datafile.numerals import is_numeral
from derive.errors import InputError

MOST_UNPACKED_BYTES = 2**30  # a full sheet of a few columns is a tenth of this


def read_workbook(data: bytes, name: str, sheet: str | None) -> Grid:
    """The sheet that is asked for by name or position, or else the only one that holds numbers."""
    try:
        grids = _sheets(data, name)
    except InputError:
        raise
    except (BadZipFile, ZlibError, ParseError, KeyError, OSError, ValueError, TypeError, EOFError):
        raise InputError(f"{name}: this is not an xlsx workbook, or it is damaged. Save it as xlsx or CSV.") from None
    titles = list(grids)
    if sheet is None:
        chosen = [title for title in titles if any(is_numeral(c) for row in grids[title].rows for c in row)]
        if len(chosen) > 1:
            raise InputError(f"{name}: the sheets {', '.join(map(quoted, chosen))} hold numbers. Choose with --sheet.")
        return grids[chosen[0]] if chosen else Grid(name, [], [])
    by_position = {str(position): title for position, title in enumerate(titles, start=1)}
    if (title := sheet if sheet in grids else by_position.get(sheet)) is None:
        raise InputError(f"{name}: there is no sheet {quoted(sheet)}. It has {', '.join(map(quoted, titles))}.")
    return grids[title]


def _sheets(data: bytes, name: str) -> dict[str, Grid]:
    from openpyxl import load_workbook  # slow to import, and most files are text

    if sum(member.file_size for member in ZipFile(io.BytesIO(data)).infolist()) > MOST_UNPACKED_BYTES:
        raise InputError(f"{name}: it unpacks to more than the limit of 1 GB. Save the column as CSV.")
    grids = {}
    with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which do not touch the values
        values, formulas = (load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False))
        for sheet in values.worksheets:
            rows = [(number, row) for number, row in enumerate(_rows(sheet, formulas[sheet.title]), 1) if any(row)]
            place = f"{name}, sheet {quoted(sheet.title)}" if len(values.worksheets) > 1 else name
            grids[sheet.title] = Grid(place, [row for _, row in rows], [number for number, _ in rows])
    return grids


def _rows(values: Any, formulas: Any) -> Iterator[Row]:
    """A formula that was never calculated has no value. Its text stands in, so that it is not taken for a gap."""
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs state the wrong extent
    for row, sources in zip(values.iter_rows(values_only=True), formulas.iter_rows(values_only=True), strict=True):
        yield tuple(_text(source if value is None else value) for value, source in zip(row, sources, strict=True))


def _text(value: object) -> str:
    if isinstance(value, float) and "e" not in repr(value):
        return f"{value!r}e0" if not value.is_integer() else str(int(value))  # 1.234e0 cannot be grouped thousands
    return "" if value is None else str(value).strip()
