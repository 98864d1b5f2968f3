"""`eqaudit.simulate`: the bias and mean squared error of estimators, by simulation."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from checks.observations import require_estimable
from checks.typed.values import read_values
from checks.typed_model import notation_of, read_loss, read_target
from derive.bayes import prior_of
from derive.derivation import DoesNotExist
from derive.errors import InputError
from derive.losses import bayes_rule
from derive.model import Model
from numeric.fitting.closed_form import derive_estimator
from numeric.fitting.results import METHODS
from numeric.simulation import Estimand, Study, StudyResult, run_study
from numeric.simulation.replicating import Block, draw, problem_of

MOST_SIZE = 10**7
MOST_REPLICATIONS = 10**7


def simulate(
    model: Model,
    true: str | Sequence[str] | Mapping[str, float],
    sizes: Iterable[int],
    *,
    replications: int = 500,
    seed: int = 0,
    of: str | Sequence[str] = (),
    loss: str | Sequence[str] = "squared",
    method: str | Sequence[str] = (),
    observed: float = 1.0,
    workers: int | None = None,
    scheduler: str | None = None,
) -> StudyResult:
    r"""Draw samples at the `true` parameters, and measure each estimator of each function in `of`.

    By default every parameter is estimated, by the MLE and, given a prior, by both approximations and by the exact
    estimator if that has a closed form. Each argument is the option of the same name.

    >>> from eqaudit import model
    >>> simulate(model("exponential"), r"\theta=2", [50], replications=100).cells[0].failed
    0
    """
    targets, losses, methods = ([texts] if isinstance(texts, str) else list(texts) for texts in (of, loss, method))
    estimands = [Estimand(text, read_target(text, model)) for text in dict.fromkeys(targets)]
    study = Study(
        model=replace(model, prior=None) if methods == ["mle"] else model,
        truth=(),
        estimands=tuple(estimands or (Estimand(parameter.name, parameter) for parameter in model.family.parameters)),
        sizes=tuple(dict.fromkeys(sizes)),
        replications=replications,
        seed=seed,
        methods=tuple(dict.fromkeys(methods)),
        losses=tuple(read_loss(text, notation_of(model)) for text in dict.fromkeys(losses or ["squared"])),
        observed=observed,
    )
    _check_design(study)
    study = replace(study, truth=tuple(read_values("--true", true, model.family).items()))
    for estimand in study.estimands:
        if not estimand.expression.xreplace(dict(study.truth)).evalf().is_real:
            raise InputError(f"--of {estimand.name!r}: it has no finite value at the true parameters.")
    return run_study(replace(study, methods=study.methods or _default_methods(study)), workers, scheduler)


def _check_design(study: Study) -> None:
    if not study.sizes or not all(1 <= size <= MOST_SIZE for size in study.sizes):
        raise InputError(f"--sizes: each must be from 1 to {MOST_SIZE:,}.")
    if not 1 <= study.replications <= MOST_REPLICATIONS:
        raise InputError(f"--replications: it must be from 1 to {MOST_REPLICATIONS:,}.")
    if study.seed < 0:
        raise InputError("--seed: it must not be negative.")
    if not 0 < study.observed <= 1:
        raise InputError("--observed: it is the share of each sample that fails, above 0 and at most 1.")
    if unknown := [method for method in study.methods if method not in METHODS]:
        raise InputError(f"--method {unknown[0]!r}: choose from {', '.join(METHODS)}.")
    if set(study.methods) - {"mle"}:
        prior_of(study.model)
    require_estimable(study.model, [estimand.expression for estimand in study.estimands], study.losses)
    if {"lindley", "tierney-kadane"} & set(study.methods) and not _by_moments(study):
        raise InputError("Lindley and Tierney-Kadane approximate moments, and this loss needs a quantile.")


def _by_moments(study: Study) -> bool:
    return all(bayes_rule(loss).formula is not None for loss in study.losses)


def _default_methods(study: Study) -> tuple[str, ...]:
    """Quadrature for every sample takes minutes, so it is the default only where nothing else will do."""
    if study.model.prior is None:
        return ("mle",)
    if not _by_moments(study):
        return ("mle", "exact")
    scheme = draw(study, Block(max(study.sizes), 0, 1)).scheme
    problems = (problem_of(study, estimand, loss) for estimand in study.estimands for loss in study.losses)
    with suppress(DoesNotExist):  # then the exact column shows that every fit fails
        if not all(derive_estimator(problem, scheme) for problem in problems):
            return ("mle", "lindley", "tierney-kadane")
    return METHODS
