"""A run of factors: how far a function's argument, a denominator, a summand and a derivative reach."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp
from sympy import Expr

from checks.latex import calculus, differentials
from checks.latex import special_functions as special
from checks.latex.calls import read_call
from checks.latex.ellipses import filled_in
from checks.latex.errors import Unreadable
from checks.latex.limits import check_number, check_power
from checks.latex.scope import Item, Scope, Unit
from checks.latex.tree import Node

MAX_REACH = 4  # factors that an argument or a denominator without brackets is tried with


def read_product(node: Node, scope: Scope) -> Expr:
    """The value of a product, or of any single factor."""
    return multiply(units(differentials.items_of(node), scope), scope)


def multiply(factors: Sequence[Unit], scope: Scope) -> Expr:
    """In `a/bc` the denominator is `bc` or `b`; in `1/2 x` it is more likely `2`."""
    values, remaining = [], 0
    for index, unit in enumerate(factors):
        if unit.op == "/":
            run = next((k for k, later in enumerate(factors[index + 1 :], 1) if later.op), len(factors) - index)
            reaches = list(range(run, 0, -1))[:MAX_REACH] if run <= MAX_REACH else [run, 1, 2, 3]
            numeric = unit.node.kind == "number" and index and factors[index - 1].node.kind == "number"
            if run > 1 and (numeric or factors[index + 1].node.kind in ("function", "operator", "fraction")):
                reaches.sort()
            remaining = reaches[scope.choices.pick("slash", unit.node, len(reaches))]
        values.append(1 / unit.value if remaining else unit.value)
        remaining = max(remaining - 1, 0)
    start = factors[0].node.start if factors else 0
    return check_number(sp.Mul(*(filled_in(values, sp.Product, start) if len(values) > 1 else values)), start)


def units(items: Sequence[Item], scope: Scope) -> list[Unit]:
    """Give each factor its meaning, from the left; a prefix operator takes what it needs of the rest."""
    done: list[Unit] = []
    pending = list(items)
    while pending:
        op, node = pending.pop(0)
        if node.kind == "operator":
            value, outside = calculus.apply_operator(node, pending, scope, units, multiply)
            return [*done, Unit(op, node, value), *outside]
        if variables := differentials.operator_variables(node, scope):
            return [*done, *_differentiated(Item(op, node), variables, pending, scope)]
        if node.kind == "function":
            value, rest = _apply_function(node, pending, scope)
            return [*done, Unit(op, node, value), *rest]
        if isinstance(pieces := _read_factor(node, scope), list):
            pending[:0] = [Item(op, pieces[0]), *(Item("", piece) for piece in pieces[1:])]
        else:
            done.append(Unit(op, node, pieces))
    return done


def _innermost_call(node: Node) -> Node | None:
    while node.kind in ("power", "factorial"):
        node = node.children[0]
    return node if node.kind == "call" else None


def _rewrap(node: Node, inner: Node) -> Node:
    """`node` with its innermost call replaced by `inner`."""
    if node.kind == "call":
        return inner
    return replace(node, start=inner.start, children=(_rewrap(node.children[0], inner), *node.children[1:]))


def _read_factor(node: Node, scope: Scope) -> Expr | list[Node]:
    """A factor's value, or its two factors if it only looks like a call: `a(b+c)^2`."""
    call = _innermost_call(node)
    if call is None:
        return scope.read(node)
    value = scope.resolved(node)
    if value is not None:
        return value
    value = scope.resolved(call) if call is not node else None
    value = read_call(call, scope) if value is None else value
    if value is None:
        return [call.children[0], _rewrap(node, call.children[1])]
    return value if call is node else scope.binding(_CALLED.key, value).read(_rewrap(node, _CALLED))


_CALLED = differentials.placeholder("value of the call")


def _differentiated(item: Item, variables: list[tuple[Expr, Expr]], rest: list[Item], scope: Scope) -> list[Unit]:
    """d/dx takes all that follows, or the next factor alone."""
    following = units(rest, scope)
    if not following:
        raise Unreadable("nothing follows this derivative", item.node.start)
    reach = len(following) if scope.choices.pick("derivative", item.node, min(len(following), 2)) == 0 else 1
    operand = multiply([following[0]._replace(op=""), *following[1:reach]], scope)
    return [Unit(*item, differentials.differentiate(operand, variables, item.node)), *following[reach:]]


def _apply_function(node: Node, rest: list[Item], scope: Scope) -> tuple[Expr, list[Unit]]:
    """A function's value, and the factors that are left after its argument."""
    exponent = node.children[1]
    if node.value == "exp" and exponent and (not rest or exponent.bare().kind != "number"):
        return special.apply_prefix("exp", scope.read(exponent), node.start), units(rest, scope)
    if not rest:
        raise Unreadable(f"'{node.value}' has no argument", node.start)
    first = rest[0].node
    if node.value in ("min", "max") and first.kind == "group" and not node.children[0]:
        return (sp.Min if node.value == "min" else sp.Max)(*map(scope.read, first.children)), units(rest[1:], scope)
    if first.kind == "group":
        return _function_value(node, scope.read(first), scope), units(rest[1:], scope)
    if first.kind == "power" and first.children[0].kind == "group":
        return _bracket_power(node, first, scope), units(rest[1:], scope)
    following = units(rest, scope)
    reaches = _reaches(following)
    reach = reaches[scope.choices.pick("argument", following[0].node, len(reaches))]
    return _function_value(node, multiply(following[:reach], scope), scope), following[reach:]


def _reaches(following: list[Unit]) -> list[int]:
    r"""How many factors a function without brackets may take, likeliest first: `\ln 2\pi`, `\ln x/\theta`."""
    ends = (
        k for k, unit in enumerate(following) if k and (unit.op == "*" or unit.node.kind in ("function", "operator"))
    )
    longest = min(next(ends, len(following)), MAX_REACH)
    plain = (k for k, unit in enumerate(following[:longest]) if k and (unit.op or _is_bracketed(unit.node)))
    likeliest = next(plain, longest)
    return [likeliest, *(reach for reach in range(1, longest + 1) if reach != likeliest)]


def _is_bracketed(node: Node) -> bool:
    return (node.children[0] if node.kind == "power" else node).kind in ("group", "fraction", "call")


def _bracket_power(node: Node, power: Node, scope: Scope) -> Expr:
    r"""`\ln(u)^p` is the logarithm of the power or the power of the logarithm."""
    inside_first = node.value == "log" and power.children[1].bare().value not in ("2", "3")
    if (scope.choices.pick("power of a function", power) == 0) == inside_first:
        return _function_value(node, scope.read(power), scope)
    value, exponent = _function_value(node, scope.read(power.children[0]), scope), scope.read(power.children[1])
    check_power(value, exponent, power.start)
    return value**exponent


def _function_value(node: Node, argument: Expr, scope: Scope) -> Expr:
    subscript, superscript = node.children
    exponent = scope.read(superscript) if superscript else sp.S.One
    if exponent == -1 and node.value in special.INVERSES:
        return special.INVERSES[node.value](argument)
    if subscript and node.value == "log":
        value = sp.log(argument, sp.E if subscript.key == "e" else scope.read(subscript))
    elif subscript and node.value == "Li":
        value = special.apply_special(sp.polylog, [scope.read(subscript), argument], node.start)
    elif subscript:
        raise Unreadable(f"'{node.value}' takes no subscript here", subscript.start)
    else:
        value = special.apply_prefix(node.value, argument, node.start)
    check_power(value, exponent, node.start)
    return value**exponent
