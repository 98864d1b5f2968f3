"""Verdicts on pairs of formulas whose truth is known from textbooks."""

import subprocess
import sys
import tomllib
from pathlib import Path

import mpmath
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from checks.compare.domain import Domain, Slack
from checks.compare.equality import compare
from checks.compare.formulas import compare_formulas
from checks.compare.problem import Case
from checks.compare.proof import prove
from checks.latex.printer import to_latex
from derive.errors import InputError

TRUE = tomllib.loads((Path(__file__).parents[3] / "benchmarks" / "true_formulas.toml").read_text("utf-8"))["formulas"]
a, b, x = sp.symbols("a b x", positive=True)


@pytest.mark.parametrize("row", TRUE, ids=lambda row: row[0][:30])
def test_a_true_formula_is_accepted(row):
    assert compare_formulas(row[0], row[1], row[2:]).verdict in ("proved", "agrees")


IDENTITIES = [
    (sp.gamma(a + 2) / b**a, a * (a + 1) * sp.gamma(a) * sp.exp(-a * sp.log(b))),
    (sp.diff((1 + x / b) ** -a, x), -a * b**a / (b + x) ** (a + 1)),
    (sp.log(a * x**b / (1 + x)), sp.log(a) + b * sp.log(x) - sp.log(1 + x)),
    (sp.lowergamma(a + 1, x) + sp.uppergamma(a + 1, x), a * sp.gamma(a)),
    (sp.erf(x) + sp.tanh(a), 1 - sp.erfc(x) + sp.sinh(a) / sp.cosh(a)),
]
REWRITINGS = [
    *(sp.expand, sp.together, sp.factor_terms, sp.powsimp, sp.expand_func, sp.logcombine),
    lambda e: e.rewrite(sp.exp),
    lambda e: e.rewrite(sp.factorial),
    lambda e: sp.expand(e * (1 + x)) / (1 + x),
    lambda e: sp.Add(e, 10**40 * (a + 1) ** 2, -(10**40) * sp.expand((a + 1) ** 2)),
]


@given(st.sampled_from(IDENTITIES), st.lists(st.sampled_from(REWRITINGS), min_size=1, max_size=3))
def test_an_equivalent_rewriting_is_never_refuted(identity, rewritings):
    printed, reference = identity
    for rewrite in rewritings:
        printed = rewrite(printed)
    assert compare_formulas(to_latex(printed), to_latex(reference), ["a, b, x > 0"]).verdict.holds


@pytest.mark.parametrize(("left", "right"), IDENTITIES)
def test_the_prover_proves_identities_and_nothing_near_them(left, right):
    assert prove(Case(left, right, ()))
    assert not prove(Case(left, right + sp.exp(-100 * x), ()))
    assert not prove(Case(left, right.subs(a, a + 1), ()))


@pytest.mark.parametrize(
    ("printed", "reference", "assume"),
    [
        (r"10^{-40} x", r"2 \cdot 10^{-40} x", []),
        (r"x + 10^{-25}", "x", []),
        (r"\Gamma(p) x^p", "x", ["p > 0", "x > 0"]),
        ("x", r"\sqrt{x^2}", [r"x \in \mathbb{R}"]),
        ("n^2 - 2n + 2", "n", [r"n \in \mathbb{N}"]),
        (r"\int_0^\infty e^{ax} dx", "1/a", []),
        (r"\mu + 0.5782\beta", r"\mu + \gamma_E \beta", []),
    ],
)
def test_a_false_formula_is_refuted(printed, reference, assume):
    finding = compare_formulas(printed, reference, assume, mend=False)
    assert finding.verdict == "refuted"
    assert finding.counterexample.printed != finding.counterexample.derived


@pytest.mark.parametrize(
    ("printed", "reference", "assume", "condition"),
    [
        (r"\sum_{k=0}^\infty (x/b)^k", r"\frac{b}{b-x}", ["x, b > 0"], "b > x"),
        (r"\frac{a}{a-1}", r"\int_1^\infty a x^{-a} dx", ["a > 0"], "a > 1"),
        (r"\sqrt{(1-p)^2}", "1-p", [], "p < 1"),
    ],
)
def test_an_unstated_condition_is_named(printed, reference, assume, condition):
    finding = compare_formulas(printed, reference, assume)
    assert finding.verdict == "conditional"
    assert finding.conditions in ((condition,), (" < ".join(condition.split(" > ")[::-1]),))


@pytest.mark.parametrize(
    ("printed", "reference", "assume"),
    [
        (r"\mu + 0.5772\beta", r"\int_0^1 (\mu - \beta\ln(-\ln u)) du", []),
        (r"\ln(u)^{-1}", r"\frac{1}{\ln u}", []),
        (r"npq", "np(1-p)", ["p + q = 1"]),
        (r"\frac{f(x)}{\bar F(x)}", r"-\frac{d}{dx}\ln(1-F(x))", []),
        (r"\frac{x^2}{2} + C", r"\int x \, dx", []),
        (r"\sqrt[3]{x^3}", "x", [r"x \in \mathbb{R}"]),
        (r"\text{scale}^{\text{shape}}", r"\exp(\text{shape} \ln \text{scale})", []),
        (r"\frac{a}{DS}", r"a \, DS^{-1}", ["0 < DS < 1"]),
        (r"2\sum_{i<j} x_i x_j", r"(\sum_{i=1}^n x_i)^2 - \sum_{i=1}^n x_i^2", []),
        (r"e^{-e^{-x/s}}", r"\int_{e^{-x/s}}^\infty e^{-u} du", [r"x \in \mathbb{R}", "0 < s < 0.1"]),
    ],
)
def test_an_unusual_but_true_formula_is_not_accused(printed, reference, assume):
    assert compare_formulas(printed, reference, assume).verdict.holds


def test_an_undefined_function_leaves_it_undecided():
    finding = compare_formulas("h(x)", r"\lambda")
    assert (finding.verdict, "$h$" in finding.reason) == ("undecided", True)


def test_a_counterexample_is_small_and_its_values_are_right():
    example = compare_formulas(r"\Gamma(a)/b^{a+1}", r"\int_0^\infty x^{a-1}e^{-bx}dx", mend=False).counterexample
    shape, rate = (mpmath.mpf(example.at[name]) for name in "ab")
    assert all(len(value) <= 3 for value in example.at.values())
    assert float(example.printed) == pytest.approx(float(mpmath.gamma(shape) / rate ** (shape + 1)), rel=1e-5)
    assert float(example.derived) == pytest.approx(float(mpmath.gamma(shape) / rate**shape), rel=1e-5)
    output = subprocess.run([sys.executable, "-c", example.script], capture_output=True, text=True, check=True).stdout
    values = [float(line.split()[1]) for line in output.splitlines()]
    assert values == pytest.approx([float(example.printed), float(example.derived)], rel=1e-5)


def test_slack_allows_a_constant_and_nothing_else():
    kernel, factor, term = x ** (a - 1) * sp.exp(-b * x), Slack("factor", (x,)), Slack("term", (x,))
    assert compare(kernel, b**a * kernel / sp.gamma(a), slack=factor).verdict == "proved"
    assert compare(kernel, x * kernel, slack=factor).verdict == "refuted"
    assert compare(sp.log(kernel), sp.log(b * kernel), slack=term).verdict == "proved"
    assert compare(sp.log(kernel), 2 * sp.log(kernel), slack=term).verdict == "refuted"


def test_a_counterexample_meets_the_conditions():
    example = compare(a / b, b / a, Domain((a > 100, b < a - 50, a * b > 4000))).counterexample
    first, second = float(example.at["a"]), float(example.at["b"])
    assert first > 100 and second < first - 50 and first * second > 4000


def test_bad_input():
    assert compare_formulas(r"\frac{a}{", "a").verdict == "unreadable"
    with pytest.raises(InputError, match="the reference .* character 3"):
        compare_formulas("a", r"a \foo")
    with pytest.raises(InputError, match="the assumption 'a \\+'"):
        compare_formulas("a", "a", ["b > 0", "a +"])
