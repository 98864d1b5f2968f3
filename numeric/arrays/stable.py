"""Rewriting an expression so that doubles can evaluate it: products in logs, and expm1 or log1p where terms cancel."""

from dataclasses import dataclass

import sympy as sp
from sympy import Add, Expr, Mul, S, Symbol, exp, log, loggamma
from sympy.logic.boolalg import Boolean

from derive.signs import sign
from numeric.arrays.elementary import (
    Expit,
    Expm1,
    Log1p,
    LogFailed,
    LogMinusLogFailed,
    LogNormalCdf,
    LogSoftplus,
    Magnitude,
    Sign,
    Softplus,
)
from numeric.arrays.incomplete import LogBesselI, LogBesselK, LogBetaLower, LogGammaLower, LogGammaUpper


@dataclass(frozen=True)
class Stabiliser:
    """Rewrites expressions in the data's `variable`, where `assumed` holds. A real value never changes."""

    variable: Symbol | None = None
    assumed: tuple[Boolean, ...] = ()

    def __call__(self, expression: Expr) -> Expr:
        if expression.is_Atom:
            return expression
        if isinstance(expression, sp.Integral):
            return sp.Integral(self(expression.function), *expression.limits)
        arguments = [self(argument) for argument in expression.args]
        if isinstance(expression, log):
            return self.log(arguments[0])
        if expression.is_Add:
            return self._sum(Add(*arguments))
        if expression.is_Mul:
            return merged(Mul(*arguments))
        if expression.is_Pow and not expression.exp.is_integer and expression.free_symbols:
            return exp(arguments[1] * self.log(arguments[0]))
        logarithm = self._log_of_special(expression.func, *arguments) if expression.is_Function else None
        if logarithm is not None:
            return exp(logarithm)
        return {sp.Abs: Magnitude, sp.sign: Sign}.get(expression.func, expression.func)(*arguments)

    def log(self, positive: Expr) -> Expr:
        """The log of an expression that is already rewritten. It is NaN where the expression is negative."""
        if positive.is_number:
            return log(positive)
        factors = [(factor, self.sign(factor)) for factor in Mul.make_args(positive)]
        known = [self._log_size(factor, found) for factor, found in factors if found]
        direction = Mul(*(found for _, found in factors if found))
        unknown = [factor for factor, found in factors if not found]
        if len(unknown) == 1:
            return Add(*known, self._log_size(unknown[0], direction))
        return Add(*known, log(direction * Mul(*unknown))) if unknown or direction == 1 else S.NaN

    def sign(self, expression: Expr) -> int | None:
        """1 or -1 if the rewritten expression has that sign, but for isolated zeros."""
        if expression.is_Mul:
            signs = [self.sign(factor) for factor in expression.args]
            return None if None in signs else int(Mul(*signs))
        if isinstance(expression, Expm1 | Log1p):
            return self.sign(expression.args[0])
        if expression.is_Pow and expression.exp.is_Integer:
            return 1 if expression.exp.is_even else self.sign(expression.base)
        if isinstance(expression, exp | Magnitude) or expression.is_positive:
            return 1
        return -1 if expression.is_negative else sign(expression, self.assumed) or None

    def _log_size(self, factor: Expr, direction: int) -> Expr:
        """log(direction * factor)."""
        argument = factor.args[0] if factor.args else factor
        if factor.is_Add:
            return self._log_of_sum(Add(*(direction * term for term in factor.args)))
        if factor.is_Pow and factor.exp.is_even:
            found = self.sign(factor.base)
            return factor.exp * (self._log_size(factor.base, found) if found else log(Magnitude(factor.base)))
        if factor.is_Pow:
            return factor.exp * self._log_size(factor.base, direction)
        if isinstance(factor, Expm1):
            return (argument if direction == 1 else 0) + LogFailed(self.log(direction * argument))
        if isinstance(factor, exp):
            return argument
        if isinstance(factor, Expit):
            return -Softplus(-argument)
        if isinstance(factor, Softplus | LogFailed):
            return LogSoftplus(argument) if isinstance(factor, Softplus) else LogMinusLogFailed(argument)
        return log(direction * factor)

    def _log_of_sum(self, total: Expr) -> Expr:
        signs = {term: self.sign(term) for term in Add.make_args(total)}
        added = [term for term, found in signs.items() if found == 1]
        if len(added) == len(signs):
            # A term without data goes outside, where it can cancel against the normalising constant.
            outside = min(sp.ordered(added), key=lambda term: (self._has_data(term), not term.is_number))
            log_ratio = self.log(total - outside) - self.log(outside)
            if log_ratio.has(Magnitude) and not total.has(Magnitude):  # as in 1 + (x - mu)^2: that log has a pole
                return self.log(outside) + Log1p(merged((total - outside) / outside))
            return self.log(outside) + Softplus(log_ratio)
        if None in signs.values() or not added or (self._has_data(total) and total.is_polynomial(self.variable)):
            constant, rest = total.as_coeff_Add()
            return log(constant) + Log1p(rest / constant) if constant.is_positive else log(total)
        larger, smaller = self.log(Add(*added)), self.log(Add(*added) - total)
        return larger + LogFailed(self.log(larger - smaller))

    def _has_data(self, expression: Expr) -> bool:
        return self.variable is not None and expression.has(self.variable)

    def _sum(self, total: Expr) -> Expr:
        """Join each pair of terms that differ by a factor near 1 and have opposite signs."""
        terms = list(Add.make_args(total))
        for term in tuple(terms):
            for other in tuple(terms):
                if term in terms and other in terms and (joined := self._joined(term, other)) is not None:
                    terms = [*(kept for kept in terms if kept not in (term, other)), joined]
        return Add(*terms)

    def _joined(self, term: Expr, other: Expr) -> Expr | None:
        (factor, exponent), (other_factor, other_exponent) = _split(term), _split(other)
        inside = other_exponent == 0 or set(Add.make_args(other_exponent)) < set(Add.make_args(exponent))
        if factor == -other_factor and exponent != 0 and inside:
            return -other * Expm1(exponent - other_exponent)
        for call in Mul.make_args(factor):
            if isinstance(call, Expit) and term / call == -other:
                return other * Expit(-call.args[0])
            if isinstance(call, sp.erf) and (ratio := term / call / other) in (1, -1):
                return 2 * other * exp(LogNormalCdf(ratio * sp.sqrt(2) * call.args[0]))
        return None

    def _log_of_special(self, function: type, *arguments: Expr) -> Expr | None:
        """The log of a positive special function, or None for any other call."""
        first, last = arguments[0], arguments[-1]
        if function is sp.erfc:
            return log(2) + LogNormalCdf(-sp.sqrt(2) * first)
        if function is sp.cosh:
            return first + Softplus(-2 * first) - log(2)
        if function in (sp.besselk, sp.besseli):
            return (LogBesselK if function is sp.besselk else LogBesselI)(first, self.log(last))
        if function is sp.factorial:
            return loggamma(first + 1)
        if function is sp.gamma and self.sign(first) == 1:
            return loggamma(first)
        if function in (sp.lowergamma, sp.uppergamma) and self.sign(first) == 1:
            return loggamma(first) + (LogGammaLower if function is sp.lowergamma else LogGammaUpper)(
                first, self.log(last)
            )
        if function in (sp.beta, sp.betainc, sp.betainc_regularized):
            return self._log_of_beta(function, *arguments)
        return None

    def _log_of_beta(self, function: type, a: Expr, b: Expr | None = None, *limits: Expr) -> Expr | None:
        b = a if b is None else b
        complete = S.Zero if function is sp.betainc_regularized else loggamma(a) + loggamma(b) - loggamma(a + b)
        if not limits:
            return complete
        if limits[0] != 0 and limits[1] != 1:
            return None
        x = limits[1] if limits[0] == 0 else limits[0]
        odds = self.log(x) - self.log(self._sum(1 - x))
        return complete + (LogBetaLower(a, b, odds) if limits[0] == 0 else LogBetaLower(b, a, -odds))


def _split(term: Expr) -> tuple[Expr, Expr]:
    """A term as a factor times the exponential of an exponent."""
    factors = Mul.make_args(term)
    exponent = Add(*(factor.args[0] for factor in factors if isinstance(factor, exp)))
    return Mul(*(factor for factor in factors if not isinstance(factor, exp))), exponent


def merged(product: Expr) -> Expr:
    """The product with one exponential, so that a huge factor and a tiny one never meet."""
    factor, exponent = _split(product)
    return factor * exp(exponent)
