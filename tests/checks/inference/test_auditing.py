"""A document as an audit: what is accounted for, what a rerun repeats, and what a user can correct."""

import tomllib

import pytest

import eqaudit
from checks.findings import Verdict
from checks.targets import load_audit
from derive.errors import InputError

SCORE = r"The score is $$\frac{\partial\ell}{\partial\theta} = \frac{n}{\theta} - W \tag{1}$$"


def test_every_display_gets_a_finding(papers):
    audit = papers.audit("$$a < b$$\n\n$$z = a + b$$\n\n$$x = \\frac{1$$\n\n$$X \\sim N(0, 1)$$\n")
    assert [(claim.blank.lines[0], claim.judge().verdict) for claim in audit.claims] == [
        (1, Verdict.UNDECIDED),
        (3, Verdict.DEFINITION),
        (5, Verdict.UNREADABLE),
        (7, Verdict.DEFINITION),
    ]


def test_document_without_mathematics_says_so(papers):
    audit = papers.audit("Only words.")
    assert not audit.claims
    assert "no equations" in audit.notes[0]


def test_fingerprints_change_only_with_what_a_claim_uses(papers):
    def prints(text):
        return {claim.blank.label: claim.fingerprint for claim in papers.audit(text).claims}

    text = papers.sample + "\n" + SCORE.replace("W", "T")
    before, moved = prints(text), prints("A new first paragraph.\n\n" + text)
    edited, redefined = prints(text.replace("- T", "+ T")), prints(text.replace("1+1/x_i", "2+1/x_i"))
    assert moved == before
    assert [label for label in before if edited[label] != before[label]] == ["1"]
    assert redefined["1"] != before["1"]


def test_impossible_cell_of_a_simulation_table(papers):
    table = "| n | Bias | MSE |\n|---|---|---|\n| 10 | 0.50 | 0.10 |\n| 20 | 0.10 | 0.02 |\n"
    (finding,) = [claim.judge() for claim in papers.audit(table).claims]
    assert finding.verdict is Verdict.REFUTED
    assert [row[2].status for row in finding.tables[0].rows] == ["impossible", ""]


def test_added_definition_settles_a_claim(papers):
    assert papers.finding(papers.sample + SCORE).verdict is Verdict.UNDECIDED
    notation = "[notation]\nW = '\\sum_{i=1}^n \\log(1+1/x_i)'"
    assert papers.finding(papers.sample + SCORE, corrections=notation).verdict is Verdict.PROVED


def test_corrected_binding_is_sure(papers):
    text = papers.model + r"Next, $$w(x) = \frac{\theta}{x(2+x)} \tag{1}$$"
    assert papers.finding(text).verdict is Verdict.DEFINITION
    claim = '[[claim]]\nlabel = "1"\nis = "reversed hazard"'
    assert papers.finding(text, corrections=claim).verdict is Verdict.REFUTED


def test_supplied_family_is_the_model(papers):
    family = "[family]\ndensity = '\\theta e^{-\\theta x}'"
    assert papers.finding(r"So $$E(X) = 1/\theta \tag{1}$$", corrections=family).verdict is Verdict.PROVED


def test_unknown_kind_names_its_line(papers):
    with pytest.raises(InputError, match=r"paper\.toml:5: .*hazard"):
        papers.audit(papers.model, '[[claim]]\nlabel = "f"\nis = "hazzard"')


def test_untouched_init_file_changes_nothing(papers, tmp_path):
    plain = papers.audit(papers.bayes + r"$$f'(x) = g'''(x)$$")
    file = eqaudit.init(papers.path, tmp_path / "elsewhere" / "audit.toml")
    assert tomllib.loads(file.read_text())["claim"][0]["is"] == "cdf"
    again = load_audit(file)
    assert [claim.fingerprint for claim in again.claims] == [claim.fingerprint for claim in plain.claims]
    assert again.notes == plain.notes


def test_init_keeps_a_users_edits(papers):
    papers.audit(papers.model)
    file = eqaudit.init(papers.path)
    file.write_text(edited := file.read_text() + "# mine\n")
    with pytest.raises(InputError, match="--force"):
        eqaudit.init(papers.path)
    assert file.read_text() == edited
    assert eqaudit.init(papers.path, force=True).read_text() != edited


def outlasting(papers, text, old, new):
    """The labels of the findings that stay in the cache after an edit."""
    before = papers.audit(text).claims
    consulted = [set(claim.consulted(claim.judge())) for claim in before]
    after = papers.audit(text.replace(old, new))
    kept = {claim.fingerprint for claim in after.claims}
    pairs = zip(before, consulted, strict=True)
    return {claim.blank.label for claim, used in pairs if claim.fingerprint in kept and used <= after.sources} - {""}


def test_finding_that_holds_outlasts_an_edit_to_another_model(papers):
    second = r"The density is $$f(x) = \theta e^{-\theta x}.$$ The hazard function is $$h(x) = \theta. \tag{1}$$"
    text = f"{papers.model}\n## Another model\n\n{second}"
    assert "1" in outlasting(papers, text, r"\theta+1", r"\theta+2")
    assert "1" not in outlasting(papers, text, r"e^{-\theta x}", r"e^{-2\theta x}")


@pytest.mark.parametrize(
    ("old", "new", "kept"),
    [
        (r"\frac{n+a}{b+T}", r"\frac{n+a+1}{b+T}", "F f l p post var"),
        (r"\theta^{n+a-1}", r"\theta^{n+a}", "F f l p"),
        (r"\theta^{a-1}", r"\theta^{a}", "F f l"),
        (r"\theta^{a-1}", r"\theta^{a - 1}\,", "F f l post mean var"),
        (r"{(1+x)^{\theta+1}}", r"{(1+x)^{\theta+2}}", "p"),
    ],
)
def test_an_edit_costs_the_findings_that_consulted_the_equation(papers, old, new, kept):
    text = papers.bayes + (
        r"The posterior is $$\pi(\theta|x) \propto \theta^{n+a-1}e^{-(b+T)\theta}. \tag{post}$$ "
        r"Under squared error loss the Bayes estimator is $$\hat{\theta}_B = \frac{n+a}{b+T}. \tag{mean}$$ "
        r"The posterior variance is $$\mathrm{Var}(\theta|x) = \frac{n+a}{(b+T)^2}. \tag{var}$$"
    )
    assert outlasting(papers, text, old, new) == set(kept.split())
