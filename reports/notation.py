"""The special functions that derived forms bring in, explained for a reader of a paper that does not use them."""

import re
from collections.abc import Iterable

from checks.findings import PaperFindings
from reports.wording import listed

_CALL = r"(?:\\left)?\("
# By the pattern of a call as `checks.latex.printer` writes it. There a product has a space before its bracket.
_FUNCTIONS = {
    rf"(?<![A-Za-z])I{_CALL}[^;=]{{1,400}};": "$I(x; a, b)$ is the regularised incomplete beta function",
    rf"\\mathrm\{{B\}}{_CALL}[^;=]{{1,400}};": r"$\mathrm{B}(x; a, b)$ is the incomplete beta function",
    rf"\\gamma{_CALL}": r"$\gamma(a, x)$ is the lower incomplete gamma function",
    r"(?<![A-Za-z])I\^\{-1\}_": "$I^{-1}_p(a, b)$ is the $p$-quantile of the beta distribution",
    rf"(?<![A-Za-z])P\^\{{-1\}}{_CALL}": "$P^{-1}(a, p)$ is the $p$-quantile of the gamma distribution of shape $a$",
    rf"(?<![A-Za-z])K_\{{[^=]{{1,80}}?\}}{_CALL}": r"$K_\nu$ is the modified Bessel function of the second kind",
    rf"\\psi'*{_CALL}": r"$\psi$ is the digamma function",
    rf"\\psi\^\{{-1\}}{_CALL}": r"$\psi^{-1}$ is the inverse of the digamma function",
}


def foreign_functions(paper: PaperFindings) -> list[str]:
    """The patterns of the functions that `paper` never prints."""
    printed = [claim.printed.replace(" ", "") for claim in paper.claims]
    return [pattern for pattern in _FUNCTIONS if not any(re.search(pattern, formula) for formula in printed)]


def explained(formulas: Iterable[str | None], foreign: list[str]) -> str:
    """What each of the `foreign` functions in `formulas` is, as prose."""
    text = "=".join(filter(None, formulas))
    return listed([_FUNCTIONS[pattern] for pattern in foreign if re.search(pattern, text)])
