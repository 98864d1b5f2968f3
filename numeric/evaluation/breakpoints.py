"""Where an expression stops being smooth in one variable: kinks, jumps, interior poles, the modes of a mixture."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cmp_to_key, lru_cache
from itertools import combinations, pairwise

import sympy as sp
from flint import arb, fmpq
from sympy.core.relational import Relational

from numeric.evaluation.errors import EvaluationError, Exhausted, Imprecise
from numeric.evaluation.integrand import place
from numeric.evaluation.program import inputs_of
from numeric.evaluation.roots import root_between
from numeric.evaluation.values import NAN, ONE, ZERO, Infinite, Value, ball, order, real

# Where signs are looked at, on the scale of `place`: dense enough to separate the two roots of a quadratic.
SCAN = tuple(sorted(0.03125 + side * (k / 4 + (k / 9) ** 3.5) for k in range(25) for side in (-1, 1)))
MAX_DIP_STEPS = 80  # enough to find two roots that are 1e-12 apart
SHALLOW = 0.01  # a dip whose sides are this close to its floor does not reach zero
Sample = tuple[arb, arb]


@dataclass(frozen=True)
class Switch:
    """An expression at whose roots something happens."""

    expression: sp.Expr
    linear: bool


@lru_cache(maxsize=2_000)
def switches(body: sp.Basic, variable: sp.Symbol, *, singularities: bool) -> tuple[Switch, ...]:
    """The switches of case distinctions, and on request those of powers and logarithms too."""
    found = dict.fromkeys(_candidates(body, variable, singularities, mixed=False))
    visible = inputs_of(body)
    return tuple(
        Switch(candidate, _is_linear(candidate, variable))
        for candidate in found
        if variable in inputs_of(candidate) <= visible and not _has_one_sign(candidate, variable)
    )


def _candidates(node: sp.Basic, variable: sp.Symbol, singularities: bool, mixed: bool) -> Iterator[sp.Expr]:
    """`mixed` says that the node is inside one term of a sum, where a narrow peak could hide on a broad one."""
    if variable not in inputs_of(node):
        return
    if isinstance(node, Relational | sp.Min | sp.Max | sp.KroneckerDelta):
        yield from (left - right for left, right in combinations(node.args, 2) if not (left - right).has(sp.oo, -sp.oo))
    elif isinstance(node, sp.Abs | sp.sign | sp.Heaviside):
        yield from _factors(node.args[0])
    elif singularities and isinstance(node, sp.floor | sp.ceiling | sp.frac):
        yield sp.sin(sp.pi * node.args[0])
    elif singularities and (isinstance(node, sp.log) or (node.is_Pow and (mixed or not _is_polynomial_power(node)))):
        yield from _factors(node.args[0])
    if node.is_Add:
        mixed = mixed or sum(variable in inputs_of(term) and term.has(sp.exp) for term in node.args) > 1
    for argument in node.args:
        yield from _candidates(argument, variable, singularities, mixed)


def _factors(expression: sp.Expr) -> Iterator[sp.Expr]:
    return (factor.base if factor.is_Pow else factor for factor in sp.Mul.make_args(expression))


def _is_polynomial_power(node: sp.Pow) -> bool:
    return bool(node.exp.is_Integer and node.exp > 0)


def _has_one_sign(expression: sp.Expr, variable: sp.Symbol) -> bool:
    return expression != variable and bool(expression.is_positive or expression.is_negative)


def _is_linear(expression: sp.Expr, variable: sp.Symbol) -> bool:
    if expression == variable or variable not in inputs_of(expression):
        return True
    varying = [argument for argument in expression.args if variable in inputs_of(argument)]
    combines = expression.is_Add or (expression.is_Mul and len(varying) == 1)
    return combines and all(_is_linear(argument, variable) for argument in varying)


def roots_within(functions: list[tuple[Callable[[Value], Value], bool]], low: Value, high: Value) -> list[Value]:
    """The distinct roots strictly between `low` and `high`, in order, of each (function, whether it is linear)."""
    roots: list[Value] = []
    for function, linear in functions:
        for root in _linear_root(function) if linear else _scanned_roots(function, low, high):
            if all(_apart(root, other) for other in (low, high, *roots)) and order(low, root) < 0 < order(high, root):
                roots.append(root)
    return sorted(roots, key=cmp_to_key(order))


def _apart(root: Value, other: Value) -> bool:
    return type(other) is Infinite or not ball(root - other).contains(0)


def _linear_root(function: Callable[[Value], Value]) -> list[Value]:
    intercept = function(ZERO)
    if type(intercept) is Infinite:
        return []
    slope = function(ONE) - intercept
    root = NAN if slope == 0 else -intercept / slope
    return [root] if type(root) is fmpq or (type(root) is arb and root.is_finite()) else []


def _scanned_roots(function: Callable[[Value], Value], low: Value, high: Value) -> Iterator[Value]:
    def value_at(x: arb) -> arb:
        try:
            return real(ball(function(x)))
        except Exhausted:
            raise
        except EvaluationError:
            return NAN

    samples = []
    for u in SCAN:
        with suppress(Imprecise):
            x = place(low, high, arb(u))[0]
            if (value := value_at(x)) > 0 or value < 0:
                samples.append((x, value))
    dips = [_crossing(value_at, list(triple)) for triple in zip(samples, samples[1:], samples[2:], strict=False)]
    samples = sorted([*samples, *filter(None, dips)], key=lambda sample: sample[0])
    for (left, before), (right, after) in pairwise(samples):
        if before * after < 0:
            yield root_between(value_at, left, right)


def _crossing(function: Callable[[arb], arb], triple: list[Sample]) -> Sample | None:
    """A sample of the other sign, if the function dips through zero and back between three samples of one sign."""
    for _ in range(MAX_DIP_STEPS):
        (left, before), (middle, value), (right, after) = triple
        if not (before / value > 1 and after / value > 1 and (before + after) / value > 2 + SHALLOW):
            return None
        x = ((middle + (left if middle - left > right - middle else right)) / 2).mid()
        trial = (x, function(x))
        if not trial[1] * value > 0:
            return trial if trial[1] * value < 0 else None
        four = sorted([*triple, trial], key=lambda sample: sample[0])
        triple = four[:3] if abs(four[1][1]) < abs(four[2][1]) else four[1:]
    return None
