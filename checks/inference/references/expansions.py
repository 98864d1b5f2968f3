"""Lindley's expansion as papers quote it: for any function, in terms of named derivatives."""

from collections.abc import Iterator

import sympy as sp
from sympy import Expr, S, Symbol
from sympy.core.function import AppliedUndef

from checks.inference.meaning.lindley import expanded_term
from checks.inference.meaning.view import View
from checks.inference.outline.bindings import Strength
from checks.inference.outline.expansions import TERM_LETTERS, expanded_function, has_one_parameter, is_partial_term
from checks.inference.outline.glossary import PLACEHOLDERS
from checks.inference.outline.heads import head_of, plain
from checks.inference.references.request import Reference, Request, derives
from checks.latex.errors import Undefined
from checks.latex.notation import Reader
from checks.latex.tokens import tokenize
from checks.latex.tree import Name, Node
from derive.lindley import expansion_from, named, named_sigma, prior_term, skew_term

# A sum over all the parameters, with their number left open, is tested with this many.
DIMENSION = 2
_VALUE = Symbol("u", real=True)


def formal_term(view: View, node: Node, reader: Reader) -> Expr | None:
    """In a quoted expansion, a term such as u_1 or L_{ijk} as a name with indices; None for any other node."""
    function = view.study.remember(("expanded", view.claim), lambda: expanded_function(view.paper, view.claim))
    head = head_of(node) if function and node.kind in ("name", "call") else None
    if head is None:
        return None
    base = plain(head.name.base)
    letter = "u" if base.lower() == function.lower() else TERM_LETTERS.get(base)
    if letter and has_one_parameter(view.claim) and (term := _of_one_parameter(letter, head.name)) is not None:
        return term
    if letter == "u" and not head.name.subscript:
        return _VALUE
    if not (letter and head.name.subscript) or node.kind == "call" and len(head.arguments) == 1:
        return None
    own = view.equation.head.name.subscript if view.equation.head and view.equation is not view.claim else ""
    if own in PLACEHOLDERS and own in head.name.subscript and own not in reader.bound:
        return None  # it gets its number where the definition is used
    return sp.Function(letter, real=True)(*_indices(view, head.name.subscript, reader, counting=letter == "l"))


def _of_one_parameter(letter: str, name: Name) -> Expr | None:
    if letter == r"\sigma":
        return sp.sqrt(sp.Function(letter, real=True)(1, 1))
    order = int(name.subscript) if name.subscript in ("2", "3") else name.primes or len(name.subscript)
    return sp.Function(letter, real=True)(*[1] * order) if order else None


def _indices(view: View, subscript: str, reader: Reader, *, counting: bool) -> list[Expr]:
    tokens = [token.text for token in tokenize(subscript) if token.text != ","]
    if "".join(tokens).isdigit():
        digits = [int(digit) for digit in "".join(tokens)]
        counted = 0 in digits or counting and view.paper.counts_derivatives and sum(digits) == 3 and len(digits) == 2
        places = [place for place, times in enumerate(digits, 1) for _ in range(times)] if counted else digits
        return list(map(sp.Integer, places))
    order = [key for law in view.paper.laws_for(view.claim)[:1] for key in law.parameters]
    if not all(token in reader.bound or token in order for token in tokens):
        raise Undefined(f"the subscript ${subscript}$ does not list parameters")
    return [reader.bound.get(token) or sp.Integer(order.index(token) + 1) for token in tokens]


def _written_out(side: Expr) -> Expr:
    """The side with its sums unrolled, and one symbol for each distinct term."""
    ends = {end: DIMENSION for total in side.atoms(sp.Sum) for *_, end in total.limits if end.is_Symbol}
    side = side.xreplace(ends)
    if any(end > 2 * DIMENSION for total in side.atoms(sp.Sum) for *_, end in total.limits):
        raise Undefined("the sums are not over the parameters")
    side = side.doit()
    calls = (call for call in side.atoms(AppliedUndef) if all(index.is_Integer for index in call.args))
    return side.xreplace({call: named(call.func.__name__, *(int(index) - 1 for index in call.args)) for call in calls})


@derives("derivative of the expanded function")
def function_derivative(request: Request) -> Iterator[Reference]:
    """u_1, u_{12} and their kin, for the function that was chosen last."""
    yield Reference(expanded_term(request.view, request.head.name), "a derivative of the function that is expanded")


def general_expansion(view: View, printed: Expr) -> Iterator[Reference]:
    """The expansion for as many parameters as the side shows."""
    digits = [digit for symbol in _written_out(printed).free_symbols for digit in str(symbol) if digit.isdigit()]
    places = range(min(int(max(digits, default=1)), 2 * DIMENSION))
    gradient, rho = ([named(letter, i) for i in places] for letter in ("u", r"\rho"))
    hessian = sp.ImmutableMatrix(len(places), len(places), lambda i, j: named("u", i, j))
    sigma = named_sigma(len(places))

    def third(*by: int) -> Expr:
        return named("l", *by)

    if not is_partial_term(view.paper, view.claim):
        value = expansion_from(_VALUE, gradient, hessian, third, rho, sigma)
        yield Reference(value, "Lindley's expansion", limit=Strength.LIKELY, through=_written_out)
        return
    diagonal = sp.Add(*(hessian[i, i] * sigma[i, i] for i in places)) / 2
    curvature = sp.Add(*hessian.multiply_elementwise(sigma)) / 2
    terms = [*(prior_term(i, rho, sigma) for i in places), *(skew_term(k, third, sigma) for k in places)]
    prior = sp.Add(*(gradient[i] * terms[i] for i in places))
    skew = expansion_from(S.Zero, gradient, hessian, third, rho, sigma) - prior - curvature
    for term in (*terms, diagonal, curvature - diagonal, curvature, prior, prior + curvature, skew):
        yield Reference(term, "a part of Lindley's expansion", limit=Strength.LIKELY, through=_written_out)
