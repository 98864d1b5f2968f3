"""What formulas mean. The expected values are built directly in SymPy."""

import pytest
import sympy as sp
from sympy import Integral, Product, Sum, exp, gamma, log, oo, sqrt

from checks.latex.conditions import read_conditions
from checks.latex.errors import BeyondLimit, Undefined, Unreadable
from checks.latex.meaning import read, readings
from checks.latex.notation import Notation
from checks.latex.parser import name_key, parse, reparser

a, b, c, m, p, t, u, x, y, z = sp.symbols("a b c m p t u x y z", positive=True)
alpha, theta, nu = (sp.Symbol(name, positive=True) for name in (r"\alpha", r"\theta", r"\nu"))
i, n = sp.symbols("i n", integer=True, positive=True)
data, B = sp.IndexedBase("x", positive=True), sp.Function("B", positive=True)
TABLE = Notation(values={"n": n}, functions={"B": B}, data={"x": data})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"B^m(t)", B(t) ** m),
        (r"B'(t) + B_{(t)}^2", B(t).diff(t) + B(t) ** 2),
        (r"K_\nu\{z\}", sp.besselk(nu, z)),
        (r"K_{np-2}^2(z)", sp.besselk(n * p - 2, z) ** 2),
        (r"\sum x_i", Sum(data[i], (i, 1, n))),
        (r"\sum_i x_{(i)}^2/n + x_{1:m:n}", Sum(data[i] ** 2, (i, 1, n)) / n + data[1]),
        (r"\sum_{i=1}^n \ln x_i - x_i + a", Sum(log(data[i]) - data[i], (i, 1, n)) + a),
        (r"\prod_{i=1}^n x_i^a e^{-\sum x_i}", Product(data[i] ** a, (i, 1, n)) * exp(-Sum(data[i], (i, 1, n)))),
        (r"\log x", log(x)),
        (r"nln\alpha + {\rm e}^{t} + \exp^{-u}", n * log(alpha) + exp(t) + exp(-u)),
        (r"\ln^2 x + \ln 2\pi", log(x) ** 2 + log(2 * sp.pi)),
        (r"\frac12 x^23 + {a \over b}", 3 * x**2 / 2 + a / b),
        (r"a(b+c)^2", a * (b + c) ** 2),
        (r"m!(a+m)", sp.factorial(m) * (a + m)),
        (r"\Gamma^n(p)\Gamma[a]", gamma(p) ** n * gamma(a)),
        (r"{}_2F_1(a,b;c;-z)", sp.hyper([a, b], [c], -z)),
        (r"\int_0^1 a + bx \,\mathrm{d}x + 3", Integral(a + b * x, (x, 0, 1)) + 3),
        (r"\int_1^\infty \frac{du}{u} e^{-u}", Integral(exp(-u) / u, (u, 1, oo))),
        (r"\frac{\partial^2 x^a y}{\partial x \partial y}", sp.Derivative(x**a * y, x, y)),
        (r"\left| a - |b - c| \right|", abs(a - abs(b - c))),
        (r"\gamma \left( {a,x} \right)", sp.lowergamma(a, x, evaluate=False)),
        (r"\int\limits_0^1 {\frac{{a}}{{b + x}}dx}", Integral(a / (b + x), (x, 0, 1))),
        (r"\int_0^1 {a + x} dx", Integral(a + x, (x, 0, 1))),
        (r"a {b - c}", a * b - c),
        (r"\ln {\left( {1 - {e^{ - x}}} \right)}", log(1 - exp(-x))),
        (r"a - \\ & - b", a - b),
        (r"θ²/√a", theta**2 / sqrt(a)),
        (r"sqrt(2*pi)*x**2", sqrt(2 * sp.pi) * x**2),
        (r"\begin{cases} x & \text{if } x<1 \\ 0, & \text{otherwise}\end{cases}", sp.Piecewise((x, x < 1), (0, True))),
    ],
)
def test_meaning(text, expected):
    assert read(text, TABLE) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\ln(u)^{-1}", {log(1 / u), 1 / log(u)}),
        (r"a/bc", {a / (b * c), a * c / b}),
        (r"\ln x/\theta", {log(x) / theta, log(x / theta)}),
        (r"\frac{a}{bc}", {a / (b * c)}),
    ],
)
def test_every_reading_is_given(text, expected):
    assert set(readings(parse(text))) == expected


def test_gamma_is_a_parameter_and_a_function():
    g = sp.Symbol(r"\gamma", positive=True)
    meaning = read(r"\gamma(1+x) + \gamma(a, x)", Notation(values={r"\gamma": g}))
    assert meaning == g * (1 + x) + sp.lowergamma(a, x)


def test_dots_are_filled_in():
    assert read(r"n(n-1)\cdots(n-m+1)", TABLE).subs({n: 6, m: 3}).doit() == 6 * 5 * 4
    assert read(r"1^2 + 2^2 + \dots + n^2", TABLE).subs(n, 4).doit() == 30


@pytest.mark.parametrize(
    ("spellings", "key"),
    [
        ((r"\hat\theta_1", r"\widehat{\theta_{1}}", r"{\hat{\theta}}_{1}"), r"\hat{\theta}_{1}"),
        ((r"\theta_1^*", r"\theta^{\ast}_1"), r"\theta_{1}^{*}"),
        ((r"\alpha_{\mathrm{MLE}}", r"\alpha_{MLE}", r"\alpha_\text{MLE}"), r"\alpha_{MLE}"),
        ((r"\mu_r'", r"\mu^{\prime}_{r}"), r"\mu_{r}^{\prime}"),
    ],
)
def test_a_name_has_one_key(spellings, key):
    assert {name_key(text) for text in (*spellings, key)} == {key}


def test_spans_index_the_source():
    text = r"y = \dfrac{\left( a+b \right)^2}{\Gamma(c)}"
    kinds = {node.kind: text[node.start : node.end] for node in parse(text, 4).walk()}
    assert (kinds["sum"], kinds["power"], kinds["call"]) == ("a+b", r"\left( a+b \right)^2", r"\Gamma(c)")


@pytest.mark.parametrize(
    ("text", "position"),
    [(r"a + (b", 4), (r"a + b)", 5), (r"a \foo b", 2), (r"x^2^3", 3), (r"a +", 3), (r"x_{\input{a}}", 3), ("", 0)],
)
def test_bad_input_is_refused_at_its_place(text, position):
    with pytest.raises(Unreadable) as caught:
        read(text)
    assert caught.value.position == position


@pytest.mark.parametrize("text", [r"E(X)", r"\frac{d\alpha}{dq}", r"\int x", r"1 + x + \cdots", r"\sum_{k} a"])
def test_what_has_no_known_meaning_is_undefined(text):
    with pytest.raises(Undefined):
        read(text)


def test_a_closed_notation_names_the_undefined_symbol():
    with pytest.raises(Undefined) as caught:
        read(r"n \omega_{14}", Notation(values={"n": n}, closed=True))
    assert caught.value.name == r"\omega_{14}"


@pytest.mark.parametrize(
    "text",
    [
        "10^{10^{10}}",
        "(10^9)!",
        "(2x)^{10^9}",
        r"\exp(10^9 \ln 2)",
        r"\Gamma(10^9)",
        r"\binom{10^9}{10^8}",
        "(9^{999})^{999}",
        "1e999999",
        "9" * 5000,
        r"\sum_{k=1}^{10^{9}} k",
        r"\frac{d^{99}}{dx^{99}} x",
        "(" * 10_000 + "x" + ")" * 10_000,
        "{" * 9_000,
        r"\sqrt" * 3_000 + " x",
        r"\ln" * 3_000 + " x",
        "x+" * 20_000 + "x",
    ],
    ids=lambda text: text[:20],
)
def test_limits_are_named(text):
    with pytest.raises(BeyondLimit, match="limit of"):
        read(text)


def test_conditions_give_symbols_their_assumptions():
    texts = [r"a, b > 0", r"0 < p, q < 1", r"n \in \mathbb{N}", r"\mu \in \mathbb{R}", r"y > \mu", "z < 0", "|r| < 1"]
    notation, conditions = read_conditions(texts, Notation())
    symbol = notation.values
    assert {key for key, value in symbol.items() if value.is_positive} == {"a", "b", "p", "q", "n"}
    assert {key for key, value in symbol.items() if value.is_integer} == {"n"}
    expected = {p < 1, symbol["q"] < 1, symbol["y"] > symbol[r"\mu"], symbol["z"] < 0, abs(symbol["r"]) < 1}
    assert set(conditions) == expected


@pytest.mark.parametrize("texts", [["a > 0", "a < 0"], ["a + b"], [r"\log(-1) \in (x, 2)"]])
def test_impossible_conditions_are_refused(texts):
    with pytest.raises(Unreadable):
        read_conditions(texts, Notation())


def test_a_reparser_gives_the_trees_that_the_parser_does():
    reparse, text = reparser(frozenset()), r"\frac{(a+b)^{2}}{x_{i}} \left[1 - {e^{-(a+b)}}\right] + \{y\} (0,1]"
    for place in range(len(text)):
        for variation in (text[:place] + text[place + 1 :], f"{text[:place]}-2{text[place:]}"):
            try:
                expected = parse(variation).content
            except Unreadable:
                with pytest.raises(Unreadable):
                    reparse(variation, 0, len(variation))
            else:
                assert reparse(variation, 0, len(variation)).content == expected
