r"""What an estimator estimates: \theta for `\hat{\theta}_{B}`, and R(t) for `\tilde{R}(t)`."""

from sympy import Expr

from checks.inference.meaning.definitions import value_of
from checks.inference.meaning.samples import log_likelihood, unknowns
from checks.inference.outline.heads import Head, plain
from checks.inference.references.request import Request
from checks.latex.errors import Undefined
from checks.latex.meaning import readings
from checks.latex.tree import Name, Node


def estimand(request: Request) -> tuple[Expr, str]:
    """The function of the parameters that the left side estimates, and how to call it."""
    view, head = request.view, request.head
    if (stated := request.option("of")) is not None:
        return stated, f"${request.options['of']}$"
    key = view.paper.parameter_under(head.name)
    if key:
        value = view.study.symbol(key)
        return (value, f"${key}$") if head.power is None else (value ** view.value(head.power), f"a power of ${key}$")
    name = Name(plain(head.name.base))
    decorated = name.base != head.name.base or head.name.mark
    if decorated and name.base not in (r"\delta", "d"):
        return _undecorated(request, name, head), f"${name.key}$"
    if (inner := _inner_function(request)) is not None:
        return inner
    candidates = _inner_parameters(request) or [
        p for p in unknowns(view, log_likelihood(view)) if p.name in view.paper.estimated
    ]
    if not candidates:
        raise Undefined("it is not clear what this estimates")
    if len(candidates) > 1:
        view.world.doubt("what it estimates is a guess")
    value = view.pick("estimand", candidates)
    return value, f"${value.name}$"


def _inner_parameters(request: Request) -> list[Expr]:
    r"""The parameters under the arguments, as in R(\hat{\theta})."""
    view = request.view
    keys = (view.paper.parameter_under(node.name) for node in request.head.arguments if node.name)
    return [view.study.symbol(key) for key in dict.fromkeys(keys) if key]


def _inner_function(request: Request) -> tuple[Expr, str] | None:
    r"""The function under the argument, as in the risk \rho(\hat{R})."""
    view = request.view
    for name in (node.name for node in request.head.arguments if node.name):
        bare = Name(plain(name.base))
        definitions = view.paper.glossary.definitions(bare, view.claim, called=True)
        if bare.base != name.base and definitions and not view.paper.parameter_under(name):
            return value_of(view, definitions[0]), f"${bare.key}$"
    return None


def _undecorated(request: Request, name: Name, head: Head) -> Expr:
    """The value of a name, or of a function at the left side's first argument."""
    view = request.view
    node = Node("name", 0, 0, name=name)
    if head.arguments and head.variable != view.sample.name or head.arguments and not head.conditional:
        node = Node("call", 0, 0, (node, Node("group", 0, 0, head.arguments[:1], value="(")))
    value = readings(node, view.notation_for(node))[0]
    if not {str(symbol) for symbol in value.free_symbols} & view.paper.parameters.keys():
        raise Undefined(f"${name.key}$ is not given as a function of the parameters", name=name.key)
    return value
