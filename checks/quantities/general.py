"""Quantities that need no model."""

import sympy as sp
from sympy import Basic, Expr, ImmutableMatrix, Symbol

from checks.quantities.registry import quantity
from checks.quantities.roots import Root
from checks.quantities.workbench import Workbench
from derive.derivation import Derivation, Step
from derive.errors import InputError
from derive.integrals import close_integrals
from derive.solving import solve
from derive.special import GammaQuantile


def _square(matrix: Basic) -> ImmutableMatrix:
    if not isinstance(matrix, sp.MatrixBase) or not matrix.is_square:
        raise InputError("`of` must be a square matrix")
    return ImmutableMatrix(matrix)


def inverse_of(matrix: ImmutableMatrix) -> ImmutableMatrix:
    """The adjugate over the determinant, with the entries kept whole and nothing tidied: they may be long."""
    names = {entry: sp.Dummy() for entry in matrix if not entry.is_number}
    hidden = matrix.applyfunc(lambda entry: names.get(entry, entry))
    adjugate = hidden.adjugate(method="laplace") if hidden.rows > 1 else ImmutableMatrix([[1]])
    return (adjugate / hidden.det(method="laplace")).xreplace({name: entry for entry, name in names.items()})


@quantity("formula", "equal to {of}", setting=())
def formula(bench: Workbench, of: Expr) -> Derivation:
    return close_integrals(of)


@quantity("solution", "the {of} that solves {equation}", setting=())
def solution(bench: Workbench, of: Expr, equation: Expr) -> Derivation:
    if not isinstance(equation, sp.Eq) or not isinstance(of, Symbol) or not equation.has(of):
        raise InputError("`equation` must have two sides, and `of` must be one of its symbols")
    residual = equation.lhs - equation.rhs
    root = solve(residual, of) or Derivation(Root.of(residual, of))
    return Derivation(root.expression, root.conditions, (Step("Solve this equation.", equation),))


@quantity("determinant", "the determinant of {of}", setting=())
def determinant(bench: Workbench, of: Basic) -> Expr:
    return _square(of).det(method="laplace")


@quantity("inverse", "the inverse of {of}", setting=())
def inverse(bench: Workbench, of: Basic) -> ImmutableMatrix:
    return inverse_of(_square(of))


@quantity("normal quantile", "the standard normal quantile at {level}", setting=())
def normal_quantile(bench: Workbench, level: Expr) -> Expr:
    return sp.sqrt(2) * sp.erfinv(2 * level - 1)


@quantity("chi-square quantile", "the quantile at {level} of chi-square on {degrees} degrees of freedom", setting=())
def chi_square_quantile(bench: Workbench, level: Expr, degrees: Expr) -> Expr:
    return 2 * GammaQuantile(degrees / 2, level)
