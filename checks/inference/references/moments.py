"""Expectations under a distribution: moments, measures of shape, residual life, entropies, stress and strength."""

from collections.abc import Callable, Iterator
from functools import partial

import sympy as sp
from sympy import Expr, S, Symbol

from checks.inference.meaning.consensus import distribution
from checks.inference.meaning.definitions import renamed
from checks.inference.meaning.distributions import Distribution
from checks.inference.meaning.operators import RANDOM_VARIABLES, taken
from checks.inference.meaning.populations import declared_parameters
from checks.inference.meaning.ranges import inside
from checks.inference.outline.bindings import Strength
from checks.inference.outline.equations import Equation
from checks.inference.outline.heads import operator_of
from checks.inference.references.functions import function_at, inverse_at
from checks.inference.references.request import HANDLERS, Reference, Request, derives
from checks.latex.errors import Undefined
from derive.sums import log_of

Moments = Callable[[Expr], Expr]


def central(moment: Moments, order: int) -> Expr:
    """A central moment, from the raw ones."""
    return sp.Add(*(sp.binomial(order, k) * moment(S(k)) * (-moment(S.One)) ** (order - k) for k in range(order + 1)))


# Each summary in terms of the raw moments, with the other conventions for it after the usual one.
SUMMARIES: dict[str, Callable[[Moments], tuple[Expr, ...]]] = {
    "mean": lambda m: (m(S.One),),
    "variance": lambda m: (central(m, 2),),
    "standard deviation": lambda m: (sp.sqrt(central(m, 2)),),
    "coefficient of variation": lambda m: tuple(k * sp.sqrt(central(m, 2)) / m(S.One) for k in (1, 100)),
    "index of dispersion": lambda m: (central(m, 2) / m(S.One),),
    "skewness": lambda m: (central(m, 3) / central(m, 2) ** (S(3) / 2), central(m, 3) ** 2 / central(m, 2) ** 3),
    "kurtosis": lambda m: tuple(central(m, 4) / central(m, 2) ** 2 - k for k in (0, 3)),
    "harmonic mean": lambda m: (1 / m(-S.One), m(-S.One)),
}
# Names such as skewness cover many measures, some of them built on quantiles.
_LOOSELY_NAMED = ("skewness", "kurtosis", "harmonic mean", "index of dispersion")


def _raw(request: Request, law: Distribution) -> Moments:
    def moment(order: Expr) -> Expr:
        found = request.view.study.remember(("moment", law, order), lambda: law.expectation(law.variable**order))
        return taken(request.view, found)

    return moment


def _summary(kind: str, request: Request) -> Iterator[Reference]:
    limit = Strength.LIKELY if kind in _LOOSELY_NAMED else Strength.SURE
    for value in SUMMARIES[kind](_raw(request, distribution(request.view))):
        yield Reference(value, f"the {kind}", limit=limit)


HANDLERS.update({kind: partial(_summary, kind) for kind in SUMMARIES})


def _order(request: Request, law: Distribution, *known: Expr) -> Expr:
    """The order of a moment: the subscript, or else the letter that the distribution does not have."""
    script = request.head.name.subscript
    if script.isdigit():
        return S(int(script[:2]))
    if len(script) == 1 and script.islower():
        return request.view.study.symbol(script)
    return next(iter(request.strangers(law.family.density, *known)), S.One)


@derives("moment")
def moment(request: Request) -> Iterator[Reference]:
    """E[X^r]. Without a prime, the letter mu often stands for a central moment."""
    law = distribution(request.view)
    order = _order(request, law)
    yield Reference(_raw(request, law)(order), f"the moment of order ${sp.latex(order)}$")
    if not request.head.name.primes:
        yield from central_moment(request)
    if "other moment" in request.view.claim.words.said:
        request.view.world.doubt("this may be another kind of moment", fatal=True)


@derives("central moment")
def central_moment(request: Request) -> Iterator[Reference]:
    """E[(X - mean)^r]."""
    law = distribution(request.view)
    order, raw = _order(request, law), _raw(request, law)
    if order == 1:
        return
    claim = f"the central moment of order ${sp.latex(order)}$"
    if order.is_Integer:
        yield Reference(central(raw, int(order)), claim)
    elif order.is_integer:
        yield Reference(law.mass((law.variable - raw(S.One)) ** order * law.family.density), claim)


def _transform(sign: int, claim: str, request: Request) -> Iterator[Reference]:
    law = distribution(request.view)
    shown, argument = request.argument(law.family.density), sp.Dummy("s", positive=True)
    found = law.expectation(sp.exp(sign * argument * law.variable)).at(
        {argument: shown} if shown != law.variable else {}
    )
    if shown == law.variable:
        spare = Symbol(r"\xi_{1}", **shown.assumptions0)
        found = found.mapped(lambda formula: formula.xreplace({shown: spare})).at({argument: shown})
    yield Reference(taken(request.view, found), claim)


HANDLERS["mgf"] = partial(_transform, 1, "the moment generating function")
HANDLERS["laplace transform"] = partial(_transform, -1, "the Laplace transform")


@derives("pgf")
def probability_generating_function(request: Request) -> Iterator[Reference]:
    """E[s^X]."""
    law = distribution(request.view)
    shown = request.argument(law.family.density)
    if not law.discrete or shown == law.variable:
        raise Undefined("the paper gives no discrete distribution for this to be derived from")
    request.view.world.assume([shown < 1])
    yield Reference(taken(request.view, law.expectation(shown**law.variable)), "the probability generating function")


def _partial_moments(request: Request, law: Distribution, order: Expr, end: Expr) -> tuple[Callable[[], Expr], ...]:
    """The integrals of x^order f(x) below and above a point."""
    cut = sp.Dummy("t", **law.variable.assumptions0)
    request.view.world.assume(inside(end, law.family.support))
    integrand = law.variable**order * law.family.density

    def part(**ends: Expr) -> Expr:
        found = law.total(integrand, **ends)
        request.view.world.assume([condition.subs(cut, end) for condition in found.conditions])
        return found.expression.subs(cut, end)

    return partial(part, high=cut), partial(part, low=cut)


def _time(request: Request, law: Distribution) -> Symbol:
    if law.discrete:
        raise Undefined("conventions for this differ for a discrete distribution")
    return request.argument(law.family.density, default=law.variable)


@derives("incomplete moment")
def incomplete_moment(request: Request) -> Iterator[Reference]:
    """The lower incomplete moment; some authors mean the upper one."""
    law = distribution(request.view)
    time = _time(request, law)
    below, above = _partial_moments(request, law, _order(request, law, time), time)
    yield Reference(below(), "the incomplete moment")
    yield Reference(above(), "the upper incomplete moment", limit=Strength.LIKELY)


@derives("mean residual life")
def mean_residual_life(request: Request) -> Iterator[Reference]:
    """E[X - t | X > t]."""
    law = distribution(request.view)
    time = _time(request, law)
    above = _partial_moments(request, law, S.One, time)[1]
    yield Reference(above() / function_at(request, law, "survival", time) - time, "the mean residual life")


@derives("mean inactivity time")
def mean_inactivity_time(request: Request) -> Iterator[Reference]:
    """E[t - X | X <= t]; the mean past lifetime may mean E[X | X <= t]."""
    law = distribution(request.view)
    time = _time(request, law)
    past = _partial_moments(request, law, S.One, time)[0]() / function_at(request, law, "cdf", time)
    yield Reference(time - past, "the mean inactivity time")
    yield Reference(past, "the mean past lifetime", limit=Strength.POSSIBLE)


@derives("mean deviation")
def mean_deviation(request: Request) -> Iterator[Reference]:
    """E|X - m|, about the mean and about the median."""
    law = distribution(request.view)
    mean = _raw(request, law)(S.One)
    middle = inverse_at(request, law, S.Half, "")
    centres = {"mean": mean} | ({} if middle.through else {"median": middle.expression})
    for name, centre in centres.items():
        below = _partial_moments(request, law, S.One, centre)[0]()
        value = mean - 2 * below + centre * (2 * function_at(request, law, "cdf", centre) - 1)
        yield Reference(value, f"the mean deviation about the {name}", limit=Strength.LIKELY)


def _inequality_curve(kind: str, request: Request) -> Iterator[Reference]:
    """The share of the mean below a point, as a function of that point or of its probability."""
    law = distribution(request.view)
    shown, mean = _time(request, law), _raw(request, law)(S.One)
    if shown.name in ("p", "q", "u"):
        inverse = inverse_at(request, law, shown, "")
        if inverse.through:
            raise Undefined("the quantile function has no closed form")
        point, level = inverse.expression, shown
    else:
        point, level = shown, function_at(request, law, "cdf", shown)
    share = _partial_moments(request, law, S.One, point)[0]() / mean
    yield Reference(share if kind == "Lorenz" else share / level, f"the {kind} curve", limit=Strength.LIKELY)


HANDLERS.update({f"{kind.lower()} curve": partial(_inequality_curve, kind) for kind in ("Lorenz", "Bonferroni")})


@derives("entropy")
def entropy(request: Request) -> Iterator[Reference]:
    """E[-log f(X)]."""
    law = distribution(request.view)
    value = taken(request.view, law.expectation(-log_of(law.family.density, law.conditions)))
    yield Reference(value, "the Shannon entropy", limit=Strength.LIKELY)


def _power_entropy(kind: str, request: Request) -> Iterator[Reference]:
    law = distribution(request.view)
    order = next(iter(request.strangers(law.family.density)), None)
    if order is None:
        raise Undefined("the order of this entropy is not printed")
    request.view.world.assume([sp.Ne(order, 1)])
    total = taken(request.view, law.total(law.family.density**order))
    value = sp.log(total) / (1 - order) if kind == "Rényi" else (1 - total) / (order - 1)
    yield Reference(value, f"the {kind} entropy", limit=Strength.SURE if kind == "Rényi" else Strength.LIKELY)


HANDLERS["renyi entropy"] = partial(_power_entropy, "Rényi")
HANDLERS["tsallis entropy"] = partial(_power_entropy, "Tsallis")


@derives("stress-strength")
def stress_strength(request: Request) -> Iterator[Reference]:
    """P(stress < strength), for two members of the family."""
    view = request.view
    law = distribution(view)
    stress, strength = (_parameters_of(request, law, place) for place in (0, 1))
    if stress == strength:
        raise Undefined("the parameters of the stress and of the strength are not told apart")
    value = renamed(law.family.density, strength) * renamed(taken(view, law.cdf()), stress)
    view.world.assume([renamed(condition, own) for condition in law.conditions for own in (stress, strength)])
    yield Reference(taken(view, law.total(value)), "the stress-strength reliability")


def _parameters_of(request: Request, law: Distribution, place: int) -> dict[str, Expr]:
    r"""The parameters of the event's smaller (0) or larger (1) variable: from `X \sim D(a, b)`, or by number."""
    view = request.view
    declarations = {e.nodes[0].bare().key: e for e in view.paper.before(view.claim, ("declaration",), 2)}
    letters = _event_letters(view.claim, *view.paper.nearby(view.claim))
    view.study.consultations.read(*view.paper.nearby(view.claim))
    names = list(view.paper.laws_for(view.claim)[0].parameters)
    declared = letters and all(letter in declarations for letter in letters)
    if declared and (own := declared_parameters(view, declarations[letters[place]])):
        return own
    numbers = tuple(letter[-2] for letter in letters if letter[-2:] in ("1}", "2}"))
    if len(numbers) < 2:
        view.world.doubt("which parameters are the strength's is a guess")
        numbers = view.pick("strength", (("2", "1"), ("1", "2")))
    shown = {key for equation in (view.claim, *view.paper.nearby(view.claim)) for key in equation.keys}
    return {name: view.study.symbol(key) for name in names if (key := f"{name}_{{{numbers[place]}}}") in shown}


def _event_letters(*equations: Equation) -> tuple[str, ...]:
    """The smaller and the larger variable of the first event such as P(Y < X)."""
    for call in (
        node for e in equations for tree in e.nodes for node in tree.walk() if operator_of(node) == "probability"
    ):
        event = call.children[1].children[0].bare()
        keys = tuple(side.bare().key for side in event.children)
        if len(keys) == 2 and all(key[:1] in RANDOM_VARIABLES for key in keys):
            return keys if event.ops[0][0] == "<" else keys[::-1]
    return ()
