# Written by `eqaudit generate`, which will replace it. Checksum d3870a806edbd6f5.
"""Formulas for: Srivastava, Yadav and Singh: Approximation of Generalized Compound Rayleigh Distribution Parameters
Through Bayesian with General Entropy

They are derived from the paper's model, not copied from it.

Each quantity has two functions. `name` takes NumPy arrays and broadcasts them; it works in logarithms and ratios,
and takes any element that still loses its digits from `name_mp`. That one takes single numbers and returns as many
correct digits as `mpmath.mp.dps` asks for. The module needs NumPy, SciPy and mpmath.

Left out:
    posterior: an integral in 3 dimensions cannot be verified in reasonable time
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
def density_mp(x: Real, alpha: Real, beta: Real, gamma: Real) -> Real:
    """`density` for single numbers, to mpmath's working precision."""
    x, alpha, beta, gamma = _reals(x, alpha, beta, gamma)
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    return alpha * beta ** (1 / gamma) * x ** (alpha - 1) * (beta + x**alpha) ** (-1 - 1 / gamma) / gamma


@_backed_by(density_mp)
def density(x: ArrayLike, alpha: ArrayLike, beta: ArrayLike, gamma: ArrayLike) -> Array:
    r"""The density, which must integrate to one.

        alpha * beta ** (1 / gamma) * x ** (alpha - 1) * (beta + x**alpha) ** (-1 - 1 / gamma) / gamma

    Raises ValueError unless: x, alpha, beta, gamma > 0; all are finite.

    Equation (1.1): the printed form is wrong: it lacks `^{-1}`. Mended, it reads $f(x; \alpha, \beta, \gamma) =
    \frac{\alpha}{\gamma} \beta^{\frac{1}{\gamma}} x^{(\alpha-1)} (\beta + x^\alpha)^{-(\gamma^{-1}+1)}$.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    x, alpha, beta, gamma = _arrays(x, alpha, beta, gamma)
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    power = x**alpha
    return alpha * _exp_of_sum(alpha * np.log(x), -np.log1p(power / beta) / gamma) / (gamma * x * (power + beta))


@_to_working_precision
def cdf_mp(x: Real, alpha: Real, beta: Real, gamma: Real) -> Real:
    """`cdf` for single numbers, to mpmath's working precision."""
    x, alpha, beta, gamma = _reals(x, alpha, beta, gamma)
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    return -mp.expm1(_exponent_mp(mp.log(beta / (beta + x**alpha)) / gamma))


@_backed_by(cdf_mp)
def cdf(x: ArrayLike, alpha: ArrayLike, beta: ArrayLike, gamma: ArrayLike) -> Array:
    r"""The distribution function.

        1 - (beta / (beta + x**alpha)) ** (1 / gamma)

    Raises ValueError unless: x, alpha, beta, gamma > 0; all are finite.

    Equation (1.2): the printed form, $F(x) = 1 - (1 - \beta x^\alpha)^{-\frac{1}{\gamma}}$, is wrong, and no small
    change mends it.

    Verified against its definition at 5 points, to a relative error of 1e-12.
    """
    x, alpha, beta, gamma = _arrays(x, alpha, beta, gamma)
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    return -np.expm1(-np.log1p(x**alpha / beta) / gamma)


@_to_working_precision
def likelihood_mp(x: Iterable[Real], alpha: Real, beta: Real, gamma: Real) -> Real:
    """`likelihood` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma = _reals(alpha, beta, gamma)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)

    def summand(x_i: Real) -> Real:
        factor = x_i ** (alpha - 1) * alpha * beta ** (1 / gamma) * (x_i**alpha + beta) ** (-1 - 1 / gamma) / gamma
        return mp.log(factor)

    total = _total_mp(summand, x)
    return mp.exp(_exponent_mp(total))


@_backed_by(likelihood_mp, "x")
def likelihood(x: ArrayLike, alpha: ArrayLike, beta: ArrayLike, gamma: ArrayLike) -> Array:
    r"""The likelihood.

        product(alpha * beta ** (1 / gamma) * (beta + x[i] ** alpha) ** (-1 - 1 / gamma) * x[i] ** (alpha - 1) /
            gamma, i = 1..n)

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma > 0; all are finite.

    Equation (2.1): the printed form is wrong: it has `\alpha` for `^{\alpha}`. Mended, it reads
    $L(\underline{x}|\alpha, \beta, \gamma) = \frac{\alpha^n}{\gamma^n} \beta^{n/\gamma} \prod_{j=1}^n
    x_j^{\alpha-1} \prod_{j=1}^n (\beta + x_j^{\alpha})^{-(\frac{1}{\gamma}+1)}$.

    Equation (2.2): the printed form is equal to this.

    The paper, after (3.16), likelihood: the printed form, $L = \frac{\alpha^n}{\gamma^n} \beta^\gamma \prod_{j=1}^n
    x_j^{\alpha-1} \prod_{j=1}^n (\beta + x_j^\alpha)^{-\left(\frac{1}{\gamma}+1\right)}$, is wrong, and no small
    change mends it.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    x = _sample(x, "x")
    alpha, beta, gamma = _arrays(alpha, beta, gamma)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)

    def summand(x_i: Array) -> Array:
        power = x_i**alpha
        return alpha * np.log(x_i) + np.log(alpha / (x_i * gamma * (power + beta))) - np.log1p(power / beta) / gamma

    total = _total(summand, x)
    return np.exp(total)


@_to_working_precision
def log_likelihood_mp(x: Iterable[Real], alpha: Real, beta: Real, gamma: Real) -> Real:
    """`log_likelihood` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma = _reals(alpha, beta, gamma)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)

    def summands(x_i: Real) -> tuple[Real, ...]:
        return mp.log(x_i), mp.log(x_i**alpha + beta)

    total, total_2 = _totals_mp(summands, x)
    return total * (alpha - 1) + n * (mp.log(alpha) + mp.log(beta) / gamma - mp.log(gamma)) - total_2 * (1 + 1 / gamma)


@_backed_by(log_likelihood_mp, "x")
def log_likelihood(x: ArrayLike, alpha: ArrayLike, beta: ArrayLike, gamma: ArrayLike) -> Array:
    r"""The log-likelihood.

        n * (log(alpha) + log(beta) / gamma - log(gamma)) + (alpha - 1) * sum(log(x[i]), i = 1..n) - (1 + 1 / gamma)
            * sum(log(beta + x[i] ** alpha), i = 1..n)

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma > 0; all are finite.

    Equation (2.3): the printed form is equal to this.

    Equation (3.17): the printed form, $\log L = n \log \alpha - n \log \gamma + \frac{n}{\gamma} \log \beta +
    (\alpha - 1) \sum_{j=1}^n \log x_j - \left(\frac{1}{\gamma} + 1\right) \sum_{j=1}^n \frac{x_j^\alpha \log
    x_j}{\beta + x_j^\alpha}$, is wrong, and no small change mends it.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    alpha, beta, gamma = _arrays(alpha, beta, gamma)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)

    def summands(x_i: Array) -> tuple[Array, ...]:
        return np.log(x_i), np.log(x_i**alpha + beta)

    total, total_2 = _totals(summands, x)
    return total * (alpha - 1) + n * (np.log(alpha) + np.log(beta) / gamma - np.log(gamma)) - total_2 * (1 + 1 / gamma)


@_to_working_precision
def prior_beta_mp(beta: Real, delta: Real) -> Real:
    """`prior_beta` for single numbers, to mpmath's working precision."""
    beta, delta = _reals(beta, delta)
    _require_positive(beta=beta, delta=delta)
    return mp.exp(-beta / delta) / delta


@_backed_by(prior_beta_mp)
def prior_beta(beta: ArrayLike, delta: ArrayLike) -> Array:
    """The prior density.

        exp(-beta / delta) / delta

    Raises ValueError unless: beta, delta > 0; all are finite.

    Equation (3.3): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    beta, delta = _arrays(beta, delta)
    _require_positive(beta=beta, delta=delta)
    return np.exp(-beta / delta) / delta


@_to_working_precision
def prior_gamma_mp(beta: Real, gamma: Real, xi: Real) -> Real:
    """`prior_gamma` for single numbers, to mpmath's working precision."""
    beta, gamma, xi = _reals(beta, gamma, xi)
    _require_positive(beta=beta, gamma=gamma, xi=xi)
    return beta**-xi * gamma ** (xi - 1) * mp.exp(-gamma / beta) / mp.gamma(xi)


@_backed_by(prior_gamma_mp)
def prior_gamma(beta: ArrayLike, gamma: ArrayLike, xi: ArrayLike) -> Array:
    r"""The prior density.

        beta**-xi * gamma ** (xi - 1) * exp(-gamma / beta) / gamma(xi)

    Raises ValueError unless: beta, gamma, xi > 0; all are finite.

    Equation (3.4): the printed form is wrong: it has `+` for `-`. Mended, it reads $g_3(\gamma) =
    \frac{1}{\Gamma(\xi)} \beta^{-\xi} \gamma^{\xi-1} e^{-\frac{\gamma}{\beta}}$.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    beta, gamma, xi = _arrays(beta, gamma, xi)
    _require_positive(beta=beta, gamma=gamma, xi=xi)
    return _exp_of_sum(-gamma / beta, -xi * np.log(beta / gamma), -special.gammaln(xi)) / gamma


@_to_working_precision
def lindley_expansion_mp(
    x: Iterable[Real],
    alpha: Real,
    beta: Real,
    gamma: Real,
    U: Real,
    U_1: Real,
    U_11: Real,
    U_12: Real,
    U_13: Real,
    U_2: Real,
    U_22: Real,
    U_23: Real,
    U_3: Real,
    U_33: Real,
    delta: Real,
    sigma_11: Real,
    sigma_12: Real,
    sigma_13: Real,
    sigma_22: Real,
    sigma_23: Real,
    sigma_33: Real,
    xi: Real,
) -> Real:
    """`lindley_expansion` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma, U, U_1, U_11, U_12, U_13, U_2 = _reals(alpha, beta, gamma, U, U_1, U_11, U_12, U_13, U_2)
    U_22, U_23, U_3, U_33, delta, sigma_11, sigma_12 = _reals(U_22, U_23, U_3, U_33, delta, sigma_11, sigma_12)
    sigma_13, sigma_22, sigma_23, sigma_33, xi = _reals(sigma_13, sigma_22, sigma_23, sigma_33, xi)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma, delta=delta, xi=xi)
    _require_finite(
        U=U,
        U_1=U_1,
        U_11=U_11,
        U_12=U_12,
        U_13=U_13,
        U_2=U_2,
        U_22=U_22,
        U_23=U_23,
        U_3=U_3,
        U_33=U_33,
        sigma_11=sigma_11,
        sigma_12=sigma_12,
        sigma_13=sigma_13,
        sigma_22=sigma_22,
        sigma_23=sigma_23,
        sigma_33=sigma_33,
    )
    term = (xi - 1) / gamma - 1 / beta
    term_2 = gamma / beta**2 - 1 / delta - xi / beta

    def summands(x_i: Real) -> tuple[Real, ...]:
        power = x_i**alpha
        square = (power + beta) ** 2
        log_x_i = mp.log(x_i)
        power_2 = (power + beta) ** 3
        return (
            log_x_i * power / square,
            log_x_i**3 * power * (beta - power) / power_2,
            log_x_i**2 * power / square,
            log_x_i**2 * power / power_2,
            log_x_i * power / power_2,
            log_x_i * power / (power + beta),
            1 / power_2,
            1 / (power + beta),
            1 / square,
            mp.log(power + beta),
        )

    total, total_2, total_3, total_4, total_5, total_6, total_7, total_8, total_9, total_10 = _totals_mp(summands, x)
    factor = total / gamma**2
    factor_2 = total_3 * beta / gamma**2
    term_3 = 1 + 1 / gamma
    term_4 = 2 * term_3 * total_4 * beta - term_3 * total_3
    factor_3 = 2 / gamma**3
    term_5 = n / (beta**2 * gamma**2) - total_9 / gamma**2
    term_6 = 2 * n / (beta * gamma**3) - factor_3 * total_8
    factor_4 = 6 / gamma**4
    term_7 = U + U_11 * sigma_11 / 2 + U_12 * sigma_12 + U_13 * sigma_13
    term_8 = term_7 + U_1 * (term * sigma_13 + term_2 * sigma_12) + U_22 * sigma_22 / 2 + U_23 * sigma_23
    factor_5 = U_2 * (term * sigma_23 + term_2 * sigma_22)
    term_9 = factor_5 + term_8 + U_33 * sigma_33 / 2 + U_3 * (term * sigma_33 + term_2 * sigma_23)
    factor_6 = sigma_33 * (factor_4 * total_10 + n * (-factor_3 - factor_4 * mp.log(beta)))
    term_10 = factor_2 * sigma_11 + factor_6 - 2 * factor * sigma_12
    term_11 = term_5 * sigma_22 + 2 * term_6 * sigma_23 + term_10 - 4 * total_6 * sigma_13 / gamma**3
    factor_7 = term_11 * (U_1 * sigma_13 + U_2 * sigma_23 + U_3 * sigma_33) / 2
    term_12 = 2 * factor_2 * sigma_13 - 2 * factor * sigma_23 - factor_3 * total_6 * sigma_33
    factor_8 = sigma_11 * (2 * n / alpha**3 - term_3 * total_2 * beta)
    term_13 = factor_8 + 2 * term_4 * sigma_12 + term_12 - 2 * term_3 * total_5 * sigma_22
    factor_9 = term_13 * (U_1 * sigma_11 + U_2 * sigma_12 + U_3 * sigma_13) / 2
    factor_10 = sigma_22 * (2 * n / (beta**3 * gamma) - 2 * term_3 * total_7)
    term_14 = factor_10 - 2 * factor * sigma_13 - 4 * term_3 * total_5 * sigma_12
    term_15 = term_4 * sigma_11 + 2 * term_5 * sigma_23 + term_6 * sigma_33 + term_14
    factor_11 = term_15 * (U_1 * sigma_12 + U_2 * sigma_22 + U_3 * sigma_23) / 2
    return factor_7 + factor_9 + factor_11 + term_9


@_backed_by(lindley_expansion_mp, "x")
def lindley_expansion(
    x: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    gamma: ArrayLike,
    U: ArrayLike,
    U_1: ArrayLike,
    U_11: ArrayLike,
    U_12: ArrayLike,
    U_13: ArrayLike,
    U_2: ArrayLike,
    U_22: ArrayLike,
    U_23: ArrayLike,
    U_3: ArrayLike,
    U_33: ArrayLike,
    delta: ArrayLike,
    sigma_11: ArrayLike,
    sigma_12: ArrayLike,
    sigma_13: ArrayLike,
    sigma_22: ArrayLike,
    sigma_23: ArrayLike,
    sigma_33: ArrayLike,
    xi: ArrayLike,
) -> Array:
    """Lindley's expansion of the posterior mean.

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma, delta, xi > 0; all are finite.

    Equation (3.8): the printed form is equal to this.

    The paper, after (3.41): the printed form is equal to this.

    Equation (3.42): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    alpha, beta, gamma, U, U_1, U_11, U_12, U_13, U_2 = _arrays(alpha, beta, gamma, U, U_1, U_11, U_12, U_13, U_2)
    U_22, U_23, U_3, U_33, delta, sigma_11, sigma_12 = _arrays(U_22, U_23, U_3, U_33, delta, sigma_11, sigma_12)
    sigma_13, sigma_22, sigma_23, sigma_33, xi = _arrays(sigma_13, sigma_22, sigma_23, sigma_33, xi)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma, delta=delta, xi=xi)
    _require_finite(
        U=U,
        U_1=U_1,
        U_11=U_11,
        U_12=U_12,
        U_13=U_13,
        U_2=U_2,
        U_22=U_22,
        U_23=U_23,
        U_3=U_3,
        U_33=U_33,
        sigma_11=sigma_11,
        sigma_12=sigma_12,
        sigma_13=sigma_13,
        sigma_22=sigma_22,
        sigma_23=sigma_23,
        sigma_33=sigma_33,
    )
    term = (xi - 1) / gamma - 1 / beta
    term_2 = gamma / beta**2 - 1 / delta - xi / beta

    def summands(x_i: Array) -> tuple[Array, ...]:
        power = x_i**alpha
        term_3 = power + beta
        power_2 = 1 / term_3**2
        factor = power * power_2
        log_x_i = np.log(x_i)
        square = log_x_i**2
        cube = log_x_i * square
        square_2 = term_3**2
        cube_2 = square_2 * term_3
        inverse = 1 / cube_2
        factor_2 = inverse * power
        inverse_2 = 1 / term_3
        return (
            factor * log_x_i,
            cube * factor_2 * (beta - power),
            factor * square,
            factor_2 * square,
            factor_2 * log_x_i,
            inverse_2 * log_x_i * power,
            inverse,
            inverse_2,
            power_2,
            np.log(term_3),
        )

    total, total_2, total_3, total_4, total_5, total_6, total_7, total_8, total_9, total_10 = _totals(summands, x)
    factor_3 = total / gamma**2
    factor_4 = total_3 * beta / gamma**2
    term_4 = 1 + 1 / gamma
    term_5 = 2 * term_4 * total_4 * beta - term_4 * total_3
    factor_5 = 2 / gamma**3
    term_6 = n / (beta**2 * gamma**2) - total_9 / gamma**2
    term_7 = 2 * n / (beta * gamma**3) - factor_5 * total_8
    factor_6 = 6 / gamma**4
    term_8 = U + U_11 * sigma_11 / 2 + U_12 * sigma_12 + U_13 * sigma_13
    term_9 = term_8 + U_1 * (term * sigma_13 + term_2 * sigma_12) + U_22 * sigma_22 / 2 + U_23 * sigma_23
    factor_7 = U_2 * (term * sigma_23 + term_2 * sigma_22)
    term_10 = factor_7 + term_9 + U_33 * sigma_33 / 2 + U_3 * (term * sigma_33 + term_2 * sigma_23)
    factor_8 = sigma_33 * (factor_6 * total_10 + n * (-factor_5 - factor_6 * np.log(beta)))
    term_11 = factor_4 * sigma_11 + factor_8 - 2 * factor_3 * sigma_12
    term_12 = term_6 * sigma_22 + 2 * term_7 * sigma_23 + term_11 - 4 * total_6 * sigma_13 / gamma**3
    factor_9 = term_12 * (U_1 * sigma_13 + U_2 * sigma_23 + U_3 * sigma_33) / 2
    term_13 = 2 * factor_4 * sigma_13 - 2 * factor_3 * sigma_23 - factor_5 * total_6 * sigma_33
    factor_10 = sigma_11 * (2 * n / alpha**3 - term_4 * total_2 * beta)
    term_14 = factor_10 + 2 * term_5 * sigma_12 + term_13 - 2 * term_4 * total_5 * sigma_22
    factor_11 = term_14 * (U_1 * sigma_11 + U_2 * sigma_12 + U_3 * sigma_13) / 2
    term_15 = term_5 * sigma_11 - 2 * factor_3 * sigma_13 - 4 * term_4 * total_5 * sigma_12
    factor_12 = sigma_22 * (2 * n / (beta**3 * gamma) - 2 * term_4 * total_7)
    term_16 = factor_12 + 2 * term_6 * sigma_23 + term_7 * sigma_33 + term_15
    factor_13 = term_16 * (U_1 * sigma_12 + U_2 * sigma_22 + U_3 * sigma_23) / 2
    return factor_9 + factor_11 + factor_13 + term_10


@_to_working_precision
def lindley_prior_term_alpha_mp(beta: Real, gamma: Real, delta: Real, sigma_12: Real, sigma_13: Real, xi: Real) -> Real:
    """`lindley_prior_term_alpha` for single numbers, to mpmath's working precision."""
    beta, gamma, delta, sigma_12, sigma_13, xi = _reals(beta, gamma, delta, sigma_12, sigma_13, xi)
    _require_positive(beta=beta, gamma=gamma, delta=delta, xi=xi)
    _require_finite(sigma_12=sigma_12, sigma_13=sigma_13)
    return sigma_12 * (gamma / beta**2 - 1 / delta - xi / beta) + sigma_13 * ((xi - 1) / gamma - 1 / beta)


@_backed_by(lindley_prior_term_alpha_mp)
def lindley_prior_term_alpha(
    beta: ArrayLike,
    gamma: ArrayLike,
    delta: ArrayLike,
    sigma_12: ArrayLike,
    sigma_13: ArrayLike,
    xi: ArrayLike,
) -> Array:
    r"""$\sum_j \rho_j \sigma_{ij}$ for $\alpha$.

        sigma_12 * (gamma / beta**2 - 1 / delta - xi / beta) + sigma_13 * ((xi - 1) / gamma - 1 / beta)

    Raises ValueError unless: beta, gamma, delta, xi > 0; all are finite.

    Equation (3.9): the printed form is equal to this.

    Equation (3.45): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    beta, gamma, delta, sigma_12, sigma_13, xi = _arrays(beta, gamma, delta, sigma_12, sigma_13, xi)
    _require_positive(beta=beta, gamma=gamma, delta=delta, xi=xi)
    _require_finite(sigma_12=sigma_12, sigma_13=sigma_13)
    return _add(sigma_12 * _add(-1 / delta, -xi / beta, gamma / beta**2), sigma_13 * _add((xi - 1) / gamma, -1 / beta))


@_to_working_precision
def lindley_prior_term_beta_mp(beta: Real, gamma: Real, delta: Real, sigma_22: Real, sigma_23: Real, xi: Real) -> Real:
    """`lindley_prior_term_beta` for single numbers, to mpmath's working precision."""
    beta, gamma, delta, sigma_22, sigma_23, xi = _reals(beta, gamma, delta, sigma_22, sigma_23, xi)
    _require_positive(beta=beta, gamma=gamma, delta=delta, xi=xi)
    _require_finite(sigma_22=sigma_22, sigma_23=sigma_23)
    return sigma_22 * (gamma / beta**2 - 1 / delta - xi / beta) + sigma_23 * ((xi - 1) / gamma - 1 / beta)


@_backed_by(lindley_prior_term_beta_mp)
def lindley_prior_term_beta(
    beta: ArrayLike,
    gamma: ArrayLike,
    delta: ArrayLike,
    sigma_22: ArrayLike,
    sigma_23: ArrayLike,
    xi: ArrayLike,
) -> Array:
    r"""$\sum_j \rho_j \sigma_{ij}$ for $\beta$.

        sigma_22 * (gamma / beta**2 - 1 / delta - xi / beta) + sigma_23 * ((xi - 1) / gamma - 1 / beta)

    Raises ValueError unless: beta, gamma, delta, xi > 0; all are finite.

    Equation (3.10): the printed form is equal to this.

    The paper, after (3.45): the printed form is equal to this.

    Equation (3.46): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    beta, gamma, delta, sigma_22, sigma_23, xi = _arrays(beta, gamma, delta, sigma_22, sigma_23, xi)
    _require_positive(beta=beta, gamma=gamma, delta=delta, xi=xi)
    _require_finite(sigma_22=sigma_22, sigma_23=sigma_23)
    return _add(sigma_22 * _add(-1 / delta, -xi / beta, gamma / beta**2), sigma_23 * _add((xi - 1) / gamma, -1 / beta))


@_to_working_precision
def lindley_prior_term_gamma_mp(beta: Real, gamma: Real, delta: Real, sigma_23: Real, sigma_33: Real, xi: Real) -> Real:
    """`lindley_prior_term_gamma` for single numbers, to mpmath's working precision."""
    beta, gamma, delta, sigma_23, sigma_33, xi = _reals(beta, gamma, delta, sigma_23, sigma_33, xi)
    _require_positive(beta=beta, gamma=gamma, delta=delta, xi=xi)
    _require_finite(sigma_23=sigma_23, sigma_33=sigma_33)
    return sigma_23 * (gamma / beta**2 - 1 / delta - xi / beta) + sigma_33 * ((xi - 1) / gamma - 1 / beta)


@_backed_by(lindley_prior_term_gamma_mp)
def lindley_prior_term_gamma(
    beta: ArrayLike,
    gamma: ArrayLike,
    delta: ArrayLike,
    sigma_23: ArrayLike,
    sigma_33: ArrayLike,
    xi: ArrayLike,
) -> Array:
    r"""$\sum_j \rho_j \sigma_{ij}$ for $\gamma$.

        sigma_23 * (gamma / beta**2 - 1 / delta - xi / beta) + sigma_33 * ((xi - 1) / gamma - 1 / beta)

    Raises ValueError unless: beta, gamma, delta, xi > 0; all are finite.

    Equation (3.11): the printed form is equal to this.

    Equation (3.47): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    beta, gamma, delta, sigma_23, sigma_33, xi = _arrays(beta, gamma, delta, sigma_23, sigma_33, xi)
    _require_positive(beta=beta, gamma=gamma, delta=delta, xi=xi)
    _require_finite(sigma_23=sigma_23, sigma_33=sigma_33)
    return _add(sigma_23 * _add(-1 / delta, -xi / beta, gamma / beta**2), sigma_33 * _add((xi - 1) / gamma, -1 / beta))


@_to_working_precision
def lindley_cross_term_mp(U_12: Real, U_13: Real, U_23: Real, sigma_12: Real, sigma_13: Real, sigma_23: Real) -> Real:
    """`lindley_cross_term` for single numbers, to mpmath's working precision."""
    U_12, U_13, U_23, sigma_12, sigma_13, sigma_23 = _reals(U_12, U_13, U_23, sigma_12, sigma_13, sigma_23)
    _require_finite(U_12=U_12, U_13=U_13, U_23=U_23, sigma_12=sigma_12, sigma_13=sigma_13, sigma_23=sigma_23)
    return U_12 * sigma_12 + U_13 * sigma_13 + U_23 * sigma_23


@_backed_by(lindley_cross_term_mp)
def lindley_cross_term(
    U_12: ArrayLike,
    U_13: ArrayLike,
    U_23: ArrayLike,
    sigma_12: ArrayLike,
    sigma_13: ArrayLike,
    sigma_23: ArrayLike,
) -> Array:
    r"""$\sum_{i<j} U_{ij} \sigma_{ij}$.

        U_12 * sigma_12 + U_13 * sigma_13 + U_23 * sigma_23

    Raises ValueError unless: all are finite.

    Equation (3.12): the printed form is equal to this.

    Equation (3.48): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    U_12, U_13, U_23, sigma_12, sigma_13, sigma_23 = _arrays(U_12, U_13, U_23, sigma_12, sigma_13, sigma_23)
    _require_finite(U_12=U_12, U_13=U_13, U_23=U_23, sigma_12=sigma_12, sigma_13=sigma_13, sigma_23=sigma_23)
    return _add(U_12 * sigma_12, U_13 * sigma_13, U_23 * sigma_23)


@_to_working_precision
def lindley_diagonal_term_mp(
    U_11: Real,
    U_22: Real,
    U_33: Real,
    sigma_11: Real,
    sigma_22: Real,
    sigma_33: Real,
) -> Real:
    """`lindley_diagonal_term` for single numbers, to mpmath's working precision."""
    U_11, U_22, U_33, sigma_11, sigma_22, sigma_33 = _reals(U_11, U_22, U_33, sigma_11, sigma_22, sigma_33)
    _require_finite(U_11=U_11, U_22=U_22, U_33=U_33, sigma_11=sigma_11, sigma_22=sigma_22, sigma_33=sigma_33)
    return U_11 * sigma_11 / 2 + U_22 * sigma_22 / 2 + U_33 * sigma_33 / 2


@_backed_by(lindley_diagonal_term_mp)
def lindley_diagonal_term(
    U_11: ArrayLike,
    U_22: ArrayLike,
    U_33: ArrayLike,
    sigma_11: ArrayLike,
    sigma_22: ArrayLike,
    sigma_33: ArrayLike,
) -> Array:
    r"""$\frac{1}{2} \sum_i U_{ii} \sigma_{ii}$.

        U_11 * sigma_11 / 2 + U_22 * sigma_22 / 2 + U_33 * sigma_33 / 2

    Raises ValueError unless: all are finite.

    Equation (3.13): the printed form is equal to this.

    Equation (3.49): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    U_11, U_22, U_33, sigma_11, sigma_22, sigma_33 = _arrays(U_11, U_22, U_33, sigma_11, sigma_22, sigma_33)
    _require_finite(U_11=U_11, U_22=U_22, U_33=U_33, sigma_11=sigma_11, sigma_22=sigma_22, sigma_33=sigma_33)
    return _add(U_11 * sigma_11 / 2, U_22 * sigma_22 / 2, U_33 * sigma_33 / 2)


@_to_working_precision
def lindley_skewness_term_alpha_mp(
    x: Iterable[Real],
    alpha: Real,
    beta: Real,
    gamma: Real,
    sigma_11: Real,
    sigma_12: Real,
    sigma_13: Real,
    sigma_22: Real,
    sigma_23: Real,
    sigma_33: Real,
) -> Real:
    """`lindley_skewness_term_alpha` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma, sigma_11, sigma_12, sigma_13 = _reals(alpha, beta, gamma, sigma_11, sigma_12, sigma_13)
    sigma_22, sigma_23, sigma_33 = _reals(sigma_22, sigma_23, sigma_33)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    _require_finite(
        sigma_11=sigma_11,
        sigma_12=sigma_12,
        sigma_13=sigma_13,
        sigma_22=sigma_22,
        sigma_23=sigma_23,
        sigma_33=sigma_33,
    )
    term = 1 + 1 / gamma

    def summands(x_i: Real) -> tuple[Real, ...]:
        log_x_i = mp.log(x_i)
        power = x_i**alpha
        power_2 = (power + beta) ** 3
        square = (power + beta) ** 2
        factor = log_x_i**2 * power
        return (
            log_x_i**3 * power * (beta - power) / power_2,
            factor / square,
            factor / power_2,
            log_x_i * power / power_2,
            log_x_i * power / square,
            log_x_i * power / (power + beta),
        )

    total, total_2, total_3, total_4, total_5, total_6 = _totals_mp(summands, x)
    factor_2 = 2 / gamma**2
    term_2 = factor_2 * total_2 * beta * sigma_13 - factor_2 * total_5 * sigma_23 - 2 * term * total_4 * sigma_22
    factor_3 = 2 * sigma_12 * (2 * term * total_3 * beta - term * total_2)
    return factor_3 + term_2 + sigma_11 * (2 * n / alpha**3 - term * total * beta) - 2 * total_6 * sigma_33 / gamma**3


@_backed_by(lindley_skewness_term_alpha_mp, "x")
def lindley_skewness_term_alpha(
    x: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    gamma: ArrayLike,
    sigma_11: ArrayLike,
    sigma_12: ArrayLike,
    sigma_13: ArrayLike,
    sigma_22: ArrayLike,
    sigma_23: ArrayLike,
    sigma_33: ArrayLike,
) -> Array:
    r"""$\sum_{i,j} \sigma_{ij} l_{ijk}$ for $\alpha$.

        2 * beta * sigma_13 * sum(log(x[i]) ** 2 * x[i] ** alpha / (beta + x[i] ** alpha) ** 2, i = 1..n) / gamma**2
            + sigma_11 * (2 * n / alpha**3 - beta * (1 + 1 / gamma) * sum((beta - x[i] ** alpha) * log(x[i]) ** 3 *
            x[i] ** alpha / (beta + x[i] ** alpha) ** 3, i = 1..n)) + 2 * sigma_12 * (2 * beta * (1 + 1 / gamma) *
            sum(log(x[i]) ** 2 * x[i] ** alpha / (beta + x[i] ** alpha) ** 3, i = 1..n) - (1 + 1 / gamma) *
            sum(log(x[i]) ** 2 * x[i] ** alpha / (beta + x[i] ** alpha) ** 2, i = 1..n)) - 2 * sigma_22 * (1 + 1 /
            gamma) * sum(log(x[i]) * x[i] ** alpha / (beta + x[i] ** alpha) ** 3, i = 1..n) - 2 * sigma_23 *
            sum(log(x[i]) * x[i] ** alpha / (beta + x[i] ** alpha) ** 2, i = 1..n) / gamma**2 - 2 * sigma_33 *
            sum(log(x[i]) * x[i] ** alpha / (beta + x[i] ** alpha), i = 1..n) / gamma**3

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma > 0; all are finite.

    Equation (3.14): the printed form is equal to this.

    Equation (3.39): the printed form, $A = \frac{1}{D} \left[ Y_{11} \left( \frac{2n}{\alpha^3} - \left(
    \frac{1}{\gamma} + 1 \right) \omega_{133} \right) + 2Y_{12} \left( \frac{1}{\gamma} + 1 \right) \omega_{123} +
    2Y_{13} \frac{\beta}{\gamma^3} \omega_{122} - 2Y_{23} \frac{\omega_{14}}{\gamma^2} - 2Y_{22} \left(
    \frac{1}{\gamma} + 1 \right) \omega_{113} - \frac{2}{\gamma^3} Y_{33} \omega_{11} \right]$, is wrong, and no
    small change mends it.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    alpha, beta, gamma, sigma_11, sigma_12, sigma_13 = _arrays(alpha, beta, gamma, sigma_11, sigma_12, sigma_13)
    sigma_22, sigma_23, sigma_33 = _arrays(sigma_22, sigma_23, sigma_33)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    _require_finite(
        sigma_11=sigma_11,
        sigma_12=sigma_12,
        sigma_13=sigma_13,
        sigma_22=sigma_22,
        sigma_23=sigma_23,
        sigma_33=sigma_33,
    )
    term = 1 + 1 / gamma

    def summands(x_i: Array) -> tuple[Array, ...]:
        log_x_i = np.log(x_i)
        square = log_x_i**2
        cube = log_x_i * square
        power = x_i**alpha
        term_2 = power + beta
        square_2 = term_2**2
        cube_2 = square_2 * term_2
        inverse = 1 / cube_2
        factor = log_x_i**2 * power
        power_2 = 1 / term_2**2
        factor_2 = log_x_i * power
        return (
            cube * inverse * power * (beta - power),
            factor * power_2,
            factor * inverse,
            factor_2 * inverse,
            factor_2 * power_2,
            factor_2 / term_2,
        )

    total, total_2, total_3, total_4, total_5, total_6 = _totals(summands, x)
    factor_3 = 2 / gamma**2
    term_3 = factor_3 * total_2 * beta * sigma_13 - factor_3 * total_5 * sigma_23 - 2 * term * total_4 * sigma_22
    factor_4 = 2 * sigma_12 * (2 * term * total_3 * beta - term * total_2)
    return factor_4 + term_3 + sigma_11 * (2 * n / alpha**3 - term * total * beta) - 2 * total_6 * sigma_33 / gamma**3


@_to_working_precision
def lindley_skewness_term_beta_mp(
    x: Iterable[Real],
    alpha: Real,
    beta: Real,
    gamma: Real,
    sigma_11: Real,
    sigma_12: Real,
    sigma_13: Real,
    sigma_22: Real,
    sigma_23: Real,
    sigma_33: Real,
) -> Real:
    """`lindley_skewness_term_beta` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma, sigma_11, sigma_12, sigma_13 = _reals(alpha, beta, gamma, sigma_11, sigma_12, sigma_13)
    sigma_22, sigma_23, sigma_33 = _reals(sigma_22, sigma_23, sigma_33)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    _require_finite(
        sigma_11=sigma_11,
        sigma_12=sigma_12,
        sigma_13=sigma_13,
        sigma_22=sigma_22,
        sigma_23=sigma_23,
        sigma_33=sigma_33,
    )
    term = 1 + 1 / gamma

    def summands(x_i: Real) -> tuple[Real, ...]:
        power = x_i**alpha
        square = (power + beta) ** 2
        log_x_i = mp.log(x_i)
        factor = log_x_i**2 * power
        power_2 = (power + beta) ** 3
        return (
            factor / square,
            factor / power_2,
            1 / power_2,
            1 / (power + beta),
            1 / square,
            log_x_i * power / power_2,
            log_x_i * power / square,
        )

    total, total_2, total_3, total_4, total_5, total_6, total_7 = _totals_mp(summands, x)
    factor_2 = sigma_11 * (2 * term * total_2 * beta - term * total)
    term_2 = factor_2 - 4 * term * total_6 * sigma_12 - 2 * total_7 * sigma_13 / gamma**2
    term_3 = term_2 + sigma_22 * (2 * n / (beta**3 * gamma) - 2 * term * total_3)
    factor_3 = sigma_33 * (2 * n / (beta * gamma**3) - 2 * total_4 / gamma**3)
    return factor_3 + term_3 + 2 * sigma_23 * (n / (beta**2 * gamma**2) - total_5 / gamma**2)


@_backed_by(lindley_skewness_term_beta_mp, "x")
def lindley_skewness_term_beta(
    x: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    gamma: ArrayLike,
    sigma_11: ArrayLike,
    sigma_12: ArrayLike,
    sigma_13: ArrayLike,
    sigma_22: ArrayLike,
    sigma_23: ArrayLike,
    sigma_33: ArrayLike,
) -> Array:
    r"""$\sum_{i,j} \sigma_{ij} l_{ijk}$ for $\beta$.

        sigma_11 * (2 * beta * (1 + 1 / gamma) * sum(log(x[i]) ** 2 * x[i] ** alpha / (beta + x[i] ** alpha) ** 3, i
            = 1..n) - (1 + 1 / gamma) * sum(log(x[i]) ** 2 * x[i] ** alpha / (beta + x[i] ** alpha) ** 2, i = 1..n))
            + sigma_22 * (2 * n / (beta**3 * gamma) - 2 * (1 + 1 / gamma) * sum(1 / (beta + x[i] ** alpha) ** 3, i =
            1..n)) + 2 * sigma_23 * (n / (beta**2 * gamma**2) - sum(1 / (beta + x[i] ** alpha) ** 2, i = 1..n) /
            gamma**2) + sigma_33 * (2 * n / (beta * gamma**3) - 2 * sum(1 / (beta + x[i] ** alpha), i = 1..n) /
            gamma**3) - 4 * sigma_12 * (1 + 1 / gamma) * sum(log(x[i]) * x[i] ** alpha / (beta + x[i] ** alpha) **
            3, i = 1..n) - 2 * sigma_13 * sum(log(x[i]) * x[i] ** alpha / (beta + x[i] ** alpha) ** 2, i = 1..n) /
            gamma**2

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma > 0; all are finite.

    Equation (3.15): the printed form is equal to this.

    Equation (3.40): the printed form, $B = \frac{1}{D} \left[ \left( \frac{1}{\gamma} + 1 \right) \omega_{123}
    Y_{11} - 4Y_{12} \left( \frac{1}{\gamma} + 1 \right) \omega_{113} - 2Y_{13} \left( -\frac{\omega_{14}}{\gamma^2}
    \right) + (Y_{22} + 2Y_{23}) \left( \frac{n}{(\gamma\beta)^2} - \frac{1}{\gamma^2} \delta_{12} \right) + Y_{33}
    \left( -\frac{2}{\gamma^3} \left( \frac{n}{\beta} - \delta_{11} \right) \right) \right]$, is wrong, and no small
    change mends it.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    alpha, beta, gamma, sigma_11, sigma_12, sigma_13 = _arrays(alpha, beta, gamma, sigma_11, sigma_12, sigma_13)
    sigma_22, sigma_23, sigma_33 = _arrays(sigma_22, sigma_23, sigma_33)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    _require_finite(
        sigma_11=sigma_11,
        sigma_12=sigma_12,
        sigma_13=sigma_13,
        sigma_22=sigma_22,
        sigma_23=sigma_23,
        sigma_33=sigma_33,
    )
    term = 1 + 1 / gamma

    def summands(x_i: Array) -> tuple[Array, ...]:
        log_x_i = np.log(x_i)
        power = x_i**alpha
        factor = log_x_i**2 * power
        term_2 = power + beta
        power_2 = 1 / term_2**2
        square = term_2**2
        cube = square * term_2
        inverse = 1 / cube
        factor_2 = log_x_i * power
        return factor * power_2, factor * inverse, inverse, 1 / term_2, power_2, factor_2 * inverse, factor_2 * power_2

    total, total_2, total_3, total_4, total_5, total_6, total_7 = _totals(summands, x)
    factor_3 = sigma_11 * (2 * term * total_2 * beta - term * total)
    term_3 = factor_3 - 4 * term * total_6 * sigma_12 - 2 * total_7 * sigma_13 / gamma**2
    term_4 = term_3 + sigma_22 * (2 * n / (beta**3 * gamma) - 2 * term * total_3)
    factor_4 = sigma_33 * (2 * n / (beta * gamma**3) - 2 * total_4 / gamma**3)
    return factor_4 + term_4 + 2 * sigma_23 * (n / (beta**2 * gamma**2) - total_5 / gamma**2)


@_to_working_precision
def lindley_skewness_term_gamma_mp(
    x: Iterable[Real],
    alpha: Real,
    beta: Real,
    gamma: Real,
    sigma_11: Real,
    sigma_12: Real,
    sigma_13: Real,
    sigma_22: Real,
    sigma_23: Real,
    sigma_33: Real,
) -> Real:
    """`lindley_skewness_term_gamma` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma, sigma_11, sigma_12, sigma_13 = _reals(alpha, beta, gamma, sigma_11, sigma_12, sigma_13)
    sigma_22, sigma_23, sigma_33 = _reals(sigma_22, sigma_23, sigma_33)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    _require_finite(
        sigma_11=sigma_11,
        sigma_12=sigma_12,
        sigma_13=sigma_13,
        sigma_22=sigma_22,
        sigma_23=sigma_23,
        sigma_33=sigma_33,
    )

    def summands(x_i: Real) -> tuple[Real, ...]:
        power = x_i**alpha
        square = (power + beta) ** 2
        log_x_i = mp.log(x_i)
        return (
            1 / square,
            mp.log(power + beta),
            1 / (power + beta),
            log_x_i * power / (power + beta),
            log_x_i * power / square,
            log_x_i**2 * power / square,
        )

    total, total_2, total_3, total_4, total_5, total_6 = _totals_mp(summands, x)
    factor = 2 / gamma**3
    factor_2 = 6 / gamma**4
    factor_3 = total_6 * beta * sigma_11 / gamma**2
    term = factor_3 - 4 * total_4 * sigma_13 / gamma**3 - 2 * total_5 * sigma_12 / gamma**2
    factor_4 = sigma_33 * (factor_2 * total_2 + n * (-factor - factor_2 * mp.log(beta)))
    factor_5 = 2 * sigma_23 * (2 * n / (beta * gamma**3) - factor * total_3)
    return factor_4 + factor_5 + term + sigma_22 * (n / (beta**2 * gamma**2) - total / gamma**2)


@_backed_by(lindley_skewness_term_gamma_mp, "x")
def lindley_skewness_term_gamma(
    x: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    gamma: ArrayLike,
    sigma_11: ArrayLike,
    sigma_12: ArrayLike,
    sigma_13: ArrayLike,
    sigma_22: ArrayLike,
    sigma_23: ArrayLike,
    sigma_33: ArrayLike,
) -> Array:
    r"""$\sum_{i,j} \sigma_{ij} l_{ijk}$ for $\gamma$.

        beta * sigma_11 * sum(log(x[i]) ** 2 * x[i] ** alpha / (beta + x[i] ** alpha) ** 2, i = 1..n) / gamma**2 +
            sigma_22 * (n / (beta**2 * gamma**2) - sum(1 / (beta + x[i] ** alpha) ** 2, i = 1..n) / gamma**2) + 2 *
            sigma_23 * (2 * n / (beta * gamma**3) - 2 * sum(1 / (beta + x[i] ** alpha), i = 1..n) / gamma**3) +
            sigma_33 * (n * (-2 / gamma**3 - 6 * log(beta) / gamma**4) + 6 * sum(log(beta + x[i] ** alpha), i =
            1..n) / gamma**4) - 2 * sigma_12 * sum(log(x[i]) * x[i] ** alpha / (beta + x[i] ** alpha) ** 2, i =
            1..n) / gamma**2 - 4 * sigma_13 * sum(log(x[i]) * x[i] ** alpha / (beta + x[i] ** alpha), i = 1..n) /
            gamma**3

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma > 0; all are finite.

    Equation (3.16): the printed form is equal to this.

    Equation (3.41): the printed form is wrong: it has `4` for `2`. Mended, it reads $P = \frac{1}{D} \left[
    \frac{Y_{11}\beta}{\gamma^2} \omega_{122} - \frac{2Y_{12}\omega_{14}}{\gamma^2} -
    \frac{4Y_{13}\omega_{11}}{\gamma^3} + \frac{4Y_{23}}{\gamma^3} \left( \frac{n}{\beta} - \delta_{11} \right) +
    Y_{22} \left( \frac{n}{\gamma^2\beta^2} - \frac{1}{\gamma^2} \delta_{12} \right) + Y_{33} \left(
    -\frac{2n}{\gamma^3} - \frac{6n \log \beta}{\gamma^4} + \frac{6}{\gamma^4} \delta_{10} \right) \right]$.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    alpha, beta, gamma, sigma_11, sigma_12, sigma_13 = _arrays(alpha, beta, gamma, sigma_11, sigma_12, sigma_13)
    sigma_22, sigma_23, sigma_33 = _arrays(sigma_22, sigma_23, sigma_33)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    _require_finite(
        sigma_11=sigma_11,
        sigma_12=sigma_12,
        sigma_13=sigma_13,
        sigma_22=sigma_22,
        sigma_23=sigma_23,
        sigma_33=sigma_33,
    )

    def summands(x_i: Array) -> tuple[Array, ...]:
        power = x_i**alpha
        term = power + beta
        power_2 = 1 / term**2
        inverse = 1 / term
        log_x_i = np.log(x_i)
        factor = log_x_i * power
        return power_2, np.log(term), inverse, factor * inverse, factor * power_2, log_x_i**2 * power * power_2

    total, total_2, total_3, total_4, total_5, total_6 = _totals(summands, x)
    factor_2 = 2 / gamma**3
    factor_3 = 6 / gamma**4
    factor_4 = total_6 * beta * sigma_11 / gamma**2
    term_2 = factor_4 - 4 * total_4 * sigma_13 / gamma**3 - 2 * total_5 * sigma_12 / gamma**2
    factor_5 = sigma_33 * (factor_3 * total_2 + n * (-factor_2 - factor_3 * np.log(beta)))
    factor_6 = 2 * sigma_23 * (2 * n / (beta * gamma**3) - factor_2 * total_3)
    return factor_5 + factor_6 + term_2 + sigma_22 * (n / (beta**2 * gamma**2) - total / gamma**2)


@_to_working_precision
def log_likelihood_derivative_alpha_alpha_alpha_mp(x: Iterable[Real], alpha: Real, beta: Real, gamma: Real) -> Real:
    """`log_likelihood_derivative_alpha_alpha_alpha` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma = _reals(alpha, beta, gamma)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)

    def summand(x_i: Real) -> Real:
        power = x_i**alpha
        return power * (beta - power) * mp.log(x_i) ** 3 / (power + beta) ** 3

    total = _total_mp(summand, x)
    return 2 * n / alpha**3 - total * beta * (1 + 1 / gamma)


@_backed_by(log_likelihood_derivative_alpha_alpha_alpha_mp, "x")
def log_likelihood_derivative_alpha_alpha_alpha(
    x: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    gamma: ArrayLike,
) -> Array:
    r"""The derivative of the log-likelihood in $\alpha$, $\alpha$, $\alpha$.

        2 * n / alpha**3 - beta * (1 + 1 / gamma) * sum((beta - x[i] ** alpha) * log(x[i]) ** 3 * x[i] ** alpha /
            (beta + x[i] ** alpha) ** 3, i = 1..n)

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma > 0; all are finite.

    Equation (3.18): the printed form is wrong: it lacks `\beta`. Mended, it reads $l_{111} = \frac{2n}{\alpha^3} -
    \beta \left(\frac{1}{\gamma} + 1\right) \omega_{133}$.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    alpha, beta, gamma = _arrays(alpha, beta, gamma)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)

    def summand(x_i: Array) -> Array:
        power = x_i**alpha
        return power * (beta - power) * np.log(x_i) ** 3 / (power + beta) ** 3

    total = _total(summand, x)
    return 2 * n / alpha**3 - total * beta * (1 + 1 / gamma)


@_to_working_precision
def log_likelihood_derivative_beta_beta_beta_mp(x: Iterable[Real], alpha: Real, beta: Real, gamma: Real) -> Real:
    """`log_likelihood_derivative_beta_beta_beta` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma = _reals(alpha, beta, gamma)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    total = _total_mp(lambda x_i: 1 / (x_i**alpha + beta) ** 3, x)
    return 2 * n / (beta**3 * gamma) - 2 * total * (1 + 1 / gamma)


@_backed_by(log_likelihood_derivative_beta_beta_beta_mp, "x")
def log_likelihood_derivative_beta_beta_beta(
    x: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    gamma: ArrayLike,
) -> Array:
    r"""The derivative of the log-likelihood in $\beta$, $\beta$, $\beta$.

        2 * n / (beta**3 * gamma) - 2 * (1 + 1 / gamma) * sum(1 / (beta + x[i] ** alpha) ** 3, i = 1..n)

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma > 0; all are finite.

    Equation (3.19): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    alpha, beta, gamma = _arrays(alpha, beta, gamma)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    total = _total(lambda x_i: 1 / (x_i**alpha + beta) ** 3, x)
    return 2 * n / (beta**3 * gamma) - 2 * total * (1 + 1 / gamma)


@_to_working_precision
def log_likelihood_derivative_gamma_gamma_gamma_mp(x: Iterable[Real], alpha: Real, beta: Real, gamma: Real) -> Real:
    """`log_likelihood_derivative_gamma_gamma_gamma` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma = _reals(alpha, beta, gamma)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    factor = 6 / gamma**4
    total = _total_mp(lambda x_i: mp.log(x_i**alpha + beta), x)
    return factor * total + n * (-factor * mp.log(beta) - 2 / gamma**3)


@_backed_by(log_likelihood_derivative_gamma_gamma_gamma_mp, "x")
def log_likelihood_derivative_gamma_gamma_gamma(
    x: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    gamma: ArrayLike,
) -> Array:
    r"""The derivative of the log-likelihood in $\gamma$, $\gamma$, $\gamma$.

        n * (-2 / gamma**3 - 6 * log(beta) / gamma**4) + 6 * sum(log(beta + x[i] ** alpha), i = 1..n) / gamma**4

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma > 0; all are finite.

    Equation (3.20): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    alpha, beta, gamma = _arrays(alpha, beta, gamma)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    factor = 6 / gamma**4
    total = _total(lambda x_i: np.log(x_i**alpha + beta), x)
    return factor * total + n * (-factor * np.log(beta) - 2 / gamma**3)


@_to_working_precision
def log_likelihood_derivative_alpha_alpha_beta_mp(x: Iterable[Real], alpha: Real, beta: Real, gamma: Real) -> Real:
    """`log_likelihood_derivative_alpha_alpha_beta` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma = _reals(alpha, beta, gamma)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    term = 1 + 1 / gamma

    def summands(x_i: Real) -> tuple[Real, ...]:
        power = x_i**alpha
        factor = power * mp.log(x_i) ** 2
        return factor / (power + beta) ** 2, factor / (power + beta) ** 3

    total, total_2 = _totals_mp(summands, x)
    return 2 * term * total_2 * beta - term * total


@_backed_by(log_likelihood_derivative_alpha_alpha_beta_mp, "x")
def log_likelihood_derivative_alpha_alpha_beta(
    x: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    gamma: ArrayLike,
) -> Array:
    r"""The derivative of the log-likelihood in $\alpha$, $\alpha$, $\beta$.

        2 * beta * (1 + 1 / gamma) * sum(log(x[i]) ** 2 * x[i] ** alpha / (beta + x[i] ** alpha) ** 3, i = 1..n) -
            (1 + 1 / gamma) * sum(log(x[i]) ** 2 * x[i] ** alpha / (beta + x[i] ** alpha) ** 2, i = 1..n)

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma > 0; all are finite.

    Equation (3.21): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    alpha, beta, gamma = _arrays(alpha, beta, gamma)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    term = 1 + 1 / gamma

    def summands(x_i: Array) -> tuple[Array, ...]:
        power = x_i**alpha
        term_2 = power + beta
        factor = power * np.log(x_i) ** 2
        square = term_2**2
        cube = square * term_2
        return factor / term_2**2, factor / cube

    total, total_2 = _totals(summands, x)
    return 2 * term * total_2 * beta - term * total


@_to_working_precision
def log_likelihood_derivative_alpha_alpha_gamma_mp(x: Iterable[Real], alpha: Real, beta: Real, gamma: Real) -> Real:
    """`log_likelihood_derivative_alpha_alpha_gamma` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma = _reals(alpha, beta, gamma)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)

    def summand(x_i: Real) -> Real:
        power = x_i**alpha
        return power * mp.log(x_i) ** 2 / (power + beta) ** 2

    total = _total_mp(summand, x)
    return total * beta / gamma**2


@_backed_by(log_likelihood_derivative_alpha_alpha_gamma_mp, "x")
def log_likelihood_derivative_alpha_alpha_gamma(
    x: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    gamma: ArrayLike,
) -> Array:
    r"""The derivative of the log-likelihood in $\alpha$, $\alpha$, $\gamma$.

        beta * sum(log(x[i]) ** 2 * x[i] ** alpha / (beta + x[i] ** alpha) ** 2, i = 1..n) / gamma**2

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma > 0; all are finite.

    Equation (3.22): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    alpha, beta, gamma = _arrays(alpha, beta, gamma)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)

    def summand(x_i: Array) -> Array:
        power = x_i**alpha
        return power * np.log(x_i) ** 2 / (power + beta) ** 2

    total = _total(summand, x)
    return total * beta / gamma**2


@_to_working_precision
def log_likelihood_derivative_beta_beta_alpha_mp(x: Iterable[Real], alpha: Real, beta: Real, gamma: Real) -> Real:
    """`log_likelihood_derivative_beta_beta_alpha` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma = _reals(alpha, beta, gamma)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)

    def summand(x_i: Real) -> Real:
        power = x_i**alpha
        return power * mp.log(x_i) / (power + beta) ** 3

    total = _total_mp(summand, x)
    return -2 * total * (1 + 1 / gamma)


@_backed_by(log_likelihood_derivative_beta_beta_alpha_mp, "x")
def log_likelihood_derivative_beta_beta_alpha(
    x: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    gamma: ArrayLike,
) -> Array:
    r"""The derivative of the log-likelihood in $\beta$, $\beta$, $\alpha$.

        -2 * (1 + 1 / gamma) * sum(log(x[i]) * x[i] ** alpha / (beta + x[i] ** alpha) ** 3, i = 1..n)

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma > 0; all are finite.

    Equation (3.23): the printed form is equal to this.

    Equation (3.30): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    alpha, beta, gamma = _arrays(alpha, beta, gamma)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)

    def summand(x_i: Array) -> Array:
        power = x_i**alpha
        return power * np.log(x_i) / (power + beta) ** 3

    total = _total(summand, x)
    return -2 * total * (1 + 1 / gamma)


@_to_working_precision
def log_likelihood_derivative_beta_beta_gamma_mp(x: Iterable[Real], alpha: Real, beta: Real, gamma: Real) -> Real:
    """`log_likelihood_derivative_beta_beta_gamma` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma = _reals(alpha, beta, gamma)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    total = _total_mp(lambda x_i: 1 / (x_i**alpha + beta) ** 2, x)
    return n / (beta**2 * gamma**2) - total / gamma**2


@_backed_by(log_likelihood_derivative_beta_beta_gamma_mp, "x")
def log_likelihood_derivative_beta_beta_gamma(
    x: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    gamma: ArrayLike,
) -> Array:
    r"""The derivative of the log-likelihood in $\beta$, $\beta$, $\gamma$.

        n / (beta**2 * gamma**2) - sum(1 / (beta + x[i] ** alpha) ** 2, i = 1..n) / gamma**2

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma > 0; all are finite.

    Equation (3.24): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    alpha, beta, gamma = _arrays(alpha, beta, gamma)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    total = _total(lambda x_i: 1 / (x_i**alpha + beta) ** 2, x)
    return n / (beta**2 * gamma**2) - total / gamma**2


@_to_working_precision
def log_likelihood_derivative_gamma_gamma_alpha_mp(x: Iterable[Real], alpha: Real, beta: Real, gamma: Real) -> Real:
    """`log_likelihood_derivative_gamma_gamma_alpha` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma = _reals(alpha, beta, gamma)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    total = _total_mp(lambda x_i: x_i**alpha * mp.log(x_i) / (x_i**alpha + beta), x)
    return -2 * total / gamma**3


@_backed_by(log_likelihood_derivative_gamma_gamma_alpha_mp, "x")
def log_likelihood_derivative_gamma_gamma_alpha(
    x: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    gamma: ArrayLike,
) -> Array:
    r"""The derivative of the log-likelihood in $\gamma$, $\gamma$, $\alpha$.

        -2 * sum(log(x[i]) * x[i] ** alpha / (beta + x[i] ** alpha), i = 1..n) / gamma**3

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma > 0; all are finite.

    Equation (3.25): the printed form is equal to this.

    Equation (3.29): the printed form is wrong: it has `2` for `3` and has `2` for `3`. Mended, it reads $l_{133} =
    \frac{-2}{\gamma^3} \sum_{j=1}^n \frac{x_j^\alpha \log x_j}{(\beta + x_j^\alpha)} = -\frac{2}{\gamma^3}
    \omega_{11}$.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    alpha, beta, gamma = _arrays(alpha, beta, gamma)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    total = _total(lambda x_i: x_i**alpha * np.log(x_i) / (x_i**alpha + beta), x)
    return -2 * total / gamma**3


@_to_working_precision
def log_likelihood_derivative_gamma_gamma_beta_mp(x: Iterable[Real], alpha: Real, beta: Real, gamma: Real) -> Real:
    """`log_likelihood_derivative_gamma_gamma_beta` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma = _reals(alpha, beta, gamma)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    total = _total_mp(lambda x_i: 1 / (x_i**alpha + beta), x)
    return 2 * n / (beta * gamma**3) - 2 * total / gamma**3


@_backed_by(log_likelihood_derivative_gamma_gamma_beta_mp, "x")
def log_likelihood_derivative_gamma_gamma_beta(
    x: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    gamma: ArrayLike,
) -> Array:
    r"""The derivative of the log-likelihood in $\gamma$, $\gamma$, $\beta$.

        2 * n / (beta * gamma**3) - 2 * sum(1 / (beta + x[i] ** alpha), i = 1..n) / gamma**3

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma > 0; all are finite.

    Equation (3.26): the printed form is equal to this.

    Equation (3.31): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    alpha, beta, gamma = _arrays(alpha, beta, gamma)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    total = _total(lambda x_i: 1 / (x_i**alpha + beta), x)
    return 2 * n / (beta * gamma**3) - 2 * total / gamma**3


@_to_working_precision
def log_likelihood_derivative_beta_gamma_alpha_mp(x: Iterable[Real], alpha: Real, beta: Real, gamma: Real) -> Real:
    """`log_likelihood_derivative_beta_gamma_alpha` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma = _reals(alpha, beta, gamma)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)

    def summand(x_i: Real) -> Real:
        power = x_i**alpha
        return power * mp.log(x_i) / (power + beta) ** 2

    total = _total_mp(summand, x)
    return -total / gamma**2


@_backed_by(log_likelihood_derivative_beta_gamma_alpha_mp, "x")
def log_likelihood_derivative_beta_gamma_alpha(
    x: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    gamma: ArrayLike,
) -> Array:
    r"""The derivative of the log-likelihood in $\beta$, $\gamma$, $\alpha$.

        -sum(log(x[i]) * x[i] ** alpha / (beta + x[i] ** alpha) ** 2, i = 1..n) / gamma**2

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma > 0; all are finite.

    Equation (3.27): the printed form was not compared with this (undecided).

    Equation (3.28): the printed form was not compared with this (undecided).

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    alpha, beta, gamma = _arrays(alpha, beta, gamma)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)

    def summand(x_i: Array) -> Array:
        power = x_i**alpha
        return power * np.log(x_i) / (power + beta) ** 2

    total = _total(summand, x)
    return -total / gamma**2


@_to_working_precision
def log_prior_mp(beta: Real, gamma: Real, delta: Real, xi: Real) -> Real:
    """`log_prior` for single numbers, to mpmath's working precision."""
    beta, gamma, delta, xi = _reals(beta, gamma, delta, xi)
    _require_positive(beta=beta, gamma=gamma, delta=delta, xi=xi)
    return (xi - 1) * mp.log(gamma) - beta / delta - xi * mp.log(beta) - gamma / beta


@_backed_by(log_prior_mp)
def log_prior(beta: ArrayLike, gamma: ArrayLike, delta: ArrayLike, xi: ArrayLike) -> Array:
    r"""The logarithm of the prior.

        (xi - 1) * log(gamma) - beta / delta - xi * log(beta) - gamma / beta

    Raises ValueError unless: beta, gamma, delta, xi > 0; all are finite.

    Equation (3.35): the printed form, $\rho = \log G = \log C - \log \delta - \log[\xi + (\xi - 1)\log \gamma - \xi
    \log \beta] -\left(\frac{\gamma}{\beta} + \frac{\beta}{\delta}\right)$, is wrong, and no small change mends it.

    The paper, after (3.35): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    beta, gamma, delta, xi = _arrays(beta, gamma, delta, xi)
    _require_positive(beta=beta, gamma=gamma, delta=delta, xi=xi)
    return (xi - 1) * np.log(gamma) - beta / delta - xi * np.log(beta) - gamma / beta


@_to_working_precision
def log_prior_derivative_beta_mp(beta: Real, gamma: Real, delta: Real, xi: Real) -> Real:
    """`log_prior_derivative_beta` for single numbers, to mpmath's working precision."""
    beta, gamma, delta, xi = _reals(beta, gamma, delta, xi)
    _require_positive(beta=beta, gamma=gamma, delta=delta, xi=xi)
    return gamma / beta**2 - 1 / delta - xi / beta


@_backed_by(log_prior_derivative_beta_mp)
def log_prior_derivative_beta(beta: ArrayLike, gamma: ArrayLike, delta: ArrayLike, xi: ArrayLike) -> Array:
    r"""The derivative of the log-prior in $\beta$.

        gamma / beta**2 - 1 / delta - xi / beta

    Raises ValueError unless: beta, gamma, delta, xi > 0; all are finite.

    Equation (3.37): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    beta, gamma, delta, xi = _arrays(beta, gamma, delta, xi)
    _require_positive(beta=beta, gamma=gamma, delta=delta, xi=xi)
    return gamma / beta**2 - 1 / delta - xi / beta


@_to_working_precision
def log_prior_derivative_gamma_mp(beta: Real, gamma: Real, xi: Real) -> Real:
    """`log_prior_derivative_gamma` for single numbers, to mpmath's working precision."""
    beta, gamma, xi = _reals(beta, gamma, xi)
    _require_positive(beta=beta, gamma=gamma, xi=xi)
    return (xi - 1) / gamma - 1 / beta


@_backed_by(log_prior_derivative_gamma_mp)
def log_prior_derivative_gamma(beta: ArrayLike, gamma: ArrayLike, xi: ArrayLike) -> Array:
    r"""The derivative of the log-prior in $\gamma$.

        (xi - 1) / gamma - 1 / beta

    Raises ValueError unless: beta, gamma, xi > 0; all are finite.

    Equation (3.38): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    beta, gamma, xi = _arrays(beta, gamma, xi)
    _require_positive(beta=beta, gamma=gamma, xi=xi)
    return (xi - 1) / gamma - 1 / beta


@_to_working_precision
def lindley_first_correction_mp(
    beta: Real,
    gamma: Real,
    U_1: Real,
    U_11: Real,
    U_12: Real,
    U_13: Real,
    U_2: Real,
    U_22: Real,
    U_23: Real,
    U_3: Real,
    U_33: Real,
    delta: Real,
    sigma_11: Real,
    sigma_12: Real,
    sigma_13: Real,
    sigma_22: Real,
    sigma_23: Real,
    sigma_33: Real,
    xi: Real,
) -> Real:
    """`lindley_first_correction` for single numbers, to mpmath's working precision."""
    beta, gamma, U_1, U_11, U_12, U_13, U_2, U_22 = _reals(beta, gamma, U_1, U_11, U_12, U_13, U_2, U_22)
    U_23, U_3, U_33, delta, sigma_11, sigma_12 = _reals(U_23, U_3, U_33, delta, sigma_11, sigma_12)
    sigma_13, sigma_22, sigma_23, sigma_33, xi = _reals(sigma_13, sigma_22, sigma_23, sigma_33, xi)
    _require_positive(beta=beta, gamma=gamma, delta=delta, xi=xi)
    _require_finite(
        U_1=U_1,
        U_11=U_11,
        U_12=U_12,
        U_13=U_13,
        U_2=U_2,
        U_22=U_22,
        U_23=U_23,
        U_3=U_3,
        U_33=U_33,
        sigma_11=sigma_11,
        sigma_12=sigma_12,
        sigma_13=sigma_13,
        sigma_22=sigma_22,
        sigma_23=sigma_23,
        sigma_33=sigma_33,
    )
    term = (xi - 1) / gamma - 1 / beta
    term_2 = gamma / beta**2 - 1 / delta - xi / beta
    factor = U_1 * (term * sigma_13 + term_2 * sigma_12)
    term_3 = factor + U_11 * sigma_11 / 2 + U_12 * sigma_12 + U_13 * sigma_13 + U_22 * sigma_22 / 2
    term_4 = term_3 + U_23 * sigma_23 + U_2 * (term * sigma_23 + term_2 * sigma_22)
    return term_4 + U_33 * sigma_33 / 2 + U_3 * (term * sigma_33 + term_2 * sigma_23)


@_backed_by(lindley_first_correction_mp)
def lindley_first_correction(
    beta: ArrayLike,
    gamma: ArrayLike,
    U_1: ArrayLike,
    U_11: ArrayLike,
    U_12: ArrayLike,
    U_13: ArrayLike,
    U_2: ArrayLike,
    U_22: ArrayLike,
    U_23: ArrayLike,
    U_3: ArrayLike,
    U_33: ArrayLike,
    delta: ArrayLike,
    sigma_11: ArrayLike,
    sigma_12: ArrayLike,
    sigma_13: ArrayLike,
    sigma_22: ArrayLike,
    sigma_23: ArrayLike,
    sigma_33: ArrayLike,
    xi: ArrayLike,
) -> Array:
    """The part of Lindley's expansion that the prior and the curvature of the function give.

        U_11 * sigma_11 / 2 + U_12 * sigma_12 + U_13 * sigma_13 + U_1 * (sigma_12 * (gamma / beta**2 - 1 / delta -
            xi / beta) + sigma_13 * ((xi - 1) / gamma - 1 / beta)) + U_22 * sigma_22 / 2 + U_23 * sigma_23 + U_2 *
            (sigma_22 * (gamma / beta**2 - 1 / delta - xi / beta) + sigma_23 * ((xi - 1) / gamma - 1 / beta)) + U_33
            * sigma_33 / 2 + U_3 * (sigma_23 * (gamma / beta**2 - 1 / delta - xi / beta) + sigma_33 * ((xi - 1) /
            gamma - 1 / beta))

    Raises ValueError unless: beta, gamma, delta, xi > 0; all are finite.

    Equation (3.43): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    beta, gamma, U_1, U_11, U_12, U_13, U_2, U_22 = _arrays(beta, gamma, U_1, U_11, U_12, U_13, U_2, U_22)
    U_23, U_3, U_33, delta, sigma_11, sigma_12 = _arrays(U_23, U_3, U_33, delta, sigma_11, sigma_12)
    sigma_13, sigma_22, sigma_23, sigma_33, xi = _arrays(sigma_13, sigma_22, sigma_23, sigma_33, xi)
    _require_positive(beta=beta, gamma=gamma, delta=delta, xi=xi)
    _require_finite(
        U_1=U_1,
        U_11=U_11,
        U_12=U_12,
        U_13=U_13,
        U_2=U_2,
        U_22=U_22,
        U_23=U_23,
        U_3=U_3,
        U_33=U_33,
        sigma_11=sigma_11,
        sigma_12=sigma_12,
        sigma_13=sigma_13,
        sigma_22=sigma_22,
        sigma_23=sigma_23,
        sigma_33=sigma_33,
    )
    difference = _add(-1 / delta, -xi / beta, gamma / beta**2)
    difference_2 = _add((xi - 1) / gamma, -1 / beta)
    factor = U_1 * _add(difference * sigma_12, difference_2 * sigma_13)
    difference_3 = _add(U_11 * sigma_11 / 2, U_12 * sigma_12, U_13 * sigma_13, factor, U_22 * sigma_22 / 2)
    difference_4 = _add(difference_3, U_23 * sigma_23, U_2 * _add(difference * sigma_22, difference_2 * sigma_23))
    return _add(difference_4, U_33 * sigma_33 / 2, U_3 * _add(difference * sigma_23, difference_2 * sigma_33))


@_to_working_precision
def lindley_second_correction_mp(
    x: Iterable[Real],
    alpha: Real,
    beta: Real,
    gamma: Real,
    U_1: Real,
    U_2: Real,
    U_3: Real,
    sigma_11: Real,
    sigma_12: Real,
    sigma_13: Real,
    sigma_22: Real,
    sigma_23: Real,
    sigma_33: Real,
) -> Real:
    """`lindley_second_correction` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma, U_1, U_2, U_3, sigma_11 = _reals(alpha, beta, gamma, U_1, U_2, U_3, sigma_11)
    sigma_12, sigma_13, sigma_22, sigma_23, sigma_33 = _reals(sigma_12, sigma_13, sigma_22, sigma_23, sigma_33)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    _require_finite(
        U_1=U_1,
        U_2=U_2,
        U_3=U_3,
        sigma_11=sigma_11,
        sigma_12=sigma_12,
        sigma_13=sigma_13,
        sigma_22=sigma_22,
        sigma_23=sigma_23,
        sigma_33=sigma_33,
    )

    def summands(x_i: Real) -> tuple[Real, ...]:
        power = x_i**alpha
        square = (power + beta) ** 2
        log_x_i = mp.log(x_i)
        power_2 = (power + beta) ** 3
        return (
            log_x_i * power / square,
            log_x_i**3 * power * (beta - power) / power_2,
            log_x_i**2 * power / square,
            log_x_i**2 * power / power_2,
            log_x_i * power / power_2,
            log_x_i * power / (power + beta),
            1 / power_2,
            1 / (power + beta),
            1 / square,
            mp.log(power + beta),
        )

    total, total_2, total_3, total_4, total_5, total_6, total_7, total_8, total_9, total_10 = _totals_mp(summands, x)
    factor = total / gamma**2
    factor_2 = total_3 * beta / gamma**2
    term = 1 + 1 / gamma
    term_2 = 2 * term * total_4 * beta - term * total_3
    factor_3 = 2 / gamma**3
    term_3 = n / (beta**2 * gamma**2) - total_9 / gamma**2
    term_4 = 2 * n / (beta * gamma**3) - factor_3 * total_8
    factor_4 = 6 / gamma**4
    factor_5 = sigma_33 * (factor_4 * total_10 + n * (-factor_3 - factor_4 * mp.log(beta)))
    term_5 = factor_2 * sigma_11 + factor_5 - 2 * factor * sigma_12
    term_6 = term_3 * sigma_22 + 2 * term_4 * sigma_23 + term_5 - 4 * total_6 * sigma_13 / gamma**3
    factor_6 = term_6 * (U_1 * sigma_13 + U_2 * sigma_23 + U_3 * sigma_33) / 2
    term_7 = 2 * factor_2 * sigma_13 - 2 * factor * sigma_23 - factor_3 * total_6 * sigma_33
    factor_7 = sigma_11 * (2 * n / alpha**3 - term * total_2 * beta)
    term_8 = factor_7 + 2 * term_2 * sigma_12 + term_7 - 2 * term * total_5 * sigma_22
    factor_8 = term_8 * (U_1 * sigma_11 + U_2 * sigma_12 + U_3 * sigma_13) / 2
    term_9 = term_2 * sigma_11 - 2 * factor * sigma_13 - 4 * term * total_5 * sigma_12
    factor_9 = sigma_22 * (2 * n / (beta**3 * gamma) - 2 * term * total_7)
    term_10 = factor_9 + 2 * term_3 * sigma_23 + term_4 * sigma_33 + term_9
    factor_10 = term_10 * (U_1 * sigma_12 + U_2 * sigma_22 + U_3 * sigma_23) / 2
    return factor_6 + factor_8 + factor_10


@_backed_by(lindley_second_correction_mp, "x")
def lindley_second_correction(
    x: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    gamma: ArrayLike,
    U_1: ArrayLike,
    U_2: ArrayLike,
    U_3: ArrayLike,
    sigma_11: ArrayLike,
    sigma_12: ArrayLike,
    sigma_13: ArrayLike,
    sigma_22: ArrayLike,
    sigma_23: ArrayLike,
    sigma_33: ArrayLike,
) -> Array:
    """The part of Lindley's expansion that the third derivatives give.

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma > 0; all are finite.

    Equation (3.44): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    alpha, beta, gamma, U_1, U_2, U_3, sigma_11 = _arrays(alpha, beta, gamma, U_1, U_2, U_3, sigma_11)
    sigma_12, sigma_13, sigma_22, sigma_23, sigma_33 = _arrays(sigma_12, sigma_13, sigma_22, sigma_23, sigma_33)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    _require_finite(
        U_1=U_1,
        U_2=U_2,
        U_3=U_3,
        sigma_11=sigma_11,
        sigma_12=sigma_12,
        sigma_13=sigma_13,
        sigma_22=sigma_22,
        sigma_23=sigma_23,
        sigma_33=sigma_33,
    )

    def summands(x_i: Array) -> tuple[Array, ...]:
        power = x_i**alpha
        term = power + beta
        power_2 = 1 / term**2
        factor = power * power_2
        log_x_i = np.log(x_i)
        square = log_x_i**2
        cube = log_x_i * square
        square_2 = term**2
        cube_2 = square_2 * term
        inverse = 1 / cube_2
        factor_2 = inverse * power
        inverse_2 = 1 / term
        return (
            factor * log_x_i,
            cube * factor_2 * (beta - power),
            factor * square,
            factor_2 * square,
            factor_2 * log_x_i,
            inverse_2 * log_x_i * power,
            inverse,
            inverse_2,
            power_2,
            np.log(term),
        )

    total, total_2, total_3, total_4, total_5, total_6, total_7, total_8, total_9, total_10 = _totals(summands, x)
    factor_3 = total / gamma**2
    factor_4 = total_3 * beta / gamma**2
    term_2 = 1 + 1 / gamma
    term_3 = 2 * term_2 * total_4 * beta - term_2 * total_3
    factor_5 = 2 / gamma**3
    term_4 = n / (beta**2 * gamma**2) - total_9 / gamma**2
    term_5 = 2 * n / (beta * gamma**3) - factor_5 * total_8
    factor_6 = 6 / gamma**4
    factor_7 = sigma_33 * (factor_6 * total_10 + n * (-factor_5 - factor_6 * np.log(beta)))
    term_6 = factor_4 * sigma_11 + factor_7 - 2 * factor_3 * sigma_12
    term_7 = term_4 * sigma_22 + 2 * term_5 * sigma_23 + term_6 - 4 * total_6 * sigma_13 / gamma**3
    factor_8 = term_7 * (U_1 * sigma_13 + U_2 * sigma_23 + U_3 * sigma_33) / 2
    term_8 = 2 * factor_4 * sigma_13 - 2 * factor_3 * sigma_23 - factor_5 * total_6 * sigma_33
    factor_9 = sigma_11 * (2 * n / alpha**3 - term_2 * total_2 * beta)
    term_9 = factor_9 + 2 * term_3 * sigma_12 + term_8 - 2 * term_2 * total_5 * sigma_22
    factor_10 = term_9 * (U_1 * sigma_11 + U_2 * sigma_12 + U_3 * sigma_13) / 2
    term_10 = term_3 * sigma_11 - 2 * factor_3 * sigma_13 - 4 * term_2 * total_5 * sigma_12
    factor_11 = sigma_22 * (2 * n / (beta**3 * gamma) - 2 * term_2 * total_7)
    term_11 = factor_11 + 2 * term_4 * sigma_23 + term_5 * sigma_33 + term_10
    factor_12 = term_11 * (U_1 * sigma_12 + U_2 * sigma_22 + U_3 * sigma_23) / 2
    return factor_8 + factor_10 + factor_12


@_to_working_precision
def lindley_expansion_v_1_alpha_mp(
    x: Iterable[Real],
    alpha: Real,
    beta: Real,
    gamma: Real,
    delta: Real,
    sigma_11: Real,
    sigma_12: Real,
    sigma_13: Real,
    sigma_22: Real,
    sigma_23: Real,
    sigma_33: Real,
    xi: Real,
) -> Real:
    """`lindley_expansion_v_1_alpha` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma, delta, sigma_11, sigma_12 = _reals(alpha, beta, gamma, delta, sigma_11, sigma_12)
    sigma_13, sigma_22, sigma_23, sigma_33, xi = _reals(sigma_13, sigma_22, sigma_23, sigma_33, xi)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma, delta=delta, xi=xi)
    _require_finite(
        sigma_11=sigma_11,
        sigma_12=sigma_12,
        sigma_13=sigma_13,
        sigma_22=sigma_22,
        sigma_23=sigma_23,
        sigma_33=sigma_33,
    )
    factor = 1 / (2 * alpha**2)

    def summands(x_i: Real) -> tuple[Real, ...]:
        power = x_i**alpha
        square = (power + beta) ** 2
        log_x_i = mp.log(x_i)
        power_2 = (power + beta) ** 3
        return (
            log_x_i * power / square,
            log_x_i**3 * power * (beta - power) / power_2,
            log_x_i**2 * power / square,
            log_x_i**2 * power / power_2,
            log_x_i * power / power_2,
            log_x_i * power / (power + beta),
            1 / power_2,
            1 / (power + beta),
            1 / square,
            mp.log(power + beta),
        )

    total, total_2, total_3, total_4, total_5, total_6, total_7, total_8, total_9, total_10 = _totals_mp(summands, x)
    factor_2 = total / gamma**2
    factor_3 = total_3 * beta / gamma**2
    term = 1 + 1 / gamma
    term_2 = 2 * term * total_4 * beta - term * total_3
    factor_4 = 2 / gamma**3
    term_3 = n / (beta**2 * gamma**2) - total_9 / gamma**2
    term_4 = 2 * n / (beta * gamma**3) - factor_4 * total_8
    factor_5 = 6 / gamma**4
    factor_6 = sigma_33 * (factor_5 * total_10 + n * (-factor_4 - factor_5 * mp.log(beta)))
    term_5 = factor_3 * sigma_11 + factor_6 - 2 * factor_2 * sigma_12
    term_6 = term_3 * sigma_22 + 2 * term_4 * sigma_23 + term_5 - 4 * total_6 * sigma_13 / gamma**3
    factor_7 = -factor * term_6 * sigma_13
    term_7 = 2 * factor_3 * sigma_13 - 2 * factor_2 * sigma_23 - factor_4 * total_6 * sigma_33
    factor_8 = sigma_11 * (2 * n / alpha**3 - term * total_2 * beta)
    term_8 = factor_8 + 2 * term_2 * sigma_12 + term_7 - 2 * term * total_5 * sigma_22
    factor_9 = -factor * term_8 * sigma_11
    term_9 = term_2 * sigma_11 - 2 * factor_2 * sigma_13 - 4 * term * total_5 * sigma_12
    factor_10 = sigma_22 * (2 * n / (beta**3 * gamma) - 2 * term * total_7)
    term_10 = factor_10 + 2 * term_3 * sigma_23 + term_4 * sigma_33 + term_9
    factor_11 = -factor * term_10 * sigma_12
    term_11 = factor_7 + factor_9 + factor_11
    term_12 = sigma_12 * (gamma / beta**2 - 1 / delta - xi / beta) + sigma_13 * ((xi - 1) / gamma - 1 / beta)
    factor_12 = -term_12 / alpha**2
    return factor_12 + term_11 + 1 / alpha + sigma_11 / alpha**3


@_backed_by(lindley_expansion_v_1_alpha_mp, "x")
def lindley_expansion_v_1_alpha(
    x: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    gamma: ArrayLike,
    delta: ArrayLike,
    sigma_11: ArrayLike,
    sigma_12: ArrayLike,
    sigma_13: ArrayLike,
    sigma_22: ArrayLike,
    sigma_23: ArrayLike,
    sigma_33: ArrayLike,
    xi: ArrayLike,
) -> Array:
    """Lindley's expansion of the posterior mean.

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma, delta, xi > 0; all are finite.

    Equation (3.52): the printed form is equal to this.

    The paper, after (3.52), expansion: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    alpha, beta, gamma, delta, sigma_11, sigma_12 = _arrays(alpha, beta, gamma, delta, sigma_11, sigma_12)
    sigma_13, sigma_22, sigma_23, sigma_33, xi = _arrays(sigma_13, sigma_22, sigma_23, sigma_33, xi)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma, delta=delta, xi=xi)
    _require_finite(
        sigma_11=sigma_11,
        sigma_12=sigma_12,
        sigma_13=sigma_13,
        sigma_22=sigma_22,
        sigma_23=sigma_23,
        sigma_33=sigma_33,
    )
    factor = 1 / (2 * alpha**2)

    def summands(x_i: Array) -> tuple[Array, ...]:
        power = x_i**alpha
        term = power + beta
        power_2 = 1 / term**2
        factor_2 = power * power_2
        log_x_i = np.log(x_i)
        square = log_x_i**2
        cube = log_x_i * square
        square_2 = term**2
        cube_2 = square_2 * term
        inverse = 1 / cube_2
        factor_3 = inverse * power
        inverse_2 = 1 / term
        return (
            factor_2 * log_x_i,
            cube * factor_3 * (beta - power),
            factor_2 * square,
            factor_3 * square,
            factor_3 * log_x_i,
            inverse_2 * log_x_i * power,
            inverse,
            inverse_2,
            power_2,
            np.log(term),
        )

    total, total_2, total_3, total_4, total_5, total_6, total_7, total_8, total_9, total_10 = _totals(summands, x)
    factor_4 = total / gamma**2
    factor_5 = total_3 * beta / gamma**2
    term_2 = 1 + 1 / gamma
    term_3 = 2 * term_2 * total_4 * beta - term_2 * total_3
    factor_6 = 2 / gamma**3
    term_4 = n / (beta**2 * gamma**2) - total_9 / gamma**2
    term_5 = 2 * n / (beta * gamma**3) - factor_6 * total_8
    factor_7 = 6 / gamma**4
    factor_8 = sigma_33 * (factor_7 * total_10 + n * (-factor_6 - factor_7 * np.log(beta)))
    term_6 = factor_5 * sigma_11 + factor_8 - 2 * factor_4 * sigma_12
    term_7 = term_4 * sigma_22 + 2 * term_5 * sigma_23 + term_6 - 4 * total_6 * sigma_13 / gamma**3
    factor_9 = -factor * term_7 * sigma_13
    term_8 = 2 * factor_5 * sigma_13 - 2 * factor_4 * sigma_23 - factor_6 * total_6 * sigma_33
    factor_10 = sigma_11 * (2 * n / alpha**3 - term_2 * total_2 * beta)
    term_9 = factor_10 + 2 * term_3 * sigma_12 + term_8 - 2 * term_2 * total_5 * sigma_22
    factor_11 = -factor * term_9 * sigma_11
    term_10 = term_3 * sigma_11 - 2 * factor_4 * sigma_13 - 4 * term_2 * total_5 * sigma_12
    factor_12 = sigma_22 * (2 * n / (beta**3 * gamma) - 2 * term_2 * total_7)
    term_11 = factor_12 + 2 * term_4 * sigma_23 + term_5 * sigma_33 + term_10
    factor_13 = -factor * term_11 * sigma_12
    term_12 = factor_9 + factor_11 + factor_13
    term_13 = sigma_12 * (gamma / beta**2 - 1 / delta - xi / beta) + sigma_13 * ((xi - 1) / gamma - 1 / beta)
    factor_14 = -term_13 / alpha**2
    return factor_14 + term_12 + 1 / alpha + sigma_11 / alpha**3


@_to_working_precision
def lindley_first_correction_v_1_alpha_mp(
    alpha: Real,
    beta: Real,
    gamma: Real,
    delta: Real,
    sigma_11: Real,
    sigma_12: Real,
    sigma_13: Real,
    xi: Real,
) -> Real:
    """`lindley_first_correction_v_1_alpha` for single numbers, to mpmath's working precision."""
    alpha, beta, gamma, delta, sigma_11, sigma_12 = _reals(alpha, beta, gamma, delta, sigma_11, sigma_12)
    sigma_13, xi = _reals(sigma_13, xi)
    _require_positive(alpha=alpha, beta=beta, gamma=gamma, delta=delta, xi=xi)
    _require_finite(sigma_11=sigma_11, sigma_12=sigma_12, sigma_13=sigma_13)
    term = sigma_12 * (gamma / beta**2 - 1 / delta - xi / beta) + sigma_13 * ((xi - 1) / gamma - 1 / beta)
    factor = -term / alpha**2
    return factor + sigma_11 / alpha**3


@_backed_by(lindley_first_correction_v_1_alpha_mp)
def lindley_first_correction_v_1_alpha(
    alpha: ArrayLike,
    beta: ArrayLike,
    gamma: ArrayLike,
    delta: ArrayLike,
    sigma_11: ArrayLike,
    sigma_12: ArrayLike,
    sigma_13: ArrayLike,
    xi: ArrayLike,
) -> Array:
    r"""The part of Lindley's expansion that the prior and the curvature of the function give.

        sigma_11 / alpha**3 - (sigma_12 * (gamma / beta**2 - 1 / delta - xi / beta) + sigma_13 * ((xi - 1) / gamma -
            1 / beta)) / alpha**2

    Raises ValueError unless: alpha, beta, gamma, delta, xi > 0; all are finite.

    Equation (3.53): the printed form, $\varphi_1 = -\frac{1}{\alpha^2} \left[ \left( \frac{-\xi}{\beta} +
    \frac{\gamma}{\beta^2} - \frac{1}{\delta} \right) \frac{Y_{12}}{D} + \left( \frac{\xi-1}{\gamma} +
    \frac{-1}{\beta} \right) \frac{Y_{13}}{D} \right] + \frac{Y_{13}}{D} - \frac{Y_{11}}{\alpha^3}$, is wrong, and
    no small change mends it.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    alpha, beta, gamma, delta, sigma_11, sigma_12 = _arrays(alpha, beta, gamma, delta, sigma_11, sigma_12)
    sigma_13, xi = _arrays(sigma_13, xi)
    _require_positive(alpha=alpha, beta=beta, gamma=gamma, delta=delta, xi=xi)
    _require_finite(sigma_11=sigma_11, sigma_12=sigma_12, sigma_13=sigma_13)
    factor = sigma_12 * _add(-1 / delta, -xi / beta, gamma / beta**2)
    difference = _add(factor, sigma_13 * _add((xi - 1) / gamma, -1 / beta))
    factor_2 = -difference / alpha**2
    return _add(factor_2, sigma_11 / alpha**3)


@_to_working_precision
def lindley_second_correction_v_1_alpha_mp(
    x: Iterable[Real],
    alpha: Real,
    beta: Real,
    gamma: Real,
    sigma_11: Real,
    sigma_12: Real,
    sigma_13: Real,
    sigma_22: Real,
    sigma_23: Real,
    sigma_33: Real,
) -> Real:
    """`lindley_second_correction_v_1_alpha` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma, sigma_11, sigma_12, sigma_13 = _reals(alpha, beta, gamma, sigma_11, sigma_12, sigma_13)
    sigma_22, sigma_23, sigma_33 = _reals(sigma_22, sigma_23, sigma_33)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    _require_finite(
        sigma_11=sigma_11,
        sigma_12=sigma_12,
        sigma_13=sigma_13,
        sigma_22=sigma_22,
        sigma_23=sigma_23,
        sigma_33=sigma_33,
    )
    factor = 1 / (2 * alpha**2)

    def summands(x_i: Real) -> tuple[Real, ...]:
        power = x_i**alpha
        square = (power + beta) ** 2
        log_x_i = mp.log(x_i)
        power_2 = (power + beta) ** 3
        return (
            log_x_i * power / square,
            log_x_i**3 * power * (beta - power) / power_2,
            log_x_i**2 * power / square,
            log_x_i**2 * power / power_2,
            log_x_i * power / power_2,
            log_x_i * power / (power + beta),
            1 / power_2,
            1 / (power + beta),
            1 / square,
            mp.log(power + beta),
        )

    total, total_2, total_3, total_4, total_5, total_6, total_7, total_8, total_9, total_10 = _totals_mp(summands, x)
    factor_2 = total / gamma**2
    factor_3 = total_3 * beta / gamma**2
    term = 1 + 1 / gamma
    term_2 = 2 * term * total_4 * beta - term * total_3
    factor_4 = 2 / gamma**3
    term_3 = n / (beta**2 * gamma**2) - total_9 / gamma**2
    term_4 = 2 * n / (beta * gamma**3) - factor_4 * total_8
    factor_5 = 6 / gamma**4
    factor_6 = sigma_33 * (factor_5 * total_10 + n * (-factor_4 - factor_5 * mp.log(beta)))
    term_5 = factor_3 * sigma_11 + factor_6 - 2 * factor_2 * sigma_12
    term_6 = term_3 * sigma_22 + 2 * term_4 * sigma_23 + term_5 - 4 * total_6 * sigma_13 / gamma**3
    factor_7 = -factor * term_6 * sigma_13
    term_7 = 2 * factor_3 * sigma_13 - 2 * factor_2 * sigma_23 - factor_4 * total_6 * sigma_33
    factor_8 = sigma_11 * (2 * n / alpha**3 - term * total_2 * beta)
    term_8 = factor_8 + 2 * term_2 * sigma_12 + term_7 - 2 * term * total_5 * sigma_22
    factor_9 = -factor * term_8 * sigma_11
    term_9 = term_2 * sigma_11 - 2 * factor_2 * sigma_13 - 4 * term * total_5 * sigma_12
    factor_10 = sigma_22 * (2 * n / (beta**3 * gamma) - 2 * term * total_7)
    term_10 = factor_10 + 2 * term_3 * sigma_23 + term_4 * sigma_33 + term_9
    factor_11 = -factor * term_10 * sigma_12
    return factor_7 + factor_9 + factor_11


@_backed_by(lindley_second_correction_v_1_alpha_mp, "x")
def lindley_second_correction_v_1_alpha(
    x: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    gamma: ArrayLike,
    sigma_11: ArrayLike,
    sigma_12: ArrayLike,
    sigma_13: ArrayLike,
    sigma_22: ArrayLike,
    sigma_23: ArrayLike,
    sigma_33: ArrayLike,
) -> Array:
    """The part of Lindley's expansion that the third derivatives give.

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma > 0; all are finite.

    Equation (3.54): the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    alpha, beta, gamma, sigma_11, sigma_12, sigma_13 = _arrays(alpha, beta, gamma, sigma_11, sigma_12, sigma_13)
    sigma_22, sigma_23, sigma_33 = _arrays(sigma_22, sigma_23, sigma_33)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)
    _require_finite(
        sigma_11=sigma_11,
        sigma_12=sigma_12,
        sigma_13=sigma_13,
        sigma_22=sigma_22,
        sigma_23=sigma_23,
        sigma_33=sigma_33,
    )
    factor = 1 / (2 * alpha**2)

    def summands(x_i: Array) -> tuple[Array, ...]:
        power = x_i**alpha
        term = power + beta
        power_2 = 1 / term**2
        factor_2 = power * power_2
        log_x_i = np.log(x_i)
        square = log_x_i**2
        cube = log_x_i * square
        square_2 = term**2
        cube_2 = square_2 * term
        inverse = 1 / cube_2
        factor_3 = inverse * power
        inverse_2 = 1 / term
        return (
            factor_2 * log_x_i,
            cube * factor_3 * (beta - power),
            factor_2 * square,
            factor_3 * square,
            factor_3 * log_x_i,
            inverse_2 * log_x_i * power,
            inverse,
            inverse_2,
            power_2,
            np.log(term),
        )

    total, total_2, total_3, total_4, total_5, total_6, total_7, total_8, total_9, total_10 = _totals(summands, x)
    factor_4 = total / gamma**2
    factor_5 = total_3 * beta / gamma**2
    term_2 = 1 + 1 / gamma
    term_3 = 2 * term_2 * total_4 * beta - term_2 * total_3
    factor_6 = 2 / gamma**3
    term_4 = n / (beta**2 * gamma**2) - total_9 / gamma**2
    term_5 = 2 * n / (beta * gamma**3) - factor_6 * total_8
    factor_7 = 6 / gamma**4
    factor_8 = sigma_33 * (factor_7 * total_10 + n * (-factor_6 - factor_7 * np.log(beta)))
    term_6 = factor_5 * sigma_11 + factor_8 - 2 * factor_4 * sigma_12
    term_7 = term_4 * sigma_22 + 2 * term_5 * sigma_23 + term_6 - 4 * total_6 * sigma_13 / gamma**3
    factor_9 = -factor * term_7 * sigma_13
    term_8 = 2 * factor_5 * sigma_13 - 2 * factor_4 * sigma_23 - factor_6 * total_6 * sigma_33
    factor_10 = sigma_11 * (2 * n / alpha**3 - term_2 * total_2 * beta)
    term_9 = factor_10 + 2 * term_3 * sigma_12 + term_8 - 2 * term_2 * total_5 * sigma_22
    factor_11 = -factor * term_9 * sigma_11
    term_10 = term_3 * sigma_11 - 2 * factor_4 * sigma_13 - 4 * term_2 * total_5 * sigma_12
    factor_12 = sigma_22 * (2 * n / (beta**3 * gamma) - 2 * term_2 * total_7)
    term_11 = factor_12 + 2 * term_4 * sigma_23 + term_5 * sigma_33 + term_10
    factor_13 = -factor * term_11 * sigma_12
    return factor_9 + factor_11 + factor_13


@_to_working_precision
def lindley_estimator_alpha_entropy_mp(
    x: Iterable[Real],
    alpha: Real,
    beta: Real,
    gamma: Real,
    delta: Real,
    sigma_11: Real,
    sigma_12: Real,
    sigma_13: Real,
    sigma_22: Real,
    sigma_23: Real,
    sigma_33: Real,
    xi: Real,
) -> Real:
    """`lindley_estimator_alpha_entropy` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma, delta, sigma_11, sigma_12 = _reals(alpha, beta, gamma, delta, sigma_11, sigma_12)
    sigma_13, sigma_22, sigma_23, sigma_33, xi = _reals(sigma_13, sigma_22, sigma_23, sigma_33, xi)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma, delta=delta, xi=xi)
    _require_finite(
        sigma_11=sigma_11,
        sigma_12=sigma_12,
        sigma_13=sigma_13,
        sigma_22=sigma_22,
        sigma_23=sigma_23,
        sigma_33=sigma_33,
    )
    factor = 1 / (2 * alpha**2)

    def summands(x_i: Real) -> tuple[Real, ...]:
        power = x_i**alpha
        square = (power + beta) ** 2
        log_x_i = mp.log(x_i)
        power_2 = (power + beta) ** 3
        return (
            log_x_i * power / square,
            log_x_i**3 * power * (beta - power) / power_2,
            log_x_i**2 * power / square,
            log_x_i**2 * power / power_2,
            log_x_i * power / power_2,
            log_x_i * power / (power + beta),
            1 / power_2,
            1 / (power + beta),
            1 / square,
            mp.log(power + beta),
        )

    total, total_2, total_3, total_4, total_5, total_6, total_7, total_8, total_9, total_10 = _totals_mp(summands, x)
    factor_2 = total / gamma**2
    factor_3 = total_3 * beta / gamma**2
    term = 1 + 1 / gamma
    term_2 = 2 * term * total_4 * beta - term * total_3
    factor_4 = 2 / gamma**3
    term_3 = n / (beta**2 * gamma**2) - total_9 / gamma**2
    term_4 = 2 * n / (beta * gamma**3) - factor_4 * total_8
    factor_5 = 6 / gamma**4
    factor_6 = sigma_33 * (factor_5 * total_10 + n * (-factor_4 - factor_5 * mp.log(beta)))
    term_5 = factor_3 * sigma_11 + factor_6 - 2 * factor_2 * sigma_12
    term_6 = term_3 * sigma_22 + 2 * term_4 * sigma_23 + term_5 - 4 * total_6 * sigma_13 / gamma**3
    factor_7 = -factor * term_6 * sigma_13
    term_7 = 2 * factor_3 * sigma_13 - 2 * factor_2 * sigma_23 - factor_4 * total_6 * sigma_33
    factor_8 = sigma_11 * (2 * n / alpha**3 - term * total_2 * beta)
    term_8 = factor_8 + 2 * term_2 * sigma_12 + term_7 - 2 * term * total_5 * sigma_22
    factor_9 = -factor * term_8 * sigma_11
    term_9 = term_2 * sigma_11 - 2 * factor_2 * sigma_13 - 4 * term * total_5 * sigma_12
    factor_10 = sigma_22 * (2 * n / (beta**3 * gamma) - 2 * term * total_7)
    term_10 = factor_10 + 2 * term_3 * sigma_23 + term_4 * sigma_33 + term_9
    factor_11 = -factor * term_10 * sigma_12
    term_11 = factor_7 + factor_9 + factor_11
    term_12 = sigma_12 * (gamma / beta**2 - 1 / delta - xi / beta) + sigma_13 * ((xi - 1) / gamma - 1 / beta)
    factor_12 = -term_12 / alpha**2
    term_13 = factor_12 + term_11 + 1 / alpha + sigma_11 / alpha**3
    return 1 / term_13


@_backed_by(lindley_estimator_alpha_entropy_mp, "x")
def lindley_estimator_alpha_entropy(
    x: ArrayLike,
    alpha: ArrayLike,
    beta: ArrayLike,
    gamma: ArrayLike,
    delta: ArrayLike,
    sigma_11: ArrayLike,
    sigma_12: ArrayLike,
    sigma_13: ArrayLike,
    sigma_22: ArrayLike,
    sigma_23: ArrayLike,
    sigma_33: ArrayLike,
    xi: ArrayLike,
) -> Array:
    r"""Lindley's estimator of $\alpha$ under entropy ($1$) loss.

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma, delta, xi > 0; all are finite.

    Equation (3.55): the printed form, $\hat{\alpha}_{ABE} = \alpha [1 - \alpha^{-1} \Delta_4]^{-1}$, is wrong, and
    no small change mends it.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    alpha, beta, gamma, delta, sigma_11, sigma_12 = _arrays(alpha, beta, gamma, delta, sigma_11, sigma_12)
    sigma_13, sigma_22, sigma_23, sigma_33, xi = _arrays(sigma_13, sigma_22, sigma_23, sigma_33, xi)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma, delta=delta, xi=xi)
    _require_finite(
        sigma_11=sigma_11,
        sigma_12=sigma_12,
        sigma_13=sigma_13,
        sigma_22=sigma_22,
        sigma_23=sigma_23,
        sigma_33=sigma_33,
    )
    factor = 1 / (2 * alpha**2)

    def summands(x_i: Array) -> tuple[Array, ...]:
        power = x_i**alpha
        term = power + beta
        power_2 = 1 / term**2
        factor_2 = power * power_2
        log_x_i = np.log(x_i)
        square = log_x_i**2
        cube = log_x_i * square
        square_2 = term**2
        cube_2 = square_2 * term
        inverse = 1 / cube_2
        factor_3 = inverse * power
        inverse_2 = 1 / term
        return (
            factor_2 * log_x_i,
            cube * factor_3 * (beta - power),
            factor_2 * square,
            factor_3 * square,
            factor_3 * log_x_i,
            inverse_2 * log_x_i * power,
            inverse,
            inverse_2,
            power_2,
            np.log(term),
        )

    total, total_2, total_3, total_4, total_5, total_6, total_7, total_8, total_9, total_10 = _totals(summands, x)
    factor_4 = total / gamma**2
    factor_5 = total_3 * beta / gamma**2
    term_2 = 1 + 1 / gamma
    term_3 = 2 * term_2 * total_4 * beta - term_2 * total_3
    factor_6 = 2 / gamma**3
    term_4 = n / (beta**2 * gamma**2) - total_9 / gamma**2
    term_5 = 2 * n / (beta * gamma**3) - factor_6 * total_8
    factor_7 = 6 / gamma**4
    factor_8 = sigma_33 * (factor_7 * total_10 + n * (-factor_6 - factor_7 * np.log(beta)))
    term_6 = factor_5 * sigma_11 + factor_8 - 2 * factor_4 * sigma_12
    term_7 = term_4 * sigma_22 + 2 * term_5 * sigma_23 + term_6 - 4 * total_6 * sigma_13 / gamma**3
    factor_9 = -factor * term_7 * sigma_13
    term_8 = 2 * factor_5 * sigma_13 - 2 * factor_4 * sigma_23 - factor_6 * total_6 * sigma_33
    factor_10 = sigma_11 * (2 * n / alpha**3 - term_2 * total_2 * beta)
    term_9 = factor_10 + 2 * term_3 * sigma_12 + term_8 - 2 * term_2 * total_5 * sigma_22
    factor_11 = -factor * term_9 * sigma_11
    term_10 = term_3 * sigma_11 - 2 * factor_4 * sigma_13 - 4 * term_2 * total_5 * sigma_12
    factor_12 = sigma_22 * (2 * n / (beta**3 * gamma) - 2 * term_2 * total_7)
    term_11 = factor_12 + 2 * term_4 * sigma_23 + term_5 * sigma_33 + term_10
    factor_13 = -factor * term_11 * sigma_12
    term_12 = factor_9 + factor_11 + factor_13
    term_13 = sigma_12 * (gamma / beta**2 - 1 / delta - xi / beta) + sigma_13 * ((xi - 1) / gamma - 1 / beta)
    factor_14 = -term_13 / alpha**2
    term_14 = factor_14 + term_12 + 1 / alpha + sigma_11 / alpha**3
    return 1 / term_14


@_to_working_precision
def log_likelihood_derivatives_mp(x: Iterable[Real], alpha: Real, beta: Real, gamma: Real) -> dict[str, Real]:
    """`log_likelihood_derivatives` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    alpha, beta, gamma = _reals(alpha, beta, gamma)
    (n,) = _reals(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)

    def summands(x_i: Real) -> tuple[Real, ...]:
        log_x_i = mp.log(x_i)
        power = x_i**alpha
        square = (power + beta) ** 2
        factor = log_x_i**2 * power
        power_2 = (power + beta) ** 3
        return (
            log_x_i,
            log_x_i * power / (power + beta),
            1 / (power + beta),
            mp.log(power + beta),
            factor / square,
            log_x_i * power / square,
            1 / square,
            log_x_i**3 * power * (beta - power) / power_2,
            factor / power_2,
            log_x_i * power / power_2,
            1 / power_2,
        )

    (
        total,
        total_2,
        total_3,
        total_4,
        total_5,
        total_6,
        total_7,
        total_8,
        total_9,
        total_10,
        total_11,
    ) = _totals_mp(summands, x)
    term = 1 + 1 / gamma
    log_beta = mp.log(beta)
    factor_2 = 2 / gamma**3
    factor_3 = 6 / gamma**4
    return {
        "l_1": total + n / alpha - term * total_2,
        "l_2": n / (beta * gamma) - term * total_3,
        "l_3": total_4 / gamma**2 + n * (-log_beta / gamma**2 - 1 / gamma),
        "l_11": -term * total_5 * beta - n / alpha**2,
        "l_12": term * total_6,
        "l_13": total_2 / gamma**2,
        "l_22": term * total_7 - n / (beta**2 * gamma),
        "l_23": total_3 / gamma**2 - n / (beta * gamma**2),
        "l_33": n * (factor_2 * log_beta + 1 / gamma**2) - factor_2 * total_4,
        "l_111": 2 * n / alpha**3 - term * total_8 * beta,
        "l_112": 2 * term * total_9 * beta - term * total_5,
        "l_113": total_5 * beta / gamma**2,
        "l_122": -2 * term * total_10,
        "l_123": -total_6 / gamma**2,
        "l_133": -factor_2 * total_2,
        "l_222": 2 * n / (beta**3 * gamma) - 2 * term * total_11,
        "l_223": n / (beta**2 * gamma**2) - total_7 / gamma**2,
        "l_233": 2 * n / (beta * gamma**3) - factor_2 * total_3,
        "l_333": factor_3 * total_4 + n * (-factor_2 - factor_3 * log_beta),
    }


def log_likelihood_derivatives(x: ArrayLike, alpha: ArrayLike, beta: ArrayLike, gamma: ArrayLike) -> dict[str, Array]:
    """The first three derivatives of the log-likelihood, in one pass over the data. Index 1 is alpha, 2 is beta, 3 is
    gamma.

        l_333 = n * (-2 / gamma**3 - 6 * log(beta) / gamma**4) + 6 * sum(log(beta + x[i] ** alpha), i = 1..n) /
            gamma**4

    where
        x holds n values

    Raises ValueError unless: x, alpha, beta, gamma > 0; all are finite.

    Verified against its definition at 3 points, to a relative error of 1e-09.
    """
    x = _sample(x, "x")
    alpha, beta, gamma = _arrays(alpha, beta, gamma)
    (n,) = _arrays(len(x))
    _require_positive(x=x, alpha=alpha, beta=beta, gamma=gamma)

    def summands(x_i: Array) -> tuple[Array, ...]:
        log_x_i = np.log(x_i)
        power = x_i**alpha
        factor = log_x_i * power
        term = power + beta
        inverse = 1 / term
        factor_2 = log_x_i**2 * power
        power_2 = 1 / term**2
        square = log_x_i**2
        cube = log_x_i * square
        square_2 = term**2
        cube_2 = square_2 * term
        inverse_2 = 1 / cube_2
        return (
            log_x_i,
            factor * inverse,
            inverse,
            np.log(term),
            factor_2 * power_2,
            factor * power_2,
            power_2,
            cube * inverse_2 * power * (beta - power),
            factor_2 * inverse_2,
            factor * inverse_2,
            inverse_2,
        )

    (
        total,
        total_2,
        total_3,
        total_4,
        total_5,
        total_6,
        total_7,
        total_8,
        total_9,
        total_10,
        total_11,
    ) = _totals(summands, x)
    term_2 = 1 + 1 / gamma
    log_beta = np.log(beta)
    factor_3 = 2 / gamma**3
    factor_4 = 6 / gamma**4
    return {
        "l_1": total + n / alpha - term_2 * total_2,
        "l_2": n / (beta * gamma) - term_2 * total_3,
        "l_3": total_4 / gamma**2 + n * (-log_beta / gamma**2 - 1 / gamma),
        "l_11": -term_2 * total_5 * beta - n / alpha**2,
        "l_12": term_2 * total_6,
        "l_13": total_2 / gamma**2,
        "l_22": term_2 * total_7 - n / (beta**2 * gamma),
        "l_23": total_3 / gamma**2 - n / (beta * gamma**2),
        "l_33": n * (factor_3 * log_beta + 1 / gamma**2) - factor_3 * total_4,
        "l_111": 2 * n / alpha**3 - term_2 * total_8 * beta,
        "l_112": 2 * term_2 * total_9 * beta - term_2 * total_5,
        "l_113": total_5 * beta / gamma**2,
        "l_122": -2 * term_2 * total_10,
        "l_123": -total_6 / gamma**2,
        "l_133": -factor_3 * total_2,
        "l_222": 2 * n / (beta**3 * gamma) - 2 * term_2 * total_11,
        "l_223": n / (beta**2 * gamma**2) - total_7 / gamma**2,
        "l_233": 2 * n / (beta * gamma**3) - factor_3 * total_3,
        "l_333": factor_4 * total_4 + n * (-factor_3 - factor_4 * log_beta),
    }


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
