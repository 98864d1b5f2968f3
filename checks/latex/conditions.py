"""Stated conditions: the assumptions that they put on symbols, and the inequalities that are left over."""

from collections.abc import Iterable
from dataclasses import replace

import sympy as sp
from sympy import Symbol
from sympy.logic.boolalg import Boolean

from checks.latex.choices import Choices
from checks.latex.errors import Unreadable
from checks.latex.meaning import scope_of
from checks.latex.notation import Notation
from checks.latex.parser import parse_list
from checks.latex.relations import distribute, read_condition
from checks.latex.survey import sequence_key
from checks.latex.tree import Node

_ORDERS = {"<": 1, "<=": 1, ">": -1, ">=": -1}


def read_conditions(texts: Iterable[str], notation: Notation) -> tuple[Notation, tuple[Boolean, ...]]:
    """Read conditions such as `a, b > 0`. Names that they introduce join the table, positive unless they say not."""
    relations = [r for text in texts for r in distribute(parse_list(text, words=notation.words).children)]
    notation = _declare(relations, notation)
    conditions: list[Boolean] = []
    for relation in relations:
        condition = read_condition(relation, scope_of(relation, notation, Choices()))
        if condition is sp.false:
            raise Unreadable("this can never hold, given what else is assumed", relation.start)
        conditions += [part for part in sp.And.make_args(condition) if part is not sp.true]
    return notation, tuple(dict.fromkeys(conditions))


def _declare(relations: list[Node], notation: Notation) -> Notation:
    whole, signed, from_zero = _kinds(relations, notation)
    values, data = dict(notation.values), dict(notation.data)
    for relation in relations:
        for side in relation.children:
            name = side.bare().children[0] if side.kind == "fence" else side.bare()
            if not name.name or name.key in values or name.key in ("e", r"\pi") and relation.children[0] is not side:
                continue
            sign = "real" if name.key in signed else "nonnegative" if name.key in whole & from_zero else "positive"
            facts = {sign: True, **({"integer": True} if name.key in whole else {})}
            if name.name.subscript in ("i", "j"):
                data.setdefault(sequence_key(name), sp.IndexedBase(sequence_key(name), **facts))
            elif not (name.children and sequence_key(name) in data):
                values[name.key] = Symbol(name.key, **facts)
    return replace(notation, values=values, data=data)


def _kinds(relations: list[Node], notation: Notation) -> tuple[set[str], set[str], set[str]]:
    """The names that are whole, that may be negative, and that may be zero."""
    whole: set[str] = set()
    signed: set[str] = set()
    from_zero: set[str] = set()
    floors: dict[str, list[Node]] = {}
    for relation in relations:
        for left, op, right in zip(relation.children, relation.ops, relation.children[1:], strict=False):
            left, right = left.bare(), right if op == "in" else right.bare()
            if op == "in" and right.kind == "set":
                whole |= {left.key} if right.value[0] != "R" else set()
                signed |= {left.key} if right.value in ("R", "Z") else set()
                from_zero |= {left.key} if right.value[-1] == "0" else set()
            elif op == "in" and right.kind == "group":
                listed = right.value == r"\{" and all("." not in item.value for item in right.children)
                whole |= {left.key} if listed else set()
                from_zero |= {left.key} if right.children[0].value == "0" else set()
                floors.setdefault(left.key, []).append(right.children[0])
            elif op in _ORDERS:
                low, high = (left, right)[:: _ORDERS[op]]
                floors.setdefault(high.key, []).append(low)
                from_zero |= {high.key} if low.value == "0" and "=" in op else set()
                signed |= {low.key} if high.value == "0" or high.ops[:1] == ("-",) else set()
                signed |= {low.children[0].key} if low.value == "abs" else set()
    return whole, _settle_signs(signed, floors, notation), from_zero


def _settle_signs(signed: set[str], floors: dict[str, list[Node]], notation: Notation) -> set[str]:
    """A name is positive if something positive is below it, and may be negative if all that is below it may be."""
    signed = signed | {key for key, value in notation.values.items() if value.is_Symbol and not value.is_nonnegative}
    for _ in floors:
        for key, below in floors.items():
            negative = [low.ops[:1] == ("-",) or any(p.name and p.key in signed for p in low.walk()) for low in below]
            signed = signed | {key} if all(negative) else signed - {key}
    return signed
