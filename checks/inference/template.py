"""The audit file that `eqaudit init` writes: what was inferred, in the form in which a user corrects it."""

import re
from collections.abc import Iterator
from pathlib import Path

from checks.auditfile.keys import VERSION
from checks.documents.reading import read_document
from checks.inference.outline.equations import Equation
from checks.inference.outline.kinds import KINDS
from checks.inference.outline.paper import Paper
from checks.inference.outline.reader import read_equations
from checks.inference.outline.sample import sample_letter

_INTRODUCTION = """\
# Audit the document through this file with: eqaudit audit {name}
# Whatever you leave out or delete here is still inferred. Write LaTeX between single quotes.
"""
_CLAIM_KEYS = """\
# One entry for each displayed equation; label, line and printed only serve to find it.
# To correct one, set `is`. An `is` behind a # is a guess, and taking the # away confirms it. The kinds are:
{kinds}
# An entry may also have: given = ['a > 1'], of = '\\theta', by = ['\\alpha', '\\beta'], loss = "linex".
"""
_CONTROL = re.compile(r"[\x00-\x1f\x7f]")
COMMENT_WIDTH = 110


def audit_file_text(document: Path, reference: str, name: str) -> str:
    """The text of the audit file `name`, in which the document is called `reference`."""
    paper = Paper(read_equations(read_document(document)))
    lines = [
        _INTRODUCTION.format(name=_one_line(name)),
        f"schema = {VERSION}\ndocument = {_quoted(reference)}\n",
        *_model(paper),
        *_notation(paper),
        _CLAIM_KEYS.format(kinds=_wrapped([*KINDS, "definition", "ignored"])),
        *(_claim(paper, equation) for equation in paper.equations if equation.display and equation.is_equality),
    ]
    return "\n".join(lines)


def _model(paper: Paper) -> Iterator[str]:
    for law in paper.laws:
        parts = ", ".join(f"the {role} in {_one_line(member.title)}" for member, role in law.roles.items())
        yield f"# A distribution of {law.variable} with parameters {', '.join(law.parameters) or 'none'}: {parts}."
    if not paper.laws:
        yield "# No distribution was found in the document."
    yield "# To give the model yourself, fill in these lines. The document's own formulas are then judged against it."
    yield "# [family]\n# density = '\\theta e^{-\\theta x}'\n# variable = 'x'\n# support = ['0', '\\infty']\n"


def _notation(paper: Paper) -> Iterator[str]:
    yield "[notation]\n# A name that the document does not define, such as: T = '\\sum_{i=1}^n x_i'"
    results = (e for e in paper.equations if e.display and paper.kind_of(e) and e not in paper.law_of)
    undefined = {
        key: None
        for equation in results
        for key in paper.glossary.free_keys(equation)
        if (key[0].isupper() or "_" in key)
        and not key.lower().startswith((sample_letter(paper, equation) + "_", r"\hat"))
    }
    yield from (f"# {_quoted(key)} = ''" for key in undefined if key not in paper.parameters)
    yield ""


def _claim(paper: Paper, equation: Equation) -> str:
    statement, kind = equation.statement, paper.kind_of(equation)
    lines = ["[[claim]]", *([f"label = {_quoted(statement.label)}"] if statement.label else [])]
    lines += [f"line = {statement.lines[0]}", f"printed = {_quoted(' '.join(equation.text.split()))}"]
    if kind:
        why = next(binding.why for binding in paper.bindings[equation] if binding.kind == kind)
        lines.append(f'{"" if paper.sure_kind_of(equation) else "# "}is = "{kind}"  # known by {why}')
    else:
        lines.append("# taken as a definition" if equation.head else "# each side is compared with the one before it")
    return "\n".join(lines) + "\n"


def _quoted(text: str) -> str:
    """A TOML string: a literal one where it can be, so that backslashes stay as typed."""
    if _CONTROL.search(text) or "'''" in text or text.endswith("'") or text.startswith("'"):
        escaped = text.replace("\\", "\\\\").replace('"', '\\"')
        return '"' + _CONTROL.sub(lambda match: f"\\u{ord(match[0]):04x}", escaped) + '"'
    return f"'''{text}'''" if "'" in text else f"'{text}'"


def _one_line(text: str) -> str:
    return _CONTROL.sub(" ", text)


def _wrapped(names: list[str]) -> str:
    lines = ["#  "]
    for name in names:
        if len(lines[-1]) + len(name) > COMMENT_WIDTH:
            lines.append("#  ")
        lines[-1] += f" {name},"
    return "\n".join(lines).removesuffix(",") + "."
