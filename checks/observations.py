"""A user's data and model, checked against each other before anything is fitted."""

from collections.abc import Sequence

import numpy as np
import sympy as sp
from sympy import Expr
from sympy.core.function import AppliedUndef

from checks.datafile import Dataset
from derive import sampling
from derive.errors import InputError
from derive.losses import ESTIMATE, TARGET, Loss, bayes_rule
from derive.model import Family, Model
from numeric.arrays import Program, Stabiliser
from numeric.fitting.censoring import Censoring, censored, progressively_censored
from numeric.fitting.sample import Observed

_TRIAL_VALUES = (
    0.37,
    0.83,
    1.9,
    4.3,
)  # of every parameter, to see whether a density is zero at an end whatever they are


def require_estimable(model: Model, targets: Sequence[Expr], losses: Sequence[Loss]) -> None:
    """The model, the targets and the losses must be numbers but for the parameters, and each loss must have a rule."""
    require_numbers(model, *targets)
    for loss in losses:
        if names := sorted(symbol.name for symbol in loss.expression.free_symbols - {ESTIMATE, TARGET}):
            raise InputError(f"--loss {loss.name}: give a number in place of {names[0]}.")
        rule = bayes_rule(loss)
        if rule.formula is None and rule.quantile is None:
            raise InputError(f"--loss {loss.name}: its Bayes estimate is neither a quantile nor a formula in moments.")


def require_numbers(model: Model, *formulas: Expr) -> None:
    """Every symbol but the variable and the parameters must have been given a value."""
    family, prior = model.family, model.prior
    parts = [family.density, *family.support, *formulas]
    parts += [prior.density, *(end for _, *ends in prior.ranges for end in ends)] if prior else []
    held = sp.Tuple(*parts)
    if functions := sorted(call.name for call in held.atoms(AppliedUndef)):
        raise InputError(f"the function {functions[0]} is not given. Give it, as in --known '{functions[0]}(x)=x^2'.")
    if names := sorted(symbol.name for symbol in held.free_symbols - {family.variable, *family.parameters}):
        options = " ".join(f"--known '{name}=1'" for name in names)
        shorter = (
            f", or write the prior's after its name, as in --prior {prior.name}:2,3" if prior and prior.name else ""
        )
        raise InputError(f"no value is given for {', '.join(names)}. Give each one, as in {options}{shorter}.")
    if not family.parameters:
        raise InputError("the model has no unknown parameter.")
    if sp.Tuple(*formulas).has(family.variable):
        raise InputError(
            f"--of must be a function of the parameters alone. Give a number in place of {family.variable}."
        )


def require_support(dataset: Dataset, family: Family) -> None:
    """Name the rows outside the support. A fixed end is allowed if the density is positive and finite there."""
    values = dataset.values
    ends = ", ".join(f"{float(end):g}" if end.is_number else str(end) for end in family.support)
    low, high = (_loosest(end, side) for end, side in zip(family.support, (-1, 1), strict=True))
    dataset.require((values >= low) & (values <= high), f"is outside the support, ({ends})")
    for end in (low, high):
        if (values == end).any() and not _density_is_regular(family, end):
            dataset.require(values != end, f"is outside the support, ({ends}), which does not include its ends")


def _loosest(end: Expr, side: int) -> float:
    """An end of the support, or how far its parameters can move it."""
    if end.is_number:
        return float(end)
    return 0.0 if (end.is_nonnegative if side < 0 else end.is_nonpositive) else side * np.inf


def _density_is_regular(family: Family, x: float) -> bool:
    if x not in [float(end) for end in family.support if end.is_number]:
        return False
    log_density = Stabiliser(family.variable)(sp.log(family.density, evaluate=False))
    program = Program([family.variable, *family.parameters], [log_density])
    values = program(np.float64(x), *[np.array(_TRIAL_VALUES)] * len(family.parameters))[0]
    return bool(np.isfinite(values).any())


def observe(dataset: Dataset, censoring: Censoring) -> Observed:
    """The data under the scheme that the file and the options describe."""
    order = np.argsort(dataset.values, kind="stable")
    values = dataset.values[order][None, :]
    events = None if dataset.events is None or dataset.events.all() else dataset.events[order].astype(float)
    if events is not None:
        if censoring != Censoring() and censoring != Censoring(total=len(order)) or dataset.removals is not None:
            raise InputError(f"{dataset.name}: it marks censored values itself, so no other censoring can be given.")
        return Observed(values, sampling.right_censored(), {sampling.SIZE: len(order)}, {sampling.EVENTS: events})
    if dataset.removals is not None:
        if censoring not in (Censoring(), Censoring(total=int(len(order) + dataset.removals.sum()))):
            raise InputError(
                f"{dataset.name}: the failures and removals fix the total, and no other censoring applies."
            )
        return progressively_censored(values, dataset.removals[order])
    if censoring.stopped_at is not None:
        dataset.require(
            dataset.values <= censoring.stopped_at, f"is after the test stopped, at {censoring.stopped_at:g}"
        )
    return censored(values, censoring)
