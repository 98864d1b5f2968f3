"""The few rewritings that mpmath needs too: far enough into a tail, no precision would do without them."""

import sympy as sp
from sympy import Expr
from sympy.codegen.cfunctions import expm1, log1p

from numeric.codegen.rewriting.forms import Exponent, Log1mExp


def with_extreme_arguments(expression: Expr) -> Expr:
    """With expm1 and log1p, and a bound on every exponent that is itself exponential."""
    expression = expression.replace(sp.log, _log).replace(lambda node: node.is_Add, _difference)
    return expression.replace(
        lambda node: isinstance(node, sp.exp | expm1) and _is_exponential(node.args[0]),
        lambda node: node.func(Exponent(node.args[0])),
    )


def _is_exponential(expression: Expr) -> bool:
    return expression.has(sp.exp, expm1) or any(not power.exp.is_number for power in expression.atoms(sp.Pow))


def _log(value: Expr) -> Expr:
    constant, rest = value.as_coeff_Add()
    if isinstance(-value, expm1):
        return Log1mExp((-value).args[0])
    if constant != 1 or not value.is_Add:
        return sp.log(value)
    return Log1mExp((-rest).exp) if isinstance(-rest, sp.exp) else log1p(rest)


def _difference(total: Expr) -> Expr:
    constant, term = total.as_coeff_Add()
    base, exponent = (-term / (constant or 1)).as_base_exp()
    if not constant or exponent.is_number or exponent.is_integer:
        return total
    return -constant * expm1(exponent * _log(base))
