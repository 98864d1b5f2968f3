"""Cuts mathematics into the atoms of its outermost level: whatever is in brackets is one atom."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from checks.documents.arguments import GROUP
from checks.documents.formulas.tidying import TEXT_COMMANDS

Kind = Literal[
    "term", "letters", "text", "sign", "relation", "arrow", "comma", "stop", "colon", "gap", "space", "thin", "tab",
    "row", "words",
]  # fmt: skip

_RELATIONS = (
    "leq?|geq?|leqslant|geqslant|leqq|geqq|lt|gt|neq?|approx|approxeq|simeq|cong|doteq|equiv|propto|varpropto|sim|in|"
    "notin|to|rightarrow|longrightarrow|coloneqq?|eqqcolon|triangleq|ll|gg|subset|subseteq"
)
_TOKEN = re.compile(
    rf"(?P<begin>\\begin\s*+\{{(?:(?:array|alignedat|alignat\*?|tabular)\}}\s*+(?:\[\w\])?{GROUP}|[a-zA-Z*]++\}}(?:\[[tbc]\])?))"
    r"|(?P<end>\\end\s*+\{[a-zA-Z*]++\})"
    rf"|(?P<text>\\(?:{TEXT_COMMANDS}|mathrm|mathit)\s*+{GROUP}|\{{\\(?:rm|it)\b[^{{}}]*+\}})"
    r"|(?P<row>\\\\|\\cr\b)"
    r"|(?P<arrow>\\(?:implies|Rightarrow|Longrightarrow|iff|Leftrightarrow|Longleftrightarrow|therefore|because|forall)"
    r"(?![a-zA-Z])|=>|[⇒⟹⇔∴∵∀])"
    rf"|(?P<relation>(?:\\not\s?)?(?:\\(?:{_RELATIONS})(?![a-zA-Z])|:=|=:|[<>=]=?|[≤≥≠≈≃≅≡∝∼∈→⩽⩾≐]))"
    r"|(?P<gap>\\(?:q?quad|hfill|enspace)(?![a-zA-Z])|\\hspace\*?\s*+\{(?!-)[^{}]*+\}|\\hskip\s*+[\d.]++\s*+[a-z]{2})"
    r"|(?P<space>\\[\s;:]|~)|(?P<thin>\\[,!]|\\(?:left|right)\s*+\.|\\\Z)"
    r"|(?P<sign>[-+*/−×·]|\\(?:times|cdot|pm|mp|div|ast)(?![a-zA-Z]))"
    r"|(?P<open>(?:\\(?:left|[bB]igg?l?)\s*+)?(?:[(\[]|\\\{|\\l(?:brace|brack|angle)\b)|\{|\\substack\s*+\{)"
    r"|(?P<close>(?:\\(?:right|[bB]igg?r?)\s*+)?(?:[)\]]|\\\}|\\r(?:brace|brack|angle)\b)|\})"
    r"|(?P<term>\.{2,}+|[_^]\s*+[^\s\\{]|\d++(?:[.,]\d++)*+|\\[a-zA-Z]++|\\.)"
    r"|(?P<letters>(?:i\.e|o\.w|e\.w)\b\.?|[a-zA-Z]++)"
    r"|(?P<comma>[,;])|(?P<stop>\.)|(?P<colon>:)|(?P<tab>&)|\S",
    re.DOTALL,
)
# Environments that only arrange rows, and those that do so when they stand alone, as a system of equations.
_ARRANGING = re.compile(r"\{(?:align|split|gather|multline|array|eqnarray|equation|tabular|dmath)")
_SYSTEM = re.compile(r"\{(?:[dr]?cases|matrix)")


class Atom(NamedTuple):
    """A piece of a formula, at `start:end`."""

    kind: Kind
    start: int
    end: int
    text: str


class _Token(NamedTuple):
    kind: str
    start: int
    end: int
    text: str

    @property
    def is_brace(self) -> bool:
        return self.text == "}" or (self.text.endswith("{") and not self.text.endswith("\\{"))


class Atoms:
    """The atoms of some mathematics. `blanks` are the stretches inside them that only arrange rows."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.blanks: list[tuple[int, int]] = []
        self._tokens = [_Token(m.lastgroup or "term", *m.span(), m[0]) for m in _TOKEN.finditer(text)]
        self._closers: dict[int, int] = {}
        self._with_relation: set[int] = set()
        self._pair()
        self.atoms = list(self._outermost())

    def _pair(self) -> None:
        """Match brackets. Braces and environments are trusted; a visible bracket may well lack its partner."""
        groups: list[int] = []
        brackets: list[list[int]] = [[]]  # the open visible brackets of each open group
        for index, token in enumerate(self._tokens):
            if token.kind == "begin" or (token.kind == "open" and token.is_brace):
                groups.append(index)
                brackets.append([])
            elif token.kind == "end" or token.text == "}":
                if groups:
                    brackets.pop()
                    self._close(groups, index)
            elif token.kind == "open":
                brackets[-1].append(index)
            elif token.kind == "close" and brackets[-1]:
                self._closers[brackets[-1].pop()] = index
            elif token.kind == "relation":
                if index and self._tokens[index - 1].kind == "tab":
                    brackets[-1].clear()
                if groups and not brackets[-1]:
                    self._with_relation.add(groups[-1])

    def _close(self, groups: list[int], index: int) -> None:
        """Close the innermost group. A group that starts with a relation in braces has that relation too."""
        opener = groups.pop()
        self._closers[opener] = index
        if opener in self._with_relation and groups[-1:] == [opener - 1] and self._tokens[opener].text == "{":
            self._with_relation.add(opener - 1)

    def _outermost(self) -> Iterator[Atom]:
        opened: set[int] = set()  # the closers of the groups that were looked into
        index, previous = 0, "row"
        while index < len(self._tokens):
            token, last = self._tokens[index], self._closers.get(index, index)
            if index in opened or self._only_arranges(index, previous):
                opened.add(last)
                self.blanks.append((token.start, token.end))
                index += 1
                continue
            self._blank_rows(index, last)
            end = self._tokens[last].end
            kind = "term" if token.kind in ("open", "close", "begin", "end") else token.kind
            yield Atom(kind, token.start, end, self.text[token.start : end])  # type: ignore[arg-type]
            index, previous = last + 1, previous if kind in ("space", "thin", "tab", "gap") else kind

    def _only_arranges(self, index: int, previous: str) -> bool:
        token = self._tokens[index]
        if token.kind in ("begin", "end") and _ARRANGING.search(token.text):
            return True
        if index not in self._with_relation or index not in self._closers:
            return False
        alone = previous not in ("term", "letters", "sign", "relation")
        return alone and (token.text == "{" or bool(_SYSTEM.search(token.text)))

    def _blank_rows(self, index: int, last: int) -> None:
        """Blank the row breaks inside a bracket, but not those of a matrix or of cases."""
        while index < last:
            token = self._tokens[index]
            if token.kind in ("row", "tab"):
                self.blanks.append((token.start, token.end))
            own_rows = token.kind == "begin" or token.text.startswith(r"\substack")
            if own_rows and index in self._closers and re.search(r"\{(?:aligned|split|gathered)", token.text):
                closer = self._tokens[self._closers[index]]
                self.blanks += [(token.start, token.end), (closer.start, closer.end)]
            elif own_rows:
                index = self._closers.get(index, index)
            index += 1
