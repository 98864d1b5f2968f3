"""Wald's sequential test, and Girshick's comparison of two samples."""

from dataclasses import replace
from functools import lru_cache

import sympy as sp
from sympy import Expr, Symbol

from checks.quantities.distribution import LAW
from checks.quantities.registry import quantity
from checks.quantities.roots import Root
from checks.quantities.workbench import Hypotheses, Workbench
from derive.derivation import Derivation, Step
from derive.errors import InputError
from derive.model import Family
from derive.sampling import SIZE
from derive.sequential import Girshick, RatioTest, Wald
from derive.signs import sign

TEST = {"setting": ("family", "test"), "builds_on": LAW}
BOUNDARIES = ("acceptance intercept", "rejection intercept", "boundary slope")
RULE = {**TEST, "builds_on": BOUNDARIES}
NO_OVERSHOOT = Step("Neglect the overshoot of the boundaries.")


@lru_cache(maxsize=16)
def _built(family: Family, stated: Hypotheses) -> RatioTest:
    if stated.second is None:
        return Wald(family, stated.null, stated.alternative, *stated.risks)
    other, variable = stated.second.parameters[0], stated.second.variable.name
    return Girshick(family, stated.null, stated.alternative, *stated.risks, other=other, variable=variable)


def _hypotheses(bench: Workbench) -> Hypotheses:
    if bench.test is None:
        raise InputError("this needs test = { null = ..., alternative = ... }")
    return bench.test


def _test(bench: Workbench) -> RatioTest:
    return _built(bench.family, _hypotheses(bench))


def _root_and_parameter(bench: Workbench) -> dict[Symbol, Expr]:
    """Wald's h in terms of the parameter, or else the parameter in terms of h."""
    test, h = _test(bench), _hypotheses(bench).root
    if root := test.h():
        return {h: root.expression}
    found = test.parameter_at(h) if isinstance(test, Wald) else None
    return {bench.parameters[0]: found.expression} if found else {}


@quantity("increment", "the log of one observation's likelihood ratio", **TEST)
def increment(bench: Workbench) -> Expr:
    return _test(bench).increment


@quantity("log-likelihood ratio", "the log of the likelihood ratio after $n$ observations", **TEST)
def log_likelihood_ratio(bench: Workbench) -> Expr:
    return _test(bench).log_ratio


@quantity("likelihood ratio", "the likelihood ratio after $n$ observations", **TEST)
def likelihood_ratio(bench: Workbench) -> Expr:
    return sp.exp(_test(bench).log_ratio)


@quantity("lower threshold", "the likelihood ratio at which the null hypothesis is accepted", **TEST)
def lower_threshold(bench: Workbench) -> Expr:
    return _test(bench).bounds[0]


@quantity("upper threshold", "the likelihood ratio at which the null hypothesis is rejected", **TEST)
def upper_threshold(bench: Workbench) -> Expr:
    return _test(bench).bounds[1]


@quantity("acceptance intercept", "the intercept of the line at which the null hypothesis is accepted", **TEST)
def acceptance_intercept(bench: Workbench) -> Expr:
    return _test(bench).lower


@quantity("rejection intercept", "the intercept of the line at which the null hypothesis is rejected", **TEST)
def rejection_intercept(bench: Workbench) -> Expr:
    return _test(bench).upper


@quantity("boundary slope", "the slope of the boundaries against $n$", **TEST)
def boundary_slope(bench: Workbench) -> Expr:
    return _test(bench).slope


def _beyond(bench: Workbench, intercept: str, side: int) -> sp.Rel:
    """That the statistic is past a boundary, on the side where the likelihood ratio is greater (1) or less (-1)."""
    test = _test(bench)
    direction = sign(test.delta, (*bench.family.conditions, *_hypotheses(bench).assumed))
    if not direction:
        raise InputError("the direction of the rule depends on the order of the hypotheses; state that under `given`")
    boundary = bench.value(intercept) + SIZE * bench.value("boundary slope")
    return (sp.Ge if direction == side else sp.Le)(test.statistic, boundary, evaluate=False)


@quantity("acceptance rule", "the rule for accepting the null hypothesis", **RULE)
def acceptance_rule(bench: Workbench) -> sp.Tuple:
    return sp.Tuple(_beyond(bench, "acceptance intercept", -1))


@quantity("rejection rule", "the rule for rejecting the null hypothesis", **RULE)
def rejection_rule(bench: Workbench) -> sp.Tuple:
    return sp.Tuple(_beyond(bench, "rejection intercept", 1))


@quantity("continuation rule", "the rule for taking another observation", **RULE)
def continuation_rule(bench: Workbench) -> sp.Tuple:
    return sp.Tuple(*(rule.negated for rule in (*acceptance_rule(bench), *rejection_rule(bench))))


@quantity("mean increment", "the mean of one observation's log-likelihood ratio", **TEST)
def mean_increment(bench: Workbench) -> Derivation:
    return _test(bench).mean_increment


@quantity("increment mgf", "the left side of Wald's equation", aliases=("wald equation",), set_to=sp.S.One, **TEST)
def increment_mgf(bench: Workbench) -> Derivation:
    return _test(bench).mgf(_hypotheses(bench).root)


@quantity("wald root", "the root other than zero of Wald's equation", **TEST)
def wald_root(bench: Workbench) -> Derivation:
    h, transform = _hypotheses(bench).root, increment_mgf(bench)
    return _test(bench).h() or Derivation(Root.of(sp.log(transform.expression) / h, h), steps=transform.steps)


@quantity("parameter at the root", "the {of} at which a given root solves Wald's equation", of_unknown=True, **TEST)
def parameter_at_the_root(bench: Workbench, of: Expr) -> Derivation:
    test, parameter = _test(bench), bench.parameters[0]
    found = test.parameter_at(_hypotheses(bench).root) if isinstance(test, Wald) else None
    found = found or Derivation(Root.of(increment_mgf(bench).expression - 1, parameter))
    return replace(found, expression=of.xreplace({parameter: found.expression}))


@quantity("operating characteristic", "the chance of accepting the null hypothesis", ties=_root_and_parameter, **TEST)
def operating_characteristic(bench: Workbench) -> Derivation:
    return Derivation(_test(bench).oc(_hypotheses(bench).root), steps=(NO_OVERSHOOT,))


@quantity("average sample number", "the average sample number", ties=_root_and_parameter, **TEST)
def average_sample_number(bench: Workbench) -> Derivation:
    drift = mean_increment(bench)
    step = Step("Divide the mean log-likelihood ratio at the end by that of one observation.", drift.expression)
    return Derivation(_test(bench).asn(_hypotheses(bench).root), drift.conditions, (NO_OVERSHOOT, step))
