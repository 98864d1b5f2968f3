"""What a point must give values to, and which points are allowed."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp
from sympy import Basic, Expr, Indexed, IndexedBase, Symbol
from sympy.logic.boolalg import Boolean

from checks.compare.problem import Case
from derive.signs import is_non_negative
from numeric.evaluation import EvaluationError, Point, evaluate_roughly, holds, inputs_of

LONGEST_SAMPLE = 60
_RUNNING = ("i", "j")


@dataclass(frozen=True)
class Space:
    """The scalars (whole ones first), the sequences, and the conditions on them."""

    scalars: tuple[Symbol, ...]
    whole: frozenset[Symbol]
    reaches: tuple[tuple[IndexedBase, tuple[Expr, ...]], ...]  # each sequence, with the last places that are used
    conditions: tuple[Boolean, ...]
    each: tuple[tuple[Indexed, Boolean], ...]  # a condition on x[i] holds for every element

    def length(self, reach: tuple[Expr, ...], point: Point) -> int | None:
        """How long a sequence must be at a point; None if it cannot be given."""
        try:
            longest = max(evaluate_roughly(last, point).real for last in reach)
        except EvaluationError:
            return None
        return round(longest) if 0 <= longest <= LONGEST_SAMPLE else None

    def allows_element(self, base: IndexedBase, value: sp.Rational, point: Point) -> bool:
        """Whether a value may be in a sequence; a condition that needs the other sequences is left to `allows`."""
        own = ((e, c) for e, c in self.each if e.base == base and inputs_of(c) <= {*point, base, *e.indices})
        return all(holds(condition, {**point, base: (value,), element.indices[0]: 1}) for element, condition in own)

    def allows(self, point: Point) -> bool:
        """Whether a complete point meets every condition."""
        return all(holds(condition, point) for condition in self.conditions) and all(
            holds(condition, {**point, element.indices[0]: place})
            for element, condition in self.each
            for place in range(1, len(point[element.base]) + 1)
        )


def space_of(case: Case) -> Space:
    """The space of the inputs of both sides, with the conditions that bear on them."""
    return _space(_needs(case.printed), _needs(case.reference), case.conditions)


Needs = tuple[frozenset[Basic], frozenset[Symbol], frozenset[tuple[IndexedBase, Expr]], frozenset[Boolean]]


@lru_cache(maxsize=512)
def _space(printed: Needs, reference: Needs, stated: tuple[Boolean, ...]) -> Space:
    inputs, whole, reaches, implied = (set(a | b) for a, b in zip(printed, reference, strict=True))
    pending = [part for condition in stated for part in sp.And.make_args(condition) if part is not sp.true]
    # A sum is taken to have terms, unless that leaves only the special case of a single one.
    conditions = [c for c in sp.ordered(implied) if not is_non_negative(-c.lhs, pending)]
    each = []
    while bearing := [c for c in pending if c is sp.false or _inputs(c) & inputs]:
        for condition in bearing:
            pending.remove(condition)
            inputs |= _inputs(condition)
            if element := _running_element(condition):
                each.append((element, condition))
                reaches |= {(other.base, sp.S.One) for other in condition.atoms(Indexed)}
            else:
                conditions.append(condition)
                whole |= _needs(condition)[1]
                reaches |= _needs(condition)[2]
    scalars = [symbol for symbol in sp.ordered(inputs) if isinstance(symbol, Symbol)]
    whole = {symbol for symbol in scalars if symbol.is_integer or (symbol in whole and (symbol < 1) not in conditions)}
    bases = sp.ordered({base for base, _ in reaches})
    lasts = tuple((base, tuple(sp.ordered(last for b, last in reaches if b == base))) for base in bases)
    ordered = tuple(sorted(scalars, key=lambda symbol: symbol not in whole))
    return Space(ordered, frozenset(whole), lasts, tuple(conditions), tuple(each))


def _running_element(condition: Boolean) -> Indexed | None:
    free = inputs_of(condition)
    running = (
        e for e in sp.ordered(condition.atoms(Indexed)) if e.indices[0] in free and e.indices[0].name in _RUNNING
    )
    return next(running, None)


def _inputs(condition: Boolean) -> frozenset[Basic]:
    element = _running_element(condition)
    return inputs_of(condition) - set(element.indices if element else ())


@lru_cache(maxsize=512)
def _needs(expression: Basic) -> Needs:
    """An expression's inputs, those that must be whole, how far its sequences are read, and what its limits imply."""
    inputs = inputs_of(expression)
    whole: set[Symbol] = set()
    reaches: set[tuple[IndexedBase, Expr]] = set()
    implied: set[Boolean] = set()
    for part, limits in _parts(expression, ()):
        counts = list(_counts(part))
        whole |= {s for count in counts if not count.has(sp.floor, sp.ceiling) for s in count.atoms(Symbol) & inputs}
        if isinstance(part, Indexed):
            reaches |= {(part.base, last) for last in _extremes(part.indices[0], limits)}
        elif isinstance(part, sp.Sum | sp.Product):
            spans = (high - low for _, low, high in part.limits if not (low.is_infinite or high.is_infinite))
            implied |= {sp.Ge(s, 0, evaluate=False) for s in spans if inputs_of(s) <= inputs and _can_grow(s)}
    return inputs, frozenset(whole), frozenset(reaches), frozenset(implied)


def _can_grow(span: Expr) -> bool:
    return any(
        not term.is_number and not term.could_extract_minus_sign() and term.is_polynomial()
        for term in sp.Add.make_args(span)
    )


def _parts(expression: Basic, limits: tuple[sp.Tuple, ...]) -> Iterator[tuple[Basic, tuple[sp.Tuple, ...]]]:
    """Every compound part, with the limits of the sums around it, innermost first."""
    if expression.args and not isinstance(expression, IndexedBase):
        yield expression, limits
        inner = (*expression.limits, *limits) if isinstance(expression, sp.Sum | sp.Product) else limits
        for argument in expression.args:
            yield from _parts(argument, inner)


def _counts(part: Basic) -> Iterator[Expr]:
    """The arguments that make sense only as whole numbers."""
    if isinstance(part, sp.Sum | sp.Product):
        yield from (end for _, *ends in part.limits for end in ends)
    elif isinstance(part, Indexed):
        yield from part.indices
    elif isinstance(part, sp.Derivative):
        yield from (order for _, order in part.variable_count)
    elif isinstance(part, sp.Pow) and part.base.is_number and part.base.is_negative:
        yield part.exp
    elif isinstance(part, sp.factorial | sp.factorial2 | sp.polygamma):
        yield part.args[0]
    elif isinstance(part, sp.binomial | sp.RisingFactorial | sp.FallingFactorial):
        yield part.args[1]


def _extremes(index: Expr, limits: tuple[sp.Tuple, ...]) -> set[Expr]:
    places = {index}
    for variable, *ends in limits:
        places = {place.xreplace({variable: end}) for place in places for end in ends}
    return places
