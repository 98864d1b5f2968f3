"""The shapes of value that a key can take. Each one reads itself from the file and describes itself as JSON Schema."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from checks.auditfile.contents import Formula
from checks.auditfile.entries import Entry, suggestion

Schema = dict[str, Any]
NUMERAL = re.compile(r"[+-]?(\d{1,30}\.?\d{0,30}|\.\d{1,30})([eE][+-]?\d{1,3})?")


@dataclass(frozen=True)
class Reading:
    """A value that is being read, with the runs of letters that its file declares to be single names."""

    entry: Entry
    words: frozenset[str]

    def of(self, entry: Entry) -> Reading:
        """Another value of the same file."""
        return Reading(entry, self.words)


@dataclass(frozen=True)
class Shape:
    """How to read a value, and its schema."""

    read: Callable[[Reading], Any]
    schema: Schema

    def meaning(self, description: str) -> Shape:
        """This shape, for a key with the given purpose."""
        return Shape(self.read, {"description": description, **self.schema})


def checked_formula(text: str, reading: Reading) -> Formula:
    """A formula that is known to parse."""
    formula = Formula(text, reading.entry, reading.words)
    with formula.blamed():
        _ = formula.node
    return formula


TEXT = Shape(lambda reading: reading.entry.text(), {"type": ["string", "number"]})
FORMULA = Shape(lambda reading: checked_formula(reading.entry.text(), reading), TEXT.schema)
# What the paper prints may be anything: if it does not parse, that is a finding and not an error of the file.
PRINTED = Shape(lambda reading: Formula(reading.entry.text(), reading.entry, reading.words), TEXT.schema)


def number(low: float, high: float, whole: bool = False) -> Shape:
    """A number from `low` to `high`."""

    def read(reading: Reading) -> float:
        value = reading.entry.value
        if isinstance(value, bool) or not isinstance(value, int if whole else int | float) or not low <= value <= high:
            kind = "a whole number" if whole else "a number"
            raise reading.entry.fail(f"{reading.entry.name} must be {kind} from {low:g} to {high:g}, without quotes")
        return value if whole else float(value)

    return Shape(read, {"type": "integer" if whole else "number", "minimum": low, "maximum": high})


def plain_words(text: str) -> str:
    """A name without regard to case, or to what stands between its words."""
    return " ".join(re.split(r"[\s_-]+", unicodedata.normalize("NFKC", text).strip(" .").lower()))


def choice(names: Iterable[str]) -> Shape:
    """One of `names`."""
    known = {plain_words(name): name for name in names}

    def read(reading: Reading) -> str:
        text, key = reading.entry.text(), reading.entry.name
        if plain_words(text) not in known:
            what = "kind of claim" if key == "is" else key
            raise reading.entry.fail(f"unknown {what} {text!r}. {suggestion(text, known.values())}")
        return known[plain_words(text)]

    return Shape(read, {"enum": sorted(known.values())})


def several(shape: Shape, count: int | None = None) -> Shape:
    """A list, of `count` items if that is given. Otherwise one item may stand without brackets."""

    def read(reading: Reading) -> tuple[Any, ...]:
        items = reading.entry.entries()
        if count is not None and len(items) != count:
            raise reading.entry.fail(f"{reading.entry.name} must be a list of {count} items")
        return tuple(shape.read(reading.of(item)) for item in items)

    listed = {"type": "array", "items": shape.schema}
    return Shape(read, {**listed, "minItems": count, "maxItems": count} if count else {"anyOf": [shape.schema, listed]})


def either(shape: Shape, other: Shape, when: type) -> Shape:
    """`other` where the value is a `when`, and `shape` elsewhere."""
    schema = {"anyOf": [shape.schema, other.schema]}
    return Shape(lambda reading: (other if isinstance(reading.entry.value, when) else shape).read(reading), schema)


def named(shape: Shape, by_formula: bool = False) -> Shape:
    """A table whose keys the file chooses: plain names, or formulas."""

    def read(reading: Reading) -> dict[Any, Any]:
        items = [(key, reading.of(entry)) for key, entry in reading.entry.items()]
        return {checked_formula(key, item) if by_formula else key: shape.read(item) for key, item in items}

    return Shape(read, {"type": "object", "additionalProperties": shape.schema})


def table(keys: Mapping[str, Shape], required: tuple[str, ...] = ()) -> Shape:
    """A table with fixed keys."""

    def read(reading: Reading) -> dict[str, Any]:
        entry = reading.entry.only(keys)
        for key in required:
            _ = entry[key]
        return {key: keys[key].read(reading.of(item)) for key, item in entry.items()}

    properties = {key: shape.schema for key, shape in keys.items()}
    schema = {"type": "object", "properties": properties, "required": list(required), "additionalProperties": False}
    return Shape(read, schema)


def _row(reading: Reading) -> tuple[str, ...]:
    """Printed numbers, as a list or in one string with spaces, commas or & between them."""
    text = " ".join(reading.entry.texts()).replace("\N{MINUS SIGN}", "-").replace("\N{INFINITY}", r"\infty")
    cells = tuple(re.sub(r"\\\\|[&,$]", " ", text).split())
    for cell in cells:
        if not NUMERAL.fullmatch(cell) and cell not in (r"\infty", "-"):
            raise reading.entry.fail(f"{cell!r} is not a number. Write - for a cell that is empty or illegible")
    return cells


ROW = Shape(_row, several(TEXT).schema)
