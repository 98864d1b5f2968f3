"""What fitting a model to one sample gives. Prose is text, with any mathematics between dollar signs."""

from dataclasses import dataclass

METHODS = ("mle", "exact", "lindley", "tierney-kadane")
Interval = tuple[float, float]
Points = tuple[tuple[float, ...], tuple[float, ...]]


@dataclass(frozen=True)
class MethodResult:
    """One method's estimate, or None with the `reason`."""

    method: str
    estimate: float | None
    reason: str | None = None
    standard_error: float | None = None  # of the MLE
    error: float | None = None  # the numerical error of an estimate by quadrature
    how: str | None = None  # "closed form" or "quadrature"
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class ParameterFit:
    """The MLE of one parameter, whose `name` is LaTeX. One at an end of its range has no standard error."""

    name: str
    estimate: float
    standard_error: float | None


@dataclass(frozen=True)
class Curves:
    """What the plots show."""

    kaplan_meier: Points
    survival: tuple[tuple[str, Points], ...]  # by the name of each fitted curve
    posterior: Points | None


@dataclass(frozen=True)
class Estimates:
    """The estimates of the function `of`, which is LaTeX as the user typed it. `method` is the one asked for."""

    of: str
    loss: str
    method: str
    scheme: str
    size: int
    failures: int
    results: tuple[MethodResult, ...]
    parameters: tuple[ParameterFit, ...] = ()
    log_likelihood: float | None = None
    level: float = 0.95
    equal_tailed: Interval | None = None
    hpd: Interval | None = None
    curves: Curves | None = None
    notes: tuple[str, ...] = ()

    def __getitem__(self, method: str) -> MethodResult:
        return {result.method: result for result in self.results}[method]

    @property
    def estimate(self) -> float | None:
        """The estimate by `method`, or None if it does not exist."""
        return self[self.method].estimate
