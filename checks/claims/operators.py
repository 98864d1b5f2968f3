"""The meaning of E[...], Var(...), P(X > t) and O(...) under a claim's model, and of a matrix."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy as sp
from sympy import Expr

from checks.latex.notation import Reader
from checks.latex.survey import head_of
from checks.latex.tree import Node
from checks.quantities import Request
from derive.distribution import expectation

if TYPE_CHECKING:
    from checks.claims.scope import Scope

MEANS = ("E", r"\mathbb{E}")
VARIANCES = ("V", r"\mathbb{V}", r"\mathrm{Var}", r"\mathrm{var}")
PROBABILITIES = ("P", r"\mathbb{P}", r"\mathrm{Pr}", r"\mathrm{Prob}")
REMAINDERS = ("O", r"\mathcal{O}")
_TAILS = {">": "survival", ">=": "survival", "<": "cdf", "<=": "cdf"}


def read_operator(node: Node, reader: Reader, scope: Scope, taken: frozenset[str]) -> Expr | None:
    """The value of `node` if it is one of these. `taken` holds the names that have another meaning."""
    if node.kind == "matrix":
        return sp.ImmutableMatrix([[reader.read(cell) for cell in row.children] for row in node.children])
    if node.kind == "power" and node.children[0].kind == "call":
        return _mean_of_power(node, reader, scope, taken)
    if node.kind != "call" or not (name := node.children[0].name) or name.key in taken:
        return None
    group = node.children[1]
    if name.key in REMAINDERS:
        return sp.S.Zero
    if scope.setting.model is None or group.ops not in ((), ("|",)):
        return None
    if name.base in PROBABILITIES and not group.ops:
        return _probability(group.bare(), reader, scope)
    if name.base in (*MEANS, *VARIANCES) and (name.base != "E" or not name.subscript.isdigit()):
        return _moment("mean" if name.base in MEANS else "variance", reader.read(group.children[0]), group, scope)
    return None


def _mean_of_power(node: Node, reader: Reader, scope: Scope, taken: frozenset[str]) -> Expr | None:
    """E[X - a]^2, with a difference in the brackets, is the mean of the square."""
    call, exponent = node.children
    group, head = call.children[1], head_of(call)
    if head.key not in MEANS or head.key in taken or group.bare().kind != "sum" or scope.setting.model is None:
        return None
    return _moment("mean", reader.read(group) ** reader.read(exponent), group, scope)


def _moment(kind: str, function: Expr, group: Node, scope: Scope) -> Expr:
    """After a bar come the data, and then it is the posterior's; so too if the function holds no observation."""
    variable, test = scope.bench.family.variable, scope.setting.test
    if test and test.second and kind == "mean" and function.has(test.second.variable):
        function = scope.noted(expectation(test.second, function))
    observed = function.has(variable) or function.has(sp.Indexed)
    if scope.bench.model.prior and (group.ops or not observed):
        kind = f"posterior {kind}"
    return scope.noted(scope.bench.get(Request.to(kind, of=function)))


def _probability(event: Node, reader: Reader, scope: Scope) -> Expr | None:
    if event.kind != "relation" or len(event.ops) != 1 or event.ops[0] not in _TAILS:
        return None
    if reader.read(event.children[0]) != scope.bench.family.variable:
        return None
    return scope.noted(scope.at_point(scope.bench.derived(_TAILS[event.ops[0]]), reader.read(event.children[1])))
