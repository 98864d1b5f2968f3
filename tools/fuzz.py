"""Fuzzes a reader with atheris: `python tools/fuzz.py formula|latex|markdown|scan [libFuzzer options]`.

A reader may refuse its input with an InputError. Any other exception, and any input that takes longer than five
seconds, is a fault; libFuzzer writes that input to a file, which belongs in the tests once the fault is mended.
"""

import re
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["checks"], enable_loader_override=False):
    from checks.documents.reading import read_document
    from checks.latex.conditions import read_conditions
    from checks.latex.meaning import readings
    from checks.latex.notation import Notation
    from checks.latex.parser import parse
    from derive.errors import InputError

_SEEDS = Path(__file__).parents[1] / "benchmarks" / "papers"
_SUFFIXES = {"latex": ".tex", "markdown": ".qmd", "scan": ".txt"}
_SEED_LENGTH = 300
# The readers are mostly regular expressions, whose branches coverage cannot see; a dictionary leads into them.
_WORDS = r"""
\\ & $ $$ \[ \] \( \) { } _ ^ = , ; . : | ! ' #1 % \, \quad \left( \right) \left\{ \right. \left| \right| \text{ where
otherwise \implies \propto \le \in \dots \tag{1} \label{a} \ref{a} (1) \nonumber \begin{align} \end{align} \begin{cases}
\end{cases} \begin{array}{c} \end{array} \begin{pmatrix} \end{pmatrix} \begin{tabular}{c} \end{tabular} \begin{table}
\end{table} \caption{ \multicolumn{2}{c} \section{ \def\a \a \let\a \newcommand{\a}[1] \newenvironment{e} \begin{e}
\iffalse \else \fi \input{ \mbox{\boldmath \underbrace{ \overset{ \frac \over \sqrt[ \binom \sum_{i=1}^n \prod \int_0^1
dx \lim_{x\to0} \infty \partial \log \exp \Gamma( \gamma( \hat \bar \prime {}_2F_1( \max \lfloor \rfloor \mathbb{R}
``` <!-- --> --- {#eq-a} @eq-a
"""


def fuzz_formula(data: bytes) -> None:
    """Read the input as a formula, and as a condition."""
    text = data.decode(errors="replace")
    with suppress(InputError):
        node = parse(text)
        for side in node.children if node.kind == "relation" else (node,):
            readings(side, Notation())
    with suppress(InputError):
        read_conditions([text], Notation())


def fuzz_document(path: Path, data: bytes) -> None:
    """Read the input as a document, and ask every statement where it is."""
    path.write_bytes(data)
    with suppress(InputError):
        for statement in read_document(path).statements():
            first, last = statement.lines
            assert 1 <= first <= last and statement.text.strip()
            assert len(statement.formula.starts) == len(statement.text) and statement.place(0).offset <= len(data)


def seeds(reader: str) -> list[str]:
    """Short pieces of the test papers."""
    papers = sorted(path for path in _SEEDS.iterdir() if path.is_file() and path.suffix != ".toml")
    if reader == "formula":
        return [statement.text for paper in papers for statement in read_document(paper).statements()]
    texts = [paper.read_text() for paper in papers if (paper.suffix == ".tex") == (reader == "latex")]
    return [text[start : start + _SEED_LENGTH] for text in texts for start in range(0, len(text), _SEED_LENGTH)]


def main(reader: str, *options: str) -> None:
    """Fuzz until an option or a fault ends the run."""
    with tempfile.TemporaryDirectory() as scratch:
        corpus, words = Path(scratch, "corpus"), Path(scratch, "words")
        corpus.mkdir()
        for index, seed in enumerate(seeds(reader)):
            (corpus / str(index)).write_text(seed)
        words.write_text("".join('"{}"\n'.format(re.sub(r"\\", r"\\\\", word)) for word in _WORDS.split()))
        target: Callable[[bytes], None] = fuzz_formula
        if reader != "formula":
            target = partial(fuzz_document, Path(scratch, f"paper{_SUFFIXES[reader]}"))
        defaults = [f"-dict={words}", f"-max_len={_SEED_LENGTH}", "-timeout=5", "-rss_limit_mb=1024"]
        atheris.Setup([sys.argv[0], *defaults, *options, str(corpus)], target)
        atheris.Fuzz()


if __name__ == "__main__":
    if sys.argv[1:2] not in (["formula"], *([name] for name in _SUFFIXES)):
        sys.exit(__doc__)
    main(*sys.argv[1:])
