"""`eqaudit.estimate`: a model applied to data."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from checks.datafile import DataOptions, Dataset, DataSource, read_data
from checks.observations import observe, require_estimable, require_support
from checks.typed_model import notation_of, read_loss, read_target
from derive.bayes import prior_of
from derive.errors import InputError
from derive.model import Model
from numeric.fitting.analysis import Analysis
from numeric.fitting.censoring import Censoring
from numeric.fitting.curves import curves
from numeric.fitting.problem import Problem
from numeric.fitting.results import METHODS, Estimates


def estimate(
    data: DataSource,
    model: Model,
    of: str,
    *,
    loss: str = "squared",
    method: str | None = None,
    level: float = 0.95,
    total: int | None = None,
    stopped_at: float | None = None,
    first_rank: int = 1,
    with_curves: bool = False,
    **reading: Any,
) -> Estimates:
    r"""Estimate `of`, a function of the parameters in LaTeX, by one method or by all that the model allows.

    `data` is a path or the numbers themselves. Further keywords say how to read a file (`column`, `events` and so
    on); with numbers, `events` and `removals` may be sequences. Each argument is the option of the same name.

    >>> from eqaudit import model
    >>> estimate([1, 2, 6], model("exponential", prior=r"1/\theta"), r"\theta").estimate
    4.5
    """
    if method is not None and method not in METHODS:
        raise InputError(f"--method {method!r}: choose from {', '.join(METHODS)}.")
    if not 0 < level < 1:
        raise InputError(f"--level {level:g}: it must lie between 0 and 1, such as 0.95.")
    if method not in (None, "mle"):
        prior_of(model)
    model = replace(model, prior=None) if method == "mle" else model
    target, chosen_loss = read_target(of, model), read_loss(loss, notation_of(model))
    require_estimable(model, [target], [chosen_loss])
    dataset = _dataset(data, reading)
    require_support(dataset, model.family)
    observed = observe(dataset, Censoring(total, stopped_at, first_rank))
    analysis = Analysis(Problem(model, target, chosen_loss, observed.sample), observed, formal=method is not None)
    methods = [method] if method else METHODS if model.prior else ["mle"]
    results = tuple(map(analysis.result, methods))
    posterior = analysis.posterior() if "exact" in methods else None
    parameters = analysis.parameters()
    failures = observed.sample.groups.get("density")
    return Estimates(
        of=of,
        loss=chosen_loss.name,
        method=method or ("exact" if model.prior else "mle"),
        scheme=observed.scheme.name,
        size=round(observed.sample.count),
        failures=round(failures.count) if failures else 0,
        results=results,
        parameters=parameters,
        log_likelihood=float(analysis.mle.value[0]) if parameters else None,
        level=level,
        equal_tailed=None if posterior is None else posterior.equal_tailed(level),
        hpd=None if posterior is None else posterior.shortest(level),
        curves=curves(analysis) if with_curves else None,
        notes=dataset.notes
        + (() if method or model.prior else ("No prior was given, so there is no Bayes estimate.",)),
    )


def _dataset(data: DataSource, reading: dict[str, Any]) -> Dataset:
    """The data, with the flags or removals that were given as sequences and not as columns."""
    sequences = {
        name: np.array(list(given), dtype=float)
        for name in ("events", "removals")
        if isinstance(given := reading.get(name), Iterable) and not isinstance(given, str)
    }
    dataset = read_data(data, DataOptions(**{name: value for name, value in reading.items() if name not in sequences}))
    for name, values in sequences.items():
        most = 1 if name == "events" else np.inf
        if values.shape != dataset.values.shape or not np.all((values >= 0) & (values <= most) & (values % 1 == 0)):
            raise InputError(f"{name} must hold {'1 or 0' if most == 1 else 'a count'} for each value.")
    events = sequences["events"] == 1 if "events" in sequences else dataset.events
    return replace(dataset, events=events, removals=sequences.get("removals", dataset.removals))
