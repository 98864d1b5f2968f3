"""The priors that a result may be under."""

import re
from dataclasses import dataclass, replace
from itertools import permutations

import sympy as sp
from sympy import Expr, S, Symbol
from sympy.logic.boolalg import Boolean

from checks.inference.meaning.consensus import distribution
from checks.inference.meaning.definitions import right_side, symbols_of
from checks.inference.meaning.ranges import Interval, orderings, range_of, without_zero_branch
from checks.inference.meaning.view import View
from checks.inference.outline.equations import Equation
from checks.inference.outline.kinds import NEVER
from checks.inference.outline.paper import NAMED_PRIORS
from checks.latex.errors import Undefined
from derive.information import jeffreys_prior

# Papers compare up to four priors, each printed once or twice.
RIVAL_PRIORS = 6
_GAMMA = re.compile(r"\\Gamma|G|\\mathrm\{[Gg]a(m|mma)?\}|\\mathcal\{G\}")
_INVERTED_GAMMA = re.compile(r"(?i:\\mathrm\{I(nv\w*)?G(amma)?\})")


@dataclass(frozen=True)
class StatedPrior:
    """A prior density for the parameters in `ranges`, and the equations that give it."""

    density: Expr
    ranges: dict[Symbol, Interval]
    conditions: tuple[Boolean, ...] = ()
    sources: tuple[Equation, ...] = ()


def prior_statements(view: View) -> tuple[Equation, ...]:
    """The equations that give a prior before the claim in view, nearest first."""
    found = view.paper.before(view.claim, ("prior", "prior declaration"), 2 * RIVAL_PRIORS)
    return tuple(equation for equation in found if equation.formulas or not equation.head)


def prior(view: View) -> StatedPrior:
    """The joint prior of the claim in view, in this world."""
    statements = prior_statements(view)
    named = [cue for cue in view.claim.words.around if cue in NAMED_PRIORS and not _printed_under(cue, statements)]
    options: list[Equation | str] = [*_in_force(view, statements)[:RIVAL_PRIORS], *named]
    if not options:
        raise Undefined("the paper gives no prior before this")
    chosen = view.pick("prior", options)
    if isinstance(chosen, str):
        view.world.doubt("the prior is only named", fatal=bool(statements))
        return _named(view, chosen)
    joint = stated_prior(view, chosen)
    for other in sorted(statements, key=lambda equation: abs(equation.index - chosen.index)):
        if other is not chosen and not parameters_of(other) & {parameter.name for parameter in joint.ranges}:
            joint = product(joint, stated_prior(view, other))
    return joint


def product(first: StatedPrior, second: StatedPrior) -> StatedPrior:
    """The joint prior of two sets of parameters."""
    return StatedPrior(
        first.density * second.density,
        first.ranges | second.ranges,
        (*first.conditions, *second.conditions),
        (*first.sources, *second.sources),
    )


def _in_force(view: View, statements: tuple[Equation, ...]) -> list[Equation]:
    """The priors that the claim's words name, or its section's, or else all; first those whose symbols it has."""
    name = next((cue for cue in view.claim.words.said if cue in NAMED_PRIORS), "")
    found = _printed_under(name, statements) or [e for e in statements if e.section == view.claim.section] or statements
    keys, glossary = set(view.paper.glossary.free_keys(view.claim)), view.paper.glossary

    def misfit(equation: Equation) -> int:
        constants = set(glossary.free_keys(equation)) - view.paper.parameters.keys()
        return len(constants - keys) - len(constants & keys)

    return sorted(found, key=misfit)


def _printed_under(name: str, statements: tuple[Equation, ...]) -> list[Equation]:
    """The priors that the paper prints after calling them by a name."""
    return [e for e in statements if next((cue for cue in e.words.around if cue in NAMED_PRIORS), None) == name]


def parameters_of(equation: Equation) -> set[str]:
    """The keys of the parameters that an equation gives a prior to."""
    head = equation.head
    return set(head.argument_keys[: head.leading]) if head else {equation.nodes[0].bare().key}


def stated_prior(view: View, equation: Equation) -> StatedPrior:
    """The prior that one equation gives."""
    inner = replace(view, equation=view.claim, trail=())
    density, where = without_zero_branch(
        right_side(inner, equation) if equation.head else _declared(inner.into(equation))
    )
    conditions = orderings((*view.stated(equation), *where))
    density *= jacobian(view, equation)
    keys = parameters_of(equation)
    if members := _members(view, keys):
        density = sp.Mul(*(_member(view, density, min(keys)[-2], key[-2]) for key in members))
        keys = set(members)
    if not keys & view.paper.parameters.keys():  # a vector of parameters
        keys = {symbol.name for symbol in symbols_of(density)} & view.paper.parameters.keys() or keys
    ranges = {symbol: range_of(symbol, conditions) for symbol in map(view.study.symbol, sorted(keys))}
    spans = [low < high for low, high in ranges.values() if low.free_symbols and high.free_symbols]
    rest = [condition for condition in conditions if not condition.has(*ranges)]
    return StatedPrior(density, ranges, (*rest, *spans), (equation,))


def jacobian(view: View, equation: Equation) -> Expr:
    r"""The factor that turns a density of \sigma^2 into one of \sigma. Some authors only mean "as a function of"."""
    head = equation.head
    power = head.arguments[0].bare() if head and head.arguments else None
    if power is None or power.kind != "power" or power.children[0].key not in view.paper.parameters:
        return sp.S.One
    if not view.pick("density of a power", (True, False)):
        return sp.S.One
    return sp.Abs(view.value(power).diff(view.study.symbol(power.children[0].key)))


def _members(view: View, keys: set[str]) -> list[str]:
    r"""The numbered parameters that a prior for \theta_k is about."""
    match = re.fullmatch(r"(.+)_\{[ijk]\}", min(keys, default=""))
    pattern = re.escape(match[1]) + r"_\{\d\}" if match and len(keys) == 1 else NEVER
    return [key for key in view.paper.parameters if re.fullmatch(pattern, key)]


def _member(view: View, density: Expr, letter: str, number: str) -> Expr:
    ending = f"_{{{letter}}}"
    stems = {s: s.name.removesuffix(ending) for s in symbols_of(density) if s.name.endswith(ending)}
    stems |= {element: element.base.name for element in density.atoms(sp.Indexed)}
    return density.xreplace({old: view.study.symbol(f"{stem}_{{{number}}}") for old, stem in stems.items()})


def _declared(view: View) -> Expr:
    r"""The density that `\theta \sim Gamma(a, b)` gives. The second argument may be a rate or a scale."""
    parameter, law = view.read(0), view.node(1).bare()
    name = law.children[0].key if law.kind == "call" else ""
    arguments = [view.value(argument) for argument in law.children[1].children] if name else []
    if len(arguments) != 2 or not (_GAMMA.fullmatch(name) or _INVERTED_GAMMA.fullmatch(name)):
        raise Undefined(f"the density of the prior ${view.equation.text}$ is not printed")
    return _gamma_density(view, parameter, *arguments, inverted=not _GAMMA.fullmatch(name))


def _gamma_density(view: View, parameter: Expr, shape: Expr, second: Expr, *, inverted: bool) -> Expr:
    rate, value = second ** view.pick("rate or scale", (1, -1)), 1 / parameter if inverted else parameter
    return (rate * value) ** shape * sp.exp(-rate * value) / (sp.gamma(shape) * parameter)


def _named(view: View, name: str) -> StatedPrior:
    """A prior that has a name and no formula. A gamma prior's constants are the two letters that the claim brings."""
    family = distribution(view).family
    unknown = tuple(p for p in family.parameters if p.name in view.paper.estimated) or family.parameters
    ranges = {parameter: range_of(parameter, family.conditions) for parameter in unknown}
    if name == "flat prior":
        return StatedPrior(S.One, ranges)
    if len(unknown) == 1 and name == "jeffreys":
        return StatedPrior(jeffreys_prior(replace(family, parameters=unknown)).density, ranges)
    keys = view.paper.glossary.free_keys(view.claim)
    constants = [view.study.symbol(key) for key in keys if key not in (*view.paper.parameters, *view.paper.counts)]
    constants = [symbol for symbol in constants if not symbol.name.lower().startswith(view.sample.name + "_")]
    if len(unknown) > 1 or len(constants) < 2:
        raise Undefined("the prior is named, but its density is not printed")
    shape, second = view.pick("constants of the prior", list(permutations(constants[:3], 2)))
    return StatedPrior(_gamma_density(view, unknown[0], shape, second, inverted=name != "gamma prior"), ranges)
