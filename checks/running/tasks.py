"""What a worker process does for the runner. It keeps the last audit loaded, with all that was derived for it."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from checks.audit import Audit, Claim, digest
from checks.findings import Finding
from checks.running.cache import Cache
from checks.targets import load_audit, resolve_target
from derive.errors import InputError
from derive.reuse import reuse_through


@dataclass(frozen=True)
class Request:
    """All that a worker, here or on another machine, needs to load one audit."""

    target: str
    working_folder: str
    cache: Cache
    load: Callable[[Path], Audit] = load_audit


@dataclass(frozen=True)
class Outline:
    """An audit without the means to judge it. `keys` identify the content of its claims."""

    id: str
    title: str
    notes: tuple[str, ...]
    blanks: tuple[Finding, ...]
    keys: tuple[str, ...]
    sources: frozenset[str]


def outline(request: Request) -> Outline:
    """Load the audit and describe it."""
    audit = _loaded(request)
    blanks, keys = tuple(claim.blank for claim in audit.claims), tuple(map(_key, audit.claims))
    return Outline(audit.id, audit.title, tuple(audit.notes), blanks, keys, audit.sources)


def judge(request: Request, index: int, key: str) -> tuple[Finding, list[str]]:
    """The finding on the claim at `index`, and the sources consulted. `key` must still identify that claim."""
    claims = _loaded(request).claims
    if index >= len(claims) or _key(claims[index]) != key:
        raise InputError(f"{request.target} changed during the audit; run it again")
    claim = claims[index]
    finding = claim.judge()
    return finding, sorted(claim.consulted(finding))


def conclude(request: Request, findings: tuple[Finding, ...]) -> tuple[Finding, ...]:
    """The audit's last pass over all of its findings."""
    return tuple(_loaded(request).conclude(findings))


@lru_cache(maxsize=1)
def _loaded(request: Request) -> Audit:
    if os.path.isdir(request.working_folder):
        os.chdir(request.working_folder)
    from checks.running.steps import StepStore  # it imports SymPy, which only a worker needs

    reuse_through(StepStore(request.cache) if request.cache.folder else None)
    return request.load(resolve_target(request.target))


def _key(claim: Claim) -> str:
    return digest((claim.fingerprint, claim.blank.printed))
