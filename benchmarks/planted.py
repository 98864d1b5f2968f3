"""Planted typos: `python -m benchmarks.planted [--verbose] [PAPER...]`.

Each paper of benchmarks/papers/ is audited as it is, and again with all its typos planted.
"""

import argparse
import shutil
import tempfile
import tomllib
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import eqaudit
from benchmarks.measure import show
from checks.documents.reading import read_document
from checks.findings import Finding, Verdict

PAPERS = Path(__file__).parent / "papers"
HELD_OUT = Path(__file__).parent / "held_out"
OPEN = (Verdict.UNDECIDED, Verdict.UNREADABLE)


class Typo(NamedTuple):
    """Where a typo was planted. `file` is as in a finding."""

    file: str | None
    line: int
    text: str


def covers(finding: Finding, file: str | None, first: int, last: int) -> bool:
    """Whether a finding is about any of some lines."""
    return finding.file == file and finding.lines is not None and finding.lines[0] <= last and first <= finding.lines[1]


def plant(papers: Path, copy: Path) -> dict[str, list[Typo]]:
    """Copy the papers with their typos planted. Returns the typos by main file."""
    shutil.copytree(papers, copy)
    planted: dict[str, list[Typo]] = {}
    for name, typos in tomllib.loads((papers / "typos.toml").read_text()).items():
        folder, _, file = name.rpartition("/")
        main = f"{folder}/main.tex" if folder else name
        text = (copy / name).read_text(encoding="utf-8")
        for right, wrong in typos:
            before, after = text.split(right)
            text = before + wrong + after
            planted.setdefault(main, []).append(Typo(None if name == main else file, before.count("\n") + 1, wrong))
        (copy / name).write_text(text, encoding="utf-8")
    return planted


def score_clean(path: Path, findings: Sequence[Finding], remarks: list[str]) -> Counter[str]:
    """Count the displays of a correct paper by what was said of them."""
    counts: Counter[str] = Counter()
    for display in read_document(path).displays:
        own = [finding for finding in findings if covers(finding, display.file, *display.lines)]
        unsettled = [finding for finding in own if finding.verdict in OPEN]
        counts["displays"] += 1
        counts["decided"] += bool(own) and not unsettled
        counts["confirmed"] += not unsettled and any(finding.verdict.holds for finding in own)
        remarks += [f"open: {path.name}:{finding.lines} {finding.reason}" for finding in unsettled]
    refuted = [finding for finding in findings if finding.verdict is Verdict.REFUTED]
    remarks += [
        f"FALSE ACCUSATION: {path.name}:{finding.lines} {finding.claim}: {finding.reason}" for finding in refuted
    ]
    return counts + Counter(false=len(refuted))


def score_planted(path: Path, typos: Sequence[Typo], findings: Sequence[Finding], remarks: list[str]) -> Counter[str]:
    """Count the typos that were refuted, and the refutations of lines that have none."""
    refuted = [finding for finding in findings if finding.verdict is Verdict.REFUTED]
    missed = [typo for typo in typos if not any(covers(f, typo.file, typo.line, typo.line) for f in refuted)]
    stray = [f for f in refuted if not any(covers(f, typo.file, typo.line, typo.line) for typo in typos)]
    remarks += [f"missed: {path.name}:{typo.line} {typo.text}" for typo in missed]
    remarks += [f"refuted without a typo: {path.name}:{f.lines} {f.claim}: {f.reason}" for f in stray]
    return Counter(typos=len(typos), found=len(typos) - len(missed), refutations=len(refuted), stray=len(stray))


def measure(papers: Path = PAPERS, only: Sequence[str] = (), *, verbose: bool = False) -> None:
    """Audit both versions of the papers, and print the figures."""
    counts: Counter[str] = Counter()
    remarks: list[str] = []
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch) / "papers"
        planted = {name: t for name, t in plant(papers, copy).items() if not only or name.startswith(tuple(only))}
        clean = eqaudit.audit(*(papers / name for name in planted), cache=False)
        spoilt = eqaudit.audit(*(copy / name for name in planted), cache=False)
    for (name, typos), right, wrong in zip(planted.items(), clean, spoilt, strict=True):
        counts += score_clean(papers / name, right.claims, remarks)
        counts += score_planted(papers / name, typos, wrong.claims, remarks)
    if verbose:
        print(*remarks, sep="\n")
    show_share("Clean papers: displays decided (coverage)", counts["decided"], counts["displays"], 0.9)
    show_share("Clean papers: displays confirmed, not only defined", counts["confirmed"], counts["displays"])
    show("Clean papers: refutations", str(counts["false"]), "0", counts["false"] == 0)
    show_share("Planted typos found (recall)", counts["found"], counts["typos"], 0.9)
    show_share("Refutations on a typo (precision)", counts["refutations"] - counts["stray"], counts["refutations"])


def show_share(name: str, part: int, whole: int, least: float | None = None) -> None:
    """Print a count as a share, against the least share that is wanted."""
    share = part / whole if whole else 0
    target = (f"{least:.0%}", share >= least) if least else ()
    show(name, f"{part} of {whole}, {share:.0%}", *target)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", metavar="PAPER", help="how the names of the papers to audit start")
    parser.add_argument("--folder", type=Path, default=PAPERS, help="papers and their typos.toml")
    parser.add_argument("--verbose", action="store_true", help="list every miss")
    arguments = parser.parse_args()
    measure(arguments.folder, arguments.only, verbose=arguments.verbose)
