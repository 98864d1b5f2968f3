"""Exact arithmetic on rational functions of an expression's opaque parts, by FLINT's multivariate polynomials."""

import math
from collections.abc import Iterator
from functools import lru_cache, reduce

import sympy as sp
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx
from sympy import Expr

# Beyond these the polynomials could take long, and the equality is left to numbers.
MOST_TERMS = 20_000
HIGHEST_POWER = 120

Fraction = tuple[fmpq_mpoly, fmpq_mpoly]
Generator = tuple[Expr, Expr]  # a base, and an exponent with no constant factor


class TooLarge(Exception):
    """The polynomials have outgrown what a proof may cost."""


def _power(part: Expr) -> tuple[Generator, sp.Rational]:
    """An opaque factor as a rational power of a generator."""
    base, exponent = part.as_base_exp() if isinstance(part, sp.Pow | sp.exp) else (part, sp.S.One)
    coefficient, rest = exponent.as_coeff_Mul(rational=True)
    return (base, rest), coefficient


def _is_compound(part: Expr) -> bool:
    return bool(part.is_Add or part.is_Mul or (part.is_Pow and part.exp.is_Integer))


def _leaves(expression: Expr) -> Iterator[Expr]:
    pending, seen = [expression], set()
    while pending:
        part = pending.pop()
        if part.is_Rational or part in seen:
            continue
        seen.add(part)
        if _is_compound(part):
            pending.extend(part.args)
            continue
        yield part
        (base, exponent), _ = _power(part)
        if exponent == 1 and base != part:  # a radical is tied to its radicand
            pending.append(base)


class Field:
    """The rational functions in which one expression lives. Each generator stands for the least root that occurs."""

    def __init__(self, expression: Expr) -> None:
        roots: dict[Generator, int] = {}
        for generator, coefficient in map(_power, _leaves(expression)):
            roots[generator] = math.lcm(roots.get(generator, 1), coefficient.q)
        self.roots = dict(sorted(roots.items(), key=lambda item: sp.default_sort_key(sp.Tuple(*item[0]))))
        self.context = fmpq_mpoly_ctx.get(("g", max(len(roots), 1)), "lex")
        self.variables = dict(zip(self.roots, self.context.gens(), strict=False))
        self.one = self.context.constant(1)
        self._known: dict[Expr, Fraction] = {}

    def fraction(self, part: Expr) -> Fraction:
        if part not in self._known:
            self._known[part] = top, bottom = self._fraction(part)
            if len(top) + len(bottom) > MOST_TERMS:
                raise TooLarge
        return self._known[part]

    def _fraction(self, part: Expr) -> Fraction:
        if part.is_Rational:
            return self.one * fmpq(part.p, part.q), self.one
        if part.is_Add or part.is_Mul:
            return reduce(_add if part.is_Add else _multiply, map(self.fraction, part.args))
        if _is_compound(part):
            return _raise(self.fraction(part.base), int(part.exp))
        generator, coefficient = _power(part)
        return _raise((self.variables[generator], self.one), int(coefficient * self.roots[generator]))

    def expression(self, polynomial: fmpq_mpoly) -> Expr:
        parts = [base ** (exponent / root) for (base, exponent), root in self.roots.items()] or [sp.S.One]
        return sp.Add(
            *(
                sp.Mul(
                    sp.Rational(int(c.p), int(c.q)),
                    *(part ** int(k) for part, k in zip(parts, powers, strict=True) if k),
                )
                for powers, c in polynomial.terms()
            )
        )

    def without_radicals(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """A multiple of the polynomial in which each root of a sum or a number occurs below its degree."""
        for place, ((base, exponent), root) in reversed(list(enumerate(self.roots.items()))):
            if exponent != 1 or not (base.is_Rational or _is_compound(base) or base is sp.I) or polynomial.is_zero():
                continue
            (top, bottom), root = ((-self.one, self.one), 2) if base is sp.I else (self.fraction(base), root)
            highest = int(polynomial.degrees()[place]) // root
            layers: dict[int, dict[tuple[int, ...], fmpq]] = {}
            for powers, coefficient in polynomial.terms():
                times, left = divmod(int(powers[place]), root)
                layers.setdefault(times, {})[(*powers[:place], left, *powers[place + 1 :])] = coefficient
            pieces = (self.context.from_dict(terms) * top**k * bottom ** (highest - k) for k, terms in layers.items())
            polynomial = sum(pieces, self.one * 0)
        return polynomial


def _reduced(top: fmpq_mpoly, bottom: fmpq_mpoly) -> Fraction:
    if bottom.is_zero():
        raise ZeroDivisionError
    common = top.gcd(bottom)
    return top / common, bottom / common


def _add(left: Fraction, right: Fraction) -> Fraction:
    common = left[1].gcd(right[1])
    mine, other = left[1] / common, right[1] / common
    _check(left[0], other, right[0], mine)
    return _reduced(left[0] * other + right[0] * mine, mine * right[1])


def _multiply(left: Fraction, right: Fraction) -> Fraction:
    (a, d), (c, b) = _reduced(left[0], right[1]), _reduced(right[0], left[1])
    _check(a, c, b, d)
    return a * c, b * d


def _check(*factors: fmpq_mpoly) -> None:
    if any(len(a) * len(b) > 50 * MOST_TERMS for a, b in zip(factors[::2], factors[1::2], strict=True)):
        raise TooLarge


def _raise(fraction: Fraction, power: int) -> Fraction:
    longest = max(map(len, fraction))
    if longest > 1 and (abs(power) > HIGHEST_POWER or math.comb(longest + abs(power), abs(power)) > 50 * MOST_TERMS):
        raise TooLarge
    top, bottom = fraction if power >= 0 else fraction[::-1]
    if bottom.is_zero():
        raise ZeroDivisionError
    return top ** abs(power), bottom ** abs(power)


def is_zero(expression: Expr) -> bool:
    """Whether the expression vanishes whatever values its opaque parts have."""
    field = Field(expression)
    return bool(field.without_radicals(field.fraction(expression)[0]).is_zero())


def numerator(expression: Expr) -> Expr:
    """The expanded numerator, in lowest terms."""
    field = Field(expression)
    return field.expression(field.fraction(expression)[0])


@lru_cache(maxsize=8192)
def factors(expression: Expr) -> tuple[sp.Rational, tuple[tuple[Expr, int], ...]]:
    """A constant, and the irreducible factors with their multiplicities. Equal expressions give the same."""
    field = Field(expression)
    (above, top), (below, bottom) = (polynomial.factor() for polynomial in field.fraction(expression))
    signed = [*top, *((factor, -times) for factor, times in bottom)]
    constant = above / below
    return sp.Rational(int(constant.p), int(constant.q)), tuple((field.expression(f), int(k)) for f, k in signed)


@lru_cache(maxsize=8192)
def terms(expression: Expr) -> tuple[Expr, ...]:
    """The terms of the expanded numerator, each over the factored denominator. Equal expressions give the same."""
    field = Field(expression)
    top, bottom = field.fraction(expression)
    quotient, remainder = divmod(top, bottom)
    constant, below = bottom.factor()
    scale = sp.Mul(sp.Rational(int(constant.q), int(constant.p)), *(field.expression(f) ** -int(k) for f, k in below))
    proper = (term * scale for term in sp.Add.make_args(field.expression(remainder)))
    return tuple(term for term in (*sp.Add.make_args(field.expression(quotient)), *proper) if term != 0)
