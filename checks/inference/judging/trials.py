"""Measuring a side against a target, in each world."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from itertools import islice

import sympy as sp
from sympy import Expr
from sympy.core.function import AppliedUndef

from checks.compare.domain import Domain
from checks.compare.proof import REFUSALS
from checks.compare.repair import Through, small_edits
from checks.compare.screen import probably_equal
from checks.findings import Edit
from checks.inference.judging.targets import Target
from checks.inference.meaning.consensus import edited
from checks.inference.meaning.definitions import atoms_of, distinct_parts, renamed, symbols_of, value_of
from checks.inference.meaning.ranges import depth, domain_for, inside
from checks.inference.meaning.samples import known_conditions, likeliest_distribution
from checks.inference.meaning.study import Study
from checks.inference.meaning.view import View
from checks.inference.meaning.worlds import MAX_WORLDS, worlds
from checks.inference.outline.bindings import Strength
from checks.inference.outline.equations import Equation
from checks.inference.outline.heads import called_in, operator_of
from checks.inference.references.request import Reference
from checks.latex.errors import BeyondLimit, Undefined, Unreadable
from checks.latex.tree import Node
from derive.derivation import DoesNotExist
from derive.errors import InputError

# A guess by value is tried in the likeliest worlds only.
WORLDS_FOR_A_GUESS = 4
# Deeper nests of integrals and series take minutes to evaluate.
DEEPEST = 2
COST_OF_AN_INTEGRAL = 8
# Fewer edits are tried where each is slow to test (an expectation, an abstract function), and on an unlikely reading.
REDUCED_EFFORT = 0.3
# A side with more nodes than this, once its names are written out, takes too long to search for an edit.
LARGEST_MENDED = 800
LONGEST_SLIP = 30  # characters of LaTeX that it may have lost


@dataclass(frozen=True)
class Trial:
    """One side beside one reference, in one world."""

    view: View
    place: int
    target: Target
    reference: Reference
    shown: tuple[Expr, ...]  # the readings of the side

    @cached_property
    def printed(self) -> tuple[Expr, ...]:
        """What must equal the reference, for each reading."""
        through = self.reference.through
        return tuple(map(through, self.shown)) if through else self.shown

    @cached_property
    def domain(self) -> Domain:
        """Where they are compared."""
        view = self.view
        stated = (c for equation in (view.claim, *view.world.notes.used) for c in view.stated(equation))
        conditions = (*view.world.conditions, *stated, *known_conditions(view))
        law = likeliest_distribution(view)
        support = inside(law.variable, law.family.support) if law and view.paper.kind_of(view.claim) != "mgf" else ()
        return domain_for([self.printed[0], self.reference.expression], (*conditions, *support))

    @cached_property
    def equal(self) -> bool | None:
        """Whether any reading equals the reference, at a quick look."""
        first = self._look(self.printed[0])
        return first or any(map(self._look, self.printed[1:])) or first

    @property
    def cost(self) -> int:
        """What a look costs, in closed forms evaluated."""
        return COST_OF_AN_INTEGRAL ** min(max(depth(self.printed[0]), depth(self.reference.expression)), DEEPEST)

    def _look(self, printed: Expr) -> bool | None:
        expected, slack = self.reference.expression, self.reference.slack
        if any(distinct_parts(side) & {sp.zoo, sp.nan} for side in (printed, expected)):
            return None
        if printed == expected:
            return True
        ends = (end for total in atoms_of(expected, sp.Sum) for limits in total.limits for end in limits[1:])
        if any(end.is_Rational and not end.is_Integer for end in ends):
            return None  # a form for whole values of a parameter, at one that is not
        if max(depth(printed), depth(expected)) > DEEPEST:
            return None
        key = ("look", printed, expected, self.domain.conditions, slack)
        return self.view.study.remember(key, lambda: probably_equal(printed, expected, self.domain, slack))

    @cached_property
    def edits(self) -> tuple[Edit, ...]:
        """The small edits that make the side equal the reference, if there are any."""
        view, reference = self.view, self.reference
        if sum(1 for _ in islice(sp.preorder_traversal(self.printed[0]), LARGEST_MENDED + 1)) > LARGEST_MENDED:
            return ()
        unlikely = bool(self.surplus | self.lacking and view.world.taken)
        slow = self.has_operator or self.printed[0].has(AppliedUndef)
        effort = REDUCED_EFFORT if unlikely or slow else 1.0
        search = partial(small_edits, through=reference.through, effort=effort)
        with view.world.hurrying():
            side = view.node(self.place)
            return (
                search(view.claim.text, side, reference.expression, view.notation, self.domain, reference.slack) or ()
            )

    @property
    def is_slip(self) -> bool:
        """Whether the side is mended by as little as a slip of the pen, and not by making up the difference."""
        return bool(self.edits) and sum(len(edit.new) - len(edit.old) for edit in self.edits) <= LONGEST_SLIP

    @property
    def other_side(self) -> Node | None:
        """The side of the same chain that this one is measured against, if it is measured against one."""
        return None if self.target.place is None else self.view.claim.sides[self.target.place].node

    @property
    def has_operator(self) -> bool:
        """Whether the side takes an expectation, a variance or a probability."""
        return any(map(operator_of, self.view.node(self.place).walk()))

    @property
    def mended(self) -> Expr:
        """The value of the side after those edits."""
        values = edited(self.view, self.place, self.edits)
        again = replace(self, shown=values)
        return next(
            (value for value, printed in zip(values, again.printed, strict=True) if again._look(printed)), values[0]
        )

    @property
    def strength(self) -> Strength:
        """What a mismatch may lead to."""
        return min(self.target.strength, self.reference.limit)

    @cached_property
    def surplus(self) -> frozenset[str]:
        """The names that the side has and the reference has not."""
        return min((_names(shown) - self._expected_names for shown in self.shown), key=len)

    @cached_property
    def lacking(self) -> frozenset[str]:
        """The names that the reference has and the side has not."""
        lacking = _names(self.reference.expression) - _names(self.shown[0]) - _names(self.printed[0])
        if self.reference.through:
            lacking |= (_names(self.printed[0]) - _names(self.shown[0])) & self.view.paper.parameters.keys()
        return lacking & {str(v) for v in self.reference.slack.variables} if self.reference.slack.variables else lacking

    @cached_property
    def stray_numbers(self) -> frozenset[str]:
        """The numerals of the side that the reference has nowhere."""
        side = self.view.node(self.place)
        labels = {id(part) for node in side.walk() if node.name for part in node.walk()}
        numerals = (node.value for node in side.walk() if node.kind == "number" and id(node) not in labels)
        rationals = atoms_of(self.reference.expression, sp.Rational)
        return frozenset(numerals) - {"0", "1", *(str(abs(k)) for number in rationals for k in (number.p, number.q))}

    @cached_property
    def _expected_names(self) -> frozenset[str]:
        through = self.reference.through
        brought = _names(through(sp.Symbol(r"\xi_{3}", positive=True))) if through else frozenset()
        is_total = through and self.reference.expression.is_number
        bound = _names(self.shown[0]) - (frozenset() if is_total else _names(self.printed[0]))
        varying = {str(variable) for variable in self.reference.slack.variables}
        factors = sp.Mul.make_args if self.reference.slack.kind == "factor" else sp.Add.make_args
        parts = (_names(part) for part in factors(self.shown[0]))
        moving = frozenset().union(*(names for names in parts if not varying or varying & names))
        return _names(self.reference.expression).union(brought, bound, _names(self.shown[0]) - moving)

    @cached_property
    def reversed(self) -> "Trial | None":
        """The same step, with the other side taken to be the one at fault."""
        other = self.target.place
        if other is None or self.reference.through:
            return None
        reference = replace(self.reference, expression=self.shown[0], claim="equal to the side after it")
        return Trial(self.view, other, replace(self.target, place=self.place), reference, self.view.readings(other))


@lru_cache(maxsize=4096)
def _names(expression: Expr) -> frozenset[str]:
    functions = (call.func.__name__ for call in atoms_of(expression, AppliedUndef))
    sequences = (f"{base.name}_{{i}}" for base in atoms_of(expression, sp.IndexedBase))
    return frozenset((*(symbol.name for symbol in symbols_of(expression)), *functions, *sequences))


def trials(study: Study, equation: Equation, place: int, target: Target) -> Iterator[Trial | Unreadable]:
    """Yield a trial for each reference in each world, or the reason why a world has none."""
    limit = WORLDS_FOR_A_GUESS if target.is_guess else MAX_WORLDS
    for world in islice(worlds(study.remember(("records", equation), dict)), limit):
        view = View.of(study, world, equation)
        try:
            shown = view.readings(place)
            for reference in target.references(view, shown[0]):
                yield Trial(view, place, target, _adapted(view, place, reference, shown[0]), shown)
        except BeyondLimit:
            raise
        except Unreadable as error:
            yield error
        except (DoesNotExist, InputError) as error:
            yield Undefined(str(error).rstrip("."))
        except REFUSALS:
            yield Undefined("what it should equal could not be derived")


def _adapted(view: View, place: int, reference: Reference, shown: Expr) -> Reference:
    """A reference in the terms of the side, with integrals kept to the support, and with all its steps."""
    through, clip = reference.through, partial(_clipped, view)
    present = _names(reference.expression) | (_names(through(shown)) if through else frozenset())
    values = {key: v for key in sorted(present - _names(shown)) if (v := _value_set(view, key, shown)) is not None}
    if through and values:
        through = _then(through, partial(renamed, changes=values))
    if clip(shown) != shown:
        through = _then(clip, through) if through else clip
    steps = (*view.world.notes.steps, *reference.steps)
    return replace(reference, expression=clip(renamed(reference.expression, values)), through=through, steps=steps)


def _then(first: Through, second: Through) -> Through:
    return lambda side: second(first(side))


def _value_set(view: View, key: str, shown: Expr) -> Expr | None:
    """What the sentence sets a symbol to, as in "for r = 2"; or a parameter in terms of the side's new ones."""
    if values := view.paper.assignments(view.claim, key):
        equation = view.pick(("value of", key), values)
        return View.of(view.study, view.world, equation).read(len(equation.sides) - 1)
    relation = view.paper.glossary.reparameterisation(key, view.claim)
    if (
        relation
        and (new := set(relation.keys) - view.paper.laws_for(relation)[0].parameters.keys())
        and new & _names(shown)
    ):
        return value_of(view, relation)
    return None


def _clipped(view: View, value: Expr) -> Expr:
    """An integral of f(x) over the whole line is over the support, where the printed formula for f holds."""
    called = {name.key for tree in view.claim.nodes for name in called_in(tree)}
    if not atoms_of(value, sp.Integral) or not called or (law := likeliest_distribution(view)) is None:
        return value

    def within(integral: sp.Integral) -> Expr:
        if len(integral.limits) != 1 or len(integral.limits[0]) != 3:
            return integral
        variable, low, high = integral.limits[0]
        of_parameter = variable.name in view.paper.parameters
        if not of_parameter and called.isdisjoint(view.paper.laws_for(view.claim)[0].names | {"f"}):
            return integral
        first, last = (sp.S.Zero, sp.oo) if of_parameter else law.family.support
        if of_parameter and variable.name in view.paper.signed or not (low == -sp.oo or high == sp.oo):
            return integral
        is_density = of_parameter or any(key[0].islower() for key in called)
        low = first if low == -sp.oo or low == 0 and is_density else low
        inner = sp.Symbol(variable.name, positive=True) if low.is_nonnegative else variable
        return sp.Integral(integral.function.xreplace({variable: inner}), (inner, low, last if high == sp.oo else high))

    return value.replace(lambda part: isinstance(part, sp.Integral), within)
