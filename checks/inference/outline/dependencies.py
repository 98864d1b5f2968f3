"""What the judgement of an equation depends on, as a fingerprint that holds no position."""

import hashlib
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from checks.inference.outline.equations import Equation
from checks.inference.outline.heads import is_derivative, operator_of
from checks.inference.outline.kinds import KINDS, Stage
from checks.inference.outline.paper import LIKELIHOODS, Paper

# The kinds of earlier equation that a result of each stage may be derived from, and how many of each are in sight.
_SOURCES: dict[Stage, dict[tuple[str, ...], int]] = {
    Stage.LAW: {("declaration",): 2},
    Stage.SAMPLE: {LIKELIHOODS: 3},
    Stage.BAYES: {("prior", "prior declaration"): 12, ("posterior",): 2, ("loss",): 6},
}


class Fingerprints:
    """An equation's fingerprint changes when it, or anything that it may be read through or derived from, changes."""

    def __init__(self, paper: Paper) -> None:
        self._paper = paper
        self._content = cache(self._own_content)
        self._needs = cache(lambda equation: frozenset(self._direct(equation)))
        self._done: dict[Equation, str] = {}
        facts = (
            paper.parameters,
            paper.constants,
            paper.counts,
            paper.signed,
            paper.estimated,
            paper.loss_names,
            paper.open_functions,
        )
        self._shared = repr((*map(sorted, facts), paper.scanned, paper.counts_derivatives))
        for equation in paper.equations:  # in order, so that no fingerprint waits on a long chain of others
            if equation.is_equality:
                self.of(equation)

    def of(self, equation: Equation) -> str:
        """The fingerprint of everything that the equation's findings rest on."""
        if equation not in self._done:
            sources = sorted(self._needs(equation) - {equation}, key=lambda source: source.index)
            parts = [(self._through(source, equation), _standpoint(source, equation)) for source in sources]
            self._done[equation] = _digest((self._shared, self._content(equation), parts))
        return self._done[equation]

    def _through(self, source: Equation, equation: Equation) -> object:
        """An earlier source stands for all that it rests on; a later one, which may rest on us, for what it uses."""
        if source.index < equation.index:
            return self.of(source)
        used = sorted(self._needs(source), key=lambda other: other.index)
        return self._content(source), [self._content(other) for other in used if other.clause or other.display is None]

    def _own_content(self, equation: Equation) -> str:
        paper, statement = self._paper, equation.statement
        cited = equation.title if paper.kind_of(equation) else statement.label
        beside = [other.text for other in paper.nearby(equation) if other.display is None]
        content = (equation.text, cited, statement.doubt, equation.words, paper.bindings[equation], beside)
        return _digest(
            (*content, paper.conditions_of(equation), paper.vector_before(equation), paper.sample_letter(equation))
        )

    def _direct(self, equation: Equation) -> Iterator[Equation]:
        paper = self._paper
        for name in {node.name for tree in equation.nodes for node in tree.walk() if node.name}:
            for spelling in {name, replace(name, primes=0), *paper.relatives(name)}:
                yield from paper.glossary.definitions(spelling, equation)
        for law in paper.laws_for(equation):
            yield from law.roles
            if (witness := paper.after(law.first, LIKELIHOODS)) and equation in law.roles:
                yield from filter(None, (witness, paper.after(witness, LIKELIHOODS)))
        stage = _stage(paper, equation)
        for needed, sources in _SOURCES.items():
            for kinds, count in sources.items() if stage >= needed else ():
                yield from paper.before(equation, kinds, count)
        if paper.kind_of(equation) == "fisher information":
            yield from paper.before(equation, ("fisher information",), 2)


def _stage(paper: Paper, equation: Equation) -> Stage:
    """How much of the model the equation may call on."""
    if (
        any(operator_of(node) or is_derivative(node) for tree in equation.nodes for node in tree.walk())
        or not equation.head
    ):
        return Stage.BAYES
    return max((KINDS[b.kind].stage for b in paper.bindings[equation] if b.kind in KINDS), default=Stage.LAW)


def _digest(content: object) -> str:
    return hashlib.sha256(repr(content).encode()).hexdigest()


def _standpoint(source: Equation, equation: Equation) -> str:
    return repr((source.section == equation.section, source.sentence == equation.sentence))
