"""A matrix that is printed whole, as one equation for each of its entries."""

from checks.inference.outline.heads import Head, head_of, is_bare
from checks.latex.tree import Name, Node

_INFORMATION = frozenset({"I", "J", "H", "K", r"\mathcal{I}", r"\mathcal{J}"})


def entries_of(first: Node | None, last: Node | None) -> list[tuple[Head, Node]]:
    """The head and the formula of each entry that is more than a name; nothing if this is no information matrix."""
    head, matrix = head_of(first) if first else None, _matrix_in(last) if last else None
    if head is None or matrix is None or head.wrapped or head.name.base not in _INFORMATION:
        return []
    rows = [row.children for row in matrix.children]
    if any(len(row) != len(rows) for row in rows):
        return []
    return [
        (Head(Name(head.name.base, f"{i}{j}"), head.arguments, head.leading), entry)
        for i, row in enumerate(rows, 1)
        for j, entry in enumerate(row, 1)
        if entry.bare().kind == "number" or not is_bare(entry)
    ]


def named_entries(names: Node | None, formulas: Node | None) -> list[tuple[Head, Node]]:
    """Where a matrix of names is set equal to a matrix of formulas: each name with its formula."""
    if not (names and formulas and names.bare().kind == formulas.bare().kind == "matrix"):
        return []
    left, right = ([row.children for row in matrix.bare().children] for matrix in (names, formulas))
    if list(map(len, left)) != list(map(len, right)):
        return []
    pairs = [
        (name.bare().name, entry) for rows in zip(left, right, strict=True) for name, entry in zip(*rows, strict=True)
    ]
    if not all(name for name, _ in pairs) or all(is_bare(entry) for _, entry in pairs):
        return []
    return [(Head(name), entry) for name, entry in pairs if name]


def _matrix_in(node: Node) -> Node | None:
    """The matrix, under a minus sign or a factor n: either is one of the conventions for the information."""
    node = node.bare()
    if node.kind == "sum" and len(node.children) == 1:
        return _matrix_in(node.children[0])
    if node.kind in ("product", "call") and len(node.children) == 2 and node.children[0].key == "n":
        return _matrix_in(node.children[1])
    return node if node.kind == "matrix" else None
