"""Compositions of exp and log that lose their digits if taken step by step. Their derivatives stay in this set."""

from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np
from scipy import special
from sympy import Expr, Function, S, exp, log, pi

_LINEAR_BELOW = -36.0  # e^w is below the precision of a double here, so only the first term of a series counts


class ArrayFunction(Function):
    """A real function with a NumPy form."""

    is_real = True

    on_arrays: ClassVar[Callable[..., Any]]


class Expit(ArrayFunction):
    """1 / (1 + e^-z)."""

    is_positive = True

    @staticmethod
    def on_arrays(z: Any) -> Any:
        return 1 / (1 + np.exp(-z))

    def fdiff(self, argindex: int = 1) -> Expr:
        return self * Expit(-self.args[0])


class Softplus(ArrayFunction):
    """log(1 + e^z)."""

    is_positive = True

    @staticmethod
    def on_arrays(z: Any) -> Any:
        return np.maximum(z, 0) + np.log1p(np.exp(-np.abs(z)))

    def fdiff(self, argindex: int = 1) -> Expr:
        return Expit(self.args[0])


class LogSoftplus(ArrayFunction):
    """log log(1 + e^z)."""

    @staticmethod
    def on_arrays(z: Any) -> Any:
        return np.where(z < _LINEAR_BELOW, z, np.log(Softplus.on_arrays(z)))

    def fdiff(self, argindex: int = 1) -> Expr:
        return exp(-Softplus(-self.args[0]) - self)


class LogFailed(ArrayFunction):
    """log(1 - exp(-e^w)): the log of a cdf whose cumulative hazard is e^w."""

    is_negative = True

    @classmethod
    def eval(cls, w: Expr) -> Expr | None:
        if isinstance(w, LogSoftplus):
            return -Softplus(-w.args[0])
        return -exp(w.args[0]) if isinstance(w, LogMinusLogFailed) else None

    @staticmethod
    def on_arrays(w: Any) -> Any:
        hazard = np.exp(w)
        logarithm = np.where(hazard > np.log(2), np.log1p(-np.exp(-hazard)), np.log(-np.expm1(-hazard)))
        return np.where(w < _LINEAR_BELOW, w, logarithm)

    def fdiff(self, argindex: int = 1) -> Expr:
        return exp(self.args[0] - exp(self.args[0]) - self)


class LogMinusLogFailed(ArrayFunction):
    """log(-LogFailed(w))."""

    @staticmethod
    def on_arrays(w: Any) -> Any:
        hazard = np.exp(w)
        return np.where(-hazard < _LINEAR_BELOW, -hazard, np.log(-LogFailed.on_arrays(w)))

    def fdiff(self, argindex: int = 1) -> Expr:
        (w,) = self.args
        return -exp(w - exp(w) - LogFailed(w) - self)


class Expm1(ArrayFunction):
    """e^z - 1."""

    on_arrays = staticmethod(np.expm1)

    def fdiff(self, argindex: int = 1) -> Expr:
        return exp(self.args[0])


class Log1p(ArrayFunction):
    """log(1 + z)."""

    on_arrays = staticmethod(np.log1p)

    def fdiff(self, argindex: int = 1) -> Expr:
        return 1 / (1 + self.args[0])


class LogNormalCdf(ArrayFunction):
    """The log of the standard normal cdf."""

    is_negative = True
    on_arrays = staticmethod(special.log_ndtr)

    def fdiff(self, argindex: int = 1) -> Expr:
        return exp(-(self.args[0] ** 2) / 2 - log(2 * pi) / 2 - self)


class Magnitude(ArrayFunction):
    """|z|, with the derivative that it has away from its kink."""

    is_nonnegative = True
    on_arrays = staticmethod(np.abs)

    def fdiff(self, argindex: int = 1) -> Expr:
        return Sign(self.args[0])


class Sign(ArrayFunction):
    """The sign of z, with the derivative that it has away from its jump."""

    on_arrays = staticmethod(np.sign)

    def fdiff(self, argindex: int = 1) -> Expr:
        return S.Zero
