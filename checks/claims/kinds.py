"""What `is = ...` may say: any quantity of `checks.quantities`, or one of the forms of statement below."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass

from checks.auditfile.entries import Entry
from checks.claims.derived import judge_quantity
from checks.claims.identity import judge_identity
from checks.claims.laws import judge_posterior_law
from checks.claims.question import Question
from checks.claims.tables import judge_table
from checks.findings import Finding, Verdict
from checks.quantities import QUANTITIES, QuantityKind


@dataclass(frozen=True)
class Kind:
    """`needs` and `takes` are the keys that a claim of this kind must and may have, beyond those of its setting."""

    name: str
    summary: str
    judge: Callable[[Question], Finding]
    needs: tuple[str, ...] = ()
    takes: tuple[str, ...] = ()
    setting: tuple[str, ...] = ()
    prints_formula: bool = True


def _of_quantity(kind: QuantityKind) -> Kind:
    needs = tuple(key for key, needed in kind.arguments.items() if needed and key != "point")
    takes = (*(key for key in kind.arguments if key not in needs), *["point"] * kind.pointwise)
    return Kind(kind.name, kind.summary, judge_quantity, needs, takes, kind.setting)


def _definition(question: Question) -> Finding:
    _ = question.printed.node
    return Finding(Verdict.DEFINITION, "It introduces notation or a setting, and asserts nothing.")


def _simulation(question: Question) -> Finding:
    from checks.claims.simulations import judge_simulation  # it imports SciPy, which most audits do without

    return judge_simulation(question)


def _remainder(question: Question) -> Finding:
    from checks.claims.remainder import judge_remainder  # so does this

    return judge_remainder(question)


def _stating(verdict: Verdict, reason: str, hint: str | None = None) -> Callable[[Question], Finding]:
    return lambda _: Finding(verdict, reason, hint=hint)


_LOST = _stating(Verdict.UNREADABLE, "The scan has lost this equation.")
_GARBLED = _stating(Verdict.UNREADABLE, "The scan has garbled this equation beyond reading.")
_THEOREM = _stating(Verdict.UNDECIDED, "There is no formula to derive for it, so it is not checked.", "Read its proof.")
STATEMENTS = (
    Kind("identity", "that the printed relation holds", judge_identity),
    Kind("definition", "the definition of {title}", _definition),
    Kind("posterior law", "a posterior law", judge_posterior_law, setting=("family", "prior")),
    Kind("lindley error", "the order of Lindley's error", _remainder, ("sizes",), ("of",), ("family", "prior")),
    Kind("table", "a table of values", judge_table, ("inputs", "columns", "rows"), ("headings",), prints_formula=False),
    Kind(
        "simulation table",
        "the result of a simulation",
        _simulation,
        ("sizes", "estimators"),
        ("of", "replications"),
        prints_formula=False,
    ),
    Kind("theorem", "a statement that has no formula to compare", _THEOREM, prints_formula=False),
    Kind("lost", "an equation that the scan has lost", _LOST, prints_formula=False),
    Kind("garbled", "an equation that the scan has garbled", _GARBLED, prints_formula=False),
)
KINDS = {**{name: _of_quantity(kind) for name, kind in QUANTITIES.items()}, **{kind.name: kind for kind in STATEMENTS}}


def check_options(name: str, keys: Collection[str], entry: Entry, complete: bool = False) -> None:
    """Refuse a key that the kind has no use for, and if `complete` the lack of one that it needs."""
    kind = KINDS[name]
    for key in keys:
        if key not in (*kind.needs, *kind.takes):
            advice = f"It takes: {', '.join((*kind.needs, *kind.takes))}." if kind.needs or kind.takes else "Remove it."
            raise entry[key].fail(f"{name!r} has no use for the key {key!r}. {advice}")
    for key in kind.needs if complete else ():
        if key not in keys:
            raise entry["is"].fail(f"a claim that is {name!r} needs the key {key!r}")
