import shutil
import subprocess

import pytest

from checks.documents.document import Heading, Prose, Tabular
from checks.documents.reading import inputs_of, read_document


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\newcommand{\p}[2]{\frac{#1}{#2}} $a=\p{b}c$", [r"a=\frac{b}{c}"]),
        (r"\newcommand\s[1][i]{\sum_{#1}} $a=\s x+\s[j]y$", [r"a=\sum_{i}x+\sum_{j}y"]),
        (r"\def\be{\begin{equation}}\def\ee{\end{equation}} \be a=b \ee", ["a=b"]),
        (r"\def\p(#1,#2){#1^#2} $a=\p(b,c)$", ["a=b^c"]),
        (r"\def\a{\b}\def\b#1{(#1)} $\a{x}=y$", ["(x)=y"]),
        (r"\let\old\exp \renewcommand{\exp}[1]{\old(#1)} $a=\exp{x}$", [r"a=\exp(x)"]),
        (r"\DeclareMathOperator{\V}{Var} $\V(X)=a$", [r"\operatorname{Var}(X)=a"]),
        (r"\DeclarePairedDelimiter\n{|}{|} $a=\n*{x}$", [r"a=\left|x\right|"]),
        (r"\NewDocumentCommand{\m}{O{2} m}{#2^{#1}} $a=\m{x}$", ["a=x^{2}"]),
        (r"\newenvironment{eq}{\begin{equation}}{\end{equation}} \begin{eq}a=b\end{eq}", ["a=b"]),
        (r"\def\x{a} $\x=1$ \def\x{b} $\x=2$ \providecommand{\x}{c} $\x=3$", ["a=1", "b=2", "b=3"]),
        (r"\def\x{ab} $c=\hat\x$", [r"c=\hat{ab}"]),
        (r"\def\t{\mbox{\boldmath $\theta$}} $$\t=a$$", [r"\boldsymbol{\theta}=a"]),
        (r"\def\t{\ensuremath{\theta}} \t{} and $\t=1$", [r"\theta", r"{\theta}=1"]),
        (r"\textcolor{red}{So \[ a={\color{blue}b} \]} \deleted{$c=d$}", ["a={b}"]),
        (r"\renewcommand\section{\@startsection\section} \section{A} $a=b$", ["a=b"]),
        ("\\[ a = b % + c\n% + d\n + e \\] 5\\% $f=g$", ["a=b+e", "f=g"]),
        (r"\verb|$a=b$| \begin{verbatim}\[c=d\]\end{verbatim} \url{a%b} $e=f$", ["e=f"]),
        (r"\begin{comment}$a=b$\end{comment}\iffalse $c=d$ \ifx a \fi \else $e=f$\fi", ["e=f"]),
        (r"\newif\ifdraft \drafttrue \ifdraft $a=b$ \else $c=d$ \fi $e \iff f=g$", ["a=b", "e", "f=g"]),
        (r"$a=b$ \begin{document} $c=d$ \end{document} $e=f$", ["c=d"]),
        (r"$a$$b$ \(c=d\) \$5 or \$6 \\[2mm] $e=f$", ["ab", "c=d", "e=f"]),
        (r"$a$ = $b$, $c=$ $d$", ["a=b", "c=d"]),
        (r"\begin{alignat}{2} a&=b & c&=d \end{alignat}", ["a=b", "c=d"]),
        (r"\begin{multline} a=b \\ -c=0 \end{multline}", ["a=b-c=0"]),
        (r"$$a=b$$ $$-c$$ $$x>0$$", ["a=b-c"]),
        (r"$$L\propto b$$ $$=c$$", [r"L\proptob", r"L\proptoc"]),
    ],
)
def test_formulas(formulas, text, expected):
    assert formulas(text) == expected


def test_a_macro_does_not_run_into_a_letter(read):
    (statement,) = read(r"\def\m#1{#1x} $\m\alpha=1$").statements()
    assert statement.text == r"\alpha x=1"


NUMBERED = r"""\documentclass{article}\usepackage{amsmath}\numberwithin{equation}{section}
\begin{document}\section{A}
\begin{equation}a=b\label{a}\end{equation} \[c=d\] \begin{equation*}c=d\end{equation*}
\begin{align}a&=b\nonumber\\&=c\label{b}\\d&=\begin{cases}1\\2\end{cases}\label{c}\\e&=f\tag{x}\label{d}\end{align}
\section*{B}\begin{subequations}\begin{gather}a=b\label{e}\\c=d\label{f}\end{gather}\end{subequations}
\section{C}\setcounter{equation}{6}\begin{eqnarray}a&=&b\label{g}\\\end{eqnarray}
\begin{equation}\begin{split}a&=b\\c&=d\end{split}\label{h}\end{equation}
\appendix\section{D}\begin{multline}a=b\\+c\label{i}\end{multline}\end{document}
"""


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs TeX")
def test_numbers_are_those_that_latex_gives(read, tmp_path):
    labels = [label for display in read(NUMBERED).displays for label in display.labels if label.name]
    subprocess.run(["pdflatex", "-interaction=batchmode", "paper.tex"], cwd=tmp_path, capture_output=True, check=True)
    recorded = (tmp_path / "paper.aux").read_text().replace("{{{", "{{")
    assert len(labels) == 9
    assert [label for label in labels if rf"\newlabel{{{label.name}}}{{{{{label.number}}}" not in recorded] == []


def test_prose_reads_as_on_the_page(read):
    document = read(
        r"\title{On R\'enyi}\section{The $x$ law} By~\eqref{e} and (\ref{e}) in Section~\ref{s} \cite[p.~2]{k},"
        r" \emph{the mean $m$} is \begin{equation}m=1\label{e}\end{equation}\section{B}\label{s}"
    )
    heading, prose = document.blocks[:2]
    assert (document.title, heading) == ("On Rényi", Heading("The $x$ law", 1, 1))
    assert prose.text == "By (1) and (1) in Section 2 , the mean $m$ is"
    assert [prose.text[formula.start : formula.end] for formula in prose.formulas] == ["$m$"]


def test_tables(read):
    document = read(
        r"\begin{table}\caption{Means}\begin{tabular}{|l|cc|}\hline & \multicolumn{2}{c}{Mean}\\ \hline"
        r" A & $m=1$ & 2.5 \\ \end{tabular}\end{table}"
    )
    (table,) = [block for block in document.blocks if isinstance(block, Tabular)]
    assert (table.label, table.caption) == ("Table 1", "Means")
    assert [[cell.text for cell in row] for row in table.rows] == [["", "Mean", ""], ["A", "$m=1$", "2.5"]]


def test_places_follow_inputs_and_macros(read, tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "mine.sty").write_text(r"\newcommand{\sq}[1]{#1^2}")
    (tmp_path / "parts" / "one.tex").write_text("Text\n\\begin{align}\na &= b \\\\\n &= \\sq{c}\n\\end{align}\n")
    (statement,) = read("\\usepackage{amsmath,mine}\n\\input{parts/one}").statements()
    assert (statement.file, statement.lines) == ("parts/one.tex", (3, 4))
    source = (tmp_path / "parts" / "one.tex").read_text()
    assert [source[statement.place(statement.text.index(c)).offset :][:3] for c in "c^"] == ["c}\n", r"\sq"]
    assert inputs_of(tmp_path / "paper.tex") == {tmp_path / "mine.sty", tmp_path / "parts" / "one.tex"}


@pytest.mark.parametrize("name", ["../outside", "{outside}", "link", "missing", "a\x01" * 300])
def test_input_stays_in_the_folder(tmp_path, name):
    folder = tmp_path / "paper"
    folder.mkdir()
    (tmp_path / "outside.tex").write_text("$s=1$")
    (folder / "link.tex").symlink_to(tmp_path / "outside.tex")
    (folder / "p.tex").write_text("text " * 9000 + rf"\input{{{name.format(outside=tmp_path / 'outside')}}} $a=b$")
    document = read_document(folder / "p.tex")
    assert [statement.text for statement in document.statements()] == ["a=b"]
    assert "p.tex:1: the input file" in document.notes[0]


def test_ignore_silences_one_equation(read):
    document = read(
        "% eqaudit: ignore\n\\[ a=1 \\]\n\\[ b=1 \\]\n"
        "\\begin{align}\nc&=1 \\\\ % eqaudit: ignore\nd&=1\n\\end{align}\n"
        "\\begin{align} % eqaudit: ignore (a known slip)\ne&=1 \\\\\nf&=1\n\\end{align}\n"
        "So $g=1$. % eqaudit: ignore\nAnd $h=1$.\n"
        "% eqaudit: ignore\n\\begin{align} i&=1 \\\\\n j&=1 \\end{align}\n"
    )
    assert "".join(statement.text[0] for statement in document.statements() if statement.ignored) == "acefgij"


def test_an_unclosed_display_costs_only_itself(read):
    document = read("\\begin{equation} a=b\n\nThen \\begin{equation} c=d \\end{equation}")
    assert [statement.text for statement in document.statements()] == ["c=d"]
    assert document.notes == ("paper.tex:1: this display is never closed, so it was not read.",)


def test_a_formula_that_goes_on_outside_its_dollars_is_in_doubt(read):
    (prose,) = read("So $m=a$ + 1, but $v=b$ (see above).").blocks
    assert isinstance(prose, Prose)
    assert [bool(statement.doubt) for statement in prose.statements] == [True, False]
