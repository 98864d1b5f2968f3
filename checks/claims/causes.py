"""Why a refuted claim is wrong: the earlier wrong formulas that it follows from, or a function taken for another."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, islice

from checks.auditfile.contents import Quantity, Statement
from checks.claims.attempts import Attempt, first_attempt
from checks.claims.dependence import definitions_used, possible_causes
from checks.claims.titles import piece
from checks.findings import Verdict
from checks.quantities import QUANTITIES

Taken = tuple[Statement, ...]
WITNESSES = 2  # later right formulas that are asked whether the paper still used a wrong one
CONFUSED = {"hazard": "reversed hazard", "reversed hazard": "hazard", "cdf": "survival", "survival": "cdf"}


def _is_wrong(attempt: Attempt) -> bool:
    return attempt.glance is Verdict.REFUTED and not attempt.seems_to_hold


def _is_abandoned(wrong: Statement, later: Sequence[Attempt]) -> bool:
    """Whether the paper goes on to print something right that this formula would have spoilt."""
    right = (each for each in later if wrong in possible_causes(each.file, each.statement) and each.seems_to_hold)
    return any(_is_wrong(each.taking(wrong)) for each in islice(right, WITNESSES))


def _suspects(attempt: Attempt) -> list[Statement]:
    earlier = [first_attempt(attempt.file, each) for each in possible_causes(attempt.file, attempt.statement)]
    wrong = ((each.statement, earlier[place:]) for place, each in enumerate(earlier, start=1) if _is_wrong(each))
    return [statement for statement, later in wrong if not _is_abandoned(statement, later)]


def _groups(suspects: Sequence[Statement]) -> Iterator[Taken]:
    """The suspects of each kind together, and then all of them."""
    by_kind = groupby(sorted(suspects, key=lambda each: each.kind), key=lambda each: each.kind)
    groups = (*(tuple(group) for _, group in by_kind), tuple(suspects))
    yield from (group for group in dict.fromkeys(groups) if len(group) > 1)


def causes_of(attempt: Attempt) -> Taken:
    """Each wrong formula that alone makes the claim hold; failing that, a group from which none can be left out."""

    def holds_with(taken: Taken) -> bool:
        return attempt.taking(*taken, *attempt.reading.taken).seems_to_hold

    suspects = _suspects(attempt)
    if alone := tuple(each for each in suspects if holds_with((each,))):
        return alone
    group = next(filter(holds_with, _groups(suspects)), ())
    for suspect in group:
        fewer = tuple(each for each in group if each is not suspect)
        group = fewer if len(fewer) > 1 and holds_with(fewer) else group
    return group


def confusion_in(attempt: Attempt) -> str | None:
    """A sentence that names a function of the paper, if the claim holds with its counterpart in its place."""
    for definition in definitions_used(attempt.file, attempt.statement):
        source, body = definition.source, definition.body
        if not (
            source and source.printed and definition.function and isinstance(body, Quantity) and body.kind in CONFUSED
        ):
            continue
        meant = Quantity(CONFUSED[body.kind], {})
        if replace(attempt, redefined=((piece(source.printed, definition.head), meant),)).seems_to_hold:
            summaries = (QUANTITIES[kind].summary for kind in (meant.kind, body.kind))
            return f"It would be right if ${definition.function}$ were {' and not '.join(summaries)}."
    return None
