"""A faulty audit file gets a message with its line and its cause; a sound one loads in any usual encoding."""

import json
import tomllib
from pathlib import Path

import jsonschema
import pytest

from checks.auditfile.schema import PUBLISHED, schema_text
from checks.claims.kinds import KINDS
from checks.findings import Finding, Verdict
from checks.targets import BUNDLED, load_audit, load_models, resolve_target
from derive.errors import InputError

ROOT = Path(__file__).parents[3]
FILE = r"""schema = 1
[family]
density = '\theta e^{-\theta x}'
unknown = ['\theta']
[notation]
T = '\sum_{i=1}^n x_i'
[priors.gamma]
density = '\theta^{a-1} e^{-b \theta}'

[[claim]]
label = "1"
printed = '''
  \frac{1}{\theta}'''
is = "mean"

[[claim]]
label = "2"
printed = '\frac{n + a}{b + T}'
is = "posterior mean"
prior = "gamma"
"""


def load(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "paper.toml"
    path.write_bytes(text.encode(encoding))
    return load_audit(path)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("schema = 1", "schema = 2", 1, "reads schema = 1"),
        ("schema = 1", "", 1, "begins with"),
        ('"posterior mean"', '"posterior meen"', 19, "Did you mean 'posterior mean'"),
        ('prior = "gamma"', 'priour = "gamma"', 20, "Did you mean 'prior'"),
        ('prior = "gamma"', 'prior = "gama"', 20, "Did you mean 'gamma'"),
        ('prior = "gamma"', 'case = "a"', 20, "no case 'a'"),
        ('prior = "gamma"', 'using = ["7"]', 20, "no label '7'"),
        ('prior = "gamma"', "order = 2", 20, "no use for the key 'order'"),
        ('prior = "gamma"', "given = ['a >']", 20, "cannot read given"),
        ('"posterior mean"', '"moment"', 19, "needs the key 'order'"),
        ('"posterior mean"', '"bayes estimator"\nloss = "linex"', 20, "'linex:c'"),
        ('"posterior mean"', '"wald root"', 19, "needs test"),
        ('label = "2"\n', "", 16, "needs the key 'label'"),
        (r"'\frac{n + a}{b + T}'", r'"\frac{n + a}{b + T}"', 18, "single quotes"),
        (r"'\sum_{i=1}^n x_i'", r'"\sum_{i=1}^n x_i"', 6, "single quotes"),
        (r"e^{-\theta x}'", r"e^{-\theta x'", 3, "cannot read density"),
        (r"e^{-\theta x}'", r"e^{-\theta y}'", 3, "does not hold the variable"),
        (r"['\theta']", r"['\lambda']", 4, "has no symbol"),
        (r"unknown = ['\theta']", "cdf = 'x'", 2, "exactly one"),
        (r"unknown = ['\theta']", "support = [0]", 4, "list of 2"),
        (r"[priors.gamma]", "[priors]", 8, "must be a table"),
        (r"x}'" + "\nunknown", r"x z}'" + "\n[notation.z]\nis = 'nothing'\n#", 5, "unknown kind"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, old, new, line, cause):
    with pytest.raises(InputError) as error:
        load(tmp_path, FILE.replace(old, new))
    assert f"paper.toml:{line}: " in str(error.value)
    assert cause in str(error.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings_and_line_ends_change_nothing(tmp_path, encoding):
    text = "# Société\n" + FILE
    saved = load(tmp_path, text.replace("\n", "\r\n"), encoding)
    assert [claim.fingerprint for claim in saved.claims] == [claim.fingerprint for claim in load(tmp_path, text).claims]


def test_an_unreadable_formula_is_a_finding_with_its_line(tmp_path):
    audit = load(tmp_path, FILE.replace("{b + T}", "{b + T"))
    first, second = audit.conclude([claim.judge() for claim in audit.claims])
    assert (first.verdict, second.verdict) == ("proved", "unreadable")
    assert "paper.toml:18: " in second.reason


def test_a_circular_definition_costs_only_the_claims_that_use_it(tmp_path):
    first, second = (claim.judge() for claim in load(tmp_path, FILE.replace(" x_i'", " x_i T'")).claims)
    assert (first.verdict, second.verdict) == ("proved", "undecided")
    assert "in terms of itself" in second.reason


@pytest.mark.parametrize(
    ("old", "new", "changed"),
    [
        ("{b + T}", "{b - T}", [False, True]),
        (r"\frac{1}{\theta}", r"\frac{2}{\theta}", [True, False]),
        ("[notation]", "\n\n# moved down\n[notation]\nunused = 'y^2'", [False, False]),
        (r"-\theta x}", r"-x \theta}", [True, True]),
    ],
)
def test_a_fingerprint_changes_only_with_what_the_claim_depends_on(tmp_path, old, new, changed):
    pairs = zip(load(tmp_path, FILE).claims, load(tmp_path, FILE.replace(old, new)).claims, strict=True)
    assert [before.fingerprint != after.fingerprint for before, after in pairs] == changed


@pytest.mark.parametrize(("new", "changed"), [("{n+a-1} e", ["3", "4", "5"]), ("{n + a} e", ["3"])])
def test_a_refutation_depends_on_its_possible_causes_but_not_on_their_spacing(tmp_path, new, changed):
    text = (ROOT / "examples" / "lomax.toml").read_text()
    before, after = load(tmp_path, text), load(tmp_path, text.replace("{n+a} e", new))
    refutation = Finding(Verdict.REFUTED, "")
    assert changed == [
        old.blank.label
        for old, edited in zip(before.claims, after.claims, strict=True)
        if old.fingerprint != edited.fingerprint or not after.sources.issuperset(old.consulted(refutation))
    ]


def test_there_is_a_model_for_each_prior():
    assert list(load_models(resolve_target("abu-salih"))) == [
        "truncated_power",
        "exponential",
        "inverted_gamma",
        "quasi",
    ]


def test_a_misspelt_paper_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean 'abu-salih'"):
        resolve_target("abusalih")


def test_the_published_schema_is_current():
    assert PUBLISHED.read_text() == schema_text(), "run: python -m checks.auditfile.schema"


def test_the_schema_takes_every_shipped_file_and_refuses_a_wrong_key():
    validator = jsonschema.Draft202012Validator(json.loads(PUBLISHED.read_text()))
    for path in (*map(resolve_target, BUNDLED), ROOT / "tests/samples/audit-v1.toml", ROOT / "examples/lomax.toml"):
        validator.validate(tomllib.loads(path.read_text("utf-8")))
    assert not validator.is_valid(tomllib.loads(FILE.replace("printed", "prnted")))


def test_the_manual_names_every_kind():
    manual = (ROOT / "docs" / "audit-files.md").read_text("utf-8")
    assert [name for name in KINDS if f"`{name}`" not in manual] == []
