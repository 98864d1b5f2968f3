"""The numbers that flow through an evaluation.

A value stays an exact rational for as long as it can, so that limits of sums, ties and poles are decided exactly.
After that it is a real or complex ball, whose radius bounds every error made so far.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

import mpmath
import sympy
from flint import acb, arb, ctx, fmpq

from numeric.evaluation.errors import Imprecise, NotDefined

Value = Any  # fmpq, arb, acb or Infinite

ZERO, ONE = fmpq(0), fmpq(1)
NAN = arb.nan()
EXACT_BITS = 2_000  # a rational longer than this is slower than a ball
TIE_BITS = 1_024  # two sides that still overlap at this precision are taken to be equal


@dataclass(frozen=True)
class Infinite:
    """Plus or minus infinity, with the arithmetic of the extended real line."""

    sign: int

    def __add__(self, other: Value) -> "Infinite":
        if isinstance(other, Infinite) and other.sign != self.sign:
            raise NotDefined("infinity minus infinity")
        return self

    def __mul__(self, other: Value) -> "Infinite":
        if sign(other) == 0:
            raise NotDefined("zero times infinity")
        return Infinite(self.sign * sign(other))

    def __neg__(self) -> "Infinite":
        return Infinite(-self.sign)

    __radd__ = __add__
    __rmul__ = __mul__


INFINITY = Infinite(1)


def from_python(number: Any) -> Value:
    """The exact value of a Python, SymPy or mpmath number; a tuple of values for a sequence."""
    if isinstance(number, sympy.Rational | Fraction):
        return fmpq(int(number.numerator), int(number.denominator))
    if isinstance(number, Integral):
        return fmpq(int(number))
    if isinstance(number, fmpq | arb | acb):
        return number
    if isinstance(number, complex | mpmath.mpc):
        return narrowed(acb(from_python(number.real), from_python(number.imag)))
    if hasattr(number, "__len__"):
        return tuple(from_python(element) for element in number)
    if number != number:
        raise NotDefined("a value is not a number")
    if number in (math.inf, -math.inf):
        return Infinite(1 if number > 0 else -1)
    if isinstance(number, mpmath.mpf | sympy.Float):
        negative, mantissa, exponent, _ = number._mpf_
        signed = int(-mantissa if negative else mantissa)
        return fmpq(signed) * fmpq(2) ** exponent if abs(exponent) < EXACT_BITS else arb((signed, int(exponent)))
    if isinstance(number, Real):
        return fmpq(*float(number).as_integer_ratio())
    raise TypeError(f"{number!r} is not a number")


def to_mpmath(value: Value) -> Any:
    """The midpoint of a finite value, with all its bits."""
    if isinstance(value, acb):
        return mpmath.mp.make_mpc((to_mpmath(value.real)._mpf_, to_mpmath(value.imag)._mpf_))
    mantissa, exponent = ball(value).mid().man_exp()
    return mpmath.mp.make_mpf(mpmath.libmp.from_man_exp(int(mantissa), int(exponent)))


def ball(value: Value) -> Any:
    """A finite value as a ball."""
    if type(value) is fmpq:
        return arb(value)
    if type(value) is Infinite:
        raise NotDefined("an infinite value where a finite one is needed")
    return value


def narrowed(value: acb) -> Value:
    """A real ball if the imaginary part is exactly zero."""
    return value.real if value.imag.is_zero() else value


def widened(value: Value, error: arb) -> Value:
    """The ball, with `error` added to its radius."""
    blur = arb(0, error.abs_upper())
    return value + (acb(blur, blur) if type(value) is acb else blur)


def log_size(value: Value) -> float:
    """The logarithm of an upper bound on a ball's modulus: a float however large or small the ball."""
    size = value.abs_upper()
    return -math.inf if size.is_zero() else float(size.log())


def real(value: Value) -> Value:
    """The value, which must be real."""
    if type(value) is not acb:
        return value
    if not value.is_finite():
        raise Imprecise("a value was lost to rounding")
    if not value.imag.contains(0):
        raise NotDefined("a complex value where a real one is needed")
    return value.real


def sign(value: Value) -> int:
    """The sign of a real value."""
    if type(value) is Infinite:
        return int(value.sign)
    value = real(value)
    if value > 0:
        return 1
    if value < 0:
        return -1
    if value == 0 or (ctx.prec >= TIE_BITS and value.rad() < arb(2) ** (-TIE_BITS // 2)):
        return 0
    raise Imprecise("two values are too close to be ordered")


def order(left: Value, right: Value) -> int:
    """-1, 0 or 1 as `left` is less than, equal to or greater than `right`."""
    if type(left) is Infinite and type(right) is Infinite:
        return (left.sign - right.sign) // 2
    return sign(left + -right)


def is_whole(value: Value) -> bool:
    """Whether the value is known to be an integer."""
    return type(value) is fmpq and value.q == 1


def floor(value: Value) -> Value:
    """The greatest integer that does not exceed the value."""
    if type(value) is Infinite:
        return value
    if type(value) is fmpq:
        return fmpq(value.floor())
    value = real(value)
    if not value.rad() < 0.25 or not abs(value) < arb(2) ** ctx.prec:
        raise Imprecise("a value is too coarse to be rounded")
    nearest = fmpq((value.mid() + 0.5).mid().floor().unique_fmpz())
    return nearest if order(value, nearest) >= 0 else nearest - 1


def integer(value: Value, role: str) -> int:
    """The value, which must be an integer because it is `role`."""
    if not is_whole(value):
        whole = floor(ball(value) if type(value) is Infinite else value)
        if order(value, whole) != 0:
            raise NotDefined(f"{role} is not an integer")
        value = whole
    return int(value.p)


def reciprocal(value: Value) -> Value:
    """1 / value."""
    if type(value) is Infinite:
        return ZERO
    if value == 0:
        raise NotDefined("division by zero")
    return 1 / value


def power(base: Value, exponent: Value) -> Value:
    """The principal value of base^exponent, with 0^0 = 1."""
    if type(base) is Infinite or type(exponent) is Infinite:
        return _infinite_power(base, exponent)
    if type(base) is arb and type(exponent) is not acb and base > 0:
        return base**exponent
    if type(base) is fmpq and is_whole(exponent) and base != 0:
        if abs(base) == 1:
            return base ** (exponent.p % 2)
        if base.height_bits() * abs(exponent.p) <= EXACT_BITS:
            return base**exponent.p
    base = ball(base)
    if base.contains(0):
        return _power_near_zero(base, exponent)
    if type(base) is arb and type(exponent) is not acb and base > 0:
        return base**exponent
    if is_whole(exponent):
        return base**exponent.p
    return narrowed(acb(base) ** acb(exponent))


def _power_near_zero(base: Value, exponent: Value) -> Value:
    if exponent == 0:
        return ONE
    positive = type(exponent) is not acb and exponent > 0
    if base.is_zero():
        if sign(ball(exponent).real) <= 0:
            raise NotDefined("division by zero")
        return ZERO
    return widened(arb(0), base.abs_upper() ** exponent) if positive and base.is_finite() else NAN


def _infinite_power(base: Value, exponent: Value) -> Value:
    if sign(exponent) == 0:
        return ONE
    if type(exponent) is not Infinite:
        if sign(exponent) < 0:
            return ZERO
        return base if base.sign > 0 else Infinite((-1) ** (integer(exponent, "a power of minus infinity") % 2))
    growth = order(base * sign(base), ONE) * exponent.sign
    if growth < 0:
        return ZERO
    if growth == 0 or sign(base) <= 0:
        raise NotDefined("an infinite power with no limit")
    return INFINITY
