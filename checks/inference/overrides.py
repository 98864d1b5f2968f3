"""An audit file that names a document: what a user corrects there. The rest is still inferred."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from checks.auditfile.contents import Formula
from checks.auditfile.entries import Entry
from checks.auditfile.keys import GIVEN, RANGE, VERSION
from checks.auditfile.values import FORMULA, TEXT, Reading, choice, named, number, several, table
from checks.documents.document import Statement
from checks.documents.traced import Sources
from checks.inference.outline.bindings import BY_USER, Binding, Strength
from checks.inference.outline.equations import WORDS, Equation, split_sides
from checks.inference.outline.kinds import KINDS
from checks.inference.outline.paper import Paper
from checks.latex.parser import name_key

LAST_LINE = 10**7
_FORMS = {"density": "f", "cdf": "F", "survival": "S"}
_CLAIM = {
    "label": TEXT.meaning("The equation's label."),
    "line": number(1, LAST_LINE, whole=True).meaning("A line of the equation."),
    "printed": TEXT.meaning("The equation as the document has it. It only serves to find the equation."),
    "is": choice((*KINDS, "definition", "ignored")).meaning("What the equation claims to be."),
    "of": FORMULA.meaning("What an estimator estimates."),
    "by": several(FORMULA).meaning("The parameters of a derivative."),
    "loss": choice(("squared", "quadratic", "precautionary", "absolute", "linex", "entropy", "weighted")),
    "given": GIVEN,
}
_FAMILY = {**dict.fromkeys((*_FORMS, "variable"), FORMULA), "support": RANGE, "given": GIVEN}
DOCUMENT_FILE = table(
    {
        "schema": number(VERSION, VERSION, whole=True),
        "document": TEXT.meaning("The document whose claims are inferred, relative to this file."),
        "id": TEXT,
        "title": TEXT,
        "family": table(_FAMILY).meaning("The model, where the document does not print it or prints it wrongly."),
        "priors": named(table({"density": FORMULA, "of": several(FORMULA), "given": GIVEN}, ("density", "of"))),
        "notation": named(FORMULA, by_formula=True).meaning("Names that the document does not define."),
        "claim": several(table(_CLAIM)),
    },
    ("schema", "document"),
)


@dataclass(frozen=True)
class Corrected:
    """A paper after a user's corrections, the equations that they took out, and what to tell them."""

    paper: Paper
    ignored: frozenset[Equation] = frozenset()
    notes: tuple[str, ...] = ()
    id: str = ""
    title: str = ""


def corrected(equations: Sequence[Equation], top: Entry, scanned: bool) -> Corrected:
    """Apply an audit file to a document's equations. Raises InputError for a key or a formula that is wrong."""
    contents = DOCUMENT_FILE.read(Reading(top, WORDS))
    entries = top["claim"].entries() if "claim" in contents else []
    inferred, current = Paper(equations, scanned=scanned), list(equations)
    stated: dict[Equation, tuple[Binding, ...]] = {}
    ignored: set[Equation] = set()
    notes = []
    for claim, entry in zip(contents.get("claim", ()), entries, strict=True):
        found = _matching(equations, claim, entry)
        if not found:
            notes.append(f"{entry.place}: the document has no such equation, so this claim was not used.")
        for original in found:
            equation = current[original.index] = _with_conditions(original, claim.get("given", ()))
            if claim.get("is") == "ignored":
                ignored.add(equation)
            elif (bindings := _bindings(claim, inferred, original)) is not None:
                stated[equation] = bindings
    supplied = dict(_supplied(contents, top))
    definitions = [_equation(-1, f"{name.text} = {value.text}", name.entry) for name, value in _notation(contents)]
    paper = Paper([*supplied, *current], stated | supplied, definitions, scanned=scanned)
    return Corrected(paper, frozenset(ignored), tuple(notes), contents.get("id", ""), contents.get("title", ""))


def _notation(contents: Mapping[str, Any]) -> list[tuple[Formula, Formula]]:
    return list(contents.get("notation", {}).items())


def _matching(equations: Sequence[Equation], claim: Mapping[str, Any], entry: Entry) -> list[Equation]:
    """The equations that a claim picks out. Its text is trusted most, since lines move and numbers change."""
    if not {"label", "line", "printed"} & claim.keys():
        raise entry.fail("a claim needs a label, a line or its printed form, to say which equation it is about")
    label, line, printed = claim.get("label", "").strip("()"), claim.get("line", 0), _squeezed(claim.get("printed", ""))
    same_text = [equation for equation in equations if printed and _squeezed(equation.text) == printed]
    if same_text:
        return [min(same_text, key=lambda e: (e.statement.label != label, abs(e.statement.lines[0] - line)))]
    labelled = [equation for equation in equations if label and equation.statement.label == label]
    placed = [e for e in labelled or equations if e.statement.lines[0] <= line <= e.statement.lines[1]]
    same_head = [e for e in placed or labelled if printed.startswith(_squeezed(e.written(0)))]
    return (same_head if printed else placed or labelled)[:1]


def _squeezed(text: str) -> str:
    return "".join(text.split())


def _with_conditions(equation: Equation, given: Sequence[Formula]) -> Equation:
    if not given:
        return equation
    conditions = (*equation.statement.conditions, *(condition.text for condition in given))
    return replace(equation, statement=replace(equation.statement, conditions=conditions))


def _bindings(claim: Mapping[str, Any], inferred: Paper, equation: Equation) -> tuple[Binding, ...] | None:
    """The user's binding; None if the claim only repeats what is inferred, which then stands with its alternatives."""
    kind = claim.get("is") or inferred.kind_of(equation)
    options = {"of": claim["of"].text} if "of" in claim else {}
    options |= {"by": ";".join(name_key(name.text) for name in claim["by"])} if "by" in claim else {}
    options |= {"loss": claim["loss"]} if "loss" in claim else {}
    if kind == "definition":
        return ()
    if not kind or not options and ("is" not in claim or kind == inferred.sure_kind_of(equation)):
        return None
    return (Binding(kind, Strength.SURE, BY_USER, options),)


def _supplied(contents: Mapping[str, Any], top: Entry) -> Iterator[tuple[Equation, tuple[Binding, ...]]]:
    """The family and the priors that the file gives, as equations before all of the document's."""
    if family := contents.get("family"):
        forms = [form for form in _FORMS if form in family]
        if len(forms) != 1:
            raise top["family"].fail(f"family needs exactly one of the keys {', '.join(_FORMS)}")
        x = family["variable"].text if "variable" in family else "x"
        bounds = [f"{low.text} < {x} < {high.text}" for low, high in filter(None, [family.get("support")])]
        conditions = (*bounds, *(condition.text for condition in family.get("given", ())))
        text = f"{_FORMS[forms[0]]}({x}) = {family[forms[0]].text}"
        yield _equation(-3, text, top["family"], conditions), (Binding(forms[0], Strength.SURE, BY_USER),)
    for name, prior in contents.get("priors", {}).items():
        text = rf"\pi({', '.join(parameter.text for parameter in prior['of'])}) \propto {prior['density'].text}"
        conditions = tuple(condition.text for condition in prior.get("given", ()))
        yield _equation(-2, text, top["priors"][name], conditions), (Binding("prior", Strength.SURE, BY_USER),)


def _equation(index: int, text: str, entry: Entry, conditions: tuple[str, ...] = ()) -> Equation:
    sources = Sources()
    statement = Statement(sources.add(None, text), sources, conditions=conditions, inline=True)
    equation = Equation(index, statement, split_sides(text), sentence=index, section=index)
    if equation.head is None:
        raise entry.fail(r"this is not a name such as T, \omega_{14} or g(x)")
    return equation
