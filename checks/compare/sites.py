"""The places in a printed formula where an edit can be made, and edits that leave its LaTeX well formed."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise

from checks.findings import Edit
from checks.latex.survey import head_of
from checks.latex.tokens import tokenize
from checks.latex.tree import Node

Change = tuple[Edit, ...]
_COMMAND_END = re.compile(r"\\[A-Za-z]+$")
_NOT_OPERANDS = (r"\partial", "e")
_ARGUMENT_HOLDERS = ("group", "fraction", "root", "fence", "binomial", "operator")


def apply(text: str, edits: Iterable[Edit]) -> str:
    """The text with the edits made. They must not overlap."""
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end), reverse=True):
        text = text[: edit.start] + edit.new + text[edit.end :]
    return text


def overlap(edits: Sequence[Edit]) -> bool:
    spans = sorted((edit.start, edit.end) for edit in edits)
    return any(first[1] > second[0] or first == second for first, second in pairwise(spans))


class Sites:
    """A formula to be mended. `names` and `pieces` are the LaTeX that an edit may bring in."""

    def __init__(self, text: str, root: Node, names: Sequence[str] = (), pieces: Sequence[str] = ()) -> None:
        self.text, self.root, self.names, self.pieces = text, root, names, pieces
        labels = {id(part) for node in root.walk() if _has_label(node) for part in node.children[0].walk()}
        self.nodes = [node for node in root.walk() if node and id(node) not in labels]
        self.parents = {id(child): node for node in self.nodes for child in node.children}

    def of_kind(self, *kinds: str) -> list[Node]:
        return [node for node in self.nodes if node.kind in kinds]

    def text_of(self, node: Node) -> str:
        return self.text[slice(*self._inside_braces(node))]

    def bracketed(self, node: Node) -> str:
        return f"({self.text_of(node)})" if node.kind == "sum" else self.text_of(node)

    def is_exponent(self, node: Node) -> bool:
        return self.text[self.root.start : node.start].rstrip("{ ").endswith("^") and any(
            power.children[1].bare() is node for power in self.of_kind("power")
        )

    def first_token_end(self, node: Node) -> int:
        return next(token.end for token in tokenize(self.text, node.start, node.end) if token.text != "{")

    @cached_property
    def operands(self) -> list[Node]:
        """The names that may stand for numbers."""
        functions = {id(head_of(call)) for call in self.of_kind("call") if len(call.children[1].children) > 1}
        functions |= {id(head_of(call)) for call in self.of_kind("call") if head_of(call).key == r"\Gamma"}
        functions |= {id(left) for left, _, right in self.neighbours if left.key == "d" and self._has_calculus}
        return [n for n in self.of_kind("name") if n.key not in _NOT_OPERANDS and id(n) not in functions]

    @cached_property
    def _has_calculus(self) -> bool:
        return any(node.value == "int" for node in self.nodes) or "frac{d" in self.text

    @cached_property
    def slots(self) -> list[Node]:
        """The whole formula, and whatever fills a bracket, an argument, an exponent or a limit."""
        held = [child for node in self.of_kind(*_ARGUMENT_HOLDERS) for child in node.children]
        held += [power.children[1] for power in self.of_kind("power")]
        inner = (node.children[-1] if node.kind == "relation" else node for node in (self.root, *held) if node)
        return sorted((node for node in inner if node.kind != "group"), key=lambda node: node is not self.root)

    @cached_property
    def terms(self) -> list[Node]:
        """Whatever a factor can be put before."""
        terms = (term for slot in self.slots for term in (slot.children if slot.kind == "sum" else (slot,)))
        return [term for term in terms if term.kind != "constant"]

    @cached_property
    def bases(self) -> list[Node]:
        """Whatever has no exponent and could take one."""
        candidates = [*self.operands, *(group for group in self.of_kind("group") if group.value != "{")]
        raised = {id(power.children[0]) for power in self.of_kind("power")}
        raised |= {id(call.children[1]) for call in self.of_kind("call") if id(call) in raised}
        return [node for node in candidates if id(node) not in raised]

    @cached_property
    def neighbours(self) -> list[tuple[Node, str, Node]]:
        """Each pair of adjacent factors, with the sign between them."""
        pairs = [(call.children[0], "", call.children[1]) for call in self.of_kind("call")]
        for product in self.of_kind("product"):
            pairs += zip(product.children, product.ops[1:], product.children[1:], strict=False)
        return pairs

    def sign_before(self, total: Node, place: int) -> tuple[int, int] | None:
        """Where the sign of a term is printed."""
        start = total.children[place - 1].end if place else total.start
        signs = [t for t in tokenize(self.text, start, total.children[place].start) if t.text in ("+", "-")]
        return (signs[0].start, signs[-1].end) if signs else None

    def stops(self, node: Node, after: bool) -> list[int]:
        """Where a bracket of `node` could have stood: after (or before) the terms and factors in and near it."""
        near: list[Node] = []
        inner = node.children[0] if node.kind == "group" else node
        for part in inner.children if inner.kind in ("sum", "product") else ():
            near += [part, *(part.children if part.kind == "product" else ())]
        outer = self.parents.get(id(node))
        while outer and outer.kind != "group":
            for part in outer.children if outer.kind in ("sum", "product", "call") else ():
                near += [part, *(part.children if part.kind == "product" else ())]
            near.append(outer)
            outer = self.parents.get(id(outer))
        edge = node.end if after else node.start
        positions = {part.end if after else part.start for part in near} - {edge, inner.end if after else inner.start}
        beyond = (p for p in positions if (p > inner.start if after else p < inner.end))
        return sorted(beyond, key=lambda position: abs(position - edge))[:6]

    def put(self, start: int, end: int, new: str) -> Change:
        """Replace a span, with a space wherever a command would run into a letter."""
        before, after = self.text[max(start - 20, 0) : start], self.text[end : end + 1]
        if _COMMAND_END.search(before) and (new or after)[:1].isalpha():
            new = f" {new}"
        if _COMMAND_END.search(new) and after.isalpha():
            new = f"{new} "
        return (Edit(start, end, self.text[start:end], new),)

    def delete(self, start: int, end: int) -> Change:
        return self.put(start, end, "")

    def swap(self, node: Node, new: str) -> Change:
        start, end = self._inside_braces(node)
        return self.put(start, end, f"{{{new}}}" if len(new) > 1 and self._is_bare_argument(node) else new)

    def around(self, node: Node, before: str, after: str) -> Change:
        """Put text before and after a node."""
        if self._is_bare_argument(node) or (before and after):
            return self.swap(node, f"{before}{' ' * bool(_COMMAND_END.search(before))}{self.text_of(node)}{after}")
        start, end = self._inside_braces(node)
        return self.put(start, start, before) if before else self.put(end, end, after)

    def raised(self, node: Node, exponent: str) -> Change:
        return self.around(node, "", f"^{exponent}" if len(exponent) == 1 else f"^{{{exponent}}}")

    def enclose(self, start: int, end: int, opening: str = "(", closing: str = ")") -> Change:
        return self.put(start, start, opening) + self.put(end, end, closing)

    def move(self, start: int, end: int, position: int) -> Change:
        return self.delete(start, end) + self.put(position, position, self.text[start:end].strip())

    def _inside_braces(self, node: Node) -> tuple[int, int]:
        start, end = node.start, node.end
        while node.kind == "name" and self.text[start] == "{" and _closes_last(self.text[start:end]):
            start, end = start + 1, end - 1
        return start, end

    def _is_bare_argument(self, node: Node) -> bool:
        r"""Whether a node is an argument without braces, as in `x^2` and `\frac12`."""
        parent = self.parents.get(id(node))
        if parent is None or self._inside_braces(node)[0] != node.start or node.kind not in ("name", "number"):
            return False
        typeset = (
            parent.kind in ("fraction", "binomial") and self.text[parent.start] == "\\" and parent.start < node.start
        )
        return (
            typeset
            or parent.kind in ("root", "name", "operator")
            or (parent.kind == "power" and parent.children[1] is node)
        )


def _has_label(node: Node) -> bool:
    """Whether a subscript is part of a name, as in M_{12} and a_{MLE}, so that no arithmetic can be wrong in it."""
    subscript = node.name.subscript if node.name and node.children else ""
    return (len(subscript) > 1 and subscript.isdigit()) or (len(subscript) > 2 and subscript.isalpha())


def _closes_last(text: str) -> bool:
    depth = 0
    for position, character in enumerate(text):
        depth += {"{": 1, "}": -1}.get(character, 0)
        if depth == 0:
            return position == len(text) - 1
    return False
