# Written by `eqaudit generate`, which will replace it. Checksum 448940275e19fa43.
"""Formulas for: Curelaru and Vodă: Some Notes on Rayleigh Distribution

They are derived from the paper's model, not copied from it.

Each quantity has two functions. `name` takes NumPy arrays and broadcasts them; it works in logarithms and ratios,
and takes any element that still loses its digits from `name_mp`. That one takes single numbers and returns as many
correct digits as `mpmath.mp.dps` asks for. The module needs NumPy, SciPy and mpmath.
"""

import functools
import inspect
from collections.abc import Callable, Iterable
from typing import Any, ParamSpec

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


@_to_working_precision
def density_mp(t: Real, lam: Real) -> Real:
    """`density` for single numbers, to mpmath's working precision."""
    t, lam = _reals(t, lam)
    _require_positive(t=t, lam=lam)
    return 2 * t * mp.exp(-(t**2) / lam**2) / lam**2


@_backed_by(density_mp)
def density(t: ArrayLike, lam: ArrayLike) -> Array:
    """The density, which must integrate to one.

        2 * t * exp(-(t**2) / lam**2) / lam**2

    Raises ValueError unless: t, lam > 0; all are finite.

    Equation (1): the printed form is equal to this.

    Equation (2), the Rayleigh law as a special case: the printed form is equal to this.

    Equation (4), the Rayleigh law as a special case: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 4 points, to a relative error of 1e-12.
    """
    t, lam = _arrays(t, lam)
    _require_positive(t=t, lam=lam)
    return 2 * t * np.exp(-(t**2) / lam**2) / lam**2


@_to_working_precision
def density_weibull_mp(t: Real, gamma: Real, p: Real) -> Real:
    """`density_weibull` for single numbers, to mpmath's working precision."""
    t, gamma, p = _reals(t, gamma, p)
    _require_positive(t=t, gamma=gamma, p=p)
    return gamma * p * t ** (p - 1) * mp.exp(_exponent_mp(-gamma * t**p))


@_backed_by(density_weibull_mp)
def density_weibull(t: ArrayLike, gamma: ArrayLike, p: ArrayLike) -> Array:
    """The density, which must integrate to one.

        gamma * p * t ** (p - 1) * exp(-gamma * t**p)

    Raises ValueError unless: t, gamma, p > 0; all are finite.

    Equation (2): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 4 points, to a relative error of 1e-12.
    """
    t, gamma, p = _arrays(t, gamma, p)
    _require_positive(t=t, gamma=gamma, p=p)
    return gamma * p * _exp_of_sum(-gamma * t**p, (p - 1) * np.log(t))


@_to_working_precision
def density_generalized_rayleigh_mp(t: Real, theta: Real, k: Real) -> Real:
    """`density_generalized_rayleigh` for single numbers, to mpmath's working precision."""
    t, theta, k = _reals(t, theta, k)
    _require_positive(t=t, theta=theta, k=k)
    return 2 * theta ** (k + 1) * t ** (2 * k + 1) * mp.exp(-theta * t**2) / mp.gamma(k + 1)


@_backed_by(density_generalized_rayleigh_mp)
def density_generalized_rayleigh(t: ArrayLike, theta: ArrayLike, k: ArrayLike) -> Array:
    """The density, which must integrate to one.

        2 * theta ** (k + 1) * t ** (2 * k + 1) * exp(-theta * t**2) / gamma(k + 1)

    Raises ValueError unless: t, theta, k > 0; all are finite.

    Equation (4): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 4 points, to a relative error of 1e-12.
    """
    t, theta, k = _arrays(t, theta, k)
    _require_positive(t=t, theta=theta, k=k)
    factor = theta * t**2
    return 2 * theta * t * _exp_of_sum(-factor, k * np.log(factor), -special.gammaln(k + 1))


@_to_working_precision
def cdf_of_the_minimum_f_t_lambda_xi_mp(
    alpha_t: Real,
    beta_t: Real,
    r_xi: Real,
    s_xi: Real,
    t: Real,
    n: Real,
    lam: Real,
) -> Real:
    """`cdf_of_the_minimum_f_t_lambda_xi` for single numbers, to mpmath's working precision."""
    alpha_t, beta_t, r_xi, s_xi, t, n, lam = _reals(alpha_t, beta_t, r_xi, s_xi, t, n, lam)
    _require_positive(alpha_t=alpha_t, beta_t=beta_t, r_xi=r_xi, s_xi=s_xi, t=t, n=n, lam=lam)
    _require_whole(n=n)
    return -mp.expm1(n * (alpha_t * r_xi + beta_t + s_xi - t**2 / lam**2))


@_backed_by(cdf_of_the_minimum_f_t_lambda_xi_mp)
def cdf_of_the_minimum_f_t_lambda_xi(
    alpha_t: ArrayLike,
    beta_t: ArrayLike,
    r_xi: ArrayLike,
    s_xi: ArrayLike,
    t: ArrayLike,
    n: ArrayLike,
    lam: ArrayLike,
) -> Array:
    r"""The distribution function of the least observation.

        1 - exp(n * (alpha_t * r_xi + beta_t + s_xi - t**2 / lam**2))

    where
        alpha_t = \alpha(t)
        beta_t = \beta(t)
        r_xi = r(\xi)
        s_xi = s(\xi)

    Raises ValueError unless: alpha_t, beta_t, r_xi, s_xi, t, n, lam > 0; n whole; all are finite.

    Equation (9): the printed form is wrong: it lacks `1 -`. Mended, it reads $F_{o}(t) = 1 - [1 - F(t; \lambda,
    \xi)]^{n} = 1 - exp(-n t^{2}/\lambda^{2}) [P(t; \xi)]^{n} = 1 - exp(-n t^{2}/\lambda^{2}) \cdot exp\{ n
    \alpha(t) r(\xi) + n \beta(t) + n s(\xi) \}$.

    Equation (10): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 6 points, to a relative error of 1e-12.
    """
    alpha_t, beta_t, r_xi, s_xi, t, n, lam = _arrays(alpha_t, beta_t, r_xi, s_xi, t, n, lam)
    _require_positive(alpha_t=alpha_t, beta_t=beta_t, r_xi=r_xi, s_xi=s_xi, t=t, n=n, lam=lam)
    _require_whole(n=n)
    return -np.expm1(n * (alpha_t * r_xi + beta_t + s_xi - t**2 / lam**2))


@_to_working_precision
def mean_mp(lam: Real) -> Real:
    """`mean` for single numbers, to mpmath's working precision."""
    (lam,) = _reals(lam)
    _require_positive(lam=lam)
    return mp.sqrt(mp.pi) * lam / 2


@_backed_by(mean_mp)
def mean(lam: ArrayLike) -> Array:
    """The mean of the variable.

        sqrt(pi) * lam / 2

    Raises ValueError unless: lam > 0; all are finite.

    Equation (11), mean: the printed form is equal to this.

    Verified against its definition at 5 points, to a relative error of 1e-12.
    """
    (lam,) = _arrays(lam)
    _require_positive(lam=lam)
    return np.sqrt(np.pi) * lam / 2


@_to_working_precision
def variance_mp(lam: Real) -> Real:
    """`variance` for single numbers, to mpmath's working precision."""
    (lam,) = _reals(lam)
    _require_positive(lam=lam)
    return lam**2 * (1 - mp.pi / 4)


@_backed_by(variance_mp)
def variance(lam: ArrayLike) -> Array:
    """The variance of the variable.

        lam**2 * (1 - pi / 4)

    Raises ValueError unless: lam > 0; all are finite.

    Equation (11), variance: the printed form is equal to this.

    Verified against its definition at 5 points, to a relative error of 1e-09.
    """
    (lam,) = _arrays(lam)
    _require_positive(lam=lam)
    return lam**2 * (1 - np.pi / 4)


@_to_working_precision
def density_of_a_transform_t_2_mp(t: Real, lam: Real) -> Real:
    """`density_of_a_transform_t_2` for single numbers, to mpmath's working precision."""
    t, lam = _reals(t, lam)
    _require_positive(t=t, lam=lam)
    return mp.exp(-t / lam**2) / lam**2


@_backed_by(density_of_a_transform_t_2_mp)
def density_of_a_transform_t_2(t: ArrayLike, lam: ArrayLike) -> Array:
    """The density of $t^2$.

        exp(-t / lam**2) / lam**2

    Raises ValueError unless: t, lam > 0; all are finite.

    Equation (12): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 4 points, to a relative error of 1e-12.
    """
    t, lam = _arrays(t, lam)
    _require_positive(t=t, lam=lam)
    return np.exp(-t / lam**2) / lam**2


@_to_working_precision
def mle_lambda_2_mp(t: Iterable[Real]) -> Real:
    """`mle_lambda_2` for single numbers, to mpmath's working precision."""
    t = _sample_mp(t, "t")
    (n,) = _reals(len(t))
    _require_positive(t=t)
    total = _total_mp(lambda t_i: t_i**2, t)
    return total / n


@_backed_by(mle_lambda_2_mp, "t")
def mle_lambda_2(t: ArrayLike) -> Array:
    r"""The maximum likelihood estimate of $\lambda^2$.

        sum(t[i] ** 2, i = 1..n) / n

    where
        t holds n values

    Raises ValueError unless: t > 0; all are finite.

    Equation (13): the printed form is equal to this.

    The paper, after (25), the complete sample: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    t = _sample(t, "t")
    (n,) = _arrays(len(t))
    _require_positive(t=t)
    total = _total(lambda t_i: t_i**2, t)
    return total / n


@_to_working_precision
def mean_frac_1_n_sum_i_1_n_t_i_2_mp(lam: Real) -> Real:
    """`mean_frac_1_n_sum_i_1_n_t_i_2` for single numbers, to mpmath's working precision."""
    (lam,) = _reals(lam)
    _require_positive(lam=lam)
    return lam**2


@_backed_by(mean_frac_1_n_sum_i_1_n_t_i_2_mp)
def mean_frac_1_n_sum_i_1_n_t_i_2(lam: ArrayLike) -> Array:
    r"""The mean of $\frac{1}{n} \sum_{i=1}^{n} t_i^2$.

        lam**2

    Raises ValueError unless: lam > 0; all are finite.

    Equation (13), unbiased: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    (lam,) = _arrays(lam)
    _require_positive(lam=lam)
    return lam**2


@_to_working_precision
def cramer_rao_bound_lambda_2_mp(n: Real, lam: Real) -> Real:
    """`cramer_rao_bound_lambda_2` for single numbers, to mpmath's working precision."""
    n, lam = _reals(n, lam)
    _require_positive(n=n, lam=lam)
    _require_whole(n=n)
    return lam**4 / n


@_backed_by(cramer_rao_bound_lambda_2_mp)
def cramer_rao_bound_lambda_2(n: ArrayLike, lam: ArrayLike) -> Array:
    r"""The least variance of an unbiased estimator of $\lambda^2$.

        lam**4 / n

    Raises ValueError unless: n, lam > 0; n whole; all are finite.

    Equation (13), minimum variance: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 8 points, to a relative error of 1e-12.
    """
    n, lam = _arrays(n, lam)
    _require_positive(n=n, lam=lam)
    _require_whole(n=n)
    return lam**4 / n


@_to_working_precision
def risk_unbiased_multiple_quadratic_mp(t: Real) -> Real:
    """`risk_unbiased_multiple_quadratic` for single numbers, to mpmath's working precision."""
    (t,) = _reals(t)
    _require_positive(t=t)
    return mp.sqrt(mp.pi) * t / 2


@_backed_by(risk_unbiased_multiple_quadratic_mp)
def risk_unbiased_multiple_quadratic(t: ArrayLike) -> Array:
    r"""The multiple of $t$ that is risk-unbiased for $\lambda$ under quadratic loss.

        sqrt(pi) * t / 2

    Raises ValueError unless: t > 0; all are finite.

    Equation (14): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    (t,) = _arrays(t)
    _require_positive(t=t)
    return np.sqrt(np.pi) * t / 2


@_to_working_precision
def variance_b_t_mp(lam: Real) -> Real:
    """`variance_b_t` for single numbers, to mpmath's working precision."""
    (lam,) = _reals(lam)
    _require_positive(lam=lam)
    return mp.pi * lam**2 * (4 - mp.pi) / 16


@_backed_by(variance_b_t_mp)
def variance_b_t(lam: ArrayLike) -> Array:
    """The variance of $b(t)$.

        pi * lam**2 * (4 - pi) / 16

    Raises ValueError unless: lam > 0; all are finite.

    Equation (17): the printed form is equal to this.

    Verified against its definition at 5 points, to a relative error of 1e-09.
    """
    (lam,) = _arrays(lam)
    _require_positive(lam=lam)
    return np.pi * lam**2 * (4 - np.pi) / 16


@_to_working_precision
def likelihood_doubly_censored_mp(t: Iterable[Real], k: Real, m: Real, n: Real, lam: Real) -> Real:
    """`likelihood_doubly_censored` for single numbers, to mpmath's working precision."""
    t = np.sort(_sample_mp(t, "t"))
    k, m, n, lam = _reals(k, m, n, lam)
    _require_positive(t=t, k=k, m=m, n=n, lam=lam)
    _require_whole(k=k, m=m, n=n)
    _require(len(t) == k + 1, "len(t) == k + 1")
    _require(k + m <= n, "k + m <= n")

    def summand(t_i: Real) -> Real:
        return mp.log(2 * t_i * mp.exp(-(t_i**2) / lam**2) / lam**2)

    total = _total_mp(summand, t)
    power = (-mp.expm1(-(_element(t, 1) ** 2) / lam**2)) ** (m - 1)
    return power * mp.exp(-(n - k - m) * _element(t, k + 1) ** 2 / lam**2) * mp.exp(_exponent_mp(total))


@_backed_by(likelihood_doubly_censored_mp, "t")
def likelihood_doubly_censored(t: ArrayLike, k: ArrayLike, m: ArrayLike, n: ArrayLike, lam: ArrayLike) -> Array:
    """The likelihood.

        (1 - exp(-(t[1] ** 2) / lam**2)) ** (m - 1) * exp(-(n - k - m) * t[k + 1] ** 2 / lam**2) * product(2 *
            exp(-(t[i] ** 2) / lam**2) * t[i] / lam**2, i = 1..k + 1)

    where
        t holds k + 1 values, from number m of the ordered sample on

    Raises ValueError unless: k + m <= n; t, k, m, n, lam > 0; k, m, n whole; all are finite.

    Equation (19): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 4 points, to a relative error of 1e-12.
    """
    t = np.sort(_sample(t, "t"))
    k, m, n, lam = _arrays(k, m, n, lam)
    _require_positive(t=t, k=k, m=m, n=n, lam=lam)
    _require_whole(k=k, m=m, n=n)
    _require(len(t) == k + 1, "len(t) == k + 1")
    _require(k + m <= n, "k + m <= n")
    total = _total(lambda t_i: np.log(2 * t_i / lam**2) - t_i**2 / lam**2, t)
    product = _exp_of_sum(total, -(n - k - m) * _element(t, k + 1) ** 2 / lam**2)
    return product * (-np.expm1(-(_element(t, 1) ** 2) / lam**2)) ** (m - 1)


@_to_working_precision
def log_likelihood_doubly_censored_mp(t: Iterable[Real], k: Real, m: Real, n: Real, lam: Real) -> Real:
    """`log_likelihood_doubly_censored` for single numbers, to mpmath's working precision."""
    t = np.sort(_sample_mp(t, "t"))
    k, m, n, lam = _reals(k, m, n, lam)
    _require_positive(t=t, k=k, m=m, n=n, lam=lam)
    _require_whole(k=k, m=m, n=n)
    _require(len(t) == k + 1, "len(t) == k + 1")
    _require(k + m <= n, "k + m <= n")

    def summands(t_i: Real) -> tuple[Real, ...]:
        return mp.log(t_i), t_i**2

    total, total_2 = _totals_mp(summands, t)
    term = total + (k + 1) * (mp.log(2) - 2 * mp.log(lam)) - total_2 / lam**2
    factor = (m - 1) * _log1mexp_mp(-(_element(t, 1) ** 2) / lam**2)
    return factor + term - (n - k - m) * _element(t, k + 1) ** 2 / lam**2


@_backed_by(log_likelihood_doubly_censored_mp, "t")
def log_likelihood_doubly_censored(t: ArrayLike, k: ArrayLike, m: ArrayLike, n: ArrayLike, lam: ArrayLike) -> Array:
    r"""The log-likelihood.

        (k + 1) * (log(2) - 2 * log(lam)) + (m - 1) * log(1 - exp(-(t[1] ** 2) / lam**2)) + sum(log(t[i]), i = 1..k
            + 1) - (n - k - m) * t[k + 1] ** 2 / lam**2 - sum(t[i] ** 2, i = 1..k + 1) / lam**2

    where
        t holds k + 1 values, from number m of the ordered sample on

    Raises ValueError unless: k + m <= n; t, k, m, n, lam > 0; k, m, n whole; all are finite.

    Equation (20): the printed form is equal to this.

    Equation (21): the printed form is wrong: it has `1` for `m`. Mended, it reads $ln L = (n - m - k) \cdot
    \left(-\frac{t_{(m+k)}^{2}}{\lambda^{2}} \right) + (m-1)ln[1 - exp\{-t_{(m)}^{2}/\lambda^{2}\}] +
    \sum_{i=m}^{m+k} \left(ln \frac{2}{\lambda^{2}} + ln t_{(i)} - \frac{t_{(i)}^{2}}{\lambda^{2}} \right)$.

    Verified against its formula in ball arithmetic at 7 points, to a relative error of 1e-09.
    """
    t = np.sort(_sample(t, "t"))
    k, m, n, lam = _arrays(k, m, n, lam)
    _require_positive(t=t, k=k, m=m, n=n, lam=lam)
    _require_whole(k=k, m=m, n=n)
    _require(len(t) == k + 1, "len(t) == k + 1")
    _require(k + m <= n, "k + m <= n")

    def summands(t_i: Array) -> tuple[Array, ...]:
        return np.log(t_i), t_i**2

    total, total_2 = _totals(summands, t)
    term = total + (k + 1) * (np.log(2) - 2 * np.log(lam)) - total_2 / lam**2
    return term + (m - 1) * _log1mexp(-(_element(t, 1) ** 2) / lam**2) - (n - k - m) * _element(t, k + 1) ** 2 / lam**2


@_to_working_precision
def log_likelihood_derivative_lambda_2_doubly_censored_mp(
    t: Iterable[Real],
    k: Real,
    m: Real,
    n: Real,
    lam: Real,
) -> Real:
    """`log_likelihood_derivative_lambda_2_doubly_censored` for single numbers, to mpmath's working precision."""
    t = np.sort(_sample_mp(t, "t"))
    k, m, n, lam = _reals(k, m, n, lam)
    _require_positive(t=t, k=k, m=m, n=n, lam=lam)
    _require_whole(k=k, m=m, n=n)
    _require(len(t) == k + 1, "len(t) == k + 1")
    _require(k + m <= n, "k + m <= n")
    total = _total_mp(lambda t_i: t_i**2, t)
    square = _element(t, 1) ** 2
    factor = -square / lam**2
    factor_2 = square * (m - 1) * mp.exp(factor) / (lam**4 * mp.expm1(factor))
    return factor_2 + total / lam**4 + (n - k - m) * _element(t, k + 1) ** 2 / lam**4 - (k + 1) / lam**2


@_backed_by(log_likelihood_derivative_lambda_2_doubly_censored_mp, "t")
def log_likelihood_derivative_lambda_2_doubly_censored(
    t: ArrayLike,
    k: ArrayLike,
    m: ArrayLike,
    n: ArrayLike,
    lam: ArrayLike,
) -> Array:
    r"""The derivative of the log-likelihood in $\lambda^2$.

        (n - k - m) * t[k + 1] ** 2 / lam**4 + sum(t[i] ** 2, i = 1..k + 1) / lam**4 - (k + 1) / lam**2 - (m - 1) *
            exp(-(t[1] ** 2) / lam**2) * t[1] ** 2 / (lam**4 * (1 - exp(-(t[1] ** 2) / lam**2)))

    where
        t holds k + 1 values, from number m of the ordered sample on

    Raises ValueError unless: k + m <= n; t, k, m, n, lam > 0; k, m, n whole; all are finite.

    Equation (22): the printed form, $\frac{\partial ln L}{\partial (\lambda^{2})} = (n - m - k) \cdot
    \left(\frac{t_{(m+k)}^{2}}{\lambda^{4}} \right) + (m-1) \cdot \frac{\frac{1}{\lambda^{4}} t_{(m)}^{2}
    exp\{-t_{(m)}^{2}/\lambda^{2}\}}{1 - exp\{-t_{(m)}^{2}/\lambda^{2}\}} - (k+1) \cdot \frac{1}{\lambda^{2}} +
    \frac{1}{\lambda^{4}} \cdot \sum_{i=1}^{m+k} t_{(i)}^{2}$, is wrong, and no small change mends it.

    Equation (23): the printed form, $(n-m-k)\frac{t_{(m+k)}^2}{\hat{\lambda}^4} - \frac{m-1}{2\hat{\lambda}^2}
    \cdot t_{(m)} \Lambda(t_{(m)}) - \frac{k+1}{\hat{\lambda}^2} + \frac{1}{\hat{\lambda}^4} \cdot \sum_{i=m}^{m+k}
    t_{(i)}^2 = 0$, is wrong, and no small change mends it.

    Verified against its formula in ball arithmetic at 7 points, to a relative error of 1e-09.
    """
    t = np.sort(_sample(t, "t"))
    k, m, n, lam = _arrays(k, m, n, lam)
    _require_positive(t=t, k=k, m=m, n=n, lam=lam)
    _require_whole(k=k, m=m, n=n)
    _require(len(t) == k + 1, "len(t) == k + 1")
    _require(k + m <= n, "k + m <= n")
    total = _total(lambda t_i: t_i**2, t)
    square = _element(t, 1) ** 2
    factor = -square / lam**2
    factor_2 = square * (m - 1) * np.exp(factor) / (lam**4 * np.expm1(factor))
    return factor_2 + total / lam**4 + (n - k - m) * _element(t, k + 1) ** 2 / lam**4 - (k + 1) / lam**2


@_to_working_precision
def hazard_mp(t: Real, lam: Real) -> Real:
    """`hazard` for single numbers, to mpmath's working precision."""
    t, lam = _reals(t, lam)
    _require_positive(t=t, lam=lam)
    return 2 * t / lam**2


@_backed_by(hazard_mp)
def hazard(t: ArrayLike, lam: ArrayLike) -> Array:
    """The hazard rate.

        2 * t / lam**2

    Raises ValueError unless: t, lam > 0; all are finite.

    Equation (24): the printed form is equal to this.

    Verified against its definition at 4 points, to a relative error of 1e-12.
    """
    t, lam = _arrays(t, lam)
    _require_positive(t=t, lam=lam)
    return 2 * t / lam**2


@_to_working_precision
def log_likelihood_ratio_mp(t: Iterable[Real], lambda_1: Real, lambda_o: Real) -> Real:
    """`log_likelihood_ratio` for single numbers, to mpmath's working precision."""
    t = _sample_mp(t, "t")
    lambda_1, lambda_o = _reals(lambda_1, lambda_o)
    (n,) = _reals(len(t))
    _require_positive(t=t, lambda_1=lambda_1, lambda_o=lambda_o)
    total = _total_mp(lambda t_i: t_i**2, t)
    return total * (1 / lambda_o**2 - 1 / lambda_1**2) + 2 * n * mp.log(lambda_o / lambda_1)


@_backed_by(log_likelihood_ratio_mp, "t")
def log_likelihood_ratio(t: ArrayLike, lambda_1: ArrayLike, lambda_o: ArrayLike) -> Array:
    """The log of the likelihood ratio after $n$ observations.

        2 * n * log(lambda_o / lambda_1) + (1 / lambda_o**2 - 1 / lambda_1**2) * sum(t[i] ** 2, i = 1..n)

    where
        t holds n values

    Raises ValueError unless: t, lambda_1, lambda_o > 0; all are finite.

    Equation (27): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    t = _sample(t, "t")
    lambda_1, lambda_o = _arrays(lambda_1, lambda_o)
    (n,) = _arrays(len(t))
    _require_positive(t=t, lambda_1=lambda_1, lambda_o=lambda_o)
    total = _total(lambda t_i: t_i**2, t)
    return total * (1 / lambda_o**2 - 1 / lambda_1**2) + 2 * n * np.log(lambda_o / lambda_1)


@_to_working_precision
def operating_characteristic_mp(alpha: Real, b: Real, beta: Real) -> Real:
    """`operating_characteristic` for single numbers, to mpmath's working precision."""
    alpha, b, beta = _reals(alpha, b, beta)
    _require_positive(alpha=alpha, beta=beta)
    _require_finite(b=b)
    factor = (1 - beta) / alpha
    return mp.expm1(b * mp.log(factor)) / (factor**b - (beta / (1 - alpha)) ** b)


@_backed_by(operating_characteristic_mp)
def operating_characteristic(alpha: ArrayLike, b: ArrayLike, beta: ArrayLike) -> Array:
    """The chance of accepting the null hypothesis.

        (((1 - beta) / alpha) ** b - 1) / (((1 - beta) / alpha) ** b - (beta / (1 - alpha)) ** b)

    Raises ValueError unless: alpha, beta > 0; all are finite.

    Equation (28): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 3 points, to a relative error of 1e-12.
    """
    alpha, b, beta = _arrays(alpha, b, beta)
    _require_positive(alpha=alpha, beta=beta)
    _require_finite(b=b)
    factor = b * np.log((1 - beta) / alpha)
    return np.expm1(factor) / _add(np.exp(factor), -np.exp(b * np.log(beta / (1 - alpha))))


@_to_working_precision
def upper_threshold_mp(alpha: Real, beta: Real) -> Real:
    """`upper_threshold` for single numbers, to mpmath's working precision."""
    alpha, beta = _reals(alpha, beta)
    _require_positive(alpha=alpha, beta=beta)
    return (1 - beta) / alpha


@_backed_by(upper_threshold_mp)
def upper_threshold(alpha: ArrayLike, beta: ArrayLike) -> Array:
    """The likelihood ratio at which the null hypothesis is rejected.

        (1 - beta) / alpha

    Raises ValueError unless: alpha, beta > 0; all are finite.

    Equation (28), A: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    alpha, beta = _arrays(alpha, beta)
    _require_positive(alpha=alpha, beta=beta)
    return (1 - beta) / alpha


@_to_working_precision
def lower_threshold_mp(alpha: Real, beta: Real) -> Real:
    """`lower_threshold` for single numbers, to mpmath's working precision."""
    alpha, beta = _reals(alpha, beta)
    _require_positive(alpha=alpha, beta=beta)
    return beta / (1 - alpha)


@_backed_by(lower_threshold_mp)
def lower_threshold(alpha: ArrayLike, beta: ArrayLike) -> Array:
    """The likelihood ratio at which the null hypothesis is accepted.

        beta / (1 - alpha)

    Raises ValueError unless: alpha, beta > 0; all are finite.

    Equation (28), B: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    alpha, beta = _arrays(alpha, beta)
    _require_positive(alpha=alpha, beta=beta)
    return beta / (1 - alpha)


@_to_working_precision
def increment_mgf_mp(lam: Real, b: Real, lambda_1: Real, lambda_o: Real) -> Real:
    """`increment_mgf` for single numbers, to mpmath's working precision."""
    lam, b, lambda_1, lambda_o = _reals(lam, b, lambda_1, lambda_o)
    _require_positive(lam=lam, lambda_1=lambda_1, lambda_o=lambda_o)
    _require_finite(b=b)
    _require(
        lam**2 * b * (1 / lambda_o**2 - 1 / lambda_1**2) < 1,
        "lam**2 * b * (1 / lambda_o**2 - 1 / lambda_1**2) < 1",
    )
    return (lambda_o / lambda_1) ** (2 * b) / (1 - lam**2 * b * (1 / lambda_o**2 - 1 / lambda_1**2))


@_backed_by(increment_mgf_mp)
def increment_mgf(lam: ArrayLike, b: ArrayLike, lambda_1: ArrayLike, lambda_o: ArrayLike) -> Array:
    r"""The left side of Wald's equation.

        (lambda_o / lambda_1) ** (2 * b) / (1 - lam**2 * b * (1 / lambda_o**2 - 1 / lambda_1**2))

    Raises ValueError unless: lam**2 * b * (1 / lambda_o**2 - 1 / lambda_1**2) < 1; lam, lambda_1, lambda_o > 0; all
    are finite.

    Equation (29): the printed form is equal to this.

    Equation (32): the printed form, $E\left(e^{bz}\right) = C \int_{0}^{\infty} t
    \exp\left[-\left(\frac{b}{\lambda_{1}^{2}} - \frac{b}{\lambda_{o}^{2}} + \frac{1}{\lambda^{2}}\right)
    t^{2}\right] dt$, is wrong, and no small change mends it.

    Equation (33): the printed form, $E\left(e^{zb}\right) = \frac{1}{\lambda^2}
    \left(\frac{\lambda_o}{\lambda_1}\right)^{2b} \left(\frac{b}{\lambda_1^2} - \frac{b}{\lambda_o^2}\right)^{-1} =
    1$, is wrong, and no small change mends it.

    Verified against its definition at 5 points, to a relative error of 1e-12.
    """
    lam, b, lambda_1, lambda_o = _arrays(lam, b, lambda_1, lambda_o)
    _require_positive(lam=lam, lambda_1=lambda_1, lambda_o=lambda_o)
    _require_finite(b=b)
    _require(
        lam**2 * b * (1 / lambda_o**2 - 1 / lambda_1**2) < 1,
        "lam**2 * b * (1 / lambda_o**2 - 1 / lambda_1**2) < 1",
    )
    return (lambda_o / lambda_1) ** (2 * b) / _add(-(lam**2) * b * _add(1 / lambda_o**2, -1 / lambda_1**2), 1)


@_to_working_precision
def increment_mp(t: Real, lambda_1: Real, lambda_o: Real) -> Real:
    """`increment` for single numbers, to mpmath's working precision."""
    t, lambda_1, lambda_o = _reals(t, lambda_1, lambda_o)
    _require_positive(t=t, lambda_1=lambda_1, lambda_o=lambda_o)
    return t**2 * (1 / lambda_o**2 - 1 / lambda_1**2) + 2 * mp.log(lambda_o / lambda_1)


@_backed_by(increment_mp)
def increment(t: ArrayLike, lambda_1: ArrayLike, lambda_o: ArrayLike) -> Array:
    """The log of one observation's likelihood ratio.

        t**2 * (1 / lambda_o**2 - 1 / lambda_1**2) + 2 * log(lambda_o / lambda_1)

    Raises ValueError unless: t, lambda_1, lambda_o > 0; all are finite.

    Equation (30): the printed form is equal to this.

    Equation (31): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    t, lambda_1, lambda_o = _arrays(t, lambda_1, lambda_o)
    _require_positive(t=t, lambda_1=lambda_1, lambda_o=lambda_o)
    return _add(t**2 * _add(1 / lambda_o**2, -1 / lambda_1**2), 2 * np.log(lambda_o / lambda_1))


@_to_working_precision
def parameter_at_the_root_lambda_2_mp(b: Real, lambda_1: Real, lambda_o: Real) -> Real:
    """`parameter_at_the_root_lambda_2` for single numbers, to mpmath's working precision."""
    b, lambda_1, lambda_o = _reals(b, lambda_1, lambda_o)
    _require_positive(lambda_1=lambda_1, lambda_o=lambda_o)
    _require_finite(b=b)
    return -mp.expm1(2 * b * mp.log(lambda_o / lambda_1)) / (b * (1 / lambda_o**2 - 1 / lambda_1**2))


@_backed_by(parameter_at_the_root_lambda_2_mp)
def parameter_at_the_root_lambda_2(b: ArrayLike, lambda_1: ArrayLike, lambda_o: ArrayLike) -> Array:
    r"""The $\lambda^2$ at which a given root solves Wald's equation.

        -((lambda_o / lambda_1) ** (2 * b) - 1) / (b * (1 / lambda_o**2 - 1 / lambda_1**2))

    Raises ValueError unless: lambda_1, lambda_o > 0; all are finite.

    Equation (34): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    b, lambda_1, lambda_o = _arrays(b, lambda_1, lambda_o)
    _require_positive(lambda_1=lambda_1, lambda_o=lambda_o)
    _require_finite(b=b)
    return -np.expm1(-2 * b * np.log(lambda_1 / lambda_o)) / (b * _add(1 / lambda_o**2, -1 / lambda_1**2))


@_to_working_precision
def average_sample_number_mp(lam: Real, alpha: Real, b: Real, beta: Real, lambda_1: Real, lambda_o: Real) -> Real:
    """`average_sample_number` for single numbers, to mpmath's working precision."""
    lam, alpha, b, beta, lambda_1, lambda_o = _reals(lam, alpha, b, beta, lambda_1, lambda_o)
    _require_positive(lam=lam, alpha=alpha, beta=beta, lambda_1=lambda_1, lambda_o=lambda_o)
    _require_finite(b=b)
    factor = beta / (1 - alpha)
    factor_2 = (1 - beta) / alpha
    log_factor = mp.log(factor_2)
    factor_3 = mp.expm1(log_factor * b) / (factor_2**b - factor**b)
    term = lam**2 * (1 / lambda_o**2 - 1 / lambda_1**2) + 2 * mp.log(lambda_o / lambda_1)
    return (factor_3 * mp.log(factor) + log_factor * (1 - factor_3)) / term


@_backed_by(average_sample_number_mp)
def average_sample_number(
    lam: ArrayLike,
    alpha: ArrayLike,
    b: ArrayLike,
    beta: ArrayLike,
    lambda_1: ArrayLike,
    lambda_o: ArrayLike,
) -> Array:
    r"""The average sample number.

        ((((1 - beta) / alpha) ** b - 1) * log(beta / (1 - alpha)) / (((1 - beta) / alpha) ** b - (beta / (1 -
            alpha)) ** b) + (1 - (((1 - beta) / alpha) ** b - 1) / (((1 - beta) / alpha) ** b - (beta / (1 - alpha))
            ** b)) * log((1 - beta) / alpha)) / (lam**2 * (1 / lambda_o**2 - 1 / lambda_1**2) + 2 * log(lambda_o /
            lambda_1))

    Raises ValueError unless: lam, alpha, beta, lambda_1, lambda_o > 0; all are finite.

    Equation (35): the printed form is equal to this.

    Equation (39): the printed form is wrong: it lacks `-`. Mended, it reads $E_{\lambda}(n) \doteq \frac{b_2 + (b_1
    - b_2) L(\lambda)}{-q + \lambda^2}$.

    Verified against its formula in ball arithmetic at 3 points, to a relative error of 1e-12.
    """
    lam, alpha, b, beta, lambda_1, lambda_o = _arrays(lam, alpha, b, beta, lambda_1, lambda_o)
    _require_positive(lam=lam, alpha=alpha, beta=beta, lambda_1=lambda_1, lambda_o=lambda_o)
    _require_finite(b=b)
    logarithm = np.log(beta / (1 - alpha))
    logarithm_2 = np.log((1 - beta) / alpha)
    factor = np.expm1(logarithm_2 * b) / _add(np.exp(logarithm_2 * b), -np.exp(logarithm * b))
    difference = _add(lam**2 * _add(1 / lambda_o**2, -1 / lambda_1**2), 2 * np.log(lambda_o / lambda_1))
    return _add(factor * logarithm, logarithm_2 * _add(-factor, 1)) / difference


@_to_working_precision
def mean_increment_mp(lam: Real, lambda_1: Real, lambda_o: Real) -> Real:
    """`mean_increment` for single numbers, to mpmath's working precision."""
    lam, lambda_1, lambda_o = _reals(lam, lambda_1, lambda_o)
    _require_positive(lam=lam, lambda_1=lambda_1, lambda_o=lambda_o)
    return lam**2 * (1 / lambda_o**2 - 1 / lambda_1**2) + 2 * mp.log(lambda_o / lambda_1)


@_backed_by(mean_increment_mp)
def mean_increment(lam: ArrayLike, lambda_1: ArrayLike, lambda_o: ArrayLike) -> Array:
    """The mean of one observation's log-likelihood ratio.

        lam**2 * (1 / lambda_o**2 - 1 / lambda_1**2) + 2 * log(lambda_o / lambda_1)

    Raises ValueError unless: lam, lambda_1, lambda_o > 0; all are finite.

    Equation (36): the printed form is equal to this.

    Equation (38): the printed form is equal to this.

    Verified against its definition at 5 points, to a relative error of 1e-12.
    """
    lam, lambda_1, lambda_o = _arrays(lam, lambda_1, lambda_o)
    _require_positive(lam=lam, lambda_1=lambda_1, lambda_o=lambda_o)
    return _add(lam**2 * _add(1 / lambda_o**2, -1 / lambda_1**2), 2 * np.log(lambda_o / lambda_1))


@_to_working_precision
def acceptance_intercept_mp(alpha: Real, beta: Real, lambda_1: Real, lambda_o: Real) -> Real:
    """`acceptance_intercept` for single numbers, to mpmath's working precision."""
    alpha, beta, lambda_1, lambda_o = _reals(alpha, beta, lambda_1, lambda_o)
    _require_positive(alpha=alpha, beta=beta, lambda_1=lambda_1, lambda_o=lambda_o)
    return mp.log(beta / (1 - alpha)) / (1 / lambda_o**2 - 1 / lambda_1**2)


@_backed_by(acceptance_intercept_mp)
def acceptance_intercept(alpha: ArrayLike, beta: ArrayLike, lambda_1: ArrayLike, lambda_o: ArrayLike) -> Array:
    """The intercept of the line at which the null hypothesis is accepted.

        log(beta / (1 - alpha)) / (1 / lambda_o**2 - 1 / lambda_1**2)

    Raises ValueError unless: alpha, beta, lambda_1, lambda_o > 0; all are finite.

    Equation (40), lower intercept: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 3 points, to a relative error of 1e-12.
    """
    alpha, beta, lambda_1, lambda_o = _arrays(alpha, beta, lambda_1, lambda_o)
    _require_positive(alpha=alpha, beta=beta, lambda_1=lambda_1, lambda_o=lambda_o)
    return np.log(beta / (1 - alpha)) / _add(1 / lambda_o**2, -1 / lambda_1**2)


@_to_working_precision
def rejection_intercept_mp(alpha: Real, beta: Real, lambda_1: Real, lambda_o: Real) -> Real:
    """`rejection_intercept` for single numbers, to mpmath's working precision."""
    alpha, beta, lambda_1, lambda_o = _reals(alpha, beta, lambda_1, lambda_o)
    _require_positive(alpha=alpha, beta=beta, lambda_1=lambda_1, lambda_o=lambda_o)
    return mp.log((1 - beta) / alpha) / (1 / lambda_o**2 - 1 / lambda_1**2)


@_backed_by(rejection_intercept_mp)
def rejection_intercept(alpha: ArrayLike, beta: ArrayLike, lambda_1: ArrayLike, lambda_o: ArrayLike) -> Array:
    """The intercept of the line at which the null hypothesis is rejected.

        log((1 - beta) / alpha) / (1 / lambda_o**2 - 1 / lambda_1**2)

    Raises ValueError unless: alpha, beta, lambda_1, lambda_o > 0; all are finite.

    Equation (40), upper intercept: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 4 points, to a relative error of 1e-12.
    """
    alpha, beta, lambda_1, lambda_o = _arrays(alpha, beta, lambda_1, lambda_o)
    _require_positive(alpha=alpha, beta=beta, lambda_1=lambda_1, lambda_o=lambda_o)
    return np.log((1 - beta) / alpha) / _add(1 / lambda_o**2, -1 / lambda_1**2)


@_to_working_precision
def boundary_slope_mp(lambda_1: Real, lambda_o: Real) -> Real:
    """`boundary_slope` for single numbers, to mpmath's working precision."""
    lambda_1, lambda_o = _reals(lambda_1, lambda_o)
    _require_positive(lambda_1=lambda_1, lambda_o=lambda_o)
    return -2 * mp.log(lambda_o / lambda_1) / (1 / lambda_o**2 - 1 / lambda_1**2)


@_backed_by(boundary_slope_mp)
def boundary_slope(lambda_1: ArrayLike, lambda_o: ArrayLike) -> Array:
    """The slope of the boundaries against $n$.

        -2 * log(lambda_o / lambda_1) / (1 / lambda_o**2 - 1 / lambda_1**2)

    Raises ValueError unless: lambda_1, lambda_o > 0; all are finite.

    Equation (40), slope: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    lambda_1, lambda_o = _arrays(lambda_1, lambda_o)
    _require_positive(lambda_1=lambda_1, lambda_o=lambda_o)
    return -2 * np.log(lambda_o / lambda_1) / _add(1 / lambda_o**2, -1 / lambda_1**2)


@_to_working_precision
def density_first_sample_mp(x: Real, theta: Real) -> Real:
    """`density_first_sample` for single numbers, to mpmath's working precision."""
    x, theta = _reals(x, theta)
    _require_positive(x=x, theta=theta)
    return 2 * x * mp.exp(-(x**2) / theta**2) / theta**2


@_backed_by(density_first_sample_mp)
def density_first_sample(x: ArrayLike, theta: ArrayLike) -> Array:
    """The density, which must integrate to one.

        2 * x * exp(-(x**2) / theta**2) / theta**2

    Raises ValueError unless: x, theta > 0; all are finite.

    Equation (42): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 4 points, to a relative error of 1e-12.
    """
    x, theta = _arrays(x, theta)
    _require_positive(x=x, theta=theta)
    return 2 * x * np.exp(-(x**2) / theta**2) / theta**2


@_to_working_precision
def density_second_sample_mp(y: Real, omega: Real) -> Real:
    """`density_second_sample` for single numbers, to mpmath's working precision."""
    y, omega = _reals(y, omega)
    _require_positive(y=y, omega=omega)
    return 2 * y * mp.exp(-(y**2) / omega**2) / omega**2


@_backed_by(density_second_sample_mp)
def density_second_sample(y: ArrayLike, omega: ArrayLike) -> Array:
    """The density, which must integrate to one.

        2 * y * exp(-(y**2) / omega**2) / omega**2

    Raises ValueError unless: y, omega > 0; all are finite.

    Equation (43): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 4 points, to a relative error of 1e-12.
    """
    y, omega = _arrays(y, omega)
    _require_positive(y=y, omega=omega)
    return 2 * y * np.exp(-(y**2) / omega**2) / omega**2


@_to_working_precision
def likelihood_ratio_first_sample_mp(x: Iterable[Real], y: Iterable[Real], omega_o: Real, theta_o: Real) -> Real:
    """`likelihood_ratio_first_sample` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    y = _sample_mp(y, "y")
    omega_o, theta_o = _reals(omega_o, theta_o)
    (n,) = _reals(len(x))
    _require_positive(x=x, y=y, omega_o=omega_o, theta_o=theta_o)
    _require(len(y) == n, "len(y) == n")
    total = _total_mp(lambda x_i, y_i: x_i**2 - y_i**2, x, y)
    return mp.exp(total * (1 / theta_o**2 - 1 / omega_o**2))


@_backed_by(likelihood_ratio_first_sample_mp, "x", "y")
def likelihood_ratio_first_sample(x: ArrayLike, y: ArrayLike, omega_o: ArrayLike, theta_o: ArrayLike) -> Array:
    """The likelihood ratio after $n$ observations.

        exp((1 / theta_o**2 - 1 / omega_o**2) * sum(x[i] ** 2 - y[i] ** 2, i = 1..n))

    where
        x holds n values
        y holds n values

    Raises ValueError unless: x, y, omega_o, theta_o > 0; all are finite.

    Equation (44): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 4 points, to a relative error of 1e-12.
    """
    x = _sample(x, "x")
    y = _sample(y, "y")
    omega_o, theta_o = _arrays(omega_o, theta_o)
    (n,) = _arrays(len(x))
    _require_positive(x=x, y=y, omega_o=omega_o, theta_o=theta_o)
    _require(len(y) == n, "len(y) == n")
    total = _total(lambda x_i, y_i: x_i**2 - y_i**2, x, y)
    return np.exp(total * (1 / theta_o**2 - 1 / omega_o**2))


@_to_working_precision
def log_likelihood_ratio_first_sample_mp(x: Iterable[Real], y: Iterable[Real], omega_o: Real, theta_o: Real) -> Real:
    """`log_likelihood_ratio_first_sample` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    y = _sample_mp(y, "y")
    omega_o, theta_o = _reals(omega_o, theta_o)
    (n,) = _reals(len(x))
    _require_positive(x=x, y=y, omega_o=omega_o, theta_o=theta_o)
    _require(len(y) == n, "len(y) == n")
    total = _total_mp(lambda x_i, y_i: x_i**2 - y_i**2, x, y)
    return total * (1 / theta_o**2 - 1 / omega_o**2)


@_backed_by(log_likelihood_ratio_first_sample_mp, "x", "y")
def log_likelihood_ratio_first_sample(x: ArrayLike, y: ArrayLike, omega_o: ArrayLike, theta_o: ArrayLike) -> Array:
    """The log of the likelihood ratio after $n$ observations.

        (1 / theta_o**2 - 1 / omega_o**2) * sum(x[i] ** 2 - y[i] ** 2, i = 1..n)

    where
        x holds n values
        y holds n values

    Raises ValueError unless: x, y, omega_o, theta_o > 0; all are finite.

    Equation (45): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    y = _sample(y, "y")
    omega_o, theta_o = _arrays(omega_o, theta_o)
    (n,) = _arrays(len(x))
    _require_positive(x=x, y=y, omega_o=omega_o, theta_o=theta_o)
    _require(len(y) == n, "len(y) == n")
    total = _total(lambda x_i, y_i: x_i**2 - y_i**2, x, y)
    return total * (1 / theta_o**2 - 1 / omega_o**2)


@_to_working_precision
def wald_root_first_sample_mp(theta: Real, omega: Real, omega_o: Real, theta_o: Real) -> Real:
    """`wald_root_first_sample` for single numbers, to mpmath's working precision."""
    theta, omega, omega_o, theta_o = _reals(theta, omega, omega_o, theta_o)
    _require_positive(theta=theta, omega=omega, omega_o=omega_o, theta_o=theta_o)
    return (1 / theta**2 - 1 / omega**2) / (1 / theta_o**2 - 1 / omega_o**2)


@_backed_by(wald_root_first_sample_mp)
def wald_root_first_sample(theta: ArrayLike, omega: ArrayLike, omega_o: ArrayLike, theta_o: ArrayLike) -> Array:
    """The root other than zero of Wald's equation.

        (1 / theta**2 - 1 / omega**2) / (1 / theta_o**2 - 1 / omega_o**2)

    Raises ValueError unless: theta, omega, omega_o, theta_o > 0; all are finite.

    Equation (46): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    theta, omega, omega_o, theta_o = _arrays(theta, omega, omega_o, theta_o)
    _require_positive(theta=theta, omega=omega, omega_o=omega_o, theta_o=theta_o)
    return _add(1 / theta**2, -1 / omega**2) / _add(1 / theta_o**2, -1 / omega_o**2)


@_to_working_precision
def increment_mgf_first_sample_mp(theta: Real, b: Real, omega: Real, omega_o: Real, theta_o: Real) -> Real:
    """`increment_mgf_first_sample` for single numbers, to mpmath's working precision."""
    theta, b, omega, omega_o, theta_o = _reals(theta, b, omega, omega_o, theta_o)
    _require_positive(theta=theta, omega=omega, omega_o=omega_o, theta_o=theta_o)
    _require_finite(b=b)
    _require(
        theta**2 * b * (1 / theta_o**2 - 1 / omega_o**2) < 1,
        "theta**2 * b * (1 / theta_o**2 - 1 / omega_o**2) < 1",
    )
    _require(
        -(omega**2) * b * (1 / theta_o**2 - 1 / omega_o**2) < 1,
        "-(omega**2) * b * (1 / theta_o**2 - 1 / omega_o**2) < 1",
    )
    factor = b * (1 / theta_o**2 - 1 / omega_o**2)
    return 1 / ((factor * omega**2 + 1) * (1 - factor * theta**2))


@_backed_by(increment_mgf_first_sample_mp)
def increment_mgf_first_sample(
    theta: ArrayLike,
    b: ArrayLike,
    omega: ArrayLike,
    omega_o: ArrayLike,
    theta_o: ArrayLike,
) -> Array:
    """The left side of Wald's equation.

        1 / ((omega**2 * b * (1 / theta_o**2 - 1 / omega_o**2) + 1) * (1 - theta**2 * b * (1 / theta_o**2 - 1 /
            omega_o**2)))

    Raises ValueError unless: theta**2 * b * (1 / theta_o**2 - 1 / omega_o**2) < 1; -(omega**2) * b * (1 /
    theta_o**2 - 1 / omega_o**2) < 1; theta, omega, omega_o, theta_o > 0; all are finite.

    Equation (47): the printed form is equal to this.

    Equation (48): the printed form is equal to this.

    Verified against its definition at 5 points, to a relative error of 1e-12.
    """
    theta, b, omega, omega_o, theta_o = _arrays(theta, b, omega, omega_o, theta_o)
    _require_positive(theta=theta, omega=omega, omega_o=omega_o, theta_o=theta_o)
    _require_finite(b=b)
    _require(
        theta**2 * b * (1 / theta_o**2 - 1 / omega_o**2) < 1,
        "theta**2 * b * (1 / theta_o**2 - 1 / omega_o**2) < 1",
    )
    _require(
        -(omega**2) * b * (1 / theta_o**2 - 1 / omega_o**2) < 1,
        "-(omega**2) * b * (1 / theta_o**2 - 1 / omega_o**2) < 1",
    )
    factor = b * _add(1 / theta_o**2, -1 / omega_o**2)
    return 1 / (_add(factor * omega**2, 1) * _add(-factor * theta**2, 1))


@_to_working_precision
def average_sample_number_first_sample_mp(
    theta: Real,
    alpha: Real,
    b: Real,
    beta: Real,
    omega: Real,
    omega_o: Real,
    theta_o: Real,
) -> Real:
    """`average_sample_number_first_sample` for single numbers, to mpmath's working precision."""
    theta, alpha, b, beta, omega, omega_o, theta_o = _reals(theta, alpha, b, beta, omega, omega_o, theta_o)
    _require_positive(theta=theta, alpha=alpha, beta=beta, omega=omega, omega_o=omega_o, theta_o=theta_o)
    _require_finite(b=b)
    factor = beta / (1 - alpha)
    factor_2 = (1 - beta) / alpha
    log_factor = mp.log(factor_2)
    factor_3 = mp.expm1(log_factor * b) / (factor_2**b - factor**b)
    term = factor_3 * mp.log(factor) + log_factor * (1 - factor_3)
    return term / ((theta**2 - omega**2) * (1 / theta_o**2 - 1 / omega_o**2))


@_backed_by(average_sample_number_first_sample_mp)
def average_sample_number_first_sample(
    theta: ArrayLike,
    alpha: ArrayLike,
    b: ArrayLike,
    beta: ArrayLike,
    omega: ArrayLike,
    omega_o: ArrayLike,
    theta_o: ArrayLike,
) -> Array:
    r"""The average sample number.

        ((((1 - beta) / alpha) ** b - 1) * log(beta / (1 - alpha)) / (((1 - beta) / alpha) ** b - (beta / (1 -
            alpha)) ** b) + (1 - (((1 - beta) / alpha) ** b - 1) / (((1 - beta) / alpha) ** b - (beta / (1 - alpha))
            ** b)) * log((1 - beta) / alpha)) / ((theta**2 - omega**2) * (1 / theta_o**2 - 1 / omega_o**2))

    Raises ValueError unless: theta, alpha, beta, omega, omega_o, theta_o > 0; all are finite.

    Equation (52): the printed form is wrong: it lacks `-`. Mended, it reads $E_{\theta;\omega}(n) \doteq
    -\frac{(\theta_o \omega_o)^2 [L(\theta;\omega) \ln B + (1 - L(\theta;\omega)) \ln A]}{(\omega_o^2 - \theta_o^2)
    (\omega^2 - \theta^2)}$.

    Verified against its formula in ball arithmetic at 3 points, to a relative error of 1e-12.
    """
    theta, alpha, b, beta, omega, omega_o, theta_o = _arrays(theta, alpha, b, beta, omega, omega_o, theta_o)
    _require_positive(theta=theta, alpha=alpha, beta=beta, omega=omega, omega_o=omega_o, theta_o=theta_o)
    _require_finite(b=b)
    logarithm = np.log(beta / (1 - alpha))
    logarithm_2 = np.log((1 - beta) / alpha)
    factor = np.expm1(logarithm_2 * b) / _add(np.exp(logarithm_2 * b), -np.exp(logarithm * b))
    difference = _add(factor * logarithm, logarithm_2 * _add(-factor, 1))
    return difference / (_add(-(omega**2), theta**2) * _add(1 / theta_o**2, -1 / omega_o**2))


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


def _require_finite(**values: Any) -> None:
    for name, value in values.items():
        _require(abs(value) < np.inf, f"{name} is finite")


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


def _log1mexp(value: Any) -> Array:
    """log(1 - exp(value)), accurate for every negative value."""
    return np.where(value > -np.log(2), np.log(-np.expm1(value)), np.log1p(-np.exp(value)))


def _log1mexp_mp(value: Real) -> Real:
    """log(1 - exp(value)), accurate for every negative value."""
    return mp.log(-mp.expm1(value)) if value > -1 else mp.log1p(-mp.exp(_exponent_mp(value)))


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


def _element(sample: Any, place: Any) -> Any:
    """The observation at a place that is counted from 1."""
    _require((place >= 1) & (place <= len(sample)), "every index lies within the sample")
    return sample[np.asarray(place).astype(int) - 1]
