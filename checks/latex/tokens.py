"""LaTeX to tokens: one spelling for each, with spacing, sizes and fonts dropped and every position kept."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from checks.latex import vocabulary as words_of
from checks.latex.vocabulary import FUNCTIONS, GRIDS, SYNONYMS, UNICODE


class Token(NamedTuple):
    r"""`text` is canonical: `\ln` for `{\rm ln}`, `(` for `\left(`, `\mathrm{Var}` (a word), `\text{if}` (prose)."""

    text: str
    start: int
    end: int


_WORD = r"[A-Za-z][A-Za-z0-9 .,:'-]{0,80}"
_UPRIGHT = "|".join(name[1:] for name in sorted(words_of.UPRIGHT))
_LEXEME = re.compile(
    rf"""(?P<space>\s+|%[^\n]*)
    |\\(?:{_UPRIGHT})\*?\s*\{{[ ~]*(?P<upright>{_WORD})\}}
    |\\(?:{_UPRIGHT})\{{\\(?:{_UPRIGHT}|tiny|scriptsize|small)\s*(?P<brace>\{{)?(?P<nested>[A-Za-z]+)(?(brace)\}})\}}
    |\\(?:{_UPRIGHT})\s*\{{\s*(?P<lead>if|for|when|where|with|and)\b
    |(?P<one>\\(?:mathbf|boldsymbol|bm)\s*\{{1\}})
    |\{{\s*\\(?:rm|it|sf)\s+(?P<switched>[A-Za-z]+)\s*\}}
    |\\(?P<edge>begin|end)\s*\{{(?P<environment>[A-Za-z]+)\*?\}}
    |(?P<row>\\\\(?:\[[-.\d\s]+[a-z]{{2}}\])?)
    |(?P<number>[0-9]{{1,3}}(?:(?:\\,|\{{,\}})[0-9]{{3}})+(?![0-9])|(?:[0-9]+\.[0-9]+|\b1)[eE][-+]?[0-9]+(?![0-9.^])|[0-9]+(?:\.[0-9]+)?|\.[0-9]+)
    |(?P<power>(?<=[A-Za-z0-9)])\*\*(?=[A-Za-z0-9(-]))
    |(?P<letters>log1p|expm1|[A-Za-z]+)
    |(?P<raised>[⁰¹²³⁴-⁹⁺⁻ⁿ]+)|(?P<lowered>[₀-₉ᵢⱼₙ]+)
    |(?P<other>\\[A-Za-z]+|\\.|<=|>=|:=|==|\.\.\.|.)""",
    re.VERBOSE | re.DOTALL,
)
_ARGUMENT = re.compile(r"\*?\s*\{(?:[^{}]|\{[^{}]*\})*\}")
_COLUMNS = re.compile(r"\s*(?:\[[a-z]\])?\{(?:[^{}]|\{[^{}]*\})*\}")
_EMBEDDED = re.compile("|".join(words_of.EMBEDDED_FUNCTIONS) + "|.")
_SHORT_GREEK = frozenset({"pi", "mu", "nu", "xi", "Pi", "Xi"})  # in LaTeX these are products; in plain text, letters
_BARE_PROSE = {word for word in words_of.PROSE if len(word) > 2} | {"if"}  # "at" and "as" may be products
_MULTIPLE_INTEGRALS = {r"\iint": 2, r"\iiint": 3}


def tokenize(text: str, start: int = 0, end: int | None = None, words: frozenset[str] = frozenset()) -> list[Token]:
    """The tokens of `text[start:end]`. It refuses nothing: what the parser does not know, the parser reports."""
    tokens: list[Token] = []
    if "\\" not in text and "{" not in text:
        words |= _SHORT_GREEK
    size: Token | None = None
    for token in _lexemes(text, start, len(text) if end is None else end, words):
        if token.text in words_of.SIZES:
            size = token
            continue
        if size:
            token, size = _sized(size, token), None
        if token.text:
            tokens.append(token)
        elif tokens and tokens[-1].text.startswith(r"\end"):  # the \right. that closes a list of cases
            tokens[-1] = tokens[-1]._replace(end=token.end)
    return tokens


def _sized(size: Token, delimiter: Token) -> Token:
    r"""Join `\left` and its kin to the delimiter, which for a bar tells its side."""
    text = delimiter.text
    if text == ".":
        text = ""
    elif text == "|" and size.text.endswith(("left", "l")):
        text = r"\lvert"
    elif text == "|" and size.text.endswith(("right", "r")):
        text = r"\rvert"
    elif text == "|" and size.text.endswith(("middle", "m")):
        text = r"\mid"
    return Token(text, size.start, delimiter.end)


def _lexemes(text: str, position: int, end: int, words: frozenset[str]) -> Iterator[Token]:
    environments: list[str] = []
    while position < end and (match := _LEXEME.match(text, position, end)):
        start, position = match.span()
        lexeme, kind = match.group(), match.lastgroup
        if kind == "space" or lexeme in words_of.INVISIBLE or lexeme in words_of.UPRIGHT:
            continue
        if lexeme in words_of.INVISIBLE_WITH_ARGUMENT:
            position = _after(_ARGUMENT, text, position, end)
        elif kind == "environment":
            name = match["environment"]
            if match["edge"] == "begin":
                environments.append(name)
                position = _after(_COLUMNS, text, position, end) if name in ("array", "alignedat") else position
            elif environments:
                environments.pop()
            if name in GRIDS:
                yield Token(f"\\{match['edge']}{{{GRIDS[name]}}}", start, position)
        elif kind == "row" or lexeme in ("&", r"\cr"):
            if environments and environments[-1] in GRIDS:
                yield Token("&" if lexeme == "&" else "\\\\", start, position)
        elif kind in ("upright", "nested", "switched"):
            yield Token(_word(match[kind].strip(" .,:")), start, position)
        elif kind == "lead":  # prose with mathematics in it
            yield from (Token(piece, start, position) for piece in (_word(match[kind]), "{"))
        elif kind == "one":
            yield Token(r"\mathbb{1}", start, position)
        elif kind == "number":
            yield Token(re.sub(r"[\\{},]", "", lexeme), start, position)
        elif kind == "power":
            yield Token("^", start, position)
        elif kind == "letters":
            yield from _letters(lexeme, start, words)
        elif kind in ("raised", "lowered"):
            script = unicodedata.normalize("NFKC", lexeme).replace("−", "-")
            pieces = ["^" if kind == "raised" else "_", "{", *re.findall(r"\d+|.", script), "}"]
            yield from (Token(piece, start, position) for piece in pieces)
        elif lexeme in _MULTIPLE_INTEGRALS:
            yield from [Token(r"\int", start, position)] * _MULTIPLE_INTEGRALS[lexeme]
        else:
            yield Token(SYNONYMS.get(lexeme) or UNICODE.get(lexeme, lexeme), start, position)


def _after(pattern: re.Pattern[str], text: str, position: int, end: int) -> int:
    match = pattern.match(text, position, end)
    return match.end() if match else position


def _function(word: str) -> str | None:
    command = SYNONYMS.get("\\" + word, "\\" + word)
    return command if command in FUNCTIONS or command in (r"\lim", r"\sqrt") else None


def _word(word: str) -> str:
    """An upright word is a letter, a function, prose or a name."""
    if len(word) == 1:
        return word
    if not word.isalnum() or word.lower() in words_of.PROSE:
        return rf"\text{{{word}}}"
    return _function(word) or rf"\mathrm{{{word}}}"


def _letters(run: str, start: int, words: frozenset[str]) -> Iterator[Token]:
    """A run of letters is a product, but for the functions and words that authors type without a backslash."""
    if "\\" + run in words_of.GREEK and (run not in _SHORT_GREEK or run in words):
        yield Token("\\" + run, start, start + len(run))
        return
    if len(run) > 1 and (run in words or run in words_of.WORDS or run in _BARE_PROSE or _function(run)):
        yield Token(_word(run), start, start + len(run))
        return
    for match in _EMBEDDED.finditer(run):
        yield Token(_word(match.group()), start + match.start(), start + match.end())
