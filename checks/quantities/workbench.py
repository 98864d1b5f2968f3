"""A model with everything that has been derived from it so far."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

from sympy import Basic, Expr, Integral, S, Symbol
from sympy.logic.boolalg import Boolean

from checks.quantities.registry import QUANTITIES, Request
from derive.bayes import parameter_ranges, prior_of
from derive.derivation import Derivation
from derive.distribution import density_of, over_support
from derive.errors import InputError
from derive.likelihood import known_of_sample
from derive.model import Family, Model
from derive.posterior import Posterior
from derive.tidy import tidy


@dataclass(frozen=True)
class Hypotheses:
    """A sequential test. With `second`, it compares a sample of the model's family with one of that family."""

    null: Expr
    alternative: Expr
    risks: tuple[Expr, Expr]
    root: Symbol  # Wald's h
    second: Family | None = None
    assumed: tuple[Boolean, ...] = ()


@dataclass(frozen=True)
class Workbench:
    """Derives quantities on request, once each.

    `printed` holds formulas to take as they stand, right or wrong. Whatever builds on them then comes out as it would
    for an author who had trusted them.
    """

    stated: Model | None = None
    test: Hypotheses | None = None
    target: Expr | None = None
    printed: tuple[tuple[Request, Basic], ...] = ()
    _derived: dict[Request, Derivation] = field(default_factory=dict, compare=False, repr=False)

    def get(self, request: Request) -> Derivation:
        """The quantity. Raises DoesNotExist if it is infinite or not defined."""
        if (taken := dict(self.printed).get(request)) is not None:
            return Derivation(taken, self.true.get(request).conditions)
        if request not in self._derived:
            found = QUANTITIES[request.kind].recipe(self, **dict(request.arguments))
            self._derived[request] = found if isinstance(found, Derivation) else Derivation(S(found))
        return self._derived[request]

    def derived(self, kind: str, **arguments: Any) -> Derivation:
        """The quantity of a kind."""
        return self.get(Request.to(kind, **arguments))

    def value(self, kind: str, **arguments: Any) -> Any:
        """The expression of the quantity of a kind."""
        return self.derived(kind, **arguments).expression

    def taken(self, kind: str) -> dict[Request, Basic]:
        """The formulas of one kind that are taken as printed."""
        return {request: formula for request, formula in self.printed if request.kind == kind}

    @cached_property
    def true(self) -> Workbench:
        """The same model, with nothing taken as printed."""
        return Workbench(self.stated, self.test, self.target) if self.printed else self

    @cached_property
    def model(self) -> Model:
        """The model, with a density that integrates to one, or with the law and the prior that are taken as printed."""
        if self.stated is None:
            raise InputError("this needs the table [family]")
        prior = self.stated.prior
        for request, formula in self.taken("prior").items():
            factor = formula / self.true.get(request).expression
            prior = replace(prior_of(self.stated), density=tidy(prior_of(self.stated).density * factor))
        return replace(self.stated, family=self._law(self.stated.family), prior=prior)

    def _law(self, family: Family) -> Family:
        for density in self.taken("density").values():
            return replace(family, density=density, cdf=None)
        for cdf in (*self.taken("cdf").values(), *(1 - tail for tail in self.taken("survival").values())):
            return replace(family, density=density_of(cdf, family.variable, family.known), cdf=cdf)
        mass = total_mass(family).expression
        return family if mass == 1 or mass.has(Integral) else replace(family, density=tidy(family.density / mass))

    @property
    def family(self) -> Family:
        """The model's family."""
        return self.model.family

    @property
    def parameters(self) -> tuple[Symbol, ...]:
        """The unknowns."""
        return self.family.parameters

    @cached_property
    def posterior(self) -> Posterior:
        """The posterior, from the latest step towards it that is taken as printed."""
        if self.taken("posterior"):
            kernel = self.value("posterior")
        elif self.taken("likelihood") or self.taken("log-likelihood"):
            kernel = self.value("likelihood") * prior_of(self.model).density
        else:
            return _posterior_of(_undirected(self.model))
        known = (*known_of_sample(self.family, self.model.scheme), *prior_of(self.model).conditions)
        return Posterior.of_kernel(kernel, parameter_ranges(self.model), known)


_posterior_of = lru_cache(maxsize=64)(Posterior)


def _undirected(model: Model) -> Model:
    """The direction of an abstract function matters to the likelihood only through censoring."""
    if any(part.kind != "density" for part in model.scheme.contributions):
        return model
    return replace(model, family=replace(model.family, decreasing=False, image=Family.image))


def total_mass(family: Family) -> Derivation:
    """The integral of the density over the whole support."""
    if family.cdf is not None:
        return Derivation(S.One)
    whole = replace(family, image=Family.image)
    return over_support(whole, family.density, *family.support)
