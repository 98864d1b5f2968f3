"""Noticing that digits were lost, and getting them back."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, ParamSpec

import mpmath as mp
import numpy as np

from numeric.codegen.runtime.arguments import Array, Real, _require

_P = ParamSpec("_P")
_MAX_CANCELLATION = 256  # a sum this much smaller than its terms still has 13 digits
_MAX_LOG_TERMS = 2000  # logarithms of this total size still give their exponential to 12 digits
_MAX_EXPONENT = 1e100
_MAX_BITS = 4096  # beyond the precision asked for


def _add(*terms: Any) -> Array:
    """The sum, or NaN where it cancels too many digits."""
    total = sum(terms)
    return np.where(_MAX_CANCELLATION * np.abs(total) >= sum(map(np.abs, terms)), total, np.nan)


def _exp_of_sum(*terms: Any) -> Array:
    """The exponential of the sum, or NaN where the terms are too large for that to be accurate."""
    total, size = sum(terms), sum(map(np.abs, terms))
    underflows = total + 1e-12 * size < -750
    return np.where((size < _MAX_LOG_TERMS) | underflows, np.exp(total), np.nan)


def _log(value: Any) -> Array:
    """The logarithm, or NaN where the value is too close to 1 for that to be accurate."""
    result = np.log(value)
    return np.where(_MAX_CANCELLATION * np.abs(result) >= 1, result, np.nan)


def _log1mexp(value: Any) -> Array:
    """log(1 - exp(value)), accurate for every negative value."""
    return np.where(value > -np.log(2), np.log(-np.expm1(value)), np.log1p(-np.exp(value)))


def _log1mexp_mp(value: Real) -> Real:
    """log(1 - exp(value)), accurate for every negative value."""
    return mp.log(-mp.expm1(value)) if value > -1 else mp.log1p(-mp.exp(_exponent_mp(value)))


def _exponent_mp(value: Real) -> Real:
    """An argument for exp. mpmath would try to write out the exponent of exp(-exp(10^8)), and never finish."""
    return value if abs(value) < _MAX_EXPONENT else mp.sign(value) * mp.inf


def _elementwise(function: Callable[..., Real], *values: Any) -> Array:
    """A function that SciPy lacks or gets wrong, by mpmath."""
    with mp.workdps(20):
        return np.vectorize(lambda *numbers: float(function(*map(float, numbers))), otypes=[float])(*values)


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
