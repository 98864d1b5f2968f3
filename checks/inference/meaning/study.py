"""What all the claims of one paper share: its symbols, its conditions, and what has been worked out so far."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from sympy import Expr, IndexedBase, Symbol
from sympy.logic.boolalg import Boolean

from checks.inference.meaning.consultation import Consultations
from checks.inference.outline.equations import WORDS, Equation
from checks.inference.outline.heads import Head
from checks.inference.outline.paper import Paper
from checks.inference.outline.sample import sample_letter, sample_size
from checks.latex.conditions import read_conditions
from checks.latex.errors import Unreadable
from checks.latex.notation import Notation, Reader
from checks.latex.tree import Node
from derive.sampling import count

if TYPE_CHECKING:
    from checks.inference.meaning.view import View

T = TypeVar("T")


@dataclass(frozen=True)
class Standing:
    """How a side of an equation fared: whether it is refuted or confirmed, and what it was measured against."""

    refuted: bool = False
    confirmed: bool = False
    reference: Expr | None = None
    conditions: tuple[Boolean, ...] = ()
    claim: str = ""
    disputed: bool = False  # it is not refuted, but it differs from what it most likely means
    unnormalised: bool = False  # a prior with the wrong integral and no single slip: its kernel may be meant


class Study(ABC):
    """Names depend on verdicts and verdicts on names, so the parts that close the circle are left to a subclass."""

    def __init__(self, paper: Paper) -> None:
        self.paper = paper
        self.consultations = Consultations()
        self._memory: dict[Hashable, Any] = {}

    @abstractmethod
    def standing(self, equation: Equation, place: int) -> Standing:
        """How one side of an earlier equation fared."""

    @abstractmethod
    def derived(self, view: View, head: Head, kind: str) -> Expr:
        """The quantity of some kind that a head names, from the model."""

    @abstractmethod
    def resolve(self, view: View, node: Node, reader: Reader) -> Expr | None:
        """The meaning of a name or an operator."""

    @abstractmethod
    def functions(self, view: View, trees: tuple[Node, ...]) -> dict[str, Callable[..., Expr]]:
        """The functions that some trees call."""

    def remember(self, key: Hashable, work: Callable[[], T]) -> T:
        """Do a piece of work once for this paper."""
        with self.consultations.during(key):
            if key not in self._memory:
                self._memory[key] = work()
        value: T = self._memory[key]
        return value

    @cached_property
    def notation(self) -> Notation:
        """The symbols. One is positive unless the paper lets it be negative: a part of its range will do."""
        values: dict[str, Expr] = {key: count(key) for key in self.paper.counts}
        values |= {key: Symbol(key, real=True) for key in self.paper.signed}
        values |= {key: Symbol(key, positive=True) for key in self.paper.parameters if key not in values}
        values |= {key: Symbol(key, positive=True) for key in {r"\gamma"} & self.paper.constants}  # so not Euler's
        return Notation(values, words=WORDS)

    def sample(self, equation: Equation) -> IndexedBase:
        """The observations, as an equation calls them."""

        def named() -> IndexedBase:
            signed = any(law.variable in self.paper.signed for law in self.paper.laws_for(equation)[:1])
            return IndexedBase(sample_letter(self.paper, equation), **{"real" if signed else "positive": True})

        return self.remember(("sample", equation), named)

    def size(self, equation: Equation) -> Symbol:
        """The number of items on test, as an equation calls it."""
        return self.remember(("size", equation), lambda: self.symbol(sample_size(self.paper, equation)))

    def symbol(self, key: str) -> Symbol:
        """The paper's symbol of this name."""
        return self.notation.values.get(key, Symbol(key, positive=True))

    def conditions(self, texts: Iterable[str]) -> tuple[Boolean, ...]:
        """Those of the stated conditions that can be read."""
        return tuple(dict.fromkeys(c for text in texts for c in self.remember(text, lambda: self._read(text))))  # noqa: B023

    def _read(self, text: str) -> tuple[Boolean, ...]:
        try:
            table, _ = read_conditions([text], self.notation)
            values = {key: self.symbol(key) for key in table.values}
            return read_conditions([text], replace(self.notation, values=values))[1]
        except Unreadable:
            return ()
