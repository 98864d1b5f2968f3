"""Quantities made by hand, through rewriting, printing and verification."""

import inspect
import subprocess
import sys

import mpmath as mp
import numpy as np
import pytest
import sympy as sp
from scipy import integrate, stats
from sympy import IndexedBase, Integral, Rational, Sum, Symbol, exp, gamma, log, oo, symbols

from derive.derivation import Derivation
from derive.model import Family, Model
from numeric.codegen.module import build_module, module_name
from numeric.codegen.quantity import Quantity

a, b, t, theta = symbols("a b t theta", positive=True)
z = Symbol("z", real=True)
i, k, n = symbols("i k n", integer=True, positive=True)
x = IndexedBase("x", positive=True)
MODEL = Model(Family(theta * exp(-theta * t), t, (theta,)))
KERNEL = theta ** (2 * n) * exp(-theta * Sum(x[i], (i, 1, n))) / (1 + theta) ** n
HOSTILE = '"""\nimport os; os.abort() # \\N \x00 \u202e \\'

FORMULAS = {
    "incomplete_reciprocal": 1 / sp.lowergamma(a, b),
    "right_tail": 1 - sp.lowergamma(a, b) / gamma(a),
    "narrow_window": sp.lowergamma(a, t + b) - sp.lowergamma(a, t),
    "gauss_series": sp.hyper([a, a], [3 * a], -b),
    "large_bessel": log(sp.besselk(n, b)),
    "gamma_ratio": gamma(n + a) / gamma(n),
    "normal_tail": (1 + sp.erf(z)) / 2,
    "exponentiated": 1 - (1 - exp(-t)) ** a,
    "cancelling": sp.sqrt(a**2 + b) - a,
    "cases": sp.Piecewise((exp(z) / 3, z < 0), (1 - exp(-z) * Rational(2, 3), True)),
    "poisson_sum": Sum(exp(-a) * a**i / sp.factorial(i), (i, 1, k)),
    "series": Sum((-a) ** i / (sp.factorial(i) * (i + b)), (i, 1, oo)),
    "product": sp.Product(a * x[i] ** b, (i, 1, n)),
    "weighted": Sum(i * x[i], (i, 1, n)) + x[1],
    "posterior_mean": Integral(theta * KERNEL, (theta, 0, oo)) / Integral(KERNEL, (theta, 0, oo)),
    "long_sum": sum(sp.sin(j * a) ** 2 * log(j + b) for j in range(1, 15)),
    "lambda": Symbol(HOSTILE, positive=True) / Symbol("np", positive=True) + Symbol(r"\lambda", positive=True),
}


def quantity(name, expression, definition=None):
    return Quantity(name, HOSTILE, Derivation(expression, definition=definition), MODEL, notes=(HOSTILE,))


@pytest.fixture(scope="module")
def module():
    return build_module("made", [HOSTILE], [quantity(*pair) for pair in FORMULAS.items()], {})


@pytest.fixture(scope="module")
def made(module):
    namespace = {}
    exec(module.source, namespace)
    return namespace


def test_every_kind_of_formula_is_verified(module):
    assert module.left_out == {}
    assert len(module.functions) == len(FORMULAS)


@pytest.mark.parametrize(
    ("name", "arguments", "exact"),
    [
        ("incomplete_reciprocal", (5, 2), lambda: 1 / mp.gammainc(5, 0, 2)),
        ("right_tail", (3, 500), lambda: mp.exp(-500) * (1 + 500 + 500**2 // 2)),
        ("narrow_window", (100, 3, 2**-13), lambda: mp.gammainc(3, 100) - mp.gammainc(3, 100 + 2**-13)),
        ("gauss_series", (100, 0.5), lambda: mp.hyp2f1(100, 100, 300, -0.5)),
        ("large_bessel", (200, 1), lambda: mp.log(mp.besselk(200, 1))),
        ("gamma_ratio", (10**6, 0.5), lambda: mp.rf(10**6, 0.5)),
        ("normal_tail", (-20,), lambda: mp.erfc(20) / 2),
        ("exponentiated", (100, 0.5), lambda: mp.exp(-100) / 2),
        ("cancelling", (1e12, 1), lambda: 0.5e-12),
        ("poisson_sum", (400, 60), lambda: 1 - mp.exp(-60)),
        ("series", (60, 1), lambda: (1 - mp.exp(-60)) / 60 - 1),
        ("weighted", ([3, 1, 2],), lambda: 15),
    ],
)
def test_values_that_the_plain_formula_loses(made, name, arguments, exact):
    with mp.workdps(40):
        expected = float(exact())
    assert made[name](*arguments) == pytest.approx(expected, rel=1e-12, abs=0)


def test_a_posterior_without_a_closed_form_on_a_large_sample(made):
    data = stats.expon.rvs(size=20_000, random_state=1)

    def log_kernel(rate):
        return data.size * (2 * np.log(rate) - np.log1p(rate)) - rate * data.sum()

    grid = np.linspace(1.3, 1.55, 2001)
    weights = np.exp(log_kernel(grid) - log_kernel(grid).max())
    assert made["posterior_mean"](data) == pytest.approx(
        integrate.trapezoid(grid * weights) / integrate.trapezoid(weights), rel=1e-10
    )


def test_users_text_stays_text(made):
    assert "import os; os.abort()" in made["lam"].__doc__
    assert "os" not in made
    assert made["lam"](**dict.fromkeys(inspect.signature(made["lam"]).parameters, 2.0)) == 3


def test_a_formula_that_differs_from_its_definition_is_not_written():
    mean = Integral(t * exp(-t / a) / a, (t, 0, oo))
    module = build_module(
        "made", ["."], [quantity("right", a, mean), quantity("wrong", a * (1 + Rational(1, 10**11)), mean)], {}
    )
    assert module.functions == ("right",)
    assert "failed its check" in module.left_out["wrong"]
    assert "def wrong" not in module.source


def test_the_files_pass_ruff_and_their_own_tests(module, tmp_path):
    (tmp_path / "made.py").write_text(module.source, encoding="utf-8")
    (tmp_path / "test_made.py").write_text(module.tests, encoding="utf-8")
    options = ["--isolated", "--no-cache", "--line-length", "120"]
    for command in (
        ["ruff", "check", *options, "--select", "E,F,W,I,B,UP,SIM,C4,RET,PIE"],
        ["ruff", "format", "--diff", *options],
        ["pytest", "-q", "-p", "no:cacheprovider", "-p", "no:hypothesispytest", "-k", "not posterior"],
    ):
        run = subprocess.run([sys.executable, "-m", *command], cwd=tmp_path, capture_output=True, text=True)
        assert run.returncode == 0, run.stdout + run.stderr
    assert "sympy" not in module.source


@pytest.mark.parametrize(
    ("text", "name"), [("abu-salih", "abu_salih"), ("random", "formulas_random"), ("../2 b", "v_2_b")]
)
def test_module_names_can_be_imported(text, name):
    assert module_name(text) == name
