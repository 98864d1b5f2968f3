"""Which column holds the values, and which says that a value is censored."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from checks.datafile.dataset import DataOptions, quoted
from checks.datafile.layout import Layout, fold
from checks.datafile.numerals import Complain, is_missing, is_numeral
from derive.errors import InputError

_SAMPLE_ROWS = 1000  # rows enough to tell what a column holds
_LEAST_PATTERN = 3  # fewer rows can count up, or be all ones, by chance
_EVENT_HEADING = re.compile(r"(is.?)?(events?|status|observed|fail(ed|ure)|died|dead|death|delta|δ|uncensored)")
_CENSORED_HEADING = re.compile(r"(is.?|right.?)?censored\??|suspended")
_EITHER_HEADING = re.compile(r"cens(or(ing)?)?([ _.].*)?")  # data sets code these both ways round
_ROW_HEADING = re.compile(r"|#|id|no\.?|nr\.?|i|index|row|obs\.?|unit|item|subject|patient|.*[ _.]id")
_YES = frozenset({"1", "1.0", "1,0", "1.00", "true", "t", "yes", "y"})
_NO = frozenset({"0", "0.0", "0,0", "0.00", "false", "f", "no", "n"})
_FAILED = frozenset({"failed", "failure", "fail", "event", "dead", "died", "death", "observed", "uncensored"})
_CENSORED = frozenset({"censored", "alive", "suspended", "suspension", "running", "survived"})


@dataclass(frozen=True)
class Choice:
    """Positions of columns. With no `values`, every cell is a value."""

    values: int | None
    flags: int | None = None
    one_is_failure: bool = True
    removals: int | None = None


def choose_columns(layout: Layout, options: DataOptions) -> Choice:
    """The columns that the user named, and for the rest, those that leave no doubt."""
    if options.column == "all" and "all" not in map(fold, layout.headings):
        return Choice(None)
    values, removals = (_position(layout, name) for name in (options.column, options.removals))
    flags, one_is_failure = _flag_column(layout, options, taken=(values, removals))
    if values is None:
        values = _value_column(layout, taken=(flags, removals), flags_wanted=options.events != "none")
    if values is not None and values in (flags, removals):
        raise InputError(
            f"{layout.grid.name}: column {layout.title(values)} cannot hold the values and their censoring."
        )
    return Choice(values, flags, one_is_failure, removals)


def read_events(cells: Sequence[str], one_is_failure: bool, complain: Complain) -> NDArray[np.bool_]:
    """True for a failure and False for a censored value."""
    meaning = dict.fromkeys(_YES, one_is_failure) | dict.fromkeys(_NO, not one_is_failure)
    meaning |= dict.fromkeys(_FAILED, True) | dict.fromkeys(_CENSORED, False)
    events = [meaning.get(cell.casefold()) for cell in cells]
    if None in events:
        index = events.index(None)
        raise complain(
            index,
            f"{quoted(cells[index])} does not say whether the value is censored. "
            "Use 1 and 0, or give --events none if this is no censoring column.",
        )
    return np.array(events, dtype=bool)


def _position(layout: Layout, name: str | None) -> int | None:
    if name is None:
        return None
    found = [at for at, heading in enumerate(layout.headings) if heading == name]
    found = found or [at for at, heading in enumerate(layout.headings) if fold(heading) == fold(name)]
    if len(found) > 1:
        raise InputError(f"{layout.grid.name}: several columns are headed {quoted(name)}. Give a position, from 1.")
    if found:
        return found[0]
    if name.isdecimal() and 1 <= int(name) <= layout.width:
        return int(name) - 1
    known = ", ".join(layout.title(at) for at in range(min(layout.width, 20)))
    raise InputError(f"{layout.grid.name}: there is no column {quoted(name)}. Its columns are {known}.")


def _flag_column(layout: Layout, options: DataOptions, taken: tuple[int | None, ...]) -> tuple[int | None, bool]:
    """The censoring column, and whether a 1 in it marks a failure."""
    if options.censored is not None:
        if options.events is not None:
            raise InputError("give --events or --censored, not both")
        return _position(layout, options.censored), False
    if options.events is not None:
        return (None if options.events == "none" else _position(layout, options.events)), True
    if sum(map(bool, layout.headings)) < 2:
        return None, True
    headings = {at: fold(heading) for at, heading in enumerate(layout.headings) if at not in taken}
    patterns = (_EVENT_HEADING, _CENSORED_HEADING, _EITHER_HEADING)
    found = [at for at, heading in headings.items() if any(pattern.fullmatch(heading) for pattern in patterns)]
    found = [at for at in found if len(set(_sample(layout, at))) <= _LEAST_PATTERN or _is_flags(_sample(layout, at))]
    if len(found) > 1 or (found and _EITHER_HEADING.fullmatch(headings[found[0]])):
        raise _which_way(layout, found[0])
    return (found[0], not _CENSORED_HEADING.fullmatch(headings[found[0]])) if found else (None, True)


def _value_column(layout: Layout, taken: tuple[int | None, ...], flags_wanted: bool) -> int | None:
    """The only column that can hold the values, or None for a block of numbers."""
    is_table = bool(layout.headings) or any(at is not None for at in taken)
    if not is_table and len(layout.body) == 1:
        return None
    samples = {at: cells for at in range(layout.width) if at not in taken and any(cells := _sample(layout, at))}
    numeric = [at for at, cells in samples.items() if _is_numeric(cells)] or list(samples)[-1:]
    if len(samples) == 1:
        return numeric[0]
    flags = [at for at in numeric if _is_flags(samples[at]) and (is_table or len(samples[at]) >= _LEAST_PATTERN)]
    candidates = [at for at in numeric if at not in flags and not _numbers_the_rows(layout, at, samples[at])] or numeric
    if not is_table and _is_block(layout, len(samples), len(candidates)):
        return None
    if len(candidates) != 1:
        listed = ", ".join(layout.title(at) for at in candidates[:20])
        raise InputError(
            f"{layout.grid.name}: the columns {listed} all hold numbers. "
            "Choose one with --column, or give --column all if they are one sample."
        )
    if flags and flags != candidates and flags_wanted and taken[0] is None:
        raise _which_way(layout, flags[0])
    return candidates[0]


def _is_block(layout: Layout, columns: int, candidates: int) -> bool:
    """Numbers from a paper wrap anywhere, or fill three or more columns that all look alike."""
    lengths = {sum(map(bool, row)) for row in layout.body[:_SAMPLE_ROWS]}
    if len(lengths) > 1 and columns > 2:
        return candidates > 1
    return candidates == columns and (columns > 2 or len(lengths) > 1)


def _which_way(layout: Layout, position: int) -> InputError:
    title = layout.title(position)
    return InputError(
        f"{layout.grid.name}: column {title} may mark censoring. Give --events {title} if 1 marks a failure, "
        f"--censored {title} if 1 marks a censored value, or --events none to leave it out."
    )


def _sample(layout: Layout, position: int) -> list[str]:
    return [row[position] for row in layout.body[:_SAMPLE_ROWS] if position < len(row) and row[position]]


def _is_numeric(cells: Sequence[str]) -> bool:
    present = [cell for cell in cells if not is_missing(cell)]
    return 2 * sum(is_numeral(cell.split()[0]) for cell in present) >= max(len(present), 1)


def _is_flags(cells: Sequence[str]) -> bool:
    return {cell.casefold() for cell in cells} <= _YES | _NO | _FAILED | _CENSORED


def _numbers_the_rows(layout: Layout, position: int, cells: Sequence[str]) -> bool:
    if position < len(layout.headings) and _ROW_HEADING.fullmatch(fold(layout.headings[position])):
        return not any(re.search(r"[.,]\d*[1-9]", cell) for cell in cells) and len(set(cells)) == len(cells)
    counts_from = (list(map(str, range(first, first + len(cells)))) for first in (0, 1))
    return position == 0 and len(cells) >= _LEAST_PATTERN and [cell.rstrip(".") for cell in cells] in counts_from
