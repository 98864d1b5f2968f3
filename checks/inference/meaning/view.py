"""A place from which to read: an equation, on behalf of a claim, in one world."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TypeVar

from sympy import Expr, IndexedBase, S, Symbol, oo
from sympy.logic.boolalg import Boolean

from checks.inference.meaning.study import Standing, Study
from checks.inference.meaning.worlds import World
from checks.inference.outline.equations import Equation
from checks.inference.outline.paper import LIKELIHOODS, Paper
from checks.latex.errors import Undefined, Unreadable
from checks.latex.meaning import readings
from checks.latex.notation import Notation
from checks.latex.tree import Node

T = TypeVar("T")
# Real papers nest three or four definitions.
MAX_DEPTH = 12


@dataclass(frozen=True)
class View:
    """Reading `equation`, which `claim` relies on through the definitions in `trail`.

    Functions have the meaning that they have at `vantage`, so a general formula can be read for a later baseline.
    A `literal` view takes every equation as printed and derives nothing: it is how the model itself is read.
    """

    study: Study
    world: World
    claim: Equation
    equation: Equation
    vantage: Equation
    trail: tuple[Equation, ...] = ()
    literal: bool = False

    def __post_init__(self) -> None:
        self.study.consultations.read(self.equation)

    @classmethod
    def of(cls, study: Study, world: World, claim: Equation) -> View:
        """The view from a claim itself."""
        law = study.paper.law_of.get(claim)
        later = law.last if law and law.is_open and law.last.index > claim.index else claim
        return cls(study, world, claim, claim, later)

    @property
    def paper(self) -> Paper:
        """The paper's outline."""
        return self.study.paper

    @property
    def place(self) -> Equation:
        """Where names are looked up. A user's definition has the names that are in force at the claim."""
        return self.claim if self.equation.is_supplied else self.equation

    @property
    def sample(self) -> IndexedBase:
        """The observations."""
        return self.study.sample(self.claim)

    @property
    def size(self) -> Symbol:
        """The number of items on test."""
        return self.study.size(self.claim)

    def used_beyond_the_model(self) -> list[Equation]:
        """The definitions written out so far, without those that the model's own equations are read through."""
        notes = self.world.notes
        of_the_model = {part for source in notes.model for part in self.paper.glossary.written_out(source)}
        return [definition for definition in notes.used if definition not in of_the_model]

    def pick(self, question: Hashable, options: Sequence[T]) -> T:
        """This world's answer to a question."""
        return self.world.pick(question, options)

    def into(self, equation: Equation) -> View:
        """The view from inside a definition."""
        if equation is self.equation or equation in self.trail or len(self.trail) > MAX_DEPTH:
            raise Undefined(f"${equation.written(0)}$ is defined in terms of itself")
        return replace(self, equation=equation, trail=(*self.trail, self.equation))

    def is_reading(self, equation: Equation) -> bool:
        """Whether an equation is being read already."""
        return equation is self.equation or equation in self.trail

    @cached_property
    def notation(self) -> Notation:
        """The table with which to read the equation."""
        return self.notation_for(*self.equation.nodes)

    def notation_for(self, *trees: Node) -> Notation:
        """The table with which to read some trees here. An integral with no limits may run from zero up."""
        names = (node.key for tree in trees for node in tree.walk() if node.name)
        unlimited = (node.value == "int" and not any(node.children) for tree in trees for node in tree.walk())
        indefinite = any(unlimited) and self.pick("indefinite integrals", (False, True))
        return replace(
            self.study.notation,
            data={self.sample.name: self.sample, self.sample.name.upper(): self.sample},
            size=self._size(trees),
            functions=self.study.functions(self, trees),
            ranges={} if indefinite else dict.fromkeys(names, (S.Zero, oo)),
            resolve=partial(self.study.resolve, self),
        )

    def _size(self, trees: tuple[Node, ...]) -> Expr:
        """Where a sum with no limits ends: where those of the latest likelihood do, or at the sample size."""
        if all(node.children[1] for tree in trees for node in tree.walk() if node.value in ("sum", "prod")):
            return self.size
        sources = (self.claim, *self.paper.before(self.claim, LIKELIHOODS, 1))
        self.study.consultations.read(*sources)
        sums = (node for e in sources for tree in e.nodes for node in tree.walk() if node.value in ("sum", "prod"))
        ends = [key for node in sums if (key := node.children[1].bare().key)]
        return self.study.symbol(self.pick("sample size", list(dict.fromkeys([*ends[:1], self.size.name]))))

    def node(self, place: int) -> Node:
        """The tree of one side."""
        side = self.equation.sides[place]
        if side.node is None:
            raise side.fault or Unreadable("this side is empty", side.start)
        return side.node

    def readings(self, place: int) -> tuple[Expr, ...]:
        """Every meaning of one side."""
        key = ("readings", self.equation, place, self.vantage, self.literal)
        trees = self.equation.nodes  # the table is made anew, so that the record notes the questions that it asks
        return self.world.remember(key, lambda: readings(self.node(place), self.notation_for(*trees)))

    def read(self, place: int) -> Expr:
        """This world's meaning of one side."""
        return self.pick(("reading", self.equation, place), self.readings(place))

    def value(self, node: Node) -> Expr:
        """The likeliest meaning of a piece of the equation."""
        return readings(node, self.notation)[0]

    def standing(self, equation: Equation, place: int) -> Standing:
        """How a side fared. Only earlier equations are asked, so that no verdict waits on itself."""
        if self.literal or equation.is_supplied or equation.index >= self.claim.index:
            return Standing()
        return self.study.standing(equation, place)

    def stated(self, equation: Equation) -> tuple[Boolean, ...]:
        """The conditions printed with an equation."""
        return self.study.conditions(self.paper.conditions_of(equation))
