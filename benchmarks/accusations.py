"""False accusations in correct excerpts that invite them: `python -m benchmarks.accusations [--verbose]`.

Each file of benchmarks/excerpts/ maps names to model-written texts, whose equations are right only by their context or
by the author's conventions.
"""

import argparse
import tempfile
import tomllib
from pathlib import Path

import eqaudit
from benchmarks.measure import show
from checks.findings import Verdict

EXCERPTS = Path(__file__).parent / "excerpts"


def measure(collection: Path, *, verbose: bool = False) -> None:
    """Audit one file's excerpts, and count the refutations."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in tomllib.loads(collection.read_text(encoding="utf-8")).items():
            Path(folder, name).write_text(text, encoding="utf-8")
        papers = eqaudit.audit(folder, cache=False)
    claims = [(paper.id, claim) for paper in papers for claim in paper.claims]
    refuted = [(name, claim) for name, claim in claims if claim.verdict is Verdict.REFUTED]
    for name, claim in refuted if verbose else ():
        print(f"{name}: {claim.printed} as {claim.claim}")
    held = sum(claim.verdict.holds for _, claim in claims)
    figure = f"{len(refuted)} of {len(claims)}; {held} hold"
    show(f"{collection.stem}, {len(papers)} excerpts: claims refuted", figure, "0", not refuted)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--verbose", action="store_true", help="list every refutation")
    arguments = parser.parse_args()
    for file in sorted(EXCERPTS.glob("*.toml")):
        measure(file, verbose=arguments.verbose)
