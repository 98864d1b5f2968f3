"""What is asked of a model, and the rows that answer it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from sympy import Expr, Symbol

from checks.latex.printer import to_latex
from derive.derivation import Derivation
from derive.lindley import Lindley
from derive.losses import SQUARED, Loss
from derive.model import Family, Model
from derive.names import spare_symbol
from derive.posterior import Posterior


@dataclass(frozen=True)
class Target:
    """A function of the parameters, and the LaTeX that names it."""

    name: str
    value: Expr


@dataclass(frozen=True)
class Request:
    """A model and the options of one run. Without `of`, each parameter is a target."""

    model: Model
    of: Target | None = None
    loss: Loss = SQUARED
    method: str = "exact"
    level: Expr = sp.Rational(95, 100)
    transform: Expr | None = None
    statistic: Expr | None = None

    @property
    def family(self) -> Family:
        return self.model.family

    @property
    def targets(self) -> tuple[Target, ...]:
        return (self.of,) if self.of else tuple(Target(to_latex(name), name) for name in self.family.parameters)

    @cached_property
    def posterior(self) -> Posterior:
        return Posterior(self.model)

    @cached_property
    def lindley(self) -> Lindley:
        return Lindley(self.model)

    @cached_property
    def normaliser(self) -> dict[Symbol, Expr]:
        """A name for the posterior's normalising integral, if that has no closed form."""
        integrals = list(self.posterior.normaliser().expression.atoms(sp.Integral))
        return {self.spare("Z", positive=True): integrals[0]} if len(integrals) == 1 else {}

    def spare(self, *letters: str, **assumptions: bool) -> Symbol:
        """A symbol that the model does not use."""
        return spare_symbol(letters, sp.Tuple(self.family.density, *self.family.support), **assumptions)


@dataclass(frozen=True)
class Row:
    """One quantity, not yet derived. `symbol` is the LaTeX of its left side, empty if the result is an equation."""

    title: str
    symbol: str
    derive: Callable[[], Derivation | Expr | None]  # None if there is nothing to say
    short: bool = True  # whether sufficient statistics go by their names in it


Rows = Callable[[Request], Iterator[Row]]
