"""`eqaudit.gamma_scale_test` and `eqaudit.sequential_test`: tests of hypotheses on data."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from checks.datafile import DataOptions, Dataset, DataSource, read_data
from derive.errors import InputError
from numeric.conditional_gamma.inference import RateTest, rate_test, sufficient_statistics

if TYPE_CHECKING:
    from derive.model import Model
    from numeric.sequential import SequentialResult


def gamma_scale_test(
    data: DataSource, rate: float, alternative: str = "two-sided", level: float = 0.95, **reading: Any
) -> RateTest:
    """The exact test that gamma data have this rate (1/scale), with the shape unknown, and its confidence limits.

    `data` is a path or the numbers themselves. Further keywords, such as `column`, say how to read a file.
    """
    dataset = _uncensored(data, DataOptions(**reading))
    dataset.require(dataset.values > 0, "is outside the gamma distribution's support, (0, inf)")
    if np.ptp(dataset.values) == 0:
        raise InputError(f"{dataset.name}: the test needs at least two different values.")
    result = rate_test(len(dataset.values), *sufficient_statistics(dataset.values), rate, alternative, level)
    return replace(result, notes=dataset.notes)


def sequential_test(
    data: DataSource,
    model: "Model",
    null: str | float,
    alternative: str | float,
    *,
    alpha: float = 0.05,
    beta: float = 0.05,
    versus: DataSource | None = None,
    versus_column: str | None = None,
    **reading: Any,
) -> "SequentialResult":
    """Wald's test of one value of the parameter against another, on the observations in the order given.

    With a second sample (`versus`, `versus_column` or both) it is Girshick's comparison: the null gives the first
    sample the value `null` and the second `alternative`, and the alternative exchanges them.
    """
    from checks.sequential_data import run_sequential  # imports SymPy, which the gamma test does without

    options = DataOptions(**reading)
    samples = [_uncensored(data, options)]
    if versus is not None or versus_column is not None:
        second = replace(options, column=versus_column or options.column)
        samples.append(_uncensored(data if versus is None else versus, second))
    return run_sequential(samples, model, (null, alternative), alpha, beta)


def _uncensored(data: DataSource, options: DataOptions) -> Dataset:
    dataset = read_data(data, options)
    if dataset.events is not None:
        dataset.require(dataset.events, "is censored, and this test needs a complete sample")
    return dataset
