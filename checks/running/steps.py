"""The cache of slow steps, such as integrals and comparisons: a claim that is judged again redoes only what changed."""

import json
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from sympy import Dummy

from checks.running.cache import Cache
from checks.running.packing import NotData, pack, unpack
from derive.derivation import DoesNotExist

WORTH_KEEPING = 0.001  # seconds; a quicker step is as soon done again as written and read
_KIND = "step"


@dataclass(frozen=True)
class StepStore:
    """Takes the steps that `derive.reuse` marks, unless `cache` has their outcome."""

    cache: Cache

    def __call__(self, name: str, inputs: object, work: Callable[[], Any]) -> Any:
        try:
            rows, dummies = pack(inputs)
        except (NotData, RecursionError):
            return work()
        content = json.dumps([name, rows])
        if (outcome := self._kept(content, dummies)) is None:
            began = time.process_time()
            try:
                outcome = True, work()
            except DoesNotExist as error:
                outcome = False, str(error)
            if time.process_time() - began >= WORTH_KEEPING:
                self._keep(content, dummies, outcome)
        exists, value = outcome
        if not exists:
            raise DoesNotExist(value)
        return value

    def _kept(self, content: str, dummies: Sequence[Dummy]) -> Any:
        with suppress(NotData):
            return unpack(self.cache.get(_KIND, content) or (), dummies)
        return None

    def _keep(self, content: str, dummies: Sequence[Dummy], outcome: tuple[bool, Any]) -> None:
        """Only what comes back exactly is kept: SymPy rewrites some expressions as it builds them."""
        with suppress(NotData, RecursionError):
            rows, _ = pack(outcome, dummies)
            if unpack(rows, dummies) == outcome:
                self.cache.put(_KIND, content, rows)
