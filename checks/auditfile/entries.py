"""TOML values that know where they were written, so that every complaint names a file and a line."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from pathlib import Path
from sys import get_int_max_str_digits
from typing import Any

from checks.auditfile.outline import MAX_KEY_PARTS, line_of_deep_key, statements
from checks.decoding import decode
from derive.errors import InputError

Address = tuple[str | int, ...]

MAX_BYTES = 2_000_000  # the largest bundled audit is under a fiftieth of this
QUOTING_ADVICE = (
    r"Put LaTeX between straight single quotes, as in '\theta', or between ''' if it holds a ' or several lines"
)
# What "\beta", "\frac", "\theta", "\rho" and "\nu" turn into between double quotes.
SWALLOWED_COMMAND = re.compile(r"[\x08\x0c\r]|\t(?=heta|au|ilde|imes|ext|frac|o\b)|\n(?=u\b|eq\b|abla)")
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest of `choices`, or else lists them."""
    known = sorted(choices)
    close = get_close_matches(word.lower(), known, n=1) or [choice for choice in known if word.lower() in choice][:1]
    if close:
        return f"Did you mean {close[0]!r}?"
    return f"The choices are: {', '.join(known)}." if known else "The file defines none."


@dataclass(frozen=True)
class Source:
    """The text of a TOML file."""

    name: str
    text: str

    @cached_property
    def lines(self) -> dict[Address, int]:
        """The line of each table and key. Found only when a message needs it."""
        found: dict[Address, int] = {}
        counts: dict[Address, int] = {}
        table: Address = ()
        for line, statement in statements(self.text):
            parsed = tomllib.loads(statement)
            if statement.lstrip().startswith("["):
                table = _enter(parsed, counts)
                found.update({table[:k]: found.get(table[:k], line) for k in range(1, len(table) + 1)})
            else:
                found.update({address: line for address in _addresses(parsed, table) if address not in found})
        return found


def _enter(header: Any, counts: dict[Address, int]) -> Address:
    """The address of the table that a parsed header opens. `counts` holds the last index in each array of tables."""
    address: Address = ()
    while header:
        ((key, header),) = header.items()
        address += (key,)
        if isinstance(header, list):
            counts[address] = counts.get(address, -1) + 1
            header = header[0]
        if address in counts:
            address += (counts[address],)
    return address


def _addresses(table: dict[str, Any], prefix: Address) -> Iterator[Address]:
    for key, value in table.items():
        yield (*prefix, key)
        if isinstance(value, dict):
            yield from _addresses(value, (*prefix, key))


@dataclass(frozen=True, eq=False)
class Entry:
    """One value of a TOML file."""

    value: Any
    source: Source
    address: Address = ()

    @property
    def name(self) -> str:
        """The key under which the value stands."""
        return next((step for step in reversed(self.address) if isinstance(step, str)), "the file")

    @property
    def place(self) -> str:
        """`file:line` of the value, or of the nearest table around it."""
        around = (self.address[:k] for k in range(len(self.address), 0, -1))
        line = next((self.source.lines[address] for address in around if address in self.source.lines), 1)
        return f"{self.source.name}:{line}"

    def fail(self, cause: str) -> InputError:
        """The error to raise about this value."""
        return InputError(f"{self.place}: {cause}")

    def get(self, key: str) -> Entry | None:
        """The value under `key` in this table, if there is one."""
        return dict(self.items()).get(key)

    def __getitem__(self, key: str) -> Entry:
        found = self.get(key)
        if found is None:
            raise self.fail(f"{self.name} needs the key {key!r}")
        return found

    def items(self) -> list[tuple[str, Entry]]:
        """The keys and values of this table."""
        if not isinstance(self.value, dict):
            raise self.fail(f"{self.name} must be a table: [{self.name}] or {self.name} = {{ key = value }}")
        return [(key, Entry(value, self.source, (*self.address, key))) for key, value in self.value.items()]

    def entries(self) -> list[Entry]:
        """The items of this list. A lone value counts as a list of one."""
        if not isinstance(self.value, list):
            return [self]
        return [Entry(value, self.source, (*self.address, index)) for index, value in enumerate(self.value)]

    def only(self, allowed: Iterable[str]) -> Entry:
        """This table, once it is known to hold no other keys."""
        known = set(allowed)
        for key, entry in self.items():
            if key not in known:
                raise entry.fail(f"unknown key {key!r}. {suggestion(key, known)}")
        return self

    def text(self) -> str:
        """This string. A number is taken as its digits."""
        if isinstance(self.value, bool) or not isinstance(self.value, str | int | float):
            raise self.fail(f"{self.name} must be text in quotes")
        if isinstance(self.value, str) and SWALLOWED_COMMAND.search(self.value):
            raise self.fail(f"double quotes swallowed a backslash in {self.name}. {QUOTING_ADVICE}")
        return str(self.value)

    def texts(self) -> tuple[str, ...]:
        """This list of strings."""
        return tuple(entry.text() for entry in self.entries())


class _Decimal(float):
    """A TOML float that keeps its digits: the label 2.20 is not 2.2, and 1.50 has two decimals."""

    digits: str

    def __new__(cls, digits: str) -> _Decimal:
        number = super().__new__(cls, digits)
        number.digits = digits.replace("_", "").replace("inf", r"\infty")
        return number

    def __str__(self) -> str:
        return self.digits


def parse_toml(text: str, name: str) -> Entry:
    """The top table of `text`. `name` is what messages call the file."""
    text = _FENCE.sub("", text.replace("\N{NO-BREAK SPACE}", " "))  # what comes along when a web page is pasted
    if deep := line_of_deep_key(text):
        raise InputError(f"{name}:{deep}: beyond the limit on the parts of a dotted key ({MAX_KEY_PARTS}).")
    try:
        return Entry(tomllib.loads(text, parse_float=_Decimal), Source(name, text))
    except RecursionError:
        raise InputError(f"{name}: lists or tables are nested too deeply, beyond the limit on recursion") from None
    except tomllib.TOMLDecodeError as error:
        cause, _, position = str(error).partition(" (at ")
        lines = text.rstrip("\n").split("\n")
        line = min(int(found[1]), len(lines)) if (found := re.match(r"line (\d+)", position)) else len(lines)
        advice = f". {QUOTING_ADVICE}" if re.search(r"[\\\u2018-\u201d]", lines[line - 1]) else ""
        raise InputError(f"{name}:{line}: not valid TOML: {cause}{advice}") from None
    except ValueError:  # from int()
        raise InputError(f"{name}: a number has more digits than the limit of {get_int_max_str_digits():,}") from None


def read_toml(path: Path) -> Entry:
    """The top table of the file at `path`, in any usual encoding."""
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"{path}: an audit file may hold at most {MAX_BYTES:,} bytes")
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    return parse_toml(decode(content, str(path)), str(path))
