"""Limits on a formula, far above what papers print, so that no input can exhaust time or memory."""

from sympy import Add, Expr, Mul, Rational

from checks.latex.errors import BeyondLimit

MAX_LENGTH = 20_000  # characters; the longest formula of the bundled papers has about 1,300
MAX_NESTING = 50  # equation editors nest braces up to about 25 deep
MAX_DIGITS = 3_000  # of any number; Python refuses to print an integer of more than 4,300
MAX_ARGUMENT = 10_000  # of a constant exponent, or a constant in a special function, which SymPy expands exactly
MAX_FACTORIAL = 1_000  # 1000! has 2,568 digits
MAX_TERMS = 1_000_000  # of a finite sum or product with constant limits
MAX_ORDER = 20  # of a derivative

_MAX_BITS = int(MAX_DIGITS * 3.33)


def _bits(value: Expr) -> int:
    """The size of the largest number that SymPy would raise to a power along with `value`."""
    bases = [factor.as_base_exp()[0] for factor in Mul.make_args(value)]
    return max((max(abs(b.p), b.q).bit_length() - 1 for b in bases if isinstance(b, Rational)), default=0)


def check_number(value: Expr, position: int) -> Expr:
    """Return `value`, unless its coefficient has too many digits."""
    if _bits(value) > _MAX_BITS:
        raise BeyondLimit(f"a number has more digits than the limit of {MAX_DIGITS:,}", position)
    return value


def check_argument(value: Expr, position: int, limit: int = MAX_ARGUMENT) -> None:
    """Refuse an exponent or an argument with a huge constant in it."""
    if any(abs(term.as_coeff_Mul()[0]) > limit for term in Add.make_args(value)):
        raise BeyondLimit(f"a constant in an exponent or a special function is above the limit of {limit:,}", position)


def check_power(base: Expr, exponent: Expr, position: int) -> None:
    """Refuse a power that would be expanded to a huge number."""
    check_argument(exponent, position)
    if exponent.is_Rational and _bits(base) * abs(exponent) > _MAX_BITS:
        raise BeyondLimit(f"a power has more digits than the limit of {MAX_DIGITS:,}", position)
