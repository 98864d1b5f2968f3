"""One printed formula, with all that judging its sides has in common."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

import sympy as sp
from sympy import Basic, Expr, Indexed, Lambda, Symbol
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from checks.auditfile.contents import Formula
from checks.claims.expansion import put_in
from checks.claims.scope import Scope
from checks.claims.titles import TIME
from checks.compare.domain import EXACT, Domain, Slack
from checks.latex.errors import Unreadable
from checks.latex.printer import to_latex
from checks.quantities import QUANTITIES
from checks.quantities.roots import by_name
from derive.conditions import between
from derive.distribution import abstract_function
from derive.errors import InputError
from derive.likelihood import known_of_sample
from derive.model import Model, Prior
from derive.signs import sign
from derive.sums import expand_sums

_Z = Symbol("z", positive=True)


@dataclass(frozen=True)
class Question:
    """A `quick` one is only screened, and its finding has a verdict but no evidence."""

    scope: Scope
    printed: Formula
    slack: Slack = EXACT
    mend: bool = True
    quick: bool = False
    ties: dict[Symbol, Expr] = field(default_factory=dict)  # put into both sides before they are compared

    @cached_property
    def _values(self) -> tuple[dict[Basic, Basic], dict[Indexed, Expr]]:
        """The symbols and the observations to which `at` gives values. A sample's size is that of its list."""
        scope, data = self.scope, self.scope.setting.notation.data
        scalars: dict[Basic, Basic] = {}
        elements: dict[Indexed, Expr] = {}
        for name, stated in scope.glossary.late.items():
            if not isinstance(stated, tuple):
                scalars[scope.read(name)] = scope.read(stated)
                continue
            base = data.get(name.node.key, sp.IndexedBase(name.node.key, positive=True))
            values = [scope.read(value) for value in stated]
            if not all(value.is_number for value in values):
                raise name.entry.fail(f"the values of {name.text} must be numbers")
            is_sample = scope.setting.model is not None and base.name == scope.bench.family.variable.name
            elements |= {base[k]: value for k, value in enumerate(sorted(values) if is_sample else values, start=1)}
            scalars.setdefault(scope.setting.notation.size, sp.Integer(len(values)))
        return scalars, elements

    @property
    def at_values(self) -> bool:
        """Whether `at` puts in values for the data or the unknowns."""
        return bool(self.scope.glossary.late)

    @property
    def at_estimates(self) -> bool:
        """Whether the parameters stand for their MLEs."""
        kind = QUANTITIES.get(self.scope.statement.kind if self.scope.statement else "")
        return kind is not None and kind.at_estimates

    def fixed(self, formula: Any) -> Any:
        """The formula with the values of `at` put in."""
        scalars, elements = self._values
        formula = put_in(formula, scalars)
        if elements and formula.has(Indexed):
            formula = formula.replace(_is_listable, _written_out).xreplace(elements)
        return formula

    def tied(self, formula: Expr) -> Expr:
        """The formula without the symbols that the others determine."""
        return (
            formula.xreplace({name: self.fixed(value) for name, value in self.ties.items()}) if self.ties else formula
        )

    @cached_property
    def abbreviations(self) -> dict[Symbol, Expr]:
        """The paper's names for single sums over the data."""
        found = {}
        for definition in self.scope.glossary.abbreviations:
            try:
                total = expand_sums(self.scope.meaning(definition))
            except (InputError, Unreadable):  # it is at fault only in the claims that use it
                continue
            if len(total.atoms(sp.Sum)) == 1 and isinstance(total.as_independent(sp.Sum, as_Add=False)[1], sp.Sum):
                found[Symbol(definition.head.key, **{"positive" if sign(total) == 1 else "real": True})] = total
        return found

    def abbreviated(self, formula: Any, constant_only: bool = False) -> Any:
        """The formula with the paper's names for its sums; with `constant_only`, for those that hold only data."""
        names: dict[Expr, Expr] = {}
        for name, total in self.abbreviations.items():
            multiple, bare = total.as_independent(sp.Sum, as_Add=False)
            if not constant_only or not (bare.function.atoms(Symbol) - _of_data(bare)):
                names.setdefault(bare, name / multiple)
        over_data = (total for total in formula.atoms(sp.Sum) if total.has(Indexed) and not total.function.has(sp.Sum))
        forms = {total: expand_sums(total) for total in over_data} if names else {}
        return formula.xreplace({total: form.xreplace(names) for total, form in forms.items() if form.has(*names)})

    def shown(self, formula: Basic) -> str:
        """A derived formula as LaTeX, in the paper's names."""
        if is_rule(formula):
            return r",\quad ".join(map(self.shown, formula))
        return to_latex(self.abbreviated(by_name(formula)))

    def domain(self, *sides: Basic) -> Domain:
        """Where the paper makes this claim, as far as the derivation allows."""
        scope, model, test = self.scope, self.scope.setting.model, self.scope.setting.test
        risks = (sp.Lt(sp.Add(*test.risks), 1),) if test else ()
        stated = (*scope.setting.conditions, *(_ranges(model) if model else ()), *risks, *scope.needs)
        conditions = (self.tied(self.fixed(condition)) for condition in dict.fromkeys(stated))
        kept = tuple(each for each in conditions if each is not sp.true and not each.has(sp.nan, sp.zoo))
        names = [{call.name for call in side.atoms(AppliedUndef)} for side in sides]
        one_sided = set().union(*names) - set.intersection(*names) if sides else set()
        falling = model is not None and model.family.decreasing
        stand_in = (Lambda(_Z, _Z ** (-2 if falling else 2)),)
        return Domain(kept, dict.fromkeys(sorted(one_sided & set(scope.setting.notation.functions)), stand_in))


def is_rule(derived: Basic) -> bool:
    """Whether a derived value is a decision rule."""
    return isinstance(derived, sp.Tuple) and all(part.is_Relational for part in derived)


def _of_data(total: sp.Sum) -> set[Symbol]:
    return {symbol for element in total.atoms(Indexed) for symbol in element.atoms(Symbol)}


def _is_listable(part: Basic) -> bool:
    return isinstance(part, sp.Sum | sp.Product) and all(end.is_Integer for end in part.limits[-1][1:])


def _written_out(total: sp.Sum | sp.Product) -> Expr:
    *inner, (index, first, last) = total.limits
    term = total.func(total.function, *inner) if inner else total.function
    terms = (term.xreplace({index: sp.Integer(k)}) for k in range(first, last + 1))
    return sp.Add(*terms) if isinstance(total, sp.Sum) else sp.Mul(*terms)


@lru_cache(maxsize=64)
def _ranges(model: Model) -> tuple[Boolean, ...]:
    """Those of the data and the parameters. An abstract function's value lies between its values at the ends."""
    family, prior = model.family, model.prior or Prior(sp.S.One)
    if (function := abstract_function(family)) is None:
        of_data = known_of_sample(family, model.scheme)
    else:
        inside = between(family.image[0], function.func(Symbol(TIME, positive=True)), family.image[1])
        of_data = (*family.conditions, *model.scheme.conditions, *inside)
    return (
        *of_data,
        *prior.conditions,
        *(each for name, low, high in prior.ranges for each in between(low, name, high)),
    )
