"""A derivation is a value: an expression, the conditions under which it holds, and the steps that led to it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from sympy import Basic, Expr, latex
from sympy.logic.boolalg import Boolean

from derive.masks import rebuilt


@dataclass(frozen=True)
class Step:
    """One sentence of a derivation, with the formula that it arrives at."""

    text: str
    formula: Basic | None = None


@dataclass(frozen=True)
class Derivation:
    """A derived quantity. `definition` is the same quantity unevaluated (its integral), for independent checks."""

    expression: Expr
    conditions: tuple[Boolean, ...] = ()
    steps: tuple[Step, ...] = ()
    definition: Expr | None = None

    @property
    def unevaluated(self) -> Expr:
        """The definition, or the expression itself where no integral was needed."""
        return self.expression if self.definition is None else self.definition

    def mapped(self, change: Callable[[Basic], Basic]) -> "Derivation":
        """The derivation with `change` applied to each of its formulas."""
        return Derivation(
            change(self.expression),
            tuple(map(change, self.conditions)),
            tuple(Step(step.text, None if step.formula is None else change(step.formula)) for step in self.steps),
            None if self.definition is None else change(self.definition),
        )

    def at(self, values: Mapping[Expr, Expr]) -> "Derivation":
        """The derivation with values in place of some symbols."""
        return self.mapped(lambda formula: rebuilt(formula, dict(values)))

    def _repr_latex_(self) -> str:
        """Jupyter's hook."""
        return "$" + r",\quad ".join(map(latex, (self.expression, *self.conditions))) + "$"


class DoesNotExist(Exception):
    """The quantity exists for no allowed values: an improper posterior, an infinite moment. The message says why."""
