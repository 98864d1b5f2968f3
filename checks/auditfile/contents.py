"""What an audit file holds, once it is checked. Formulas are still text."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from checks.auditfile.entries import Entry
from checks.latex.errors import Undefined, Unreadable
from checks.latex.parser import parse_list
from checks.latex.tree import Node

# The values are Formulas, Quantities, plain text and numbers, and tuples and dicts of those.
Options = Mapping[str, Any]
_CUMULATIVE = ("given", "functions")
_MERGED = ("notation", "at", "limit", "rounded")
_RANGES = frozenset({"<", "<=", ">", ">=", "!=", "in"})
_LONGEST_QUOTE = 300  # characters of a formula in a message
_parse_list = cache(parse_list)


@dataclass(frozen=True)
class Formula:
    """LaTeX from the file. Two formulas are equal if their text is, wherever they stand."""

    text: str
    entry: Entry = field(compare=False, repr=False)
    words: frozenset[str] = field(default=frozenset(), compare=False, repr=False)
    end: int | None = field(default=None, repr=False)  # where conditions begin that are printed after it

    @property
    def node(self) -> Node:
        """The syntax tree. Several formulas with commas between them are one group."""
        group = _parse_list(self.text, 0, self.end, words=self.words)
        return group.children[0] if len(group.children) == 1 else group

    def without_conditions(self) -> tuple[Formula, tuple[Formula, ...]]:
        """The formula, and the conditions that trail it, as in `f(x) = ..., x > 0`."""
        try:
            first, *rest = _parse_list(self.text, words=self.words).children
        except Unreadable:
            return self, ()
        if not (rest and rest[-1].kind == "relation" and all(item.name or set(item.ops) <= _RANGES for item in rest)):
            return self, ()
        return replace(self, end=first.end), (replace(self, text=self.text[rest[0].start :]),)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Report a failure to read the formula as an error of the file, at its line."""
        try:
            yield
        except Undefined:
            raise
        except Unreadable as error:
            quoted = self.text[:_LONGEST_QUOTE] + "..." * (len(self.text) > _LONGEST_QUOTE)
            raise self.entry.fail(f"cannot read {self.entry.name[:_LONGEST_QUOTE]} '{quoted}': {error}") from None


@dataclass(frozen=True)
class Quantity:
    """Something that the model determines: a kind, as `is` names it, with its options."""

    kind: str
    options: Options = field(hash=False)


@dataclass(frozen=True, eq=False)
class Statement:
    """One `[[claim]]`. Its options include those of its cases and of the whole file."""

    label: str
    part: str | None
    printed: Formula | None
    kind: str
    options: Options
    position: int
    entry: Entry


@dataclass(frozen=True, eq=False)
class AuditFile:
    """The whole file. The main family, `[family]`, has the name ""."""

    id: str
    title: str
    notes: tuple[str, ...]
    families: Mapping[str, Options]
    priors: Mapping[str, Options]
    shared: Options  # the notation, conditions and functions of every claim
    statements: tuple[Statement, ...]


def merged(*layers: Options) -> dict[str, Any]:
    """Later layers replace earlier ones, but add to their conditions and to their tables of names."""
    result: dict[str, Any] = {}
    for layer in layers:
        for key, value in layer.items():
            if key in _CUMULATIVE:
                result[key] = (*result.get(key, ()), *value)
            else:
                result[key] = {**result.get(key, {}), **value} if key in _MERGED else value
    return result


def formulas_in(value: Any) -> Iterator[Formula]:
    """Every formula in an option's value, the keys of its tables included."""
    if isinstance(value, Formula):
        yield value
    elif isinstance(value, Quantity):
        yield from formulas_in(value.options)
    elif isinstance(value, Mapping):
        yield from formulas_in(tuple(value.items()))
    elif isinstance(value, tuple):
        for item in value:
            yield from formulas_in(item)
