"""Running a study in blocks, on any number of workers, and summing it up."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from numeric.arrays import Array
from numeric.simulation.design import Cell, Study, StudyResult
from numeric.simulation.replicating import Block, Estimator, estimators, run_block
from numeric.workers import parallel_map

_MOST_REPLICATIONS = 1000  # in a block,
_MOST_VALUES = 1_000_000  # and in all its samples together


def run_study(study: Study, workers: int | None = 1, scheduler: str | None = None) -> StudyResult:
    """The study's result, which is the same for any `workers` (None for one a core) and on a Dask `scheduler`."""
    blocks = list(blocks_of(study))
    found: dict[int, list[Array]] = {size: [] for size in study.sizes}
    workers = 1 if workers is None and len(blocks) == 1 else workers
    for block, estimates in zip(
        blocks, parallel_map(partial(run_block, study), blocks, workers, scheduler), strict=True
    ):
        found[block.size].append(estimates)
    tables = {size: np.concatenate(parts, axis=1) for size, parts in found.items()}
    cells = (
        _cell(study, estimator, size, tables[size][row])
        for estimand in study.estimands
        for size in study.sizes
        for row, estimator in enumerate(estimators(study))
        if estimator.estimand == estimand
    )
    truth = {parameter.name: float(value) for parameter, value in study.truth}
    return StudyResult(truth, study.replications, study.seed, study.observed, tuple(cells))


def blocks_of(study: Study) -> Iterator[Block]:
    for size in study.sizes:
        most = max(1, min(_MOST_REPLICATIONS, _MOST_VALUES // size))
        for index, start in enumerate(range(0, study.replications, most)):
            yield Block(size, index, min(most, study.replications - start))


def _cell(study: Study, estimator: Estimator, size: int, estimates: Array) -> Cell:
    true_value = float(estimator.estimand.expression.xreplace(dict(study.truth)))
    good = estimates[np.isfinite(estimates)]
    with np.errstate(over="ignore", invalid="ignore"):
        (bias, bias_se), (mse, mse_se) = _mean(good - true_value), _mean((good - true_value) ** 2)
    return Cell(
        of=estimator.estimand.name,
        method=estimator.method,
        loss=estimator.loss.name if estimator.loss else None,
        n=size,
        true_value=true_value,
        mean=None if bias is None else true_value + bias,
        bias=bias,
        bias_se=bias_se,
        mse=mse,
        mse_se=mse_se,
        failed=len(estimates) - len(good),
    )


def _mean(values: Array) -> tuple[float | None, float | None]:
    """The mean and its Monte Carlo standard error."""
    mean = values.mean() if len(values) else np.nan
    error = values.std(ddof=1) / np.sqrt(len(values)) if len(values) > 1 else np.nan
    return float(mean) if np.isfinite(mean) else None, float(error) if np.isfinite(error) else None
