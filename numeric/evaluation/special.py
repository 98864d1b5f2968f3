"""The special functions that take more than one call to FLINT."""

from collections.abc import Callable
from math import prod
from typing import Any

import mpmath
from flint import acb, arb, ctx, fmpq, fmpz

from numeric.evaluation.effort import work
from numeric.evaluation.errors import NotDefined, Unconverged
from numeric.evaluation.large_orders import LADDER_TOP, bessel_k_by_recurrence, positive_lower_gamma
from numeric.evaluation.roots import increasing_root
from numeric.evaluation.series import Series, sum_series
from numeric.evaluation.values import (
    INFINITY,
    NAN,
    ONE,
    ZERO,
    Infinite,
    Value,
    ball,
    from_python,
    integer,
    is_whole,
    narrowed,
    order,
    power,
    real,
    sign,
    to_mpmath,
    widened,
)

EXACT_FACTORS = 200  # longer products of rationals are slower than gamma functions
MAX_ORDER = 10**8  # FLINT's time can grow in proportion to an order or a parameter
SERIES_TERM_STEPS = 100  # what a term of a hypergeometric series costs, in elementary steps
MPMATH_STEPS = 20_000  # what one call to mpmath's hypergeometric code costs, in elementary steps


def call(method: str, argument: Value, *parameters: Value) -> Value:
    """FLINT's function `method`: on the reals where it is real, else its principal complex value."""
    balls = [ball(value) for value in (argument, *parameters)]
    if not all(value.is_finite() for value in balls):
        return NAN
    if parameters:
        _bound(*balls[1:])
    if hasattr(arb, method) and all(type(value) is arb for value in balls):
        result = getattr(arb, method)(*balls)
        if result.is_finite():
            return result
    return narrowed(getattr(acb, method)(*map(acb, balls)))


def _bound(*parameters: Value) -> None:
    if any(abs(parameter) > MAX_ORDER for parameter in parameters):
        raise Unconverged("a special function's order is too large")


def _is_pole(x: Value) -> bool:
    return bool(is_whole(x) and x <= 0)


def at_regular(method: str) -> Callable[[Value], Value]:
    """A function with the poles of the gamma function, which is infinite at infinity."""

    def function(x: Value) -> Value:
        if _is_pole(x):
            raise NotDefined("a pole of the gamma function")
        return x if type(x) is Infinite and x.sign > 0 else call(method, x)

    return function


_gamma, log_gamma, digamma = at_regular("gamma"), at_regular("lgamma"), at_regular("digamma")


def gamma(x: Value) -> Value:
    """Exact at small integers."""
    return fmpq(fmpz.fac_ui(int(x.p) - 1)) if is_whole(x) and 0 < x <= EXACT_FACTORS else _gamma(x)


def reciprocal_gamma(x: Value) -> Value:
    """Zero at the poles of the gamma function, as 1/(-1)! is in a sum."""
    if _is_pole(x) or (type(x) is Infinite and x.sign > 0):
        return ZERO
    return 1 / gamma(x) if is_whole(x) else call("rgamma", x)


def rising(x: Value, k: Value) -> Value:
    """x (x + 1) ... (x + k - 1), continued to real k."""
    if is_whole(k) and k >= 0:
        if type(x) is fmpq and k <= EXACT_FACTORS:
            product = fmpz(1)
            for j in range(int(k.p)):
                product *= x.p + j * x.q
            return fmpq(product, x.q**k.p)
        if _is_pole(x):
            return ZERO if x + k > 0 else power(-ONE, k) * rising(1 - x - k, k)
    return gamma(x + k) * reciprocal_gamma(x)


def binomial(n: Value, k: Value) -> Value:
    """The binomial coefficient, for real arguments too."""
    if is_whole(k):
        return ZERO if k < 0 else rising(n - k + 1, k) * reciprocal_gamma(k + 1)
    return gamma(n + 1) * reciprocal_gamma(k + 1) * reciprocal_gamma(n - k + 1)


def beta(a: Value, b: Value) -> Value:
    """The beta function."""
    return gamma(a) * gamma(b) * reciprocal_gamma(a + b)


def lower_gamma(a: Value, x: Value) -> Value:
    """The integral of t^(a-1) e^-t from 0 to x."""
    if _is_pole(a):
        raise NotDefined("a pole of the lower incomplete gamma function")
    if type(x) is Infinite and x.sign > 0:
        return gamma(a)
    if all(type(value) in (fmpq, arb) and value > 0 for value in (a, x)):
        return positive_lower_gamma(ball(a), ball(x))
    return call("gamma_lower", x, a)


def upper_gamma(a: Value, x: Value) -> Value:
    """The integral of t^(a-1) e^-t from x to infinity."""
    return ZERO if type(x) is Infinite and x.sign > 0 else call("gamma_upper", x, a)


def bessel_k(index: Value, x: Value) -> Value:
    """The modified Bessel function of the second kind."""
    if type(x) is Infinite and x.sign > 0:
        return ZERO
    if x == 0:
        raise NotDefined("the pole of the Bessel function K")
    if type(index) is fmpq and abs(index) < LADDER_TOP and type(x) in (fmpq, arb) and x > 0:
        return bessel_k_by_recurrence(index, ball(x))
    return call("bessel_k", x, index)


def incomplete_beta(a: Value, b: Value, low: Value, high: Value) -> Value:
    """The integral of t^(a-1) (1-t)^(b-1) from `low` to `high`."""

    def from_zero(x: Value) -> Value:
        if x == 0:
            return ZERO
        return beta(a, b) if x == 1 else call("beta_lower", x, a, b)

    if high == 1 and low != 0:
        return incomplete_beta(b, a, ZERO, 1 - low)
    result = from_zero(high) - from_zero(low)
    if low == 0 and not ball(result).is_finite():  # FLINT cannot see that rounded parameters differ by an integer
        return power(high, a) / a * hypergeometric((a, 1 - b), (a + 1,), high)
    return result


def polygamma(m: Value, x: Value) -> Value:
    """The m-th derivative of the digamma function."""
    if m == 0:
        return digamma(x)
    if _is_pole(x):
        raise NotDefined("a pole of the polygamma function")
    return ZERO if type(x) is Infinite else call("polygamma", x, m)


def zeta(s: Value, a: Value = ONE) -> Value:
    """The Riemann or Hurwitz zeta function."""
    if s == 1:
        raise NotDefined("the pole of the zeta function")
    _bound(ball(s))
    return narrowed(acb(s).zeta(acb(ball(a))))


def harmonic(n: Value, m: Value = ONE) -> Value:
    """The sum of k^-m for k from 1 to n, continued to real n."""
    if type(n) is Infinite:
        return zeta(m) if order(m, ONE) > 0 else INFINITY
    if is_whole(n) and 0 <= n <= EXACT_FACTORS and (m == 1 or n == 0):
        return fmpq.harmonic(int(n.p))
    return digamma(n + 1) + arb.const_euler() if m == 1 else zeta(m) - zeta(m, n + 1)


def lambert_w(x: Value, branch: Value = ZERO) -> Value:
    """The solution of w e^w = x on the given branch."""
    if type(x) is Infinite and x.sign > 0:
        return x
    k, x = integer(branch, "a branch"), ball(x)
    if type(x) is arb and k in (0, -1) and (result := x.lambertw(k)).is_finite():
        return result
    return narrowed(acb(x).lambertw(k))


def hypergeometric(upper: tuple[Value, ...], lower: tuple[Value, ...], z: Value) -> Value:
    """The generalised hypergeometric function pFq."""
    tops, bottoms = [acb(ball(a)) for a in upper], [acb(ball(b)) for b in lower]
    _bound(*tops, *bottoms)
    last_term = min((-a for a in upper if _is_pole(a)), default=None)
    if any(_is_pole(b) and (last_term is None or last_term > -b) for b in lower):
        raise NotDefined("a pole of the hypergeometric function")
    argument = acb(ball(z))
    if (len(upper), len(lower)) == (2, 1):
        (a, b), (c,) = upper, lower
        whole = {"ab": is_whole(a - b), "ac": is_whole(a - c), "bc": is_whole(b - c), "abc": is_whole(a + b - c)}
        return narrowed(argument.hypgeom_2f1(*tops, *bottoms, **whole))
    if (len(upper), len(lower)) == (1, 1):
        return narrowed(argument.hypgeom_1f1(*tops, *bottoms))
    result = argument.hypgeom(tops, bottoms)
    if result.is_finite():
        return narrowed(result)
    if abs(argument) > 1:
        return by_mpmath(mpmath.hyper, upper, lower, z)

    def term(k: int) -> Value:
        work.spend(SERIES_TERM_STEPS)
        index = fmpq(k)
        ratio = prod(rising(a, index) for a in upper) / prod(rising(b, index) for b in (*lower, ONE))
        return ratio * power(z, index)

    return sum_series(Series(lambda: term))


def by_mpmath(function: Callable[..., Any], *arguments: Value) -> Value:
    """A function that FLINT lacks. Its error is estimated from a second evaluation with more bits."""

    def converted(value: Value) -> Any:
        if isinstance(value, tuple):
            return [converted(element) for element in value]
        return mpmath.mpf(int(value.p)) / int(value.q) if type(value) is fmpq else +to_mpmath(value)

    work.spend(MPMATH_STEPS)
    results = []
    for bits in (ctx.prec - 8, ctx.prec + 16):
        with mpmath.workprec(bits):
            try:
                results.append(ball(from_python(function(*converted(arguments)))))
            except (ValueError, ZeroDivisionError, NotImplementedError, mpmath.libmp.NoConvergence) as error:
                raise Unconverged("a hypergeometric series did not converge") from error
    return widened(results[1], abs(results[1] - results[0]) + abs(results[1]) * arb(2) ** -ctx.prec)


def _quantile(cdf: Callable[[arb], Value], place: Callable[[arb], arb], p: Value, top: Value) -> Value:
    """Invert a distribution function that `place` maps to about a standard one on the real line."""
    if sign(p) < 0 or order(p, ONE) > 0:
        raise NotDefined("a probability outside [0, 1]")
    if sign(p) == 0 or order(p, ONE) == 0:
        return ZERO if sign(p) == 0 else top
    return place(increasing_root(lambda u: real(cdf(place(u))) - real(p)))


def gamma_quantile(a: Value, p: Value) -> Value:
    """The x at which the regularised lower incomplete gamma function equals p."""
    if sign(a) <= 0:
        raise NotDefined("a gamma quantile needs a positive shape")
    return _quantile(lambda x: lower_gamma(a, x) / gamma(a), lambda u: a * (u / ball(a).sqrt()).exp(), p, INFINITY)


def beta_quantile(a: Value, b: Value, p: Value) -> Value:
    """The x at which the regularised incomplete beta function equals p."""
    if sign(a) <= 0 or sign(b) <= 0:
        raise NotDefined("a beta quantile needs positive shapes")

    def place(u: arb) -> arb:
        return 1 / (1 + b / a * (-u * ball(1 / a + 1 / b).sqrt()).exp())

    return _quantile(lambda x: incomplete_beta(a, b, ZERO, x) / beta(a, b), place, p, ONE)


def inverse_digamma(y: Value) -> Value:
    """The positive x at which the digamma function equals y."""
    return increasing_root(lambda u: u.exp().digamma() - real(ball(y))).exp()
