"""Logarithms, sums and products over data: expanded, in a canonical form, and differentiated."""

from collections.abc import Callable, Sequence
from functools import lru_cache

import sympy as sp
from sympy import Add, Dummy, E, Expr, Mul, Product, Sum, Symbol, log

from derive.masks import depends_on, outermost
from derive.powers import exponential_of, powers_of, product_of
from derive.reuse import reusable
from derive.signs import Assumed, implied_by_realness, sign
from derive.tidy import size, tidy

INDEX_NAMES = "ijklmhqs"
# A summand's powers of sums are multiplied out up to this exponent.
HIGHEST_EXPANDED_POWER = 4
# A larger summand is slow to factor, and is no shorter for it.
LARGEST_FACTORED_SUMMAND = 60


@reusable
def canonical(expression: Expr, assumed: Assumed = ()) -> Expr:
    """One form for equal expressions in logarithms, and in finite sums and products.

    Logarithms are expanded down to irreducible arguments, a product of positive terms becomes the exponential of a
    sum, each sum has one term with no constant factor, and bound indices are renamed.
    """
    known = tuple(assumed)

    def as_exponential(product: Product) -> Expr:
        summed = Sum(log(product.function), *product.limits)
        positive = sign(product.function, (*known, *implied_by_realness(product.function))) == 1
        return sp.exp(summed) if positive and _is_finite(product) else product

    expression = expression.replace(lambda part: isinstance(part, Product), as_exponential)
    expression = expand_sums(expand_logs(expression, known, factor=True), known, factor=True)
    return expression.replace(lambda part: isinstance(part, sp.exp), lambda power: exponential_of(power.exp))


def expand_logs(expression: Expr, assumed: Assumed = (), factor: bool = False) -> Expr:
    """Split each logarithm of a product or a power. With `factor`, log(1 + x/b) is log(b + x) - log(b) too."""
    known = tuple(assumed)
    return expression.replace(lambda part: isinstance(part, log), lambda part: log_of(part.args[0], known, factor))


def log_of(argument: Expr, assumed: Assumed = (), factor: bool = False) -> Expr:
    """The logarithm of a positive argument, as a sum."""
    known = (*assumed, *implied_by_realness(argument))
    terms, rest = [], {}
    for base, exponent in powers_of(argument, known, (lambda _: True) if factor else None).items():
        if base is E:
            terms.append(exponent)
        elif isinstance(base, Product) and sign(base, known) == 1:
            terms.append(exponent * Sum(log_of(base.function, known, factor), *base.limits))
        elif sign(base, known) == 1 or not exponent.is_integer:
            terms.append(exponent * (sp.expand_log(log(base), factor=True) if base.is_Integer else log(base)))
        elif exponent.is_even and base.is_extended_real:
            terms.append(exponent * log(abs(base)))
        else:
            rest[base] = exponent
    if len(rest) == 1 and all(exponent.is_odd for exponent in rest.values()):
        return Add(*terms, *(exponent * log(base) for base, exponent in rest.items()))
    return Add(*terms, log(product_of(rest)))


def expand_sums(expression: Expr, assumed: Assumed = (), factor: bool = False) -> Expr:
    """Split each finite sum into its terms, take constant factors out, and rename its index."""
    known = tuple(assumed)

    def expanded(total: Sum) -> Expr:
        result = total.function
        for index, low, high in total.limits:
            result = sum_over(result, index, low, high, known, factor)
        return result

    return expression.replace(lambda part: isinstance(part, Sum), expanded)


def sum_over(summand: Expr, index: Symbol, low: Expr, high: Expr, assumed: Assumed = (), factor: bool = False) -> Expr:
    """The sum of `summand` from low to high, as a linear combination of sums that cannot be split."""
    known = tuple(assumed)
    if low.is_infinite or high.is_infinite:  # its terms need not converge one by one
        constant, varying = summand.as_independent(index, as_Add=False)
        return constant * _renamed(varying, index, low, high)
    coefficients = separate(summand, [index], known, factor)
    totals = (high - low + 1 if term == 1 else _renamed(term, index, low, high) for term in coefficients)
    return Add(*map(_times, coefficients.values(), totals))


def _times(coefficient: Expr, factor: Expr) -> Expr:
    """The product, as -(a + 1) S and not (-a - 1) S."""
    negative = coefficient.is_Add and all(term.could_extract_minus_sign() for term in coefficient.args)
    return Mul(-1, -coefficient, factor) if negative else coefficient * factor


def separate(
    expression: Expr, variables: Sequence[Symbol], assumed: Assumed = (), factor: bool = False
) -> dict[Expr, Expr]:
    """Write the expression as a sum of terms in the variables, each with its coefficient; 1 keys the constant."""
    known = tuple(assumed)

    def varies(part: Expr) -> bool:
        return any(depends_on(part, variable) for variable in variables)

    found: dict[Expr, Expr] = {}
    pending = [(sp.S.One, expression)]
    while pending:
        outer, part = pending.pop()
        if part.is_Add and varies(part):
            pending.extend((outer, term) for term in part.args)
            continue
        powers = powers_of(part, known, varies if factor and not part.is_Add else None) if varies(part) else {part: 1}
        constant, varying = _partition(powers, varies)
        spread = next((base for base, power in varying.items() if base.is_Add and _is_small_count(power)), None)
        if spread is None:
            term = product_of(varying)
            found[term] = found.get(term, sp.S.Zero) + outer * constant
        else:
            rest = product_of({**varying, spread: varying[spread] - 1})
            pending.extend((outer * constant, term * rest) for term in spread.args)
    return {term: found[term] for term in sp.ordered(found) if found[term] != 0}


def _partition(powers: dict[Expr, Expr], varies: Callable[[Expr], bool]) -> tuple[Expr, dict[Expr, Expr]]:
    constant, varying = sp.S.One, {}
    for base, exponent in powers.items():
        if base is E:
            terms = Add.make_args(sp.expand_mul(exponent))
            constant *= sp.exp(Add(*(term for term in terms if not varies(term))))
            varying[E] = Add(*filter(varies, terms))
        elif varies(base) or varies(sp.S(exponent)):
            varying[base] = exponent
        else:
            constant *= base**exponent
    return constant, varying


def _is_small_count(exponent: Expr) -> bool:
    return bool(exponent.is_Integer and 0 < exponent <= HIGHEST_EXPANDED_POWER)


def _is_finite(product: Product) -> bool:
    return not any(end.is_infinite for _, *ends in product.limits for end in ends)


def _renamed(term: Expr, index: Symbol, low: Expr, high: Expr) -> Expr:
    taken = {symbol.name for part in (term, low, high) for symbol in part.atoms(Symbol) if symbol != index}
    name = next((name for name in INDEX_NAMES if name not in taken), None)
    kind = {"positive": True} if low.is_positive else {"nonnegative": True} if low.is_nonnegative else {}
    renamed = Symbol(name, integer=True, **kind) if name else Dummy(integer=True, **kind)
    return Sum(term.xreplace({index: renamed}), (renamed, low, high))


@reusable
def differentiate(expression: Expr, *symbols: Symbol) -> Expr:
    """The derivative in each symbol in turn, with every sum over data kept in its expanded form."""
    for symbol in symbols:
        expression = Add(*(_derivative_of_term(term, symbol) for term in Add.make_args(expression)))
    return expression


@lru_cache(maxsize=4096)
def _derivative_of_term(term: Expr, symbol: Symbol) -> Expr:
    """By the chain rule through its sums, which SymPy would otherwise look into again and again."""
    names = {total: Dummy() for total in sp.ordered(outermost(term, Sum))}
    named, back = term.xreplace(names), {name: total for total, name in names.items()}
    moving = (total for total in names if depends_on(total, symbol))
    through = (_times(named.diff(names[total]).xreplace(back), _derivative_of_sum(total, symbol)) for total in moving)
    return Add(named.diff(symbol).xreplace(back), *through)


@lru_cache(maxsize=4096)
def _derivative_of_sum(total: Sum, symbol: Symbol) -> Expr:
    """As one sum of a product, which is how authors name it, unless a sum of simpler sums is shorter."""
    slope, indices = total.function.diff(symbol), total.variables
    forms = [slope]
    if size(slope) <= LARGEST_FACTORED_SUMMAND:
        forms.append(product_of(powers_of(slope, (), lambda base: base.has(*indices))))
    constant, varying = min(forms, key=size).as_independent(*indices, as_Add=False)
    if (varying.is_Add and len(forms) > 1) or not varying.has(*indices) or len(indices) > 1:
        return expand_sums(Sum(slope, *total.limits))
    return constant * Sum(varying, *total.limits)


def gather_sums(expression: Expr, assumed: Assumed = ()) -> Expr:
    """The inverse of `expand_sums`, where that is shorter: sum(log x_i) - n log(a) is sum(log(x_i/a))."""
    ranges = {total.limits for total in expression.atoms(Sum)}
    if len(ranges) != 1 or len(limits := ranges.pop()) != 1 or not expression.is_Add:
        return expression
    count = limits[0][2] - limits[0][1] + 1
    summands, outside = [], []
    for term in expression.args:
        total = next((factor for factor in Mul.make_args(term) if isinstance(factor, Sum)), None)
        share = term / count if total is None else term / total
        if share.has(Sum, sp.Indexed, *count.free_symbols):
            outside.append(term)
        else:
            summands.append(share if total is None else share * total.function)
    if len(summands) < 2:
        return expression
    plain = Add(*summands)
    summand = min(tidy(plain, assumed), sp.factor(plain) if plain.is_rational_function() else plain, key=size)
    constant, varying = summand.as_independent(limits[0][0], as_Add=False)
    if varying.is_Add and sign(varying, assumed) == -1:
        constant, varying = -constant, -varying
    return constant * Sum(varying, *limits) + Add(*outside)
