"""The values that pass through the data reader."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from derive.errors import InputError

Row = tuple[str, ...]
_QUOTED_LENGTH = 40  # characters of a cell that a message shows


@dataclass(frozen=True)
class DataOptions:
    """What the user says about a file. A column is named by its heading, or by its position from 1."""

    column: str | None = None  # "all" reads every cell as one sample
    events: str | None = None  # a column in which 1 marks a failure; "none" stops one from being found by its heading
    censored: str | None = None  # a column in which 1 marks a censored value
    removals: str | None = None  # a column with the number of items withdrawn at each failure
    sheet: str | None = None
    delimiter: str | None = None  # one character, "tab", "space" or "none"
    decimal: str | None = None  # "point" or "comma"
    encoding: str | None = None
    skip_missing: bool = False


@dataclass(frozen=True)
class Grid:
    """The rows of a file that are not empty, with their numbers in the file."""

    name: str
    rows: list[Row]
    row_numbers: list[int]
    delimiter: str = ""  # " " for any run of blanks, and "" where the cells came already apart
    notes: tuple[str, ...] = ()

    def error(self, index: int, message: str) -> InputError:
        """An error in `rows[index]`."""
        return InputError(f"{self.name}, row {self.row_numbers[index]}: {message}")


@dataclass(frozen=True)
class Dataset:
    """A sample in the order of its file."""

    name: str
    values: NDArray[np.float64]
    row_numbers: Sequence[int]
    events: NDArray[np.bool_] | None = None  # False where the value is right-censored
    removals: NDArray[np.float64] | None = None
    notes: tuple[str, ...] = ()

    def require(self, allowed: NDArray[np.bool_], complaint: str) -> None:
        """Name the first value that is not allowed. `complaint` goes on from the value: "is not positive"."""
        faults = np.flatnonzero(~allowed)
        if len(faults):
            others = f" The same holds in {describe_rows([self.row_numbers[i] for i in faults[1:]])}."
            raise InputError(
                f"{self.name}, row {self.row_numbers[faults[0]]}: {self.values[faults[0]]:.12g} {complaint}."
                + (others if len(faults) > 1 else "")
            )


def describe_rows(numbers: Sequence[int], most: int = 5) -> str:
    """ "row 3", "rows 3, 7" or "rows 1, 2, 3, 4, 5 and 20 more"."""
    distinct = list(dict.fromkeys(numbers))
    listed = ", ".join(map(str, distinct[:most]))
    more = f" and {len(distinct) - most} more" if len(distinct) > most else ""
    return f"row{'s' * (len(distinct) > 1)} {listed}{more}"


def quoted(cell: str) -> str:
    """A cell as a message shows it: short, and with control characters escaped."""
    return repr(cell if len(cell) <= _QUOTED_LENGTH else cell[:_QUOTED_LENGTH] + "...")
