"""Recognising Lindley's expansion where a paper quotes it for any function."""

from checks.inference.outline.equations import Equation
from checks.inference.outline.heads import plain
from checks.inference.outline.paper import Paper

# The letters of the expansion's terms, and the one spelling of each.
TERM_LETTERS = {"L": "l", "l": "l", r"\ell": "l", r"\sigma": r"\sigma", r"\tau": r"\sigma", r"\rho": r"\rho"}
_FUNCTION_LETTERS = frozenset({"u", "U", "g", "h", "w", "v", r"\phi"})


def expanded_function(paper: Paper, equation: Equation) -> str:
    """The letter of the function whose expectation an equation expands, or "" if it is no such expansion."""
    if "lindley" not in equation.words.around:
        return ""
    if is_partial_term(equation):
        return "u"
    last = equation.sides[-1].node
    alone = {plain(node.name.base) for node in last.walk() if node.name and not node.name.subscript} if last else set()
    subscripted = {plain(key.partition("_")[0]) for key in paper.glossary.reach(equation) if "_" in key}
    letters = {letter for letter in alone & _FUNCTION_LETTERS if {letter.lower(), letter.upper(), letter} & subscripted}
    return min(letters) if letters and subscripted & {r"\sigma", r"\tau"} else ""


def is_partial_term(equation: Equation) -> bool:
    """Whether an equation gives a name, such as a_1 or A, to some of the expansion's terms."""
    bases = {plain(node.name.base) if node.name and node.name.subscript else "" for node in equation.names}
    named = equation.head is not None and plain(equation.head.name.base) not in TERM_LETTERS
    return named and "lindley" in equation.words.around and len(bases) > 1 and bases <= {*TERM_LETTERS, "u", "U"}
