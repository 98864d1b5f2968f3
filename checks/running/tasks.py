"""What a worker process does for the runner. It keeps the last audit loaded, with all that was derived for it."""

import hashlib
import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from checks.audit import Audit, Claim
from checks.findings import Finding
from checks.running.cache import Cache, activate
from checks.targets import load_audit, resolve_target
from derive.errors import InputError


@dataclass(frozen=True)
class Request:
    """All that a worker, here or on another machine, needs to load one audit."""

    target: str
    working_folder: str
    cache: Cache
    load: Callable[[Path], Audit] = load_audit


@dataclass(frozen=True)
class Outline:
    """An audit without the means to judge it. `keys` identify the content of its claims, and `cores` its core."""

    id: str
    title: str
    notes: tuple[str, ...]
    blanks: tuple[Finding, ...]
    keys: tuple[str, ...]
    cores: tuple[str, ...]


def outline(request: Request) -> Outline:
    """Load the audit and describe it."""
    audit = _loaded(request)
    blanks, keys = tuple(claim.blank for claim in audit.claims), tuple(map(_key, audit.claims))
    cores = tuple(_key(claim, core=True) for claim in audit.claims)
    return Outline(audit.id, audit.title, tuple(audit.notes), blanks, keys, cores)


def judge(request: Request, index: int, key: str) -> tuple[Finding, str]:
    """The finding on the claim at `index`, and the key to cache it by. `key` must still identify that claim."""
    claims = _loaded(request).claims
    if index >= len(claims) or _key(claims[index]) != key:
        raise InputError(f"{request.target} changed during the audit; run it again")
    claim = claims[index]
    finding = claim.judge()
    return finding, _key(claim, core=claim.core is not None and claim.core.suffices(finding))


def conclude(request: Request, findings: tuple[Finding, ...]) -> tuple[Finding, ...]:
    """The audit's last pass over all of its findings."""
    return tuple(_loaded(request).conclude(findings))


@lru_cache(maxsize=1)
def _loaded(request: Request) -> Audit:
    if os.path.isdir(request.working_folder):
        os.chdir(request.working_folder)
    activate(request.cache)
    return request.load(resolve_target(request.target))


def _key(claim: Claim, *, core: bool = False) -> str:
    fingerprint = f"core\0{claim.core.fingerprint}" if core and claim.core else claim.fingerprint
    content = f"{fingerprint}\0{claim.blank.printed}"
    return hashlib.sha256(content.encode(errors="surrogatepass")).hexdigest()
