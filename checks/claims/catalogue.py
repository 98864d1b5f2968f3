"""The models of an audit file and what its claims derive from them, for the commands that compute with those."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import sympy as sp
from sympy import Expr, Symbol

from checks.audit import Claim
from checks.auditfile.contents import AuditFile, Formula, Statement
from checks.claims.assembly import claim_of, model_scopes, summary_of
from checks.claims.attempts import first_attempt
from checks.claims.question import Question
from checks.claims.scope import Reading
from checks.quantities import QUANTITIES
from checks.quantities.conditional import ConditionalMean, ConditionalPoint
from checks.quantities.roots import Root
from derive.derivation import Derivation, DoesNotExist
from derive.errors import InputError
from derive.model import Model
from numeric.identifiers import identifier

# These only restate their `of`, or hold an operator that has no value.
_NOT_COMPUTED = ("formula", "determinant", "solution", "bayes rule", "conditional density")


@dataclass(frozen=True)
class DerivedQuantity:
    """A formula that the model determines. `name` is an identifier, and `summary` is text with mathematics."""

    name: str
    summary: str
    derivation: Derivation
    model: Model
    claims: tuple[Claim, ...]  # those that print it
    abbreviations: dict[Symbol, Expr]  # the paper's names for sums over the data


def models(file: AuditFile) -> dict[str, Model]:
    """The main family under each prior."""
    found = {name: scope.setting.model for name, scope in model_scopes(file).items()}
    if None in found.values():
        raise InputError(f"{file.id}: this audit file has no table [family], so it gives no model.")
    return {name: model for name, model in found.items() if model}


def _name(statement: Statement) -> str:
    """The kind, and then whatever tells this quantity from others of its kind."""
    options, kind = statement.options, QUANTITIES[statement.kind]
    formulas = (*(options[key] for key in ("of", "target") if key in options), *options.get("by", ()))
    words = [kind.name, *(identifier(formula.text) for formula in formulas)]
    words += [options["loss"][0]] if "loss" in options and "loss" in kind.arguments else []
    words += [options.get("prior", "")] if "prior" in kind.setting else []
    words += [options.get("family", ""), options.get("monotone", ""), options.get("sampling", {}).get("scheme", "")]
    return "_".join(re.findall(r"[A-Za-z0-9]+", " ".join(words))).lower()


def _derived(file: AuditFile, statement: Statement) -> Iterator[DerivedQuantity]:
    """The claim's quantity in general: with the function's true values at the ends, and nothing taken as printed."""
    scope = replace(first_attempt(file, statement), reading=Reading()).scope
    with suppress(InputError, DoesNotExist):
        derivation, model = scope.claimed(), scope.setting.model
        value = derivation.expression
        value = value.args[0] if isinstance(value, sp.FiniteSet) else value
        if model and isinstance(value, Expr) and not value.is_Matrix and not value.is_number:
            if value.has(Root, ConditionalMean, ConditionalPoint):
                return
            names = Question(scope, Formula("", statement.entry)).abbreviations
            claims = (claim_of(file, statement),)
            yield DerivedQuantity(
                _name(statement),
                summary_of(statement, file),
                replace(derivation, expression=value),
                model,
                claims,
                names,
            )


def _is_general(statement: Statement) -> bool:
    values = statement.options.get("at", {}).items()
    special = "limit" in statement.options or any(
        not name.node.name or isinstance(value, tuple) for name, value in values
    )
    return statement.kind in QUANTITIES and statement.kind not in _NOT_COMPUTED and not special


def derived_quantities(file: AuditFile) -> tuple[DerivedQuantity, ...]:
    """Each distinct formula once. Limits, samples of data and special forms of an abstract function are left out."""
    found: dict[tuple[str, Expr], DerivedQuantity] = {}
    for statement in filter(_is_general, file.statements):
        for quantity in _derived(file, statement):
            key = (quantity.model.family.density, quantity.derivation.expression)
            earlier = found.setdefault(key, replace(quantity, claims=(), name=_unused(quantity.name, found.values())))
            found[key] = replace(earlier, claims=(*earlier.claims, *quantity.claims))
    return tuple(found.values())


def _unused(name: str, quantities: Iterable[DerivedQuantity]) -> str:
    taken = {quantity.name for quantity in quantities}
    return next(each for each in (name, *(f"{name}_{k}" for k in range(2, len(taken) + 3))) if each not in taken)
