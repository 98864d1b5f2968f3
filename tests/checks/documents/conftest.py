import pytest

from checks.documents.reading import read_document


@pytest.fixture
def read(tmp_path):
    """Read some text as a document with this file name."""

    def read(text, name="paper.tex"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return read_document(tmp_path / name)

    return read


@pytest.fixture
def formulas(read):
    """The statements of some text, without their spaces."""
    return lambda text, name="paper.tex": [s.text.replace(" ", "") for s in read(text, name).statements()]
