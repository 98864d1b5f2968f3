"""Expectations, variances and probabilities: over an observation, over the sample, or over the posterior."""

from collections.abc import Callable
from functools import partial

import sympy as sp
from sympy import Expr, S, Symbol

from checks.inference.meaning import sequential
from checks.inference.meaning.beliefs import Kernel, belief, posterior
from checks.inference.meaning.consensus import distribution
from checks.inference.meaning.definitions import renamed, symbols_of
from checks.inference.meaning.distributions import Distribution
from checks.inference.meaning.priors import prior, prior_statements
from checks.inference.meaning.ranges import inside
from checks.inference.meaning.sufficiency import censored_expectation
from checks.inference.meaning.view import View
from checks.inference.outline.heads import Head, is_derivative, names_in, operator_of
from checks.inference.outline.kinds import Stage
from checks.inference.outline.sample import is_censored
from checks.latex.errors import Undefined
from checks.latex.notation import Reader
from checks.latex.tree import Name, Node
from derive import risk
from derive.derivation import Derivation
from derive.reuse import reusable
from derive.sums import expand_logs, expand_sums

RANDOM_VARIABLES = ("X", "T", "Y", "Z", "W")
_BAYESIAN = frozenset(
    {"posterior", "posterior mean", "posterior variance", "posterior risk", "bayes estimator", "loss"}
)
Expect = Callable[[Expr], Expr]


def resolve_operator(view: View, node: Node, reader: Reader) -> Expr | None:
    """The value of E[...], Var(...) or P(...), perhaps under a power; None for any other node."""
    call = node.children[0] if node.kind == "power" else node
    operator = operator_of(call)
    if not operator or view.literal:
        return None
    function, group = call.children
    name = function if function.name else function.children[0]
    given = group.children[group.ops.index("|") + 1 :] if "|" in group.ops else ()
    if operator == "expectation" and group.children[0].bare().key in ("n", "N") and sequential.is_sequential(view):
        return sequential.sample_number(view, (*name.children, *given))
    if name.key in view.paper.parameters:
        return None
    if name.name and name.name.subscript.isdigit():
        view.world.doubt(f"${name.key}$ may be taken under one hypothesis or one prior", fatal=True)
    if name.name and name.name.mark:
        view.world.doubt(f"${name.key}$ may be taken under another distribution", fatal=True)
    if operator == "probability":
        return None if call is not node else _probability(view, group.children[0].bare(), given, reader)
    value = prepared(reader.read(group.children[0]))
    if call is not node:  # E(X - m)^2 is the expectation of a square, and E(X)^2 the square of an expectation
        spread = group.children[0].bare().kind == "sum" and operator == "expectation"
        if not view.pick(("power of E", spread), (spread, not spread)):
            return None
        value **= reader.read(node.children[1])
    result = _moment(view, operator, value, group.children[0], given, reader)
    return result if function.name else result ** reader.read(function.children[1])


@reusable
def prepared(value: Expr) -> Expr:
    """A value with its derivatives taken, and logarithms of exponentials undone."""
    value = value.replace(
        lambda part: isinstance(part, sp.log) and isinstance(part.args[0], sp.exp), lambda part: part.args[0].exp
    )
    return value.replace(
        lambda part: isinstance(part, sp.Derivative), lambda part: expand_logs(part.expr).diff(*part.variable_count)
    )


def _moment(view: View, operator: str, value: Expr, item: Node, given: tuple[Node, ...], reader: Reader) -> Expr:
    event = next((node.bare() for node in given if node.bare().kind == "relation"), None)
    letters = _random_variables(view, value)
    _note_decorations(view, value, item, conditional=bool(given))
    if letters:
        return _spread(
            operator, partial(_over_observation, view, letters[0], (event, reader) if event else None), value
        )
    if given and event is None and not sequential.is_sequential(view):
        return _spread(operator, belief(view).expect, _of_parameters(view, value, item))
    senses = _senses(view, operator, value, item)
    if not senses:
        raise Undefined("it is not said what this expectation is taken over", item.start)
    return view.pick(("expectation over", len(senses)), senses)()


def _senses(view: View, operator: str, value: Expr, item: Node) -> list[Callable[[], Expr]]:
    """What an expectation with no random variable and no condition may be over, the likeliest first."""
    around = view.claim.words.around
    differentiated = any(map(is_derivative, item.walk())) or "information" in around[:3]
    variables = [law.variable for law in view.paper.laws_for(view.claim)[:1]]
    senses: list[Callable[[], Expr]] = []
    if value.has(view.sample):
        senses.append(partial(over_samples, view, operator, value))
    elif variables and value.has(view.study.symbol(variables[0])):
        senses.append(partial(_spread, operator, partial(_over_observation, view, variables[0], None), value))
    elif differentiated or value.is_number:
        senses.append(partial(_spread, operator, lambda constant: constant, value))
    bayesian = view.paper.stage_at(view.claim) == Stage.BAYES and not sequential.is_sequential(view)
    if bayesian or _BAYESIAN & set(around):
        of_estimator = item.bare().key and value.has(view.sample)
        senses.insert(
            len(senses) if differentiated or of_estimator or "mse" in around else 0,
            lambda: _spread(operator, belief(view).expect, _of_parameters(view, value, item)),
        )
        if not (differentiated or value.has(view.sample)) and prior_statements(view):
            is_first = not view.paper.before(view.claim, ("posterior",), 1)
            senses.insert(
                0 if is_first else len(senses), partial(_spread, operator, partial(_under_prior, view), value)
            )
    name = item.bare().name
    if operator == "variance" and name and (key := view.paper.parameter_under(name)) not in ("", name.key):
        senses.append(partial(_asymptotic_variance, view, key))
    return senses


def _asymptotic_variance(view: View, key: str) -> Expr:
    """It may confirm an estimator's variance. To differ from it is an error only where the information is spoken of."""
    if "information" not in view.claim.words.around:
        view.world.doubt("it may be the exact variance", fatal=True)
    return 1 / view.study.derived(view, Head(Name("I", f"{key} {key}")), "fisher information")


def _under_prior(view: View, function: Expr) -> Expr:
    stated = prior(view)
    view.world.assume(stated.conditions)
    return taken(view, posterior(view, Kernel(stated.density, stated.ranges, stated.conditions)).expectation(function))


def _note_decorations(view: View, value: Expr, item: Node, conditional: bool) -> None:
    """The expectation of an estimator is not that of its parameter, so reading one as the other can only confirm."""
    shown = {symbol.name for symbol in symbols_of(value)}
    for name in (node.name for node in names_in(item) if node.name):
        key = view.paper.parameter_under(name)
        as_parameter = (
            key and key != name.key and (item.bare().name or name.key not in shown) and not value.has(view.sample)
        )
        if as_parameter and name.key not in view.paper.posterior_arguments and not (conditional and item.bare().name):
            view.world.doubt(f"${name.key}$ may be an estimator", fatal=True)


def _spread(operator: str, expect: Expect, value: Expr) -> Expr:
    return expect(value) if operator == "expectation" else expect(value**2) - expect(value) ** 2


def _of_parameters(view: View, value: Expr, item: Node) -> Expr:
    r"""A function of the parameters. Authors write Var(\theta^* | x) for the posterior variance of \theta."""
    name = item.bare().name
    if name and (key := view.paper.parameter_under(name)):
        return view.study.symbol(key)
    capitals = {
        key[0] + key[1:].capitalize(): view.study.symbol(key) for key in view.paper.parameters if key[0] == "\\"
    }
    value = renamed(value, capitals)
    if any(symbol.name in ("u", "U") for symbol in symbols_of(value)):
        raise Undefined("the function whose expectation is taken is not given", item.start)
    return value


def _random_variables(view: View, value: Expr) -> list[str]:
    names = [symbol.name for symbol in symbols_of(value) if symbol.name not in view.paper.parameters]
    letters = {*RANDOM_VARIABLES, *(law.variable.upper() for law in view.paper.laws_for(view.claim))} - {view.size.name}
    return [name for name in names if name.split("_")[0] in letters]


def _law_of(view: View, letter: str) -> Distribution:
    """The distribution of a random variable. One that the paper has not tied to its density is a guess."""
    law = distribution(view)
    head = law.sources[0].head
    if head and letter.lower() not in (law.variable.name, head.name.subscript.lower()) and letter not in ("X", "T"):
        view.world.doubt(f"the distribution of ${letter}$ is a guess", fatal=True)
    return law


def _over_observation(view: View, letter: str, event: tuple[Node, Reader] | None, value: Expr) -> Expr:
    law = _law_of(view, letter)
    if len(_random_variables(view, value)) > 1:
        raise Undefined("this expectation is over several random variables")
    # The letter of the density's variable may be in use for a time, as in E(T - t | T > t).
    time = Symbol(r"\xi_{2}", **law.variable.assumptions0)
    hide = {} if letter == law.variable.name else {law.variable.name: time}
    value = renamed(value, {**hide, letter: law.variable})
    if event is None:
        key = ("expectation", law, value)
        if view.world.hurried and not view.world.knows(key):
            found = law.mass(value * law.family.density)
        else:
            found = taken(
                view, view.world.remember(key, partial(view.study.remember, key, partial(law.expectation, value)))
            )
    else:
        low, high = (None if end is None else renamed(end, hide) for end in _interval(view, law, letter, *event))
        found = taken(view, law.total(value * law.family.density, low, high)) / _between(view, law, low, high)
    view.world.assume([renamed(c, {time.name: view.study.symbol(law.variable.name)}) for c in view.world.conditions])
    return renamed(found, {time.name: view.study.symbol(law.variable.name)})


def taken(view: View, found: Derivation) -> Expr:
    """A derivation's value, with its conditions and steps recorded."""
    view.world.assume(found.conditions)
    view.world.show(*found.steps)
    return found.expression


def _interval(
    view: View, law: Distribution, letter: str, event: Node, reader: Reader
) -> tuple[Expr | None, Expr | None]:
    """The ends of an event such as a < X <= b."""
    sides = list(event.children)
    place = next((k for k, side in enumerate(sides) if side.bare().key == letter), None)
    directions = {op[0] for op in event.ops}
    if place is None or directions not in ({"<"}, {">"}) or law.discrete:
        raise Undefined("this event is not an interval of one continuous random variable", event.start)
    if any(
        side.key[:1].isupper() and side.key not in view.paper.parameters for side in sides if side is not sides[place]
    ):
        view.world.doubt("the event may compare two random variables", fatal=True)
    ends = [reader.read(sides[k]) if 0 <= k < len(sides) else None for k in (place - 1, place + 1)]
    for end in ends:
        view.world.assume(inside(end, law.family.support) if end is not None else ())
    return (ends[0], ends[1]) if directions == {"<"} else (ends[1], ends[0])


def _between(view: View, law: Distribution, low: Expr | None, high: Expr | None) -> Expr:
    def at(tail: Derivation, end: Expr) -> Expr:
        return renamed(taken(view, tail), {law.variable.name: end})

    if high is None:
        return S.One if low is None else at(law.survival(), low)
    return at(law.cdf(), high) - (0 if low is None else at(law.cdf(), low))


def _probability(view: View, event: Node, given: tuple[Node, ...], reader: Reader) -> Expr:
    names = [side.bare().name for side in event.children]
    letters = [
        name.key
        for name in names
        if name and name.base[0] in RANDOM_VARIABLES and name.key not in view.paper.parameters
    ]
    if len(letters) == 2 == len(names) and not given:
        return view.study.derived(view, Head(Name("R")), "stress-strength")
    if len(letters) != 1 or any(node.bare().kind == "relation" for node in given):
        raise Undefined("this is not the probability of an interval of one random variable", event.start)
    law = _law_of(view, letters[0])
    if event.ops == ("=",) and law.discrete:
        return renamed(law.family.density, {law.variable.name: reader.read(event.children[1])})
    return _between(view, law, *_interval(view, law, letters[0], event, reader))


def over_samples(view: View, operator: str, statistic: Expr) -> Expr:
    """The mean or the variance of a statistic."""
    law, sample, size = distribution(view), view.sample, view.size
    statistic = expand_sums(statistic)
    sums = [total for total in sp.ordered(statistic.atoms(sp.Sum)) if total.has(sample)]
    of_one_observation = not sums and all(element.indices[0] != size for element in statistic.atoms(sp.Indexed))
    whole = sums and all(total.limits[0][1:] == (1, size) for total in sums)
    if is_censored(view.paper, view.claim) and statistic.has(sample) or not (of_one_observation or whole):
        return _spread(operator, lambda value: taken(view, censored_expectation(view, value)), statistic)
    if not sums:
        elements = {element for element in statistic.atoms(sp.Indexed) if element.base == sample}
        if len(elements) > 1 or "order statistic" in view.claim.words.around:
            raise Undefined("expectations of order statistics are not derived")
        one = statistic.xreplace(dict.fromkeys(elements, law.variable))
        return _spread(operator, lambda value: taken(view, law.expectation(value)), one)
    names = {total: sp.Dummy() for total in sums}
    short = statistic.xreplace(names)
    if operator == "expectation" and not any(short.diff(name).has(*names.values()) for name in names.values()):
        terms = {
            name: total.function.xreplace({sample[total.variables[0]]: law.variable}) for total, name in names.items()
        }
        return short.xreplace({name: size * taken(view, law.expectation(term)) for name, term in terms.items()})
    return _spread(operator, lambda value: taken(view, risk.sampling_expectation(law.family, value)), statistic)
