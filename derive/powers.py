"""A product as a table of bases and exponents. Powers are split only where the signs allow it."""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache

import sympy as sp
from sympy import Add, E, Expr, Mul, Pow, S
from sympy.logic.boolalg import Boolean

from derive.masks import Mask
from derive.signs import Assumed, is_non_negative, sign

Powers = dict[Expr, Expr]
# A sum with more operations than this is not brought over a common denominator: that can take exponential time.
LARGEST_FACTORED_SUM = 120


def powers_of(product: Expr, assumed: Assumed = (), factor_if: Callable[[Expr], bool] | None = None) -> Powers:
    """The exponent of each base; that of `E` gathers all exponentials.

    A sum for which `factor_if` holds is put over a common denominator and loses its common factors first, so that
    1 + x/b and b + x give the same base.
    """
    known = tuple(assumed)
    table: Powers = {}
    for base, exponent in _split(product, S.One, known, factor_if):
        table[base] = table.get(base, S.Zero) + exponent
    expanded = ((base, exponent if base is E else sp.expand_mul(exponent)) for base, exponent in table.items())
    return {base: exponent for base, exponent in expanded if exponent != 0 and base != 1}


def product_of(powers: Mapping[Expr, Expr]) -> Expr:
    """The inverse of `powers_of`."""
    return Mul(*(base**exponent for base, exponent in powers.items()))


def exponential_of(exponent: Expr) -> Expr:
    """exp(exponent), with each term c log(b) turned into a factor b^c."""
    mask = Mask()
    factors = []
    for term in Add.make_args(sp.expand_mul(mask.hide(exponent))):
        logs = [factor for factor in Mul.make_args(term) if isinstance(factor, sp.log)]
        factors.append(logs[0].args[0] ** (term / logs[0]) if len(logs) == 1 else sp.exp(term))
    return mask.show(Mul(*factors))


def _split(
    base: Expr, exponent: Expr, known: tuple[Boolean, ...], factor_if: Callable[[Expr], bool] | None
) -> Iterator[tuple[Expr, Expr]]:
    if base.is_Add and factor_if and factor_if(base) and (factored := _factored(base)) != base:
        yield from _split(factored, exponent, known, lambda part: part not in _sums_in(factored) and factor_if(part))
    elif base.is_Add and factor_if and (content := base.primitive()[0]) != 1:
        yield from _split(content, exponent, known, None)
        yield from _split(base.primitive()[1], exponent, known, None)
    elif isinstance(base, sp.exp):
        yield E, base.exp * exponent
    elif base.is_Pow and (exponent.is_integer or not base.exp.is_integer or sign(base.base, known) == 1):
        yield from _split(base.base, base.exp * exponent, known, factor_if)
    elif base.is_Mul:
        for factor in _separable(base, exponent, known):
            yield from [(factor, exponent)] if factor.is_Mul else _split(factor, exponent, known, factor_if)
    elif base.is_Rational and base > 0 and base.q != 1:
        yield from ((S(base.p), exponent), (S(base.q), -exponent))
    elif base.is_Add and exponent.is_integer and is_non_negative(-base, known):
        yield from ((-base, exponent), (S.NegativeOne, exponent))
    else:
        yield base, exponent


def _sums_in(product: Expr) -> set[Expr]:
    sums = {factor.as_base_exp()[0] for factor in Mul.make_args(product) if factor.as_base_exp()[1].is_Integer}
    return sums | {-total for total in sums}


def _separable(product: Mul, exponent: Expr, known: tuple[Boolean, ...]) -> list[Expr]:
    """Factors f with product^exponent equal to the product of f^exponent."""
    if exponent.is_integer:
        return list(product.args)
    separate, rest = [], S.One
    for factor in product.args:
        if found := sign(factor, known):
            separate.append(_negated(factor) if found == -1 else factor)
        rest *= found or factor
    if rest.is_Mul and rest.args[0] == -1 and len(rest.args) == 2:
        rest = _negated(rest.args[1])
    return [*separate, rest]


def _negated(factor: Expr) -> Expr:
    if factor.is_Pow and factor.exp.is_odd and factor.base.is_Add:
        return Pow(-factor.base, factor.exp)
    return -factor


@lru_cache(maxsize=4096)
def _factored(total: Add) -> Expr:
    """The sum as one fraction, with its common factors taken out and the rest multiplied out."""
    if sp.count_ops(total) > LARGEST_FACTORED_SUM:
        return total
    mask = Mask()
    numerator, denominator = sp.together(_with_plain_powers(mask.hide(total), mask)).as_numer_denom()
    factors = (sp.factor_terms(sp.expand_mul(factor)) for factor in Mul.make_args(sp.factor_terms(numerator)))
    return mask.show(mask.show(Mul(*factors) / denominator))


def _with_plain_powers(expression: Expr, mask: Mask) -> Expr:
    """A rational function of symbols, in which x^(a - 1) is (x^a)/x and exp(-2x) is exp(-x)^2."""
    if expression.is_Add or expression.is_Mul:
        return expression.func(*(_with_plain_powers(argument, mask) for argument in expression.args))
    if expression.is_Atom:
        return expression
    base, exponent = expression.as_base_exp()
    if exponent == 1:
        return mask.symbol_for(expression)
    if base.is_Mul and all(factor.is_positive for factor in base.args):
        return Mul(*(_with_plain_powers(factor**exponent, mask) for factor in base.args))
    factors = []
    for term in Add.make_args(exponent):
        multiple, unit = term.as_coeff_Mul(rational=True)
        if term.is_Integer and base is not E:
            factors.append(_with_plain_powers(base, mask) ** term)
        else:
            direction = -1 if base is E and multiple < 0 else 1
            factors.append(mask.symbol_for(base ** (direction * unit / multiple.q)) ** (direction * multiple.p))
    return Mul(*factors)
