"""A Bayes estimator that has a closed form, evaluated on samples of any size."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
import sympy as sp
from sympy import Dummy, Expr, Indexed, Integral, Sum

from derive.derivation import Derivation
from derive.posterior import Posterior
from derive.sampling import INDEX, Scheme
from numeric.arrays import Array
from numeric.evaluation import EvaluationError, evaluate, holds
from numeric.fitting.problem import Problem
from numeric.fitting.sample import Observed

_DIGITS = 17


@lru_cache(maxsize=64)
def derive_estimator(problem: Problem, scheme: Scheme) -> Derivation | None:
    """The estimator, with symbolic sizes and sums over the data. Raises DoesNotExist if no sample can give one."""
    if problem.target.has(Integral, sp.Piecewise):
        return None
    posterior = Posterior(replace(problem.model, scheme=scheme))
    if posterior.normaliser().expression.has(Integral):
        return None
    found = posterior.estimator(problem.target, problem.rule.loss)
    explicit = isinstance(found.expression, Expr) and not found.expression.has(
        Integral, *problem.model.family.parameters
    )
    return found if explicit else None


def evaluate_estimator(estimator: Derivation, observed: Observed) -> Array:
    """The estimate for each sample; NaN where a condition fails or the formula cannot be evaluated.

    The statistics are summed in doubles, and the formula is then evaluated in ball arithmetic.
    """
    formulas = sp.Tuple(estimator.expression, *estimator.conditions)
    statistics: dict[sp.Symbol, Array] = {}
    for kind in (Sum, Indexed):
        parts = [part for part in sp.ordered(formulas.atoms(kind)) if _is_statistic(part, observed)]
        names = {part: Dummy(real=True) for part in parts}
        statistics |= {name: _statistic(part, observed) for part, name in names.items()}
        formulas = formulas.xreplace(names)
    if formulas.has(Indexed):
        return np.full(len(observed.values), np.nan)
    points = ({name: float(values[row]) for name, values in statistics.items()} for row in range(len(observed.values)))
    return np.array([_value(formulas, {**observed.numbers, **point}) for point in points])


def _is_statistic(part: Expr, observed: Observed) -> bool:
    """Whether this is one observation, or a single sum over the data that depends on nothing else."""
    if isinstance(part, Indexed):
        return part.indices[0].free_symbols <= set(observed.numbers)
    plain = part.function.xreplace(dict.fromkeys(part.atoms(Indexed), part.variables[0]))
    known = {*observed.numbers, *part.variables}
    return part.has(Indexed) and len(part.limits) == 1 and not part.function.has(Sum) and plain.free_symbols <= known


def _statistic(part: Expr, observed: Observed) -> Array:
    summand, (index, first, last) = (part.function, *part.limits) if isinstance(part, Sum) else (part, (INDEX, 1, 1))
    return observed.at_ranks(summand, index, observed.ranks(sp.S(first), sp.S(last))).sum(axis=1)


def _value(formulas: sp.Tuple, point: dict[sp.Symbol, float]) -> float:
    if not np.isfinite(list(point.values())).all():
        return np.nan
    try:
        if not all(holds(condition, point) for condition in formulas[1:]):
            return np.nan
        value = complex(evaluate(formulas[0], point, _DIGITS))
    except (EvaluationError, OverflowError):
        return np.nan
    return value.real if value.imag == 0 else np.nan
