"""The quantities that a module holds for a model that was typed, with no paper to say which are wanted."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import combinations_with_replacement

import sympy as sp
from sympy import Expr, Symbol, Tuple

from derive import distribution, losses
from derive.conditions import between
from derive.derivation import Derivation, DoesNotExist
from derive.information import fisher_information, inverse
from derive.likelihood import log_likelihood, log_term, mle, sufficient_statistics
from derive.lindley import Lindley, named
from derive.model import Model
from derive.names import hat, spare_symbol
from derive.posterior import Posterior
from numeric.codegen.quantity import Quantity
from numeric.identifiers import identifier


@dataclass
class Catalogue:
    """Derives on demand. What does not exist for the model is noted in `left_out`, with the reason."""

    model: Model
    left_out: dict[str, str] = field(default_factory=dict)

    def quantities(self) -> Iterator[Quantity]:
        """The distribution, its likelihood, and with a prior the exact and the approximate estimators."""
        sections = [self._distribution, self._likelihood]
        if self.model.prior is not None:
            sections += [self._posterior, self._lindley_estimators]
        for section in sections:
            yield from self._existing(section.__name__.strip("_"), section)

    def _existing(self, name: str, quantities: Callable[[], Iterator[Quantity]]) -> Iterator[Quantity]:
        try:
            yield from quantities()
        except DoesNotExist as reason:
            self.left_out[name] = str(reason)

    def _one(
        self, name: str, summary: str, derive: Callable[[], Derivation], by_statistics: bool = False
    ) -> Iterator[Quantity]:
        statistics = self._statistics if by_statistics else {}
        return self._existing(name, lambda: iter([Quantity(name, summary, derive(), self.model, statistics)]))

    @cached_property
    def _statistics(self) -> dict[Symbol, Expr]:
        found = sufficient_statistics(self.model.family, self.model.scheme)
        return {name: value for name, value in found.items() if value.has(sp.Sum)}

    def _spare(self, letters: str, **assumptions: bool) -> Symbol:
        prior = self.model.prior.density if self.model.prior else sp.S.One
        family = self.model.family
        return spare_symbol(letters, Tuple(family.density, *family.support, prior, *self._statistics), **assumptions)

    def _distribution(self) -> Iterator[Quantity]:
        family = self.model.family
        given = None if family.cdf is None else sp.Derivative(family.cdf, family.variable)
        log_density = Derivation(log_term(family, "density"), definition=sp.log(family.density))
        yield Quantity("density", "The density.", Derivation(family.density, definition=given), self.model)
        yield Quantity("log_density", "The logarithm of the density.", log_density, self.model)
        yield from self._one("cdf", "The distribution function.", partial(distribution.cdf, family))
        yield from self._one("survival", "The reliability, P(X > x).", partial(distribution.survival, family))
        yield from self._one("hazard", "The hazard rate.", partial(distribution.hazard, family))
        quantile = partial(distribution.quantile, family, self._spare("quv", positive=True))
        yield from self._one("quantile", "The inverse of the distribution function.", quantile)
        yield from self._one("mean", "The mean.", partial(distribution.mean, family))
        yield from self._one("variance", "The variance.", partial(distribution.variance, family))

    def _likelihood(self) -> Iterator[Quantity]:
        family, scheme = self.model.family, self.model.scheme
        yield Quantity("log_likelihood", "The log-likelihood.", Derivation(log_likelihood(family, scheme)), self.model)
        for symbol, total in self._statistics.items():
            name = f"statistic_{identifier(symbol.name)}"
            yield Quantity(name, "A sufficient statistic, which other functions take.", Derivation(total), self.model)
        yield from self._existing("mle", self._estimates)
        yield from self._existing("fisher_information", self._information)
        yield from self._existing("log_likelihood_derivatives", lambda: iter([likelihood_derivatives(self.model)]))

    def _estimates(self) -> Iterator[Quantity]:
        found = mle(self.model.family, self.model.scheme)
        for parameter, equation in zip(self.model.family.parameters, found.expression, strict=True):
            value = equation.rhs if equation.lhs == hat(parameter) else equation
            name = identifier(parameter.name)
            summary = f"The maximum likelihood estimate of {name}."
            yield Quantity(f"mle_{name}", summary, Derivation(value, found.conditions), self.model)

    def _information(self) -> Iterator[Quantity]:
        found, parameters = fisher_information(self.model.family), self.model.family.parameters
        for i, j in combinations_with_replacement(range(len(parameters)), 2):
            pair = [identifier(parameters[k].name) for k in (i, j)]
            entry = Derivation(
                found.expression[i, j], found.conditions, definition=found.definition and found.definition[i, j]
            )
            summary = f"The Fisher information of one observation, for {' and '.join(dict.fromkeys(pair))}."
            yield Quantity(f"fisher_information_{'_'.join(pair)}", summary, entry, self.model)

    def _posterior(self) -> Iterator[Quantity]:
        family, posterior = self.model.family, Posterior(self.model)
        left = posterior.normaliser().expression.atoms(sp.Integral)
        is_quick = all(len(integral.limits) < 2 for integral in left)  # each double integral takes seconds to verify
        one = partial(self._one, by_statistics=True)
        yield from one("posterior_density", "The joint posterior density.", posterior.density)
        for parameter in family.parameters:
            name = identifier(parameter.name)
            yield from one(
                f"posterior_mean_{name}", f"The posterior mean of {name}.", partial(posterior.expectation, parameter)
            )
            yield from one(
                f"posterior_variance_{name}",
                f"The posterior variance of {name}.",
                partial(posterior.variance, parameter),
            )
            for label, loss in self._losses(parameter).items() if is_quick else ():
                summary = f"The Bayes estimate of {name} under {label} loss."
                yield from one(f"bayes_{label}_{name}", summary, partial(posterior.estimator, parameter, loss))
            if not left:
                quantile = partial(posterior.quantile, parameter, self._spare("quv", positive=True))
                yield from one(
                    f"posterior_quantile_{name}",
                    f"A posterior quantile of {name}.",
                    partial(self._at_a_probability, quantile),
                )
        yield from one(
            "posterior_reliability", "The posterior mean of P(X > t).", partial(self._reliability, posterior)
        )

    def _at_a_probability(self, quantile: Callable[[], Derivation]) -> Derivation:
        found = quantile()
        return replace(found, conditions=(*found.conditions, self._spare("quv", positive=True) < 1))

    def _losses(self, parameter: Symbol) -> dict[str, losses.Loss]:
        shape = self._spare("cCgh", positive=True)
        if not parameter.is_positive:  # the others measure a ratio
            return {"linex": losses.linex(shape)}
        return {
            "linex": losses.linex(shape),
            "entropy": losses.entropy(shape),
            "precautionary": losses.PRECAUTIONARY,
            "quadratic": losses.QUADRATIC,
        }

    def _reliability(self, posterior: Posterior) -> Derivation:
        family = self.model.family
        time = self._spare("tTsy", **family.variable.assumptions0)
        found = posterior.expectation(distribution.survival(family, time).expression)
        return replace(found, conditions=(*found.conditions, *between(family.support[0], time, family.support[1])))

    def _lindley_estimators(self) -> Iterator[Quantity]:
        lindley, count = Lindley(self.model), len(self.model.family.parameters)
        steps = {**lindley.terms(2), **lindley.terms(3), **{named(r"\rho", i): lindley.rho(i) for i in range(count)}}
        information = sp.ImmutableMatrix(count, count, lambda i, j: -named("l", i, j))
        steps |= dict(zip(lindley.sigma, inverse(information), strict=True))
        for parameter in lindley.parameters:
            found, name = lindley.expectation(parameter, by_name=True), identifier(parameter.name)
            summary = f"Lindley's approximation to the posterior mean of {name}. Pass the parameters' MLEs."
            yield Quantity(f"lindley_mean_{name}", summary, found, self.model, steps=_needed(steps, found.expression))


def _needed(steps: dict[Symbol, Expr], expression: Expr) -> dict[Symbol, Expr]:
    wanted = set(expression.free_symbols)
    for symbol in reversed(steps):
        wanted |= steps[symbol].free_symbols if symbol in wanted else set()
    return {symbol: value for symbol, value in steps.items() if symbol in wanted}


def likelihood_derivatives(model: Model) -> Quantity:
    """The log-likelihood's derivatives up to the third: all that Lindley's expansion needs of the data."""
    lindley = Lindley(model)
    keys = [key for order in (1, 2, 3) for key in combinations_with_replacement(range(len(lindley.parameters)), order)]
    definitions = [sp.Derivative(lindley.derivative(), *(lindley.parameters[k] for k in key)) for key in keys]
    numbering = ", ".join(
        f"{k} is {identifier(parameter.name)}" for k, parameter in enumerate(lindley.parameters, start=1)
    )
    return Quantity(
        "log_likelihood_derivatives",
        f"The first three derivatives of the log-likelihood, in one pass over the data. Index {numbering}.",
        Derivation(Tuple(*(lindley.derivative(*key) for key in keys)), definition=Tuple(*definitions)),
        model,
        parts=tuple(identifier(named("l", *key).name) for key in keys),
    )
