"""Findings as JSON, and back. `checks/schemas/findings.schema.json` describes the format."""

import json
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from types import UnionType
from typing import Any, get_args, get_origin, get_type_hints

from checks.findings import Finding, PaperFindings, Verdict
from derive.errors import InputError

SCHEMA = 1
_KINDS = {str: "a string", int: "an integer", bool: "true or false"}
_hints = cache(get_type_hints)


def finding_to_json(finding: Finding) -> dict[str, Any]:
    """One claim as plain data, with its label and verdict first. A number that is not finite becomes null."""
    return dict.fromkeys(("label", "part", "lines", "verdict")) | _plain(finding)


def finding_from_json(data: object, place: str = "claim") -> Finding:
    """The inverse of `finding_to_json`. Unknown keys are ignored, so that later versions may add some."""
    finding: Finding = _build(Finding, data, place)
    return finding


def paper_to_json(paper: PaperFindings) -> dict[str, Any]:
    """One paper as plain data, with the number of claims that got each verdict."""
    counts = Counter(claim.verdict for claim in paper.claims)
    data = {field.name: _plain(getattr(paper, field.name)) for field in fields(paper) if field.name != "claims"}
    summary = {verdict.value: counts[verdict] for verdict in Verdict}
    return data | {"summary": summary, "claims": [finding_to_json(claim) for claim in paper.claims]}


def json_chunks(papers: Iterable[PaperFindings]) -> Iterator[str]:
    """The JSON text of `papers` piece by piece, so that an archive is never held in memory.

    Nothing is produced before the first paper is, so a run that fails at once prints nothing.
    """
    opening = f'{{"schema": {SCHEMA}, "generator": "eqaudit", "papers": [\n'
    started = False
    for paper in papers:
        yield (",\n" if started else opening) + json.dumps(paper_to_json(paper), indent=1, allow_nan=False)
        started = True
    yield ("\n" if started else opening) + "]}\n"


def papers_from_json(text: str | bytes, place: str) -> tuple[PaperFindings, ...]:
    """Read what `json_chunks` wrote. `place` names the file in messages."""
    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"{place}:{error.lineno}: not JSON: {error.msg}") from None
    except UnicodeDecodeError as error:
        raise InputError(f"{place}: byte {error.start} is not Unicode. Save the file as UTF-8.") from None
    except (RecursionError, ValueError):
        raise InputError(f"{place}: the JSON is nested too deeply or holds too long a number") from None
    if not isinstance(data, dict) or "papers" not in data:
        raise InputError(f'{place}: not findings: there is no "papers" key. `eqaudit audit --json` writes findings.')
    if data.get("schema") != SCHEMA:
        raise InputError(f'{place}: "schema" is {data.get("schema")!r}, and this eqaudit reads schema {SCHEMA}')
    return tuple(_build(tuple[PaperFindings, ...], data["papers"], f"{place}: papers"))


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return value.value if isinstance(value, Verdict) else value


def _build(kind: Any, value: Any, place: str) -> Any:
    """`value` as an instance of the annotation `kind`."""
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is UnionType:
        return None if value is None else _build(arguments[0], value, place)
    if origin is tuple:
        _expect(isinstance(value, list), "a list", place)
        _expect(arguments[-1] is ... or len(value) == len(arguments), f"{len(arguments)} items", place)
        return tuple(_build(arguments[0], item, f"{place}[{index}]") for index, item in enumerate(value))
    if origin is dict:
        _expect(isinstance(value, dict), "an object", place)
        return {key: _build(arguments[1], item, f"{place}.{key}") for key, item in value.items()}
    if is_dataclass(kind):
        return _build_record(kind, value, place)
    if kind is Verdict:
        _expect(value in list(Verdict), f"one of {', '.join(Verdict)}", place)
        return Verdict(value)
    if kind is float:
        _expect(value is None or type(value) is float or (type(value) is int and abs(value) < 1e308), "a number", place)
        return math.nan if value is None else float(value)
    _expect(type(value) is kind, _KINDS[kind], place)
    return value


def _build_record(kind: Any, value: Any, place: str) -> Any:
    _expect(isinstance(value, dict), "an object", place)
    members = {}
    for field in fields(kind):
        required = field.default is MISSING and field.default_factory is MISSING
        _expect(field.name in value or not required, f'the key "{field.name}"', place)
        if required or value.get(field.name) is not None:
            members[field.name] = _build(_hints(kind)[field.name], value[field.name], f"{place}.{field.name}")
    return kind(**members)


def _expect(holds: bool, what: str, place: str) -> None:
    if not holds:
        raise InputError(f"{place}: expected {what}")
