"""Every key of an audit file. The loader and the published JSON Schema both come from these tables."""

from checks.auditfile.contents import Formula, Quantity
from checks.auditfile.entries import suggestion
from checks.auditfile.values import (
    FORMULA,
    PRINTED,
    ROW,
    TEXT,
    Reading,
    Shape,
    checked_formula,
    choice,
    either,
    named,
    number,
    plain_words,
    several,
    table,
)
from checks.claims.kinds import KINDS, check_options
from checks.quantities import QUANTITIES
from derive.losses import LOSSES_WITH_A_CONSTANT, PLAIN_LOSSES
from derive.sampling import SCHEMES
from numeric.fitting.results import METHODS

VERSION = 1
MAX_SIZE = 100_000  # of a sample that an audit simulates
MAX_REPLICATIONS = 100_000


def _loss(reading: Reading) -> tuple[str, Formula | None]:
    """The loss's name, and its constant if it has one."""
    name, _, constant = (part.strip() for part in reading.entry.text().partition(":"))
    name = plain_words(name).removesuffix(" loss").removesuffix(" error").removeprefix("general ")
    if name not in (*PLAIN_LOSSES, *LOSSES_WITH_A_CONSTANT):
        raise reading.entry.fail(f"unknown loss {name!r}. {suggestion(name, (*PLAIN_LOSSES, *LOSSES_WITH_A_CONSTANT))}")
    if bool(constant) != (name in LOSSES_WITH_A_CONSTANT):
        raise reading.entry.fail(f"write this loss as {name if constant else name + ':c'!r}")
    return name, checked_formula(constant, reading) if constant else None


LOSS = Shape(_loss, {"type": "string"})
RANGE = several(FORMULA, 2)
GIVEN = several(FORMULA).meaning("Conditions that the paper states, such as 'np + b > 1' or 'p \\in \\mathbb{N}'.")
FUNCTIONS = several(FORMULA).meaning("Names that are functions with no formula, such as 'B'.")
SCHEME = choice(SCHEMES)
SCHEME_SYMBOLS = dict.fromkeys(("size", "failures", "first", "last", "time", "events", "removals"), FORMULA)
SAMPLING = either(
    Shape(lambda reading: {"scheme": SCHEME.read(reading)}, SCHEME.schema),
    table({"scheme": SCHEME, **SCHEME_SYMBOLS}, ("scheme",)),
    dict,
).meaning("The sampling scheme, alone or with the paper's names for its counts.")

# What a kind of quantity may ask for.
ARGUMENTS = {
    "of": FORMULA.meaning("What is estimated, averaged or solved for. The default is the only unknown."),
    "by": several(FORMULA).meaning("The parameters that index a derivative or a matrix."),
    "point": FORMULA.meaning("The argument of a function such as the cdf. The default is that of the left side."),
    "order": FORMULA.meaning("The order of a moment, or the rank of an order statistic."),
    "level": FORMULA.meaning("The probability of a quantile or an interval."),
    "degrees": FORMULA.meaning("Degrees of freedom."),
    "statistic": FORMULA.meaning("An estimator, as a function of the data."),
    "equation": FORMULA.meaning("The equation that is solved."),
    "loss": LOSS.meaning("squared, quadratic, precautionary, absolute, linex:C or entropy:P; C and P are LaTeX."),
}
_QUANTITY = table({"is": choice(QUANTITIES), "prior": TEXT, **ARGUMENTS}, ("is",))


def _quantity(reading: Reading) -> Quantity:
    options = _QUANTITY.read(reading)
    kind = options.pop("is")
    check_options(kind, [key for key in options if key in ARGUMENTS], reading.entry)
    return Quantity(QUANTITIES[kind].name, options)


MEANING = either(FORMULA, Shape(_quantity, _QUANTITY.schema), dict)
NOTATION = named(MEANING, by_formula=True).meaning("The paper's names, each with a formula or a derived quantity.")
VALUES = named(FORMULA, by_formula=True)
ESTIMATOR = table(
    {"name": TEXT, "method": choice(METHODS), "loss": LOSS, "mean": ROW, "bias": ROW, "mse": ROW},
    required=("name", "mse"),
)
TEST = table(
    {"null": FORMULA, "alternative": FORMULA, "risks": RANGE, "root": FORMULA, "second": TEXT}, ("null", "alternative")
)
PLOT = table(
    {"over": FORMULA, "range": several(number(-1e100, 1e100), 2), "x": MEANING, "at": VALUES}, ("over", "range")
)

# What the kinds that judge tables ask for.
TABULAR = {
    "inputs": several(FORMULA).meaning("The symbols whose values begin each row of a table."),
    "columns": several(FORMULA).meaning("The formula for each further column of a table."),
    "headings": several(TEXT).meaning("The printed headings of those columns, as LaTeX."),
    "rows": Shape(lambda reading: several(ROW).read(reading), several(ROW).schema).meaning("The printed rows."),
    "sizes": several(number(1, MAX_SIZE, whole=True)).meaning("Sample sizes."),
    "replications": number(2, MAX_REPLICATIONS, whole=True).meaning("With this, a simulation is run again."),
    "estimators": several(ESTIMATOR).meaning("The printed means or biases and mean squared errors, by sample size."),
}

# What any claim may say about its setting. A case is a named set of these, and of the keys above.
SETTINGS = {
    "family": TEXT.meaning("The name of one of [families], in place of [family]."),
    "prior": TEXT.meaning("The name of one of [priors]. The default is the only one."),
    "sampling": SAMPLING,
    "given": GIVEN,
    "functions": FUNCTIONS,
    "notation": NOTATION,
    "monotone": choice(("increasing", "decreasing")).meaning("The stated direction of the family's function."),
    "at": named(either(FORMULA, several(FORMULA), list), by_formula=True).meaning("Values of symbols or of the data."),
    "limit": VALUES.meaning("The claim is about the limit as these symbols tend to these values."),
    "target": FORMULA.meaning("The function in Lindley's expansion. The default is any function."),
    "test": TEST.meaning("A sequential test."),
    "up_to": choice(("factor", "constant")).meaning("What the paper says that it leaves out."),
    "method": TEXT.meaning("The approximation by which the paper says that it got its numbers."),
    "accuracy": number(0, 1).meaning("The relative error that the method allows."),
    "rounded": VALUES.meaning("The inputs of a printed number that the paper has only rounded."),
}
CASE = {**SETTINGS, **ARGUMENTS, **TABULAR}
CLAIM = {
    "label": TEXT.meaning("The paper's own label, without brackets."),
    "part": TEXT.meaning("What tells this claim from others with its label."),
    "printed": PRINTED.meaning("The formula as printed, errors included."),
    "is": choice(KINDS).meaning("What the formula claims to be."),
    "case": several(TEXT).meaning("Names of [cases] whose keys this claim takes."),
    "using": several(TEXT).meaning("Labels of claims that are put into this one as printed."),
    "other_scan": PRINTED.meaning("The formula as another scan reads it."),
    "scan_doubt": TEXT.meaning("Why an error here may be the scan's."),
    "note": TEXT.meaning("How the formula was read. It is shown with the finding."),
    "plot": PLOT.meaning("A curve of the derived quantity."),
    **CASE,
}
FAMILY = table(
    {
        "name": PRINTED.meaning("A named family, in place of a formula."),
        "density": FORMULA,
        "cdf": FORMULA,
        "survival": FORMULA,
        "variable": FORMULA.meaning("The default is x."),
        "unknown": several(FORMULA).meaning("The parameters, in the paper's order. The default is every symbol."),
        "support": RANGE.meaning("The default is 0 to infinity."),
        "given": GIVEN,
        "functions": FUNCTIONS,
        "sampling": SAMPLING,
    }
)
PRIOR = table(
    {
        "name": PRINTED.meaning("A named prior, in place of a formula."),
        "density": FORMULA.meaning("The joint prior, normalised or not."),
        "support": either(RANGE, named(RANGE, by_formula=True), dict).meaning("The range, or one for each parameter."),
        "given": GIVEN,
    }
)
FILE = table(
    {
        "schema": number(VERSION, VERSION, whole=True).meaning("The version of this format."),
        "id": TEXT.meaning("The name of the reports. The default is the file's."),
        "title": TEXT,
        "notes": several(TEXT).meaning("Which reading the audit takes where the paper is inconsistent, and why."),
        "given": GIVEN,
        "functions": FUNCTIONS,
        "family": FAMILY,
        "families": named(FAMILY),
        "priors": named(PRIOR),
        "notation": NOTATION,
        "cases": named(table(CASE)),
        "claim": several(table(CLAIM, ("label", "is"))),
    },
    ("schema",),
)
