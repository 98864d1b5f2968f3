"""Integrals and derivatives put into closed form, where numbers bear the closed form out."""

from sympy import Derivative, Expr, Integral, Sum, oo

from checks.compare.domain import Domain
from checks.compare.proof import REFUSALS, differentiated
from checks.compare.screen import probably_equal
from derive.integrals import close_integrals
from derive.reuse import reusable
from derive.tidy import tidy


@reusable
def worked_out(expression: Expr, domain: Domain) -> Expr:
    """The expression with what can be integrated or differentiated done so, if that needs no further condition."""
    if not expression.has(Integral, Derivative):
        return expression
    try:
        closed = close_integrals(differentiated(expression), domain.conditions)
        result = tidy(closed.expression, domain.conditions)
    except REFUSALS:
        return expression
    return result if not closed.conditions and probably_equal(result, expression, domain) else expression


def with_single_integrals(expression: Expr, domain: Domain) -> Expr:
    """A multiple integral, or a series of integrals, takes seconds at each point: what can be is worked out first."""
    multiple = any(len(part.limits) > 1 or part.function.has(Integral) for part in expression.atoms(Integral))
    multiple = multiple or any(
        part.function.has(Integral) and part.limits[0][2] == oo for part in expression.atoms(Sum)
    )
    return worked_out(expression, domain) if multiple else expression
