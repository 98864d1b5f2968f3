"""Sums, products and integrals as calls that take functions."""

from collections.abc import Sequence
from functools import cache

import sympy as sp
from sympy import Dummy, Expr, Indexed, IndexedBase, Integral, Mul, S, Symbol, Tuple
from sympy.logic.boolalg import Boolean

from derive.conditions import between
from derive.signs import sign
from numeric.codegen.quantity import Unsupported
from numeric.codegen.rewriting.forms import (
    Closure,
    Counting,
    Element,
    Erfc,
    Expectation,
    GammaIntegral,
    IndexSum,
    LogExpectation,
    LogIntegral,
    Total,
    Variance,
)
from numeric.evaluation import inputs_of


@cache
def whole_sample(base: IndexedBase) -> Symbol:
    """The symbol that stands for a whole sequence."""
    return Dummy(base.name, **base.assumptions0)


@cache
def observation(base: IndexedBase) -> Symbol:
    """The symbol that stands for each element of a sequence in turn."""
    return Dummy(f"{base.name} i", **base.assumptions0)


def with_loops(expression: Expr, known: Sequence[Boolean]) -> Expr:
    """The expression without Integral, Sum, Product or Indexed."""
    expression = _with_expectations(expression, tuple(known))
    expression = expression.replace(lambda node: isinstance(node, sp.Sum | sp.Product), lambda node: _loop(node, known))
    expression = expression.replace(lambda node: node.is_Mul, _with_factors_inside)
    elements = expression.atoms(Indexed)
    return expression.xreplace({element: Element(whole_sample(element.base), *element.indices) for element in elements})


def _with_factors_inside(product: Expr) -> Expr:
    """A constant times a series, as a series: the constant may be all that keeps the terms in range."""
    series = [factor for factor in product.args if isinstance(factor, IndexSum)]
    if len(series) != 1:
        return product
    (summand, *ends), rest = series[0].args, product / series[0]
    return product if rest.has(*summand.variables) else IndexSum(Closure(summand.variables, rest * summand.expr), *ends)


def _loop(node: sp.Sum | sp.Product, known: Sequence[Boolean]) -> Expr:
    body = node.function
    if isinstance(node, sp.Product):
        if sign(body, known) != 1:
            raise Unsupported("it holds a product whose factors may be negative")
        return sp.exp(_loop(sp.Sum(sp.log(body), *node.limits), known))
    for index, low, high in node.limits:
        if low.is_infinite:
            raise Unsupported("it holds a sum from minus infinity")
        over_data = any(element.has(index) for element in body.atoms(Indexed))
        body = _over_data(body, index, low, high) if over_data else IndexSum(Closure((index,), body), low, high)
    return body


def _over_data(body: Expr, index: Symbol, low: Expr, high: Expr) -> Expr:
    """The samples are walked in step, and with them the index if the terms use it otherwise."""
    bases = list(sp.ordered({element.base for element in body.atoms(Indexed) if element.indices == (index,)}))
    walked = body.xreplace({base[index]: observation(base) for base in bases})
    variables = [observation(base) for base in bases]
    samples = [Element(whole_sample(base), Counting(low, high)) for base in bases]
    if index in walked.free_symbols:
        variables, samples = [*variables, index], [*samples, Counting(low, high)]
    return Total(Closure(tuple(variables), walked), *samples)


def _with_expectations(expression: Expr, known: tuple[Boolean, ...]) -> Expr:
    """Integrals as expectations under the one that divides them, or else under their own positive part."""
    integrals = list(sp.ordered(expression.atoms(Integral)))
    if not integrals:
        return expression
    if any(integral.function.has(Integral) or _has_curved_region(integral) for integral in integrals):
        raise Unsupported("it holds an integral inside another, or over a region that is not a box")
    divisors = [
        integral
        for integral in integrals
        if any(p.base == integral and p.exp.is_negative for p in expression.atoms(sp.Pow))
    ]
    values = {}
    for integral in integrals:
        law = next((divisor for divisor in divisors if divisor.limits == integral.limits), integral)
        values[integral] = _under(integral, law, known)
    return _with_variances(sp.powsimp(sp.factor_terms(expression.xreplace(values)), deep=False))


def _has_curved_region(integral: Integral) -> bool:
    return any(len(limit) != 3 or inputs_of(limit[1:]) & set(integral.variables) for limit in integral.limits)


def _under(integral: Integral, law: Integral, known: tuple[Boolean, ...]) -> Expr:
    variables = tuple(law.variables)
    inside = (*known, *(bound for variable, low, high in law.limits for bound in between(low, variable, high)))
    positive = [
        factor for factor in Mul.make_args(law.function) if factor.has(*variables) and _is_positive(factor, inside)
    ]
    weight = Mul(*positive)
    log_weight = Closure(variables, sp.Add(*(_log(factor) for factor in positive)))
    ranges = [Tuple(*limit[1:]) for limit in law.limits]
    constant, factor = _quotient(integral.function, weight).as_independent(*variables, as_Add=False)
    parts = Mul.make_args(factor)
    if any(map(_is_steep, parts)) and all(_is_positive(part, inside) for part in parts):
        mean = sp.exp(LogExpectation(Closure(variables, sp.Add(*map(_log, parts))), log_weight, *ranges))
    else:
        mean = S.One if factor == 1 else Expectation(Closure(variables, factor), log_weight, *ranges)
    return constant * mean * sp.exp(LogIntegral(log_weight, *ranges))


def _is_steep(factor: Expr) -> bool:
    """Whether the factor can move the mass of an integral far from the mode of its weight."""
    base, exponent = factor.as_base_exp()
    return isinstance(base, GammaIntegral | Erfc) or not (exponent.is_number or base.is_Symbol)


def _is_positive(factor: Expr, known: tuple[Boolean, ...]) -> bool:
    fractional = factor.is_Pow and not factor.exp.is_integer  # it would not be real otherwise
    return fractional or sign(factor, known) == 1


def _log(factor: Expr) -> Expr:
    base, exponent = factor.as_base_exp()
    return exponent * sp.log(base)


def _quotient(top: Expr, bottom: Expr) -> Expr:
    exponents: dict[Expr, Expr] = {}
    for side, product in ((1, top), (-1, bottom)):
        for base, exponent in (factor.as_base_exp() for factor in Mul.make_args(product)):
            exponents[base] = exponents.get(base, S.Zero) + side * exponent
    return Mul(
        *(base ** min(exponent, sp.expand_mul(exponent), key=sp.count_ops) for base, exponent in exponents.items())
    )


def _with_variances(expression: Expr) -> Expr:
    """E[g^2] - E[g]^2 as one call, which centres g."""
    means = list(sp.ordered(expression.atoms(Expectation)))
    for first in means:
        for second in means:
            square = _quotient(second.args[0].expr, Mul(*(factor**2 for factor in Mul.make_args(first.args[0].expr))))
            if first.args[1:] == second.args[1:] and square == 1:
                expression = without_second_moment(expression, first, second, Variance(*first.args))
    return expression


def without_second_moment(expression: Expr, first: Expr, second: Expr, variance: Expr) -> Expr:
    """The expression with second = first^2 + variance, if that cancels the first moment; else as it was."""
    mean, spread = Dummy(positive=True), Dummy(positive=True)

    def collected(total: Expr) -> Expr:
        return sp.factor_terms(sp.expand_mul(total))

    trial = expression.xreplace({first: mean, second: mean**2 + spread})
    trial = trial.replace(lambda node: node.is_Add and node.has(mean), collected)
    return expression if trial.has(mean) else trial.xreplace({spread: variance})
