"""Auditing documents that nobody prepared: `python -m benchmarks.documents [SHARED_DIR] [--verbose]`.

With SHARED_DIR, real documents are scored against labelled formulas, and raw scans against the bundled audits.
Planted typos, time and memory need no other files.
"""

import argparse
import csv
import json
import tempfile
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import eqaudit
from benchmarks import planted
from benchmarks.generated import generated_paper
from benchmarks.measure import measure_eqaudit, show
from benchmarks.planted import OPEN, covers, show_share
from checks.documents.reading import DOCUMENT_SUFFIXES, read_document
from checks.findings import Finding, Verdict

# Model-labelled verdicts on the formulas that eqaudit refutes and findings.tsv does not list.
OTHER_LABELS = Path(__file__).with_name("other_refutations.tsv")
SCANS = ("abu-salih", "curelaru-voda", "srivastava")
EQUATIONS = 60
PARTS = ("labelled", "scans", "planted", "held-out", "cost")


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def _outcome(findings: Sequence[Finding]) -> str:
    """What several findings on one formula come to."""
    verdicts = {finding.verdict for finding in findings}
    if Verdict.REFUTED in verdicts:
        return "refuted"
    if any(verdict.holds for verdict in verdicts):
        return "partly confirmed" if verdicts.intersection(OPEN) else "confirmed"
    return "definition" if verdicts == {Verdict.DEFINITION} else "open"


def labelled_documents(folder: Path, remarks: list[str]) -> None:
    """Score the real documents against the labels of their formulas."""
    paths = sorted(path for path in folder.iterdir() if path.suffix.lower() in DOCUMENT_SUFFIXES)
    papers = {path.name: paper.claims for path, paper in zip(paths, eqaudit.audit(*paths, cache=False), strict=True)}
    labels = _rows(folder / "findings.tsv")
    outcomes: dict[str, list[str]] = defaultdict(list)
    for row in labels:
        own = [finding for finding in papers[row["file"]] if covers(finding, None, int(row["line"]), int(row["line"]))]
        outcomes[row["verdict"]].append(outcome := _outcome(own))
        if outcome != {"correct": "confirmed", "wrong": "refuted"}[row["verdict"]]:
            reasons = "; ".join(finding.reason for finding in own if not finding.verdict.holds)
            remarks.append(f"{row['file']}:{row['line']} is {row['verdict']}, found {outcome}: {reasons}")
    accused, confirmed = (outcomes["correct"].count(outcome) for outcome in ("refuted", "confirmed"))
    show("Labelled correct: refuted", f"{accused} of {len(outcomes['correct'])}", "0", accused == 0)
    show_share("Labelled correct: confirmed in full", confirmed, len(outcomes["correct"]), 28 / 40)
    show_share("Labelled wrong: refuted (recall)", outcomes["wrong"].count("refuted"), len(outcomes["wrong"]), 9 / 14)
    _precision(papers, [*labels, *_rows(OTHER_LABELS)], remarks)
    displays = [(path.name, display) for path in paths for display in read_document(path).displays]
    found = [[f for f in papers[name] if covers(f, display.file, *display.lines)] for name, display in displays]
    decided = sum(bool(own) and not any(finding.verdict in OPEN for finding in own) for own in found)
    show_share("Real documents: displays decided (coverage)", decided, len(displays))


def _precision(papers: dict[str, Sequence[Finding]], labels: Sequence[dict[str, str]], remarks: list[str]) -> None:
    """A refutation counts as real only if one of its lines is labelled wrong."""
    real = total = 0
    for name, findings in papers.items():
        wrong = [int(row["line"]) for row in labels if row["file"] == name and row["verdict"] == "wrong"]
        for finding in (finding for finding in findings if finding.verdict is Verdict.REFUTED):
            total += 1
            if any(covers(finding, None, line, line) for line in wrong):
                real += 1
            else:
                remarks.append(f"{name}:{finding.lines} refuted, not labelled wrong: {finding.claim}: {finding.reason}")
    show_share("Real documents: refutations that are real (precision)", real, total, 0.95)


def _by_number(findings: Sequence[Finding]) -> dict[str, str]:
    grouped = defaultdict(list)
    for finding in findings:
        if finding.label[:1].isdigit():
            grouped[finding.label].append(finding)
    return {label: _outcome(own) for label, own in grouped.items()}


def raw_scans(folder: Path, remarks: list[str]) -> None:
    """Score the scans, without their audit files, against the verdicts of the bundled audits."""
    audits = eqaudit.audit(*SCANS, cache=False)
    scans = eqaudit.audit(*(folder / f"{name}.txt" for name in SCANS), cache=False)
    pairs = {}
    for name, audit, scan in zip(SCANS, audits, scans, strict=True):
        found = _by_number(scan.claims)
        for label, outcome in _by_number(audit.claims).items():
            if outcome in ("refuted", "confirmed", "partly confirmed"):
                pairs[name, label] = (outcome.removeprefix("partly "), found.get(label, "open"))
    remarks += [f"{name} ({label}): audit {a}, scan {b}" for (name, label), (a, b) in pairs.items() if a != b]
    reached = sum(expected == found for expected, found in pairs.values())
    contradicted = sum(set(pair) == {"refuted", "confirmed"} for pair in pairs.values())
    first = pairs["abu-salih", "2.23"][1]
    show_share("Raw scans: verdicts reached, definitions aside", reached, len(pairs), 0.6)
    show("Raw scans: verdicts contradicted", str(contradicted), "0", contradicted == 0)
    show("Raw scans: abu-salih (2.23)", first, "refuted", first == "refuted")


def cost() -> None:
    """Time cold runs of the command on a generated paper, and on one ten times as long."""
    runs = []
    with tempfile.TemporaryDirectory() as scratch:
        for equations in (EQUATIONS, 10 * EQUATIONS):
            path = Path(scratch, f"paper{equations}.tex")
            path.write_text(generated_paper(equations))
            runs.append(run := measure_eqaudit("audit", path, "--json"))
            verdicts = [Verdict(claim["verdict"]) for claim in json.loads(run.output)["papers"][0]["claims"]]
            decided = sum(verdict not in (*OPEN, Verdict.REFUTED) for verdict in verdicts)
            show_share(f"{equations} equations: claims rightly decided", decided, len(verdicts))
    short, long = runs
    show(f"{EQUATIONS} equations: time", f"{short.seconds:.1f} s", "60 s", short.seconds <= 60)
    show(f"{EQUATIONS} equations: memory", f"{short.megabytes:.0f} MB", "1024 MB", short.megabytes <= 1024)
    for name, ratio in (("time", long.seconds / short.seconds), ("memory", long.megabytes / short.megabytes)):
        show(f"Ten times as long: {name}", f"{ratio:.1f} times", "12 times", ratio <= 12)


def main() -> None:
    """Print the figures."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", nargs="?", type=Path, help="a folder with documents/ and papers/")
    parser.add_argument("--only", choices=PARTS, action="append", help="run one part")
    parser.add_argument("--verbose", action="store_true", help="list every miss")
    arguments = parser.parse_args()
    parts, remarks = arguments.only or PARTS, []
    if arguments.shared and "labelled" in parts:
        labelled_documents(arguments.shared / "documents", remarks)
    if arguments.shared and "scans" in parts:
        raw_scans(arguments.shared / "papers", remarks)
    if arguments.verbose:
        print(*remarks, sep="\n")
    if "planted" in parts:
        planted.measure(verbose=arguments.verbose)
    if "held-out" in parts:
        print("Papers that no rule was written for:")
        planted.measure(planted.HELD_OUT, verbose=arguments.verbose)
    if "cost" in parts:
        cost()


if __name__ == "__main__":
    main()
