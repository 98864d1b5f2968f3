"""What a model is: a family of densities, a prior, and what is known about their symbols."""

from dataclasses import dataclass

from sympy import Expr, S, Symbol, latex
from sympy.logic.boolalg import Boolean

from derive.conditions import between
from derive.sampling import COMPLETE, Scheme


@dataclass(frozen=True)
class Family:
    """A density in `variable` on `support`. `parameters` are the unknowns; any other symbol is a known constant.

    An abstract function of the variable, such as B(x), maps the support monotonically onto `image`.
    """

    density: Expr
    variable: Symbol
    parameters: tuple[Symbol, ...]
    support: tuple[Expr, Expr] = (S.Zero, S.Infinity)
    conditions: tuple[Boolean, ...] = ()
    cdf: Expr | None = None  # set when the family was given by its cdf
    name: str = ""
    decreasing: bool = False  # the direction of the abstract function
    image: tuple[Expr, Expr] = (S.Zero, S.Infinity)

    @property
    def known(self) -> tuple[Boolean, ...]:
        """The conditions, and that the variable lies in the support."""
        return (*self.conditions, *between(self.support[0], self.variable, self.support[1]))

    @property
    def is_regular(self) -> bool:
        """Whether the support is the same for all values of the parameters."""
        return not any(end.has(*self.parameters) for end in self.support)

    def _repr_latex_(self) -> str:
        """Jupyter's hook."""
        low, variable, high = map(latex, (self.support[0], self.variable, self.support[1]))
        return rf"$f({variable}) = {latex(self.density)},\quad {low} < {variable} < {high}$"


@dataclass(frozen=True)
class Prior:
    """A joint prior, normalised or not. `ranges` holds (parameter, low, high) where the prior is truncated."""

    density: Expr
    ranges: tuple[tuple[Symbol, Expr, Expr], ...] = ()
    conditions: tuple[Boolean, ...] = ()
    name: str = ""

    def _repr_latex_(self) -> str:
        """Jupyter's hook."""
        ranges = (rf",\quad {latex(low)} < {latex(name)} < {latex(high)}" for name, low, high in self.ranges)
        return rf"$\pi \propto {latex(self.density)}{''.join(ranges)}$"


@dataclass(frozen=True)
class Model:
    """A family with its prior, if it has one, and the way that it is sampled."""

    family: Family
    prior: Prior | None = None
    scheme: Scheme = COMPLETE
    constants: tuple[tuple[str, Expr], ...] = ()  # names that were given values, which the formulas already hold

    def _repr_latex_(self) -> str:
        """Jupyter's hook."""
        return "; ".join(part._repr_latex_() for part in (self.family, self.prior) if part)
