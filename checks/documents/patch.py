"""Writes the sure corrections as a unified diff against a document's own files."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from pathlib import Path
from typing import NamedTuple

from checks.documents.diffs import Change, unified_diff
from checks.documents.document import Document, Statement
from checks.documents.reading import WORD, read_document
from checks.findings import Edit, Finding, Verdict

_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|\S", re.DOTALL)
_LAYOUT = re.compile(
    r"(?:\s|&|\\\\(?:\[[^\]]*\])?|\\(?:nonumber|notag|q?quad)\b|\\(?:label|tag)\{[^{}]*\}|%[^\n]*\n)*+"
)


@dataclass(frozen=True)
class Patch:
    """`diff` is in the encoding and has the line ends of the files. Each skipped finding comes with the reason."""

    diff: bytes
    applied: tuple[Finding, ...] = ()
    skipped: tuple[tuple[Finding, str], ...] = ()


class _Unpatchable(Exception):
    """Why a correction cannot be written into the source."""


class _Mend(NamedTuple):
    """The changes to the source, by address, that make a statement read `expected`."""

    finding: Finding
    statement: int
    edits: tuple[Edit, ...]  # of the statement's text
    changes: tuple[Change, ...]


def make_patch(path: Path, findings: Sequence[Finding]) -> Patch:
    """The diff that carries out the small edits of the refuted findings. The document is only read.

    The mended text is read again, and a correction is kept only if its formula then reads as it should.
    """
    refuted = [finding for finding in findings if finding.verdict is Verdict.REFUTED]
    if path.suffix.lower() == WORD:
        return Patch(b"", (), tuple((finding, "a Word file cannot be patched") for finding in refuted))
    document = read_document(path)
    statements = list(document.statements())
    mends: list[_Mend] = []
    skipped = []
    for finding in refuted:
        try:
            mends.append(_mend(finding, statements, document, mends))
        except _Unpatchable as reason:
            skipped.append((finding, str(reason)))
    misread = _misread(path, document, statements, mends)
    skipped += [(mend.finding, "the formula would not read as corrected") for mend in misread]
    mends = [mend for mend in mends if mend not in misread]
    diff = b"".join(
        unified_diff(path.parent / (name or path.name), name or path.name, text, changes)
        for name, (text, changes) in _by_file(document, mends).items()
    )
    return Patch(diff, tuple(mend.finding for mend in mends), tuple(skipped))


def _mend(finding: Finding, statements: Sequence[Statement], document: Document, earlier: Sequence[_Mend]) -> _Mend:
    if finding.replacement or not finding.edits:
        raise _Unpatchable("no small edit mends it")
    index, shift = _locate(finding, statements)
    edits = tuple(part for edit in finding.edits for part in _smallest(edit, finding.printed, shift))
    if any(edit.start < statements[index].borrowed for edit in edits):
        raise _Unpatchable("the edit is in an earlier display")
    changes = tuple(change for edit in edits for change in _changes(edit, statements[index], document))
    for other in (change for mend in earlier for change in mend.changes if change not in changes):
        if any(change.start <= other.end and other.start <= change.end for change in changes):
            raise _Unpatchable("another correction changes the same place")
    return _Mend(finding, index, edits, changes)


def _locate(finding: Finding, statements: Sequence[Statement]) -> tuple[int, int]:
    """The statement that a finding is about, and the offset of its printed text there."""
    first, last = finding.lines or (0, 0)
    places = [
        (index, match.start())
        for index, statement in enumerate(statements)
        if finding.printed in statement.text and statement.file == finding.file
        for match in re.finditer(re.escape(finding.printed), statement.text)
        if (lines := statement.lines_of(*match.span()))[0] <= last and first <= lines[1]
    ]
    whole = [(index, shift) for index, shift in places if statements[index].text == finding.printed]
    if len(whole or places) != 1:
        raise _Unpatchable("its place in the source is not certain")
    return (whole or places)[0]


def _smallest(edit: Edit, printed: str, shift: int) -> Iterator[Edit]:
    """An edit as the fewest changes of whole tokens, so that the author's layout around them is kept."""
    old, new = list(_TOKEN.finditer(printed, edit.start, edit.end)), list(_TOKEN.finditer(edit.new))
    matcher = SequenceMatcher(None, [token[0] for token in old], [token[0] for token in new], autojunk=False)
    for kind, i, j, k, m in matcher.get_opcodes():
        if kind != "equal":
            start = old[i].start() if i < j else old[i - 1].end() if i else edit.start
            end = old[j - 1].end() if i < j else start
            text = edit.new[new[k].start() : new[m - 1].end()] if k < m else ""
            yield Edit(start + shift, end + shift, printed[start:end], text)


def _changes(edit: Edit, statement: Statement, document: Document) -> Iterator[Change]:
    """An edit of a statement's text as changes of the source. Row breaks and labels within it stay."""
    formula = statement.formula
    if edit.start == edit.end:
        yield _change(_insertion_point(statement, edit.start), None, edit.new, document)
        return
    for inside, outside in ((edit.start, edit.start - 1), (edit.end - 1, edit.end)):
        if 0 <= outside < len(formula) and _same_call(statement, inside, outside):
            raise _Unpatchable("the error is in the text of a macro")
    solid = [k for k in range(edit.start, edit.end) if not formula.text[k].isspace()]
    runs: list[list[int]] = []
    for start, end in sorted({(formula.starts[k], formula.ends[k]) for k in solid}):
        between = _source(document, runs[-1][1], start) if runs else "&"
        if runs and not (between.strip() and _LAYOUT.fullmatch(between)):
            runs[-1][1] = max(runs[-1][1], end)
        else:
            runs.append([start, end])
    for index, (start, end) in enumerate(runs):
        yield _change(start, end, "" if index else edit.new, document)


def _same_call(statement: Statement, first: int, second: int) -> bool:
    formula = statement.formula
    same = formula.starts[first] == formula.starts[second] and formula.ends[first] == formula.ends[second]
    from_call = formula.ends[first] - formula.starts[first] > 1
    return same and from_call


def _insertion_point(statement: Statement, offset: int) -> int:
    formula = statement.formula
    if 0 < offset < len(formula) and _same_call(statement, offset - 1, offset):
        raise _Unpatchable("the error is in the text of a macro")
    after_space = offset < len(formula) and (offset == 0 or formula.text[offset - 1].isspace())
    return formula.starts[offset] if after_space else formula.ends[offset - 1]


def _source(document: Document, start: int, end: int) -> str:
    file = document.sources.file_at(start)
    return file.text[start - file.base : end - file.base]


def _change(start: int, end: int | None, new: str, document: Document) -> Change:
    """A change, with a space wherever a command would run into a letter."""
    end = start if end is None else end
    file = document.sources.file_at(start)
    before, after = file.text[max(0, start - file.base - 40) : start - file.base], _source(document, end, end + 1)
    if re.search(r"\\[a-zA-Z]+\Z", before) and (new or after)[:1].isalpha():
        new = f" {new}"
    if re.search(r"\\[a-zA-Z]+\Z", new) and after.isalpha():
        new = f"{new} "
    return Change(start, end, new)


def _by_file(document: Document, mends: Sequence[_Mend]) -> dict[str | None, tuple[str, list[Change]]]:
    """For each file to change, its text and the changes by offset, in order."""
    files: dict[str | None, tuple[str, set[Change]]] = {}
    for start, end, new in sorted(change for mend in mends for change in mend.changes):
        file = document.sources.file_at(start)
        files.setdefault(file.name, (file.text, set()))[1].add(Change(start - file.base, end - file.base, new))
    return {name: (text, sorted(changes)) for name, (text, changes) in files.items()}


def _applied(text: str, changes: Sequence[tuple[int, int, str]], gap: str = "") -> str:
    for start, end, new in sorted(changes, reverse=True):
        text = f"{text[:start]}{gap}{new}{gap}{text[end:]}"
    return text


def _misread(path: Path, document: Document, statements: Sequence[Statement], mends: Sequence[_Mend]) -> list[_Mend]:
    """The mends whose statement does not come out as it should when the mended files are read."""
    if not mends:
        return []
    stand_ins = {name: _applied(text, changes) for name, (text, changes) in _by_file(document, mends).items()}
    found = {_tokens(s.text[s.borrowed :]) for s in read_document(path, stand_ins).statements()}
    edits: dict[int, set[tuple[int, int, str]]] = defaultdict(set)
    for mend in mends:
        edits[mend.statement].update((edit.start, edit.end, edit.new) for edit in mend.edits)
    expected = {k: _applied(statements[k].text, list(edits[k]), " ")[statements[k].borrowed :] for k in edits}
    return [mend for mend in mends if _tokens(expected[mend.statement]) not in found]


def _tokens(formula: str) -> tuple[str, ...]:
    return tuple(_TOKEN.findall(formula))
