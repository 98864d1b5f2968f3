"""The search for the fewest small edits that make a refuted formula right."""

from collections.abc import Callable, Iterator
from itertools import chain, combinations, islice

import sympy as sp
from sympy import Expr

from checks.compare.domain import ANYWHERE, EXACT, Domain, Slack
from checks.compare.edits import FAMILIES, PAIRED
from checks.compare.equality import compare
from checks.compare.screen import probably_equal
from checks.compare.sites import Change, Sites, apply, overlap
from checks.compare.symbols import sharing_symbols
from checks.findings import Edit
from checks.latex.choices import Choices
from checks.latex.errors import Unreadable
from checks.latex.meaning import read_as, readings_with_choices
from checks.latex.notation import Notation
from checks.latex.parser import parse
from checks.latex.printer import to_latex
from checks.latex.tree import Node
from derive.tidy import size, tidy
from numeric.evaluation import inputs_of

Through = Callable[[Expr], Expr]

# The search is bounded by work and not by time, so that it ends alike on every machine. A candidate costs its number
# of nodes, and an integral or an infinite series as much as so many nodes.
WORK = 60_000
COST_OF_AN_INTEGRAL = 250
MOST_NAMES = 12
MOST_PIECES = 8
LARGEST_PIECE = 9  # symbols and functions
MOST_REPEATS = 4  # a slip made at more places than this is tried at all of them or at one
MOST_CONFIRMATIONS = 3
OTHER_READINGS = 2


def small_edits(
    text: str,
    node: Node,
    reference: Expr,
    notation: Notation,
    domain: Domain = ANYWHERE,
    slack: Slack = EXACT,
    *,
    through: Through | None = None,
    effort: float = 1.0,
) -> tuple[Edit, ...] | None:
    """Edits to `text` after which `node` equals the reference; None if no small ones do. `effort` scales the search."""
    notation = sharing_symbols(notation, reference, domain)
    try:
        found = readings_with_choices(node, notation)
    except Unreadable:
        found = {}
    printed = next(iter(found), sp.S.One)
    sites = Sites(text, node, *_material(text, node, printed, reference, notation))
    slow = [p for p in printed.atoms(sp.Integral, sp.Sum, sp.Limit) if not isinstance(p, sp.Sum) or p.has(sp.oo)]
    budget = int(effort * WORK / (len(sites.nodes) + COST_OF_AN_INTEGRAL * sum(len(p.args) - 1 for p in slow)))
    guided = () if through or slack.kind != "none" else _guided(sites, printed, reference, domain)
    changes = _distinct(text, _changes(sites, _absent_names(printed, reference)))
    ways = [Choices(), *list(found.values())[1 : 1 + OTHER_READINGS]]
    confirmations = 0
    for change in chain(islice(changes, budget // len(ways) if len(ways) > 1 else budget), guided):
        for candidate in _meanings(text, node, change, notation, ways, through):
            if probably_equal(candidate, reference, domain, slack):
                if compare(candidate, reference, domain, slack).verdict.holds:
                    return tuple(sorted(change, key=lambda edit: edit.start))
                confirmations += 1
        if confirmations >= MOST_CONFIRMATIONS:
            break
    return None


def _meanings(
    text: str, node: Node, change: Change, notation: Notation, ways: list[Choices], through: Through | None
) -> Iterator[Expr]:
    end = node.end + sum(len(edit.new) - len(edit.old) for edit in change)
    try:
        mended = parse(apply(text, change), node.start, end, words=notation.words)
        for meaning in dict.fromkeys(read_as(mended, notation, Choices(way.taken)) for way in ways):
            if not meaning.has(sp.nan, sp.zoo):
                yield through(meaning) if through else meaning
    except (Unreadable, ArithmeticError, TypeError, ValueError):  # most edits make nonsense
        return


def _distinct(text: str, changes: Iterator[Change]) -> Iterator[Change]:
    seen = {text.replace(" ", "")}
    for change in changes:
        if not overlap(change) and (mended := apply(text, change).replace(" ", "")) not in seen:
            seen.add(mended)
            yield change


def _changes(sites: Sites, absent: list[str]) -> Iterator[Change]:
    """Single edits, each family followed by the same edit at several places; then pairs of the commonest slips.

    Where the reference has a symbol that the formula lacks, the edits that bring it in go first.
    """
    for needed in ([absent] if absent else []) + [[]]:
        for family in FAMILIES:
            singles = [c for c in family(sites) if not needed or any(name in e.new for e in c for name in needed)]
            yield from singles
            yield from _repeated(singles, sites.text)
    common = [change for family in PAIRED for change in family(sites)]
    yield from (first + second for first, second in combinations(common, 2))


def _repeated(singles: list[Change], text: str) -> Iterator[Change]:
    alike: dict[tuple[str, str], list[Edit]] = {}
    for change in singles:
        if len(change) == 1:
            edit = change[0]
            alike.setdefault((edit.old or text[edit.start - 2 : edit.start + 2], edit.new), []).append(edit)
    for edits in alike.values():
        if len(edits) > 1:
            yield tuple(edits)
        if 2 < len(edits) <= MOST_REPEATS:
            yield from combinations(edits, 2)


def _absent_names(printed: Expr, reference: Expr) -> list[str]:
    lacking = sp.ordered(inputs_of(reference) - inputs_of(printed))
    return [to_latex(symbol) for symbol in lacking if isinstance(symbol, sp.Symbol)]


def _material(text: str, node: Node, printed: Expr, reference: Expr, notation: Notation) -> tuple[list[str], list[str]]:
    """The names, and the larger pieces, that an edit may bring in: the author's own spelling where there is one."""
    plain = Sites(text, node)
    called = {id(call.children[0]) for call in plain.of_kind("call")}
    own = {n.key: plain.text_of(n) for n in plain.operands if id(n) not in called or n.key in notation.values}
    short = {value: key for key, value in notation.values.items() if value.args and reference.has(value)}
    symbols = [to_latex(s) for s in sp.ordered(inputs_of(reference)) if isinstance(s, sp.Symbol)]
    keys = [*_absent_names(printed, reference), *short.values(), *own, *symbols, *[r"\pi"] * reference.has(sp.pi)]
    names = [own.get(key, key) for key in dict.fromkeys(keys)]
    parts = (part for part in sp.preorder_traversal(reference) if isinstance(part, Expr) and part.args)
    lacking = (
        p
        for p in parts
        if not p.is_Mul and size(p) <= LARGEST_PIECE and not printed.has(p) and not isinstance(p, sp.IndexedBase)
    )
    pieces = [f"({to_latex(p)})" if p.is_Add else to_latex(p) for p in dict.fromkeys(lacking)]
    return names[:MOST_NAMES], pieces[:MOST_PIECES]


def _guided(sites: Sites, printed: Expr, reference: Expr, domain: Domain) -> Iterator[Change]:
    """The factor or the term by which the whole formula is off, where that is short."""
    if size(printed) + size(reference) > 400 or (printed - reference).has(sp.Integral, sp.Derivative):
        return
    root = sites.root
    factor, term = (tidy(gap, domain.conditions) for gap in (reference / printed, reference - printed))
    if size(factor) <= min(LARGEST_PIECE, size(reference) // 2):
        written = f"({to_latex(factor)})" if factor.is_Add or factor.could_extract_minus_sign() else to_latex(factor)
        brackets = (rf"{written} \left[", r"\right]")
        yield (
            sites.enclose(root.start, root.end, *brackets)
            if root.kind == "sum"
            else sites.around(root, rf"{written} \cdot ", "")
        )
    if size(term) <= min(2 * LARGEST_PIECE, size(reference) // 2):
        written = to_latex(term)
        yield sites.put(root.end, root.end, f" {written}" if written.startswith("-") else f" + {written}")
