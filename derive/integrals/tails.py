"""Divergence that shows in how an integrand behaves at an end, whether or not it has a closed form."""

import sympy as sp
from sympy import Expr, S, oo

from derive.integrals.term import Term
from derive.signs import is_non_negative
from derive.sums import separate


def diverges_at_an_end(term: Term) -> bool:
    """Whether the integral is shown to diverge at zero or at plus infinity."""
    region = term.region
    sides = [side for side, end, at in ((1, region.high, oo), (-1, region.low, 0)) if end == at]
    margins = (margin_of_convergence(term, side) for side in sides)
    return any(margin is not None and is_non_negative(-margin, region.assumed) for margin in margins)


def margin_of_convergence(term: Term, side: int = 1) -> Expr | None:
    """What is positive just if the integral converges at infinity (`side` 1) or at zero (-1); None if not found."""
    degree = term.power + 1
    for base, power in term.others.items():
        leading = _leading(base, term, side)
        if leading is None or power.has(term.region.u):
            return None
        degree += leading[1] * power
    if term.exponent:
        leading = _leading(term.exponential, term, side)
        growth = None if leading is None else term.sign(side * leading[1])
        if leading is None or growth is None:
            return None
        if growth == 1:
            return -S(term.sign(leading[0]))
    return sp.expand(-side * degree)


def _leading(total: Expr, term: Term, side: int) -> tuple[Expr, Expr] | None:
    """(c, k) for the term c u^k that dominates a sum of powers, if one is shown to and c has a known sign."""
    u, coefficients = term.region.u, dict[Expr, Expr]()
    for part, multiple in separate(total, [u]).items():
        base, power = part.as_base_exp() if part != 1 else (u, S.Zero)
        if base != u or power.has(u):
            return None
        coefficients[power] = multiple
    for power, coefficient in coefficients.items():
        if all(other == power or term.sign(side * (power - other)) == 1 for other in coefficients):
            return (coefficient, power) if term.sign(coefficient) else None
    return None
