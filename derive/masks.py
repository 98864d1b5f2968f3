"""Hiding sums over data and abstract functions behind plain symbols, so that algebra is fast and leaves them whole."""

from collections.abc import Iterable
from typing import TypeVar

import sympy as sp
from sympy import Basic, Dummy, Expr, Symbol
from sympy.core.function import AppliedUndef

from derive.signs import Assumed, sign

OPAQUE = (sp.Sum, sp.Product, sp.Integral, sp.Indexed, AppliedUndef, sp.Derivative, sp.Subs, sp.Min, sp.Max)
Masked = TypeVar("Masked", bound=Basic)


def depends_on(expression: Basic, symbol: Symbol) -> bool:
    """Whether the symbol is free in the expression. The sample x[i] does not depend on the variable x."""
    if not expression.args or isinstance(expression, sp.IndexedBase):
        return bool(expression == symbol)
    if isinstance(expression, sp.Sum | sp.Product | sp.Integral) and symbol in expression.bound_symbols:
        return any(depends_on(end, symbol) for limit in expression.limits for end in limit[1:])
    return any(depends_on(argument, symbol) for argument in expression.args)


def outermost(expression: Basic, *kinds: type) -> list[Expr]:
    """The distinct parts of these kinds that lie within no other."""
    found: dict[Expr, None] = {}
    walk = sp.preorder_traversal(expression)
    for part in walk:
        if isinstance(part, kinds):
            found[part] = None
            walk.skip()
    return list(found)


class Mask:
    """Swaps each opaque part that is free of `variables` for a symbol of the same sign, and back."""

    def __init__(self, variables: Iterable[Symbol] = (), assumed: Assumed = ()) -> None:
        self._variables = tuple(variables)
        self._assumed = tuple(assumed)
        self._symbols: dict[Expr, Expr] = {}
        self._parts: dict[Expr, Expr] = {}

    def hide(self, expression: Masked) -> Masked:
        parts = outermost(expression, *OPAQUE)
        free = (part for part in parts if not any(depends_on(part, variable) for variable in self._variables))
        return rebuilt(expression, {part: self.symbol_for(part) for part in free})

    def show(self, expression: Masked) -> Masked:
        return rebuilt(expression, self._parts)

    def symbol_for(self, part: Expr) -> Expr:
        """What stands for this part, which need not be opaque."""
        if part not in self._symbols:
            found = sign(part, self._assumed)
            symbol = Dummy(f"m{len(self._parts)}", **{"positive" if found else "real": True})
            self._symbols[part] = (found or 1) * symbol
            self._parts[symbol] = (found or 1) * part
        return self._symbols[part]


def rebuilt(expression: Masked, replacements: dict[Expr, Expr]) -> Masked:
    """`xreplace`, except that a relation is not evaluated again: that is slow, and may leave a bare True."""
    if isinstance(expression, sp.Tuple):
        return sp.Tuple(*(rebuilt(item, replacements) for item in expression))
    if expression.is_Relational:
        return expression.func(*(side.xreplace(replacements) for side in expression.args), evaluate=False)
    return expression.xreplace(replacements)
