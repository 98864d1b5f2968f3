"""The papers on the properties of a distribution."""

from mpmath import beta as beta_function
from mpmath import binomial, diff, digamma, exp, factorial, fsum, gamma, log, mpf, sqrt

from benchmarks.verification.definitions import (
    alpha,
    beta,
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
    u,
    variance,
    x,
)


def akash():
    def f(y, p=theta):
        return p**3 / (p**2 + 2) * (1 + y**2) * exp(-p * y)

    p, q, mean, ell = theta, theta**2 + 2, total(mpf) / n, log_likelihood(f)
    yield "cdf", 1 - (1 + p * x * (p * x + 2) / q) * exp(-p * x), integral(f, 0, x)
    yield "moment", factorial(4) * (p**2 + 5 * 6) / (p**4 * q), moment(4, f)
    for order, printed in enumerate((p**2 + 6, 2 * (p**2 + 12), 6 * (p**2 + 20)), 1):
        yield f"moment {order}", printed / (p**order * q), moment(order, f)
    yield "variance", (p**4 + 16 * p**2 + 12) / (p**2 * q**2), variance(f)
    yield "variation", sqrt(p**4 + 16 * p**2 + 12) / (p**2 + 6), sqrt(variance(f)) / moment(1, f)
    yield "mgf", p**3 / q * (1 / (p - t) + 2 / (p - t) ** 3), expectation(lambda y: exp(t * y), f)
    yield "survival", (p**2 * x**2 + 2 * p * x + q) / q * exp(-p * x), integral(f, x)
    yield "hazard", p**3 * (1 + x**2) / (p * x * (p * x + 2) + q), hazard(f, x)
    residual = integral(lambda y: (y - x) * f(y), x) / integral(f, x)
    yield "residual life", (p**2 * x**2 + 4 * p * x + p**2 + 6) / (p * (p * x * (p * x + 2) + q)), residual
    yield "hazard at 0", p**3 / q, hazard(f, 0)
    yield "likelihood", (p**3 / q) ** n * product(lambda y: 1 + y**2) * exp(-n * p * mean), product(f)
    yield "log-likelihood", n * log(p**3 / q) + total(lambda y: log(1 + y**2)) - n * p * mean, ell(p)
    yield "score", 3 * n / p - 2 * n * p / q - n * mean, diff(ell, p)


def xgamma():
    def f(y, p=theta):
        return p**2 / (1 + p) * (1 + p / 2 * y**2) * exp(-p * y)

    p = theta
    yield "survival", (1 + p + p * x + p**2 * x**2 / 2) / (1 + p) * exp(-p * x), integral(f, x)
    yield "mean", (p + 3) / (p * (1 + p)), moment(1, f)
    yield "variance", (p**2 + 8 * p + 3) / (p**2 * (1 + p) ** 2), variance(f)
    yield "score", 2 * n / p - n / (1 + p) + total(lambda y: y**2 / (2 + p * y**2) - y), diff(log_likelihood(f), p)


def bilal():
    def f(y):
        return 6 / theta * exp(-2 * y / theta) * (1 - exp(-y / theta))

    p, k = theta, alpha
    yield "cdf", 1 - exp(-2 * x / p) * (3 - 2 * exp(-x / p)), integral(f, 0, x)
    yield "hazard", 6 * (1 - exp(-x / p)) / (p * (3 - 2 * exp(-x / p))), hazard(f, x)
    yield "moment", 6 * p**k * gamma(k + 1) * (1 / 2 ** (k + 1) - 1 / 3 ** (k + 1)), moment(k, f)
    yield "mean", 5 * p / 6, moment(1, f)
    yield "variance", 13 * p**2 / 36, variance(f)
    yield "mode", p * log(1.5), stationary(f, 0.5)


def teissier():
    def survival(y):
        return exp(theta * y - exp(theta * y) + 1)

    def f(y):
        return -diff(survival, y)

    p = theta
    yield "density", p * (exp(p * x) - 1) * survival(x), f(x)
    yield "hazard", p * (exp(p * x) - 1), f(x) / survival(x)
    yield "residual life", exp(-p * t) / p, integral(survival, t, 6) / survival(t)
    printed = n * log(p) + total(lambda y: log(exp(p * y) - 1) + p * y - exp(p * y)) + n
    yield "log-likelihood", printed, log(product(f))


def inverse_lomax():
    def cdf(y):
        return (1 + beta / y) ** -alpha

    def f(y):
        return alpha * beta / y**2 * (1 + beta / y) ** -(alpha + 1)

    s, k, delta, base = mpf("0.2"), 2, mpf("1.6"), 1 + beta / x
    yield "density", f(x), diff(cdf, x)
    yield "quantile", cdf(beta / (u ** (-1 / alpha) - 1)), u
    yield "moment", beta**s * gamma(alpha + s) * gamma(1 - s) / gamma(alpha), moment(s, f)
    yield "substitution", alpha * beta**s * integral(lambda v: v ** (alpha + s - 1) * (1 - v) ** -s, 0, 1), moment(s, f)
    yield "beta function", alpha * beta**s * beta_function(alpha + s, 1 - s), moment(s, f)
    kth = diff(lambda y: fsum(binomial(n, j) * cdf(y) ** j * (1 - cdf(y)) ** (n - j) for j in range(k, n + 1)), x)
    ways = factorial(n) / (factorial(k - 1) * factorial(n - k))
    yield "order statistic", ways * cdf(x) ** (k - 1) * (1 - cdf(x)) ** (n - k) * f(x), kth
    series = fsum((-1) ** j * binomial(n - k, j) * base ** (-alpha * (k + j) - 1) for j in range(n - k + 1))
    yield "its expansion", alpha * beta / (beta_function(k, n - k + 1) * x**2) * series, kth
    yield "maximum", n * alpha * beta / x**2 * base ** -(n * alpha + 1), diff(lambda y: cdf(y) ** n, x)
    yield "minimum", 1 - (1 - base**-alpha) ** n, 1 - integral(f, x) ** n
    logs = delta * log(alpha) + log(beta_function(2 * delta - 1, delta * (alpha - 1) + 1))
    yield "Renyi", log(beta) + logs / (1 - delta), log(integral(lambda y: f(y) ** delta)) / (1 - delta)
    yield "log moment", log(beta) + digamma(alpha) - digamma(1), expectation(log, f)
    shannon = log(beta / alpha) + (alpha + 1) / alpha + 2 * (digamma(alpha) - digamma(1))
    yield "Shannon", shannon, expectation(lambda y: -log(f(y)), f)


def zeghdoudi():
    p, k, norm = theta, 3, theta**3 / (theta + 2)

    def f(y):
        return norm * y * (1 + y) * exp(-p * y)

    yield "total", norm * (gamma(2) / p**2 + gamma(3) / p**3), integral(f)
    yield "one", 1, integral(f)
    yield "cdf", 1 - (1 + (p**2 * x**2 + p * (p + 2) * x) / (p + 2)) * exp(-p * x), integral(f, 0, x)
    substituted = integral(lambda v: (v ** (k + 1) / p ** (k + 2) + v ** (k + 2) / p ** (k + 3)) * exp(-v))
    yield "substitution", norm * substituted, moment(k, f)
    yield "gammas", norm * (gamma(k + 2) / p ** (k + 2) + gamma(k + 3) / p ** (k + 3)), moment(k, f)
    yield "moment", factorial(k + 1) * (p + k + 2) / (p**k * (p + 2)), moment(k, f)
    yield "mean", 2 * (p + 3) / (p * (p + 2)), moment(1, f)
    yield "second moment", 6 * (p + 4) / (p**2 * (p + 2)), moment(2, f)
    yield "variance, a step", (6 * (p + 4) * (p + 2) - 4 * (p + 3) ** 2) / (p**2 * (p + 2) ** 2), variance(f)
    yield "variance", 2 * (p**2 + 6 * p + 6) / (p**2 * (p + 2) ** 2), variance(f)
    yield "Laplace", p**3 * (p + t + 2) / ((p + 2) * (p + t) ** 3), expectation(lambda y: exp(-t * y), f)
    yield "slope", 1 / x + 1 / (1 + x) - p, diff(lambda y: log(f(y)), x)
    yield "mode", (2 - p + sqrt(p**2 + 4)) / (2 * p), stationary(f, 1.2)


def poisson_lindley():
    def mass(k, p=theta):
        return p**2 * (k + p + 2) / (p + 1) ** (k + 3)

    def mean_of(function):
        return fsum(function(k) * mass(k) for k in range(120))

    p, k, ell = theta, 3, log_likelihood(mass)
    yield "mass", mass(k), integral(lambda r: exp(-r) * r**k / factorial(k) * p**2 / (p + 1) * (1 + r) * exp(-p * r))
    yield "cdf", 1 - (p**2 + 3 * p + 1 + p * k) / (p + 1) ** (k + 3), fsum(map(mass, range(k + 1)))
    yield "pgf", p**2 / (p + 1) * (p + 2 - u) / (p + 1 - u) ** 2, mean_of(lambda j: u**j)
    yield "mean", (p + 2) / (p * (p + 1)), mean_of(mpf)
    spread = mean_of(lambda j: j**2) - mean_of(mpf) ** 2
    yield "variance", (p**3 + 4 * p**2 + 6 * p + 2) / (p**2 * (p + 1) ** 2), spread
    yield "log-likelihood", 2 * n * log(p) + total(lambda y: log(y + p + 2) - (y + 3) * log(p + 1)), ell(p)
    yield "score", 2 * n / p - (total(mpf) + 3 * n) / (p + 1) + total(lambda y: 1 / (y + p + 2)), diff(ell, p)


CHECKS = (akash, xgamma, bilal, teissier, inverse_lomax, zeghdoudi, poisson_lindley)
