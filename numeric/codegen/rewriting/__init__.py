"""From a formula as a statistician writes it to one that a computer can evaluate. No rule knows of any estimator."""

from collections.abc import Sequence

from sympy import Expr
from sympy.logic.boolalg import Boolean

from numeric.codegen.rewriting.extremes import with_extreme_arguments
from numeric.codegen.rewriting.loops import with_loops
from numeric.codegen.rewriting.ratios import with_ratios
from numeric.codegen.rewriting.stable import Stabiliser
from numeric.codegen.rewriting.tails import with_tails


def for_doubles(expression: Expr, known: Sequence[Boolean], checked: bool) -> Expr:
    """In logarithms and ratios. If `checked`, a sum that may cancel says so by NaN."""
    return Stabiliser(tuple(known), checked)(with_ratios(with_loops(with_tails(expression, known), known)))


def for_mpmath(expression: Expr, known: Sequence[Boolean]) -> Expr:
    """Much as it was: nothing overflows in mpmath, and cancellation is met by more digits."""
    return with_extreme_arguments(with_loops(with_tails(expression, known), known))
