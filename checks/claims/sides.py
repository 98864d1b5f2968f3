"""One printed side against any derived value, and the findings on several sides as one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp
from sympy import Basic

from checks.claims.formulas import judge_formula, judge_values
from checks.claims.question import Question
from checks.compare.sites import apply
from checks.findings import Edit, Finding, Verdict
from checks.latex.tree import Node
from checks.quantities.roots import Root

GRAVITY = (Verdict.REFUTED, Verdict.UNREADABLE, Verdict.UNDECIDED, Verdict.CONDITIONAL, Verdict.AGREES, Verdict.PROVED)
MOST_MENDED_ENTRIES = 3  # a matrix with more wrong entries than this is simply another matrix


def combined(question: Question, findings: Sequence[Finding], names: Sequence[str] = ()) -> Finding:
    """The gravest of the findings on the pieces of one formula, with the edits of all. `names` name the pieces."""
    worst = min(findings, key=lambda finding: GRAVITY.index(finding.verdict))
    if len(findings) == 1 or worst.verdict.holds:
        return worst
    wrong = [k for k, finding in enumerate(findings) if finding.verdict is worst.verdict]
    where = f"{', '.join(names[k] for k in wrong).capitalize()}: " if names and len(wrong) < len(findings) else ""
    edits = tuple(sorted((edit for k in wrong for edit in findings[k].edits), key=lambda edit: edit.start))
    return replace(
        worst,
        reason=where + worst.reason,
        edits=edits,
        correction=apply(question.printed.text, edits) if edits else None,
        replacement=any(findings[k].replacement for k in wrong),
    )


def with_replacement(question: Question, finding: Finding, reference: Basic) -> Finding:
    """Where no small edit was found for a side, the derived form takes its place, in the paper's own names."""
    if not finding.replacement or len(finding.edits) != 1 or not isinstance(reference, sp.Expr) or reference.is_Matrix:
        return finding
    edits = (replace(finding.edits[0], new=question.shown(reference)),)
    return replace(finding, edits=edits, correction=apply(question.printed.text, edits))


def _mended_somehow(question: Question, finding: Finding, node: Node, reference: sp.Expr) -> Finding:
    if finding.verdict is not Verdict.REFUTED or finding.edits or question.quick or not question.mend:
        return finding
    if reference.has(Root):
        return finding
    edits = (Edit(node.start, node.end, question.printed.text[node.start : node.end], question.shown(reference)),)
    return replace(finding, edits=edits, correction=apply(question.printed.text, edits), replacement=True)


def judge_side(question: Question, node: Node, reference: Basic) -> Finding:
    """`reference` is a formula, a matrix, an interval, or a set of forms of which any one will do."""
    forms = list(reference.args) if isinstance(reference, sp.FiniteSet) else [reference]
    if forms[0].is_Matrix:
        findings = [_judge_matrix(question, node, form) for form in forms]
        return max(findings, key=lambda finding: GRAVITY.index(finding.verdict))
    if isinstance(reference, sp.Tuple):
        return _judge_list(question, node.bare(), reference)
    return _mended_somehow(question, judge_formula(question, node, forms), node, forms[0])


def _other_shape(what: str) -> Finding:
    return Finding(
        Verdict.UNDECIDED, f"The derived value is {what}, and the printed one is not.", hint="Check `is` and `by`."
    )


def _judge_list(question: Question, node: Node, reference: sp.Tuple) -> Finding:
    if node.kind != "group" or len(node.children) != len(reference):
        return _other_shape(f"a list of {len(reference)}")
    findings = [judge_side(question, item, value) for item, value in zip(node.children, reference, strict=True)]
    return combined(question, findings, [f"item {place}" for place in range(1, len(findings) + 1)])


def _judge_matrix(question: Question, node: Node, reference: sp.MatrixBase) -> Finding:
    printed = question.fixed(question.scope.value(node))
    if not printed.is_Matrix or printed.shape != reference.shape:
        return _other_shape(f"a {reference.rows} by {reference.cols} matrix")
    places = [(i, j) for i in range(reference.rows) for j in range(reference.cols)]
    looks = (judge_values(replace(question, quick=True), printed[place], reference[place]) for place in places)
    if question.quick:
        return next((look for look in looks if not look.verdict.holds), Finding(Verdict.AGREES, ""))
    wrong = [place for place, look in zip(places, looks, strict=True) if look.verdict is Verdict.REFUTED]
    if node.bare().kind == "matrix" and len(wrong) <= MOST_MENDED_ENTRIES:
        rows = node.bare().children
        findings = [judge_side(question, rows[i].children[j], reference[i, j]) for i, j in places]
        return combined(question, findings, [f"entry ({i + 1}, {j + 1})" for i, j in places])
    if not wrong:
        return combined(question, [judge_values(question, printed[place], reference[place]) for place in places])
    (i, j), finding = wrong[0], judge_values(question, printed[wrong[0]], reference[wrong[0]])
    reason = f"{len(wrong)} of the {len(places)} entries differ. The values shown are entry ({i + 1}, {j + 1})."
    return replace(finding, reason=reason) if finding.verdict is Verdict.REFUTED else finding
