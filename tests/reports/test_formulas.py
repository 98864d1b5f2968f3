import re
import xml.etree.ElementTree as ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reports.escaping import csv_cell, printable
from reports.formulas.as_latex import latex_display, latex_math
from reports.formulas.as_mathml import html_display
from reports.formulas.as_text import plain_formula, plain_prose

FRAGMENTS = re.split(
    " ",
    r"{ } ^ _ ' & \\ $ % # x 2 + - = ( ) [ ] \left( \right] \left \frac \sqrt \sum \hat \text \over \rm \big| \input "
    r"\def \write18 ^^5c \begin{cases} \end{cases} \begin{array} \end{document} <script> \operatorname \overset θ 汉",
)
formulas = st.lists(st.sampled_from(FRAGMENTS), max_size=25).map(" ".join)
spans = st.lists(st.tuples(st.integers(0, 60), st.integers(0, 12)).map(lambda s: (s[0], s[0] + s[1])), max_size=2)


def squeezed(latex):
    return latex.replace(" ", "")


@given(formulas, spans)
@settings(max_examples=150)
def test_latex_is_balanced_and_holds_no_command_of_the_users(formula, marks):
    latex = latex_display(formula, marks)
    commands = re.findall(r"\\(?:[A-Za-z]+|.)", latex)
    assert not {r"\input", r"\def", r"\write"} & set(commands)
    assert "^^" not in latex and "{document}" not in latex
    assert commands.count(r"\left") == commands.count(r"\right")
    bare = re.sub(r"\\.", "", latex)
    assert bare.count("{") == bare.count("}")


@given(formulas, spans)
@settings(max_examples=100)
def test_mathml_is_well_formed_and_holds_only_mathml(formula, marks):
    tree = ElementTree.fromstring(f"<math>{html_display(formula, marks)}</math>".replace("<wbr>", ""))
    assert all(element.tag.startswith("m") for element in tree.iter())


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (r"\frac12 + {a \over b}", r"\frac{1}{2}+{\frac{a}{b}}"),
        (r"\left( a & + \\ &- b", r"\left(a+-b\right."),
        (r"x^a^b", "{x^{a}}^{b}"),
        (r"B'(x)_i \nonumber \label{eq:1}", r"B^{\prime}(x)_{i}"),
        (r"c^{\textit{\tiny{Upper}}} ln x", r"c^{\text{Upper}}\lnx"),
        ("θ ≤ 1", r"\theta\leq1"),
    ],
)
def test_what_authors_write_is_tidied(formula, expected):
    assert squeezed(latex_math(formula)) == expected


@pytest.mark.parametrize(
    ("formula", "part", "expected"),
    [
        (r"\frac{B(d)}{2}", "d", r"B({\hit{d}})"),
        (r"a + b", "+", r"a\mathbin{\hit{+}}b"),
        (r"\frac{a}{b} c", "a}{b", r"\frac{{\hit{a}}}{{\hit{b}}}"),
        (r"e^{a} b", "}", r"a\gap"),
        (r"2 \frac{a}{b}", r"\frac{a}{b}", r"2{\hit{\frac{a}{b}}}"),
    ],
)
def test_a_mark_covers_its_span_even_across_groups(formula, part, expected):
    start = formula.index(part)
    assert expected in squeezed(latex_display(formula, [(start, start + len(part))]))


def test_a_wide_fraction_is_broken_with_its_meaning_kept():
    terms = " + ".join(f"a_{{{index}}} x" for index in range(40))
    pieces = latex_display(rf"\frac{{{terms}}}{{n - 1}}").split("%\n")
    assert len(pieces) >= 40
    assert "[" in pieces[0] and "]" in pieces[-2] and squeezed(pieces[-1]).endswith(r"/}\left[{n-1}\right]}")


@pytest.mark.parametrize(
    "formula", ["{" * 10_000, r"\frac" * 2000, "x" + "^2" * 3000, r"\left(" * 1000, r"\rm " * 2000], ids=range(5)
)
def test_what_nests_too_deeply_is_shown_as_source(formula):
    assert "ttfamily" in latex_display(formula)


def test_plain_text_keeps_the_grouping():
    assert plain_formula(r"\frac{S_n + \mu}{np - 1}") == "(S_n + μ)/(np - 1)"
    assert plain_prose(r"costs \$5, and $e^{-x/\theta}$") == r"costs \$5, and e^(-x/θ)"


def test_control_characters_and_spreadsheet_formulas_are_inert():
    assert printable("a\x1b[2J\n\u202eb") == "a<U+001B>[2J <U+202E>b"
    assert [csv_cell(text) for text in ("=1+1", " @x", "-1.5e3", "-x", "a")] == ["'=1+1", "' @x", "-1.5e3", "'-x", "a"]


def test_no_line_breaks_within_a_short_bracket():
    tail = r"\left(" + " + ".join(["a x"] * 14) + r"\right)"
    pieces = squeezed(latex_display(rf"y = (S_n + B(t))^{{-a-m-n+1}} {tail}")).split("%\n")
    assert len(pieces) > 1 and any("(S_{n}+B(t))" in piece for piece in pieces)


def test_a_matrix_that_is_shrunk_keeps_brackets_of_its_height():
    row = " & ".join(["a + b + c + d + e + f + g + h + i"] * 3)
    latex = squeezed(latex_display(rf"\left(\begin{{matrix}}{row} \\ {row}\end{{matrix}}\right)"))
    assert latex.startswith(r"\piece{\left({\begin{array}") and latex.count(r"\piece") == 1


def test_operators_in_a_script_take_no_space_in_a_browser():
    operators = ElementTree.fromstring(html_display("x^{a+b}_{i=1} + y")).iter("mo")
    assert [operator.get("lspace") for operator in operators] == ["0", "0", None]


@pytest.mark.parametrize("formula", ["f'", "f''", r"f^{\prime}", "f'_i"])
def test_a_browser_does_not_raise_a_prime_twice(formula):
    assert "′" in html_display(formula) and "sup>" not in html_display(formula)


def test_a_matrix_too_wide_to_shrink_is_said_to_be_listed_by_rows():
    long = " + ".join("abcdefghijklmnop")
    assert "row by row" in latex_display(
        rf"\begin{{pmatrix}}{long} & 0 & 0 \\ 0 & {long} & 0 \\ 0 & 0 & {long}\end{{pmatrix}}"
    )


def test_a_mark_does_not_move_the_breaks():
    formula = " + ".join([r"a \cdot (b + c)"] * 12)
    assert latex_display(formula, [(0, len(formula))]).count(r"\piece") == latex_display(formula).count(r"\piece") == 12
