"""Putting parsed pieces together: calls, rows of cases, and braces that group nothing."""

from dataclasses import replace

from checks.latex.tree import Node

_STATISTICAL = frozenset({r"\mathbb{E}", r"\mathbb{V}", r"\mathrm{Var}", r"\mathrm{var}"})
_OPERANDS = frozenset({"name", "power", "call", "fraction", "fence"})


def as_case(row: Node) -> tuple[Node, Node]:
    value, *conditions = row.children
    if not conditions:
        return value, Node("empty", row.end, row.end)
    return value, replace(row, start=conditions[0].start, children=tuple(conditions), ops=row.ops[1:])


def unstacked(items: tuple[Node, ...], separators: tuple[str, ...]) -> tuple[tuple[Node, ...], tuple[str, ...]]:
    """The parameters of a hypergeometric function may stand in two rows before its argument."""
    if len(items) != 2 or items[0].kind not in ("matrix", "binomial") or separators == (",",):
        return items, separators
    rows = [row.children if items[0].kind == "matrix" else (row,) for row in items[0].children]
    return (*(cell for row in rows for cell in row), items[1]), tuple(
        s for row in rows for s in [*"," * (len(row) - 1), ";"]
    )


def as_binomial(matrix: Node) -> Node:
    """Equation editors set a binomial coefficient as a column of two."""
    if [len(row.children) for row in matrix.children] != [1, 1]:
        return matrix
    return replace(matrix, kind="binomial", children=tuple(row.children[0] for row in matrix.children))


def awaits_operand(node: Node) -> bool:
    return node.kind == "operator" or (node.kind == "function" and not (node.value == "exp" and node.children[1]))


def unbraced(factor: Node, op: str, exposed: bool) -> list[tuple[str, Node]]:
    """Braces around a product group nothing."""
    inner = factor
    while inner.kind == "group" and inner.value == "{" and len(inner.children) == 1:
        inner = inner.children[0]
    if inner is factor or inner.kind == "sum" or (inner.kind == "product" and not exposed):
        return [(op, factor)]
    if inner.kind == "product":
        return list(zip((op, *inner.ops[1:]), inner.children, strict=True))
    return [(op, replace(inner, start=factor.start, end=factor.end))]


def append_factor(factors: list[Node], ops: list[str], op: str, factor: Node) -> None:
    """Add a factor; a bracket right after a name makes a call, under any power or factorial of the bracket."""
    head = factors[-1] if factors and not op else None
    if head and (head.name or (head.kind == "power" and head.children[0].name)) and (call := _call(head, factor)):
        factors[-1] = call
    else:
        factors.append(factor)
        ops.append(op)


def with_implied_brackets(factors: list[Node], ops: list[str]) -> None:
    r"""Make a call of `\mathbb{E} X^k` and `\mathrm{Var} X`: such an operator takes the factor after it."""
    for place in reversed(range(len(factors) - 1)):
        head, operand = factors[place : place + 2]
        if head.name and head.name.base in _STATISTICAL and not ops[place + 1] and operand.kind in _OPERANDS:
            group = Node("group", operand.start, operand.end, (operand,), value="{")
            factors[place : place + 2] = [Node("call", head.start, operand.end, (head, group))]
            del ops[place + 1]


def _call(head: Node, factor: Node) -> Node | None:
    if factor.kind == "group" and factor.value == "{" and len(factor.children) == 1:
        inner = _call(head, factor.children[0])
        return inner and replace(inner, end=factor.end)
    if factor.kind == "group":
        return Node("call", head.start, factor.end, (head, factor))
    if factor.kind in ("power", "factorial") and (inner := _call(head, factor.children[0])):
        return replace(factor, start=head.start, children=(inner, *factor.children[1:]))
    return None
