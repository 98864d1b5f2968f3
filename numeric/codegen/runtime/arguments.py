"""Converting and checking arguments."""

from collections.abc import Iterable
from typing import Any

import mpmath as mp
import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.floating[Any]]
Real = Any  # whatever mpmath.mpf accepts: an int, a float, a string or an mpf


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


def _require(holds: Any, condition: str) -> None:
    if not np.all(holds):
        raise ValueError(f"the arguments must satisfy: {condition}")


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
