"""A value that is known only by the equation that it solves."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp
from sympy import Expr, Symbol

from derive.derivation import Derivation


class Root(sp.Function):
    """Root(Lambda(u, residual)): the u at which the residual is zero."""

    nargs = 1
    is_real = True
    is_commutative = True

    @classmethod
    def of(cls, residual: Expr, unknown: Symbol) -> Root:
        """The root of `residual` in `unknown`."""
        return cls(sp.Lambda(unknown, residual), evaluate=False)

    @property
    def unknown(self) -> Symbol:
        return self.args[0].variables[0]

    @property
    def residual(self) -> Expr:
        return self.args[0].expr


def as_value(found: Derivation, unknown: Symbol) -> Derivation:
    """A derivation that may have ended in an equation for `unknown`, as a value."""
    if not isinstance(found.expression, sp.Eq):
        return found
    return replace(found, expression=Root.of(found.expression.lhs - found.expression.rhs, unknown))


def by_name(expression: Expr) -> Expr:
    """The expression with each root as its unknown."""
    return expression.xreplace({root: root.unknown for root in expression.atoms(Root)})
