import io

import pytest

from checks.findings import Edit, Finding, PaperFindings, Verdict
from reports.quoting import gist
from reports.terminal import open_console, show_finding, show_paper
from reports.wording import errors_in_order


def shown(show, subject, **options):
    stream = io.StringIO()
    show(subject, open_console(stream), **options)
    return stream.getvalue()


def test_each_claim_has_one_line_that_an_editor_can_jump_to(sample):
    lines = shown(show_paper, sample).splitlines()
    assert [line.split(":")[1] for line in lines[1:9]] == ["4", "7", "12", "15", "18", "21", "24", "27"]
    assert lines[3].startswith("results.tex:12: (3)") and lines[3].endswith("{n + b «+ → -» 1}")
    assert "Of 9 claims, 3 hold, 3 are refuted, 2 could not be checked and 1 is a definition." in lines


def test_a_brief_display_has_the_refuted_claims_and_the_count(sample):
    assert len(shown(show_paper, sample, brief=True).splitlines()) == 3 + 1


def test_one_finding_shows_its_counterexample(sample):
    assert "at n = 2, b = 1, μ = 1, x = (1, 2): printed 1, derived 2" in shown(show_finding, sample.claims[2])


def test_nothing_checked_is_said_plainly():
    assert "No equations were found" in shown(show_paper, PaperFindings("a"))
    assert "Nothing could be checked" in shown(show_paper, PaperFindings("a", claims=(Finding(Verdict.UNDECIDED, ""),)))


def test_no_control_character_reaches_the_terminal(hostile):
    text = shown(show_paper, hostile) + shown(show_finding, hostile.claims[0])
    assert text.replace("\n", "").isprintable() and "<U+001B>[2J" in text


def test_causes_come_before_their_consequences():
    causes = {"a": ("b",), "b": ("c",), "c": (), "d": ("e",), "e": ("d",)}
    claims = tuple(Finding(Verdict.REFUTED, "", label, follows_from=cause) for label, cause in causes.items())
    errors, consequences = errors_in_order(PaperFindings("", claims=claims))
    assert [claim.label for claim in errors + consequences] == ["c", "b", "a", "d", "e"]


@pytest.mark.parametrize(
    ("before", "old", "new", "after", "expected"),
    [
        (r"\frac{1}{S + B(", "d", "t", ")}", "for $B(d)$ read $B(t)$"),
        ("y = e^{", "", "-", "x} + 1", "for $e^{x}$ read $e^{-x}$"),
        (r"2 + \left(a ", "+", "-", r" b\right)", "for $a + b$ read $a - b$"),
        ("y = ", "", "2", "x", "insert $2$ before $x$"),
        (r"y = g \tilde{x}", "", "^{-1}", "", r"for $g \tilde{x}$ read $g \tilde{x}^{-1}$"),
        (
            r"y = \frac{1}{a} + \frac{T}{b",
            "",
            "^2",
            "}",
            r"for $\frac{1}{a} + \frac{T}{b}$ read $\frac{1}{a} + \frac{T}{b^2}$",
        ),
        ("y = ", "", "-", rf"\frac{{{'a + ' * 20}b}}{{2}}", "insert $-$ before the fraction"),
        ("y = (a + b)", r" \frac{n}{2}", r"^{\frac{n}{2}}", "", r"the factor $\frac{n}{2}$ should be an exponent"),
        ("e^{a", "} b", " b}", "", "needs 1 change, shown below"),
    ],
)
def test_an_error_is_quoted_with_its_surroundings(before, old, new, after, expected):
    edit = Edit(len(before), len(before + old), old, new)
    finding = Finding(Verdict.REFUTED, "", printed=before + old + after, correction=before + new + after, edits=(edit,))
    assert gist(finding) == expected
