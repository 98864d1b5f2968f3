"""The errors of the bundled papers, shown with mpmath and NumPy alone. `test_bundled.py` pins the engine to them.

Each test types a formula as printed and as mended, and takes the truth from its definition.
"""

import numpy as np
import pytest
from mpmath import besselk, diff, exp, factorial, findroot, gamma, gammainc, inf, log, mpf, psi, quad, sqrt


def only_the_mended_is_right(truth, printed, mended):
    assert float(mended) == pytest.approx(float(truth), rel=1e-7)
    assert float(printed) != pytest.approx(float(truth), rel=1e-3)


class TestAbuSalih:
    n, p, S, Bt, Bd, a, b, mu, lam = 2, 2, mpf(3), mpf("0.7"), mpf(2), mpf("1.5"), mpf(2), mpf("0.8"), mpf("1.3")

    def mean(self, function, prior):
        def integral(g):
            return quad(lambda t: g(t) * prior(t) * t ** (-self.n * self.p) * exp(-self.S / t), [0, 1, 5, inf])

        return integral(function) / integral(lambda t: 1)

    def reliability(self, t):
        return gammainc(self.p, self.Bt / t, self.Bd / t, regularized=True)

    def test_2_12(self):
        def side(power):
            return 1.5**2 / 2 * quad(lambda u: exp(-u - 1.5**2 * 2**power / (2 * u)) / u**3, [0, 1, inf])

        only_the_mended_is_right(besselk(2, 3), side(2), side(1))

    def test_2_16(self):
        first, second = (self.mean(lambda t, r=r: t**r, lambda t: exp(-t / self.lam)) for r in (1, 2))
        k1, k2, k3 = (besselk(self.n * self.p - j, 2 * sqrt(self.S / self.lam)) for j in (1, 2, 3))
        scale = self.lam * self.S / k1**2
        only_the_mended_is_right(second - first**2, scale * k3 * k1 * k2**2, scale * (k3 * k1 - k2**2))

    def test_2_18(self):
        def side(lift):
            def term(m, value):
                order, total = self.n * self.p + m - 1, self.S + value
                return value**m * besselk(order, 2 * sqrt(total / self.lam)) / lift(self.lam * total, mpf(order) / 2)

            total = sum((term(m, self.Bt) - term(m, self.Bd)) / factorial(m) for m in range(self.p))
            return total * (self.lam * self.S) ** 1.5 / besselk(3, 2 * sqrt(self.S / self.lam))

        truth = self.mean(self.reliability, lambda t: exp(-t / self.lam))
        only_the_mended_is_right(truth, side(lambda u, v: u * v), side(lambda u, v: u**v))

    def finite_sum(self, shape, scale, first_denominator, power):
        def term(m):
            at_t = self.Bt ** (m * power) / (scale + first_denominator) ** (shape + m)
            return gamma(shape + m) / factorial(m) * (at_t - self.Bd ** (m * power) / (scale + self.Bd) ** (shape + m))

        return scale**shape / gamma(shape) * sum(map(term, range(self.p)))

    def test_2_23(self):
        truth = self.mean(self.reliability, lambda t: exp(-self.mu / t) / t ** (self.b + 1))
        sides = (self.finite_sum(self.n * self.p + self.b, self.S + self.mu, first, 1) for first in (self.Bd, self.Bt))
        only_the_mended_is_right(truth, *sides)

    def test_3_6(self):
        sides = (self.finite_sum(self.n * self.p + self.a - 1, self.S, self.Bt, power) for power in (0, 1))
        only_the_mended_is_right(self.mean(self.reliability, lambda t: t**-self.a), *sides)


class TestCurelaruVoda:
    def test_22_and_23(self):
        n, m, k, t, v = 6, 2, 2, [None, *map(mpf, (0.4, 0.9, 1.3, 1.7))], mpf("1.5")  # v is lambda squared

        def log_likelihood(v):
            seen = sum(log(2 * x / v) - x**2 / v for x in t[m:])
            return -(n - m - k) * t[m + k] ** 2 / v + (m - 1) * log(1 - exp(-(t[m] ** 2) / v)) + seen

        tail = exp(-(t[m] ** 2) / v)
        rest = (n - m - k) * t[m + k] ** 2 / v**2 - (k + 1) / v + sum(x**2 for x in t[m:]) / v**2
        censored, density = (m - 1) * t[m] ** 2 / v**2 * tail / (1 - tail), 2 * t[m] / v * tail
        only_the_mended_is_right(diff(log_likelihood, v), rest + censored + t[1] ** 2 / v**2, rest - censored)
        with_rate = (rest - (m - 1) / (2 * v) * t[m] * density / below for below in (tail, 1 - tail))
        only_the_mended_is_right(diff(log_likelihood, v), *with_rate)

    def test_33_and_39(self):
        null, other, lam, h = 1, mpf(2), mpf("1.2"), mpf("0.3")
        delta = 1 / null**2 - 1 / other**2

        def mean(g):
            return quad(
                lambda t: g(2 * log(null / other) + delta * t**2) * 2 * t / lam**2 * exp(-((t / lam) ** 2)), [0, inf]
            )

        factor, q = (null / other) ** (2 * h) / lam**2, 2 * log(other / null) / delta
        only_the_mended_is_right(mean(lambda z: exp(h * z)), factor / (-h * delta), factor / (1 / lam**2 - h * delta))
        only_the_mended_is_right(mean(lambda z: z) / delta, lam**2 + q, lam**2 - q)

    def test_50(self):
        theta, omega = mpf(1), mpf("1.5")
        root = findroot(lambda s: ((1 - theta**2 * s) * (1 + omega**2 * s) - 1) / s, 0.4)
        only_the_mended_is_right(root, omega**-2 - theta**-2, theta**-2 - omega**-2)


class TestEngelhardtBain:
    def test_table_2_at_g_07(self):
        only_the_mended_is_right(round(findroot(lambda k: psi(0, k) - log(0.7), 1) / 0.7, 4), 1.6104, 1.6404)

    def test_variance_in_example_2(self):
        k, rate = mpf("3.133"), mpf("1.079")
        covariance = np.linalg.inv(200 * np.array([[psi(1, k), -1 / rate], [-1 / rate, k / rate**2]], dtype=float))
        only_the_mended_is_right(round(covariance[1, 1], 4), 0.0306, 0.0124)

    def test_example_2_does_not_reject_with_the_right_g(self):
        """Samples whose geometric mean is near the observed one give the conditional p-value, whatever their shape."""
        samples = np.random.default_rng(0).gamma(2.69, size=(60_000, 200))
        g = np.exp(np.log(samples).mean(axis=1))
        near = np.abs(g - 0.9 * 2.455) < 0.06
        slope = np.polyfit(g[near], (w := samples.mean(axis=1) / g)[near], 1)[0]
        p_value = np.mean(w[near] - slope * (g[near] - 0.9 * 2.455) <= 2.905 / 2.455)
        assert 0.05 < p_value < 0.06


class TestSrivastava:
    x, at = [mpf("0.5"), mpf("1.7"), mpf(3)], (mpf("0.85"), mpf("0.71"), mpf("0.6"))

    def third(self, *orders):
        def log_likelihood(a, b, g):
            return sum(log(a / g * b ** (1 / g) * x ** (a - 1) * (b + x**a) ** (-1 / g - 1)) for x in self.x)

        return diff(log_likelihood, self.at, orders)

    def test_1_1(self):
        a, b, g = self.at
        masses = (quad(lambda y, e=e: b ** (1 / g) / g * (b + y) ** -e, [0, 1, inf]) for e in (g + 1, 1 / g + 1))
        only_the_mended_is_right(1, *masses)

    def test_3_18(self):
        a, b, g = self.at
        omega = sum(x**a * (b - x**a) * log(x) ** 3 / (b + x**a) ** 3 for x in self.x)
        only_the_mended_is_right(self.third(3, 0, 0), *(6 / a**3 - (1 / g + 1) * factor * omega for factor in (1, b)))

    def test_3_29(self):
        a, b, g = self.at
        omega = sum(x**a * log(x) / (b + x**a) for x in self.x)
        only_the_mended_is_right(self.third(1, 0, 2), -2 * omega / g**2, -2 * omega / g**3)
