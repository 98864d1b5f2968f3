"""The named families and priors of `catalog.toml`."""

import re
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any, Literal

Section = Literal["families", "priors"]


@cache
def entries(section: Section) -> dict[str, dict[str, Any]]:
    """The entries of one section, by name."""
    return dict(tomllib.loads(files("checks").joinpath("catalog.toml").read_text(encoding="utf-8"))[section])


def find(section: Section, name: str) -> str | None:
    """The entry that a name means, whatever its case, separators and spelling of "generalised"."""
    wanted = _plain(name)
    spellings = ((key, alias) for key, entry in entries(section).items() for alias in (key, *entry.get("aliases", ())))
    return next((key for key, alias in spellings if _plain(alias) == wanted), None)


def _plain(name: str) -> str:
    return re.sub(r"[\s_-]", "", name.lower()).replace("ised", "ized")
