"""The sides of a chain: which of them make a claim, and what sort of thing each one is."""

from checks.inference.outline.bindings import Strength
from checks.inference.outline.equations import Equation
from checks.inference.outline.heads import head_of, is_bare, is_derivative, operator_of
from checks.inference.outline.paper import Paper
from checks.latex.tree import Node
from checks.latex.vocabulary import GREEK


def claimed_places(paper: Paper, equation: Equation) -> tuple[int, ...]:
    """The sides that are judged. A chain's first formula is, only if its left side says what it should be."""
    formulas = equation.formulas
    if not equation.is_equality or len(formulas) < 2:
        return formulas if equation.is_equality else ()
    if equation.head is None:
        to_solve = len(formulas) == 2 and is_bare(equation.sides[1].node) and not states_a_value(equation, 1, 0)
        return formulas[:1] if to_solve else formulas[1:]
    bindings = paper.bindings[equation]
    named = bindings and bindings[0].strength > Strength.POSSIBLE or equation in paper.law_of
    named = named and paper.kind_of(equation) != "expanded function"
    return tuple(
        place
        for place in formulas
        if (named or place != formulas[0]) and (place == formulas[-1] or not _is_alias(equation.sides[place].node))
    )


def first_user(paper: Paper, definition: Equation) -> Equation | None:
    """The first result that is read through an abbreviation, if it is sure what that result is."""
    head = definition.head
    if (
        head is None
        or head.wrapped
        or len(definition.formulas) != 1
        or paper.kind_of(definition)
        or definition.is_supplied
    ):
        return None
    user = next((e for e in paper.glossary.users(definition) if paper.kind_of(e) or e.head is None), None)
    return user if user and paper.sure_kind_of(user) else None


def states_a_value(equation: Equation, place: int, other: int) -> bool:
    """Whether a lone name or number is given as the value of an expectation, an integral or a series."""
    side, worked = equation.sides[place].node, equation.sides[other].node
    if is_operator_form(worked):
        return not equation.is_level(place)
    return computes(worked) and side is not None and side.bare().kind != "name"


def span_of(paper: Paper, equation: Equation, place: int) -> tuple[int, int]:
    """The part of a chain that one side's finding shows: from the last judged side, or the start, to the next."""
    if equation.entry:
        return equation.sides[place].start, equation.sides[place].end
    places = claimed_places(paper, equation)
    before = [k for k in places if k < place]
    start = equation.sides[before[-1]].start if before else 0
    return start, len(equation.text) if place == places[-1] else equation.sides[place].end


def is_operator_form(node: Node | None) -> bool:
    """Whether a side only applies an operator to something named: E[X^2], P(X > t), or a derivative of log L."""
    if node is None:
        return False
    node = node.bare()
    if node.kind == "sum" and len(node.children) == 1:
        return is_operator_form(node.children[0])
    if node.kind == "product":
        rest = Node("product", node.start, node.end, node.children[1:]) if node.children[2:] else node.children[1]
        return is_derivative(node.children[0]) and head_of(rest) is not None
    return bool(operator_of(node)) or is_derivative(node) or node.kind == "at" and is_operator_form(node.children[0])


def computes(node: Node | None) -> bool:
    """Whether a side works something out: an integral, a series, a limit, a derivative or an expectation."""
    return node is not None and any(
        operator_of(part) or is_derivative(part) or part.kind == "operator" and not _is_over_data(part)
        for part in node.walk()
    )


def has_open_limits(node: Node | None) -> bool:
    """Whether a side has an integral that does not print both its limits."""
    return node is not None and any(part.value == "int" and not all(part.children) for part in node.walk())


def has_stray_differential(node: Node | None) -> bool:
    """Whether a product ends with d and a Greek letter although the side has no integral."""
    parts = list(node.walk()) if node else []
    ends = (part.children[-2:] for part in parts if part.kind == "product" and len(part.children) > 2)
    return not any(part.value == "int" for part in parts) and any(d.key == "d" and v.key in GREEK for d, v in ends)


def _is_over_data(operator: Node) -> bool:
    return operator.value in ("sum", "prod") and operator.children[1].bare().kind in ("name", "empty")


def _is_alias(node: Node | None) -> bool:
    head = head_of(node) if node else None
    return head is not None and not head.wrapped
