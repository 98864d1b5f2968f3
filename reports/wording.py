"""What every kind of report says alike: a claim's name, a paper's summary, the order of its errors."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from checks.findings import Counterexample, Edit, Finding, PaperFindings, ShownStep, Verdict
from reports.formulas.shapes import Span

MEANINGS = {
    Verdict.PROVED: "the difference reduces to zero, and numbers confirm it",
    Verdict.AGREES: "equal at every point tried, or to the printed digits",
    Verdict.CONDITIONAL: "right only under a condition that is not stated",
    Verdict.REFUTED: "wrong at a point that the paper allows",
    Verdict.UNDECIDED: "read, but not settled",
    Verdict.UNREADABLE: "could not be read",
    Verdict.DEFINITION: "introduces notation and asserts nothing",
}
UNCHECKED = (Verdict.UNDECIDED, Verdict.UNREADABLE)
CELL_MEANINGS = {  # of the statuses that are marked
    "rounding": "differs by rounding",
    "approximation": "within the error of the paper's approximation",
    "misprint": "misprint",
    "impossible": "impossible value",
}
_EQUATION_NUMBER = re.compile(r"^(after |before |)([A-Z]{0,2}\.?\d[\d.\-]*[a-z']{0,3})$")
_LABEL_KEY = re.compile(r"(?![A-Z][a-z]+$)[\w:.\-]+")  # as in \label{eq:cdf}, but not a word such as Appendix
_SENTENCE = re.compile(r"(?:\$[^$]*\$|[^$])*?(?<!\b\w\.\w)\.(?= [A-Z$])")


@dataclass(frozen=True)
class Tally:
    """How many of a paper's claims had each outcome. The four outcomes add up to `total`."""

    verdicts: Counter[Verdict]

    @property
    def total(self) -> int:
        return self.verdicts.total()

    @property
    def holding(self) -> int:
        return sum(count for verdict, count in self.verdicts.items() if verdict.holds)

    @property
    def refuted(self) -> int:
        return self.verdicts[Verdict.REFUTED]

    @property
    def unchecked(self) -> int:
        return sum(self.verdicts[verdict] for verdict in UNCHECKED)

    @property
    def definitions(self) -> int:
        return self.verdicts[Verdict.DEFINITION]

    @property
    def sentence(self) -> str:
        """The answer in one sentence that accounts for every claim."""
        if not self.total:
            return "No equations were found, so nothing was checked."
        parts = [
            counted(self.holding, "holds", "hold"),
            counted(self.refuted, "is refuted", "are refuted") if self.refuted else "none is refuted",
        ]
        if self.unchecked:
            parts.append(f"{self.unchecked} could not be checked")
        if self.definitions:
            parts.append(counted(self.definitions, "is a definition", "are definitions"))
        sentence = f"Of {counted(self.total, 'claim', 'claims')}, {listed(parts)}."
        return sentence if self.holding or self.refuted else f"Nothing could be checked. {sentence}"


def tally(findings: Iterable[Finding]) -> Tally:
    """Count `findings` by verdict."""
    return Tally(Counter(finding.verdict for finding in findings))


def counted(count: int, one: str, many: str) -> str:
    """`1 claim`, `2 claims`."""
    return f"{count} {one if count == 1 else many}"


def listed(parts: Sequence[str]) -> str:
    """`a, b and c`."""
    return " and ".join(filter(None, (", ".join(parts[:-1]), *parts[-1:])))


def cited(label: str) -> str:
    """A label as a reader would cite it: `(2.3)`, `(eq:cdf)` and `after (2.3)`, but `Table 1`."""
    return f"({label})" if _LABEL_KEY.fullmatch(label) else _EQUATION_NUMBER.sub(r"\1(\2)", label)


def as_noun(name: str) -> str:
    """A name for use within a sentence: `the formula after (2.3)`."""
    return f"the formula {name}" if name.startswith(("after ", "before ")) else name


def claim_name(finding: Finding) -> str:
    """The label and part of a claim, or its line if it has no label. This is prose: it may hold mathematics."""
    name = cited(finding.label) or line_range(finding)
    return ", ".join(filter(None, (name, finding.part))) or "unnumbered"


def line_range(finding: Finding) -> str:
    """`lines 3–5 of proofs.tex`, or nothing for a claim that is not from a document."""
    if finding.lines is None:
        return ""
    first, last = finding.lines
    lines = f"line {first}" if first == last else f"lines {first}–{last}"
    return f"{lines} of {finding.file}" if finding.file else lines


def causes_note(finding: Finding) -> str:
    """`follows from (2.1) and (2.3)`, or nothing."""
    return f"follows from {named_causes(finding)}" if finding.follows_from else ""


def named_causes(finding: Finding) -> str:
    """`(2.3) and the formula after (2.1)`: the other order would read as one formula after both."""
    names = [
        f"an earlier part of {as_noun(cited(c))}" if c == finding.label else cited(c) for c in finding.follows_from
    ]
    return listed([as_noun(name) for name in sorted(names, key=lambda name: as_noun(name) != name)])


def point(example: Counterexample) -> str:
    """`$n = 2$, $x = (1, 3)$`, as prose."""
    return ", ".join(f"${name} = {f'({value})' if ',' in value else value}$" for name, value in example.at.items())


def number(value: str) -> str:
    """A value as prose: a decimal is set as mathematics, with `1e-5` as a power of ten."""
    decimal = re.fullmatch(r"(-?[\d.]+)(?:e\+?(-?)0*(\d+))?", value)
    if decimal is None:
        return value
    return rf"${decimal[1]} \times 10^{{{decimal[2]}{decimal[3]}}}$" if decimal[3] else f"${value}$"


def sentence(prose: str) -> str:
    """`prose` with a capital and a full stop."""
    prose = prose.strip()
    capitalised = prose[0].upper() + prose[1:] if re.match(r"[a-z]+( |$)", prose) else prose
    return capitalised if not prose or prose.endswith((".", "?", "!")) else f"{capitalised}."


def first_sentence(prose: str) -> str:
    """`prose` up to its first full stop outside mathematics."""
    first = _SENTENCE.match(prose)
    return first[0] if first else prose


def lead_in(step: ShownStep) -> str:
    """The words of a step, with a colon if its formula follows."""
    return f"{step.text.rstrip('.: ')}:" if step.formula and step.text else step.text


def errors_in_order(paper: PaperFindings) -> tuple[list[Finding], list[Finding]]:
    """The errors that stand alone, and those that follow from others, each after its causes."""
    refuted = [claim for claim in paper.claims if claim.verdict is Verdict.REFUTED]
    waiting, consequences = [claim for claim in refuted if claim.follows_from], []
    while waiting:
        unplaced = {claim.label for claim in waiting}
        ready = (
            index for index, claim in enumerate(waiting) if unplaced.isdisjoint(set(claim.follows_from) - {claim.label})
        )
        consequences.append(waiting.pop(next(ready, 0)))
    return [claim for claim in refuted if not claim.follows_from], consequences


def sound_edits(finding: Finding) -> list[Edit]:
    """The finding's edits from left to right, or none unless they really turn `printed` into `correction`."""
    edits = sorted(finding.edits, key=lambda edit: (edit.start, edit.end))
    mended, position = "", 0
    for edit in edits:
        mended += finding.printed[position : edit.start] + edit.new
        position = edit.end
    return edits if mended + finding.printed[position:] == finding.correction else []


def wrong_spans(finding: Finding, gaps: bool = True) -> list[Span]:
    """The parts of the printed formula to mark and, with `gaps`, the places where one is missing."""
    return [(edit.start, edit.end) for edit in sound_edits(finding) if gaps or edit.old.strip("{}^_ ")]


def mended_spans(finding: Finding) -> list[Span]:
    """The parts of the correction to mark."""
    spans, shift = [], 0
    for edit in sound_edits(finding):
        if edit.new.strip("{}^_ "):
            spans.append((edit.start + shift, edit.start + shift + len(edit.new)))
        shift += len(edit.new) - (edit.end - edit.start)
    return spans
