"""An archive of 20 and of 200 generated papers: time, memory, and what a second worker gains."""

import tempfile
from pathlib import Path

from benchmarks.generated import generated_paper
from benchmarks.measure import Measured, measure_eqaudit, show

SMALL, LARGE = 20, 200
EQUATIONS = 5  # in each paper, so that the whole benchmark takes about two minutes
FLAT = 1.25  # the growth of memory, for ten times the papers, that still counts as none


def audit_archive(papers: int, workers: int) -> Measured:
    """Audit a new archive cold, with its reports and index."""
    with tempfile.TemporaryDirectory() as folder:
        archive = Path(folder, "archive")
        archive.mkdir()
        for seed in range(papers):
            (archive / f"paper-{seed:03}.tex").write_text(generated_paper(EQUATIONS, seed), encoding="utf-8")
        run = measure_eqaudit("audit", archive, "--workers", workers, "--out", Path(folder, "reports"))
        if run.status or len(list(Path(folder, "reports").glob("paper-*.html"))) != papers:
            raise RuntimeError(f"the audit of {papers} papers did not write every report")
    show(f"{papers} papers, {workers} worker(s)", f"{run.seconds:.1f} s, {run.megabytes:.0f} MB")
    return run


def main() -> None:
    """Print the figures."""
    small, large, alone = audit_archive(SMALL, 2), audit_archive(LARGE, 2), audit_archive(LARGE, 1)
    time, memory, gain = large.seconds / small.seconds, large.megabytes / small.megabytes, alone.seconds / large.seconds
    show(f"time of {LARGE} papers over {SMALL}", f"{time:.1f}", f"{LARGE // SMALL}", time <= LARGE / SMALL)
    show(f"memory of {LARGE} papers over {SMALL}", f"{memory:.2f}", f"{FLAT}", memory <= FLAT)
    show("speed of two workers over one", f"{gain:.2f}", "1.7", gain >= 1.7)


if __name__ == "__main__":
    main()
