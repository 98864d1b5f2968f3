"""What a paper's generated module holds: each quantity that its claims are about, and how the printed forms fare."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from sympy import Expr, Sum, Symbol

from checks.claims.catalogue import DerivedQuantity
from checks.findings import Finding, Verdict
from checks.targets import load_quantities
from numeric.codegen.catalogue import likelihood_derivatives
from numeric.codegen.quantity import Quantity

LONGEST_EDIT = 60  # a longer change is better shown by the formula above it


def paper_quantities(path: Path, findings: Sequence[Finding]) -> Iterator[Quantity]:
    """The quantities of an audit file, in the paper's order. `findings` are those of its audit."""
    derived, judged = load_quantities(path), {_identity(finding): finding for finding in findings}
    for found in derived:
        notes = dict.fromkeys(_note(judged.get(_identity(claim.blank), claim.blank)) for claim in found.claims)
        summary = f"{found.summary[:1].upper()}{found.summary[1:]}."
        yield Quantity(found.name, summary, found.derivation, found.model, _statistics(found), notes=tuple(notes))
    expanded = [found.model for found in derived if found.name.startswith("lindley")]
    if expanded:
        yield likelihood_derivatives(expanded[0])


def _identity(finding: Finding) -> tuple[object, ...]:
    return finding.label, finding.part, finding.printed


def _statistics(found: DerivedQuantity) -> dict[Symbol, Expr]:
    """The paper's names for sums over the data alone."""
    parameters = found.model.family.parameters
    return {
        name: total
        for name, total in found.abbreviations.items()
        if isinstance(total, Sum) and not total.has(*parameters) and total != found.derivation.expression
    }


def _note(finding: Finding) -> str:
    place = f"Equation ({finding.label})" if finding.label[:1].isdigit() else f"The paper, {finding.label}"
    place += f", {finding.part}" if finding.part else ""
    return f"{place}: {_difference(finding)}"


def _difference(finding: Finding) -> str:
    if finding.verdict is Verdict.CONDITIONAL:
        needed = " and ".join(f"${condition}$" for condition in finding.conditions)
        return f"the printed form holds only if {needed}." if needed else f"right under a condition. {finding.reason}"
    if finding.verdict.holds:
        return "the printed form is equal to this."
    if finding.verdict is not Verdict.REFUTED:
        return f"the printed form was not compared with this ({finding.verdict})."
    if (
        finding.replacement
        or not finding.edits
        or any(len(edit.old + edit.new) > LONGEST_EDIT for edit in finding.edits)
    ):
        return f"the printed form, ${finding.printed}$, is wrong, and no small change mends it."
    changes = " and ".join(_change(edit.old.strip(), edit.new.strip()) for edit in finding.edits)
    return f"the printed form is wrong: it {changes}. Mended, it reads ${finding.correction}$."


def _change(old: str, new: str) -> str:
    if old and new:
        return f"has `{old}` for `{new}`"
    return f"lacks `{new}`" if new else f"has a stray `{old}`"
