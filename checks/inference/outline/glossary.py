"""Which equations define a name, as seen from a place in the paper."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache

from checks.inference.outline.equations import Equation
from checks.inference.outline.heads import (
    DIFFERENTIALS,
    EXPECTATIONS,
    functions_in,
    indices_of,
    is_indexed,
    listed_in,
    names_in,
)
from checks.latex.tree import Name, Node

# A name is seldom meant in any but its latest sense or the one before.
SENSES = 2
# How many definitions are written out for one equation. A Lindley expansion in three parameters uses about forty.
MOST_DEFINITIONS = 64
# How many equations from a definition its first users are looked for.
USERS_SOUGHT = 12
# Letters that stand for any value in the subscript of a definition, as in u_i or w_{j,k}.
PLACEHOLDERS = frozenset("ijklmnrst")
_NOT_SYMBOLS = DIFFERENTIALS | EXPECTATIONS | {"e", r"\pi", r"\Gamma", r"\Phi"}


class Glossary:
    """The definitions of a paper, by name."""

    def __init__(self, equations: Sequence[Equation]) -> None:
        self._equations = [equation for equation in equations if not equation.is_supplied]
        self._by_key: dict[str, list[Equation]] = defaultdict(list)
        self._reserved: dict[str, int] = {}
        self._overrides: dict[str, Equation] = {}
        self._known: dict[Equation, tuple[tuple[str, ...], tuple[Equation, ...]]] = {}  # until a definition changes
        self._settings: dict[str, list[Equation]] = defaultdict(list)
        for equation in equations:
            for key in _defined_by(equation):
                self._by_key[key].append(equation)
            for key in _defined_by(equation, numbers=True) - _defined_by(equation):
                self._settings[key].append(equation)

    def override(self, definition: Equation) -> None:
        """Let a user's definition stand for its name everywhere."""
        self._known.clear()
        self._overrides.update(dict.fromkeys(_defined_by(definition, numbers=True), definition))

    def withdraw(self, equation: Equation) -> None:
        """Take an equation to define nothing."""
        self._known.clear()
        for key in _defined_by(equation):
            self._by_key[key].remove(equation)

    def reserve(self, keys: Iterable[str], index: int) -> None:
        """From equation `index` on, these are a model's own symbols: an equation for one is not its definition."""
        self._known.clear()
        for key in keys:
            self._reserved.setdefault(key, index)

    def settings(self, key: str, user: Equation) -> list[Equation]:
        """The latest equation that sets a name to a number, if there is one. It may hold for one example only."""
        return [equation for equation in self._settings.get(key, ()) if equation.index < user.index][-1:]

    def definitions(self, name: Name, user: Equation, *, called: bool = False) -> tuple[Equation, ...]:
        """The equations that may give `name` its meaning in `user`, the likeliest first."""
        for key in (name.key, _pattern(name)):
            if key in self._overrides and self._overrides[key] is not user:
                return (self._overrides[key],)
            if found := self._visible(key, user, called):
                return found
        return ()

    def free_keys(self, equation: Equation) -> tuple[str, ...]:
        """The symbols that an equation comes to when its definitions are written out, in reading order."""
        return self._read_through(equation)[0]

    def written_out(self, equation: Equation) -> tuple[Equation, ...]:
        """An equation and the definitions that it is read through, in the paper's order."""
        return self._read_through(equation)[1]

    def _read_through(self, equation: Equation) -> tuple[tuple[str, ...], tuple[Equation, ...]]:
        if equation not in self._known:
            found: dict[str, None] = {}
            seen = {equation}
            self._collect(equation, found, seen)
            self._known[equation] = tuple(found), tuple(sorted(seen, key=lambda each: each.index))
        return self._known[equation]

    def users(self, definition: Equation, before: Equation | None = None) -> list[Equation]:
        """The first few equations that are read through a definition, from its own sentence up to `before`."""
        end = min(definition.index + USERS_SOUGHT, before.index if before else len(self._equations))
        near = self._equations[max(0, definition.index - USERS_SOUGHT) : max(0, end)]
        later = (e for e in near if e.sentence >= definition.sentence and e is not definition)
        return [equation for equation in later if definition in self.written_out(equation)]

    def reparameterisation(self, key: str, user: Equation) -> Equation | None:
        """The latest equation before `user` that gives one of a model's own symbols in terms of others."""
        entries = self._by_key.get(key, [])
        place = bisect_left(entries, user.index, key=lambda equation: equation.index)
        latest = entries[place - 1] if place and key in self._reserved else None
        return latest if latest and latest.index > self._reserved[key] else None

    def reach(self, equation: Equation) -> frozenset[str]:
        """The names of an equation and of the definitions that it uses directly."""
        used = (d for node in equation.names if node.name for d in self.definitions(node.name, equation)[:1])
        return frozenset(key for source in (equation, *used) for key in source.keys)

    def _collect(self, equation: Equation, found: dict[str, None], seen: set[Equation]) -> None:
        dummies = _not_symbols(equation)
        for node in equation.names:
            if node.name is None or node.key in _NOT_SYMBOLS:
                continue
            definition = next(iter(self.definitions(node.name, equation, called=node.key in dummies)), None)
            if definition is None:
                found.update({} if node.key in dummies else {node.key: None})
            elif definition not in seen and len(seen) < MOST_DEFINITIONS:
                seen.add(definition)
                inner: dict[str, None] = {}
                self._collect(definition, inner, seen)
                variable = definition.head.variable if definition.head else ""
                found.update({key: None for key in inner if key != variable})

    def _visible(self, key: str, user: Equation, called: bool) -> tuple[Equation, ...]:
        entries = self._by_key.get(key, [])
        place = bisect_left(entries, user.index, key=lambda equation: equation.index)
        earlier = entries[max(0, place - 4 * SENSES) : place][::-1]
        later = [equation for equation in entries[place : place + 2 * SENSES] if equation is not user]
        explaining = [equation for equation in later if equation.clause and equation.sentence == user.sentence]
        if key in self._reserved:
            return tuple(explaining) or tuple(e for e in earlier if e.index < self._reserved[key] <= user.index + 1)[:1]
        if any(map(_is_statistic, earlier)) and not called:  # a later "let S = a^2 z" only fits it to a formula
            earlier.sort(key=lambda equation: not (_is_statistic(equation) or equation.sentence == user.sentence))
        if explaining or earlier:
            return tuple([*explaining, *earlier][: 3 * SENSES if called else SENSES])
        if called:
            return tuple(equation for equation in later if equation.sentence == user.sentence)[:1]
        return tuple(equation for equation in later if equation.section == user.section)[:1]


@lru_cache(maxsize=4096)
def _not_symbols(equation: Equation) -> frozenset[str]:
    return frozenset(key for node in equation.nodes for key in (*dummies_in(node), *functions_in(node)))


def _defined_by(equation: Equation, *, numbers: bool = False) -> set[str]:
    """The keys under which an equation is filed: its head, and any other plain name that the chain starts with."""
    head = equation.head
    if head is None or not equation.formulas:
        return set()
    last = equation.sides[equation.formulas[-1]].node
    if last and listed_in(last):
        return set()
    if not (equation.keys or numbers or head.arguments or equation.entry or last is None and equation.display):
        return set()  # a value for an example, as in n = 20
    if head.key in equation.keys and not head.wrapped and len(equation.formulas) == 1:
        return set()
    if last and is_indexed(head.name) and last.kind == "product" and last.children[0].value == "min":
        return set()  # y_i = min(T_i, C_i) says how the observations arise
    keys = {head.key}
    if (indices := indices_of(head.name)) and PLACEHOLDERS.issuperset(indices):
        keys.add(_pattern(head.name))
    return keys


def _is_statistic(definition: Equation) -> bool:
    """Whether a plain capital stands for a sum or a product over the sample."""
    plain = definition.head is not None and definition.head.name.base.isupper() and not definition.head.arguments
    return plain and any(node.name and is_indexed(node.name) for node in definition.names)


def _pattern(name: Name) -> str:
    """What all the elements of an indexed name have in common."""
    return Name(name.base, "#" * len(indices_of(name)), name.mark, name.primes).key


def dummies_in(tree: Node) -> Iterable[str]:
    """The indices of sums and the variables of integrals."""
    for node in tree.walk():
        if node.kind == "operator" and node.children[0].bare().kind == "relation":
            yield from (name.key for name in names_in(node.children[0].bare().children[0]))
        if node.kind == "product" and any(factor.value == "int" for factor in node.children):
            pairs = zip(node.children, node.children[1:], strict=False)
            yield from (after.key for before, after in pairs if before.key in DIFFERENTIALS)
