"""The functions of a distribution: density, cdf, hazard and their kin, quantiles, and order statistics."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import sympy as sp
from sympy import Expr, S, Symbol

from checks.compare.domain import Slack
from checks.inference.meaning.consensus import consensus, distribution, starting_from
from checks.inference.meaning.definitions import renamed
from checks.inference.meaning.distributions import Distribution
from checks.inference.meaning.operators import taken
from checks.inference.meaning.ranges import inside, without_zero_branch
from checks.inference.outline.bindings import Strength
from checks.inference.outline.laws import Law
from checks.inference.references.request import HANDLERS, Reference, Request, derives
from checks.latex.errors import Undefined
from derive import distribution as derived

# Each in terms of the density, the cdf and the survival function.
FORMULAS: dict[str, Callable[[Expr, Callable[[], Expr], Callable[[], Expr]], Expr]] = {
    "density": lambda f, cdf, survival: f,
    "cdf": lambda f, cdf, survival: cdf(),
    "survival": lambda f, cdf, survival: survival(),
    "hazard": lambda f, cdf, survival: f / survival(),
    "cumulative hazard": lambda f, cdf, survival: -sp.log(survival()),
    "reversed hazard": lambda f, cdf, survival: f / cdf(),
    "odds": lambda f, cdf, survival: cdf() / survival(),
    "mills ratio": lambda f, cdf, survival: survival() / f,
}
_TITLES = {"cdf": "distribution function", "survival": "survival function", "mills ratio": "Mills ratio"}


def function_at(request: Request, law: Distribution, kind: str, x: Expr) -> Expr:
    """One of a distribution's functions at a point of its support."""
    view = request.view
    view.world.assume(inside(x, law.family.support))
    value = FORMULAS[kind](law.family.density, lambda: taken(view, law.cdf()), lambda: taken(view, law.survival()))
    return renamed(value, {law.variable.name: x})


def point_of(request: Request, law: Distribution) -> Symbol:
    """The letter at which the printed side evaluates a function of the distribution."""
    return request.argument(law.family.density, default=law.variable)


def _function(kind: str, request: Request) -> Iterator[Reference]:
    view = request.view
    own = view.paper.law_of.get(view.claim) if request.head is view.claim.head else None
    if own and view.pick("own law", (True, False)):
        law = consensus(view.study, own).apart_from(view.claim)
        if law is None:
            yield from _totals(request, own, kind)
            return
        starting_from(view, law)
        _note_rival(request, own)
        if law.is_proper is False:
            view.world.doubt("none of the paper's forms of this distribution has total probability one", fatal=True)
    else:
        law = distribution(view)
        if own:
            _as_restatement(request, own, law)
    x = point_of(request, law)
    reference = Reference(
        function_at(request, law, kind, x), f"the {_TITLES.get(kind, kind)}", through=_on_support(request)
    )
    if own and kind in ("cdf", "survival") and reference.expression.has(sp.Integral):
        yield from _by_slope(request, own, kind, reference.claim, function_at(request, law, "density", x), x)
    yield replace(reference, slack=Slack("factor", (x,))) if request.proportional else reference
    if law.discrete and kind in ("survival", "hazard"):  # many authors take S(x) = P(X >= x)
        at_least = function_at(request, law, "survival", x) + function_at(request, law, "density", x)
        value = at_least if kind == "survival" else function_at(request, law, "density", x) / at_least
        yield replace(reference, expression=value)
    if kind == "odds":
        yield replace(reference, expression=1 / reference.expression, limit=Strength.POSSIBLE)


def _note_rival(request: Request, own: Law) -> None:
    """A function that gives a distribution by itself may be about another one."""
    testimonies = consensus(request.view.study, own).testimonies
    if any(t.equation is request.view.claim and t.distribution.is_proper for t in testimonies):
        request.view.world.doubt("it may be a distribution of its own")


def _by_slope(request: Request, own: Law, kind: str, claim: str, density: Expr, x: Symbol) -> Iterator[Reference]:
    """A cdf that is known to run from 0 to 1 needs only its derivative checked, and that can be proved."""
    testimonies = consensus(request.view.study, own).testimonies
    if any(
        t.formula == renamed(request.printed, {x.name: t.distribution.variable}) and t.distribution.is_proper
        for t in testimonies
    ):
        sign = 1 if kind == "cdf" else -1
        yield Reference(density, claim, limit=Strength.POSSIBLE, through=lambda printed: sign * printed.diff(x))


def _as_restatement(request: Request, own: Law, law: Distribution) -> None:
    """An equation may restate an earlier distribution; but it is no evidence for itself."""
    if request.view.claim in law.sources or law.sources[0] in own.roles:
        raise Undefined("the paper gives no other form of this distribution")
    request.view.world.doubt("this may be another distribution", fatal=True)


def _on_support(request: Request) -> Callable[[Expr], Expr] | None:
    """Drops the branch that says "0 otherwise"."""
    trimmed = without_zero_branch(request.printed)[0] != request.printed
    return (lambda printed: without_zero_branch(printed)[0]) if trimmed else None


def _totals(request: Request, own: Law, kind: str) -> Iterator[Reference]:
    """What can be said of a function that nothing else in the paper speaks of: its probability adds up to one."""
    found = consensus(request.view.study, own)
    law = next(t.distribution for t in found.testimonies if t.equation is request.view.claim)
    if kind not in ("density", "cdf", "survival") or law.is_proper is None or request.proportional:
        raise Undefined("it defines the distribution")
    x = point_of(request, law)

    def total(printed: Expr) -> Expr:
        formula = renamed(without_zero_branch(printed)[0], {x.name: law.variable})
        if kind == "density":
            return law.mass(formula)
        if not formula.has(law.variable):
            return S.Zero  # a constant does not run from zero to one
        cdf = formula if kind == "cdf" else 1 - formula
        low, high = law.family.support
        if law.discrete:
            return law.mass(cdf - cdf.subs(law.variable, law.variable - 1)) + cdf.subs(law.variable, low - 1)
        spare = Symbol(r"\xi_{1}", **law.variable.assumptions0)
        return cdf + sp.Integral(cdf.diff(law.variable).subs(law.variable, spare), (spare, law.variable, high))

    request.view.world.assume((*law.conditions, *inside(law.variable, law.family.support)))
    claim = "a density, which integrates to one" if kind == "density" else f"a {_TITLES[kind]}, running between 0 and 1"
    yield Reference(S.One, claim, limit=Strength.LIKELY, through=total, weak=True)


HANDLERS.update({kind: partial(_function, kind) for kind in FORMULAS})


def inverse_at(request: Request, law: Distribution, level: Expr, claim: str) -> Reference:
    """The quantile at a level; or, if that has no closed form, the test that the cdf takes the side to the level."""
    if law.discrete:
        raise Undefined("the quantiles of a discrete distribution are not derived")
    request.view.world.assume(inside(level, (S.Zero, S.One)))
    found = request.view.study.remember(("quantile", law, level), lambda: derived.quantile(law.family, level))
    if not isinstance(found.expression, sp.Eq):
        return Reference(taken(request.view, found), claim)
    cdf = taken(request.view, law.cdf())
    return Reference(level, claim, through=lambda printed: renamed(cdf, {law.variable.name: printed}))


@derives("quantile")
def quantile(request: Request) -> Iterator[Reference]:
    """Q(u). A formula for drawing random numbers may have 1 - u for u; a number in the subscript is the level."""
    law, head = distribution(request.view), request.head
    script = head.name.subscript
    if not head.arguments and not request.strangers(law.family.density):
        levels = {"1": S(1) / 4, "2": S.Half, "3": S(3) / 4} if head.name.base == "Q" else {}
        level = levels.get(script) or (
            sp.Rational(script) if script.startswith("0.") and script[2:].isdigit() else None
        )
        if level is None:
            raise Undefined("the level of this quantile is not given")
        yield inverse_at(request, law, level, f"the quantile at {level}")
        return
    level = request.argument(law.family.density)
    if level == law.variable and not head.arguments:
        raise Undefined("the level of this quantile is not given")
    yield inverse_at(request, law, level, "the quantile function")
    if not head.arguments and script in ("", "i", "j"):
        yield inverse_at(request, law, 1 - level, "the inverse of the survival function")


@derives("median")
def median(request: Request) -> Iterator[Reference]:
    """The quantile at one half."""
    yield inverse_at(request, distribution(request.view), S.Half, "the median")


@derives("mode")
def mode(request: Request) -> Iterator[Reference]:
    """Where the slope of the log-density is zero."""
    law = distribution(request.view)
    found = request.view.study.remember(("mode", law), lambda: derived.mode(law.family))
    if not isinstance(found.expression, sp.Eq):
        yield Reference(taken(request.view, found), "the mode", limit=Strength.LIKELY)
        return
    x = law.variable
    slope = law.family.density.diff(x) / law.family.density
    yield Reference(
        S.One, "the mode", limit=Strength.LIKELY, through=lambda printed: 1 + renamed(x * slope, {x.name: printed})
    )


@derives("order statistic")
def order_statistic(request: Request) -> Iterator[Reference]:
    """The density, cdf or survival function of the k-th smallest of n."""
    law = distribution(request.view)
    x = point_of(request, law)
    f, cdf, survival = (function_at(request, law, kind, x) for kind in ("density", "cdf", "survival"))
    index = Symbol(r"\nu_{0}", integer=True, nonnegative=True)
    for rank, size in _ranks(request, law, x):
        request.view.world.assume([rank <= size] if rank.is_Symbol and rank != size else [])
        below = sp.Sum(sp.binomial(size, index) * cdf**index * survival ** (size - index), (index, rank, size))
        below = {S.One: 1 - survival**size, size: cdf**size}.get(rank, below)
        weight = size if rank in (1, size) else sp.gamma(size + 1) / (sp.gamma(rank) * sp.gamma(size - rank + 1))
        letter = request.head.name.base
        value = weight * f * cdf ** (rank - 1) * survival ** (size - rank) if letter.islower() else below
        what = "density" if letter.islower() else "survival function" if letter == "S" else "distribution function"
        yield Reference(1 - value if letter == "S" else value, f"the {what} of order statistic ${rank}$ of ${size}$")


def _ranks(request: Request, law: Distribution, x: Symbol) -> list[tuple[Expr, Expr]]:
    """The rank and the sample size: from a subscript such as i:n or X_{(1)}, or else from the letters in use."""
    symbol = request.view.study.symbol
    script = request.head.name.subscript.split("_")[-1].strip("{}()").replace(",", ":")
    rank, _, size = script.partition(":")
    total = symbol(size) if size.isalpha() else request.view.size
    if not size and not request.printed.has(total) and request.printed.has(symbol("N")):
        total = symbol("N")
    named = {total.name: total, "1": S.One, "min": S.One, "max": total}
    if rank in named or (len(rank) == 1 and rank.islower()):
        return [(named.get(rank) or symbol(rank), total)]
    letters = request.strangers(law.family.density, x, total)
    return [(rank, total) for rank in letters[:1] or (S.One, total)]
