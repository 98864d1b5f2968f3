"""What the quantities of a lifetime model are by definition, and the point at which formulas are tried."""

from mpmath import diff, findroot, fprod, fsum, inf, log, mpf, quad

x, t, u = mpf("0.83"), mpf("0.31"), mpf("0.37")
theta, alpha, beta, lam = mpf("1.3"), mpf("1.7"), mpf("2.4"), mpf("0.6")
a, b, c, d = mpf("1.9"), mpf("0.7"), mpf("1.2"), mpf("2.2")
DATA = [mpf(value) for value in ("0.21", "0.44", "0.58", "0.77", "0.93")]
n = len(DATA)


def integral(function, low=0, high=inf):
    """An integral, cut at a few points so that the quadrature sees the mass."""
    return quad(function, [low, *(point for point in (0.5, 1, 2, 5, 20) if low < point < high), high])


def expectation(function, density, high=inf):
    """The mean of a function under a density that need not be normalised."""
    return integral(lambda y: function(y) * density(y), 0, high) / integral(density, 0, high)


def moment(order, density, high=inf):
    """A raw moment."""
    return expectation(lambda y: y**order, density, high)


def variance(density):
    """The second central moment."""
    return moment(2, density) - moment(1, density) ** 2


def hazard(density, at, high=inf):
    """The density over the mass to its right."""
    return density(at) / integral(density, at, high)


def stationary(function, near):
    """Where a function's derivative is zero."""
    return findroot(lambda y: diff(function, y), near * mpf("1.01"))


def total(term):
    """A sum over the data."""
    return fsum(map(term, DATA))


def product(factor):
    """A product over the data."""
    return fprod(map(factor, DATA))


def log_likelihood(density):
    """The log-likelihood of the data as a function of the parameters, which follow the variable in `density`."""
    return lambda *parameters: total(lambda y: log(density(y, *parameters)))
