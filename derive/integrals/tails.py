"""Divergence that shows in how an integrand behaves at an end, whether or not it has a closed form."""

import sympy as sp
from sympy import Add, Expr, S, oo

from derive.integrals.term import Term
from derive.signs import is_non_negative


def diverges_at_an_end(term: Term) -> bool:
    """Whether the integral is shown to diverge at zero or at plus infinity."""
    region = term.region
    return (region.high == oo and _diverges(term, 1)) or (region.low == 0 and _diverges(term, -1))


def _diverges(term: Term, side: int) -> bool:
    """At infinity if `side` is 1, at zero if it is -1."""
    degree = term.power + 1
    for base, power in term.others.items():
        leading = _leading(base, term, side)
        if leading is None or power.has(term.region.u):
            return False
        degree += leading[1] * power
    if term.exponent:
        leading = _leading(term.exponential, term, side)
        growth = None if leading is None else term.sign(side * leading[1])
        if leading is None or growth is None:
            return False
        if growth == 1:
            return term.sign(leading[0]) == 1
    return is_non_negative(sp.expand(side * degree), term.region.assumed)


def _leading(total: Expr, term: Term, side: int) -> tuple[Expr, Expr] | None:
    """(c, k) for the term c u^k that dominates a sum of powers, if one is shown to and c has a known sign."""
    u, coefficients = term.region.u, dict[Expr, Expr]()
    for part in Add.make_args(sp.expand_multinomial(total)):
        coefficient, power = sp.expand_mul(part).as_coeff_exponent(u) if part.has(u) else (part, S.Zero)
        if coefficient.has(u) or power.has(u):
            return None
        coefficients[power] = coefficients.get(power, S.Zero) + coefficient
    for power, coefficient in coefficients.items():
        if all(other == power or term.sign(side * (power - other)) == 1 for other in coefficients):
            return (coefficient, power) if term.sign(coefficient) else None
    return None
