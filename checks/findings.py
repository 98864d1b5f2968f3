"""What an audit finds. Plain data: it is stored as JSON and rendered again without SymPy."""

from dataclasses import dataclass, field
from enum import StrEnum


class Verdict(StrEnum):
    """docs/verdicts.md says what each one guarantees."""

    PROVED = "proved"
    AGREES = "agrees"
    CONDITIONAL = "conditional"
    REFUTED = "refuted"
    UNDECIDED = "undecided"
    UNREADABLE = "unreadable"
    DEFINITION = "definition"

    @property
    def holds(self) -> bool:
        """Whether the equation is right, perhaps under a condition."""
        return self in (Verdict.PROVED, Verdict.AGREES, Verdict.CONDITIONAL)


@dataclass(frozen=True)
class Counterexample:
    """A point at which the two sides differ. Keys of `at` are LaTeX; values are decimals, or lists such as "1, 2"."""

    at: dict[str, str]
    printed: str
    derived: str
    confirmed_by: str = ""
    script: str | None = None  # lines of mpmath that print both values


@dataclass(frozen=True)
class Edit:
    """Replace `printed[start:end]`, which reads `old`, by `new`."""

    start: int
    end: int
    old: str
    new: str


@dataclass(frozen=True)
class ShownStep:
    """One sentence of a derivation, with its formula as LaTeX."""

    text: str
    formula: str | None = None


@dataclass(frozen=True)
class Cell:
    """A table cell as printed and as recomputed.

    `status` is "" (not compared), "agrees", "rounding", "approximation", "misprint" or "impossible".
    """

    printed: str
    derived: str = ""
    status: str = ""
    note: str = ""


@dataclass(frozen=True)
class Table:
    """A printed table beside its recomputation. Headings are text, with any mathematics between dollar signs."""

    caption: str
    columns: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]
    note: str = ""


@dataclass(frozen=True)
class Curve:
    """One line of a plot."""

    name: str
    x: tuple[float, ...]
    y: tuple[float, ...]


@dataclass(frozen=True)
class Plot:
    """Curves on one pair of axes. Labels are text, with any mathematics between dollar signs."""

    caption: str
    x_label: str
    y_label: str
    curves: tuple[Curve, ...]
    log_x: bool = False
    log_y: bool = False


@dataclass(frozen=True)
class Finding:
    """The judgement of one claim. Prose fields are text, with any mathematics between dollar signs."""

    verdict: Verdict
    reason: str
    label: str = ""
    part: str | None = None
    lines: tuple[int, int] | None = None
    file: str | None = None  # relative to the paper's folder; set when `lines` are in a file that the paper inputs
    printed: str = ""
    derived: str | None = None
    correction: str | None = None  # the whole printed formula, mended
    edits: tuple[Edit, ...] = ()  # turn `printed` into `correction`
    replacement: bool = False  # no small edit worked, so the correction holds the derived form
    counterexample: Counterexample | None = None
    follows_from: tuple[str, ...] = ()
    claim: str = ""  # what the equation was taken to claim
    binding: str = ""  # why it was taken so, where that was inferred
    conditions: tuple[str, ...] = ()  # LaTeX: where the derived form holds, or what a `conditional` needs
    steps: tuple[ShownStep, ...] = ()
    hint: str | None = None  # for `undecided`: what would settle it
    scan_fault: bool = False  # the error may be the scan's and not the paper's
    tables: tuple[Table, ...] = ()
    plots: tuple[Plot, ...] = ()


@dataclass(frozen=True)
class PaperFindings:
    """All that was found in one paper."""

    id: str
    title: str = ""
    source: str = ""  # the document or audit file, as the user named it
    claims: tuple[Finding, ...] = field(default=())
    notes: tuple[str, ...] = ()  # the readings taken, and what was not checked
    error: str | None = None  # why the paper could not be audited at all
