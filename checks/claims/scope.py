"""What the formulas of one claim mean: its names, the quantity that it is about, and where it is claimed to hold."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, reduce
from typing import Any

import sympy as sp
from sympy import Basic, Expr, Symbol
from sympy.logic.boolalg import Boolean

from checks.auditfile.contents import AuditFile, Formula, Options, Quantity, Statement, merged
from checks.claims.arguments import request_for
from checks.claims.expansion import Change, circular, extended, put_in, substituted, symbol_named, unchanged
from checks.claims.glossary import Definition, Glossary
from checks.claims.operators import read_operator
from checks.claims.setting import Setting, setting_of
from checks.claims.titles import quantity_of, title_and_sides
from checks.latex.choices import Choices
from checks.latex.meaning import read_as
from checks.latex.notation import Notation, Reader
from checks.latex.parser import name_key
from checks.latex.tree import Node
from checks.quantities import QUANTITIES, Request, Workbench
from checks.quantities.lindley import derivatives_by_name
from derive.derivation import Derivation, Step
from derive.distribution import abstract_function
from derive.integrals import close_integrals
from derive.limits import limit
from derive.model import Model
from derive.names import hat

DEEPEST = 30  # definitions within definitions; more than this is a circle


@dataclass(frozen=True)
class Reading:
    """One way to take a claim, where its file leaves a choice."""

    decreasing: bool = False  # the direction of the family's abstract function
    generic_ends: tuple[bool, bool] = (False, False)  # whether that function's value at each end of the support is kept
    taken: tuple[Statement, ...] = ()  # the claims that are taken as printed, right or wrong
    by_name: bool = False  # whether the higher derivatives of the log-likelihood stay symbols


PLAINLY = Reading()


@lru_cache(maxsize=128)
def _shared(bench: Workbench) -> Workbench:
    """The equal workbench that earlier claims have used, with all that it has derived."""
    return bench


class Scope:
    """Everything is read and derived on first use."""

    def __init__(
        self,
        file: AuditFile,
        statement: Statement | None,
        options: Options,
        reading: Reading = PLAINLY,
        outer: Scope | None = None,
    ) -> None:
        self.file, self.statement, self.options, self.reading = file, statement, options, reading
        self.glossary = Glossary(file, statement, options)
        self.needs: dict[Boolean, None] = outer.needs if outer else {}  # of whatever has been derived for this claim
        self._open: list[Definition] = outer._open if outer else []
        self._meanings: dict[Definition, Basic] = {}

    def within(self, source: Statement, taken: tuple[Statement, ...] | None = None) -> Scope:
        """The scope of another claim's formulas, with this claim's symbols and values."""
        own = {key: value for key, value in source.options.items() if key not in ("given", "at")}
        shared = self.file.shared.get("notation", {})
        own["notation"] = {name: body for name, body in own.get("notation", {}).items() if shared.get(name) != body}
        reading = self.reading if taken is None else replace(self.reading, taken=taken)
        return Scope(self.file, source, merged(self.options, own), reading, self)

    @cached_property
    def setting(self) -> Setting:
        found = setting_of(self.file, self.options)
        decreasing = self.options.get("monotone", "decreasing" if self.reading.decreasing else "") == "decreasing"
        return replace(found, model=found.model and _directed(found.model, decreasing, self.reading.generic_ends))

    @cached_property
    def bench(self) -> Workbench:
        setting = self.setting
        target = self.options.get("target")
        function = read_as(target.node, setting.notation, Choices()) if target else None
        names = derivatives_by_name(setting.model.family.parameters) if setting.model and self.reading.by_name else ()
        return _shared(Workbench(setting.model, setting.test, function, (*self._as_printed(setting), *names)))

    def _as_printed(self, setting: Setting) -> Iterator[tuple[Request, Basic]]:
        """Each claim sees the ones before it as printed too."""
        for count, source in enumerate(self.reading.taken):
            inner = self.within(source, self.reading.taken[:count])
            quantity = quantity_of(source, self.file)
            if inner.setting.model != setting.model or inner.options.get("target") != self.options.get("target"):
                continue
            value = inner.printed_value()
            if QUANTITIES[source.kind].pointwise and "point" in quantity.options:
                value = put_in(value, {inner.read(quantity.options["point"]): inner.bench.family.variable})
            yield request_for(quantity, inner), value

    def printed_value(self) -> Basic:
        """The last side of this claim, as it stands."""
        assert self.statement and self.statement.printed
        return self.value(title_and_sides(self.statement.printed.node, self.statement.kind)[1][-1])

    def read(self, formula: Formula, shadowed: Iterable[str] = ()) -> Basic:
        """The meaning of one of the file's own formulas."""
        with formula.blamed():
            return self.value(formula.node, shadowed)

    def value(self, node: Node, shadowed: Iterable[str] = ()) -> Basic:
        """The likeliest meaning of an expression, a list or an equation."""
        inner = node.bare()
        if inner.kind == "group" or (inner.kind == "relation" and inner.ops == ("=",)):
            parts = [self.value(part, shadowed) for part in inner.children]
            return sp.Tuple(*parts) if inner.kind == "group" else sp.Eq(*parts, evaluate=False)
        return read_as(node, self.notation(node, shadowed=shadowed), Choices())

    def notation(self, node: Node, finish: Change = unchanged, shadowed: Iterable[str] = ()) -> Notation:
        """The table for reading `node`. Every meaning passes through `finish`."""
        needed = self.glossary.needed_by(node, shadowed)
        base = replace(self._symbols, values={key: finish(value) for key, value in self._symbols.values.items()})
        table = extended(base, needed, self.meaning, self._at_arguments, finish)
        phrases = {each.head.shape: each for each in needed if not (each.function or each.head.name)}
        taken = frozenset((*table.values, *table.functions))

        def resolve(part: Node, reader: Reader) -> Expr | None:
            if phrases and not part.name and (phrase := phrases.get(part.shape)):
                return finish(self.meaning(phrase))
            if part.kind not in ("call", "matrix", "power"):
                return None
            if finish is not unchanged and part.kind != "matrix":  # derive from symbols, and put values in afterwards
                reader = _Unfinished(self, reader.bound)
            found = read_operator(part, reader, self, taken)
            return found if found is None else finish(found)

        return replace(table, resolve=resolve)

    @cached_property
    def _symbols(self) -> Notation:
        """The setting's table. X is the random variable x, and an estimate's hat may stand on its parameter."""
        notation, model, test = self.setting.notation, self.setting.model, self.setting.test
        families = [each for each in (model and model.family, test and test.second) if each]
        aliases = {
            family.variable.name.upper(): family.variable for family in families if len(family.variable.name) == 1
        }
        aliases = {key: value for key, value in aliases.items() if key not in notation.functions}
        if model and not model.family.variable.is_positive:
            aliases["t"] = Symbol("t", real=True)
        data = {key: notation.data[value.name] for key, value in aliases.items() if value.name in notation.data}
        return replace(notation, values={**aliases, **self._hats, **notation.values}, data={**data, **notation.data})

    @cached_property
    def _hats(self) -> dict[str, Symbol]:
        kind, model = QUANTITIES.get(self.statement.kind if self.statement else ""), self.setting.model
        parameters = model.family.parameters if model and kind and kind.at_estimates else ()
        return {name_key(hat(parameter).name): parameter for parameter in parameters}

    def meaning(self, definition: Definition) -> Basic:
        """What a definition stands for, in terms of the names of its own arguments."""
        if definition.source and definition.head.key in self._hats:
            return self._hats[definition.head.key]
        if definition not in self._meanings:
            self._meanings[definition] = self._guarded(definition, lambda: self._worked_out(definition))
        return self._meanings[definition]

    def _guarded(self, definition: Definition, work: Callable[[], Basic]) -> Basic:
        if self._open.count(definition) > 1 or len(self._open) > DEEPEST:
            raise circular(definition)
        self._open.append(definition)
        try:
            return work()
        finally:
            self._open.pop()

    def _worked_out(self, definition: Definition) -> Basic:
        source, body, own, taken = definition.source, definition.body, definition.parameters, self.reading.taken
        if source in taken:
            return self.within(source, taken[: taken.index(source)]).printed_value()
        scope = self.within(source) if source else self
        if isinstance(body, Formula):
            value = scope.read(body, own)
            return self.noted(close_integrals(value)) if value.has(sp.Integral) and not own else value
        if source:
            return self.noted(scope.claimed())
        if "prior" in body.options:
            scope = Scope(
                self.file, self.statement, {**self.options, "prior": body.options["prior"]}, self.reading, self
            )
        found = scope.derive(body, own, definition.digits)
        if own and QUANTITIES[body.kind].pointwise and "point" not in body.options:
            found = scope.at_point(found, symbol_named(own[0], self._symbols))
        return self.noted(found)

    def _at_arguments(self, definition: Definition, arguments: tuple[Expr, ...]) -> Basic:
        """A function's value. The usual ones take a point, and then perhaps every unknown."""
        if not definition.usual:
            return substituted(self.meaning(definition), definition, arguments, self._symbols)
        assert isinstance(definition.body, Quantity)
        point, *rest = arguments
        found, parameters = self.bench.derived(definition.body.kind), self.bench.parameters
        moved = dict(zip(parameters, rest, strict=True)) if len(rest) == len(parameters) else {}
        return self.noted(self.at_point(found.at(moved), point))

    def noted(self, found: Derivation) -> Basic:
        """The derived formula; its conditions become the claim's."""
        self.needs.update(dict.fromkeys(found.conditions))
        return found.expression

    def at_point(self, found: Derivation, point: Expr) -> Derivation:
        """A function of the family's variable, at another point. Only a plain symbol is confined to the support."""
        x = self.bench.family.variable
        conditions = [each for each in found.conditions if point.is_Symbol or not each.has(x)]
        moved = replace(found, conditions=tuple(conditions), steps=()).mapped(
            lambda formula: put_in(formula, {x: point})
        )
        return replace(moved, steps=found.steps)

    def derive(self, quantity: Quantity, shadowed: Iterable[str] = (), digits: str = "") -> Derivation:
        """A quantity in this setting."""
        found = self.bench.get(request_for(quantity, self, shadowed, digits))
        if QUANTITIES[quantity.kind].pointwise and "point" in quantity.options:
            return self.at_point(found, self.read(quantity.options["point"], shadowed))
        return found

    def claimed(self) -> Derivation:
        """The quantity that this scope's claim is about, in the limit that it states."""
        assert self.statement
        found = self.derive(quantity_of(self.statement, self.file))
        points = {self.read(name): self.read(point) for name, point in self.statement.options.get("limit", {}).items()}
        if not points:
            return found
        return _in_the_limit(found, points, self.setting.conditions)


def _directed(model: Model, decreasing: bool, generic_ends: tuple[bool, bool]) -> Model:
    """The model, with a direction for its abstract function, and with that function's values at the ends."""
    family, step = model.family, -1 if decreasing else 1
    if (function := abstract_function(family)) is None:
        return model
    ends = zip(family.support, generic_ends, family.image[::step], strict=True)
    low, high = [function.func(end) if generic else usual for end, generic, usual in ends][::step]
    return replace(model, family=replace(family, decreasing=decreasing, image=(low, high)))


def _in_the_limit(found: Derivation, points: dict[Symbol, Expr], assumed: tuple[Boolean, ...]) -> Derivation:
    """The limit of the closed form, or of its defining integrals; if neither is found, it is left to be evaluated."""
    conditions = tuple(each for each in found.conditions if not each.has(*points))
    for expression in (each for each in (found.expression, found.definition) if each is not None):
        if value := limit(expression, points, (*assumed, *found.conditions)):
            return Derivation(value.expression, conditions, (Step("Before the limit.", expression), *value.steps))
    return Derivation(reduce(lambda inner, pair: sp.Limit(inner, *pair), points.items(), found.expression), conditions)


@dataclass(frozen=True)
class _Unfinished:
    """A reader that leaves the values of `at` out."""

    scope: Scope
    bound: Any

    def read(self, node: Node) -> Expr:
        return self.scope.value(node, self.bound)
