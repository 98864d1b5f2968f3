"""Finds where mathematics ends, and reads the environments that LaTeX and Markdown share."""

import re
from collections.abc import Callable
from dataclasses import replace

from checks.documents.formulas.labels import Layout, lay_out
from checks.documents.formulas.tidying import tidy
from checks.documents.traced import Traced

_BY_ROW = ("align", "flalign", "alignat", "xalignat", "eqnarray", "gather", "IEEEeqnarray", "subeqnarray")
_ONE_FORMULA = ("multline", "dmath")
_NUMBERED = (*_BY_ROW, *_ONE_FORMULA, "equation", "numcases", "empheq")
ENVIRONMENTS = rf"(?:{'|'.join(_NUMBERED)}|displaymath)\*?"
_ARGUMENTS = re.compile(r"\s*+(?:\[[^\]]*+\])?\s*+\{(?:[^{}]|\{[^{}]*+\})*+\}")


class Finder:
    """Searches one text from positions that only grow, so that no stretch is searched twice for the same pattern."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._found: dict[str, re.Match[str] | None] = {}

    def next(self, pattern: str, position: int) -> re.Match[str] | None:
        """The first match at or after a position."""
        known = self._found.get(pattern)
        if pattern not in self._found or (known and known.start() < position):
            known = self._found[pattern] = re.compile(pattern).search(self.text, position)
        return known

    def before(self, pattern: str, barrier: str, position: int) -> re.Match[str] | None:
        """The first match, unless `barrier` matches earlier."""
        match, stop = self.next(pattern, position), self.next(barrier, position)
        return None if match and stop and stop.start() < match.start() else match

    def end_of(self, environment: str, position: int) -> re.Match[str] | None:
        r"""The \end of an environment that does not nest."""
        name = re.escape(environment)
        return self.before(rf"\\end\s*+\{{{name}\}}", rf"\\begin\s*+\{{{name}\}}", position)


def environment_layout(environment: str, body: Traced, count: Callable[[], str]) -> Layout:
    """The layout of a display environment. `count` gives the next equation number."""
    name = environment.rstrip("*")
    argument = _ARGUMENTS.match(body.text) if name.endswith(("alignat", "IEEEeqnarray", "empheq", "cases")) else None
    if argument and name == "numcases":
        head, rows = body[: argument.end()].strip()[1:-1], body[argument.end() :]
        body = Traced.join([head, body[:1].instead(r"\begin{cases}"), rows, body[-1:].instead(r"\end{cases}")])
    elif argument:
        body = body[argument.end() :]
    by_row = name in _BY_ROW or bool(argument and name == "empheq" and "align" in argument[0])
    layout = lay_out(tidy(body), by_row=by_row, count=count if environment in _NUMBERED else None)
    return replace(layout, one_formula=name in _ONE_FORMULA)
