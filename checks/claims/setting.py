"""The symbols, the model and the stated conditions of a claim, read from the file's formulas."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import sympy as sp
from sympy import Expr, IndexedBase, Symbol
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from checks.auditfile.contents import AuditFile, Formula, Options, formulas_in
from checks.claims.expansion import with_formulas
from checks.claims.glossary import Glossary
from checks.claims.titles import tree_of
from checks.latex.choices import Choices
from checks.latex.conditions import read_conditions
from checks.latex.errors import Unreadable
from checks.latex.meaning import read_as
from checks.latex.notation import Notation
from checks.latex.tree import Node
from checks.quantities.workbench import Hypotheses
from checks.typed.fields import symbols_in, with_symbols
from checks.typed.priors import read_prior
from checks.typed_model import typed_model
from derive import sampling
from derive.conditions import range_of
from derive.distribution import density_of
from derive.errors import InputError
from derive.likelihood import sample
from derive.model import Family, Model, Prior
from derive.sequential import ALPHA, BETA

# Adds to a table the definitions that a formula needs.
Expand = Callable[[Node, Notation], Notation]
SCHEMES: dict[str, Callable[..., sampling.Scheme]] = {
    build().name: build
    for build in (
        sampling.complete,
        sampling.right_censored,
        sampling.type_one,
        sampling.type_two,
        sampling.doubly_censored,
        sampling.progressive,
    )
}
_KEYS = ("family", "prior", "sampling", "given", "functions", "test")
_SEQUENCES = ("events", "removals")


@dataclass(frozen=True)
class Setting:
    """`notation` holds the symbols with their assumptions, the data and the abstract functions."""

    notation: Notation
    conditions: tuple[Boolean, ...] = ()
    model: Model | None = None
    test: Hypotheses | None = None


@contextmanager
def blaming(formula: Formula) -> Iterator[None]:
    """Give any complaint about a formula of the model its file and line."""
    try:
        yield
    except Unreadable as error:
        raise formula.entry.fail(f"cannot read {formula.entry.name} '{formula.text}': {error}") from None
    except InputError as error:
        known = str(error).startswith(formula.entry.source.name)
        raise error if known else formula.entry.fail(str(error).removeprefix("--")) from None


def setting_of(file: AuditFile, options: Options) -> Setting:
    """Raises InputError at the line of a formula that is at fault. Most claims of a file share a few settings."""
    glossary, stated = Glossary(file, None, options), {key: options[key] for key in _KEYS if key in options}
    trees = filter(None, map(tree_of, formulas_in((stated, file.families, file.priors))))
    key, known = repr((stated, [(each.head, each.body) for each in glossary.reachable(trees)])), _settings(file)
    if key not in known:
        known[key] = _SettingReader(file, options, partial(with_formulas, glossary)).setting()
    return known[key]


@lru_cache(maxsize=8)
def _settings(file: AuditFile) -> dict[str, Setting]:
    return {}


class _SettingReader:
    """Reads one claim's setting. Each step adds the symbols that it meets to `notation`."""

    def __init__(self, file: AuditFile, options: Options, expand: Expand) -> None:
        self._file, self._options, self._expand = file, options, expand
        self._family = file.families.get(options.get("family", ""), {})
        self._prior_name = options.get("prior", next(iter(file.priors)) if len(file.priors) == 1 else "")
        self._prior = file.priors.get(self._prior_name, {})
        self.notation = with_symbols(Notation(), [sampling.SIZE])

    def setting(self) -> Setting:
        options = self._options
        for function in (*options.get("functions", ()), *self._family.get("functions", ())):
            self._declare_function(function.node.key or self._name(function))
        stated = (*self._family.get("given", ()), *self._prior.get("given", ()), *options.get("given", ()))
        self._declare(stated)
        family = self._read_family(self._family) if self._family else None
        model = Model(family, self._read_prior(family), self._read_scheme()) if family else None
        conditions = self._conditions(options.get("given", ()))
        test = self._read_test(options["test"], conditions) if "test" in options else None
        return Setting(self.notation, conditions, model, test)

    def _read(self, formula: Formula) -> Expr:
        with blaming(formula):
            value = read_as(formula.node, self._expand(formula.node, self.notation), Choices())
        new = (symbol for symbol in symbols_in(value) if symbol.name not in self.notation.values)
        self.notation = with_symbols(self.notation, new)
        return value

    def _name(self, formula: Formula) -> str:
        if not formula.node.name:
            raise formula.entry.fail(f"'{formula.text}' must be a single name")
        return formula.node.key

    def _declare_function(self, name: str) -> None:
        self.notation = replace(
            self.notation, functions={**self.notation.functions, name: sp.Function(name, positive=True)}
        )

    def _declare(self, stated: tuple[Formula, ...]) -> None:
        """Conditions such as p in N settle what kind of number each symbol is."""
        for count, condition in enumerate(stated, start=1):
            with blaming(condition):
                read_conditions([each.text for each in stated[:count]], self.notation)
        self.notation = read_conditions([each.text for each in stated], self.notation)[0]

    def _conditions(self, stated: tuple[Formula, ...]) -> tuple[Boolean, ...]:
        found: list[Boolean] = []
        for condition in stated:
            with blaming(condition):
                found += read_conditions([condition.text], self._expand(condition.node, self.notation))[1]
        return tuple(found)

    def _read_family(self, stated: Options) -> Family:
        family = self._named_family(stated) if "name" in stated else self._typed_family(stated)
        for call in family.density.atoms(AppliedUndef):
            self._declare_function(call.name)
        self.notation = replace(self.notation, data={**self.notation.data, family.variable.name: sample(family)})
        held = {symbol.name: symbol for symbol in family.parameters}
        for unknown in stated.get("unknown", ()):
            if self._name(unknown) not in held:
                raise unknown.entry.fail(f"the family has no symbol '{unknown.text}'. It has: {', '.join(held)}")
        unknowns = tuple(held[unknown.node.key] for unknown in stated.get("unknown", ()))
        general = self._conditions((*stated.get("given", ()), *self._file.shared.get("given", ())))
        own = (each for each in general if each.has(*held.values()) and not each.has(family.variable))
        return replace(family, parameters=unknowns or family.parameters, conditions=(*family.conditions, *own))

    def _named_family(self, stated: Options) -> Family:
        with blaming(stated["name"]):
            family = typed_model(family=stated["name"].text).family
        self.notation = with_symbols(self.notation, symbols_in(family.density, *family.support))
        return family

    def _typed_family(self, stated: Options) -> Family:
        name = self._name(stated["variable"]) if "variable" in stated else "x"
        if "support" in stated:
            low, high = map(self._read, stated["support"])
        else:
            conditions = self._conditions(stated.get("given", ()))
            low, high = range_of(self.notation.values.get(name, Symbol(name, positive=True)), conditions)
        x = Symbol(name, **{"positive" if low.is_extended_nonnegative else "real": True})
        self.notation = with_symbols(self.notation, [x])
        form = next(key for key in ("density", "cdf", "survival") if key in stated)
        value = self._read(stated[form])
        if not (value.has(x) or (form == "density" and (high - low).is_finite)):
            raise stated[form].entry.fail(
                f"the {form} does not hold the variable {name}. Name it with variable = '...'"
            )
        family = Family(value, x, tuple(each for each in symbols_in(value, low, high) if each != x), (low, high))
        cdf = {"cdf": value, "survival": 1 - value}.get(form)
        return family if cdf is None else replace(family, density=density_of(cdf, x, family.known), cdf=cdf)

    def _read_prior(self, family: Family) -> Prior | None:
        stated = self._prior
        if not stated:
            return None
        if "name" in stated:
            with blaming(stated["name"]):
                prior = read_prior(stated["name"].text, family, self.notation)
            self.notation = with_symbols(self.notation, symbols_in(prior.density))
        else:
            prior = Prior(self._read(stated["density"]))
        ranges = tuple(self._ranges(stated["support"], family)) if "support" in stated else prior.ranges
        conditions = (*prior.conditions, *self._conditions(stated.get("given", ())))
        return Prior(prior.density, ranges, conditions, self._prior_name)

    def _ranges(
        self, support: tuple[Formula, ...] | Mapping[Formula, tuple[Formula, ...]], family: Family
    ) -> Iterator[tuple[Symbol, Expr, Expr]]:
        if isinstance(support, tuple):
            if len(family.parameters) != 1:
                raise support[0].entry.fail(r"with several unknowns, write support = { '\theta' = [LOW, HIGH] }")
            yield family.parameters[0], self._read(support[0]), self._read(support[1])
            return
        for name, (low, high) in support.items():
            if (parameter := self._read(name)) not in family.parameters:
                raise name.entry.fail(f"'{name.text}' is not one of the family's unknowns")
            yield parameter, self._read(low), self._read(high)

    def _read_scheme(self) -> sampling.Scheme:
        stated = dict(self._options.get("sampling") or self._family.get("sampling") or {"scheme": "complete"})
        build = SCHEMES[stated.pop("scheme")]
        defaults = {key: each.default for key, each in inspect.signature(build).parameters.items()}
        for key, formula in stated.items():
            if key not in defaults:
                raise formula.entry.fail(f"this scheme has no {key}. It has: {', '.join(defaults)}")
        values = {
            **defaults,
            **{key: self._scheme_value(key, formula, defaults[key]) for key, formula in stated.items()},
        }
        sequences = {value.name: value for value in values.values() if isinstance(value, IndexedBase)}
        scalars = symbols_in(*(value for value in values.values() if not isinstance(value, IndexedBase)))
        self.notation = replace(
            with_symbols(self.notation, scalars), data={**self.notation.data, **sequences}, size=values["size"]
        )
        return build(**values)

    def _scheme_value(self, key: str, formula: Formula, default: Expr) -> Expr:
        """The paper's name for a count or a sequence gets the assumptions of the usual one."""
        if key in _SEQUENCES:
            return IndexedBase(self._name(formula), **default.assumptions0)
        names = (part.key for part in formula.node.walk() if part.name and part.key not in self.notation.values)
        self.notation = with_symbols(self.notation, [Symbol(name, **default.assumptions0) for name in names])
        return self._read(formula)

    def _read_test(self, stated: Options, assumed: tuple[Boolean, ...]) -> Hypotheses:
        root = Symbol(self._name(stated["root"]) if "root" in stated else "h", real=True, nonzero=True)
        alpha, beta = map(self._read, stated["risks"]) if "risks" in stated else (ALPHA, BETA)
        self.notation = with_symbols(self.notation, [root, *symbols_in(alpha, beta)])
        second = self._read_family(self._file.families[stated["second"]]) if "second" in stated else None
        return Hypotheses(
            self._read(stated["null"]), self._read(stated["alternative"]), (alpha, beta), root, second, assumed
        )
