"""Random samples from any density, by inverting its cdf numerically."""

from collections.abc import Mapping

import numpy as np
from sympy import Dummy, Expr, Symbol, log

from derive.conditions import between
from derive.errors import InputError
from derive.model import Family
from numeric.arrays import Array
from numeric.fitting.grid import integrate
from numeric.fitting.marginal import marginal
from numeric.fitting.sample import Group, Sample
from numeric.fitting.search import search
from numeric.fitting.space import space_of
from numeric.fitting.surface import Surface
from numeric.fitting.terms import Term

_MASS_TOLERANCE = 1e-3  # a density whose mass is further from 1 is wrong, or has a mode that the grid has missed


class Sampler:
    """Draws from a family at given parameters. The variable is integrated out as a parameter of a posterior is."""

    def __init__(self, family: Family, truth: Mapping[Symbol, Expr]) -> None:
        x = family.variable
        low, high = (end.xreplace(truth) for end in family.support)
        density = family.density.xreplace(truth)
        space = space_of(Family(density, Dummy(positive=True), (x,), conditions=between(low, x, high)))
        (axis,) = space.axes
        hints = np.sort([[1.0, *map(float, truth.values())]])  # the mode is looked for at the sizes of the parameters
        log_density = Term(space, space.in_coordinates(log(density, evaluate=False)) + axis.log_slope)
        self._surface = Surface(Sample({"density": Group(hints)}, hints[:, 0], hints[:, -1]), ((log_density, 1.0),))
        summit = search(self._surface)
        grid = integrate(self._surface, summit.highest, [0], summit.rival_peaks())
        if not abs(grid.log_total) < _MASS_TOLERANCE:
            raise InputError(
                f"at the true parameters the density integrates to {np.exp(grid.log_total):.4g}, not to 1."
            )
        self._coordinate = marginal(grid, self._surface, Term(space, axis.coordinate))
        self._value = Term(space, axis.value)

    def at_scores(self, scores: Array) -> Array:
        """The quantiles with these normal scores."""
        z = self._coordinate.at_scores(scores)
        return self._surface.of(self._value, z.reshape(-1, 1)).value.reshape(scores.shape)

    def ordered(self, random: np.random.Generator, samples: int, size: int) -> Array:
        """Samples in increasing order, one to a row."""
        return self.at_scores(np.sort(random.standard_normal((samples, size)), axis=1))
