"""The verdict on whether two expressions are equal."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

import sympy as sp
from sympy import Expr

from checks.compare import counterexample
from checks.compare.domain import ANYWHERE, EXACT, Domain, Slack
from checks.compare.problem import Problem, Unsettled, pose
from checks.compare.proof import REFUSALS, prove
from checks.compare.regions import inside_radius, separating
from checks.compare.trials import DIGITS, Outcome, Trial, places, try_precisely, try_roughly
from checks.compare.working_out import with_single_integrals
from checks.findings import Finding, Verdict
from checks.latex.printer import to_latex
from derive.reuse import reusable

AGREEING_POINTS = 20
SPARE_POINTS = 4  # tried beyond those, since the last ones may fail at full precision
CONFIRMING_POINTS = 2  # at full precision, for a proof
DIFFERING_POINTS = 6  # with no equal point among them, the sides are simply different
REGION_POINTS = 3  # equal at so many unrelated points is no accident
MOST_UNABLE = 12
MOST_DIVERGENT = 30

Survey = dict[Outcome, list[Trial]]


@reusable
def compare(printed: Expr, reference: Expr, domain: Domain = ANYWHERE, slack: Slack = EXACT) -> Finding:
    """Judge `printed` against `reference` on a domain."""
    try:
        left, right = (with_single_integrals(sp.S(side), domain) for side in (printed, reference))
        finding = _decide(pose(left, right, domain, slack), domain.guessed)
    except Unsettled as cause:
        if printed == reference:
            finding = Finding(Verdict.PROVED, "The two sides are the same expression.")
        else:
            finding = Finding(Verdict.UNDECIDED, f"Not settled: {cause}.", hint="Give the missing definition.")
    except REFUSALS as error:
        finding = Finding(Verdict.UNDECIDED, f"Not settled: the expressions could not be compared ({error}).")
    return replace(finding, derived=to_latex(reference))


def _survey(problem: Problem, guessed: bool) -> Survey:
    """Try points roughly until the picture is clear."""
    seen: Survey = defaultdict(list)
    for case, point in places(problem):
        trial = try_roughly(case, point)
        if trial.outcome is Outcome.UNABLE and "double" in trial.trouble:  # merely too small or too large
            trial = try_precisely(case, point, counterexample.FIRST_DIGITS)
        seen[trial.outcome].append(trial)
        equal, different = len(seen[Outcome.EQUAL]), len(seen[Outcome.DIFFERENT])
        failed = len(seen[Outcome.PRINTED_DIVERGES]) + len(seen[Outcome.REFERENCE_DIVERGES])
        if (
            equal >= AGREEING_POINTS + SPARE_POINTS
            or different >= (AGREEING_POINTS if guessed else DIFFERING_POINTS) + equal
            or len(seen[Outcome.UNABLE]) >= MOST_UNABLE + 2 * equal
            or (failed >= MOST_DIVERGENT and not equal)
        ):
            break
    return seen


def _decide(problem: Problem, guessed: bool) -> Finding:
    inside, bounds = inside_radius(problem) or (problem, ())
    finding = _decide_at_points(inside, guessed)
    if bounds and finding.verdict in (Verdict.PROVED, Verdict.AGREES):
        converging = _conditional(tuple(map(to_latex, bounds)), diverges=True)
        return replace(converging, reason=f"{converging.reason} {finding.reason}")
    return finding


def _decide_at_points(problem: Problem, guessed: bool) -> Finding:
    seen = _survey(problem, guessed)
    equal, different = seen[Outcome.EQUAL], seen[Outcome.DIFFERENT]
    unreal = [] if different else seen[Outcome.PRINTED_NOT_REAL]
    only_a_branch = all(abs(abs(t.printed) - abs(t.reference)) <= 1e-6 * abs(t.reference) for t in unreal)
    excused = equal and (_is_region(equal, different) and guessed if different else guessed or only_a_branch)
    if not excused and (refutation := _refute(different or unreal, problem)):
        return refutation
    if not equal:
        return _without_values(seen, problem)
    if different and not excused:
        return Finding(Verdict.UNDECIDED, "The sides seem to differ, but a second evaluation does not bear that out.")
    if len(undefined := seen[Outcome.PRINTED_UNDEFINED]) > len(equal) and not separating(equal, undefined):
        reason = f"The printed formula has no value at most of the points tried: {undefined[0].trouble}."
        return Finding(Verdict.UNDECIDED, reason, hint="State the ranges of the symbols.")
    finding = _accept(problem, equal, lenient=bool(different))
    failing = [*different, *seen[Outcome.PRINTED_NOT_REAL], *seen[Outcome.PRINTED_DIVERGES]]
    failing += seen[Outcome.REFERENCE_DIVERGES]
    return _under_condition(equal, failing) if failing and finding.verdict.holds else finding


def _is_region(equal: list[Trial], different: list[Trial]) -> bool:
    """Whether the sides are equal on a whole part of the domain, and not just at a special value such as n = 1."""
    if len(equal) < REGION_POINTS:
        return False
    varied = {name for name in equal[0].point if len({t.point.get(name) for t in (*equal, *different)}) > 1}
    spread = all(len({t.point.get(name) for t in equal}) > 1 for name in varied)
    exact = all(try_precisely(t.case, t.point).outcome is Outcome.EQUAL for t in equal[:REGION_POINTS])
    return spread and exact and bool(separating(equal, different))


def _refute(trials: Iterable[Trial], problem: Problem) -> Finding | None:
    for trial in list(trials)[:DIFFERING_POINTS]:
        for attempt in (counterexample.simplest(trial), trial):
            if evidence := counterexample.confirm(attempt):
                reason = {
                    Outcome.PRINTED_NOT_REAL: "The printed formula is not a real number where the derived one is.",
                    Outcome.PRINTED_DIVERGES: "The printed formula diverges where the derived one is finite.",
                }.get(trial.outcome, "The printed formula differs from the derived one.")
                plots = () if problem.remark else counterexample.plot(attempt)
                return Finding(
                    Verdict.REFUTED, f"{reason} {problem.remark}".strip(), counterexample=evidence, plots=plots
                )
    return None


def _without_values(seen: Survey, problem: Problem) -> Finding:
    """No point had two values. A series that diverges everywhere may be meant formally, so it is not accused."""
    diverging = seen[Outcome.PRINTED_DIVERGES]
    sure = len(diverging) >= MOST_DIVERGENT or (diverging and not diverging[0].point)
    if sure and (refutation := _refute(diverging, problem)):
        if not diverging[0].case.printed.has(sp.Sum):
            return refutation
        reason = "The printed series diverges at every point tried; it may be meant as a formal expansion."
        return replace(refutation, verdict=Verdict.UNDECIDED, reason=reason, hint="State where the series converges.")
    trials = [trial for found in seen.values() for trial in found]
    if not trials:
        return Finding(Verdict.UNDECIDED, "No point was found that meets the conditions.", hint="Check the conditions.")
    if problem.exact.printed == problem.exact.reference:
        return Finding(Verdict.PROVED, "The two sides are the same expression.")
    commonest = max(seen.values(), key=len)[0]
    side = (
        "The reference"
        if commonest.reference is None or commonest.outcome is Outcome.OUTSIDE
        else "The printed formula"
    )
    reason = f"{side} could not be evaluated at any point tried: {commonest.trouble or 'it is not a real number'}."
    return Finding(Verdict.UNDECIDED, reason, hint="State the ranges of the symbols.")


def _accept(problem: Problem, equal: list[Trial], lenient: bool) -> Finding:
    """Prove the equality and confirm it, or else check it to full precision at every point."""
    method = None if lenient else prove(problem.exact)
    constant = not equal[0].point
    wanted = 1 if constant else CONFIRMING_POINTS if method else AGREEING_POINTS
    agreed = unable = 0
    for rough in equal:
        trial = try_precisely(rough.case, rough.point)
        if trial.outcome is Outcome.DIFFERENT and not lenient:
            unsure = Finding(Verdict.UNDECIDED, "The sides differ in their last digits, by less than can be confirmed.")
            return _refute([trial], problem) or unsure
        agreed += trial.outcome is Outcome.EQUAL
        unable += trial.outcome is Outcome.UNABLE
        if agreed >= wanted or unable > (0 if method else SPARE_POINTS):
            break
    if method:
        return Finding(Verdict.PROVED, f"Proved {method}; confirmed numerically.")
    if agreed >= wanted or (lenient and agreed >= REGION_POINTS):
        where = "" if constant else f" at {agreed} points"
        return Finding(Verdict.AGREES, f"Equal to {DIGITS} digits{where}; no proof was found.")
    reason = f"The sides agree wherever both could be evaluated, but only {agreed} points reached {DIGITS} digits."
    return Finding(Verdict.UNDECIDED, reason, hint="State the ranges of the symbols, or give a closed form.")


def _under_condition(equal: list[Trial], failing: list[Trial]) -> Finding:
    diverges = failing[0].outcome in (Outcome.PRINTED_DIVERGES, Outcome.REFERENCE_DIVERGES)
    return _conditional(tuple(map(to_latex, separating(equal, failing))), diverges)


def _conditional(conditions: tuple[str, ...], diverges: bool) -> Finding:
    where = " and ".join(f"${condition}$" for condition in conditions)
    if diverges:
        reason = f"Right where the series or integral converges{', that is for ' + where if where else ''}."
    else:
        reason = f"Right for {where}, which is not stated." if where else "Right wherever the printed formula is real."
    return Finding(Verdict.CONDITIONAL, reason, conditions=conditions)
