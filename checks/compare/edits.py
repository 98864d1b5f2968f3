"""The small edits that may mend a formula, as changes to the author's own LaTeX. The likeliest slips come first."""

from collections.abc import Callable, Iterator
from itertools import pairwise

from checks.compare.sites import Change, Sites
from checks.latex.tree import Node

_CONFUSED = {
    "sin": ("cos",),
    "cos": ("sin",),
    "sinh": ("cosh",),
    "cosh": ("sinh",),
    "erf": ("erfc",),
    "erfc": ("erf",),
    "log": ("exp",),
    "exp": ("ln",),
    "min": ("max",),
    "max": ("min",),
    "sum": ("prod",),
    "prod": ("sum",),
}
_CONFUSED_NAMES = {r"\Gamma": (r"\gamma",), r"\gamma": (r"\Gamma",), r"\Phi": (r"\phi",), r"\phi": (r"\Phi",)}
_CONFUSED_NAMES |= {r"\psi": (r"\psi'",), r"\psi^{\prime}": (r"\psi",)}


def flip_sign(sites: Sites) -> Iterator[Change]:
    for total in sites.of_kind("sum"):
        for place in range(len(total.children)):
            if span := sites.sign_before(total, place):
                yield sites.put(
                    *span, "+" if total.ops[place] == "-" and place else "" if total.ops[place] == "-" else "-"
                )
    for slot in sites.slots:
        if not (slot.kind == "sum" and slot.ops[0]):
            yield sites.around(slot, "-", "")


def change_constant(sites: Sites) -> Iterator[Change]:
    yield from _other_numbers(sites, lambda k: (k + 1, k - 1, k // 2))
    yield from (sites.delete(power.children[0].end, power.end) for power in sites.of_kind("power"))


def drop_number(sites: Sites) -> Iterator[Change]:
    pairs = ((left, right) for left, op, right in sites.neighbours if op != "/")
    return (sites.delete(left.start, right.start) for left, right in pairs if left.kind == "number")


def change_constant_further(sites: Sites) -> Iterator[Change]:
    return _other_numbers(sites, lambda k: (2 * k, k + 2, k - 2, 2, 1, 3, 4, 6))


def mistype_number(sites: Sites) -> Iterator[Change]:
    """A digit that was lost, doubled, or exchanged with its neighbour."""

    def retyped(number: int) -> tuple[int, ...]:
        digits = str(number)
        places = range(len(digits))
        without = (digits[:k] + digits[k + 1 :] for k in places)
        exchanged = (digits[:k] + digits[k + 1] + digits[k] + digits[k + 2 :] for k in places[:-1])
        return tuple(int(other) for other in (*exchanged, *without, f"1{digits}", f"2{digits}", f"{digits}0") if other)

    return _other_numbers(sites, retyped)


def _other_numbers(sites: Sites, near: Callable[[int], tuple[int, ...]]) -> Iterator[Change]:
    """A term 0, and a factor or an exponent 1, is not written but dropped, by other edits."""
    for number in sites.of_kind("number"):
        if number.value.isdigit() and len(number.value) < 7:
            parent = sites.parents.get(id(number), number)
            idle = {"sum": (0,), "product": (0, 1)}.get(parent.kind, (0, 1) if sites.is_exponent(number) else ())
            idle = (0,) if "/" in parent.ops else idle
            others = dict.fromkeys(k for k in near(int(number.value)) if 0 <= k != int(number.value) and k not in idle)
            yield from (sites.swap(number, str(other)) for other in others)


def swap_argument(sites: Sites) -> Iterator[Change]:
    """A function's argument, or a limit, copied from its neighbour."""
    lone = [group.children[0] for call in sites.of_kind("call") if len((group := call.children[1]).children) == 1]
    arguments = [node for node in lone if node.name]
    for spelling in dict.fromkeys(map(sites.text_of, arguments)):
        yield from (sites.swap(node, spelling) for node in arguments if sites.text_of(node) != spelling)
    starts = (operator.children[0].bare() for operator in sites.of_kind("operator"))
    for first in (start.children[-1] for start in starts if start.kind == "relation"):
        yield from (
            sites.swap(first, name) for name in sites.names if name in tuple("mkrnj") and first.kind == "number"
        )


def swap_symbol(sites: Sites) -> Iterator[Change]:
    swaps = [(name, other) for other in sites.names for name in sites.operands if sites.text_of(name) != other]
    swaps.sort(key=lambda swap: _unlikeness(sites.text_of(swap[0]), swap[1]))
    return (sites.swap(*swap) for swap in swaps)


def _unlikeness(first: str, second: str) -> int:
    """Names that differ in one digit are confused most, and a subscripted name with a plain one least."""
    if "_" in first and len(first) == len(second) and sum(a != b for a, b in zip(first, second, strict=True)) == 1:
        return 0
    return 1 + (("_" in first) != ("_" in second))


def restore_operator(sites: Sites) -> Iterator[Change]:
    """A sign lost between two factors, or one that crept in."""
    for left, op, right in sites.neighbours:
        for sign in ("-",) if left.kind in ("function", "operator") else ("-", "+"):
            yield (
                sites.put(left.end, right.start, f" {sign} ") if op else sites.put(right.start, right.start, f"{sign} ")
            )
        if op:
            yield sites.put(left.end, right.start, " / " if op == "*" else " ")
    for total in sites.of_kind("sum"):
        spans = (sites.sign_before(total, k) for k, term in enumerate(total.children) if k and term.kind != "number")
        yield from (sites.put(*span, r"\cdot ") for span in spans if span)


def drop_term(sites: Sites) -> Iterator[Change]:
    for total in sites.of_kind("sum"):
        yield from (sites.delete(before.end, term.end) for before, term in pairwise(total.children))
        if len(total.children) > 1 and (span := sites.sign_before(total, 1)):
            yield sites.delete(total.start, span[1] if total.ops[1] == "+" else span[0])


def shift_by_one(sites: Sites) -> Iterator[Change]:
    for slot in sites.slots:
        if slot.kind != "number":
            yield from (sites.around(slot, "", term) for term in ("-1", "+1"))


def drop_factor(sites: Sites) -> Iterator[Change]:
    for left, op, right in sites.neighbours:
        yield sites.delete(left.end, right.end)
        if op != "/":
            yield sites.delete(left.start, right.start)
    for fraction in sites.of_kind("fraction"):
        top, bottom = fraction.children
        yield sites.swap(top.bare(), sites.text_of(bottom.bare())) + sites.swap(
            bottom.bare(), sites.text_of(top.bare())
        )
        yield sites.swap(fraction, sites.bracketed(top.bare()))


def move_exponent(sites: Sites) -> Iterator[Change]:
    """An exponent that slipped down to the line, or a factor or a divisor that slipped up."""
    for left, op, right in sites.neighbours:
        if not op and left.kind in ("name", "group", "call") and right.kind in ("number", "fraction"):
            yield sites.put(left.end, right.end, f"^{{{sites.text_of(right)}}}")
    for base, exponent in (power.children for power in sites.of_kind("power")):
        if exponent.name:
            yield from (sites.put(base.end, exponent.end, f"{op}{sites.text_of(exponent)}") for op in "/ ")


def raise_to_power(sites: Sites) -> Iterator[Change]:
    halves = (half.bare() for fraction in sites.of_kind("fraction") for half in fraction.children)
    yield from (sites.around(half, "(", ")^2") for half in halves if half.kind == "sum")
    for exponent in ("2", "3", "-1"):
        yield from (sites.raised(base, exponent) for base in sites.bases)
    for left, op, right in sites.neighbours:
        if not op and left.kind in ("name", "group", "call") and right.kind in ("name", "group"):
            yield sites.put(left.end, right.end, f"^{{{sites.text_of(right.bare())}}}")


def complement(sites: Sites) -> Iterator[Change]:
    """A distribution function for a survival function."""
    yield sites.around(sites.root, "1 - ", "")


def restore_number(sites: Sites) -> Iterator[Change]:
    for term in sites.terms:
        if (term.children[0] if term.kind == "product" else term).kind != "number":
            yield sites.around(term, "2", "")
            yield sites.around(term, r"\frac{1}{2}", "")


def move_bracket(sites: Sites) -> Iterator[Change]:
    for group in sites.of_kind("group"):
        if len(group.children) != 1:
            continue
        inner = group.children[0]
        for position in sites.stops(group, after=True):
            yield sites.move(inner.end, group.end, position)
        if group.value != "{":
            is_argument = any(left.kind == "function" and right is group for left, _, right in sites.neighbours)
            for position in (p for p in sites.stops(group, after=False) if p > group.start or not is_argument):
                yield sites.move(group.start, inner.start, position)
            if inner.kind == "sum":
                yield sites.delete(group.start, inner.start) + sites.delete(inner.end, group.end)
    for power in sites.of_kind("power"):
        base, exponent = power.children
        for stop in sites.stops(power, after=True) if exponent.kind != "group" else ():  # x^a-1 for x^{a-1}
            if stop > power.end:
                yield sites.put(exponent.start, stop, f"{{{sites.text_of(exponent)}{sites.text[power.end : stop]}}}")
        yield from (sites.enclose(p, base.end) for p in sites.stops(power, after=False) if p < power.start)
    for function, _, first in sites.neighbours:  # exp(a)/b for exp[(a)/b]
        ends = sites.stops(first, after=True) if function.kind == "function" else ()
        yield from (sites.enclose(first.start, end, "[", "]") for end in ends if end > first.end)
    for total in sites.of_kind("sum"):
        yield from _lost_brackets(total, sites)


def _lost_brackets(total: Node, sites: Sites) -> Iterator[Change]:
    """`a b + c d` for `a (b + c) d`."""
    for first, last in (*pairwise(total.children), *zip(total.children, total.children[2:], strict=False)):
        starts = [factor.start for factor in first.children] if first.kind == "product" else [first.start]
        ends = [factor.end for factor in last.children] if last.kind == "product" else [last.end]
        ends += [factor.children[0].end for factor in (last, *last.children) if factor.kind in ("call", "power")]
        yield from (sites.enclose(start, end) for start in starts for end in ends)


def swap_function(sites: Sites) -> Iterator[Change]:
    for node in sites.of_kind("function", "operator"):
        for other in _CONFUSED.get(node.value, ()):
            yield sites.put(node.start, sites.first_token_end(node), f"\\{other}")
    for call in sites.of_kind("call"):
        yield from (sites.swap(call.children[0], other) for other in _CONFUSED_NAMES.get(call.children[0].key, ()))
    yield from (sites.swap(root, sites.bracketed(root.children[0].bare())) for root in sites.of_kind("root", "fence"))
    yield from (sites.delete(node.children[0].end, node.end) for node in sites.of_kind("factorial"))


def restore_symbol(sites: Sites) -> Iterator[Change]:
    """A lost factor, exponent or term."""
    for name in sites.names:
        for term in sites.terms:
            number = term.children[0] if term.kind == "product" else term
            if number.kind != "number":
                yield sites.around(term, f"{name} ", "")
            else:
                yield sites.swap(number, name if number.value == "1" else f"{number.value}{name}")
        yield from (sites.raised(base, name) for base in sites.bases)
        yield from (sites.swap(number, name) for number in sites.of_kind("number") if number.value != "1")
    for name in (*sites.names, "2"):
        yield from (sites.around(slot, "", f" {sign} {name}") for slot in sites.slots for sign in "+-")
    for name in sites.names:
        yield from (sites.around(slot, r"\frac{", f"}}{{{name}}}") for slot in sites.slots)


def reshape_operand(sites: Sites) -> Iterator[Change]:
    for operand in sites.operands:
        text = sites.text_of(operand)
        forms = ("1", "2", f"({text}-1)", f"({text}+1)", f"(1-{text})", f"|{text}|", rf"\ln({text})")
        yield from (sites.swap(operand, form) for form in forms)
    for slot in sites.slots:
        yield from (sites.around(slot, *pair) for pair in ((r"\sqrt{", "}"), ("1-", ""), ("1+", "")))
    for base in sites.bases:
        yield from (
            sites.around(base, *pair) for pair in ((r"\sqrt{", "}"), ("", "!"), (r"\Gamma(", ")"), (r"\ln(", ")"))
        )


def restore_piece(sites: Sites) -> Iterator[Change]:
    """A lost or mistaken factor or term that the formula or the reference has elsewhere."""
    for piece in sites.pieces:
        yield from (sites.around(term, "", f" {piece}") for term in sites.terms)
        yield from (sites.around(slot, "", f" {sign} {piece}") for slot in sites.slots[:3] for sign in "+-")
        yield from (sites.swap(operand, piece) for operand in sites.operands)


Family = Callable[[Sites], Iterator[Change]]
COMMON: tuple[Family, ...] = (
    flip_sign,
    change_constant,
    drop_number,
    swap_argument,
    move_exponent,
    restore_operator,
    drop_term,
    complement,
)
RARER: tuple[Family, ...] = (
    swap_symbol,
    shift_by_one,
    drop_factor,
    restore_number,
    raise_to_power,
    change_constant_further,
    move_bracket,
    swap_function,
    restore_symbol,
    reshape_operand,
    restore_piece,
    mistype_number,
)
# Slips so common that a formula may have two.
PAIRED: tuple[Family, ...] = (flip_sign, swap_argument, change_constant)
