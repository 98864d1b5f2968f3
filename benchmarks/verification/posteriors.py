"""The papers on Bayes estimation."""

import itertools

from mpmath import diff, exp, fprod, fsum, gamma, log, matrix, mpf, pi, sqrt

from benchmarks.verification.definitions import (
    DATA,
    a,
    alpha,
    b,
    beta,
    c,
    d,
    expectation,
    hazard,
    integral,
    log_likelihood,
    moment,
    n,
    product,
    stationary,
    t,
    theta,
    total,
    variance,
    x,
)


def ailamujia():
    def f(y, p=theta):
        return 4 * p**2 * y * exp(-2 * p * y)

    def jeffreys(p):
        return exp(ell(p)) / p ** (2 * c)

    def conjugate(p):
        return exp(ell(p)) * p ** (a - 1) * exp(-b * p)

    p, ell, time, k, q = theta, log_likelihood(f), total(mpf), mpf("0.8"), mpf("1.4")
    yield "reliability", (1 + 2 * p * t) * exp(-2 * p * t), integral(f, t)
    yield "likelihood", 4**n * p ** (2 * n) * product(mpf) * exp(-2 * p * time), product(f)
    yield "estimate", n / time, stationary(ell, 1.7)
    yield "information", 2 * n / p**2, -diff(ell, p, 2)
    shape, rate = 2 * n - 2 * c + 1, 2 * time
    yield (
        "posterior 1",
        rate**shape / gamma(shape) * p ** (shape - 1) * exp(-rate * p),
        jeffreys(p) / integral(jeffreys),
    )
    yield "mean 1", shape / rate, moment(1, jeffreys)
    yield "precautionary", sqrt(shape * (shape + 1)) / rate, sqrt(moment(2, jeffreys))
    shape, rate = 2 * n + a, 2 * time + b
    density = conjugate(p) / integral(conjugate)
    yield "posterior 2", rate**shape / gamma(shape) * p ** (shape - 1) * exp(-rate * p), density
    yield "mean 2", shape / rate, moment(1, conjugate)
    yield "risk", shape / rate**2, variance(conjugate)
    reliability = expectation(lambda r: (1 + 2 * r * t) * exp(-2 * r * t), conjugate)
    yield "R(t)", (rate / (rate + 2 * t)) ** shape * (1 + 2 * t * shape / (rate + 2 * t)), reliability
    yield "LINEX", shape / k * log(1 + k / rate), -log(expectation(lambda r: exp(-k * r), conjugate)) / k
    yield "entropy", (gamma(shape - q) / gamma(shape)) ** (-1 / q) / rate, moment(-q, conjugate) ** (-1 / q)
    yield "quadratic", (shape - 2) / rate, moment(-1, conjugate) / moment(-2, conjugate)


def inverted_kumaraswamy():
    def f(y, p=alpha, q=beta):
        return p * q * (1 + y) ** -(p + 1) * (1 - (1 + y) ** -p) ** (q - 1)

    def log_prior(p, q):
        return (a - 1) * log(p) + (c - 1) * log(q) - b * p - d * q

    def kernel(p, q):
        data = product(lambda y: (1 + y) ** -p * (1 - (1 + y) ** -p) ** (q - 1))
        return p ** (n + a - 1) * q ** (n + c - 1) * exp(-b * p - d * q) * data

    def over(term):
        return total(lambda y: term(log(1 + y), (1 + y) ** alpha))

    p, q, ell = alpha, beta, log_likelihood(f)
    yield "cdf", (1 - (1 + x) ** -p) ** q, integral(f, 0, x)
    yield "reversed hazard", p * q / ((1 + x) * ((1 + x) ** p - 1)), f(x) / integral(f, 0, x)
    yield "log-likelihood", n * log(p * q) + over(lambda v, w: (q - 1) * log(1 - 1 / w) - (p + 1) * v), ell(p, q)
    yield "estimate", -n / over(lambda v, w: log(1 - 1 / w)), stationary(lambda r: ell(p, r), 1.4)
    yield "posterior", log(kernel(p, q) / kernel(1, 1)), ell(p, q) + log_prior(p, q) - ell(1, 1) - log_prior(1, 1)
    yield "rho 1", (a - 1) / p - b, diff(log_prior, (p, q), (1, 0))
    yield "rho 2", (c - 1) / q - d, diff(log_prior, (p, q), (0, 1))
    yield "1", n / p + over(lambda v, w: (q - 1) * v / (w - 1) - v), diff(ell, (p, q), (1, 0))
    yield "11", -n / p**2 - (q - 1) * over(lambda v, w: v**2 * w / (w - 1) ** 2), diff(ell, (p, q), (2, 0))
    yield "12", over(lambda v, w: v / (w - 1)), diff(ell, (p, q), (1, 1))
    yield "22", -n / q**2, diff(ell, (p, q), (0, 2))
    yield (
        "111",
        2 * n / p**3 + (q - 1) * over(lambda v, w: v**3 * w * (w + 1) / (w - 1) ** 3),
        diff(ell, (p, q), (3, 0)),
    )
    yield "112", -over(lambda v, w: v**2 * w / (w - 1) ** 2), diff(ell, (p, q), (2, 1))
    yield "122, plus one", 1, 1 + diff(ell, (p, q), (1, 2))
    yield "222", 2 * n / q**3, diff(ell, (p, q), (0, 3))
    yield from _lindley_sums(lambda *indices: diff(ell, (p, q), (indices.count(0), indices.count(1))))


def _lindley_sums(ell):
    """The printed third-order terms against Lindley's sum over all indices."""
    s = matrix([[-ell(i, j) for j in (0, 1)] for i in (0, 1)]) ** -1
    indices = list(itertools.product((0, 1), repeat=3))
    full = [fsum(ell(i, j, k) * s[i, j] * s[k, m] for i, j, k in indices) for m in (0, 1)]
    l111, l112, l222, s11, s12, s22 = ell(0, 0, 0), ell(0, 0, 1), ell(1, 1, 1), s[0, 0], s[0, 1], s[1, 1]
    yield "Lindley alpha", l111 * s11**2 + 3 * l112 * s11 * s12 + l222 * s12 * s22, full[0]
    yield "Lindley beta", l111 * s11 * s12 + l112 * (s11 * s22 + 2 * s12**2) + l222 * s22**2, full[1]


def inverted_topp_leone():
    def g(y, p=theta):
        return 2 * p * y * (1 + y) ** (-2 * p - 1) * (1 + 2 * y) ** (p - 1)

    def tail(y, p=theta):
        return (1 + 2 * y) ** p / (1 + y) ** (2 * p)

    def w(y):
        return log((1 + y) ** 2 / (1 + 2 * y))

    def censored(removals):
        return lambda p: log(fprod(g(y, p) * tail(y, p) ** r for y, r in zip(DATA, removals, strict=True)))

    def posterior(p):
        return exp(progressive(p)) * p ** (a - 1) * exp(-b * p)

    p, removals = theta, (2, 0, 1, 4, 3)
    type_two, progressive = censored((0, 0, 0, 0, 3)), censored(removals)
    yield "survival", tail(x), 1 - integral(g, 0, x)
    yield "hazard", 2 * p * x / ((1 + x) * (1 + 2 * x)), hazard(g, x)
    exposure = total(w) + 3 * w(DATA[-1])
    yield "Type-II likelihood", n * log(p) - (p - 1) * exposure, type_two(p) - type_two(1)
    yield "Type-II estimate", n / exposure, stationary(type_two, n / exposure)
    exposure = fsum((1 + r) * w(y) for y, r in zip(DATA, removals, strict=True))
    logs = fsum((1 + r) * (log(1 + 2 * y) - 2 * log(1 + y)) for y, r in zip(DATA, removals, strict=True))
    yield "log-likelihood", n * log(p) + (p - 1) * logs, progressive(p) - progressive(1)
    yield "score", n / p - exposure, diff(progressive, p)
    yield "curvature", -n / p**2, diff(progressive, p, 2)
    yield "estimate", n / exposure, stationary(progressive, n / exposure)
    shape, rate, density = n + a, b + exposure, posterior(p) / integral(posterior)
    yield "posterior", rate**shape / gamma(shape) * p ** (shape - 1) * exp(-p * rate), density
    yield "mean", shape / rate, moment(1, posterior)
    yield "S(t)", (1 + w(t) / rate) ** -shape, expectation(lambda r: tail(t, r), posterior)


def inverse_maxwell():
    def f(y, p=theta):
        return 4 / sqrt(pi) / (p**1.5 * y**4) * exp(-1 / (p * y**2))

    def posterior(p):
        return exp(ell(p) - ell(4)) / p**d

    p, ell, s, m = theta, log_likelihood(f), total(lambda y: y**-2), 3 * n + 2 * d
    yield "total", 1, integral(f)
    yield "mean", 2 / sqrt(pi * p), moment(1, f)
    yield "variance", 2 * (pi - 2) / (pi * p), variance(f)
    yield "mode", 1 / sqrt(2 * p), stationary(f, 0.6)
    yield "likelihood", (4 / sqrt(pi)) ** n * p ** (-1.5 * n) * product(lambda y: y**-4) * exp(-s / p), product(f)
    yield "score", -3 * n / (2 * p) + s / p**2, diff(ell, p)
    yield "estimate", 2 * s / (3 * n), stationary(ell, 4.4)
    yield (
        "posterior",
        s ** (m / 2 - 1) / gamma(m / 2 - 1) * p ** (-m / 2) * exp(-s / p),
        posterior(p) / integral(posterior),
    )
    yield "squared", 2 * s / (m - 4), moment(1, posterior)
    yield "risk", 8 * s**2 / ((m - 4) ** 2 * (m - 6)), variance(posterior)
    yield "precautionary", 2 * s / sqrt((m - 4) * (m - 6)), sqrt(moment(2, posterior))
    yield "entropy", 2 * s / (m - 2), 1 / moment(-1, posterior)


CHECKS = (ailamujia, inverted_kumaraswamy, inverted_topp_leone, inverse_maxwell)
