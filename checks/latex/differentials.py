"""The letter d: the differential that closes an integral, and derivatives written as fractions."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp
from sympy import Expr, Symbol

from checks.latex.errors import BeyondLimit, Undefined, Unreadable
from checks.latex.limits import MAX_ORDER
from checks.latex.scope import Item, Scope
from checks.latex.survey import head_of
from checks.latex.tree import Name, Node

_SIGNS = ("d", r"\partial", r"\delta")  # scans often have delta for the partial sign


def placeholder(key: str) -> Node:
    """A name that no formula can print, to stand in a tree for a value that is already known."""
    return Node("name", 0, 0, name=Name(key))


def items_of(node: Node) -> list[Item]:
    """The factors of a node, with `df/dx` made a fraction."""
    while node.kind == "group" and node.value == "{" and len(node.children) == 1:
        node = node.children[0]
    items = list(map(Item, node.ops, node.children)) if node.kind == "product" else [Item("", node)]
    slash = next((k for k, item in enumerate(items) if item.op == "/"), 0)
    if slash and _order(items[0].node) and _order(items[slash].node) and slash + 1 < len(items):
        end = slash + 2
        while end + 1 < len(items) and _order(items[end].node) and not items[end].op:
            end += 2
        halves = (product_of(items[:slash]), product_of(items[slash:end]))
        return [Item("", Node("fraction", node.start, items[end - 1].node.end, halves)), *items[end:]]
    return items


def product_of(items: Sequence[Item], position: int = 0) -> Node:
    """The node of some factors; of none, the number 1."""
    if not items:
        return Node("number", position, position, value="1")
    if len(items) == 1:
        return items[0].node
    nodes = tuple(item.node for item in items)
    return Node("product", nodes[0].start, nodes[-1].end, nodes, ("", *(item.op for item in items[1:])))


def _sign(node: Node) -> str:
    return (node.children[0] if node.kind == "power" else node).key


def _order(node: Node) -> Node | None:
    """The order of `d`, `d^2` or `d^n`; None for anything else."""
    if _sign(node) not in _SIGNS:
        return None
    return node.children[1].bare() if node.kind == "power" else product_of([])


def _uncalled(items: list[Item]) -> list[Item]:
    r"""`\partial(\lambda^2)` is no call."""
    result: list[Item] = []
    for op, node in items:
        call = node.children[0] if node.kind == "power" else node
        if call.kind == "call" and head_of(call).key in _SIGNS:
            group = call.children[1] if call is node else replace(node, children=(call.children[1], node.children[1]))
            result += [Item(op, call.children[0]), Item("", group)]
        else:
            result.append(Item(op, node))
    return result


def _derivative_parts(node: Node, scope: Scope) -> tuple[list[Item], list[tuple[Expr, Expr]]] | None:
    """The operand and the variables of a fraction that is a derivative."""
    if node.kind != "fraction":
        return None
    top, bottom = (_uncalled(items_of(half)) for half in node.children)
    order, sign = _order(top[0].node), _sign(top[0].node)
    if not order or len(bottom) % 2 or any(not _order(item.node) for item in bottom[::2]):
        return None
    if sign == r"\delta" and (len(top) == 1 or scope.choices.pick("delta", None) == 0):
        return None
    if sign == "d" and len(top) > 1 and scope.is_value("d") and scope.choices.pick("d", None):
        return None
    total = scope.read(order)
    if total.is_number and not (total.is_Integer and 0 < total <= MAX_ORDER):
        raise BeyondLimit(f"the order of a derivative must be whole and within the limit of {MAX_ORDER}", node.start)
    variables = []
    for d, (_, variable) in zip(bottom[::2], bottom[1::2], strict=True):
        repeated = variable.kind == "power" and total != len(bottom) // 2  # else it is a derivative in a square
        parts = variable.children if repeated else (variable, _order(d.node) or order)
        variables.append((scope.read(parts[0]), scope.read(parts[1])))
    if sum(count for _, count in variables) != total:
        raise Undefined("the orders above and below this derivative differ", node.start)
    return top[1:], variables


def operator_variables(node: Node, scope: Scope) -> list[tuple[Expr, Expr]]:
    r"""The variables and orders of `\frac{d}{dx}` or `\partial_x`; none for anything else."""
    if node.name and node.name.base == r"\partial" and node.children:
        return [(scope.read(item.node), sp.S.One) for item in items_of(node.children[0])]
    if node.kind != "fraction" or len(items_of(node.children[0])) > 1 or not _order(node.children[0].bare()):
        return []
    parts = _derivative_parts(node, scope)
    return parts[1] if parts else []


def read_derivative(node: Node, scope: Scope) -> Expr | None:
    r"""The value of `\frac{df}{dx}`, or None for an ordinary fraction."""
    parts = _derivative_parts(node, scope)
    if parts is None or not parts[0]:
        return None
    return differentiate(scope.read(product_of(parts[0])), parts[1], node)


def differentiate(operand: Expr, variables: list[tuple[Expr, Expr]], node: Node) -> Expr:
    """A derivative in a function g(s) of one symbol, such as a variance, is (1/g') d/ds."""
    bare = operand.args[0] if isinstance(operand, sp.log) else operand
    if isinstance(bare, Symbol) and not variables[0][0].has(bare):
        raise Undefined(f"${bare.name}$ is differentiated, but is not given as a function", node.start, bare.name)
    for variable, order in variables:
        if isinstance(variable, Symbol):
            operand = sp.Derivative(operand, (variable, order))
        elif isinstance(variable, sp.Indexed) and order.is_Integer:
            operand = operand.diff(variable, order).replace(sp.KroneckerDelta, _if_equal)
        elif len(variable.free_symbols) == 1 and order.is_Integer and not variable.has(sp.Indexed):
            (symbol,) = variable.free_symbols
            for _ in range(order):
                operand = sp.Derivative(operand, symbol) / variable.diff(symbol)
        else:
            raise Unreadable("a derivative must be taken in one variable", node.children[-1].start)
    return operand


def _if_equal(first: Expr, second: Expr, *_: Expr) -> Expr:
    return sp.Piecewise((1, sp.Eq(first, second)), (0, True))


def _is_differential(items: Sequence[Item], index: int) -> bool:
    if items[index].node.key not in ("d", r"\partial") or index + 1 == len(items) or items[index + 1].op:
        return False
    variable = items[index + 1].node
    return variable.kind in ("name", "call") or (variable.kind == "power" and _names_a_variable(*variable.children))


def _names_a_variable(base: Node, above: Node) -> bool:
    r"""Whether a power can follow a differential's d: `\sigma^2`, or `y^C` with a label above it."""
    squared = above.bare().value == "2" and base.key.startswith("\\")
    return squared or (bool(base.name) and above.bare().key.isupper())


def _in_numerator(node: Node) -> int | None:
    r"""Where the differential of `\frac{f dx}{g}` stands in its numerator."""
    if node.kind != "fraction" or _order(items_of(node.children[1])[0].node) and len(items_of(node.children[1])) == 2:
        return None
    top = items_of(node.children[0])
    return next((k for k in range(len(top)) if _is_differential(top, k)), None)


def unclosed_integrals(items: Sequence[Item]) -> int:
    """How many more integral signs than differentials there are among some factors."""
    signs = sum(item.node.kind == "operator" and item.node.value == "int" for item in items)
    return signs - sum(_is_differential(items, k) or _in_numerator(i.node) is not None for k, i in enumerate(items))


def take_differential(items: list[Item]) -> tuple[Node, list[Item], list[Item]] | None:
    """What follows the d of the integral just before `items`, its integrand, and what comes after it."""
    inner = 0
    for index, (op, node) in enumerate(items):
        inner += node.kind == "operator" and node.value == "int"
        place = _in_numerator(node)
        if place is None and not _is_differential(items, index):
            continue
        inner -= 1
        if inner >= 0:
            continue
        if place is not None:
            top = items_of(node.children[0])
            numerator = product_of(top[:place] + top[place + 2 :], node.start)
            fraction = replace(node, children=(numerator, node.children[1]))
            return top[place + 1].node, [*items[:index], Item(op, fraction), *items[index + 1 :]], []
        after = items[index + 2 :]
        if index == 0 or (after and after[0].op == "/"):  # the differential first, or dx/x
            return items[index + 1].node, [*items[:index], Item("", product_of([], node.start)), *after], []
        return items[index + 1].node, items[:index], after
    return None
