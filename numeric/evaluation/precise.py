"""Evaluating to a number of digits: the precision rises until the ball is narrow enough."""

import math
import sys
from collections.abc import Mapping
from typing import Any

import mpmath
import sympy as sp
from flint import acb, arb, fmpq

from numeric.evaluation.effort import GUARD_BITS, precision, work
from numeric.evaluation.errors import EvaluationError, Exhausted, Imprecise, NotDefined, Unconverged
from numeric.evaluation.operators import compiled, is_closed
from numeric.evaluation.program import Scope, inputs_of
from numeric.evaluation.values import NAN, TIE_BITS, Infinite, Value, ball, from_python, log_size, to_mpmath

Point = Mapping[Any, Any]

BITS_PER_DIGIT = math.log2(10)
SPARE_BITS = 12  # ordinary rounding and mild cancellation cost no second pass
ROUGH_DIGITS = 8
STEPS = 12e6  # about ten seconds: enough for a double integral to 30 digits
ROUGH_STEPS = 1.5e6  # enough for a double integral, or a finite sum of 10^5 terms
CLOSED_BITS = 4_096  # a closed form is pursued this far beyond the digits asked for: 1200 digits of cancellation
OPEN_BITS = 320  # an integral or a series this far: 100 digits


def evaluate(expression: sp.Expr, point: Point, digits: int = 30) -> Any:
    """The value at `point` to `digits` significant digits, as an mpmath number, or an EvaluationError.

    `point` maps symbols to numbers and sequences (IndexedBase, counted from 1) to tuples. The result keeps all its
    bits, so do arithmetic on it under `mpmath.workdps`. It is infinite only where the expression itself holds oo.
    """
    with work.allow(STEPS):
        value = _settled(expression, _scope(expression, point), digits)
        if type(value) is Infinite:
            return value.sign * mpmath.inf
        with precision(_bits(digits) + GUARD_BITS):
            return to_mpmath(value)


def evaluate_roughly(expression: sp.Expr, point: Point) -> complex:
    """The value to 8 digits, quickly. Unconverged if a double cannot hold it: two tiny numbers are not equal."""
    with work.allow(ROUGH_STEPS):
        value = _settled(expression, _scope(expression, point), ROUGH_DIGITS)
    if type(value) is Infinite:
        return complex(value.sign * math.inf)
    result = complex(ball(value))
    if value != 0 and not sys.float_info.min <= max(abs(result.real), abs(result.imag)) < math.inf:
        raise Unconverged("the value is beyond the range of a double")
    return result


def approximate(expression: sp.Expr, point: Point, digits: int = 30) -> acb:
    """A ball around the value: `digits` digits wide, or the narrowest found if it cannot be told from zero.

    The radius is a bound for a closed form, and a checked estimate for integrals, series and limits.
    """
    with work.allow(STEPS):
        value, bits = _refined(expression, _scope(expression, point), digits)
        with precision(bits):
            return acb(ball(value))


def enclose(expression: sp.Expr, point: Point, digits: int = 30) -> acb | None:
    """A ball that is proved to hold the value of a closed form; None for any other expression, or on failure."""
    try:
        return approximate(expression, point, digits) if is_closed(expression) else None
    except EvaluationError:
        return None


def holds(condition: Any, point: Point) -> bool:
    """Whether a condition is true at `point`. One whose sides have no real value there is not."""
    if isinstance(condition, bool):
        return condition
    with work.allow(STEPS):
        try:
            scope = _scope(condition, point)
            for bits in (64, 256):
                try:
                    return bool(_run(condition, scope, bits))
                except Imprecise:
                    continue
            return bool(_run(condition, scope, TIE_BITS))
        except EvaluationError:
            return False


def _scope(expression: sp.Basic, point: Point) -> Scope:
    return {symbol: _input(point[symbol]) for symbol in inputs_of(expression) if symbol in point}


def _input(number: Any) -> Value:
    if isinstance(number, sp.Expr) and not number.is_Number:
        return _run(number, {}, CLOSED_BITS)
    return from_python(number)


def _bits(digits: int) -> int:
    return math.ceil(digits * BITS_PER_DIGIT) + 1


def _run(expression: sp.Basic, scope: Scope, bits: int) -> Value:
    with precision(bits):
        try:
            return compiled(expression)(scope)
        except ZeroDivisionError as error:
            raise NotDefined("division by zero") from error
        except (TypeError, OverflowError, RecursionError) as error:  # such as a whole sequence used as a number
            raise Unconverged("the expression is of a kind that cannot be evaluated") from error


def _refined(expression: sp.Expr, scope: Scope, digits: int) -> tuple[Value, int]:
    """The narrowest value found, and the precision that gave it."""
    wanted = _bits(digits)
    bits, best = wanted + GUARD_BITS + SPARE_BITS, (NAN, 0)
    most = bits + (CLOSED_BITS if is_closed(expression) or not _is_costly(expression) else OPEN_BITS)
    failure: Unconverged = Unconverged("no finite value was found: a pole, or too much cancellation")
    while True:
        accuracy = 0
        try:
            value = _run(expression, scope, bits)
            if type(value) in (fmpq, Infinite):
                return value, bits
            if type(value) not in (arb, acb):
                raise Unconverged("the expression is not a number")
            if value.is_finite():
                best, accuracy = (value, bits), value.rel_accuracy_bits()
        except Imprecise as error:
            failure = error
        except Exhausted as error:
            failure, most = error, bits
        if accuracy >= wanted or bits >= most:
            break
        bits = min(most, bits + wanted - accuracy + SPARE_BITS if accuracy > 0 else 3 * bits)
    if not best[0].is_finite() or (accuracy < wanted and not best[0].contains(0)):
        raise Unconverged(str(failure))
    return best


def _is_costly(expression: sp.Expr) -> bool:
    """Whether the time grows steeply with the digits. That of a single series does not."""
    return bool(expression.has(sp.Integral, sp.Limit, sp.meijerg, sp.appellf1))


def _settled(expression: sp.Expr, scope: Scope, digits: int) -> Value:
    """The value, with a zero recognised and an imaginary part that is only rounding error removed."""
    value, bits = _refined(expression, scope, digits)
    if type(value) in (fmpq, Infinite):
        return value
    if value.contains(0) and not value.is_zero():
        if bits < 2 * _bits(digits) + GUARD_BITS or _may_hide_a_value(expression, scope, value, bits):
            raise Unconverged("the value cannot be told from zero")
        return fmpq(0)
    return value.real if type(value) is acb and value.imag.contains(0) else value


def _may_hide_a_value(expression: sp.Expr, scope: Scope, zero: Value, bits: int) -> bool:
    """Whether a ball around zero may be hiding something like 1 - (1 - exp(-10^6)): some part is extreme."""
    if work.dropped_tail or log_size(zero) > -bits * math.log(2) / 2:
        return True
    tails = expression.replace(sp.erf, lambda x: sp.sign(x) * (1 - sp.erfc(abs(x))))
    tails = tails.replace(sp.lowergamma, lambda a, x: sp.gamma(a) - sp.uppergamma(a, x))
    tails = tails.replace(sp.tanh, lambda x: sp.tanh(x).rewrite(sp.exp))
    parts = [part for part in tails.atoms(sp.Function, sp.Pow) if inputs_of(part) <= scope.keys() and is_closed(part)]
    sizes = [enclosure for part in parts if (enclosure := _nonzero(part, scope, bits)) is not None]
    return any(abs(log_size(size)) > bits * math.log(2) / 2 for size in sizes)


def _nonzero(part: sp.Expr, scope: Scope, bits: int) -> Value | None:
    try:
        value = ball(_run(part, scope, bits))
    except (NotDefined, Imprecise):
        return None
    return None if value.contains(0) or not value.is_finite() else value
