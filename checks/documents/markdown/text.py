"""The prose of a Markdown document: its inline mathematics, and its text without markup."""

import html
import re

from checks.documents.pieces import Span
from checks.documents.traced import Traced

# As in pandoc, a closing dollar sign has no space before it and no digit after it, so that prices are not formulas.
# Spaces inside both signs are allowed where the content is plainly mathematics.
_INLINE = re.compile(
    r"\$\$(?P<double>(?:[^$\\]|\\.)++)\$\$"
    r"|\$(?P<tight>(?!\s)(?:[^$\\]|\\.)++)(?<!\s)\$(?!\d)"
    r"|\$(?P<loose>(?![\d.,]++[kKM]?\s++[a-z]{2})(?=[^$]*?[\\=^_<>]|\s\w\s\$)(?:[^$\\]|\\.)++)\$(?!\d)"
    r"|\\{1,2}\((?P<round>(?:[^\\]|\\(?!\\?[()]).)++)\\{1,2}\)"
    r"|\\.",
    re.DOTALL,
)
_MARKUP = re.compile(
    r"\(?(?:\\@ref\((?P<bookdown>[^()\s]++)\)|-?@(?P<quarto>eq[-:][\w-]*\w)|\\(?:eq)?ref\{(?P<latex>[^{}]*+)\})"
    r"(?:\)(?=[\s.,;:]|\Z))?"
    r"|!\[[^\[\]]*+\]\([^()]*+\)|\[(?P<link>[^\[\]]*+)\]\([^()\s]*+\)|\[@(?!eq)[^\[\]]*+\]|\{[#.][^{}]*+\}"
    r"|</?[a-zA-Z][a-zA-Z0-9]*+(?:\s++[a-z-]++=[^<>]*+)?/?>|\\(?P<escaped>[^\w\s$])|^[ \t]*+(?:[>*+-][ \t]|:{3,}+)"
    r"|\*{1,3}(?=\w)(?<!\w\*)|(?<=\S)\*{1,3}(?!\w)|(?<!\w)_{1,2}(?=\w)|(?<=\w)_{1,2}(?!\w|\{)|\\?\$|`",
    re.MULTILINE,
)
_ESCAPES = re.compile(r"\\.|&(?:[lg]t|amp);|(?<=\s)%[^\n]*+(?=\n)")
_UNESCAPED = {r"\*": "*", r"\_": "_", "&lt;": "<", "&gt;": ">", "&amp;": "&"}
_DOUBLED = re.compile(r"\\(?=\\[{}])")


def unescaped(mathematics: Traced) -> Traced:
    """Mathematics without the escapes and entities that Markdown needs, and without LaTeX's comments."""
    if r"\\{" in mathematics.text and r"\\}" in mathematics.text:
        mathematics = mathematics.sub(_DOUBLED, "")
    return mathematics.sub(_ESCAPES, lambda match: " " if match[0][0] == "%" else _UNESCAPED.get(match[0], match[0]))


def inline_spans(text: str) -> list[Span]:
    """The inline mathematics of a paragraph."""
    return [Span(*match.span(), *match.span(match.lastgroup)) for match in _INLINE.finditer(text) if match.lastgroup]


def plain_text(text: str, references: dict[str, str]) -> str:
    """Markdown prose as it reads on the page."""

    def printed(match: re.Match[str]) -> str:
        label = match["bookdown"] or match["quarto"] or match["latex"]
        return references.get(label, f"({label})") if label else match["link"] or match["escaped"] or ""

    return html.unescape(_MARKUP.sub(printed, text)).replace("$", "")
