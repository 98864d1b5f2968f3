"""The meaning of a name: what the paper defines it as, or else what it means by convention."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import sympy as sp
from sympy import Expr

from checks.compare.screen import probably_equal
from checks.inference.meaning import sequential
from checks.inference.meaning.abstract import abstract_function
from checks.inference.meaning.definitions import at_arguments, at_indices, symbols_of, value_of
from checks.inference.meaning.lindley import by_name, chosen_functions, expanded_term
from checks.inference.meaning.ranges import domain_for
from checks.inference.meaning.view import View
from checks.inference.meaning.worlds import World
from checks.inference.outline.equations import Equation
from checks.inference.outline.expansions import expanded_function, is_partial_term
from checks.inference.outline.glossary import PLACEHOLDERS, SENSES
from checks.inference.outline.heads import (
    Head,
    argument_lists,
    head_of,
    indices_of,
    is_indexed,
    is_special_function,
    operator_of,
    plain,
)
from checks.inference.outline.kinds import Stage
from checks.inference.outline.paper import LIKELIHOODS
from checks.latex.errors import Undefined, Unreadable
from checks.latex.meaning import readings
from checks.latex.notation import Reader
from checks.latex.survey import bare_names
from checks.latex.survey import head_of as called_name
from checks.latex.tree import Name, Node
from derive.sampling import count

# Functions that a paper may use without printing them, once it has a distribution.
CONVENTIONAL_FUNCTIONS = {
    r"f(_\{[A-Z]\})?": "density",
    r"F(_\{[A-Z]\})?": "cdf",
    r"(S|R|\\bar\{F\})(_\{[A-Z]\})?": "survival",
    "h": "hazard",
    "Q": "quantile",
}
# Names that a paper may use without printing them, or before it does.
CONVENTIONAL_NAMES = {
    r"\\mu_\{.\}\^\{\\prime\}": "moment",
    r"\\mu": "mean",
    r"\\ell|l": "log-likelihood",
    r"L|\\mathcal\{L\}": "likelihood",
    r"(\\hat\{)?(\\ell|l|L)\}?_\{(\d\d+|[23]|\\.*)\}": "log-likelihood derivative",
    r"(\\hat\{)?\\rho\}?_\{.*": "log prior derivative",
    r"(\\hat\{)?\\(sigma|tau)\}?_\{(\d\d|\\.*)\}": "inverse information",
}
_OF_THE_SAMPLE = (*LIKELIHOODS, "posterior", "marginal likelihood")


def resolve_name(view: View, node: Node, reader: Reader) -> Expr | None:
    """The value of a name that stands alone, or None if it is a plain symbol."""
    name = node.name
    assert name
    if (element := _element_in_definition(view, name, reader)) is not None:
        return element
    if _is_argument(view, name.key) or _is_element(view, name):
        return None
    index = reader.bound.get("i", reader.bound.get("j"))
    if name.key == view.sample.name and name.key not in reader.bound and index is not None and _is_of_the_sample(view):
        return view.sample[index]  # under a sum, authors leave the index off
    definitions = view.paper.glossary.definitions(name, view.place)
    if name.key in view.paper.constants and view.paper.kind_of(view.equation) != "loss":
        definitions = tuple(d for d in definitions if all(plain(key) == key for key in d.keys))  # not a loss's error
    if len(definitions) > 1 and view.study.remember(
        ("expanded", view.claim), partial(expanded_function, view.paper, view.claim)
    ):
        definitions = tuple(sorted(definitions, key=lambda d: not is_partial_term(view.paper, d)))
    if name.subscript.isupper() and name.base in view.paper.parameters:  # an estimator that has lost its hat
        definitions += view.paper.glossary.definitions(replace(name, base=rf"\hat{{{name.base}}}"), view.place)[:1]
        if name.key not in view.paper.posterior_arguments and name.key not in view.paper.parameters:
            view.world.doubt(f"${name.key}$ may be any of the estimators", fatal=True)
    senses: list[Callable[[], Expr | None]] = [partial(_defined, view, d, node, reader) for d in definitions]
    if (estimated := _estimated(view, name)) is not None:
        as_itself = estimated.name in view.equation.keys or view.claim.head and view.claim.head.key == estimated.name
        is_bayes = definitions and view.paper.kind_of(definitions[0]) == "bayes estimator" and name.subscript
        is_bayes = is_bayes and name.key not in view.paper.posterior_arguments and definitions[0] is not view.claim
        senses.insert(len(senses) if as_itself or is_bayes else 0, lambda: estimated)
        senses.insert(0 if as_itself and len(senses) == 1 else len(senses), lambda: None)
    elif kind := _conventional(view, name, CONVENTIONAL_NAMES):
        as_symbol = kind in ("log-likelihood derivative", "inverse information") and by_name(view)
        senses.insert(0 if as_symbol else len(senses), lambda: _derived_or_none(view, Head(name), kind))
    elif name.primes and not definitions and (function := _function_of_one(view, replace(name, primes=0))):
        variable = view.study.symbol(function.head.variable if function.head else "")
        senses.append(lambda: value_of(view, function).diff(variable, name.primes))
    elif name.subscript == "o" and replace(name, subscript="0").key in view.paper.hypothesised:
        return view.study.symbol(replace(name, subscript="0").key)
    elif name.base in ("z", "Z") and not name.subscript and sequential.is_sequential(view):
        senses.append(partial(sequential.increment, view))
    else:
        if chosen_functions(view, name) and name.key not in view.paper.parameters and not name.subscript.isalpha():
            senses.insert(0, partial(expanded_term, view, name))
        senses.append(lambda: None)
    return view.pick(("sense", name.key, view.equation), senses)()


def resolve_call(view: View, node: Node, reader: Reader) -> Expr | None:
    """The value of a function of the whole sample, whose arguments are a mere list of what it depends on."""
    head = head_of(node)
    if head is None or head.wrapped or head.key in reader.bound:
        return None
    definition = _function_definition(view, head.name)
    kind = view.paper.kind_of(definition) if definition else _conventional(view, head.name, CONVENTIONAL_NAMES)
    if definition is None and not kind and head.conditional and head.variable in view.paper.parameters:
        kind = "posterior"
    elif head.conditional and definition and kind == "prior" and head.arguments[-1].key not in view.paper.parameters:
        definition, kind = None, "posterior"
    if kind not in _OF_THE_SAMPLE:
        return None
    value = _as_meant(view, definition) if definition else view.study.derived(view, head, kind)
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
    if _is_argument(view, name.key):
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
    if not view.literal and view.paper.laws and (kind := _matching(name, CONVENTIONAL_FUNCTIONS)):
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
    conventional = not view.literal and len(view.paper.laws) > 1 and _matching(name, CONVENTIONAL_FUNCTIONS)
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


def _defined(view: View, definition: Equation, node: Node, reader: Reader) -> Expr | None:
    if view.is_reading(definition):
        return None
    assert definition.head
    if definition.index > view.claim.index and definition.section != view.claim.section:
        view.world.doubt(f"${node.key}$ is defined only in a later section", fatal=True)
    if view.paper.kind_of(definition) == "bayes estimator":
        view.world.doubt(f"${node.key}$ may be the estimator under another loss")
    return _numbered(
        view, at_indices(_as_meant(view, definition), definition.head, node, reader), definition.head, node
    )


def _numbered(view: View, value: Expr, head: Head, node: Node) -> Expr:
    r"""Where a_i is read for a_2, its \sigma_{i1} and \rho_i are \sigma_{21} and \rho_2."""
    assert node.name
    letter, number = head.name.subscript, node.name.subscript
    if letter not in PLACEHOLDERS or not number.isdigit():
        return value
    names = {e: Name(e.base.name, number) for e in value.atoms(sp.Indexed) if e.indices == (int(number),)}
    names = {element: name for element, name in names.items() if element.base != view.sample}
    for symbol in symbols_of(value):
        if match := re.fullmatch(rf"(.+)_\{{(\d*{letter}\d*)\}}", symbol.name):
            names[symbol] = Name(match[1], match[2].replace(letter, number))
    return value.xreplace({old: view.value(Node("name", 0, 0, name=name)) for old, name in names.items()})


def _as_meant(view: View, definition: Equation) -> Expr:
    """A definition's value. Authors write L for the likelihood and for its logarithm; a later result may be wrong."""
    kind, head = view.paper.kind_of(definition), definition.head
    assert head
    later = kind and definition.index > view.claim.index and not view.literal and not head.wrapped
    is_derived = later and view.pick("later results", (True, False))
    if is_derived and (derived := _derived_or_none(view, head, kind)) is not None:
        return derived
    value = value_of(view, definition)
    if kind in LIKELIHOODS and view.pick("logarithm of L", (False, True)):
        return sp.exp(value) if kind == "log-likelihood" and not head.logged else sp.log(value)
    return value


def _derived_or_none(view: View, head: Head, kind: str) -> Expr | None:
    try:
        return view.study.derived(view, head, kind)
    except Undefined:
        return None


def _conventional(view: View, name: Name, table: dict[str, str]) -> str:
    kind = _matching(name, table)
    if not kind or view.literal or name.key in view.paper.parameters or name.key in view.paper.constants:
        return ""
    if kind in LIKELIHOODS and sequential.is_sequential(view):
        return ""
    if kind == "mean" and not {"mean", "moment", "variance", "mean deviation"} & set(view.equation.words.around):
        return ""
    return kind if view.paper.stage_at(view.claim) >= Stage.LAW else ""


def _matching(name: Name, table: dict[str, str]) -> str:
    return next((kind for pattern, kind in table.items() if re.fullmatch(pattern, name.key)), "")


def _estimated(view: View, name: Name) -> Expr | None:
    r"""The parameter that `\hat{\theta}`, `\hat{\theta}_{ML}` or `\theta_J` may stand for."""
    if name.key in view.paper.parameters:
        return None
    base = plain(name.base)
    if base != name.base and replace(name, base=base).key in view.paper.parameters:
        return view.study.symbol(replace(name, base=base).key)
    labelled = base != name.base or name.subscript[:1].isupper()
    return view.study.symbol(base) if labelled and base in view.paper.parameters else None


def _function_of_one(view: View, name: Name) -> Equation | None:
    r"""The definition of a function of one argument, whose derivative may be printed without it, as \psi'' is."""
    found = view.paper.glossary.definitions(name, view.place, called=True)
    return next((d for d in found if d.head and len(d.head.arguments) == 1 and not view.is_reading(d)), None)


def _is_argument(view: View, key: str) -> bool:
    """Whether a name is one of the things that the left side is a function of."""
    head = view.equation.head
    if head is None or plain(key) != key and view.paper.kind_of(view.equation) != "loss":
        return False
    placeholders = PLACEHOLDERS.intersection(indices_of(head.name))
    return key in placeholders or (
        key in head.argument_keys and view.paper.kind_of(view.equation) not in _OF_THE_SAMPLE
    )


def _element_in_definition(view: View, name: Name, reader: Reader) -> Expr | None:
    """In the definition of w_i, an undefined R_i is an element of a sequence, though no sum is there to show it."""
    head, index = view.equation.head, name.subscript.strip("()").split(":")[0]
    if not (head and index in PLACEHOLDERS and indices_of(head.name) == (index,)) or index in reader.bound:
        return None
    if name.key in view.paper.parameters or _is_element(view, name):
        return None
    if name.base != view.sample.name and view.paper.glossary.definitions(name, view.place):
        return None
    is_sample = name.base.lower() == view.sample.name
    sequence = view.sample if is_sample else sp.IndexedBase(replace(name, subscript="").key, positive=True)
    return sequence[count(index)]


def _is_of_the_sample(view: View) -> bool:
    return view.paper.kind_of(view.equation) in LIKELIHOODS


def _is_element(view: View, name: Name) -> bool:
    """Whether a name is an observation, or a parameter that varies with the observation as in a regression."""
    if name.base in view.paper.parameters and is_indexed(name):
        return True
    return name.base.lower() == view.sample.name and is_indexed(name) and not _standardises(view, name)


def _standardises(view: View, name: Name) -> bool:
    """Whether the sample's letter in the other case is defined from the sample, as in T_i = log t_i."""
    return name.base != view.sample.name and bool(view.paper.glossary.definitions(name, view.place))
