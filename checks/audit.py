"""An audit: claims that are ready to be judged. Audit files and documents both become one."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from checks.findings import Finding


@dataclass(frozen=True)
class Claim:
    """One printed statement.

    `blank` is its finding before any judging: label, part, lines, printed form and what it claims.
    `fingerprint` is the content that any judgement of it depends on, and no position, so that it can key a cache.
    `judge` does the work; it may be slow, so it runs in a worker that can be killed.
    `consulted` then says which of the audit's `sources` the finding depends on too.
    """

    blank: Finding
    fingerprint: str
    judge: Callable[[], Finding]
    consulted: Callable[[Finding], Iterable[str]] = lambda _: ()


@dataclass(frozen=True)
class Audit:
    """A paper's claims. `conclude` is a cheap last pass over all findings, for what one claim cannot know.

    `sources` are fingerprints of the content that judging may consult. A finding lasts while those that it used do.
    """

    id: str
    title: str
    claims: tuple[Claim, ...]
    notes: tuple[str, ...] = ()
    conclude: Callable[[Sequence[Finding]], Sequence[Finding]] = tuple
    sources: frozenset[str] = frozenset()


def digest(content: object) -> str:
    """A short fingerprint of anything whose `repr` shows all of it."""
    return hashlib.sha256(repr(content).encode()).hexdigest()
