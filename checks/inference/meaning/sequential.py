"""Wald's sequential test: its two hypotheses, its increment, its bounds and its average sample number."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp
from sympy import Expr, S, Symbol

from checks.inference.meaning.consensus import distribution
from checks.inference.meaning.definitions import right_side, symbols_of
from checks.inference.meaning.view import View
from checks.latex.errors import Undefined
from checks.latex.tree import Name, Node
from derive.likelihood import log_term
from derive.sequential import Wald, final_log_ratio, wald_bounds


def is_sequential(view: View) -> bool:
    """Whether the claim stands in the account of a sequential test."""
    return "sequential" in view.claim.words.around and not view.literal


def hypotheses(view: View) -> tuple[Symbol, Symbol, Symbol]:
    """The parameter under test, its null value and its alternative one."""
    for parameter in distribution(view).family.parameters:
        null, other = (Name(parameter.name, digit).key for digit in "01")
        if {null, other} <= view.paper.hypothesised:
            return parameter, view.study.symbol(null), view.study.symbol(other)
    raise Undefined("the two values of the parameter that the test decides between are not named")


def increment(view: View) -> Expr:
    """The log of one observation's likelihood ratio."""
    parameter, null, other = hypotheses(view)
    term = log_term(distribution(view).family, "density")
    return term.subs(parameter, other) - term.subs(parameter, null)


def risks(view: View) -> tuple[Symbol, Symbol]:
    """The probabilities of the two errors."""
    if not {r"\alpha", r"\beta"}.isdisjoint(parameter.name for parameter in distribution(view).family.parameters):
        raise Undefined(r"$\alpha$ or $\beta$ is a parameter, so the risks of the test are not known by name")
    alpha, beta = view.study.symbol(r"\alpha"), view.study.symbol(r"\beta")
    view.world.assume([alpha + beta < 1])
    return alpha, beta


def wald(view: View) -> Wald:
    """The test, for an exponential family."""
    parameter, null, other = hypotheses(view)
    family = distribution(view).family
    return Wald(replace(family, parameters=(parameter,)), null, other, *risks(view))


def bounds(view: View) -> tuple[Expr, Expr]:
    """The lower and the upper bound on the likelihood ratio, as the paper has them. Some authors exchange A and B."""
    if not {"A", "B"} & set(view.paper.glossary.reach(view.claim)):
        return wald_bounds(*risks(view))
    lower, upper = (view.value(Node("name", 0, 0, name=Name(key))) for key in view.pick("bounds", ("BA", "AB")))
    return lower, upper


def expectation(view: View, function: Expr) -> Expr:
    """The mean of a function of one observation."""
    law = distribution(view)
    found = view.study.remember(("expectation", law, function), lambda: law.expectation(function))
    view.world.assume(found.conditions)
    return found.expression


def sample_number(view: View, at: Sequence[Node]) -> Expr:
    """Wald's approximation to E[N]: at any parameter, under a hypothesis that `at` names, or with no drift."""
    view.world.doubt("this is an approximation")
    (parameter, null, other), (lower, upper), z = hypotheses(view), bounds(view), increment(view)
    scripts = {node.name.subscript for part in at for node in part.walk() if node.name} | {part.value for part in at}
    named = [case for case, marks in (("null", {"0", "o"}), ("other", {"1"})) if marks & scripts]
    case = view.pick("sample number", named or ["any", "no drift", "null", "other"])
    if case == "no drift":
        value = -sp.log(lower) * sp.log(upper) / expectation(view, sp.expand(z**2))
        return value.subs(parameter, _without_drift(view)) if view.pick("at no drift", (True, False)) else value
    if case == "any":
        accept, truth = _characteristic(view), parameter
    else:
        accept, truth = (1 - risks(view)[0], null) if case == "null" else (risks(view)[1], other)
    return final_log_ratio((lower, upper), accept) / expectation(view, z).subs(parameter, truth)


def _without_drift(view: View) -> Expr:
    parameter = hypotheses(view)[0]
    drift = sp.expand(expectation(view, increment(view)))
    slope = drift.diff(parameter)
    if slope == 0 or slope.has(parameter):
        raise Undefined("the parameter at which the test has no drift has no closed form")
    return -drift.subs(parameter, S.Zero) / slope


def _characteristic(view: View) -> Expr:
    """The operating characteristic, as the paper printed it for any value of the parameter."""
    parameter = hypotheses(view)[0]
    for equation in view.paper.before(view.claim, ("operating characteristic",), 4):
        if (
            equation.head
            and equation.head.variable == parameter.name
            and symbols_of(value := right_side(view, equation))
        ):
            return value
    raise Undefined("the paper gives no operating characteristic before this")
