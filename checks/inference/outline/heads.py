r"""Left sides that name something: `T`, `f(x;\theta)`, `\ln L(\theta|x)`, `C^{-1}`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from checks.latex.special_functions import PLAIN, SUBSCRIPTED
from checks.latex.survey import bare_names
from checks.latex.survey import head_of as called_name
from checks.latex.tree import Name, Node

EXPECTATIONS = frozenset({"E", r"\mathbb{E}", r"\mathrm{E}", r"\mathcal{E}"})
VARIANCES = frozenset({"V", r"\mathbb{V}", r"\mathrm{V}", r"\mathrm{Var}", r"\mathrm{var}"})
PROBABILITIES = frozenset({"P", r"\mathbb{P}", r"\mathrm{P}", r"\mathrm{Pr}", r"\mathrm{Prob}"})
DIFFERENTIALS = frozenset({"d", r"\partial", r"\mathrm{d}"})
INDEX_LETTERS = frozenset("ijkl")
_FUNCTION_LETTER = re.compile(r"[fghA-Z]|\\bar\{[A-Z]\}|\\[pP]i")
_ACCENT = re.compile(r"\\(?:hat|tilde|check|breve|underline|vec)\{(.*)\}")


@dataclass(frozen=True)
class Head:
    """A name with its arguments, perhaps under a logarithm or a power. `leading` of the arguments precede ; or |."""

    name: Name
    arguments: tuple[Node, ...] = ()
    leading: int = 0
    conditional: bool = False
    logged: bool = False
    power: Node | None = None

    @property
    def key(self) -> str:
        """The name's key."""
        return self.name.key

    @property
    def argument_keys(self) -> tuple[str, ...]:
        """The key of each argument, or "" for one that is not a name."""
        return tuple(argument.key for argument in self.arguments)

    @property
    def variable(self) -> str:
        """The key of the first argument, or ""."""
        return self.arguments[0].key if self.arguments else ""

    @property
    def wrapped(self) -> bool:
        """Whether the left side is a function of the name, and not the name itself."""
        return self.logged or self.power is not None


def head_of(side: Node) -> Head | None:
    """The head that a side is, if it is one."""
    node, logged, power = side.bare(), False, None
    if node.kind == "subscript" and not node.children[2] and len(tuple(names_in(node.children[1]))) > 1:
        node = node.children[0].bare()  # a label after a bracket, as in (T^2)_{ML}
    if node.kind == "product" and len(node.children) == 2 and _is_logarithm(node.children[0]):
        node, logged = node.children[1].bare(), True
    if node.kind == "power" and not logged and _is_number(node.children[1]):
        node, power = node.children[0].bare(), node.children[1]
    if node.name:
        return Head(node.name, logged=logged, power=power)
    if operator_of(node) == "probability" and (event := node.children[1].children[0].bare()).ops == ("=",):
        value = event.children[1].bare()  # P(X = x) names a mass function
        return Head(Name("f"), (value,), 1) if value.name and not (logged or power) else None
    if node.kind != "call" or operator_of(node):
        return None
    function, group = node.children
    if function.kind == "power" and _is_number(function.children[1]):
        function, power = function.children
    arguments = tuple(argument.bare() for argument in group.children if not _is_the_word_data(argument))
    if not function.name or not all(_is_formal(argument) for argument in arguments):
        return None
    leading = next((place + 1 for place, op in enumerate(group.ops) if op != ","), len(arguments))
    return Head(function.name, arguments, leading, "|" in group.ops or ";" in group.ops, logged, power)


def operator_of(node: Node) -> str:
    """ "expectation", "variance" or "probability" if the node applies that operator, else ""."""
    if node.kind != "call":
        return ""
    function, group = node.children
    name = function.name or function.children[0].name
    base = name.base if name else ""
    if base in PROBABILITIES:
        return "probability" if group.children[0].bare().kind == "relation" else ""
    if name and base in EXPECTATIONS and _is_exponential_integral(name, group):
        return ""
    if base == "V" and group.children[0].bare().key[:1].islower():
        return ""
    return "expectation" if base in EXPECTATIONS else "variance" if base in VARIANCES else ""


def _is_exponential_integral(name: Name, group: Node) -> bool:
    """E_1(z) and E_n(z) have an order below, and no random variable or condition in their round brackets."""
    has_order = name.subscript in ("1", "2", "3", "n", "k", r"\nu") and name.base == "E" and group.value == "("
    random = any(node.key[:1].isupper() or node.key == "n" for node in names_in(group))
    return has_order and not (random or group.ops)


def is_special_function(head: Head) -> bool:
    """Whether a head is spelt as a function that needs no definition, such as the gamma function."""
    table = SUBSCRIPTED if head.name.subscript else PLAIN
    count = len(head.arguments) + bool(head.name.subscript)
    return bool(head.arguments) and not head.name.mark and count in table.get(head.name.base, {})


def is_derivative(node: Node) -> bool:
    """Whether the node is a fraction of differentials."""
    return node.kind == "fraction" and all(
        next((leaf.key for leaf in part.walk() if leaf.name), "") in DIFFERENTIALS for part in node.children
    )


def plain(base: str) -> str:
    """A base without its hat or tilde."""
    match = _ACCENT.fullmatch(base)
    return match[1] if match else base


def names_in(node: Node) -> Iterator[Node]:
    """Yield the name nodes of a formula, but not those in subscripts."""
    stack = [node]
    while stack:
        node = stack.pop()
        if node.name:
            yield node
        else:
            stack.extend(reversed(node.children))


def called_in(node: Node) -> Iterator[Name]:
    """Yield the names that stand before a bracket of plain arguments, as a function does."""
    for part in node.walk():
        applied = part.kind == "call" and not operator_of(part) and part.children[1].children[0].bare().name
        if applied and (name := called_name(part).name):
            yield name


def argument_lists(node: Node, key: str) -> Iterator[tuple[str, ...]]:
    """Yield, for each call of a name, the letters of the arguments after the first, without subscripts or hats."""
    for call in (part for part in node.walk() if part.kind == "call" and called_name(part).key == key):
        names = (argument.bare().name for argument in call.children[1].children[1:])
        yield tuple(plain(name.base) if name else "" for name in names)


def functions_in(node: Node) -> set[str]:
    """The keys of the names that are surely functions here, and not factors before a bracket."""
    names = {name.key: name for name in called_in(node)}
    listed = {called_name(part).key for part in node.walk() if part.kind == "call" and part.children[1].ops}
    usual = {key for key, name in names.items() if _FUNCTION_LETTER.fullmatch(name.base) or name.primes}
    return (usual | listed) - bare_names(node)


def is_bare(node: Node | None) -> bool:
    """Whether a side is a lone name or a plain number."""
    if node is None:
        return False
    return node.bare().kind == "name" or not any(part.name or part.kind == "operator" for part in node.walk())


def listed_in(node: Node) -> tuple[str, ...]:
    """The keys of the items of a vector, perhaps transposed; nothing for any other node."""
    node = node.bare()
    node = node.children[0].bare() if node.kind == "power" else node
    return tuple(item.bare().key for item in node.children) if node.kind == "group" else ()


def indices_of(name: Name) -> tuple[str, ...]:
    """The parts of a subscript that is a list, such as `i,j` or `(i)`."""
    return tuple(name.subscript.strip("()").split(",")) if name.subscript else ()


def is_indexed(name: Name) -> bool:
    """Whether a name is an element of a sequence: `x_i`, `x_{(j)}`, `x_{i:m:n}`."""
    return name.subscript.lstrip("(").split(":")[0].rstrip(")") in INDEX_LETTERS


def _is_the_word_data(argument: Node) -> bool:
    return "".join(node.key for node in argument.walk()).lower() == "data"


def _is_logarithm(node: Node) -> bool:
    return node.kind == "function" and node.value == "log" and not any(node.children)


def _is_number(node: Node) -> bool:
    return all(part.kind in ("number", "group", "sum") for part in node.walk())


def _is_formal(argument: Node) -> bool:
    if argument.kind == "power":  # \sigma^2 as a parameter
        return bool(argument.children[0].name) and _is_number(argument.children[1])
    return bool(argument.name) or argument.kind in ("constant", "empty")
