"""Two members of one family, such as a strength and a stress, and the likelihood of a sample from each."""

import sympy as sp
from sympy import Expr

from checks.inference.meaning.definitions import renamed, symbols_of
from checks.inference.meaning.distributions import Distribution
from checks.inference.meaning.ranges import inside
from checks.inference.meaning.view import View
from checks.inference.outline.equations import Equation
from derive import likelihood, sampling

_LETTERS = frozenset("xyzwt")


def declared_parameters(view: View, declaration: Equation) -> dict[str, Expr] | None:
    r"""What `X \sim D(a_1, b)` calls each parameter of the family, if it lists them all."""
    names = list(view.paper.laws_for(view.claim)[0].parameters)
    view.study.consultations.read(declaration)
    groups = [node for node in declaration.nodes[-1].walk() if node.kind == "group" and node.value == "("]
    keys = [argument.bare().key for group in groups[:1] for argument in group.children]
    if len(keys) != len(names) or not all(keys):
        return None
    stems = [key.partition("_")[0] for key in keys]
    order = stems if set(stems) == set(names) else names
    return {name: view.study.symbol(key) for name, key in zip(order, keys, strict=True)}


def two_sample_log_likelihood(view: View, law: Distribution, printed: Expr) -> Expr | None:
    """The log-likelihood of two complete samples, if the formula sums over a second one."""
    sizes = {
        base: total.limits[0][2]
        for total in sp.ordered(printed.atoms(sp.Sum, sp.Product))
        for base in total.atoms(sp.IndexedBase)
        if base.name in _LETTERS
    }
    if len(sizes) != 2:
        return None
    declarations = {e.nodes[0].bare().key.lower(): e for e in view.paper.before(view.claim, ("declaration",), 2)}
    shown, total = {symbol.name for symbol in symbols_of(printed)}, sp.S.Zero
    for place, sample in enumerate(sorted(sizes, key=lambda base: base.name)):
        own = declared_parameters(view, declarations[sample.name]) if sample.name in declarations else None
        if own is None:
            number = view.pick("first sample", ("12", "21"))[place]
            keys = {parameter.name: f"{parameter.name}_{{{number}}}" for parameter in law.family.parameters}
            own = {name: view.study.symbol(key) for name, key in keys.items() if key in shown}
        conditions = (*law.conditions, *inside(sample[sampling.INDEX], law.family.support))
        view.world.assume([renamed(condition, own) for condition in conditions])
        total += renamed(likelihood.log_likelihood(law.family, sampling.complete(sizes[sample]), sample), own)
    return total
