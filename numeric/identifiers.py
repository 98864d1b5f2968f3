"""Python names for symbols. A symbol's name is users' LaTeX; only ASCII letters and digits of it survive."""

import keyword
import re
from collections.abc import Collection, Iterable

import sympy as sp

ACCENTS = ("hat", "widehat", "tilde", "widetilde", "bar", "overline", "dot")
FONTS = ("mathrm", "mathbf", "mathit", "mathcal", "boldsymbol", "text", "operatorname")
MARKS = {"*": " star ", "'": " prime "}
RESPELLED = {"lambda": "lam", "l": "ell", "I": "I_", "O": "O_"}  # a keyword, and names that read as digits


def identifier(text: str) -> str:
    r"""A valid name that recalls the text: `\hat{\theta}_{1}` gives `theta_1_hat`."""
    words = re.findall(r"[A-Za-z0-9]+", text.translate(str.maketrans(MARKS)))
    accents = [word.removeprefix("wide") for word in words if word in ACCENTS]
    name = "_".join([word for word in words if word not in ACCENTS + FONTS] + accents) or "value"
    name = RESPELLED.get(name, f"v_{name}" if name[0].isdigit() else name)
    return f"{name}_" if keyword.iskeyword(name) else name


def unused(name: str, taken: Collection[str]) -> str:
    """The name, numbered if it is taken."""
    candidates = (name, *(f"{name}_{number}" for number in range(2, len(taken) + 3)))
    return next(candidate for candidate in candidates if candidate not in taken)


def identifiers(symbols: Iterable[sp.Basic], reserved: Collection[str] = ()) -> dict[sp.Basic, str]:
    """Distinct names for symbols and sequences, none of them reserved. Earlier symbols get the plainer names."""
    names: dict[sp.Basic, str] = {}
    for symbol in symbols:
        if symbol not in names:
            names[symbol] = unused(identifier(symbol.name), {*reserved, *names.values()})
    return names
