"""A sum of terms on a sample: a log-likelihood, a log posterior, or one tilted by the function to be averaged."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from numeric.arrays import Array
from numeric.fitting.sample import Sample
from numeric.fitting.space import Space
from numeric.fitting.terms import Jet, Term

_MOST_NOISE = 1e-2  # a log density with more rounding error than this says nothing,
_MOST_RELATIVE_NOISE = 1e-10  # unless it is so large that even this is a small share of it


@dataclass(frozen=True)
class Surface:
    """The sum of `terms`, each times a number or a number for each sample of the batch.

    Its value is -inf beyond a wall, and NaN where doubles cannot tell it, so that rounding never makes a peak.
    """

    sample: Sample
    terms: tuple[tuple[Term, float | Array], ...]

    @property
    def space(self) -> Space:
        return self.terms[0][0].space

    @property
    def kinked(self) -> bool:
        return any(term.kinked for term, _ in self.terms)

    def plus(self, term: Term, multiple: float | Array = 1.0) -> "Surface":
        return replace(self, terms=(*self.terms, (term, multiple)))

    def of(self, term: Term, z: Array, order: int = 0, rows: np.ndarray | None = None) -> Jet:
        """Any term at the points `z`, which belong to the samples with the indices `rows`."""
        return term.jet(z, order, self.sample, self._constants, self._rows(rows))

    def jet(self, z: Array, order: int = 0, rows: np.ndarray | None = None) -> Jet:
        """The surface and its derivatives up to `order`."""
        value, noise = np.zeros((2, len(z)))
        derivatives: list[Any] = [0.0] * order
        with np.errstate(all="ignore"):
            for term, multiple in self.terms:
                jet = self.of(term, z, order, rows)
                times = multiple[rows] if isinstance(multiple, np.ndarray) else multiple
                value, noise = value + times * jet.value, noise + np.abs(times) * jet.noise
                derivatives = [
                    total + (times * new.T).T for total, new in zip(derivatives, jet.derivatives, strict=True)
                ]
            known = (noise <= np.maximum(_MOST_NOISE, _MOST_RELATIVE_NOISE * np.abs(value))) & (value < np.inf)
        value = np.where(known, value, np.nan)
        if self.space.walls:
            constants = self._constants if self._rows(rows) is None else self._constants[rows]
            value = np.where(self.space.inside(*constants.T, *z.T)[0], value, -np.inf)
        return Jet(value, noise, tuple(derivatives))

    def _rows(self, rows: np.ndarray | None) -> np.ndarray | None:
        return None if len(self._constants) == 1 else rows

    @cached_property
    def _constants(self) -> Array:
        return self.space.constants_of(self.sample)
