"""Limits on a formula, far above what papers print, so that no input can exhaust time or memory."""

from collections.abc import Mapping

from sympy import Add, Basic, Expr, Function, Mul, Pow, Product, Rational, Sum, exp, log

from checks.latex.errors import BeyondLimit

MAX_LENGTH = 20_000  # characters; the longest formula of the bundled papers has about 1,300
MAX_NESTING = 50  # equation editors nest braces up to about 25 deep
MAX_DIGITS = 3_000  # of any number; Python refuses to print an integer of more than 4,300
MAX_ARGUMENT = 10_000  # of a constant exponent, or a constant in a special function, which SymPy expands exactly
MAX_FACTORIAL = 1_000  # 1000! has 2,568 digits
MAX_TERMS = 1_000_000  # of a finite sum or product with constant limits
MAX_ORDER = 20  # of a derivative
# A value that is put in for a name may be a sample size or a total time on test, so it has more room than a typed one.
MAX_REACHED_ARGUMENT = 100_000
MAX_REACHED_DIGITS = 500_000  # 100,000! has 456,574

_BITS_A_DIGIT = 3.33
_MAX_BITS = int(MAX_DIGITS * _BITS_A_DIGIT)
_EXPANDED = ("sympy.functions.combinatorial", "sympy.functions.special.gamma", "sympy.functions.special.zeta")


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


def check_terms(count: Expr, position: int) -> None:
    """Refuse a sum or product with a huge number of terms."""
    if count.is_Number and count.is_finite and abs(count) > MAX_TERMS:
        raise BeyondLimit(f"a sum or product has more terms than the limit of {MAX_TERMS:,}", position)


def check_substitution(formula: Basic, values: Mapping[Basic, Basic], position: int = 0) -> None:
    """Refuse values that would take `formula` beyond a limit. Call it first: SymPy expands as it substitutes."""
    if not any(value.has(Rational) for value in values.values()):
        return
    changes = dict.fromkeys(values, True)

    def visit(part: Basic) -> bool:
        """Whether the part changes. Inner parts come first, so each is known to be safe when it is worked out."""
        if part not in changes:
            changes[part] = sum(map(visit, part.args)) > 0
            if changes[part] and isinstance(part, Pow | Function | Sum | Product):
                _check_reached(part, values, position)
        return changes[part]

    visit(formula)


def _check_reached(part: Basic, values: Mapping[Basic, Basic], position: int) -> None:
    if isinstance(part, Sum | Product):
        for _, first, last in part.limits:
            check_terms((last - first).xreplace(values), position)
    elif isinstance(part, Pow):
        _check_reached_power(part.base, part.exp.xreplace(values), values, position)
    elif isinstance(part, exp):
        for term in Add.make_args(part.exp.xreplace(values)):  # SymPy turns exp(c log b) into b^c
            factor, rest = term.as_coeff_Mul()
            if isinstance(rest, log):
                _check_reached_power(rest.args[0], factor, {}, position)
    elif (type(part).__module__ or "").startswith(_EXPANDED):  # an abstract function has no module
        for argument in part.args:
            if (reached := argument.xreplace(values)).is_Rational:
                check_argument(reached, position, MAX_REACHED_ARGUMENT)


def _check_reached_power(base: Expr, exponent: Expr, values: Mapping[Basic, Basic], position: int) -> None:
    if not exponent.is_Rational:
        return
    check_argument(exponent, position, MAX_REACHED_ARGUMENT)
    if abs(exponent) > 1 and _bits(base.xreplace(values)) * abs(exponent) > MAX_REACHED_DIGITS * _BITS_A_DIGIT:
        raise BeyondLimit(f"a power has more digits than the limit of {MAX_REACHED_DIGITS:,}", position)
