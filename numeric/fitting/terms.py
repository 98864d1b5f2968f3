"""A function of the coordinates, perhaps summed over a sample, compiled with its derivatives."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations_with_replacement, product

import numpy as np
import sympy as sp
from sympy import Add, Dummy, Expr, Mul, Symbol

from derive.sampling import Kind
from numeric.arrays import Array, Program, Total
from numeric.arrays.elementary import Magnitude, Sign
from numeric.arrays.stable import merged
from numeric.fitting.sample import Sample
from numeric.fitting.space import Space

Index = tuple[int, ...]
_BLOCK = 1 << 13  # elements of an intermediate array: large enough to hide Python, small enough for the cache
_ROUNDING = 4 * np.finfo(float).eps  # of a term, relative to its size
_MOST_PRODUCTS = 64  # a product of sums is multiplied out only up to this many terms
_KINKS = (Magnitude, Sign, sp.Piecewise, sp.Max, sp.Min, sp.Heaviside)


@dataclass(frozen=True)
class Jet:
    """Values at many points, a bound on their rounding error, and the gradient, Hessian and so on at each."""

    value: Array
    noise: Array
    derivatives: tuple[Array, ...]


class Term:
    """`alone`, plus the sum of `summed[kind]` over the sample's group of each kind. All are in the coordinates.

    Factors free of the data are taken out of each sum, and each distinct sum is computed once for all derivatives.
    """

    def __init__(self, space: Space, alone: Expr = sp.S.Zero, summed: Mapping[Kind, Expr] | None = None) -> None:
        self.space = space
        self._kinds = tuple(summed or ())
        self._symbols = [(Dummy("x"), Dummy("weights"), Dummy("count")) for _ in self._kinds]
        self._derivatives: dict[Index, list[Expr]] = {(): [sp.S(alone), *(summed or {}).values()]}
        self._programs: dict[int, tuple[Program, list[np.ndarray]]] = {}
        kinks = (kink for part in self._derivatives[()][1:] for kink in part.atoms(*_KINKS))
        self.kinked = any(kink.has(space.family.variable) and kink.has(*space.coordinates) for kink in kinks)

    def jet(self, z: Array, order: int, sample: Sample, constants: Array, rows: np.ndarray | None = None) -> Jet:
        """The term at each row of `z`, for the sample with that index in `rows`, or for the only sample."""
        program, layouts = self._program(order)
        table = np.empty((layouts[-1].max() + 1 if layouts else 2, len(z)))
        block = max(1, _BLOCK // (sample.width if self._kinds else 1))
        for start in range(0, len(z), block):
            points = slice(start, start + block)
            which = slice(None) if rows is None else rows[points]
            groups = (sample.groups[kind] for kind in self._kinds)
            data = [item for group in groups for item in (group.rows(which), group.weights, group.count)]
            outputs = program(*constants[which].T[..., None], *data, *z[points].T[..., None])
            for place, output in enumerate(outputs):
                table[place, points, None] = output
        return Jet(table[0], _ROUNDING * table[1], tuple(table[layout].T for layout in layouts))

    def _program(self, order: int) -> tuple[Program, list[np.ndarray]]:
        """The program up to this order, and for each order where its derivatives stand among the outputs."""
        if order not in self._programs:
            axes = range(len(self.space.axes))
            terms = self._summed(())
            outputs = [Add(*terms), Add(*(Magnitude(term) for term in terms))]
            layouts = []
            for rank in range(1, order + 1):
                indices = list(combinations_with_replacement(axes, rank))
                places = [len(outputs) + indices.index(tuple(sorted(index))) for index in product(axes, repeat=rank)]
                layouts.append(np.reshape(places, (len(axes),) * rank))
                outputs += [Add(*self._summed(index)) for index in indices]
            data = [symbol for symbols in self._symbols for symbol in symbols]
            self._programs[order] = Program([*self.space.constants, *data, *self.space.coordinates], outputs), layouts
        return self._programs[order]

    def _summed(self, index: Index) -> list[Expr]:
        """The terms of a derivative, with its sums over the data."""
        alone, *summands = self._derivative(index)
        terms = list(Add.make_args(alone))
        variable = self.space.family.variable
        for summand, (times, weights, count) in zip(summands, self._symbols, strict=True):
            for part, factor in _separated(summand, variable).items():
                if part == 1:
                    terms += [count * term for term in Add.make_args(factor)]
                else:
                    terms.append(factor * Total(part.xreplace({variable: times}), weights))
        return terms

    def _derivative(self, index: Index) -> list[Expr]:
        if index not in self._derivatives:
            parts = [part.diff(self.space.coordinates[index[-1]]) for part in self._derivative(index[:-1])]
            if self.kinked and len(index) == 2:  # at a kink the curvature is all in one point: use the scores' products
                first, second = (self._derivative((axis,))[1:] for axis in index)
                parts[1:] = [-a * b for a, b in zip(first, second, strict=True)]
            self._derivatives[index] = parts
        return self._derivatives[index]


def _separated(summand: Expr, variable: Symbol) -> dict[Expr, Expr]:
    """The summand as a sum of parts that hold the variable, each with its factor that does not."""
    factors: dict[Expr, Expr] = defaultdict(lambda: sp.S.Zero)
    for term in _multiplied_out(summand):
        factor, part = term.as_independent(variable, as_Add=False)
        factors[part] += merged(factor)
    return {part: factor for part, factor in factors.items() if factor != 0}


def _multiplied_out(expression: Expr) -> Iterator[Expr]:
    """The terms of an expression, with products of sums opened. Powers such as (x - mu)^2 keep their digits shut."""
    for term in Add.make_args(expression):
        choices = [list(_multiplied_out(factor)) if factor.is_Add else [factor] for factor in Mul.make_args(term)]
        if np.prod([len(choice) for choice in choices], dtype=float) > _MOST_PRODUCTS:
            yield term
        else:
            yield from (Mul(*factors) for factors in product(*choices))
