"""The finding on one claim: in each direction that the paper allows, in each scan's reading, and with its causes."""

from __future__ import annotations

from dataclasses import replace

from checks.auditfile.contents import AuditFile, Statement
from checks.claims.attempts import Attempt, first_attempt
from checks.claims.causes import Taken, causes_of, confusion_in
from checks.claims.kinds import KINDS
from checks.claims.question import Question
from checks.findings import Finding, ShownStep, Verdict
from checks.quantities import QUANTITIES


def _in_both_directions(attempt: Attempt) -> Finding:
    if (function := attempt.open_direction) is None:
        return attempt.finding()
    if attempt.glance is Verdict.REFUTED and attempt.decreasing.glance.holds:
        finding, direction = attempt.decreasing.finding(), "decreasing"
    else:
        finding, direction = attempt.finding(), "increasing"
    if not finding.verdict.holds or (direction == "increasing" and attempt.decreasing.glance is not Verdict.REFUTED):
        return finding
    reason = f"Right only if ${function}$ is {direction}, which the paper does not require. {finding.reason}"
    condition = rf"{function} \text{{ is {direction}}}"
    steps = (*finding.steps, *_other_direction(attempt.decreasing if direction == "increasing" else attempt))
    conditions = (condition, *finding.conditions)
    return replace(finding, verdict=Verdict.CONDITIONAL, reason=reason, conditions=conditions, steps=steps)


def _other_direction(attempt: Attempt) -> tuple[ShownStep, ...]:
    if attempt.statement.kind not in QUANTITIES or attempt.printed is None:
        return ()
    question = Question(attempt.scope, attempt.printed)
    derived = question.shown(question.fixed(question.scope.claimed().expression))
    return (ShownStep("In the other direction the derived form is this.", derived),)


def _citation(statement: Statement) -> str:
    if statement.label.startswith("after "):
        return f"the result {statement.label}"
    number = f"({statement.label})" if statement.label[:1].isdigit() else statement.label
    return f"{number}, {statement.part}," if statement.part else number


def _following(finding: Finding, causes: Taken, sentence: str) -> Finding:
    labels = tuple(dict.fromkeys(each.label for each in causes))
    cited = " and ".join(dict.fromkeys(map(_citation, causes)))
    return replace(finding, reason=f"{finding.reason} {sentence.format(cited)}", follows_from=labels)


def _by_what_it_uses(attempt: Attempt) -> Finding | None:
    """A formula that is right in itself, but takes a wrong one as printed. It needs no correction of its own."""
    used = attempt.reading.taken
    if not used or attempt.glance is not Verdict.REFUTED or not attempt.taking().seems_to_hold:
        return None
    finding = attempt.finding(mend=False)
    if finding.verdict is not Verdict.REFUTED:
        return finding
    return _following(finding, used, "It becomes right once {} is corrected.")


def _explained(attempt: Attempt, finding: Finding) -> Finding:
    """A refutation, with whatever cause is found."""
    if causes := causes_of(attempt):
        return _following(finding, causes, "It follows correctly from {} as printed.")
    confusion = confusion_in(attempt)
    return replace(finding, reason=f"{finding.reason} {confusion}") if confusion else finding


def _with_other_scan(attempt: Attempt, finding: Finding) -> Finding:
    options = attempt.statement.options
    if "scan_doubt" in options and finding.verdict is Verdict.REFUTED:
        finding = replace(finding, reason=f"{finding.reason} {options['scan_doubt']}", scan_fault=True)
    if "other_scan" not in options:
        return finding
    other = replace(attempt, printed=options["other_scan"])
    holds = other.seems_to_hold and (finding.verdict.holds or _in_both_directions(other).verdict.holds)
    step = ShownStep(
        f"The second scan has this reading, which {'holds' if holds else 'fails'}.", options["other_scan"].text
    )
    finding = replace(finding, steps=(*finding.steps, step))
    if finding.verdict.holds:
        return finding
    outcome = "holds, so the fault is probably the first scan's and not the paper's" if holds else "fails too"
    return replace(
        finding, reason=f"{finding.reason} The second scan's reading {outcome}.", scan_fault=holds or finding.scan_fault
    )


def judge_statement(file: AuditFile, statement: Statement) -> Finding:
    """The finding, without its label."""
    attempt = first_attempt(file, statement)
    if not KINDS[statement.kind].prints_formula:
        return attempt.finding()
    if (finding := _by_what_it_uses(attempt)) is None:
        finding = _in_both_directions(attempt)
        finding = _explained(attempt, finding) if finding.verdict is Verdict.REFUTED else finding
    return _with_other_scan(attempt, finding)
