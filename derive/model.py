"""What a model is: a family of densities, a prior, and what is known about their symbols."""

from dataclasses import dataclass

from sympy import Expr, S, Symbol
from sympy.logic.boolalg import Boolean


@dataclass(frozen=True)
class Family:
    """A density in `variable` on `support`. `parameters` are the unknowns; any other symbol is a known constant."""

    density: Expr
    variable: Symbol
    parameters: tuple[Symbol, ...]
    support: tuple[Expr, Expr] = (S.Zero, S.Infinity)
    conditions: tuple[Boolean, ...] = ()
    cdf: Expr | None = None  # set when the family was given by its cdf
    name: str = ""


@dataclass(frozen=True)
class Prior:
    """A joint prior, normalised or not. `ranges` holds (parameter, low, high) where the prior is truncated."""

    density: Expr
    ranges: tuple[tuple[Symbol, Expr, Expr], ...] = ()
    conditions: tuple[Boolean, ...] = ()
    name: str = ""


@dataclass(frozen=True)
class Model:
    """A family with its prior, if it has one."""

    family: Family
    prior: Prior | None = None
