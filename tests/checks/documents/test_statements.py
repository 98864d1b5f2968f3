"""How a display is cut into statements."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from checks.documents.formulas.labels import lay_out
from checks.documents.formulas.statements import statements_of
from checks.documents.formulas.tidying import tidy
from checks.documents.traced import Sources


def split(text):
    sources = Sources()
    return statements_of(lay_out(tidy(sources.add(None, text))), sources)


def tight(text):
    return text.replace(" ", "")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"a &= b \\ &= c.", ["a=b=c"]),
        (r"a &=& b \nonumber \\ &-& c \\ && + d,", ["a=b-c+d"]),
        (r"a &= b - \\ & - c", ["a=b-c"]),
        (r"a = b = \\ = c", ["a=b=c"]),
        (r"a &= b \times \\ &\quad \times c", [r"a=b\timesc"]),
        (r"a &= \left[ b \right. \\ & \left. - c \right]", [r"a=\left[b\right.\left.-c\right]"]),
        (r"a &= b \\ & [c + d]", ["a=b[c+d]"]),
        (r"a &= b \\ -\ln u &= c", ["a=b", r"-\lnu=c"]),
        (r"a &= b \\ & - c = 0", ["a=b-c=0"]),
        (r"a &= b \\ &\quad - c &= 0", ["a=b-c=0"]),
        (r"& a \\ &= b \\ & c \\ &= d", ["a=b", "c=d"]),
        (r"& a = b \\ & -c = d", ["a=b", "-c=d"]),
        (r"a &= b & c &= d \\ &= e & &= f", ["a=b", "c=d", "a=e", "c=f"]),
        (r"a = b, \quad c = d; e = f \qquad g = h", ["a=b", "c=d", "e=f", "g=h"]),
        (r"a = b \quad + c", ["a=b+c"]),
        (r"a = b \implies c = d \Rightarrow e = f", ["a=b", "c=d", "e=f"]),
        (r"a = b \rightarrow c = d", ["a=b", "c=d"]),
        (r"a = f(x, y; z) \text{ and } c = P(X = 1, Y = 2)", ["a=f(x,y;z)", "c=P(X=1,Y=2)"]),
        (r"a = 0,5 x", ["a=0,5x"]),
        (r"a = b. c", ["a=b.c"]),
        (r"a = e^{-x} \, at", [r"a=e^{-x}\,at"]),
        (r"\text{Var}(X) = a + \text{constant}", [r"\text{Var}(X)=a+\text{constant}"]),
        (r"\text{Bayes risk} = a", [r"\text{Bayesrisk}=a"]),
        (r"a_\text{in} = b", [r"a_\text{in}=b"]),
        (r"a &= b && \text{(by parts)} \\ &= c \quad (\because u = 1)", ["a=b=c"]),
        (r"\left\{\begin{array}{l} a = b, \\[2mm] c = d \end{array}\right.", ["a=b", "c=d"]),
        (r"\begin{array}{rcl} a &=& b \\ &=& c \end{array}", ["a=b=c"]),
        (r"{a = b}", ["a=b"]),
        (r"{{a = b}}", ["a=b"]),
        (r"\sum_{i=1}^n a = b", [r"\sum_{i=1}^na=b"]),
        (r"a = \underbrace{b + c}_{=d} \overset{(1)}{=} e", ["a={b+c}=e"]),
        (r"f = \left\{ \begin{array}{ll} a & x > 0 \\ 0 & x < 0 \end{array} \right.",
         [r"f=\begin{cases}a&x>0\\0&x<0\end{cases}"]),
        (r"\left.\begin{aligned} a &= b \\ c &= d \end{aligned}\right\}", ["a=b", "c=d"]),
        (r"\eqalign{a &= b \cr &\mathrel{} + c} \cdot", ["a=b+c"]),
        (r"(a)\quad \text{Mean} \quad m = b{.}", ["m=b"]),
        (r"\text{Mean} \quad m = b{.}", ["m=b"]),
        (r"l = a + \text{terms not involving } \theta", [r"l=a+\text{constant}"]),
        (r"a = P (X > t)", ["a=P(X>t)"]),
        (r"a = b I (x > 0)", ["a=bI(x>0)"]),
        (r"h' = a\, x > 0", [r"h'=a\,x>0"]),
        (r"a = b + \quad (2)", ["a=b+(2)"]),
        (r"a = b \quad \text{and} \quad c < d e^{x}", ["a=b"]),
    ],
)  # fmt: skip
def test_statements(text, expected):
    assert [tight(statement.text) for statement in split(text)] == expected


@pytest.mark.parametrize(
    ("tail", "expected"),
    [
        (r",\quad x>0,\ \alpha,\beta>0.", ["x>0", r"\alpha,\beta>0"]),
        (r";\hspace{1cm} 0<p<1", ["0<p<1"]),
        (r"\qquad -\infty<x<\infty", [r"-\infty<x<\infty"]),
        (r"\; x > 0", ["x>0"]),
        (r"\ \ \ x \geq 0, a > 0", [r"x\geq0", "a>0"]),
        (r", \theta \in \Theta = (0, 1)", [r"\theta\in\Theta=(0,1)"]),
        (r"\text{ if } x > 0, \quad b \text{ if } x < 0", ["x>0"]),
        (r" (x > 0)", ["x>0"]),
        (r", \quad (x, a > 0; b < 1)", ["x,a>0", "b<1"]),
        (r", i = 1, 2, \ldots, n, \ a, b > 0", [r"i=1,2,\ldots,n", "a,b>0"]),
        (r", \quad k = 0, 1, ...", ["k=0,1,..."]),
        (r"\text{ for $x \in (0, 1]$ and } a > 0", [r"x\in(0,1]", "a>0"]),
        (r"\quad if\ a = 1", ["a=1"]),
        (r", \\ & \forall t > 0", ["t>0"]),
    ],
)
def test_conditions(tail, expected):
    (statement,) = split("f = e^{-x}" + tail)
    assert (statement.text, [tight(c) for c in statement.conditions]) == ("f = e^{-x}", expected)


def test_words_lead_and_trail():
    statements = split(r"T: a = b \text{ where } u = c \\ \therefore\, d = e \ which\ is\ positive \\ Let\ v = 1")
    assert [(s.lead, s.text, s.trail, s.aside) for s in statements] == [
        ("T:", "a = b", "", False),
        ("where", "u = c", "", True),
        ("implies", "d = e", "which is positive", False),
        ("let", "v = 1", "", True),
    ]


def test_otherwise_is_not_a_step():
    (statement,) = split(r"f &= a, \quad x > 0 \\ &= 0, \text{ otherwise.}")
    assert (tight(statement.text), statement.otherwise, statement.conditions) == ("f=a", "0", ("x > 0",))


def test_cases_on_rows_are_not_steps():
    first, second = split(r"f &= a, \quad x > 1 \\ &= b, \quad x < 1")
    assert (tight(first.text), tight(second.text), second.continues) == ("f=a", "f=b", None)


def test_a_narrow_space():
    assert split(r"f(x) = e^{-x} \, x > 0")[0].conditions == ("x > 0",)
    assert [bool(split(text)[0].doubt) for text in (r"a = b \; c = d", r"a = \int b \; dx = d")] == [True, False]


def test_a_row_after_a_remark_resumes_the_argument_with_a_doubt():
    main, _, resumed = split(r"I &= a \\ let\ u &= b \\ &= c")
    assert (tight(resumed.text), resumed.continues) == ("I=c", main)
    assert resumed.doubt


@pytest.mark.parametrize(
    "ending",
    [r"\tag{2.1}", r"\tag*{(2.1)}", r"\qquad (2.1)", r", (2.1)", r"\eqno(2.1)", r"\quad\text{(2.1)}", "......(2.1)"],
)
def test_written_labels(ending):
    (statement,) = split("a = b " + ending)
    assert (statement.text, statement.label) == ("a = b", "2.1")


def test_each_row_keeps_its_label():
    chain, other = split(r"a &= b \tag{1} \\ &= c \tag{2} \\ d &= e \tag{3}")
    assert [chain.label_at(chain.text.index(name)) for name in "bc"] + [chain.label, other.label] == list("1223")


_PIECES = [
    *"ab=+-,.;:&{}()<$_^ ",
    r"\\",
    r"\quad ",
    r"\text{",
    "where ",
    r"\begin{cases}",
    r"\end{cases}",
    r"\ ",
    r"\tag{1}",
]


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(st.sampled_from(_PIECES), max_size=25).map("".join))
def test_every_letter_of_a_statement_is_at_its_place_in_the_source(text):
    for statement in split(text):
        for offset, character in enumerate(statement.text):
            assert character != "b" or text[statement.place(offset).offset] in "b\\"


def test_short_right_side_in_its_own_column_keeps_its_condition_apart():
    (statement,) = split(r"F(t) &=& \frac{t}{1+t}, \quad t>0")
    assert (tight(statement.text), statement.conditions) == (r"F(t)=\frac{t}{1+t}", ("t>0",))
