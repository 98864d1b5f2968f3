"""E-Bayesian estimation: a Bayes estimator or its risk, averaged over the constants of the prior."""

from dataclasses import replace

import sympy as sp
from sympy import Expr

from checks.inference.meaning.definitions import symbols_of
from checks.inference.meaning.priors import StatedPrior, parameters_of, stated_prior
from checks.inference.meaning.ranges import depth, range_of
from checks.inference.meaning.view import View
from checks.latex.errors import Undefined
from checks.latex.tree import Name
from derive.integrals import integrate

# Papers compare three, and may print each twice.
RIVAL_HYPERPRIORS = 6


def hyperprior(view: View, name: Name, printed: Expr) -> StatedPrior | None:
    """The hyperprior that an estimate is averaged over, the one with its number first; None if it is not averaged."""
    statements = view.paper.before(view.claim, ("hyperprior",), RIVAL_HYPERPRIORS)
    shown = {symbol.name for symbol in symbols_of(printed)}
    statements = tuple(e for e in statements if shown.isdisjoint(parameters_of(e)))
    if not statements:
        return None
    if "e-bayes" not in view.claim.words.around:
        raise Undefined("it may be a hierarchical estimate, which is not derived")
    number = name.subscript.rstrip("}")[-1:]
    numbered = [e for e in statements if number.isdigit() and e.head and e.head.name.subscript == number]
    if not numbered and len(statements) > 1:
        view.world.doubt("the hyperprior is a guess")
    chosen = view.pick("hyperprior", numbered or statements)
    stated = stated_prior(view, chosen)
    conditions = [condition for equation in (chosen, *statements) for condition in view.stated(equation)]
    ranges = {constant: range_of(constant, conditions) for constant in stated.ranges}
    if any(high == sp.oo for _, high in ranges.values()):
        view.world.doubt("the range of the hyperprior may be stated elsewhere", fatal=True)
    view.world.derive_from((chosen,))
    return replace(stated, ranges=ranges)


def average(view: View, over: StatedPrior, value: Expr) -> Expr:
    """The mean of a value under a hyperprior."""

    def integrated() -> Expr:
        total = value * over.density
        for constant, (low, high) in over.ranges.items():
            total = integrate(total, constant, low, high).expression
            if total.has(sp.Integral) and constant != list(over.ranges)[-1]:
                raise Undefined("the average over the hyperprior is a multiple integral with no closed form")
        return total

    found = view.study.remember(("average", value, over.density, tuple(over.ranges.items())), integrated)
    if depth(found) > 1:
        raise Undefined("the average over the hyperprior is a multiple integral with no closed form")
    return found
