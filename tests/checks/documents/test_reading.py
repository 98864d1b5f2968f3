"""Encodings, bad files and the limits."""

import pytest

from checks.documents.limits import FILE_SIZE
from checks.documents.reading import read_document
from derive.errors import InputError


@pytest.mark.parametrize(
    ("encoding", "line_end"),
    [("utf-8", "\r"), ("utf-8-sig", "\n"), ("utf-16", "\r\n"), ("cp1252", "\r\n"), ("mac_roman", "\r")],
)
def test_encodings_and_line_ends(tmp_path, encoding, line_end):
    (tmp_path / "p.tex").write_bytes("\\title{Rényi}\n% $c=d$\n\\[ a=b \\]\n".replace("\n", line_end).encode(encoding))
    document = read_document(tmp_path / "p.tex")
    assert (document.title, [(s.text, s.lines) for s in document.statements()]) == ("Rényi", [("a=b", (3, 3))])


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("p.pdf", b"%PDF-1.5", "convert it"),
        ("p.tex", b"%PDF-1.5", "convert it"),
        ("p.doc", b"x", "Save the paper as .docx"),
        ("p.docx", b"x", "not a Word file"),
        ("p.png", b"x", "unknown kind of file"),
        ("p.tex", bytes(range(256)), "not a text file"),
    ],
)
def test_what_is_no_document(tmp_path, name, data, message):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(InputError, match=message):
        read_document(tmp_path / name)


def test_an_empty_file_has_nothing(read):
    assert read("").blocks == ()


_DOUBLING = "".join(
    rf"\def\{a}{{\{b}\{b}}}" for a, b in zip("ABCDEFGHIJKLMNOPQRSTUVWXY", "BCDEFGHIJKLMNOPQRSTUVWXYZ", strict=True)
)
BEYOND = {
    "a recursive macro": (r"\def\a{x\a} $\a$", r"paper.tex:1: \\a: beyond the limit on macro expansion"),
    "a growing argument": (r"\def\a#1{\a{#1#1}} \a{x}", "macro expansion"),
    "many calls": (_DOUBLING + r"\A", "macro expansion"),
    "many arguments": (r"\def\a#1#2#3#4#5#6#7#8#9{}" + r"\a123456789" * 11_000, "macro expansion"),
    "many conditionals": (r"\iftrue\fi" * 51_000, "macro expansion"),
    "a file that inputs itself": (r"\input{paper}", "input nesting"),
    "a large file": (" " * (FILE_SIZE.most + 1), "file size"),
    "a long display": ("$$" + "x+" * 60_000 + "$$", "formula length"),
    "many formulas": ("$x$ " * 60_000, "number of formulas"),
}


@pytest.mark.parametrize("case", BEYOND)
def test_limits(read, case):
    text, message = BEYOND[case]
    with pytest.raises(InputError, match=message):
        read(text)


def test_deep_brackets_need_no_recursion(formulas):
    formula = "a=" + "({" * 5000 + "x" + "})" * 5000
    assert formulas(f"$${formula}$$") == [formula]


def test_a_run_of_row_breaks(formulas):
    assert formulas("$$a=" + r"\\" * 20_000 + "b$$") == ["a=b"]


def test_a_package_gives_its_macros_and_is_not_run(formulas, tmp_path):
    (tmp_path / "journal.sty").write_text(r"\def\again{\again} \again \def\m{\mu} \def\m@inner{x}")
    assert formulas(r"\usepackage{journal} $\m=1$") == [r"\mu=1"]


def test_a_refusal_names_the_path_of_the_file(tmp_path):
    (tmp_path / "main.tex").write_text(r"\input{part}")
    (tmp_path / "part.tex").write_text("\n" + r"\def\a{x\a} \a")
    with pytest.raises(InputError) as refusal:
        read_document(tmp_path / "main.tex")
    assert str(refusal.value).startswith(f"{tmp_path / 'part.tex'}:2: ")


@pytest.mark.parametrize(
    ("part", "message"),
    [("{{< include missing.md >}}\n" * 600, "input files"), ("`a` " * 26_000, "code in Markdown")],
    ids=["includes", "code"],
)
def test_limits_count_over_all_the_files_of_markdown(tmp_path, part, message):
    (tmp_path / "part.md").write_text(part)
    (tmp_path / "p.qmd").write_text("{{< include part.md >}}\n" * 2)
    with pytest.raises(InputError, match=f"limit on {message}"):
        read_document(tmp_path / "p.qmd")
