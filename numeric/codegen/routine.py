"""A quantity as a function of arguments: which they are, what they stand for, and what they must satisfy."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import sympy as sp
from sympy import Basic, Expr, Indexed, IndexedBase, Symbol, Tuple
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from derive.conditions import between
from derive.likelihood import known_of_sample
from derive.model import Family, Model
from derive.sampling import INDEX
from numeric.codegen.quantity import Quantity, Unsupported
from numeric.evaluation import inputs_of
from numeric.identifiers import identifier


@dataclass(frozen=True)
class Sample:
    """A sequence argument. It holds the observations from number `first` on, and has `length` of them."""

    base: IndexedBase
    first: Expr
    length: Expr


@dataclass(frozen=True)
class Routine:
    """The signature and the mathematics of one generated function, free of abstract functions."""

    quantity: Quantity
    samples: tuple[Sample, ...]
    scalars: tuple[Symbol, ...]
    sizes: Mapping[Symbol, IndexedBase]  # symbols that are the length of a sample, and so no arguments
    meanings: Mapping[Basic, Expr]  # of the arguments that stand for a statistic or for a value of B
    steps: Mapping[Symbol, Expr]
    results: tuple[Expr, ...]
    conditions: tuple[Boolean, ...]
    definitions: tuple[Expr, ...] | None  # of the results, in the same arguments

    @property
    def formulas(self) -> Tuple:
        """All that is computed."""
        return Tuple(*self.steps.values(), *self.results)

    @property
    def dimensions(self) -> int:
        """Of the largest integral that is left."""
        return dimensions_of(self.formulas)

    @property
    def is_ordered(self) -> bool:
        """Whether the order of the observations matters."""
        whole = {(sp.S.One, sample.length) for sample in self.samples}
        loops = [loop for loop in self.formulas.atoms(sp.Sum, sp.Product) if loop.has(Indexed)]
        symmetric = [
            loop
            for loop in loops
            if tuple(loop.limits[0][1:]) in whole
            and not _without(loop.function, lambda element, loop=loop: element.indices == (loop.variables[0],)).has(
                loop.variables[0]
            )
        ]
        return self.formulas.xreplace(dict.fromkeys(symmetric, sp.Dummy())).has(Indexed)


def dimensions_of(formula: Basic) -> int:
    """The number of variables of its largest integral."""
    return max((len(integral.limits) for integral in formula.atoms(sp.Integral)), default=0)


def _without(expression: Expr, chosen: Callable[..., bool]) -> Expr:
    return expression.xreplace({element: sp.Dummy() for element in expression.atoms(Indexed) if chosen(element)})


def routine_of(quantity: Quantity) -> Routine:
    """Raises Unsupported for a quantity that is no explicit function of numbers."""
    derivation = quantity.derivation
    results = _parts(derivation.expression)
    if not all(isinstance(result, Expr) for result in results):
        raise Unsupported("it is known only as the solution of an equation")
    named = {total: symbol for symbol, total in quantity.statistics.items()}
    formulas = Tuple(*quantity.steps.values(), *results)
    if any(total.has(Indexed) for total in formulas.xreplace(named).atoms(sp.Sum, sp.Product)):
        named = {}  # the data are needed anyway
    formulas = formulas.xreplace(named)
    values = _abstract_values(formulas, quantity.model.family)
    values |= _lone_elements(formulas.xreplace(values))
    samples = _samples(formulas.xreplace(values))

    def translate(formula: Basic) -> Basic:
        return _from_first(formula.xreplace(named).xreplace(values), samples)

    formulas = translate(formulas)
    sizes = {sample.length: sample.base for sample in reversed(samples) if sample.length.is_Symbol}
    inputs = inputs_of(formulas) - set(quantity.steps)
    inputs |= frozenset().union(*(inputs_of(sample.length) for sample in samples))
    if not inputs or formulas.has(AppliedUndef):
        raise Unsupported("it integrates an abstract function" if inputs else "it is a constant")
    meanings = {_holder(new): old for old, new in (named | values).items() if _holder(new) in inputs}
    stated = dict.fromkeys(translate(condition) for condition in (*derivation.conditions, *_known(quantity.model)))
    results, definitions = tuple(formulas[len(quantity.steps) :]), _definitions(quantity, translate, values, inputs)
    if definitions and dimensions_of(Tuple(*definitions)) == dimensions_of(formulas) > 0:
        results = definitions  # an integral is left anyway, and a ratio of two is an expectation, where nothing is vast
    return Routine(
        quantity,
        samples,
        tuple(
            sorted(inputs - set(sizes) - {sample.base for sample in samples}, key=_argument_order(quantity, meanings))
        ),
        sizes,
        meanings,
        dict(zip(quantity.steps, formulas, strict=False)),
        results,
        tuple(condition for condition in stated if _is_checkable(condition, inputs)),
        definitions,
    )


def _parts(expression: Basic) -> tuple[Basic, ...]:
    return tuple(expression) if isinstance(expression, Tuple) else (expression,)


def _holder(value: Expr) -> Basic:
    return value.base if isinstance(value, Indexed) else value


def _argument_order(quantity: Quantity, meanings: Mapping[Basic, Expr]) -> Callable[[Symbol], tuple[int, str]]:
    """What is observed, then counts, then the parameters in the model's order, then the rest by name."""
    family = quantity.model.family

    def key(symbol: Symbol) -> tuple[int, str]:
        if symbol in family.parameters:
            return 3 + family.parameters.index(symbol), ""
        observed = symbol == family.variable or symbol in meanings
        rank = 0 if symbol in quantity.statistics else 1 if observed else 2 if symbol.is_integer else 100
        return rank, identifier(symbol.name)

    return key


def _known(model: Model) -> tuple[Boolean, ...]:
    known = (*model.family.known, *known_of_sample(model.family, model.scheme))
    if model.prior is None:
        return known
    ranges = model.prior.ranges
    inside = (bound for parameter, low, high in ranges for bound in between(low, parameter, high))
    return (*known, *model.prior.conditions, *inside, *(sp.Lt(low, high) for _, low, high in ranges))


def _is_checkable(condition: Boolean, inputs: frozenset[Basic]) -> bool:
    each = {INDEX} if condition.has(Indexed) else set()
    return condition is not sp.true and not condition.has(AppliedUndef) and inputs_of(condition) - each <= inputs


def _abstract_values(formulas: Tuple, family: Family) -> dict[Expr, Expr]:
    """B(t) and B'(t) become the arguments B_t and B_prime_t; at the data they become sequences."""
    bound = {variable for integral in formulas.atoms(sp.Integral) for variable in integral.variables}
    values = {}
    for node in sp.ordered(formulas.atoms(AppliedUndef, sp.Derivative, sp.Subs)):
        call = next(iter(sp.ordered(node.atoms(AppliedUndef))), None)
        if call is None or node.free_symbols & bound:
            continue
        place = node.point[0] if isinstance(node, sp.Subs) else call.args[0]
        slope = node.expr if isinstance(node, sp.Subs) else node
        primes = slope.derivative_count if isinstance(slope, sp.Derivative) else 0
        sign = "positive" if call.is_positive and not primes else "real"
        if primes == 1:
            sign = "negative" if family.decreasing else "positive"
        name = call.name + "'" * primes + f"({_holder(place)})"
        is_datum = isinstance(place, Indexed)
        values[node] = IndexedBase(name, **{sign: True})[place.indices] if is_datum else Symbol(name, **{sign: True})
    return values


def _lone_elements(formulas: Tuple) -> dict[Expr, Expr]:
    """Elements of a sequence that is never summed, such as the least observation, are plain arguments."""
    loops = formulas.atoms(sp.Sum, sp.Product)
    summed = {element.base for loop in loops for element in loop.atoms(Indexed) if element.has(*loop.variables)}
    return {
        element: Symbol(f"{element.base.name}_{{{element.indices[0]}}}", **element.base.assumptions0)
        for element in sp.ordered(formulas.atoms(Indexed))
        if element.base not in summed
    }


def _samples(formulas: Tuple) -> tuple[Sample, ...]:
    spans: dict[IndexedBase, list[tuple[Expr, Expr]]] = {}
    for loop in sp.ordered(formulas.atoms(sp.Sum, sp.Product)):
        index, low, high = loop.limits[0]
        for element in sp.ordered(loop.function.atoms(Indexed)):
            if element.indices == (index,):
                spans.setdefault(element.base, []).append((low, high))
    if {element.base for element in formulas.atoms(Indexed)} - set(spans):
        raise Unsupported("the length of one of its sequences is not known")
    samples = []
    for base, ranges in spans.items():
        first, last = min(ranges, key=lambda span: (span[0] != 1, not span[1].is_Symbol))
        samples.append(Sample(base, first, last - first + 1))
    return tuple(sorted(samples, key=lambda sample: (bool(sample.base.is_integer), sample.base.name)))


def _from_first(formula: Basic, samples: tuple[Sample, ...]) -> Basic:
    """Count each sample from the first observation that is used: one that was censored cannot be passed."""
    offsets = {sample.base: sample.first - 1 for sample in samples if sample.first != 1}
    if not offsets or isinstance(formula, Boolean) and INDEX in inputs_of(formula):
        return formula
    formula = formula.xreplace(
        {
            element: element.base[element.indices[0] - offsets[element.base]]
            for element in formula.atoms(Indexed)
            if element.base in offsets
        }
    )

    def recounted(loop: sp.Sum) -> Expr:
        index, low, high = loop.limits[0]
        shift = next((offsets[element.base] for element in loop.atoms(Indexed) if element.base in offsets), 0)
        return loop.func(
            loop.function.xreplace({index: index + shift}), (index, low - shift, high - shift), *loop.limits[1:]
        )

    return formula.replace(lambda node: isinstance(node, sp.Sum | sp.Product), recounted)


def _definitions(
    quantity: Quantity, translate: Callable[[Basic], Basic], values: Mapping[Expr, Expr], inputs: frozenset[Basic]
) -> tuple[Expr, ...] | None:
    """The definition in the routine's arguments; None if there is none, or it needs more than those."""
    definition = quantity.derivation.definition
    if definition is None:
        return None
    translated = translate(definition)
    if translated.has(AppliedUndef):
        translated = _with_an_instance(translated, quantity.model.family, values, inputs)
    return None if translated.has(AppliedUndef) or not inputs_of(translated) <= inputs else _parts(translated)


def _with_an_instance(
    definition: Basic, family: Family, values: Mapping[Expr, Expr], inputs: frozenset[Basic]
) -> Basic:
    """Integrals over x with B(x) = s x, or s/x if B decreases, placed so that B and B' take the arguments' values."""
    calls = {node: value for node, value in values.items() if isinstance(node, AppliedUndef) and value in inputs}
    slopes = [value for node, value in values.items() if not isinstance(node, AppliedUndef) and value in inputs]
    if not calls or any(inputs_of(call) & inputs for call in calls):
        return definition
    (call, height), *_ = calls.items()
    scale = sp.S.One if not slopes else -(height**2) / slopes[0] if family.decreasing else slopes[0]
    places = {node.args[0]: scale / value if family.decreasing else value / scale for node, value in calls.items()}
    ends = dict(zip(family.support, (sp.S.Zero, sp.oo), strict=True)) | places

    def concrete(integral: sp.Integral) -> Expr:
        limits = [(variable, *(ends.get(end, end) for end in span)) for variable, *span in integral.limits]
        over_x = any(node.has(*integral.variables) for node in integral.atoms(AppliedUndef))
        body = integral.function.replace(call.func, lambda u: scale / u if family.decreasing else scale * u)
        body = body.replace(lambda node: isinstance(node, sp.Derivative), lambda node: node.doit())
        return sp.Integral(body, *limits) if over_x else integral

    return definition.replace(lambda node: isinstance(node, sp.Integral), concrete)
