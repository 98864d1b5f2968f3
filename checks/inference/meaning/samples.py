"""The likelihood: the sampling scheme that a formula shows, and the log-likelihood that later results come from."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp
from sympy import Expr, S, Symbol
from sympy.logic.boolalg import Boolean

from checks.inference.meaning.consensus import distribution
from checks.inference.meaning.definitions import literal_view, places_to_read, right_side, symbols_of
from checks.inference.meaning.distributions import Distribution
from checks.inference.meaning.ranges import inside
from checks.inference.meaning.view import View
from checks.inference.meaning.worlds import World
from checks.inference.outline.equations import Equation
from checks.inference.outline.paper import LIKELIHOODS
from checks.inference.outline.sample import CENSORING
from checks.latex.errors import Unreadable
from derive import likelihood, sampling
from derive.derivation import Step
from derive.sampling import INDEX, Scheme
from derive.sums import expand_logs

# How many printed likelihoods back a result may come from: a general form, its special case and their logarithm.
RIVAL_LIKELIHOODS = 3


def schemes(view: View, printed: Expr, law: Distribution) -> Iterator[Scheme]:
    """The ways of sampling that fit the sums and the symbols of a formula, the likeliest first."""
    sample, size = view.sample, view.size
    runs = [op.limits[0][1:] for op in sp.ordered(printed.atoms(sp.Sum, sp.Product)) if op.has(sample)]
    first, last = next((run for run in runs if run[1] != size), runs[0] if runs else (S.One, size))
    names = {parameter.name for parameter in law.family.parameters}
    others = [b for b in sp.ordered(printed.atoms(sp.IndexedBase)) if b != sample and b.name not in names]
    if "records" in view.claim.words.around:
        number = next(iter(symbols_of(last)), last)
        yield from (sampling.records(number, "survival"), sampling.records(number, "cdf"))
    for sequence in others:
        counted = [sampling.progressive(size, last, sequence), sampling.right_censored(last, sequence)]
        yield from counted if sequence.name.isupper() or "progressive" in view.claim.words.around else counted[::-1]
    if last != size and printed.has(size):
        strangers = [
            s for s in symbols_of(printed) if s.name not in names and not (s.is_integer or (first + last).has(s))
        ]
        yield from (sampling.type_one(size, last, time) for time in strangers if first == 1)
        yield sampling.type_two(size, last) if first == 1 else sampling.doubly_censored(size, first, last)
        yield sampling.complete(size)
    else:
        yield sampling.complete(last)


def log_likelihood_of(view: View, law: Distribution, scheme: Scheme, printed: Expr) -> Expr:
    """The log-likelihood of a sample. A parameter that is printed with an index varies with the observation."""
    family, sample = law.family, view.sample
    varying = {p: b[INDEX] for p in family.parameters for b in printed.atoms(sp.IndexedBase) if b.name == p.name}
    view.world.assume((*scheme.conditions, *inside(sample[INDEX], family.support)))
    if varying:
        term = likelihood.log_term(family, "density").subs(family.variable, sample[INDEX]).xreplace(varying)
        return sp.Sum(term, (INDEX, 1, scheme.size))
    return likelihood.log_likelihood(family, scheme, sample)


def log_likelihood(view: View) -> Expr:
    """The log-likelihood that the claim in view starts from: a printed one, or else the model's."""
    value = view.world.remember("log-likelihood", lambda: _log_likelihood(view))
    view.world.show(Step("The log-likelihood is this.", value))
    return value


def _log_likelihood(view: View) -> Expr:
    printed = [e for e in view.paper.before(view.claim, LIKELIHOODS, RIVAL_LIKELIHOODS) if e.formulas]
    printed = [e for e in printed if "qualified" not in e.words.said]  # a profile likelihood, say, is not the one
    source = view.pick("likelihood", [*printed, None])
    if source is None:
        return _from_the_model(view, printed)
    value = right_side(replace(view, equation=view.claim, trail=()), source)
    standings = [view.standing(source, place) for place in source.formulas]
    if view.paper.laws_for(source) and not any(standing.confirmed or standing.refuted for standing in standings):
        view.world.doubt(f"the likelihood of ({source.title}) is not settled")
    _assume_support(view)
    return expand_logs(value if view.paper.kind_of(source) == "log-likelihood" else sp.log(value))


def _from_the_model(view: View, printed: list[Equation]) -> Expr:
    law, around = distribution(view), set(view.claim.words.around)
    try:
        shown = literal_view(view, view.claim, view.claim).read(places_to_read(view.claim)[0])
    except (Unreadable, IndexError):
        shown = S.Zero
    scheme = next(schemes(view, shown, law))
    if printed or around & {"regression", *CENSORING}:
        view.world.doubt("the sampling scheme is a guess", fatal=bool(printed))
    return log_likelihood_of(view, law, scheme, shown)


def _assume_support(view: View) -> None:
    """The observations lie in the support, and the parameters in their ranges."""
    view.world.assume(known_conditions(view))


def known_conditions(view: View) -> tuple[Boolean, ...]:
    """What the likeliest distribution says of its parameters and of the observations."""
    law = likeliest_distribution(view)
    return (*law.conditions, *inside(view.sample[INDEX], law.family.support)) if law else ()


def likeliest_distribution(view: View) -> Distribution | None:
    """The distribution that the claim is most likely about, without opening the question in this world."""

    def first() -> Distribution | None:
        try:
            return distribution(View.of(view.study, World(), view.claim))
        except Unreadable:
            return None

    return None if view.literal else view.study.remember(("likeliest", view.claim), first)


def unknowns(view: View, function: Expr) -> tuple[Symbol, ...]:
    """The parameters of a likelihood, in the order in which the paper lists them."""
    present = {symbol.name: symbol for symbol in symbols_of(function)}
    heads = [e.head for e in view.paper.before(view.claim, LIKELIHOODS, RIVAL_LIKELIHOODS) if e.head]
    declared = [key for head in heads for key in head.argument_keys if key in present and not present[key].is_integer]
    vectors = [key for key in view.paper.vector_before(view.claim) if key in present]
    of_laws = [key for law in view.paper.laws_for(view.claim) for key in law.parameters if key in present]
    numbered = [key for key in view.paper.parameters if key in present and key.endswith(("_{1}", "_{2}"))]
    keys = dict.fromkeys([*vectors, *declared, *of_laws, *numbered]) or [key for key in present if key.startswith("\\")]
    return tuple(present[key] for key in keys if key != view.size.name)
