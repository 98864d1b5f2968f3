"""Recognising Lindley's expansion where a paper quotes it for any function, and the parts that it gives names to."""

from checks.inference.outline.equations import Equation
from checks.inference.outline.heads import plain
from checks.inference.outline.paper import Paper
from checks.inference.outline.roles import FUNCTION_LETTERS

# The letters of the expansion's terms, and the one spelling of each.
TERM_LETTERS = {"L": "l", "l": "l", r"\ell": "l", r"\sigma": r"\sigma", r"\tau": r"\sigma", r"\rho": r"\rho"}


def expanded_function(paper: Paper, equation: Equation) -> str:
    """The letter of the function whose expectation an equation expands, or "" if it is no such expansion."""
    if "lindley" not in equation.words.around:
        return ""
    if is_partial_term(paper, equation):
        return "u"
    last = equation.sides[-1].node
    alone = {plain(node.name.base) for node in last.walk() if node.name and not node.name.subscript} if last else set()
    subscripted = {plain(key.partition("_")[0]) for key in paper.glossary.reach(equation) if "_" in key}
    letters = {letter for letter in alone & FUNCTION_LETTERS if {letter.lower(), letter.upper(), letter} & subscripted}
    primed = {node.name.base for node in equation.names if node.name and node.name.primes}
    letters |= alone & FUNCTION_LETTERS & primed
    return min(letters) if letters and (subscripted | alone) & {r"\sigma", r"\tau"} else ""


def has_one_parameter(equation: Equation) -> bool:
    r"""Whether a quoted expansion has \sigma^2 for the variance, so that u_2 and l_3 count derivatives."""
    return any(node.name and plain(node.key) == r"\sigma" for node in equation.names)


def is_partial_term(paper: Paper, equation: Equation, *, nested: bool = True) -> bool:
    """Whether an equation gives a name, such as a_1 or A, to some of the expansion's terms, or of such parts."""
    head = equation.head
    if head is None or plain(head.name.base) in TERM_LETTERS or "lindley" not in equation.words.around:
        return False
    if head.name.base in FUNCTION_LETTERS or paper.parameter_under(head.name):
        return False
    bases = set()
    for name in (node.name for node in equation.names if node.name):
        if name.subscript and plain(name.base) in (*TERM_LETTERS, "u", "U"):
            bases.add(plain(name.base))
        elif nested and any(
            is_partial_term(paper, d, nested=False) for d in paper.glossary.definitions(name, equation)
        ):
            bases.add("")
        else:
            return False
    return len(bases) > 1
