"""Which equations were read for each piece of work, so that an edit to any other leaves its result in the cache."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from contextlib import contextmanager

from checks.inference.outline.equations import Equation


class Consultations:
    """A graph of pieces of work: each read some equations, and used some other pieces."""

    def __init__(self) -> None:
        self._current: Hashable = None
        self._read: dict[Hashable, set[Equation]] = defaultdict(set)
        self._used: dict[Hashable, set[Hashable]] = defaultdict(set)

    def read(self, *equations: Equation) -> None:
        """Note that the work in progress depends on these formulas."""
        self._read[self._current].update(equations)

    @contextmanager
    def during(self, work: Hashable) -> Iterator[None]:
        """Meanwhile, what is read is read for `work`, which the work in progress uses."""
        outer, self._current = self._current, work
        self._used[outer].add(work)
        try:
            yield
        finally:
            self._current = outer

    def behind(self, work: Hashable) -> set[Equation]:
        """All that was read for a piece of work, and for those that it used."""
        seen, waiting, found = {work}, [work], set[Equation]()
        while waiting:
            piece = waiting.pop()
            found.update(self._read.get(piece, ()))
            waiting += (new := self._used.get(piece, set()) - seen)
            seen |= new
        return found
