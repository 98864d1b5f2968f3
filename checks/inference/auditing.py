"""A document as an audit: a claim for every side that asserts something, and a finding for every other display."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from checks.audit import Audit, Claim
from checks.auditfile.entries import Entry
from checks.documents.document import Display, Document, Heading, Tabular
from checks.documents.reading import read_document
from checks.findings import Finding, Verdict
from checks.inference.judging.examiner import Examiner
from checks.inference.judging.verdicts import finding_on
from checks.inference.outline.bindings import Strength
from checks.inference.outline.dependencies import Fingerprints
from checks.inference.outline.equations import Equation
from checks.inference.outline.paper import Paper
from checks.inference.outline.reader import read_equations
from checks.inference.outline.steps import claimed_places, computes, first_user, span_of
from checks.inference.overrides import Corrected, corrected
from checks.inference.simulations import judge_simulation_table
from checks.latex.errors import Unreadable

INLINE = "inline"


def infer_audit(path: Path, overrides: Entry | None = None) -> Audit:
    """The audit of a document. `overrides` is an audit file that corrects some of what would be inferred."""
    document = read_document(path)
    equations = read_equations(document)
    if overrides is None:
        outline = Corrected(Paper(equations, scanned=document.scanned))
    else:
        outline = corrected(equations, overrides, document.scanned)
    fingerprints = Fingerprints(outline.paper)
    claims = tuple(sorted(_claims(document, outline, fingerprints), key=_reading_order(document)))
    notes = (*document.notes, *outline.notes, *_notes(document, outline, claims))
    sources = frozenset(fingerprints.as_sources.values())
    return Audit(outline.id or path.stem, outline.title or document.title, claims, notes, conclude, sources)


def _reading_order(document: Document) -> Callable[[Claim], int]:
    """A sort key that keeps the equations' order, and puts each table and each empty display among them."""
    starts: dict[tuple[str | None, int], int] = {}
    for place, block in enumerate(document.blocks):
        statements = () if isinstance(block, Heading) else block.statements
        spans = [block.lines] if isinstance(block, Display | Tabular) else [s.lines for s in statements]
        for line in (line for first, last in spans for line in range(first, last + 1)):
            starts.setdefault((block.file, line), place)
    return lambda claim: starts.get((claim.blank.file, (claim.blank.lines or (0, 0))[0]), len(document.blocks))


def _claims(document: Document, outline: Corrected, fingerprints: Fingerprints) -> Iterator[Claim]:
    paper = outline.paper
    examiner = Examiner(paper)
    for equation in paper.equations:
        skipped = equation.statement.ignored or equation in outline.ignored or equation.is_supplied
        if skipped or not (equation.display or _asserts(paper, equation)):
            continue
        places = claimed_places(paper, equation)
        if not places:
            yield _settled(_not_an_equality(equation))
        for place in places:
            judge = partial(finding_on, examiner, equation, place)
            consulted = partial(_consulted, examiner, fingerprints, equation)
            yield Claim(_blank(paper, equation, place), f"{fingerprints.of(equation)}:{place}", judge, consulted)
    yield from (_settled(_without_formula(d)) for d in document.displays if not d.statements and not d.ignored)
    tables = (judge_simulation_table(block) for block in document.blocks if isinstance(block, Tabular))
    yield from map(_settled, filter(None, tables))


def _consulted(examiner: Examiner, fingerprints: Fingerprints, equation: Equation, _: Finding) -> list[str]:
    return [fingerprints.as_sources[source] for source in examiner.consultations.behind(equation)]


def _asserts(paper: Paper, equation: Equation) -> bool:
    """Whether mathematics in the prose is worth judging."""
    if not (equation.is_equality and equation.keys and all(side.node for side in equation.sides)):
        return False
    bindings = paper.bindings[equation]
    named = bindings and bindings[0].strength > Strength.POSSIBLE
    return bool(
        named or first_user(paper, equation) or any(map(computes, equation.nodes[: -1 if equation.head else None]))
    )


def _blank(paper: Paper, equation: Equation, place: int) -> Finding:
    statement, side = equation.statement, equation.sides[place]
    places, (start, end) = claimed_places(paper, equation), span_of(paper, equation, place)
    parts = [INLINE] if equation.display is None else []
    if equation.entry:
        parts.append(f"${equation.entry.key}$")
    elif equation.display and len(equation.display.statements) > 1 or not equation.display:
        parts += [f"${equation.written(0)}$"] if len(equation.written(0)) < 40 else []
    parts += [f"step {places.index(place) + 1}"] if len(places) > 1 else []
    return Finding(
        Verdict.UNDECIDED,
        "",
        label=statement.label_at(side.end - 1),
        part=", ".join(parts) or None,
        lines=statement.lines_of(side.start if start else 0, end),
        file=statement.file,
        printed=equation.text[start:end],
        claim=(kind := paper.kind_of(equation)) and f"the {kind}",
    )


def _not_an_equality(equation: Equation) -> Finding:
    statement = equation.statement
    fault: Unreadable | None = next((side.fault for side in equation.sides if side.fault), None)
    if any(side.relation == "sim" for side in equation.sides):
        verdict, reason = Verdict.DEFINITION, "It names the distribution of a variable."
    elif equation.head:
        verdict, reason = Verdict.DEFINITION, "It introduces notation."
    elif fault:
        verdict, reason = Verdict.UNREADABLE, f"Not read: {fault}."
    else:
        verdict, reason = Verdict.UNDECIDED, "Not checked: it is not an equality."
    return Finding(verdict, reason, statement.label, lines=statement.lines, file=statement.file, printed=equation.text)


def _without_formula(display: Display) -> Finding:
    label = str(display.labels[0]) if display.labels else ""
    reason = "Not read: the display holds no formula."
    return Finding(Verdict.UNREADABLE, reason, label, lines=display.lines, file=display.file, printed=display.text)


def _settled(finding: Finding) -> Claim:
    """A claim that needs no work."""
    return Claim(finding, repr(replace(finding, lines=None)), lambda: finding)


def _notes(document: Document, outline: Corrected, claims: Sequence[Claim]) -> Iterator[str]:
    ignored = sum(display.ignored for display in document.displays)
    if not claims and not ignored and not outline.ignored:
        yield "The document has no equations to check."
    elif not outline.paper.laws:
        yield "No density, cdf or survival function was found, so only self-contained statements could be checked."
    if ignored:
        yield f"Displays skipped by an `eqaudit: ignore` comment: {ignored}."
    if outline.ignored:
        yield f"Equations skipped by the audit file: {len(outline.ignored)}."


def conclude(findings: Sequence[Finding]) -> list[Finding]:
    """Keep, of the mathematics in the prose, only what was decided."""
    return [
        finding
        for finding in findings
        if not (finding.part or "").startswith(INLINE) or finding.verdict.holds or finding.verdict is Verdict.REFUTED
    ]
