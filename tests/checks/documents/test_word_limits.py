"""A Word file beyond a limit is refused before pandoc runs."""

import io
import zipfile

import pytest

from checks.documents import word
from checks.documents.reading import read_document
from checks.documents.word_package import checked_package
from derive.errors import InputError


def package(parts):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return packed.getvalue()


def body(xml):
    return {"word/document.xml": f"<w:document>{xml}</w:document>"}


def equation(length):
    return f"<m:oMath><m:t>{'x' * length}</m:t></m:oMath>"


BEYOND = {
    "unpacked size": (lambda: body(" " * 26_000_000), "once unpacked"),
    "text": (lambda: body("a" * 2_000_000), "content of a Word file"),
    "elements": (lambda: body("<w:r/>" * 700_000), "content of a Word file"),
    "text in several parts": (lambda: {f"word/{k}.xml": f"<a>{'a' * 10**6}</a>" for k in "ab"}, "content of a Word"),
    "paragraphs": (lambda: body("<w:p/>" * 110_000), "number of lines"),
    "nesting": (lambda: body("<m:d>" * 10_000 + "</m:d>" * 10_000), "nesting in a Word file"),
    "a long equation": (lambda: body(equation(11_000)), "formula length"),
    "many long equations": (lambda: body(equation(9_000) * 20), "content of a Word file"),
    "many equations": (lambda: body(equation(1) * 51_000), "number of formulas"),
    "parts": (lambda: dict.fromkeys(map(str, range(51_000)), ""), "parts of a Word file"),
    "entities": (lambda: {"word/document.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}, "damaged"),
    "broken XML": (lambda: body("<w:p>"), "damaged"),
}


@pytest.mark.parametrize("case", BEYOND)
def test_refused_without_pandoc(tmp_path, monkeypatch, case):
    parts, message = BEYOND[case]
    monkeypatch.setattr(word, "_pandoc", lambda _: pytest.fail("pandoc was reached"))
    (tmp_path / "p.docx").write_bytes(package(parts()))
    with pytest.raises(InputError, match=message):
        read_document(tmp_path / "p.docx")


def test_a_thesis_passes_with_its_text_whole_and_its_pictures_empty(tmp_path):
    paragraph = "<w:p>" + "<w:r><w:rPr><w:sz/></w:rPr><w:t>some more words </w:t></w:r>" * 20 + equation(80) + "</w:p>"
    text = body(paragraph * 2_000)
    others = {"word/media/image1.png": "picture", "word/charts/chart1.xml": "<c:v/>" * 700_000}
    data, names = checked_package(package(text | others), tmp_path)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        assert {name: archive.read(name).decode() for name in names} == text | dict.fromkeys(others, "")
