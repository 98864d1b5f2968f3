"""Kinds that an equation has by what stands before it, whatever its left side looks like."""

from collections.abc import Collection, Sequence

from checks.inference.outline.bindings import Binding, Strength
from checks.inference.outline.equations import Equation
from checks.inference.outline.heads import is_indexed, names_in, operator_of, plain
from checks.inference.outline.kinds import ROLES

# What authors call the function whose expectation Lindley's expansion gives.
FUNCTION_LETTERS = frozenset({"u", "U", "g", "h", "w", "v", r"\phi"})
_WHY = "its left side and the equations before it"


def in_an_expansion(
    equation: Equation, bindings: Sequence[Binding], functions: Sequence[Equation], parameters: Collection[str]
) -> Binding | None:
    """The choice of the function to expand, such as u = 1/a, or a derivative of one of the latest `functions`."""
    head = equation.head
    if not (head and equation.formulas and "lindley" in equation.words.around) or head.wrapped:
        return None
    letter = plain(head.name.base)
    if letter not in FUNCTION_LETTERS or letter in parameters:
        return None
    named = bindings and bindings[0].strength > Strength.POSSIBLE and bindings[0].kind in ("prior", "posterior", *ROLES)
    if head.name.subscript:
        chosen = any(f.head and f.head.name.base.lower() == letter.lower() for f in functions)
        lists_parameters = head.name.subscript[0].isdigit() or head.name.subscript.startswith(tuple(parameters))
        derived = chosen and lists_parameters and not (named and head.arguments)
        return Binding("derivative of the expanded function", Strength.LIKELY, _WHY) if derived else None
    general = any(node.name and (is_indexed(node.name) or node.name.subscript.isdigit()) for node in equation.names)
    worked = any(operator_of(node) or node.kind == "operator" for tree in equation.nodes for node in tree.walk())
    if named and head.arguments or letter != head.name.base or worked or not equation.keys:
        return None
    return None if general and not set(equation.keys) <= set(parameters) else _sure("expanded function")


def hyperprior(equation: Equation, priors: Sequence[Equation], parameters: Collection[str]) -> Binding | None:
    """A density for the constants of one of the latest `priors`."""
    head = equation.head
    if not (head and head.arguments) or head.wrapped or plain(head.name.base) not in (r"\pi", "g", "h", "p"):
        return None
    constants = {node.key for prior in priors for node in names_in(prior.nodes[-1])} - set(parameters)
    return _sure("hyperprior") if constants.issuperset(head.argument_keys[: head.leading]) else None


def _sure(kind: str) -> Binding:
    return Binding(kind, Strength.SURE, _WHY)
