import pytest

from checks.compare.formulas import compare_formulas


@pytest.mark.parametrize(
    ("typo", "original", "reference"),
    [
        (r"\dfrac{S+\mu}{np+\mu-1}", r"\dfrac{S+\mu}{np+b-1}", r"(S+\mu)/(b+np-1)"),
        (r"1-{\rm e}^{\lambda x}", r"1-{\rm e}^{-\lambda x}", r"\int_0^x \lambda e^{-\lambda t} dt"),
        (r"\frac{K_1(z) K_3(z) K_2^2(z)}{z}", r"\frac{K_1(z) K_3(z) - K_2^2(z)}{z}", r"K_1(z)K_3(z)/z-K_2(z)^2/z"),
        (r"\frac{2n}{\gamma^2}", r"\frac{2n}{\gamma^3}", r"\frac{d^2}{d\gamma^2}\frac{n}{\gamma}"),
        (r"a x^{a}-1", r"a x^{a-1}", r"\frac{d}{dx} x^a"),
        (r"(1+x) \frac{a-1}{2}", r"(1+x)^{\frac{a-1}{2}}", r"\sqrt{(1+x)^{a-1}}"),
        (r"\ln a + \sum_{i=1}^n x_i", r"n \ln a + \sum_{i=1}^n x_i", r"\sum_{i=1}^n (x_i + \ln a)"),
        (r"\sum_{k=1}^{n} x^k", r"\sum_{k=0}^{n} x^k", r"\frac{1-x^{n+1}}{1-x}"),
        (r"\Gamma(k+1)\Gamma(n-k+1)", r"\Gamma(y+1)\Gamma(n-y+1)", r"y!(n-y)!"),
        (r"\frac{n+a-1}{b+T}", r"\frac{n+a}{b+T}", r"(a+n)/(T+b)"),
        (r"\frac{n+a}{b+T}", r"\frac{n+a}{(b+T)^2}", r"(a+n)(T+b)^{-2}"),
        (r"n F(x)^{n} f(x)", r"n F(x)^{n-1} f(x)", r"\frac{d}{dx} F(x)^n"),
        (r"\exp(-a-b)/c", r"\exp[(-a-b)/c]", r"e^{-a/c}e^{-b/c}"),
        (r"2\frac{a}{a+b}", r"\frac{a}{a+b}", r"1-\frac{b}{a+b}"),
    ],
)
def test_the_correction_is_the_authors_own_latex(typo, original, reference):
    finding = compare_formulas(typo, reference)
    assert (finding.verdict, finding.replacement) == ("refuted", False)
    assert finding.correction.replace(" ", "") == original.replace(" ", "")
    assert all(typo[edit.start : edit.end] == edit.old for edit in finding.edits)


def test_without_a_small_edit_the_closed_form_replaces_the_right_side():
    finding = compare_formulas(r"m = \sin b", r"\int_0^\infty x^{a} e^{-bx} dx")
    assert finding.replacement
    assert finding.correction.startswith("m = ") and r"\int" not in finding.correction
    assert compare_formulas(finding.correction, r"\Gamma(a+1)/b^{a+1}").verdict == "proved"
