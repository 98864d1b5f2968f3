"""The sign of an expression under conditions. SymPy cannot tell that 1 - exp(-x) is positive, nor use x < 1."""

import math
import operator
from collections.abc import Iterable, Iterator
from functools import lru_cache, reduce

import sympy as sp
from sympy import Add, And, Dummy, Expr, Indexed, Mul, Pow, Product, Sum, Symbol, exp, log
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from derive.spans import NON_NEGATIVE, POSITIVE, REAL, UNIT, Span

Assumed = Iterable[Boolean]
Facts = tuple[tuple[Expr, bool], ...]  # an expression that is not negative, and whether it is not zero either

# How many rewritings of a sum may be chained to expose its sign, and the most terms that such a sum may have.
EFFORT = 3
MOST_TERMS = 8
_POSITIVE_WITH_POSITIVE_ARGUMENTS = (sp.gamma, sp.beta, sp.lowergamma, sp.factorial)
_POSITIVE_WITH_POSITIVE_LAST_ARGUMENT = (sp.uppergamma, sp.besselk, sp.expint)
_GAP = Dummy("gap", positive=True)


def sign(expression: Expr, assumed: Assumed = ()) -> int | None:
    """1, -1 or 0 if the expression has that sign wherever it is real and `assumed` holds; otherwise None."""
    expression = sp.S(expression)
    if expression.is_Number:
        return None if expression is sp.nan else int(sp.sign(expression))
    return _span(expression, facts_of(tuple(assumed)), EFFORT).sign


def is_non_negative(expression: Expr, assumed: Assumed = ()) -> bool:
    """Whether the expression is shown never to be negative."""
    return _span(sp.S(expression), facts_of(tuple(assumed)), EFFORT).low >= 0


def implied_by_realness(expression: Expr) -> tuple[Boolean, ...]:
    """What must hold for the expression to be real: bases of fractional powers are positive."""
    bases = {power.base for power in expression.atoms(Pow) if not power.exp.is_integer and power.base.is_Add}
    return tuple(sp.Gt(base, 0, evaluate=False) for base in sp.ordered(bases))


@lru_cache(maxsize=1024)
def facts_of(assumed: tuple[Boolean, ...]) -> Facts:
    """The inequalities among the conditions, each as the difference of its sides."""
    flat = (part for condition in assumed for part in And.make_args(condition))
    inequalities = (part for part in flat if isinstance(part, sp.Gt | sp.Ge | sp.Lt | sp.Le))
    gaps = ((part.gts - part.lts, isinstance(part, sp.Gt | sp.Lt)) for part in inequalities)
    return tuple((gap, strict) for gap, strict in gaps if not gap.has(sp.oo, -sp.oo))


@lru_cache(maxsize=1 << 16)
def _span(expression: Expr, facts: Facts, effort: int) -> Span:
    span = _plain_span(expression, facts, effort)
    if expression.is_Number:
        return span
    span &= _stated_span(expression, facts)
    if span.sign is None and effort and expression.is_Add and len(expression.args) <= MOST_TERMS:
        for bound in _bounds_by_rewriting(expression, facts, effort - 1):
            span &= bound
            if span.sign:
                break
    return span


def _plain_span(expression: Expr, facts: Facts, effort: int) -> Span:
    if expression.is_Number or expression.is_NumberSymbol:
        value = float(expression)
        if math.isfinite(value) and (value or expression.is_zero):
            return Span.point(value)
    if isinstance(expression, Sum | Product):
        return _sign_only(_span(expression.function, facts, effort), keep_negative=isinstance(expression, Sum))
    if expression.is_Atom or isinstance(expression, Indexed | AppliedUndef) or not isinstance(expression, Expr):
        return _declared_span(expression)
    if not isinstance(expression, Add | Mul | Pow | sp.Function | sp.Min | sp.Max) or expression.is_Piecewise:
        return REAL
    spans = [_span(argument, facts, effort) for argument in expression.args]
    if expression.is_Add or expression.is_Mul:
        return reduce(operator.add if expression.is_Add else operator.mul, spans)
    if expression.is_Pow:
        return _power_span(expression.exp, *spans)
    if isinstance(expression, log) and spans[0].sign == 1 and spans[0].log().sign is None and effort:
        return _sign_only(_span(expression.args[0] - 1, facts, effort - 1))
    return _function_span(expression, spans)


def _declared_span(expression: Expr) -> Span:
    if expression.is_positive:
        return Span(1.0, low_closed=True) if expression.is_integer else POSITIVE
    if expression.is_nonnegative:
        return NON_NEGATIVE
    return -POSITIVE if expression.is_negative else REAL


def _power_span(exponent: Expr, base: Span, power: Span) -> Span:
    if base.sign == 1:
        return (base.log() * power).exp()
    if base.sign == -1 and exponent.is_Integer:
        size = ((-base).log() * power).exp()
        return size if exponent.is_even else -size
    return NON_NEGATIVE if power.sign == 1 and (exponent.is_even or base.low >= 0) else REAL


def _function_span(call: Expr, spans: list[Span]) -> Span:
    positive = [span.sign == 1 for span in spans]
    if isinstance(call, exp):
        return spans[0].exp()
    if isinstance(call, log):
        return spans[0].log() if spans[0].high > 0 else REAL
    if isinstance(call, sp.Abs):
        return abs(spans[0])
    if isinstance(call, sp.erf | sp.tanh):
        return spans[0].through(math.tanh) if spans[0] in (POSITIVE, -POSITIVE) else Span(-1.0, 1.0)
    if isinstance(call, sp.erfc):
        return Span(0.0, 2.0)
    if isinstance(call, sp.betainc_regularized) and call.args[2] == 0:
        return UNIT
    if isinstance(call, (*_POSITIVE_WITH_POSITIVE_ARGUMENTS, sp.Min, sp.Max, sp.atan, sp.sinh)) and all(positive):
        return POSITIVE
    if isinstance(call, _POSITIVE_WITH_POSITIVE_LAST_ARGUMENT) and positive[-1]:
        return POSITIVE
    return POSITIVE if call.func.is_positive is True or isinstance(call, sp.cosh) else REAL


def _stated_span(expression: Expr, facts: Facts) -> Span:
    """The bounds that the facts put on this very expression. A fact about x[i] is one about every element."""
    span = REAL
    for gap, strict in facts:
        if isinstance(expression, Indexed):
            elements = [item for item in gap.atoms(Indexed) if item.base == expression.base]
            if len(elements) == 1 and elements[0].indices[0].is_Symbol and not _is_size(elements[0].indices[0]):
                gap = gap.xreplace({elements[0]: expression})
        slack = POSITIVE if strict else NON_NEGATIVE
        if gap == expression:
            span &= slack
        elif not expression.is_Add and gap.has(expression):
            for term in Add.make_args(gap):
                coefficient, factor = term.as_coeff_Mul()
                if factor == expression:
                    rest = _span(term - gap, tuple(fact for fact in facts if not fact[0].has(expression)), 0)
                    span &= (slack + rest) * Span.point(1 / float(coefficient))
    return span


def _is_size(index: Symbol) -> bool:
    """Whether an index is a count, as in x[n], rather than a running index."""
    return index.name not in ("i", "j")


def _sign_only(span: Span, keep_negative: bool = True) -> Span:
    if span.sign == 1:
        return POSITIVE
    if span.low >= 0:
        return NON_NEGATIVE
    if keep_negative and span.high <= 0:
        return -POSITIVE if span.sign else -NON_NEGATIVE
    return REAL


def _bounds_by_rewriting(total: Add, facts: Facts, effort: int) -> Iterator[Span]:
    """Spans that contain the sum, from its other forms."""
    terms = total.as_coefficients_dict()
    for gap, strict in facts:
        for term, coefficient in gap.as_coefficients_dict().items():
            if term != 1 and term in terms:
                multiple = terms[term] / coefficient
                slack = (POSITIVE if strict else NON_NEGATIVE) * Span.point(float(multiple))
                yield slack + _span(total - multiple * gap, facts, min(effort, 1))
                break
    if total.has(Sum, Product, sp.Integral):
        return
    for root in (term for term in total.args if _is_square_root(term)):
        if _span(sp.expand(root**2 - (total - root) ** 2), facts, 0).sign == 1:
            yield _sign_only(_span(root, facts, 0))
    for same_sign in _forms_of_the_same_sign(total, facts):
        if same_sign != total:
            yield _sign_only(_span(same_sign, facts, effort))


def _is_square_root(term: Expr) -> bool:
    return any(factor.is_Pow and factor.exp == sp.S.Half for factor in Mul.make_args(term))


def _forms_of_the_same_sign(total: Add, facts: Facts) -> Iterator[Expr]:
    if all(power.exp.is_positive for power in total.atoms(Pow)) and not total.has(exp, log):
        if any(term.is_Mul and any(factor.is_Add for factor in term.args) for term in total.args):
            yield sp.expand_mul(total)
    elif len(total.args) == 2:
        yield _compared(total.args[0], total.args[1], facts)
    if set.intersection(*({factor.as_base_exp()[0] for factor in Mul.make_args(term)} for term in total.args)):
        yield sp.factor_terms(total)  # slow, and of no use without a common base
    for gap, strict in facts:
        if strict and gap.is_Add and len(gap.args) == 2:
            for larger in gap.args:
                smaller = larger - gap
                if larger.is_Symbol and total.has(larger) and smaller.is_positive and not smaller.is_Number:
                    yield total.xreplace({larger: smaller * (1 + _GAP)})


def _compared(first: Expr, second: Expr, facts: Facts) -> Expr:
    """Something of the sign of first + second, by comparing the sizes of two terms of opposite signs."""
    if _span(first, facts, 0).sign == -1 or first.could_extract_minus_sign():
        first, second = second, first
    if isinstance(first, log) and isinstance(-second, log):
        return first.args[0] - (-second).args[0]
    if _span(first, facts, 0).sign != 1 or _span(second, facts, 0).sign != -1:
        return first + second
    ratio = -first / second
    if all(factor.as_base_exp()[1].is_Integer for factor in Mul.make_args(ratio)):
        numerator, denominator = ratio.as_numer_denom()
        return sp.expand_mul(numerator - denominator) * denominator
    powers = [factor.as_base_exp() for factor in Mul.make_args(ratio)]
    if any(_span(base, facts, 0).sign != 1 for base, _ in powers):
        return first + second
    return sp.factor_terms(Add(*(exponent * log(base) for base, exponent in powers)))
