"""Measures the parts of a Word file, so that pandoc is given nothing that is beyond a limit."""

import io
import re
import zipfile
import zlib
from pathlib import Path
from typing import NoReturn
from xml.parsers import expat

from checks.documents import limits
from derive.errors import InputError

_DIRECTORY_ENTRY = b"PK\x01\x02"
_XML = re.compile(r"(?!word/(?:charts|glossary|ink|media|embeddings)/|customXml/).*\.(?:xml|rels)", re.DOTALL)
_COMPRESSIONS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)  # all that Word writes; zipfile unpacks no other by pieces
_DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, RuntimeError, ValueError, LookupError)
_ELEMENT_COST = 3  # an element takes as much of pandoc's memory as this many characters of text
_SQUARED_COST = 400  # an equation of n characters takes pandoc as long as n²/400 characters of text
_LINES = {"p": 2, "tc": 1, "br": 1}  # that a paragraph, a cell and a break count for, once they are Markdown


def checked_package(data: bytes, path: Path) -> tuple[bytes, list[str]]:
    """The file with its text alone, and the names of its parts. Pictures and other such parts are left empty."""
    limits.WORD_PARTS.check(data.count(_DIRECTORY_ENTRY), path)
    packed, census = io.BytesIO(), _Census(path)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(packed, "w") as target:
            members = {member.filename: member for member in source.infolist()}
            texts = {name for name in members if _XML.fullmatch(name)}
            limits.WORD_XML.check(sum(members[name].file_size for name in texts), path)
            for name, member in members.items():
                content = _unpacked(source, member) if name in texts else b""
                if content:
                    census.add(content)
                target.writestr(name, content)
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"{path}: this is not a Word file, or it is damaged. Save it again as .docx.") from error
    return packed.getvalue(), list(members)


def _unpacked(source: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """No more of a part than the size that it declares."""
    if member.compress_type not in _COMPRESSIONS:
        raise zipfile.BadZipFile("unknown compression")
    with source.open(member) as part:
        return part.read(member.file_size)


class _Census:
    """Counts what the parts hold, and stops at the first limit that is passed."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._content = self._lines = self._formulas = self._depth = 0
        self._open_formulas = self._formula_length = 0

    def add(self, xml: bytes) -> None:
        # Each is a character or an attribute, and expat collects all those of an element before it reports any.
        limits.WORD_CONTENT.check(self._content + xml.count(b"="), self._path)
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = _refuse_doctype
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        parser.Parse(xml, True)

    def _spend(self, amount: int) -> None:
        self._content += amount
        limits.WORD_CONTENT.check(self._content, self._path)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._spend(max(_ELEMENT_COST, len(attributes)))
        self._depth += 1
        limits.WORD_DEPTH.check(self._depth, self._path)
        name = tag.rpartition(":")[2]
        if name in _LINES:
            self._lines += _LINES[name]
            limits.PART_COUNT.check(self._lines, self._path)
        elif name == "oMath":
            self._formulas += 1
            self._open_formulas += 1
            limits.FORMULA_COUNT.check(self._formulas, self._path)

    def _end(self, tag: str) -> None:
        self._depth -= 1
        if tag.rpartition(":")[2] == "oMath":
            self._open_formulas -= 1
            if not self._open_formulas:
                self._spend(self._formula_length**2 // _SQUARED_COST)
                self._formula_length = 0

    def _text(self, text: str) -> None:
        if "\n" in text and text.isspace():  # indentation, which some programs put between elements
            return
        self._spend(len(text))
        if self._open_formulas:
            self._formula_length += len(text)
            limits.WORD_FORMULA.check(self._formula_length, self._path)


def _refuse_doctype(*_: object) -> NoReturn:
    """Word writes no document type, and the entities of one could expand without bound."""
    raise expat.ExpatError("a document type is declared")
