import json

import pytest
import sympy as sp

from checks.compare.domain import Domain
from checks.findings import Counterexample, Finding, Verdict
from checks.running.packing import NotData, pack, unpack
from derive.derivation import Derivation, Step
from derive.special import GammaQuantile

a, b = sp.Symbol(r"\alpha", positive=True), sp.Symbol("b", real=True, nonzero=True)
i, n = sp.symbols("i n", integer=True, positive=True)
x = sp.IndexedBase("x", positive=True)
B = sp.Function("B", positive=True)


@pytest.mark.parametrize(
    "value",
    [
        sp.Sum(sp.log(1 + x[i] ** a), (i, 1, n)) / sp.gamma(n + a) - sp.Rational(10**5000, 7),
        sp.Integral(B(a).diff(a) * sp.exp(-B(a)), (a, 0, sp.oo)),
        sp.Piecewise((sp.besselk(n, a), (a > 1) & (b < 2)), (sp.pi * sp.Max(a, b), True)),
        sp.Mul(2, a + b, evaluate=False),
        sp.ImmutableMatrix([[a, GammaQuantile(a, b)], [sp.hyper([a], [n], b), 0]]),
        Derivation(a / b, (sp.Ge(n, 1, evaluate=False),), (Step("Divide.", sp.Eq(a, b)),)),
        Domain((a < 1,), {"B": (sp.Lambda(a, a / (1 + a)),)}, guessed=True),
        Finding(Verdict.REFUTED, "It differs.", counterexample=Counterexample({"n": "2"}, "1", "2")),
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_value_comes_back_from_json(value):
    assert unpack(json.loads(json.dumps(pack(value)[0]))) == value


def test_values_that_print_alike_are_packed_apart():
    values = [sp.Symbol("t"), sp.Symbol("t", positive=True), sp.Dummy("t"), "t", 1, True, sp.S.One, B(a)]
    values += [sp.Function("B")(a), x[i], sp.IndexedBase("x", real=True)[i]]
    assert len({json.dumps(pack(value)[0]) for value in values}) == len(values)


def test_dummies_are_matched_by_their_age():
    s, t, u, v = (sp.Dummy("t") for _ in range(4))
    (rows, old), (again, new) = pack(s**t), pack(u**v)
    assert rows == again != pack(v**u)[0]
    assert unpack(pack(t / s, old)[0], new) == v / u
    with pytest.raises(NotData):
        pack(u, old)


@pytest.mark.parametrize(
    "name", ["builtins:eval", "sympy.core.sympify:sympify", "sympy.core.add:Add", "pathlib:Path", "checks.nowhere:X"]
)
def test_unpacking_runs_no_text(name, tmp_path):
    with pytest.raises(NotData):
        unpack([["plain", f"open({str(tmp_path / 'ran')!r}, 'w')"], ["class", name, 0]])
    assert not (tmp_path / "ran").exists()
