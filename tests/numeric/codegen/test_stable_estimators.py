"""The committed module of the generalized gamma paper against mpmath, from n = 1 to 10^6 and scales 1e-8 to 1e8."""

import importlib.util
from pathlib import Path

import mpmath as mp
import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

spec = importlib.util.spec_from_file_location("abu_salih", Path(__file__).parents[3] / "examples/modules/abu_salih.py")
formulas = importlib.util.module_from_spec(spec)
spec.loader.exec_module(formulas)

sizes = st.floats(0, 6).map(lambda power: round(10**power))
scales = st.floats(-8, 8).map(lambda power: 10**power)
few = settings(max_examples=5)


def posterior_moments(log_kernel, mode, width, low, high, reliability):
    """The mean and variance of theta and the mean of the reliability, by Gauss-Legendre panels in log theta."""
    ends = [max(mp.log(low / mode), -200 * width), min(mp.log(high / mode), 200 * width)]
    steps = (1, 2, 4, 8, 12, 16, 20, 24, 32, 64, 128)
    cuts = sorted({0, *ends, *(u for k in steps for u in (-width * k, width * k) if ends[0] < u < ends[1])})
    rule = mp.calculus.quadrature.GaussLegendre(mp.mp).calc_nodes(4, 100)
    nodes = [((a + b + (b - a) * x) / 2, (b - a) * w) for a, b in zip(cuts, cuts[1:], strict=False) for x, w in rule]
    weighted = [(mode * mp.exp(u), w * mp.exp(u + log_kernel(mode * mp.exp(u)) - log_kernel(mode))) for u, w in nodes]
    mass = mp.fsum(w for _, w in weighted)

    def expect(function):
        return mp.fsum(w * function(theta) for theta, w in weighted) / mass

    mean = expect(lambda theta: theta)
    return float(mean), float(expect(lambda theta: (theta - mean) ** 2)), float(expect(reliability))


@few
@given(sizes, scales)
@example(200, 1.0)
@example(10**6, 1e8)
@example(10**6, 1e-8)
@example(1, 1e-8)
def test_a_truncated_prior_near_or_far_from_the_data(n, scale):
    S, prior, time = 1.3 * n * scale, {"a": 2.5, "alpha": 0.5, "beta": 2.0}, 0.7 * min(scale, 1)
    with mp.workdps(50):
        mode = min(max(mp.mpf(S) / (n + 1.5), mp.mpf(0.5)), mp.mpf(2))
        width = 1 / max(abs(S / mode - n - 1.5), mp.sqrt(S / mode), 1)
        mean, variance, reliability = posterior_moments(
            lambda t: -(n + 2.5) * mp.log(t) - S / t, mode, width, 0.5, 2, lambda t: mp.exp(-time / t)
        )
    assert formulas.bayes_estimator_squared_truncated_power(S, n, p=1, **prior) == pytest.approx(mean, rel=1e-12, abs=0)
    assert formulas.posterior_variance_truncated_power(S, n, p=1, **prior) == pytest.approx(variance, rel=1e-9, abs=0)
    found = formulas.posterior_mean_r_t_truncated_power_increasing(S_n=S, B_t=time, n=n, **prior)
    assert found == pytest.approx(reliability, rel=1e-12, abs=0)


@few
@given(sizes, scales)
@example(2000, 1.0)
@example(10**6, 1e8)
@example(10**6, 1e-8)
@example(1, 1e-8)
def test_the_bessel_estimators(n, scale):
    S, lam = 1.3 * n * scale, 2.0
    with mp.workdps(50):
        mode = 2 * S / (n - 1 + mp.sqrt((n - 1) ** 2 + 4 * mp.mpf(S) / lam))
        width, time = min(1 / mp.sqrt(S / mode + mode / lam), 0.5), float(mode)
        mean, variance, failure = posterior_moments(
            lambda t: -n * mp.log(t) - S / t - t / lam, mode, width, 0, mp.inf, lambda t: -mp.expm1(-time / t)
        )
    assert formulas.bayes_estimator_squared_exponential(S, n, lam=lam, p=1) == pytest.approx(mean, rel=1e-12, abs=0)
    assert formulas.posterior_variance_exponential(S, n, lam=lam, p=1) == pytest.approx(variance, rel=1e-9, abs=0)
    found = formulas.posterior_mean_r_t_exponential_decreasing(S_n=S, B_t=time, n=n, lam=lam)
    assert found == pytest.approx(failure, rel=1e-12, abs=0)


@given(sizes, scales, st.integers(1, 4))
def test_the_incomplete_beta_reliability_against_its_finite_sum(n, scale, p):
    S, time, b, mu = 1.3 * n * scale, 0.7 * scale, 2.5, 0.25 * scale
    with mp.workdps(40):
        shape, share = n * p + b, mp.mpf(time) / (mp.mpf(S) + mu + time)
        exact = (1 - share) ** shape * mp.fsum(mp.rf(shape, m) * share**m / mp.factorial(m) for m in range(p))
    found = formulas.posterior_mean_r_t_inverted_gamma(S_n=S, B_t=time, n=n, b=b, mu=mu, p=p)
    assert found == pytest.approx(float(exact), rel=1e-12, abs=0)


def test_arrays_broadcast_and_mix_the_quick_and_the_careful_path():
    n, lam = np.array([[3], [5000]]), np.array([0.5, 2.0, 1e-6])
    together = formulas.bayes_estimator_squared_exponential(1.3 * n, n, lam=lam, p=2)
    alone = [[formulas.bayes_estimator_squared_exponential_mp(1.3 * k, k, lam=v, p=2) for v in lam] for k in n[:, 0]]
    np.testing.assert_allclose(together, np.array(alone, dtype=float), rtol=1e-12)


def test_the_mpmath_form_has_the_working_precision():
    with mp.workdps(60):
        z = 2 * mp.sqrt(mp.mpf(7) / 3)
        exact = mp.sqrt(21) * mp.besselk(5.5, z) / mp.besselk(6.5, z)
        assert mp.almosteq(formulas.bayes_estimator_squared_exponential_mp(7, 5, lam=3, p="1.5"), exact, 1e-59)


@pytest.mark.parametrize("form", ["", "_mp"])
@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"p": 0.1}, r"b \+ n \* p > 1"),
        ({"S_n": -1}, "S_n > 0"),
        ({"n": 2.5}, "n is an integer"),
        ({"mu": np.nan}, "mu > 0"),
    ],
)
def test_a_broken_condition_is_named(form, change, named):
    arguments = {"S_n": 3.0, "n": 2, "b": 0.5, "mu": 1.0, "p": 1.0} | change
    with pytest.raises(ValueError, match=named):
        getattr(formulas, f"bayes_estimator_squared_inverted_gamma{form}")(**arguments)
