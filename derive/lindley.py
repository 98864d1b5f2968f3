"""Lindley's approximation to a posterior expectation, for any number of parameters. Its error is O(1/n^2)."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import combinations_with_replacement, product

import sympy as sp
from sympy import Add, Expr, ImmutableMatrix, IndexedBase, S, Symbol

from derive.bayes import log_prior
from derive.derivation import Derivation, DoesNotExist, Step
from derive.information import inverse, require_regular
from derive.likelihood import log_likelihood
from derive.losses import SQUARED, Loss, bayes_rule
from derive.model import Model
from derive.sums import differentiate

Third = Callable[[int, int, int], Expr]


def named(stem: str, *indices: int) -> Symbol:
    """The symbol for an entry of a symmetric array, such as l_{112}; `indices` count from zero."""
    return Symbol(f"{stem}_{{{''.join(str(index + 1) for index in sorted(indices))}}}", real=True)


def named_sigma(count: int) -> ImmutableMatrix:
    """The symmetric matrix of the symbols sigma_{ij}."""
    return ImmutableMatrix(count, count, lambda i, j: named(r"\sigma", i, j))


def prior_term(i: int, rho: Sequence[Expr], sigma: ImmutableMatrix) -> Expr:
    """The sum over j of rho_j sigma_ij, which authors call a_i."""
    return Add(*(rho[j] * sigma[i, j] for j in range(len(rho))))


def skew_term(k: int, third: Third, sigma: ImmutableMatrix) -> Expr:
    """The sum over i and j of sigma_ij l_ijk, which authors call A, B, C."""
    return Add(*(sigma[i, j] * third(i, j, k) for i, j in product(range(sigma.rows), repeat=2)))


def expansion_from(
    value: Expr,
    gradient: Sequence[Expr],
    hessian: ImmutableMatrix,
    third: Third,
    rho: Sequence[Expr],
    sigma: ImmutableMatrix,
) -> Expr:
    """Lindley's expansion of E[u | x], from u and its derivatives."""
    places = range(len(gradient))
    curvature = Add(*(hessian[i, j] * sigma[i, j] for i, j in product(places, repeat=2))) / 2
    prior = Add(*(gradient[i] * prior_term(i, rho, sigma) for i in places))
    skew = Add(*(skew_term(k, third, sigma) * prior_term(k, gradient, sigma) for k in places)) / 2
    return value + curvature + prior + skew


def expansion(
    function: Expr, parameters: Sequence[Symbol], third: Third, rho: Sequence[Expr], sigma: ImmutableMatrix
) -> Expr:
    """Lindley's expansion of E[function | x]. `third(i, j, k)`, `rho` and `sigma` may be symbols or numbers."""
    gradient = [function.diff(parameter) for parameter in parameters]
    hessian = ImmutableMatrix([[slope.diff(parameter) for parameter in parameters] for slope in gradient])
    return expansion_from(function, gradient, hessian, third, rho, sigma)


def _with_exponential_outside(value: Expr, function: Expr) -> Expr:
    """An exponential is a factor of each of its derivatives, and so of its expansion."""
    if not isinstance(function, sp.exp) or value.has(sp.Sum):
        return value
    return function * Add(*(sp.factor_terms(term) / function for term in Add.make_args(value)))


class Lindley:
    """The terms of the expansion for one model. Parameters stand for their MLEs, and indices count from zero."""

    def __init__(self, model: Model, data: IndexedBase | None = None) -> None:
        require_regular(model.family, "Lindley's approximation")
        self._model = model
        self._derivatives: dict[tuple[int, ...], Expr] = {(): log_likelihood(model.family, model.scheme, data)}
        self.parameters = model.family.parameters
        self.sigma = named_sigma(len(self.parameters))

    def derivative(self, *indices: int) -> Expr:
        """A derivative of the log-likelihood: none, l_i, l_ij, l_ijk."""
        key = tuple(sorted(indices))
        if key not in self._derivatives:
            self._derivatives[key] = differentiate(self.derivative(*key[:-1]), self.parameters[key[-1]])
        return self._derivatives[key]

    def rho(self, index: int) -> Expr:
        """A derivative of the log-prior."""
        return log_prior(self._model).diff(self.parameters[index])

    @cached_property
    def information(self) -> ImmutableMatrix:
        """The observed information, -l_ij, whose inverse is sigma."""
        count = len(self.parameters)
        return ImmutableMatrix(count, count, lambda i, j: -self.derivative(i, j))

    def sigma_by_name(self) -> Expr:
        """The inverse of the matrix of the symbols -l_ij, not carried out."""
        count = len(self.parameters)
        return sp.Inverse(ImmutableMatrix(count, count, lambda i, j: -named("l", i, j)))

    def sigma_values(self) -> dict[Symbol, Expr]:
        """Each sigma_ij written out. This grows quickly with the number of parameters."""
        count = len(self.parameters)
        by_name = ImmutableMatrix(count, count, lambda i, j: -named("l", i, j))
        return dict(zip(self.sigma, inverse(by_name).xreplace(self.terms(2)), strict=True))

    def terms(self, order: int) -> dict[Symbol, Expr]:
        """The distinct derivatives of the log-likelihood of one order, by name."""
        keys = combinations_with_replacement(range(len(self.parameters)), order)
        return {named("l", *key): self.derivative(*key) for key in keys}

    def expectation(self, function: Expr, by_name: bool = False) -> Derivation:
        """The expansion of E[function | x]. With `by_name`, l_ijk and rho_i stay symbols, as sigma_ij always does."""
        places = range(len(self.parameters))
        third: Third = (
            (lambda *key: named("l", *key) if self.derivative(*key) != 0 else S.Zero) if by_name else self.derivative
        )
        rho = [named(r"\rho", i) if by_name and self.rho(i) != 0 else self.rho(i) for i in places]
        step = Step(
            r"Expand about the MLE, where $\sigma$ is the inverse of the observed information. "
            "The error is $O(1/n^2)$."
        )
        value = expansion(S(function), self.parameters, third, rho, self.sigma)
        return Derivation(_with_exponential_outside(value, S(function)), steps=(step,))

    def estimator(self, function: Expr, loss: Loss = SQUARED, by_name: bool = False) -> Derivation:
        """The approximate Bayes estimator."""
        rule = bayes_rule(loss)
        if rule.formula is None:
            raise DoesNotExist(f"Lindley's expansion gives moments, and the loss {loss.name} needs more than those")
        value = rule.estimator(function, lambda part: self.expectation(part, by_name).expression)
        return Derivation(value, steps=(*rule.steps, *self.expectation(sp.S.One).steps))

    def risk(self, function: Expr, loss: Loss = SQUARED, by_name: bool = False) -> Derivation:
        """The approximate posterior risk of that estimator."""
        rule = bayes_rule(loss)
        value = rule.risk(function, lambda part: self.expectation(part, by_name).expression)
        return Derivation(value, steps=(Step("The posterior expected loss at the Bayes estimate.", rule.least_loss),))
