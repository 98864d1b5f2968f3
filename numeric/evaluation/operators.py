"""The nodes that bind a variable or evaluate only some of their parts: integrals, sums, limits, cases."""

import operator
from collections.abc import Callable
from functools import cache, lru_cache, partial
from typing import Any

import sympy as sp
from flint import arb, ctx, fmpq
from sympy.codegen.cfunctions import log1p

from numeric.evaluation import limits
from numeric.evaluation.breakpoints import roots_within, switches
from numeric.evaluation.effort import MAX_BITS, tolerance, work
from numeric.evaluation.errors import Divergent, Exhausted, Imprecise, NotDefined, Unconverged
from numeric.evaluation.functions import FUNCTIONS
from numeric.evaluation.integrand import Piece
from numeric.evaluation.program import Operator, Program, Scope, inputs_of
from numeric.evaluation.quadrature import integrate
from numeric.evaluation.series import MAX_TERMS, Series, sum_series
from numeric.evaluation.values import (
    EXACT_BITS,
    INFINITY,
    ONE,
    ZERO,
    Infinite,
    Value,
    ball,
    floor,
    integer,
    order,
    real,
)

Run = Callable[[Scope], Value]
WAVES = (sp.sin, sp.cos, sp.besselj, sp.bessely)
DAMPERS = (sp.exp, sp.sinh, sp.cosh, sp.sech, sp.erfc, sp.besselk)  # these may end a wave after a few periods
STEPS = (sp.floor, sp.ceiling, sp.frac, sp.Mod, sp.Contains)
NESTED_RETRY = 4  # a node that holds an integral or a series may be tried at this many times the precision


@lru_cache(maxsize=4_000)
def compiled(expression: sp.Basic, variable: sp.Basic | None = None) -> Program:
    """The program of an expression, built once."""
    return Program(expression, variable, OPERATORS)


@lru_cache(maxsize=4_000)
def is_closed(expression: sp.Basic) -> bool:
    """Whether the expression takes finitely many steps, so that its ball is a proof and not an estimate."""
    if isinstance(expression, sp.Integral | sp.Limit | sp.meijerg | sp.appellf1):
        return False
    if isinstance(expression, sp.hyper) and len(expression.ap) > 2:  # may be summed numerically on its circle
        return False
    if isinstance(expression, sp.Sum | sp.Product) and sp.Tuple(*expression.limits).has(sp.oo, -sp.oo):
        return False
    if isinstance(expression, sp.Derivative) and _differentiated(expression) is None:
        return False
    return all(map(is_closed, expression.args))


def _max_bits(body: sp.Basic) -> int:
    return MAX_BITS if is_closed(body) else NESTED_RETRY * int(ctx.prec)


class _Ranged:
    """The outermost range of an Integral, a Sum or a Product, with everything inside it as the body."""

    def __init__(self, node: Any) -> None:
        self.node = node
        *inner, (self.variable, *self.ends) = node.limits
        self.body = sp.Expr.__new__(node.func, node.function, *inner) if inner else node.function

    def limits(self, scope: Scope) -> tuple[Value, Value]:
        if len(self.ends) != 2:
            raise Unconverged("an indefinite integral has no single value")
        low, high = (real(compiled(end)(scope)) for end in self.ends)
        return low, high

    def function(self, scope: Scope) -> Callable[[Value], Value]:
        return compiled(self.body, self.variable).bind(scope)

    def breakpoints(self, scope: Scope, low: Value, high: Value, *, singularities: bool) -> list[Value]:
        found = switches(self.body, self.variable, singularities=singularities)
        return roots_within([(compiled(s.expression, self.variable).bind(scope), s.linear) for s in found], low, high)


class _Integral(_Ranged):
    def __call__(self, scope: Scope) -> Value:
        """Remembered at exact points: the candidates of a repair, or the moments of a posterior, share integrals."""
        if not all(type(value) in (fmpq, tuple) for value in scope.values()):
            return self._value(scope)
        return work.remembered((self.node, frozenset(scope.items())), partial(self._value, scope))

    def _value(self, scope: Scope) -> Value:
        low, high = self.limits(scope)
        direction = order(high, low)
        if direction == 0:
            return ZERO
        if self.body.has(sp.DiracDelta):
            raise Unconverged("a delta function cannot be integrated numerically")
        cuts_at: dict[int, list[Value]] = {}

        def cuts() -> list[Value]:
            if ctx.prec not in cuts_at:
                start, stop = self.limits(scope)[::direction]
                cuts_at[ctx.prec] = [start, *self.breakpoints(scope, start, stop, singularities=True), stop]
            return cuts_at[ctx.prec]

        def piece(number: int) -> Piece:
            if len(cuts()) != count + 1:
                raise Imprecise("two breakpoints cannot be told apart")
            return Piece(self.function(scope), cuts()[number], cuts()[number + 1], _has_cases(self.body))

        count = len(cuts()) - 1
        total = sum((self._over(partial(piece, number), scope) for number in range(count)), ZERO)
        self._note_faint_ends(scope, (low, high), total)
        return direction * total

    def _over(self, piece: Callable[[], Piece], scope: Scope) -> Value:
        waves = _waves(self.body, self.variable)
        if not waves or not any(type(end) is Infinite for end in (piece().low, piece().high)):
            return integrate(piece, _max_bits(self.body))
        if any(self.variable in inputs_of(damping) and not damping.has(sp.I) for damping in self.body.atoms(*DAMPERS)):
            try:
                return integrate(piece, _max_bits(self.body))
            except Exhausted:
                raise
            except Unconverged:
                pass
        return sum((self._by_half_periods(piece, scope, side) for side in (-1, 1)), ZERO)

    def _by_half_periods(self, piece: Callable[[], Piece], scope: Scope, side: int) -> Value:
        """An oscillating tail, as the series of its integrals over half periods of the slowest wave."""
        if type(piece().high if side > 0 else piece().low) is not Infinite:
            return ZERO

        def half_period(k: int) -> Piece:
            whole = piece()
            length = arb.pi() / min(abs(ball(compiled(rate)(scope))) for rate in _waves(self.body, self.variable))
            origin = next((end for end in (whole.low, whole.high) if type(end) is not Infinite), ZERO)
            near = origin + side * k * length if k else origin
            return Piece(whole.function, *(near, origin + side * (k + 1) * length)[::side])

        def terms() -> Callable[[int], Value]:
            return lambda k: integrate(partial(half_period, k), _max_bits(self.body))

        return sum_series(Series(terms, cheap=False))

    def _note_faint_ends(self, scope: Scope, ends: tuple[Value, Value], total: Value) -> None:
        for end in ends:
            if type(end) is not Infinite and end != 0:
                try:
                    edge = abs(ball(self.function(scope)(end)) * end)
                except (NotDefined, Imprecise):
                    continue
                work.dropped_tail |= bool(0 < edge < tolerance().sqrt() * abs(total))


@lru_cache(maxsize=2_000)
def _has_cases(body: sp.Expr) -> bool:
    return bool(body.has(sp.Piecewise, sp.Abs, sp.sign, sp.Heaviside, sp.Min, sp.Max, *STEPS))


@lru_cache(maxsize=2_000)
def _waves(body: sp.Expr, variable: sp.Symbol) -> tuple[sp.Expr, ...]:
    """The angular frequencies of the waves in `body` that have a constant one."""
    phases = [wave.args[-1] for wave in body.atoms(*WAVES)]
    phases += [wave.args[0].coeff(sp.I) for wave in body.atoms(sp.exp) if wave.has(sp.I)]
    rates = {phase.diff(variable) for phase in phases}
    return tuple(sp.ordered(rate for rate in rates if rate != 0 and inputs_of(rate) <= inputs_of(body) - {variable}))


class _Sum(_Ranged):
    neutral, combine = ZERO, staticmethod(operator.add)

    def __call__(self, scope: Scope) -> Value:
        low, high = self.limits(scope)
        if order(low, high) > 0:
            return self.neutral
        if type(low) is Infinite and type(high) is Infinite:
            return self.combine(self.infinite(scope, 0, 1), self.infinite(scope, -1, -1))
        first = integer(high if type(low) is Infinite else low, "the limit of a sum or product")
        if type(low) is Infinite or type(high) is Infinite:
            return self.infinite(scope, first, -1 if type(low) is Infinite else 1)
        last = integer(high, "the limit of a sum or product")
        if last - first > 5 * MAX_TERMS:
            raise Unconverged("the sum or product has too many terms")
        function, total = self.function(scope), self.neutral
        for k in range(first, last + 1):
            total = self.combine(total, function(fmpq(k)))
            if type(total) is fmpq and total.height_bits() > EXACT_BITS + ctx.prec:
                total = arb(total)
        return total

    def infinite(self, scope: Scope, first: int, step: int) -> Value:
        return sum_series(self.series(partial(self.function, scope), scope, first, step))

    def series(self, function: limits.Maker, scope: Scope, first: int, step: int) -> Series:
        def terms() -> Callable[[Value], Value]:
            f = function()
            return lambda k: f(first + step * (fmpq(k) if type(k) is int else k))

        def tail_integral(start: int) -> Value:
            return integrate(lambda: Piece(terms(), fmpq(start), INFINITY), _max_bits(self.body))

        changes = self.breakpoints(scope, *(fmpq(first), step * INFINITY)[::step], singularities=False)
        last_change = max((int(floor(ball(abs(change - first)).abs_upper()).p) + 2 for change in changes), default=0)
        loops = self.body.atoms(sp.Sum, sp.Product)
        cheap = is_closed(self.body) and not any(self.variable in inputs_of(sp.Tuple(*loop.limits)) for loop in loops)
        sparse = self.body.has(*STEPS)
        smooth = cheap and not sparse and not self.body.has(*WAVES)
        return Series(terms, last_change, cheap, tail_integral if smooth else None, sparse)


class _Product(_Sum):
    neutral, combine = ONE, staticmethod(operator.mul)

    def infinite(self, scope: Scope, first: int, step: int) -> Value:
        def logarithm() -> Callable[[Value], Value]:
            factor = self.function(scope)
            return lambda k: FUNCTIONS[log1p](factor(k) - 1)

        try:
            return FUNCTIONS[sp.exp](sum_series(self.series(logarithm, scope, first, step)))
        except (Divergent, NotDefined) as error:
            raise Unconverged("the infinite product has no limit other than, perhaps, zero") from error


def _piecewise(node: sp.Piecewise) -> Run:
    def run(scope: Scope) -> Value:
        for value, condition in node.args:
            if compiled(condition)(scope):
                return compiled(value)(scope)
        raise NotDefined("no case applies")

    return run


def _connective(node: sp.And | sp.Or) -> Run:
    """A part that has no value does not matter if another part settles the question."""
    decisive = isinstance(node, sp.Or)

    def run(scope: Scope) -> bool:
        failure = None
        for part in node.args:
            try:
                if compiled(part)(scope) == decisive:
                    return decisive
            except (NotDefined, Imprecise) as error:
                failure = error
        if failure is not None:
            raise failure
        return not decisive

    return run


def _membership(node: sp.Contains) -> Run:
    element, collection = node.args
    return compiled(collection.as_relational(element))


def _substitution(node: sp.Subs) -> Run:
    def run(scope: Scope) -> Value:
        return compiled(node.expr)({**scope, **dict(zip(node.variables, compiled(node.point)(scope), strict=True))})

    return run


@lru_cache(maxsize=2_000)
def _differentiated(node: sp.Derivative) -> sp.Expr | None:
    """The derivative of a closed form, if SymPy gives it as one. Under an integral sign it could lose a jump."""
    if not is_closed(node.expr) or not all(count.is_Integer for _, count in node.variable_count):
        return None
    inner = node.expr.replace(lambda part: isinstance(part, sp.Derivative), _differentiated)
    result = inner.diff(*node.variable_count)
    return None if result.has(sp.Derivative, sp.meijerg) else result


def _derivative(node: sp.Derivative) -> Run:
    if (symbolic := _differentiated(node)) is not None:
        return compiled(symbolic)
    *inner, (variable, count) = node.variable_count
    body = sp.Derivative(node.expr, *inner) if inner else node.expr

    def run(scope: Scope) -> Value:
        times = integer(compiled(count)(scope), "the order of a derivative")
        if times < 0:
            raise NotDefined("the order of a derivative is negative")
        if not isinstance(variable, sp.Symbol):
            raise Unconverged("a numerical derivative needs a plain variable")
        centres = {symbol: _centre(value) for symbol, value in scope.items()}
        return limits.derivative(partial(compiled(body, variable).bind, centres), centres[variable], times)

    return run


def _centre(value: Value) -> Value:
    """A ball's midpoint. Differences would magnify a rounding error that in truth is common to all their terms."""
    if type(value) is not arb:
        return value
    if not value.rad() <= tolerance() * abs(value.mid()):
        raise Imprecise("the point of a derivative is too coarse")
    return value.mid()


def _limit(node: sp.Limit) -> Run:
    body, variable, place, direction = node.args
    sides = {"+": (1,), "-": (-1,)}.get(str(direction), (1, -1))
    counts = any(variable in inputs_of(sp.Tuple(*loop.limits)) for loop in body.atoms(sp.Sum, sp.Product))

    def run(scope: Scope) -> Value:
        function = partial(compiled(body, variable).bind, scope)
        if counts and place is sp.oo:
            return sum_series(Series(partial(_increments, function), cheap=False))
        first, *others = (
            limits.limit(function, partial(compiled(place), scope), side, _max_bits(body)) for side in sides
        )
        if any(not ball(first - other).contains(0) for other in others):
            raise NotDefined("the limits from the left and from the right differ")
        return first

    return run


def _increments(function: limits.Maker) -> Callable[[int], Value]:
    """The series whose partial sums are f(2), f(3), ..."""
    f = function()
    value = cache(lambda n: f(fmpq(n)))
    return lambda k: value(k + 2) - value(k + 1) if k else value(2)


OPERATORS: dict[type, Operator] = {
    sp.Integral: _Integral,
    sp.Sum: _Sum,
    sp.Product: _Product,
    sp.Piecewise: _piecewise,
    sp.And: _connective,
    sp.Or: _connective,
    sp.Contains: _membership,
    sp.Subs: _substitution,
    sp.Derivative: _derivative,
    sp.Limit: _limit,
}
