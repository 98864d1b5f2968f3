"""What the shape of a formula tells about its names, before any of them has a meaning."""

from checks.latex.scope import INDEX_LETTERS
from checks.latex.tokens import tokenize
from checks.latex.tree import Node

_ORDERS = ("K", "I", "J", "Y", r"\psi")  # K_j(z) in a sum over j is a Bessel function, not a sequence


def head_of(call: Node) -> Node:
    """The name that a call begins with, under any power."""
    head = call.children[0]
    return head.children[0] if head.kind == "power" else head


def bare_names(node: Node) -> frozenset[str]:
    """The names that stand somewhere without a bracket after them."""
    heads = {id(head_of(part)) for part in node.walk() if part.kind == "call"}
    return frozenset(part.key for part in node.walk() if part.name and id(part) not in heads)


def indices_of(operator: Node) -> tuple[str, ...]:
    """The indices that a sum or product names under its sign: `i=1`, `i`, or `i,j=0`."""
    lower = operator.children[0]
    inner = lower.bare()
    if (
        inner.kind == "relation"
        and "=" not in inner.ops
        and (letters := [n.key for n in inner.children if n.key in INDEX_LETTERS])
    ):
        return tuple(letters)
    parts = inner.children if inner.kind == "group" else (inner,)
    names = [part.children[0] if part.kind == "relation" else part for part in parts]
    return tuple(name.key for name in names if name.name)


def subscript_letters(node: Node) -> list[str]:
    """The tokens of a name's subscript."""
    return [token.text for token in tokenize(node.name.subscript)] if node.name and node.name.subscript else []


def mentions(node: Node, index: str) -> bool:
    """Whether `index` occurs in `node`, as a name or in a subscript."""
    return any(part.key == index for part in node.walk())


def implied_index(nodes: list[Node], taken: frozenset[str]) -> str:
    """The index of a sum that names none: the first of i, j, k in a subscript, and if it can be, not one `taken`."""
    letters = [letter for node in nodes for part in node.walk() for letter in subscript_letters(part)]
    indices = [letter for letter in letters if letter in INDEX_LETTERS]
    return min(indices, key=lambda letter: letter in taken, default="")


def sequence_names(node: Node) -> frozenset[str]:
    """The bases that carry the index of one of the formula's sums or products as their subscript."""
    operators = [part for part in node.walk() if part.kind == "operator" and part.value in ("sum", "prod")]
    indices = {index for operator in operators for index in indices_of(operator) or INDEX_LETTERS}
    if any(part.value == "dots" for part in node.walk()):
        indices |= {"n", "m", "k", "r"}
    functions = {id(head_of(p)) for p in node.walk() if p.kind == "call" and head_of(p).key.startswith(_ORDERS)}
    return frozenset(
        sequence_key(part)
        for part in node.walk()
        if part.name
        and part.children
        and id(part) not in functions
        and any(mentions(part.children[0], i) for i in indices)
    )


def sequence_key(node: Node) -> str:
    """A name's key without its subscript."""
    assert node.name
    return type(node.name)(node.name.base, "", node.name.mark, node.name.primes).key
