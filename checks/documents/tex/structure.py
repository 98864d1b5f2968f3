"""Finds the headings, paragraphs, displays and tables of a LaTeX document."""

import re
from dataclasses import replace

from checks.documents.arguments import Arguments
from checks.documents.delimiters import ENVIRONMENTS, Finder, environment_layout
from checks.documents.folder import Folder
from checks.documents.limits import DISPLAY_LENGTH, FORMULA_COUNT
from checks.documents.pieces import Equation, Grid, Paragraph, Piece, Reading, Title
from checks.documents.tex.comments import without_comments
from checks.documents.tex.expansion import Expander
from checks.documents.tex.numbering import SECTIONS, Counters
from checks.documents.tex.tables import table_rows
from checks.documents.tex.text import DOLLAR_CONTENT, PARAGRAPH_BREAK, inline_spans, plain_text
from checks.documents.traced import Traced

_EVENT = re.compile(
    rf"\\begin\s*+\{{(?:(?P<environment>{ENVIRONMENTS})|(?P<table>tabular[*xy]?|longtable)"
    r"|(?P<skipped>thebibliography|tikzpicture|picture|algorithmic|figure\*?)|(?P<float>table\*?|sidewaystable))\}"
    r"|\\(?P<subequations>begin|end)\s*+\{subequations\}(?:\s*+\\label\{(?P<parent>[^{}]*+)\})?"
    r"|(?P<bracket>\$\$|\\\[)|(?P<dollar>\$)"
    rf"|\\(?P<section>{'|'.join(SECTIONS)})(?![a-zA-Z])\s*+(?P<star>\*)?"
    r"|\\(?P<count>set|addto)counter\s*+\{(?P<counter>[a-z]++)\}\s*+\{(?P<value>-?[0-9]{1,6})\}"
    r"|\\(?:number|counter)within\*?\s*+\{(?P<inner>[a-z]++)\}\s*+\{(?P<outer>[a-z]++)\}"
    r"|(?P<appendix>\\appendix\b)|(?P<title>\\title\b\*?)|\\label\s*+\{(?P<label>[^{}]*+)\}"
    r"|\\(?P<document>begin|end)\s*+\{document\}"
    rf"|(?P<paragraph>{PARAGRAPH_BREAK}|\\(?:par|item)\b)|\\.",
    re.DOTALL,
)
_CLOSERS = {"$$": r"\$\$", r"\[": r"(?<!\\)(?:\\\\)*+\\\]"}
_HOLDS_DISPLAY = re.compile(rf"\\begin\s*+\{{{ENVIRONMENTS}\}}|(?<!\\)\\\[|(?<!\S)\$\$")


def read_latex(folder: Folder) -> Reading:
    """Read a LaTeX file, with the files that it inputs."""
    expander = Expander(folder)
    source = expander.expand(without_comments(folder.load()))
    counters = Counters(expander.macros, chapters=bool(re.search(r"\\chapter\s*+[{\[]", source.text)))
    return _Scan(source, folder, counters).reading()


class _Scan:
    """One pass over an expanded document. Each handler returns the position at which to go on."""

    def __init__(self, source: Traced, folder: Folder, counters: Counters) -> None:
        self.source = source
        self.folder = folder
        self.counters = counters
        self.finder = Finder(source.text)
        self.arguments = Arguments(source.text)
        self.pieces: list[Piece] = []
        self.title = Traced()
        self.references: dict[str, str] = {}
        self.current = ""  # the number that a \label would take
        self.prose_start = 0
        self.formulas = 0
        self.float = Grid(Traced(), ())  # the label and the caption of the table float being read
        self.float_end = 0

    def reading(self) -> Reading:
        position = 0
        while event := _EVENT.search(self.source.text, position):
            if event["document"] == "end":
                break
            position = self._handle(event)
        self._cut(event.start() if event else len(self.source), len(self.source))
        return Reading(self.title, self.pieces, inline_spans, plain_text, self.references)

    def _cut(self, start: int, end: int, piece: Piece | None = None) -> int:
        """End the paragraph at `start`, add a piece, and start the next paragraph at `end`."""
        if self.source.text[self.prose_start : start].strip():
            self.pieces.append(Paragraph(self.source[self.prose_start : start]))
        self.pieces += [piece] if piece else []
        self.prose_start = end
        return end

    def _handle(self, event: re.Match[str]) -> int:
        if event["dollar"]:
            self._count_formula()
            content = DOLLAR_CONTENT.match(self.source.text, event.end())
            return content.end() if content else event.end()
        if event["environment"] or event["bracket"]:
            return self._display(event)
        if event["section"] or event["title"]:
            return self._heading(event)
        if event["table"]:
            return self._table(event)
        if event["float"]:
            self._start_float(event)
        elif event["skipped"] and (end := self._end_without_display(event["skipped"], event.end())):
            return self._cut(event.start(), end.end())
        elif event["paragraph"]:
            return self._cut(*event.span())
        elif event["document"]:
            self.pieces, self.prose_start = [], event.end()
        elif event.lastgroup:
            self._count(event)
        return event.end()

    def _end_without_display(self, environment: str, position: int) -> re.Match[str] | None:
        """The end of an environment. One that holds a display is read as ordinary text."""
        end = self.finder.end_of(environment, position)
        return None if not end or _HOLDS_DISPLAY.search(self.source.text, position, end.start()) else end

    def _count_formula(self) -> None:
        self.formulas += 1
        FORMULA_COUNT.check(self.formulas, self.folder.document)

    def _count(self, event: re.Match[str]) -> None:
        """Carry out a command that bears on numbering."""
        if event["count"]:
            start = self.counters.values[event["counter"]] if event["count"] == "addto" else 0
            self.counters.values[event["counter"]] = start + int(event["value"])
        elif event["inner"]:
            self.counters.number_within(event["inner"], event["outer"])
        elif event["appendix"]:
            self.counters.start_appendix()
        elif event["subequations"] == "begin":
            self.references[event["parent"] or ""] = f"({self.counters.start_subequations()})"
        elif event["subequations"]:
            self.counters.end_subequations()
        elif event["label"] and self.current:
            self.references[event["label"].strip()] = self.current

    def _display(self, event: re.Match[str]) -> int:
        self._count_formula()
        if event["environment"]:
            closer = self.finder.end_of(event["environment"], event.end())
        else:
            barrier = PARAGRAPH_BREAK + r"\s*+[a-zA-Z]{2,}+,? [a-z]" if event[0] == "$$" else r"(?<!\\)\\\["
            closer = self.finder.before(_CLOSERS[event[0]], barrier, event.end())
        if not closer:
            self.folder.note(self.source.starts[event.start()], "this display is never closed, so it was not read.")
            return event.end()
        DISPLAY_LENGTH.check(closer.start() - event.end(), self.folder.where(self.source.starts[event.start()]))
        body = self.source[event.end() : closer.start()]
        layout = environment_layout(event["environment"] or "displaymath", body, self.counters.next_equation)
        return self._cut(event.start(), closer.end(), Equation(self.source[event.start() : closer.end()], layout))

    def _heading(self, event: re.Match[str]) -> int:
        argument = self.arguments.required(self.arguments.after_options(event.end()))
        if not argument:
            return event.end()
        text = self.source[argument.start : argument.end]
        if event["title"]:
            self.title = text
            return self._cut(event.start(), argument.after)
        if not event["star"]:
            self.current = self.counters.step(event["section"])
        return self._cut(event.start(), argument.after, Title(text, SECTIONS.index(event["section"])))

    def _start_float(self, event: re.Match[str]) -> None:
        end = self.finder.end_of(event["float"], event.end())
        caption = self.finder.next(r"\\caption\b", event.end())
        if end and caption and caption.start() < end.start():
            argument = self.arguments.required(self.arguments.after_options(caption.end()))
            self.current = self.counters.step("table")
            text = self.source[argument.start : min(argument.end, end.start())] if argument else Traced()
            self.float, self.float_end = Grid(Traced(), (), f"Table {self.current}", text[:1000]), end.start()

    def _table(self, event: re.Match[str]) -> int:
        end = self._end_without_display(event["table"], event.end())
        if not end:
            return event.end()
        whole = self.source[event.start() : end.end()]
        rows = table_rows(event["table"], self.source[event.end() : end.start()])
        grid = replace(self.float, whole=whole, rows=rows) if event.start() < self.float_end else Grid(whole, rows)
        return self._cut(event.start(), end.end(), grid)
