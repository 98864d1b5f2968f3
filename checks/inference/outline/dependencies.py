"""What the judgement of an equation depends on, as a fingerprint that holds no position."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, cached_property

from checks.audit import digest
from checks.inference.outline.equations import Equation
from checks.inference.outline.glossary import MOST_DEFINITIONS
from checks.inference.outline.heads import is_derivative, operator_of
from checks.inference.outline.kinds import KINDS, Stage
from checks.inference.outline.paper import LIKELIHOODS, Paper
from checks.inference.outline.sample import sample_letter, sample_size
from checks.inference.outline.steps import first_user
from checks.inference.outline.turns import LOOK_BACK

# The kinds of earlier equation that a result of each stage may be derived from, and how many of each are in sight.
_SOURCES: dict[Stage, dict[tuple[str, ...], int]] = {
    Stage.LAW: {("declaration",): 2, ("operating characteristic",): 4},
    Stage.SAMPLE: {LIKELIHOODS: 3},
    Stage.BAYES: {
        ("prior", "prior declaration"): 12,
        ("posterior",): 4,
        ("loss",): 6,
        ("hyperprior",): 6,
        ("expanded function",): 2,
    },
}


class Fingerprints:
    """In sight of an equation are its definitions, and what it may be derived from."""

    def __init__(self, paper: Paper) -> None:
        self._paper = paper
        self._senses = cache(self._definitions)
        self._written_out, self._in_sight = cache(self._with_definitions), cache(self._all_sources)
        self._outline, self._context = cache(self._own_outline), cache(self._own_context)
        facts = (
            paper.parameters,
            paper.constants,
            paper.counts,
            paper.signed,
            paper.estimated,
            paper.loss_names,
            paper.hypothesised,
        )
        self._shared = digest(
            (*map(sorted, facts), sorted(paper.open_functions), paper.scanned, paper.counts_derivatives)
        )

    def of(self, equation: Equation) -> str:
        """Its own text, and of the equations in sight what decides whether they are consulted."""
        return digest((equation.text, self._context(equation)))

    @cached_property
    def as_sources(self) -> dict[Equation, str]:
        """Each equation's formula in its context. Those with one context are counted, to tell them apart."""
        found, counts = {}, Counter[str]()
        for equation in self._paper.equations:
            counts[context := self._context(equation)] += 1
            found[equation] = digest((context, counts[context], _without_spacing(equation)))
        return found

    def _own_context(self, equation: Equation) -> str:
        ordered = self._in_sight(equation)
        places = [(e is equation, e.section == equation.section, e.sentence == equation.sentence) for e in ordered]
        indices = [e.index for e in ordered]
        turns = [(bisect_left(indices, k), min(equation.index - k, LOOK_BACK)) for k in equation.words.turns.values()]
        return digest((self._shared, places, turns, list(map(self._outline, ordered))))

    def _all_sources(self, equation: Equation) -> list[Equation]:
        used = self._written_out(equation)
        found = {*used, *(part for source in self._sources(equation, used) for part in self._written_out(source))}
        if user := first_user(self._paper, equation):
            found.update(self._in_sight(user))
        return sorted(found, key=lambda source: source.index)

    def _own_outline(self, equation: Equation) -> str:
        paper, statement = self._paper, equation.statement
        cited = equation.title if paper.kind_of(equation) else statement.label
        beside = [other.text for other in paper.nearby(equation) if other.display is None]
        sample = (sample_letter(paper, equation), sample_size(paper, equation))
        setting = (paper.conditions_of(equation), paper.vector_before(equation), sample, beside)
        entry = equation.entry and equation.entry.key
        names = (equation.sides and equation.written(0), sorted(equation.keys), len(equation.sides))
        words = equation.words, list(equation.words.turns)
        return digest((names, entry, cited, statement.doubt, words, paper.bindings[equation], setting))

    def _definitions(self, equation: Equation) -> list[tuple[Equation, ...]]:
        """For each name that an equation uses, the equations that may define it."""
        paper, trees = self._paper, equation.nodes[bool(equation.head) :]
        names = dict.fromkeys(node.name for tree in trees for node in tree.walk() if node.name)
        spellings = dict.fromkeys(s for name in names for s in (name, replace(name, primes=0), *paper.relatives(name)))
        return [found for name in spellings if (found := paper.glossary.definitions(name, equation))]

    def _with_definitions(self, equation: Equation) -> frozenset[Equation]:
        """An equation and the definitions that it is read through, with the other senses of their names."""
        followed, others = [equation], set[Equation]()
        for user in followed:
            for likeliest, *rest in self._senses(user):
                others.update(rest)
                if likeliest not in followed and len(followed) < MOST_DEFINITIONS:
                    followed.append(likeliest)
        return frozenset(followed) | others

    def _sources(self, equation: Equation, used: frozenset[Equation]) -> Iterator[Equation]:
        """The models, likelihoods, priors and losses in sight, and what the equation's own head has meant before."""
        paper, stage = self._paper, max(_stage(self._paper, each) for each in used)
        for law in paper.laws_for(equation):
            yield from (member for member in law.roles if member in law.witnesses or paper.conditions_of(member))
            if law is paper.laws_for(equation)[0] and (first := paper.after(law.first, LIKELIHOODS)):
                yield from filter(None, (first, paper.after(first, LIKELIHOODS)))
        for needed, sources in _SOURCES.items():
            for kinds, count in sources.items() if stage >= needed else ():
                yield from paper.before(equation, kinds, count)
        if paper.kind_of(equation) == "fisher information":
            yield from paper.before(equation, ("fisher information",), 2)
        yield from (e for each in used for key in each.keys for e in paper.glossary.settings(key, equation))
        keys = (key for law in paper.laws_for(equation) for key in law.parameters)
        yield from filter(None, (paper.glossary.reparameterisation(key, equation) for key in keys))
        for definition in (each for each in used if not paper.kind_of(each) and each is not equation):
            yield from paper.glossary.users(definition, before=equation)
        if head := equation.head:
            names = (head.name, replace(head.name, primes=0), *paper.relatives(head.name))
            for name in dict.fromkeys((*names, *(argument.name for argument in head.arguments if argument.name))):
                yield from paper.glossary.definitions(name, equation, called=True)[:1]


def _stage(paper: Paper, equation: Equation) -> Stage:
    """How much of the model the equation may call on."""
    if any(operator_of(node) for tree in equation.nodes for node in tree.walk()):
        return Stage.BAYES
    if not equation.head:
        return Stage.SAMPLE if equation.nodes and is_derivative(equation.nodes[0].bare()) else Stage.BAYES
    kind = paper.sure_kind_of(equation)
    return max(
        (KINDS[each].stage for each in ([kind] if kind else [b.kind for b in paper.bindings[equation]])),
        default=Stage.BAYES,
    )


def _without_spacing(equation: Equation) -> object:
    """An equation's spacing matters only to its own findings."""
    sides = [(side.relation, side.node and side.node.content) for side in equation.sides]
    return sides if len(equation.nodes) == len(sides) else equation.text
