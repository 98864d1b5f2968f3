"""A name before a bracket: a function of the notation, a special function, an abstract function, or a product."""

from collections.abc import Callable
from dataclasses import replace

import sympy as sp
from sympy import Expr

from checks.latex import special_functions as special
from checks.latex.errors import BeyondLimit, Undefined
from checks.latex.limits import MAX_ORDER, check_power
from checks.latex.names import undefined
from checks.latex.relations import read_condition
from checks.latex.scope import Scope
from checks.latex.survey import head_of
from checks.latex.tree import Name, Node

# An unlisted name before a bracket is a factor, unless it is one of these or the bracket holds a single name.
_FUNCTION_LETTERS = frozenset({"f", "g", "h", "F", "G", "H", "S", "R", "Q", r"\bar{F}", r"\bar{G}", r"\bar{H}"})
# Operators on random variables, which only a notation's hook can give a meaning.
_OPERATORS = ("E", "V", "P", "O", "o", r"\mathbb{E}", r"\mathbb{P}", r"\mathbb{V}", r"\mathcal{O}", r"\mathrm{")


def read_call(node: Node, scope: Scope) -> Expr | None:
    """The value of a call, or None if it is a product."""
    head, group = head_of(node), node.children[1]
    name, exponent = head.name, node.children[0].children[1] if node.children[0].kind == "power" else None
    assert name
    if name.key in scope.bound and len(group.children) == 1:
        return None
    if name.key == r"\mathrm{hyper}":
        values = [scope.read(item) if item else None for item in group.children]
        return _raised(special.hypergeometric(values, group.ops, node.start), exponent, scope)
    if name.base in special.INDICATORS and group.bare().kind == "relation":
        return sp.Piecewise((1, read_condition(group.bare(), scope)), (0, True))
    if (
        name.base in special.INDICATORS
        and head.children
        and len(head.children[0].bare().children) == 2 == len(group.children) + 1
        and head.children[0].bare().kind == "group"
    ):
        event = Node("relation", node.start, node.end, (group, head.children[0].bare()), ("in",))
        return sp.Piecewise((1, read_condition(event, scope)), (0, True))
    if exponent and _is_minus_one(exponent) and (inverse := _inverse(head, name, group, scope)):
        return inverse(*map(scope.read, group.children))
    function, order = _function(head, name, group, scope)
    if function is None:
        return None
    if exponent and exponent.bare() is not exponent and _parenthesised(exponent):
        return _derivative(function, scope.read(exponent) + order, group, head, scope)
    return _raised(_derivative(function, sp.Integer(order), group, head, scope), exponent, scope)


def _is_minus_one(exponent: Node) -> bool:
    inner = exponent.bare()
    return inner.ops == ("-",) and inner.children[0].value == "1"


def _parenthesised(exponent: Node) -> bool:
    """Whether a superscript is the order of a derivative, as in f^{(k)}."""
    while exponent.kind == "group" and exponent.value == "{":
        exponent = exponent.children[0]
    return exponent.value == "(" and exponent.bare().kind in ("name", "number")


def _raised(value: Expr, exponent: Node | None, scope: Scope) -> Expr:
    if not exponent:
        return value
    power = scope.read(exponent)
    check_power(value, power, exponent.start)
    return value**power


def _inverse(head: Node, name: Name, group: Node, scope: Scope) -> Callable[..., Expr] | None:
    key, count = name.key + "^{-1}", len(group.children)
    if key in scope.notation.functions:
        return scope.notation.functions[key]
    listed = name.key in scope.notation.functions
    if not listed and not scope.is_value(name.key):
        if name.key in special.INVERSES and count == 1 + (name.key == "P"):
            return special.INVERSES[name.key]
        if head.children and (builder := special.SUBSCRIPTED_INVERSES.get(name.base, {}).get(count + 1)):
            return lambda *arguments: builder(scope.read(head.children[0]), *arguments)
    if name.base in _FUNCTION_LETTERS and (listed or not scope.is_value(name.key) and name.key not in scope.bare):
        raise undefined(head, key)
    return None


def _function(head: Node, name: Name, group: Node, scope: Scope) -> tuple[Callable[..., Expr] | None, int]:
    """The function that `head` names, and how many primes differentiate it."""
    functions, plain = scope.notation.functions, replace(name, primes=0)
    if name.key in functions or plain.key in functions:
        key = name.key if name.key in functions else plain.key
        return _counted(functions[key], head), 0 if key == name.key else name.primes
    single = len(group.children) == 1
    factor = single and (scope.is_value(name.key) or name.key in scope.bare)
    if builder := _special(head, plain, group, scope):
        doubtful = single and name.base != r"\Gamma" and (factor or (name.base == "W" and not name.subscript))
        if not doubtful or (scope.choices.pick("function", head) == 1) == factor:
            return (lambda *arguments: special.apply_special(builder, arguments, head.start)), name.primes
        return None, 0
    if factor or (single and _is_factor(head, name, group, scope)):
        return None, 0
    unreadable_argument = any(item.kind in ("relation", "constant", "empty") for item in group.children)
    if scope.notation.closed or unreadable_argument or _is_operator(name):
        raise undefined(head)
    return sp.Function(plain.key, positive=True), name.primes


def _is_operator(name: Name) -> bool:
    return name.base in _OPERATORS or name.base.startswith(_OPERATORS[-1])


def _is_factor(head: Node, name: Name, group: Node, scope: Scope) -> bool:
    """Whether an unlisted name before a single bracketed item multiplies it."""
    if name.key in ("e", r"\pi") and group.bare().kind != "name" or name.key == "d":
        return True
    if head.children and scope.sequence(name.base) is not None or scope.resolved(head) is not None:
        return True
    if _is_operator(name) or group.bare().kind == "relation":
        return False
    if name.base in _FUNCTION_LETTERS or name.primes or group.bare().kind in ("name", "constant"):
        return not scope.notation.closed and not name.primes and scope.choices.pick("function", head) == 1
    return True


def _special(head: Node, name: Name, group: Node, scope: Scope) -> Callable[..., Expr] | None:
    count = len(group.children)
    if (
        name.mark
        or ("|" in group.ops and name.base not in ("I", "N", r"\mathcal{N}"))
        or any(i.kind == "relation" for i in group.children)
    ):
        return None
    if name.base in special.COMMON_NAMES and not name.subscript and (scope.notation.closed or name.key in scope.bare):
        return special.PLAIN["W"].get(count) if name.base == "W" and not scope.is_value("W") else None
    if not name.subscript:
        builder = special.PLAIN.get(name.base, {}).get(count)
        if builder and name.base in special.COMMON_NAMES and count == 2 and ";" in group.ops:
            return None
        if builder and count == 3 and name.base in ("B", "I") and _argument_last(group, scope):
            return lambda a, b, x: builder(x, a, b)
        return builder
    ordered = special.SUBSCRIPTED.get(name.base, {}).get(count + 1)
    if ordered is None or not head.children or (name.base == "E" and group.value != "("):
        return None
    return lambda *arguments: special.apply_special(ordered, [scope.read(head.children[0]), *arguments], head.start)


def _argument_last(group: Node, scope: Scope) -> bool:
    """B(x; a, b) and B(a, b; x) show where the argument is; with commas alone it may be at either end."""
    return group.ops == (",", ";") or (group.ops == (",", ",") and scope.choices.pick("argument order", None) == 1)


def _counted(function: Callable[..., Expr], head: Node) -> Callable[..., Expr]:
    def call(*arguments: Expr) -> Expr:
        try:
            return function(*arguments)
        except TypeError as error:
            cause = f"${head.key}$ is not defined with {len(arguments)} argument{'s' * (len(arguments) != 1)}"
            raise Undefined(cause, head.start, head.key) from error

    return call


def _derivative(function: Callable[..., Expr], order: Expr, group: Node, head: Node, scope: Scope) -> Expr:
    """The function, or its derivative in its first argument, at the arguments of `group`."""
    first, *others = map(scope.read, group.children)
    if order == 0:
        return function(first, *others)
    if head.name and head.name.base in (r"\psi", r"\Psi") and function(first, *others) == sp.polygamma(0, first):
        return special.apply_special(sp.polygamma, [order, first], head.start)
    if not order.is_Integer or order < 0:
        raise Undefined(f"the order of this derivative of ${head.key}$ is not a number", head.start, head.key)
    if order > MAX_ORDER:
        raise BeyondLimit(f"the order of a derivative is above the limit of {MAX_ORDER}", head.start)
    if first.is_Symbol and not any(other.has(first) for other in others):
        return function(first, *others).diff(first, order)
    variable = sp.Symbol(r"\xi_{0}", positive=True) if first.is_positive else sp.Symbol(r"\xi_{0}", real=True)
    return function(variable, *others).diff(variable, order).subs(variable, first)
