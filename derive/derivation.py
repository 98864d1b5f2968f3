"""A derivation is a value: an expression, the conditions under which it holds, and the steps that led to it."""

from dataclasses import dataclass

from sympy import Basic, Expr
from sympy.logic.boolalg import Boolean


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


class DoesNotExist(Exception):
    """The quantity exists for no allowed values: an improper posterior, an infinite moment. The message says why."""
