import shutil
from pathlib import Path

import pytest

from checks.findings import Cell, Counterexample, Curve, Edit, Finding, PaperFindings, Plot, ShownStep, Table, Verdict
from eqaudit import load_findings

HOSTILE = (
    r"\input{secret} \write18{touch run} \def\item{} ^^5cinput{secret} }]% & # \end{document} "
    '<script>document.title="run"</script> "><img src=x onerror=alert(1)> \x1b[2J\u202e \ud800 汉 é'
)


@pytest.fixture(scope="session")
def sample():
    return load_findings(Path(__file__).parents[1] / "samples" / "findings-v1.json")[0]


@pytest.fixture(scope="session")
def hostile():
    """A paper in which every text is an attempt to be run, both as prose and as mathematics."""
    text = f"{HOSTILE} ${HOSTILE}$ $\\text{{{HOSTILE}}}$"
    curves = (Curve(text, (0.0, 1.0, 2.0), (1e300, float("nan"), 1.0)), Curve(text, (0.0, 1.0), (1.0, 1.0)))
    finding = Finding(
        Verdict.REFUTED,
        text,
        label=text,
        part=text,
        lines=(1, 2),
        file=text,
        printed=HOSTILE,
        derived=HOSTILE,
        correction=HOSTILE[:3] + HOSTILE + HOSTILE[30:],
        edits=(Edit(3, 30, HOSTILE[3:30], HOSTILE),),
        counterexample=Counterexample({HOSTILE: text}, text, text, text, f"{text}\n  \\end{{verbatim}}"),
        claim=text,
        binding=text,
        conditions=(HOSTILE,),
        steps=(ShownStep(text, HOSTILE),),
        hint=text,
        tables=(
            Table(
                text, (text, "[x]"), ((Cell("*"), Cell(text, text, "misprint", text), Cell("1", status=text)),), text
            ),
        ),
        plots=(
            Plot(text, text, text, curves),
            Plot("narrow", "x", "y", (Curve("", (-1.0, 1e3, 1002.0), (0.0, 1e-30, 1.01e-30)),), True, True),
        ),
    )
    consequence = Finding(Verdict.REFUTED, text, label="]", follows_from=(text,))
    return PaperFindings(text, text, text, (finding, consequence), (text,))


@pytest.fixture(scope="session")
def tex():
    if not (shutil.which("pdflatex") and shutil.which("pdftotext")):
        pytest.skip("needs pdflatex and pdftotext")
