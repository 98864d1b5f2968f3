"""Incomplete gamma functions as finite sums, whose terms have posterior expectations in closed form."""

from sympy import Expr, Sum, exp, factorial, gamma, lowergamma, uppergamma

from derive.names import spare_symbol


def poisson_sums(expression: Expr) -> Expr:
    """The expression with each incomplete gamma function of whole order as a finite sum (DLMF 8.4.7, 8.4.8)."""
    m = spare_symbol("mjk", expression, integer=True, nonnegative=True)

    def as_sum(call: Expr) -> Expr:
        order, z = call.args
        tail = Sum(z**m * exp(-z) / factorial(m), (m, 0, order - 1))
        return gamma(order) * (tail if isinstance(call, uppergamma) else 1 - tail)

    calls = (call for call in expression.atoms(lowergamma, uppergamma) if call.args[0].is_integer)
    return expression.xreplace({call: as_sum(call) for call in calls if call.args[0].is_positive})
