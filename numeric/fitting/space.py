"""A coordinate on the whole real line for each parameter, whatever bounds the model and the data put on it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import sympy as sp
from sympy import Dummy, Expr, Symbol, exp, log, oo
from sympy.logic.boolalg import Boolean

from derive.conditions import INEQUALITIES, between
from derive.model import Family, Prior
from derive.signs import sign
from numeric.arrays import Array, Program, Stabiliser
from numeric.arrays.elementary import Expit, Softplus
from numeric.fitting.sample import Sample

LEAST, GREATEST = Dummy("least", real=True), Dummy("greatest", real=True)


@dataclass(frozen=True)
class End:
    """One end of a parameter's range. It may depend on the sample's LEAST and GREATEST values."""

    value: Expr
    attained: bool = False  # the parameter may equal it

    @property
    def from_data(self) -> bool:
        return bool(self.value.free_symbols)


@dataclass(frozen=True)
class Axis:
    """A parameter and its coordinate: the parameter itself, the log of its distance from one end, or a logit."""

    parameter: Symbol
    low: End
    high: End

    @property
    def bounded(self) -> bool:
        return self.low.value != -oo or self.high.value != oo

    @cached_property
    def coordinate(self) -> Symbol:
        return Dummy("z", real=True)

    @cached_property
    def ends(self) -> tuple[Expr, Expr]:
        """The ends, with a symbol for one that the data set, since SymPy is slow to reason about Min and Max."""
        sign_known = {"positive": True} if self.parameter.is_nonnegative else {"real": True}
        low, high = (Dummy("end", **sign_known) if end.from_data else end.value for end in (self.low, self.high))
        return low, high

    @property
    def value(self) -> Expr:
        """The parameter, measured from the end that the data set, so that x - parameter keeps its digits there."""
        (low, high), z = self.ends, self.coordinate
        if low == -oo:
            return z if high == oo else high - exp(-z)
        if high == oo:
            return low + exp(z)
        return high - (high - low) * Expit(-z) if self.high.from_data else low + (high - low) * Expit(z)

    @property
    def log_slope(self) -> Expr:
        """The log of the derivative of the parameter in its coordinate."""
        (low, high), z = self.ends, self.coordinate
        if low == -oo:
            return sp.S.Zero if high == oo else -z
        return z if high == oo else log(high - low) - Softplus(z) - Softplus(-z)

    def coordinate_of(self, value: Array, low: Array, high: Array) -> Array:
        """The inverse of `value`; NaN outside the range."""
        with np.errstate(all="ignore"):
            above = 0 if self.low.value == -oo else np.log(value - low)
            below = 0 if self.high.value == oo else np.log(high - value)
        return np.asarray(above - below) if self.bounded else value


@dataclass(frozen=True)
class Space:
    """The parameters' axes. `walls` are the conditions that tie several parameters, and so bound no single one."""

    axes: tuple[Axis, ...]
    walls: tuple[Boolean, ...]
    family: Family

    @property
    def coordinates(self) -> tuple[Symbol, ...]:
        return tuple(axis.coordinate for axis in self.axes)

    @property
    def constants(self) -> tuple[Symbol, ...]:
        """The symbols that take a number from each sample."""
        return (LEAST, GREATEST, *(end for axis in self.axes for end in axis.ends if end.is_Symbol))

    @cached_property
    def bounded(self) -> np.ndarray:
        """For each axis, whether its coordinate is a log or a logit, in which a step of 1 is a natural one."""
        return np.array([axis.bounded for axis in self.axes])

    def in_coordinates(self, expression: Expr) -> Expr:
        """An expression in the parameters and the variable, as a stable one in the coordinates."""
        return self.stabiliser(self._substituted(expression))

    @cached_property
    def stabiliser(self) -> Stabiliser:
        low, high = map(self._substituted, self.family.support)
        return Stabiliser(self.family.variable, between(low, self.family.variable, high))

    def limits(self, sample: Sample) -> Array:
        """The ends of each axis for each sample, with the shape (samples, axes, 2)."""
        ends = np.broadcast_arrays(sample.least, *self._ends_program(sample.least, sample.greatest))[1:]
        return np.stack(ends, axis=-1).reshape(len(sample.least), len(self.axes), 2)

    def constants_of(self, sample: Sample) -> Array:
        """The values of `constants`, with a row for each sample."""
        wanted = [end.is_Symbol for axis in self.axes for end in axis.ends]
        return np.column_stack([sample.least, sample.greatest, self.limits(sample).reshape(-1, len(wanted))[:, wanted]])

    def locate(self, parameters: Array, sample: Sample) -> Array:
        """The coordinates of parameter values, with a row for each sample or each point; NaN outside a range."""
        limits = self.limits(sample)
        columns = [axis.coordinate_of(parameters[:, i], *limits[:, i].T) for i, axis in enumerate(self.axes)]
        return np.column_stack(np.broadcast_arrays(*columns, sample.least)[:-1])

    def describe_end(self, axis: int, side: int, sample: Sample) -> str:
        """Prose for the approach to the low (-1) or high (1) end of an axis."""
        end = self.limits(sample)[0, axis, int(side > 0)]
        place = {np.inf: "infinity", -np.inf: "minus infinity"}.get(end, f"{end + 0.0:.6g}")
        return f"${self.axes[axis].parameter.name}$ goes to {place}"

    @cached_property
    def inside(self) -> Program:
        """Takes the constants and the coordinates, and tells whether every wall is respected."""
        return Program([*self.constants, *self.coordinates], [sp.And(*map(self._substituted, self.walls))])

    @cached_property
    def _ends_program(self) -> Program:
        return Program([LEAST, GREATEST], [end.value for axis in self.axes for end in (axis.low, axis.high)])

    def _substituted(self, expression: Expr) -> Expr:
        return sp.S(expression).xreplace({axis.parameter: axis.value for axis in self.axes})


def space_of(family: Family, prior: Prior | None = None) -> Space:
    """Where the likelihood is positive, and the prior too if one is given."""
    conditions = [*family.conditions, *_support_conditions(family)]
    if prior is not None:
        conditions += prior.conditions
        conditions += [part for parameter, low, high in prior.ranges for part in between(low, parameter, high)]
    ends: dict[Symbol, tuple[list[End], list[End]]] = {parameter: ([], []) for parameter in family.parameters}
    walls = []
    for condition in _flattened(conditions, family):
        involved = [parameter for parameter in family.parameters if condition.has(parameter)]
        if len(involved) == 1 and (solved := _solved(condition, involved[0])):
            ends[involved[0]][solved[0]].append(solved[1])
        elif involved:
            walls.append(condition)
    axes = tuple(_axis(parameter, *ends[parameter]) for parameter in family.parameters)
    return Space(axes, tuple(walls), family)


def _support_conditions(family: Family) -> list[Boolean]:
    low, high = map(sp.S, family.support)
    pairs = ((low, LEAST), (GREATEST, high))
    return [sp.Le(*pair, evaluate=False) for pair in pairs if sp.Tuple(*pair).has(*family.parameters)]


def _flattened(conditions: Iterable[Boolean], family: Family) -> list[Boolean]:
    """Single conditions. One that holds the variable must hold at both extremes of the data."""
    parts = [part for condition in conditions for part in sp.And.make_args(condition)]
    at_extremes = (part.xreplace({family.variable: extreme}) for part in parts for extreme in (LEAST, GREATEST))
    return list(dict.fromkeys(at_extremes))


def _solved(condition: Boolean, parameter: Symbol) -> tuple[int, End] | None:
    """Which end (0 for low, 1 for high) an inequality sets, if it is linear in the parameter or in a power of it."""
    if not isinstance(condition, INEQUALITIES):
        return None
    rest, term = sp.expand_mul(condition.gts - condition.lts).as_independent(parameter, as_Add=True)
    slope, monomial = sp.factor_terms(term).as_independent(parameter, as_Add=False)
    base, power = monomial.as_base_exp()
    direction = sign(slope)
    if base != parameter or not power.is_Number or not direction or (power != 1 and not parameter.is_nonnegative):
        return None
    root = -rest / slope if power == 1 else sp.Max(0, -rest / slope) ** (1 / power)
    return int(bool(direction * power < 0)), End(root, isinstance(condition, sp.Ge | sp.Le))


def _axis(parameter: Symbol, lows: Sequence[End], highs: Sequence[End]) -> Axis:
    low = End(sp.S.Zero, not parameter.is_positive) if parameter.is_nonnegative else End(-oo)
    high = End(sp.S.Zero, not parameter.is_negative) if parameter.is_nonpositive else End(oo)
    return Axis(parameter, _tightest([*lows, low], sp.Max), _tightest([*highs, high], sp.Min))


def _tightest(ends: Sequence[End], extreme: type) -> End:
    value = extreme(*(end.value for end in ends))
    return next((end for end in ends if end.value == value), End(value, attained=True))
