"""The meaning of a name before a bracket: a function that the paper defines, a conventional one, or a factor."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import sympy as sp
from sympy import Expr

from checks.compare.screen import probably_equal
from checks.inference.meaning.abstract import abstract_function
from checks.inference.meaning.conventions import (
    CONVENTIONAL_FUNCTIONS,
    CONVENTIONAL_NAMES,
    OF_THE_SAMPLE,
    as_meant,
    conventional_kind,
    is_argument,
    kind_by_name,
)
from checks.inference.meaning.definitions import at_arguments, at_indices, value_of
from checks.inference.meaning.ranges import domain_for
from checks.inference.meaning.view import View
from checks.inference.meaning.worlds import World
from checks.inference.outline.equations import Equation
from checks.inference.outline.glossary import SENSES
from checks.inference.outline.heads import (
    Head,
    argument_lists,
    head_of,
    is_special_function,
    operator_of,
)
from checks.inference.outline.paper import LIKELIHOODS
from checks.latex.errors import Unreadable
from checks.latex.meaning import readings
from checks.latex.notation import Reader
from checks.latex.survey import bare_names
from checks.latex.survey import head_of as called_name
from checks.latex.tree import Name, Node


def resolve_call(view: View, node: Node, reader: Reader) -> Expr | None:
    """The value of a function of the whole sample, whose arguments are a mere list of what it depends on."""
    head = head_of(node)
    if head is None or head.wrapped or head.key in reader.bound:
        return None
    definition = _function_definition(view, head.name)
    kind = view.paper.kind_of(definition) if definition else conventional_kind(view, head.name, CONVENTIONAL_NAMES)
    if definition is None and not kind and head.conditional and head.variable in view.paper.parameters:
        kind = "posterior"
    elif head.conditional and definition and kind == "prior" and head.arguments[-1].key not in view.paper.parameters:
        definition, kind = None, "posterior"
    if kind not in OF_THE_SAMPLE:
        return None
    value = as_meant(view, definition) if definition else view.study.derived(view, head, kind)
    changes = {}
    for argument in head.arguments:
        if argument.name and argument.name.subscript.isdigit() and argument.key not in view.paper.parameters:
            changes[view.study.symbol(argument.name.base)] = reader.read(argument)
    return value.subs(changes)


def functions_in(view: View, trees: tuple[Node, ...]) -> dict[str, Callable[..., Expr]]:
    """The meaning of each name that the equation in view prints with arguments, where it is a function."""
    functions: dict[str, Callable[..., Expr]] = {}
    for tree in trees:
        for node in tree.walk():
            if node.kind == "call" and not operator_of(node):
                name = called_name(node).name
            elif node.name and node.name.subscript.startswith("("):  # a scan's B_{(t)}
                name = replace(node.name, subscript="")
            else:
                continue
            assert name
            for spelling in (replace(name, primes=0), name):
                if spelling.key not in functions and (function := _function(view, spelling)):
                    functions[spelling.key] = function
            if name.key == "F" and not view.literal and view.paper.laws:
                functions["F^{-1}"] = partial(_conventional_function, view, Name("Q"), "quantile")
    return functions


def _function(view: View, name: Name) -> Callable[..., Expr] | None:
    if name.key in view.paper.parameters and not _function_definition(view, name):
        return None
    if is_argument(view, name.key):
        return None
    abstract = abstract_function(view, name, partial(_function, view))
    # In S(S + c), S is a factor: it also stands alone, and it has been given a value.
    alone = any(name.key in bare_names(tree) for tree in view.equation.nodes[bool(view.equation.head) :])
    valued = any(d.head and not d.head.arguments for d in view.paper.glossary.definitions(name, view.place))
    if definition := _function_definition(view, name):
        if _is_standard(view, definition) or alone and valued and view.pick(("factor", name.key), (True, False)):
            return None
        return partial(_called, view, definition, name, abstract)
    if alone or valued and view.pick(("factor", name.key), (True, False)):
        return None
    if not view.literal and view.paper.laws and (kind := kind_by_name(name, CONVENTIONAL_FUNCTIONS)):
        return partial(_conventional_function, view, name, kind)
    return abstract


def _is_standard(view: View, definition: Equation) -> bool:
    """Whether a definition only spells out a special function, which is quicker to evaluate under its own name."""
    if not (definition.head and is_special_function(definition.head)) or view.paper.kind_of(definition):
        return False

    def agrees() -> bool:
        own = View(view.study, World(), definition, definition, definition, literal=True)
        try:
            printed, usual = own.read(definition.formulas[-1]), readings(own.node(0), view.study.notation)[0]
        except Unreadable:
            return False
        return bool(probably_equal(printed, usual, domain_for([printed, usual], own.stated(definition))))

    return view.study.remember(("standard", definition), agrees)


def _function_definition(view: View, name: Name) -> Equation | None:
    """The definition of a name as a function. A later one comes first, as the baseline that was chosen since."""
    found = [
        definition
        for user in dict.fromkeys((view.vantage, view.place))
        for definition in view.paper.glossary.definitions(name, user, called=True)
        if definition.head and (definition.head.arguments or view.paper.kind_of(definition) in LIKELIHOODS)
        if not view.is_reading(definition)
    ]
    clauses = [d for d in found if d.clause and d.sentence == view.equation.sentence]
    lists = [listed for tree in view.equation.nodes for listed in argument_lists(tree, name.key)]

    def has_other_parameters(definition: Equation) -> bool:
        formal = next(argument_lists(definition.nodes[0], name.key), ())
        return bool(formal and lists and lists[0]) and formal != lists[0]

    ranked = sorted(dict.fromkeys(clauses or found), key=has_other_parameters)[:SENSES]
    conventional = not view.literal and len(view.paper.laws) > 1 and kind_by_name(name, CONVENTIONAL_FUNCTIONS)
    if conventional and ranked and (law := view.paper.law_of.get(ranked[0])):
        of_another = (
            law is not view.paper.laws_for(view.claim)[0] and not law.is_open or has_other_parameters(ranked[0])
        )
        return view.pick(("function", name.key), [None, *ranked] if of_another else [*ranked, None])
    return view.pick(("function", name.key), ranked) if ranked else None


def _called(
    view: View, definition: Equation, name: Name, abstract: Callable[..., Expr] | None, *arguments: Expr
) -> Expr:
    head = definition.head
    assert head
    try:
        value = value_of(view, definition)
    except Unreadable:
        if abstract is None:
            raise
        return abstract(*arguments)
    if any(not total.limits[0][2].is_finite and total.has(sp.Indexed) for total in value.atoms(sp.Sum)):
        return sp.Function(name.key, positive=True)(*arguments)  # a power series with coefficients left open
    if name.subscript != head.name.subscript:
        value = _at_subscript(view, value, head, name)
    law = view.paper.law_of.get(definition)
    return at_arguments(value, head, arguments, tuple(law.parameters) if law else ())


def _at_subscript(view: View, value: Expr, head: Head, name: Name) -> Expr:
    node = next(node for tree in view.equation.nodes for node in tree.walk() if node.name and node.name.key == name.key)
    return at_indices(value, head, node, _Plain(view))


class _Plain:
    """Reads a subscript outside any sum; the sum then captures its index by name."""

    def __init__(self, view: View) -> None:
        self.bound: dict[str, Expr] = {}
        self.read = view.value


def _conventional_function(view: View, name: Name, kind: str, *arguments: Expr) -> Expr:
    variable = Node("name", 0, 0, name=Name(r"\xi", "1"))
    head = Head(name, (variable,), 1)
    law = view.paper.laws_for(view.claim)[0]
    return at_arguments(view.study.derived(view, head, kind), head, arguments, tuple(law.parameters))
