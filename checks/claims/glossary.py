"""Which definition each name in a claim refers to. This is syntax alone, so it also says what a claim depends on.

A name is looked up in `at`, in the notation, among the titles of other claims, and last among the usual functions.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import pairwise

from checks.auditfile.contents import AuditFile, Formula, Options, Quantity, Statement, formulas_in
from checks.claims.titles import arguments_of, names_in, piece, quantity_of, title_of, tree_of
from checks.latex.survey import head_of, indices_of
from checks.latex.tree import Node

USUAL_FUNCTIONS = {"f": "density", "F": "cdf", "R": "survival", "S": "survival", r"\bar{F}": "survival", "h": "hazard"}
OPERATORS = ("E", "V", "P", r"\mathbb{E}", r"\mathbb{P}", r"\mathrm{Var}", r"\mathrm{Cov}", r"\mathrm{Prob}")
# A claim's title means something else where one of these differs.
IDENTIFYING = ("family", "at", "limit")
# Where one of these differs, it is evaluated in its own claim's setting.
QUALIFYING = ("prior", "sampling", "monotone", "test", "target")
_PATTERN = re.compile(r"[ijk]+")


@dataclass(frozen=True)
class Definition:
    """A name, a function with its arguments or a whole phrase, and what it stands for."""

    head: Node
    body: Formula | Quantity
    source: Statement | None = None  # the claim whose title this is
    digits: str = ""  # what the i, j, k of a pattern such as l_{ijk} stand for
    usual: bool = False  # a function such as R(t) that nothing defines; its head is the call that needs it

    @cached_property
    def function(self) -> str:
        """The name of the function that this defines, if it is one."""
        if self.head.kind != "call" or not (
            name := self.head.children[0].name or self.usual and head_of(self.head).name
        ):
            return ""
        plain = all(argument.name for argument in arguments_of(self.head))
        return name.key if self.usual or (plain and not (self.source and name.base in OPERATORS)) else ""

    @property
    def parameters(self) -> list[str]:
        """The names of a function's own arguments."""
        return [argument.key for argument in arguments_of(self.head)] if self.function and not self.usual else []

    @cached_property
    def handle(self) -> object:
        """What it is looked up by."""
        return ("function", self.function) if self.function else self.head.shape


def shares(source: Statement, user: Statement, keys: Iterable[str]) -> bool:
    """Whether the settings that `source` states are also those of `user`."""
    same_family = source.options.get("family") == user.options.get("family")
    return same_family and all(source.options[key] == user.options.get(key) for key in keys if key in source.options)


def _speaks_to(source: Statement, user: Statement) -> bool:
    """A name that a worked example gives to a number means nothing outside that example."""
    assert source.printed
    in_example = "." in source.printed.node.children[-1].bare().value and source.kind != "definition"
    return source is not user and shares(source, user, IDENTIFYING) and (not in_example or source.label == user.label)


@lru_cache(maxsize=8)
def _titles(file: AuditFile) -> dict[object, list[Definition]]:
    found: dict[object, list[Definition]] = defaultdict(list)
    for statement in file.statements:
        head, printed = title_of(statement), statement.printed
        if head and printed and (head.name or head.kind == "call"):
            defines = statement.kind == "definition"
            body = piece(printed, printed.node.children[1]) if defines else quantity_of(statement, file)
            definition = Definition(head, body, statement)
            found[definition.handle].append(definition)
    return dict(found)


def _bound_names(node: Node) -> set[str]:
    """The indices of a formula's sums, and the variables of its integrals."""
    parts = list(node.walk())
    operators = [part for part in parts if part.kind == "operator"]
    bound = {index for part in operators if part.value != "int" for index in indices_of(part)}
    if any(part.value == "int" for part in operators):
        factors = (pair for part in parts if part.kind == "product" for pair in pairwise(part.children))
        bound |= {name.key for before, name in factors if before.key == "d"}
    return bound


class Glossary:
    """The definitions that one claim can see."""

    def __init__(self, file: AuditFile, statement: Statement | None, options: Options) -> None:
        self._file, self._statement, self._options = file, statement, options
        family = file.families.get(options.get("family", ""), {})
        self.late = self._late_values(family)
        early = {head: body for head, body in options.get("at", {}).items() if head not in self.late}
        self._explicit: dict[object, list[Definition]] = defaultdict(list)
        for head, body in (*early.items(), *options.get("notation", {}).items()):
            definition = Definition(head.node, body)
            self._explicit[definition.handle].append(definition)
        stated = (family, file.priors, *(options.get(key) for key in ("given", "functions", "test", "sampling")))
        self.declared = names_in(formulas_in(stated)) | {"n", "e"} | (set() if "variable" in family else {"x"})
        self._has_family = bool(family)

    def _late_values(self, family: Options) -> dict[Formula, Formula | tuple[Formula, ...]]:
        """The part of `at` that is put in after deriving: the data, their number, the variable and the unknowns."""
        values = self._options.get("at", {})
        free = names_in(formulas_in((family.get("unknown", family), family.get("variable")))) | {"n", "x"}
        return {
            head: body
            for head, body in values.items()
            if isinstance(body, tuple) or (head.node.name and ("name" in family or head.node.key in free))
        }

    @property
    def abbreviations(self) -> list[Definition]:
        """The names of the notation that stand for sums."""
        plain = (found[0] for found in self._explicit.values() if found[0].head.name)
        return [each for each in plain if isinstance(each.body, Formula) and r"\sum" in each.body.text]

    def phrase(self, node: Node) -> Definition | None:
        """The definition of a piece such as E(e^{hz}) that is more than a name."""
        if node.name or node.kind in ("number", "empty"):
            return None
        return next(iter(self._explicit.get(node.shape) or self._claimed(node.shape)), None)

    def value(self, node: Node) -> Definition | None:
        """The definition of a name."""
        if found := self._explicit.get(node.shape):
            return found[0]
        claimed = () if node.key in self.declared else self._claimed(node.shape)
        return self._by_pattern(node) or next(iter(claimed), None)

    def _by_pattern(self, node: Node) -> Definition | None:
        assert node.name
        script = node.name.subscript
        for pattern, *_ in self._explicit.values():
            name = pattern.head.name
            if not (
                name and script and _PATTERN.fullmatch(name.subscript) and replace(name, subscript=script) == node.name
            ):
                continue
            if not script.isdigit():
                return pattern if isinstance(pattern.body, Formula) else None  # the reader puts in the index
            if len(script) == len(name.subscript):
                head = replace(pattern.head, name=node.name)
                return Definition(head, _with_digits(pattern.body, name.subscript, script), digits=script)
        return None

    def function(self, call: Node) -> Definition | None:
        """The definition of what is called, for preference one with as many arguments."""
        head, count = head_of(call), len(arguments_of(call))
        assert head.name
        key = head.key
        explicit = self._explicit.get(("function", key)) or self._explicit.get(
            ("function", replace(head.name, primes=0).key), []
        )
        if not explicit and count == 1 and (key in self.declared or self._explicit.get(head.shape)):
            return None
        candidates = [*explicit, *self._claimed(("function", key))]
        fitting = (each for each in candidates if len(arguments_of(each.head)) == count)
        derived = (
            each for each in candidates if isinstance(each.body, Quantity) and (count > 1 or not self.value(head))
        )
        if found := next(fitting, None) or next(derived, None):
            return found
        if key in USUAL_FUNCTIONS and self._has_family and key not in self.declared and not self.value(head):
            return Definition(call, Quantity(USUAL_FUNCTIONS[key], {}), usual=True)
        return None

    def _claimed(self, handle: object) -> list[Definition]:
        """The titles of other claims: those in this one's setting first, and of them the nearest before it."""
        user = self._statement
        if user is None:
            return []

        def remoteness(definition: Definition) -> tuple[bool, bool, int]:
            assert definition.source
            gap = user.position - definition.source.position
            return not shares(definition.source, user, QUALIFYING), gap < 0, abs(gap)

        titles = _titles(self._file).get(handle, ())
        return sorted((each for each in titles if each.source and _speaks_to(each.source, user)), key=remoteness)

    def needed_by(self, node: Node, shadowed: Iterable[str] = ()) -> list[Definition]:
        """The definitions that a formula refers to directly."""
        return list(dict.fromkeys(self._needs(node, {*shadowed, *_bound_names(node)})))

    def _needs(self, node: Node, shadowed: set[str]) -> Iterator[Definition]:
        found, below = self.phrase(node), node.children
        if not found and node.kind == "call" and head_of(node).key not in shadowed and (called := self.function(node)):
            yield called
            head = node.children[0]
            below = (*(head.children[1:] if head.kind == "power" else ()), node.children[1])
        elif node.name and node.key not in shadowed:
            found = self.value(node)
        if found:
            yield found
            return
        for child in below:
            yield from self._needs(child, shadowed)

    def reachable(self, nodes: Iterable[Node]) -> list[Definition]:
        """The definitions that some formulas refer to at any remove, as far as the titles of other claims."""
        found: dict[Definition, None] = {}
        pending = [definition for node in nodes for definition in self.needed_by(node)]
        while pending:
            if (definition := pending.pop()) not in found:
                found[definition] = None
                trees = () if definition.source else filter(None, map(tree_of, formulas_in(definition.body)))
                pending += [each for tree in trees for each in self.needed_by(tree, definition.parameters)]
        return list(found)


def _with_digits(body: Formula | Quantity, letters: str, digits: str) -> Formula | Quantity:
    """A pattern's formula, with digits for its letters in every subscript."""
    if isinstance(body, Quantity):
        return body
    table = str.maketrans(letters, digits)
    return replace(body, text=re.sub(r"_(\{[ijk]+\}|[ijk])", lambda script: script[0].translate(table), body.text))
