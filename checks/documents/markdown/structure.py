"""Finds the displays of a Markdown document or a scan, and the numbers that stand after them."""

import re
from itertools import count

from checks.documents.delimiters import ENVIRONMENTS, Finder, environment_layout
from checks.documents.document import Label
from checks.documents.folder import Folder
from checks.documents.formulas.labels import NUMBER, Layout
from checks.documents.limits import DISPLAY_LENGTH, FORMULA_COUNT
from checks.documents.markdown.code import without_code
from checks.documents.markdown.lines import text_pieces
from checks.documents.markdown.text import inline_spans, plain_text, unescaped
from checks.documents.pieces import Equation, Piece, Reading
from checks.documents.tex.expansion import Expander
from checks.documents.traced import Traced

_FRONT_MATTER = re.compile(r"\s*+---[ \t]*+\n(?=[\w-]++:).*?\n(?:---|\.\.\.)[ \t]*+(?:\n|\Z)", re.DOTALL)
_TITLE = re.compile(r"""^title:[ \t]*+["']?(.*?)["']?$""", re.MULTILINE)
_OPENER = re.compile(rf"\\begin\{{(?P<environment>{ENVIRONMENTS})\}}|(?P<bracket>\$\$|\\{{1,2}}\[)|\\.")
_CLOSERS = {"$$": r"\$\$", r"\[": r"\\\]", r"\\[": r"\\\\\]"}
_PROSE_AGAIN = r"\n[ \t]*+\n(?:#|[a-zA-Z]{2,}+,? [a-z]{2})"
_INNER_ENVIRONMENT = re.compile(rf"\s*+\\begin\{{({ENVIRONMENTS})\}}(.*)\\end\{{\1\}}\s*+", re.DOTALL)
_QUOTATION_MARK = re.compile(r"(?<=\n)[ \t]*+>")
_NAME_AFTER = re.compile(r"\s*+\{\s*+#(eq[-:][\w:.-]++)[^{}]*+\}")
_NUMBER_AFTER = re.compile(rf"[\s,.;…|*-]{{0,80}}+\\?\(({NUMBER})\\?\)[ \t.,|*]*+(?=\n|\Z)")
# In a scan, the last line of a display may fall outside it, with the number.
_LINE_AFTER = re.compile(rf"[ \t]*+\n(?:\s*+•)?[ \t]*+([^\n]{{1,60}}?)\(({NUMBER})\)[ \t]*+(?=\n|\Z)")
_UNSPACED_NUMBER = re.compile(r"(?<=[\d})\]]) (?=\([1-9]\d?\.\d\d?[a-z]?\)\s*+\Z)")
_REFERS = re.compile(r"\b(?:in|of|by|to|from|using|see|and|with|type|eqs?\.?|equations?)\s*\Z", re.IGNORECASE)
_BARE_WORDS = re.compile(r"\$[^$]*+\$|(?P<words>[a-zA-Z]{2,}+(?: [a-zA-Z]{2,}+)*+)")
_ASSERTS = re.compile(r"=|\\(?:propto|approx|tag)")  # within a sentence, anything else between $$ is inline


def read_markdown(source: Traced, folder: Folder, *, scanned: bool = False) -> Reading:
    """Read Markdown, or with `scanned`, the text that OCR made of a paper."""
    source = Expander(folder, inputs=False).expand(without_code(source, folder))
    front = _FRONT_MATTER.match(source.text)
    title = _TITLE.search(front[0]) if front else None
    heading = source[title.start(1) : title.end(1)] if title else Traced()
    if scanned and not heading:
        heading = source.strip()[:200]
        heading = heading[: heading.text.find("\n") if "\n" in heading.text else None]
    body = source[front.end() :] if front else source
    pieces = _Scan(body, folder, scanned).pieces()
    return Reading(
        heading if "$" not in heading.text else Traced(), pieces, inline_spans, plain_text, {}, scanned, unescaped
    )


class _Scan:
    def __init__(self, source: Traced, folder: Folder, scanned: bool) -> None:
        self.source = source
        self.text = source.text
        self.folder = folder
        self.scanned = scanned
        self.finder = Finder(source.text)
        self.numbers = map(str, count(1))

    def pieces(self) -> list[Piece]:
        FORMULA_COUNT.check(self.text.count("$") // 4, self.folder.document)
        pieces: list[Piece] = []
        position = done = displays = 0
        while opener := _OPENER.search(self.text, position):
            closer = self._closer(opener)
            position = (closer or opener).end()
            if not closer or self._is_inline(opener, closer):
                continue
            FORMULA_COUNT.check(displays := displays + 1, self.folder.document)
            DISPLAY_LENGTH.check(closer.start() - opener.end(), self.folder.where(self.source.starts[opener.start()]))
            layout, position = self._with_label(self._layout(opener, closer), position)
            pieces += text_pieces(self.source[done : opener.start()], scanned=self.scanned)
            pieces.append(Equation(self.source[opener.start() : position], layout))
            done = position
        return [*pieces, *text_pieces(self.source[done:], scanned=self.scanned)]

    def _closer(self, opener: re.Match[str]) -> re.Match[str] | None:
        if not opener.lastgroup:
            return None
        if opener["environment"]:
            closer = self.finder.end_of(opener["environment"], opener.end())
        else:
            closer = self.finder.before(_CLOSERS[opener[0]], _PROSE_AGAIN, opener.end())
        if not closer and "[" not in opener[0]:
            self.folder.note(self.source.starts[opener.start()], "this display is never closed, so it was not read.")
        return closer

    def _is_inline(self, opener: re.Match[str], closer: re.Match[str]) -> bool:
        r"""Whether this is `$$x$$` within a sentence, or `\[1\]` for plain square brackets."""
        content = self.text[opener.end() : closer.start()]
        if "[" in opener[0]:
            return not re.search(r"[=^_<>]|\\[a-zA-Z]", content)
        before = self.text[max(0, opener.start() - 200) : opener.start()].rpartition("\n")[2]
        after = self.text[closer.end() : closer.end() + 200].partition("\n")[0]
        if opener["environment"] or "\n" in content or _NAME_AFTER.match(after) or _NUMBER_AFTER.match(after):
            return False
        in_sentence = re.search("[a-zA-Z|]", before + after) and "$$" not in before[-3:] + after[:3]
        return bool(in_sentence) and (not _ASSERTS.search(content) or before.lstrip().startswith("|"))

    def _layout(self, opener: re.Match[str], closer: re.Match[str]) -> Layout:
        body = self.source[opener.end() : closer.start()]
        if self.text[max(0, opener.start() - 4) : opener.start()].strip().endswith(">"):
            body = body.sub(_QUOTATION_MARK, " ")
        body = unescaped(body)
        if self.scanned:
            body = body.sub(_UNSPACED_NUMBER, r" \quad ")
        environment = opener["environment"] or "displaymath"
        if inner := _INNER_ENVIRONMENT.fullmatch(body.text):
            environment, body = inner[1], body[inner.start(2) : inner.end(2)]
        return environment_layout(environment, body, lambda: next(self.numbers))

    def _with_label(self, layout: Layout, position: int) -> tuple[Layout, int]:
        """A display with the label that stands after it, and the position after that."""
        if name := _NAME_AFTER.match(self.text, position):
            counted = any(label.number for _, _, label in layout.labels)
            return layout.labelled(Label(name[1], "" if counted else next(self.numbers), automatic=True)), name.end()
        if number := _NUMBER_AFTER.match(self.text, position):
            return layout.labelled(Label(number=number[1])), number.end()
        line = _LINE_AFTER.match(self.text, position) if self.scanned and not layout.labels else None
        if not line or _REFERS.search(line[1]) or "$$" in line[1]:
            return layout, position
        row = self.source[line.start(1) : line.end(1)]
        row = row.sub(_BARE_WORDS, lambda match: rf"\text{{ {match[0]} }}" if match["words"] else match[0])
        layout = layout.followed_by(Layout(row.sub(re.compile(r"\$"), " ")))
        return layout.labelled(Label(number=line[2])), line.end()
