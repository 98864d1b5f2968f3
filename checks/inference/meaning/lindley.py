"""Derivatives of the log-likelihood and the log-prior by subscript, and Lindley's expansion in terms of them."""

from functools import partial
from itertools import product

import sympy as sp
from sympy import Expr, Symbol

from checks.inference.meaning.definitions import right_side
from checks.inference.meaning.priors import prior, prior_statements
from checks.inference.meaning.samples import log_likelihood, unknowns
from checks.inference.meaning.view import View
from checks.inference.outline.equations import Equation
from checks.inference.outline.heads import plain
from checks.latex.errors import Undefined
from checks.latex.tokens import tokenize
from checks.latex.tree import Name
from derive.lindley import expansion
from derive.sums import canonical, differentiate, expand_logs

# Lindley's expansion stops at third derivatives.
HIGHEST_ORDER = 3


def parameters(view: View) -> tuple[Symbol, ...]:
    """The unknown parameters, in the order that numbers them."""
    listed = unknowns(view, log_likelihood(view))
    estimated = tuple(parameter for parameter in listed if parameter.name in view.paper.estimated)
    heads = (e.head for e in view.paper.before(view.claim, ("prior", "posterior"), 2 * HIGHEST_ORDER) if e.head)
    believed = {key for head in heads for key in view.paper.parameters_named(head)}
    random = tuple(parameter for parameter in listed if parameter.name in believed) or listed  # the others are known
    orders = dict.fromkeys((listed, estimated or listed, random, listed[::-1] if len(listed) == 2 else listed))
    if "lindley" in view.claim.words.around and view.paper.kind_of(view.claim) == "bayes estimator":
        orders = {random: None, **orders}
    order = view.pick("order of the parameters", list(orders))
    if order not in (listed, estimated, random):
        view.world.doubt("the order of the parameters is a guess")
    return order


def subscript_parameters(view: View, name: Name) -> tuple[Symbol, ...]:
    r"""The parameters that a subscript lists: by name, by number, or as in L_{21} by how often each one is taken."""
    order = parameters(view)
    tokens = [token.text for token in tokenize(name.subscript) if token.text != ","]
    digits = [int(digit) for digit in "".join(tokens)] if "".join(tokens).isdigit() else []
    if not digits:
        return _by_name(name, order)
    if len(order) == 1 == len(digits):  # with one parameter, l_3 is the third derivative
        return order * digits[0]
    as_counts = len(digits) == len(order) > 1 and 0 < sum(digits) <= HIGHEST_ORDER and name.base[-1] not in "IJa}"
    as_places = all(1 <= digit <= len(order) for digit in digits)
    counting = view.paper.counts_derivatives and plain(name.base) in ("l", "L", r"\ell")
    styles = ["counts"] * (as_counts and (counting or not as_places)) + ["places"] * as_places
    if not styles:
        raise Undefined(f"the subscript of ${name.key}$ does not fit the parameters")
    if view.pick("subscripts", styles) == "places":
        return tuple(order[digit - 1] for digit in digits)
    return tuple(parameter for parameter, times in zip(order, digits, strict=True) for _ in range(times))


def _by_name(name: Name, order: tuple[Symbol, ...]) -> tuple[Symbol, ...]:
    rest, found = name.subscript.replace(",", "").replace(" ", ""), []
    while rest:
        parameter = max((p for p in order if rest.startswith(p.name)), key=lambda p: len(p.name), default=None)
        if parameter is None:
            raise Undefined(f"the subscript of ${name.key}$ does not list parameters")
        found.append(parameter)
        rest = rest.removeprefix(parameter.name)
    return tuple(found)


def derivative(view: View, by: tuple[Symbol, ...]) -> Expr:
    """A derivative of the log-likelihood."""
    function = log_likelihood(view)
    for parameter in by:
        function = view.study.remember(("derivative", function, parameter), partial(differentiate, function, parameter))
    return function


def chosen_functions(view: View, name: Name) -> list[Equation]:
    """The latest choices of the function to expand that go by the letter of `name`."""
    if view.literal or "lindley" not in view.claim.words.around:
        return []
    chosen = view.paper.before(view.claim, ("expanded function",), 2)
    return [
        e for e in chosen if e.head and e.head.name.base.lower() == plain(name.base).lower() and not view.is_reading(e)
    ]


def expanded_term(view: View, name: Name) -> Expr:
    """The function that is expanded, or the derivative of it that a subscript names."""
    if not (chosen := chosen_functions(view, name)):
        raise Undefined("the function whose expectation is taken is not given")
    function = right_side(view, view.pick("expanded function", chosen))
    by = subscript_parameters(view, name) if name.subscript else parameters(view)[:1] * name.primes
    return function.diff(*by) if by else function


def log_prior_slope(view: View, parameter: Symbol) -> Expr:
    """The derivative of the log-prior. Where no prior is printed, the posterior shows it."""
    posteriors = () if prior_statements(view) else view.paper.before(view.claim, ("posterior",), 1)
    if posteriors and posteriors[0].formulas and view.pick("prior from the posterior", (True, False)):
        logged = expand_logs(sp.log(right_side(view, posteriors[0])))
        return canonical(differentiate(logged, parameter) - derivative(view, (parameter,)))
    return expand_logs(sp.log(prior(view).density)).diff(parameter)


def covariance(view: View) -> sp.Matrix:
    """The inverse of minus the Hessian; or a matrix of symbols, in a world that keeps these terms as names."""
    order = parameters(view)
    names = sp.Matrix(len(order), len(order), lambda i, j: _term(r"\sigma", (i, j)))
    if by_name(view):
        return names
    information = {
        names[i, j]: -derivative(view, (order[i], order[j])) for i, j in product(range(len(order)), repeat=2)
    }
    return (names.adjugate() / names.det(method="berkowitz")).xreplace(information)


def named_derivative(view: View, by: tuple[Symbol, ...]) -> Expr:
    """A third derivative as Lindley's expansion holds it in this world."""
    value = derivative(view, by)
    if len(by) == HIGHEST_ORDER and value != 0 and by_name(view):
        return _term("L", tuple(map(parameters(view).index, by)))
    return value


def by_name(view: View) -> bool:
    """Whether the terms of an expansion are left as symbols, which keeps its test quick and its report short."""
    shown = any(
        key.startswith((r"\sigma_", r"\hat{\sigma}_", r"\tau_")) for key in view.paper.glossary.reach(view.claim)
    )
    is_term = view.paper.kind_of(view.claim) in ("inverse information", "log-likelihood derivative")
    return shown and not is_term and view.pick("terms by name", (True, False))


def _term(letter: str, places: tuple[int, ...]) -> Symbol:
    return Symbol(f"{letter}_{{{''.join(str(place + 1) for place in sorted(places))}}}", real=True)


def lindley_expectation(view: View, function: Expr) -> Expr:
    """Lindley's expansion of E[function | x], with the parameters standing for their estimates."""
    order = parameters(view)

    def third(*places: int) -> Expr:
        return named_derivative(view, tuple(order[place] for place in places))

    return expansion(
        function, order, third, [log_prior_slope(view, parameter) for parameter in order], covariance(view)
    )
