"""Sampling schemes. Each one only says which observations add log f, log S or log F to the log-likelihood."""

from dataclasses import dataclass
from typing import Literal

from sympy import Expr, Ge, IndexedBase, Le, S, Symbol
from sympy.logic.boolalg import Boolean

Kind = Literal["density", "survival", "cdf"]


def count(name: str) -> Symbol:
    """A positive integer symbol."""
    return Symbol(name, integer=True, positive=True)


INDEX = count("i")
SIZE = count("n")
FAILURES = count("r")
FIRST_SEEN = count("s")
STAGES = count("m")
STOPPING_TIME = Symbol("T", positive=True)
EVENTS = IndexedBase(r"\delta", integer=True, nonnegative=True)
REMOVALS = IndexedBase("R", integer=True, nonnegative=True)


@dataclass(frozen=True)
class Contribution:
    """`weight` times the log of the density, survival function or cdf.

    It is taken at `time` if that is given, and otherwise at each ordered observation from `first` to `last`.
    The weight may depend on `INDEX`, the observation's place.
    """

    kind: Kind
    weight: Expr = S.One
    first: Expr = S.One
    last: Expr = S.One
    time: Expr | None = None


@dataclass(frozen=True)
class Scheme:
    """How `size` items were observed. The combinatorial constant of the likelihood is left out."""

    name: str
    contributions: tuple[Contribution, ...]
    conditions: tuple[Boolean, ...] = ()
    size: Expr = SIZE


def complete(size: Expr = SIZE) -> Scheme:
    """Every lifetime is seen."""
    return Scheme("complete", (Contribution("density", last=S(size)),), size=S(size))


def right_censored(size: Expr = SIZE, events: IndexedBase = EVENTS) -> Scheme:
    """Item i fails at its time if events[i] is 1, and outlives it if events[i] is 0."""
    failed = Contribution("density", events[INDEX], last=S(size))
    survived = Contribution("survival", 1 - events[INDEX], last=S(size))
    return Scheme("right-censored", (failed, survived), (Le(events[INDEX], 1),), S(size))


def type_one(size: Expr = SIZE, failures: Expr = FAILURES, time: Expr = STOPPING_TIME) -> Scheme:
    """The test stops at a fixed time, by which `failures` items have failed."""
    survived = Contribution("survival", S(size - failures), time=S(time))
    return Scheme("type-i", (Contribution("density", last=S(failures)), survived), (Le(failures, size),), S(size))


def type_two(size: Expr = SIZE, failures: Expr = FAILURES) -> Scheme:
    """The test stops at a fixed number of failures."""
    survived = Contribution("survival", S(size - failures), S(failures), S(failures))
    return Scheme("type-ii", (Contribution("density", last=S(failures)), survived), (Le(failures, size),), S(size))


def doubly_censored(size: Expr = SIZE, first: Expr = FIRST_SEEN, last: Expr = FAILURES) -> Scheme:
    """Only the order statistics from `first` to `last` are seen; they keep their ranks as indices."""
    first, last = S(first), S(last)
    contributions = (
        Contribution("cdf", first - 1, first, first),
        Contribution("density", S.One, first, last),
        Contribution("survival", size - last, last, last),
    )
    return Scheme("doubly-censored", contributions, (Ge(last, first), Le(last, size)), S(size))


def progressive(size: Expr = SIZE, failures: Expr = STAGES, removals: IndexedBase = REMOVALS) -> Scheme:
    """Progressive Type-II censoring: at the i-th failure, removals[i] survivors are withdrawn."""
    seen = Contribution("density", last=S(failures))
    withdrawn = Contribution("survival", removals[INDEX], last=S(failures))
    return Scheme("progressive", (seen, withdrawn), (Le(failures, size),), S(size))


def records(number: Expr, passed: Kind) -> Scheme:
    """The first records of an endless sequence: upper ones if `passed` is "survival", lower ones if it is "cdf"."""
    seen, beaten = Contribution("density", last=S(number)), Contribution(passed, S.NegativeOne, last=S(number) - 1)
    return Scheme("record", (seen, beaten), size=S(number))


COMPLETE = complete()
SCHEMES = {
    scheme.name: scheme
    for scheme in (COMPLETE, right_censored(), type_one(), type_two(), doubly_censored(), progressive())
}
