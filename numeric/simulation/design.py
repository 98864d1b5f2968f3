"""What a simulation study asks, and what it finds."""

from dataclasses import dataclass

from sympy import Expr, Symbol

from derive.losses import SQUARED, Loss
from derive.model import Model


@dataclass(frozen=True)
class Estimand:
    """A function of the parameters, with its name as LaTeX."""

    name: str
    expression: Expr


@dataclass(frozen=True)
class Study:
    """Each of `methods` estimates each estimand; all but the MLE do so under each loss."""

    model: Model
    truth: tuple[tuple[Symbol, Expr], ...]
    estimands: tuple[Estimand, ...]
    sizes: tuple[int, ...]
    replications: int
    seed: int = 0
    methods: tuple[str, ...] = ("mle",)
    losses: tuple[Loss, ...] = (SQUARED,)
    observed: float = 1.0  # the share of each sample that fails before the test stops (Type-II censoring)


@dataclass(frozen=True)
class Cell:
    """One estimator at one size. The figures are over the replications that did not fail, and None if too few are."""

    of: str
    method: str
    loss: str | None
    n: int
    true_value: float
    mean: float | None
    bias: float | None
    bias_se: float | None
    mse: float | None
    mse_se: float | None
    failed: int


@dataclass(frozen=True)
class StudyResult:
    """The cells, by estimand, then size, then estimator. `truth` is keyed by the parameters' LaTeX."""

    truth: dict[str, float]
    replications: int
    seed: int
    observed: float
    cells: tuple[Cell, ...]
