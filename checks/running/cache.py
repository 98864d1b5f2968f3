"""A cache of JSON data, keyed on content and on the code of the engine.

It can only save time: an entry that is missing, damaged or cannot be written is computed again.
"""

import hashlib
import json
import os
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import platformdirs

from numeric.files import write_atomically

_ENGINE_PACKAGES = ("derive", "numeric", "checks")
_ENGINE_LIBRARIES = ("sympy", "mpmath", "numpy", "scipy", "python-flint")
_BUNDLED_AUDITS = "papers"  # input to the engine, not part of it


@dataclass(frozen=True)
class Cache:
    """Entries in `folder`, one file each. With no folder, nothing is kept."""

    folder: Path | None = None

    def get(self, kind: str, content: str) -> Any:
        """What was put under `kind` and `content`, or None."""
        if self.folder is None:
            return None
        path = _entry(self.folder, kind, content)
        try:
            with open(path, "rb") as file:
                entry = json.load(file)
            return entry["value"] if entry["check"] == _check(path, entry["value"]) else None
        except (OSError, ValueError, LookupError, TypeError, RecursionError):
            return None

    def put(self, kind: str, content: str, value: Any) -> None:
        """Keep `value`, which is JSON data. `content` must hold everything that it depends on."""
        if self.folder is not None:
            path = _entry(self.folder, kind, content)
            with suppress(OSError):
                write_atomically(Path(path), json.dumps({"check": _check(path, value), "value": value}))


def user_cache() -> Cache:
    """The cache in $EQAUDIT_CACHE, or else in the platform's folder for caches."""
    return Cache(Path(os.environ.get("EQAUDIT_CACHE") or platformdirs.user_cache_dir("eqaudit")).absolute())


@cache
def engine_digest() -> str:
    """A hash of the code, data files and libraries that findings depend on."""
    root = Path(__file__).parents[2]
    files = sorted(
        path
        for package in _ENGINE_PACKAGES
        for path in (root / package).rglob("*")
        if path.suffix in (".py", ".toml") and path.parent.name != _BUNDLED_AUDITS
    )
    sources = (path.read_text(encoding="utf-8") for path in files)
    return _digest(*sources, *(metadata.version(library) for library in _ENGINE_LIBRARIES))


def _entry(folder: Path, kind: str, content: str) -> str:
    key = _digest(engine_digest(), kind, content)
    return os.path.join(folder, key[:2], f"{key[2:]}.json")  # a `Path` would cost more than the look-up


def _check(path: str, value: Any) -> str:
    return _digest(os.path.basename(path), json.dumps(value))


def _digest(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode(errors="surrogatepass")).hexdigest()
