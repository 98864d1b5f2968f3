"""Priors, posteriors, Bayes estimators and their risks."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial, reduce

import sympy as sp
from sympy import Expr, S

from checks.compare.domain import Slack
from checks.inference.meaning import lindley
from checks.inference.meaning.beliefs import Kernel, belief, kernel, posterior
from checks.inference.meaning.consensus import distribution
from checks.inference.meaning.hyperpriors import average, hyperprior
from checks.inference.meaning.operators import taken
from checks.inference.meaning.priors import parameters_of, prior, prior_statements, product, stated_prior
from checks.inference.meaning.ranges import depth, inside, orderings, range_of, without_zero_branch
from checks.inference.outline.bindings import Strength
from checks.inference.references.estimands import estimand
from checks.inference.references.functions import function_at
from checks.inference.references.losses import candidate_losses
from checks.inference.references.request import HANDLERS, Reference, Request, derives
from checks.latex.errors import Undefined, Unreadable
from derive.derivation import DoesNotExist
from derive.information import fisher_information
from derive.losses import ESTIMATE, SQUARED, bayes_rule
from derive.solving import solve
from derive.sums import expand_logs


@derives("prior")
def prior_density(request: Request) -> Iterator[Reference]:
    """Jeffreys' prior where it is called that; the product of earlier marginal priors; or a density with total one."""
    view = request.view
    keys = parameters_of(view.claim) if view.claim.head else set()
    symbols = tuple(map(view.study.symbol, sorted(keys)))
    if "jeffreys" in view.claim.words.said:
        family = replace(distribution(view).family, parameters=symbols)
        root = sp.sqrt(fisher_information(family).expression.det())
        limit = Strength.LIKELY if len(symbols) == 1 else Strength.POSSIBLE
        yield Reference(root, "Jeffreys' prior", Slack("factor", symbols), limit)
        for power in request.strangers(root, family.density)[:1]:
            yield Reference(
                root ** (2 * power), "a power of the information", Slack("factor", symbols), Strength.POSSIBLE
            )
        return
    marginals = {min(parameters_of(e)): e for e in reversed(prior_statements(view)) if parameters_of(e) < keys}
    if marginals.keys() == keys and keys:
        joint = reduce(product, (stated_prior(view, equation) for equation in marginals.values()))
        claim = "the product of the priors before it"
        if not request.proportional:
            yield Reference(joint.density, claim, limit=Strength.LIKELY)
        omitted = "" if request.proportional else "It leaves out a constant factor."
        yield Reference(joint.density, claim, Slack("factor", symbols), Strength.LIKELY, omitted=omitted)
    elif len(symbols) == 1 and not request.proportional:
        yield _unit_mass(request, symbols[0])


def _unit_mass(request: Request, parameter: sp.Symbol) -> Reference:
    view = request.view
    density, where = without_zero_branch(request.printed)
    conditions = orderings((*view.stated(view.claim), *where))
    low, high = range_of(parameter, conditions)
    constant = density.as_independent(parameter, as_Add=False)[0]
    if not constant.free_symbols or constant.is_Symbol and not (density / constant).has(constant):
        raise Undefined("it defines the prior")
    if high == sp.oo and density.has(sp.beta, 1 - parameter):
        high = S.One
    view.world.assume([low < high] if low.free_symbols and high.free_symbols else [])
    return Reference(
        S.One,
        "a prior density, which integrates to one",
        limit=Strength.LIKELY if density.has(sp.exp, sp.gamma, sp.beta) else Strength.POSSIBLE,
        through=lambda printed: sp.Integral(without_zero_branch(printed)[0], (parameter, low, high)),
    )


@derives("log prior")
def log_prior(request: Request) -> Iterator[Reference]:
    """The logarithm of the joint prior, up to a constant."""
    stated = prior(request.view)
    value = expand_logs(sp.log(stated.density))
    yield Reference(value, "the logarithm of the prior", Slack("term", tuple(stated.ranges)), Strength.LIKELY)


@derives("log prior derivative")
def log_prior_derivative(request: Request) -> Iterator[Reference]:
    """rho_i."""
    by = lindley.subscript_parameters(request.view, request.head.name)
    value = (
        lindley.log_prior_slope(request.view, by[0]).diff(*by[1:])
        if by[1:]
        else lindley.log_prior_slope(request.view, by[0])
    )
    yield Reference(value, f"the derivative of the log-prior by ${by[0].name}$")


@derives("posterior")
def posterior_density(request: Request) -> Iterator[Reference]:
    """The joint posterior; or, for some of the parameters, the conditional and the marginal one."""
    view = request.view
    whole = kernel(view, printed=request.head is not view.claim.head)
    named = tuple(map(view.study.symbol, view.paper.parameters_named(request.head)))
    shown = tuple(p for p in named if whole.expression.has(p)) or tuple(whole.ranges)
    ranges = {p: whole.ranges.get(p) or range_of(p, ()) for p in shown}
    view.world.assume([bound for p, interval in (whole.ranges | ranges).items() for bound in inside(p, interval)])
    others = [parameter for parameter in whole.ranges if parameter not in shown]
    claim = "the conditional posterior density" if others else "the posterior density"
    limit = Strength.LIKELY if others or ranges.keys() - whole.ranges.keys() else Strength.SURE
    if not others or request.printed.has(*others):
        yield from _densities(request, replace(whole, ranges=ranges), claim, limit)
    if others and not request.printed.has(*others):
        rest = posterior(view, replace(whole, ranges={p: whole.ranges[p] for p in others}))
        integral = taken(view, rest.normaliser())
        constant = whole.expression.as_independent(*others, as_Add=False)[0]
        yield from _densities(
            request, Kernel(constant * integral, ranges, view.world.conditions), "the marginal posterior density", limit
        )


def _densities(request: Request, found: Kernel, claim: str, limit: Strength) -> Iterator[Reference]:
    view, variables = request.view, tuple(found.ranges)
    unprinted = request.proportional or request.strangers(found.expression, *variables)

    def shape(printed: Expr) -> Expr:
        """The side without its "0 otherwise", and without a normalising integral."""
        density = without_zero_branch(printed)[0]
        return density.xreplace({i: S.One for i in density.atoms(sp.Integral) if not i.free_symbols & set(variables)})

    trimmed = without_zero_branch(request.printed)[0] != request.printed
    density = None if unprinted else posterior(view, found).density()
    if density is not None and max(depth(density.expression), depth(request.printed)) <= 1:
        through = (lambda printed: without_zero_branch(printed)[0]) if trimmed else None
        yield Reference(taken(view, density), claim, limit=limit, through=through)
    omitted = "" if unprinted else "It is right up to its normalising constant."
    through = shape if shape(request.printed) != request.printed else None
    varying = found.expression.as_independent(*variables, as_Add=False)[1]
    yield Reference(varying, claim, Slack("factor", variables), limit, through, omitted)


@derives("marginal likelihood")
def marginal_likelihood(request: Request) -> Iterator[Reference]:
    """The integral of the likelihood times the prior, or the constant that normalises a printed posterior."""
    view = request.view
    found = kernel(view, printed=view.pick("normalised", (False, True)))
    constant = found.expression.as_independent(*found.ranges, as_Add=False)[0]
    total = constant * taken(view, posterior(view, found).normaliser())
    if depth(total) > 1:
        raise Undefined("this is a multiple integral with no closed form")
    for value in (total, total / constant, 1 / total, constant / total):
        yield Reference(value, "the normalising constant of the posterior", limit=Strength.POSSIBLE)


def _under_each_loss(what: str, request: Request) -> Iterator[Reference]:
    view = request.view
    target, name = estimand(request)
    method = belief(view)
    known = sp.Tuple(target, method.expect(target), view.size)
    averaged = hyperprior(view, request.head.name, request.printed)
    known = (
        sp.Tuple(known, averaged.density, *(sp.Tuple(*ends) for ends in averaged.ranges.values()))
        if averaged
        else known
    )
    for loss, limit in dict.fromkeys(candidate_losses(request, known)):
        if limit == Strength.POSSIBLE and (averaged or not target.is_Symbol) and loss is not SQUARED:
            continue  # a guess at another loss is slow for an average, or for a function of the parameters
        rule, claim = bayes_rule(loss), f"the {what} of {name} under the loss {loss.name}"
        try:
            if rule.formula is not None:
                value, steps = method.worked(
                    partial(rule.estimator if what == "Bayes estimator" else rule.risk, target)
                )
                if averaged:
                    value, claim = average(view, averaged, value), f"{claim}, averaged over the hyperprior"
                yield Reference(value, claim, limit=limit, through=method.through, steps=(*rule.steps, *steps))
            elif method.exact and what == "Bayes estimator":
                found = method.exact.estimator(target, loss)
                if isinstance(found.expression, sp.Eq):
                    found = solve(found.expression.lhs - found.expression.rhs, ESTIMATE, view.world.conditions) or found
                if not found.expression.has(ESTIMATE):
                    yield Reference(taken(view, found), claim, limit=limit)
                elif isinstance(found.expression, sp.Eq):
                    yield _root_of(found.expression.lhs - found.expression.rhs, claim, limit)
        except (DoesNotExist, Unreadable):
            continue


def _root_of(slope: Expr, claim: str, limit: Strength) -> Reference:
    """An estimate with no closed form, by the test that the expected loss has no slope there."""
    balance = 1 + ESTIMATE * slope
    return Reference(S.One, claim, limit=limit, through=lambda estimate: balance.subs(ESTIMATE, estimate))


HANDLERS["bayes estimator"] = partial(_under_each_loss, "Bayes estimator")
HANDLERS["posterior risk"] = partial(_under_each_loss, "posterior risk")


@derives("predictive")
def predictive(request: Request) -> Iterator[Reference]:
    """The posterior mean of the density of one more observation, or of its cdf or survival function."""
    view, method = request.view, belief(request.view)
    law, letter = distribution(view), request.head.name.base
    kind = {"F": "cdf", "S": "survival", "R": "survival"}.get(letter, "density")
    if {"order statistic", "records", "other scheme"} & set(view.claim.words.around):
        view.world.doubt("it may predict an order statistic or a record", fatal=True)
    value = function_at(request, law, kind, view.study.symbol(request.head.variable))
    yield Reference(method.expect(value), f"the predictive {kind}", limit=Strength.LIKELY, through=method.through)


@derives("posterior variance")
def posterior_variance(request: Request) -> Iterator[Reference]:
    """Var[u | x]."""
    (target, name), method = estimand(request), belief(request.view)
    value, steps = method.worked(lambda expect: expect(target**2) - expect(target) ** 2)
    yield Reference(value, f"the posterior variance of {name}", through=method.through, steps=steps)


@derives("posterior mode")
def posterior_mode(request: Request) -> Iterator[Reference]:
    """Where the slope of the log-posterior is zero."""
    target, name = estimand(request)
    found = kernel(request.view)
    known = request.view.world.conditions
    if target in found.ranges and (
        root := solve(expand_logs(sp.log(found.expression), known).diff(target), target, known)
    ):
        yield Reference(taken(request.view, root), f"the posterior mode of {name}")
