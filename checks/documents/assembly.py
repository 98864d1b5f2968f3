"""Builds a document from the pieces that a reader found."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from checks.documents.document import Block, Display, Document, Heading, Inline, Prose, Statement, Tabular
from checks.documents.folder import Folder
from checks.documents.formulas.labels import Layout, lay_out
from checks.documents.formulas.statements import statements_of
from checks.documents.formulas.tidying import tidy
from checks.documents.fragments import join_fragments
from checks.documents.limits import DISPLAY_LENGTH, FORMULA_COUNT
from checks.documents.pieces import Equation, Grid, Paragraph, Piece, Reading, Span, Title
from checks.documents.traced import Traced

_BETWEEN_PARTS = re.compile(r"\s*[=+<>]\s*|\s+-\s+")  # as in $a$ = $b$
_GOES_ON = re.compile(r"\s?[+/^*×]|\s?[-−–]\s?[\d(]|[\d(]|\s?(?:exp|log|ln)\s?[($]")
_WENT_BEFORE = re.compile(r"(?:[+/^*×=\d)]|\s[-−–])\s?\Z")
_OPEN_END = re.compile(r"(?:[-+=]|\\times)\s*\Z")
_OPEN_START = re.compile(r"\s*(?:[-+=]|\\times)")
_NEAR = 200  # characters of prose after which a display that starts with "=" may no longer go on from the last one
_MOST_NOTES = 20
_PLACEHOLDER = "\ue000"  # from Unicode's private use area


def assemble(reading: Reading, folder: Folder) -> Document:
    """The document that a reading describes."""
    return _Assembly(reading, folder).document()


class _Assembly:
    def __init__(self, reading: Reading, folder: Folder) -> None:
        self.reading = reading
        self.folder = folder
        self.sources = folder.sources
        self.previous: Statement | None = None  # what a display that starts with a relation goes on from
        self.prose_since = 0
        self.references = reading.references | {
            label.name: f"({label.number or label.name})"
            for piece in reading.pieces
            if isinstance(piece, Equation)
            for _, _, label in piece.layout.labels
        }

    def document(self) -> Document:
        self._check_size()
        blocks = [block for piece in join_fragments(self.reading.pieces) if (block := self._block(piece))]
        title = self._prose(self.reading.title).text or _top_heading(blocks)
        notes = list(dict.fromkeys(self.folder.notes))
        if len(notes) > _MOST_NOTES:
            notes[_MOST_NOTES:] = [f"{len(notes) - _MOST_NOTES} more parts of the document were not read."]
        return Document(title, tuple(blocks), self.sources, self.reading.scanned, tuple(notes))

    def _check_size(self) -> None:
        """Refuse too much mathematics before any of it is split."""
        count = 0
        for piece in self.reading.pieces:
            if isinstance(piece, Equation):
                lengths, text = [len(piece.layout.body)], piece.whole
            else:
                text = piece.whole if isinstance(piece, Grid) else piece.text
                lengths = [span.end - span.start for span in self.reading.inline(text.text)]
            count += len(lengths)
            if lengths:
                FORMULA_COUNT.check(count, self.folder.document)
                DISPLAY_LENGTH.check(max(lengths), self.folder.where(text.starts[0]))

    def _block(self, piece: Piece) -> Block | None:
        match piece:
            case Title(text, level):
                self.previous = None
                prose = self._prose(text)
                return Heading(prose.text, level, prose.line, prose.file) if prose.text else None
            case Paragraph(text):
                prose = self._prose(text)
                self.prose_since += len(prose.text)
                return prose if prose.text else None
            case Grid(whole, rows, label, caption):
                cells = tuple(tuple(self._prose(cell) for cell in row) for row in rows)
                file = self.sources.place(whole.starts[0]).file
                return Tabular(cells, self.sources.lines(whole), file, label, self._prose(caption).text)
        return self._display(piece)

    def _display(self, equation: Equation) -> Display:
        statements = statements_of(equation.layout, self.sources, self.previous)
        if statements and statements[0].borrowed and self.prose_since > _NEAR:
            statements[0] = replace(statements[0], doubt="it is not clear which equation this display goes on with")
        file, lines = self.sources.place(equation.whole.starts[0]).file, self.sources.lines(equation.whole)
        marked = self._marked(file, lines)
        statements = self._silenced(statements, file, lines[0]) if marked else statements
        self.previous = next((s for s in reversed(statements) if not s.aside), None) or next(iter(statements), None)
        self.prose_since = 0
        labels = tuple(label for _, _, label in equation.layout.labels)
        ignored = marked and all(statement.ignored for statement in statements)
        return Display(" ".join(equation.layout.body.text.split()), tuple(statements), lines, file, labels, ignored)

    def _silenced(self, statements: list[Statement], file: str | None, first_line: int) -> list[Statement]:
        """A comment on a row of a display silences that row; on any other of its lines, all of it."""
        own = [self._marked(statement.file, statement.lines) for statement in statements]
        whole = not any(own) or self._marked(file, (first_line, first_line))
        return [replace(statement, ignored=whole or marked) for statement, marked in zip(statements, own, strict=True)]

    def _marked(self, file: str | None, lines: tuple[int, int]) -> bool:
        """Whether an "eqaudit: ignore" comment points at one of these lines."""
        marks = self.folder.ignored
        return bool(marks) and any((file, line) in marks for line in range(lines[0], lines[1] + 1))

    def _prose(self, source: Traced) -> Prose:
        source = source.strip()
        if not source:
            return Prose("")
        spans = list(self._formulas(source))
        # Markup may enclose mathematics, so it is stripped with a placeholder standing for each formula.
        between = zip([0, *(end for _, end, _ in spans)], [*(start for start, _, _ in spans), None], strict=True)
        masked = _PLACEHOLDER.join(source.text[start:end].replace(_PLACEHOLDER, "") for start, end in between)
        numbers = iter(range(len(spans)))
        masked = re.sub(_PLACEHOLDER, lambda _: f"{_PLACEHOLDER}{next(numbers)}{_PLACEHOLDER}", masked)
        plain = " ".join(self.reading.plain(masked, self.references).split())
        parts = re.split(f"{_PLACEHOLDER}([0-9]{{1,6}}){_PLACEHOLDER}", plain)
        texts, formulas, length = [parts[0]], [], len(parts[0])
        for before, number, after in zip(parts[::2], parts[1::2], parts[2::2], strict=False):
            body = spans[min(int(number), len(spans) - 1)][2]
            shown = f"${' '.join(body.text.split())}$"
            formulas.append(Inline(length, length + len(shown), self._inline(body, before, after)))
            texts += [shown, after]
            length += len(shown) + len(after)
        place = self.sources.place(source.starts[0])
        return Prose("".join(texts), tuple(formulas), place.line, place.file)

    def _formulas(self, source: Traced) -> Iterator[tuple[int, int, Traced]]:
        """Yield the place and the content of each inline formula, joining those that are one formula in parts."""
        groups: list[list[Span]] = []
        for span in self.reading.inline(source.text):
            if groups and _are_one(source.text, groups[-1][-1], span):
                groups[-1].append(span)
            else:
                groups.append([span])
        for group in groups:
            yield group[0].start, group[-1].end, tidy(self.reading.unescaped(Traced.join(_contents(source, group))))

    def _inline(self, body: Traced, before: str, after: str) -> tuple[Statement, ...]:
        statements = statements_of(lay_out(body) if r"\tag" in body.text else Layout(body), self.sources)
        cut_short = _GOES_ON.match(after) or _WENT_BEFORE.search(before[-3:])
        doubt = "the formula seems to go on outside its dollar signs" if cut_short else ""
        return tuple(
            replace(s, inline=True, doubt=s.doubt or doubt, ignored=self._marked(s.file, s.lines)) for s in statements
        )


def _top_heading(blocks: Sequence[Block]) -> str:
    """The first heading, if all the others are under it."""
    headings = [block for block in blocks if isinstance(block, Heading)]
    return headings[0].text if headings and all(other.level > headings[0].level for other in headings[1:]) else ""


def _are_one(text: str, first: Span, second: Span) -> bool:
    between = text[first.end : second.start]
    if between.strip():
        return bool(len(between) < 10 and _BETWEEN_PARTS.fullmatch(between))
    ending = text[max(first.inner_start, first.inner_end - 10) : first.inner_end]
    return not between or bool(_OPEN_END.search(ending) or _OPEN_START.match(text, second.inner_start))


def _contents(source: Traced, spans: Sequence[Span]) -> Iterator[Traced]:
    for index, span in enumerate(spans):
        if index:
            yield source[spans[index - 1].end : span.start]
            yield source[span.start : span.inner_start].instead(" ")
        yield source[span.inner_start : span.inner_end]
