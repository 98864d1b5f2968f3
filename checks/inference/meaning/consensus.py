"""Which distribution a paper means, where its density, cdf, hazard and likelihood disagree."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

import sympy as sp
from sympy import Expr, Symbol

from checks.compare.domain import Slack
from checks.compare.repair import small_edits
from checks.compare.screen import probably_equal
from checks.findings import Edit
from checks.inference.meaning.definitions import places_to_read, renamed, symbols_of
from checks.inference.meaning.distributions import Distribution, distribution_of, is_discrete
from checks.inference.meaning.ranges import domain_for, inside, without_zero_branch
from checks.inference.meaning.study import Study
from checks.inference.meaning.view import View
from checks.inference.meaning.worlds import worlds
from checks.inference.outline.equations import WORDS, Equation
from checks.inference.outline.heads import called_in
from checks.inference.outline.laws import Law
from checks.inference.outline.paper import LIKELIHOODS, RIVAL_LAWS
from checks.latex.errors import Undefined, Unreadable
from checks.latex.meaning import readings
from checks.latex.parser import parse
from derive.derivation import DoesNotExist, Step
from derive.likelihood import log_likelihood
from derive.sampling import INDEX

# How many readings of one of a distribution's functions are tried for one that is proper.
READINGS = 4
SECOND_SEARCH = 0.5  # of the usual effort


@dataclass(frozen=True)
class Testimony:
    """What one equation says of a distribution."""

    equation: Equation
    role: str
    formula: Expr
    distribution: Distribution


@dataclass(frozen=True)
class Consensus:
    """The distinct distributions that a law's equations give, the best supported first."""

    readings: tuple[Distribution, ...]
    testimonies: tuple[Testimony, ...]

    def apart_from(self, equation: Equation) -> Distribution | None:
        """The best reading as the other equations give it, or None if it rests on this one alone."""
        others = [t for t in self.testimonies if t.equation in self.readings[0].sources and t.equation is not equation]
        if equation not in self.readings[0].sources:
            return self.readings[0]
        return _joined(others) if others else None


def distribution(view: View) -> Distribution:
    """The distribution that the claim in view is about, in this world."""
    laws = view.paper.laws_for(view.claim)
    if view.literal or not laws:
        raise Undefined("the paper gives no density, cdf or survival function for this to be derived from")
    crowded = len(laws) == RIVAL_LAWS and laws[0].parameters.keys() == laws[-1].parameters.keys()
    if crowded and laws[0].first.section != view.claim.section:
        view.world.doubt("the paper has more models with these symbols than were tried")
    found = consensus(view.study, view.pick("law", laws))
    chosen = view.pick("reading of the model", found.readings)
    if chosen.mended and found.readings[0].mended:
        view.world.doubt(f"the density of ({chosen.sources[0].title}) had to be mended")
    elif chosen is not found.readings[0] or chosen.is_proper is False:
        refuted = [s for s in chosen.sources if view.standing(s, places_to_read(s)[0]).refuted]
        view.world.notes.suspects.update(dict.fromkeys(refuted))
        view.world.doubt(f"the model of ({chosen.sources[0].title}) is in doubt", fatal=chosen.is_proper is False)
    return starting_from(view, chosen)


def starting_from(view: View, law: Distribution) -> Distribution:
    """A distribution, noted as what the claim in view is derived from."""
    view.world.assume(law.conditions)
    view.world.derive_from(law.sources)
    view.world.show(Step(f"The model has this {'mass function' if law.discrete else 'density'}.", law.family.density))
    return law


def consensus(study: Study, law: Law) -> Consensus:
    """Weigh a law's equations against each other. Raises Undefined if none gives a distribution."""
    found = study.remember(law, lambda: _weigh(study, law))
    if not found.readings:
        raise Undefined(f"the distribution of ({law.first.title}) cannot be read")
    return found


def _weigh(study: Study, law: Law) -> Consensus:
    testimonies: dict[str, Testimony] = {}
    for member in law.witnesses:
        if law.roles[member] not in testimonies and (testimony := _testimony(study, law, member)):
            testimonies[testimony.role] = testimony
    ordered = sorted(
        testimonies.values(), key=lambda t: (_rank(t.distribution), t.role != "density", t.role == "hazard")
    )
    ordered = [t for t in ordered if t.equation.is_supplied] or ordered
    camps: list[list[Testimony]] = []
    for testimony in ordered:
        camp = next((camp for camp in camps if camp[0].distribution.agrees(testimony.role, testimony.formula)), None)
        camps.append([testimony]) if camp is None else camp.append(testimony)
    found = [_joined(camp) for camp in camps]
    if len(found) > 1 or any(reading.is_proper is False for reading in found):
        densities = (t for t in ordered if t.role == "density" and _rank(found[0]) == 2)
        found += [mended for testimony in densities for mended in _mended(study, law, testimony)]
        votes = {reading: len(reading.sources) + _witnessed(study, law, reading) for reading in found}
        found.sort(key=lambda reading: (_rank(reading), -votes[reading]))
        if found[0].mended and votes[found[0]] > len(found[0].sources):  # a likelihood bears the edit out
            found[0] = replace(found[0], mended=False)
    return Consensus(tuple(found), tuple(ordered))


def _rank(reading: Distribution) -> int:
    return {True: 0, None: 1, False: 2}[reading.is_proper]


def _joined(camp: list[Testimony]) -> Distribution:
    """One distribution from equations that agree: the printed density with the printed cdf."""
    first = camp[0].distribution
    cdf = next((t.distribution.family.cdf for t in camp if t.role not in ("density", "hazard")), first.family.cdf)
    if len(camp) == 1:
        return first
    if cdf is not None:
        cdf = renamed(cdf, {first.variable.name: first.variable})
    return replace(first, family=replace(first.family, cdf=cdf), sources=tuple(t.equation for t in camp))


def _views(study: Study, law: Law, equation: Equation) -> Iterator[View]:
    """A literal view of an equation in each world, with the baseline that is in force at the law's last function."""
    vantage = max(law.last, equation, key=lambda member: member.index)
    return (View(study, world, equation, equation, vantage, literal=True) for world in worlds({}))


def _formulas(study: Study, law: Law, equation: Equation) -> dict[Expr, tuple[View, int]]:
    """The readings of the sides of an equation that do not lean on the law's other functions."""
    found: dict[Expr, tuple[View, int]] = {}
    for view in islice(_views(study, law, equation), READINGS):
        for place in places_to_read(equation):
            node = equation.sides[place].node
            if node and not (equation in law.roles and any(name.key in law.names for name in called_in(node))):
                try:
                    found.setdefault(view.read(place), (view, place))
                except Unreadable:
                    continue
    return found


def _testimony(study: Study, law: Law, member: Equation) -> Testimony | None:
    texts = [text for other in (member, *law.roles) for text in study.paper.conditions_of(other)]
    x, first = study.symbol(law.variable), None
    own = member.head.variable if member.head else law.variable
    conditions = [renamed(condition, {own: x}) for condition in study.conditions(texts)]
    for formula in islice(_formulas(study, law, member), READINGS):
        formula = _in_variable(formula, own, x, study)
        if formula is None or formula.has(sp.Indexed):
            continue
        try:
            found = distribution_of(member, law.roles[member], formula, x, conditions, is_discrete(member, texts, own))
        except DoesNotExist:
            continue
        formula = without_zero_branch(formula)[0].subs(x, found.variable)
        first = first or Testimony(member, law.roles[member], formula, found)
        if found.is_proper is not False:
            return Testimony(member, law.roles[member], formula, found)
    return first


def _in_variable(formula: Expr, own: str, x: Symbol, study: Study) -> Expr | None:
    """The formula in the law's variable. Authors write f(y) on the left and x on the right."""
    names = [symbol.name for symbol in symbols_of(formula)]
    used = next((name for name in (own, x.name, "x", "t") if name in names), None)
    return None if used is None else renamed(formula, {used: x})


def _mended(study: Study, law: Law, testimony: Testimony) -> Iterator[Distribution]:
    """The density with a small edit that makes it integrate to one; then with another, as the slip may be either."""
    printed, text = testimony.distribution, testimony.equation.text
    view, place = next(iter(_formulas(study, law, testimony.equation).values()))
    domain = domain_for([printed.mass(testimony.formula)], printed.conditions)
    search = partial(small_edits, text, view.node(place), sp.S.One, view.notation, domain, through=printed.mass)
    first = search()
    for edits in filter(None, (first, first and search(sparing=first, effort=SECOND_SEARCH))):
        family = replace(printed.family, density=edited(view, place, edits)[0])
        yield replace(printed, family=family, sources=(testimony.equation,), mended=True)


def edited(view: View, place: int, edits: tuple[Edit, ...]) -> tuple[Expr, ...]:
    """The readings of a side after some edits."""
    text, side = view.equation.text, view.equation.sides[place]
    for edit in sorted(edits, key=lambda edit: -edit.start):
        text = text[: edit.start] + edit.new + text[edit.end :]
    return readings(parse(text, side.start, side.end + len(text) - len(view.equation.text), words=WORDS), view.notation)


def _witnessed(study: Study, law: Law, reading: Distribution) -> int:
    """How many of the next two likelihoods in the paper are this distribution's."""
    family, votes, witness = reading.family, 0, law.first
    for _ in range(2):
        if (later := study.paper.after(witness, LIKELIHOODS)) is None:
            break
        reference = log_likelihood(family, data=study.sample(later))
        conditions = (*family.conditions, *inside(study.sample(later)[INDEX], family.support))
        witness, logged = later, study.paper.kind_of(later) == "log-likelihood"
        values = [value if logged else sp.log(value) for value in _formulas(study, law, witness)]
        slack = Slack("term", family.parameters)
        votes += any(
            probably_equal(v, reference, domain_for([v, reference], conditions), slack) for v in values[:READINGS]
        )
    return votes
