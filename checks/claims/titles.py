"""The parts of a printed statement: its title, the left side that only names it, and the sides that assert a value."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from checks.auditfile.contents import AuditFile, Formula, Quantity, Statement
from checks.latex.errors import Unreadable
from checks.latex.tree import Node
from checks.quantities import QUANTITIES

EQUALITIES = frozenset({"=", ":=", "approx", "propto", "sim", "to"})
TIME = "t"  # the usual argument of a reliability function


def tree_of(formula: Formula | None) -> Node | None:
    """The syntax tree, if there is a formula and it parses."""
    try:
        return formula.node if formula else None
    except Unreadable:
        return None


def names_in(formulas: Iterable[Formula]) -> frozenset[str]:
    """The key of every name in some formulas."""
    return frozenset().union(*map(_names_in, formulas))


@lru_cache(maxsize=4096)
def _names_in(formula: Formula) -> frozenset[str]:
    tree = tree_of(formula)
    return frozenset(part.key for part in tree.walk() if part.name) if tree else frozenset()


def is_chain(node: Node) -> bool:
    """Whether this is a = b = c, with any signs of equality."""
    return node.kind == "relation" and EQUALITIES.issuperset(node.ops)


def title_and_sides(node: Node, kind: str) -> tuple[Node | None, tuple[Node, ...]]:
    """A closing `= 0` on a score sets it to zero, and so is not one of its values."""
    if not is_chain(node):
        return None, (node,)
    sides = node.children
    level = QUANTITIES[kind].set_to if kind in QUANTITIES else None
    if level is not None and sides[-1].value == str(level) and not (len(sides) == 2 and sides[0].name):
        sides = sides[:-1]
    return (sides[0], sides[1:]) if len(sides) > 1 else (None, sides)


def title_of(statement: Statement) -> Node | None:
    """The left side of the statement, where that is a name for its value."""
    tree, kind = tree_of(statement.printed), QUANTITIES.get(statement.kind)
    names = statement.kind == "definition" or (kind is not None and not kind.by_equation)
    return title_and_sides(tree, statement.kind)[0] if tree and names else None


def arguments_of(head: Node | None) -> tuple[Node, ...]:
    """The arguments in a left side such as f(x; a, b)."""
    return head.children[1].children if head and head.kind == "call" else ()


def piece(formula: Formula, node: Node) -> Formula:
    """A part of a formula, as a formula."""
    return replace(formula, text=formula.text[node.start : node.end], end=None)


def quantity_of(statement: Statement, file: AuditFile) -> Quantity:
    """What a statement claims to be. A function is taken at its title's argument, or else at the variable or at t."""
    kind, printed = QUANTITIES[statement.kind], statement.printed
    options = {key: value for key, value in statement.options.items() if key in kind.arguments or key == "point"}
    if printed and "point" not in options and (kind.pointwise or "point" in kind.arguments):
        variable = file.families.get(statement.options.get("family", ""), {}).get("variable")
        names = names_in([printed])
        if arguments := arguments_of(title_of(statement)):
            options["point"] = piece(printed, arguments[0])
        elif not kind.pointwise or (TIME in names and (variable.node.key if variable else "x") not in names):
            options["point"] = replace(printed, text=TIME, end=None)
    if kind.normalised and printed and "of" not in options:
        return _of_one_unknown(Quantity(kind.name, options), statement, file)
    return Quantity(kind.name, options)


def _of_one_unknown(joint: Quantity, statement: Statement, file: AuditFile) -> Quantity:
    """Where there are several unknowns, a title such as g(a), h(a | x) or h(a | b, x) says which density is meant."""
    title, family = title_of(statement), file.families.get(statement.options.get("family", ""), {})
    unknowns, arguments = names_in(family.get("unknown", ())), arguments_of(title)
    if not (title and statement.printed and arguments and len(unknowns) > 1 and arguments[0].key in unknowns):
        return joint
    others = {argument.key for argument in arguments[1:]} & unknowns
    if others and title.children[1].ops[0] == ",":
        return joint
    kind = joint.kind if joint.kind != "posterior" else "conditional posterior" if others else "marginal posterior"
    return Quantity(kind, {"of": piece(statement.printed, arguments[0])})
