"""The prose of a LaTeX document: its inline mathematics, and its text without markup."""

import re
import unicodedata

from checks.documents.arguments import GROUP, OPTION
from checks.documents.delimiters import Finder
from checks.documents.pieces import Span

PARAGRAPH_BREAK = r"\n[ \t]*+\n"
_OPENER = re.compile(rf"\$|\\\(|\\begin\{{math\}}|\\ensuremath\s*+(?P<group>{GROUP})|\\.", re.DOTALL)
_CLOSERS = {r"\(": r"\\\)", r"\begin{math}": r"\\end\{math\}"}
# The content of $...$. Text inside it may hold mathematics of its own.
DOLLAR_CONTENT = re.compile(rf"((?:\\(?:text|mbox|hbox)\s*+{GROUP}|\\.|(?!{PARAGRAPH_BREAK})[^$\\])*+)\$", re.DOTALL)

_ACCENTS = {"'": "\u0301", "`": "\u0300", "^": "\u0302", '"': "\u0308", "~": "\u0303", "c": "\u0327", "v": "\u030c"}
_UNPRINTED = (
    "label|cite[a-zA-Z]*|[a-z]+cite|includegraphics|[vh]space|bibliography(?:style)?|pagestyle|thispagestyle|thanks|"
    "pagenumbering|documentclass|usepackage|author|date|address|email|affiliation|graphicspath|hypersetup|cline|cmidrule"
)
_MARKUP = re.compile(
    r"(?P<open>\(\s*+)?\\(?P<command>(?:eq|auto|[cC]|v)?ref)\*?\s*+\{(?P<labels>[^{}]*+)\}(?(open)\s*+\))"
    rf"|\\(?:{_UNPRINTED})\*?(?:\s*+{OPTION}){{0,2}}(?:\([lr]*+\))?\s*+{GROUP}"
    rf"|\\(?:setlength|addtolength|setcounter|addtocounter|addcontentsline|newtheorem|fontsize|rule)(?:{GROUP}){{1,3}}"
    rf"|\\begin\s*+\{{(?P<environment>[^{{}}]*+)\}}(?:\[[!htbpH]*+\])?(?:\{{[\d.]*+\\?[a-z]*+\}})?|\\end\s*+{GROUP}"
    r"""|\\(?P<accent>['`^"~]|[cv](?=\{))\{?\\?(?P<letter>[a-zA-Z])\}?"""
    r"|\\(?P<escaped>[%&_#{}])|(?P<space>\\\\(?:\[[^\]]{0,20}\])?|\\[\s,;:]|~|\\q?quad|\\newline)"
    r"|(?P<dots>\\l?dots\b)|(?P<dash>---?)|(?P<quote>``|'')|\\[a-zA-Z]++\*?|\\.|[{}$]",
    re.DOTALL,
)
_STATEMENTS = ("theorem", "lemma", "proposition", "corollary", "definition", "remark", "proof", "example")


def inline_spans(text: str) -> list[Span]:
    """The inline mathematics of a paragraph."""
    spans, finder, position = [], Finder(text), 0
    while opener := _OPENER.search(text, position):
        position = opener.end()
        if opener["group"]:
            spans.append(Span(*opener.span(), opener.start("group") + 1, position - 1))
        elif opener[0] == "$" and (content := DOLLAR_CONTENT.match(text, position)):
            position = content.end()
            spans.append(Span(opener.start(), position, *content.span(1)))
        elif opener[0] in _CLOSERS and (closer := finder.next(_CLOSERS[opener[0]], position)):
            position = closer.end()
            spans.append(Span(opener.start(), position, opener.end(), closer.start()))
    return spans


def plain_text(text: str, references: dict[str, str]) -> str:
    """LaTeX prose as it reads on the page, less its citations."""

    def printed(match: re.Match[str]) -> str:
        if match["command"]:
            labels = [label.strip() for label in match["labels"].split(",")]
            bracketed = match["open"] or match["command"] == "eqref"
            return ", ".join(references.get(label, f"({label})" if bracketed else label) for label in labels)
        if match["letter"]:
            return unicodedata.normalize("NFC", match["letter"] + _ACCENTS[match["accent"]])
        if match["environment"]:
            return f" {match['environment'].title()}. " if match["environment"].lower() in _STATEMENTS else " "
        kinds = {"escaped": match["escaped"], "space": " ", "dots": "...", "dash": "-", "quote": '"'}
        return kinds.get(match.lastgroup or "", "")

    return _MARKUP.sub(printed, text)
