"""Priors, the exact posterior, and the estimators that come from it."""

from dataclasses import replace

import sympy as sp
from sympy import Expr, Symbol

from checks.quantities.registry import BAYESIAN, quantity
from checks.quantities.roots import as_value
from checks.quantities.workbench import Workbench
from derive import bayes, information, losses
from derive.conditions import between
from derive.derivation import Derivation, DoesNotExist, Step
from derive.errors import InputError
from derive.integrals import integrate
from derive.likelihood import known_of_sample
from derive.losses import ESTIMATE, SQUARED, Loss
from derive.model import Family
from derive.posterior import Posterior
from derive.sums import log_of
from derive.tidy import tidy
from derive.transforms import transformed

IMPROPER = Step("This prior is improper, so its constant factor is arbitrary.")
DENSITY = {"droppable": "factor", "normalised": True}
FROM_POSTERIOR = {"setting": BAYESIAN, "builds_on": ("posterior",), "of_unknown": True}


def _integrated_out(bench: Workbench, density: Expr, parameters: tuple[Symbol, ...]) -> Derivation:
    ranges, known = bayes.parameter_ranges(bench.model), bayes.prior_of(bench.model).conditions
    found = Derivation(density)
    for parameter in reversed(parameters):
        step = integrate(found.expression, parameter, *ranges[parameter], (*known, *found.conditions))
        found = Derivation(step.expression, (*found.conditions, *step.conditions), (*found.steps, *step.steps))
    return found


def _unknown(bench: Workbench, name: Expr) -> Symbol:
    if name not in bench.parameters:
        raise InputError(f"${name}$ is not one of the family's unknowns")
    return name


@quantity("prior", "the prior density", setting=BAYESIAN, aliases=("prior density",), **DENSITY)
def prior(bench: Workbench, of: Expr | None = None) -> Derivation:
    """With `of`, the prior of that parameter given those before it. An improper prior is left as it is."""
    density, parameters = bayes.prior_of(bench.model).density, bench.parameters
    place = 0 if of is None else parameters.index(_unknown(bench, of))
    try:
        kernel = density if of is None else _integrated_out(bench, density, parameters[place + 1 :]).expression
        mass = _integrated_out(bench, kernel, parameters if of is None else (of,))
    except DoesNotExist:
        kernel = density if of is None else density.as_independent(of, as_Add=False)[1]
        return Derivation(kernel, steps=(IMPROPER,))
    steps = (
        *mass.steps,
        Step("Divide the kernel of the prior by its integral.", sp.Mul(kernel, 1 / mass.expression, evaluate=False)),
    )
    return Derivation(tidy(kernel / mass.expression, mass.conditions), mass.conditions, steps)


@quantity("log-prior", "the logarithm of the prior", setting=BAYESIAN, builds_on=("prior",), droppable="term")
def log_prior(bench: Workbench) -> Expr:
    return log_of(bench.value("prior"))


@quantity("jeffreys prior", "Jeffreys' prior", builds_on=("density",), droppable="factor")
def jeffreys_prior(bench: Workbench) -> Derivation:
    found = information.jeffreys_prior(bench.family)
    step = Step(
        "Take the root of the determinant of the information.", information.fisher_information(bench.family).expression
    )
    return Derivation(found.density, found.conditions, (step,))


@quantity(
    "posterior",
    "the posterior density",
    setting=BAYESIAN,
    builds_on=("likelihood", "prior"),
    aliases=("posterior density",),
    **DENSITY,
)
def posterior(bench: Workbench) -> Derivation:
    return bench.posterior.density()


@quantity("marginal posterior", "the posterior density of {of}", **DENSITY, **FROM_POSTERIOR)
def marginal_posterior(bench: Workbench, of: Expr) -> Derivation:
    return bench.posterior.marginal(_unknown(bench, of))


@quantity("conditional posterior", "the posterior density of {of} given the others", **DENSITY, **FROM_POSTERIOR)
def conditional_posterior(bench: Workbench, of: Expr) -> Derivation:
    joint = bench.posterior
    known = (*known_of_sample(bench.family, bench.model.scheme), *bayes.prior_of(bench.model).conditions)
    return Posterior.of_kernel(joint.kernel, {of: joint.ranges[_unknown(bench, of)]}, known).density()


@quantity("posterior of a transform", "the posterior density of {of}", pointwise=True, **FROM_POSTERIOR)
def posterior_of_a_transform(bench: Workbench, of: Expr) -> Derivation:
    held = [parameter for parameter in bench.parameters if of.has(parameter)]
    if len(held) != 1:
        raise InputError("`of` must be a function of one unknown")
    marginal = bench.posterior.marginal(held[0])
    law = Family(marginal.expression, held[0], (), bench.posterior.ranges[held[0]], marginal.conditions)
    found = transformed(law, of, bench.family.variable)
    density = found.density.xreplace({found.variable: bench.family.variable})
    return Derivation(density, marginal.conditions, (*marginal.steps, Step("Change the variable.", of)))


@quantity("posterior mean", "the posterior mean of {of}", aliases=("posterior expectation",), **FROM_POSTERIOR)
def posterior_mean(bench: Workbench, of: Expr) -> Derivation:
    """A function and its negative, as the reliability is in the two directions, share one derivation."""
    sign, function = sp.signsimp(of).as_coeff_Mul()
    if sign not in (1, -1):
        return bench.posterior.expectation(of)
    found = bench.posterior.expectation(function)
    return replace(found, expression=sign * found.expression, definition=sign * found.definition)


@quantity("posterior variance", "the posterior variance of {of}", **FROM_POSTERIOR)
def posterior_variance(bench: Workbench, of: Expr) -> Derivation:
    return bench.posterior.variance(of)


@quantity("posterior quantile", "the posterior quantile of {of} at {level}", **FROM_POSTERIOR)
def posterior_quantile(bench: Workbench, of: Expr, level: Expr) -> Derivation:
    found = as_value(bench.posterior.quantile(of, level), ESTIMATE)
    return replace(found, conditions=(*found.conditions, *between(sp.S.Zero, level, sp.S.One)))


@quantity("posterior median", "the posterior median of {of}", **FROM_POSTERIOR)
def posterior_median(bench: Workbench, of: Expr) -> Derivation:
    return posterior_quantile(bench, of, sp.S.Half)


@quantity("credible interval", "the equal-tailed interval for {of} with probability {level}", **FROM_POSTERIOR)
def credible_interval(bench: Workbench, of: Expr, level: Expr) -> Derivation:
    return bench.posterior.credible_interval(of, level)


@quantity("bayes estimator", "the Bayes estimator of {of} under {loss} loss", **FROM_POSTERIOR)
def bayes_estimator(bench: Workbench, of: Expr, loss: Loss = SQUARED) -> Derivation:
    if loss == SQUARED:
        mean = posterior_mean(bench, of)
        return replace(mean, steps=(*losses.bayes_rule(loss).steps, *mean.steps))
    return as_value(bench.posterior.estimator(of, loss), ESTIMATE)


@quantity("posterior risk", "the posterior risk of the Bayes estimator of {of} under {loss} loss", **FROM_POSTERIOR)
def posterior_risk(bench: Workbench, of: Expr, loss: Loss = SQUARED) -> Derivation:
    return bench.posterior.risk(of, loss)


@quantity("bayes rule", "the estimate of {of} with the least expected {loss} loss, for any expectation $E$", setting=())
def bayes_rule(bench: Workbench, of: Expr, loss: Loss = SQUARED) -> Derivation:
    rule = losses.bayes_rule(loss)
    return Derivation(rule.estimator(of, sp.Function("E", positive=True)), steps=rule.steps)
