# Written by `eqaudit generate`, which will replace it. Checksum ccef4e0631db0058.
"""Formulas for: Engelhardt and Bain: Uniformly Most Powerful Unbiased Tests on the Scale Parameter of a Gamma
Distribution With a Nuisance Shape Parameter

They are derived from the paper's model, not copied from it.

Each quantity has two functions. `name` takes NumPy arrays and broadcasts them; it works in logarithms and ratios,
and takes any element that still loses its digits from `name_mp`. That one takes single numbers and returns as many
correct digits as `mpmath.mp.dps` asks for. The module needs NumPy, SciPy and mpmath.
"""

import functools
import inspect
import itertools
import math
from collections.abc import Callable, Iterable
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
_MAX_BITS = 4096  # beyond the precision asked for
_BLOCK = 8192  # observations at a time, so that intermediate arrays stay in the processor's cache
_DEPTH = 42.0  # a density is followed until it has fallen by exp(-42), which is below rounding
_PANELS = (4, 64)  # the fewest and the most on each side of the mode; a wide law may end in a cliff
_PANEL_NODES = 20
_CHUNK = 256  # laws at a time, so that their nodes stay in the processor's cache
_TINY = 1e-280  # below this, a double is close to losing digits
_SCIPY_ERROR = 2000.0  # the greatest error that we accept from SciPy, in units of rounding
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


@_to_working_precision
def density_mp(x: Real, k: Real, theta: Real) -> Real:
    """`density` for single numbers, to mpmath's working precision."""
    x, k, theta = _reals(x, k, theta)
    _require_positive(x=x, k=k, theta=theta)
    return theta**k * x ** (k - 1) * mp.exp(-theta * x) / mp.gamma(k)


@_backed_by(density_mp)
def density(x: ArrayLike, k: ArrayLike, theta: ArrayLike) -> Array:
    r"""The density, which must integrate to one ($\theta = 1/\beta$).

        theta**k * x ** (k - 1) * exp(-theta * x) / gamma(k)

    Raises ValueError unless: x, k, theta > 0; all are finite.

    The paper, Section 1, density: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 4 points, to a relative error of 1e-12.
    """
    x, k, theta = _arrays(x, k, theta)
    _require_positive(x=x, k=k, theta=theta)
    return _exp_of_sum(-theta * x, k * np.log(theta * x), -special.gammaln(k)) / x


@_to_working_precision
def hazard_mp(x: Real, k: Real, theta: Real) -> Real:
    """`hazard` for single numbers, to mpmath's working precision."""
    x, k, theta = _reals(x, k, theta)
    _require_positive(x=x, k=k, theta=theta)
    return theta**k * x ** (k - 1) * mp.exp(-theta * x) / _gamma_integral_mp(k, theta * x, mp.inf)


@_backed_by(hazard_mp)
def hazard(x: ArrayLike, k: ArrayLike, theta: ArrayLike) -> Array:
    """The hazard rate ($k = 1$).

        theta**k * x ** (k - 1) * exp(-theta * x) / uppergamma(k, theta * x)

    Raises ValueError unless: x, k, theta > 0; all are finite.

    The paper, Section 1, failure rate when k = 1: the printed form is equal to this.

    Verified against its definition at 5 points, to a relative error of 1e-12.
    """
    x, k, theta = _arrays(x, k, theta)
    _require_positive(x=x, k=k, theta=theta)
    return _exp_of_sum(-theta * x, -_log_gamma_integral(k, theta * x, np.inf), k * np.log(theta * x)) / x


@_to_working_precision
def sufficient_statistic_mp(x: Iterable[Real]) -> Real:
    """`sufficient_statistic` for single numbers, to mpmath's working precision."""
    x = _sample_mp(x, "x")
    (n,) = _reals(len(x))
    _require_positive(x=x)
    return _total_mp(lambda x_i: x_i, x)


@_backed_by(sufficient_statistic_mp, "x")
def sufficient_statistic(x: ArrayLike) -> Array:
    """A sufficient statistic, up to a constant factor.

        sum(x[i], i = 1..n)

    where
        x holds n values

    Raises ValueError unless: x > 0; all are finite.

    The paper, Section 1, arithmetic mean: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    x = _sample(x, "x")
    (n,) = _arrays(len(x))
    _require_positive(x=x)
    return _total(lambda x_i: x_i, x)


@_to_working_precision
def large_g_percentage_point_mp(n: Real, gamma: Real) -> Real:
    """`large_g_percentage_point` for single numbers, to mpmath's working precision."""
    n, gamma = _reals(n, gamma)
    _require_positive(n=n, gamma=gamma)
    _require_whole(n=n)
    return (_gamma_quantile_mp(n / 2 - 0.5, gamma) + 0.5 - n / 2) / mp.sqrt(n)


@_backed_by(large_g_percentage_point_mp)
def large_g_percentage_point(n: ArrayLike, gamma: ArrayLike) -> Array:
    r"""The limit of the percentage point at $\gamma$ as $g$ grows.

        (GammaQuantile(n / 2 - 1 / 2, gamma) + 1 / 2 - n / 2) / sqrt(n)

    Raises ValueError unless: n, gamma > 0; n whole; all are finite.

    The paper, Section 2, percentage points for large g: the printed form is equal to this.

    The paper, Section 3, percentage points for large g: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 4 points, to a relative error of 1e-12.
    """
    n, gamma = _arrays(n, gamma)
    _require_positive(n=n, gamma=gamma)
    _require_whole(n=n)
    return _add(-n / 2, special.gammaincinv(n / 2 - 1 / 2, gamma), 1 / 2) / np.sqrt(n)


@_to_working_precision
def asymptotic_percentage_point_mp(g: Real, gamma: Real) -> Real:
    """`asymptotic_percentage_point` for single numbers, to mpmath's working precision."""
    g, gamma = _reals(g, gamma)
    _require_positive(g=g, gamma=gamma)
    inversedigamma_value = _inverse_digamma_mp(mp.log(g))
    return mp.sqrt(2 * inversedigamma_value - 2 / mp.polygamma(1, inversedigamma_value)) * mp.erfinv(2 * gamma - 1)


@_backed_by(asymptotic_percentage_point_mp)
def asymptotic_percentage_point(g: ArrayLike, gamma: ArrayLike) -> Array:
    r"""The limit of the percentage point at $\gamma$ as $n$ grows.

        sqrt(2 * InverseDigamma(log(g)) - 2 / polygamma(1, InverseDigamma(log(g)))) * erfinv(2 * gamma - 1)

    Raises ValueError unless: g, gamma > 0; all are finite.

    The paper, Section 2, percentage points for large n: the printed form is equal to this.

    The paper, Section 4, asymptotic percentage points: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 4 points, to a relative error of 1e-12.
    """
    g, gamma = _arrays(g, gamma)
    _require_positive(g=g, gamma=gamma)
    inversedigamma_value = _inverse_digamma(np.log(g))
    root = np.sqrt(_add(2 * inversedigamma_value, -2 / special.polygamma(1, inversedigamma_value)))
    return root * special.erfinv(2 * gamma - 1)


@_to_working_precision
def asymptotic_covariance_theta_theta_mp(n: Real, k: Real, theta: Real) -> Real:
    """`asymptotic_covariance_theta_theta` for single numbers, to mpmath's working precision."""
    n, k, theta = _reals(n, k, theta)
    _require_positive(n=n, k=k, theta=theta)
    _require_whole(n=n)
    polygamma_value = mp.polygamma(1, k)
    return polygamma_value * theta**2 / (n * (polygamma_value * k - 1))


@_backed_by(asymptotic_covariance_theta_theta_mp)
def asymptotic_covariance_theta_theta(n: ArrayLike, k: ArrayLike, theta: ArrayLike) -> Array:
    r"""The entry for $\theta$, $\theta$ of the asymptotic covariance of the MLEs ($n = 200$, $k = 3.133$, $\theta =
    1.079$).

        theta**2 * polygamma(1, k) / (n * (k * polygamma(1, k) - 1))

    Raises ValueError unless: n, k, theta > 0; n whole; all are finite.

    The paper, Example 2, variance of the MLE: the printed form is wrong: it has `.0306` for `.0124`. Mended, it
    reads $\text{Var}(\hat{\theta}) \doteq .0124$.

    The paper, Section 4, variance of the rate estimate: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 8 points, to a relative error of 1e-12.
    """
    n, k, theta = _arrays(n, k, theta)
    _require_positive(n=n, k=k, theta=theta)
    _require_whole(n=n)
    polygamma_value = special.polygamma(1, k)
    return polygamma_value * theta**2 / (n * _add(polygamma_value * k, -1))


@_to_working_precision
def mean_x_bar_mp(k: Real, theta: Real) -> Real:
    """`mean_x_bar` for single numbers, to mpmath's working precision."""
    k, theta = _reals(k, theta)
    _require_positive(k=k, theta=theta)
    return k / theta


@_backed_by(mean_x_bar_mp)
def mean_x_bar(k: ArrayLike, theta: ArrayLike) -> Array:
    r"""The mean of $\bar{x}$.

        k / theta

    Raises ValueError unless: k, theta > 0; all are finite.

    The paper, Section 3, mean of the arithmetic mean: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    k, theta = _arrays(k, theta)
    _require_positive(k=k, theta=theta)
    return k / theta


@_to_working_precision
def variance_x_bar_mp(n: Real, k: Real, theta: Real) -> Real:
    """`variance_x_bar` for single numbers, to mpmath's working precision."""
    n, k, theta = _reals(n, k, theta)
    _require_positive(n=n, k=k, theta=theta)
    _require_whole(n=n)
    return k / (theta**2 * n)


@_backed_by(variance_x_bar_mp)
def variance_x_bar(n: ArrayLike, k: ArrayLike, theta: ArrayLike) -> Array:
    r"""The variance of $\bar{x}$.

        k / (theta**2 * n)

    Raises ValueError unless: n, k, theta > 0; n whole; all are finite.

    The paper, Section 3, variance of the arithmetic mean: the printed form is equal to this.

    Verified against its definition at 8 points, to a relative error of 1e-09.
    """
    n, k, theta = _arrays(n, k, theta)
    _require_positive(n=n, k=k, theta=theta)
    _require_whole(n=n)
    return k / (theta**2 * n)


@_to_working_precision
def large_g_excess_mp(n: Real) -> Real:
    """`large_g_excess` for single numbers, to mpmath's working precision."""
    (n,) = _reals(n)
    _require_positive(n=n)
    _require_whole(n=n)
    return n / 2 - 0.5


@_backed_by(large_g_excess_mp)
def large_g_excess(n: ArrayLike) -> Array:
    """The limit of $n g (E(W | g) - 1)$ as $g$ grows.

        n / 2 - 1 / 2

    Raises ValueError unless: n > 0; n whole; all are finite.

    The paper, Section 3, excess of the mean for large g: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 8 points, to a relative error of 1e-12.
    """
    (n,) = _arrays(n)
    _require_positive(n=n)
    _require_whole(n=n)
    return n / 2 - 1 / 2


@_to_working_precision
def asymptotic_conditional_mean_mp(g: Real) -> Real:
    """`asymptotic_conditional_mean` for single numbers, to mpmath's working precision."""
    (g,) = _reals(g)
    _require_positive(g=g)
    return _inverse_digamma_mp(mp.log(g)) / g


@_backed_by(asymptotic_conditional_mean_mp)
def asymptotic_conditional_mean(g: ArrayLike) -> Array:
    """The limit of $E(W | g)$ as $n$ grows.

        InverseDigamma(log(g)) / g

    Raises ValueError unless: g > 0; all are finite.

    The paper, Section 4, asymptotic mean: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 5 points, to a relative error of 1e-12.
    """
    (g,) = _arrays(g)
    _require_positive(g=g)
    return _inverse_digamma(np.log(g)) / g


@_to_working_precision
def asymptotic_covariance_k_k_mp(n: Real, k: Real) -> Real:
    """`asymptotic_covariance_k_k` for single numbers, to mpmath's working precision."""
    n, k = _reals(n, k)
    _require_positive(n=n, k=k)
    _require_whole(n=n)
    return k / (n * (k * mp.polygamma(1, k) - 1))


@_backed_by(asymptotic_covariance_k_k_mp)
def asymptotic_covariance_k_k(n: ArrayLike, k: ArrayLike) -> Array:
    """The entry for $k$, $k$ of the asymptotic covariance of the MLEs.

        k / (n * (k * polygamma(1, k) - 1))

    Raises ValueError unless: n, k > 0; n whole; all are finite.

    The paper, Section 4, variance of the shape estimate: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 8 points, to a relative error of 1e-12.
    """
    n, k = _arrays(n, k)
    _require_positive(n=n, k=k)
    _require_whole(n=n)
    return k / (n * _add(k * special.polygamma(1, k), -1))


@_to_working_precision
def asymptotic_covariance_k_theta_mp(n: Real, k: Real, theta: Real) -> Real:
    """`asymptotic_covariance_k_theta` for single numbers, to mpmath's working precision."""
    n, k, theta = _reals(n, k, theta)
    _require_positive(n=n, k=k, theta=theta)
    _require_whole(n=n)
    return theta / (n * (k * mp.polygamma(1, k) - 1))


@_backed_by(asymptotic_covariance_k_theta_mp)
def asymptotic_covariance_k_theta(n: ArrayLike, k: ArrayLike, theta: ArrayLike) -> Array:
    r"""The entry for $k$, $\theta$ of the asymptotic covariance of the MLEs.

        theta / (n * (k * polygamma(1, k) - 1))

    Raises ValueError unless: n, k, theta > 0; n whole; all are finite.

    The paper, Section 4, covariance: the printed form is equal to this.

    Verified against its formula in ball arithmetic at 8 points, to a relative error of 1e-12.
    """
    n, k, theta = _arrays(n, k, theta)
    _require_positive(n=n, k=k, theta=theta)
    _require_whole(n=n)
    return theta / (n * _add(k * special.polygamma(1, k), -1))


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


def _unless(trusted: Any, quick: Any, careful: Any, *values: Any) -> Array:
    """`quick` where it is trusted, and elsewhere `careful` of the values, which it gets as columns."""
    if np.all(trusted):
        return np.asarray(quick)
    trusted, quick, *spread = np.broadcast_arrays(trusted, quick, *values)
    result, columns = np.array(quick, dtype=float), [value[~trusted][:, None].astype(float) for value in spread]
    starts = range(0, len(columns[0]), _CHUNK)
    result[~trusted] = np.vstack([careful(*(column[k : k + _CHUNK] for column in columns)) for k in starts]).ravel()
    return result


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


def _inverse_digamma(y: Any) -> Array:
    """The positive x at which the digamma function equals y, by Newton's method from its two asymptotes."""
    x = np.where(y >= -2.22, np.exp(y) + 0.5, -1 / (y + np.euler_gamma))
    for _ in range(6):
        x = x - (special.digamma(x) - y) / special.polygamma(1, x)
    return x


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


def _gamma_quantile_mp(shape: Real, p: Real) -> Real:
    """The x at which the regularised lower incomplete gamma function equals p."""
    start = mp.log(special.gammaincinv(float(shape), float(p)) or (p * mp.gamma(shape + 1)) ** (1 / mp.mpf(shape)))
    target = mp.log(p) + mp.loggamma(shape)
    root = mp.findroot(
        lambda u: mp.log(_gamma_integral_mp(shape, 0, mp.exp(u))) - target, (start, start + 1e-9), verify=False
    )
    return mp.exp(root)


def _inverse_digamma_mp(y: Real) -> Real:
    """The positive x at which the digamma function equals y."""
    start = mp.log(mp.exp(y) + 0.5 if y >= -2.22 else -1 / (y + mp.euler))
    return mp.exp(mp.findroot(lambda u: mp.digamma(mp.exp(u)) - y, (start, start + 0.01), verify=False))
