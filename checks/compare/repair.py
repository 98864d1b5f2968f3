"""The search for the fewest small edits that make a refuted formula right."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, combinations, islice

import sympy as sp
from sympy import Expr

from checks.compare.domain import ANYWHERE, EXACT, Domain, Slack
from checks.compare.edits import COMMON, PAIRED, RARER
from checks.compare.equality import compare
from checks.compare.material import absent_names, guided, material
from checks.compare.screen import probably_equal
from checks.compare.sieve import Sieve
from checks.compare.sites import Change, Sites, apply, overlap
from checks.compare.symbols import sharing_symbols
from checks.findings import Edit
from checks.latex.choices import Choices
from checks.latex.errors import Unreadable
from checks.latex.meaning import readings_with_choices, rereader
from checks.latex.notation import Notation
from checks.latex.parser import parse, reparser
from checks.latex.tree import Node
from derive.reuse import reused

Through = Callable[[Expr], Expr]
Parse = Callable[[str, int, int], Node]

# The search is bounded by work and not by time, so that it ends alike on every machine. A candidate costs its number
# of nodes, and an integral or an infinite series as much as so many nodes.
WORK = 50_000
COST_OF_A_CANDIDATE = 15
COST_OF_AN_INTEGRAL = 120
MOST_REPEATS = 4  # a slip made at more places than this is tried at all of them or at one
MOST_CONFIRMATIONS = 3
FEWEST_TERMS = 3  # in a shorter sum, the search reaches every term anyway
OTHER_READINGS = 2  # each gets a fifth of the work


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
    sparing: Change = (),
) -> tuple[Edit, ...] | None:
    """Edits to `text` after which `node` equals the reference; None if no small ones do.

    `effort` scales the search. It leaves alone the places that the edits in `sparing` touch.
    """
    notation = sharing_symbols(notation, reference, domain)
    try:
        found = readings_with_choices(node, notation)
    except Unreadable:
        found = {sp.S.One: Choices()}
    printed = next(iter(found))
    sites = Sites(text, node, *material(Sites(text, node), printed, reference, notation))
    search = partial(_search, sites, found, reference, notation, domain, slack, through, effort, sparing)
    read = rereader(node, notation, next(iter(found.values())))
    parsed = partial(parse, words=notation.words)
    offered = {piece: _value((piece, 0, len(piece)), parsed, read) for piece in (*sites.names, *sites.pieces)}
    side = (text, node.start, node.end, *found, through and through(printed))
    return reused("small edits", (side, offered, reference, domain, slack, effort, sparing), search)


def _search(
    sites: Sites,
    found: Mapping[Expr, Choices],
    reference: Expr,
    notation: Notation,
    domain: Domain,
    slack: Slack,
    through: Through | None,
    effort: float,
    sparing: Change,
) -> tuple[Edit, ...] | None:
    text, node, printed = sites.text, sites.root, next(iter(found))
    sieve = Sieve(through(printed) if through else printed, reference, domain, slack)
    budget = int(effort * WORK / _cost(sites, printed))
    last_resort = () if through or slack.kind != "none" else guided(sites, printed, reference, domain)
    suspects = (
        () if through else _suspect_terms(node, rereader(node, notation, next(iter(found.values()))), sieve, reference)
    )
    confirmations, reparse = 0, reparser(notation.words)
    for turn, choices in enumerate(islice(found.values(), 1 + OTHER_READINGS)):
        changes = _distinct(text, _changes(sites, absent_names(printed, reference)))
        if suspects:
            narrow = (c for c in _changes(sites, absent_names(printed, reference)) if _lies_in(c, suspects))
            changes = _distinct(text, chain(islice(narrow, budget), changes))
        read = rereader(node, notation, choices)
        for change in chain(islice(changes, budget // 5 if turn else budget * (1 + bool(suspects))), last_resort):
            spared = any(edit.start <= other.end and other.start <= edit.end for edit in change for other in sparing)
            candidate = None if spared else _value(_edited(text, node, change), reparse, read, through)
            if (
                candidate is None
                or not sieve.passes(candidate)
                or not probably_equal(candidate, reference, domain, slack)
            ):
                continue
            if compare(candidate, reference, domain, slack).verdict.holds:
                return tuple(sorted(change, key=lambda edit: edit.start))
            if (confirmations := confirmations + 1) >= MOST_CONFIRMATIONS:
                return None
    return None


def _suspect_terms(node: Node, read: Callable[[Node], Expr], sieve: Sieve, reference: Expr) -> list[tuple[int, int]]:
    """In a long sum, the spans of the terms that the reference does not account for, each with its sign."""
    if node.kind != "sum" or len(node.children) < FEWEST_TERMS or reference.has(sp.Integral, sp.Derivative, sp.oo):
        return []
    try:
        terms = [-read(term) if sign == "-" else read(term) for sign, term in zip(node.ops, node.children, strict=True)]
    except Unreadable:
        return []
    starts = (node.start, *(term.end for term in node.children))
    right = sieve.accounted_for(terms, reference)
    return [(starts[k], starts[k + 1]) for k in range(len(terms)) if not right[k]] if any(right) else []


def _lies_in(change: Change, spans: Sequence[tuple[int, int]]) -> bool:
    return all(any(start <= edit.start and edit.end <= end for start, end in spans) for edit in change)


def _cost(sites: Sites, printed: Expr) -> int:
    slow = [p for p in printed.atoms(sp.Integral, sp.Sum, sp.Limit) if not isinstance(p, sp.Sum) or p.has(sp.oo)]
    return COST_OF_A_CANDIDATE + len(sites.nodes) + COST_OF_AN_INTEGRAL * sum((len(p.args) - 1) ** 3 for p in slow)


def _edited(text: str, node: Node, change: Change) -> tuple[str, int, int]:
    """The text after a change, and the span of `node` in it."""
    return apply(text, change), node.start, node.end + sum(len(edit.new) - len(edit.old) for edit in change)


def _value(
    span: tuple[str, int, int], parsed: Parse, read: Callable[[Node], Expr], through: Through | None = None
) -> Expr | None:
    try:
        meaning = read(parsed(*span))
        return through(meaning) if through else meaning
    except (Unreadable, ArithmeticError, TypeError, ValueError):  # most edits make nonsense
        return None


def _distinct(text: str, changes: Iterator[Change]) -> Iterator[Change]:
    seen = {text.replace(" ", "")}
    for change in changes:
        if not overlap(change) and (mended := apply(text, change).replace(" ", "")) not in seen:
            seen.add(mended)
            yield change


def _changes(sites: Sites, absent: list[str]) -> Iterator[Change]:
    """Single edits, each family with the same edit at several places; then pairs of the commonest slips.

    Where the reference has a symbol that the formula lacks, the edits that bring it in go first. The rarer families
    take turns, so that a long formula's search reaches the likeliest edits of each.
    """
    for family in (*COMMON, *RARER) if absent else ():
        yield from _with_repeats([c for c in family(sites) if any(name in e.new for e in c for name in absent)], sites)
    for family in COMMON:
        yield from _with_repeats(list(family(sites)), sites)
    queues = [_with_repeats(list(family(sites)), sites) for family in RARER]
    queues[2:2] = queues[:1] * 2  # a wrong symbol is the commonest of them and has most candidates: it gets three turns
    while batch := [change for queue in queues for change in islice(queue, 2 * len(sites.operands) + 10)]:
        yield from batch
    common = [change for family in PAIRED for change in family(sites)]
    yield from (first + second for first, second in combinations(common, 2))


def _with_repeats(singles: list[Change], sites: Sites) -> Iterator[Change]:
    """The changes, and after each the same edit at the places alike that came before it."""
    alike: dict[tuple[str, str], list[Edit]] = {}
    totals: dict[tuple[str, str], int] = {}

    def kind(edit: Edit) -> tuple[str, str]:
        return edit.old or sites.text[edit.start - 2 : edit.start + 2], edit.new

    for change in singles:
        totals[kind(change[0])] = totals.get(kind(change[0]), 0) + (len(change) == 1)
    for change in singles:
        yield change
        if len(change) == 1:
            earlier, total = alike.setdefault(kind(change[0]), []), totals[kind(change[0])]
            yield from ((other, change[0]) for other in earlier if total <= MOST_REPEATS)
            earlier.append(change[0])
            if len(earlier) == total > 2:
                yield tuple(earlier)
