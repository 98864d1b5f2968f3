import json
import math
from dataclasses import fields
from pathlib import Path

import jsonschema
import pytest

import checks
from checks import findings
from checks.findings import Curve, Finding, Plot, Verdict
from checks.findings_json import finding_from_json, finding_to_json, json_chunks, papers_from_json
from derive.errors import InputError

SAMPLE = (Path(__file__).parents[1] / "samples" / "findings-v1.json").read_text()
SCHEMA = json.loads((Path(checks.__file__).parent / "schemas" / "findings.schema.json").read_text())


def holds_all_of(new, old):
    if isinstance(old, dict):
        return all(key in new and holds_all_of(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds_all_of, new, old))
    return new == old


def test_the_version_1_sample_is_read_and_written_without_loss():
    written = json.loads("".join(json_chunks(papers_from_json(SAMPLE, "sample"))))
    assert holds_all_of(written, json.loads(SAMPLE))
    jsonschema.validate(written, SCHEMA)
    jsonschema.validate(json.loads(SAMPLE), SCHEMA)


@pytest.mark.parametrize(
    ("definition", "record"),
    {
        "paper": findings.PaperFindings,
        "claim": Finding,
        "edit": findings.Edit,
        "counterexample": findings.Counterexample,
        "step": findings.ShownStep,
        "table": findings.Table,
        "cell": findings.Cell,
        "plot": Plot,
        "curve": Curve,
    }.items(),
)
def test_the_schema_describes_every_field(definition, record):
    assert set(SCHEMA["$defs"][definition]["properties"]) - {"summary"} == {field.name for field in fields(record)}


def test_a_number_that_is_not_finite_is_null():
    plot = Plot("", "", "", (Curve("", (1.0, 2.0), (math.inf, math.nan)),))
    data = finding_to_json(Finding(Verdict.AGREES, "", plots=(plot,)))
    assert data["plots"][0]["curves"][0]["y"] == [None, None]
    assert math.isnan(finding_from_json(data).plots[0].curves[0].y[0])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{\n oops", "f.json:2: not JSON"),
        ("[" * 100_000, "nested too deeply"),
        ('"é"'.encode("cp1252"), "Save the file as UTF-8"),
        ("[]", 'no "papers" key'),
        ('{"schema": 2, "papers": []}', "reads schema 1"),
        (SAMPLE.replace('"proved",', '"true",'), r"papers\[0\].claims\[3\].verdict: expected one of proved"),
        (SAMPLE.replace('"reason"', '"why"'), r'claims\[0\]: expected the key "reason"'),
        (SAMPLE.replace('"label": "1"', '"label": 1'), "label: expected a string"),
    ],
    ids=range(8),
)
def test_bad_findings_are_named_by_place(text, message):
    with pytest.raises(InputError, match=message):
        papers_from_json(text, "f.json")
