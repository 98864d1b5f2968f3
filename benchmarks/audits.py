"""Cold audits of the bundled papers, and a rerun after an edit to one equation.

`python -m benchmarks.audits PAPER.tex...` measures the rerun on those documents instead.
"""

import argparse
import json
import re
import shutil
import statistics
import tempfile
from pathlib import Path

from benchmarks.generated import generated_paper
from benchmarks.measure import Measured, measure_eqaudit, show
from checks.targets import resolve_target

EDITED = 9  # equations, spread through the paper and edited one at a time
EDITS = {"that keeps it right": r"\, ", "that makes it wrong": " 2 "}  # what is inserted after an equals sign
EQUATIONS = 60
DISPLAYS = r"\\begin\{(?:equation|eqnarray|align)\*?\}[^=]*=&?"
LEAST_DOCUMENT = "$$1 + 1 = 2$$"


def audit(*arguments: object, cache: Path | None = None) -> Measured:
    """One run, which must succeed."""
    run = measure_eqaudit("audit", *arguments, "--json", cache=cache)
    if run.status:
        raise RuntimeError(f"eqaudit audit {arguments} ended with status {run.status}")
    return run


def cold(name: str, arguments: list[str], seconds: float, megabytes: float) -> None:
    """Time and memory with an empty cache."""
    run = audit(*arguments)
    claims = sum(len(paper["claims"]) for paper in json.loads(run.output)["papers"])
    timing = f"{run.seconds:.1f} s ({run.processor_seconds:.1f} s of processor)"
    show(f"cold audit of {name}, {claims} claims", timing, f"{seconds} s", run.seconds <= seconds)
    show("  peak memory of all its processes", f"{run.megabytes:.0f} MB", f"{megabytes} MB", run.megabytes <= megabytes)


def rerun(name: str, paper: Path, places: str, least: str) -> None:
    """Edit some of `places`, a pattern. Times are net of start-up: a rerun of `least`, a paper of one claim."""
    cache, text = paper.with_name("cache"), paper.read_text(encoding="utf-8")
    smallest = paper.with_stem("smallest")
    smallest.write_text(least, encoding="utf-8")
    start_up = statistics.median([audit(smallest, cache=cache).seconds for _ in range(6)][1:])
    first = audit(paper, cache=cache).seconds
    ends = [match.end() for match in re.finditer(places, text)]
    show(f"{name}: start-up, cold", f"{start_up:.2f} s, {first:.2f} s")
    for kind, insertion in EDITS.items():
        shares = []
        for end in ends[len(ends) // EDITED // 2 :: len(ends) // EDITED][:EDITED]:
            paper.write_text(text[:end] + insertion + text[end:], encoding="utf-8")
            shares.append((audit(paper, cache=cache).seconds - start_up) / (first - start_up))
        median = statistics.median(shares)
        within = sum(share <= 0.1 for share in shares)
        figure = f"median {median:.2f}, worst {max(shares):.2f} of the cold time; {within} of {len(shares)} within 0.1"
        show(f"  rerun after an edit {kind}", figure, "0.1", median <= 0.1)


def main() -> None:
    """Print the figures."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("documents", nargs="*", type=Path, metavar="PAPER.tex")
    documents = parser.parse_args().documents
    for document in documents:
        with tempfile.TemporaryDirectory() as folder:
            rerun(document.name, Path(shutil.copyfile(document, Path(folder, document.name))), DISPLAYS, LEAST_DOCUMENT)
    if not documents:
        standard()


def standard() -> None:
    """The figures that need no other files."""
    cold("abu-salih", ["abu-salih"], 20, 500)
    cold("the four bundled papers", ["--bundled"], 60, 1024)
    with tempfile.TemporaryDirectory() as folder:
        audit_file = Path(shutil.copy(resolve_target("abu-salih"), folder))
        one_claim = "[[claim]]".join(audit_file.read_text(encoding="utf-8").split("[[claim]]")[:2])
        rerun("audit file abu-salih", audit_file, r"(?m)^printed = '[^=\n]*=", one_claim)
        document = Path(folder, "paper.tex")
        document.write_text(generated_paper(EQUATIONS), encoding="utf-8")
        rerun(f"document of {EQUATIONS} equations", document, DISPLAYS, LEAST_DOCUMENT)


if __name__ == "__main__":
    main()
