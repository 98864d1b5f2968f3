"""The grammar of formulas: one method for each kind of phrase, from the loosest to the tightest."""

from dataclasses import replace

from checks.latex.assembly import (
    append_factor,
    as_binomial,
    as_case,
    awaits_operand,
    unbraced,
    unstacked,
    with_implied_brackets,
)
from checks.latex.brackets import hides_terms
from checks.latex.cursor import Cursor
from checks.latex.errors import BeyondLimit, Unreadable
from checks.latex.limits import MAX_NESTING
from checks.latex.spelling import accented, renamed, spell
from checks.latex.tree import Kind, Name, Node
from checks.latex.vocabulary import (
    ACCENTS,
    ALPHABETS,
    CLOSING,
    FENCES,
    FUNCTIONS,
    LABELS,
    LETTERS,
    MARKS,
    OPENING,
    OPERATORS,
    RELATIONS,
)

_SEPARATORS = {",": ",", ";": ";", ":": ";", r"\mid": "|"}
_ENDS = frozenset({"", "+", "-", "&", "\\\\", ".", r"\over", r"\choose", r"\rvert", r"\rfloor", r"\rceil"}).union(
    CLOSING, RELATIONS, _SEPARATORS
)
_NUMBER_SETS = ("R", "N", "Z")


class Grammar(Cursor):
    """Reads a tree from the tokens, from left to right."""

    def node(self, kind: Kind, start: int, *children: Node, value: str = "", ops: tuple[str, ...] = ()) -> Node:
        return Node(kind, start, self.end, children, ops, value)

    def items(self) -> tuple[tuple[Node, ...], tuple[str, ...]]:
        items, separators = [self.relation()], []
        while self.text in _SEPARATORS:
            separators.append(_SEPARATORS[self.take().text])
            items.append(self.empty() if self.text in _SEPARATORS else self.relation())
        return tuple(items), tuple(separators)

    def relation(self) -> Node:
        start, sides, signs = self.start, [self.sum()], []
        while self.text in RELATIONS:
            signs.append(RELATIONS[self.take().text])
            if self.text != "=":  # a sign repeated at a line break
                sides.append(self.sum())
            else:
                signs.pop()
        left = self.node("relation", start, *sides, ops=tuple(signs)) if signs else sides[0]
        if infix := self.accept(r"\over", r"\choose"):
            right = self.sum()
            return self.node("fraction" if infix == r"\over" else "binomial", start, left, right)
        return left

    def sign(self) -> str:
        """A run of signs. One that is repeated across a line break counts once."""
        result = self.accept("+", "-")
        while self.text in ("+", "-"):
            repeated = self.start - self.end > 1 and self.text == result
            sign = self.take().text
            result = result if repeated else "+" if sign == result else "-"
        return result

    def sum(self) -> Node:
        start, terms, signs = self.start, [], [self.sign()]
        terms.append(self.product())
        while sign := self.sign():
            if any(factor.value == "gamma" for factor in terms[-1].children):
                raise Unreadable("it is unclear where the argument of a gamma function without brackets ends", self.end)
            signs.append(sign)
            terms.append(self.product())
        return terms[0] if signs == [""] else self.node("sum", start, *terms, ops=tuple(signs))

    def at_factor(self) -> bool:
        return self.text not in _ENDS and not self.text.startswith((r"\end{", r"\text{"))

    def product(self) -> Node:
        start = self.start
        factors: list[Node] = []
        ops: list[str] = []
        while True:
            op = self.operation() if factors else ""
            prefix = bool(factors) and awaits_operand(factors[-1])
            if self.text == r"\mid" and self.ahead() == "_" and factors:
                operand = self.node("product", start, *factors, ops=tuple(ops))
                self.take()
                factors, ops = [self.node("at", start, operand, *self.limits())], [""]
                continue
            if factors and not (op or prefix or self.at_factor()):
                break
            exposed = self.text == "{" and op != "/" and (not prefix or factors[-1].value == "int")
            if exposed and factors and hides_terms(self.tokens, self.partners, self.index):
                self.hide_braces()
                exposed = False
            factor = self.signed() if (op or prefix) and self.text in ("+", "-") else self.factor()
            for piece_op, piece in unbraced(factor, op, exposed):
                append_factor(factors, ops, piece_op, piece)
        with_implied_brackets(factors, ops)
        if len(factors) == 1 and (factors[0].start, factors[0].end) == (start, self.end):
            return factors[0]
        return self.node("product", start, *factors, ops=tuple(ops))

    def operation(self) -> str:
        if self.text == "." and self.ahead() not in _ENDS:  # a full stop used as a product sign
            self.take()
            return "*"
        op = self.accept("*", "/")
        while op == "*" and self.accept("*"):  # repeated at a line break
            pass
        return op

    def signed(self) -> Node:
        start, sign = self.start, self.sign()
        with self.deeper():
            return self.node("sum", start, self.product(), ops=(sign,))

    def factor(self) -> Node:
        with self.deeper():
            start = self.start
            if self.text in OPERATORS:
                name = OPERATORS[self.take().text]
                return self.node("operator", start, *self.limits(), value=name)
            if self.text in FUNCTIONS:
                name = self.take().text[1:]
                return self.node("function", start, *self.limits(), value="log" if name == "ln" else name)
            following = self.ahead(2) if self.ahead() == "{" else self.ahead()
            if self.text == r"\Gamma" and following not in _ENDS | {"(", "[", r"\{", "{", "^", "_", "'", "*", "/"}:
                self.take()
                return self.node("function", start, self.empty(), self.empty(), value="gamma")
            return self.postfix(self.atom())

    def limits(self) -> tuple[Node, Node]:
        """A subscript and a superscript, in either order, either of them missing."""
        scripts: dict[str, Node] = {}
        while self.text in ("_", "^") and self.text not in scripts:
            side = self.take().text
            scripts[side] = self.argument()
        return scripts.get("_") or self.empty(), scripts.get("^") or self.empty()

    def argument(self) -> Node:
        """What TeX takes as a command's argument: a group in braces, or one token."""
        with self.deeper():
            start = self.start
            if self.text[:1].isdigit():
                digit = self.take_digit()
                return Node("number", digit.start, digit.end, value=digit.text)
            if self.text == "{" and self.ahead() == "}":
                self.take(), self.take()
                return self.empty()
            if self.tokens[self.index - 1].text == "_" and "+" in (
                self.text,
                self.text == "{" and self.ahead(2) == "}" and self.ahead(),
            ):
                self.index = self.partners.get(self.index, self.index)
                self.take()
                return self.node("constant", start, value="+")
            if self.text in ("-", "+"):  # x^-1 is not what TeX prints, but it can mean nothing else
                sign = self.take().text
                return self.node("sum", start, self.required(), ops=(sign,))
            return self.atom()

    def required(self) -> Node:
        start = self.start
        if argument := self.argument():
            return argument
        raise Unreadable("an argument is empty", start)

    def postfix(self, node: Node) -> Node:
        start, exponent = node.start, None
        for _ in range(MAX_NESTING):
            if self.text == "_" and node.name and not node.name.subscript:
                node = self.subscripted(node, node.name)
            elif self.text == "_" and node.kind == "group" and not exponent:
                node = self.node("subscript", start, node, *self.limits())
            elif self.text == "_" and node.kind == "matrix":  # the point at which it is evaluated
                self.take(), self.argument()
            elif self.text == "'" and node.name:
                self.take()
                node = renamed(node, replace(node.name, primes=node.name.primes + 1))
            elif self.text == "^" and not exponent:
                self.take()
                node, exponent = self.superscripted(node)
            else:
                break
            node = node if exponent else replace(node, end=self.end)
        node = self.node("power", start, node, exponent) if exponent else node
        if self.text == "^":
            raise Unreadable("a double superscript", self.start)
        if self.accept("!"):
            node = self.node("factorial", start, node, value="!" + self.accept("!"))
            return self.postfix(node) if self.text == "^" else node
        return node

    def subscripted(self, node: Node, name: Name) -> Node:
        """A subscript is a label, and also mathematics where it parses as such."""
        self.take()
        first = self.index
        if self.text[:1].isdigit():
            digit = self.argument()
            return replace(node, children=(digit,), name=replace(name, subscript=digit.value))
        last = self.partners.get(first, first) if self.text == "{" else first
        try:
            children: tuple[Node, ...] = (self.argument(),)
        except BeyondLimit:
            raise
        except Unreadable:
            self.index, children = last, ()
            self.take()
        return replace(node, children=children, name=replace(name, subscript=spell(self.tokens[first : self.index])))

    def superscripted(self, node: Node) -> tuple[Node, Node | None]:
        """Stars, primes and words above a name belong to the name; what is left is an exponent."""
        start, braced = self.start, self.text == "{"
        if node.name is None and self.ahead(braced) in ("+", "-") and self.ahead(braced + 1) == "}":  # the side of 0^+
            self.accept("{")
            side = self.take()
            self.accept("}" if braced else "{")
            return node, Node("constant", side.start, side.end, value=side.text)
        if node.name is None or not self.at_mark(int(braced), node.name):
            return node, self.argument() or None
        name = node.name
        self.accept("{")
        while self.at_mark(0, name):
            mark = self.take()
            if mark.text == "'":
                name = replace(name, primes=name.primes + 1)
            else:
                name = replace(name, mark=name.mark + mark.text.replace(r"\text{", r"\mathrm{").replace(" ", ""))
            if not braced:
                return renamed(node, name), None
        exponent = None if self.text == "}" else self.sum()
        self.expect("}", start)
        return renamed(node, name), exponent

    def at_mark(self, steps: int, name: Name) -> bool:
        text, after = self.ahead(steps), self.ahead(steps + 1)
        word = text[text.index("{") + 1 : -1] if text.startswith((r"\text{", r"\mathrm{")) else ""
        label = (word and (word in LABELS or not word.islower())) or text in (r"\max", r"\min")
        worded = label and after == "}" and name.base != "e"
        return text in MARKS or worded or (text in ("+", "-") and after in ("}", ""))

    def atom(self) -> Node:
        start, text = self.start, self.text
        if text in ("_", "^") or (text == "{" and self.ahead() == "}"):
            return self.prescripted()
        if text in OPENING:
            return self.group()
        if text in FENCES:
            closing, name = FENCES[self.take().text]
            content = self.sum()
            self.expect(closing, start)
            return self.node("fence", start, content, value=name)
        if text in (r"\frac", r"\binom"):
            self.take()
            return self.node("fraction" if text == r"\frac" else "binomial", start, self.required(), self.required())
        if self.accept(r"\sqrt"):
            degree = self.group() if self.text == "[" else self.empty()
            return self.node("root", start, self.required(), degree)
        if text.startswith(r"\begin{"):
            return self.grid()
        if constant := self.accept(r"\infty", r"\dots"):
            return self.node("constant", start, value="infinity" if constant == r"\infty" else "dots")
        if text[:1].isdigit() and text.isascii() or (len(text) > 1 and text[0] == "."):
            if text == "1" and self.at_event():
                return Node("name", start, self.take().end, name=Name(r"\mathbb{1}"))
            return self.node("number", start, value=self.take().text)
        return self.name()

    def at_event(self) -> bool:
        """Whether a subscript, or a relation in brackets, follows the next token, which is then an indicator."""
        inside = self.tokens[self.index + 1 : self.partners.get(self.index + 1, 0)]
        return self.ahead() == "_" or any(token.text in RELATIONS for token in inside)

    def name(self) -> Node:
        start, text = self.start, self.text
        if text == r"\stackrel" and self.ahead(2) in (r"\wedge", r"\sim") and self.ahead(3) == "}":
            text = r"\hat" if self.ahead(2) == r"\wedge" else r"\tilde"
            self.index += 3
        if text in ACCENTS:
            self.take()
            first, inner = self.index, self.required().bare()
            return replace(accented(text, inner, self.tokens[first : self.index]), start=start, end=self.end)
        if self.accept(*ALPHABETS):
            first = self.index
            inner = self.required().bare()
            letter = inner.value if inner.kind == "number" else spell(self.tokens[first : self.index])
            if text == r"\mathbb" and letter[:1] in _NUMBER_SETS:
                return self.number_set(start, letter)
            text = f"{text}{{{letter}}}"
        elif text == r"\mathbb{1}":
            self.take()
        elif text[:-2] == r"\mathbb{":
            return self.number_set(start, self.take().text[-2])
        elif text in LETTERS or text.startswith(r"\mathrm{") or (text.isalpha() and text.isascii()):
            self.take()
        else:
            raise self.unexpected()
        return Node("name", start, self.end, name=Name(text))

    def number_set(self, start: int, letter: str) -> Node:
        first = self.index
        while self.accept("^", "_"):
            self.index = self.partners.get(self.index, self.index)
            self.take()
        scripts = letter[1:] + spell(self.tokens[first : self.index])
        zero = r"\geq" in scripts or ("0" in scripts and ">" not in scripts)
        positive = any(sign in scripts for sign in "+>*1")
        return self.node("set", start, value=letter[0] + ("0" if zero else "+" if positive else ""))

    def prescripted(self) -> Node:
        r"""`{}_2F_1`, whose counts its arguments repeat, and `{}^nC_k`."""
        start = self.start
        if self.accept("{"):
            self.take()
            if self.text not in ("_", "^"):
                return self.atom()
        lower, upper = self.limits()
        if self.text == "C" and self.ahead() == "_":
            self.take(), self.take()
            return self.node("binomial", start, upper or lower, self.required())
        if upper or self.text != "F":
            raise Unreadable("a script has nothing to attach to", start)
        self.take()
        self.limits()
        return Node("name", start, self.end, name=Name(r"\mathrm{hyper}"))

    def group(self) -> Node:
        opening = self.take()
        if opening.text == r"\{" and self.text == r"\begin{matrix}" and self.index - 1 not in self.partners:
            return replace(self.grid(as_cases=True), start=opening.start)
        if self.text in ("*", ".") and self.ahead() in CLOSING:  # f(.), with the argument left open
            items: tuple[Node, ...] = (Node("constant", self.start, self.take().end, value="dots"),)
            separators: tuple[str, ...] = ()
        else:
            items, separators = unstacked(*self.items())
        if not (len(items) == 2 and opening.text in "([" and self.accept(")", "]")):  # a half-open interval
            self.expect(OPENING[opening.text], opening.start)
        while len(items) == 1 and items[0].kind == "group" and items[0].value == "{" and len(items[0].children) > 1:
            items, separators = items[0].children, items[0].ops  # equation editors brace a whole argument list
        if len(items) == 1 and (inner := items[0]).kind == "matrix":
            return as_binomial(replace(inner, start=opening.start, end=self.end))
        if opening.text == "{" and len(items) == 1 and items[0].bare().kind in ("name", "set"):
            return replace(items[0], start=opening.start, end=self.end)
        return self.node("group", opening.start, *items, value=opening.text, ops=separators)

    def grid(self, as_cases: bool = False) -> Node:
        opening = self.take()
        closing = opening.text.replace("begin", "end")
        rows: list[Node] = []
        while not self.accept(closing):
            start, cells = self.start, []
            while self.text not in ("\\\\", closing):
                if not (self.accept("&", ",", ";", ".") or (self.text.startswith(r"\text{") and self.take())):
                    cells.append(self.relation())
            if cells:
                rows.append(self.node("group", start, *cells, value="{", ops=(",",) * (len(cells) - 1)))
            self.accept("\\\\")
        if not rows:
            raise Unreadable("an environment is empty", opening.start)
        if not as_cases and "matrix" in opening.text:
            return as_binomial(self.node("matrix", opening.start, *rows))
        return self.node("cases", opening.start, *(part for row in rows for part in as_case(row)))
