"""Bytes to text, in whichever encoding and with whichever line ends people's tools wrote them."""

import codecs
import re

from derive.errors import InputError

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 65536  # bytes enough to tell an encoding by, however long the file
_NON_LATIN_PAGES = ["cp1251", "koi8_r", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "big5", "euc_jp", "cp949"]
_HIGH_RUN = re.compile(rb"[\x80-\xff]+")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_BINARY_SHARE = 0.02  # random bytes have about 10% of control characters, and text has next to none
_ESCAPED_BYTE = re.compile("[\udc80-\udcff]")


def decode(data: bytes, place: str, declared: str | None = None) -> str:
    """The text in `data`, with "\\n" line ends and no byte-order mark. `place` names the file in a message.

    A mark or valid UTF-8 wins over `declared`, the code page that the file or the user names; with none of these
    the code page is guessed. Every code page tried keeps ASCII, so a guess cannot alter a number or a formula.
    """
    text = _unicode(data, place)
    if text is None:
        text = _legacy(data, place, declared)
    sample = text[:_SAMPLE]
    if len(_CONTROL.findall(sample)) > _BINARY_SHARE * len(sample):
        raise InputError(f"{place}: this is not a text file. Save it as plain text, in UTF-8.")
    text = text.replace("\ufeff", "").rstrip("\x1a")  # joined files carry marks inside; DOS ends a file with Ctrl-Z
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _unicode(data: bytes, place: str) -> str | None:
    """The text, if it is in one of Unicode's encodings."""
    wide = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data[:_SAMPLE])
    try:
        return data.decode(wide or "utf-8")
    except UnicodeDecodeError as error:
        if wide is None:
            return None
        raise InputError(
            f"{place}: byte {error.start} is not valid {wide.upper()}, so the file is damaged or not text. "
            "Save it again, in UTF-8."
        ) from None


def _unmarked_utf16(sample: bytes) -> str | None:
    """Mostly-ASCII text in UTF-16 has a zero in every other byte."""
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) <= len(sample) / 4 or min(even, odd) > len(sample) / 20:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _legacy(data: bytes, place: str, declared: str | None) -> str:
    """The text of a file that is not valid UTF-8."""
    if declared is not None:
        try:
            return data.decode(declared)
        except (LookupError, UnicodeError):
            raise InputError(f"{place}: it cannot be read in the encoding {declared!r}. Save it in UTF-8.") from None
    mixed = data.decode("utf-8", "surrogateescape")
    strays = len(_ESCAPED_BYTE.findall(mixed))
    well_formed = len(mixed) - len(mixed.encode("ascii", "ignore")) - strays
    if well_formed >= strays:  # UTF-8, with a few bytes pasted in from a Windows program
        return _ESCAPED_BYTE.sub(lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", "replace"), mixed)
    return data.decode(_code_page(data), "replace")


def _code_page(data: bytes) -> str:
    """Western text has lone accents among ASCII letters; other scripts have whole words of high bytes."""
    runs = _HIGH_RUN.findall(data)
    if sum(map(len, runs)) > 2 * len(runs):
        from charset_normalizer import from_bytes  # slow to import, and seldom needed

        lines = b"\n".join(line for line in data.splitlines() if not line.isascii())
        if guess := from_bytes(lines, cp_isolation=_NON_LATIN_PAGES).best():
            return guess.encoding
    return "mac_roman" if b"\r" in data and b"\n" not in data else "cp1252"
