"""The JSON Schema of audit files. `python -m checks.auditfile.schema` writes it to `checks/schemas/`."""

import json
from pathlib import Path

from checks.auditfile.keys import FILE, VERSION
from checks.inference.overrides import DOCUMENT_FILE
from numeric.files import write_atomically

PUBLISHED = Path(__file__).parents[1] / "schemas" / "audit-file.schema.json"


def schema_text() -> str:
    """The schema that the loader's own tables of keys imply."""
    schema = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"eqaudit audit file, version {VERSION}",
        "description": "A paper's model, notation and claims; or, with `document`, corrections to an inferred audit.",
        "if": {"required": ["document"]},
        "then": DOCUMENT_FILE.schema,
        "else": FILE.schema,
    }
    return json.dumps(schema, indent=1) + "\n"


if __name__ == "__main__":
    write_atomically(PUBLISHED, schema_text())
