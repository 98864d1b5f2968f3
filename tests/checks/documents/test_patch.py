import shutil
import subprocess
from dataclasses import replace

import pytest

from checks.documents.patch import make_patch
from checks.documents.reading import read_document
from checks.findings import Edit, Finding, Verdict

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="needs git to apply the patch")


def refuted(path, old, new):
    """A finding that mends the last statement that has `old`."""
    statement = [s for s in read_document(path).statements() if old in s.text][-1]
    start = statement.text.rindex(old)
    edits = (Edit(start, start + len(old), old, new),)
    return Finding(Verdict.REFUTED, "", lines=statement.lines, file=statement.file, printed=statement.text, edits=edits)


def apply(path, *findings):
    before = path.read_bytes()
    patch = make_patch(path, findings)
    assert (path.read_bytes(), patch.skipped) == (before, ())
    subprocess.run(["git", "apply", "-"], input=patch.diff, cwd=path.parent, check=True, capture_output=True)


@pytest.mark.parametrize(
    ("source", "old", "new", "expected"),
    [
        ("$$a = b + c$$", "+", "-", "$$a = b - c$$"),
        ("$$a = b$$\n", "b", "2 b", "$$a = 2b$$\n"),
        (r"$a = \alpha(b)$", "(b)", "x(b)", r"$a = \alpha x(b)$"),
        (r"$a = 2x$", "2", r"\beta", r"$a = \beta x$"),
        (r"\def\al{\alpha} $a = \al x$", r"\alpha", r"\beta", r"\def\al{\alpha} $a = \beta x$"),
        (r"\def\p#1{(#1)^2} $a = \p{x+y}$", "+", "-", r"\def\p#1{(#1)^2} $a = \p{x-y}$"),
        ("\\[ a &= b % note\n \\\\ &+ c \\]", "b + c", "b - d", "\\[ a &= b % note\n \\\\ &- d \\]"),
        ("\\[ a &= b \\\\\n &+ c \\]", "b + c", "d", "\\[ a &= d \\\\\n & \\]"),
        ("$$a = b$$\n$$= c$$\n", "c", "d", "$$a = b$$\n$$= d$$\n"),
    ],
)
def test_edits_reach_the_source(tmp_path, source, old, new, expected):
    path = tmp_path / "my paper.tex"
    path.write_text(source)
    apply(path, refuted(path, old, new))
    assert path.read_text() == expected


@pytest.mark.parametrize(
    ("encoding", "word"), [("utf-8-sig", "é"), ("cp1252", "é"), ("utf-16", "é"), ("cp932", "分布の平均")]
)
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_other_bytes_stay(tmp_path, encoding, word, line_end):
    path = tmp_path / "p.tex"
    text = f"{word}\n\n{word} $a=b+c$ and $d=e$\nend".replace("\n", line_end)
    path.write_bytes(text.encode(encoding))
    apply(path, refuted(path, "+", "-"), refuted(path, "e", "e^2"))
    assert path.read_bytes() == text.replace("+", "-").replace("=e", "=e^2").encode(encoding)


def test_an_input_file_is_patched(tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts" / "one.tex").write_text("$a=b$\n")
    (tmp_path / "p.tex").write_text(r"\input{parts/one}")
    apply(tmp_path / "p.tex", refuted(tmp_path / "p.tex", "b", "c"))
    assert (tmp_path / "parts" / "one.tex").read_text() == "$a=c$\n"


@pytest.mark.parametrize(
    ("source", "old", "changes", "reason"),
    [
        (r"\def\p{x+y} $a = \p$", "+", {}, "in the text of a macro"),
        (r"\def\p#1{#1^#1} $a = \p{x}$", "x", {}, "would not read as corrected"),
        ("$a = b$", "b", {"replacement": True}, "no small edit"),
        ("$a = b$ or $a = b$", "b", {}, "not certain"),
    ],
)
def test_what_is_not_sure_is_skipped(tmp_path, source, old, changes, reason):
    path = tmp_path / "p.tex"
    path.write_text(source)
    patch = make_patch(path, [replace(refuted(path, old, "z"), **changes)])
    assert (patch.diff, patch.applied) == (b"", ())
    assert reason in patch.skipped[0][1]
