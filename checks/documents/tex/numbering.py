"""Equation numbers, counted as LaTeX counts them."""

import re
from collections import Counter
from string import ascii_lowercase, ascii_uppercase

from checks.documents.tex.macros import Macros

SECTIONS = ("chapter", "section", "subsection", "subsubsection", "paragraph")
_FORMAT = re.compile(r"\\the([a-z]+)|\\(arabic|[aA]lph|[rR]oman)\s*\{([a-z]+)\}|\\[a-zA-Z]+|[{}\s]")
_ROMAN = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")


def _spell(value: int, style: str) -> str:
    if style.lower() == "alph" and 0 < value <= len(ascii_lowercase):
        return (ascii_uppercase if style == "Alph" else ascii_lowercase)[value - 1]
    if style.lower() == "roman" and 0 < value < 40:
        numeral = "X" * (value // 10) + _ROMAN[value % 10]
        return numeral if style == "Roman" else numeral.lower()
    return str(value)


class Counters:
    r"""LaTeX's counters, with the formats that the paper gives them by redefining \theequation and the like."""

    def __init__(self, macros: Macros, *, chapters: bool) -> None:
        self.values: Counter[str] = Counter()
        self._top = "chapter" if chapters else "section"
        self._within = dict(zip(SECTIONS[2:], SECTIONS[1:], strict=False))
        if chapters:
            self._within |= dict.fromkeys(("section", "equation", "table"), "chapter")
        self._formats = {
            name: macros[f"\\the{name}"].body[:100]
            for name in (*SECTIONS, "equation", "table")
            if f"\\the{name}" in macros
        }
        self._letter: int | None = None  # inside subequations, how many have been numbered

    def number_within(self, counter: str, parent: str) -> None:
        r"""Carry out \numberwithin."""
        if counter in ("equation", "table") and parent in SECTIONS:
            self._within[counter] = parent

    def start_appendix(self) -> None:
        r"""Carry out \appendix."""
        self.values[self._top] = 0
        self._formats[self._top] = rf"\Alph{{{self._top}}}"

    def start_subequations(self) -> str:
        """Give the equations that follow one number and a letter each. Returns the number."""
        self._letter = 0
        return self.step("equation")

    def end_subequations(self) -> None:
        """Go back to whole numbers."""
        self._letter = None

    def next_equation(self) -> str:
        """Count an equation and return its number."""
        if self._letter is None:
            return self.step("equation")
        self._letter += 1
        return self._show("equation") + _spell(self._letter, "alph")

    def step(self, counter: str) -> str:
        """Add one to a counter, reset those within it, and return it as printed."""
        self.values[counter] += 1
        reset = [counter]
        while reset := [child for child, parent in self._within.items() if parent in reset]:
            for child in reset:
                self.values[child] = 0
        return self._show(counter)

    def _show(self, counter: str, depth: int = 0) -> str:
        def piece(match: re.Match[str]) -> str:
            if match[1]:
                return self._show(match[1], depth + 1) if match[1] != counter and depth < 3 else ""
            return _spell(self.values[match[3]], match[2]) if match[2] else ""

        parent = f"\\the{self._within[counter]}." if counter in self._within else ""
        return _FORMAT.sub(piece, self._formats.get(counter, rf"{parent}\arabic{{{counter}}}"))
