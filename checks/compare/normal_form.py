"""An expression as a rational function of parts that are written in one way only.

The base of a power with a symbolic or fractional exponent, and the argument of a logarithm, is taken to be positive,
as it is wherever the formula is real. The numerical comparison, which every proof must pass too, holds us to that.
"""

import sympy as sp
from sympy import Add, Basic, Expr, Mul

from checks.compare import rational
from checks.compare.recurrences import RULES
from derive.signs import Assumed, implied_by_realness, sign

_BINDERS = (sp.Sum, sp.Product, sp.Integral)
_LARGEST_FACTORED = 10**12


class Normaliser:
    """Rewrites bottom-up, under fixed assumptions."""

    def __init__(self, assumed: Assumed, *expressions: Expr) -> None:
        real = (fact for expression in expressions for fact in implied_by_realness(expression))
        self.assumed = (*assumed, *real)
        self._done: dict[Basic, Basic] = {}

    def __call__(self, part: Basic) -> Basic:
        if not part.args or isinstance(part, sp.IndexedBase):
            return part
        if part not in self._done:
            self._done[part] = self._normal(part)
        return self._done[part]

    def _normal(self, part: Basic) -> Basic:
        if part.is_Add or part.is_Mul:
            return part.func(*map(self, part.args))
        if isinstance(part, sp.Pow | sp.exp):
            return self._power(*part.as_base_exp())
        if isinstance(part, sp.log):
            return self._log(part.args[0])
        if isinstance(part, sp.Abs) and (known := sign(part.args[0], self.assumed)):
            return known * self(part.args[0])
        if isinstance(part, sp.Abs):
            return Mul(
                *(abs(factor) ** times for factor, times in self._positive_factors(part.args[0], oriented=False))
            )
        if isinstance(part, _BINDERS):
            return part.func(
                self.factored(part.function), *(sp.Tuple(*map(self.expanded, limit)) for limit in part.limits)
            )
        if isinstance(part, sp.Derivative | sp.Subs | sp.Limit | sp.Piecewise):
            return part
        arguments = [self.expanded(argument) for argument in part.args]
        if type(part) not in RULES:
            return part.func(*arguments)
        rewritten = RULES[type(part)](*arguments)
        return rewritten if type(rewritten) is type(part) and list(rewritten.args) == arguments else self(rewritten)

    def expanded(self, part: Basic) -> Basic:
        """The one form of an argument."""
        if isinstance(part, sp.Tuple):
            return sp.Tuple(*map(self.expanded, part))
        if not isinstance(part, Expr) or not part.args or isinstance(part, sp.IndexedBase):
            return part
        return Add(*rational.terms(self(part)))

    def factored(self, part: Expr) -> Expr:
        """The one form of a summand or an integrand."""
        constant, factors = rational.factors(self(part))
        return Mul(constant, *(factor**times for factor, times in factors))

    def _positive_factors(self, base: Expr, oriented: bool = True) -> list[tuple[Expr, Expr]]:
        """The sizes of the irreducible factors of a positive quantity, each with its exponent."""
        constant, factors = rational.factors(self(base))
        size = abs(constant)
        primes = sp.factorrat(size) if max(size.p, size.q) < _LARGEST_FACTORED else {size: 1}
        found: list[tuple[Expr, Expr]] = [(sp.S(prime), sp.S(times)) for prime, times in primes.items()]
        for factor, times in factors:
            inner, exponent = factor.as_base_exp()
            found.append((self._size(inner) if oriented else inner, exponent * times))
        return found

    def _size(self, factor: Expr) -> Expr:
        known = 1 if factor.is_positive or isinstance(factor, sp.gamma | sp.Abs) else sign(factor, self.assumed)
        return known * factor if known == 1 else sp.Abs(factor, evaluate=False) if known is None else _negated(factor)

    def _power(self, base: Expr, exponent: Expr) -> Expr:
        if exponent.is_Integer:
            return self(base) ** exponent
        if base is sp.E:
            return Mul(*map(self._exponential, rational.terms(self(exponent))))
        constant, rest = self.expanded(exponent).as_coeff_Add(rational=True)
        whole = sp.floor(constant)
        negative = base.is_negative or (rest.is_integer and sign(base, self.assumed) == -1)
        factors = self._positive_factors(base) + [(sp.S.NegativeOne, sp.S.One)] * bool(negative)
        powers = (self._raised(factor, times * (rest + constant - whole)) for factor, times in factors)
        return Mul(self(base) ** whole, *powers)

    def _raised(self, factor: Expr, exponent: Expr) -> Expr:
        terms = rational.terms(exponent)
        return Mul(*map(self._exponential, terms)) if factor is sp.E else Mul(*(factor**term for term in terms))

    def _exponential(self, term: Expr) -> Expr:
        logarithms = [factor for factor in Mul.make_args(term) if isinstance(factor, sp.log)]
        return logarithms[0].args[0] ** (term / logarithms[0]) if len(logarithms) == 1 else sp.exp(term)

    def _log(self, argument: Expr) -> Expr:
        return Add(*(times if f is sp.E else times * sp.log(f) for f, times in self._positive_factors(argument)))


def _negated(factor: Expr) -> Expr:
    """Minus a factor, as one positive quantity that SymPy does not take apart."""
    return -factor if factor.is_Add else sp.Abs(factor, evaluate=False)
