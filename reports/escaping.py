"""Keeping users' text as text: in a terminal, a LaTeX file and a spreadsheet."""

import re
import unicodedata
from collections.abc import Callable
from itertools import cycle

from reports.formulas.symbols import SYMBOLS

_INLINE = re.compile(r"(?<!\\)\$((?:[^$\\]|\\.)+)\$|`([^`$]{1,80})`", re.DOTALL)
_LONGEST_WORD = 18  # characters; a longer one may break anywhere
_LETTERS = "ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ðdh ÐDH þth ÞTH đdj ĐDJ ıi"  # each with its command
_LATEX = {
    **{character: f"\\{character}" for character in "#$%&_{}"},
    **{character: f"{{{character}}}" for character in "[]*"},  # after `\\` or `\item` these would be an option
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    "…": r"\dots{}",
    "§": r"\S{}",
    "°": r"\textdegree{}",
    **{pair[0]: f"\\{pair[1:]}{{}}" for pair in _LETTERS.split()},
}
_TEXT_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0326\u0327\u0328",
        "`'^~=u.\"rHvcck",
        strict=True,
    )
)
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE)


def printable(text: str) -> str:
    """`text` on one line, with each control or invisible character spelled out, so that none acts on a terminal."""
    line = re.sub(r"\s+", " ", text)
    return line if line.isprintable() else "".join(c if c.isprintable() else _code_point(c) for c in line)


def latex_text(text: str) -> str:
    """ASCII LaTeX that prints `text`, dollar signs included, under the T1 font encoding."""
    words = unicodedata.normalize("NFC", printable(text)).split(" ")
    return " ".join((r"\allowbreak{}" if len(word) > _LONGEST_WORD else "").join(map(_latex, word)) for word in words)


def csv_cell(text: str) -> str:
    """`text`, behind an apostrophe if a spreadsheet would run it as a formula."""
    runs = text.startswith(_FORMULA_STARTS) or text.lstrip().startswith(_FORMULA_STARTS)
    return f"'{text}" if runs and not _NUMBER.fullmatch(text) else text


def map_prose(
    prose: str, text: Callable[[str], str], math: Callable[[str], str], code: Callable[[str], str]
) -> list[str]:
    """The parts of `prose`, each converted by the function for its kind: text, $math$ or `code`."""
    kinds = cycle((text, math, code))
    return [convert(part) for convert, part in zip(kinds, _INLINE.split(prose), strict=False) if part]


def typographic(text: str) -> str:
    """`text` with curly quotes, and a minus sign for each hyphen that begins a number."""
    quoted = re.sub(r'"(\w[^"]*)"', r"“\1”", text)
    return re.sub(r"(?<![^\s(])-(?=\.?\d)", "\N{MINUS SIGN}", quoted)


def _latex(character: str) -> str:
    if character in _LATEX or character.isascii():
        return _LATEX.get(character, character)
    if character in SYMBOLS:
        return rf"\ensuremath{{{SYMBOLS[character].tex}}}"
    base, *accents = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and len(accents) == 1 and accents[0] in _TEXT_ACCENTS:
        return f"\\{_TEXT_ACCENTS[accents[0]]}{{{base}}}"
    simpler = "".join(part for part in unicodedata.normalize("NFKD", character) if not unicodedata.combining(part))
    return "".join(map(_latex, _code_point(character) if simpler in (character, "") else simpler))


def _code_point(character: str) -> str:
    return f"<U+{ord(character):04X}>"
