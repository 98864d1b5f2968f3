"""What a side of an equation may be measured against: a derived quantity, or another side of its chain."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import sympy as sp
from sympy import Expr

from checks.compare.domain import EXACT, Slack
from checks.inference.meaning.beliefs import belief
from checks.inference.meaning.consensus import distribution
from checks.inference.meaning.definitions import renamed, right_side, symbols_of, value_of
from checks.inference.meaning.operators import prepared
from checks.inference.meaning.ranges import inside, without_zero_branch
from checks.inference.meaning.view import View
from checks.inference.outline.bindings import BY_VALUE, Binding, Strength
from checks.inference.outline.equations import Equation
from checks.inference.outline.expansions import expanded_function, is_partial_term
from checks.inference.outline.heads import Head, is_bare, is_special_function, operator_of, plain
from checks.inference.outline.kinds import KINDS, Stage
from checks.inference.outline.paper import LIKELIHOODS, Paper
from checks.inference.outline.sample import sample_letter, sample_size
from checks.inference.outline.steps import computes, is_operator_form, states_a_value
from checks.inference.references.catalog import references
from checks.inference.references.expansions import general_expansion
from checks.inference.references.request import HANDLERS, Reference, Request
from checks.latex.errors import Undefined
from checks.latex.meaning import readings
from checks.latex.tree import Name, Node
from derive.integrals import close_integrals
from derive.sums import canonical, expand_logs

# How many sides back a step is measured, so that one wrong or unreadable step does not cost the next.
STEPS_BACK = 3
# Quantities that are quick to derive, and so are tried on a formula that nothing else identifies.
RECOGNISABLE = frozenset(
    [
        "density",
        "cdf",
        "survival",
        "hazard",
        "cumulative hazard",
        "reversed hazard",
        "quantile",
        "median",
        "mode",
        "mean",
        "variance",
        "moment",
        "mgf",
        "likelihood",
        "log-likelihood",
        "score",
        "mle",
        "posterior",
        "bayes estimator",
        "posterior variance",
    ]
)


@dataclass(frozen=True)
class Target:
    """Where references come from, how sure it is that the side means them, and why. `place` marks another side."""

    references: Callable[[View, Expr], Iterator[Reference]]
    strength: Strength
    why: str
    place: int | None = None

    @property
    def is_guess(self) -> bool:
        """Whether nothing but a match would speak for it."""
        return self.strength == Strength.POSSIBLE and self.why == BY_VALUE


def targets_of(paper: Paper, equation: Equation, place: int) -> list[Target]:
    """Every target of a side, the best first. A side such as E[X] or a derivative says more than a name does."""
    if place == equation.formulas[-1] and expanded_function(paper, equation):
        return [Target(general_expansion, Strength.SURE, "its terms and the words before it")]
    if len(equation.formulas) == 1 and (parts := _parts_restated(paper, equation)):
        return parts
    earlier = [k for k in equation.formulas if k < place] or [
        k for k in equation.formulas if k > place and not equation.head
    ]
    explicit = [k for k in earlier if is_operator_form(equation.sides[k].node)][-1:]
    steps = [k for k in dict.fromkeys((*earlier[::-1][:STEPS_BACK], *earlier[:1])) if k not in explicit]
    targets = [
        *(_step(paper.parameters, equation, place, k) for k in explicit),
        *_quantities(paper, equation, place),
        *(_step(paper.parameters, equation, place, k) for k in steps),
        *(_restatements(paper, equation) if equation.head else _equations(equation, place)),
    ]
    return sorted(targets, key=lambda target: target.is_guess)


def _quantities(paper: Paper, equation: Equation, place: int) -> Iterator[Target]:
    bindings, kind = paper.bindings[equation], paper.kind_of(equation)
    if equation in paper.law_of:  # a function that defines a distribution is that, however weak the words
        role, *others = sorted(bindings, key=lambda binding: binding.kind != kind)
        bindings = (replace(role, strength=max(role.strength, Strength.LIKELY)), *others)
    sure = paper.sure_kind_of(equation)
    for binding in bindings:
        named = binding.why != BY_VALUE or binding.strength > Strength.POSSIBLE
        rival = binding.kind in RECOGNISABLE and (not kind or KINDS[kind].stage == KINDS[binding.kind].stage)
        worth_a_guess = named or rival and kind not in ("prior", "loss") and equation not in paper.law_of
        fits = binding.strength > Strength.POSSIBLE or worth_a_guess and _could_be(paper, equation, binding.kind)
        if fits and binding.kind in HANDLERS and (binding.strength > Strength.POSSIBLE or not sure or rival):
            yield Target(partial(_derived, binding, place), binding.strength, binding.why)


def _could_be(paper: Paper, equation: Equation, kind: str) -> bool:
    """Whether a formula has the symbols for some kind of quantity: data or none, and few strangers to the model."""
    if (
        equation.clause
        or any(key.startswith(r"\sigma_") for key in equation.keys)
        and "lindley" in equation.words.around
    ):
        return False
    keys = {plain(key) for key in paper.glossary.free_keys(equation)}
    letter = sample_letter(paper, equation)
    of_sample = sample_size(paper, equation) in keys or any(key.lower().startswith(letter + "_") for key in keys)
    if KINDS[kind].stage >= Stage.SAMPLE:
        return of_sample and paper.stage_at(equation) >= KINDS[kind].stage
    laws = paper.laws_for(equation)[:1]
    strangers = [keys - {*law.parameters, law.variable} for law in laws if keys & law.parameters.keys()]
    return bool(strangers) and len(strangers[0]) <= 2 and (kind == "order statistic" or not of_sample)


def _derived(binding: Binding, place: int, view: View, printed: Expr) -> Iterator[Reference]:
    head = view.claim.head or Head(Name("d"))
    yield from references(
        binding.kind, Request(view, head, printed, _is_proportional(view.claim, 0, place), binding.options)
    )


def _is_proportional(equation: Equation, first: int, last: int) -> bool:
    return any(side.relation == "propto" for side in equation.sides[min(first, last) + 1 : max(first, last) + 1])


def _step(parameters: Iterable[str], equation: Equation, place: int, other: int) -> Target:
    nodes = (equation.sides[place].node, equation.sides[other].node)
    solved = {"solve", "implies"} & set(equation.words.said) and not is_operator_form(nodes[1])
    is_result = states_a_value(equation, place, other) and nodes[0] and nodes[0].bare().key in (*parameters, "")
    if any(map(is_bare, nodes)) and not is_result:
        strength = Strength.POSSIBLE
    elif equation.head or other > 0 and place > other or any(map(computes, nodes)) and not solved:
        strength = Strength.SURE
    else:
        strength = Strength.POSSIBLE if solved else Strength.LIKELY
    return Target(partial(_other_side, place, other), strength, "the equation itself", other)


def _other_side(place: int, other: int, view: View, printed: Expr) -> Iterator[Reference]:
    equation = view.claim
    value, where = without_zero_branch(prepared(view.read(other)))
    view.world.assume(where)
    if printed.is_number and (closed := close_integrals(value).expression).is_number:
        value = closed  # it is the same for all values of its symbols, so there is nothing to solve for
    through = belief(view).through if "expectation" in view.world.notes.asked else None
    if where:
        through = lambda side: without_zero_branch(side)[0]  # noqa: E731
    slack = _slack(view, value) if _is_proportional(equation, place, other) else EXACT
    written = equation.written(other)
    claim = f"equal to ${written}$" if len(written) < 60 else "equal to the side before it"
    yield Reference(through(value) if through else value, claim, slack, through=through)


def _slack(view: View, value: Expr) -> Slack:
    """What a proportionality is in: the arguments of the left side, or the parameters."""
    head, paper = view.claim.head, view.paper
    present = {symbol.name: symbol for symbol in symbols_of(value)}
    own = (paper.parameters_named(head) or head.argument_keys) if head else ()
    keys = [key for key in own if key in present] or [
        key for key in sorted(paper.estimated or paper.parameters) if key in present
    ]
    if not keys:
        raise Undefined("it is not clear what this is proportional in")
    logged = paper.kind_of(view.claim) == "log-likelihood" or (head and head.logged)
    return Slack("term" if logged else "factor", tuple(present[key] for key in keys))


def _restatements(paper: Paper, equation: Equation) -> Iterator[Target]:
    """An earlier definition of the same name: the equation may repeat it, or take its logarithm."""
    head = equation.head
    assert head
    earlier = [e for e in paper.glossary.definitions(head.name, equation, called=True) if e.index < equation.index]
    if paper.kind_of(equation) in LIKELIHOODS:
        for definition in paper.before(equation, LIKELIHOODS, 1):
            strength = Strength.LIKELY if definition.sentence >= equation.sentence - 1 else Strength.POSSIBLE
            yield Target(partial(_same_likelihood, definition), strength, "its left side")
        return
    for definition in earlier[:1]:
        transformed = head.wrapped and not (definition.head and definition.head.wrapped)
        strength = Strength.LIKELY if transformed else Strength.POSSIBLE
        yield Target(partial(_restated, definition), strength, "its left side")
    yield from _parts_restated(paper, equation)
    unprimed = replace(head.name, primes=0)
    functions = [d for d in paper.glossary.definitions(unprimed, equation, called=True) if d.head and d.head.arguments]
    if head.name.primes and head.arguments and (functions or unprimed.key in ("f", "F", "S", "h")):
        yield Target(partial(_other_side, 1, 0), Strength.SURE, "the equation itself")
    elif plain(head.key) in paper.parameters or head.wrapped and not earlier:
        yield Target(partial(_other_side, 1, 0), Strength.POSSIBLE, "the equation itself")
    elif is_special_function(head):
        yield Target(_special_function, Strength.POSSIBLE, "its left side")


def _parts_restated(paper: Paper, equation: Equation) -> list[Target]:
    """A part of Lindley's expansion, such as a_1, may be written out for the model in hand."""
    if equation.head is None or "lindley" not in equation.words.around:
        return []
    earlier = (
        e for e in paper.glossary.definitions(equation.head.name, equation, called=True) if e.index < equation.index
    )
    parts = [e for e in earlier if is_partial_term(paper, e) and e.head and e.head.key == equation.head.key]
    return [Target(partial(_restated, definition), Strength.LIKELY, "its left side") for definition in parts[:1]]


def _special_function(view: View, printed: Expr) -> Iterator[Reference]:
    """The usual meaning of a name such as the incomplete gamma function. A paper may define it otherwise."""
    for value in readings(view.node(0), view.study.notation):
        yield Reference(value, "the usual function of this name")


def _restated(definition: Equation, view: View, printed: Expr) -> Iterator[Reference]:
    head = view.claim.head
    assert head and definition.head
    if (head.logged, head.power is None) == (definition.head.logged, definition.head.power is None):
        value = right_side(view, definition)
    else:
        value = value_of(view, definition)
        value = prepared(sp.log(value)) if head.logged else value ** (view.value(head.power) if head.power else 1)
    if head.variable and definition.head.variable:
        value = renamed(value, {definition.head.variable: view.study.symbol(head.variable)})
    slack = _slack(view, value) if _is_proportional(view.claim, 0, len(view.claim.sides)) else EXACT
    yield Reference(value, f"what ({definition.title}) gives for ${view.claim.written(0)}$", slack)


def _same_likelihood(definition: Equation, view: View, printed: Expr) -> Iterator[Reference]:
    """The likelihood before this one, or its logarithm: the only check on a sampling scheme that is not derived."""
    was, now = (view.paper.kind_of(equation) == "log-likelihood" for equation in (definition, view.claim))
    value = right_side(view, definition)
    value = value if was == now else expand_logs(sp.log(value)) if now else sp.exp(value)
    claim = f"the {'log-' * now}likelihood of ({definition.title})"
    announced = _is_proportional(view.claim, 0, len(view.claim.sides)) or "constant" in view.claim.words.said
    if not announced:
        yield Reference(value, claim)
    yield Reference(value, claim, _slack(view, value), omitted="" if announced else "It leaves out a constant.")


def _equations(equation: Equation, place: int) -> Iterator[Target]:
    """An equation that is to be solved may be the likelihood equation, or F(x) = u, rearranged."""
    if len(equation.sides) < 2:
        return
    solved = equation.written(len(equation.sides) - 1) == "0"
    other = len(equation.sides) - 1 if solved else equation.formulas[0] if place != equation.formulas[0] else 1
    cues = set(equation.words.around)
    is_identity = not solved and len(equation.sides) == 2 and is_operator_form(equation.sides[other].node)
    if other != place and not is_identity and not any(map(_is_worked_out, equation.nodes)):
        spoken = {"score", "mle", "derivative", "log-likelihood"} & cues
        yield Target(partial(_score_equation, other), Strength.LIKELY if spoken else Strength.POSSIBLE, "its value")
        if "moment estimator" in cues:
            yield Target(partial(_moment_equation, other), Strength.LIKELY, "the words before it")
        if {"quantile", "median"} & cues:
            yield Target(partial(_inverse_equation, other), Strength.LIKELY, "the words before it")


def _is_worked_out(node: Node) -> bool:
    """Whether a side holds an integral, a series or an expectation, as no likelihood equation does."""
    return any(map(operator_of, node.walk())) or computes(node) and not is_operator_form(node)


def _score_equation(other: int, view: View, printed: Expr) -> Iterator[Reference]:
    moved = prepared(view.read(other))
    if not (printed - moved).has(view.sample):
        raise Undefined("this equation is not an identity; it may be one to solve")
    for reference in references("likelihood equation", Request(view, Head(Name("d")), printed - moved)):
        yield replace(reference, expression=reference.expression + moved)


def _moment_equation(other: int, view: View, printed: Expr) -> Iterator[Reference]:
    """Both sides agree once the mean of the sample is the distribution's."""
    law, side, index = distribution(view), prepared(view.read(other)), view.study.symbol("i")
    total = sp.Sum(view.sample[index], (index, 1, view.size))
    mean = law.expectation(law.variable).expression

    def at(value: Expr) -> Expr:
        return 1 + canonical(value).subs(total, view.size * mean)

    if not (printed - side).has(view.sample) or at(printed - side).has(view.sample):
        raise Undefined("this equation is not an identity; it may be one to solve")
    yield Reference(at(side), "the moment equation", through=at)


def _inverse_equation(other: int, view: View, printed: Expr) -> Iterator[Reference]:
    """Both sides agree once the level is F(x), or once x is where F(x) is one half."""
    law, side = distribution(view), prepared(view.read(other))
    known = {symbol.name for symbol in law.family.parameters}
    free = [symbol for symbol in symbols_of(sp.Tuple(printed, side)) if symbol.name not in known]
    levels = [symbol for symbol in free if symbol.name in ("u", "U", "p", "q")]
    points = [symbol for symbol in free if symbol not in levels[:1]]
    if len(points) != 1 or not levels:
        raise Undefined("this equation is not an identity; it may be one to solve")
    view.world.assume(inside(points[0], law.family.support))
    cdf = renamed(law.cdf().expression, {law.variable.name: points[0]})
    at = partial(renamed, changes={levels[0].name: cdf})
    yield Reference(at(side), f"a form of $F({points[0].name}) = {levels[0].name}$", through=at)
