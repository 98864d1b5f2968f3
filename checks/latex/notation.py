"""What the names in a formula mean. Every key is a `Name.key`; `checks.latex.parser.name_key` makes one from LaTeX."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Protocol

from sympy import Expr, IndexedBase, Symbol

from checks.latex.tree import Node


class Reader(Protocol):
    """What a `Notation.resolve` hook may ask of the reading in progress."""

    @property
    def bound(self) -> Mapping[str, Expr]:
        """The variables of the enclosing sums and integrals."""

    def read(self, node: Node) -> Expr:
        """The meaning of a piece of the formula."""


@dataclass(frozen=True)
class Notation:
    """A notation table. A name that it does not list is a positive symbol, unless the table is `closed`."""

    # Parameters and variables (Symbols with their assumptions), and names that abbreviate an expression.
    values: Mapping[str, Expr] = field(default_factory=dict)
    # A Lambda, an undefined Function or any callable. It gets every argument, whether after "," ";" or "|".
    functions: Mapping[str, Callable[..., Expr]] = field(default_factory=dict)
    # Sequences, by base. x_i, x_{(i)} and x_{i:m:n} are all x[i]: samples are taken in increasing order.
    data: Mapping[str, IndexedBase] = field(default_factory=dict)
    # The upper limit of a sum over the data that prints none.
    size: Expr = Symbol("n", integer=True, positive=True)
    # The limits of an integral that prints none, by the key of its variable.
    ranges: Mapping[str, tuple[Expr, Expr]] = field(default_factory=dict)
    # Runs of letters that are one name, such as "MSE".
    words: frozenset[str] = frozenset()
    # Whether an unlisted name raises `Undefined`.
    closed: bool = False
    # Asked first about every node; returns its meaning, or None to leave it to the table. For E[...], \ln L and such.
    resolve: Callable[[Node, Reader], Expr | None] | None = None
