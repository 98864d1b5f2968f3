"""Brings the many ways to typeset one thing to a single one, before a formula is split."""

import re

from checks.documents.arguments import GROUP
from checks.documents.traced import Traced

TEXT_COMMANDS = r"text|textrm|textnormal|textit|textbf|textup|textsf|mbox|hbox|intertext|shortintertext"
_TEXT = rf"\\(?:{TEXT_COMMANDS})\s*+"
_TEXT_WITH_MATHEMATICS = re.compile(rf"{_TEXT}(?=\{{[^{{}}$]*+\$){GROUP}")
_BOLD_BOX = re.compile(rf"{_TEXT}\{{\s*+\\boldmath\s*+\$([^$]*+)\$\s*+(?:\\unboldmath\s*+)?\}}")
_DOLLARS = re.compile(r"\$([^$]*+)\$")
_ROWS = r"(?:(?!\\begin|\\end).)*+"
# Each pattern finds a pair of delimiters, which the two strings replace.
_PAIRS = (
    (
        r"(?P<open>\\left\s*+\\(?:\{|lbrace)\s*+(?P<brace>\{\s*+)?\\begin\{(?P<name>array|aligned|matrix|split|gathered)\}"
        rf"(?:(?<=array\}})\s*+(?:\[\w\])?{GROUP})?){_ROWS}"
        r"(?P<close>\\end\{(?P=name)\}\s*+(?(brace)\}\s*+)\\right\s*+(?:\.|\\\}))",
        r"\begin{cases}",
        r"\end{cases}",
    ),
    (rf"(?P<open>\\left\s*+\.)\s*+\\begin{_ROWS}\\end\{{\w++\}}\s*+(?P<close>\\right\s*+\\\}})", " ", " "),
    (rf"(?P<open>\\(?:under|over)brace\s*+){GROUP}(?P<close>\s*+[_^]\s*+(?:{GROUP}|\w))?", "", ""),
    (r"(?P<open>\\math(?:rel|bin)\s*+\{)[^{}]*+(?P<close>\})", " ", " "),
    (r"(?P<open>(?<![\d_^])\{)[.,;](?P<close>\})", "", ""),
)
_REMARKED_RELATION = re.compile(
    rf"\\(?:overset|stackrel|underset)\s*+(?P<above>{GROUP})\s*+\{{\s*+=\s*+\}}"
    rf"|\\mathop\s*+\{{?=\}}?\s*+\\limits\s*+\^(?P<script>{GROUP})"
)
_DEFINING = re.compile(r"def|Delta|triangle")
_DROPPED_TERMS = re.compile(
    rf"(?<=\+)\s*+{_TEXT}\{{\s*+(?:a |some |other )?(?:terms?|constants?)[a-z ]{{0,30}}?"
    r"(?:free|independent|not|without)[a-z ]*+\}(?:[\s,]*+(?:\\[a-z]++|[a-zA-Z]\b))*+(?=\s*+[.,]?\s*+(?:\Z|\\\\))"
)
_PRESENTATION = re.compile(
    r"\\\\(?:\*?\[\s*+-?[\d.]++\s*+[a-z]{2}\s*+\])?"
    r"|(?P<drop>\\(?:displaystyle|textstyle|[lL]arge|LARGE|[hH]uge|(?:normal|footnote|script)size|hline|ensuremath|qed"
    rf"|newline|eqalign|displaylines)\b|\\vspace\*?\s*+{GROUP}|\\[()]|(?<![_^}}a-zA-Z])\{{\}}(?!\s*+[_^])"
    r"|\\cdot(?=\s*+\Z))"
)
_DOTTED = re.compile(r"(?<![\w.\\}])(?:[A-Z]\.){1,4}[A-Z]\.?(?=\s*+(?:&\s*+)?=|\((?:\\hat|[XT]\)))")
_FILLER = r"(?:[\s&]|\\q?quad|\\[,;! ]|\\(?:left|right)\.){0,200}+"
_REPEATED_SIGN = re.compile(rf"(?<!\\)([-+=]|\\times|\\cdot)(?={_FILLER}\\\\{_FILLER}\1(?![a-z]{{2}}))")


def tidy(body: Traced) -> Traced:
    """The same mathematics, with one spelling for cases, for text around mathematics and for remarks on a sign."""
    if "$" in body.text:
        body = body.sub(_BOLD_BOX, lambda match: rf"\boldsymbol{{{match[1]}}}")
        body = body.replace(change for text in _TEXT_WITH_MATHEMATICS.finditer(body.text) for change in _lift(text))
    for pattern, opening, closing in _PAIRS:
        body = body.replace(
            (*match.span(part), new)
            for match in re.finditer(pattern, body.text, re.DOTALL)
            for part, new in (("open", opening), ("close", closing))
            if match[part]
        )
    body = body.sub(_REMARKED_RELATION, _relation).sub(_DROPPED_TERMS, r"\text{constant}")
    body = body.sub(_DOTTED, _abbreviation)
    return body.sub(_PRESENTATION, lambda match: " " if match["drop"] else r"\\")


def _abbreviation(match: re.Match[str]) -> str:
    """C.V. as one word, where it starts a row. Elsewhere the full stops may be products."""
    starts_row = match.string[: match.start()].rstrip(" \n&")[-2:] in ("", "\\\\")
    return rf"\mathrm{{{match[0].replace('.', '')}}}" if starts_row else match[0]


def _relation(match: re.Match[str]) -> str:
    """An equals sign with a remark on it. Equality in distribution is left alone: it is not equality."""
    remark = match["above"] or match["script"]
    if _DEFINING.search(remark):
        return ":="
    return "=" if re.search(r"\(|\\(?:eq)?ref|set", remark) else match[0]


def _lift(text: re.Match[str]) -> list[tuple[int, int, str]]:
    r"""The changes that turn `\text{for $x>0$}` into `\text{for }x>0\text{}`."""
    whole = re.fullmatch(r"\\\w+\s*\{\s*\$([^$]+)\$\s*\}", text[0])
    if whole:
        start, end = (text.start() + offset for offset in whole.span(1))
        return [(text.start(), start, " "), (end, text.end(), " ")]
    changes = []
    for formula in _DOLLARS.finditer(text.string, *text.span()):
        changes += [(formula.start(), formula.start(1), "} "), (formula.end(1), formula.end(), r" \text{")]
    return changes


def without_repeated_signs(text: str) -> str:
    """Blank a sign at the end of a row that the next row repeats."""
    return _REPEATED_SIGN.sub(lambda match: " " * len(match[0]), text)
