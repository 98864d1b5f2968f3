"""The value that an equation gives to its head, and that value at other arguments."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from checks.inference.meaning.view import View
from checks.inference.meaning.worlds import Notes, Record, World
from checks.inference.outline.equations import Equation
from checks.inference.outline.glossary import PLACEHOLDERS
from checks.inference.outline.heads import Head, indices_of
from checks.latex.errors import Undefined, Unreadable
from checks.latex.limits import check_substitution
from checks.latex.notation import Reader
from checks.latex.tree import Node


def right_side(view: View, definition: Equation) -> Expr:
    """What an equation says that its left side is. Where that is refuted: what it should have said, or as printed."""
    return view.world.remember(_key(view, definition), lambda: _right_side(view.into(definition)))


def standing_for(view: View, definition: Equation, value: Expr) -> View:
    """The same view, in a world where a definition has another right side."""
    return replace(view, world=World(view.world.taken, {_key(view, definition): [Record({}, Notes(), value)]}))


def _key(view: View, definition: Equation) -> Hashable:
    return "right side", definition, view.vantage, view.literal


def value_of(view: View, definition: Equation) -> Expr:
    """The value of the name that an equation defines."""
    value, head = right_side(view, definition), definition.head
    assert head
    if head.logged:
        return sp.exp(value)
    return value if head.power is None else value ** (1 / view.value(head.power))


def places_to_read(equation: Equation) -> list[int]:
    """The sides that may give a head its value: the last first, as it is the simplest, but lone names last."""

    def is_lone(place: int) -> bool:
        node = equation.sides[place].node
        return node is not None and node.bare().kind in ("name", "number")

    return sorted(equation.formulas, key=lambda place: (is_lone(place), -place))


def _right_side(view: View) -> Expr:
    definition = view.equation
    failure: Unreadable = Undefined(f"${definition.written(0)}$ has no value that can be read")
    view.world.notes.used[definition] = None
    for place in sorted(places_to_read(definition), key=lambda place: view.standing(definition, place).disputed):
        standing = view.standing(definition, place)
        view.world.assume(standing.conditions)
        if standing.reference is not None and standing.refuted != view.pick(("as printed", definition), (False, True)):
            return standing.reference
        try:
            value = view.read(place)
        except Unreadable as error:
            failure = error if isinstance(error, Undefined) else failure
            continue
        if not standing.refuted or standing.reference is not None or view.pick(("wrong", definition), (False, True)):
            if standing.refuted and not standing.unnormalised:
                view.world.notes.suspects[definition] = None
            return value
    raise failure


def at_indices(value: Expr, head: Head, node: Node, reader: Reader) -> Expr:
    """An indexed definition, such as of u_i, at the subscript of `node`."""
    formal = indices_of(head.name)
    if not (formal and node.children and PLACEHOLDERS.issuperset(formal)):
        return value
    script = node.children[0].bare()
    actual = script.children if script.kind == "group" else (script,)
    if len(actual) != len(formal):
        return value
    return renamed(value, {key: reader.read(index) for key, index in zip(formal, actual, strict=True)})


def at_arguments(value: Expr, head: Head, arguments: Sequence[Expr], parameters: Sequence[str] = ()) -> Expr:
    """A function's value at some arguments. Lists come and go, so only what clearly replaces something does."""
    formal = list(head.argument_keys)
    if len(formal) == len(parameters) == 1:
        formal += parameters
    pairs = zip(formal, arguments, strict=True) if len(formal) == len(arguments) else [(head.variable, arguments[0])]
    reordered = {*formal[1:], *parameters}
    changes = {key: argument for key, argument in pairs if str(argument) not in reordered}
    for argument in arguments[1:] if len(formal) != len(arguments) else ():
        if (base := str(argument).split("_")[0]) in parameters and str(argument) not in parameters:
            changes[base] = argument
    if len(arguments) == 1 or str(arguments[0]) in parameters and len(formal) == 1:
        changes[head.variable] = arguments[0]
    return renamed(value, changes)


def renamed(value: Expr, changes: Mapping[str, Expr]) -> Expr:
    """Replace free symbols by their names, all at once."""
    pairs = {s: changes[s.name] for s in symbols_of(value) if s.name in changes and changes[s.name] != s}
    if not pairs:
        return value
    check_substitution(value, pairs)
    bound = value.has(sp.Integral, sp.Sum, sp.Product, sp.Derivative, sp.Subs, sp.Limit)
    if not bound:
        return value.xreplace(pairs)
    stand_ins = {symbol: sp.Dummy(**symbol.assumptions0) for symbol in pairs}
    for symbol, stand_in in stand_ins.items():
        value = value.subs(symbol, stand_in)
    for symbol, stand_in in stand_ins.items():
        value = value.subs(stand_in, pairs[symbol])
    return value


@lru_cache(maxsize=1024)
def distinct_parts(expression: sp.Basic) -> frozenset[sp.Basic]:
    """Every part, each visited once. With its names written out, a formula repeats the same ones hundreds of times."""
    found, pending = {expression}, [expression]
    while pending:
        fresh = [part for part in pending.pop().args if part not in found]
        found.update(fresh)
        pending += fresh
    return frozenset(found)


def atoms_of(expression: sp.Basic, *kinds: type) -> list[Any]:
    """As `atoms`, in no particular order."""
    return [part for part in distinct_parts(expression) if isinstance(part, kinds)]


@lru_cache(maxsize=4096)
def symbols_of(expression: Expr) -> tuple[Symbol, ...]:
    """The free symbols, by name, without the labels of sequences."""
    labels = {base.label for base in atoms_of(expression, sp.IndexedBase)}
    return tuple(sorted((s for s in _free(expression) if s not in labels), key=lambda symbol: symbol.name))


@lru_cache(maxsize=16384)
def _free(expression: sp.Basic) -> frozenset[Symbol]:
    """As `free_symbols`, which copies the body of every sum and integral that it meets."""
    if isinstance(expression, Symbol):
        return frozenset({expression})
    if isinstance(expression, sp.Integral | sp.Sum | sp.Product):
        found = _free(expression.function)
        for variable, *ends in expression.limits:
            found = (found - {variable} if ends else found).union(*map(_free, ends))
        return found
    if isinstance(expression, sp.Subs | sp.Limit):
        return frozenset(symbol for symbol in expression.free_symbols if isinstance(symbol, Symbol))
    return frozenset().union(*map(_free, expression.args))


def literal_view(view: View, equation: Equation, vantage: Equation) -> View:
    """A view that takes an equation, and all that it uses, as printed."""
    return replace(view, claim=equation, equation=equation, vantage=vantage, trail=(), literal=True)
