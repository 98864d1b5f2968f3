"""Which earlier wrong formulas a refuted claim follows from: those that make it hold when they are taken as printed."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from checks.auditfile.contents import Statement

Taken = tuple[Statement, ...]


def _groups(suspects: Sequence[Statement]) -> Iterator[Taken]:
    """The suspects of each kind together, and then all of them."""
    by_kind = groupby(sorted(suspects, key=lambda each: each.kind), key=lambda each: each.kind)
    groups = (*(tuple(group) for _, group in by_kind), tuple(suspects))
    yield from (group for group in dict.fromkeys(groups) if len(group) > 1)


def causes_among(suspects: Sequence[Statement], holds_with: Callable[[Taken], bool]) -> Taken:
    """Each suspect that is enough by itself; failing that, a group from which none can be left out."""
    if alone := tuple(each for each in suspects if holds_with((each,))):
        return alone
    group = next(filter(holds_with, _groups(suspects)), ())
    for suspect in group:
        fewer = tuple(each for each in group if each is not suspect)
        group = fewer if len(fewer) > 1 and holds_with(fewer) else group
    return group
