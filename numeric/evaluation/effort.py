"""The working precision and the work that one evaluation may spend. Work is counted, not timed, so results repeat."""

import threading
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any

from flint import arb, ctx

from numeric.evaluation.errors import Exhausted

GUARD_BITS = 20  # truncation errors are kept this far above rounding errors, so that the two are never confused
MAX_BITS = 20_000  # resolves (1 - x)^-0.99 at its endpoint to 30 digits; a product still takes microseconds
MEMORY = 2_000  # values of integrals
BITS_PER_UNIT = 256  # a step at this precision costs about twice a step at the lowest


class Work:
    """What is left of the current evaluation's allowance, and what was noticed on the way."""

    def __init__(self) -> None:
        self.left = 0.0
        self.dropped_tail = False  # an integral ended in a tail too faint to show, so a zero result may be that tail
        self._memory: dict[Hashable, tuple[Any, float, bool]] = {}
        self._lock = threading.RLock()  # FLINT's precision is global

    @contextmanager
    def allow(self, steps: float) -> Iterator[None]:
        """Start an evaluation that may take `steps` elementary steps."""
        with self._lock:
            self.left, self.dropped_tail = steps, False
            yield

    def remembered(self, key: Hashable, compute: Callable[[], Any]) -> Any:
        """`compute()`, once for each key and precision. It is charged every time, so that results repeat."""
        key = (key, ctx.prec)
        if key not in self._memory:
            left, dropped, self.dropped_tail = self.left, self.dropped_tail, False
            try:
                outcome = compute(), left - self.left, self.dropped_tail
            finally:
                self.dropped_tail |= dropped
            if len(self._memory) >= MEMORY:
                self._memory.clear()
            self._memory[key], self.left = outcome, left
        value, steps, dropped = self._memory[key]
        self.left, self.dropped_tail = self.left - steps, self.dropped_tail or dropped
        self.spend(0)
        return value

    def spend(self, steps: float) -> None:
        """Count `steps` at the working precision."""
        self.left -= steps * (1 + ctx.prec / BITS_PER_UNIT)
        if self.left < 0:
            raise Exhausted("it takes too many terms or nodes")


work = Work()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Work with `bits` bits."""
    before, ctx.prec = ctx.prec, bits
    try:
        yield
    finally:
        ctx.prec = before


def target_bits() -> int:
    """The relative accuracy that a quadrature, a series or a limit aims at."""
    return int(ctx.prec) - GUARD_BITS


def tolerance() -> arb:
    """2 to the minus `target_bits`."""
    return arb(2) ** -target_bits()
