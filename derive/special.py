"""Inverse special functions that statistics needs and SymPy lacks."""

from sympy import Expr, Function, polygamma


class GammaQuantile(Function):
    """GammaQuantile(a, p): the x at which the regularised lower incomplete gamma function P(a, x) equals p."""

    nargs = 2
    is_positive = True


class BetaQuantile(Function):
    """BetaQuantile(a, b, p): the x at which the regularised incomplete beta function I_x(a, b) equals p."""

    nargs = 3
    is_positive = True


class InverseDigamma(Function):
    """InverseDigamma(y): the positive x at which the digamma function equals y."""

    nargs = 1
    is_positive = True

    def fdiff(self, argindex: int = 1) -> Expr:
        return 1 / polygamma(1, self)
