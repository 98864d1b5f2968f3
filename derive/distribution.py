"""What follows from a density or a cdf. Each function of the variable may be asked for `at` another point."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import sympy as sp
from sympy import Dummy, Expr, Integral, S, Symbol, Tuple, exp, log
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from derive.conditions import all_positive, between, essential, positive
from derive.derivation import Derivation, DoesNotExist, Step
from derive.integrals import closed_form
from derive.integrals.term import Region, Term
from derive.model import Family
from derive.names import spare_symbol
from derive.powers import powers_of, product_of
from derive.reuse import reusable
from derive.signs import Assumed, implied_by_realness, sign
from derive.solving import solve
from derive.special import GammaQuantile
from derive.sums import log_of
from derive.tidy import size, tidy

PROBABILITY = Symbol("q", positive=True)


@reusable
def density_of(cdf: Expr, variable: Symbol, assumed: Assumed = ()) -> Expr:
    """The derivative of a cdf, as one product."""
    known = (*assumed, *implied_by_realness(cdf))
    return product_of(powers_of(cdf.diff(variable), known, lambda base: base.has(variable)))


def abstract_function(family: Family) -> Expr | None:
    """The family's B(x), if it has exactly one such function."""
    calls = [call for call in family.density.atoms(AppliedUndef) if call.has(family.variable)]
    return calls[0] if len(calls) == 1 and calls[0].args == (family.variable,) else None


def over_support(family: Family, integrand: Expr, low: Expr, high: Expr, assumed: Assumed = ()) -> Derivation:
    """The integral over a part of the support: in closed form if there is one, and otherwise kept."""
    x, known = family.variable, (*family.conditions, *assumed)
    bound = x if not Tuple(low, high).free_symbols else _spare_variable(family, Tuple(integrand, low, high))
    definition = Integral(integrand.subs(x, bound), (bound, low, high))
    if (inner := abstract_function(family)) is not None:
        found = _through_abstract_function(family, inner, integrand, (low, high), known)
    else:
        found = closed_form(integrand, x, low, high, known)
    return replace(found or Derivation(definition, steps=(Step("No kernel matches."),)), definition=definition)


def _spare_variable(family: Family, beside: Tuple) -> Symbol:
    return spare_symbol("uvwz", Tuple(beside, family.density), **family.variable.assumptions0)


def per_unit_of_abstract_function(family: Family, integrand: Expr, v: Symbol) -> Expr | None:
    """integrand dx as a multiple of dv, for v = B(x); None if the variable does not drop out."""
    x, inner, slope = family.variable, abstract_function(family), Dummy(positive=True)
    if inner is None:
        return None
    in_v = integrand.xreplace({inner.diff(x): -slope if family.decreasing else slope, inner: v}) / slope
    return None if in_v.has(x, slope) else in_v


def _through_abstract_function(
    family: Family, inner: Expr, integrand: Expr, ends: tuple[Expr, Expr], known: tuple[Boolean, ...]
) -> Derivation | None:
    direction, v = -1 if family.decreasing else 1, spare_symbol("vwz", Tuple(integrand, *ends), positive=True)
    if (in_v := per_unit_of_abstract_function(family, integrand, v)) is None:
        return None
    image = dict(zip(family.support, family.image[::direction], strict=True))
    low, high = [image.get(end, inner.func(end)) for end in ends][::direction]
    inside = [
        fact for end in {low, high} - set(family.image) for fact in between(family.image[0], end, family.image[1])
    ]
    if (found := closed_form(in_v, v, low, high, (*known, *inside))) is None:
        return None
    step = Step(f"Substitute this {'de' if family.decreasing else 'in'}creasing function.", sp.Eq(v, inner))
    return replace(found, steps=(step, *found.steps))


@lru_cache(maxsize=256)
@reusable
def _tails(family: Family) -> tuple[Derivation, Derivation]:
    """The cdf and the survival function."""
    x, (low, high) = family.variable, family.support
    if family.cdf is not None:
        return Derivation(family.cdf), _complement(Derivation(family.cdf, definition=family.cdf), family)
    t = Dummy("t", **x.assumptions0)
    inside = between(low, t, high)
    below, above = (_mass_between(family, *ends, t, inside) for ends in ((low, t), (t, high)))
    below, above = (_with_variable(tail, family, t) for tail in (below, above))
    if Tuple(*family.image).free_symbols:  # between generic ends, the two tails need not add up to one
        return below, above
    return _shorter(below, _complement(above, family)), _shorter(above, _complement(below, family))


def _mass_between(family: Family, low: Expr, high: Expr, end: Dummy, inside: tuple[Boolean, ...]) -> Derivation:
    """The probability of an interval with the free end `end`, by cases if the density has a kink."""
    whole = over_support(family, family.density, low, high, inside)
    kinks = [solve(kink.args[0], family.variable) for kink in family.density.atoms(sp.Abs)]
    if not whole.expression.has(Integral) or len(kinks) != 1 or kinks[0] is None:
        return whole
    sides = (end < kinks[0].expression, end > kinks[0].expression)
    left, right = (over_support(family, family.density, low, high, (*inside, side)) for side in sides)
    value = sp.Piecewise((left.expression, sides[0]), (right.expression, True))
    return (
        whole if value.has(Integral) else replace(left, expression=value, conditions=left.conditions + right.conditions)
    )


def _with_variable(tail: Derivation, family: Family, end: Dummy) -> Derivation:
    """The integral up to or from `end`, as a function of the family's own variable."""
    x = family.variable
    spare = spare_symbol("t", Tuple(family.density, *family.support), **x.assumptions0)
    steps = tail.at({x: spare}).at({end: x}).steps
    return replace(tail.at({end: x}), steps=steps)


def _complement(tail: Derivation, family: Family) -> Derivation:
    definition = None if tail.definition is None else 1 - tail.definition
    value = 1 - tail.expression if tail.expression.has(Integral) else tidy(1 - tail.expression, family.known)
    return Derivation(value, tail.conditions, (*tail.steps, Step("Subtract from one.")), definition)


def _shorter(direct: Derivation, other: Derivation) -> Derivation:
    def cost(tail: Derivation) -> tuple[bool, int, int]:
        return tail.expression.has(Integral), len(tail.conditions), size(tail.expression)

    return replace(other, definition=direct.definition) if cost(other) < cost(direct) else direct


def _at(derivation: Derivation, family: Family, at: Expr | None) -> Derivation:
    if at is None or at == family.variable:
        return derivation
    moved = replace(derivation, steps=()).mapped(lambda formula: formula.subs(family.variable, at))
    return replace(moved, steps=derivation.steps)


def density(family: Family, at: Expr | None = None) -> Derivation:
    """f(x)."""
    return _at(Derivation(family.density), family, at)


def cdf(family: Family, at: Expr | None = None) -> Derivation:
    """F(x) = P(X <= x)."""
    return _at(_tails(family)[0], family, at)


def survival(family: Family, at: Expr | None = None) -> Derivation:
    """The reliability, S(x) = P(X > x)."""
    return _at(_tails(family)[1], family, at)


def _from_tail(family: Family, tail: Derivation, formula: Callable[[Expr], Expr], text: str) -> Derivation:
    known = (*family.known, *tail.conditions, *implied_by_realness(family.density))
    definition = formula(tail.unevaluated)
    return Derivation(
        tidy(formula(tail.expression), known), tail.conditions, (Step(text, tail.expression),), definition
    )


def hazard(family: Family, at: Expr | None = None) -> Derivation:
    """h(x) = f(x)/S(x)."""
    text = "Divide the density by the survival function."
    return _at(_from_tail(family, survival(family), lambda tail: family.density / tail, text), family, at)


def reversed_hazard(family: Family, at: Expr | None = None) -> Derivation:
    """r(x) = f(x)/F(x)."""
    text = "Divide the density by the cdf."
    return _at(_from_tail(family, cdf(family), lambda tail: family.density / tail, text), family, at)


def cumulative_hazard(family: Family, at: Expr | None = None) -> Derivation:
    """H(x) = -log S(x)."""
    text = "Take minus the logarithm of the survival function."
    return _at(_from_tail(family, survival(family), lambda tail: -log_of(tail, family.known), text), family, at)


def quantile(family: Family, probability: Expr = PROBABILITY) -> Derivation:
    """The x at which F(x) is the probability; an `Eq` in the variable if that has no closed form."""
    below, above = _tails(family)
    inside = between(S.Zero, S(probability), S.One)
    known = (*family.known, *below.conditions, *inside)
    equation = sp.Eq(below.expression, probability, evaluate=False)
    for gap in (below.expression - probability, 1 - probability - above.expression):
        if root := solve(gap, family.variable, known, rises=True):
            shapes = (positive(call.args[0]) for call in sp.ordered(root.expression.atoms(GammaQuantile)))
            conditions = (*essential((*below.conditions, *shapes), family.conditions), *inside)
            return Derivation(root.expression, conditions, (Step("Invert the cdf.", equation),))
    if (value := _gamma_quantile(family, probability)) is not None:
        return Derivation(value, (*below.conditions, *inside), (Step("A power of the variable has a gamma law."),))
    return Derivation(equation, (*below.conditions, *inside), (Step("The cdf has no inverse in closed form."),))


def _gamma_quantile(family: Family, probability: Expr) -> Expr | None:
    """For a density x^a exp(-r x^k). At a numerical shape SymPy writes its cdf out, in a form with no inverse."""
    term = Term.of(family.density, Region(family.variable, *family.support, family.conditions))
    if term.others or len(term.exponent) != 1 or not term.region.is_half_line:
        return None
    ((power, coefficient),) = term.exponent.items()
    base, k = power.as_base_exp()
    if base != family.variable or not (direction := term.sign(k)):
        return None
    level = probability if direction == 1 else 1 - probability
    return tidy((GammaQuantile((term.power + 1) / k, level) / -coefficient) ** (1 / k), family.conditions)


def median(family: Family) -> Derivation:
    """The quantile at one half."""
    return quantile(family, S.Half)


def mode(family: Family) -> Derivation:
    """The density's interior peak, or the end at which a monotone one is greatest; else an `Eq` in the variable."""
    x, (low, high) = family.variable, family.support
    unsigned = {log(part): log(part.args[0]) for part in family.density.atoms(sp.Abs)}  # the two have one slope
    slope = log_of(family.density, family.known).xreplace(unsigned).diff(x)
    if slope == 0:
        raise DoesNotExist("the density is flat")
    if direction := sign(slope, family.known):
        text = f"The density {'in' if direction == 1 else 'de'}creases over the whole support."
        return Derivation(high if direction == 1 else low, steps=(Step(text),))
    equation = sp.Eq(slope, 0, evaluate=False)
    step = Step("Set the slope of the log-density to zero.", equation)
    if root := solve(slope, x, family.known, peak=True):
        known = (*family.conditions, *root.conditions)
        gaps = (tidy(bound.gts - bound.lts, known) for bound in between(low, root.expression, high))
        if (
            inside := all_positive((gap for gap in gaps if gap != root.expression or not x.is_positive), known)
        ) is not None:
            return Derivation(root.expression, essential((*root.conditions, *inside), family.conditions), (step,))
    return Derivation(equation, steps=(step,))


def expectation(family: Family, function: Expr, assumed: Assumed = ()) -> Derivation:
    """E[function], for a function of the variable. Raises DoesNotExist if it is infinite."""
    if not S(function).has(family.variable):
        return Derivation(S(function))
    try:
        return over_support(family, function * family.density, *family.support, assumed)
    except DoesNotExist as error:
        raise DoesNotExist("the expectation does not exist: its integral diverges") from error


def moment(family: Family, order: Expr) -> Derivation:
    """E[X^order]."""
    x, order = family.variable, S(order)
    direct = expectation(family, x**order)
    if not direct.expression.has(Integral) or family.support[0] != 0 or sign(order) != 1:
        return direct
    tail = survival(family).expression
    by_parts = closed_form(order * x ** (order - 1) * tail, x, *family.support, family.conditions)
    if by_parts is None:
        return direct
    return replace(by_parts, steps=(Step("Integrate by parts."), *by_parts.steps), definition=direct.definition)


def mean(family: Family) -> Derivation:
    """E[X]."""
    return moment(family, S.One)


def variance(family: Family) -> Derivation:
    """E[X^2] - E[X]^2."""
    return spread(moment(family, S(2)), mean(family), family.conditions)


def spread(second: Derivation, first: Derivation, assumed: Assumed = ()) -> Derivation:
    """A variance, from the first two moments."""
    known = tuple(assumed)
    conditions = essential((*first.conditions, *second.conditions), known)
    steps = (Step("The second moment.", second.expression), Step("Subtract the square of the mean.", first.expression))
    value = tidy(second.expression - first.expression**2, (*known, *conditions))
    return Derivation(value, conditions, steps, second.unevaluated - first.unevaluated**2)


def mgf(family: Family, argument: Expr) -> Derivation:
    """The moment generating function, E[exp(argument X)]."""
    return mgf_of(family, family.variable, argument)


def mgf_of(family: Family, function: Expr, argument: Expr) -> Derivation:
    """E[exp(argument function)], for a function of the variable."""
    s = argument if S(argument).is_Atom else Dummy("s", real=True)
    found = expectation(family, exp(s * function))
    return found.at({s: argument})


def entropy(family: Family) -> Derivation:
    """Shannon's entropy, E[-log f(X)]."""
    found = expectation(family, -log_of(family.density, family.known))
    return replace(
        found, definition=Integral(-family.density * log(family.density), (family.variable, *family.support))
    )
