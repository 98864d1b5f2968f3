"""The laws of a transform of the variable, and of its order statistics."""

from dataclasses import replace

import sympy as sp
from sympy import Expr, S, Symbol, factorial

from derive.conditions import between
from derive.distribution import abstract_function, cdf, per_unit_of_abstract_function, survival
from derive.errors import InputError
from derive.limits import limit_at
from derive.model import Family
from derive.signs import is_non_negative, sign
from derive.solving import solve
from derive.tidy import tidy


def transformed(family: Family, function: Expr, variable: Symbol) -> Family:
    """The family of `variable` = function(X). The function is monotone, or has two branches onto one range.

    The result's variable has the given one's name, and is positive if its support is. Raises InputError if the
    function has no inverse in closed form.
    """
    if function == abstract_function(family):
        y = Symbol(variable.name, positive=True)
        if (density := per_unit_of_abstract_function(family, family.density, y)) is not None:
            return Family(density, y, family.parameters, family.image, family.conditions)
    branches = [_branch(part, function, variable.name) for part in _monotone_parts(family, function)]
    if len({branch.support for branch in branches}) != 1:
        raise InputError("the transform must be monotone, or have two monotone branches with the same range.")
    total = sp.Add(*(branch.density for branch in branches))
    return replace(branches[0], density=tidy(total, branches[0].known))


def _monotone_parts(family: Family, function: Expr) -> list[Family]:
    slope, (low, high) = function.diff(family.variable), family.support
    if sign(slope, family.known):
        return [family]
    kinks = [part.args[0] for part in function.atoms(sp.Abs)]
    turn = solve(kinks[0] if kinks else slope, family.variable, family.known)
    return [replace(family, support=ends) for ends in ((low, turn.expression), (turn.expression, high))] if turn else []


def _branch(family: Family, function: Expr, name: str) -> Family:
    x, known = family.variable, family.known
    function = function.replace(sp.Abs, lambda inner: sign(inner, known) * inner if sign(inner, known) else abs(inner))
    direction = sign(function.diff(x), known)
    ends = [limit_at(function, x, end, known) for end in family.support][:: direction or 1]
    if not direction or ends[0] is None or ends[1] is None:
        raise InputError("the transform is not shown to be monotone on the support.")
    y = Symbol(name, **{"positive" if ends[0] != -sp.oo and is_non_negative(ends[0], known) else "real": True})
    value = sp.Dummy(**y.assumptions0)  # y may have the name of x
    inverse = solve(function - value, x, (*known, *between(ends[0], value, ends[1])))
    if inverse is None:
        raise InputError("the transform has no inverse in closed form.")
    density = direction * family.density.subs(x, inverse.expression) * inverse.expression.diff(value)
    return Family(density.xreplace({value: y}), y, family.parameters, (ends[0], ends[1]), family.conditions)


def order_statistic(family: Family, rank: Expr, size: Expr) -> Family:
    """The family of the rank-th smallest of `size` observations."""
    rank, size = S(rank), S(size)
    below, above = cdf(family).expression, survival(family).expression
    ways = size if rank in (1, size) else factorial(size) / (factorial(rank - 1) * factorial(size - rank))
    density = ways * below ** (rank - 1) * above ** (size - rank) * family.density
    extremes = {S.One: 1 - above**size, size: below**size}
    law = extremes.get(rank, sp.betainc_regularized(rank, size - rank + 1, 0, below))
    return replace(family, density=tidy(density, family.known), cdf=tidy(law, family.known), name="")


def minimum(family: Family, size: Expr) -> Family:
    """The family of the smallest of `size` observations."""
    return order_statistic(family, S.One, size)
