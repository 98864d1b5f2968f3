"""Expressions, and the records that hold them, as JSON data. Unpacking builds trees and never evaluates text.

Packed data is a list of rows, each `[kind, detail, *the numbers of earlier rows]`, so a repeated part stands once.
"""

import sys
from collections.abc import Callable, Sequence
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import cache
from typing import Any

import sympy as sp
from sympy import Basic, Dummy
from sympy.core.function import Application, AppliedUndef
from sympy.core.operations import AssocOp
from sympy.core.relational import Relational
from sympy.core.singleton import Singleton
from sympy.core.symbol import Str

Row = list[Any]

_PLAIN = (str, int, float, bool, type(None))
_COLLECTIONS = {"tuple": tuple, "list": list}
_PACKAGES = ("sympy", "derive", "checks")  # whose expressions and records may be built


class NotData(Exception):
    """The value cannot be packed, or the rows cannot be unpacked."""


def pack(value: object, dummies: Sequence[Dummy] | None = None) -> tuple[list[Row], Sequence[Dummy]]:
    """The rows of a value, and its dummies. A dummy differs from run to run, so it is packed as its rank by age.

    If `dummies` is given, the value may hold no others.
    """
    packer = _Packer()
    packer.number_of(value)
    ranked = sorted(packer.dummies, key=lambda dummy: dummy.dummy_index) if dummies is None else dummies
    if not packer.dummies.keys() <= set(ranked):
        raise NotData("it holds a dummy of its own")
    for dummy, row in packer.dummies.items():
        row[1] = [ranked.index(dummy), *row[1]]
    return packer.rows, ranked


def unpack(rows: Sequence[Row], dummies: Sequence[Dummy] = ()) -> Any:
    """The value that was packed."""
    values: list[Any] = []
    try:
        for kind, detail, *parts in rows:
            values.append(dummies[detail[0]] if kind == "dummy" else _built(kind, detail, [values[k] for k in parts]))
        return values[-1]
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise NotData(str(error)) from error


class _Packer:
    def __init__(self) -> None:
        self.rows: list[Row] = []
        self.dummies: dict[Dummy, Row] = {}
        self._numbers: dict[Basic, int] = {}

    def number_of(self, value: object) -> int:
        if isinstance(value, Basic) and (number := self._numbers.get(value)) is not None:
            return number
        kind, detail, parts = _of_expression(value) if isinstance(value, Basic) else _of_record(value)
        row = [kind, detail, *map(self.number_of, parts)]
        self.rows.append(row)
        if isinstance(value, Basic):
            self._numbers[value] = len(self.rows) - 1
            if kind == "dummy":
                self.dummies[value] = row
        return len(self.rows) - 1


def _of_record(value: Any) -> tuple[str, Any, Sequence[object]]:
    kind = type(value)
    if kind in _PLAIN:
        return "plain", value, ()
    if kind in _COLLECTIONS.values():
        return kind.__name__, None, value
    if kind is dict:
        return "dict", None, [part for item in value.items() for part in item]
    if isinstance(value, Enum):
        return "class", _name_of(kind), [value.value]
    if is_dataclass(value):
        return "class", _name_of(kind), [getattr(value, field.name) for field in fields(value)]
    raise NotData(f"a {kind.__name__} is not data")


def _of_expression(part: Basic) -> tuple[str, Any, Sequence[object]]:
    if isinstance(type(part), Singleton):
        return "class", _name_of(type(part)), ()
    if part.is_Rational:
        return "rational", [hex(part.p), hex(part.q)], ()  # Python limits the length of decimal numbers
    if isinstance(part, sp.Symbol):
        return "dummy" if part.is_Dummy else "symbol", [part.name, _assumptions(part)], ()
    if isinstance(part, sp.IndexedBase):
        return "sequence", _assumptions(part), part.args
    if isinstance(part, AppliedUndef):
        return "call", [part.name, sorted(part.func._kwargs.items())], part.args
    if isinstance(part, Str):
        return "text", part.name, ()
    if isinstance(part, sp.Atom):
        raise NotData(f"a {type(part).__name__} is not packed")
    return "class", _name_of(type(part)), part.args


def _assumptions(part: Basic) -> str:
    return " ".join(f"{'' if holds else '-'}{fact}" for fact, holds in sorted(part.assumptions0.items()))


def _facts(assumptions: str) -> dict[str, bool]:
    return {word.lstrip("-"): word[0] != "-" for word in assumptions.split()}


def _name_of(kind: type) -> str:
    return f"{kind.__module__}:{kind.__name__}"


def _built(kind: str, detail: Any, parts: list[Any]) -> Any:
    match kind:
        case "plain":
            return detail
        case "class":
            return _builder(detail)(parts)
        case "dict":
            return dict(zip(parts[::2], parts[1::2], strict=True))
        case "rational":
            return sp.Rational(*(int(digits, 16) for digits in detail))
        case "symbol":
            return sp.Symbol(detail[0], **_facts(detail[1]))
        case "sequence":
            return sp.IndexedBase(*_expressions(parts), **_facts(detail))
        case "call":
            return sp.Function(detail[0], **dict(detail[1]))(*_expressions(parts))
        case "text":
            return Str(detail)
    return _COLLECTIONS[kind](parts)


@cache
def _builder(name: str) -> Callable[[list[Any]], Any]:
    """How to make an instance of a class from its parts. No module is imported for it."""
    module, _, own = name.partition(":")
    kind: Any = vars(sys.modules[module])[own] if module.partition(".")[0] in _PACKAGES else None
    if issubclass(kind, AssocOp | sp.Pow | Application | Relational):
        return lambda parts: kind(*_expressions(parts), evaluate=False)
    if issubclass(kind, Basic):
        return lambda parts: kind(*_expressions(parts))
    if not module.startswith("sympy") and (is_dataclass(kind) or issubclass(kind, Enum)):
        return lambda parts: kind(*parts)
    raise NotData(f"{name} is neither an expression nor a record")


def _expressions(parts: list[Any]) -> list[Basic]:
    """SymPy would evaluate a string that it was given as an argument."""
    if not all(isinstance(part, Basic) for part in parts):
        raise NotData("a part of an expression is no expression")
    return parts
