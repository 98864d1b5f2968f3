"""What a report says and in which order, whatever its format."""

import pytest
import sympy as sp

from checks.findings import Cell, Finding, PaperFindings, ShownStep, Table, Verdict
from checks.latex.printer import to_latex
from reports.erratum import cell_corrections, corrected
from reports.layout import lay_out
from reports.notation import explained
from reports.summary import by_reason, caveat
from reports.tables import statuses
from reports.wording import cited, first_sentence, named_causes

a, b, x = sp.symbols("a b x")


def laid_out(*claims):
    return lay_out(PaperFindings("paper", claims=claims))


def refuted(label, *causes, scan_fault=False):
    return Finding(Verdict.REFUTED, "", label, follows_from=causes, scan_fault=scan_fault)


def names(entries):
    return [entry.name for entry in entries]


def test_sure_errors_come_first_and_the_others_are_counted():
    layout = laid_out(refuted("1", scan_fault=True), refuted("2"), refuted("3", "2"))
    assert names(layout.errors) == ["(2)", "(1)"]
    assert caveat(layout) == "Of those refuted, 1 follows from another and 1 may be only a fault of the scan."
    assert caveat(laid_out(refuted("1"))) == ""


def test_the_erratum_leaves_out_what_follows_only_from_a_scans_fault():
    claims = refuted("1", scan_fault=True), refuted("2"), refuted("3", "1"), refuted("4", "3"), refuted("5", "1", "2")
    assert list(map(names, corrected(laid_out(*claims)))) == [["(2)"], ["(5)"]]


def test_the_summary_says_why_claims_were_not_checked_if_that_is_brief():
    def reasons(*texts):
        return by_reason(laid_out(*(Finding(Verdict.UNDECIDED, text) for text in texts)).unchecked)

    assert list(reasons("No $w$. Try 1.", "No $w$. Try 2.", "Lost.")) == ["No $w$.", "Lost."]
    assert list(reasons(*"abcdefg")) == [""]


@pytest.mark.parametrize("first", ["It is 1.5, not $2. A$.", "See e.g. Wald.", "It fails at (3.1)."])
def test_a_sentence_ends_at_its_own_full_stop(first):
    assert first_sentence(f"{first} The rest.") == first_sentence(first) == first


def test_labels_are_cited_so_that_they_cannot_be_misread():
    labels = ["2.3", "moments", "eq:cdf", "Appendix", "Table 1", "after 2.3"]
    assert list(map(cited, labels)) == ["(2.3)", "(moments)", "(eq:cdf)", "Appendix", "Table 1", "after (2.3)"]
    assert named_causes(refuted("9", "after (1)", "2")) == "(2) and the formula after (1)"


def test_shared_steps_are_cited_exactly():
    derivations = ("abcd", "abcd", "abc", "abx")
    layout = laid_out(*(Finding(Verdict.PROVED, "", steps=tuple(map(ShownStep, steps))) for steps in derivations))
    cited_as = [entry.shared_steps for entry in layout.holding[1:]]
    assert cited_as == ["As for", "As steps 1 to 3 of", "Steps 1 and 2 are as for"]


def test_an_entry_does_not_repeat_itself():
    hinted = Finding(Verdict.UNDECIDED, "", derived="a + b", hint="As the mean, it would be $a + b$.")
    layout = laid_out(hinted, Finding(Verdict.DEFINITION, "It defines $a$.", claim="the definition of $a$"))
    assert layout.unchecked[0].hint == "As the mean, it would be the derived form."
    assert layout.definitions[0].reason == ""


@pytest.mark.parametrize(
    ("function", "name"),
    [
        (sp.betainc_regularized(a, b, 0, x / 2), "regularised incomplete beta"),
        (sp.betainc(a, b, 0, x), "the incomplete beta"),
        (sp.lowergamma(a, x), "lower incomplete gamma"),
        (sp.besselk(a + 1, x), "Bessel"),
        (sp.polygamma(1, x), "digamma"),
    ],
)
def test_a_function_is_explained_unless_the_paper_uses_it(function, name):
    formula = to_latex(function)
    assert name in explained([formula], laid_out().foreign)
    assert explained([formula], laid_out(Finding(Verdict.PROVED, "", printed=formula)).foreign) == ""


def test_a_product_is_not_taken_for_a_function():
    products = [to_latex(sp.Symbol(name) * (x + 1)) for name in (r"\gamma", r"\psi", "K_1")]
    assert explained(products, laid_out().foreign) == ""


def test_every_cell_that_differs_is_marked_and_the_faulty_ones_are_corrected_briefly():
    cells = Cell(".1", ".2", "rounding"), Cell("3", "4", "misprint"), *(Cell(v, status="impossible") for v in "56")
    table = Table("", ("$n$", "mean"), tuple((Cell(str(n)), cell) for n, cell in enumerate(cells, 10)))
    assert statuses(table) == ["rounding", "misprint", "impossible"]
    assert cell_corrections(table) == [
        "In row $n$ = 11, column mean, for 3 read 4.",
        "The values 5 and 6 should be recomputed.",
    ]
