"""Logs of the incomplete gamma and beta functions and of Bessel functions, as functions of shapes and of w = log x.

Their derivatives in a shape have no closed form, so all their derivatives are central differences.
"""

import itertools
import math
from functools import cache
from typing import Any

import numpy as np
from scipy import special
from sympy import Expr

from numeric.arrays.elementary import ArrayFunction

_UNDERFLOW = 1e-280  # below this SciPy's value has lost digits or is zero, and a series takes over
_FRACTION_DEPTH = 24  # the continued fraction is used only far in the tail, where it converges at once
_STEP = 0.005  # of the distance over which the function bends; balances truncation against rounding
_STENCILS = {
    0: {0: 1.0},
    1: {-2: 1 / 12, -1: -8 / 12, 1: 8 / 12, 2: -1 / 12},
    2: {-2: -1 / 12, -1: 16 / 12, 0: -30 / 12, 1: 16 / 12, 2: -1 / 12},
    3: {-2: -1 / 2, -1: 1.0, 1: -1.0, 2: 1 / 2},
    4: {-2: 1.0, -1: -4.0, 0: 6.0, 1: -4.0, 2: 1.0},
}


class Differenced(ArrayFunction):
    """A function of (shapes..., w), or the derivative of `origin` that has the given `orders`."""

    origin: type | None = None
    orders: tuple[int, ...] = ()
    any_order = False  # the function is smooth where a shape passes through zero

    def fdiff(self, argindex: int = 1) -> Expr:
        orders = list(self.orders or [0] * len(self.args))
        orders[argindex - 1] += 1
        return _derivative(self.origin or type(self), tuple(orders))(*self.args)


@cache
def _derivative(origin: Any, orders: tuple[int, ...]) -> type[Differenced]:
    def on_arrays(*arguments: Any) -> Any:
        *shapes, _ = arguments
        steps = [_STEP * (1 if origin.any_order else np.minimum(shape, np.sqrt(shape))) for shape in shapes]
        steps.append(_STEP / np.sqrt(1 + sum(map(np.abs, shapes))))
        total = 0.0
        for corner in itertools.product(*(_STENCILS[order].items() for order in orders)):
            moved = (at + shift * step for at, (shift, _), step in zip(arguments, corner, steps, strict=True))
            total = total + math.prod(weight for _, weight in corner) * origin.on_arrays(*moved)
        return total / math.prod(step**order for step, order in zip(steps, orders, strict=True))

    name = f"{origin.__name__}_{''.join(map(str, orders))}"
    return type(name, (Differenced,), {"origin": origin, "orders": orders, "on_arrays": staticmethod(on_arrays)})


def _log_tail(tail: Any, other: Any, far: Any, *arguments: Any) -> Any:
    """The log of a probability from itself, its complement, or where it underflows the function `far`."""
    logarithm = np.asarray(np.where(tail < 0.5, np.log(tail), np.log1p(-other)))
    lost = np.asarray(tail < _UNDERFLOW)
    if lost.any():
        logarithm[lost] = far(*(np.broadcast_to(argument, lost.shape)[lost] for argument in arguments))
    return logarithm


class LogGammaLower(Differenced):
    """log P(a, e^w)."""

    is_negative = True

    @staticmethod
    def on_arrays(a: Any, w: Any) -> Any:
        def far(a: Any, w: Any) -> Any:
            return a * w - np.exp(w) - special.gammaln(a + 1) + np.log(special.hyp1f1(1, a + 1, np.exp(w)))

        return _log_tail(special.gammainc(a, np.exp(w)), special.gammaincc(a, np.exp(w)), far, a, w)


class LogGammaUpper(Differenced):
    """log Q(a, e^w)."""

    is_negative = True

    @staticmethod
    def on_arrays(a: Any, w: Any) -> Any:
        def far(a: Any, w: Any) -> Any:  # Legendre's continued fraction, DLMF 8.9.2
            x, rest = np.exp(w), 0.0
            for k in range(_FRACTION_DEPTH, 0, -1):
                rest = k * (a - k) / (x + 2 * k + 1 - a + rest)
            return a * w - x - special.gammaln(a) - np.log(x + 1 - a + rest)

        return _log_tail(special.gammaincc(a, np.exp(w)), special.gammainc(a, np.exp(w)), far, a, w)


class LogBetaLower(Differenced):
    """log I_x(a, b), where w is the log of the odds x / (1 - x). The upper tail is LogBetaLower(b, a, -w)."""

    is_negative = True

    @staticmethod
    def on_arrays(a: Any, b: Any, w: Any) -> Any:
        def far(a: Any, b: Any, w: Any) -> Any:  # DLMF 8.17.8
            leading = a * special.log_expit(w) + b * special.log_expit(-w) - np.log(a) - special.betaln(a, b)
            return leading + np.log(special.hyp2f1(a + b, 1, a + 1, special.expit(w)))

        return _log_tail(
            special.betainc(a, b, special.expit(w)), special.betainc(b, a, special.expit(-w)), far, a, b, w
        )


class LogBesselK(Differenced):
    """log K_v(e^w)."""

    any_order = True

    @staticmethod
    def on_arrays(order: Any, w: Any) -> Any:
        return np.log(special.kve(order, np.exp(w))) - np.exp(w)


class LogBesselI(Differenced):
    """log I_v(e^w)."""

    any_order = True

    @staticmethod
    def on_arrays(order: Any, w: Any) -> Any:
        return np.log(special.ive(order, np.exp(w))) + np.exp(w)
