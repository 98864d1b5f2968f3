"""The open questions about a claim (which model, which prior, which sense of a name) and the search through them."""

from collections import deque
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from sympy.logic.boolalg import Boolean

from checks.inference.outline.equations import Equation

T = TypeVar("T")
# Enough for every single departure from the likeliest answers, and for the pairs among the first few.
MAX_WORLDS = 32


@dataclass
class World:
    """One set of answers: the first option to each question, unless `taken` says otherwise."""

    taken: Mapping[Hashable, int] = field(default_factory=dict)
    asked: dict[Hashable, int] = field(default_factory=dict)  # how many options each question had
    suspects: dict[Equation, None] = field(default_factory=dict)  # refuted equations that were taken as printed
    used: dict[Equation, None] = field(default_factory=dict)  # definitions that were written out
    conditions: dict[Boolean, None] = field(default_factory=dict)  # under which what was derived holds
    model: tuple[Equation, ...] = ()  # the equations that the distribution was read from
    doubts: dict[str, bool] = field(default_factory=dict)
    memory: dict[Hashable, Any] = field(default_factory=dict)

    def pick(self, question: Hashable, options: Sequence[T]) -> T:
        """This world's answer to a question."""
        if len(options) > 1:
            self.asked.setdefault(question, len(options))
        return options[min(self.taken.get(question, 0), len(options) - 1)]

    def remember(self, key: Hashable, work: Callable[[], T]) -> T:
        """Do a piece of work once in this world."""
        if key not in self.memory:
            self.memory[key] = work()
        value: T = self.memory[key]
        return value

    def doubt(self, reason: str, *, fatal: bool = False) -> None:
        """Record a guess. A mismatch then refutes only if a small edit mends it, and after a `fatal` one never."""
        self.doubts[reason] = fatal

    def assume(self, conditions: Sequence[Boolean]) -> None:
        """Record what a derivation needs."""
        self.conditions.update(dict.fromkeys(conditions))


def worlds() -> Iterator[World]:
    """Yield worlds, fewest departures first. The questions that the caller asks of one lead to the next ones."""
    waiting: deque[dict[Hashable, int]] = deque([{}])
    seen: set[frozenset[tuple[Hashable, int]]] = set()
    for _ in range(MAX_WORLDS):
        if not waiting:
            return
        world = World(waiting.popleft())
        yield world
        for option in range(1, max(world.asked.values(), default=0)):
            for question, count in world.asked.items():
                taken = {**world.taken, question: option}
                if question not in world.taken and option < count and frozenset(taken.items()) not in seen:
                    seen.add(frozenset(taken.items()))
                    waiting.append(taken)
