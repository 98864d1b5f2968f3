"""The finding on one claim: in each direction that the paper allows, in each scan's reading, and with its causes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

from checks.auditfile.contents import AuditFile, Formula, Statement, formulas_in, merged
from checks.claims.causes import Taken, causes_among
from checks.claims.dependence import definitions_used, possible_causes, put_in_as_printed, quantities_used
from checks.claims.kinds import KINDS
from checks.claims.question import Question
from checks.claims.scope import Reading, Scope
from checks.claims.titles import tree_of
from checks.compare.judge import not_read
from checks.findings import Finding, ShownStep, Verdict
from checks.latex.errors import Unreadable
from checks.latex.survey import head_of
from checks.quantities import QUANTITIES
from derive.derivation import DoesNotExist
from derive.distribution import abstract_function
from derive.errors import InputError
from numeric.evaluation import EvaluationError


@dataclass(frozen=True)
class Attempt:
    """One way to judge a claim."""

    file: AuditFile
    statement: Statement
    printed: Formula | None
    reading: Reading
    rounded: bool = False  # with the values that the paper carried, in place of the exact ones

    @property
    def scope(self) -> Scope:
        options = self.statement.options
        options = merged(options, {"at": options["rounded"]}) if self.rounded else options
        return Scope(self.file, self.statement, options, self.reading)

    def finding(self, quick: bool = False, mend: bool = True) -> Finding:
        printed = self.printed or Formula("", self.statement.entry)
        try:
            return KINDS[self.statement.kind].judge(Question(self.scope, printed, mend=mend, quick=quick))
        except Unreadable as error:
            return not_read(printed.text, error)
        except DoesNotExist as error:
            return Finding(Verdict.UNDECIDED, f"There is nothing to compare it with: {error}.", hint="Check the model.")
        except (InputError, EvaluationError) as error:
            return Finding(Verdict.UNDECIDED, f"Not settled: {str(error).rstrip('.')}.")

    @property
    def glance(self) -> Verdict:
        """The verdict by a screen alone."""
        return _glance(self)

    def read_with(self, **changes: object) -> Attempt:
        return replace(self, reading=replace(self.reading, **changes))  # type: ignore[arg-type]


@lru_cache(maxsize=1024)
def _glance(attempt: Attempt) -> Verdict:
    return attempt.finding(quick=True).verdict


def _generic_ends(file: AuditFile, statement: Statement) -> tuple[bool, bool]:
    """Whether the claim prints a function's value at each end of the support, as B(d) or as B_{(d)}."""
    ends = file.families.get(statement.options.get("family", ""), {}).get("support", ())
    bodies = [each.body for each in definitions_used(file, statement) if not each.source]
    trees = filter(None, map(tree_of, (statement.printed, *formulas_in((statement.options.get("of"), *bodies)))))
    parts = [part for tree in trees for part in tree.walk()]
    arguments = {part.children[1].bare().key for part in parts if part.kind == "call" and head_of(part).name}
    arguments |= {part.children[0].bare().key for part in parts if part.name and part.name.subscript.startswith("(")}
    low, high = [bool(end.node.name) and end.node.key in arguments for end in ends] or (False, False)
    return low, high


def first_attempt(file: AuditFile, statement: Statement) -> Attempt:
    """The claim as its file states it."""
    reading = Reading(generic_ends=_generic_ends(file, statement), taken=put_in_as_printed(file, statement))
    return Attempt(file, statement, statement.printed, reading)


def _open_direction(attempt: Attempt) -> str | None:
    """The family's abstract function, if the claim may depend on its direction and states none."""
    options = attempt.statement.options
    tails = any(QUANTITIES[each.kind].pointwise for each in quantities_used(attempt.file, attempt.statement))
    if "monotone" in options or not (tails or "sampling" in options) or not attempt.file.families:
        return None
    model = attempt.scope.setting.model
    function = abstract_function(model.family) if model else None
    return None if function is None else function.name


def _in_both_directions(attempt: Attempt) -> Finding:
    if (function := _open_direction(attempt)) is None:
        return attempt.finding()
    falling = attempt.read_with(decreasing=True)
    if falling.glance.holds and attempt.glance is Verdict.REFUTED:
        finding, direction = falling.finding(), "decreasing"
    else:
        finding, direction = attempt.finding(), "increasing"
        if falling.glance is not Verdict.REFUTED:
            return finding
    if not finding.verdict.holds:
        return finding
    reason = f"Right only if ${function}$ is {direction}, which the paper does not require. {finding.reason}"
    condition = rf"{function} \text{{ is {direction}}}"
    return replace(finding, verdict=Verdict.CONDITIONAL, reason=reason, conditions=(condition, *finding.conditions))


def _holds(attempt: Attempt) -> bool:
    return attempt.glance.holds or (bool(_open_direction(attempt)) and attempt.read_with(decreasing=True).glance.holds)


def _is_wrong(file: AuditFile, statement: Statement) -> bool:
    attempt = first_attempt(file, statement)
    return attempt.glance is Verdict.REFUTED and not _holds(attempt)


def _cited(statements: Taken) -> str:
    return ", ".join(dict.fromkeys(f"({each.label})" for each in statements))


def _by_what_it_uses(attempt: Attempt) -> Finding | None:
    """A formula that is right in itself, but takes a wrong one as printed. It needs no correction of its own."""
    used = attempt.reading.taken
    if not used or attempt.glance is not Verdict.REFUTED or not attempt.read_with(taken=()).glance.holds:
        return None
    finding = attempt.finding(mend=False)
    if finding.verdict is not Verdict.REFUTED:
        return finding
    reason = f"Wrong only through {_cited(used)}, which it uses as printed."
    return replace(finding, reason=reason, follows_from=tuple(dict.fromkeys(each.label for each in used)))


def _with_causes(attempt: Attempt, finding: Finding) -> Finding:
    file, used = attempt.file, attempt.reading.taken
    suspects = [each for each in possible_causes(file, attempt.statement) if _is_wrong(file, each)]
    causes = causes_among(suspects, lambda taken: _holds(attempt.read_with(taken=(*taken, *used))))
    if not causes:
        return finding
    reason = f"{finding.reason} It follows correctly from {_cited(causes)} as printed."
    return replace(finding, reason=reason, follows_from=tuple(dict.fromkeys(each.label for each in causes)))


def _with_other_scan(attempt: Attempt, finding: Finding) -> Finding:
    options = attempt.statement.options
    if "scan_doubt" in options and finding.verdict is Verdict.REFUTED:
        finding = replace(finding, reason=f"{finding.reason} {options['scan_doubt']}", scan_fault=True)
    if "other_scan" not in options:
        return finding
    other = replace(attempt, printed=options["other_scan"])
    confirmed = _holds(other) and (finding.verdict.holds or _in_both_directions(other).verdict.holds)
    outcome = "holds" if confirmed else "does not hold"
    steps = (
        *finding.steps,
        ShownStep(f"The other scan has this reading, which {outcome}.", options["other_scan"].text),
    )
    if finding.verdict.holds:
        return replace(finding, steps=steps)
    if not confirmed:
        return replace(finding, reason=f"{finding.reason} The second scan's reading fails too.", steps=steps)
    reason = (
        f"{finding.reason} The second scan's reading holds, so the fault is probably this scan's and not the paper's."
    )
    return replace(finding, reason=reason, steps=steps, scan_fault=True)


def judge_statement(file: AuditFile, statement: Statement) -> Finding:
    """The finding, without its label."""
    attempt = first_attempt(file, statement)
    if not KINDS[statement.kind].prints_formula:
        return attempt.finding()
    finding = _by_what_it_uses(attempt) or _in_both_directions(attempt)
    if finding.verdict is Verdict.REFUTED and "rounded" in statement.options:
        carried = replace(attempt, rounded=True).finding()
        reason = f"Right for the rounded values that the paper carries; from the exact ones it is {finding.derived}."
        finding = replace(carried, reason=reason) if carried.verdict.holds else finding
    if finding.verdict is Verdict.REFUTED and not finding.follows_from:
        finding = _with_causes(attempt, finding)
    return _with_other_scan(attempt, finding)
