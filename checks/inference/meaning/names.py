"""The meaning of a name that stands alone: what the paper defines it as, or else what it means by convention."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import sympy as sp
from sympy import Expr

from checks.inference.meaning import sequential
from checks.inference.meaning.conventions import (
    CONVENTIONAL_NAMES,
    as_meant,
    conventional_kind,
    derived_or_none,
    is_argument,
)
from checks.inference.meaning.definitions import at_indices, symbols_of, value_of
from checks.inference.meaning.lindley import by_name, chosen_functions, expanded_term
from checks.inference.meaning.view import View
from checks.inference.outline.equations import Equation
from checks.inference.outline.expansions import expanded_function, is_partial_term
from checks.inference.outline.glossary import PLACEHOLDERS
from checks.inference.outline.heads import (
    Head,
    indices_of,
    is_indexed,
    plain,
)
from checks.inference.outline.paper import LIKELIHOODS
from checks.latex.notation import Reader
from checks.latex.tree import Name, Node
from derive.sampling import count


def resolve_name(view: View, node: Node, reader: Reader) -> Expr | None:
    """The value of a name that stands alone, or None if it is a plain symbol."""
    name = node.name
    assert name
    if (element := _element_in_definition(view, name, reader)) is not None:
        return element
    if is_argument(view, name.key) or _is_element(view, name):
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
        is_bayes = bool(name.subscript and definitions) and view.paper.kind_of(definitions[0]) == "bayes estimator"
        is_bayes = is_bayes and name.key not in view.paper.posterior_arguments and definitions[0] is not view.claim
        senses.insert(len(senses) if as_itself or is_bayes else 0, lambda: estimated)
        senses.insert(0 if as_itself and len(senses) == 1 else len(senses), lambda: None)
    elif kind := conventional_kind(view, name, CONVENTIONAL_NAMES):
        as_symbol = kind in ("log-likelihood derivative", "inverse information") and by_name(view)
        senses.insert(0 if as_symbol else len(senses), lambda: derived_or_none(view, Head(name), kind))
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


def _defined(view: View, definition: Equation, node: Node, reader: Reader) -> Expr | None:
    if view.is_reading(definition):
        return None
    assert definition.head
    if definition.index > view.claim.index and definition.section != view.claim.section:
        view.world.doubt(f"${node.key}$ is defined only in a later section", fatal=True)
    if view.paper.kind_of(definition) == "bayes estimator":
        view.world.doubt(f"${node.key}$ may be the estimator under another loss")
    return _numbered(view, at_indices(as_meant(view, definition), definition.head, node, reader), definition.head, node)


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
