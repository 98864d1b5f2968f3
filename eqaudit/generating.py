"""`eqaudit.generate`: a verified Python module for a paper, an audit file or a model."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from checks.latex.printer import to_latex
from checks.paper_quantities import paper_quantities
from checks.targets import is_audit_file, resolve_target
from derive.errors import InputError
from derive.model import Model
from eqaudit.auditing import audit
from numeric.codegen.catalogue import Catalogue
from numeric.codegen.module import build_module, module_name
from numeric.codegen.publishing import marked, publish, require_ours, stale
from numeric.codegen.quantity import Quantity

CLAIM_SECONDS = 300.0  # so generous that no docstring depends on the speed of the machine
Contents = tuple[list[str], Iterable[Quantity], dict[str, str]]  # the docstring, what goes in, what does not


@dataclass(frozen=True)
class Generated:
    """What `generate` did.

    `stale` lists the files that were missing or out of date, and so were written unless this was a check.
    `left_out` gives the reason for each quantity that is not in the module.
    `copies` hold what someone had changed in a generated file that has now been replaced.
    """

    module: Path
    tests: Path
    functions: tuple[str, ...]
    left_out: dict[str, str]
    stale: tuple[Path, ...]
    copies: tuple[Path, ...] = ()


def generate(
    source: str | Path | Model,
    out: str | Path,
    *,
    check: bool = False,
    name: str | None = None,
    progress: Callable[[str], object] = lambda name: None,
) -> Generated:
    """Write `out`/NAME.py and its pytest file for a bundled paper, an audit file or an `eqaudit.model`.

    With `check`, nothing is written. `progress` is told the name of each function before it is verified.
    """
    if name is not None and module_name(name) != name:
        raise InputError(f"--name {name!r}: a module cannot have this name. {module_name(name)!r} would do.")
    source = source if isinstance(source, Model) else _audit_file(source)
    name = name or module_name(_title(source))
    paths = [Path(out) / f"{prefix}{name}.py" for prefix in ("", "test_")]
    if not check:
        require_ours(paths)
    about, quantities, left_out = _of_model(source) if isinstance(source, Model) else _of_paper(source)
    module = build_module(name, about, _reported(quantities, progress), left_out)
    if not module.functions:
        reasons = "".join(f" {function}: {reason}." for function, reason in list(module.left_out.items())[:3])
        place = "this model" if isinstance(source, Model) else source
        raise InputError(f"{place}: there is no derived quantity to write a function for.{reasons}")
    contents = dict(zip(paths, map(marked, (module.source, module.tests)), strict=True))
    outdated = tuple(stale(contents))
    copies = () if check else tuple(publish(contents))
    return Generated(paths[0], paths[1], module.functions, module.left_out, outdated, copies)


def _audit_file(target: str | Path) -> Path:
    path = resolve_target(target)
    if not path.is_file() or not is_audit_file(path):
        advice = f" `eqaudit init {target}` writes one for a document." if path.is_file() else ""
        raise InputError(f"{target}: generate takes a bundled paper or an audit file.{advice}")
    return path


def _title(source: Path | Model) -> str:
    if isinstance(source, Path):
        return source.stem
    return f"{source.family.name or 'model'} {source.prior.name if source.prior else ''}"


def _of_model(model: Model) -> Contents:
    family, catalogue = model.family, Catalogue(model)
    low, high = map(to_latex, family.support)
    about = [f"Formulas for the {family.name} family." if family.name else "Formulas for a family of distributions."]
    about.append(
        f"The density is ${to_latex(family.density)}$ on $({low}, {high})$; the sample is {model.scheme.name}."
    )
    if model.prior is not None:
        about.append(f"The prior is proportional to ${to_latex(model.prior.density)}$.")
    return about, catalogue.quantities(), catalogue.left_out


def _of_paper(path: Path) -> Contents:
    (paper,) = audit(path, time_limit=CLAIM_SECONDS)
    about = [f"Formulas for: {paper.title or paper.id}", "They are derived from the paper's model, not copied from it."]
    return about, paper_quantities(path, paper.claims), {}


def _reported(quantities: Iterable[Quantity], progress: Callable[[str], object]) -> Iterator[Quantity]:
    for quantity in quantities:
        progress(quantity.name)
        yield quantity
