"""Names for what a derivation brings in: sums over data, estimates, spare variables."""

from collections.abc import Iterable, Sequence

import sympy as sp
from sympy import Basic, Expr, Product, Sum, Symbol

from derive.masks import depends_on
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
        sums |= dict.fromkeys(sp.ordered(total for total in expression.atoms(Sum) if _is_statistic(total, expression)))
    taken = {symbol.name for expression in expressions for symbol in expression.atoms(Symbol)}
    names: dict[Symbol, Expr] = {}
    for total in sums:
        name = fresh_name(stem, taken, numbered=len(sums) > 1)
        taken.add(name)
        names[Symbol(name, **{"positive" if sign(total, assumed) == 1 else "real": True})] = total
    short = {total: name for name, total in names.items()}
    return tuple(expression.xreplace(short) for expression in expressions), names


def _is_statistic(total: Sum, whole: Basic) -> bool:
    """Whether this is a sum over data that uses no variable bound outside it."""
    outer = (part for part in whole.atoms(Sum, Product, sp.Integral) if part != total and part.has(total))
    bound = {variable for part in outer for variable in part.variables}
    over_data = any(element.has(*total.variables) for element in total.atoms(sp.Indexed))
    return over_data and not any(depends_on(total, variable) for variable in bound)
