"""Text to rows of cells. The hard part is the comma, which may separate values, mark decimals or group thousands."""

import csv
import re
from collections.abc import Iterator, Sequence

from checks.datafile.dataset import DataOptions, Grid, Row, describe_rows, quoted
from checks.datafile.numerals import is_missing, is_numeral
from derive.errors import InputError

_NAMED_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "none": "", "comma": ",", "semicolon": ";"}
_SAMPLE_LINES = 2000  # lines enough to tell the delimiter by; the rest must then fit it
_DECLARATION = re.compile(r'"?sep=(.)"?', re.I)  # Excel's first line
_RULE = re.compile(r"(?=.*[-=_]{3})[-=+|:_ ]+|```\w*|\\(?:hline|toprule|midrule|bottomrule|(?:begin|end)\{tabular\}.*)")
_LIST_OPENING = re.compile(r"^(?:[^\d,;\t]*(?::|=|<-)\s*)?(?:c\(|[\[({])?\s*(?=[-−+.]?\d)")  # `x <- c(`, `Data: {`
_LIST_CLOSING = re.compile(r"(?<=[\d+*])\s*[\])}]?[.;]?$")
_QUOTED = re.compile(r'"[^"]*"')
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_GROUPING_BLANK = re.compile(r"(?<=\d)[\u00a0\u2009\u202f](?=\d{3}(?!\d))")
_ONE_COMMA = re.compile(r"[-−+]?\d+(?:\.\d{3})*(?:,\d+)?(?:[eE][-+]?\d+)?[+*]?")
_GROUPED = {mark: re.compile(rf"-?[1-9]\d{{0,2}}(?:{mark}\d{{3}}){{0,2}}(?:[.,]\d+)?") for mark in ", "}
_POINT_GROUPED = re.compile(r"-?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?|-?\d{1,3}(?:\.\d+)?")


def split_text(text: str, name: str, options: DataOptions) -> Grid:
    """The rows of a text, without blank lines, ruled lines and comments."""
    lines, numbers, comments = _content(text)
    delimiter = _chosen_delimiter(options.delimiter)
    if lines and (declared := _DECLARATION.fullmatch(lines[0].strip())):
        lines, numbers = lines[1:], numbers[1:]
        delimiter = declared[1] if delimiter is None else delimiter
    _unwrap_list(lines)
    if delimiter is None:
        delimiter = _find_delimiter(Grid(name, [(line,) for line in lines[:_SAMPLE_LINES]], numbers), options)
    rows, row_numbers = [], []
    for index, row in _split(lines, delimiter, name, numbers):
        if any(row):
            rows.append(row)
            row_numbers.append(numbers[index])
    notes = (f"Comments were left out: {describe_rows(comments)}.",) if comments else ()
    return Grid(name, rows, row_numbers, " " if delimiter in (" ", ", ") else delimiter, notes)


def _content(text: str) -> tuple[list[str], list[int], list[int]]:
    """The lines that hold something, their numbers, and the numbers of the comments."""
    lines, numbers, comments = [], [], []
    for number, line in enumerate(text.split("\n"), start=1):
        bare = line.strip()
        if not bare[:1].isdigit():
            if not bare or _RULE.fullmatch(bare):
                continue
            if bare[0] == "#" and not _is_cell(re.split(r"[,;\t]", bare)[0], bare):
                comments.append(number)
                continue
        lines.append(line.rstrip(" ").removesuffix("\\hline").rstrip(" ").removesuffix("\\\\"))
        numbers.append(number)
    return lines, numbers, comments


def _is_cell(first: str, line: str) -> bool:
    """Whether a leading # is a spreadsheet's error value or the heading of a column of row numbers."""
    return is_missing(first) or (first == "#" and line != "#")


def _chosen_delimiter(choice: str | None) -> str | None:
    delimiter = None if choice is None else _NAMED_DELIMITERS.get(choice, choice)
    if delimiter is not None and (len(delimiter) > 1 or delimiter in ('"', "\n", "\r")):
        raise InputError(f"--delimiter {choice!r}: give one character, or tab, space or none")
    return delimiter


def _unwrap_list(lines: list[str]) -> None:
    """Take off what surrounds a list pasted from a sentence or a program: a label, brackets, "and", a full stop."""
    for index, line in enumerate(lines[:_SAMPLE_LINES]):
        rest = _LIST_OPENING.sub("", line.strip(), count=1)
        words = re.split(r"[,;\s]+", _LIST_CLOSING.sub("", rest))
        if is_numeral(words[0]):
            if rest != line.strip() and sum(map(is_numeral, words)) > max(1, len(words) / 2):
                lines[index] = rest
            break
    if lines:
        lines[-1] = re.sub(r"(?<=\d)(,?) +and +(?=\S+$)", r"\1 ", _LIST_CLOSING.sub("", lines[-1]))


def _find_delimiter(sample: Grid, options: DataOptions) -> str:
    """The delimiter, from a grid with one line to a row. ", " stands for blanks with or without a comma before."""
    lines = [_QUOTED.sub(lambda cell: "0" if is_numeral(cell[0][1:-1]) else "a", line) for (line,) in sample.rows]
    body = [index for index, line in enumerate(lines) if _is_numeric(line)]
    body = body or [index for index, line in enumerate(lines) if re.search(r"\d", line)]
    for delimiter in "\t;|&":
        if 2 * sum(delimiter in lines[index].strip(" ") for index in body) >= max(len(body), 1):
            pasted = all(re.search(r"\d, *\t|\d +\d+\.", lines[index]) for index in body[:1])
            if not (pasted and delimiter == "\t"):
                return delimiter
    if any("," in lines[index] for index in body):
        return _role_of_commas(sample, lines, body, options)
    return _role_of_blanks(sample, lines, body)


def _role_of_blanks(sample: Grid, lines: Sequence[str], body: Sequence[int]) -> str:
    """The delimiter of lines with no other: " " where blanks separate, and "" where each line is one value."""
    if typeset := [index for index in body if _GROUPING_BLANK.search(lines[index])]:
        plain = [_GROUPING_BLANK.sub(" ", lines[index]) for index in body]
        if _could_be_grouped(plain, " "):
            return ""
        if any(" " in lines[index].strip() for index in typeset):
            raise _ambiguity(sample, typeset[0], "the values one to a line", "--delimiter space")
    blanks = [index for index in body if re.search(r"[^\S\t]", lines[index].strip())]
    if blanks and _could_be_grouped([lines[index] for index in body], " ") and not _heading_has(lines, body, " "):
        raise _ambiguity(sample, blanks[0], "--delimiter none", "--delimiter space")
    return " " if blanks or any("\t" in lines[index].strip() for index in body) else ""


def _is_numeric(line: str) -> bool:
    words = re.findall(r"[^\s,;|&]+", line)
    return bool(words) and 2 * sum(map(is_numeral, words)) >= len(words) + (len(words) > 2)


def _role_of_commas(sample: Grid, lines: Sequence[str], body: Sequence[int], options: DataOptions) -> str:
    """The delimiter of lines that hold commas: "," where each comma separates."""
    words = [word.rstrip(",") for index in body for word in lines[index].split()]
    joined = [word for word in words if "," in word]
    one_a_line = len(words) == len(body)
    spaced = "" if one_a_line else ", "
    if options.decimal == "comma":
        return "," if any(word.count(",") > 1 for word in joined) or _heading_has(lines, body, ",") else spaced
    if not joined or _heading_has(lines, body, ","):
        return ","
    first = next(index for index in body if re.search(r",\S", lines[index]))
    if len(words) > 1 and all(_POINT_GROUPED.fullmatch(word) and word.count(",") < 3 for word in words):
        if options.decimal == "point":
            return spaced
        raise _ambiguity(sample, first, "--decimal comma or --decimal point", "--delimiter comma")
    if not all(_ONE_COMMA.fullmatch(word) for word in words if is_numeral(word)) or options.decimal == "point":
        return ","
    if not all(map(is_numeral, joined)):
        return ","
    if _commas_are_decimal(lines, body, words):
        return spaced
    raise _ambiguity(sample, first, "--decimal comma", "--delimiter comma")


def _commas_are_decimal(lines: Sequence[str], body: Sequence[int], words: Sequence[str]) -> bool:
    """For words with at most one comma each: whether anything shows that they are single numbers."""
    if any(re.search(r",0\d|\.\d{3},", word) for word in words):
        return True
    if len(words) > len(body):  # several to a line, so blanks separate them; a list may still lack the odd blank
        listed = any(", " in lines[index] for index in body)
        return not listed or 2 * sum("," in word for word in words) > len(words)
    if all(word.endswith((",0", ",1")) for word in words):  # as likely a censoring column
        return False
    return body[0] > 0 or any("," not in word for word in words[:-1])


def _heading_has(lines: Sequence[str], body: Sequence[int], delimiter: str) -> bool:
    """Whether the line above the numbers has as many cells as the first of them, and more than one."""
    if not body or body[0] == 0:
        return False
    heading, first = (
        line.split(delimiter.strip() or None) for line in (re.sub(r"\(.*?\)", "", lines[body[0] - 1]), lines[body[0]])
    )
    if delimiter == "," and len(heading) == 2 and heading[1].startswith(" ") and ", " not in lines[body[0]]:
        return False  # "time, in weeks" above "1,5"
    return len(heading) > 1 and (delimiter == "," or len(heading) == len(first))


def _could_be_grouped(lines: Sequence[str], mark: str) -> bool:
    return len(lines) > 1 and all(_GROUPED[mark].fullmatch(line.strip()) for line in lines)


def _ambiguity(sample: Grid, index: int, as_one: str, as_several: str) -> InputError:
    line = sample.rows[index][0].strip()
    example = next((word.rstrip(",") for word in line.split() if "," in word.rstrip(",")), line)
    return sample.error(
        index,
        f"{quoted(example)} is ambiguous: it may be one number, with a decimal comma or grouped thousands "
        f"(give {as_one}), or separate values (give {as_several}).",
    )


def _split(lines: Sequence[str], delimiter: str, name: str, numbers: Sequence[int]) -> Iterator[tuple[int, Row]]:
    """Each row's cells, with the index of the line on which it starts."""
    if delimiter == "":
        yield from enumerate((line.strip().strip('"').strip(),) for line in lines)
    elif delimiter in (" ", ", "):
        yield from enumerate(_words(line) for line in lines)
    else:
        reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
        start = 0
        try:
            for cells in reader:
                yield start, tuple(map(str.strip, cells))
                start = reader.line_num
        except csv.Error as error:
            raise InputError(f"{name}, row {numbers[start]}: {error}. Look for a quote that is not closed.") from None


def _words(line: str) -> Row:
    words = [inside or bare for inside, bare in _WORD.findall(line)] if '"' in line else line.split()
    return tuple(word.rstrip(",") for word in words if word != ",")
