"""The papers whose correct formulas look like wrong ones: special cases, other estimators, other samples."""

from mpmath import diff, digamma, erf, exp, factorial, gamma, gammainc, inf, log, mpf, pi, psi, quad, sqrt

from benchmarks.verification.definitions import (
    DATA,
    a,
    alpha,
    b,
    beta,
    c,
    expectation,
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
    variance,
    x,
)


def transmuted():
    def cdf(y, q=lam):
        return (1 + q) * exp(-theta / y) - q * exp(-theta / y) ** 2

    def f(y, p=theta, q=lam):
        return p / y**2 * exp(-p / y) * (1 + q - 2 * q * exp(-p / y))

    def bracket(y):
        return 1 + q - 2 * q * exp(-p / y)

    p, q, z, ell = theta, lam, exp(-theta / t), log_likelihood(f)
    yield "cdf", z * (1 + q - q * z), cdf(t)
    yield "density", f(x), diff(cdf, x)
    yield "special case", 2 * p / x**2 * exp(-2 * p / x), diff(lambda y: cdf(y, -1), x)
    yield "tail", p * (1 - q) / 1e24, f(mpf(1e12))
    yield "reliability", (1 - z) * (1 - q * z), integral(f, t)
    yield "cumulative hazard", -log(1 - z) - log(1 - q * z), -log(integral(f, t))
    yield "odds", (1 + q - q * z) / ((1 / z - 1) * (1 - q * z)), cdf(t) / (1 - cdf(t))
    yield "inverse moment", gamma(a + 1) / p**a * (1 + q - q / 2**a), moment(-a, f)
    yield "harmonic mean", 2 * p / (2 + q), 1 / moment(-1, f)
    yield "quantile", cdf(-p / log((1 + q - sqrt((1 + q) ** 2 - 4 * q * u)) / (2 * q))), u
    yield "reciprocal", p * exp(-p * x) * bracket(1 / x), diff(lambda y: 1 - cdf(1 / y), x)
    yield "log-likelihood", n * log(p) + total(lambda y: log(bracket(y)) - 2 * log(y) - p / y), ell(p, q)
    yield "theta", n / p + total(lambda y: (2 * q * exp(-p / y) / bracket(y) - 1) / y), diff(ell, (p, q), (1, 0))
    yield "lambda", total(lambda y: (1 - 2 * exp(-p / y)) / bracket(y)), diff(ell, (p, q), (0, 1))


def perks_losses():
    def f(y, p=lam):
        return p * 2**p * exp(y) / (1 + exp(y)) ** (p + 1)

    def posterior(p):
        return exp(ell(p) - b * p)

    def minimiser(loss):
        return stationary(lambda guess: expectation(lambda p: loss(guess, p), posterior), (n + 1) / rate)

    ell, statistic = log_likelihood(f), total(lambda y: log((1 + exp(y)) / 2))
    rate = statistic + b
    yield "survival", (2 / (1 + exp(x))) ** lam, integral(f, x)
    yield "estimate", n / statistic, stationary(ell, 3)
    yield "unbiased", expectation(lambda s: (n - 1) / s, lambda s: s ** (n - 1) * exp(-lam * s)), lam
    yield "asymptotic variance", lam**2 / n, -1 / diff(ell, lam, 2)
    yield "prior mean", 1 / b, moment(1, lambda p: exp(-b * p))
    yield "posterior", rate ** (n + 1) / factorial(n) * a**n * exp(-a * rate), posterior(a) / integral(posterior)
    yield "mode", n / rate, stationary(posterior, 2)
    yield "squared", (n + 1) / rate, moment(1, posterior)
    yield "weighted", n / rate, 1 / moment(-1, posterior)
    yield "DeGroot", (n + 2) / rate, minimiser(lambda guess, p: (p / guess - 1) ** 2)
    yield "Al-Bayyati", (n + c + 1) / rate, moment(c + 1, posterior) / moment(c, posterior)
    yield "logarithmic", exp(digamma(n + 1)) / rate, exp(expectation(log, posterior))
    yield "E-Bayes", (n + 1) / a * log(1 + a / statistic), integral(lambda k: (n + 1) / (statistic + k), 0, a) / a


def records():
    def f(y, p=beta):
        return 2 * p * log(y) / y * exp(-p * log(y) ** 2)

    def tail(y, p=beta):
        return exp(-p * log(y) ** 2)

    def censored(p):
        return total(lambda y: log(f(1 + y, p))) + 3 * log(tail(end, p))

    def of_records(p):
        return log(tail(last, p)) + total(lambda y: log(f(1 + y, p) / tail(1 + y, p)))

    p, end, last, free = beta, mpf(2), 1 + DATA[-1], total(lambda y: log(log(1 + y) / (1 + y)))
    yield "cdf", 1 - tail(a), integral(f, 1, a)
    yield "median", integral(f, 1, exp(sqrt(log(2) / p))), 0.5
    yield "hazard", 2 * p * log(a) / a, hazard(f, a)
    yield (
        "mean",
        1 + sqrt(pi / p) / 2 * exp(1 / (4 * p)) * (1 + erf(1 / (2 * sqrt(p)))),
        integral(lambda y: y * f(y), 1),
    )
    yield "truncated", 2 * p * log(a) / a * exp(-p * (log(a) ** 2 - log(c) ** 2)), f(a) / integral(f, c)
    exposure = total(lambda y: log(1 + y) ** 2) + 3 * log(end) ** 2
    yield "censored", n * log(2 * p) + free - p * exposure, censored(p)
    yield "its estimate", n / exposure, stationary(censored, 2)
    yield "records", n * log(2 * p) - p * log(last) ** 2 + free, of_records(p)
    yield "their estimate", n / log(last) ** 2, stationary(of_records, 11)
    transform = expectation(lambda r: exp(-c * r), lambda r: exp(of_records(r)) / r)
    yield "LINEX", n / c * log(1 + c / log(last) ** 2), -log(transform) / c


def skew_logistic():
    def cdf(y):
        return (1 + exp(-(y - mu) / sigma)) ** -shape

    def f(y, m=-lam, s=b, g=alpha):
        return g / s * exp(-(y - m) / s) / (1 + exp(-(y - m) / s)) ** (g + 1)

    def mean_of(function, density=f):
        return quad(lambda y: function(y) * density(y), [-inf, -5, 0, 5, inf])

    def over(term):
        return total(lambda y: term((y - mu) / sigma))

    def information(*orders):
        return quad(lambda y: -diff(lambda *at: log(f(y, *at)), point, orders) * f(y), [-30, -5, 0, 5, 30])

    point = mu, sigma, shape = -lam, b, alpha
    ell, mean = log_likelihood(f), mean_of(mpf)
    yield "density", f(x), diff(cdf, x)
    yield "quantile", cdf(mu - sigma * log(u ** (-1 / shape) - 1)), u
    yield "mode", mu + sigma * log(shape), stationary(f, -0.2)
    yield "mean", mu + sigma * (digamma(shape) - digamma(1)), mean
    yield "variance", sigma**2 * (psi(1, shape) + pi**2 / 6), mean_of(lambda y: (y - mean) ** 2)
    yield "mgf", gamma(1 - t) * gamma(shape + t) / gamma(shape), mean_of(lambda y: exp(t * y), lambda y: f(y, 0, 1))
    yield "negative", n * log(sigma / shape) + over(lambda z: z + (shape + 1) * log(1 + exp(-z))), -ell(*point)
    yield "mu", (n - (shape + 1) * over(lambda z: 1 / (1 + exp(z)))) / sigma, diff(ell, point, (1, 0, 0))
    yield "sigma", (over(lambda z: z - (shape + 1) * z / (1 + exp(z))) - n) / sigma, diff(ell, point, (0, 1, 0))
    yield "gamma", n / shape - over(lambda z: log(1 + exp(-z))), diff(ell, point, (0, 0, 1))
    yield "I gamma gamma", 1 / shape**2, information(0, 0, 2)
    yield "I mu mu", shape / (sigma**2 * (shape + 2)), information(2, 0, 0)
    yield "I mu gamma", 1 / (sigma * (shape + 1)), information(1, 0, 1)


def area_biased():
    def parent(y):
        return y / s**2 * exp(-(y**2) / (2 * s**2))

    def f(y, p=theta):
        return y**3 / (2 * p**4) * exp(-(y**2) / (2 * p**2))

    s, z, ell, squares = theta, x**2 / (2 * theta**2), log_likelihood(f), total(lambda y: y**2)
    yield "parent", 2 * s**2, moment(2, parent)
    yield "density", f(x), x**2 * parent(x) / moment(2, parent)
    yield "cdf as gamma", gammainc(2, 0, z), integral(f, 0, x)
    yield "cdf", 1 - (1 + z) * exp(-z), integral(f, 0, x)
    yield "hazard", x**3 / (s**2 * (2 * s**2 + x**2)), hazard(f, x)
    yield "moment", (2 * s**2) ** (a / 2) * gamma(a / 2 + 2), moment(a, f)
    yield "mean", 3 * s / 2 * sqrt(pi / 2), moment(1, f)
    yield "second moment", 4 * s**2, moment(2, f)
    yield "variance", s**2 * (4 - 9 * pi / 8), variance(f)
    yield "incomplete", sqrt(2) * s * gammainc(2.5, 0, z), integral(lambda y: y * f(y), 0, x)
    yield "moment estimate", moment(1, lambda y: f(y, 2 * x / 3 * sqrt(2 / pi))), x
    yield "log-likelihood", -n * log(2) - 4 * n * log(s) + 3 * total(log) - squares / (2 * s**2), ell(s)
    yield "estimate", sqrt(squares / (4 * n)), stationary(ell, 0.3)
    yield "information", 8 / s**2, expectation(lambda y: -diff(lambda p: log(f(y, p)), s, 2), f, 20)


CHECKS = (transmuted, perks_losses, records, skew_logistic, area_biased)
