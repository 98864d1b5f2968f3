"""The choices made where notation is ambiguous, and the order in which other choices are tried."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product
from math import prod

from checks.latex.tree import Node

# Up to this many combinations are all tried. Beyond it: each kind of ambiguity taken one way throughout, as authors
# do, and then each place alone.
MAX_COMBINATIONS = 32

Place = tuple[str, object]  # the kind of ambiguity, and the shape of what is ambiguous: alike places are read alike


@dataclass
class Choices:
    """The option taken at each ambiguous place; 0, the likeliest, unless `taken` says otherwise."""

    taken: Mapping[Place, int] = field(default_factory=dict)
    met: dict[Place, int] = field(default_factory=dict)  # how many options each place had

    def pick(self, kind: str, node: Node | None, options: int = 2) -> int:
        if options < 2:
            return 0
        place = (kind, node.shape if node else None)
        self.met[place] = max(options, self.met.get(place, 0))
        return min(self.taken.get(place, 0), options - 1)

    def alternatives(self) -> Iterator["Choices"]:
        """Other ways to choose at the places met, fewest departures first."""
        if prod(self.met.values()) <= MAX_COMBINATIONS:
            combinations = sorted(product(*map(range, self.met.values())), key=lambda picks: sum(map(bool, picks)))
            yield from (Choices(dict(zip(self.met, picks, strict=True))) for picks in combinations[1:])
            return
        kinds = list(dict.fromkeys(kind for kind, _ in self.met))
        for picks in sorted(product(range(2), repeat=len(kinds)), key=sum)[1:MAX_COMBINATIONS]:
            yield Choices({place: picks[kinds.index(place[0])] for place in self.met})
        for place, options in list(self.met.items())[:MAX_COMBINATIONS]:
            yield from (Choices({place: option}) for option in range(1, options))
