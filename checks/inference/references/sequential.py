"""What the account of a sequential test prints: its increment, bounds, lines, operating characteristic and length."""

from collections.abc import Iterator

import sympy as sp
from sympy import Expr, S, Symbol

from checks.compare.domain import Slack
from checks.inference.meaning import sequential
from checks.inference.meaning.consensus import distribution
from checks.inference.meaning.definitions import renamed
from checks.inference.outline.bindings import Strength
from checks.inference.references.request import Reference, Request, derives
from checks.latex.errors import Undefined
from derive.sequential import acceptance, wald_bounds


@derives("wald bound")
def bound(request: Request) -> Iterator[Reference]:
    """A or B, by either name, or its logarithm."""
    alpha, beta = sequential.risks(request.view)
    if not request.printed.has(alpha, beta):
        raise Undefined("it is not in terms of the two risks")
    values = dict(zip(("lower", "upper"), wald_bounds(alpha, beta), strict=True))
    for name in sorted(values, reverse=request.head.name.base.upper() == "A"):
        value = sp.log(values[name]) if request.printed.has(sp.log) else values[name]
        yield Reference(value, f"Wald's {name} bound", limit=Strength.LIKELY)


@derives("boundary")
def boundary(request: Request) -> Iterator[Reference]:
    """An intercept or the slope of the two lines. The author is free to scale the statistic."""
    test = sequential.wald(request.view)
    if not request.printed.has(test.alpha, test.beta):
        yield from (Reference(sign * test.slope, "the slope of the lines", limit=Strength.POSSIBLE) for sign in (1, -1))
        return
    intercepts = {"the intercept of the acceptance line": test.lower, "the intercept of the rejection line": test.upper}
    for claim, value in intercepts.items():
        yield from (Reference(sign * value, claim, limit=Strength.POSSIBLE) for sign in (1, -1))
    if request.printed.has(sp.log):
        scaled, omitted = Slack("factor", (test.alpha, test.beta)), "It is right for some multiple of the statistic."
        yield from (Reference(v, claim, scaled, Strength.LIKELY, omitted=omitted) for claim, v in intercepts.items())


def _root(request: Request, *known: Expr) -> Symbol | None:
    """The letter for the root of Wald's equation."""
    view = request.view
    strangers = request.strangers(*known, *sequential.hypotheses(view), distribution(view).family.density)
    letters = [symbol for symbol in strangers if symbol.name not in (r"\alpha", r"\beta")]
    if len(letters) > 1:
        raise Undefined(f"${letters[0].name}$ or ${letters[1].name}$ has no part in Wald's test")
    return next(iter(letters), None)


@derives("operating characteristic")
def operating_characteristic(request: Request) -> Iterator[Reference]:
    """The chance of accepting the null hypothesis, in terms of the root h; its limit at h = 0; or a stated risk."""
    view, claim = request.view, "the operating characteristic"
    bounds = sequential.bounds(view)
    view.world.doubt("this is an approximation")
    if (h := _root(request, *bounds)) is not None:
        yield Reference(acceptance(bounds, h), claim)
    elif request.printed.has(sp.log):
        yield Reference(acceptance(bounds, S.Zero), f"{claim} where the test has no drift")
    elif request.head.arguments and (name := request.head.arguments[0].name) and name.subscript in ("0", "o", "1"):
        alpha, beta = sequential.risks(view)
        yield Reference(beta if name.subscript == "1" else 1 - alpha, f"{claim} at that hypothesis")


@derives("sample number")
def sample_number(request: Request) -> Iterator[Reference]:
    """The average sample number."""
    yield Reference(sequential.sample_number(request.view, request.head.arguments), "the average sample number")


@derives("wald root")
def wald_root(request: Request) -> Iterator[Reference]:
    """The parameter in terms of h, or h in terms of the parameter: either must solve E[exp(h z)] = 1."""
    view, head = request.view, request.head
    parameter = sequential.hypotheses(view)[0]
    stranger, gives_h = _root(request), head.key != parameter.name
    h = view.study.symbol(head.key) if gives_h else stranger
    if h is None or gives_h and (stranger is not None or not request.printed.has(parameter)):
        raise Undefined("it is not clear what this claims")
    real = Symbol(h.name, real=True)
    law = distribution(view)
    tilted = sp.exp(real * sequential.increment(view))
    mean = view.study.remember(("expectation", law, tilted), lambda: law.expectation(tilted)).expression
    power = 1 if head.power is None else view.value(head.power)

    def at(printed: Expr) -> Expr:
        return renamed(mean, {h.name: h, head.key: printed ** (S.One / power)})

    yield Reference(S.One, "a solution of Wald's equation $E[e^{hz}] = 1$", limit=Strength.LIKELY, through=at)
