"""Finds the headings, tables and paragraphs in the text between displays."""

import re
from collections.abc import Iterator
from itertools import groupby

from checks.documents.document import Label
from checks.documents.formulas.labels import NUMBER, lay_out
from checks.documents.formulas.tidying import tidy
from checks.documents.markdown.text import inline_spans, unescaped
from checks.documents.pieces import Equation, Grid, Paragraph, Piece, Title
from checks.documents.traced import Traced

_LINE = re.compile(r"[^\n]*+\n?")
_HASHES = re.compile(r" {0,3}(#{1,6})[ \t]+")
_UNDERLINE = re.compile(r"\s*+(={3,}+|-{3,}+)\s*+")
_NUMBERED_HEADING = re.compile(
    r"\**(\d{1,2}(?:\.\d{1,2}){0,2})\.?[ \t]*([A-Z][^.=$:\n]{2,110}+)(?:\.\**\s+(?=\S)|\.?\s*\Z)"
)
_CAPITALS = re.compile(r"\**[A-Z][A-Z\d ,'&()-]{5,110}+\**\s*")
_TABLE_RULE = re.compile(r"[\s|:+=-]*+")
_CAPTION = re.compile(r"\W*table\s+(\d+(?:\.\d+)?|[IVX]+)\b", re.IGNORECASE)
_LIST_ITEM = re.compile(r"\s*+(?:[-*+]|\d{1,3}[.)])\s")
_NUMBER_AFTER = re.compile(rf"[\s|.,;…*-]*+(?:\\?\(({NUMBER})\\?\))?[\s|*]*+")


def text_pieces(source: Traced, *, scanned: bool) -> Iterator[Piece]:
    """Yield the pieces of some text that has no display."""
    lines = (source[match.start() : match.end()] for match in _LINE.finditer(source.text) if match[0])
    caption = Traced()
    for kind, group in groupby(lines, key=_kind):
        block = list(group)
        if kind == "table" and (len(block) > 1 or "|" in block[0].text) and not any(map(_lone_formula, block)):
            yield _grid(block, caption)
        elif kind:
            caption = block[-1] if _CAPTION.match(block[-1].text) else block[0]
            yield from _paragraphs(block, scanned)


def _kind(line: Traced) -> str:
    text = line.text.strip()
    return "table" if text.startswith("|") or "\t" in text else "text" if text.strip(">") else ""


def _paragraphs(lines: list[Traced], scanned: bool) -> Iterator[Piece]:
    held: list[Traced] = []
    for line in lines:
        underline = _UNDERLINE.fullmatch(line.text)
        if underline and len(held) == 1:
            yield Title(held.pop(), 1 if "=" in underline[1] else 2)
            continue
        own = _lone_formula(line, alone=len(lines) == 1) or _heading(line, scanned and not held)
        if held and (own or _LIST_ITEM.match(line.text)):
            yield Paragraph(Traced.join(held))
            held = []
        if own:
            yield from own
        elif not _TABLE_RULE.fullmatch(line.text):
            held.append(line)
    if held:
        yield Paragraph(Traced.join(held))


def _heading(line: Traced, unmarked: bool) -> list[Piece]:
    """A line as a heading, and the text that runs on after it. A scan's headings are `unmarked`."""
    if hashes := _HASHES.match(line.text):
        return [Title(line[hashes.end() : len(line.text.rstrip("# \n"))], len(hashes[1]))]
    if unmarked and (numbered := _NUMBERED_HEADING.match(line.text)):
        return [Title(line[: numbered.end(2)], 1 + numbered[1].count(".")), Paragraph(line[numbered.end() :])]
    if unmarked and _CAPITALS.fullmatch(line.text) and not _CAPTION.match(line.text):
        return [Title(line, 1)]
    return []


def _lone_formula(line: Traced, *, alone: bool = False) -> list[Piece]:
    """A line as a display, if it is one inline formula with a number, or an equation that stands `alone`."""
    spans = inline_spans(line.text) if line.text.lstrip(" \t|>").startswith("$") else []
    rest = _NUMBER_AFTER.fullmatch(line.text, spans[0].end) if len(spans) == 1 else None
    if not rest or not (rest[1] or (alone and "=" in line.text)):
        return []
    layout = lay_out(tidy(unescaped(line[spans[0].inner_start : spans[0].inner_end])))
    return [Equation(line.strip(), layout.labelled(Label(number=rest[1])) if rest[1] else layout)]


def _grid(lines: list[Traced], caption: Traced) -> Grid:
    rows = [_cells(line) for line in lines if not _TABLE_RULE.fullmatch(line.text)]
    number = _CAPTION.match(caption.text)
    whole = Traced.join(lines).strip()
    return Grid(whole, rows, f"Table {number[1]}", caption[:1000]) if number else Grid(whole, rows)


def _cells(line: Traced) -> list[Traced]:
    piped = line.text.lstrip().startswith("|")
    masked = line.replace((span.start, span.end, "$" * (span.end - span.start)) for span in inline_spans(line.text))
    ends = [match.start() for match in re.finditer(r"(?<!\\)\|" if piped else "\t", masked.text)]
    cells = [line[start + 1 : end] for start, end in zip([-1, *ends], [*ends, len(line)], strict=True)]
    return cells[1 : len(cells) if cells[-1].text.strip() else -1] if piped else cells
