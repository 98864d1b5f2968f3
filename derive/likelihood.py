"""The likelihood of a family under a sampling scheme, its sufficient statistics, and its maximum."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

import sympy as sp
from sympy import Add, Eq, Expr, IndexedBase, Mul, Symbol, Tuple
from sympy.logic.boolalg import Boolean

from derive.conditions import between, essential, range_of
from derive.derivation import Derivation, Step
from derive.distribution import cdf, survival
from derive.model import Family
from derive.names import fresh_name, hat
from derive.sampling import COMPLETE, INDEX, Contribution, Kind, Scheme
from derive.signs import Assumed, sign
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


def _observed(function: Expr, part: Contribution, family: Family, data: IndexedBase) -> Expr:
    """A function of the variable at the contribution's time, its one observation, or the running observation."""
    point = part.time if part.time is not None else data[part.first if part.first == part.last else INDEX]
    hidden = sp.Dummy(**family.variable.assumptions0)  # the sample's label is the variable itself
    return function.subs(family.variable, hidden).subs(hidden, point)


def _is_single(part: Contribution) -> bool:
    return part.time is not None or bool(part.first == part.last)


@lru_cache(maxsize=256)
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


def parameter_terms(family: Family, scheme: Scheme = COMPLETE, data: IndexedBase | None = None) -> dict[Expr, Expr]:
    """Each function of the parameters in the log-likelihood, with its coefficient."""
    known = known_of_sample(family, scheme, data)
    terms = separate(log_likelihood(family, scheme, data), family.parameters, known)
    return {term: gather_sums(coefficient, known) for term, coefficient in terms.items() if term != 1}


def statistic_in(coefficient: Expr, assumed: Assumed = ()) -> tuple[Expr, Expr, Expr]:
    """(a, b, T) such that the coefficient is a + b T, where T holds all the data and is positive if it has a sign."""
    terms = Add.make_args(coefficient)
    varying = Add(*(term for term in terms if term.has(sp.Indexed)))
    if any(not term.has(sp.Sum) for term in Add.make_args(varying)) or not varying.has(sp.Sum):
        varying = coefficient if varying != 0 else varying
    shared = set.intersection(*(set(Mul.make_args(term)) for term in Add.make_args(varying)))
    multiple = Mul(*(factor for factor in shared if not factor.has(sp.Indexed))) if varying != 0 else sp.S.One
    statistic = Add(*(term / multiple for term in Add.make_args(varying)))
    if sign(statistic, assumed) == -1 or (
        statistic.is_Add and all(t.could_extract_minus_sign() for t in statistic.args)
    ):
        multiple, statistic = -multiple, -statistic
    return coefficient - varying, multiple, statistic


def sufficient_statistics(
    family: Family, scheme: Scheme = COMPLETE, data: IndexedBase | None = None
) -> dict[Symbol, Expr]:
    """Named statistics through which alone the likelihood depends on the data; empty if no fixed number will do."""
    terms, known = parameter_terms(family, scheme, data), known_of_sample(family, scheme, data)
    if any(total.has(*family.parameters) for term in terms for total in term.atoms(sp.Sum)):
        return {}
    single = (element for term in (*terms, *support_bounds(family, scheme, data)) for element in term.atoms(sp.Indexed))
    found = [*(statistic_in(coefficient, known)[2] for coefficient in terms.values()), *sp.ordered(set(single))]
    statistics = [statistic for statistic in dict.fromkeys(found) if statistic != 0]
    taken = {symbol.name for symbol in Tuple(family.density, *terms.values(), *known).atoms(Symbol)}
    names: dict[Symbol, Expr] = {}
    for statistic in statistics:
        name = fresh_name("S", {*taken, *(symbol.name for symbol in names)}, numbered=len(statistics) > 1)
        names[Symbol(name, **{"positive" if sign(statistic, known) == 1 else "real": True})] = statistic
    return names


def mle(family: Family, scheme: Scheme = COMPLETE, data: IndexedBase | None = None) -> Derivation:
    """A Tuple with one `Eq` for each parameter: its estimate in closed form, or else its score equation."""
    bounds = support_bounds(family, scheme, data)
    known = known_of_sample(family, scheme, data)
    return maximum(log_likelihood(family, scheme, data), family.parameters, known, bounds)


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
    steps = (Step("Differentiate the log-likelihood in each parameter.", Tuple(*scores.values())),)
    return Derivation(Tuple(*equations), tuple(part for part in conditions if not part.has(*parameters)), steps)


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
        return solve(score, parameter, known, direction=-1)
    direction = sign(score, known)
    end = range_of(parameter, bounds)[direction == 1] if direction else None
    return Derivation(end) if end is not None and end.has(sp.Indexed) else None
