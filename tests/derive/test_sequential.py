"""Wald's approximations against simulated tests, and the limits of the conditional law against the exact one."""

import numpy as np
import pytest
import sympy as sp
from scipy import stats

import eqaudit
from derive import conditional
from derive.errors import InputError
from derive.sequential import Girshick, Wald
from numeric.conditional_gamma import ConditionalLaw
from numeric.evaluation import evaluate

RAYLEIGH = eqaudit.model("rayleigh").family
(SCALE,) = RAYLEIGH.parameters
NULL, ALTERNATIVE, RATE = sp.S.One, sp.Rational(11, 10), sp.Rational(1, 20)
SHAPE = (3000, 900)


def log_ratio(x):
    return stats.weibull_min.logpdf(x, 2, scale=1.1) - stats.weibull_min.logpdf(x, 2, scale=1)


def assert_matches_simulation(increments, oc, asn):
    """Overshoot makes the real test a little longer than Wald's formula says, and never shorter."""
    walk = increments.cumsum(axis=1)
    stop = (abs(walk) >= np.log(19)).argmax(axis=1)
    assert np.mean(walk[np.arange(len(walk)), stop] < 0) == pytest.approx(float(oc), abs=0.025)
    assert 0.98 < (stop.mean() + 1) / float(asn) < 1.2


@pytest.mark.parametrize("h", [1, sp.Rational(-1, 2)])
def test_walds_oc_and_asn(h):
    test = Wald(RAYLEIGH, NULL, ALTERNATIVE, RATE, RATE)
    scale = test.parameter_at(sp.S(h)).expression
    x = float(scale) * np.random.default_rng(2).weibull(2, SHAPE)
    assert_matches_simulation(log_ratio(x), test.oc(h), test.asn(h).subs(SCALE, scale))
    assert float(test.increment.subs(RAYLEIGH.variable, 0.7)) == pytest.approx(log_ratio(0.7))


def test_girshicks_oc_and_asn():
    test, rng = Girshick(RAYLEIGH, NULL, ALTERNATIVE, RATE, RATE), np.random.default_rng(3)
    truth = {SCALE: 1, test.other: 1.06}
    h = test.h().expression.subs(truth)
    assert float(test.mgf(h).expression.subs(truth)) == pytest.approx(1)
    increments = log_ratio(rng.weibull(2, SHAPE)) - log_ratio(1.06 * rng.weibull(2, SHAPE))
    assert_matches_simulation(increments, test.oc(h), test.asn(h).subs(truth))


def test_h_is_one_at_the_null_of_a_normal_mean():
    family = eqaudit.model("normal", known=r"\sigma=2").family
    assert Wald(family, 1, 3).h().expression.subs(family.parameters[0], 1) == 1


@pytest.mark.parametrize("known", [[], [r"\lambda=1"]])
def test_other_families_are_refused(known):
    with pytest.raises(InputError):
        Wald(eqaudit.model("weibull", known=known).family, 1, 2)


def test_limits_of_the_conditional_law():
    g, level = sp.Rational(1, 2), sp.Rational(19, 20)
    long, peaked = ConditionalLaw(10**6, 0.5), ConditionalLaw(10, 1e6)
    pairs = [
        (conditional.asymptotic_mean(g), long.mean()),
        (conditional.asymptotic_variance(g), 10**6 * 0.25 * long.variance()),
        (conditional.point_for_large_n(g, level), long.percentage_point(0.95)),
        (conditional.point_for_large_g(sp.S(10), level), peaked.percentage_point(0.95)),
    ]
    for derived, exact in pairs:
        assert float(evaluate(derived.expression, {})) == pytest.approx(exact, rel=1e-3)
    excess = conditional.mean_for_large_g(sp.S(10), 10**6).expression - 1
    assert float(excess) == pytest.approx(peaked.mean() - 1, rel=1e-4)
