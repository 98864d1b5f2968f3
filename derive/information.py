"""Fisher's information, and the prior and the bound that follow from it."""

from functools import lru_cache

import sympy as sp
from sympy import Add, Expr, ImmutableMatrix, Integral

from derive.conditions import essential
from derive.derivation import Derivation, DoesNotExist, Step
from derive.distribution import expectation
from derive.likelihood import log_term
from derive.model import Family, Prior
from derive.powers import powers_of, product_of
from derive.reuse import reusable
from derive.sums import separate
from derive.tidy import size, tidy


def require_regular(family: Family, what: str) -> None:
    """Refuse a family whose support moves with its parameters: derivatives then do not pass under the integral."""
    if not family.is_regular:
        raise DoesNotExist(f"{what} is not defined for a family whose support depends on a parameter")


@lru_cache(maxsize=64)
@reusable
def fisher_information(family: Family) -> Derivation:
    """The information matrix of one observation: minus the expected Hessian of the log-density."""
    require_regular(family, "the Fisher information")
    log_density, count = log_term(family, "density"), len(family.parameters)
    hessian = ImmutableMatrix(
        count, count, lambda i, j: log_density.diff(*(family.parameters[k] for k in sorted((i, j))))
    )
    if hessian.has(sp.DiracDelta):  # a kink: use the variance of the score
        score = ImmutableMatrix([log_density.diff(parameter) for parameter in family.parameters])
        hessian = -(score * score.T).replace(sp.sign, lambda argument: argument / abs(argument))
    entries = {entry: _expected(family, -entry) for entry in hessian}
    return Derivation(
        hessian.applyfunc(lambda entry: entries[entry].expression),
        essential((condition for found in entries.values() for condition in found.conditions), family.conditions),
        (Step("Take the expectation of minus the second derivatives of the log-density.", -hessian),),
        hessian.applyfunc(lambda entry: entries[entry].definition),
    )


def _expected(family: Family, function: Expr) -> Derivation:
    definition = Integral(function * family.density, (family.variable, *family.support))
    terms = {function: sp.S.One} if function.has(sp.Abs) else separate(function, [family.variable], family.known)
    parts, kept = [], Derivation(definition, definition=definition)
    terms = dict(sorted(terms.items(), key=lambda pair: -size(pair[0])))  # the likeliest to fail comes first
    for term in terms:
        try:
            parts.append(expectation(family, term))
        except DoesNotExist:  # its infinity cancels against another term's
            return kept
        if parts[-1].expression.has(Integral):
            return kept
    conditions = tuple(condition for part in parts for condition in part.conditions)
    value = Add(*(coefficient * part.expression for coefficient, part in zip(terms.values(), parts, strict=True)))
    return Derivation(tidy(value, (*family.conditions, *conditions)), conditions, definition=definition)


def inverse(matrix: ImmutableMatrix) -> ImmutableMatrix:
    """The adjugate over the determinant, with no pivoting and so no test for zero."""
    determinant = tidy(matrix.det(method="laplace"))
    adjugate = matrix.adjugate(method="laplace") if matrix.rows > 1 else ImmutableMatrix([[1]])
    return adjugate.applyfunc(lambda entry: tidy(entry / determinant))


def asymptotic_covariance(family: Family, n: Expr) -> Derivation:
    """The asymptotic covariance matrix of the MLEs from a complete sample."""
    information = fisher_information(family)
    step = Step("Invert the information of the sample.", n * information.expression)
    return Derivation(inverse(information.expression) / n, information.conditions, (step,))


def cramer_rao_bound(family: Family, target: Expr, n: Expr) -> Derivation:
    """The least variance that an unbiased estimator of `target` can have."""
    covariance = asymptotic_covariance(family, n)
    gradient = ImmutableMatrix([target.diff(parameter) for parameter in family.parameters])
    return Derivation(tidy((gradient.T * covariance.expression * gradient)[0]), covariance.conditions, covariance.steps)


def jeffreys_prior(family: Family) -> Prior:
    """The square root of the determinant of the information, without its constant factor."""
    information = fisher_information(family)
    determinant = tidy(information.expression.det(method="laplace"), family.conditions)
    powers = powers_of(determinant, family.conditions, lambda base: base.has(*family.parameters))
    varying = {base: power for base, power in powers.items() if (base**power).has(*family.parameters)}
    density = product_of(powers_of(sp.sqrt(product_of(varying)), family.conditions))
    return Prior(density, conditions=information.conditions, name="jeffreys")
