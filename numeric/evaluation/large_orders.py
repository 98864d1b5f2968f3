"""Two functions at the large orders that a sample size gives them, where FLINT's own routines are slow or fail."""

from functools import lru_cache

from flint import acb, arb, ctx, fmpq

from numeric.evaluation.effort import precision, work
from numeric.evaluation.values import widened

LADDER_TOP = 5_000  # above this order FLINT's quadrature is faster than the recurrence
CANCELLED_BITS = 6  # per unit of x: twice what the power series of K cancels, or FLINT turns to slow quadrature
LOST_BITS = 32  # a result that loses more than this is computed another way


def bessel_k_by_recurrence(order: fmpq, x: arb) -> arb:
    """K of a rational order at x > 0, upwards by K(v+1) = K(v-1) + 2v K(v) / x (DLMF 10.29.1): nothing cancels."""
    rung, centre = int(abs(order).floor()), x.mid()
    base = abs(order) - rung
    ladder = _ladder(base, centre.man_exp(), ctx.prec)
    work.spend(max(0, rung - len(ladder)))
    with precision(ctx.prec + LADDER_TOP.bit_length()):
        for known in range(len(ladder), rung + 1):
            ladder.append(ladder[-2] + 2 * (base + known - 1) * ladder[-1] / centre)
    growth = (x.rad() * (1 + (abs(order) + 1) / x)).expm1()  # |K'/K| < 1 + (v + 1)/x
    return widened(ladder[rung], ladder[rung] * growth)


@lru_cache(maxsize=16)
def _ladder(base: fmpq, x: tuple[int, int], bits: int) -> list[arb]:
    """K at orders base, base + 1, ... The caller extends the list, so that a series pays once for each rung."""
    size = float(arb(x))
    asymptotic = 2 * size > bits + LOST_BITS
    with precision(bits + LOST_BITS + (0 if asymptotic else int(CANCELLED_BITS * size))):
        return [acb(arb(x)).bessel_k(acb(base + step)).real for step in (0, 1)]


def positive_lower_gamma(a: arb, x: arb) -> arb:
    """The lower incomplete gamma function for a, x > 0."""
    value = x.gamma_lower(a)
    if value.is_finite() and value.rel_accuracy_bits() > ctx.prec - LOST_BITS:
        return value
    if not x < a:
        return a.gamma() - x.gamma_upper(a)
    total, term, k, small = arb(1), arb(1), 1, arb(2) ** -ctx.prec
    while term > small:  # DLMF 8.7.1: the terms are positive, and fall faster than a geometric series
        work.spend(2)
        term *= x / (a + k)
        total, k = total + term, k + 1
    return x**a * (-x).exp() / a * widened(total, term * x / (a + k - x))
