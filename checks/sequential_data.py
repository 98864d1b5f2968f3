"""A user's hypotheses and samples, checked and put through a sequential test."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import sympy as sp

from checks.datafile import Dataset
from checks.observations import require_numbers, require_support
from checks.typed.values import read_value
from derive.errors import InputError
from derive.model import Model
from derive.sequential import Girshick, RatioTest, Wald, exponential_form
from numeric.sequential import SequentialResult, expected_size, increments, log_bounds, run_until_decided


def run_sequential(
    samples: Sequence[Dataset], model: Model, hypotheses: tuple[str | float, str | float], alpha: float, beta: float
) -> SequentialResult:
    """Wald's test on one sample, or Girshick's on two."""
    if not (alpha > 0 and beta > 0 and alpha + beta < 1):
        raise InputError("--alpha and --beta are error probabilities: both must be positive, with a sum below 1.")
    family = model.family
    require_numbers(replace(model, prior=None))
    exponential_form(family)
    (parameter,) = family.parameters
    options = ("--null", "--alternative")
    null, alternative = (read_value(*given, parameter, family) for given in zip(options, hypotheses, strict=True))
    if null == alternative:
        raise InputError("--null and --alternative are the same value, so no data can tell them apart.")
    for sample in samples:
        require_support(sample, family)
    risks = (sp.Rational(repr(alpha)), sp.Rational(repr(beta)))
    test: RatioTest = (Wald if len(samples) == 1 else Girshick)(family, null, alternative, *risks)
    variables = [family.variable, *(test.summand.free_symbols - {family.variable})]
    count = min(len(sample.values) for sample in samples)
    steps = increments(test, {x: sample.values[:count] for x, sample in zip(variables, samples, strict=True)})
    samples[0].require(np.isfinite(steps), "has no finite likelihood ratio")
    decision, path = run_until_decided(test, steps)
    unknowns = [parameter, test.other] if isinstance(test, Girshick) else [parameter]
    truths = [dict(zip(unknowns, values, strict=False)) for values in ((null, alternative), (alternative, null))]
    notes = [note for sample in samples for note in sample.notes]
    if unpaired := max(len(sample.values) for sample in samples) - count:
        notes.append(f"The last {unpaired} of the longer sample's values have no partner, and were not used.")
    return SequentialResult(
        test="wald" if len(samples) == 1 else "girshick",
        parameter=parameter.name,
        null=float(null),
        alternative=float(alternative),
        alpha=alpha,
        beta=beta,
        decision=decision,
        n=len(path),
        available=count,
        log_ratio=float(path[-1]),
        bounds=log_bounds(test),
        path=tuple(map(float, path)),
        expected_n=(expected_size(test, 1, truths[0]), expected_size(test, -1, truths[1])),
        notes=tuple(dict.fromkeys(notes)),
    )
