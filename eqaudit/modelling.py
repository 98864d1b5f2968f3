"""`eqaudit.model`: a statistical model from names, LaTeX or an audit file."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from checks.auditfile.entries import suggestion
from checks.targets import load_models, resolve_target
from checks.typed_model import refined, typed_model, with_support
from derive.errors import InputError
from derive.model import Model
from derive.sampling import SCHEMES


def model(
    family: str | None = None,
    *,
    density: str | None = None,
    cdf: str | None = None,
    model: str | Path | None = None,
    support: str | None = None,
    known: str | Sequence[str] = (),
    assume: str | Sequence[str] = (),
    prior: str | None = None,
    scheme: str | None = None,
    decreasing: bool = False,
) -> Model:
    r"""A model to derive from, fit, simulate or generate code for. Each argument is the option of the same name.

    Give one of `family`, `density`, `cdf` and `model` (an audit file, or a bundled paper). The variable is x.

    >>> model("rayleigh", prior=r"1/\lambda").family.parameters
    (\lambda,)
    """
    known, assume = ([texts] if isinstance(texts, str) else list(texts) for texts in (known, assume))
    if model is None:
        found = typed_model(
            family=family,
            density=density,
            cdf=cdf,
            support=support,
            known=known,
            assume=assume,
            prior=prior,
            decreasing=decreasing,
        )
    elif any(other is not None for other in (family, density, cdf)):
        raise InputError("--model brings its own family: leave out --family, --density and --cdf.")
    else:
        found, prior = _from_audit_file(resolve_target(model), prior)
        found = refined(found if support is None else with_support(found, support), known, assume, prior)
        found = replace(found, family=replace(found.family, decreasing=True)) if decreasing else found
    if scheme is not None and scheme not in SCHEMES:
        raise InputError(f"--scheme {scheme!r}: no scheme has this name. {suggestion(scheme, SCHEMES)}")
    return found if scheme is None else replace(found, scheme=SCHEMES[scheme])


def _from_audit_file(path: Path, prior: str | None) -> tuple[Model, str | None]:
    """The file's model with the prior of that name, or its only one; and `prior` again if it is none of the file's."""
    models = load_models(path)
    if not models:
        raise InputError(f"{path}: this audit file has no [family].")
    if prior in models:
        return models[prior], None
    first = next(iter(models.values()))
    return first if prior is None and len(models) == 1 else replace(first, prior=None), prior
