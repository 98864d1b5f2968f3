"""The density of W given G in a gamma sample (see `derive.conditional`), from the density of 1/W."""

from sympy import Expr, Integral, Symbol, exp, oo

from derive.derivation import Derivation, Step
from derive.powers import powers_of, product_of


def conditional_density(w: Symbol, g: Expr, size: Expr, shape: Expr, reciprocal: Expr) -> Derivation:
    """The density at w, where `reciprocal` is the density of 1/W at 1/w, up to a constant.

    By Basu's theorem W is independent of the scaled mean V = G W, which has a gamma law.
    """
    v = g * w
    of_mean, of_ratio, jacobian = v ** (size * shape - 1) * exp(-size * v), reciprocal / w**2, v.diff(g)
    kernel = product_of(powers_of(of_mean * of_ratio * jacobian)).as_independent(w, as_Add=False)[1]
    step = Step("The scaled mean is independent of W. Change variables from that mean to G, and fix G.", kernel)
    return Derivation(kernel / Integral(kernel, (w, 1, oo)), steps=(step,))
