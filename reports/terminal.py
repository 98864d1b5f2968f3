"""Findings in a terminal. Colour only adds to marks that survive a pipe: «wrong → right»."""

import os
from typing import TextIO

from rich.console import Console
from rich.text import Text

from checks.findings import Counterexample, Finding, PaperFindings, Verdict
from reports.escaping import printable
from reports.formulas.as_text import plain_formula, plain_prose
from reports.wording import (
    causes_note,
    cited,
    claim_name,
    errors_in_order,
    point,
    sentence,
    sound_edits,
    tally,
)

_STYLES = {
    Verdict.PROVED: "green",
    Verdict.AGREES: "green",
    Verdict.CONDITIONAL: "cyan",
    Verdict.REFUTED: "bold red",
    Verdict.UNDECIDED: "yellow",
    Verdict.UNREADABLE: "yellow",
    Verdict.DEFINITION: "dim",
}
_VERDICT_WIDTH = max(map(len, Verdict))
_WIDEST_NAME = 24  # a longer name pushes its own line along, and no other
_CONTEXT = 36  # characters of a formula kept on each side of an edit
_LONGEST = 300  # characters of a formula or a reason in a claim's line


def open_console(stream: TextIO | None = None) -> Console:
    """A console on `stream` (by default standard output) that never wraps lines and reads no markup in text."""
    return Console(file=stream, markup=False, emoji=False, highlight=False, soft_wrap=True)


def show_finding(finding: Finding, console: Console | None = None) -> None:
    """Print one finding with all its evidence."""
    console = console or open_console()
    console.print(Text.assemble((finding.verdict.value, _STYLES[finding.verdict]), ": ", plain_prose(finding.reason)))
    marked = _marked(finding, context=None) if sound_edits(finding) and not finding.replacement else None
    details = {
        "printed": marked or printable(finding.printed),
        "derived": printable(finding.derived or ""),
        "replace by" if finding.replacement else "correction": printable(finding.correction or ""),
        "where": ", ".join(map(plain_formula, finding.conditions)),
        "differs": _counterexample(finding.counterexample) if finding.counterexample else "",
        "hint": plain_prose(finding.hint or ""),
    }
    for name, detail in details.items():
        if detail:
            console.print(Text.assemble((f"  {name:<11} ", "dim"), detail))


def show_paper(paper: PaperFindings, console: Console, brief: bool = False) -> None:
    """Print a line for each claim, or if `brief` for each refuted one, and a summary that accounts for all."""
    claims = [claim for claim in paper.claims if claim.verdict is Verdict.REFUTED or not brief]
    if not brief:
        console.print(Text(plain_prose(f"{paper.id}: {paper.title}" if paper.title else paper.id), "bold"))
    heads = [_head(paper, claim) for claim in claims]
    widest = _WIDEST_NAME + (len(paper.source) if any(claim.lines for claim in claims) else 0)
    width = max((len(head) for head in heads if len(head) <= widest), default=0)
    for head, claim in zip(heads, claims, strict=True):
        verdict = (f"{claim.verdict.value:<{_VERDICT_WIDTH}}", _STYLES[claim.verdict])
        part = plain_prose(f"{claim.part}: ") if claim.part else ""
        console.print(Text.assemble(f"{head:<{width}}  ", verdict, "  ", part, _gist(claim)))
    if brief:
        console.print(Text.assemble((printable(paper.source or paper.id), "bold"), ": ", tally(paper.claims).sentence))
    else:
        _show_summary(paper, console)


def _head(paper: PaperFindings, claim: Finding) -> str:
    """`file:line: (label)`, which an editor can jump to, or the label alone."""
    label = plain_prose(cited(claim.label))
    if claim.lines is None:
        return label or "unnumbered"
    file = os.path.join(os.path.dirname(paper.source), claim.file) if claim.file else paper.source or paper.id
    return f"{printable(file)}:{claim.lines[0]}: {label}"


def _gist(claim: Finding) -> Text:
    """The rest of a claim's line: what it claims if it holds, and otherwise what is the matter."""
    if claim.verdict is Verdict.REFUTED:
        asides = (causes_note(claim), "may be a fault of the scan" if claim.scan_fault else "")
        return Text.assemble(_fault(claim), *((f"  ({printable(aside)})", "dim") for aside in asides if aside))
    if claim.verdict in (Verdict.PROVED, Verdict.AGREES, Verdict.DEFINITION):
        return Text(
            _short(plain_prose(claim.claim) or plain_formula(claim.printed) or plain_prose(claim.reason)), "dim"
        )
    return Text(" ".join(_short(plain_prose(sentence(prose))) for prose in (claim.reason, claim.hint) if prose))


def _fault(claim: Finding) -> Text:
    if sound_edits(claim) and not claim.replacement:
        return _marked(claim, _CONTEXT)
    if claim.correction:
        wrong, right = (_short(plain_formula(formula)) for formula in (claim.printed, claim.correction))
        return Text.assemble(_change(wrong, right), ("  (replaced whole)", "dim"))
    return Text(plain_prose(claim.reason))


def _change(old: str, new: str) -> Text:
    wrong, right = (old.strip(), "bold red"), (new.strip(), "bold green")
    if old.strip() and new.strip():
        return Text.assemble("«", wrong, " → ", right, "»")
    return Text.assemble("«insert ", right, "»") if new.strip() else Text.assemble("«delete ", wrong, "»")


def _marked(finding: Finding, context: int | None) -> Text:
    """The printed formula with each wrong part and its correction side by side, and `context` characters round them."""
    text, position = Text(), 0
    for edit in sound_edits(finding):
        text.append(_elided(finding.printed[position : edit.start], context if position else 0, context))
        text.append(_change(printable(finding.printed[edit.start : edit.end]), printable(edit.new)))
        position = edit.end
    return text.append(_elided(finding.printed[position:], context, 0))


def _elided(source: str, head: int | None, tail: int | None) -> str:
    """The first `head` and last `tail` characters of `source`, cut at spaces; all of it if either is None."""
    text = printable(source)
    if head is None or tail is None or len(text) <= head + tail + _CONTEXT:
        return text
    start, end = text[:head], text[len(text) - tail :]
    return f"{start.rpartition(' ')[0] or start} ... {end.partition(' ')[2] or end}".strip(" " if not head else "")


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST]} ..."


def _counterexample(example: Counterexample) -> str:
    place = f"at {plain_prose(point(example))}: " if example.at else ""
    return printable(f"{place}printed {example.printed}, derived {example.derived}")


def _show_summary(paper: PaperFindings, console: Console) -> None:
    console.print()
    for note in paper.notes:
        console.print(Text(f"Note: {plain_prose(note)}", "dim"))
    counts = tally(paper.claims)
    console.print(Text(counts.sentence, "bold"))
    if counts.total:
        parts = [Text(f"{counts.verdicts[v]} {v.value}", _STYLES[v]) for v in Verdict if counts.verdicts[v]]
        console.print(Text.assemble("  ", Text(", ").join(parts)))
    for heading, claims in zip(("Errors", "Their consequences"), errors_in_order(paper), strict=True):
        if claims:
            names = dict.fromkeys(cited(claim.label) or claim_name(claim) for claim in claims)
            console.print(f"  {heading}: {plain_prose(', '.join(names))}")
    console.print()
