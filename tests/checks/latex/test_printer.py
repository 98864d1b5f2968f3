import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from checks.latex.meaning import read
from checks.latex.notation import Notation
from checks.latex.printer import to_latex

NAMES = ("a", "x", r"\theta", "S_{n}", r"\hat{\alpha}", r"\theta_{1}^{*}", r"\gamma", r"\beta")
SYMBOLS = [sp.Symbol(name, positive=True) for name in NAMES]
i, n = sp.symbols("i n", integer=True, positive=True)
u, y, B = sp.Symbol("u", positive=True), sp.IndexedBase("y", positive=True), sp.Function("B", positive=True)
TABLE = Notation(values={s.name: s for s in (*SYMBOLS, n)}, functions={"B": B}, data={"y": y})
ONE_ARGUMENT = [
    *(sp.exp, sp.log, sp.sqrt, sp.gamma, sp.erf, sp.atan, sp.factorial, B),
    lambda e: -e,
    lambda e: 1 / e,
    lambda e: e**2,
    lambda e: sp.polygamma(1, e),
    lambda e: sp.Sum(sp.log(e + y[i]), (i, 1, n)),
    lambda e: sp.Product(e + y[i], (i, 1, n)),
    lambda e: sp.Integral(sp.exp(-u) * u**e, (u, 0, sp.oo)),
]
TWO_ARGUMENTS = [
    sp.Add,
    sp.Mul,
    sp.Pow,
    sp.lowergamma,
    sp.uppergamma,
    sp.besselk,
    sp.binomial,
    lambda p, q: p / (q + 1),
]


def grown(smaller):
    unary = st.builds(lambda f, e: f(e), st.sampled_from(ONE_ARGUMENT), smaller)
    return unary | st.builds(lambda f, p, q: f(p, q), st.sampled_from(TWO_ARGUMENTS), smaller, smaller)


LEAVES = st.sampled_from([*SYMBOLS, SYMBOLS[0] / 2, SYMBOLS[1] + sp.Rational(3, 2), 2 * n - 1])


def flattened(expression):
    """SymPy spreads a constant over a sum or not, and joins powers or not, as the order of building has it."""
    return sp.expand(expression, log=False, multinomial=False).replace(sp.Pow, lambda b, e: sp.Pow(b, sp.expand(e)))


@settings(max_examples=150)
@given(st.recursive(LEAVES, grown, max_leaves=5).filter(lambda e: not e.has(sp.I, sp.nan, sp.zoo)))
def test_printing_and_reading_round_trips(expression):
    back = read(to_latex(expression), TABLE)
    assert back == expression or flattened(back) == flattened(expression)


def test_flat_brackets_do_not_stretch():
    a, x = SYMBOLS[:2]
    assert to_latex(sp.Tuple(sp.EulerGamma)) == r"\gamma_{E}"
    assert to_latex(sp.gamma(a + 1) + B(x / a)) == r"B\left(\frac{x}{a}\right) + \Gamma(a + 1)"
