import shutil
import subprocess

import pytest

from checks.documents.document import Heading, Tabular
from checks.documents.reading import read_document


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("It costs $5 and $6, or $7-$8, and $a=b$.", ["a=b"]),
        ("Here $ a = b $ and \\(c=d\\) and $`e=f`$, see \\[1\\].", ["a=b", "c=d", "e=f"]),
        ("```r\nd$a = d$b\n```\n`x$y = x$z` <!-- $c=d$ --> $e=f$", ["e=f"]),
        ("```math\na=b\n```", ["a=b"]),
        ("$$\\begin{aligned} a &= b \\\\ c &= d \\end{aligned}$$", ["a=b", "c=d"]),
        ("$$\\begin{align} a &= b \\\\[2mm] &= c \\end{align}$$", ["a=b=c"]),
        ("> $$\n> a = b\n> + c\n> $$", ["a=b+c"]),
        ("$$a^{\\*} = \\\\{b\\\\} + x\\_1$$", [r"a^{*}=\{b\}+x_1"]),
        ("So $a^\\* = x\\_1$.", ["a^*=x_1"]),
        ("\\newcommand{\\E}{\\mathbb{E}}\n\n$$\\E(X)=a$$", [r"\mathbb{E}(X)=a"]),
        ("---\ntitle: T\nheader-includes:\n - \\def\\m{\\mu}\n---\n$$\\m=a$$", [r"\mu=a"]),
        ("A stray $$ sign.\n\nThen we have\n\n$$a=b$$", ["a=b"]),
    ],
)
def test_formulas(formulas, text, expected):
    assert formulas(text, "paper.md") == expected


def test_quarto_and_bookdown_labels(read):
    document = read(
        "$$a=b$$ {#eq-one}\n\n\\begin{equation}c=d (\\#eq:two)\\end{equation}\n\nBy @eq-one and \\@ref(eq:two).",
        "p.qmd",
    )
    assert [statement.label for statement in document.statements()] == ["eq-one", "eq:two"]
    assert document.blocks[-1].text == "By (1) and (2)."


def test_double_dollars_in_a_sentence_are_inline(read):
    document = read("The scale $$\\sigma$$ is $$\\sigma = 1$$", "p.md")
    assert [statement.inline for statement in document.statements()] == [True, False]


def test_includes_and_ignore(read, tmp_path):
    (tmp_path / "_part.qmd").write_text("\n<!-- eqaudit: ignore -->\n$$a=b$$\n\nand\n\n$$c=d$$")
    statements = read("{{< include _part.qmd >}}", "p.qmd").statements()
    assert [(s.file, s.lines, s.ignored) for s in statements] == [
        ("_part.qmd", (3, 3), True),
        ("_part.qmd", (7, 7), False),
    ]


def test_a_bar_in_a_formula_does_not_end_a_cell(read):
    table = read("Table 2: Means\n\n| Law | Mean |\n|---|---|\n| A | $E(X|y)=1$ |\n", "p.md").blocks[-1]
    assert isinstance(table, Tabular)
    assert (table.label, [[c.text for c in row] for row in table.rows]) == (
        "Table 2",
        [["Law", "Mean"], ["A", "$E(X|y)=1$"]],
    )


SCAN = """A TITLE

2. Moments. The mean is

$$m = a + b$$
 (2.1)

$$v = c - d$$

$$- d$$

$$(2.2)$$

$$f = e$$
for $x > 0$ (2.3)

$$g = h$$
as is shown in (2.1)

$$k = \\frac{1}{2} (2.4)$$
"""


def test_a_scan(read):
    document = read(SCAN, "scan.txt")
    assert (document.scanned, document.title) == (True, "A TITLE")
    assert Heading("2. Moments", 1, 3) in document.blocks
    assert [(s.label, s.text, s.conditions) for s in document.statements()] == [
        ("2.1", "m = a + b", ()),
        ("2.2", "v = c - d", ()),
        ("2.3", "f = e", ("x > 0",)),
        ("", "g = h", ()),
        ("2.4", r"k = \frac{1}{2}", ()),
    ]


@pytest.mark.skipif(not shutil.which("pandoc"), reason="needs pandoc")
def test_word(tmp_path):
    text = (
        "---\ntitle: Means\n---\n# Model\n\nThe mean of $X$ is\n\n$$m=\\frac{a}{b}$$\n\nand\n\n$v=a^2$ (2)\n\n"
        "| | |\n|-|-|\n| $$w=b$$ | (3) |\n"
    )
    subprocess.run(["pandoc", "-o", tmp_path / "p.docx"], input=text.encode(), check=True)
    document = read_document(tmp_path / "p.docx")
    found = [(s.label, s.text.replace(" ", "")) for display in document.displays for s in display.statements]
    assert (document.title, found) == ("Means", [("", r"m=\frac{a}{b}"), ("2", "v=a^{2}"), ("3", "w=b")])
