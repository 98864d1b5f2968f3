"""All the kinds of quantity, by name."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from checks.inference.references import bayesian, expansions, functions, likelihoods, moments, sequential
from checks.inference.references.request import HANDLERS, Reference, Request

# Importing these registers their handlers.
MODULES = (bayesian, expansions, functions, likelihoods, moments, sequential)
# Kinds whose own left sides have a logarithm or a power, as in log L and sigma^2.
_LOGGED = frozenset({"log-likelihood", "log prior", "likelihood ratio"})
_RAISED = frozenset(
    {"wald root", "variance", "posterior variance", "quantile", "bayes estimator", "marginal likelihood"}
)


def references(kind: str, request: Request) -> Iterator[Reference]:
    """What a left side of some kind should equal, the usual convention first."""
    head = request.head
    raised = head.power is not None and kind not in _RAISED
    for reference in HANDLERS[kind](replace(request, head=replace(head, power=None)) if raised else request):
        if head.logged and kind not in _LOGGED and reference.through is None:
            slack = replace(reference.slack, kind="term") if reference.slack.kind == "factor" else reference.slack
            yield replace(
                reference,
                expression=sp.log(reference.expression),
                slack=slack,
                claim=f"the logarithm of {reference.claim}",
            )
        elif raised and head.power is not None and reference.through is None:
            yield replace(
                reference,
                expression=reference.expression ** request.view.value(head.power),
                claim=f"a power of {reference.claim}",
            )
        elif not raised:
            yield reference
