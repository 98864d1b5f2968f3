"""The conditional law of W, against closed forms, limits and simulation."""

import mpmath
import numpy as np
import pytest
from scipy import special, stats

from derive.errors import InputError
from numeric.conditional_gamma import ConditionalLaw


@pytest.mark.parametrize("g", [1e-40, 1e-3, 0.5, 20, 1e4])
def test_mean_of_two_values_is_a_bessel_ratio(g):
    # With n = 2, W = cosh(y) where y has a density proportional to exp(-2 g cosh y).
    assert ConditionalLaw(2, g).mean() == pytest.approx(special.kve(1, 2 * g) / special.kve(0, 2 * g), rel=1e-10)


@pytest.mark.parametrize("w", [1.0001, 2, 30, 200])
def test_tail_of_two_values_keeps_its_digits(w):
    start = mpmath.acosh(w)
    tail = mpmath.quad(lambda y: mpmath.exp(w - mpmath.cosh(y)), mpmath.linspace(start, mpmath.acosh(w + 60), 30))
    expected = float(tail * mpmath.exp(-w) / mpmath.besselk(0, 1))
    assert ConditionalLaw(2, 0.5).tails(w - 1)[1] == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize(("n", "g"), [(3, 0.01), (5, 1), (30, 0.5), (12, 4)])
def test_mean_matches_the_meijer_function(n, g):
    # The product of n standard exponentials has the density G(z), and n g E(W | g) = -n z G'(z) / G(z) at z = g^n.
    def log_density(log_z):
        saddle = max(g, 0.3)
        line = mpmath.quad(
            lambda y: (mpmath.gamma(saddle + 1j * y) ** n * mpmath.exp(-(saddle + 1j * y) * log_z)).real,
            mpmath.linspace(0, 12, 13),
        )
        return mpmath.log(line)

    step, log_z = 1e-4, n * mpmath.log(g)
    slope = (log_density(log_z + step) - log_density(log_z - step)) / (2 * step)
    assert ConditionalLaw(n, g).mean() == pytest.approx(float(-slope / g), rel=1e-7)


@pytest.mark.parametrize("n", [2, 3, 40, 5000, 10**6])
@pytest.mark.parametrize("probability", [0.001, 0.5, 0.99])
def test_large_g_gives_the_chi_square_limit(n, probability):
    limit = (stats.chi2.ppf(probability, n - 1) - (n - 1)) / (2 * np.sqrt(n))
    assert ConditionalLaw(n, 1e12).percentage_point(probability) == pytest.approx(limit, abs=1e-6)


@pytest.mark.parametrize("shape", [0.01, 0.4, 3])
def test_large_n_gives_the_normal_limit(shape):
    n, g = 10**5, np.exp(special.digamma(shape))
    law = ConditionalLaw(n, g)
    assert law.mean() == pytest.approx(shape / g, rel=1e-3)
    assert n * g**2 * law.variance() == pytest.approx(shape - 1 / special.polygamma(1, shape), rel=1e-3)


@pytest.mark.parametrize(("n", "g"), [(2, 1e-6), (7, 2), (3000, 0.2)])
def test_quantile_inverts_the_cdf(n, g):
    law = ConditionalLaw(n, g)
    for probability in (1e-3, 0.3, 0.999):
        assert law.cdf(law.quantile(probability)) == pytest.approx(probability, rel=1e-7)


def test_one_value_has_no_law():
    with pytest.raises(InputError, match="n >= 2"):
        ConditionalLaw(1, 1.0)
