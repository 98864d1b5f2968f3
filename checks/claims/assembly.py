"""From an audit file to an audit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from checks.audit import Audit, Claim
from checks.auditfile.contents import AuditFile, Formula, Statement, merged
from checks.claims.dependence import fingerprint, fingerprint_of_causes
from checks.claims.judging import judge_statement
from checks.claims.kinds import KINDS
from checks.claims.scope import Scope
from checks.claims.titles import piece, title_of
from checks.findings import Finding, Verdict


def model_scopes(file: AuditFile, family: str = "") -> dict[str, Scope]:
    """A scope for a family under each prior, by the prior's name; with no priors, one named ""."""
    chosen = merged(file.shared, {"family": family} if family else {})
    return {name: Scope(file, None, merged(chosen, {"prior": name} if name else {})) for name in file.priors or [""]}


def _in_words(value: object) -> str:
    if isinstance(value, Formula):
        return f"${value.text}$"
    return ", ".join(_in_words(item) for item in value if item) if isinstance(value, tuple) else str(value)


def summary_of(statement: Statement, file: AuditFile) -> str:
    """What the claim is taken to be, in words."""
    kind, options = KINDS[statement.kind], statement.options
    unknown = _in_words(file.families.get(options.get("family", ""), {}).get("unknown", ())) or "the parameter"
    title = title_of(statement)
    unstated = {
        "of": "the variable" if kind.name in ("mean", "variance") else unknown,
        "by": unknown,
        "loss": "squared",
        "point": "its argument",
        "title": _in_words(piece(statement.printed, title)) if title and statement.printed else "the notation",
    }
    stated = {key: _in_words(options[key]) for key in (*kind.needs, *kind.takes) if key in options}
    if "loss" in stated:
        name, constant = options["loss"]
        stated["loss"] = f"{name} (${constant.text}$)" if constant else name
    text = kind.summary.format_map({**unstated, **stated})
    if "prior" in options and "prior" in kind.setting:
        text += f", under the {options['prior'].replace('_', ' ').removesuffix(' prior')} prior"
    values = ((name, value) for name, value in options.get("at", {}).items() if isinstance(value, Formula))
    settings = [f"${name.text} = {value.text}$" for name, value in values]
    settings += [rf"${name.text} \to {value.text}$" for name, value in options.get("limit", {}).items()]
    settings += [options["monotone"]] if "monotone" in options else []
    return f"{text} ({', '.join(settings)})" if settings else text


def _judged(file: AuditFile, statement: Statement, blank: Finding) -> Finding:
    found = judge_statement(file, statement)
    reason = f"{found.reason} {blank.binding}".strip() if not KINDS[statement.kind].prints_formula else found.reason
    shared = {key: getattr(blank, key) for key in ("label", "part", "printed", "claim")}
    return replace(found, reason=reason, binding=blank.binding if reason == found.reason else "", **shared)


def claim_of(file: AuditFile, statement: Statement) -> Claim:
    """The statement, ready to be judged."""
    blank = Finding(
        Verdict.UNDECIDED,
        "",
        statement.label,
        statement.part,
        printed=statement.printed.text if statement.printed else "",
        claim=summary_of(statement, file),
        binding=statement.options.get("note", ""),
    )
    judge, consulted = partial(_judged, file, statement, blank), partial(_consulted, file, statement)
    return Claim(blank, fingerprint(file, statement), judge, consulted)


def _consulted(file: AuditFile, statement: Statement, found: Finding) -> list[str]:
    return [fingerprint_of_causes(file, statement)] if found.verdict is Verdict.REFUTED else []


def _located(file: AuditFile, findings: Sequence[Finding]) -> list[Finding]:
    """A formula that cannot be read is given its line here, since a cached finding must not hold one."""
    return [
        replace(finding, reason=f"{statement.printed.entry.place}: {finding.reason}")
        if finding.verdict is Verdict.UNREADABLE and statement.printed and KINDS[statement.kind].prints_formula
        else finding
        for statement, finding in zip(file.statements, findings, strict=True)
    ]


def assemble(file: AuditFile) -> Audit:
    """The audit. The models are read now, so that a fault in one is reported once, as a fault of the file."""
    for family in file.families:
        for scope in model_scopes(file, family).values() if not family else [Scope(file, None, {"family": family})]:
            _ = scope.setting
    claims = tuple(claim_of(file, statement) for statement in file.statements)
    sources = frozenset(fingerprint_of_causes(file, statement) for statement in file.statements)
    return Audit(file.id, file.title, claims, file.notes, partial(_located, file), sources)
