"""From an integral to a derivation: its value, its conditions and its steps."""

from dataclasses import replace
from functools import lru_cache

import sympy as sp
from sympy import Dummy, Expr, Integral, S, Sum, Symbol
from sympy.logic.boolalg import Boolean

from derive.conditions import decide, essential, nonzero_denominators, positive
from derive.derivation import Derivation, DoesNotExist, Step
from derive.integrals.search import Search, diverges
from derive.integrals.term import Region, variable_after
from derive.masks import Mask, depends_on, rebuilt
from derive.names import spare_symbol
from derive.reuse import reusable
from derive.signs import Assumed, implied_by_realness, is_non_negative, sign
from derive.tidy import size, tidy

# No kernel is looked for in an integrand that is larger than this, or that holds one of these in its variable.
LARGEST_INTEGRAND = 400
_HOPELESS = (Sum, sp.Product, Integral, sp.Piecewise, sp.Min, sp.Max, sp.floor, sp.ceiling, sp.Indexed)


def integrate(
    integrand: Expr, variable: Symbol, low: Expr, high: Expr, assumed: Assumed = (), termwise: bool = False
) -> Derivation:
    """The closed form if there is one, and otherwise the `Integral` itself. See `closed_form`."""
    if found := closed_form(integrand, variable, low, high, assumed, termwise):
        return found
    definition = Integral(integrand, (variable, low, high))
    return Derivation(definition, (), (Step("No kernel matches, so the integral is kept.", definition),), definition)


def closed_form(
    integrand: Expr, variable: Symbol, low: Expr, high: Expr, assumed: Assumed = (), termwise: bool = False
) -> Derivation | None:
    """The integral in closed form, with the conditions that it needs beyond `assumed`; None if no kernel matches.

    Finite sums are integrated term by term, and infinite ones too if `termwise`, although the result may then
    diverge. Raises DoesNotExist if the integral diverges wherever `assumed` holds.
    """
    return _closed_form(S(integrand), variable, S(low), S(high), tuple(assumed), termwise)


def close_integrals(expression: Expr, assumed: Assumed = ()) -> Derivation:
    """The expression with each definite integral that has a closed form replaced by it, innermost first."""
    known = tuple(assumed)
    conditions: list[Boolean] = []
    steps: list[Step] = []

    def closed(part: Expr, bound: tuple[sp.Tuple, ...]) -> Expr:
        if not part.has(Integral):
            return part
        if not isinstance(part, Integral | Sum | sp.Product):
            return part.func(*(closed(argument, bound) for argument in part.args))
        value = closed(part.function, (*bound, *part.limits))
        for place, limits in enumerate(part.limits):
            outer = (*bound, *part.limits[place + 1 :])
            found = _within(value, limits, outer, known) if isinstance(part, Integral) else None
            if found is None:
                return part.func(value, *part.limits[place:])
            value = found.expression
            conditions.extend(found.conditions)
            steps.extend(found.steps)
        return value

    value = closed(expression, ())
    return Derivation(value, essential(conditions, known), tuple(steps), expression)


def _within(
    integrand: Expr, limits: sp.Tuple, outer: tuple[sp.Tuple, ...], known: tuple[Boolean, ...]
) -> Derivation | None:
    """The closed form of an inner integral, if its conditions do not restrict the variables bound outside it."""
    if len(limits) != 3:
        return None
    ranges = [ends for ends in outer if len(ends) == 3]
    inside = [sp.Le(*pair, evaluate=False) for name, low, high in ranges for pair in ((low, name), (name, high))]
    found = closed_form(integrand, limits[0], limits[1], limits[2], (*known, *inside))
    restricts = found and any(depends_on(condition, ends[0]) for condition in found.conditions for ends in outer)
    return None if restricts else found


@lru_cache(maxsize=2048)
@reusable
def _closed_form(
    integrand: Expr, variable: Symbol, low: Expr, high: Expr, known: tuple[Boolean, ...], termwise: bool
) -> Derivation | None:
    definition = Integral(integrand, (variable, low, high))
    if low == high:
        return Derivation(S.Zero, definition=definition)
    if low == sp.oo or high == -sp.oo or (not (high - low).has(sp.oo) and sign(high - low, known) == -1):
        found = _closed_form(-integrand, variable, high, low, known, termwise)
    elif any(depends_on(total, variable) for total in integrand.atoms(Sum)):
        found = _through_sums(integrand, variable, low, high, known, termwise)
    else:
        found = _by_kernels(integrand, variable, low, high, known)
    return found and replace(found, definition=definition)


def _by_kernels(
    integrand: Expr, variable: Symbol, low: Expr, high: Expr, known: tuple[Boolean, ...]
) -> Derivation | None:
    mask = Mask([variable], known)
    u = variable_after(None, low != -sp.oo and is_non_negative(low, known))
    hidden = mask.hide(integrand).xreplace({variable: u})
    if size(hidden) > LARGEST_INTEGRAND or hidden.has(*_HOPELESS):
        return None
    assumed = tuple(mask.hide(condition) for condition in known if not depends_on(condition, variable))
    region = Region(u, mask.hide(low), mask.hide(high), assumed)
    if (form := Search().integral(hidden, region)) is None:
        return None
    if diverges(form, region):
        raise DoesNotExist("the integral diverges")
    needed = essential((*(positive(part, assumed) for part in form.converges), *form.provided), assumed)
    if any(decide(one, (*assumed, *(other for other in needed if other != one))) is False for one in needed):
        if form.provided:
            return None
        raise DoesNotExist("the integral diverges at one end or the other")
    value = tidy(form.value, (*assumed, *needed))
    if value.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
        return None
    needed += nonzero_denominators(value, (*assumed, *needed, *implied_by_realness(value)))
    steps = _readable(form.steps, u, variable, mask, sp.Tuple(integrand, low, high))
    return Derivation(mask.show(value), tuple(map(mask.show, needed)), steps)


def _readable(steps: tuple[Step, ...], u: Dummy, variable: Symbol, mask: Mask, source: sp.Tuple) -> tuple[Step, ...]:
    """The steps, with a letter for each variable that the search brought in."""
    names = {u: Symbol(variable.name, **u.assumptions0)}
    shown = []
    for step in steps:
        formula = step.formula if step.formula is None else mask.show(step.formula)
        for dummy in sorted(formula.atoms(Dummy) if formula is not None else (), key=lambda d: d.dummy_index):
            if dummy not in names and not source.has(dummy):
                letters = ("u", "v", "w", "z") if dummy.name == "v" else (r"\epsilon",)
                names[dummy] = spare_symbol(letters, sp.Tuple(source, *names.values()), **dummy.assumptions0)
        shown.append(Step(step.text, formula if formula is None else rebuilt(formula, names)))
    return tuple(shown)


def _through_sums(
    integrand: Expr, variable: Symbol, low: Expr, high: Expr, known: tuple[Boolean, ...], termwise: bool
) -> Derivation | None:
    """The integral of an expression that is linear in sums whose terms hold the variable."""
    factors = sp.Mul.make_args(integrand)
    holders = [factor for factor in factors if any(depends_on(total, variable) for total in factor.atoms(Sum))]
    if len(holders) != 1 or not isinstance(holders[0], sp.Add | Sum):
        return None
    holder, rest = holders[0], sp.Mul(*(factor for factor in factors if factor != holders[0]))
    if isinstance(holder, Sum):
        return _inside_sum(holder, rest, (variable, low, high), known, termwise)
    parts = [_closed_form(rest * term, variable, low, high, known, termwise) for term in holder.args]
    closed = [part for part in parts if part]
    conditions = essential((condition for part in closed for condition in part.conditions), known)
    steps = tuple(step for part in closed for step in part.steps)
    return Derivation(sp.Add(*(part.expression for part in closed)), conditions, steps) if all(parts) else None


def _inside_sum(
    holder: Sum, rest: Expr, limits: tuple[Symbol, Expr, Expr], known: tuple[Boolean, ...], termwise: bool
) -> Derivation | None:
    """The integral of rest * holder, as a sum of integrals."""
    variable, low, high = limits
    *inner, (index, first, last) = holder.limits
    if first.is_infinite or (last.is_infinite and not termwise) or depends_on(sp.Tuple(first, last), variable):
        return None
    if depends_on(sp.Tuple(rest, low, high), index):
        return None
    summand = Sum(holder.function, *inner) if inner else holder.function
    inside = (sp.Ge(index, first, evaluate=False), sp.Le(index, last, evaluate=False))
    found = _closed_form(rest * summand, variable, low, high, (*known, *inside), termwise)
    if found is None or (conditions := _for_every(found.conditions, index, first, last, known)) is None:
        return None
    constant, term = found.expression.as_independent(index, as_Add=False)
    steps = (Step("Exchange the sum and the integral."), *found.steps)
    return Derivation(constant * Sum(term, (index, first, last)), conditions, steps)


def _for_every(
    conditions: tuple[Boolean, ...], index: Symbol, first: Expr, last: Expr, known: tuple[Boolean, ...]
) -> tuple[Boolean, ...] | None:
    """Conditions free of the index under which these hold for every term, if each is monotone in the index."""
    kept = []
    for condition in conditions:
        if not condition.has(index):
            kept.append(condition)
            continue
        on_data = any(element.has(index) for element in condition.atoms(sp.Indexed))
        if on_data or not isinstance(condition, sp.Gt | sp.Lt):
            return None
        gap = condition.gts - condition.lts
        worst = {1: first, -1: last}.get(sign(gap.diff(index), known) or 0)
        if worst is None or worst.is_infinite:
            return None
        kept.append(positive(gap.subs(index, worst), known))
    return essential(kept, known)
