"""Names for what a derivation brings in: sums over data, estimates, spare variables."""

from collections.abc import Iterable, Iterator, Sequence

import sympy as sp
from sympy import Basic, Expr, Product, Sum, Symbol

from derive.masks import depends_on, outermost
from derive.signs import Assumed, sign


def spare_symbol(letters: Sequence[str], beside: Basic, **assumptions: bool) -> Symbol:
    """A symbol named by the first of the letters that `beside` does not use."""
    taken = {symbol.name for symbol in beside.atoms(Symbol)}
    return Symbol(next((name for name in letters if name not in taken), fresh_name(letters[0], taken)), **assumptions)


def subscripted(symbol: Symbol, subscript: str) -> Symbol:
    """The symbol with a subscript, or with a longer one."""
    stem, _, rest = symbol.name.partition("_{")
    name = stem + "_{" + (rest.replace("}", f",{subscript}}}", 1) if rest else subscript + "}")
    return Symbol(name, **symbol.assumptions0)


def hat(symbol: Symbol) -> Symbol:
    """The symbol's estimate."""
    stem, mark, rest = symbol.name.partition("_")
    return Symbol(rf"\hat{{{stem}}}{mark}{rest}", **symbol.assumptions0)


def fresh_name(stem: str, taken: Iterable[str], numbered: bool = False) -> str:
    """The stem itself, or the first of stem_{1}, stem_{2}, ... that is not taken."""
    used = set(taken)
    names = (f"{stem}_{{{number}}}" if number else stem for number in range(int(numbered), len(used) + 2))
    return next(name for name in names if name not in used)


def name_sums(
    expressions: Sequence[Basic], stem: str = "S", assumed: Assumed = ()
) -> tuple[tuple[Basic, ...], dict[Symbol, Expr]]:
    """Give each sum over data a name, in order of appearance. Returns the short expressions and the names."""
    sums: dict[Expr, None] = {}
    for expression in expressions:
        sums |= dict.fromkeys(sp.ordered(_statistics_in(expression)))
    taken = {symbol.name for expression in expressions for symbol in expression.atoms(Symbol)}
    names: dict[Symbol, Expr] = {}
    for total in sums:
        name = fresh_name(stem, taken, numbered=len(sums) > 1)
        taken.add(name)
        names[Symbol(name, **{"positive" if sign(total, assumed) == 1 else "real": True})] = total
    short = {total: name for name, total in names.items()}
    return tuple(expression.xreplace(short) for expression in expressions), names


def _statistics_in(expression: Basic, bound: tuple[Symbol, ...] = ()) -> Iterator[Sum]:
    """The sums over data that use no variable bound outside them."""
    for part in outermost(expression, Sum, Product, sp.Integral):
        over_data = isinstance(part, Sum) and any(item.has(*part.variables) for item in part.atoms(sp.Indexed))
        if over_data and not any(depends_on(part, variable) for variable in bound):
            yield part
        else:
            yield from _statistics_in(part.function, (*bound, *part.variables))
