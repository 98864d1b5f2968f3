"""Grouping the densities, cdfs, survival and hazard functions of a paper into the distributions that they describe."""

import re
from dataclasses import dataclass, field

from checks.inference.outline.bindings import BY_USER, Binding, Strength
from checks.inference.outline.equations import Equation
from checks.inference.outline.heads import Head, called_in, is_bare, is_indexed, operator_of, plain
from checks.inference.outline.kinds import ROLES

# How many distributions back a new function may belong.
REACH = 6
# Words that make f(x) the density of something other than one observation.
_OTHER_SUBJECTS = frozenset({"likelihood", "order statistic", "predictive", "marginal likelihood", "posterior"})
_LETTER = re.compile(r"(?:\\bar\{)?([fgFGH])\}?")


@dataclass(eq=False)
class Law:
    """One distribution: the equations that describe it, each with its role, and their symbols."""

    roles: dict[Equation, str] = field(default_factory=dict)
    parameters: dict[str, None] = field(default_factory=dict)  # an ordered set
    subscript: str = ""
    letter: str = ""

    @property
    def first(self) -> Equation:
        """The equation that introduces it."""
        return next(iter(self.roles))

    @property
    def variable(self) -> str:
        """The key of its variable."""
        return self.first.head.variable if self.first.head else ""

    @property
    def witnesses(self) -> tuple[Equation, ...]:
        """The members that decide which distribution it is. Beside a density and a cdf, a hazard is only judged."""
        roles = set(self.roles.values())
        enough = "density" in roles and not roles.isdisjoint(ROLES[1:3])
        return tuple(member for member, role in self.roles.items() if role in ROLES[:3] or not enough)

    @property
    def last(self) -> Equation:
        """The last equation to add a function. The baseline that is in force there is the law's."""
        firsts = {role: member for member, role in reversed(self.roles.items())}
        return max(firsts.values(), key=lambda member: member.index)

    @property
    def names(self) -> frozenset[str]:
        """The keys of its functions."""
        return frozenset(member.head.key for member in self.roles if member.head)

    @property
    def is_open(self) -> bool:
        """Whether it is built on cdfs that are not its own, such as a baseline G."""
        called = (name for member in self.roles for tree in member.nodes[1:] for name in called_in(tree))
        return any(name.key not in self.names and _LETTER.fullmatch(name.base) for name in called)

    def add(self, equation: Equation, head: Head, role: str, symbols: tuple[str, ...]) -> None:
        """Take in one more function. The parameters are in the order of the first list of arguments."""
        declared = [key for key in head.argument_keys[1:] if key in symbols]
        if role not in self.roles.values():
            self.parameters.update(dict.fromkeys([*declared, *symbols]))
        self.roles[equation] = role
        self.subscript = self.subscript or head.name.subscript
        self.letter = self.letter or _letter(head, role)


def place_in_law(
    equation: Equation, bindings: tuple[Binding, ...], symbols: tuple[str, ...], laws: list[Law]
) -> Law | None:
    """Add an equation to the law that it belongs to, or to a new one, if it describes a distribution."""
    head = equation.head
    if head is None or not equation.formulas or not (roles := _roles(equation, head, bindings, symbols, laws)):
        return None
    if _is_general(equation, head, roles[0]):
        return None
    variables = {head.variable} if head.variable in symbols else {"x", "t"}  # f(y) on the left and x on the right
    symbols = tuple(key for key in symbols if key not in variables and not key.endswith(("_{n}", r"\prime}")))
    symbols = tuple(key for key in symbols if key not in ("X", "Y"))
    for role in roles:
        fitting = [law for law in reversed(laws[-REACH:]) if _joins(law, equation, head, role, symbols)]
        if fitting:
            law = min(fitting, key=lambda law: _misfit(law, head, symbols))
            law.add(equation, head, role, symbols)
            return law
    laws.append(Law())
    for earlier in laws[-2:-1]:
        _hand_over(earlier, laws[-1], equation)
    laws[-1].add(equation, head, roles[0], symbols)
    return laws[-1]


def _misfit(law: Law, head: Head, symbols: tuple[str, ...]) -> tuple[bool, bool]:
    return bool(head.name.subscript) and head.name.subscript != law.subscript, set(law.parameters) != set(symbols)


def _hand_over(earlier: Law, law: Law, equation: Equation) -> None:
    """Give a new law the functions that its section printed just before it, which an earlier law had room for."""
    if earlier.first.section == equation.section and earlier.first.sentence >= equation.sentence - 1:
        return
    for member in list(earlier.roles)[1:]:
        new_section = member.section == equation.section != earlier.first.section
        if member.head and (new_section or member.sentence == equation.sentence) and earlier.roles[member] in ROLES[:3]:
            law.add(member, member.head, earlier.roles.pop(member), tuple(earlier.parameters))


def _roles(
    equation: Equation, head: Head, bindings: tuple[Binding, ...], symbols: tuple[str, ...], laws: list[Law]
) -> list[str]:
    best = [b for b in bindings if b.strength == bindings[0].strength]
    if any(binding.why == BY_USER for binding in best):
        return [binding.kind for binding in best if binding.kind in ROLES]
    decorated = plain(head.name.base) != head.name.base or head.name.mark or head.name.primes
    if head.wrapped or decorated or not head.variable or head.leading > 1 and head.conditional:
        return []
    of_sample = "n" in symbols and "n" not in head.argument_keys and laws and "n" not in laws[-1].parameters
    of_data = any(node.name and is_indexed(node.name) and node.name.base == head.variable for node in equation.names)
    ordered = ":" in head.name.subscript or "(" in head.name.subscript
    ordered = ordered or bool(head.name.subscript) and "records" in equation.words.said
    is_level = is_bare(equation.nodes[-1]) and head.variable not in equation.keys  # as in F(x) = u
    if of_sample or of_data or ordered or is_level or _OTHER_SUBJECTS.intersection(equation.words.said[:1]):
        return []
    if best and best[0].strength == Strength.POSSIBLE:
        return [b.kind for b in best if b.kind in ROLES[:2] and head.name.base in ("g", "G") and "left" in b.why]
    named = [binding.kind for binding in best if binding.kind in ROLES] if best and best[0].kind in ROLES else []
    # Where a sentence speaks of several, h is the hazard and not the density, and H the cumulative hazard.
    return sorted(named, key=lambda role: role in ROLES[:2]) if best and best[0].strength == Strength.SURE else named


def _is_general(equation: Equation, head: Head, role: str) -> bool:
    """Whether a formula is in terms of the distribution's other functions, as h = f/S is: it says nothing of which."""
    last = equation.sides[equation.formulas[-1]].node
    if last is None or any(map(operator_of, last.walk())):
        return last is not None
    own = _letter(head, role) or "f"
    kin = {own, own.upper(), rf"\bar{{{own.upper()}}}", *(("S", "R", "h") if own == "f" else ())}
    return any(name.base in kin and name.subscript == head.name.subscript for name in called_in(last))


def _joins(law: Law, equation: Equation, head: Head, role: str, symbols: tuple[str, ...]) -> bool:
    subscript, letter = head.name.subscript, _letter(head, role)
    if "qualified" in equation.words.said and equation.sentence != law.first.sentence:
        return False
    if _extends(law, equation, symbols):
        return False
    if subscript and law.subscript and subscript != law.subscript:
        return False
    calls = {
        name.key for place in equation.formulas if (node := equation.sides[place].node) for name in called_in(node)
    }
    last = list(law.roles)[-1]
    same_symbols = set(symbols) == set(law.parameters)
    if letter and law.letter and letter != law.letter:
        return same_symbols and role not in law.roles.values() and not calls
    if law.first.is_supplied and len(set(symbols) ^ set(law.parameters)) <= 1:
        return True
    if role in law.roles.values():
        holder = next(member for member, own in law.roles.items() if own == role)
        restated = equation.statement.continues or equation.sentence == holder.sentence and same_symbols
        return head.key in law.names and bool(restated or calls & law.names or _is_series(equation))
    overlap = len(set(symbols) ^ set(law.parameters)) <= 1 and equation.section == last.section
    related = equation.sentence - last.sentence <= 1 or calls & law.names or (subscript and subscript == law.subscript)
    return bool(same_symbols or overlap or related or role not in ROLES[:2] or law.is_open)


def _extends(law: Law, equation: Equation, symbols: tuple[str, ...]) -> bool:
    """Whether a later function has one more parameter, and bounds the variable by it."""
    new = set(symbols) - set(law.parameters) if set(symbols) >= set(law.parameters) else ()
    bounds = (text for text in equation.statement.conditions if equation.head and equation.head.variable in text)
    return equation.sentence != law.last.sentence and any(
        re.sub(r"[{}]", "", key) in re.sub(r"[{}]", "", text) for text in bounds for key in new
    )


def _is_series(equation: Equation) -> bool:
    return any(node.value == "sum" and node.kind == "operator" for node in equation.nodes[-1].walk())


def _letter(head: Head, role: str) -> str:
    """f for f, F and the F with a bar; nothing for a name such as S that goes with any."""
    match = _LETTER.fullmatch(head.name.base.replace("h", "H") if role == "density" else head.name.base)
    return match[1].lower() if match and role in ROLES[:3] else ""
