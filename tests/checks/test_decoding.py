"""Text comes back as it was written, whatever wrote it."""

import random

import pytest

from checks.decoding import decode
from derive.errors import InputError

WESTERN = "durée;état\n1,5;décédé – é\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_encodings_and_line_ends(encoding, end):
    assert decode(WESTERN.replace("\n", end).encode(encoding), "f") == WESTERN


def test_classic_mac_file():
    assert decode(WESTERN.replace("\n", "\r").encode("mac_roman"), "f") == WESTERN


def test_cyrillic_code_page_is_guessed():
    text = "Время безотказной работы изделия в часах\n12\n15\n"
    assert decode(text.encode("cp1251"), "f") == text


def test_declared_code_page_is_used():
    assert decode("čas\n".encode("cp1250"), "f", "cp1250") == "čas\n"


def test_stray_byte_does_not_spoil_utf8():
    assert decode("α ≤ β, caf".encode() + b"\xe9", "f") == "α ≤ β, café"


@pytest.mark.parametrize("data", [random.Random(1).randbytes(4000), bytes(100), "abc".encode("utf-16")[:-1]])
def test_binary_or_damaged_file_is_refused_by_name(data):
    with pytest.raises(InputError, match="^paper.tex: "):
        decode(data, "paper.tex")
