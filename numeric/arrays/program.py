"""Expressions as a straight-line program of NumPy calls. No source text is built, so no name is ever executed."""

import math
import operator
from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray
from scipy import special
from sympy import Basic, Expr, Function, Symbol

from numeric.arrays.elementary import ArrayFunction
from numeric.arrays.integrals import integrate_arrays
from numeric.evaluation import EvaluationError, evaluate_roughly

Array = NDArray[np.float64]
Step = tuple[Callable[..., Any], tuple[int, ...]]


class Total(Function):
    """Total(term, weights): the weighted sum along the last axis. Weights of None stand for ones."""

    is_real = True


def _total(term: Array, weights: Array | None) -> Array:
    return (np.einsum("...i->...", term) if weights is None else np.einsum("...i,...i->...", term, weights))[..., None]


def _folded(function: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    return lambda *operands: reduce(function, operands)


def _first_case(*cases: Any) -> Any:
    return np.select(np.broadcast_arrays(*cases[1::2]), cases[0::2], np.nan)


_FUNCTIONS: dict[type, Callable[..., Any]] = {
    **{getattr(sp, name): getattr(np, name) for name in ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{getattr(sp, f"a{name}"): getattr(np, f"arc{name}") for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{getattr(sp, name): getattr(special, name) for name in ("gamma", "erf", "erfc", "erfinv", "erfcinv")},
    Total: _total,
    sp.Pow: np.power,
    sp.Abs: np.abs,
    sp.sign: np.sign,
    sp.floor: np.floor,
    sp.re: np.real,
    sp.im: np.imag,
    sp.sech: lambda x: 1 / np.cosh(x),
    sp.sec: lambda x: 1 / np.cos(x),
    sp.Max: _folded(np.maximum),
    sp.Min: _folded(np.minimum),
    sp.Heaviside: np.heaviside,
    sp.DiracDelta: lambda x, *_: np.zeros_like(x),
    sp.loggamma: special.gammaln,
    sp.polygamma: lambda order, x: special.polygamma(int(order), x) if order else special.digamma(x),
    sp.Ei: special.expi,
    sp.besselj: special.jv,
    sp.Lt: operator.lt,
    sp.Le: operator.le,
    sp.Gt: operator.gt,
    sp.Ge: operator.ge,
    sp.Eq: operator.eq,
    sp.Ne: operator.ne,
    sp.And: _folded(np.logical_and),
    sp.Or: _folded(np.logical_or),
    sp.Not: np.logical_not,
}
_POWERS = {2: np.square, -1: np.reciprocal, sp.S.Half: np.sqrt}


class Program:
    """Evaluates `outputs` on arrays that broadcast, computing each shared subexpression once.

    Sums and products take first the operands that depend on the earliest `inputs` alone. So list the inputs in the
    order in which they should meet: constants, then data, then coordinates.
    """

    def __init__(self, inputs: Sequence[Symbol], outputs: Sequence[Basic]) -> None:
        self._slots: dict[Any, int] = {symbol: slot for slot, symbol in enumerate(inputs)}
        self._depends = [1 << slot for slot in range(len(inputs))]  # for each slot, a bit for each input that it uses
        self._steps: list[Step] = []
        self._outputs = [self._slot(sp.S(output)) for output in outputs]

    def __call__(self, *inputs: Any) -> list[Any]:
        values = list(inputs)
        with np.errstate(all="ignore"):
            for function, operands in self._steps:
                values.append(function(*[values[operand] for operand in operands]))
        return [values[slot] for slot in self._outputs]

    def _slot(self, expression: Basic) -> int:
        if expression not in self._slots:
            self._slots[expression] = self._compile(expression)
        return self._slots[expression]

    def _step(self, function: Callable[..., Any], *operands: int) -> int:
        if (function, operands) not in self._slots:
            self._slots[function, operands] = len(self._depends)
            self._depends.append(reduce(operator.or_, (self._depends[operand] for operand in operands), 0))
            self._steps.append((function, operands))
        return self._slots[function, operands]

    def _compile(self, expression: Basic) -> int:
        if expression.is_Symbol:
            raise KeyError(f"{expression} is not an input")
        if expression.is_Atom:
            constant = np.bool_(bool(expression)) if expression.is_Boolean else _real(complex(expression))
            return self._step(lambda: constant)
        if expression.is_Add or expression.is_Mul:
            operands = sorted(map(self._slot, expression.args), key=self._depends.__getitem__)
            return reduce(partial(self._step, operator.add if expression.is_Add else operator.mul), operands)
        if expression.is_Pow and expression.exp in _POWERS:
            return self._step(_POWERS[expression.exp], self._slot(expression.base))
        if expression.is_Pow and expression.exp.is_Integer and expression.exp != 0:  # np.power is ten times slower
            return self._integer_power(expression.base, int(expression.exp))
        if expression.is_Piecewise:
            return self._step(_first_case, *(self._slot(part) for case in expression.args for part in case.args))
        if isinstance(expression, ArrayFunction) or type(expression) in _FUNCTIONS:
            function = expression.on_arrays if isinstance(expression, ArrayFunction) else _FUNCTIONS[type(expression)]
            return self._step(function, *map(self._slot, expression.args))
        if isinstance(expression, sp.Integral) and len(expression.limits) == 1:
            return self._integral(expression.function, *expression.limits[0])
        return self._elementwise(expression)

    def _integer_power(self, base: Expr, power: int) -> int:
        if power < 0:
            return self._step(np.reciprocal, self._slot(sp.Pow(base, -power, evaluate=False)))
        if power == 1:
            return self._slot(base)
        square = self._step(np.square, self._integer_power(base, power // 2))
        return self._step(operator.mul, square, self._slot(base)) if power % 2 else square

    def _integral(self, integrand: Expr, variable: Symbol, low: Expr, high: Expr) -> int:
        others = list(sp.ordered(integrand.free_symbols - {variable}))
        inner = Program([*others, variable], [integrand])
        function = partial(integrate_arrays, lambda *arguments: inner(*arguments)[0])
        return self._step(function, *map(self._slot, (low, high, *others)))

    def _elementwise(self, expression: Basic) -> int:
        """A function that SciPy lacks is evaluated one point at a time: slow, but right."""
        calls = list(sp.ordered(expression.atoms(ArrayFunction)))
        stand_ins = {call: sp.Dummy(real=True) for call in calls}
        plain = expression.xreplace(stand_ins)
        symbols = list(sp.ordered(plain.free_symbols))
        sources = {dummy: call for call, dummy in stand_ins.items()}

        def at_point(*values: float) -> float:
            if not all(map(math.isfinite, values)):
                return math.nan
            try:
                return float(_real(evaluate_roughly(plain, dict(zip(symbols, map(float, values), strict=True)))))
            except EvaluationError:
                return math.nan

        function = np.vectorize(at_point, otypes=[float])
        return self._step(function, *(self._slot(sources.get(symbol, symbol)) for symbol in symbols))


def _real(number: complex) -> np.float64:
    return np.float64(number.real if number.imag == 0 else math.nan)
