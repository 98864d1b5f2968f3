"""What a corrigendum holds, and how it names each place."""

from dataclasses import replace

from checks.findings import Finding, Table
from reports.formulas.breaking import height, width
from reports.formulas.reader import read
from reports.layout import Entry, Layout
from reports.tables import faulty_cells
from reports.wording import as_noun, claim_name, listed

_SHORT = 13  # em: two such formulas fit a line with their words


def corrected(layout: Layout) -> tuple[list[Entry], list[Entry]]:
    """The errors and the consequences, without what may be a scan's fault or follows only from such."""
    errors = [entry for entry in layout.errors if not entry.finding.scan_fault]
    sure = {entry.finding.label for entry in errors}
    doubted = {entry.finding.label for entry in layout.errors} - sure
    consequences = []
    for entry in layout.consequences:
        if entry.finding.scan_fault or doubted.issuperset(entry.finding.follows_from):
            doubted |= {entry.finding.label} - sure
        else:
            consequences.append(entry)
            sure.add(entry.finding.label)
            doubted -= sure
    return errors, consequences


def place(finding: Finding) -> str:
    """A claim's name within a sentence: `the formula after (2.17) (integral)`."""
    if not (finding.label or finding.lines):
        return finding.part or "an unnumbered formula"
    name = as_noun(claim_name(replace(finding, part=None)))
    return f"{name} ({finding.part})" if finding.part else name


def fits_a_line(finding: Finding) -> bool:
    """Whether the printed formula and its correction are small enough to stand within a sentence."""
    rows = (read(finding.printed), read(finding.correction or ""))
    return all(width(row) <= _SHORT and height(row) <= 2 for row in rows)


def cell_corrections(*tables: Table) -> list[str]:
    """A sentence for each misprinted cell, and one for all that have no value to put in their place."""
    sentences, unknown = [], []
    for where, cell in faulty_cells(*tables):
        if cell.status == "misprint" and cell.derived:
            sentences.append(f"In {where}, for {cell.printed} read {cell.derived}.")
        else:
            unknown.append((where, cell.printed))
    if len(unknown) == 1:
        sentences.append("In {}, the value {} should be recomputed.".format(*unknown[0]))
    elif unknown:
        sentences.append(f"The values {listed([value for _, value in unknown])} should be recomputed.")
    return sentences
