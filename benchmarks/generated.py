"""Generates correct papers of any length, no two sections alike, for the benchmarks of time and memory.

Each section is about a model with survival function exp(-theta H(x)), for which every formula has one shape.
"""

from string import Template

# H at #, its derivative at #, and its inverse at #, with a whole number k.
_INTEGRATED_HAZARDS = (
    (r"\log(1+#^{$k})", r"\frac{$k #^{$j}}{1+#^{$k}}", r"\left(e^{#}-1\right)^{1/$k}"),
    (r"\left[(1+#)^{$k}-1\right]", r"$k(1+#)^{$j}", r"\left(1+#\right)^{1/$k}-1"),
    (r"($k #+#^{2})", r"($k+2#)", r"\frac{\sqrt{$k^{2}+4\left(#\right)}-$k}{2}"),
    (r"\left(e^{#/$k}-1\right)", r"\frac{e^{#/$k}}{$k}", r"$k\log\left(1+#\right)"),
)
_SECTION = (
    ("The distribution function of this model is", r"F(x)=1-\exp\left\{-\theta $H\right\},\qquad x>0,\ \theta>0"),
    ("Its density is", r"f(x)=\theta\,$h\exp\left\{-\theta $H\right\}"),
    ("The hazard function is", r"h(x)=\frac{f(x)}{1-F(x)}=\theta\,$h"),
    (
        r"For a random sample $$x_1,\dots,x_n$$, with $$T=\sum_{i=1}^{n}$Hi$$, the log-likelihood is",
        r"\ell(\theta)=n\log\theta+\sum_{i=1}^{n}\log\left[$hi\right]-\theta T",
    ),
    ("The maximum likelihood estimator is", r"\hat{\theta}=\frac{n}{T}"),
    ("The score is", r"\frac{\partial\ell}{\partial\theta}=\frac{n}{\theta}-\sum_{i=1}^{n}$Hi"),
    ("The second derivative is", r"\frac{\partial^{2}\ell}{\partial\theta^{2}}=-\frac{n}{\theta^{2}}"),
    ("The survival function is", r"S(x)=\exp\left\{-\theta $H\right\}"),
    ("The quantile function is", r"Q(u)=$inverse,\qquad 0<u<1"),
    ("We take the gamma prior", r"\pi(\theta)=\frac{b^{a}}{\Gamma(a)}\theta^{a-1}e^{-b\theta},\qquad a,b>0"),
    ("The posterior density is", r"\pi(\theta\mid x)=\frac{(b+T)^{n+a}}{\Gamma(n+a)}\theta^{n+a-1}e^{-(b+T)\theta}"),
    ("Under squared error loss, the Bayes estimator is", r"\hat{\theta}_{S}=\frac{n+a}{b+T}"),
    ("The posterior variance is", r"\mathrm{Var}(\theta\mid x)=\frac{n+a}{(b+T)^{2}}"),
    (
        "Under LINEX loss with parameter $$c>0$$, the Bayes estimator is",
        r"\hat{\theta}_{L}=\frac{n+a}{c}\log\left(1+\frac{c}{b+T}\right)",
    ),
    ("Under precautionary loss, the Bayes estimator is", r"\hat{\theta}_{P}=\frac{\sqrt{(n+a)(n+a+1)}}{b+T}"),
)


def generated_paper(equations: int = 5, seed: int = 0) -> str:
    """A LaTeX paper with so many numbered equations. Papers with other seeds start from another model."""
    lines = [r"\documentclass{article}", rf"\title{{Generated paper {seed}}}", r"\begin{document}"]
    for index in range(equations):
        section, place = divmod(index, len(_SECTION))
        if place == 0:
            lines.append(rf"\section{{Model {section + 1}}}")
        prose, formula = (Template(text).substitute(_model(seed + section)) for text in _SECTION[place])
        lines += [prose, r"\begin{equation}", f"{formula}.", r"\end{equation}"]
    return "\n".join([*lines, r"\end{document}", ""])


def _model(number: int) -> dict[str, str]:
    k, kind = divmod(number, len(_INTEGRATED_HAZARDS))
    integrated, rate, inverse = (Template(text).substitute(k=k + 3, j=k + 2) for text in _INTEGRATED_HAZARDS[kind])
    return {
        "H": integrated.replace("#", "x"),
        "h": rate.replace("#", "x"),
        "Hi": integrated.replace("#", "x_{i}"),
        "hi": rate.replace("#", "x_{i}"),
        "inverse": inverse.replace("#", r"\frac{-\log(1-u)}{\theta}"),
    }
