"""What a paper calls its observations, and their number."""

import re
from collections.abc import Iterator

from checks.inference.outline.equations import Equation
from checks.inference.outline.paper import LIKELIHOODS, Paper

_OBSERVATION = re.compile(r"[xtyzwXTYZ]_\{\(?[ij]\)?(:.*)?\}")
_ELEMENT = re.compile(r"([a-z])_\{\(?[ij]\)?(:.*)?\}")
CENSORING = frozenset({"censored", "progressive", "records", "other scheme"})
USUAL_SIZE = "n"


def _likelihoods(paper: Paper, equation: Equation) -> tuple[Equation, ...]:
    own = (equation,) if paper.kind_of(equation) in LIKELIHOODS else ()
    return (*own, *paper.before(equation, LIKELIHOODS, 3))


def is_censored(paper: Paper, equation: Equation) -> bool:
    """Whether the words near an equation, or near its likelihood, speak of a sample that is not complete."""
    return any(CENSORING.intersection(each.words.around) for each in (equation, *_likelihoods(paper, equation)[:1]))


def sample_letter(paper: Paper, equation: Equation) -> str:
    """The letter of the observations: the nearest likelihood's, or else the equation's own."""
    for source in (*_likelihoods(paper, equation), equation):
        indexed = (key[0].lower() for key in paper.glossary.free_keys(source) if _OBSERVATION.fullmatch(key))
        if letter := next(indexed, "") or _other_letter(paper, source):
            return letter
    return next((law.variable for law in paper.laws_for(equation) if len(law.variable) == 1), "x")


def _other_letter(paper: Paper, source: Equation) -> str:
    """The only sequence of small letters that a likelihood has."""
    matches = map(_ELEMENT.fullmatch, paper.glossary.free_keys(source) if paper.kind_of(source) in LIKELIHOODS else ())
    letters = {match[1] for match in matches if match} - paper.parameters.keys()
    return letters.pop() if len(letters) == 1 else ""


def sample_size(paper: Paper, equation: Equation) -> str:
    """The letter for the number of items on test: n, unless the nearest likelihood counts them by another."""
    for source in _likelihoods(paper, equation):
        if USUAL_SIZE in paper.glossary.free_keys(source):
            break
        nodes = [node for each in paper.glossary.written_out(source) for tree in each.nodes for node in tree.walk()]
        ends = [key for node in nodes if node.value in ("sum", "prod") and (key := node.children[1].bare().key)]
        if ends:
            totals = (n.children[0].key for n in nodes if n.ops == ("", "-") and n.children[1].key == ends[0])
            censored = CENSORING.intersection(source.words.around)
            return next(_letters(paper, totals), USUAL_SIZE if censored else ends[0])
    return USUAL_SIZE


def _letters(paper: Paper, keys: Iterator[str]) -> Iterator[str]:
    return (key for key in keys if len(key) == 1 and key not in paper.parameters)
