"""Ways to take a posterior expectation: exactly, by Lindley's expansion, or for any distribution at all."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import sympy as sp
from sympy import Expr, S, Symbol
from sympy.logic.boolalg import Boolean

from checks.inference.meaning.definitions import places_to_read, right_side
from checks.inference.meaning.lindley import lindley_expectation
from checks.inference.meaning.priors import jacobian, prior, prior_statements
from checks.inference.meaning.ranges import Interval, depth, inside, range_of, without_zero_branch
from checks.inference.meaning.samples import known_conditions, likeliest_distribution, log_likelihood
from checks.inference.meaning.study import Standing
from checks.inference.meaning.view import View
from checks.inference.outline.equations import Equation
from checks.inference.outline.heads import operator_of
from checks.inference.outline.kinds import Stage
from checks.inference.outline.paper import NAMED_PRIORS
from checks.latex.errors import Undefined
from derive.derivation import Step
from derive.losses import EXPECTED
from derive.posterior import Posterior
from derive.sums import canonical

RIVAL_POSTERIORS = 2
# Marks for the two values of the parameters on which a formula that holds for any distribution is tested.
_POINTS = (r"\circ", r"\dagger")
_canonical = lru_cache(maxsize=256)(canonical)


@dataclass(frozen=True)
class Kernel:
    """A multiple of the posterior density."""

    expression: Expr
    ranges: dict[Symbol, Interval]
    conditions: tuple[Boolean, ...] = ()


@dataclass(frozen=True)
class Belief:
    """`expect` takes a posterior expectation. `through` is what the printed side needs to be comparable."""

    expect: Callable[[Expr], Expr]
    through: Callable[[Expr], Expr] | None = None
    exact: Posterior | None = None

    def worked(self, formula: Callable[[Callable[[Expr], Expr]], Expr]) -> tuple[Expr, tuple[Step, ...]]:
        """The value of a formula in expectations, and a step for each of them."""
        steps: dict[Step, None] = {}

        def expect(function: Expr) -> Expr:
            value = self.expect(function)
            text = "This is a posterior expectation." if self.exact else "This expectation is expanded."
            steps[Step(text, sp.Eq(EXPECTED(function), value, evaluate=False))] = None
            return value

        return formula(expect), tuple(steps)


def belief(view: View) -> Belief:
    """How posterior expectations are taken in this world."""
    claim = view.claim
    expanded = "lindley" in claim.words.around or any(side.relation == "approx" for side in claim.sides)
    methods = ["exact", "formal"] if view.paper.stage_at(claim) == Stage.BAYES or _names_a_prior(claim) else ["formal"]
    method = view.pick("expectation", ["lindley"] * expanded + methods)
    if method == "lindley":
        view.world.doubt("this is an approximation")
        return Belief(partial(lindley_expectation, view))
    if method == "formal":
        return _formal(view, len(methods) > 1)
    exact = posterior(view)
    return Belief(partial(_exactly, view, exact), exact=exact)


def _names_a_prior(claim: Equation) -> bool:
    return bool(set(NAMED_PRIORS) & set(claim.words.around))


def _exactly(view: View, exact: Posterior, function: Expr) -> Expr:
    key = ("expectation", exact, function)
    if view.world.hurried and not view.world.knows(key) and len(exact.ranges) == 1:
        limits = [(parameter, *interval) for parameter, interval in exact.ranges.items()]
        return sp.Integral(function * exact.kernel, *limits) / exact.normaliser().expression
    found = view.world.remember(key, partial(exact.expectation, function))
    if any(depth(integral) > 1 for integral in found.expression.atoms(sp.Integral)):
        raise Undefined("the posterior expectation is a multiple integral with no closed form")
    view.world.assume(found.conditions)
    return found.expression


def posterior(view: View, found: Kernel | None = None) -> Posterior:
    """The exact posterior in this world."""
    found = found or kernel(view)
    assumed = tuple(condition for condition in found.conditions if not condition.has(*found.ranges))
    key = ("posterior", found.expression, tuple(found.ranges.items()), assumed)
    return view.study.remember(key, lambda: Posterior.of_kernel(found.expression, found.ranges, assumed))


def kernel(view: View, *, printed: bool = True) -> Kernel:
    """The posterior's kernel: a `printed` posterior's if there is one, or the likelihood times a prior."""
    found = view.world.remember(("kernel", printed), partial(_kernel, view, printed))
    view.world.show(Step("Up to a constant, the posterior is this.", found.expression))
    return found


def _kernel(view: View, printed: bool) -> Kernel:
    statements = _posteriors(view) if printed else []
    latest_prior = view.paper.before(view.claim, ("prior", "prior declaration"), 1)
    own = [e for e in statements if e.section == view.claim.section][:1]
    stale = statements and latest_prior and latest_prior[0].index > statements[0].index
    source = view.pick("posterior", [None, *statements] if stale or not own else [*own, None])
    if source is not None:
        return _printed_kernel(view, source)
    if own and not stale and not (standing := _standing(view, own[0])).refuted:
        view.world.doubt("the posterior is not the one printed before this", fatal=standing.confirmed)
    stated = prior(view)
    view.world.assume(stated.conditions)
    view.world.derive_from(stated.sources)
    ranges = {parameter: _narrowed(view, parameter, interval) for parameter, interval in stated.ranges.items()}
    likelihood = _canonical(sp.exp(log_likelihood(view)), view.world.conditions)
    return Kernel(likelihood * stated.density, ranges, view.world.conditions)


def _posteriors(view: View) -> list[Equation]:
    """The latest printed posteriors; of several conditional ones, those of the parameter that the claim is about."""
    found = [e for e in view.paper.before(view.claim, ("posterior",), 2 * RIVAL_POSTERIORS) if e.formulas]
    about = view.paper.parameter_under(view.claim.head.name) if view.claim.head else ""
    return ([e for e in found if e.head and about in view.paper.parameters_named(e.head)] or found)[:RIVAL_POSTERIORS]


def _standing(view: View, equation: Equation) -> Standing:
    return view.standing(equation, places_to_read(equation)[0])


def _printed_kernel(view: View, source: Equation) -> Kernel:
    head = source.head
    assert head
    value, where = without_zero_branch(right_side(replace(view, equation=view.claim, trail=()), source))
    view.world.assume(known_conditions(view))
    if not ((standing := _standing(view, source)).confirmed or standing.refuted) and prior_statements(view):
        view.world.doubt(f"the posterior of ({source.title}) is not settled")
    view.world.derive_from((source,))
    symbols = [view.study.symbol(key) for key in view.paper.parameters_named(head)]
    symbols = [symbol for symbol in symbols if value.has(symbol)]
    if not symbols:
        raise Undefined(f"the posterior of ({source.title}) does not hold its parameter")
    conditions = (*view.stated(source), *where)
    ranges = {symbol: _narrowed(view, symbol, range_of(symbol, conditions)) for symbol in symbols}
    view.world.assume([low < high for low, high in ranges.values() if low.free_symbols and high.free_symbols])
    varying = (value * jacobian(view, source)).as_independent(*symbols, as_Add=False)[1]
    return Kernel(_canonical(varying, view.world.conditions), ranges, view.world.conditions)


def _narrowed(view: View, parameter: Symbol, interval: Interval) -> Interval:
    """A parameter's range, within what the distribution allows it: an end of the support cannot pass the data."""
    if (law := likeliest_distribution(view)) is None:
        return interval
    low, high = range_of(parameter, (*inside(parameter, interval), *law.conditions))
    if parameter in law.family.support:
        view.world.doubt("the support depends on the parameter", fatal=True)
        sample, size = view.sample, view.size
        return (low, sample[1]) if parameter == law.family.support[0] else (sample[size], high)
    return low, high


def _formal(view: View, weighted: bool) -> Belief:
    """Every integral over the parameters as a sum over two points: what holds for any two holds for the integrals."""
    view.world.doubt("the expectations were tested on a distribution with two values")
    integrates = any(node.value == "int" for tree in view.claim.nodes for node in tree.walk())
    if not (weighted or integrates or any(operator_of(node) for tree in view.claim.nodes for node in tree.walk())):
        raise Undefined("the paper gives no prior before this")
    found = kernel(view) if weighted and integrates else Kernel(S.One, {})
    keys = {parameter.name for parameter in found.ranges} or view.paper.parameters.keys() | {r"\theta"}

    def total(integrand: Expr) -> Expr:
        symbols = [symbol for symbol in integrand.free_symbols if str(symbol) in keys]
        return sp.Add(*(integrand.subs({s: _marked(s, mark) for s in symbols}) for mark in _POINTS))

    def through(printed: Expr) -> Expr:
        def covers(part: Expr) -> bool:
            return isinstance(part, sp.Integral) and {variable.name for variable in part.variables} == keys

        return printed.replace(covers, lambda integral: total(integral.function))

    return Belief(lambda function: total(function * found.expression) / total(found.expression), through)


def _marked(symbol: Symbol, mark: str) -> Symbol:
    return Symbol(f"{symbol.name}^{{{mark}}}", positive=True)
