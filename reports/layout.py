"""What goes where in a report, for LaTeX and HTML alike."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from checks.findings import Finding, PaperFindings, ShownStep, Verdict
from reports.notation import foreign_functions
from reports.wording import UNCHECKED, Tally, causes_note, claim_name, errors_in_order, line_range, tally

_LONG_FORM = 500  # characters of LaTeX: about three lines
_WORTH_CITING = 2  # steps: fewer are repeated, as a reference to them would be no shorter
_MERELY_DEFINES = re.compile(r"It (defines \$[^$]*\$|introduces notation or a setting, and asserts nothing)\.")


@dataclass(frozen=True)
class Entry:
    """One claim in a report.

    The first `shared` steps of its derivation are already shown under `shared_with`, and its derived form, if that is
    long, under `derived_as`.
    """

    finding: Finding
    anchor: str
    shared: int = 0
    shared_with: "Entry | None" = None
    derived_as: "Entry | None" = None

    @property
    def name(self) -> str:
        return claim_name(self.finding)

    @property
    def own_steps(self) -> tuple[ShownStep, ...]:
        return self.finding.steps[self.shared :]

    @property
    def shared_steps(self) -> str:
        """The words before the name of `shared_with`."""
        steps = f"1 {'and' if self.shared == 2 else 'to'} {self.shared}"
        if self.own_steps:
            return f"Steps {steps} are as for"
        whole = self.shared_with is None or len(self.shared_with.finding.steps) == self.shared
        return "As for" if whole else f"As steps {steps} of"

    @property
    def formulas(self) -> list[str | None]:
        """The formulas that the audit wrote, and not the paper."""
        return [self.finding.derived, *(step.formula for step in self.finding.steps)]

    @property
    def reason(self) -> str:
        """The reason, unless it says only that a definition is one."""
        return "" if self.finding.claim and _MERELY_DEFINES.fullmatch(self.finding.reason) else self.finding.reason

    @property
    def hint(self) -> str:
        """What would settle the claim, without a second copy of the derived form."""
        hint = self.finding.hint or ""
        return hint.replace(f"be ${self.finding.derived}$", "be the derived form") if self.shows_derived else hint

    @property
    def asides(self) -> list[str]:
        """What stands beside the name: its causes, and its lines unless they are its name."""
        lines = line_range(self.finding) if self.finding.label else ""
        return [aside for aside in (causes_note(self.finding), lines) if aside]

    @property
    def needs_scan_warning(self) -> bool:
        """Whether the scan may be at fault, and the reason does not say so itself."""
        return self.finding.scan_fault and "scan" not in self.finding.reason

    @property
    def shows_derived(self) -> bool:
        """Whether the derived form adds anything to the correction."""
        derived = self.finding.derived or ""
        return bool(derived) and not (self.finding.replacement and derived in (self.finding.correction or ""))


@dataclass(frozen=True)
class Layout:
    """A paper's claims in the sections of its report. `foreign` is as `notation.explained` takes it."""

    paper: PaperFindings
    tally: Tally
    foreign: list[str]
    errors: list[Entry]
    consequences: list[Entry]
    conditional: list[Entry]
    unchecked: list[Entry]
    holding: list[Entry]
    definitions: list[Entry]

    @property
    def sections(self) -> list[tuple[str, list[Entry]]]:
        """The headings and entries of the sections that have any."""
        sections = {
            "Errors": self.errors,
            "Consequences of earlier errors": self.consequences,
            "Right under a condition": self.conditional,
            "Not checked": self.unchecked,
            "Claims that hold": self.holding,
            "Definitions": self.definitions,
        }
        return [(heading, entries) for heading, entries in sections.items() if entries]


def lay_out(paper: PaperFindings) -> Layout:
    """Sort the claims of `paper` into sections."""
    shown: dict[object, Entry] = {}
    anchors = iter(range(1, len(paper.claims) + 1))

    def entries(findings: Sequence[Finding]) -> list[Entry]:
        return [_entry(finding, f"claim-{next(anchors)}", shown) for finding in findings]

    def having(*verdicts: Verdict) -> list[Finding]:
        return [claim for claim in paper.claims if claim.verdict in verdicts]

    errors, consequences = errors_in_order(paper)
    groups = (
        sorted(errors, key=lambda finding: finding.scan_fault),
        consequences,
        having(Verdict.CONDITIONAL),
        having(*UNCHECKED),
        having(Verdict.PROVED, Verdict.AGREES),
        having(Verdict.DEFINITION),
    )
    return Layout(paper, tally(paper.claims), foreign_functions(paper), *map(entries, groups))


def _entry(finding: Finding, anchor: str, shown: dict[object, Entry]) -> Entry:
    """`shown` holds the entry under which each opening run of steps, and each long derived form, first appears."""
    openings = [finding.steps[:count] for count in range(len(finding.steps), _WORTH_CITING - 1, -1)]
    known = next((opening for opening in openings if opening in shown), ())
    entry = Entry(finding, anchor, len(known), shown.get(known), shown.get(finding.derived))
    if entry.shows_derived and len(finding.derived or "") > _LONG_FORM:
        shown.setdefault(finding.derived, entry)
    for opening in openings:
        shown.setdefault(opening, entry)
    return entry
