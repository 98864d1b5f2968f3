"""The finding on one printed formula: every reading is tried, and only if all fail is it refuted and mended."""

from collections.abc import Sequence
from dataclasses import replace

from sympy import Expr, I, Tuple

from checks.compare.domain import ANYWHERE, EXACT, Domain, Slack
from checks.compare.equality import compare
from checks.compare.repair import Through, small_edits
from checks.compare.rounding import within_rounding
from checks.compare.screen import probably_equal
from checks.compare.sites import apply
from checks.compare.symbols import sharing_symbols
from checks.compare.working_out import worked_out
from checks.findings import Edit, Finding, Verdict
from checks.latex.errors import Undefined, Unreadable
from checks.latex.meaning import readings_with_choices
from checks.latex.notation import Notation
from checks.latex.printer import to_latex
from checks.latex.tree import Node

MOST_COMPARED = 8  # pairs of a reading and a reference that get a full comparison; the rest are only screened


def not_read(text: str, error: Unreadable) -> Finding:
    """The finding on a formula that has no meaning."""
    if isinstance(error, Undefined):
        hint = f"Define ${error.name}$." if error.name else None
        return Finding(Verdict.UNDECIDED, f"Not settled: {error.cause}.", printed=text, hint=hint)
    return Finding(Verdict.UNREADABLE, f"Not read: {error}.", printed=text)


def judge(
    text: str,
    node: Node,
    reference: Expr | Sequence[Expr],
    notation: Notation,
    domain: Domain = ANYWHERE,
    slack: Slack = EXACT,
    *,
    mend: bool = True,
    through: Through | None = None,
) -> Finding:
    """Judge `node`, a part of the parse of `text`, against a reference or any one of several.

    With `through`, it is `through(reading)` that should equal the reference.
    """
    references = [reference] if isinstance(reference, Expr) else list(reference)
    notation = sharing_symbols(notation, Tuple(*references), domain)
    try:
        found = readings_with_choices(node, notation)
    except Unreadable as error:
        return replace(not_read(text, error), derived=to_latex(references[0]))
    meanings = [through(meaning) if through else meaning for meaning in found]
    pairs = [(m, r) for r in references for m in meanings]
    pairs = [(m, r) for m, r in pairs if m.has(I) == r.has(I)] or pairs  # i is imaginary on both sides or on neither
    finding = replace(_best(pairs, domain, slack), printed=text)
    if finding.counterexample is None:
        return finding
    if not through and any(
        within_rounding(node, choices, each, notation, domain, slack)
        for choices in found.values()
        for each in references
    ):
        return Finding(Verdict.AGREES, "Equal to the digits printed.", printed=text, derived=finding.derived)
    target = worked_out(references[0], domain)
    finding = replace(finding, derived=to_latex(target))
    edits = small_edits(text, node, target, notation, domain, slack, through=through) if mend else None
    if edits:  # a series that diverges everywhere is a slip, and no formal expansion, if a small edit mends it
        reason = finding.reason if finding.verdict is Verdict.REFUTED else "The printed series diverges."
        return replace(
            finding, verdict=Verdict.REFUTED, reason=reason, hint=None, correction=apply(text, edits), edits=edits
        )
    if finding.verdict is not Verdict.REFUTED:
        return replace(finding, counterexample=None)
    if not mend or through:
        return finding
    whole = (Edit(node.start, node.end, text[node.start : node.end], finding.derived or ""),)
    return replace(finding, correction=apply(text, whole), edits=whole, replacement=True)


def _best(pairs: list[tuple[Expr, Expr]], domain: Domain, slack: Slack) -> Finding:
    """A reading that holds; else one that is not settled; else the likeliest one's refutation."""
    if len(pairs) == 1:
        return compare(*pairs[0], domain, slack)
    looks = [probably_equal(*pair, domain, slack) for pair in pairs]
    order = sorted(range(len(pairs)), key=lambda k: {True: 0, None: 1, False: 2}[looks[k]])
    findings: dict[int, Finding] = {}
    for k in order[:MOST_COMPARED]:
        if k and looks[k] is False and not domain.guessed:
            continue
        findings[k] = finding = compare(*pairs[k], domain, slack)
        if finding.verdict in (Verdict.PROVED, Verdict.AGREES):
            break
    if holding := [k for k, finding in findings.items() if finding.verdict.holds]:
        k = min(holding, key=lambda k: findings[k].verdict is Verdict.CONDITIONAL)
        reading = f" It is read as ${to_latex(pairs[k][0])}$." if pairs[k][0] != pairs[0][0] else ""
        return replace(findings[k], reason=findings[k].reason + reading)
    first = findings.get(0) or compare(*pairs[0], domain, slack)
    # A reading that has no value anywhere is no reading; one that is not refuted for any other cause may be meant.
    open_readings = (f for k, f in findings.items() if f.verdict is Verdict.UNDECIDED and looks[k] is not False)
    return next(open_readings, first) if first.verdict is Verdict.REFUTED else first
