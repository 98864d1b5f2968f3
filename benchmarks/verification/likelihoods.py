"""The papers on maximum likelihood."""

from mpmath import diff, e, exp, fsum, gammainc, log, mpf

from benchmarks.verification.definitions import (
    DATA,
    a,
    alpha,
    b,
    beta,
    c,
    hazard,
    integral,
    lam,
    log_likelihood,
    moment,
    n,
    stationary,
    t,
    theta,
    total,
    u,
    x,
)


def nadarajah_haghighi():
    def f(y, p=alpha, q=lam):
        return p * q * (1 + q * y) ** (p - 1) * exp(1 - (1 + q * y) ** p)

    def over(term):
        return total(lambda y: term(y, 1 + lam * y))

    def derivative(*orders):
        return diff(log_likelihood(f), (alpha, lam), orders)

    p, q = alpha, lam
    yield "cdf", 1 - exp(1 - (1 + q * t) ** p), integral(f, 0, t)
    yield "hazard", p * q * (1 + q * t) ** (p - 1), hazard(f, t, 60)
    yield "quantile", integral(f, 0, ((1 - log(1 - u)) ** (1 / p) - 1) / q), u
    yield "median", integral(f, 0, ((1 + log(2)) ** (1 / p) - 1) / q), 0.5
    yield "mean", (e * gammainc(1 + 1 / p, 1) - 1) / q, moment(1, f, 60)
    yield "log-likelihood", n * log(p * q) + n + over(lambda y, z: (p - 1) * log(z) - z**p), derivative(0, 0)
    yield "U_a", n / p + over(lambda y, z: log(z) - z**p * log(z)), derivative(1, 0)
    yield "U_l", n / q + over(lambda y, z: (p - 1) * y / z - p * y * z ** (p - 1)), derivative(0, 1)
    yield "aa", -n / p**2 - over(lambda y, z: z**p * log(z) ** 2), derivative(2, 0)
    yield "ll", -n / q**2 - (p - 1) * over(lambda y, z: y**2 / z**2 + p * y**2 * z ** (p - 2)), derivative(0, 2)
    yield "al", over(lambda y, z: y / z - y * z ** (p - 1) * (1 + p * log(z))), derivative(1, 1)
    yield "J_aa", n / p**2 + over(lambda y, z: z**p * log(z) ** 2), -derivative(2, 0)
    yield "J_al", over(lambda y, z: y / z * (z**p * (1 + p * log(z)) - 1)), -derivative(1, 1)


def half_logistic_family():
    def tail(y):
        return exp(-((y / b) ** a))

    def g(y):
        return -diff(tail, y)

    def cdf(y, p=lam):
        return (1 - tail(y) ** p) / (1 + tail(y) ** p)

    def f(y, p=lam):
        return 2 * p * g(y) * tail(y) ** (p - 1) / (1 + tail(y) ** p) ** 2

    p, z, ell = lam, exp(-lam * (x / b) ** a), log_likelihood(f)
    yield "cdf", cdf(x), integral(lambda s: 2 * p * exp(-p * s) / (1 + exp(-p * s)) ** 2, 0, -log(tail(x)))
    yield "density", f(x), diff(cdf, x)
    yield "survival", 2 * tail(x) ** p / (1 + tail(x) ** p), 1 - cdf(x)
    yield "hazard", p * g(x) / (tail(x) * (1 + tail(x) ** p)), f(x) / (1 - cdf(x))
    yield "series", fsum((-1) ** j * (j + 1) * u**j for j in range(99)), (1 + u) ** -2
    yield "expansion", 2 * p * g(x) * fsum((-1) ** j * (j + 1) * tail(x) ** (p * (j + 1) - 1) for j in range(99)), f(x)
    terms = total(lambda y: log(g(y)) + (p - 1) * log(tail(y)) - 2 * log(1 + tail(y) ** p))
    yield "log-likelihood", n * log(2 * p) + terms, ell(p)
    yield "score", n / p + total(lambda y: log(tail(y)) * (1 - 2 * tail(y) ** p / (1 + tail(y) ** p))), diff(ell, p)
    yield "Weibull cdf", (1 - z) / (1 + z), cdf(x)
    yield "Weibull density", 2 * p * a * b**-a * x ** (a - 1) * z / (1 + z) ** 2, diff(cdf, x)
    yield "quantile", cdf(b * (log((1 + u) / (1 - u)) / p) ** (1 / a)), u


def hjorth():
    def rate(y, p=c, q=theta, r=beta):
        return p * y + q / (1 + r * y)

    def ell(*at):
        return over(lambda y, failed: failed * log(rate(y, *at)) - integral(lambda s: rate(s, *at), 0, y))

    def over(term):
        return fsum(map(term, DATA, (1, 0, 1, 1, 0)))

    def derivative(*orders):
        return diff(ell, (c, theta, beta), orders)

    p, q, r, z = c, theta, beta, 1 + beta * t
    yield "integrated hazard", p * t**2 / 2 + q / r * log(z), integral(rate, 0, t)
    yield "reliability", exp(-p * t**2 / 2) / z ** (q / r), exp(-integral(rate, 0, t))
    yield "density", (z * p * t + q) / z ** (q / r + 1) * exp(-p * t**2 / 2), rate(t) * exp(-integral(rate, 0, t))
    yield "slope", p - q * r * z**-2, diff(rate, t)
    yield "curvature", 2 * q * r**2 / z**3, diff(rate, t, 2)
    yield "log-likelihood", over(lambda y, k: k * log(rate(y)) - p * y**2 / 2 - q / r * log(1 + r * y)), ell(p, q, r)
    yield "delta", over(lambda y, k: k * y / rate(y) - y**2 / 2), derivative(1, 0, 0)
    yield "theta", over(lambda y, k: k / ((1 + r * y) * rate(y)) - log(1 + r * y) / r), derivative(0, 1, 0)
    failures = -q * over(lambda y, k: k * y / ((1 + r * y) ** 2 * rate(y)))
    yield "beta", failures + q / r**2 * total(lambda y: log(1 + r * y) - r * y / (1 + r * y)), derivative(0, 0, 1)
    yield "delta twice", -over(lambda y, k: k * y**2 / rate(y) ** 2), derivative(2, 0, 0)


def unit_gompertz():
    def cdf(z, p=a):
        return exp(-p * (z**-b - 1))

    def f(z, p=a, q=b):
        return p * q * z ** -(q + 1) * exp(-p * (z**-q - 1))

    ell, low = log_likelihood(f), mpf("1e-4")  # below which there is no mass to speak of
    yield "density", f(x), diff(cdf, x)
    yield "quantile", cdf((1 - log(u) / a) ** (-1 / b)), u
    yield "hazard", a * b * x ** -(b + 1) / (exp(a * (x**-b - 1)) - 1), hazard(f, x, 1)
    yield "moment", a ** (2 / b) * exp(a) * gammainc(1 - 2 / b, a), integral(lambda z: z**2 * f(z), low, 1)
    yield "log-likelihood", n * log(a * b) - total(lambda z: b * log(z) + a * (z**-b - 1)), ell(a, b) + total(log)
    yield "a", n / a + n - total(lambda z: z**-b), diff(ell, (a, b), (1, 0))
    yield "b", n / b + total(lambda z: a * z**-b * log(z) - log(z)), diff(ell, (a, b), (0, 1))
    yield "estimate", n / (total(lambda z: z**-b) - n), stationary(lambda p: ell(p, b), 1.4)
    yield "aa", -n / a**2, diff(ell, (a, b), (2, 0))
    yield "ab", total(lambda z: z**-b * log(z)), diff(ell, (a, b), (1, 1))
    yield "bb", -n / b**2 - a * total(lambda z: z**-b * log(z) ** 2), diff(ell, (a, b), (0, 2))
    yield "stress-strength", a / (a + c), integral(lambda z: f(z) * cdf(z, c), low, 1)


CHECKS = (nadarajah_haghighi, half_logistic_family, hjorth, unit_gompertz)
