"""Macros, and the commands that define them."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from checks.documents.arguments import Argument, Arguments

_PARAMETER = re.compile(r"(\\#|##|#[1-9])")
# A body that computes needs TeX itself. Such a macro stays as it is, and a formula that uses it is unreadable.
_PROGRAM = re.compile(r"\\(?:if(?!f\b|false|true|mmode)|expandafter|csname|futurelet|loop|[a-zA-Z]*+@[a-zA-Z]|If[A-Z])")


@dataclass(frozen=True)
class Macro:
    """`body` has #1, #2 and so on. `defaults` has, for each argument, its default if it is optional, else None."""

    body: str
    defaults: tuple[str | None, ...] = ()
    delimiters: tuple[str, ...] = ()  # of a \def: the text before the first argument, and after each
    starred: bool = False  # a star or a size may follow the name, and changes nothing
    final: bool = False  # the body is a command of LaTeX's own, and is not expanded again

    @property
    def parts(self) -> Sequence[str | int]:
        """The body as text and the indices of arguments."""
        pieces = filter(None, _PARAMETER.split(self.body))
        numbers = {f"#{index + 1}": index for index in range(len(self.defaults))}
        return [numbers.get(piece, "#" if piece == "##" else piece) for piece in pieces]

    @property
    def computes(self) -> bool:
        """Whether the body is a program rather than text."""
        return bool(_PROGRAM.search(self.body))


Macros = dict[str, Macro]
# Each reader gets the text, the position after the defining command, and the macros so far. It returns the new
# macros and the position after the definition.
Definer = Callable[[Arguments, int, Macros], tuple[Macros, int]]

_NAME = re.compile(r"\*?\s*+\{?\s*+(\\(?:[a-zA-Z@]++|.))(?:\s*+\})?")
_DEF = re.compile(r"\s*+(\\(?:[a-zA-Z@]++|.))\s*+([^{}\n]{0,100}+)\s*+(?=\{)")
_LET = re.compile(r"\s*+(\\[a-zA-Z@]++)\s*+=?\s*+(\\[a-zA-Z@]++|\\?.)")
_SPECIFICATION = re.compile(r"\s*+(?:m|O\{([^{}]*)\})")


def _signature(text: Arguments, position: int) -> tuple[tuple[str | None, ...], int]:
    r"""Read the `[2][default]` of a \newcommand."""
    count = text.optional(position)
    if not count or not re.fullmatch("[0-9]", text.content(count)):
        return (), count.after if count else position
    defaults: list[str | None] = [None] * int(text.content(count))
    default = text.optional(count.after)
    if default and defaults:
        defaults[0] = text.content(default)
    return tuple(defaults), (default or count).after


def _named(text: Arguments, position: int, count: int, make: Callable[..., Macro | None]) -> tuple[Macros, int]:
    """Read a macro's name and `count` arguments, from whose text `make` builds it."""
    name = _NAME.match(text.text, position)
    if not name:
        return {}, position
    contents, after = [], name.end()
    for _ in range(count):
        argument = text.required(text.after_options(after))
        if not argument:
            return {}, after
        contents.append(text.content(argument))
        after = argument.after
    macro = make(_signature(text, name.end())[0], *contents)
    return {name[1]: macro} if macro else {}, after


def _new_command(text: Arguments, position: int, _: Macros) -> tuple[Macros, int]:
    return _named(text, position, 1, lambda defaults, body: Macro(body + " " * body.endswith("\\"), defaults))


def _provide_command(text: Arguments, position: int, known: Macros) -> tuple[Macros, int]:
    macros, after = _new_command(text, position, known)
    return {name: macro for name, macro in macros.items() if known.get(name) is BUILT_IN.get(name)}, after


def _operator(text: Arguments, position: int, _: Macros) -> tuple[Macros, int]:
    return _named(text, position, 1, lambda _, name: Macro(rf"\operatorname{{{name}}}"))


def _paired_delimiter(text: Arguments, position: int, _: Macros) -> tuple[Macros, int]:
    return _named(text, position, 2, lambda _, left, right: _fenced(left, right))


def _fenced(left: str, right: str) -> Macro:
    return Macro(rf"\left{left} #1\right{right}", (None,), starred=True)


def _document_command(text: Arguments, position: int, _: Macros) -> tuple[Macros, int]:
    def make(_: object, specification: str, body: str) -> Macro | None:
        if _SPECIFICATION.sub("", specification):
            return None
        return Macro(body, tuple(match[1] for match in _SPECIFICATION.finditer(specification))[:9])

    return _named(text, position, 2, make)


def _def(text: Arguments, position: int, _: Macros) -> tuple[Macros, int]:
    head = _DEF.match(text.text, position)
    body = text.required(head.end()) if head else None
    if not head or not body:
        return {}, position
    delimiters = tuple(part.strip() for part in re.split("#[1-9]", head[2]))
    macro = Macro(text.text[body.start : body.end], (None,) * (len(delimiters) - 1), delimiters * any(delimiters))
    return {head[1]: macro}, body.after


def _let(text: Arguments, position: int, known: Macros) -> tuple[Macros, int]:
    match = _LET.match(text.text, position)
    if not match:
        return {}, position
    meaning = match[1] if match[2] in (r"\relax", r"\undefined") else match[2]
    return {match[1]: known.get(match[2]) or Macro(meaning, final=True)}, match.end()


def _new_environment(text: Arguments, position: int, _: Macros) -> tuple[Macros, int]:
    name = text.required(position + text.text.startswith("*", position))
    if not name:
        return {}, position
    defaults, after = _signature(text, name.after)
    opening = text.required(after)
    closing: Argument | None = text.required(opening.after) if opening else None
    if not closing:
        return {}, after
    begin, end = Macro(text.content(opening), defaults), Macro(text.content(closing))
    if begin.computes or end.computes:
        return {}, closing.after
    return {rf"\begin{{{text.content(name)}}}": begin, rf"\end{{{text.content(name)}}}": end}, closing.after


DEFINERS: dict[str, Definer] = {
    **dict.fromkeys((r"\newcommand", r"\renewcommand", r"\DeclareRobustCommand"), _new_command),
    **dict.fromkeys((r"\NewDocumentCommand", r"\RenewDocumentCommand", r"\DeclareDocumentCommand"), _document_command),
    **dict.fromkeys((r"\def", r"\gdef", r"\edef", r"\xdef"), _def),
    **dict.fromkeys((r"\newenvironment", r"\renewenvironment"), _new_environment),
    r"\providecommand": _provide_command,
    r"\DeclareMathOperator": _operator,
    r"\DeclarePairedDelimiter": _paired_delimiter,
    r"\let": _let,
}


def _all(names: str, body: str, signature: str = "") -> Macros:
    """Macros that share a body. In the signature, "o" is an optional argument and "m" a required one."""
    defaults = tuple("" if letter == "o" else None for letter in signature)
    return {f"\\{name}": Macro(body, defaults) for name in names.split()}


# Commands of common packages that only dress their argument, hide it, or abbreviate plain LaTeX.
BUILT_IN: Macros = {
    **_all("xspace protect relax allowbreak nobreak displaybreak qedhere ignorespaces ignorespacesafterend", ""),
    **_all("color deleted todo sout DIFdel phantom hphantom vphantom index noalign", "", "om"),
    **_all("textcolor colorbox scalebox raisebox", "#3", "omm"),
    **_all("resizebox", "#3", "mmm"),
    **_all("added hl DIFadd boxed smash lefteqn shoveleft shoveright mathclap", "#2", "om"),
    **_all("replaced texorpdfstring", "#2", "omm"),
    **_all("mathchoice", "#1", "mmmm"),
    **_all("nicefrac sfrac", r"\frac{#1}{#2}", "mm"),
    r"\abs": _fenced("|", "|"),
}
# The reader needs these as LaTeX defines them, however a paper restyles them.
KEPT = re.compile(
    r"\\(?:begin|end|label|(?:eq)?ref|tag|chapter|(?:sub)*section|paragraph|(?:make)?title|caption|item|left|right|"
    r"input|include|[\[\]()\\]|(?:begin|end)\{(?:equation|document)\})"
)
