"""The state of one reading of one formula, which the modules that give it meaning share."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from sympy import Expr, IndexedBase, Symbol

from checks.latex.choices import Choices
from checks.latex.notation import Notation
from checks.latex.tree import Node

INDEX_LETTERS = ("i", "j", "k")


class Item(NamedTuple):
    """A factor as printed, after "" (juxtaposed), "*" or "/"."""

    op: str
    node: Node


class Unit(NamedTuple):
    """A factor with its meaning: a function has taken its argument, and a sum its summand."""

    op: str
    node: Node
    value: Expr


@dataclass(frozen=True)
class Scope:
    """It is the `Reader` that a notation's hook receives."""

    notation: Notation
    choices: Choices
    interpret: Callable[[Node, Scope], Expr]
    bare: frozenset[str]  # names that the formula prints without an argument, so that they are no functions
    sequences: frozenset[str]  # bases that the formula subscripts with the index of a sum
    bound: Mapping[str, Expr] = field(default_factory=dict)

    def read(self, node: Node) -> Expr:
        """The meaning of a piece of the formula."""
        return self.interpret(node, self)

    def resolved(self, node: Node) -> Expr | None:
        """What the notation's hook makes of `node`."""
        return self.notation.resolve(node, self) if self.notation.resolve else None

    def binding(self, key: str, variable: Expr) -> Scope:
        return replace(self, bound={**self.bound, key: variable})

    def is_value(self, key: str) -> bool:
        return key in self.bound or key in self.notation.values

    def sequence(self, base: str) -> IndexedBase | None:
        """The data that `base` names, if it names any."""
        if base in self.notation.data:
            return self.notation.data[base]
        if base not in self.sequences or self.notation.closed:
            return None
        scalar = self.notation.values.get(base)
        signed = isinstance(scalar, Symbol) and not scalar.is_positive
        return IndexedBase(base, real=True) if signed else IndexedBase(base, positive=True)


def capture(body: Expr, variable: Expr, key: str) -> Expr:
    """Make the names that an abbreviation brings into `body` refer to the bound `variable` of that name."""
    alike = [s for s in free_symbols(body) if isinstance(s, Symbol) and s.name == key and s != variable]
    return body.xreplace(dict.fromkeys(alike, variable)) if alike else body


@lru_cache(maxsize=8192)
def free_symbols(expression: Expr) -> frozenset[Expr]:
    """SymPy works these out afresh on every call, and slowly under a sum."""
    return frozenset(expression.free_symbols)
