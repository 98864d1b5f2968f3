"""From TOML to a checked `AuditFile`."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from checks.auditfile.contents import AuditFile, Options, Quantity, Statement, merged
from checks.auditfile.entries import Entry, suggestion
from checks.auditfile.keys import ARGUMENTS, FILE, TABULAR, VERSION
from checks.auditfile.values import Reading
from checks.claims.kinds import KINDS, check_options
from checks.latex.vocabulary import FUNCTIONS

_FORMS = ("name", "density", "cdf", "survival")
_WORD = re.compile(r"[A-Z][A-Za-z]+(?=\s*($|[_^(\[]))")


def audit_file(top: Entry) -> AuditFile:
    """Check every key and every cross-reference. Raises InputError with the file, the line and the cause."""
    version = top.get("schema")
    if version is None:
        raise top.fail(f"an audit file begins with the line: schema = {VERSION}")
    if version.value != VERSION:
        raise version.fail(f"this eqaudit reads schema = {VERSION}, not {version.value!r}")
    contents = FILE.read(Reading(top, _words(top)))
    families = {**({"": contents["family"]} if "family" in contents else {}), **contents.get("families", {})}
    families = {name: _without_title(family) for name, family in families.items()}
    priors = {name: _without_title(prior) for name, prior in contents.get("priors", {}).items()}
    for name, family in families.items():
        _check_one_form(family, top["families"][name] if name else top["family"], _FORMS)
    for name, prior in priors.items():
        _check_one_form(prior, top["priors"][name], _FORMS[:2])
    shared = {key: contents[key] for key in ("notation", "given", "functions") if key in contents}
    entries = top["claim"].entries() if "claim" in contents else []
    claims = enumerate(zip(contents.get("claim", ()), entries, strict=True))
    statements = tuple(_statement(own, entry, k, shared, contents.get("cases", {})) for k, (own, entry) in claims)
    name = contents.get("id", Path(top.source.name).stem)
    file = AuditFile(name, contents.get("title", name), contents.get("notes", ()), families, priors, shared, statements)
    for statement in statements:
        _check_references(statement, file)
        _check_tables(statement)
    return file


def _words(top: Entry) -> frozenset[str]:
    """Keys of the notation such as MSE, which would otherwise be read as products."""
    notation = top.get("notation")
    found = (_WORD.match(key) for key, _ in notation.items()) if notation else ()
    return frozenset(word[0] for word in found if word and f"\\{word[0]}" not in FUNCTIONS)


def _without_title(law: Options) -> Options:
    """A family or a prior may be copied whole from the paper, as `f(x) = ..., x > 0`."""
    for form in law.keys() & _FORMS[1:]:
        formula, conditions = law[form].without_conditions()
        side = formula.node.children[-1] if formula.node.ops in (("=",), ("propto",)) else formula.node
        law = merged(
            law, {form: replace(formula, text=formula.text[side.start : side.end], end=None), "given": conditions}
        )
    return law


def _check_one_form(options: Options, entry: Entry, forms: tuple[str, ...]) -> None:
    if sum(form in options for form in forms) != 1:
        raise entry.fail(f"{entry.name} needs exactly one of the keys {', '.join(forms)}")


def _statement(own: Options, entry: Entry, position: int, shared: Options, cases: Mapping[str, Options]) -> Statement:
    kind = KINDS[own["is"]]
    for name in own.get("case", ()):
        _check_name(name, cases, "case", entry["case"])
    options = merged(shared, *(cases[name] for name in own.get("case", ())), own)
    if "printed" in options:
        printed, conditions = options["printed"].without_conditions()
        options = merged(options, {"printed": printed, **({"given": conditions} if conditions else {})})
    inherited = [key for key in options if key in kind.needs]
    check_options(kind.name, {*(key for key in own if key in ARGUMENTS or key in TABULAR), *inherited}, entry, True)
    if kind.prints_formula:
        _ = entry["printed"]
    label, part, printed = options.pop("label").strip(), options.pop("part", None), options.pop("printed", None)
    del options["is"]
    options.pop("case", None)
    label = label[1:-1] if re.fullmatch(r"\([^()]+\)", label) else label
    return Statement(label, part, printed, kind.name, options, position, entry)


def _check_name(name: str, known: Iterable[str], what: str, entry: Entry) -> None:
    names = [each for each in known if each]
    if name not in names:
        raise entry.fail(f"there is no {what} {name!r}. {suggestion(name, names)}")


def _named_priors(options: Options) -> Iterator[str]:
    quantities = (value.options for value in options.get("notation", {}).values() if isinstance(value, Quantity))
    return (each["prior"] for each in (options, *quantities) if "prior" in each)


def _check_references(statement: Statement, file: AuditFile) -> None:
    options, entry, kind = statement.options, statement.entry, KINDS[statement.kind]
    for family in filter(None, (options.get("family"), options.get("test", {}).get("second"))):
        _check_name(family, file.families, "family", entry.get("family") or entry)
    for prior in _named_priors(options):
        _check_name(prior, file.priors, "prior", entry.get("prior") or entry)
    for label in options.get("using", ()):
        _check_name(
            label, (other.label for other in file.statements if other is not statement), "label", entry["using"]
        )
    if "family" in kind.setting and options.get("family", "") not in file.families:
        raise entry["is"].fail(f"a claim that is {kind.name!r} needs the table [family]")
    if "prior" in kind.setting and "prior" not in options and len(file.priors) != 1:
        advice = f"Add prior = one of: {', '.join(file.priors)}" if file.priors else "Add a table [priors.NAME]"
        raise entry["is"].fail(f"a claim that is {kind.name!r} needs a prior. {advice}")
    if "test" in kind.setting and "test" not in options:
        raise entry["is"].fail(f"a claim that is {kind.name!r} needs test = {{ null = ..., alternative = ... }}")


def _check_tables(statement: Statement) -> None:
    """Every row must be as long as its headings say."""
    options, entry = statement.options, statement.entry
    if statement.kind == "table":
        inputs, count = len(options["inputs"]), len(options["columns"])
        if len(options.get("headings", options["columns"])) != count:
            raise entry.fail(f"headings must have one item for each of the {count} columns")
        for number, row in enumerate(options["rows"], start=1):
            if len(row) != inputs + count or "-" in row[:inputs]:
                cause = f"row {number} must have {inputs} inputs and {count} values, and it is: {' '.join(row)}"
                raise (entry.get("rows") or entry).fail(cause)
    for estimator in options["estimators"] if statement.kind == "simulation table" else ():
        rows = [estimator[key] for key in ("mean", "bias", "mse") if key in estimator]
        if len(rows) != 2 or any(len(row) != len(options["sizes"]) or r"\infty" in row for row in rows):
            raise entry.fail(
                f"the estimator {estimator['name']} needs mse, and mean or bias, with a number for each size"
            )
