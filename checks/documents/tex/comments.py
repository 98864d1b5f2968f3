"""What LaTeX never typesets as text or mathematics: comments, listings and drawings."""

import re

from checks.documents.traced import Traced

_SKIPPED = "[vV]erbatim|lstlisting|minted|comment|alltt|filecontents|[A-Z]?[a-z]*[cC]ode|S(?:input|output)|CCSXML"
_START = re.compile(
    r"(?P<line>^[ \t]*+%[^\n]*+\n?)"
    r"|(?P<comment>%[^\n]*+)"
    r"|(?P<chunk>^<<[^\n]*>>=)"
    rf"|\\begin\s*+\{{(?P<environment>(?:{_SKIPPED})\*?)\}}"
    r"|(?P<verbatim>\\(?:verb\*?|lstinline)(?P<fence>[^a-zA-Z\s{\[])[^\n]{0,300}?(?P=fence))"
    r"|(?P<address>\\(?:url|href|lstinline)\{[^{}\n]*+\})"
    r"|\\.",
    re.MULTILINE,
)


def without_comments(source: Traced) -> Traced:
    """A LaTeX file without its comments, verbatim text and code chunks."""
    text, position = source.text, 0
    removed = []
    while match := _START.search(text, position):
        position = match.end()
        if match["environment"] or match["chunk"]:
            closer = "\n@" if match["chunk"] else rf"\end{{{match['environment']}}}"
            found = text.find(closer, position)
            position = len(text) if found < 0 else found + len(closer)
        if match.lastgroup:
            removed.append((match.start(), position, ""))
    return source.replace(removed)
