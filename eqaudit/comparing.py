"""Judging one formula against another."""

from collections.abc import Sequence

from checks.findings import Finding, Verdict
from derive.errors import InputError
from numeric.workers import Stopped, Worker

TIME_LIMIT = 20.0  # seconds of processor time
MEGABYTES = 1000


def compare(
    printed: str, reference: str, *, assume: Sequence[str] = (), time_limit: float | None = TIME_LIMIT
) -> Finding:
    r"""Judge the LaTeX formula `printed` against `reference`, under conditions such as `0 < p < 1`.

    The work runs in a worker that is killed at the time limit. With `time_limit=None` it runs in this process.
    """
    conditions = (assume,) if isinstance(assume, str) else tuple(assume)
    if time_limit is None:
        return _compare(printed, reference, conditions)
    if not time_limit > 0:
        raise InputError(f"the time limit must be a positive number of seconds, not {time_limit}")
    with Worker() as worker:
        try:
            first = worker.call(
                _compare, printed, reference, conditions, False, seconds=time_limit, megabytes=MEGABYTES
            )
        except Stopped as stop:
            return Finding(Verdict.UNDECIDED, f"Not settled: {stop}.", printed=printed, hint="Raise the time limit.")
        if first.verdict not in (Verdict.REFUTED, Verdict.UNDECIDED):
            return first
        try:  # the verdict stands even if the search for a correction runs out of time
            return worker.call(_compare, printed, reference, conditions, seconds=time_limit, megabytes=MEGABYTES)
        except Stopped:
            return first


def _compare(printed: str, reference: str, assume: Sequence[str], mend: bool = True) -> Finding:
    from checks.compare.formulas import compare_formulas  # SymPy loads in the worker alone

    return compare_formulas(printed, reference, assume, mend=mend)
