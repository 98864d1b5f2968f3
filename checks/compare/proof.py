"""Proofs of equality: bring the difference to a rational function of independent parts, and find it zero."""

from collections.abc import Iterator
from itertools import groupby

import sympy as sp
from sympy import Expr, Sum

from checks.compare import rational, series
from checks.compare.normal_form import Normaliser
from checks.compare.problem import Case
from derive.derivation import DoesNotExist
from derive.integrals import close_integrals, closed_form
from derive.signs import Assumed
from derive.sums import canonical

LARGEST_PROVED = 6_000  # operations; a longer expression is left to numbers
_SPECIAL = (sp.gamma, sp.lowergamma, sp.uppergamma, sp.besselk, sp.polygamma, sp.betainc, sp.betainc_regularized)
# SymPy refuses some rewritings by raising these. A proof that fails is no error: numbers still decide.
REFUSALS = (
    rational.TooLarge,
    DoesNotExist,
    ArithmeticError,
    ValueError,
    TypeError,
    NotImplementedError,
    RecursionError,
)


def prove(case: Case) -> str | None:
    """How the sides were proved equal, as a phrase; None if they were not."""
    difference = case.printed - case.reference
    if difference == 0:
        return "directly: the two sides are the same expression"
    if difference.has(sp.nan, sp.zoo) or sum(1 for _ in sp.preorder_traversal(difference)) > LARGEST_PROVED:
        return None
    try:
        for method, form in _forms(difference, case.conditions):
            try:
                if _vanishes(form, case.conditions):
                    return method
            except REFUSALS:
                continue
    except REFUSALS:
        pass
    return None


def _forms(difference: Expr, assumed: Assumed) -> Iterator[tuple[str, Expr]]:
    """Equal forms of the difference, cheapest first."""
    special = difference.has(*_SPECIAL)
    method = "by algebra and the recurrences of the special functions" if special else "by algebra"
    if difference.has(sp.Derivative, sp.Subs):
        difference, method = differentiated(difference), f"by differentiation and {method[3:]}"
    yield method, difference
    if difference.has(sp.Integral):
        difference, method = close_integrals(difference, assumed).expression, "by integrating in closed form"
        yield method, difference
    if difference.has(sp.Product) or difference.has(sp.Indexed):
        difference = canonical(difference, assumed)
        if difference.has(sp.Product):  # of factors whose sign is not known; the numbers have checked the sign
            difference = canonical(difference.replace(sp.Product, _as_exponential), assumed)
        yield f"{method}, with the sums over the data in canonical form", difference
    if any(not total.function.has(sp.Indexed) or total.function.has(Sum) for total in difference.atoms(Sum)):
        shared = series.with_shared_index(difference)
        yield "term by term", shared
        for last in sp.ordered(
            {total.limits[0][2] for total in shared.atoms(Sum) if total.variables == [series.INDEX]}
        ):
            if shared.has(sp.lowergamma, sp.uppergamma):
                yield from _with_gamma_series(shared, last, assumed)
        yield "by summing the series", difference.replace(lambda part: isinstance(part, Sum), series.summed)


def _with_gamma_series(difference: Expr, last: Expr, assumed: Assumed) -> Iterator[tuple[str, Expr]]:
    method = "term by term, from the series of the incomplete gamma function"
    integrals = difference.atoms(sp.Integral)
    if not integrals:
        yield method, series.gamma_as_series(difference, last)
        return
    opened = {i: _integrated_termwise(series.gamma_as_series(i, last), assumed) for i in integrals}
    yield f"by integrating {method}", series.with_shared_index(difference.xreplace(opened))


def _as_exponential(term: Expr, *limits: sp.Tuple) -> Expr:
    powers = (factor.as_base_exp() for factor in sp.Mul.make_args(term))
    return sp.exp(Sum(sp.Add(*(exponent * sp.log(base) for base, exponent in powers)), *limits))


def _integrated_termwise(integral: sp.Integral, assumed: Assumed) -> Expr:
    if [len(limit) for limit in integral.limits] != [3]:
        return integral
    variable, low, high = integral.limits[0]
    closed = closed_form(integral.function, variable, low, high, assumed, termwise=True)
    return closed.expression if closed else integral


def differentiated(expression: Expr) -> Expr:
    return expression.replace(lambda p: isinstance(p, sp.Derivative), lambda p: p.doit(deep=False)).replace(
        lambda p: isinstance(p, sp.Subs) and not p.has(sp.Derivative),
        lambda p: p.expr.subs(zip(p.variables, p.point, strict=True)),
    )


def _vanishes(difference: Expr, assumed: Assumed) -> bool:
    normaliser = Normaliser(assumed, difference)
    normal = normaliser(difference)
    return rational.is_zero(normal) or _vanishes_termwise(normal, normaliser)


def _vanishes_termwise(normal: Expr, normaliser: Normaliser) -> bool:
    """Whether the sums and integrals over each range combine into one whose summand is zero."""
    if not normal.has(Sum, sp.Integral):
        return False
    top = rational.numerator(normal)
    outermost = {
        f for term in sp.Add.make_args(top) for f in sp.Mul.make_args(term) if isinstance(f, Sum | sp.Integral)
    }

    def extent(total: Expr) -> str:
        return f"{type(total).__name__}{total.limits[-1][1:]}"

    groups = [list(group) for _, group in groupby(sorted(sp.ordered(outermost), key=extent), key=extent)]
    return any(_cancels(top, group, normaliser) for group in groups) or _cancels_apart(top, groups, normaliser)


def _merged(top: Expr, group: list[Expr]) -> tuple[Expr, Expr] | None:
    """The summand of the terms that are linear in the sums of one range, and the other terms."""
    like = group[0].limits[-1][0]
    variable = sp.Symbol("k_{0}", **like.assumptions0)
    summands, rest = [], []
    for term in sp.Add.make_args(top):
        total = next((factor for factor in sp.Mul.make_args(term) if factor in group), None)
        if total is None:
            rest.append(term)
            continue
        if len(total.limits[-1]) != 3:
            return None
        inner = total.func(total.function, *total.limits[:-1]) if len(total.limits) > 1 else total.function
        summands.append(term / total * inner.subs(total.limits[-1][0], variable))
    return sp.Add(*summands), sp.Add(*rest)


def _cancels(top: Expr, group: list[Expr], normaliser: Normaliser) -> bool:
    """In a finite sum, what stands outside is shared equally among the terms."""
    if (merged := _merged(top, group)) is None:
        return False
    _, low, high = group[0].limits[-1]
    finite = isinstance(group[0], Sum) and not (high - low).is_infinite
    summand, rest = merged
    if finite:
        return rational.is_zero(normaliser(summand + rest / (high - low + 1)))
    return rest == 0 and rational.is_zero(normaliser(summand))


def _cancels_apart(top: Expr, groups: list[list[Expr]], normaliser: Normaliser) -> bool:
    for group in groups if len(groups) > 1 else ():
        merged = _merged(top, group)
        if merged is None or not rational.is_zero(normaliser(merged[0])):
            return False
        top = merged[1]
    return len(groups) > 1 and rational.is_zero(top)
