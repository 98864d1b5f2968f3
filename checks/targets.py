"""From the name of a target to its audit."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from checks.audit import Audit
from checks.auditfile.entries import read_toml, suggestion
from derive.errors import InputError

if TYPE_CHECKING:
    from checks.claims.catalogue import DerivedQuantity
    from derive.model import Model

PAPERS = Path(__file__).with_name("papers")
BUNDLED = tuple(sorted(path.stem for path in PAPERS.glob("*.toml")))


def resolve_target(name: str | Path) -> Path:
    """The file or folder that `name` means: a path, or the id of a bundled paper."""
    path = Path(name)
    if str(name) in BUNDLED and not path.is_file():
        return PAPERS / f"{name}.toml"
    if not path.exists():
        advice = (
            "" if path.suffix or len(path.parts) > 1 else f", and no bundled paper. {suggestion(str(name), BUNDLED)}"
        )
        raise InputError(f"{name}: no such file or folder{advice}")
    return path


def is_audit_file(path: Path) -> bool:
    """Whether `path` is named as an audit file is. Any other file is a document."""
    return path.suffix.lower() == ".toml"


def load_audit(path: Path) -> Audit:
    """The audit of an audit file or a document. Nothing is derived until a claim is judged."""
    top = read_toml(path) if is_audit_file(path) else None
    if top is not None and top.get("document") is None:
        from checks.auditfile.loading import audit_file
        from checks.claims.assembly import assemble

        return assemble(audit_file(top))
    from checks.inference import infer_audit

    if top is None:
        return infer_audit(path, None)
    document = path.parent / top["document"].text()
    if not document.is_file():
        raise top["document"].fail(f"the document {document} does not exist")
    return infer_audit(document, top)


def load_models(path: Path) -> dict[str, Model]:
    """The models of an audit file, one for each prior, by the prior's name. A file without priors has one, named ""."""
    from checks.auditfile.loading import audit_file
    from checks.claims.catalogue import models

    return models(audit_file(read_toml(path)))


def load_quantities(path: Path) -> tuple[DerivedQuantity, ...]:
    """What the claims of an audit file are about, derived: each quantity once, with the claims that print it."""
    from checks.auditfile.loading import audit_file
    from checks.claims.catalogue import derived_quantities

    return derived_quantities(audit_file(read_toml(path)))
