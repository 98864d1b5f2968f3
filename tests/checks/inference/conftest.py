import pytest

from checks.targets import load_audit

# The inverse Lomax law, with every later result worked out by hand.
MODEL = r"""
A lifetime $X$ has the distribution function
$$F(x) = \left(\frac{x}{1+x}\right)^{\theta}, \qquad x > 0 \tag{F}$$
and the density
$$f(x) = \frac{\theta x^{\theta-1}}{(1+x)^{\theta+1}}. \tag{f}$$
"""
SAMPLE = (
    MODEL
    + r"""
The log-likelihood is
$$\ell(\theta) = n\log\theta - \theta T - \sum_{i=1}^n \log[x_i(1+x_i)], \tag{l}$$
where $T = \sum_{i=1}^n \log(1+1/x_i)$.
"""
)
BAYES = (
    SAMPLE
    + r"""
We take the prior
$$\pi(\theta) \propto \theta^{a-1}e^{-b\theta}. \tag{p}$$
"""
)


class Papers:
    model, sample, bayes = MODEL, SAMPLE, BAYES

    def __init__(self, folder):
        self.path = folder / "paper.md"

    def audit(self, text, corrections=None):
        self.path.write_text(text, encoding="utf-8")
        if corrections is None:
            return load_audit(self.path)
        file = self.path.with_suffix(".toml")
        file.write_text(f'schema = 1\ndocument = "paper.md"\n{corrections}', encoding="utf-8")
        return load_audit(file)

    def findings(self, text, label, corrections=None):
        return [claim.judge() for claim in self.audit(text, corrections).claims if claim.blank.label == label]

    def finding(self, text, label="1", corrections=None):
        return self.findings(text, label, corrections)[-1]


@pytest.fixture
def papers(tmp_path):
    return Papers(tmp_path)
