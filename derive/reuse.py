"""Marks the slow steps whose result depends on a few values alone, so that a later run may look it up."""

from collections.abc import Callable
from functools import partial, wraps
from typing import Any, ParamSpec, TypeVar, cast

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Store = Callable[[str, object, Callable[[], Any]], Any]

_store: Store | None = None


def reused(name: str, inputs: object, work: Callable[[], Result]) -> Result:
    """`work()`, by way of the store if there is one. `inputs` must hold all that the result depends on."""
    return work() if _store is None else cast(Result, _store(name, inputs, work))


def reusable(step: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Mark a function of its arguments alone."""
    name = f"{step.__module__}.{step.__qualname__}"

    @wraps(step)
    def through_store(*arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
        return reused(name, (arguments, options), partial(step, *arguments, **options))

    return through_store


def reuse_through(store: Store | None) -> None:
    """From now on, `store(name, inputs, work)` takes this process's reusable steps."""
    global _store
    _store = store
