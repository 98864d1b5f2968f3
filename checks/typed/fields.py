"""Reading the value of one option, so that any error names that option."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

import sympy as sp
from sympy import Expr, Symbol

from checks.latex.errors import BeyondLimit, Unreadable
from checks.latex.limits import check_substitution
from checks.latex.meaning import read
from checks.latex.notation import Notation
from checks.latex.parser import parse, parse_list
from derive.errors import InputError

# How much of an option's value an error message quotes.
LONGEST_QUOTE = 80
_BARE_GREEK = re.compile(
    r"(?<![\\A-Za-z])(alpha|beta|[Gg]amma|delta|epsilon|zeta|eta|theta|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|phi|omega)"
    r"(?![A-Za-z])"
)
_INFINITY = re.compile(r"(?<![\\A-Za-z])(infinity|infty|inf|oo)(?![A-Za-z])", re.IGNORECASE)


def spelt_out(text: str) -> str:
    """The text with a backslash before each bare Greek name: `theta` is never meant as t h e t a."""
    return _BARE_GREEK.sub(r"\\\1", text)


def fault(option: str, text: str, cause: str) -> InputError:
    """The error for an option's value."""
    quoted = "".join(c if c.isprintable() else " " for c in text[:LONGEST_QUOTE]) + "..." * (len(text) > LONGEST_QUOTE)
    return InputError(f"{option} '{quoted}': {cause}")


@contextmanager
def reading(option: str, text: str) -> Iterator[None]:
    """Report a formula that cannot be read as a fault of this option."""
    try:
        yield
    except Unreadable as error:
        raise fault(option, text, str(error).replace("$", "")) from error


def check_values(option: str, text: str, expression: sp.Basic, values: Mapping[sp.Basic, sp.Basic]) -> None:
    """Refuse an option whose values would take a formula of the model beyond a limit."""
    try:
        check_substitution(expression, values)
    except BeyondLimit as error:
        raise fault(option, text, f"with this in the model, {error.cause}.") from error


def items(text: str) -> list[str]:
    """The pieces of a list, split at the commas that are outside brackets."""
    return [text[item.start : item.end] for item in parse_list(text).children]


def formula(option: str, text: str, notation: Notation) -> Expr:
    """One finite expression. A left side, as in `f(x) = ...`, is passed over."""
    text = spelt_out(text)
    with reading(option, text):
        node = parse(text, words=notation.words)
        named = node.kind == "relation" and node.ops in (("=",), ("propto",))
        value = read(text[node.children[1].start :] if named else text, notation)
    if not isinstance(value, Expr) or value.has(sp.nan, sp.zoo) or value.is_infinite:
        raise fault(option, text, "this is not a formula with a finite value.")
    return value


def interval(option: str, text: str, notation: Notation) -> tuple[Expr, Expr]:
    """`LOW,HIGH`, where an end may be `inf`."""
    spelt = _INFINITY.sub(r"\\infty ", spelt_out(text).strip())
    with reading(option, text):
        parts = items(spelt[1:-1] if re.fullmatch(r"[(\[][^()]*[)\]]", spelt) else spelt)
        ends = [read(part, notation) for part in parts]
    if len(ends) != 2 or not all(end.is_extended_real is not False and not end.has(sp.nan) for end in ends):
        raise fault(option, text, "give two ends, as in 0,1 or -inf,inf.")
    if ends[0] == ends[1] or (ends[1] - ends[0]).is_extended_negative:
        raise fault(option, text, "the lower end must come first, and be less than the upper.")
    return ends[0], ends[1]


def with_symbols(notation: Notation, symbols: Iterable[Symbol]) -> Notation:
    """The table, with these symbols under their names."""
    return replace(notation, values={**notation.values, **{symbol.name: symbol for symbol in symbols}})


def symbols_in(*parts: sp.Basic) -> list[Symbol]:
    """The free symbols, in the order of their names."""
    return sorted(
        (s for s in sp.Tuple(*parts).free_symbols if isinstance(s, Symbol)), key=lambda s: s.name.lstrip("\\")
    )
