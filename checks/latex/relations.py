r"""Relations as conditions: `0 < p < 1`, `x \in (c, d)`, and lists such as `a, b > 0`."""

from dataclasses import replace

import sympy as sp
from sympy import Expr
from sympy.logic.boolalg import Boolean

from checks.latex.errors import Unreadable
from checks.latex.scope import Scope
from checks.latex.tree import Node
from derive.errors import InputError

_COMPARISONS = {"<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge, "=": sp.Eq, "!=": sp.Ne}


def distribute(items: tuple[Node, ...]) -> list[Node]:
    """One relation for each name of a list: `a, b > 0` is `a > 0, b > 0`, and `0 < p, q < 1` bounds both."""
    relations: list[Node] = []
    waiting: list[Node] = []
    for item in _join_enumerations(items):
        if item.kind != "relation":
            waiting.append(item)
            continue
        if relations and _leaves_open(relations[-1], item):
            opened = relations.pop()
            names = [opened.children[1], *waiting, item.children[0]]
            bounds = [replace(item, children=(opened.children[0], n, item.children[1])) for n in names]
            relations += [replace(bound, ops=(opened.ops[0], item.ops[0])) for bound in bounds]
        else:
            relations += [replace(item, children=(name, *item.children[1:])) for name in waiting] + [item]
        waiting = []
    if waiting and not (relations and relations[-1].children[-1].name):
        raise Unreadable("this is not a condition", waiting[0].start)
    return relations + [replace(relations[-1], children=(*relations[-1].children[:-1], name)) for name in waiting]


def _leaves_open(before: Node, after: Node) -> bool:
    lower = before.ops in (("<",), ("<=",)) and not before.children[0].name and bool(before.children[1].name)
    return lower and after.ops in (("<",), ("<=",)) and bool(after.children[0].name) and not after.children[1].name


def _join_enumerations(items: tuple[Node, ...]) -> tuple[Node, ...]:
    r"""Turn `i = 1, 2, \dots, n` into `i \in \{1, 2, \dots, n\}`."""
    joined: list[Node] = []
    rest = list(items)
    while rest:
        item = rest.pop(0)
        members = [item.children[1]] if item.kind == "relation" and item.ops == ("=",) else []
        while members and rest and rest[0].kind != "relation" and (not rest[0].name or members[-1].value == "dots"):
            members.append(rest.pop(0))
        if len(members) > 1:
            group = Node("group", members[0].start, members[-1].end, tuple(members), (",",) * (len(members) - 1), r"\{")
            item = replace(item, children=(item.children[0], group), ops=("in",))
        joined.append(item)
    return tuple(joined)


def read_condition(node: Node, scope: Scope) -> Boolean:
    """The truth that a relation, or a list of them, asserts."""
    node = node.bare()
    if node.kind == "group":
        return sp.And(*(read_condition(relation, scope) for relation in distribute(node.children)))
    if node.kind != "relation":
        raise Unreadable("this is not a condition", node.start)
    links = zip(node.children, node.ops, node.children[1:], strict=False)
    try:
        return sp.And(*(_link(left, op, right, scope) for left, op, right in links))
    except InputError:
        raise
    except (TypeError, ValueError):
        raise Unreadable("only real numbers can be ordered", node.start) from None


def _link(left: Node, op: str, right: Node, scope: Scope) -> Boolean:
    if op == "in":
        return _membership(scope.read(left), right, scope)
    if op not in _COMPARISONS:
        raise Unreadable("this relation is not a condition", left.end)
    sides = sp.Tuple(scope.read(left), scope.read(right))
    return _COMPARISONS[op](*sides, evaluate=not sides.has(sp.Integral, sp.Sum, sp.Product, sp.Limit))


def _membership(value: Expr, container: Node, scope: Scope) -> Boolean:
    """Whether a number is whole is an assumption on its symbol; here is only its range."""
    if container.kind == "set":
        return {"+": value > 0, "0": value >= 0, "N": value > 0}.get(container.value[-1], sp.true)
    items = container.children
    if container.kind == "group" and container.value == r"\{":
        if all(item.value != "dots" for item in items):
            return sp.Or(*(sp.Eq(value, scope.read(item)) for item in items))
        return sp.And(value >= scope.read(items[0]), items[-1].value == "dots" or value <= scope.read(items[-1]))
    if container.kind != "group" or len(items) != 2:
        raise Unreadable("this is neither an interval nor a set of numbers", container.start)
    low, high = map(scope.read, items)
    return sp.And(value >= low if container.value == "[" else value > low, value < high)
