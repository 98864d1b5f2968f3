"""An expression as a straight-line program over registers. Equal subexpressions share a register."""

import operator
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

import sympy as sp
from flint import fmpq
from sympy.codegen.cfunctions import expm1, log1p

from numeric.evaluation.effort import work
from numeric.evaluation.errors import NotDefined
from numeric.evaluation.functions import FUNCTIONS, Operation, operation_of
from numeric.evaluation.special import reciprocal_gamma
from numeric.evaluation.values import ONE, Value, power, reciprocal

Scope = Mapping[sp.Basic, Value]
# An operator, such as Integral or Piecewise, decides for itself when and where its parts are evaluated.
Operator = Callable[[Any], Callable[[Scope], Value]]
Step = tuple[int, Operation, Callable[[list[Value]], Any]]

SPECIAL_STEPS = 40  # what a function with parameters, such as a Bessel function, costs in elementary steps
CALL_STEPS = 6  # what it costs to place a node or to add a term


@lru_cache(maxsize=20_000)
def inputs_of(expression: sp.Basic) -> frozenset[sp.Basic]:
    """The symbols and sequences whose values the expression needs."""
    if isinstance(expression, sp.Symbol | sp.IndexedBase):
        return frozenset([expression])
    if isinstance(expression, sp.Integral | sp.Sum | sp.Product):
        needed = inputs_of(expression.function)
        for variable, *ends in expression.limits:
            needed = (needed - {variable}).union(*map(inputs_of, ends if len(ends) == 2 else [variable, *ends]))
        return needed
    if isinstance(expression, sp.Subs):
        return inputs_of(expression.expr).difference(expression.variables) | inputs_of(expression.point)
    if isinstance(expression, sp.Limit):
        body, variable, place, _ = expression.args
        return inputs_of(body) - {variable} | inputs_of(place)
    return frozenset().union(*map(inputs_of, expression.args))


class Program:
    """Computes `expression`. The steps that do not depend on `variable` run once for all its values."""

    def __init__(self, expression: sp.Basic, variable: sp.Basic | None, operators: Mapping[type, Operator]) -> None:
        self._operators = operators
        self._initial: list[Value] = [None]  # register 0 holds the variable
        self._registers: dict[sp.Basic, int] = {} if variable is None else {variable: 0}
        self._varying = {0}
        self._inputs: list[tuple[int, sp.Basic]] = []
        self._once: list[Step] = []
        self._repeated: list[Step] = []
        self._cost = CALL_STEPS
        self._result = self._register(expression)

    def trace(self, scope: Scope) -> list[Value]:
        """The registers, after every step that does not depend on the variable."""
        registers = self._initial.copy()
        for register, symbol in self._inputs:
            if symbol not in scope:
                raise NotDefined(f"{symbol} has no value")
            registers[register] = scope[symbol]
        for register, operation, fetch in self._once:
            registers[register] = operation(*fetch(registers))
        return registers

    def __call__(self, scope: Scope) -> Value:
        return self.trace(scope)[self._result]

    def bind(self, scope: Scope) -> Callable[[Value], Value]:
        """The expression as a function of the variable alone."""
        registers, steps, result, cost = self.trace(scope), self._repeated, self._result, self._cost

        def function(value: Value) -> Value:
            work.spend(cost)
            registers[0] = value
            for register, operation, fetch in steps:
                registers[register] = operation(*fetch(registers))
            return registers[result]

        return function

    def _register(self, node: sp.Basic) -> int:
        if node not in self._registers:
            self._registers[node] = self._compile(node)
        return self._registers[node]

    def _compile(self, node: sp.Basic) -> int:
        if isinstance(node, sp.Symbol | sp.IndexedBase):
            self._inputs.append((len(self._initial), node))
            return self._constant(None)
        if node.is_Rational or node.is_Float:
            exact = node if node.is_Rational else sp.Rational(str(node))  # a decimal means what it shows
            return self._constant(fmpq(exact.p, exact.q))
        if type(node) in self._operators:
            symbols = tuple(inputs_of(node))
            run = self._operators[type(node)](node)
            return self._apply(lambda *values: run(dict(zip(symbols, values, strict=True))), *symbols)
        if (shortcut := self._without_cancellation(node)) is not None:
            return shortcut
        if node.is_Add or node.is_Mul:
            return self._fold(operator.add if node.is_Add else operator.mul, node.args)
        if node.is_Pow:
            return self._power(*node.args)
        register = self._apply(operation_of(node), *node.args)
        if node.is_Function and len(node.args) > 1 and register in self._varying:
            self._cost += SPECIAL_STEPS
        return register

    def _without_cancellation(self, node: sp.Basic) -> int | None:
        """1 - exp(y) and log(1 + y), which would cost thousands of bits in the tail of an integral."""
        if node.is_Add and len(node.args) == 2:
            constant, term = node.args
            if constant is sp.S.NegativeOne and isinstance(term, sp.exp):
                return self._apply(FUNCTIONS[expm1], *term.args)
            if constant is sp.S.One and term.is_Mul and isinstance(-term, sp.exp):
                return self._step(operator.neg, self._apply(FUNCTIONS[expm1], *(-term).args))
        if isinstance(node, sp.log) and len(node.args) == 1 and node.args[0].is_Add:
            constant, *terms = node.args[0].args
            if constant is sp.S.One and len(terms) == 1 and not terms[0].could_extract_minus_sign():
                return self._apply(FUNCTIONS[log1p], *terms)
        return None

    def _power(self, base: sp.Basic, exponent: sp.Basic) -> int:
        if exponent is not sp.S.NegativeOne:
            return self._apply(power, base, exponent)
        if isinstance(base, sp.gamma):
            return self._apply(reciprocal_gamma, *base.args)
        if isinstance(base, sp.factorial):
            return self._apply(lambda n: reciprocal_gamma(n + ONE), *base.args)
        return self._apply(reciprocal, base)

    def _fold(self, operation: Operation, operands: tuple[sp.Basic, ...]) -> int:
        total, *others = sorted(map(self._register, operands), key=self._varying.__contains__)
        for register in others:
            total = self._step(operation, total, register)
        return total

    def _apply(self, operation: Operation, *operands: sp.Basic) -> int:
        return self._step(operation, *map(self._register, operands))

    def _step(self, operation: Operation, *sources: int) -> int:
        register = self._constant(None)
        fetch: Callable[[list[Value]], Any]  # a sequence of the operands, however many there are
        if len(sources) > 1:
            fetch = operator.itemgetter(*sources)
        else:
            fetch = operator.itemgetter(slice(sources[0], sources[0] + 1) if sources else slice(0))
        if self._varying.isdisjoint(sources):
            self._once.append((register, operation, fetch))
        else:
            self._varying.add(register)
            self._repeated.append((register, operation, fetch))
            self._cost += 1
        return register

    def _constant(self, value: Value) -> int:
        self._initial.append(value)
        return len(self._initial) - 1
