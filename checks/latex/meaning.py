"""From a syntax tree to SymPy expressions: one for each way in which the notation can be read."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

import sympy as sp
from sympy import Expr

from checks.latex import calculus, differentials, limits
from checks.latex import special_functions as special
from checks.latex.choices import Choices
from checks.latex.ellipses import DOTS, filled_in
from checks.latex.errors import BeyondLimit, Undefined, Unreadable
from checks.latex.names import read_name
from checks.latex.notation import Notation
from checks.latex.parser import parse
from checks.latex.products import read_product
from checks.latex.relations import read_condition
from checks.latex.scope import Scope, capture
from checks.latex.survey import bare_names, sequence_names
from checks.latex.tree import Node
from derive.errors import InputError

NO_NOTATION = Notation()


def read(text: str, notation: Notation = NO_NOTATION) -> Expr:
    """The likeliest meaning of a formula."""
    return read_as(parse(text, words=notation.words), notation, Choices())


def readings(node: Node, notation: Notation = NO_NOTATION) -> tuple[Expr, ...]:
    """Every distinct meaning of a formula, likeliest first."""
    return tuple(readings_with_choices(node, notation))


def readings_with_choices(node: Node, notation: Notation) -> dict[Expr, Choices]:
    """Every distinct meaning, with the choices that give it. If no reading has one, the likeliest one's error."""
    likeliest = Choices()
    found: dict[Expr, Choices] = {}
    failure: Unreadable | None = None
    try:
        found[read_as(node, notation, likeliest)] = likeliest
    except BeyondLimit:
        raise
    except Unreadable as error:
        failure = error
    for choices in likeliest.alternatives():
        try:
            found.setdefault(read_as(node, notation, choices), choices)
        except Unreadable:
            continue
    if failure and not found:
        raise failure
    return found


def scope_of(node: Node, notation: Notation, choices: Choices) -> Scope:
    """The state in which to start reading `node`."""
    return Scope(notation, choices, _interpret, bare_names(node), sequence_names(node))


def read_as(node: Node, notation: Notation, choices: Choices) -> Expr:
    """The meaning of a formula under the given choices."""
    try:
        meaning = scope_of(node, notation, choices).read(node)
    except RecursionError:
        cause = f"the formula is nested deeper than the limit of {limits.MAX_NESTING}"
        raise BeyondLimit(cause, node.start) from None
    if any(part.value == "dots" for part in node.walk()) and meaning.has(DOTS):
        raise Undefined("it is unclear what the dots stand for", node.start)
    return meaning


def rereader(original: Node, notation: Notation, choices: Choices) -> Callable[[Node], Expr]:
    """A quick way to read slight variations of one formula: each part is read once, wherever it comes again."""
    known: dict[object, Expr] = {}

    def interpret(node: Node, scope: Scope) -> Expr:
        key = (node.shape, *scope.bound.values())
        if key not in known:
            known[key] = _interpret(node, scope)
        return known[key]

    return replace(scope_of(original, notation, Choices(choices.taken)), interpret=interpret).read


def _interpret(node: Node, scope: Scope) -> Expr:
    if node.key in scope.bound:
        return scope.bound[node.key]
    value = None if node.kind == "call" else scope.resolved(node)  # `read_product` asks about calls
    if value is not None:
        return value
    if node.kind not in _RULES:
        raise Unreadable(f"{_NOT_NUMBERS.get(node.kind, 'this')} cannot stand for a number", node.start)
    try:
        return _RULES[node.kind](node, scope)
    except InputError:
        raise
    except (ValueError, TypeError, ArithmeticError, NotImplementedError) as error:  # SymPy's refusals, such as (-1)!!
        raise Unreadable(f"this has no value ({error})", node.start) from error


def _number(node: Node, scope: Scope) -> Expr:
    digits, _, exponent = node.value.lower().partition("e")
    if len(digits) + len(exponent) > limits.MAX_DIGITS or abs(int(exponent or 0)) > limits.MAX_DIGITS:
        raise BeyondLimit(f"a number has more digits than the limit of {limits.MAX_DIGITS:,}", node.start)
    value = Fraction(node.value)
    return limits.check_number(sp.Rational(value.numerator, value.denominator), node.start)


def _constant(node: Node, scope: Scope) -> Expr:
    if node.value == "dots":
        return DOTS
    if node.value != "infinity":
        raise Unreadable("a sign alone is no exponent", node.start)
    return sp.oo


def _group(node: Node, scope: Scope) -> Expr:
    if len(node.children) > 1:
        raise Unreadable("a list cannot stand for a number", node.start)
    return scope.read(node.children[0])


def _sum(node: Node, scope: Scope) -> Expr:
    node = calculus.gather_terms(node, scope)
    terms = zip(node.ops, map(scope.read, node.children), strict=True)
    return sp.Add(*filled_in([-term if sign == "-" else term for sign, term in terms], sp.Sum, node.start))


def _wraps_call(node: Node) -> bool:
    operand = node.children[0]
    return operand.kind == "call" or (operand.kind in ("power", "factorial") and _wraps_call(operand))


def _power(node: Node, scope: Scope) -> Expr:
    if _wraps_call(node):
        return read_product(node, scope)
    operand = node.children[0]
    if node.children[1].value == "+":
        return sp.Max(scope.read(operand), 0)
    if operand.name and operand.name.base == "C" and operand.children and not scope.is_value(operand.key):
        pair = scope.read(operand.children[0]), scope.read(node.children[1])
        if not scope.notation.closed and (option := scope.choices.pick("binomial", None, 3)):
            return special.apply_special(sp.binomial, pair if option == 1 else pair[::-1], node.start)
    base, exponent = map(scope.read, node.children)
    if base == sp.E:
        return special.apply_prefix("exp", exponent, node.start)
    limits.check_power(base, exponent, node.start)
    return base**exponent


def _factorial(node: Node, scope: Scope) -> Expr:
    if _wraps_call(node):
        return read_product(node, scope)
    function = sp.factorial if node.value == "!" else sp.factorial2
    return special.apply_special(function, [scope.read(node.children[0])], node.start)


def _fraction(node: Node, scope: Scope) -> Expr:
    derivative = differentials.read_derivative(node, scope)
    return scope.read(node.children[0]) / scope.read(node.children[1]) if derivative is None else derivative


def _root(node: Node, scope: Scope) -> Expr:
    radicand, degree = scope.read(node.children[0]), scope.read(node.children[1]) if node.children[1] else sp.Integer(2)
    limits.check_power(radicand, 1 / degree, node.start)
    if degree.is_Integer and degree.is_odd and any(not symbol.is_nonnegative for symbol in radicand.free_symbols):
        return sp.sign(radicand) * abs(radicand) ** (1 / degree)
    return radicand ** (1 / degree)


def _fence(node: Node, scope: Scope) -> Expr:
    return {"abs": sp.Abs, "floor": sp.floor, "ceiling": sp.ceiling}[node.value](scope.read(node.children[0]))


def _binomial(node: Node, scope: Scope) -> Expr:
    return special.apply_special(sp.binomial, [scope.read(child) for child in node.children], node.start)


def _subscript(node: Node, scope: Scope) -> Expr:
    """`[F(x)]_a^b` is a difference; `(a)_k` is a rising factorial, or for some authors a falling one."""
    group, lower, upper = node.children
    if lower.value == "+":
        return sp.Max(scope.read(group), 0) ** (scope.read(upper) if upper else 1)
    if group.value != "(" or lower.bare().kind == "relation" or (upper and lower.bare().kind == "number"):
        return _evaluated(node, scope)
    function = (sp.RisingFactorial, sp.FallingFactorial)[scope.choices.pick("Pochhammer", None)]
    value = function(scope.read(group), scope.read(lower), evaluate=False)
    exponent = scope.read(upper) if upper else sp.S.One
    limits.check_power(value, exponent, node.start)
    return value**exponent


def _evaluated(node: Node, scope: Scope) -> Expr:
    """An expression at a point, or its change between two limits."""
    operand, lower, upper = node.children[0], node.children[1].bare(), node.children[2].bare()
    named = lower.ops == ("=",) and lower.children[0].name
    unlimited = bare_names(operand) - bare_names(lower) - bare_names(upper) - {"e", "d", r"\pi"}
    keys = [lower.children[0].key] if named else list(unlimited if len(unlimited) == 1 else unlimited & set("xyztu"))
    if len(keys) != 1:
        raise Undefined("it is not said which variable takes these values", node.children[1].start)
    key = keys[0]
    variable = sp.Symbol(rf"\tilde{{{key}}}", positive=True)
    value = capture(scope.binding(key, variable).read(operand), variable, key)

    def at(place: Node) -> Expr:
        point = scope.read(place.children[1] if place.ops == ("=",) else place)
        return (
            sp.Limit(value, variable, point)
            if upper and (point.is_infinite or value.subs(variable, point).has(sp.nan, sp.zoo))
            else sp.Subs(value, variable, point)
        )

    return at(upper) - at(lower) if upper else at(lower)


def _cases(node: Node, scope: Scope) -> Expr:
    pairs = zip(node.children[::2], node.children[1::2], strict=True)
    return sp.Piecewise(*((scope.read(v), read_condition(when, scope) if when else True) for v, when in pairs))


def _name(node: Node, scope: Scope) -> Expr:
    """Scans print `B(t)` as `B_{(t)}`, and an indicator may carry its event as a subscript."""
    assert node.name
    script = node.children[0] if node.children else None
    if script and node.name.base in special.INDICATORS and script.bare().kind == "relation":
        return sp.Piecewise((1, read_condition(script, scope)), (0, True))
    if script and node.name.subscript[0] == "(" and node.name.base in scope.notation.functions:
        head = replace(node, children=(), name=replace(node.name, subscript=""))
        return scope.read(Node("call", node.start, node.end, (head, script)))
    return read_name(node, scope)


_NOT_NUMBERS = {"relation": "a relation", "matrix": "a matrix", "set": "a set", "empty": "an empty place"}
_RULES: dict[str, Callable[[Node, Scope], Expr]] = {
    **dict.fromkeys(("product", "call", "function", "operator"), read_product),
    "number": _number,
    "name": _name,
    "constant": _constant,
    "group": _group,
    "sum": _sum,
    "power": _power,
    "factorial": _factorial,
    "fraction": _fraction,
    "root": _root,
    "fence": _fence,
    "binomial": _binomial,
    "subscript": _subscript,
    "at": _evaluated,
    "cases": _cases,
}
