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


def test_finding_that_holds_outlasts_an_edit_to_another_model(papers):
    def claim(text):
        return next(claim for claim in papers.audit(text).claims if claim.blank.label == "1")

    second = "\n## Another model\n\n" + (
        r"The density is $$f(x) = \theta e^{-\theta x}.$$ The hazard function is $$h(x) = \theta. \tag{1}$$"
    )
    before = claim(papers.model + second)
    other_model = claim(papers.model.replace(r"\theta+1", r"\theta+2") + second)
    own_model = claim(papers.model + second.replace(r"e^{-\theta x}", r"e^{-2\theta x}"))
    assert before.core.suffices(before.judge())
    assert other_model.fingerprint != before.fingerprint
    assert other_model.core.fingerprint == before.core.fingerprint != own_model.core.fingerprint
