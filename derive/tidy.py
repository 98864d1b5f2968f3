"""Writing a result as a statistician would: (S + mu)/(np + b - 1), not a ratio of gamma functions."""

from collections.abc import Iterator
from functools import lru_cache

import sympy as sp
from sympy import Add, E, Expr, Mul, S, gamma
from sympy.logic.boolalg import Boolean

from derive.masks import OPAQUE, Mask
from derive.powers import Powers, exponential_of, powers_of, product_of
from derive.reuse import reusable
from derive.signs import Assumed, implied_by_realness, sign

# Gamma functions whose arguments differ by at most this are cancelled into a rational function.
LONGEST_GAMMA_SHIFT = 8
# Other forms of a sum are tried only up to this size, and factoring only with this many generators: both are slow.
LARGEST_REWRITTEN = 160
MOST_GENERATORS = 10
HIGHEST_OPENED_POWER = 4


@reusable
def tidy(expression: Expr, assumed: Assumed = ()) -> Expr:
    """An equal expression that is no longer, and usually much shorter. It takes milliseconds, unlike `simplify`."""
    known = (*assumed, *implied_by_realness(expression))
    mask = Mask(assumed=known)
    hidden, facts = mask.hide(_with_series_tidied(expression, known)), tuple(map(mask.hide, known))
    once = _tidy(hidden, facts)
    return mask.show(once if once == hidden else _tidy(once, facts))


def _with_series_tidied(expression: Expr, known: tuple[Boolean, ...]) -> Expr:
    """Each product of a series and other factors, with those factors taken inside if they cancel there."""
    if expression.is_Add:
        return Add(*(_with_series_tidied(term, known) for term in expression.args))
    sums = [factor for factor in Mul.make_args(expression) if isinstance(factor, sp.Sum)]
    series = [total for total in sums if not any(item.has(*total.variables) for item in total.atoms(sp.Indexed))]
    if len(series) != 1 or (rest := expression / series[0]).free_symbols & set(series[0].variables):
        return expression
    constant, term = tidy(rest * series[0].function, known).as_independent(*series[0].variables, as_Add=False)
    return min(constant * sp.Sum(term, *series[0].limits), expression, key=size)


def size(expression: Expr) -> int:
    """The number of symbols, numbers and function names that a reader sees."""
    if not expression.args:
        return int(expression != -1)
    own = int(not (expression.is_Add or expression.is_Pow))
    if expression.is_Mul:  # fractions within a bracket are harder to read than one over the whole product
        own = sum(_has_denominator(term) for factor in expression.args if factor.is_Add for term in factor.args)
    return sum(map(size, expression.args)) + own


def _has_denominator(term: Expr) -> bool:
    return any(factor.is_Pow and factor.exp.is_Number and factor.exp < 0 for factor in Mul.make_args(term))


@lru_cache(maxsize=8192)
def _tidy(expression: Expr, known: tuple[Boolean, ...]) -> Expr:
    if not expression.args or isinstance(expression, (*OPAQUE, sp.Tuple, sp.Piecewise, sp.hyper)):
        return expression
    rebuilt = expression.func(*(_tidy(argument, known) for argument in expression.args))
    if isinstance(rebuilt, sp.Abs) and (side := sign(rebuilt.args[0], known)):
        return side * rebuilt.args[0]
    if isinstance(rebuilt, sp.log) and (power := rebuilt.args[0]).is_Pow and sign(power.base, known) == 1:
        return power.exp * sp.log(power.base)
    if rebuilt.is_Mul or rebuilt.is_Pow:
        rebuilt = _product(rebuilt, known)
    if size(rebuilt) > LARGEST_REWRITTEN:
        return rebuilt
    return min((rebuilt, *_other_forms(rebuilt, known)), key=size)


def _other_forms(expression: Expr, known: tuple[Boolean, ...]) -> Iterator[Expr]:
    factors = Mul.make_args(expression)
    sums = [factor for factor in factors if factor.is_Add]
    if sums:
        longest = max(sums, key=size)
        rest = Mul(*(factor for factor in factors if factor != longest))
        spread = Add(*(_product(rest * term, known) for term in longest.args))
        yield spread
        yield _with_logs_joined(spread, known)
        yield _product(sp.factor_terms(spread), known)
    if any(factor.as_base_exp()[0].is_Add for factor in factors) and not expression.is_polynomial():
        yield _product(expression, known, factor=True)
        yield _product(_factored(expression), known)
    elif expression.is_Add and any(term.is_Mul for term in expression.args) and _has_low_degree(expression):
        yield sp.expand(expression)


def _has_low_degree(expression: Expr) -> bool:
    exponents = (power.exp.as_coeff_Add()[0] for power in expression.atoms(sp.Pow) if power.base.is_Add)
    return all(abs(exponent) <= HIGHEST_OPENED_POWER for exponent in exponents)


def _factored(expression: Expr) -> Expr:
    """The expression factored as a rational function of its other parts."""
    mask = Mask()

    def rational(part: Expr) -> Expr:
        if (
            part.is_Add
            or part.is_Mul
            or (part.is_Pow and part.exp.is_Integer and abs(part.exp) <= HIGHEST_OPENED_POWER)
        ):
            return part.func(*map(rational, part.args))
        return part if part.is_Symbol or part.is_Rational else mask.symbol_for(part)

    plain = rational(expression)
    return mask.show(sp.factor(plain)) if len(plain.free_symbols) <= MOST_GENERATORS else expression


def _with_logs_joined(total: Expr, known: tuple[Boolean, ...]) -> Expr:
    """c log a - c log b as c log(a/b)."""
    terms = list(Add.make_args(total))
    logs = [(term, factor) for term in terms for factor in Mul.make_args(term) if isinstance(factor, sp.log)]
    for first, top in logs:
        for second, bottom in logs:
            opposite = first / top == -second / bottom and not first.could_extract_minus_sign()
            if opposite and sign(top.args[0], known) == sign(bottom.args[0], known) == 1:
                return total - first - second + first / top * sp.log(top.args[0] / bottom.args[0])
    return total


def _product(product: Expr, known: tuple[Boolean, ...], factor: bool = False) -> Expr:
    lifted = {
        part: exponential_of(part.exp) for part in Mul.make_args(product) if part.func is sp.exp and part.has(sp.log)
    }
    powers = powers_of(product.xreplace(lifted), known, (lambda _: True) if factor else None)
    if any(isinstance(base, sp.beta) for base in powers):
        opened = product_of(powers).replace(sp.beta, lambda a, b: gamma(a) * gamma(b) / gamma(a + b))
        return min(_grouped(powers, known), _product(opened, known, factor), key=size)
    if (shifted := _with_gammas_cancelled(powers)) is not None:
        powers = powers_of(shifted, known)
    return _grouped(powers, known)


def _with_gammas_cancelled(powers: Powers) -> Expr | None:
    """The product after Gamma(z + k) = z (z + 1) ... (z + k - 1) Gamma(z), or None if that cancels nothing."""
    gammas = [base for base in powers if isinstance(base, gamma) and powers[base].is_Integer]
    for low in gammas:
        for high in gammas:
            shift = sp.expand(high.args[0] - low.args[0])
            if (
                shift.is_Integer
                and 0 <= shift <= LONGEST_GAMMA_SHIFT
                and low != high
                and powers[low] * powers[high] < 0
            ):
                rising = Mul(*(sp.expand(low.args[0] + step) for step in range(shift)))
                product = product_of({**powers, high: S.Zero}) * (rising * low) ** powers[high]
                return _with_gammas_cancelled(powers_of(product)) or product
    for base in gammas:  # z Gamma(z) is Gamma(z + 1)
        argument, exponent = base.args[0], powers[base]
        if all(powers.get(part) == power for part, power in powers_of(argument**exponent).items()):
            return product_of({**powers, base: S.Zero}) * (gamma(argument + 1) / argument) ** exponent
    return None


def _grouped(powers: Powers, known: tuple[Boolean, ...]) -> Expr:
    """The product, with a^e b^-e written (a/b)^e."""
    factors, left = [], dict(powers)
    if E in left:
        exponent = left.pop(E)
        factors.append(sp.exp(min(exponent, _tidy(exponent, known), key=size)))
    while left:
        base = next((base for base in left if not left[base].could_extract_minus_sign()), next(iter(left)))
        exponent = left.pop(base)
        if not exponent.is_Rational and sign(base, known) == 1:
            for other in [other for other in left if left[other] == -exponent and sign(other, known) == 1]:
                base /= other
                del left[other]
            exponent = min(exponent, sp.factor_terms(exponent), key=size)
        factors.append(base**exponent)
    return Mul(*factors)
