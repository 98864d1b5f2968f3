"""What the finding on a claim depends on: the definitions that it uses, and the claims that could have misled it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache

from checks.audit import digest
from checks.auditfile.contents import AuditFile, Formula, Quantity, Statement, formulas_in
from checks.claims.glossary import IDENTIFYING, QUALIFYING, Definition, Glossary, shares
from checks.claims.titles import quantity_of, title_and_sides, title_of, tree_of
from checks.latex.tree import Node
from checks.quantities import QUANTITIES
from checks.quantities.registry import upstream


def _asserted(statement: Statement, formula: Formula | None) -> tuple[Node, ...]:
    tree = tree_of(formula)
    if tree is None:
        return ()
    return title_and_sides(tree, statement.kind)[1] if title_of(statement) else (tree,)


@lru_cache(maxsize=2048)
def _direct(file: AuditFile, statement: Statement) -> tuple[Definition, ...]:
    options = {key: value for key, value in statement.options.items() if key not in ("notation", "other_scan")}
    model = (file.families.get(options.get("family", "")), file.priors)
    glossary = Glossary(file, statement, statement.options)
    nodes = list(filter(None, map(tree_of, formulas_in((options, model)))))
    nodes += [*_asserted(statement, statement.printed), *_asserted(statement, statement.options.get("other_scan"))]
    return tuple(glossary.reachable([*nodes, *(each.head for each in glossary.abbreviations)]))


def definitions_used(file: AuditFile, statement: Statement) -> list[Definition]:
    """Every definition that a claim uses, also by way of the claims whose titles it uses."""
    found: dict[Definition, None] = {}
    pending = list(_direct(file, statement))
    while pending:
        if (definition := pending.pop()) not in found:
            found[definition] = None
            pending += _direct(file, definition.source) if definition.source else ()
    return list(found)


def quantities_used(file: AuditFile, statement: Statement) -> list[Quantity]:
    """The claim's own quantity, and those that its names stand for."""
    own = [quantity_of(statement, file)] if statement.kind in QUANTITIES else []
    return own + [each.body for each in definitions_used(file, statement) if isinstance(each.body, Quantity)]


def _restates(source: Statement, quantity: Quantity, file: AuditFile) -> bool:
    """Whether `source` may print this quantity. One with no arguments of its own stands for a whole pattern."""
    printed = quantity_of(source, file)
    keys = quantity.options.keys() - {"point", "prior"}
    return printed.kind == quantity.kind and all(
        printed.options.get(key) in (None, quantity.options[key]) for key in keys
    )


def _in_reach(source: Statement, user: Statement) -> bool:
    stated = all(source.options.get(key) == user.options.get(key) for key in ("sampling", "limit"))
    law = QUANTITIES[source.kind].pointwise or "prior" in source.kind
    return (stated or law) and shares(source, user, (*IDENTIFYING, *QUALIFYING))


def possible_causes(file: AuditFile, statement: Statement) -> list[Statement]:
    """The earlier claims that print something this one builds on, in order."""
    quantities = quantities_used(file, statement)
    kinds = frozenset().union(*(upstream(quantity.kind) for quantity in quantities))
    named = {each.source for each in definitions_used(file, statement)}

    def could_mislead(source: Statement) -> bool:
        if source.kind not in QUANTITIES or QUANTITIES[source.kind].by_equation:
            return False
        related = QUANTITIES[source.kind].name in kinds or any(_restates(source, each, file) for each in quantities)
        return source in named or (related and _in_reach(source, statement))

    return list(filter(could_mislead, file.statements[: statement.position]))


def put_in_as_printed(file: AuditFile, statement: Statement) -> tuple[Statement, ...]:
    """The claims that `using` names."""
    labels = statement.options.get("using", ())
    return tuple(
        each for each in file.statements if each.label in labels and each.kind in QUANTITIES and each is not statement
    )


@lru_cache(maxsize=2048)
def _content(file: AuditFile, statement: Statement, with_printed: bool) -> str:
    """A claim's spacing matters only to its own finding."""
    options = {key: value for key, value in statement.options.items() if key != "notation"}
    named = [(each.head.shape, each.body) for each in _direct(file, statement)]
    tree = tree_of(statement.printed)
    printed = (tree.content if tree else statement.printed) if with_printed else None
    return digest((statement.label, statement.part, statement.kind, printed, options, named))


def _contents(file: AuditFile, statements: Iterable[Statement]) -> Iterator[str]:
    for each in statements:
        yield _content(file, each, True)
        yield from (_content(file, used.source, False) for used in definitions_used(file, each) if used.source)


def fingerprint(file: AuditFile, statement: Statement) -> str:
    """What any finding on the claim depends on, and no position."""
    contents = _contents(file, (statement, *put_in_as_printed(file, statement)))
    return digest((file.families, file.priors, statement.printed, *contents))


def fingerprint_of_causes(file: AuditFile, statement: Statement) -> str:
    """What a refutation depends on besides, since it looks for its causes."""
    return digest(tuple(_contents(file, (statement, *possible_causes(file, statement)))))
