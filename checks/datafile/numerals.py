"""Numbers as people spell them: decimal commas, grouped thousands, typeset minus signs and powers of ten."""

import re
import unicodedata
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from checks.datafile.dataset import quoted
from derive.errors import InputError

Complain = Callable[[int, str], InputError]  # the error for the cell at an index

_TYPESET = str.maketrans("\u2212\u2013\u2010\u2011\u2019\u00b7", "----'.", "\u200b\u200e\u200f")
_POWER_OF_TEN = re.compile(r"\s*(?:[×x*]|\\times|\\cdot)\s*10(?:\^\{?([-+]?\d+)\}?|([⁻⁺]?[⁰¹²³⁴-⁹]+))$")
_NUMERAL = re.compile(r"[-+]?[.,]?\d[\d.,' ]*(?:[eEdD][-+]?\d+)?")
_NOT_PLAIN = re.compile(r"[^0-9.eE+\-\n]")
_MISSING = re.compile(r"|na|n/a|n\.a\.?|nan|null|none|nil|missing|[-+]?inf(inity)?|[-—.?*]+|#[a-z/0]+[!?]?", re.I)
_MARKS = {"point": ".", "comma": ","}


def _spelling(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{group}' ]\d{{3}})+)"
    return re.compile(rf"[-+]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eEdD][-+]?\d+)?")


_SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}
_TO_PYTHON = {".": str.maketrans("dD", "ee", ",' "), ",": str.maketrans("dD,", "ee.", ".' ")}


def is_numeral(cell: str) -> bool:
    """Whether the cell is a number under either decimal mark, with or without the mark of a censored value."""
    return _NUMERAL.fullmatch(_in_ascii(cell.rstrip("+*"))) is not None


def is_missing(cell: str) -> bool:
    """Whether the cell is empty, or holds what programs write in place of a number."""
    return _MISSING.fullmatch(cell) is not None


def read_numbers(
    cells: Sequence[str], complain: Complain, decimal: str | None = None, semicolons: bool = False
) -> tuple[NDArray[np.float64], bool]:
    """The cells' values, and whether they have decimal commas. One decimal mark must serve for all of them."""
    values = None if decimal == "comma" or semicolons else _plain_numbers(cells)
    mark = "."
    if values is None:
        numerals = [_in_ascii(cell) for cell in cells]
        mark = _MARKS[decimal] if decimal else _decimal_mark(numerals, complain, semicolons)
        for index, numeral in enumerate(numerals):
            if not _SPELLINGS[mark].fullmatch(numeral):
                raise complain(index, _why_not_a_number(cells[index], mark))
        values = np.array([float(numeral.translate(_TO_PYTHON[mark])) for numeral in numerals])
    if not np.isfinite(values).all():
        index = int(np.argmin(np.isfinite(values)))
        raise complain(index, f"{quoted(cells[index])} is too large for double precision. Use larger units.")
    return values, mark == ","


def _plain_numbers(cells: Sequence[str]) -> NDArray[np.float64] | None:
    """The fast path, for cells that a program wrote."""
    try:
        return None if _NOT_PLAIN.search("\n".join(cells)) else np.array(cells, dtype=float)
    except ValueError:
        return None


def _in_ascii(cell: str) -> str:
    def exponent(power: re.Match[str]) -> str:
        return "e" + (power[1] or unicodedata.normalize("NFKC", power[2]))

    if "10" in cell:
        cell = _POWER_OF_TEN.sub(exponent, cell)
    if cell.isascii():
        return cell
    # Only full-width forms and blanks are folded: a footnote mark such as the one in 12² must not become a digit.
    folded = (unicodedata.normalize("NFKC", c) if c.isspace() or "\uff00" < c < "\uff5f" else c for c in cell)
    return "".join(folded).translate(_TYPESET).strip()


def _decimal_mark(numerals: Sequence[str], complain: Complain, semicolons: bool) -> str:
    """The mark that the cells prove, or else the usual one. 1,234 alone proves nothing."""
    votes = {".": 0, ",": 0}
    open_cases = []
    for index, numeral in enumerate(numerals):
        fits = [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(numeral)]
        if len(fits) == 1:
            votes[fits[0]] += 1
        elif fits and ("," in numeral or "." in numeral):
            open_cases.append(index)
    if any(votes.values()) or not open_cases:
        return "," if votes[","] > votes["."] else "."
    example = numerals[open_cases[0]]
    has_comma = any("," in numerals[index] for index in open_cases)
    if semicolons and has_comma:  # spreadsheets separate by semicolons because the comma is their decimal mark
        return ","
    if has_comma or (semicolons and any(re.fullmatch(r"\d{3}", numeral) for numeral in numerals)):
        raise complain(
            open_cases[0],
            f"{quoted(example)} is ambiguous: its mark may be a decimal mark or may group thousands. "
            "Give --decimal comma or --decimal point.",
        )
    return "."


def _why_not_a_number(cell: str, mark: str) -> str:
    if is_missing(cell):
        what = f"{quoted(cell)} is not a number" if cell else "the value is missing"
        return f"{what}. Fill it in, or give --skip-missing to leave such rows out."
    other = "," if mark == "." else "."
    if _SPELLINGS[other].fullmatch(_in_ascii(cell)):
        return f"{quoted(cell)} has the decimal mark {other!r}, but the values are read with {mark!r}. Use one mark."
    return f"{quoted(cell)} is not a number."
