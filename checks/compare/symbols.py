"""A printed name and the reference's symbol of the same name are one thing."""

from dataclasses import replace

import sympy as sp
from sympy import Basic
from sympy.core.function import AppliedUndef

from checks.compare.domain import Domain
from checks.latex.notation import Notation
from numeric.evaluation import inputs_of


def sharing_symbols(notation: Notation, reference: Basic, domain: Domain) -> Notation:
    """The notation, with the symbols and sequences of the reference that it does not list."""
    inputs = list(sp.ordered(inputs_of(sp.Tuple(reference, *domain.conditions))))
    functions = {*notation.functions, *(call.name for call in reference.atoms(AppliedUndef))}
    constants = {name for name, value in (("i", sp.I), (r"\gamma", sp.EulerGamma)) if reference.has(value)}
    symbols = {s.name: s for s in inputs if isinstance(s, sp.Symbol) and s.name not in functions | constants}
    data = {base.name: base for base in inputs if isinstance(base, sp.IndexedBase)}
    size = symbols.get("n", notation.size) if notation.size == Notation().size else notation.size
    return replace(notation, values={**symbols, **notation.values}, data={**data, **notation.data}, size=size)
