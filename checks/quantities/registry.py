"""The table of derivable quantities.

A quantity's expression is a formula, a matrix, a `Tuple` of ends (an interval) or of relations (a decision rule), or a
`FiniteSet` of forms that all go by its name. A formula holds a `Root` where a value is only known by its equation.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from sympy import Basic, Expr, Symbol

from derive.derivation import Derivation

Recipe = TypeVar("Recipe", bound=Callable[..., Derivation | Basic])
Setting = Literal["family", "prior", "test"]
BAYESIAN: tuple[Setting, ...] = ("family", "prior")


@dataclass(frozen=True)
class QuantityKind:
    """One row of the table. `recipe(workbench, **arguments)` derives it, and its signature says what it needs."""

    name: str
    summary: str  # a noun phrase, with {argument} fields
    recipe: Callable[..., Derivation | Basic]
    setting: tuple[Setting, ...] = ("family",)
    builds_on: tuple[str, ...] = ()  # the kinds whose printed forms can lead this one astray
    aliases: tuple[str, ...] = ()
    pointwise: bool = False  # a function of the family's variable, which a paper may print at any point
    of_unknown: bool = False  # `of` or `by` may be left out if the family has one unknown
    symmetric: bool = False  # the order of `by` does not matter
    set_to: Expr | None = None  # what papers equate it to, as a score to zero
    droppable: Literal["factor", "term"] | None = None  # what papers leave out of it, if free of the parameters
    normalised: bool = False  # so that a constant may be left out, but not be wrong
    by_equation: bool = False  # a paper prints an equation that it solves, and not its value
    at_estimates: bool = False  # the parameters stand for their MLEs, so that hats may come and go
    holds_sigma: bool = False  # the entries of the inverse information are symbols in it
    ties: Callable[[Any], dict[Symbol, Expr]] | None = None  # the symbols in it that the others determine

    @property
    def arguments(self) -> dict[str, bool]:
        """The recipe's arguments, and whether each has to be given."""
        _, *parameters = inspect.signature(self.recipe).parameters.values()
        optional = ("of", "by") if self.of_unknown else ()
        return {each.name: each.default is each.empty and each.name not in optional for each in parameters}


@dataclass(frozen=True)
class Request:
    """A kind with its arguments."""

    kind: str
    arguments: tuple[tuple[str, Any], ...] = ()

    @classmethod
    def to(cls, kind: str, **arguments: Any) -> Request:
        """The request, in the one form that equal requests share."""
        if QUANTITIES[kind].symmetric and "by" in arguments:
            arguments["by"] = tuple(sorted(arguments["by"], key=str))
        return cls(QUANTITIES[kind].name, tuple(sorted(arguments.items())))


QUANTITIES: dict[str, QuantityKind] = {}


def quantity(name: str, summary: str, **traits: Any) -> Callable[[Recipe], Recipe]:
    """Enter the decorated function in the table. `traits` are the other fields of `QuantityKind`."""

    def enter(recipe: Recipe) -> Recipe:
        kind = QuantityKind(name, summary, recipe, **traits)
        QUANTITIES.update(dict.fromkeys((name, *kind.aliases), kind))
        return recipe

    return enter


def upstream(name: str) -> frozenset[str]:
    """Every kind that this one builds on, at any remove."""
    found: set[str] = set()
    pending = list(QUANTITIES[name].builds_on)
    while pending:
        if (kind := pending.pop()) not in found:
            found.add(kind)
            pending.extend(QUANTITIES[kind].builds_on)
    return frozenset(found)
