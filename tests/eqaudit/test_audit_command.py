import json
import subprocess
import sys
from pathlib import Path

import pytest

import eqaudit
from eqaudit.cli import main

PAPER = r"""\documentclass{article}
\begin{document}
For $a > 0$ we have
\begin{equation}
\int_0^\infty x e^{-a x} \, dx = \frac{1}{a^2}
\end{equation}
and
\begin{equation}
\int_0^\infty x^2 e^{-a x} \, dx = \frac{2}{a^2}
\end{equation}
\end{document}
"""


@pytest.fixture(autouse=True)
def paper(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("paper.tex").write_text(PAPER)


def test_a_document_gets_its_lines_reports_erratum_and_patch_and_is_not_touched(capsys):
    options = ["--strict", "--out", ".", "--format", "tex,json", "--erratum", "--patch"]
    assert main(["audit", "paper.tex", *options]) == 1
    printed = capsys.readouterr().out
    assert "paper.tex:9: (2)  refuted" in printed and "«2 → 3»" in printed
    assert Path("paper.tex").read_text() == PAPER
    assert r"+\int_0^\infty x^2 e^{-a x} \, dx = \frac{2}{a^3}" in Path("paper.report.patch").read_text()
    assert "In (2), for" in Path("paper.report.erratum.tex").read_text()
    assert main(["render", "paper.report.json"]) == 0
    assert capsys.readouterr().out == printed
    assert eqaudit.load_findings("paper.report.json") == eqaudit.audit("paper.tex", cache=False)


def test_a_patch_replaces_an_earlier_one_but_not_a_file_of_the_user():
    Path("paper.report.patch").write_text("my own changes")
    for _ in range(2):
        assert main(["audit", "paper.tex", "--patch"]) == 0
    assert Path("paper.report.patch").read_text() == "my own changes"
    assert sorted(path.name for path in Path().glob("*.patch")) == ["paper.report-2.patch", "paper.report.patch"]


def test_a_folder_gets_an_index_and_survives_a_bad_paper(capsys):
    Path("bad.toml").write_text("[[claim]]\nlabel = ")
    assert main(["audit", ".", "--workers", "1"]) == 0
    assert "bad.toml:2" in capsys.readouterr().err
    index = Path("eqaudit-reports/index.html").read_text()
    assert 'href="paper.html"' in index and "1 could not be read" in index


def test_a_bad_paper_that_was_named_is_bad_input_after_the_others_are_done(capsys):
    Path("bad.toml").write_text("schema = ")
    assert main(["audit", "bad.toml", "paper.tex", "--json", "--workers", "1"]) == 2
    bad, good = json.loads(capsys.readouterr().out)["papers"]
    assert "bad.toml:1" in bad["error"]
    assert [claim["verdict"] for claim in good["claims"]] == ["proved", "refuted"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "--bundled"),
        (["missing.tex"], "missing.tex: no such file"),
        (["paper.tex", "--out", "paper.tex"], "must name a folder"),
        (["paper.tex", "--time-limit", "0"], "positive"),
        (["paper.tex", "--workers", "0"], "at least 1"),
    ],
)
def test_bad_arguments_get_one_message(capsys, arguments, message):
    assert main(["audit", "--json", *arguments]) == 2
    out, err = capsys.readouterr()
    assert out == "" and message in err and err.count("\n") == 1


def test_only_the_workers_import_sympy():
    program = "import sys, eqaudit.auditing, eqaudit.rendering, reports.progress; sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
