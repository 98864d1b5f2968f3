"""The likelihood of a family under a sampling scheme, its sufficient statistics, and its maximum."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp
from sympy import Add, Eq, Expr, IndexedBase, Mul, Symbol, Tuple
from sympy.logic.boolalg import Boolean

from derive.conditions import between, essential, range_of
from derive.derivation import Derivation, Step
from derive.distribution import cdf, survival
from derive.masks import Mask
from derive.model import Family
from derive.names import fresh_name, hat
from derive.powers import powers_of, product_of
from derive.reuse import reusable
from derive.sampling import COMPLETE, INDEX, Contribution, Kind, Scheme
from derive.signs import Assumed, is_non_negative, sign
from derive.solving import solve
from derive.sums import differentiate, gather_sums, log_of, separate, sum_over
from derive.tidy import size, tidy


def sample(family: Family) -> IndexedBase:
    """The ordered sample, named after the variable."""
    is_positive = family.variable.is_positive or family.support[0].is_nonnegative
    return IndexedBase(family.variable.name, **{"positive" if is_positive else "real": True})


def factor_of(family: Family, kind: Kind) -> Expr:
    """f, S or F."""
    return family.density if kind == "density" else (survival if kind == "survival" else cdf)(family).expression


@lru_cache(maxsize=256)
def log_term(family: Family, kind: Kind) -> Expr:
    """log f, log S or log F as a sum of terms, in the family's variable."""
    return log_of(factor_of(family, kind), family.known)


def known_of_sample(family: Family, scheme: Scheme = COMPLETE, data: IndexedBase | None = None) -> tuple[Boolean, ...]:
    """The conditions of the family and of the scheme, and that each observation lies in the support."""
    data = sample(family) if data is None else data
    low, high = family.support
    points = [data[INDEX], *(part.time for part in scheme.contributions if part.time is not None)]
    inside = (bound for point in points for bound in between(low, point, high))
    return (*family.conditions, *scheme.conditions, *inside)


def support_bounds(family: Family, scheme: Scheme = COMPLETE, data: IndexedBase | None = None) -> tuple[Boolean, ...]:
    """What the extreme observations say about parameters that are ends of the support."""
    data = sample(family) if data is None else data
    (low, high), seen = family.support, next(part for part in scheme.contributions if part.kind == "density")
    latest = next((part.time for part in scheme.contributions if part.time is not None), data[seen.last])
    pairs = ((low, low, data[seen.first]), (high, latest, high))
    return tuple(sp.Lt(*pair, evaluate=False) for end, *pair in pairs if end.has(*family.parameters))


def at_observation(function: Expr, family: Family, point: Expr) -> Expr:
    """A function of the variable at one observation."""
    hidden = sp.Dummy(**family.variable.assumptions0)  # the sample's label is the variable itself
    return function.subs(family.variable, hidden).subs(hidden, point)


def _observed(function: Expr, part: Contribution, family: Family, data: IndexedBase) -> Expr:
    """A function of the variable at the contribution's time, its one observation, or the running observation."""
    point = part.time if part.time is not None else data[part.first if part.first == part.last else INDEX]
    return at_observation(function, family, point)


def _is_single(part: Contribution) -> bool:
    return part.time is not None or bool(part.first == part.last)


@lru_cache(maxsize=256)
@reusable
def log_likelihood(family: Family, scheme: Scheme = COMPLETE, data: IndexedBase | None = None) -> Expr:
    """The log-likelihood, with every sum over the data split into its terms."""
    data = sample(family) if data is None else data
    known, terms = known_of_sample(family, scheme, data), []
    for part in (part for part in scheme.contributions if part.weight != 0):
        term = part.weight * _observed(log_term(family, part.kind), part, family, data)
        terms.append(
            term.subs(INDEX, part.first) if _is_single(part) else sum_over(term, INDEX, part.first, part.last, known)
        )
    return Add(*terms)


def likelihood(family: Family, scheme: Scheme = COMPLETE, data: IndexedBase | None = None) -> Expr:
    """The likelihood as a product, without the scheme's combinatorial constant."""
    data = sample(family) if data is None else data
    factors = []
    for part in scheme.contributions:
        factor = _observed(factor_of(family, part.kind), part, family, data) ** part.weight
        factors.append(
            factor.subs(INDEX, part.first) if _is_single(part) else sp.Product(factor, (INDEX, part.first, part.last))
        )
    return Mul(*factors)


@dataclass(frozen=True)
class Reduced:
    """The log-likelihood's terms in the parameters, with their coefficients. `mask` has a symbol for each statistic."""

    terms: dict[Expr, Expr]
    statistics: tuple[Expr, ...]
    mask: Mask
    known: tuple[Boolean, ...]

    @property
    def expression(self) -> Expr:
        return Add(*(coefficient * term for term, coefficient in self.terms.items()))


@reusable
def reduced_log_likelihood(family: Family, scheme: Scheme = COMPLETE, data: IndexedBase | None = None) -> Reduced:
    """The log-likelihood, reduced to sufficient statistics as far as it can be."""
    known = known_of_sample(family, scheme, data)
    mask, terms, statistics = Mask(family.parameters, known), {}, []
    for term, coefficient in separate(log_likelihood(family, scheme, data), family.parameters, known).items():
        if term != 1 and coefficient.has(sp.Indexed):
            multiple, statistic = _statistic_in(gather_sums(coefficient, known), known)
            terms[term] = multiple * mask.symbol_for(statistic)
            statistics.append(statistic)
        elif term != 1:
            terms[term] = coefficient
    return Reduced(terms, tuple(dict.fromkeys(statistics)), mask, known)


def _statistic_in(coefficient: Expr, known: tuple[Boolean, ...]) -> tuple[Expr, Expr]:
    """The coefficient as a constant times a statistic, which is positive if it has a sign."""
    terms = Add.make_args(coefficient)
    shared = set.intersection(*(set(Mul.make_args(term)) for term in terms))
    multiple = Mul(*(factor for factor in shared if not factor.has(sp.Indexed)))
    statistic = Add(*(term / multiple for term in terms))
    sums = (term for term in Add.make_args(statistic) if term.has(sp.Sum))
    negative = is_non_negative(-statistic, known) or (
        sign(statistic, known) is None and next(sums, statistic).could_extract_minus_sign()
    )
    side = -1 if negative else 1
    return side * multiple, Add(*(product_of(powers_of(side * term, known)) for term in Add.make_args(statistic)))


def sufficient_statistics(
    family: Family, scheme: Scheme = COMPLETE, data: IndexedBase | None = None
) -> dict[Symbol, Expr]:
    """Named statistics through which alone the likelihood depends on the data; empty if no fixed number will do."""
    reduced = reduced_log_likelihood(family, scheme, data)
    terms, known = reduced.terms, reduced.known
    if any(total.has(*family.parameters) for term in terms for total in term.atoms(sp.Sum)):
        return {}
    single = Tuple(*terms, *support_bounds(family, scheme, data)).atoms(sp.Indexed)
    statistics = list(dict.fromkeys([*reduced.statistics, *sp.ordered(single)]))
    taken = {symbol.name for symbol in Tuple(family.density, *terms.values(), *known).atoms(Symbol)}
    names: dict[Symbol, Expr] = {}
    for statistic in statistics:
        name = fresh_name("S", {*taken, *(symbol.name for symbol in names)}, numbered=len(statistics) > 1)
        names[Symbol(name, **{"positive" if sign(statistic, known) == 1 else "real": True})] = statistic
    return names


def mle(family: Family, scheme: Scheme = COMPLETE, data: IndexedBase | None = None) -> Derivation:
    """A Tuple with one `Eq` for each parameter: its estimate in closed form, or else its score equation."""
    reduced, bounds = reduced_log_likelihood(family, scheme, data), support_bounds(family, scheme, data)
    return maximum(reduced.expression, family.parameters, reduced.known, bounds).mapped(reduced.mask.show)


@reusable
def maximum(objective: Expr, parameters: Sequence[Symbol], assumed: Assumed = (), bounds: Assumed = ()) -> Derivation:
    """Where any log-likelihood is greatest, in the form that `mle` gives. `bounds` may stop a monotone one."""
    known = tuple(assumed)
    scores = {parameter: differentiate(objective, parameter) for parameter in parameters}
    solved, conditions = closed_roots(scores, known, tuple(bounds))
    hats = {parameter: hat(parameter) for parameter in parameters}
    equations = [
        Eq(hats[parameter], solved[parameter].xreplace(hats), evaluate=False)
        if parameter in solved
        else Eq(scores[parameter].xreplace(solved).xreplace(hats), 0, evaluate=False)
        for parameter in parameters
    ]
    steps = tuple(Step("Set a derivative of the log-likelihood to zero.", score) for score in scores.values())
    return Derivation(Tuple(*equations), tuple(part for part in conditions if not part.has(*parameters)), steps)


@reusable
def closed_roots(
    scores: Mapping[Symbol, Expr], assumed: tuple[Boolean, ...] = (), bounds: tuple[Boolean, ...] = ()
) -> tuple[dict[Symbol, Expr], tuple[Boolean, ...]]:
    """The parameters that their own scores determine, in terms of the data and of the other parameters."""
    solved: dict[Symbol, Expr] = {}
    conditions: list[Boolean] = []
    while True:
        roots = {
            parameter: root
            for parameter, score in scores.items()
            if parameter not in solved and (root := _root(score.xreplace(solved), parameter, assumed, bounds))
        }
        if not roots:
            return {key: tidy(value, assumed) for key, value in solved.items()}, essential(conditions, assumed)
        parameter = min(roots, key=lambda key: (roots[key].expression.has(*scores), size(roots[key].expression)))
        value = {parameter: roots[parameter].expression}
        solved = {**{key: known.xreplace(value) for key, known in solved.items()}, **value}
        conditions.extend(roots[parameter].conditions)


def _root(score: Expr, parameter: Symbol, known: tuple[Boolean, ...], bounds: tuple[Boolean, ...]) -> Derivation | None:
    if not any(bound.has(parameter) for bound in bounds):
        return solve(score, parameter, known, peak=True)
    direction = sign(score, known)
    end = range_of(parameter, bounds)[direction == 1] if direction else None
    return Derivation(end) if end is not None and end.has(sp.Indexed) else None
