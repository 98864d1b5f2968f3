"""An audit: claims that are ready to be judged. Audit files and documents both become one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from checks.findings import Finding


@dataclass(frozen=True)
class Core:
    """The part of a claim's content that most findings depend on, and the test of whether a finding is one of those.

    To refute a formula takes every rival reading and every possible cause; to confirm it takes only what it means.
    """

    fingerprint: str
    suffices: Callable[[Finding], bool]


@dataclass(frozen=True)
class Claim:
    """One printed statement.

    `blank` is its finding before any judging: label, part, lines, printed form and what it claims.
    `fingerprint` is all the content that the judgement depends on, and no position, so that it can key a cache.
    `judge` does the work; it may be slow, so it runs in a worker that can be killed.
    """

    blank: Finding
    fingerprint: str
    judge: Callable[[], Finding]
    core: Core | None = None


@dataclass(frozen=True)
class Audit:
    """A paper's claims. `conclude` is a cheap last pass over all findings, for what one claim cannot know."""

    id: str
    title: str
    claims: tuple[Claim, ...]
    notes: tuple[str, ...] = ()
    conclude: Callable[[Sequence[Finding]], Sequence[Finding]] = tuple
