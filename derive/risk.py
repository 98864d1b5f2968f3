"""An estimator's sampling properties, in a complete sample.

A statistic is a function of the family's variable (one observation), of sums over the sample, or of one order
statistic x[k] of a sample of `size`.
"""

from dataclasses import replace

import sympy as sp
from sympy import Add, Dummy, Expr, Indexed, Sum, Symbol

from derive.conditions import essential
from derive.derivation import Derivation, Step
from derive.distribution import expectation, spread
from derive.errors import InputError
from derive.integrals.term import Region, Term
from derive.likelihood import factor_of
from derive.losses import ESTIMATE, SQUARED, TARGET, Loss
from derive.model import Family
from derive.names import spare_symbol
from derive.reuse import reusable
from derive.sampling import SIZE
from derive.signs import sign
from derive.solving import solve
from derive.sums import expand_logs, log_of, separate
from derive.tidy import tidy
from derive.transforms import order_statistic, transformed

GammaLaw = tuple[int, Expr, Expr]  # the sign of a term, and the shape and rate of its absolute value


@reusable
def sampling_expectation(family: Family, statistic: Expr, size: Expr = SIZE) -> Derivation:
    """E[statistic]. Raises InputError if the statistic's law is out of reach."""
    sums, elements = list(sp.ordered(statistic.atoms(Sum))), statistic.atoms(Indexed)
    if not elements:
        return expectation(family, statistic)
    if not sums and len(elements) == 1:
        (element,) = elements
        law = order_statistic(family, element.indices[0], size)
        return expectation(law, statistic.xreplace({element: family.variable}))
    found = (_by_moments(family, statistic, sums) or _by_gamma_law(family, statistic, sums)) if sums else None
    if found is None:
        raise InputError("the sampling law of this statistic has no closed form; `eqaudit simulate` measures it.")
    return found


def _of_one(total: Sum, family: Family) -> tuple[Expr, Expr]:
    """A sum's term as a function of the variable, and the number of its terms."""
    index, first, last = total.limits[0]
    running = {element: family.variable for element in total.atoms(Indexed) if element.indices == (index,)}
    return total.function.xreplace(running), last - first + 1


def _by_moments(family: Family, statistic: Expr, sums: list[Sum]) -> Derivation | None:
    """For a polynomial of degree two at most in sums of independent terms."""
    names = [Dummy(real=True) for _ in sums]
    plain = statistic.xreplace(dict(zip(sums, names, strict=True)))
    polynomial = None if plain.has(Indexed) or len({total.limits for total in sums}) > 1 else plain.as_poly(*names)
    if polynomial is None or polynomial.total_degree() > 2:
        return None
    terms, n = [_of_one(total, family)[0] for total in sums], _of_one(sums[0], family)[1]
    if any(term.has(Indexed) for term in terms):
        return None
    used: dict[Expr, Derivation] = {}

    def mean(function: Expr) -> Expr:
        return used.setdefault(function, expectation(family, function)).expression

    def of_product(powers: tuple[int, ...]) -> Expr:
        factors = [term for term, power in zip(terms, powers, strict=True) for _ in range(power)]
        together = n * mean(sp.Mul(*factors)) if factors else sp.S.One
        return together + (n * (n - 1) * mean(factors[0]) * mean(factors[1]) if len(factors) == 2 else 0)

    value = Add(*(coefficient * of_product(powers) for powers, coefficient in polynomial.terms()))
    conditions = essential((condition for part in used.values() for condition in part.conditions), family.conditions)
    return Derivation(tidy(value, conditions), conditions, (Step("The observations are independent."),))


def _by_gamma_law(family: Family, statistic: Expr, sums: list[Sum]) -> Derivation | None:
    """For any function of one sum whose terms have a gamma law, since the sum then has one too."""
    term, n = _of_one(sums[0], family)
    t = spare_symbol("TUV", sp.Tuple(statistic, family.density), positive=True)
    if term.has(Indexed) or statistic.xreplace({sums[0]: t}).has(Indexed):
        return None
    if (law := _as_exponential(family, term) or _as_gamma(family, term, t)) is None:
        return None
    side, shape, rate = law[0], n * law[1], law[2]
    density = rate**shape * t ** (shape - 1) * sp.exp(-rate * t) / sp.gamma(shape)
    of_sum = Family(density, t, family.parameters, conditions=family.conditions)
    found = expectation(of_sum, statistic.xreplace({sums[0]: side * t}))
    return replace(found, steps=(Step("The sum has a gamma law, with this density.", density), *found.steps))


def _as_exponential(family: Family, term: Expr) -> GammaLaw | None:
    """For a multiple of -log F(X) or -log S(X), each of which is a standard exponential variable."""
    for kind in ("survival", "cdf"):
        standard = -log_of(factor_of(family, kind), family.known, factor=True)
        rate = tidy(sp.factor_terms(standard) / sp.factor_terms(expand_logs(term, family.known, True)), family.known)
        if not rate.has(family.variable) and (side := sign(rate, family.conditions)):
            return side, sp.S.One, side * rate
    return None


def _as_gamma(family: Family, term: Expr, t: Symbol) -> GammaLaw | None:
    side = sign(term, family.known) or 1
    law = transformed(family, side * term, t)
    kernel = Term.of(law.density, Region(law.variable, law.support[0], law.support[1], family.conditions))
    if not kernel.region.is_half_line or kernel.others or (rates := kernel.rates(1)) is None:
        return None
    return side, kernel.power + 1, rates[0]


def bias(family: Family, estimator: Expr, target: Expr, size: Expr = SIZE) -> Derivation:
    """E[estimator] - target."""
    found = sampling_expectation(family, estimator, size)
    definition = None if found.definition is None else found.definition - target
    return replace(found, expression=tidy(found.expression - target, found.conditions), definition=definition)


def estimator_variance(family: Family, estimator: Expr, size: Expr = SIZE) -> Derivation:
    """Var[estimator]."""
    second, first = (sampling_expectation(family, estimator**power, size) for power in (2, 1))
    return spread(second, first, family.conditions)


def risk(family: Family, estimator: Expr, target: Expr, loss: Loss = SQUARED, size: Expr = SIZE) -> Derivation:
    """The expected loss of the estimator."""
    return _expected(family, loss.expression, estimator, target, size)


def risk_bias(family: Family, estimator: Expr, target: Expr, loss: Loss, size: Expr = SIZE) -> Derivation:
    """The slope of the expected loss in the value that it is measured from, at the truth.

    It is zero for a risk-unbiased estimator: one that is on average no nearer to any false value (Lehmann, 1951).
    """
    return _expected(family, loss.expression.diff(TARGET), estimator, target, size)


def risk_unbiased(family: Family, statistic: Expr, target: Expr, loss: Loss, size: Expr = SIZE) -> Derivation:
    """The multiple of the statistic that is risk-unbiased for the target."""
    c = Symbol(spare_symbol("ck", sp.Tuple(family.density, statistic, loss.expression)).name, positive=True)
    slope = risk_bias(family, c * statistic, target, loss, size)
    root = solve(slope.expression, c, (*family.conditions, *slope.conditions))
    if root is None or root.expression.has(*family.parameters):
        raise InputError("no constant multiple of this statistic is shown to be risk-unbiased.")
    step = Step("The expected loss must be least when measured from the truth.", sp.Eq(slope.expression, 0))
    conditions = tuple(condition.subs(c, root.expression) for condition in (*slope.conditions, *root.conditions))
    return Derivation(root.expression * statistic, essential(conditions), (step,))


def _expected(family: Family, function: Expr, estimator: Expr, target: Expr, size: Expr) -> Derivation:
    """E[function(ESTIMATE, TARGET)], term by term in the estimate."""
    terms = separate(sp.expand_log(function), [ESTIMATE])
    at = {ESTIMATE: estimator, TARGET: target}
    parts = [sampling_expectation(family, term.xreplace(at), size) for term in terms]
    conditions = essential((condition for part in parts for condition in part.conditions), family.conditions)

    def combined(values: list[Expr]) -> Expr:
        return Add(*(weight.xreplace(at) * value for weight, value in zip(terms.values(), values, strict=True)))

    value = tidy(combined([part.expression for part in parts]), (*family.conditions, *conditions))
    definition = combined([part.unevaluated for part in parts])
    return Derivation(value, conditions, (Step("Take the expectation term by term.", function),), definition)
