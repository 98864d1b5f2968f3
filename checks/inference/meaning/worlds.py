"""The open questions about a claim (which model, which prior, which sense of a name) and the search through them."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar

from sympy.logic.boolalg import Boolean

from checks.inference.outline.equations import Equation
from derive.derivation import Step

T = TypeVar("T")
# Enough for every single departure from the likeliest answers, and for the pairs among the first few.
MAX_WORLDS = 32


@dataclass
class Notes:
    """What a piece of work leaves behind, besides its result."""

    asked: dict[Hashable, int] = field(default_factory=dict)  # how many options each question had
    suspects: dict[Equation, None] = field(default_factory=dict)  # refuted equations that were taken as printed
    used: dict[Equation, None] = field(default_factory=dict)  # definitions that were written out
    model: dict[Equation, None] = field(default_factory=dict)  # the equations that results were derived from
    conditions: dict[Boolean, None] = field(default_factory=dict)  # under which what was derived holds
    doubts: dict[str, bool] = field(default_factory=dict)
    steps: dict[Step, None] = field(default_factory=dict)  # of the derivation, for the report

    def absorb(self, other: Notes) -> None:
        """Add another piece of work's notes."""
        for name, entries in vars(other).items():
            getattr(self, name).update(entries)


@dataclass(frozen=True)
class Record:
    """A piece of work, and the answers that it was done with."""

    taken: Mapping[Hashable, int]
    notes: Notes
    value: Any


@dataclass
class World:
    """One set of answers: the first option to each question, unless `taken` says otherwise.

    The worlds of one claim share their `records`, so work is repeated only where an answer that it used differs.
    """

    taken: Mapping[Hashable, int] = field(default_factory=dict)
    records: dict[Hashable, list[Record]] = field(default_factory=dict)
    notes: Notes = field(default_factory=Notes)
    hurried: bool = False

    def pick(self, question: Hashable, options: Sequence[T]) -> T:
        """This world's answer to a question."""
        if len(options) > 1:
            self.notes.asked.setdefault(question, len(options))
        return options[min(self.taken.get(question, 0), len(options) - 1)]

    def remember(self, key: Hashable, work: Callable[[], T]) -> T:
        """Do a piece of work, unless it has been done with the same answers."""
        record = self._recorded(key) or (self._recorded((key, "hurried")) if self.hurried else None)
        if record is None:
            outer, self.notes = self.notes, Notes()
            try:
                record = Record(self.taken, self.notes, work())
            finally:
                outer.absorb(self.notes)
                self.notes = outer
            self.records.setdefault((key, "hurried") if self.hurried else key, []).append(record)
        self.notes.absorb(record.notes)
        value: T = record.value
        return value

    def _recorded(self, key: Hashable) -> Record | None:
        for record in self.records.get(key, ()):
            if all(self.taken.get(question, 0) == record.taken.get(question, 0) for question in record.notes.asked):
                return record
        return None

    def knows(self, key: Hashable) -> bool:
        """Whether a piece of work has been done."""
        return self._recorded(key) is not None

    @contextmanager
    def hurrying(self) -> Iterator[None]:
        """Meanwhile new expectations are left as integrals, and nothing is noted."""
        outer, self.notes, self.hurried = self.notes, Notes(), True
        self.notes.absorb(outer)
        try:
            yield
        finally:
            self.notes, self.hurried = outer, False

    def doubt(self, reason: str, *, fatal: bool = False) -> None:
        """Note a guess. A mismatch then refutes only if a small edit mends it, and after a `fatal` one never."""
        self.notes.doubts[reason] = fatal

    def assume(self, conditions: Sequence[Boolean]) -> None:
        """Note what a derivation needs."""
        self.notes.conditions.update(dict.fromkeys(conditions))

    @property
    def conditions(self) -> tuple[Boolean, ...]:
        """All that has been assumed."""
        return tuple(self.notes.conditions)

    def show(self, *steps: Step) -> None:
        """Note some steps of the derivation."""
        self.notes.steps.update(dict.fromkeys(steps))

    def derive_from(self, sources: Sequence[Equation]) -> None:
        """Note the equations that a result comes from."""
        self.notes.model.update(dict.fromkeys(sources))


def worlds(records: dict[Hashable, list[Record]]) -> Iterator[World]:
    """Yield worlds, fewest departures first. The questions that the caller asks of one lead to the next ones."""
    waiting: deque[dict[Hashable, int]] = deque([{}])
    seen: set[frozenset[tuple[Hashable, int]]] = set()
    for _ in range(MAX_WORLDS):
        if not waiting:
            return
        world = World(waiting.popleft(), records)
        yield world
        asked = world.notes.asked
        for option in range(1, max(asked.values(), default=0)):
            for question, count in asked.items():
                taken = {**world.taken, question: option}
                if question not in world.taken and option < count and frozenset(taken.items()) not in seen:
                    seen.add(frozenset(taken.items()))
                    waiting.append(taken)
