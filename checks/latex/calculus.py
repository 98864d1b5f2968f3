"""Sums, products, integrals and limits: their variables, their ranges and how much of a term they govern."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import sympy as sp
from sympy import Expr, Symbol

from checks.latex import differentials
from checks.latex.differentials import items_of, product_of
from checks.latex.errors import Undefined, Unreadable
from checks.latex.limits import check_terms
from checks.latex.notation import Reader
from checks.latex.scope import INDEX_LETTERS, Item, Scope, Unit, capture, free_symbols
from checks.latex.survey import head_of, implied_index, indices_of, mentions
from checks.latex.tree import Node

ReadUnits = Callable[[Sequence[Item], Scope], list[Unit]]
Multiply = Callable[[Sequence[Unit], Scope], Expr]
Range = tuple[str, Expr, Expr]  # the index's key, and its first and last value


def apply_operator(
    node: Node, rest: list[Item], scope: Scope, units: ReadUnits, multiply: Multiply
) -> tuple[Expr, list[Unit]]:
    """The value of the operator `node` on the factors after it, and those factors that it leaves outside."""
    if not rest:
        raise Unreadable("nothing follows this sign", node.start)
    if node.value == "int":
        return _integral(node, rest, scope, units, multiply)
    if node.value == "lim":
        return _limit(node, product_of(rest), scope), []
    if listed := _listed_values(node, scope):
        key, values = listed
        terms = (multiply(units(rest, inner), inner) for inner in (scope.binding(key, value) for value in values))
        return (sp.Add if node.value == "sum" else sp.Mul)(*terms), []
    limits = []
    for key, first, last in _ranges(node, rest, scope):
        index = _index_symbol(key, first)
        scope = scope.binding(key, index)
        limits.append((index, first, last))
    following = units(rest, scope)
    for index, _, _ in limits:
        following = [unit._replace(value=capture(unit.value, index, index.name)) for unit in following]
    reach = _reach(node, following, [index for index, _, _ in limits], scope)
    operator = sp.Sum if node.value == "sum" else sp.Product
    term = multiply(following[:reach], scope)
    if "!=" in node.children[0].bare().ops:
        term = sp.Piecewise((term, sp.Ne(*(index for index, _, _ in limits))), (int(operator is sp.Product), True))
    return operator(term, *reversed(limits)), following[reach:]


def _listed_values(node: Node, scope: Scope) -> tuple[str, list[Expr]] | None:
    r"""The index and the values of `x \in \{0, 1\}`."""
    lower = node.children[0].bare()
    if lower.ops != ("in",) or lower.children[1].value != r"\{" or not lower.children[0].name:
        return None
    members = lower.children[1].children
    return None if any(m.value == "dots" for m in members) else (lower.children[0].key, list(map(scope.read, members)))


def _pairs(relation: Node, last: Expr, scope: Scope) -> list[Range]:
    r"""The ranges of `i < j`, `1 \le i < j \le n` and `i \neq j`; none for any other relation."""
    sides, ops = relation.children, relation.ops
    if len(sides) == 4 and ops[::2] == ("<=", "<=") and sides[0].value == "1":
        sides, ops, last = sides[1:3], ops[1:2], scope.read(relation.children[-1])
    if ops not in (("<",), ("!=",)) or not all(
        side.key in INDEX_LETTERS and not scope.is_value(side.key) for side in sides
    ):
        return []
    one, (first, second) = sp.S.One, (side.key for side in sides)
    return [(second, one, last), (first, one, _index_symbol(second, one) - 1 if ops == ("<",) else last)]


def _index_symbol(key: str, first: Expr) -> Symbol:
    if first.is_positive:
        return Symbol(key, integer=True, positive=True)
    return Symbol(key, integer=True, nonnegative=True) if first.is_nonnegative else Symbol(key, integer=True)


def _reach(node: Node, following: list[Unit], indices: list[Symbol], scope: Scope) -> int:
    """A sum or product governs up to the last factor with its index; a product, perhaps the constants after it."""
    indexed = [k + 1 for k, unit in enumerate(following) if not free_symbols(unit.value).isdisjoint(indices)]
    further = (k for k, unit in enumerate(following) if k >= max(indexed, default=1) and unit.node.kind == "operator")
    longest = next(further, len(following))
    if not indexed:
        return longest
    reach = indexed[-1]
    while any(unit.op == "/" for unit in following[:reach]) and reach < longest and not following[reach].op:
        reach += 1  # the rest of a denominator
    if node.value == "prod" and reach < longest and scope.choices.pick("product", following[reach].node):
        return longest
    return reach


def _ranges(node: Node, rest: list[Item], scope: Scope) -> list[Range]:
    lower, upper = node.children[0].bare(), node.children[1]
    last = scope.read(upper) if upper else scope.notation.size
    start = lower.children[-1] if lower.kind == "group" else lower
    keys = indices_of(node)
    if start.kind != "relation":
        key = keys[0] if len(keys) == 1 else implied_index([item.node for item in rest], frozenset(scope.bound))
        first = scope.read(lower) if lower.kind == "number" else sp.S.One
        over_data = key and any(p.name and p.children and mentions(p, key) for i in rest for p in i.node.walk())
        if not key or (lower and not keys and lower.kind != "number") or not (upper or over_data):
            raise Undefined("the range of this sum or product is not given", node.start)
        return [(key, first, last)]
    if pairs := _pairs(start, last, scope):
        return pairs
    if start.ops == ("<=", "<=") and start.children[1].name:
        return [(start.children[1].key, scope.read(start.children[0]), scope.read(start.children[2]))]
    if start.ops == ("in",) and keys and start.children[1].value in ("Z", "N0", "N"):
        return [(keys[0], {"Z": -sp.oo, "N0": sp.S.Zero, "N": sp.S.One}[start.children[1].value], sp.oo)]
    plain = lower is start or all(part.name for part in lower.children[:-1])
    if start.ops not in (("=",), (">=",)) or not start.children[0].name or not plain:
        raise Undefined("the range of this sum or product is not a run of whole numbers", node.start)
    first, last = scope.read(start.children[1]), sp.oo if start.ops == (">=",) and not upper else last
    check_terms(last - first, node.start)
    return [(key, first, last) for key in keys]


def _integral(
    node: Node, rest: list[Item], scope: Scope, units: ReadUnits, multiply: Multiply
) -> tuple[Expr, list[Unit]]:
    found = differentials.take_differential(rest)
    if found is None:
        raise Undefined("this integral has no differential, such as dx", node.start)
    measure, body, after = found
    name = measure
    stieltjes = measure.kind == "call" and head_of(measure).key[0].isupper() and measure.children[1].children[0].name
    if measure.kind == "call":
        name = measure.children[1].children[0] if stieltjes else measure.children[0]
        after = after if stieltjes else [Item("", measure.children[1]), *after]
    if measure.kind == "power" and measure.children[0].name:
        return _over_power(node, measure, multiply, units, body, scope), units(after, scope)
    if not name.name:
        raise Unreadable("the variable of this integral is not a name", measure.start)
    limits = _limits(node, name.key, scope)
    variable = _integration_variable(name.key, limits, scope)
    inner = scope.binding(name.key, variable)
    integrand = multiply(units(body, inner), inner)
    if stieltjes:
        integrand *= sp.Derivative(capture(inner.read(measure), variable, name.key), variable)
    return sp.Integral(capture(integrand, variable, name.key), (variable, *limits)), units(after, scope)


def _over_power(node: Node, power: Node, multiply: Multiply, units: ReadUnits, body: list[Item], scope: Scope) -> Expr:
    r"""An integral with `d\sigma^2`, whose limits are values of the power. In `dy^C` the C is a label."""
    key = power.children[0].key
    variable = Symbol(rf"\tilde{{{key}}}", positive=True)
    root = variable ** (1 / scope.read(power.children[1])) if power.children[1].bare().kind == "number" else variable

    def resolve(part: Node, reader: Reader) -> Expr | None:
        outer = scope.notation.resolve
        return variable if part.shape == power.shape else outer(part, reader) if outer else None

    inner = replace(scope, notation=replace(scope.notation, resolve=resolve)).binding(key, root)
    return sp.Integral(capture(multiply(units(body, inner), inner), root, key), (variable, *_limits(node, key, scope)))


def _limits(node: Node, key: str, scope: Scope) -> tuple[Expr, ...]:
    lower, upper = node.children[0].bare(), node.children[1]
    if lower and upper:
        start = lower.children[1] if lower.ops == ("=",) and lower.children[0].key == key else lower
        return scope.read(start), scope.read(upper)
    if lower.kind == "set" and lower.value[0] == "R":
        return (-sp.oo if lower.value == "R" else sp.S.Zero), sp.oo
    if not upper and key in scope.notation.ranges and (not lower or lower.name):
        return scope.notation.ranges[key]
    if lower or upper:
        raise Undefined("the limits of this integral are not given", node.start)
    return ()


def _integration_variable(key: str, limits: tuple[Expr, ...], scope: Scope) -> Symbol:
    """Positive where its range is; renamed where a limit has the same name, as in the integral of f(x) dx up to x."""
    listed = scope.notation.values.get(key)
    if not limits:
        return listed if isinstance(listed, Symbol) else Symbol(key, positive=True)
    if any(isinstance(s, Symbol) and s.name == key for limit in limits for s in limit.free_symbols):
        key = rf"\tilde{{{key}}}"
    if all(limit.is_extended_nonnegative for limit in limits):
        return Symbol(key, positive=True)
    return Symbol(key, real=True)


def _limit(node: Node, body: Node, scope: Scope) -> Expr:
    approach = node.children[0].bare()
    if approach.ops != ("to",) or not approach.children[0].name:
        raise Undefined("this limit does not say what tends to what", node.start)
    key, target = approach.children[0].key, approach.children[1]
    side = "+"
    if target.name and target.name.mark in ("+", "-"):
        side, target = target.name.mark, replace(target, name=replace(target.name, mark=""))
    elif target.kind == "power" and target.children[1].value in ("+", "-"):
        side, target = target.children[1].value, target.children[0]
    point = scope.read(target)
    positive = point.is_extended_positive or (point == 0 and side == "+")
    variable = Symbol(key, positive=True) if positive else Symbol(key, real=True)
    return sp.Limit(capture(scope.binding(key, variable).read(body), variable, key), variable, point, side)


def gather_terms(node: Node, scope: Scope) -> Node:
    r"""Put back the brackets that `\int a + b \, dx` and `\sum_i x_i + y_i` leave out."""
    for position, term in enumerate(node.children[:-1]):
        items = items_of(term)
        for place, item in enumerate(items[:-1] if term.kind == "product" else ()):
            last = _last_governed(item.node, items[place:], node.children, position, scope)
            if last > position:
                return gather_terms(_bracketed(node, position, place, last), scope)
    return node


def _last_governed(operator: Node, items: list[Item], terms: tuple[Node, ...], position: int, scope: Scope) -> int:
    if operator.kind != "operator" or operator.value not in ("int", "sum"):
        return position
    later = list(enumerate(terms))[position + 1 :]
    if operator.value == "int":
        if differentials.unclosed_integrals(items) <= 0:
            return position
        return next((k for k, term in later if differentials.unclosed_integrals(items_of(term)) < 0), position)
    keys = indices_of(operator) or (implied_index([item.node for item in items], frozenset(scope.bound)),)
    if not keys[0] or scope.is_value(keys[0]):
        return position
    last = position
    for k, term in later:
        if any(part.kind == "operator" for part in term.walk()):
            break
        last = k if mentions(term, keys[0]) else last
    return last


def _bracketed(node: Node, position: int, place: int, last: int) -> Node:
    items, closing = items_of(node.children[position]), items_of(node.children[last])
    found = differentials.take_differential(closing) if items[place].node.value == "int" else None
    cut = len(found[1]) if found and found[1] == closing[: len(found[1])] else len(closing)
    if found and cut == len(closing):
        raise Unreadable("it is unclear where this integrand ends", items[place].node.start)
    terms = (product_of(items[place + 1 :]), *node.children[position + 1 : last], product_of(closing[:cut]))
    body = Node("sum", terms[0].start, terms[-1].end, terms, ("", *node.ops[position + 1 : last + 1]))
    merged = product_of([*items[: place + 1], Item("", body), *closing[cut:]])
    children = (*node.children[:position], merged, *node.children[last + 1 :])
    return replace(node, children=children, ops=node.ops[: position + 1] + node.ops[last + 1 :])
