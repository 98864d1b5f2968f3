"""Every method on one sample, each with its estimate or the reason that it has none."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property

import numpy as np

from derive.derivation import DoesNotExist
from numeric.evaluation import Unconverged
from numeric.fitting.approximations import lindley, tierney_kadane
from numeric.fitting.closed_form import derive_estimator, evaluate_estimator
from numeric.fitting.marginal import Marginal
from numeric.fitting.mle import Mle, Outcome, classify
from numeric.fitting.newton import covariance
from numeric.fitting.problem import Problem
from numeric.fitting.quadrature import Quadrature
from numeric.fitting.results import MethodResult, ParameterFit
from numeric.fitting.sample import Observed, Sample
from numeric.fitting.search import Summit, search

_FAITHFUL = 1e-4  # how far compression may bend the log-likelihood within three standard errors of its top
_AGREEMENT = 1e-6  # a closed form must be this near the quadrature, beyond a hundred times the quadrature's error
_ROUGH = 1e-3  # a relative error of quadrature that deserves a warning
_LOG_RANGE = -np.log(np.finfo(float).tiny)  # of a double
_MLE_WARNINGS = {
    Outcome.EDGE: ("The MLE is at an end of its range, where the usual standard errors do not apply.",),
    Outcome.LOCAL: (
        "The likelihood is infinite where the end of the support meets an observation. "
        "The MLE given is its local maximum away from there.",
    ),
}


class Analysis:
    """A problem on one sample. Each piece is computed when first asked for.

    With `formal`, an approximation to an infinite posterior expectation is given as papers give it, with a warning.
    """

    def __init__(self, problem: Problem, observed: Observed, formal: bool = False) -> None:
        self.problem, self.observed, self.formal = problem, observed, formal

    def result(self, method: str) -> MethodResult:
        methods: dict[str, Callable[[], MethodResult]] = {
            "mle": self._by_mle,
            "exact": self._exactly,
            "lindley": self._by_lindley,
            "tierney-kadane": self._by_tierney_kadane,
        }
        try:
            return methods[method]()
        except (DoesNotExist, Unconverged) as error:
            return MethodResult(method, None, reason=str(error))

    def parameters(self) -> tuple[ParameterFit, ...]:
        """The MLEs of the parameters; none if they do not exist."""
        if self.mle.outcome[0] == Outcome.NONE:
            return ()
        fits = zip(
            self.problem.model.family.parameters, map(self.mle.estimate, self.problem.free.parameters), strict=True
        )
        return tuple(ParameterFit(name.name, float(value[0]), _finite(error[0])) for name, (value, error) in fits)

    def posterior(self) -> Marginal | None:
        """The posterior distribution of the target, if it is proper and can be computed."""
        try:
            return self.quadrature.marginal
        except (DoesNotExist, Unconverged):
            return None

    @cached_property
    def mle(self) -> Mle:
        sample, summit = self._searched
        return classify(self.problem.free.likelihood(sample), summit)

    @cached_property
    def quadrature(self) -> Quadrature:
        return Quadrature(self.problem, self._searched[0])

    @cached_property
    def _searched(self) -> tuple[Sample, Summit]:
        """The sample to compute with and its likelihood's search. A large one is compressed if that changes nothing."""
        whole, likelihood = self.observed.sample, self.problem.free.likelihood
        small = whole.compressed()
        summit = search(likelihood(small))
        if small is whole:
            return whole, summit
        top = summit.peak if summit.has_peak[0] else summit.highest
        spread = np.nan_to_num(covariance(top.hessian)[0])
        steps = 3 * spread / np.sqrt(np.maximum(np.diag(spread), np.finfo(float).tiny))[:, None]
        exact, rough = (
            likelihood(sample).jet(np.vstack([top.z, top.z + steps, top.z - steps])) for sample in (whole, small)
        )
        with np.errstate(invalid="ignore"):
            bent = np.abs(exact.value - rough.value) > _FAITHFUL + 10 * exact.noise
        return (whole, search(likelihood(whole), top.z)) if bent.any() else (small, summit)

    def _by_mle(self) -> MethodResult:
        if self.mle.outcome[0] == Outcome.NONE:
            raise DoesNotExist(self._why_no_mle())
        (value,), (error,) = self.mle.estimate(self.problem.free.target)
        if not np.isfinite(value):
            raise DoesNotExist("the function has no value at the MLE that a double can hold")
        warnings: tuple[str, ...] = _MLE_WARNINGS.get(self.mle.outcome[0], ())
        if self.mle.regular[0] and np.any(np.abs(self.mle.z[0][self.problem.free.space.bounded]) > _LOG_RANGE):
            warnings += (
                "A parameter is beyond double precision, and shows as 0 or inf. Give the data in other units.",
            )
        return MethodResult("mle", float(value), standard_error=_finite(error), warnings=warnings)

    def _why_no_mle(self) -> str:
        sample, summit = self._searched
        if not np.isfinite(summit.highest.value[0]):
            return "no MLE was found: the likelihood is zero or infinite at every point tried"
        if summit.level_ridge[0]:
            return "there is no unique MLE: the likelihood is level along a ridge, so the parameters are not identified"
        space = self.problem.free.space
        ends = [space.describe_end(axis, side, sample) for axis, side in enumerate(self.mle.running[0]) if side]
        towards = f"as {' and '.join(ends)}" if ends else "towards a boundary"
        lesser = ", above its highest local maximum" if summit.has_peak[0] else ""
        return f"the MLE does not exist: the likelihood keeps rising {towards}{lesser}"

    def _exactly(self) -> MethodResult:
        closed = self._closed_form
        try:
            value, error = self.quadrature.estimate()
        except (DoesNotExist, Unconverged) as failure:
            if closed is None or (isinstance(failure, DoesNotExist) and not self._surely_finite):
                raise
            return MethodResult("exact", closed, how="closed form")
        if closed is not None and not abs(closed - value) > 100 * error + _AGREEMENT * abs(value):
            return MethodResult("exact", closed, how="closed form")
        if not np.isfinite(value + error):
            raise Unconverged("the estimate is beyond the range of double precision")
        # An estimate near zero is measured by the posterior's spread, which is computed only if it is needed.
        settled = error <= _ROUGH * abs(value) or error <= _ROUGH * np.ptp(self.quadrature.marginal.equal_tailed(0.5))
        warnings = () if settled else (f"The quadrature did not settle: its error may be {error:.2g}.",)
        return MethodResult("exact", value, error=error, how="quadrature", warnings=warnings)

    @cached_property
    def _surely_finite(self) -> bool:
        """A closed form's conditions settle this, unless the function has infinite parts of both signs that cancel."""
        return self._closed_form is not None and all(self.problem.needed.values())

    @cached_property
    def _closed_form(self) -> float | None:
        self.quadrature.require_overlap()
        estimator = derive_estimator(self.problem, self.observed.scheme)
        return None if estimator is None else _finite(evaluate_estimator(estimator, self.observed)[0])

    def _by_lindley(self) -> MethodResult:
        self._require_approximable()
        if self.mle.outcome[0] == Outcome.NONE:
            raise DoesNotExist("it expands about the MLE, and there is none")
        if not self.mle.regular[0]:
            raise DoesNotExist("it needs an MLE inside the parameter's range, and this one is at an end")
        why = "the expansion has no value under this loss: it gives a negative mean to a positive quantity"
        if np.isnan(self.mle.surface.of(self.problem.free.log_prior, self.mle.z).value[0]):
            why = "the prior is zero at the MLE"
        return self._approximation("lindley", lindley(self.problem, self.mle)[0], why)

    def _by_tierney_kadane(self) -> MethodResult:
        self._require_approximable()
        surface = self.problem.bayes.natural_posterior(self._searched[0])
        why = "the posterior, or the posterior times the function, has no mode inside the parameter's range"
        return self._approximation("tierney-kadane", tierney_kadane(self.problem, surface, search(surface))[0], why)

    def _require_approximable(self) -> None:
        """An approximation to what does not exist would be a number all the same."""
        if self.problem.rule.formula is None:
            raise DoesNotExist(f"it approximates moments, and the loss {self.problem.rule.loss.name} needs a quantile")
        if self.quadrature.surface.kinked:
            raise DoesNotExist("it needs a smooth likelihood, and this one has kinks")
        if self._why_infinite and not self.formal:
            raise DoesNotExist(self._why_infinite)

    @cached_property
    def _why_infinite(self) -> str:
        """Why the exact estimate is infinite, or "". An improper posterior raises."""
        with suppress(Unconverged):
            try:
                if not self._surely_finite:
                    self.quadrature.require_finite()
            except DoesNotExist as error:
                self.quadrature.require_overlap()
                self.quadrature.require_proper()
                return str(error)
        return ""

    def _approximation(self, method: str, value: float, why_none: str) -> MethodResult:
        if not np.isfinite(value):
            raise DoesNotExist(why_none)
        low, high = self.problem.target_range(self.problem.bayes)
        side = (
            f"below its least possible value, {low:.6g}"
            if value < low
            else f"above its greatest possible value, {high:.6g}"
        )
        outside = (f"This approximation has left the range of the quantity: it is {side}.",)
        formal = (f"This is a formal value only: {self._why_infinite}.",) if self._why_infinite else ()
        return MethodResult(method, float(value), warnings=formal + (() if low <= value <= high else outside))


def _finite(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None
