"""Changes of variable that may bring a term nearer to a kernel."""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp
from sympy import Dummy, Expr, Symbol, exp, log, oo
from sympy.core.function import AppliedUndef

from derive.conditions import positive
from derive.integrals.term import Region, Term, is_linear_sum, variable_after
from derive.limits import limit_at
from derive.powers import powers_of, product_of
from derive.signs import implied_by_realness, is_non_negative, sign

# After a change of the first kind, one of these kinds would only repeat or undo it.
FUTILE_AFTER = {"linear": {"linear"}, "power": {"power"}, "exp": {"log", "power"}, "log": {"exp"}}


@dataclass(frozen=True)
class Change:
    """The integral after putting region.u = `inner`. It holds where `provided` does."""

    kind: str
    inner: Expr
    integrand: Expr
    region: Region
    provided: tuple[sp.Basic, ...] = ()


def inner_functions(term: Term) -> Iterator[Change]:
    """Changes v = g(u) for which the term is g'(u) times a function of g(u)."""
    u = term.region.u
    abstract = sp.ordered(call for call in term.kernel.atoms(AppliedUndef) if call.args == (u,))
    bases = [base for base, power in term.others.items() if not (power.is_Integer and power > 0 and base.is_Add)]
    exponential = [*term.exponent, *([-term.exponential] if len(term.exponent) > 1 else [])]
    for inner in dict.fromkeys([*abstract, *exponential, *bases]):
        if not _is_elementary(inner, u) and (change := _divided_by_derivative(term, inner)):
            yield change


def elementary_changes(term: Term, previous: str) -> Iterator[Change]:
    """Changes v = a + b u, u^k, exp(k u) and log u, for each such part of the term."""
    u, futile = term.region.u, FUTILE_AFTER.get(previous, set())
    nested = sp.Tuple(*term.exponent, *term.others)
    parts = list(dict.fromkeys(part for part in sp.preorder_traversal(nested) if part.has(u)))
    powers = [part for part in parts if part.is_Pow and part.base == u and not part.exp.has(u) and u.is_positive]
    exponentials = [part for part in parts if isinstance(part, exp) and not (part.exp / u).has(u)]
    candidates = [
        *(("power", part) for part in powers),
        *(("exp", part) for part in exponentials),
        *(("linear", part) for part in parts if is_linear_sum(part, u)),
        *(("log", part) for part in parts if part == log(u)),
        *(("linear", shift) for shift in _shifts_to_zero(term.region)),
    ]
    for kind, inner in dict.fromkeys(candidates):
        if kind not in futile and (change := _inverted(term, kind, inner)):
            yield change


def _shifts_to_zero(region: Region) -> list[Expr]:
    if region.low != 0 and not region.low.is_infinite:
        return [region.u - region.low]
    return [region.high - region.u] if region.low == -oo and region.high != oo else []


def _is_elementary(inner: Expr, u: Symbol) -> bool:
    base, exponent = inner.as_base_exp()
    return base in (u, log(u)) or (base is sp.E and not (exponent / u).has(u)) or is_linear_sum(inner, u)


def _inverted(term: Term, kind: str, inner: Expr) -> Change | None:
    u, known = term.region.u, term.region.known
    direction = sign(inner.diff(u), known)
    if direction is None:
        return None
    provided = []
    if sign(inner, known) == -1:
        inner, direction = -inner, -direction
    elif kind == "linear" and sign(inner, known) is None and not _is_whole_power(term, inner):
        end = term.region.low if direction == 1 else term.region.high
        if end.is_infinite:
            return None
        provided.append(positive(inner.subs(u, end), term.region.assumed))
    if (region := _image(term.region, inner, direction, tuple(provided))) is None:
        return None
    old = _inverse(kind, inner, u, region.u)
    integrand = direction * old.diff(region.u) * term.kernel.xreplace({inner: region.u}).xreplace({u: old})
    return Change(kind, inner, integrand, region, tuple(provided))


def _is_whole_power(term: Term, inner: Expr) -> bool:
    """Whether the term stays real and finite when this part of it changes sign."""
    powers = [power for power in term.kernel.atoms(sp.Pow) if power.base == inner]
    return not term.kernel.has(log(inner)) and all(power.exp.is_Integer and power.exp > 0 for power in powers)


def _inverse(kind: str, inner: Expr, u: Symbol, v: Symbol) -> Expr:
    if kind == "power":
        return v ** (1 / inner.exp)
    if kind == "exp":
        return log(v) * u / inner.exp
    if kind == "log":
        return exp(v * log(u) / inner)
    return (v - inner.subs(u, 0)) / inner.diff(u)


def _image(region: Region, inner: Expr, direction: int, provided: tuple[sp.Basic, ...] = ()) -> Region | None:
    """The region that `inner` maps this one onto, in increasing order if `direction` is the sign of its slope."""
    low, high = [limit_at(inner, region.u, end, region.known) for end in (region.low, region.high)][::direction]
    if low is None or high is None or sp.false in provided:
        return None
    low, high = (sp.expand_mul(end) if end.is_Add else end for end in (low, high))
    assumed = (*region.assumed, *provided)
    is_positive = sign(inner, (*region.known, *provided)) == 1 or is_non_negative(low, assumed)
    return Region(variable_after(region.u, is_positive), low, high, assumed)


def _divided_by_derivative(term: Term, inner: Expr) -> Change | None:
    u, region = term.region.u, term.region
    known = (*region.known, *implied_by_realness(term.kernel))
    slope = inner.diff(u)
    if slope == 0 or not (sign(inner, known) or inner.is_polynomial(u)):  # otherwise it may have a pole
        return None
    rest, v = Term.of(term.kernel / slope, region), Dummy("v")
    terms = (coefficient * part.xreplace({inner: v}) for part, coefficient in rest.exponent.items())
    exponential = -v if rest.exponential == -inner else sp.Add(*terms)
    integrand = exp(exponential) * (u**rest.power * product_of(rest.others)).xreplace({inner: v})
    if integrand.has(u):
        return None
    if sign(inner, known) == -1:
        return None
    outer = Region(u, region.low, region.high, (*region.assumed, *implied_by_realness(term.kernel)))
    if (image := _image(outer, inner, 1)) is None:
        return None
    backwards = image.high in (0, -oo) or image.low == oo or sign(image.high - image.low, region.assumed) == -1
    low, high = (image.high, image.low) if backwards else (image.low, image.high)
    integrand = (-1 if backwards else 1) * rest.constant * integrand.xreplace({v: image.u})
    return Change("inner", inner, integrand, Region(image.u, low, high, region.assumed))


def raised_powers(term: Term) -> Expr | None:
    """An antiderivative that is the term's own product with each exponent raised by one, as many a cdf is."""
    u = term.region.u
    powers = {**term.others, u: term.power}
    raised = {base: power + 1 for base, power in powers.items() if not (power.is_Integer and power >= -1)}
    if len(raised) + bool(term.exponent) < 2 or not all(term.sign(base) == 1 for base in raised):
        return None
    if any(isinstance(base, log) for base in term.others if base not in raised):
        return None
    growth = term.exponential.diff(u) + sp.Add(*(power * base.diff(u) / base for base, power in raised.items()))
    guess = product_of(raised) * exp(term.exponential)
    ratio = product_of(powers_of(term.kernel / (guess * growth), term.region.known, lambda base: base.has(u)))
    return None if ratio.has(u) else ratio * guess
