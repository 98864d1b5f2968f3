"""Write docs/errata.md from the findings of the bundled audits. With --check, exit 1 if the page is stale."""

import argparse
import sys
from collections.abc import Iterable
from pathlib import Path

import eqaudit
from checks.findings import Finding, PaperFindings
from numeric.files import write_atomically
from reports.escaping import map_prose
from reports.formulas.as_latex import latex_math
from reports.quoting import gist
from reports.tables import faulty_cells
from reports.wording import causes_note, claim_name, errors_in_order, number, point, sentence, tally

PAGE = Path(__file__).parents[1] / "docs" / "errata.md"
OPENING = """# Errata found in the bundled papers

`python -m tools.errata` generates this page from `eqaudit audit --bundled`. The formulas come from scans, so check an
item against the printed paper before you cite it. `eqaudit audit ID --out DIR` gives each in full, with its derivation.
"""


def page(papers: Iterable[PaperFindings]) -> str:
    """The whole page."""
    return "\n".join([OPENING, *(f"{block}\n" for paper in papers for block in _paper(paper))])


def _paper(paper: PaperFindings) -> Iterable[str]:
    errors, consequences = errors_in_order(paper)
    yield f"## {paper.id}"
    yield f"{_markdown(sentence(paper.title))} {tally(paper.claims).sentence}"
    for finding in errors:
        yield from _error(finding)
    if consequences:
        yield "### Consequences"
        yield "\n".join(f"- {_markdown(claim_name(finding))} {causes_note(finding)}." for finding in consequences)


def _error(finding: Finding) -> Iterable[str]:
    yield f"### {_markdown(claim_name(finding))}"
    sentences = [sentence(gist(finding))]
    if example := finding.counterexample:
        values = f"the printed form gives {number(example.printed)} and the derived form {number(example.derived)}"
        sentences.append(sentence(f"at {point(example)}, {values}" if example.at else values))
    if finding.scan_fault:
        sentences.append("This may be a fault of the scan.")
    yield _markdown(" ".join(sentences))
    if finding.correction:
        for heading, formula in (("Printed", finding.printed), ("Corrected", finding.correction)):
            yield f"{heading}:\n\n```math\n{latex_math(formula)}\n```"
    if cells := faulty_cells(*finding.tables):
        yield "\n".join(
            _markdown(f"- In {place}: {cell.printed}, {cell.note or f'recomputed as {cell.derived}'}")
            for place, cell in cells
        )


def _markdown(prose: str) -> str:
    """Prose with its mathematics in the form that GitHub leaves intact."""
    return "".join(map_prose(prose, str, lambda math: f"$`{latex_math(math).strip()}`$", "`{}`".format))


def main() -> int:
    """Write or check the page."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    check = parser.parse_args().check
    fresh = page(eqaudit.audit(bundled=True))
    if not check:
        write_atomically(PAGE, fresh)
    elif not PAGE.exists() or PAGE.read_text(encoding="utf-8") != fresh:
        print(f"{PAGE} is stale. Run: python -m tools.errata", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
