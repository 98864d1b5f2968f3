"""The ways in which one claim can be taken, each ready to be judged."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

from checks.auditfile.contents import AuditFile, Formula, Quantity, Statement, formulas_in, merged
from checks.claims.dependence import definitions_used, put_in_as_printed, quantities_used
from checks.claims.kinds import KINDS
from checks.claims.question import Question
from checks.claims.scope import Reading, Scope
from checks.claims.titles import tree_of
from checks.compare.judge import not_read
from checks.findings import Finding, Verdict
from checks.latex.errors import Unreadable
from checks.quantities import QUANTITIES
from derive.derivation import DoesNotExist
from derive.distribution import abstract_function
from derive.errors import InputError
from numeric.evaluation import EvaluationError


@dataclass(frozen=True)
class Attempt:
    """One way to take a claim."""

    file: AuditFile
    statement: Statement
    printed: Formula | None
    reading: Reading = Reading()
    redefined: tuple[tuple[Formula, Quantity], ...] = ()  # names with another meaning than the paper gives them

    @property
    def scope(self) -> Scope:
        options = merged(self.statement.options, {"notation": dict(self.redefined)})
        return Scope(self.file, self.statement, options, self.reading)

    def finding(self, quick: bool = False, mend: bool = True) -> Finding:
        """What cannot be read or derived is a finding too."""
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

    @property
    def open_direction(self) -> str | None:
        """The family's abstract function, if the claim may depend on its direction and states none."""
        options, quantities = self.statement.options, quantities_used(self.file, self.statement)
        tails = any(QUANTITIES[each.kind].pointwise for each in quantities) or "sampling" in options
        if "monotone" in options or not tails:
            return None
        try:
            model = self.scope.setting.model
        except InputError:  # `finding` reports it
            return None
        function = abstract_function(model.family) if model else None
        return None if function is None else function.name

    @property
    def decreasing(self) -> Attempt:
        return replace(self, reading=replace(self.reading, decreasing=True))

    @property
    def seems_to_hold(self) -> bool:
        """Whether it passes the screen, in either direction."""
        return self.glance.holds or (self.open_direction is not None and self.decreasing.glance.holds)

    def taking(self, *taken: Statement) -> Attempt:
        """The attempt with just these claims taken as printed."""
        return replace(self, reading=replace(self.reading, taken=taken))


@lru_cache(maxsize=1024)
def _glance(attempt: Attempt) -> Verdict:
    return attempt.finding(quick=True).verdict


def _generic_ends(file: AuditFile, statement: Statement) -> tuple[bool, bool]:
    """Whether the claim prints a function's value at each end of the support, as B(d) or as B_{(d)}."""
    ends = file.families.get(statement.options.get("family", ""), {}).get("support", ())
    bodies = [each.body for each in definitions_used(file, statement) if not each.source]
    trees = filter(None, map(tree_of, (statement.printed, *formulas_in((statement.options.get("of"), *bodies)))))
    parts = [part for tree in trees for part in tree.walk()]
    arguments = {part.children[1].bare().key for part in parts if part.kind == "call"}
    arguments |= {
        each.bare().key for part in parts if part.name and "(" in part.name.subscript for each in part.children
    }
    low, high = [bool(end.node.name) and end.node.key in arguments for end in ends] or (False, False)
    return low, high


@lru_cache(maxsize=1024)
def first_attempt(file: AuditFile, statement: Statement) -> Attempt:
    """The claim as its file states it."""
    reading = Reading(generic_ends=_generic_ends(file, statement), taken=put_in_as_printed(file, statement))
    return Attempt(file, statement, statement.printed, reading)
