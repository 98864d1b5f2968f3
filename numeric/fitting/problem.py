"""A model and a function to estimate, compiled once for any number of samples."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import sympy as sp
from sympy import Add, Dummy, Expr, exp, log

from derive.errors import InputError
from derive.likelihood import factor_of
from derive.losses import EXPECTED, TARGET, Loss, bayes_rule
from derive.model import Model
from derive.sampling import Kind
from numeric.arrays import Array, Program, Stabiliser
from numeric.fitting.sample import Sample
from numeric.fitting.space import Space, space_of
from numeric.fitting.surface import Surface
from numeric.fitting.terms import Term

_AS_GOOD_AS_ZERO = 1e-100
_RANGE_POINTS = 4000  # at which a function is evaluated to find its range


@dataclass(frozen=True)
class Average:
    """A posterior expectation for each sample: exp(level) (1 + excess) for a positive function, else `level`.

    In this form a LINEX expectation neither underflows nor rounds to 1, whatever the scale of the data.
    """

    level: Array
    excess: Array | float = 0.0


@dataclass(frozen=True)
class Integrand:
    """A function whose posterior expectation is needed. `term` is its log if it is `positive`, else itself."""

    function: Expr
    positive: bool
    term: Term
    envelope: Term  # the log of a smooth positive function that is at least as large in size


class Chart:
    """The terms of a problem in the coordinates of one space."""

    def __init__(self, problem: "Problem", space: Space) -> None:
        self._problem, self.space = problem, space

    def term(self, expression: Expr) -> Term:
        return Term(self.space, self.space.in_coordinates(expression))

    def likelihood(self, sample: Sample) -> Surface:
        return Surface(sample, ((_log_likelihood(self.space, tuple(sample.groups)), 1.0),))

    def natural_posterior(self, sample: Sample) -> Surface:
        """The log posterior density of the parameters themselves, up to a constant."""
        return self.likelihood(sample).plus(self.log_prior)

    def posterior(self, sample: Sample) -> Surface:
        """The log posterior density of the coordinates, up to a constant."""
        return self.natural_posterior(sample).plus(self.log_slope)

    @cached_property
    def log_prior(self) -> Term:
        assert self._problem.model.prior is not None
        varying = self._problem.model.prior.density.as_independent(*self.space.family.parameters, as_Add=False)
        return self.term(log(varying[1] * (-1 if varying[0].is_negative else 1), evaluate=False))

    @cached_property
    def log_slope(self) -> Term:
        """The log of the Jacobian of the parameters in the coordinates."""
        return Term(self.space, Add(*(axis.log_slope for axis in self.space.axes)))

    @cached_property
    def parameters(self) -> tuple[Term, ...]:
        return tuple(Term(self.space, axis.value) for axis in self.space.axes)

    @cached_property
    def target(self) -> Term:
        return self.term(self._problem.target)

    @cached_property
    def integrands(self) -> tuple[Integrand, ...]:
        """The functions that the loss needs averaged, in the order that `Problem.estimate` takes them."""
        return tuple(
            self._integrand(function.xreplace({TARGET: self._problem.target}), positive)
            for function, positive in self._problem.needed.items()
        )

    def _integrand(self, function: Expr, positive: bool) -> Integrand:
        stable = self.space.in_coordinates(function)
        if positive:
            logarithm = Term(self.space, self.space.stabiliser.log(stable))
            return Integrand(function, True, logarithm, logarithm)
        envelope = Term(self.space, log(1 + stable**2) / 2)
        return Integrand(function, False, Term(self.space, stable), envelope)


@lru_cache(maxsize=32)
def _log_likelihood(space: Space, kinds: tuple[Kind, ...]) -> Term:
    logs = {kind: log(factor_of(space.family, kind), evaluate=False) for kind in kinds}
    return Term(space, summed={kind: space.in_coordinates(term) for kind, term in logs.items()})


class Problem:
    """Estimating `target` under `loss`. The `example` sample tells the range of a target that the data bound."""

    def __init__(self, model: Model, target: Expr, loss: Loss, example: Sample) -> None:
        self.model, self.target, self.rule = model, target, bayes_rule(loss)
        self._example = example.one(0)
        self.free = Chart(self, space_of(model.family))

    @cached_property
    def bayes(self) -> Chart:
        """The chart of the region where the prior is positive too."""
        space = space_of(self.model.family, self.model.prior)
        return self.free if space == self.free.space else Chart(self, space)

    @cached_property
    def needed(self) -> dict[Expr, bool]:
        """Each function of TARGET that the Bayes rule averages, and whether it is positive."""
        functions = self.rule.functions(TARGET)
        if self.target_range(self.free)[0] >= 0:
            return {function: bool(function.is_positive) for function in functions}
        signed = [function.xreplace({TARGET: Dummy(real=True)}) for function in functions]
        if self.target_range(self.bayes)[0] < 0 and not _defined_at_zero(self.rule.loss):
            raise InputError(
                f"the loss {self.rule.loss.name} is for a positive quantity, and this one can be negative."
            )
        return {function: bool(form.is_positive) for function, form in zip(functions, signed, strict=True)}

    def estimate(self, averages: list[Average]) -> Array:
        """The Bayes estimates from the expectations of the `needed` functions."""
        return np.asarray(self._formula(*(part for mean in averages for part in (mean.level, mean.excess)))[0])

    @cached_property
    def _formula(self) -> Program:
        symbols = {function: (Dummy(real=True), Dummy(real=True)) for function in self.needed}
        means = {
            EXPECTED(function): exp(level) * (1 + excess) if self.needed[function] else level
            for function, (level, excess) in symbols.items()
        }
        assert self.rule.formula is not None
        with sp.evaluate(False):
            formula = self.rule.formula.xreplace(means)
        return Program([symbol for pair in symbols.values() for symbol in pair], [Stabiliser()(formula)])

    def target_range(self, chart: Chart) -> tuple[float, float]:
        """The least and greatest values of the target over points that reach the ends of every coordinate."""
        random = np.random.default_rng(0)
        shape = (_RANGE_POINTS, len(chart.space.axes))
        sizes = np.where(chart.space.bounded, 10 ** random.uniform(-2, 2.8, shape), 10 ** random.uniform(-9, 15, shape))
        z = sizes * random.choice([-1, 1], shape)
        constants = chart.space.constants_of(self._example)
        values = chart.target.jet(z, 0, self._example, constants).value
        values = values[chart.space.inside(*constants.T, *z.T)[0] & ~np.isnan(values)]
        if not len(values):
            return -np.inf, np.inf
        low, high = (0.0 if abs(end) < _AS_GOOD_AS_ZERO else float(end) for end in (values.min(), values.max()))
        return low, high


def _defined_at_zero(loss: Loss) -> bool:
    """Whether the loss divides by neither the truth nor the estimate, and takes no log or root of them."""
    powers = (power for power in loss.expression.atoms(sp.Pow) if power.base.free_symbols)
    return not loss.expression.has(log) and all(power.exp.is_Integer and power.exp > 0 for power in powers)
