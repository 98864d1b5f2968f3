"""The syntax tree of a formula. It records what is printed and leaves meaning to `checks.latex.meaning`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

Kind = Literal[
    "empty",  # a missing limit or script
    "number",  # value: its digits
    "name",  # name: a Name; children: (the subscript,) where that parses as mathematics
    "constant",  # value: "infinity" or "dots"
    "set",  # value: "R", "N", "Z", "R+", "N0", ...
    "group",  # value: the opening bracket, "{" if invisible; children: the items; ops: "," ";" "|" between them
    "call",  # children: (a name or a power of one, a group). A product, if the name turns out not to be a function
    "sum",  # children: the terms; ops: the sign before each, "" for none
    "product",  # children: factors and prefix operators; ops: "" (juxtaposed), "*" or "/" before each
    "power",  # children: (base, exponent)
    "fraction",  # children: (numerator, denominator); \frac{d}{dx} too
    "root",  # children: (radicand, degree or empty)
    "fence",  # value: "abs", "floor" or "ceiling"; children: (content,)
    "factorial",  # children: (operand,); value: "!" or "!!"
    "binomial",  # children: (top, bottom)
    "subscript",  # children: (a group, its subscript, its superscript or empty): (a)_k, [F(x)]_a^b
    "at",  # children: (operand, subscript, superscript or empty): an evaluation bar
    "function",  # prefix operator; value: "log", "exp", "sin", ...; children: (subscript or empty, power or empty)
    "operator",  # prefix operator; value: "sum", "prod", "int", "lim"; children: (lower or empty, upper or empty)
    "cases",  # children: value, condition (or empty), value, condition, ...
    "matrix",  # children: one group for each row
    "relation",  # children: the sides; ops between them: = < <= > >= != approx propto in to sim :=
]


@dataclass(frozen=True)
class Name:
    r"""A symbol as authors decorate it: in `\hat{\theta}_1^{*}` the base is `\hat{\theta}` and the mark is `*`."""

    base: str
    subscript: str = ""
    mark: str = ""
    primes: int = 0

    @property
    def key(self) -> str:
        r"""The one spelling of this name, as LaTeX: `S_{n}`, `\theta_{1}^{*}`, `B^{\prime}`. It names its Symbol."""
        above = self.mark + r"\prime" * self.primes
        return self.base + (f"_{{{self.subscript}}}" if self.subscript else "") + (f"^{{{above}}}" if above else "")


@dataclass(frozen=True)
class Node:
    """A piece of a formula, printed at `text[start:end]`."""

    kind: Kind
    start: int
    end: int
    children: tuple[Node, ...] = ()
    ops: tuple[str, ...] = ()
    value: str = ""
    name: Name | None = None

    def __bool__(self) -> bool:
        return self.kind != "empty"

    @property
    def key(self) -> str:
        """The name's key, or "" if this is not a name."""
        return self.name.key if self.name else ""

    @cached_property
    def shape(self) -> tuple[object, ...]:
        """A value that is equal for two nodes that differ only in position, spacing and kinds of bracket."""
        if self.name:
            return (self.name.key,)
        return (self.kind, "" if self.kind == "group" else self.value, self.ops, *(c.shape for c in self.children))

    @property
    def content(self) -> tuple[object, ...]:
        """All of the node but its position and spacing."""
        return self.kind, self.value, self.ops, self.name, *(child.content for child in self.children)

    def walk(self) -> Iterator[Node]:
        """Yield this node and all below it, in reading order."""
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            stack.extend(reversed(node.children))

    def bare(self) -> Node:
        """This node without the brackets that enclose all of it."""
        node = self
        while node.kind == "group" and len(node.children) == 1:
            node = node.children[0]
        return node
