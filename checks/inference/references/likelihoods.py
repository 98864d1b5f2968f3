"""The likelihood, its derivatives, the information, and the estimates that maximise it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Literal

import sympy as sp
from sympy import Expr, S, Symbol

from checks.compare.domain import Slack
from checks.inference.meaning import lindley
from checks.inference.meaning.consensus import distribution
from checks.inference.meaning.definitions import distinct_parts, renamed, symbols_of, value_of
from checks.inference.meaning.operators import over_samples, taken
from checks.inference.meaning.populations import two_sample_log_likelihood
from checks.inference.meaning.samples import log_likelihood, log_likelihood_of, schemes
from checks.inference.meaning.view import View
from checks.inference.outline.bindings import Strength
from checks.inference.outline.heads import plain
from checks.inference.outline.sample import CENSORING
from checks.inference.references.estimands import estimand
from checks.inference.references.request import HANDLERS, Reference, Request, derives
from checks.latex.errors import Undefined
from derive.likelihood import closed_roots, log_term
from derive.reuse import reusable
from derive.sampling import INDEX
from derive.signs import sign
from derive.solving import solve
from derive.sums import canonical

# Cancelling a ratio of larger expressions than this can take minutes.
LARGEST_EQUATION = 200


def _likelihoods(request: Request, logged: bool) -> Iterator[Reference]:
    view, name = request.view, "log-likelihood" if logged else "likelihood"
    law = distribution(view)
    around = set(view.claim.words.around)
    if around & {"regression", *CENSORING}:
        view.world.doubt("the sampling scheme is a guess", fatal="other scheme" in around)
    if (both := two_sample_log_likelihood(view, law, request.printed)) is not None:
        yield from _of_two_samples(request, both, logged)
        return
    scheme = view.pick("scheme", list(schemes(view, request.printed, law)))
    if scheme.name != "complete" and "other scheme" not in around:
        view.world.doubt("the sampling scheme is a guess")
    total = log_likelihood_of(view, law, scheme, request.printed)
    if request.printed.has(view.sample[INDEX]) and not request.printed.has(sp.Sum, sp.Product):
        total = log_term(law.family, "density").subs(law.variable, view.sample[INDEX])  # one observation's share
    if "negative" in view.claim.words.said and view.pick("negative", (True, False)):
        total = -total
    value = _in_form(view, total, logged)
    every = tuple(parameter for parameter in law.family.parameters if value.has(parameter))
    unknown = tuple(p for p in every if p.name in request.head.argument_keys) or every
    estimated = tuple(p for p in unknown if p.name in view.paper.estimated) or unknown
    constant = any(not symbol.is_integer for symbol in request.strangers(value))
    # Censored and ordered samples have a combinatorial factor, which authors print or leave out as they please.
    free = constant or scheme.name != "complete" or request.printed.has(sp.factorial)
    exact = Reference(value, f"the {name} of a {scheme.name} sample")
    yield from _up_to_a_constant(request, exact, logged, (unknown, estimated) if unknown else (), announced=free)


def _of_two_samples(request: Request, total: Expr, logged: bool) -> Iterator[Reference]:
    if CENSORING.intersection(request.view.claim.words.around):
        raise Undefined("the likelihood of two censored samples is not derived")
    value = _in_form(request.view, total, logged)
    exact = Reference(value, f"the {'log-' * logged}likelihood of two samples", limit=Strength.LIKELY)
    unknown = tuple(symbol for symbol in symbols_of(value) if not symbol.is_integer)
    yield from _up_to_a_constant(request, exact, logged, (unknown,))


def _in_form(view: View, total: Expr, logged: bool) -> Expr:
    return total if logged else canonical(sp.exp(total), view.world.conditions)


def _up_to_a_constant(
    request: Request, exact: Reference, logged: bool, unknowns: Sequence[tuple[Symbol, ...]], announced: bool = False
) -> Iterator[Reference]:
    """A likelihood, and the same without what is free of each set of unknowns."""
    kind: Literal["term", "factor"] = "term" if logged else "factor"
    announced = announced or request.proportional or "constant" in request.view.claim.words.said
    if not announced:
        yield exact
    for variables in dict.fromkeys(unknowns):
        names = ", ".join(f"${variable.name}$" for variable in variables)
        omitted = "" if announced else f"It leaves out a {kind} that is free of {names}."
        yield replace(exact, slack=Slack(kind, variables), omitted=omitted)


@derives("likelihood")
def likelihood(request: Request) -> Iterator[Reference]:
    """The joint density of the sample."""
    return _likelihoods(request, logged=False)


@derives("log-likelihood")
def log_likelihood_reference(request: Request) -> Iterator[Reference]:
    """Its logarithm."""
    return _likelihoods(request, logged=True)


def _by(request: Request, order: int | None = None) -> tuple[Symbol, ...]:
    """The parameters that the left side differentiates by: from its subscript, its primes or its argument."""
    view, name = request.view, request.head.name
    if "by" in request.options:
        return tuple(map(view.study.symbol, request.options["by"].split(";")))
    if (
        name.subscript
        and name.subscript not in (view.size.name, "n", "X")
        and not (order == 2 and name.subscript == "1")
    ):
        by = lindley.subscript_parameters(view, name)
    else:
        known = lindley.parameters(view)
        named = [p for p in known if p.name in request.head.argument_keys]
        estimated = [p for p in named or known if p.name in view.paper.estimated] or named or list(known)
        by = (view.pick("parameter", estimated),) * (name.primes or order or 1) if estimated else ()
    if not by or len(by) != (order or len(by)):
        raise Undefined(f"${name.key}$ does not say which derivative it is")
    return by


def _described(by: tuple[Symbol, ...]) -> str:
    return "by " + ", ".join(f"${parameter.name}$" for parameter in by)


@derives("score")
def score(request: Request) -> Iterator[Reference]:
    """A first derivative of the log-likelihood."""
    by = _by(request, 1)
    yield Reference(lindley.derivative(request.view, by), f"the derivative of the log-likelihood {_described(by)}")


@derives("log-likelihood derivative")
def derivative(request: Request) -> Iterator[Reference]:
    """l_{12} and its kin. H and U may be the Hessian or minus it."""
    by = _by(request)
    reference = Reference(
        lindley.named_derivative(request.view, by), f"the derivative of the log-likelihood {_described(by)}"
    )
    yield reference
    if request.head.name.base in ("H", "U") and len(by) == 2 and "information" in request.view.claim.words.said:
        yield replace(reference, expression=-reference.expression, claim=f"minus {reference.claim}")


@derives("fisher information")
def information(request: Request) -> Iterator[Reference]:
    """Observed or expected, of the sample or of one observation; some authors print the Hessian itself."""
    view, by = request.view, _by(request, 2)
    observed = -lindley.derivative(view, by)
    entry = f"information {_described(by)}"
    values = [(observed, f"the observed {entry}")]
    if not request.printed.has(view.sample):
        expected = over_samples(view, "expectation", observed) if observed.has(view.sample) else observed
        size = view.size
        values = [
            (expected, f"the Fisher {entry}"),
            (sp.expand(expected / size), f"the Fisher {entry}, for one observation"),
        ]
    yield from (Reference(value, claim) for value, claim in values)
    if request.head.name.subscript and not _sign_is_settled(view):
        yield from (Reference(-value, f"minus {claim}") for value, claim in values)


def _sign_is_settled(view: View) -> bool:
    """Whether two earlier entries of the same matrix hold as the information, and not as minus it."""
    earlier = view.paper.before(view.claim, ("fisher information",), 2)
    claims = [view.standing(equation, equation.formulas[-1]).claim for equation in earlier if equation.formulas]
    return len(claims) == 2 and all(claim.startswith("the") for claim in claims)


@derives("inverse information")
def inverse_information(request: Request) -> Iterator[Reference]:
    """An entry of the inverse of minus the Hessian."""
    view = request.view
    by = lindley.subscript_parameters(view, request.head.name)
    if len(by) != 2:
        raise Undefined(f"${request.head.key}$ is not an entry of a matrix")
    row, column = map(lindley.parameters(view).index, by)
    yield Reference(lindley.covariance(view)[row, column], "an entry of the inverse information", limit=Strength.LIKELY)
    if row == column:
        yield Reference(-1 / lindley.derivative(view, by), "the reciprocal of the information", limit=Strength.LIKELY)


def _roots(view: View) -> tuple[dict[Symbol, Expr], dict[Symbol, Expr]]:
    """Each parameter's score, and the roots of those that have one in closed form, given the other parameters."""
    scores = {parameter: lindley.derivative(view, (parameter,)) for parameter in lindley.parameters(view)}
    known = view.world.conditions

    def roots() -> dict[Symbol, Expr]:
        found = {parameter: closed_roots({parameter: value}, known)[0] for parameter, value in scores.items()}
        return {parameter: root[parameter] for parameter, root in found.items() if parameter in root}

    return scores, view.study.remember(("roots", tuple(scores.items()), known), roots)


def _profiled(value: Expr, roots: dict[Symbol, Expr], keep: Symbol) -> list[Expr]:
    """An expression, and the same with the other parameters at their closed-form estimates."""
    others = {parameter.name: root for parameter, root in roots.items() if parameter != keep}
    return list(dict.fromkeys((value, renamed(value, others))))


@derives("mle")
def mle(request: Request) -> Iterator[Reference]:
    """A root of the score; or, by invariance, a function of the parameters at such roots."""
    view = request.view
    scores, roots = _roots(view)
    target, name = estimand(request)
    claim = f"the maximum likelihood estimate of {name}"
    if "unbiased" in view.claim.words.said[:1]:
        view.world.doubt("this may be an unbiased estimate instead", fatal=True)
    if target not in scores:
        yield Reference(target, claim, limit=Strength.LIKELY)
        yield Reference(renamed(target, {p.name: root for p, root in roots.items()}), claim, limit=Strength.LIKELY)
        return
    if request.printed.has(target):
        yield from _fixed_point(request, target, _profiled(scores[target], roots, target), claim)
        return
    if any(plain(symbol.name) == target.name for symbol in symbols_of(request.printed)):
        return  # it is on both sides, and only the reading above makes sense of that
    if target in roots:
        yield from (Reference(v, claim) for v in _profiled(roots[target], roots, target) if not v.has(target))
    for parameter, value in scores.items():
        if parameter != target and (root := solve(value, target, view.world.conditions)):
            yield Reference(root.expression, f"{claim}, from the score of ${parameter.name}$", limit=Strength.POSSIBLE)
    if target not in roots and scores[target].has(view.sample):
        yield Reference(
            S.One, claim, limit=Strength.LIKELY, through=lambda root: _balance(scores[target], target, root)
        )


def _balance(score: Expr, parameter: Symbol, root: Expr) -> Expr:
    """One where the score is zero."""
    return 1 + renamed(parameter * score, {parameter.name: root})


def _fixed_point(request: Request, parameter: Symbol, scores: list[Expr], claim: str) -> Iterator[Reference]:
    """An equation p = g(p) that adds a multiple of the score to p, or moves its term in 1/p to one side."""
    for value in scores:
        if (factor := _ratio(request.printed - parameter, value)) is not None:
            yield Reference(parameter + factor * value, f"an equation for {claim}", limit=Strength.POSSIBLE)
        terms = sp.Add.make_args(sp.expand_mul(value))
        moved = sp.Add(*(term for term in terms if not (term * parameter).has(parameter)))
        if moved != 0 and moved != value:
            yield Reference(moved * parameter / (moved - value), f"an equation for {claim}", limit=Strength.LIKELY)


@derives("likelihood equation")
def likelihood_equation(request: Request) -> Iterator[Reference]:
    """A multiple of a score, with the other side of the equation moved over. `printed` is the difference of sides."""
    view = request.view
    scores, roots = _roots(view)
    forms = [(parameter, form) for parameter, value in scores.items() for form in _profiled(value, roots, parameter)]
    for parameter, form in forms:
        if (factor := _ratio(request.printed, form)) is not None:
            yield Reference(factor * form, f"the likelihood equation for ${parameter.name}$", limit=Strength.POSSIBLE)
    counts = [symbol for symbol in symbols_of(log_likelihood(view)) if symbol.is_integer]
    for parameter, form in forms:
        claim = f"the likelihood equation for ${parameter.name}$"
        yield from (
            Reference(v, claim, limit=Strength.LIKELY) for v in _as_polynomial(form, request.printed, parameter)
        )
    forms.sort(key=lambda pair: abs(sp.count_ops(pair[1]) - sp.count_ops(request.printed)))  # the most alike first
    for factor, side, (parameter, form) in product((S.One, *(1 / count for count in counts), *scores), (1, -1), forms):
        yield Reference(side * factor * form, f"the likelihood equation for ${parameter.name}$", limit=Strength.LIKELY)


@reusable
def _as_polynomial(score: Expr, printed: Expr, parameter: Symbol) -> list[Expr]:
    """A rational score with its denominators cleared, scaled to have the printed first coefficient or the last."""
    pair = sp.Tuple(score, printed)
    if sp.count_ops(pair) > LARGEST_EQUATION or any(total.has(parameter) for total in pair.atoms(sp.Sum)):
        return []
    names = {total: sp.Dummy() for total in sp.ordered(pair.atoms(sp.Sum))}
    cleared = sp.together(score.xreplace(names)).as_numer_denom()[0].as_poly(parameter)
    shown = printed.xreplace(names).as_poly(parameter)
    if cleared is None or shown is None or shown.degree() < 2:
        return []
    scales = dict.fromkeys(sp.cancel(shown.coeffs()[end] / cleared.coeffs()[end]) for end in (0, -1))
    back = {name: total for total, name in names.items()}
    return [sp.expand(k * cleared.as_expr()).xreplace(back) for k in scales if not k.atoms(sp.Add)]


@reusable
def _ratio(first: Expr, second: Expr) -> Expr | None:
    """first / second, if that is a product whose factors cannot vanish: the two are then zero together."""
    if len(distinct_parts(first)) + len(distinct_parts(second)) > LARGEST_EQUATION:
        return None
    pair = sp.Tuple(canonical(first), canonical(second))
    names = {total: sp.Dummy() for total in sp.ordered(pair.atoms(sp.Sum))}
    top, bottom = pair.xreplace(names)
    if bottom == 0 or sp.count_ops(pair) > LARGEST_EQUATION or not _may_be_product(top / bottom, [*names.values()]):
        return None
    ratio = sp.factor_terms(sp.cancel(top / bottom))
    brackets = (factor.as_base_exp()[0] for factor in sp.Mul.make_args(ratio))
    if ratio == 0 or any(terms.has(*names.values()) for terms in ratio.atoms(sp.Add)):
        return None
    if any(bracket.is_Add and not sign(bracket) for bracket in brackets):
        return None
    return ratio.xreplace({name: total for total, name in names.items()})


def _may_be_product(ratio: Expr, sums: Sequence[Symbol]) -> bool:
    """A quick test, in floats, that a ratio is a power of each sum: then r(2s) r(s/2) = r(s)^2."""
    inputs = sp.ordered({*symbols_of(ratio), *ratio.atoms(sp.Indexed)})
    point = {name: sp.Float(0.9 - 0.7 / (place + 2)) for place, name in enumerate(inputs)}
    values = [ratio.xreplace(point | {s: point.get(s, 1) * k for s in sums}) for k in (2, 0.5, 1)]
    return not all(value.is_Float for value in values) or math.isclose(values[0] * values[1], values[2] ** 2)


@derives("moment estimator")
def moment_estimator(request: Request) -> Iterator[Reference]:
    """The value of the one unknown at which the mean is the sample's."""
    view = request.view
    law, (target, name) = distribution(view), estimand(request)
    mean, size, index = taken(view, law.expectation(law.variable)), view.size, view.study.symbol("i")
    if not isinstance(target, Symbol) or mean.has(sp.Integral) or request.printed.has(target):
        raise Undefined("the moment equation has no closed form")
    average = sp.Sum(view.sample[index], (index, 1, size)) / size
    limit = Strength.LIKELY if len(law.family.parameters) == 1 else Strength.POSSIBLE
    claim = f"the moment estimate of {name}"
    yield Reference(average, claim, limit=limit, through=lambda estimate: renamed(mean, {target.name: estimate}))


def _error_moment(order: int, claim: str, request: Request) -> Iterator[Reference]:
    """E[(estimator - parameter)^order], over samples."""
    view, arguments = request.view, request.head.arguments
    name = arguments[0].name if len(arguments) == 1 else None
    definitions = view.paper.glossary.definitions(name, view.claim) if name else ()
    if not (name and definitions and (key := view.paper.parameter_under(name))):
        raise Undefined("the estimator is not given as a function of the sample")
    error = value_of(view, definitions[0]) - view.study.symbol(key)
    yield Reference(over_samples(view, "expectation", error**order), f"{claim} of ${name.key}$")


HANDLERS["bias"] = partial(_error_moment, 1, "the bias")
HANDLERS["mse"] = partial(_error_moment, 2, "the mean squared error")


@derives("likelihood ratio")
def likelihood_ratio(request: Request) -> Iterator[Reference]:
    """The ratio of the likelihoods at two values of a parameter, or its logarithm; of the sample or of one value."""
    view = request.view
    law = distribution(view)
    shown = symbols_of(request.printed)
    for parameter in law.family.parameters:
        values = [symbol for symbol in shown if symbol.name.startswith(parameter.name + "_")]
        if len(values) == 2:
            null, other = sorted(values, key=lambda symbol: symbol.name[-2] not in "0o")
            of_sample = request.printed.has(view.sample)
            if of_sample and request.printed.has(sp.Sum, sp.Product):
                total = log_likelihood_of(view, law, next(schemes(view, request.printed, law)), S.Zero)
            else:
                total = log_term(law.family, "density")
                total = total.subs(law.variable, view.sample[INDEX]) if of_sample else total
            difference = total.subs(parameter, other) - total.subs(parameter, null)
            for value in (difference, -difference):
                yield Reference(value, "the log-likelihood ratio", limit=Strength.LIKELY)
                yield Reference(sp.exp(value), "the likelihood ratio", limit=Strength.LIKELY)
