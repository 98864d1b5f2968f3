"""What the reference offers a repair: names and pieces that the formula lacks, and how far off it is as a whole."""

from collections.abc import Iterator

import sympy as sp
from sympy import Expr

from checks.compare.domain import Domain
from checks.compare.sites import Change, Sites
from checks.latex.notation import Notation
from checks.latex.printer import to_latex
from derive.tidy import size, tidy
from numeric.evaluation import inputs_of

MOST_NAMES = 12
MOST_PIECES = 8
LARGEST_PIECE = 9  # symbols and functions
LARGEST_GUIDED = 150  # tidying more than this takes seconds


def absent_names(printed: Expr, reference: Expr) -> list[str]:
    lacking = sp.ordered(inputs_of(reference) - inputs_of(printed))
    return [to_latex(symbol) for symbol in lacking if isinstance(symbol, sp.Symbol)]


def material(sites: Sites, printed: Expr, reference: Expr, notation: Notation) -> tuple[list[str], list[str]]:
    """The names, and the larger pieces, that an edit may bring in: in the author's spelling where there is one."""
    own = {name.key: sites.text_of(name) for name in sites.operands if name.key not in notation.functions}
    aliases = {to_latex(notation.values[key]): key for key in own if isinstance(notation.values.get(key), sp.Symbol)}
    short = [key for key, value in notation.values.items() if value.args and reference.has(value)]
    symbols = [to_latex(s) for s in sp.ordered(inputs_of(reference)) if isinstance(s, sp.Symbol)]
    keys = [*absent_names(printed, reference), *short, *own, *symbols, *[r"\pi"] * reference.has(sp.pi)]
    parts = (part for part in sp.preorder_traversal(reference) if isinstance(part, Expr) and part.args)
    small = (part for part in parts if not isinstance(part, sp.Mul | sp.IndexedBase) and size(part) <= LARGEST_PIECE)
    lacking = list(dict.fromkeys(part for part in small if not printed.has(part)))[:MOST_PIECES]
    pieces = [f"({to_latex(part)})" if part.is_Add else to_latex(part) for part in lacking]
    return list(dict.fromkeys(own.get(aliases.get(key, key), key) for key in keys))[:MOST_NAMES], pieces


def guided(sites: Sites, printed: Expr, reference: Expr, domain: Domain) -> Iterator[Change]:
    """The factor or the term by which the whole formula is off, where that is short."""
    if size(printed) + size(reference) > LARGEST_GUIDED or sp.Tuple(printed, reference).has(sp.Integral, sp.Derivative):
        return
    root = sites.root
    factor, term = (tidy(gap, domain.conditions) for gap in (reference / printed, reference - printed))
    if size(factor) <= min(LARGEST_PIECE, size(reference) // 2):
        written = f"({to_latex(factor)})" if factor.is_Add or factor.could_extract_minus_sign() else to_latex(factor)
        if root.kind == "sum":
            yield sites.enclose(root.start, root.end, rf"{written} \left[", r"\right]")
        else:
            yield sites.around(root, rf"{written} \cdot ", "")
    if not term.is_Add and size(term) <= min(2 * LARGEST_PIECE, size(reference) // 2):
        written = to_latex(term)
        yield sites.put(root.end, root.end, f" {written}" if written.startswith("-") else f" + {written}")
