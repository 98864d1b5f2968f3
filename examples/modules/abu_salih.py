# Written by `eqaudit generate`, which will replace it. Checksum 30332efe018d79f6.
"""Formulas for: Abu-Salih: Bayesian Estimation for a Generalized Gamma Distribution

They are derived from the paper's model, not copied from it.

Each quantity has two functions. `name` takes NumPy arrays and broadcasts them; it works in logarithms and ratios,
and takes any element that still loses its digits from `name_mp`. That one takes single numbers and returns as many
correct digits as `mpmath.mp.dps` asks for. The module needs NumPy, SciPy and mpmath.
"""

import functools
import inspect
import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, ParamSpec

import mpmath as mp  # type: ignore[import-untyped, unused-ignore]
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special  # type: ignore[import-untyped, unused-ignore]

Array = NDArray[np.floating[Any]]
Real = Any  # whatever mpmath.mpf accepts: an int, a float, a string or an mpf
_P = ParamSpec("_P")
_MAX_CANCELLATION = 256  # a sum this much smaller than its terms still has 13 digits
_MAX_LOG_TERMS = 2000  # logarithms of this total size still give their exponential to 12 digits
_MAX_EXPONENT = 1e100
_MAX_BITS = 4096  # beyond the precision asked for
_BLOCK = 8192  # observations at a time, so that intermediate arrays stay in the processor's cache
_MAX_TERMS = 100_000
_QUIET_TERMS = 4  # a series ends after this many terms in a row that fall and do not count
_DEPTH = 42.0  # a density is followed until it has fallen by exp(-42), which is below rounding
_PANELS = (4, 64)  # the fewest and the most on each side of the mode; a wide law may end in a cliff
_PANEL_NODES = 20
_CHUNK = 256  # laws at a time, so that their nodes stay in the processor's cache
_TINY = 1e-280  # below this, a double is close to losing digits
_SCIPY_ERROR = 2000.0  # the greatest error that we accept from SciPy, in units of rounding
_NARROW = 1e-3  # a variance below this share of the squared mean is not taken from two moments
_MAX_NODES = 5_000_000
_MAX_PER_UNIT = 1024
_MAX_REACH = (40, 400)  # of a box, in half units: on a log scale, and on the real line, where tails may be powers
_FAINT = -1e5  # a log weight this far below its peak is zero, whatever the factor
_WEIGHT_BITS = 64  # what a log weight of 1e19 takes from the precision of the weights
_NOISE = 1e-8  # the greatest rounding error of a weight; such errors average out over the nodes
_Ranges = Sequence[tuple[Any, Any]]
_LARGE_SHAPE = 100


def _require(holds: Any, condition: str) -> None:
    if not np.all(holds):
        raise ValueError(f"the arguments must satisfy: {condition}")


def _backed_by(precise: Callable[..., Real], *samples: str) -> Callable[[Callable[_P, Array]], Callable[_P, Array]]:
    """Take each element that overflowed or lost its digits from the mpmath form. `samples` do not broadcast."""

    def decorate(function: Callable[_P, Array]) -> Callable[_P, Array]:
        @functools.wraps(function)
        def wrapper(*args: _P.args, **kwargs: _P.kwargs) -> Array:
            with np.errstate(all="ignore"):
                result = np.array(function(*args, **kwargs), dtype=float)
            if not np.isfinite(result).all():
                given = inspect.signature(function).bind(*args, **kwargs).arguments
                whole = {name: given.pop(name) for name in samples}
                spread = {name: np.broadcast_to(value, result.shape) for name, value in given.items()}
                for index in map(tuple, np.argwhere(~np.isfinite(result))):
                    with mp.workdps(15):
                        result[index] = precise(**whole, **{name: float(spread[name][index]) for name in spread})
            return result[()]

        return wrapper

    return decorate


def _to_working_precision(function: Callable[_P, Any], max_bits: int = _MAX_BITS) -> Callable[_P, Any]:
    """Repeat with more and more guard bits until two results agree to the caller's precision."""

    def settle(new: Real, old: Real, is_last: bool) -> Real:
        if isinstance(new, int):  # a constant
            return mp.mpf(new)
        if old is not None and new is not None and abs(new - old) < abs(new) * mp.eps:
            _require(abs(new.imag) <= abs(new) * mp.eps, "the formula has a real value")
            return +new.real
        if is_last and new is not None and abs(new) <= abs(old or 0) * mp.eps:
            return mp.mpf(0)  # it was rounding error at every precision
        return None

    @functools.wraps(function)
    def wrapper(*args: _P.args, **kwargs: _P.kwargs) -> Any:
        guard = 16
        before: dict[str, Real] = {}
        while guard <= max_bits:
            try:
                with mp.extraprec(guard):
                    result = function(*args, **kwargs)
            except ZeroDivisionError:
                result = None
            parts = result if isinstance(result, dict) else {"": result}
            settled = {name: settle(value, before.get(name), 2 * guard > max_bits) for name, value in parts.items()}
            if all(value is not None for value in settled.values()):
                return settled if isinstance(result, dict) else settled[""]
            guard, before = 2 * guard, parts
        raise ArithmeticError(f"{function.__name__} has no finite value for these arguments")

    return wrapper


def _integrated_to_working_precision(function: Callable[_P, Any]) -> Callable[_P, Any]:
    """The same for a formula with an integral, which would take hours to show a zero at the highest precision."""
    return _to_working_precision(function, _MAX_BITS // 16)


@_to_working_precision
def density_mp(B_prime_x: Real, B_x: Real, theta: Real, p: Real) -> Real:
    """`density` for single numbers, to mpmath's working precision."""
    B_prime_x, B_x, theta, p = _reals(B_prime_x, B_x, theta, p)
    _require_positive(B_prime_x=B_prime_x, B_x=B_x, theta=theta, p=p)
    return B_prime_x * B_x ** (p - 1) * theta**-p * mp.exp(-B_x / theta) / mp.gamma(p)


@_backed_by(density_mp)
def density(B_prime_x: ArrayLike, B_x: ArrayLike, theta: ArrayLike, p: ArrayLike) -> Array:
    """The density, which must integrate to one.

        B_prime_x * B_x ** (p - 1) * theta**-p * exp(-B_x / theta) / gamma(p)

    where
        B_prime_x = B'(x)
        B_x = B(x)

    Raises ValueError unless: B_prime_x, B_x, theta, p > 0; all are finite.

    Equation (1.1): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 4 points, to a relative error of 1e-12.
    """
    B_prime_x, B_x, theta, p = _arrays(B_prime_x, B_x, theta, p)
    _require_positive(B_prime_x=B_prime_x, B_x=B_x, theta=theta, p=p)
    return B_prime_x * _exp_of_sum(-B_x / theta, p * np.log(B_x / theta), -special.gammaln(p)) / B_x


@_to_working_precision
def prior_truncated_power_mp(theta: Real, a: Real, alpha: Real, beta: Real) -> Real:
    """`prior_truncated_power` for single numbers, to mpmath's working precision."""
    theta, a, alpha, beta = _reals(theta, a, alpha, beta)
    _require_positive(theta=theta, a=a, alpha=alpha, beta=beta)
    _require(a - 1 != 0, "a - 1 != 0")
    _require(alpha < beta, "alpha < beta")
    _require(alpha < theta, "alpha < theta")
    _require(theta < beta, "theta < beta")
    return -(theta**-a) * (a - 1) / (beta ** (1 - a) - alpha ** (1 - a))


@_backed_by(prior_truncated_power_mp)
def prior_truncated_power(theta: ArrayLike, a: ArrayLike, alpha: ArrayLike, beta: ArrayLike) -> Array:
    """The prior density, under the truncated power prior.

        -(theta**-a) * (a - 1) / (beta ** (1 - a) - alpha ** (1 - a))

    Raises ValueError unless: a - 1 != 0; alpha < beta; alpha < theta; theta < beta; theta, a, alpha, beta > 0; all
    are finite.

    Equation (1): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    theta, a, alpha, beta = _arrays(theta, a, alpha, beta)
    _require_positive(theta=theta, a=a, alpha=alpha, beta=beta)
    _require(a - 1 != 0, "a - 1 != 0")
    _require(alpha < beta, "alpha < beta")
    _require(alpha < theta, "alpha < theta")
    _require(theta < beta, "theta < beta")
    return -(theta**-a) * (a - 1) / _add(-(alpha ** (1 - a)), beta ** (1 - a))


@_to_working_precision
def prior_exponential_mp(theta: Real, lam: Real) -> Real:
    """`prior_exponential` for single numbers, to mpmath's working precision."""
    theta, lam = _reals(theta, lam)
    _require_positive(theta=theta, lam=lam)
    return mp.exp(-theta / lam) / lam


@_backed_by(prior_exponential_mp)
def prior_exponential(theta: ArrayLike, lam: ArrayLike) -> Array:
    """The prior density, under the exponential prior.

        exp(-theta / lam) / lam

    Raises ValueError unless: theta, lam > 0; all are finite.

    Equation (2): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    theta, lam = _arrays(theta, lam)
    _require_positive(theta=theta, lam=lam)
    return np.exp(-theta / lam) / lam


@_to_working_precision
def prior_inverted_gamma_mp(theta: Real, b: Real, mu: Real) -> Real:
    """`prior_inverted_gamma` for single numbers, to mpmath's working precision."""
    theta, b, mu = _reals(theta, b, mu)
    _require_positive(theta=theta, b=b, mu=mu)
    return mu**b * theta ** (-b - 1) * mp.exp(-mu / theta) / mp.gamma(b)


@_backed_by(prior_inverted_gamma_mp)
def prior_inverted_gamma(theta: ArrayLike, b: ArrayLike, mu: ArrayLike) -> Array:
    """The prior density, under the inverted gamma prior.

        mu**b * theta ** (-b - 1) * exp(-mu / theta) / gamma(b)

    Raises ValueError unless: theta, b, mu > 0; all are finite.

    Equation (3): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    theta, b, mu = _arrays(theta, b, mu)
    _require_positive(theta=theta, b=b, mu=mu)
    return _exp_of_sum(-mu / theta, b * np.log(mu / theta), -special.gammaln(b)) / theta


@_to_working_precision
def likelihood_mp(B_prime_x: Iterable[Real], B_x: Iterable[Real], theta: Real, p: Real) -> Real:
    """`likelihood` for single numbers, to mpmath's working precision."""
    B_prime_x = _sample_mp(B_prime_x, "B_prime_x")
    B_x = _sample_mp(B_x, "B_x")
    theta, p = _reals(theta, p)
    (n,) = _reals(len(B_prime_x))
    _require_positive(B_prime_x=B_prime_x, B_x=B_x, theta=theta, p=p)
    _require(len(B_x) == n, "len(B_x) == n")

    def summand(B_prime_x_i: Real, B_x_i: Real) -> Real:
        return mp.log(B_x_i ** (p - 1) * B_prime_x_i * theta**-p * mp.exp(-B_x_i / theta) / mp.gamma(p))

    total = _total_mp(summand, B_prime_x, B_x)
    return mp.exp(_exponent_mp(total))


@_backed_by(likelihood_mp, "B_prime_x", "B_x")
def likelihood(B_prime_x: ArrayLike, B_x: ArrayLike, theta: ArrayLike, p: ArrayLike) -> Array:
    """The likelihood.

        product(theta**-p * exp(-B_x[i] / theta) * B_prime_x[i] * B_x[i] ** (p - 1) / gamma(p), i = 1..n)

    where
        B_prime_x = B'(x)
        B_x = B(x)

    Raises ValueError unless: B_prime_x, B_x, theta, p > 0; all are finite.

    Equation (2.1): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 4 points, to a relative error of 1e-12.
    """
    B_prime_x = _sample(B_prime_x, "B_prime_x")
    B_x = _sample(B_x, "B_x")
    theta, p = _arrays(theta, p)
    (n,) = _arrays(len(B_prime_x))
    _require_positive(B_prime_x=B_prime_x, B_x=B_x, theta=theta, p=p)
    _require(len(B_x) == n, "len(B_x) == n")

    def summand(B_prime_x_i: Array, B_x_i: Array) -> Array:
        return p * np.log(B_x_i / theta) + np.log(B_prime_x_i / B_x_i) - B_x_i / theta - special.gammaln(p)

    total = _total(summand, B_prime_x, B_x)
    return np.exp(total)


@_to_working_precision
def sufficient_statistic_mp(B_x: Iterable[Real]) -> Real:
    """`sufficient_statistic` for single numbers, to mpmath's working precision."""
    B_x = _sample_mp(B_x, "B_x")
    (n,) = _reals(len(B_x))
    _require_positive(B_x=B_x)
    return _total_mp(lambda B_x_i: B_x_i, B_x)


@_backed_by(sufficient_statistic_mp, "B_x")
def sufficient_statistic(B_x: ArrayLike) -> Array:
    """A sufficient statistic, up to a constant factor.

        sum(B_x[i], i = 1..n)

    where
        B_x = B(x)

    Raises ValueError unless: B_x > 0; all are finite.

    The paper, after (2.1): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    B_x = _sample(B_x, "B_x")
    (n,) = _arrays(len(B_x))
    _require_positive(B_x=B_x)
    return _total(lambda B_x_i: B_x_i, B_x)


@_to_working_precision
def posterior_truncated_power_mp(S_n: Real, n: Real, theta: Real, a: Real, alpha: Real, beta: Real, p: Real) -> Real:
    """`posterior_truncated_power` for single numbers, to mpmath's working precision."""
    S_n, n, theta, a, alpha, beta, p = _reals(S_n, n, theta, a, alpha, beta, p)
    _require_positive(S_n=S_n, n=n, theta=theta, a=a, alpha=alpha, beta=beta, p=p)
    _require_whole(n=n)
    _require(a + n * p > 1, "a + n * p > 1")
    _require(alpha < beta, "alpha < beta")
    _require(alpha < theta, "alpha < theta")
    _require(theta < beta, "theta < beta")
    term = a + n * p
    gamma_integral = _gamma_integral_mp(term - 1, S_n / beta, S_n / alpha)
    return S_n ** (term - 1) * theta**-term * mp.exp(-S_n / theta) / gamma_integral


@_backed_by(posterior_truncated_power_mp)
def posterior_truncated_power(
    S_n: ArrayLike,
    n: ArrayLike,
    theta: ArrayLike,
    a: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    p: ArrayLike,
) -> Array:
    """The posterior density, under the truncated power prior.

        S_n ** (a + n * p - 1) * theta ** (-a - n * p) * exp(-S_n / theta) / (lowergamma(a + n * p - 1, S_n / alpha)
            - lowergamma(a + n * p - 1, S_n / beta))

    where
        S_n = sum(B(x[i]), i = 1..n)

    Raises ValueError unless: a + n * p > 1; alpha < beta; alpha < theta; theta < beta; S_n, n, theta, a, alpha,
    beta, p > 0; n whole; all are finite.

    Equation (2.2): the printed form is equal to this.

    Verified against its definition at 6 points, to a relative error of 1e-12.
    """
    S_n, n, theta, a, alpha, beta, p = _arrays(S_n, n, theta, a, alpha, beta, p)
    _require_positive(S_n=S_n, n=n, theta=theta, a=a, alpha=alpha, beta=beta, p=p)
    _require_whole(n=n)
    _require(a + n * p > 1, "a + n * p > 1")
    _require(alpha < beta, "alpha < beta")
    _require(alpha < theta, "alpha < theta")
    _require(theta < beta, "theta < beta")
    term = a + n * p
    log_gamma_integral = _log_gamma_integral(term - 1, S_n / beta, S_n / alpha)
    product = _exp_of_sum(-S_n / theta, -log_gamma_integral, term * np.log(S_n / theta))
    return product / S_n


@_to_working_precision
def bayes_estimator_squared_truncated_power_mp(S_n: Real, n: Real, a: Real, alpha: Real, beta: Real, p: Real) -> Real:
    """`bayes_estimator_squared_truncated_power` for single numbers, to mpmath's working precision."""
    S_n, n, a, alpha, beta, p = _reals(S_n, n, a, alpha, beta, p)
    _require_positive(S_n=S_n, n=n, a=a, alpha=alpha, beta=beta, p=p)
    _require_whole(n=n)
    _require(a + n * p > 2, "a + n * p > 2")
    _require(alpha < beta, "alpha < beta")
    term = a + n * p
    gamma_integral = _gamma_integral_mp(term - 2, S_n / beta, S_n / alpha)
    return gamma_integral * S_n / _gamma_integral_mp(term - 1, S_n / beta, S_n / alpha)


@_backed_by(bayes_estimator_squared_truncated_power_mp)
def bayes_estimator_squared_truncated_power(
    S_n: ArrayLike,
    n: ArrayLike,
    a: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    p: ArrayLike,
) -> Array:
    r"""The Bayes estimator of $\theta$ under squared loss, under the truncated power prior.

        S_n * (lowergamma(a + n * p - 2, S_n / alpha) - lowergamma(a + n * p - 2, S_n / beta)) / (lowergamma(a + n *
            p - 1, S_n / alpha) - lowergamma(a + n * p - 1, S_n / beta))

    where
        S_n = sum(B(x[i]), i = 1..n)

    Raises ValueError unless: a + n * p > 2; alpha < beta; S_n, n, a, alpha, beta, p > 0; n whole; all are finite.

    The paper, after (2.2), estimator: the printed form is equal to this.

    Equation (2.3): the printed form is equal to this.

    Verified against its definition at 7 points, to a relative error of 1e-12.
    """
    S_n, n, a, alpha, beta, p = _arrays(S_n, n, a, alpha, beta, p)
    _require_positive(S_n=S_n, n=n, a=a, alpha=alpha, beta=beta, p=p)
    _require_whole(n=n)
    _require(a + n * p > 2, "a + n * p > 2")
    _require(alpha < beta, "alpha < beta")
    return S_n * _gamma_moment(a + n * p - 1, S_n / beta, S_n / alpha, -1)


@_to_working_precision
def posterior_variance_truncated_power_mp(S_n: Real, n: Real, a: Real, alpha: Real, beta: Real, p: Real) -> Real:
    """`posterior_variance_truncated_power` for single numbers, to mpmath's working precision."""
    S_n, n, a, alpha, beta, p = _reals(S_n, n, a, alpha, beta, p)
    _require_positive(S_n=S_n, n=n, a=a, alpha=alpha, beta=beta, p=p)
    _require_whole(n=n)
    _require(a + n * p > 3, "a + n * p > 3")
    _require(alpha < beta, "alpha < beta")
    term = a + n * p
    gamma_integral = _gamma_integral_mp(term - 1, S_n / beta, S_n / alpha)
    factor = -(_gamma_integral_mp(term - 2, S_n / beta, S_n / alpha) ** 2) / gamma_integral
    term_2 = factor + _gamma_integral_mp(term - 3, S_n / beta, S_n / alpha)
    return term_2 * S_n**2 / gamma_integral


@_backed_by(posterior_variance_truncated_power_mp)
def posterior_variance_truncated_power(
    S_n: ArrayLike,
    n: ArrayLike,
    a: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    p: ArrayLike,
) -> Array:
    r"""The posterior variance of $\theta$, under the truncated power prior.

        S_n**2 * (lowergamma(a + n * p - 3, S_n / alpha) - (lowergamma(a + n * p - 2, S_n / alpha) - lowergamma(a +
            n * p - 2, S_n / beta)) ** 2 / (lowergamma(a + n * p - 1, S_n / alpha) - lowergamma(a + n * p - 1, S_n /
            beta)) - lowergamma(a + n * p - 3, S_n / beta)) / (lowergamma(a + n * p - 1, S_n / alpha) - lowergamma(a
            + n * p - 1, S_n / beta))

    where
        S_n = sum(B(x[i]), i = 1..n)

    Raises ValueError unless: a + n * p > 3; alpha < beta; S_n, n, a, alpha, beta, p > 0; n whole; all are finite.

    Equation (2.4): the printed form is equal to this.

    Verified against its definition at 7 points, to a relative error of 1e-09.
    """
    S_n, n, a, alpha, beta, p = _arrays(S_n, n, a, alpha, beta, p)
    _require_positive(S_n=S_n, n=n, a=a, alpha=alpha, beta=beta, p=p)
    _require_whole(n=n)
    _require(a + n * p > 3, "a + n * p > 3")
    _require(alpha < beta, "alpha < beta")
    return S_n**2 * _gamma_variance(a + n * p - 1, S_n / beta, S_n / alpha, -1)


@_to_working_precision
def survival_mp(B_t: Real, theta: Real, p: Real) -> Real:
    """`survival` for single numbers, to mpmath's working precision."""
    B_t, theta, p = _reals(B_t, theta, p)
    _require_positive(B_t=B_t, theta=theta, p=p)
    return _gamma_integral_mp(p, B_t / theta, mp.inf) / mp.gamma(p)


@_backed_by(survival_mp)
def survival(B_t: ArrayLike, theta: ArrayLike, p: ArrayLike) -> Array:
    r"""The reliability function.

        uppergamma(p, B_t / theta) / gamma(p)

    where
        B_t = B(t)

    Raises ValueError unless: B_t, theta, p > 0; all are finite.

    Equation (2.5): the printed form holds only if $B \text{ is increasing}$.

    Equation (2.7): the printed form holds only if $B \text{ is increasing}$.

    Verified against its definition at 4 points, to a relative error of 1e-12.
    """
    B_t, theta, p = _arrays(B_t, theta, p)
    _require_positive(B_t=B_t, theta=theta, p=p)
    return special.gammaincc(p, B_t / theta)


@_integrated_to_working_precision
def posterior_mean_r_t_truncated_power_mp(
    S_n: Real,
    B_t: Real,
    n: Real,
    a: Real,
    alpha: Real,
    beta: Real,
    p: Real,
) -> Real:
    """`posterior_mean_r_t_truncated_power` for single numbers, to mpmath's working precision."""
    S_n, B_t, n, a, alpha, beta, p = _reals(S_n, B_t, n, a, alpha, beta, p)
    _require_positive(S_n=S_n, B_t=B_t, n=n, a=a, alpha=alpha, beta=beta, p=p)
    _require_whole(n=n)
    _require(a + n * p > 1, "a + n * p > 1")
    _require(alpha < beta, "alpha < beta")

    def integrand(theta: Real) -> Real:
        return mp.log(_gamma_integral_mp(p, B_t / theta, mp.inf))

    def log_weight(theta: Real) -> Real:
        return -S_n / theta - (a + n * p) * mp.log(theta)

    log_expectation = _log_expectation_mp(integrand, log_weight, (alpha, beta))
    return mp.exp(log_expectation) / mp.gamma(p)


@_backed_by(posterior_mean_r_t_truncated_power_mp)
def posterior_mean_r_t_truncated_power(
    S_n: ArrayLike,
    B_t: ArrayLike,
    n: ArrayLike,
    a: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    p: ArrayLike,
) -> Array:
    r"""The posterior mean of $R(t)$, under the truncated power prior.

        integral(theta ** (-a - n * p) * exp(-S_n / theta) * uppergamma(p, B_t / theta) / gamma(p), theta =
            alpha..beta) / integral(theta ** (-a - n * p) * exp(-S_n / theta), theta = alpha..beta)

    where
        S_n = sum(B(x[i]), i = 1..n)
        B_t = B(t)

    Raises ValueError unless: a + n * p > 1; alpha < beta; S_n, B_t, n, a, alpha, beta, p > 0; n whole; all are
    finite.

    Equation (2.8): the printed form holds only if $B \text{ is increasing}$ and $a + n p > 1$.

    Verified against its definition at 4 points, to a relative error of 1e-09.
    """
    S_n, B_t, n, a, alpha, beta, p = _arrays(S_n, B_t, n, a, alpha, beta, p)
    _require_positive(S_n=S_n, B_t=B_t, n=n, a=a, alpha=alpha, beta=beta, p=p)
    _require_whole(n=n)
    _require(a + n * p > 1, "a + n * p > 1")
    _require(alpha < beta, "alpha < beta")

    def at(S_n: Array, B_t: Array, n: Array, a: Array, alpha: Array, beta: Array, p: Array) -> Array:

        def integrand(theta: Array) -> Array:
            return _log_gamma_integral(p, B_t / theta, np.inf)

        def log_weight(theta: Array) -> Array:
            return -S_n / theta - (a + n * p) * np.log(theta)

        log_expectation = _log_expectation(integrand, log_weight, (alpha, beta))
        return _exp_of_sum(log_expectation, -special.gammaln(p))

    return _for_each(at, S_n, B_t, n, a, alpha, beta, p)


@_to_working_precision
def survival_2_mp(B_t: Real, p: Real, theta: Real) -> Real:
    """`survival_2` for single numbers, to mpmath's working precision."""
    B_t, p, theta = _reals(B_t, p, theta)
    _require_positive(B_t=B_t, p=p, theta=theta)
    _require_whole(p=p)
    return _gamma_integral_mp(p, B_t / theta, mp.inf) / mp.gamma(p)


@_backed_by(survival_2_mp)
def survival_2(B_t: ArrayLike, p: ArrayLike, theta: ArrayLike) -> Array:
    r"""The reliability function.

        uppergamma(p, B_t / theta) / gamma(p)

    where
        B_t = B(t)

    Raises ValueError unless: B_t, p, theta > 0; p whole; all are finite.

    Equation (2.9): the printed form holds only if $B \text{ is increasing}$.

    Verified against its definition at 4 points, to a relative error of 1e-12.
    """
    B_t, p, theta = _arrays(B_t, p, theta)
    _require_positive(B_t=B_t, p=p, theta=theta)
    _require_whole(p=p)
    return special.gammaincc(p, B_t / theta)


@_to_working_precision
def bayes_estimator_r_t_squared_truncated_power_mp(
    S_n: Real,
    B_t: Real,
    n: Real,
    p: Real,
    a: Real,
    alpha: Real,
    beta: Real,
) -> Real:
    """`bayes_estimator_r_t_squared_truncated_power` for single numbers, to mpmath's working precision."""
    S_n, B_t, n, p, a, alpha, beta = _reals(S_n, B_t, n, p, a, alpha, beta)
    _require_positive(S_n=S_n, B_t=B_t, n=n, p=p, a=a, alpha=alpha, beta=beta)
    _require_whole(n=n, p=p)
    _require(alpha < beta, "alpha < beta")

    def summand(m: Real) -> Real:
        term = a + n * p - 1
        gamma_integral = _gamma_integral_mp(term + m, (B_t + S_n) / beta, (B_t + S_n) / alpha)
        gamma_integral_2 = _gamma_integral_mp(term, S_n / beta, S_n / alpha)
        return gamma_integral * B_t**m * S_n**term * (B_t + S_n) ** (-term - m) / (gamma_integral_2 * mp.factorial(m))

    return _sum_mp(summand, 0, p - 1)


@_backed_by(bayes_estimator_r_t_squared_truncated_power_mp)
def bayes_estimator_r_t_squared_truncated_power(
    S_n: ArrayLike,
    B_t: ArrayLike,
    n: ArrayLike,
    p: ArrayLike,
    a: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
) -> Array:
    r"""The Bayes estimator of $R(t)$ under squared loss, under the truncated power prior.

        S_n ** (a + n * p - 1) * sum(B_t**m * (B_t + S_n) ** (1 - a - m - n * p) * (lowergamma(a + m + n * p - 1,
            (B_t + S_n) / alpha) - lowergamma(a + m + n * p - 1, (B_t + S_n) / beta)) / factorial(m), m = 0..p - 1)
            / (lowergamma(a + n * p - 1, S_n / alpha) - lowergamma(a + n * p - 1, S_n / beta))

    where
        S_n = sum(B(x[i]), i = 1..n)
        B_t = B(t)

    Raises ValueError unless: alpha < beta; S_n, B_t, n, p, a, alpha, beta > 0; n, p whole; all are finite.

    The paper, after (2.9), estimator: the printed form is equal to this.

    Equation (2.10): the printed form holds only if $B \text{ is increasing}$.

    Verified against its definition at 7 points, to a relative error of 1e-12.
    """
    S_n, B_t, n, p, a, alpha, beta = _arrays(S_n, B_t, n, p, a, alpha, beta)
    _require_positive(S_n=S_n, B_t=B_t, n=n, p=p, a=a, alpha=alpha, beta=beta)
    _require_whole(n=n, p=p)
    _require(alpha < beta, "alpha < beta")

    def summand(m: Array) -> Array:
        log_gamma_ratio = _log_gamma_moment(a + n * p - 1, S_n / beta, S_n / alpha, m, B_t / S_n)
        return _exp_of_sum(log_gamma_ratio, m * np.log(B_t / S_n), -special.gammaln(m + 1))

    return _sum(summand, 0, p - 1)


@_to_working_precision
def posterior_exponential_mp(S_n: Real, n: Real, theta: Real, lam: Real, p: Real) -> Real:
    """`posterior_exponential` for single numbers, to mpmath's working precision."""
    S_n, n, theta, lam, p = _reals(S_n, n, theta, lam, p)
    _require_positive(S_n=S_n, n=n, theta=theta, lam=lam, p=p)
    _require_whole(n=n)
    term = n * p / 2 - 0.5
    besselk_value = _besselk_mp(n * p - 1, 2 * mp.sqrt(S_n) / mp.sqrt(lam))
    return S_n**term * lam**term * theta ** (-n * p) * mp.exp(-S_n / theta - theta / lam) / (2 * besselk_value)


@_backed_by(posterior_exponential_mp)
def posterior_exponential(S_n: ArrayLike, n: ArrayLike, theta: ArrayLike, lam: ArrayLike, p: ArrayLike) -> Array:
    """The posterior density, under the exponential prior.

        S_n ** (n * p / 2 - 1 / 2) * lam ** (n * p / 2 - 1 / 2) * theta ** (-n * p) * exp(-S_n / theta - theta /
            lam) / (2 * besselk(n * p - 1, 2 * sqrt(S_n) / sqrt(lam)))

    where
        S_n = sum(B(x[i]), i = 1..n)

    Raises ValueError unless: S_n, n, theta, lam, p > 0; n whole; all are finite.

    Equation (2.11): the printed form is equal to this.

    Equation (2.13): the printed form is equal to this.

    Verified against its definition at 5 points, to a relative error of 1e-12.
    """
    S_n, n, theta, lam, p = _arrays(S_n, n, theta, lam, p)
    _require_positive(S_n=S_n, n=n, theta=theta, lam=lam, p=p)
    _require_whole(n=n)
    root_S_n = np.sqrt(S_n)
    root_lambda = np.sqrt(lam)
    log_bessel = _log_besselk(n * p - 1, 2 * root_S_n / root_lambda)
    product = _exp_of_sum(-S_n / theta, -theta / lam, -log_bessel, n * p * np.log(S_n * lam / theta**2) / 2)
    return product / (2 * root_S_n * root_lambda)


@_to_working_precision
def bayes_estimator_squared_exponential_mp(S_n: Real, n: Real, lam: Real, p: Real) -> Real:
    """`bayes_estimator_squared_exponential` for single numbers, to mpmath's working precision."""
    S_n, n, lam, p = _reals(S_n, n, lam, p)
    _require_positive(S_n=S_n, n=n, lam=lam, p=p)
    _require_whole(n=n)
    root_S_n = mp.sqrt(S_n)
    root_lambda = mp.sqrt(lam)
    factor = 2 * root_S_n / root_lambda
    return root_S_n * root_lambda * _besselk_mp(n * p - 2, factor) / _besselk_mp(n * p - 1, factor)


@_backed_by(bayes_estimator_squared_exponential_mp)
def bayes_estimator_squared_exponential(S_n: ArrayLike, n: ArrayLike, lam: ArrayLike, p: ArrayLike) -> Array:
    r"""The Bayes estimator of $\theta$ under squared loss, under the exponential prior.

        sqrt(S_n) * sqrt(lam) * besselk(n * p - 2, 2 * sqrt(S_n) / sqrt(lam)) / besselk(n * p - 1, 2 * sqrt(S_n) /
            sqrt(lam))

    where
        S_n = sum(B(x[i]), i = 1..n)

    Raises ValueError unless: S_n, n, lam, p > 0; n whole; all are finite.

    Equation (2.14): the printed form is equal to this.

    Equation (2.15): the printed form is equal to this.

    Verified against its definition at 8 points, to a relative error of 1e-12.
    """
    S_n, n, lam, p = _arrays(S_n, n, lam, p)
    _require_positive(S_n=S_n, n=n, lam=lam, p=p)
    _require_whole(n=n)
    root_S_n = np.sqrt(S_n)
    root_lambda = np.sqrt(lam)
    return root_S_n * root_lambda * _besselk_ratio(n * p - 1, 2 * root_S_n / root_lambda, -1)


@_to_working_precision
def posterior_variance_exponential_mp(S_n: Real, n: Real, lam: Real, p: Real) -> Real:
    """`posterior_variance_exponential` for single numbers, to mpmath's working precision."""
    S_n, n, lam, p = _reals(S_n, n, lam, p)
    _require_positive(S_n=S_n, n=n, lam=lam, p=p)
    _require_whole(n=n)
    factor = 2 * mp.sqrt(S_n) / mp.sqrt(lam)
    besselk_value = _besselk_mp(n * p - 1, factor)
    term = _besselk_mp(n * p - 3, factor) - _besselk_mp(n * p - 2, factor) ** 2 / besselk_value
    return term * S_n * lam / besselk_value


@_backed_by(posterior_variance_exponential_mp)
def posterior_variance_exponential(S_n: ArrayLike, n: ArrayLike, lam: ArrayLike, p: ArrayLike) -> Array:
    r"""The posterior variance of $\theta$, under the exponential prior.

        S_n * lam * (besselk(n * p - 3, 2 * sqrt(S_n) / sqrt(lam)) - besselk(n * p - 2, 2 * sqrt(S_n) / sqrt(lam))
            ** 2 / besselk(n * p - 1, 2 * sqrt(S_n) / sqrt(lam))) / besselk(n * p - 1, 2 * sqrt(S_n) / sqrt(lam))

    where
        S_n = sum(B(x[i]), i = 1..n)

    Raises ValueError unless: S_n, n, lam, p > 0; n whole; all are finite.

    Equation (2.16): the printed form is wrong: it lacks `-`. Mended, it reads $V(\hat{\theta}|x) = \lambda S_n
    \times \frac{K_{np-3}\{2\sqrt{(S_n/\lambda)}\} K_{np-1}\{2\sqrt{(S_n/\lambda)}\} -
    K_{np-2}^2\{2\sqrt{(S_n/\lambda)}\}}{K_{np-1}^2\{2\sqrt{(S_n/\lambda)}\}}$.

    Verified against its definition at 8 points, to a relative error of 1e-09.
    """
    S_n, n, lam, p = _arrays(S_n, n, lam, p)
    _require_positive(S_n=S_n, n=n, lam=lam, p=p)
    _require_whole(n=n)
    return S_n * lam * _besselk_variance(n * p - 1, 2 * np.sqrt(S_n) / np.sqrt(lam), -1)


@_integrated_to_working_precision
def posterior_mean_r_t_exponential_mp(S_n: Real, B_t: Real, n: Real, lam: Real, p: Real) -> Real:
    """`posterior_mean_r_t_exponential` for single numbers, to mpmath's working precision."""
    S_n, B_t, n, lam, p = _reals(S_n, B_t, n, lam, p)
    _require_positive(S_n=S_n, B_t=B_t, n=n, lam=lam, p=p)
    _require_whole(n=n)

    def integrand(theta: Real) -> Real:
        return mp.log(_gamma_integral_mp(p, B_t / theta, mp.inf))

    def log_weight(theta: Real) -> Real:
        return -S_n / theta - n * p * mp.log(theta) - theta / lam

    log_expectation = _log_expectation_mp(integrand, log_weight, (0, mp.inf))
    return mp.exp(log_expectation) / mp.gamma(p)


@_backed_by(posterior_mean_r_t_exponential_mp)
def posterior_mean_r_t_exponential(S_n: ArrayLike, B_t: ArrayLike, n: ArrayLike, lam: ArrayLike, p: ArrayLike) -> Array:
    r"""The posterior mean of $R(t)$, under the exponential prior.

        integral(theta ** (-n * p) * exp(-S_n / theta - theta / lam) * uppergamma(p, B_t / theta) / gamma(p), theta
            = 0..inf) / integral(theta ** (-n * p) * exp(-S_n / theta - theta / lam), theta = 0..inf)

    where
        S_n = sum(B(x[i]), i = 1..n)
        B_t = B(t)

    Raises ValueError unless: S_n, B_t, n, lam, p > 0; n whole; all are finite.

    Equation (2.17): the printed form holds only if $B \text{ is increasing}$ and $S_{n} > B(d)$ and $S_{n} > B(t)$.

    Verified against its definition at 5 points, to a relative error of 1e-09.
    """
    S_n, B_t, n, lam, p = _arrays(S_n, B_t, n, lam, p)
    _require_positive(S_n=S_n, B_t=B_t, n=n, lam=lam, p=p)
    _require_whole(n=n)

    def at(S_n: Array, B_t: Array, n: Array, lam: Array, p: Array) -> Array:

        def log_weight(theta: Array) -> Array:
            return -S_n / theta - n * p * np.log(theta) - theta / lam

        def integrand(theta: Array) -> Array:
            return _log_gamma_integral(p, B_t / theta, np.inf)

        log_expectation = _log_expectation(integrand, log_weight, (0, np.inf))
        return _exp_of_sum(log_expectation, -special.gammaln(p))

    return _for_each(at, S_n, B_t, n, lam, p)


@_to_working_precision
def posterior_mean_r_t_exponential_2_mp(S_n: Real, B_t: Real, n: Real, p: Real, lam: Real) -> Real:
    """`posterior_mean_r_t_exponential_2` for single numbers, to mpmath's working precision."""
    S_n, B_t, n, p, lam = _reals(S_n, B_t, n, p, lam)
    _require_positive(S_n=S_n, B_t=B_t, n=n, p=p, lam=lam)
    _require_whole(n=n, p=p)

    def summand(m: Real) -> Real:
        term = n * p / 2 - 0.5
        term_2 = n * p - 1
        factor = 2 / mp.sqrt(lam)
        factor_2 = B_t**m * S_n**term * lam ** (-m / 2) * (B_t + S_n) ** (-term - m / 2)
        besselk_value = _besselk_mp(term_2 + m, factor * mp.sqrt(B_t + S_n))
        return besselk_value * factor_2 / (_besselk_mp(term_2, factor * mp.sqrt(S_n)) * mp.factorial(m))

    return _sum_mp(summand, 0, p - 1)


@_backed_by(posterior_mean_r_t_exponential_2_mp)
def posterior_mean_r_t_exponential_2(
    S_n: ArrayLike,
    B_t: ArrayLike,
    n: ArrayLike,
    p: ArrayLike,
    lam: ArrayLike,
) -> Array:
    r"""The posterior mean of $R(t)$, under the exponential prior.

        S_n ** (n * p / 2 - 1 / 2) * sum(B_t**m * lam ** (-m / 2) * (B_t + S_n) ** (1 / 2 - m / 2 - n * p / 2) *
            besselk(m + n * p - 1, 2 * sqrt(B_t + S_n) / sqrt(lam)) / factorial(m), m = 0..p - 1) / besselk(n * p -
            1, 2 * sqrt(S_n) / sqrt(lam))

    where
        S_n = sum(B(x[i]), i = 1..n)
        B_t = B(t)

    Raises ValueError unless: S_n, B_t, n, p, lam > 0; n, p whole; all are finite.

    Equation (2.18): the printed form is wrong: it has `\frac{np+m-1}{2}` for `^{\frac{np+m-1}{2}}` and has
    `\frac{np+m-1}{2}` for `^{\frac{np+m-1}{2}}`. Mended, it reads $\hat{R}(t) = \sum_{m=0}^{p-1} \frac{1}{m!}
    \times \left[\frac{B^m(t) \times K_{np+m-1} \left\{ 2\sqrt{\left(\frac{S_n+B(t)}{\lambda}\right)}
    \right\}}{\{\lambda(S_n+B(t))\}^{\frac{np+m-1}{2}}} - \frac{B^m(d) \times K_{np+m-1} \left\{
    2\sqrt{\left(\frac{S_n+B(d)}{\lambda}\right)} \right\}}{\{\lambda(S_n+B(d))\}^{\frac{np+m-1}{2}}} \right] \times
    \frac{(\lambda S_n)^{\frac{np-1}{2}}}{K_{np-1} (2\sqrt{S_n/\lambda})}$.

    Verified against its definition at 8 points, to a relative error of 1e-12.
    """
    S_n, B_t, n, p, lam = _arrays(S_n, B_t, n, p, lam)
    _require_positive(S_n=S_n, B_t=B_t, n=n, p=p, lam=lam)
    _require_whole(n=n, p=p)

    def summand(m: Array) -> Array:
        root_S_n = np.sqrt(S_n)
        root_lambda = np.sqrt(lam)
        log_bessel_ratio = _log_besselk_ratio(n * p - 1, 2 * root_S_n / root_lambda, m, B_t / S_n)
        return _exp_of_sum(log_bessel_ratio, m * np.log(B_t / (root_S_n * root_lambda)), -special.gammaln(m + 1))

    return _sum(summand, 0, p - 1)


@_to_working_precision
def posterior_inverted_gamma_mp(S_n: Real, n: Real, theta: Real, b: Real, mu: Real, p: Real) -> Real:
    """`posterior_inverted_gamma` for single numbers, to mpmath's working precision."""
    S_n, n, theta, b, mu, p = _reals(S_n, n, theta, b, mu, p)
    _require_positive(S_n=S_n, n=n, theta=theta, b=b, mu=mu, p=p)
    _require_whole(n=n)
    term = b + n * p
    return theta ** (-term - 1) * (S_n + mu) ** term * mp.exp(-(S_n + mu) / theta) / mp.gamma(term)


@_backed_by(posterior_inverted_gamma_mp)
def posterior_inverted_gamma(
    S_n: ArrayLike,
    n: ArrayLike,
    theta: ArrayLike,
    b: ArrayLike,
    mu: ArrayLike,
    p: ArrayLike,
) -> Array:
    r"""The posterior density, under the inverted gamma prior.

        theta ** (-b - n * p - 1) * (S_n + mu) ** (b + n * p) * exp(-(S_n + mu) / theta) / gamma(b + n * p)

    where
        S_n = sum(B(x[i]), i = 1..n)

    Raises ValueError unless: S_n, n, theta, b, mu, p > 0; n whole; all are finite.

    Equation (2.19): the printed form is wrong: it lacks `[` and lacks `]`. Mended, it reads $h_3(\theta|x) =
    \frac{(1/\theta)^{np+b+1} (S_n + \mu)^{np+b} \exp[(-S_n - \mu)/\theta]}{\Gamma(np+b)}$.

    Verified against its definition at 6 points, to a relative error of 1e-12.
    """
    S_n, n, theta, b, mu, p = _arrays(S_n, n, theta, b, mu, p)
    _require_positive(S_n=S_n, n=n, theta=theta, b=b, mu=mu, p=p)
    _require_whole(n=n)
    term = b + n * p
    return _exp_of_sum(-(S_n + mu) / theta, -term * np.log(theta / (S_n + mu)), -special.gammaln(term)) / theta


@_to_working_precision
def bayes_estimator_squared_inverted_gamma_mp(S_n: Real, n: Real, b: Real, mu: Real, p: Real) -> Real:
    """`bayes_estimator_squared_inverted_gamma` for single numbers, to mpmath's working precision."""
    S_n, n, b, mu, p = _reals(S_n, n, b, mu, p)
    _require_positive(S_n=S_n, n=n, b=b, mu=mu, p=p)
    _require_whole(n=n)
    _require(b + n * p > 1, "b + n * p > 1")
    return (S_n + mu) / (b + n * p - 1)


@_backed_by(bayes_estimator_squared_inverted_gamma_mp)
def bayes_estimator_squared_inverted_gamma(
    S_n: ArrayLike,
    n: ArrayLike,
    b: ArrayLike,
    mu: ArrayLike,
    p: ArrayLike,
) -> Array:
    r"""The Bayes estimator of $\theta$ under squared loss, under the inverted gamma prior.

        (S_n + mu) / (b + n * p - 1)

    where
        S_n = sum(B(x[i]), i = 1..n)

    Raises ValueError unless: b + n * p > 1; S_n, n, b, mu, p > 0; n whole; all are finite.

    The paper, after (2.19): the printed form is equal to this.

    Equation (2.20): the printed form is equal to this.

    Verified against its definition at 8 points, to a relative error of 1e-12.
    """
    S_n, n, b, mu, p = _arrays(S_n, n, b, mu, p)
    _require_positive(S_n=S_n, n=n, b=b, mu=mu, p=p)
    _require_whole(n=n)
    _require(b + n * p > 1, "b + n * p > 1")
    return (S_n + mu) / (b + n * p - 1)


@_to_working_precision
def posterior_variance_inverted_gamma_mp(S_n: Real, n: Real, b: Real, mu: Real, p: Real) -> Real:
    """`posterior_variance_inverted_gamma` for single numbers, to mpmath's working precision."""
    S_n, n, b, mu, p = _reals(S_n, n, b, mu, p)
    _require_positive(S_n=S_n, n=n, b=b, mu=mu, p=p)
    _require_whole(n=n)
    _require(b + n * p > 2, "b + n * p > 2")
    term = b + n * p
    return (S_n + mu) ** 2 / ((term - 2) * (term - 1) ** 2)


@_backed_by(posterior_variance_inverted_gamma_mp)
def posterior_variance_inverted_gamma(S_n: ArrayLike, n: ArrayLike, b: ArrayLike, mu: ArrayLike, p: ArrayLike) -> Array:
    r"""The posterior variance of $\theta$, under the inverted gamma prior.

        (S_n + mu) ** 2 / ((b + n * p - 2) * (b + n * p - 1) ** 2)

    where
        S_n = sum(B(x[i]), i = 1..n)

    Raises ValueError unless: b + n * p > 2; S_n, n, b, mu, p > 0; n whole; all are finite.

    The paper, after (2.20): the printed form is equal to this.

    Equation (2.21): the printed form is equal to this.

    Verified against its definition at 8 points, to a relative error of 1e-09.
    """
    S_n, n, b, mu, p = _arrays(S_n, n, b, mu, p)
    _require_positive(S_n=S_n, n=n, b=b, mu=mu, p=p)
    _require_whole(n=n)
    _require(b + n * p > 2, "b + n * p > 2")
    term = b + n * p
    return (S_n + mu) ** 2 / ((term - 2) * (term - 1) ** 2)


@_to_working_precision
def posterior_mean_r_t_inverted_gamma_mp(S_n: Real, B_t: Real, n: Real, b: Real, mu: Real, p: Real) -> Real:
    """`posterior_mean_r_t_inverted_gamma` for single numbers, to mpmath's working precision."""
    S_n, B_t, n, b, mu, p = _reals(S_n, B_t, n, b, mu, p)
    _require_positive(S_n=S_n, B_t=B_t, n=n, b=b, mu=mu, p=p)
    _require_whole(n=n)
    term = B_t + S_n + mu
    return _beta_probability_mp(b + n * p, p, (S_n + mu) / term, B_t / term)


@_backed_by(posterior_mean_r_t_inverted_gamma_mp)
def posterior_mean_r_t_inverted_gamma(
    S_n: ArrayLike,
    B_t: ArrayLike,
    n: ArrayLike,
    b: ArrayLike,
    mu: ArrayLike,
    p: ArrayLike,
) -> Array:
    r"""The posterior mean of $R(t)$, under the inverted gamma prior.

        betainc_regularized(b + n * p, p, 0, (S_n + mu) / (B_t + S_n + mu))

    where
        S_n = sum(B(x[i]), i = 1..n)
        B_t = B(t)

    Raises ValueError unless: S_n, B_t, n, b, mu, p > 0; n whole; all are finite.

    Equation (2.22): the printed form holds only if $B \text{ is increasing}$ and $S_{n} + \mu > B(d)$ and $S_{n} +
    \mu > B(t)$.

    Verified against its definition at 8 points, to a relative error of 1e-12.
    """
    S_n, B_t, n, b, mu, p = _arrays(S_n, B_t, n, b, mu, p)
    _require_positive(S_n=S_n, B_t=B_t, n=n, b=b, mu=mu, p=p)
    _require_whole(n=n)
    term = B_t + S_n + mu
    return _beta_probability(b + n * p, p, (S_n + mu) / term, B_t / term)


@_to_working_precision
def posterior_mean_r_t_inverted_gamma_2_mp(S_n: Real, B_t: Real, n: Real, p: Real, b: Real, mu: Real) -> Real:
    """`posterior_mean_r_t_inverted_gamma_2` for single numbers, to mpmath's working precision."""
    S_n, B_t, n, p, b, mu = _reals(S_n, B_t, n, p, b, mu)
    _require_positive(S_n=S_n, B_t=B_t, n=n, p=p, b=b, mu=mu)
    _require_whole(n=n, p=p)
    term = B_t + S_n + mu
    return _beta_probability_mp(b + n * p, p, (S_n + mu) / term, B_t / term)


@_backed_by(posterior_mean_r_t_inverted_gamma_2_mp)
def posterior_mean_r_t_inverted_gamma_2(
    S_n: ArrayLike,
    B_t: ArrayLike,
    n: ArrayLike,
    p: ArrayLike,
    b: ArrayLike,
    mu: ArrayLike,
) -> Array:
    r"""The posterior mean of $R(t)$, under the inverted gamma prior.

        betainc_regularized(b + n * p, p, 0, (S_n + mu) / (B_t + S_n + mu))

    where
        S_n = sum(B(x[i]), i = 1..n)
        B_t = B(t)

    Raises ValueError unless: S_n, B_t, n, p, b, mu > 0; n, p whole; all are finite.

    Equation (2.23): the printed form is wrong: it has `d` for `t`. Mended, it reads $\tilde{R}(t) =
    \sum_{m=0}^{p-1} \frac{(S_n + \mu)^{np+b}}{m! \Gamma(np + b)} \Gamma(np + b + m) \times \left[\frac{B^m(t)}{(S_n
    + B(t) + \mu)^{np+b+m}} - \frac{B^m(d)}{(S_n + B(d) + \mu)^{np+b+m}} \right]$.

    Verified against its definition at 8 points, to a relative error of 1e-12.
    """
    S_n, B_t, n, p, b, mu = _arrays(S_n, B_t, n, p, b, mu)
    _require_positive(S_n=S_n, B_t=B_t, n=n, p=p, b=b, mu=mu)
    _require_whole(n=n, p=p)
    term = B_t + S_n + mu
    return _beta_probability(b + n * p, p, (S_n + mu) / term, B_t / term)


@_to_working_precision
def posterior_quasi_mp(S_n: Real, n: Real, theta: Real, a: Real, p: Real) -> Real:
    """`posterior_quasi` for single numbers, to mpmath's working precision."""
    S_n, n, theta, a, p = _reals(S_n, n, theta, a, p)
    _require_positive(S_n=S_n, n=n, theta=theta, a=a, p=p)
    _require_whole(n=n)
    _require(a + n * p > 1, "a + n * p > 1")
    term = a + n * p
    return S_n ** (term - 1) * theta**-term * mp.exp(-S_n / theta) / mp.gamma(term - 1)


@_backed_by(posterior_quasi_mp)
def posterior_quasi(S_n: ArrayLike, n: ArrayLike, theta: ArrayLike, a: ArrayLike, p: ArrayLike) -> Array:
    """The posterior density, under the quasi prior.

        S_n ** (a + n * p - 1) * theta ** (-a - n * p) * exp(-S_n / theta) / gamma(a + n * p - 1)

    where
        S_n = sum(B(x[i]), i = 1..n)

    Raises ValueError unless: a + n * p > 1; S_n, n, theta, a, p > 0; n whole; all are finite.

    Equation (3.2): the printed form is equal to this.

    Verified against its definition at 5 points, to a relative error of 1e-12.
    """
    S_n, n, theta, a, p = _arrays(S_n, n, theta, a, p)
    _require_positive(S_n=S_n, n=n, theta=theta, a=a, p=p)
    _require_whole(n=n)
    _require(a + n * p > 1, "a + n * p > 1")
    term = a + n * p
    return _exp_of_sum(-S_n / theta, term * np.log(S_n / theta), -special.gammaln(term - 1)) / S_n


@_to_working_precision
def posterior_mean_quasi_mp(S_n: Real, n: Real, a: Real, p: Real) -> Real:
    """`posterior_mean_quasi` for single numbers, to mpmath's working precision."""
    S_n, n, a, p = _reals(S_n, n, a, p)
    _require_positive(S_n=S_n, n=n, a=a, p=p)
    _require_whole(n=n)
    _require(a + n * p > 2, "a + n * p > 2")
    return S_n / (a + n * p - 2)


@_backed_by(posterior_mean_quasi_mp)
def posterior_mean_quasi(S_n: ArrayLike, n: ArrayLike, a: ArrayLike, p: ArrayLike) -> Array:
    r"""The posterior mean of $\theta$, under the quasi prior.

        S_n / (a + n * p - 2)

    where
        S_n = sum(B(x[i]), i = 1..n)

    Raises ValueError unless: a + n * p > 2; S_n, n, a, p > 0; n whole; all are finite.

    Equation (3.3): the printed form is equal to this.

    Verified against its definition at 8 points, to a relative error of 1e-12.
    """
    S_n, n, a, p = _arrays(S_n, n, a, p)
    _require_positive(S_n=S_n, n=n, a=a, p=p)
    _require_whole(n=n)
    _require(a + n * p > 2, "a + n * p > 2")
    return S_n / (a + n * p - 2)


@_to_working_precision
def posterior_variance_quasi_mp(S_n: Real, n: Real, a: Real, p: Real) -> Real:
    """`posterior_variance_quasi` for single numbers, to mpmath's working precision."""
    S_n, n, a, p = _reals(S_n, n, a, p)
    _require_positive(S_n=S_n, n=n, a=a, p=p)
    _require_whole(n=n)
    _require(a + n * p > 3, "a + n * p > 3")
    term = a + n * p
    return S_n**2 / ((term - 3) * (term - 2) ** 2)


@_backed_by(posterior_variance_quasi_mp)
def posterior_variance_quasi(S_n: ArrayLike, n: ArrayLike, a: ArrayLike, p: ArrayLike) -> Array:
    r"""The posterior variance of $\theta$, under the quasi prior.

        S_n**2 / ((a + n * p - 3) * (a + n * p - 2) ** 2)

    where
        S_n = sum(B(x[i]), i = 1..n)

    Raises ValueError unless: a + n * p > 3; S_n, n, a, p > 0; n whole; all are finite.

    Equation (3.4): the printed form is equal to this.

    Verified against its definition at 8 points, to a relative error of 1e-09.
    """
    S_n, n, a, p = _arrays(S_n, n, a, p)
    _require_positive(S_n=S_n, n=n, a=a, p=p)
    _require_whole(n=n)
    _require(a + n * p > 3, "a + n * p > 3")
    term = a + n * p
    return S_n**2 / ((term - 3) * (term - 2) ** 2)


@_to_working_precision
def posterior_mean_r_t_quasi_mp(S_n: Real, B_t: Real, n: Real, a: Real, p: Real) -> Real:
    """`posterior_mean_r_t_quasi` for single numbers, to mpmath's working precision."""
    S_n, B_t, n, a, p = _reals(S_n, B_t, n, a, p)
    _require_positive(S_n=S_n, B_t=B_t, n=n, a=a, p=p)
    _require_whole(n=n)
    _require(a + n * p > 1, "a + n * p > 1")
    return _beta_probability_mp(a + n * p - 1, p, S_n / (B_t + S_n), B_t / (B_t + S_n))


@_backed_by(posterior_mean_r_t_quasi_mp)
def posterior_mean_r_t_quasi(S_n: ArrayLike, B_t: ArrayLike, n: ArrayLike, a: ArrayLike, p: ArrayLike) -> Array:
    r"""The posterior mean of $R(t)$, under the quasi prior.

        betainc_regularized(a + n * p - 1, p, 0, S_n / (B_t + S_n))

    where
        S_n = sum(B(x[i]), i = 1..n)
        B_t = B(t)

    Raises ValueError unless: a + n * p > 1; S_n, B_t, n, a, p > 0; n whole; all are finite.

    Equation (3.5): the printed form holds only if $B \text{ is increasing}$ and $a + n p > 1$.

    Verified against its definition at 8 points, to a relative error of 1e-12.
    """
    S_n, B_t, n, a, p = _arrays(S_n, B_t, n, a, p)
    _require_positive(S_n=S_n, B_t=B_t, n=n, a=a, p=p)
    _require_whole(n=n)
    _require(a + n * p > 1, "a + n * p > 1")
    return _beta_probability(a + n * p - 1, p, S_n / (B_t + S_n), B_t / (B_t + S_n))


@_to_working_precision
def posterior_mean_r_t_quasi_2_mp(S_n: Real, B_t: Real, n: Real, p: Real, a: Real) -> Real:
    """`posterior_mean_r_t_quasi_2` for single numbers, to mpmath's working precision."""
    S_n, B_t, n, p, a = _reals(S_n, B_t, n, p, a)
    _require_positive(S_n=S_n, B_t=B_t, n=n, p=p, a=a)
    _require_whole(n=n, p=p)
    return _beta_probability_mp(a + n * p - 1, p, S_n / (B_t + S_n), B_t / (B_t + S_n))


@_backed_by(posterior_mean_r_t_quasi_2_mp)
def posterior_mean_r_t_quasi_2(S_n: ArrayLike, B_t: ArrayLike, n: ArrayLike, p: ArrayLike, a: ArrayLike) -> Array:
    r"""The posterior mean of $R(t)$, under the quasi prior.

        betainc_regularized(a + n * p - 1, p, 0, S_n / (B_t + S_n))

    where
        S_n = sum(B(x[i]), i = 1..n)
        B_t = B(t)

    Raises ValueError unless: S_n, B_t, n, p, a > 0; n, p whole; all are finite.

    Equation (3.6): the printed form, $R_1^{**}(t) = \sum_{m=0}^{p-1} \frac{1}{m!} S_n^{np+a-1}
    \frac{\Gamma(np+a+m-1)}{\Gamma(np+a-1)} \times \left[\frac{1}{(S_n + B(t))^{np+a+m-1}} - \frac{1}{(S_n +
    B(d))^{np+a+m-1}} \right]$, is wrong, and no small change mends it.

    Verified against its definition at 8 points, to a relative error of 1e-12.
    """
    S_n, B_t, n, p, a = _arrays(S_n, B_t, n, p, a)
    _require_positive(S_n=S_n, B_t=B_t, n=n, p=p, a=a)
    _require_whole(n=n, p=p)
    return _beta_probability(a + n * p - 1, p, S_n / (B_t + S_n), B_t / (B_t + S_n))


@_to_working_precision
def jeffreys_prior_mp(theta: Real) -> Real:
    """`jeffreys_prior` for single numbers, to mpmath's working precision."""
    (theta,) = _reals(theta)
    _require_positive(theta=theta)
    return 1 / theta


@_backed_by(jeffreys_prior_mp)
def jeffreys_prior(theta: ArrayLike) -> Array:
    """Jeffreys' prior ($a = 1$).

        1 / theta

    Raises ValueError unless: theta > 0; all are finite.

    The paper, Section 3, Jeffreys' prior: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    (theta,) = _arrays(theta)
    _require_positive(theta=theta)
    return 1 / theta


@_to_working_precision
def survival_increasing_mp(B_t: Real, theta: Real) -> Real:
    """`survival_increasing` for single numbers, to mpmath's working precision."""
    B_t, theta = _reals(B_t, theta)
    _require_positive(B_t=B_t, theta=theta)
    return mp.exp(-B_t / theta)


@_backed_by(survival_increasing_mp)
def survival_increasing(B_t: ArrayLike, theta: ArrayLike) -> Array:
    r"""The reliability function ($p = 1$, increasing).

        exp(-B_t / theta)

    where
        B_t = B(t)

    Raises ValueError unless: B_t, theta > 0; all are finite.

    The paper, Section 4, case (a): the printed form is wrong: it has `^\theta` for `/\theta`. Mended, it reads
    $R(t) = e^{-B(t)/\theta}$.

    Verified against its definition at 4 points, to a relative error of 1e-12.
    """
    B_t, theta = _arrays(B_t, theta)
    _require_positive(B_t=B_t, theta=theta)
    return np.exp(-B_t / theta)


@_to_working_precision
def survival_decreasing_mp(B_t: Real, theta: Real) -> Real:
    """`survival_decreasing` for single numbers, to mpmath's working precision."""
    B_t, theta = _reals(B_t, theta)
    _require_positive(B_t=B_t, theta=theta)
    return -mp.expm1(-B_t / theta)


@_backed_by(survival_decreasing_mp)
def survival_decreasing(B_t: ArrayLike, theta: ArrayLike) -> Array:
    r"""The reliability function ($p = 1$, decreasing).

        1 - exp(-B_t / theta)

    where
        B_t = B(t)

    Raises ValueError unless: B_t, theta > 0; all are finite.

    The paper, Section 4, case (b): the printed form is wrong: it has `^\theta` for `/\theta`. Mended, it reads
    $R(t) = 1 - e^{-B(t)/\theta}$.

    Verified against its definition at 5 points, to a relative error of 1e-12.
    """
    B_t, theta = _arrays(B_t, theta)
    _require_positive(B_t=B_t, theta=theta)
    return -np.expm1(-B_t / theta)


@_to_working_precision
def posterior_mean_r_t_truncated_power_increasing_mp(
    S_n: Real,
    B_t: Real,
    n: Real,
    a: Real,
    alpha: Real,
    beta: Real,
) -> Real:
    """`posterior_mean_r_t_truncated_power_increasing` for single numbers, to mpmath's working precision."""
    S_n, B_t, n, a, alpha, beta = _reals(S_n, B_t, n, a, alpha, beta)
    _require_positive(S_n=S_n, B_t=B_t, n=n, a=a, alpha=alpha, beta=beta)
    _require_whole(n=n)
    _require(alpha < beta, "alpha < beta")
    term = a + n - 1
    gamma_integral = _gamma_integral_mp(term, (B_t + S_n) / beta, (B_t + S_n) / alpha)
    return gamma_integral * (S_n / (B_t + S_n)) ** term / _gamma_integral_mp(term, S_n / beta, S_n / alpha)


@_backed_by(posterior_mean_r_t_truncated_power_increasing_mp)
def posterior_mean_r_t_truncated_power_increasing(
    S_n: ArrayLike,
    B_t: ArrayLike,
    n: ArrayLike,
    a: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
) -> Array:
    """The posterior mean of $R(t)$, under the truncated power prior ($p = 1$, increasing).

        (S_n / (B_t + S_n)) ** (a + n - 1) * (lowergamma(a + n - 1, (B_t + S_n) / alpha) - lowergamma(a + n - 1,
            (B_t + S_n) / beta)) / (lowergamma(a + n - 1, S_n / alpha) - lowergamma(a + n - 1, S_n / beta))

    where
        S_n = sum(B(x[i]), i = 1..n)
        B_t = B(t)

    Raises ValueError unless: alpha < beta; S_n, B_t, n, a, alpha, beta > 0; n whole; all are finite.

    The paper, Table 1, uniform, case (a): the printed form is equal to this.

    Verified against its definition at 7 points, to a relative error of 1e-12.
    """
    S_n, B_t, n, a, alpha, beta = _arrays(S_n, B_t, n, a, alpha, beta)
    _require_positive(S_n=S_n, B_t=B_t, n=n, a=a, alpha=alpha, beta=beta)
    _require_whole(n=n)
    _require(alpha < beta, "alpha < beta")
    return np.exp(_log_gamma_moment(a + n - 1, S_n / beta, S_n / alpha, 0, B_t / S_n))


@_to_working_precision
def posterior_mean_r_t_truncated_power_decreasing_mp(
    S_n: Real,
    B_t: Real,
    n: Real,
    a: Real,
    alpha: Real,
    beta: Real,
) -> Real:
    """`posterior_mean_r_t_truncated_power_decreasing` for single numbers, to mpmath's working precision."""
    S_n, B_t, n, a, alpha, beta = _reals(S_n, B_t, n, a, alpha, beta)
    _require_positive(S_n=S_n, B_t=B_t, n=n, a=a, alpha=alpha, beta=beta)
    _require_whole(n=n)
    _require(alpha < beta, "alpha < beta")
    term = a + n - 1
    gamma_integral = _gamma_integral_mp(term, (B_t + S_n) / beta, (B_t + S_n) / alpha)
    factor = -gamma_integral * (S_n / (B_t + S_n)) ** term / _gamma_integral_mp(term, S_n / beta, S_n / alpha)
    return factor + 1


@_backed_by(posterior_mean_r_t_truncated_power_decreasing_mp)
def posterior_mean_r_t_truncated_power_decreasing(
    S_n: ArrayLike,
    B_t: ArrayLike,
    n: ArrayLike,
    a: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
) -> Array:
    """The posterior mean of $R(t)$, under the truncated power prior ($p = 1$, decreasing).

        1 - (S_n / (B_t + S_n)) ** (a + n - 1) * (lowergamma(a + n - 1, (B_t + S_n) / alpha) - lowergamma(a + n - 1,
            (B_t + S_n) / beta)) / (lowergamma(a + n - 1, S_n / alpha) - lowergamma(a + n - 1, S_n / beta))

    where
        S_n = sum(B(x[i]), i = 1..n)
        B_t = B(t)

    Raises ValueError unless: alpha < beta; S_n, B_t, n, a, alpha, beta > 0; n whole; all are finite.

    The paper, Table 1, uniform, case (b): the printed form is equal to this.

    Verified against its definition at 7 points, to a relative error of 1e-12.
    """
    S_n, B_t, n, a, alpha, beta = _arrays(S_n, B_t, n, a, alpha, beta)
    _require_positive(S_n=S_n, B_t=B_t, n=n, a=a, alpha=alpha, beta=beta)
    _require_whole(n=n)
    _require(alpha < beta, "alpha < beta")
    return -np.expm1(_log_gamma_moment(a + n - 1, S_n / beta, S_n / alpha, 0, B_t / S_n))


@_to_working_precision
def posterior_mean_r_t_exponential_increasing_mp(S_n: Real, B_t: Real, n: Real, lam: Real) -> Real:
    """`posterior_mean_r_t_exponential_increasing` for single numbers, to mpmath's working precision."""
    S_n, B_t, n, lam = _reals(S_n, B_t, n, lam)
    _require_positive(S_n=S_n, B_t=B_t, n=n, lam=lam)
    _require_whole(n=n)
    factor = 2 / mp.sqrt(lam)
    besselk_value = _besselk_mp(n - 1, factor * mp.sqrt(B_t + S_n))
    return besselk_value * (S_n / (B_t + S_n)) ** (n / 2 - 0.5) / _besselk_mp(n - 1, factor * mp.sqrt(S_n))


@_backed_by(posterior_mean_r_t_exponential_increasing_mp)
def posterior_mean_r_t_exponential_increasing(S_n: ArrayLike, B_t: ArrayLike, n: ArrayLike, lam: ArrayLike) -> Array:
    """The posterior mean of $R(t)$, under the exponential prior ($p = 1$, increasing).

        (S_n / (B_t + S_n)) ** (n / 2 - 1 / 2) * besselk(n - 1, 2 * sqrt(B_t + S_n) / sqrt(lam)) / besselk(n - 1, 2
            * sqrt(S_n) / sqrt(lam))

    where
        S_n = sum(B(x[i]), i = 1..n)
        B_t = B(t)

    Raises ValueError unless: S_n, B_t, n, lam > 0; n whole; all are finite.

    The paper, Table 1, exponential, case (a): the printed form is equal to this.

    Verified against its definition at 8 points, to a relative error of 1e-12.
    """
    S_n, B_t, n, lam = _arrays(S_n, B_t, n, lam)
    _require_positive(S_n=S_n, B_t=B_t, n=n, lam=lam)
    _require_whole(n=n)
    return np.exp(_log_besselk_ratio(n - 1, 2 * np.sqrt(S_n) / np.sqrt(lam), 0, B_t / S_n))


@_to_working_precision
def posterior_mean_r_t_exponential_decreasing_mp(S_n: Real, B_t: Real, n: Real, lam: Real) -> Real:
    """`posterior_mean_r_t_exponential_decreasing` for single numbers, to mpmath's working precision."""
    S_n, B_t, n, lam = _reals(S_n, B_t, n, lam)
    _require_positive(S_n=S_n, B_t=B_t, n=n, lam=lam)
    _require_whole(n=n)
    factor = 2 / mp.sqrt(lam)
    besselk_value = _besselk_mp(n - 1, factor * mp.sqrt(B_t + S_n))
    factor_2 = -besselk_value * (S_n / (B_t + S_n)) ** (n / 2 - 0.5) / _besselk_mp(n - 1, factor * mp.sqrt(S_n))
    return factor_2 + 1


@_backed_by(posterior_mean_r_t_exponential_decreasing_mp)
def posterior_mean_r_t_exponential_decreasing(S_n: ArrayLike, B_t: ArrayLike, n: ArrayLike, lam: ArrayLike) -> Array:
    """The posterior mean of $R(t)$, under the exponential prior ($p = 1$, decreasing).

        1 - (S_n / (B_t + S_n)) ** (n / 2 - 1 / 2) * besselk(n - 1, 2 * sqrt(B_t + S_n) / sqrt(lam)) / besselk(n -
            1, 2 * sqrt(S_n) / sqrt(lam))

    where
        S_n = sum(B(x[i]), i = 1..n)
        B_t = B(t)

    Raises ValueError unless: S_n, B_t, n, lam > 0; n whole; all are finite.

    The paper, Table 1, exponential, case (b): the printed form is equal to this.

    Verified against its definition at 8 points, to a relative error of 1e-12.
    """
    S_n, B_t, n, lam = _arrays(S_n, B_t, n, lam)
    _require_positive(S_n=S_n, B_t=B_t, n=n, lam=lam)
    _require_whole(n=n)
    return -np.expm1(_log_besselk_ratio(n - 1, 2 * np.sqrt(S_n) / np.sqrt(lam), 0, B_t / S_n))


@_to_working_precision
def posterior_mean_r_t_inverted_gamma_increasing_mp(S_n: Real, B_t: Real, n: Real, b: Real, mu: Real) -> Real:
    """`posterior_mean_r_t_inverted_gamma_increasing` for single numbers, to mpmath's working precision."""
    S_n, B_t, n, b, mu = _reals(S_n, B_t, n, b, mu)
    _require_positive(S_n=S_n, B_t=B_t, n=n, b=b, mu=mu)
    _require_whole(n=n)
    return ((S_n + mu) / (B_t + S_n + mu)) ** (b + n)


@_backed_by(posterior_mean_r_t_inverted_gamma_increasing_mp)
def posterior_mean_r_t_inverted_gamma_increasing(
    S_n: ArrayLike,
    B_t: ArrayLike,
    n: ArrayLike,
    b: ArrayLike,
    mu: ArrayLike,
) -> Array:
    """The posterior mean of $R(t)$, under the inverted gamma prior ($p = 1$, increasing).

        ((S_n + mu) / (B_t + S_n + mu)) ** (b + n)

    where
        S_n = sum(B(x[i]), i = 1..n)
        B_t = B(t)

    Raises ValueError unless: S_n, B_t, n, b, mu > 0; n whole; all are finite.

    The paper, Table 1, inverted gamma, case (a): the printed form is equal to this.

    Verified against its definition at 8 points, to a relative error of 1e-12.
    """
    S_n, B_t, n, b, mu = _arrays(S_n, B_t, n, b, mu)
    _require_positive(S_n=S_n, B_t=B_t, n=n, b=b, mu=mu)
    _require_whole(n=n)
    return np.exp(-(b + n) * np.log1p(B_t / (S_n + mu)))


@_to_working_precision
def posterior_mean_r_t_inverted_gamma_decreasing_mp(S_n: Real, B_t: Real, n: Real, b: Real, mu: Real) -> Real:
    """`posterior_mean_r_t_inverted_gamma_decreasing` for single numbers, to mpmath's working precision."""
    S_n, B_t, n, b, mu = _reals(S_n, B_t, n, b, mu)
    _require_positive(S_n=S_n, B_t=B_t, n=n, b=b, mu=mu)
    _require_whole(n=n)
    return -mp.expm1((b + n) * mp.log((S_n + mu) / (B_t + S_n + mu)))


@_backed_by(posterior_mean_r_t_inverted_gamma_decreasing_mp)
def posterior_mean_r_t_inverted_gamma_decreasing(
    S_n: ArrayLike,
    B_t: ArrayLike,
    n: ArrayLike,
    b: ArrayLike,
    mu: ArrayLike,
) -> Array:
    """The posterior mean of $R(t)$, under the inverted gamma prior ($p = 1$, decreasing).

        1 - ((S_n + mu) / (B_t + S_n + mu)) ** (b + n)

    where
        S_n = sum(B(x[i]), i = 1..n)
        B_t = B(t)

    Raises ValueError unless: S_n, B_t, n, b, mu > 0; n whole; all are finite.

    The paper, Table 1, inverted gamma, case (b): the printed form is equal to this.

    Verified against its definition at 8 points, to a relative error of 1e-12.
    """
    S_n, B_t, n, b, mu = _arrays(S_n, B_t, n, b, mu)
    _require_positive(S_n=S_n, B_t=B_t, n=n, b=b, mu=mu)
    _require_whole(n=n)
    return -np.expm1(-(b + n) * np.log1p(B_t / (S_n + mu)))


@_to_working_precision
def posterior_mean_r_t_quasi_increasing_mp(S_n: Real, B_t: Real, n: Real, a: Real) -> Real:
    """`posterior_mean_r_t_quasi_increasing` for single numbers, to mpmath's working precision."""
    S_n, B_t, n, a = _reals(S_n, B_t, n, a)
    _require_positive(S_n=S_n, B_t=B_t, n=n, a=a)
    _require_whole(n=n)
    return (S_n / (B_t + S_n)) ** (a + n - 1)


@_backed_by(posterior_mean_r_t_quasi_increasing_mp)
def posterior_mean_r_t_quasi_increasing(S_n: ArrayLike, B_t: ArrayLike, n: ArrayLike, a: ArrayLike) -> Array:
    """The posterior mean of $R(t)$, under the quasi prior ($p = 1$, increasing).

        (S_n / (B_t + S_n)) ** (a + n - 1)

    where
        S_n = sum(B(x[i]), i = 1..n)
        B_t = B(t)

    Raises ValueError unless: S_n, B_t, n, a > 0; n whole; all are finite.

    The paper, Table 1, quasi-prior, case (a): the printed form is equal to this.

    Verified against its definition at 8 points, to a relative error of 1e-12.
    """
    S_n, B_t, n, a = _arrays(S_n, B_t, n, a)
    _require_positive(S_n=S_n, B_t=B_t, n=n, a=a)
    _require_whole(n=n)
    return np.exp(-(a + n - 1) * np.log1p(B_t / S_n))


@_to_working_precision
def posterior_mean_r_t_quasi_decreasing_mp(S_n: Real, B_t: Real, n: Real, a: Real) -> Real:
    """`posterior_mean_r_t_quasi_decreasing` for single numbers, to mpmath's working precision."""
    S_n, B_t, n, a = _reals(S_n, B_t, n, a)
    _require_positive(S_n=S_n, B_t=B_t, n=n, a=a)
    _require_whole(n=n)
    return -mp.expm1((a + n - 1) * mp.log(S_n / (B_t + S_n)))


@_backed_by(posterior_mean_r_t_quasi_decreasing_mp)
def posterior_mean_r_t_quasi_decreasing(S_n: ArrayLike, B_t: ArrayLike, n: ArrayLike, a: ArrayLike) -> Array:
    """The posterior mean of $R(t)$, under the quasi prior ($p = 1$, decreasing).

        1 - (S_n / (B_t + S_n)) ** (a + n - 1)

    where
        S_n = sum(B(x[i]), i = 1..n)
        B_t = B(t)

    Raises ValueError unless: S_n, B_t, n, a > 0; n whole; all are finite.

    The paper, Table 1, quasi-prior, case (b): the printed form is equal to this.

    Verified against its definition at 8 points, to a relative error of 1e-12.
    """
    S_n, B_t, n, a = _arrays(S_n, B_t, n, a)
    _require_positive(S_n=S_n, B_t=B_t, n=n, a=a)
    _require_whole(n=n)
    return -np.expm1(-(a + n - 1) * np.log1p(B_t / S_n))


def _arrays(*values: ArrayLike) -> tuple[Array, ...]:
    return tuple(np.asarray(value, dtype=float) for value in values)


def _reals(*values: Real) -> tuple[Real, ...]:
    return tuple(
        mp.mpmathify(value.item() if isinstance(value, np.generic | np.ndarray) else value) for value in values
    )


def _sample(values: ArrayLike, name: str) -> Array:
    sample = np.asarray(values, dtype=float)
    _require(sample.ndim == 1 and sample.size > 0, f"{name} is one-dimensional and not empty")
    return sample


def _sample_mp(values: Iterable[Real], name: str) -> NDArray[Any]:
    sample = np.array(_reals(*values), dtype=object)
    _require(sample.size > 0, f"{name} is not empty")
    return sample


def _require_positive(**values: Any) -> None:
    for name, value in values.items():
        _require((value > 0) & (value < np.inf), f"{name} > 0, and finite")


def _require_whole(**values: Any) -> None:
    for name, value in values.items():
        _require(
            np.floor(value) == value if np.asarray(value).dtype == float else value % 1 == 0, f"{name} is an integer"
        )


def _add(*terms: Any) -> Array:
    """The sum, or NaN where it cancels too many digits."""
    total = sum(terms)
    return np.where(_MAX_CANCELLATION * np.abs(total) >= sum(map(np.abs, terms)), total, np.nan)


def _exp_of_sum(*terms: Any) -> Array:
    """The exponential of the sum, or NaN where the terms are too large for that to be accurate."""
    total, size = sum(terms), sum(map(np.abs, terms))
    underflows = total + 1e-12 * size < -750
    return np.where((size < _MAX_LOG_TERMS) | underflows, np.exp(total), np.nan)


def _exponent_mp(value: Real) -> Real:
    """An argument for exp. mpmath would try to write out the exponent of exp(-exp(10^8)), and never finish."""
    return value if abs(value) < _MAX_EXPONENT else mp.sign(value) * mp.inf


def _totals(terms: Callable[..., tuple[Any, ...]], *samples: Any) -> tuple[Array, ...]:
    """The sum over the observations of each of `terms`, which may hold arrays of parameters."""
    _require(len({len(sample) for sample in samples}) == 1, "the samples have the same length")
    shape = np.broadcast(*terms(*(sample[:1].sum() for sample in samples)), 0.0).shape
    rows = max(1, _BLOCK // int(np.prod(shape)))
    columns = [sample.reshape(-1, *[1] * len(shape)) for sample in samples]
    blocks = [
        [term.sum(axis=0) for term in terms(*(column[start : start + rows] for column in columns))]
        for start in range(0, max(1, len(columns[0])), rows)
    ]
    return tuple(np.sum(parts, axis=0) for parts in zip(*blocks, strict=True))


def _total(term: Callable[..., Any], *samples: Any) -> Array:
    """The sum of `term` over the observations."""
    return _totals(lambda *values: (term(*values),), *samples)[0]


def _totals_mp(terms: Callable[..., tuple[Real, ...]], *samples: Any) -> tuple[Real, ...]:
    """The sum over the observations of each of `terms`."""
    _require(len({len(sample) for sample in samples}) == 1, "the samples have the same length")
    rows = [terms(*values) for values in zip(*samples, strict=True)]
    return tuple(map(mp.fsum, zip(*rows, strict=True))) if rows else (mp.mpf(0),) * len(terms(*[mp.e] * len(samples)))


def _total_mp(term: Callable[..., Real], *samples: Any) -> Real:
    """The sum of `term` over the observations."""
    return _totals_mp(lambda *values: (term(*values),), *samples)[0]


def _sum(term: Callable[[Any], Any], first: Any, last: Any) -> Array:
    """The sum from `first` to `last`, which may be infinite; NaN where it cancels or does not settle."""
    total: Any = 0.0
    size = previous = quiet = total
    for step in range(_MAX_TERMS):
        wanted = first + step <= last
        value = np.where(wanted, term(np.asarray(first + step, dtype=float)), 0.0)
        total, size = total + value, size + np.abs(value)
        negligible = (np.abs(value) <= previous) & (np.abs(value) * (step + 1) < 1e-17 * np.abs(total))
        quiet, previous = np.where(negligible & np.isinf(last), quiet + 1, 0), np.abs(value)
        ended = (first + step >= last) | (quiet >= _QUIET_TERMS) | np.isnan(total)
        if ended.all():
            break
    return np.where(ended & (_MAX_CANCELLATION * np.abs(total) >= size), total, np.nan)


def _sum_mp(term: Callable[[Real], Real], first: Real, last: Real) -> Real:
    """The sum from `first` to `last`, which may be infinite."""
    if last != mp.inf:
        return mp.fsum(term(mp.mpf(index)) for index in range(int(first), int(last) + 1))
    total, previous, quiet = mp.mpf(0), mp.mpf(0), 0
    for step in range(_MAX_TERMS):
        value = term(mp.mpf(first + step))
        total += value
        quiet = quiet + 1 if abs(value) <= previous and abs(value) * (step + 1) < mp.eps * abs(total) else 0
        if quiet >= _QUIET_TERMS:
            return total
        previous = abs(value)
    raise ArithmeticError("the series does not converge for these arguments, or too slowly")


def _bend(u: Array) -> Array:
    """exp(u) - 1 - u, without cancellation near 0."""
    series = np.polyval([1 / math.factorial(k) for k in range(11, 1, -1)], u) * u * u
    return np.where(np.abs(u) < 0.1, series, np.expm1(np.minimum(u, 700)) - u)


@functools.cache
def _unit_rule(panels: int) -> tuple[Array, Array]:
    nodes, weights = np.polynomial.legendre.leggauss(_PANEL_NODES)
    spread = (np.arange(panels)[:, None] + (nodes + 1) / 2).ravel() / panels
    return spread, np.tile(weights, panels) / (2 * panels)


class _Law(NamedTuple):
    """The log-concave density exp(slope u - right bend(u) - left bend(-u)) on low < u < high, where T = scale e^u.

    Each field is a column, with one row for each law.
    """

    slope: Any
    right: Any
    left: Any
    low: Any
    high: Any
    scale: Any

    def log_density(self, u: Any) -> Array:
        return self.slope * u - self.right * _bend(u) - (self.left * _bend(-u) if np.any(self.left) else 0)

    def nodes(self) -> tuple[Array, Array, Array]:
        """Nodes in u, their weights, and the log of the height to which those are relative."""
        order = self.slope + self.right - self.left
        root = np.hypot(order, 2 * np.sqrt(self.right * self.left))
        rough = np.log(np.where(order > 0, (order + root) / (2 * self.right), 2 * self.left / (root - order + 1e-300)))
        near = np.abs(self.slope) < 1e-6 * (self.right + self.left)  # there the logarithm would be all rounding
        mode = np.clip(np.where(near, self.slope / (self.right + self.left), rough), self.low, self.high)
        slope = self.slope - self.right * np.expm1(mode) + self.left * np.expm1(-mode)
        centred = _Law(
            slope, self.right * np.exp(mode), self.left * np.exp(-mode), self.low - mode, self.high - mode, 1
        )
        sides = [centred.side(-1, -centred.low), centred.side(1, centred.high)]
        u, weights = (np.hstack(parts) for parts in zip(*sides, strict=True))
        return mode + u, weights * np.exp(centred.log_density(u)), self.log_density(mode)

    def side(self, direction: int, room: Array) -> tuple[Array, Array]:
        """Nodes and weights from a mode at 0 to where the density has died, or its range ends."""
        width = 1 / np.maximum(1, np.maximum(np.abs(self.slope), np.sqrt(self.right + self.left)))
        reach, stride = np.zeros_like(width), 16.0
        while stride > 0.05:
            trial = reach + stride
            reach = np.where(self.log_density(direction * 4 * width * np.sinh(trial)) > -_DEPTH, trial, reach)
            stride /= 2
        reach = np.minimum(reach + 2 * stride, np.arcsinh(room / (4 * width)))
        spread, weights = _unit_rule(int(np.clip(np.nan_to_num(4 * width * np.sinh(reach)).max(), *_PANELS)))
        return direction * 4 * width * np.sinh(reach * spread), 4 * width * np.cosh(reach * spread) * reach * weights

    def log_mass(self) -> Array:
        _, weights, height = self.nodes()
        return height + np.log(weights.sum(axis=1, keepdims=True))

    def log_moment(self, step: Any, tilt: Any) -> Array:
        """log E[T^step exp(-tilt T)]."""
        pull, log_mass = tilt * self.scale, self.log_mass()
        tilted = self._replace(slope=self.slope + step - pull, right=self.right + pull)
        result = step * np.log(self.scale) - pull + (tilted.log_mass() - log_mass)
        near_one = (step == 0) & (np.abs(result) < 0.1)
        if not near_one.any():
            return result
        u, weights, height = self._replace(slope=self.slope + 1).nodes()  # where T times the density lives
        shortfall = (weights * np.expm1(-pull * np.exp(u)) * np.exp(-u)).sum(axis=1, keepdims=True)
        return np.where(near_one, np.log1p(shortfall * np.exp(height - log_mass)), result)

    def variance(self, step: Any) -> Array:
        """Var[T^step], from deviations about the mode where the two moments would cancel."""
        first, second = self.log_moment(step, 0), self.log_moment(2 * step, 0)
        u, weights, _ = self.nodes()
        weights, deviations = weights / weights.sum(axis=1, keepdims=True), np.expm1(step * u)
        deviations -= (weights * deviations).sum(axis=1, keepdims=True)
        narrow = self.scale ** (2 * step) * (weights * deviations**2).sum(axis=1, keepdims=True)
        return np.where(second - 2 * first < 1e-3, narrow, np.exp(2 * first) * np.expm1(second - 2 * first))


def _gamma_law(shape: Array, low: Array, high: Array) -> _Law:
    """T with density proportional to t^(shape-1) exp(-t) on low < t < high."""
    scale = np.clip(shape, low, high)
    ends = [
        np.where(np.abs(end - scale) < scale / 2, np.log1p((end - scale) / scale), np.log(end / scale))
        for end in (low, high)
    ]
    return _Law(shape - scale, scale, 0 * scale, ends[0], ends[1], scale)


def _bessel_law(order: Array, z: Array) -> _Law:
    """T with density proportional to t^(order-1) exp(-z (t + 1/t) / 2), whose integral is 2 K(order, z)."""
    larger = (np.abs(order) + np.hypot(order, z)) / z
    scale = np.where(order > 0, larger, 1 / larger)
    return _Law(0 * scale, z * scale / 2, z / scale / 2, -np.inf, np.inf, scale)


def _unless(trusted: Any, quick: Any, careful: Any, *values: Any) -> Array:
    """`quick` where it is trusted, and elsewhere `careful` of the values, which it gets as columns."""
    if np.all(trusted):
        return np.asarray(quick)
    trusted, quick, *spread = np.broadcast_arrays(trusted, quick, *values)
    result, columns = np.array(quick, dtype=float), [value[~trusted][:, None].astype(float) for value in spread]
    starts = range(0, len(columns[0]), _CHUNK)
    result[~trusted] = np.vstack([careful(*(column[k : k + _CHUNK] for column in columns)) for k in starts]).ravel()
    return result


def _log_rising(a: Any, step: Any) -> Array:
    """log(gamma(a + step) / gamma(a)), by the difference of two Stirling series where both are large."""

    def series(z: Any) -> Any:
        return np.polyval([1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12], 1 / (z * z)) / z

    def stirling(a: Any, step: Any) -> Any:
        return (a - 0.5) * np.log1p(step / a) + step * (np.log(a + step) - 1) + (series(a + step) - series(a))

    large = np.minimum(a, a + step) >= 20
    return _unless(~large, special.gammaln(a + step) - special.gammaln(a), stirling, a, step)


def _gamma_probability(shape: Any, low: Any, high: Any) -> tuple[Array, Any]:
    """P(low < T < high) for a gamma variable, from the nearer tail, and whether that can be trusted."""
    shape, low, high = np.broadcast_arrays(shape, low, high)
    upper = low > shape
    ends = []
    for end in (low, high):
        ends.append(np.empty(end.shape))
        ends[-1][upper] = special.gammaincc(shape[upper], end[upper])
        ends[-1][~upper] = special.gammainc(shape[~upper], end[~upper])
    probability = np.abs(ends[1] - ends[0])
    tails = sum(np.minimum(end, 1 - end) for end in ends)
    exponent = shape * np.log1p(shape) - np.log(probability)  # SciPy exponentiates terms of this size
    error = (tails * exponent + ends[0] + ends[1]) / probability
    return probability, (probability > _TINY) & (error < _SCIPY_ERROR)


def _log_gamma_integral(shape: Any, low: Any, high: Any) -> Array:
    """The logarithm of the integral of t^(shape-1) exp(-t) from `low` to `high`."""

    def careful(shape: Array, low: Array, high: Array) -> Array:
        law = _gamma_law(shape, low, high)
        return shape * np.log(law.scale) - law.scale + law.log_mass()

    probability, trusted = _gamma_probability(shape, low, high)
    return _unless(trusted, np.log(probability) + special.gammaln(shape), careful, shape, low, high)


def _log_gamma_moment(shape: Any, low: Any, high: Any, step: Any, tilt: Any = 0) -> Array:
    """log E[T^step exp(-tilt T)] for a gamma variable T that is confined to low < T < high."""

    def careful(shape: Array, low: Array, high: Array, step: Array, tilt: Array) -> Array:
        return _gamma_law(shape, low, high).log_moment(step, tilt)

    below, trusted = _gamma_probability(shape, low, high)
    above, also_trusted = _gamma_probability(shape + step, low * (1 + tilt), high * (1 + tilt))
    quick = np.log(above / below) + _log_rising(shape, step) - (shape + step) * np.log1p(tilt)
    trusted = trusted & also_trusted & ((step != 0) | (np.abs(quick) > 0.1))
    return _unless(trusted, quick, careful, shape, low, high, step, tilt)


def _gamma_moment(shape: Any, low: Any, high: Any, step: Any) -> Array:
    """E[T^step] for that variable: the ratio of two incomplete gamma integrals whose shapes differ by `step`."""
    return np.exp(_log_gamma_moment(shape, low, high, step))


def _gamma_variance(shape: Any, low: Any, high: Any, step: Any) -> Array:
    """Var[T^step] for a gamma variable T that is confined to low < T < high."""

    def careful(shape: Array, low: Array, high: Array, step: Array) -> Array:
        return _gamma_law(shape, low, high).variance(step)

    masses, trusted = zip(*(_gamma_probability(shape + k * step, low, high) for k in range(3)), strict=True)
    first, second = (masses[k] / masses[0] * special.poch(shape, k * step) for k in (1, 2))
    quick = second - first**2
    return _unless(np.all(trusted, axis=0) & (quick > _NARROW * second), quick, careful, shape, low, high, step)


def _scaled_besselk(order: Any, z: Any) -> tuple[Array, Any]:
    """exp(z) K(order, z), and whether that can be trusted."""
    value = special.kve(order, z)
    return value, (value < 1 / _TINY) & (value > 0) & (np.abs(order) < _SCIPY_ERROR / 4)


def _log_besselk(order: Any, z: Any) -> Array:
    """log K(order, z)."""

    def careful(order: Array, z: Array) -> Array:
        law = _bessel_law(order, z)
        return order * np.log(law.scale) - np.hypot(order, z) + law.log_mass() - np.log(2)

    value, trusted = _scaled_besselk(order, z)
    return _unless(trusted, np.log(value) - z, careful, order, z)


def _log_besselk_ratio(order: Any, z: Any, step: Any, stretch: Any = 0) -> Array:
    """log(K(order + step, z r) / (r^(order + step) K(order, z))), where r^2 = 1 + stretch."""

    def careful(order: Array, z: Array, step: Array, stretch: Array) -> Array:
        return _bessel_law(order, z).log_moment(step, stretch * z / 2)

    root = np.sqrt(1 + stretch)
    (below, trusted), (above, also_trusted) = _scaled_besselk(order, z), _scaled_besselk(order + step, z * root)
    power = (order + step) / 2 * np.log1p(stretch)
    quick = np.log(above / below) - z * stretch / (1 + root) - power
    trusted = trusted & also_trusted & (np.abs(power) < _SCIPY_ERROR / 10) & ((step != 0) | (np.abs(quick) > 0.1))
    return _unless(trusted, quick, careful, order, z, step, stretch)


def _besselk_ratio(order: Any, z: Any, step: Any) -> Array:
    """K(order + step, z) / K(order, z)."""
    return np.exp(_log_besselk_ratio(order, z, step))


def _besselk_variance(order: Any, z: Any, step: Any) -> Array:
    """K(order + 2 step, z) / K(order, z) - (K(order + step, z) / K(order, z))^2."""

    def careful(order: Array, z: Array, step: Array) -> Array:
        return _bessel_law(order, z).variance(step)

    values, trusted = zip(*(_scaled_besselk(order + k * step, z) for k in range(3)), strict=True)
    first, second = values[1] / values[0], values[2] / values[0]
    quick = second - first**2
    return _unless(np.all(trusted, axis=0) & (quick > _NARROW * second), quick, careful, order, z, step)


def _beta_probability(a: Any, b: Any, x: Any, rest: Any) -> Array:
    """The regularised incomplete beta function at x, given rest = 1 - x, which holds the digits when x is near 1."""
    trusted = (x < 0.5) | (a + 1 / rest < _SCIPY_ERROR / 4)
    return _unless(trusted, special.betainc(a, b, x), special.betaincc, b, a, rest)


class _Arithmetic(NamedTuple):
    """Doubles or mpmath numbers, in NumPy arrays. `lift` makes a function of numbers take such arrays."""

    lift: Callable[[Callable[..., Any]], Callable[..., Any]]
    exp: Callable[[Any], Any]
    log: Callable[[Any], Any]
    one: Any
    rounding: Any
    tolerance: Any


class _Nodes(NamedTuple):
    """A converged rule: the factor's values, weights that add up to 1, and the log of the weight's integral."""

    values: Any
    weights: Any
    log_mass: Any


def _doubles() -> _Arithmetic:
    return _Arithmetic(lambda function: function, np.exp, np.log, 1.0, 1e-16, 1e-13)


def _multiprecision(dimensions: int) -> _Arithmetic:
    def lift(function: Callable[..., Real]) -> Callable[..., Any]:
        @functools.cache  # a finer or a wider rule keeps the nodes of the last
        def at_node(*point: Real) -> Real:
            try:
                return function(*point)
            except ZeroDivisionError:  # the node has been rounded to an endpoint
                return mp.nan

        return lambda *arrays: np.frompyfunc(at_node, len(arrays), 1)(*arrays)

    guard_bits = 8 if dimensions == 1 else 44  # nodes multiply with dimensions, so spend none on the guard bits
    return _Arithmetic(lift, lift(mp.exp), lift(mp.log), mp.mpf(1), mp.eps / 2**_WEIGHT_BITS, mp.eps * 2**guard_bits)


def _from_real_line(u: Any, low: Any, high: Any, numbers: _Arithmetic) -> tuple[Any, Any]:
    """The point x(u) between `low` and `high`, and log dx/du."""
    if low == -np.inf and high == np.inf:
        return u, 0 * u
    if high == np.inf:
        return numbers.exp(u) + low, u
    if low == -np.inf:
        return -numbers.exp(u) + high, u
    odds = numbers.exp(-abs(u))
    share = odds / (1 + odds) * (high - low)
    return np.where(u < 0, share + low, -share + high), -abs(u) + numbers.log((1 + odds) ** -2 * (high - low))


def _line_peak(height: Callable[[float], Any]) -> tuple[float, float]:
    """Where a function of one variable is highest, and its width there."""
    points = [-1.0, 0.0, 1.0]
    heights = [height(point) for point in points]
    for _ in range(200):
        best = max(range(len(points)), key=lambda k: (heights[k], -abs(k - 1)))
        if best in (0, len(points) - 1):
            trial = 3 * points[best] - 2 * points[1 if best == 0 else -2]
        else:
            points, heights = points[best - 1 : best + 2], heights[best - 1 : best + 2]
            drops = {points[k]: float(heights[1] - heights[k]) for k in (0, 2)}
            near = 2 + 1e-9 * abs(points[1])  # between level points further apart, a heavy tail can hide its peak
            steep = [point for point, drop in drops.items() if not (drop < 2 and abs(point - points[1]) < near)]
            if not steep:
                return points[1], min(
                    abs(point - points[1]) / (2 * drop + 0.01) ** 0.5 for point, drop in drops.items()
                )
            trial = (points[1] + max(steep, key=lambda point: abs(point - points[1]))) / 2
        place = int(np.searchsorted(points, trial))
        points.insert(place, trial)
        heights.insert(place, height(trial))
    raise ArithmeticError("the integrand has no peak that can be found")


def _frame(height: Callable[[Any], Any], dimensions: int) -> tuple[Any, Any]:
    """The mode of a log density, and axes along which the density is about standard normal."""
    centre, axes = np.zeros(dimensions), np.eye(dimensions)

    def along(start: Any, axis: Any) -> Callable[[float], Any]:
        return lambda distance: height(start + distance * axis)

    def bend(first: Any, second: Any) -> float:
        corners = itertools.product((0.5, -0.5), repeat=2)
        return float(sum(-4 * a * b * height(centre + a * first + b * second) for a, b in corners))

    for _ in range(100):
        moved = 0.0
        for k in range(dimensions):
            shift, width = _line_peak(along(centre, axes[k]))
            centre, moved = centre + shift * axes[k], max(moved, abs(shift) / width)
            axes[k] *= min(width, 1 / np.linalg.norm(axes[k]))
        if dimensions == 1:
            break
        curvature = np.array([[bend(first, second) for second in axes] for first in axes])
        if np.isfinite(curvature).all():
            sizes, directions = np.linalg.eigh(curvature)
            axes = (directions / np.sqrt(np.clip(sizes, 0.01, 100))).T @ axes
            axes /= np.maximum(1, np.linalg.norm(axes, axis=1, keepdims=True))
            if moved < 0.5 and sizes[0] > 0.2 * sizes[-1]:
                break
    return centre, axes


class _Integrand:
    """The factor and the weight on the whole of R^d, centred at the mode and stretched by sinh on each axis."""

    def __init__(self, factor: Any, log_weight: Any, ranges: _Ranges, numbers: _Arithmetic) -> None:
        self.factor, self.log_weight = numbers.lift(factor), numbers.lift(log_weight)
        self.ranges, self.numbers = ranges, numbers
        self.centre, axes = _frame(self.height, len(ranges))
        self.axes = 3 * axes * numbers.one
        self.peak = self.height(self.centre)

    def heights(self, u: Any) -> tuple[list[Any], Any]:
        mapped = [_from_real_line(row, *ends, self.numbers) for row, ends in zip(u, self.ranges, strict=True)]
        points = [point for point, _ in mapped]
        heights = self.log_weight(*points) + sum(log_slope for _, log_slope in mapped)
        return points, np.where(abs(heights) < np.inf, heights, -np.inf)

    def height(self, u: Any) -> Any:
        return self.heights(u[:, None] * self.numbers.one)[1][0]

    def grid(self, box: Any, per_unit: int) -> tuple[Any, Any]:
        """The factor and the weight at the nodes of a box, whose corners are given in half units."""
        lines = [np.arange(low * per_unit // 2, high * per_unit // 2 + 1) for low, high in box]
        shape = [len(line) for line in lines]
        reach = [_MAX_REACH[bool(low == -np.inf and high == np.inf)] for low, high in self.ranges]
        if np.prod(shape) > _MAX_NODES or per_unit > _MAX_PER_UNIT or (np.abs(box).max(axis=1) > reach).any():
            raise ArithmeticError("the integral does not converge for these arguments, or too slowly")
        growths = [self.numbers.exp(line * self.numbers.one / per_unit) for line in lines]
        growth = np.array([part.ravel() for part in np.meshgrid(*growths, indexing="ij")])
        points, heights = self.heights(self.centre[:, None] + self.axes.T @ ((growth - 1 / growth) / 2))
        values, weights, live = 0 * growth[0], 0 * growth[0], heights - self.peak > _FAINT
        cells = np.prod((growth + 1 / growth)[:, live] / (2 * per_unit), axis=0)
        weights[live] = self.numbers.exp(heights[live] - self.peak) * cells
        values[live] = self.factor(*(point[live] for point in points))
        return np.where(abs(values) < np.inf, values, 0).reshape(shape), weights.reshape(shape)


def _rule(factor: Any, log_weight: Any, ranges: _Ranges, numbers: _Arithmetic, power: int = 1) -> _Nodes:
    """The trapezoid rule: its box grows until the faces are negligible, then its step halves until it settles."""
    integrand = _Integrand(factor, log_weight, ranges, numbers)
    noise = abs(integrand.peak) * numbers.rounding
    if not noise < _NOISE:
        raise ArithmeticError("the integrand is too sharp for this precision")
    box, per_unit = np.array([[-4, 4]] * len(ranges)), 2
    while True:
        values, weights = integrand.grid(box, per_unit)
        terms = [weights, weights * values**power]
        shares = sum(abs(term) / (abs(term).sum() or 1) for term in terms)
        faces = [[np.take(shares, [end], axis).sum() for end in (0, -1)] for axis in range(len(ranges))]
        cut = np.array(faces) > numbers.tolerance
        if cut.any():
            box = box + cut * [-1, 1]
            continue
        alternate = (slice(None, None, 2),) * len(ranges)
        change = max(abs(t.sum() - t[alternate].sum() * 2 ** len(ranges)) / (abs(t).sum() or 1) for t in terms)
        if per_unit > 2 and change < numbers.tolerance**0.75 + noise:  # each halving nearly squares the error
            volume = mp.det(mp.matrix(integrand.axes.tolist()))
            mass = weights.sum() * type(numbers.one)(abs(volume))
            return _Nodes(values, weights / weights.sum(), integrand.peak + numbers.log(mass))
        per_unit *= 2


def _mean_of(nodes: _Nodes) -> Any:
    return (nodes.weights * nodes.values).sum()


def _rule_in_doubles(factor: Any, log_weight: Any, ranges: _Ranges, power: int = 1) -> _Nodes:
    """The rule, or NaN if doubles cannot resolve the integrand."""
    try:
        return _rule(factor, log_weight, ranges, _doubles(), power)
    except ArithmeticError:
        return _Nodes(np.array(np.nan), np.array(np.nan), np.nan)


def _rule_mp(factor: Any, log_weight: Any, ranges: _Ranges, power: int = 1) -> _Nodes:
    """The rule, to the working precision."""
    numbers = _multiprecision(len(ranges))
    with mp.extraprec(_WEIGHT_BITS), np.errstate(all="ignore"):
        return _rule(factor, log_weight, ranges, numbers, power)


def _expectation(factor: Any, log_weight: Any, *ranges: tuple[Any, Any]) -> Any:
    """The mean of `factor` under the density that is proportional to exp(log_weight)."""
    nodes = _rule_in_doubles(factor, log_weight, ranges)
    mean = _mean_of(nodes)
    return mean if abs(mean) >= 1e-5 * (nodes.weights * abs(nodes.values)).sum() else np.nan  # else it cancelled


def _log_integral(log_weight: Any, *ranges: tuple[Any, Any]) -> Any:
    """The logarithm of the integral of exp(log_weight)."""
    return _rule_in_doubles(lambda *_: 1, log_weight, ranges).log_mass


def _log_expectation(log_factor: Any, log_weight: Any, *ranges: tuple[Any, Any]) -> Any:
    """The logarithm of the mean of exp(log_factor), whose mass may lie far out in a tail of the weight."""
    tilted = _log_integral(lambda *point: log_factor(*point) + log_weight(*point), *ranges)
    rough = tilted - _log_integral(log_weight, *ranges)
    if abs(rough) < 0.1:
        return np.log1p(_expectation(lambda *point: np.expm1(log_factor(*point)), log_weight, *ranges))
    if abs(tilted) < 1e4 or not rough > -750:
        return rough
    # On common nodes, the rounding errors of a large log weight cancel.
    closer = rough + np.log(_expectation(lambda *point: np.exp(log_factor(*point) - rough), log_weight, *ranges))
    return closer if abs(closer - rough) < 1e-6 else np.nan


def _log_expectation_mp(log_factor: Any, log_weight: Any, *ranges: tuple[Real, Real]) -> Real:
    """The logarithm of the mean of exp(log_factor), whose mass may lie far out in a tail of the weight."""
    tilted = _log_integral_mp(lambda *point: log_factor(*point) + log_weight(*point), *ranges)
    untilted = _log_integral_mp(log_weight, *ranges)
    return mp.fsub(tilted, untilted, exact=True)


def _log_integral_mp(log_weight: Any, *ranges: tuple[Real, Real]) -> Real:
    """The logarithm of the integral of exp(log_weight)."""
    return _rule_mp(lambda *_: 1, log_weight, ranges).log_mass


def _for_each(function: Callable[..., Any], *values: Any) -> Any:
    """The function at each element of its broadcast arguments: every integral has nodes of its own."""
    return np.vectorize(lambda *numbers: function(*map(np.float64, numbers)), otypes=[float])(*values)


def _continued_fraction(first: Real, terms: Iterable[tuple[Real, Real]]) -> Real:
    """first + a1 / (b1 + a2 / (b2 + ...)) for the pairs (a, b), by Lentz's method."""
    value, forward, backward, quiet = first, first, mp.mpf(0), 0
    for a, b in terms:
        forward, backward = b + a / forward, 1 / (b + a * backward)
        value *= forward * backward
        quiet = 0 if abs(forward * backward - 1) > 64 * mp.eps else quiet + 1
        if quiet == 2:  # odd and even steps may differ greatly in size
            break
    return value


def _gamma_tail_mp(shape: Real, x: Real) -> Real:
    """The integral of t^(shape-1) exp(-t) from x away from the mode: to 0 (DLMF 8.7.1) or to infinity (DLMF 8.9.2)."""
    if x == 0 or x == mp.inf:
        return mp.mpf(0)
    front = mp.exp(shape * mp.log(x) - x)
    if x > shape + 1:
        fraction = ((k * (shape - k), x + 2 * k + 1 - shape) for k in itertools.count(1))
        return front / _continued_fraction(x + 1 - shape, fraction)
    total = term = 1 / mp.mpf(shape)
    for k in itertools.count(1):
        term *= x / (shape + k)
        total += term
        if not term > mp.eps * total / k:
            break
    return front * total


def _gamma_integral_mp(shape: Real, low: Real, high: Real) -> Real:
    """The integral of t^(shape-1) exp(-t) from `low` to `high`."""
    if shape <= 0 or (shape < _LARGE_SHAPE and low > shape):  # mpmath's own difference of tails can cancel to zero
        return mp.gammainc(shape, low) - (mp.gammainc(shape, high) if high != mp.inf else 0)
    first, second = _gamma_tail_mp(shape, low), _gamma_tail_mp(shape, high)
    if low <= shape + 1 < high:
        return mp.gamma(shape) - first - second
    return first - second if low > shape + 1 else second - first


def _besselk_mp(order: Real, z: Real) -> Real:
    """K(order, z), half the integral of exp(order u - z cosh u), by the trapezoid rule about its mode."""
    mode, curvature, depth = mp.asinh(order / mp.mpf(z)), mp.hypot(order, z), 0.7 * mp.mp.prec + 5
    strip = min(1.3, mp.sqrt(2 * depth / curvature))  # how far from the real line the integrand stays tame
    step = 2 * mp.pi * strip / (depth + curvature * strip**2 / 2)
    total = mp.mpf(1)
    for direction in (-step, step):
        for k in itertools.count(1):
            exponent = order * k * direction - 2 * z * mp.sinh(mode + k * direction / 2) * mp.sinh(k * direction / 2)
            if exponent < -depth:
                break
            total += mp.exp(exponent)
    return mp.exp(order * mode - curvature) * total * step / 2


def _beta_probability_mp(a: Real, b: Real, x: Real, rest: Real) -> Real:
    """The regularised incomplete beta function at x, given rest = 1 - x (DLMF 8.17.22)."""
    if x * (b + 1) > rest * (a + 1):
        return 1 - _beta_probability_mp(b, a, rest, x)

    def numerator(k: int) -> Real:
        m = k // 2
        return x * (-(a + m) * (a + b + m) if k % 2 else m * (b - m)) / ((a + k - 1) * (a + k))

    fraction = _continued_fraction(mp.mpf(1), ((numerator(k), 1) for k in itertools.count(1)))
    return x**a * rest**b / (a * mp.beta(a, b) * fraction)
