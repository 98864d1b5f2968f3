"""The meaning of a name: a bound variable, an entry of the notation, an observation, a constant or a new symbol."""

from dataclasses import replace

import sympy as sp
from sympy import Expr, Symbol

from checks.latex.errors import Undefined
from checks.latex.scope import INDEX_LETTERS, Scope
from checks.latex.survey import sequence_key
from checks.latex.tree import Name, Node

# Letters that count. Under any other, as in t_p or x_L, a subscript is a label and not a place in the sample.
_COUNTERS = frozenset("ijklmnrsN")


def undefined(node: Node, key: str = "") -> Undefined:
    key = key or node.key
    return Undefined(f"${key}$ is never defined", node.start, key)


def read_name(node: Node, scope: Scope) -> Expr:
    name, notation = node.name, scope.notation
    assert name
    if name.key in scope.bound:
        return scope.bound[name.key]
    element = _element(node, name, scope) if node.children else None
    if element is not None:
        return element
    if name.key in notation.values:
        return notation.values[name.key]
    if name.key in notation.functions:
        raise Undefined(f"the function ${name.key}$ is printed without its argument", node.start, name.key)
    known = _constant(node, name, scope)
    if known is not None:
        return known
    if notation.closed or name.base in (r"\partial", r"\nabla"):
        raise undefined(node)
    return Symbol(name.key, positive=True)


def _constant(node: Node, name: Name, scope: Scope) -> Expr | None:
    key = name.key
    if key in ("e", r"\pi"):
        return sp.E if key == "e" else sp.pi
    if key in (r"\gamma_{E}", r"\gamma_{e}") or (
        key == r"\gamma" and not scope.notation.closed and scope.choices.pick("constant", node)
    ):
        return sp.EulerGamma
    if key == "i" and not scope.notation.closed and not scope.sequences and scope.choices.pick("constant", node):
        return sp.I
    if name.base == "H" and node.children and not scope.notation.closed and scope.choices.pick("constant", node):
        return sp.harmonic(scope.read(node.children[0]))
    if name.base.startswith(r"\bar{") and name.subscript in ("", "n") and (data := scope.sequence(name.base[5:-1])):
        index, size = Symbol("i", integer=True, positive=True), scope.notation.size
        return sp.Sum(data[index], (index, 1, size)) / size
    return None


def _position(node: Node) -> Node:
    """The i of x_i, x_{(i)} and x_{i:m:n}."""
    script = node.children[0].bare()
    return script.children[0] if script.kind == "group" and script.ops[0] == ";" else script


def _element(node: Node, name: Name, scope: Scope) -> Expr | None:
    """A member of a sequence: of the data, or of an abbreviation such as u_i, at any index."""
    position, values = _position(node), scope.notation.values
    if position.kind in ("group", "relation", "empty"):
        return None
    letters = [part.key for part in position.walk() if part.name]
    running = any(letter in scope.bound for letter in letters)
    for letter in INDEX_LETTERS:
        template = values.get(replace(name, subscript=letter).key)
        indices = [s for s in getattr(template, "free_symbols", ()) if isinstance(s, Symbol) and s.name == letter]
        if template is not None and indices and (running or name.key not in values):
            return template.subs(indices[0], _index(position, scope))
    data = scope.sequence(sequence_key(node))
    if data is None or (name.key in values and not running):
        return None
    counted = all(letter in scope.bound or letter in _COUNTERS for letter in letters)
    juxtaposed = position.kind == "product" and len(letters) > 1 and not running
    if position.kind == "product" and sum(letter in scope.bound for letter in letters) > 1:
        raise Undefined("an array with two indices is not supported", node.start)
    if not counted or juxtaposed or (position.value == "0" and not running):
        return None
    return data[_index(position, scope)]


def _index(position: Node, scope: Scope) -> Expr:
    """An index that no sum binds stands for any observation."""
    for letter in INDEX_LETTERS:
        if not scope.is_value(letter):
            scope = scope.binding(letter, Symbol(letter, integer=True, positive=True))
    return scope.read(position)
