"""The one spelling of a name's parts. Only known commands get in, so a name is always harmless LaTeX."""

import re
from collections.abc import Sequence
from dataclasses import replace

from checks.latex.errors import Unreadable
from checks.latex.tokens import Token
from checks.latex.tree import Name, Node
from checks.latex.vocabulary import ACCENTS, ALPHABETS, FUNCTIONS, LETTERS, MARKS

_SIGNS = {"<=": r"\leq", ">=": r"\geq", "!=": r"\neq", r"\mid": "|", r"\lvert": "|", r"\rvert": "|"}
_COMMANDS = LETTERS | ACCENTS | ALPHABETS | MARKS | {r"\infty", r"\frac", r"\dots", r"\in", r"\{", r"\}", r"\sqrt"}
_PLAIN = re.compile(r"[A-Za-z0-9.]+|[-+/=<>,;:|()\[\]{}^_]")
_WORD = re.compile(r"\\(?:mathrm|text)\{(.*)\}")


def spell(tokens: Sequence[Token]) -> str:
    """Join the tokens of a script, with words as plain letters and without braces that group nothing."""
    pieces: list[str] = []
    kept: list[bool] = []
    for text, start, _ in tokens:
        if text == "{":
            kept.append(bool(pieces) and pieces[-1] in ("^", "_", "}", r"\frac", r"\sqrt", *ACCENTS, *ALPHABETS))
        if (text == "{" and not kept[-1]) or (text == "}" and kept and not kept.pop()):
            continue
        if word := _WORD.fullmatch(text):
            text = word[1].replace(" ", "")
        elif text in FUNCTIONS or text == r"\lim":
            text = text[1:]
        elif text in _SIGNS:
            text = _SIGNS[text]
        elif text not in _COMMANDS and not _PLAIN.fullmatch(text):
            raise Unreadable(f"'{text}' cannot be part of a name", start)
        pieces.append(text)
    return "".join(
        f"{piece} " if piece[0] == "\\" and piece[-1].isalpha() and after[:1].isalpha() else piece
        for piece, after in zip(pieces, [*pieces[1:], ""], strict=False)
    )


def renamed(node: Node, name: Name) -> Node:
    return replace(node, name=name)


def accented(accent: str, node: Node, tokens: Sequence[Token]) -> Node:
    r"""Put an accent on a name. An estimate's hat may be drawn over its argument or its power too: `\widehat{R(t)}`."""
    if node.name:
        return renamed(node, replace(node.name, base=f"{accent}{{{node.name.base}}}"))
    if node.kind == "call" or (node.kind == "power" and accent != r"\bar"):
        return replace(node, children=(accented(accent, node.children[0], tokens), node.children[1]))
    return Node("name", node.start, node.end, name=Name(f"{accent}{{{spell(tokens)}}}"))
