"""One block of replications at one size, with the Newton steps of all its samples taken together."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from derive.derivation import DoesNotExist
from derive.losses import SQUARED, Loss
from numeric.arrays import Array
from numeric.evaluation import Unconverged
from numeric.fitting.approximations import lindley, tierney_kadane
from numeric.fitting.censoring import Censoring, censored
from numeric.fitting.closed_form import derive_estimator, evaluate_estimator
from numeric.fitting.mle import Mle, classify
from numeric.fitting.problem import Chart, Problem
from numeric.fitting.quadrature import Quadrature
from numeric.fitting.sample import Observed
from numeric.fitting.search import QUICK, Summit, search
from numeric.fitting.surface import Surface
from numeric.simulation.design import Estimand, Study
from numeric.simulation.sampler import Sampler


@dataclass(frozen=True)
class Block:
    """The `index`-th run of `count` replications at one size. Its samples depend on these and the seed alone."""

    size: int
    index: int
    count: int


@dataclass(frozen=True)
class Estimator:
    estimand: Estimand
    method: str
    loss: Loss | None


def estimators(study: Study) -> list[Estimator]:
    return [
        Estimator(estimand, method, loss)
        for estimand in study.estimands
        for method in study.methods
        for loss in ((None,) if method == "mle" else study.losses)
    ]


def run_block(study: Study, block: Block) -> Array:
    """The estimates, with a row for each estimator and a column for each replication; NaN where one failed."""
    batch = Batch(study, block)
    return np.array([batch.estimates(estimator) for estimator in estimators(study)])


def draw(study: Study, block: Block) -> Observed:
    random = np.random.default_rng([study.seed, block.size, block.index])
    values = _sampler(study).ordered(random, block.count, block.size)
    return censored(values[:, : max(1, round(study.observed * block.size))], Censoring(total=block.size))


@lru_cache(maxsize=4)
def _sampler(study: Study) -> Sampler:
    return Sampler(study.model.family, dict(study.truth))


@lru_cache(maxsize=64)
def problem_of(study: Study, estimand: Estimand, loss: Loss) -> Problem:
    example = draw(study, Block(max(study.sizes), 0, 1)).sample
    return Problem(study.model, estimand.expression, loss, example)


class Batch:
    """The samples of one block. What several estimators need is computed once."""

    def __init__(self, study: Study, block: Block) -> None:
        self._study, self.observed = study, draw(study, block)
        self._any_problem = problem_of(study, study.estimands[0], SQUARED)

    def estimates(self, estimator: Estimator) -> Array:
        problem = problem_of(self._study, estimator.estimand, estimator.loss or SQUARED)
        if estimator.method == "mle":
            return self.mle.estimate(problem.free.target)[0]
        if estimator.method == "exact":
            return self._exact(problem)
        if estimator.method == "lindley":
            return lindley(problem, self.mle)
        return tierney_kadane(problem, *self._posterior_mode)

    @cached_property
    def mle(self) -> Mle:
        surface = self._any_problem.free.likelihood(self.observed.sample)
        return classify(surface, search(surface, self._starts(self._any_problem.free), QUICK))

    @cached_property
    def _posterior_mode(self) -> tuple[Surface, Summit]:
        chart = self._any_problem.bayes
        surface = chart.natural_posterior(self.observed.sample)
        return surface, search(surface, self._starts(chart), QUICK)

    def _starts(self, chart: Chart) -> Array:
        """The true parameters, or the middle of a range that leaves them out."""
        truth = dict(self._study.truth)
        values = np.array([[float(truth[parameter]) for parameter in chart.space.family.parameters]])
        return np.nan_to_num(chart.space.locate(values, self.observed.sample), posinf=0, neginf=0)

    def _exact(self, problem: Problem) -> Array:
        estimates = np.full(len(self.observed.values), np.nan)
        try:
            formula = derive_estimator(problem, self.observed.scheme)
        except DoesNotExist:
            return estimates
        if formula is not None:
            estimates = evaluate_estimator(formula, self.observed)
        starts = self._starts(problem.bayes)
        for row in np.flatnonzero(np.isnan(estimates)).tolist():
            try:
                estimates[row] = Quadrature(problem, self.observed.sample.one(row), starts[[row]]).estimate()[0]
            except (DoesNotExist, Unconverged):
                if formula is not None and np.isnan(estimates).all():  # its condition on the size is a real one
                    break
        return estimates
