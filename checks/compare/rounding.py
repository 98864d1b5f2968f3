"""A printed decimal such as 0.5772 claims only its digits."""

from dataclasses import replace
from decimal import Decimal
from itertools import islice

from sympy import Expr

from checks.compare.domain import Domain, Slack
from checks.compare.problem import pose
from checks.compare.trials import Outcome, places, try_roughly
from checks.latex.choices import Choices
from checks.latex.meaning import read_as
from checks.latex.notation import Notation
from checks.latex.tree import Node

POINTS = 20
FEWEST_DIGITS = 2  # 0.5 is a half
TRUNCATED_FROM = 4  # with so many digits, a number may have been cut off and not rounded


def _digits(node: Node) -> int:
    return len(Decimal(node.value).as_tuple().digits) if node.kind == "number" and "." in node.value else 0


def _bumped(node: Node, value: str) -> Node:
    """The tree with one decimal raised by as much as its digits allow."""
    if node.kind == "number" and node.value == value:
        unit = Decimal(1).scaleb(int(Decimal(value).as_tuple().exponent))
        return replace(node, value=str(Decimal(value) + (unit if _digits(node) >= TRUNCATED_FROM else unit / 2)))
    return replace(node, children=tuple(_bumped(child, value) for child in node.children))


def within_rounding(
    node: Node, choices: Choices, reference: Expr, notation: Notation, domain: Domain, slack: Slack
) -> bool:
    """Whether the formula is nowhere further from the reference than its rounded constants explain."""
    decimals = sorted({part.value for part in node.walk() if _digits(part) >= FEWEST_DIGITS})
    if not decimals:
        return False
    trees = [node, *(_bumped(node, value) for value in decimals)]
    problem, *bumped = (
        pose(read_as(tree, notation, Choices(choices.taken)), reference, domain, slack) for tree in trees
    )
    tried = 0
    for case, point in islice(places(problem), POINTS):
        trial = try_roughly(case, point)
        if trial.outcome is not Outcome.DIFFERENT:
            tried += trial.outcome is Outcome.EQUAL
            continue
        moved = (try_roughly(other.cases[problem.cases.index(case)], point).printed for other in bumped)
        if abs(trial.printed - trial.reference) > 1.001 * sum(abs(v - trial.printed) for v in moved if v is not None):
            return False
        tried += 1
    return tried > 0
