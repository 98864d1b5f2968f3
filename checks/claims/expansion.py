"""Putting definitions into a notation table."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

import sympy as sp
from sympy import Basic, Expr, Symbol

from checks.auditfile.contents import Formula
from checks.claims.glossary import Definition, Glossary
from checks.latex.choices import Choices
from checks.latex.limits import check_substitution
from checks.latex.meaning import read_as
from checks.latex.notation import Notation
from checks.latex.tree import Node
from derive.errors import InputError

Change = Callable[[Any], Any]
Call = Callable[[Definition, tuple[Expr, ...]], Basic]


def unchanged(value: Any) -> Any:
    return value


def circular(definition: Definition) -> InputError:
    """The error for a definition that needs itself."""
    cause = f"${definition.function or definition.head.key or 'this'}$ is defined in terms of itself"
    return definition.body.entry.fail(cause) if isinstance(definition.body, Formula) else InputError(cause)


def symbol_named(key: str, notation: Notation) -> Symbol:
    return notation.values.get(key, Symbol(key, positive=True))


def put_in(formula: Any, values: Mapping[Basic, Basic]) -> Any:
    """The formula with values for some symbols. The sample is named after the variable, and keeps that name."""
    changes = {old: new for old, new in values.items() if old != new and formula.has(old)}
    if not changes:
        return formula
    check_substitution(formula, changes)
    clashing = (base for base in formula.atoms(sp.IndexedBase) if base.label in changes)
    aside = {base: sp.IndexedBase(sp.Dummy(), **base.assumptions0) for base in clashing}
    changed = formula.xreplace(aside).subs(changes, simultaneous=True)
    return changed.xreplace({spare: base for base, spare in aside.items()})


def substituted(value: Basic, definition: Definition, arguments: tuple[Expr, ...], notation: Notation) -> Basic:
    """A function's value. Arguments that are left out keep their names."""
    pairs = zip(definition.parameters, arguments, strict=False)
    return put_in(value, {symbol_named(key, notation): argument for key, argument in pairs})


def extended(
    notation: Notation,
    definitions: list[Definition],
    meaning: Callable[[Definition], Basic],
    call: Call,
    finish: Change = unchanged,
) -> Notation:
    """The table with the names and the functions among `definitions`. Repair makes the same calls many times."""

    def function(definition: Definition) -> Callable[..., Expr]:
        return cache(lambda *arguments: finish(call(definition, arguments)))

    values = {each.head.key: finish(meaning(each)) for each in definitions if each.head.name}
    functions = {each.function: function(each) for each in definitions if each.function}
    return replace(notation, values={**notation.values, **values}, functions={**notation.functions, **functions})


def with_formulas(
    glossary: Glossary, node: Node, notation: Notation, shadowed: Iterable[str] = (), path: tuple[Definition, ...] = ()
) -> Notation:
    """The table for a formula of the model itself, which may use the notation but nothing that is derived."""

    def meaning(definition: Definition) -> Basic:
        assert isinstance(definition.body, Formula)
        if definition in path:
            raise circular(definition)
        body = definition.body.node
        return read_as(
            body, with_formulas(glossary, body, notation, definition.parameters, (*path, definition)), Choices()
        )

    formulas = [each for each in glossary.needed_by(node, shadowed) if isinstance(each.body, Formula)]
    return extended(notation, formulas, meaning, lambda each, given: substituted(meaning(each), each, given, notation))
