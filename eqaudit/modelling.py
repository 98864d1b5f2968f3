"""`eqaudit.model`: a statistical model from names, LaTeX or an audit file."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from checks.auditfile.entries import suggestion
from checks.targets import load_models, resolve_target
from checks.typed_model import refined, typed_model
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
    elif any(other is not None for other in (family, density, cdf, support)):
        raise InputError("--model brings its own family and support: leave out --family, --density, --cdf, --support.")
    else:
        found = _from_audit_file(resolve_target(model), known, assume, prior)
        found = replace(found, family=replace(found.family, decreasing=True)) if decreasing else found
    if scheme is not None and scheme not in SCHEMES:
        raise InputError(f"--scheme {scheme!r}: no scheme has this name. {suggestion(scheme, SCHEMES)}")
    return found if scheme is None else replace(found, scheme=SCHEMES[scheme])


def _from_audit_file(path: Path, known: list[str], assume: list[str], prior: str | None) -> Model:
    """The file's model. `prior` names one of its priors, which it must if there are several, or gives another."""
    models = load_models(path)
    if not models:
        raise InputError(f"{path}: this audit file has no [family].")
    if prior in models:
        return refined(models[prior], known, assume)
    first = next(iter(models.values()))
    if prior is None and len(models) == 1:
        return refined(first, known, assume)
    return refined(replace(first, prior=None), known, assume, prior)
