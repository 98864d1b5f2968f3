"""An integrand in the form that kernels match: constant * u^power * exp(exponent) * other powers."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache

import sympy as sp
from sympy import Add, Dummy, E, Expr, Mul, S, Symbol
from sympy.logic.boolalg import Boolean

from derive.conditions import between
from derive.powers import Powers, powers_of, product_of
from derive.signs import implied_by_realness, sign
from derive.sums import log_of, separate


@cache
def variable_after(previous: Symbol | None, is_positive: bool, name: str = "v") -> Dummy:
    """The variable of the next substitution. Searches share their variables, and so their cached algebra."""
    return Dummy(name, **{"positive" if is_positive else "real": True})


@dataclass(frozen=True)
class Region:
    """The variable of integration and its limits. The variable is positive unless the interval may hold negatives."""

    u: Symbol
    low: Expr
    high: Expr
    assumed: tuple[Boolean, ...] = ()

    @cached_property
    def known(self) -> tuple[Boolean, ...]:
        """What holds inside the interval."""
        return (*self.assumed, *between(self.low, self.u, self.high))

    @property
    def is_half_line(self) -> bool:
        return bool(self.low == 0 and self.high == sp.oo)


@dataclass(frozen=True)
class Linear:
    """The factor (intercept + slope * u)^exponent."""

    intercept: Expr
    slope: Expr
    exponent: Expr


@dataclass(frozen=True)
class Term:
    """One product to be integrated. `exponent` maps each term of the exponential to its coefficient."""

    region: Region
    constant: Expr
    power: Expr
    exponent: dict[Expr, Expr]
    others: Powers

    @classmethod
    @lru_cache(maxsize=4096)
    def of(cls, integrand: Expr, region: Region) -> Term:
        u = region.u
        constant, varying = integrand.as_independent(u, as_Add=False)
        # Where a linear base changes sign is for the kernels to check against the limits.
        known = (*region.known, *(fact for fact in implied_by_realness(varying) if not is_linear_sum(fact.lhs, u)))
        powers = powers_of(_opened(varying, u, known), known, lambda base: base.has(u))
        exponent = separate(powers.pop(E, S.Zero), [u], known)
        constant *= sp.exp(exponent.pop(S.One, S.Zero))
        logs = [term for term in exponent if isinstance(term, sp.log)]
        if logs:
            lifted = Mul(*(term.args[0] ** exponent.pop(term) for term in logs))
            rest = sp.exp(Add(*(coefficient * term for term, coefficient in exponent.items())))
            return cls.of(constant * product_of(powers) * lifted * rest, region)
        constant *= product_of({base: power for base, power in powers.items() if not (base**power).has(u)})
        others = {base: power for base, power in powers.items() if base != u and (base**power).has(u)}
        return cls(region, constant, powers.get(u, S.Zero), exponent, others)

    @cached_property
    def kernel(self) -> Expr:
        """The integrand without its constant."""
        return self.region.u**self.power * sp.exp(self.exponential) * product_of(self.others)

    @property
    def exponential(self) -> Expr:
        return Add(*(coefficient * term for term, coefficient in self.exponent.items()))

    def rates(self, *degrees: int) -> tuple[Expr, ...] | None:
        """Minus the coefficient of each given power of u in the exponential, if that holds no other term."""
        terms = [self.region.u**degree for degree in degrees]
        if set(self.exponent) - set(terms):
            return None
        return tuple(-self.exponent.get(term, S.Zero) for term in terms)

    def linears(self) -> list[Linear] | None:
        """The other factors, if each is a power of a linear function."""
        u = self.region.u
        if not all(base.is_Add and _is_linear(base, u) and not power.has(u) for base, power in self.others.items()):
            return None
        return [Linear(base.subs(u, 0), base.diff(u), power) for base, power in self.others.items()]

    def without(self, base: Expr) -> Term:
        """The term with one of its other factors taken away."""
        return replace(self, others={other: power for other, power in self.others.items() if other != base})

    def sign(self, expression: Expr) -> int | None:
        return sign(expression, self.region.known)


def _is_linear(expression: Expr, u: Symbol) -> bool:
    return all(term.as_independent(u, as_Add=False)[1] in (1, u) for term in Add.make_args(sp.expand_mul(expression)))


def is_linear_sum(expression: Expr, u: Symbol) -> bool:
    """Whether this is a + b u, with neither a nor b zero."""
    return bool(expression.is_Add and expression.has(u) and _is_linear(expression, u) and expression.subs(u, 0) != 0)


def _opened(expression: Expr, u: Symbol, known: tuple[Boolean, ...]) -> Expr:
    """The expression with the powers and logarithms of products split, at every depth, wherever u occurs."""
    if not expression.args or not expression.has(u) or isinstance(expression, sp.Derivative | sp.Subs | sp.hyper):
        return expression
    rebuilt = expression.func(*(_opened(argument, u, known) for argument in expression.args))
    if isinstance(rebuilt, sp.log):
        return log_of(rebuilt.args[0], known, factor=True)
    if isinstance(rebuilt, sp.Abs) and (found := sign(rebuilt.args[0], known)):
        return found * rebuilt.args[0]
    if rebuilt.is_Pow and rebuilt.exp.has(u):
        return sp.exp(rebuilt.exp * log_of(rebuilt.base, known)) if sign(rebuilt.base, known) == 1 else rebuilt
    if rebuilt.is_Pow and not rebuilt.exp.is_Integer:
        return product_of(powers_of(rebuilt, known, lambda base: base.has(u)))
    return rebuilt
