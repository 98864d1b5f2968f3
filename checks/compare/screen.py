"""A quick look at whether two expressions are equal. It proposes; only `equality.compare` decides."""

from itertools import islice

from sympy import Expr

from checks.compare.domain import ANYWHERE, EXACT, Domain, Slack
from checks.compare.problem import Unsettled, pose
from checks.compare.trials import Outcome, places, try_roughly
from derive.reuse import reusable

EQUAL_POINTS = 3
MISSES = 4  # points at which the reference has a real value and the other side none
MOST_POINTS = 16
_MISSED = (Outcome.PRINTED_NOT_REAL, Outcome.PRINTED_DIVERGES, Outcome.PRINTED_UNDEFINED)


@reusable
def probably_equal(printed: Expr, reference: Expr, domain: Domain = ANYWHERE, slack: Slack = EXACT) -> bool | None:
    """Whether the sides agree to 6 digits at a few ordinary points; None if too few points have values."""
    try:
        problem = pose(printed, reference, domain, slack)
    except Unsettled:
        return printed == reference or None
    equal = missed = unable = undefined = 0
    for case, point in islice(places(problem), MOST_POINTS):
        outcome = try_roughly(case, point).outcome
        equal += outcome is Outcome.EQUAL
        missed += outcome in _MISSED
        undefined += outcome is Outcome.PRINTED_UNDEFINED
        unable += outcome is Outcome.UNABLE
        if outcome is Outcome.DIFFERENT or (missed >= MISSES and not equal):
            return False
        if equal >= EQUAL_POINTS or unable >= MISSES:
            break
    return equal > undefined if equal else False if missed else None
