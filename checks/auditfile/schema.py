"""The JSON Schema of audit files. `python -m checks.auditfile.schema` writes it to `checks/schemas/`."""

import json
from pathlib import Path
from typing import Any

from checks.auditfile import keys
from checks.inference.overrides import DOCUMENT_FILE
from numeric.files import write_atomically

PUBLISHED = Path(__file__).parents[1] / "schemas" / "audit-file.schema.json"


SHARED = {"text": keys.TEXT, "meaning": keys.MEANING, "sampling": keys.SAMPLING, "family": keys.FAMILY, "row": keys.ROW}


def _referring(part: Any, top: bool = False) -> Any:
    """The schema, with a reference in place of each part that is shared."""
    if isinstance(part, list):
        return [_referring(item) for item in part]
    if not isinstance(part, dict):
        return part
    rules = {key: value for key, value in part.items() if key != "description"}
    for name, shape in SHARED.items():
        if not top and rules == {key: value for key, value in shape.schema.items() if key != "description"}:
            return {**{key: part[key] for key in part.keys() - rules.keys()}, "$ref": f"#/$defs/{name}"}
    return {key: _referring(value) for key, value in part.items()}


def schema_text() -> str:
    """The schema that the loader's own tables of keys imply."""
    schema = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"eqaudit audit file, version {keys.VERSION}",
        "description": "A paper's model, notation and claims; or, with `document`, corrections to an inferred audit.",
        "if": {"required": ["document"]},
        "then": _referring(DOCUMENT_FILE.schema),
        "else": _referring(keys.FILE.schema),
        "$defs": {name: _referring(shape.schema, top=True) for name, shape in SHARED.items()},
    }
    return json.dumps(schema, indent=1) + "\n"


if __name__ == "__main__":
    write_atomically(PUBLISHED, schema_text())
