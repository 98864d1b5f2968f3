"""How large a document may be. Each limit is far above a long thesis, and is reached within seconds."""

from dataclasses import dataclass

from derive.errors import InputError


@dataclass(frozen=True)
class Limit:
    """The most of something that a document may have."""

    name: str
    most: int
    unit: str

    def check(self, amount: int, place: object) -> None:
        """Refuse an amount beyond the limit."""
        if amount > self.most:
            raise self.refusal(place)

    def refusal(self, place: object) -> InputError:
        """The error that names this limit."""
        return InputError(f"{place}: beyond the limit on {self.name} ({self.most:,} {self.unit}).")


FILE_SIZE = Limit("file size", 4_000_000, "bytes, with all the files that it inputs")
WORD_SIZE = Limit("file size", 50_000_000, "bytes for a Word file")
WORD_PARTS = Limit("the parts of a Word file", 50_000, "parts")
WORD_XML = Limit("file size", 25_000_000, "bytes for the text of a Word file, once unpacked")
WORD_CONTENT = Limit("the content of a Word file", 1_800_000, "characters, with each XML element counted as three")
WORD_DEPTH = Limit("nesting in a Word file", 250, "levels of XML")
WORD_FORMULA = Limit("formula length", 10_000, "characters in one Word equation")
# The limits above are measured before pandoc runs, and are set so that it stays within these two.
WORD_MEMORY = Limit("the memory to convert a Word file", 700, "MB")
WORD_TIME = Limit("the time to convert a Word file", 60, "seconds")
INPUT_DEPTH = Limit("input nesting", 20, "levels; does a file input itself?")
INPUT_COUNT = Limit("input files", 1_000, "files")
MACRO_DEPTH = Limit("macro expansion", 200, "levels; is the macro recursive?")
MACRO_CALLS = Limit("macro expansion", 100_000, "calls, arguments, definitions and conditionals")
MACRO_TEXT = Limit("macro expansion", 4_000_000, "characters")
PART_COUNT = Limit("the number of lines", 200_000, "lines, items and table cells")
CODE_COUNT = Limit("code in Markdown", 50_000, "spans, blocks and comments")
FORMULA_COUNT = Limit("the number of formulas", 50_000, "formulas")
DISPLAY_LENGTH = Limit("formula length", 100_000, "characters in one display")
