"""The allow-list: every command that may reach a report. All are in LaTeX with amsmath and amssymb."""

import string
import unicodedata

from reports.formulas.shapes import Role, Symbol

# Pairs of a spelling and the character that it prints. The first spelling of a character is the one that it gets.
_LISTED = {
    Role.LETTER: r"""
        \alpha α \beta β \gamma γ \delta δ \epsilon ϵ \varepsilon ε \zeta ζ \eta η \theta θ \vartheta ϑ \iota ι
        \kappa κ \varkappa ϰ \lambda λ \mu μ \nu ν \xi ξ \pi π \varpi ϖ \rho ρ \varrho ϱ \sigma σ \varsigma ς \tau τ
        \upsilon υ \phi ϕ \varphi φ \chi χ \psi ψ \omega ω \ell ℓ \imath ı \jmath ȷ \digamma ϝ \hbar ℏ""",
    Role.ORDINARY: r"""
        \Gamma Γ \Delta Δ \Theta Θ \Lambda Λ \Xi Ξ \Pi Π \Sigma Σ \Upsilon Υ \Phi Φ \Psi Ψ \Omega Ω \varGamma Γ
        \varDelta Δ \varTheta Θ \varLambda Λ \varSigma Σ \varPhi Φ \varPsi Ψ \varOmega Ω \infty ∞ \partial ∂ \nabla ∇
        \prime ′ \forall ∀ \exists ∃ \emptyset ∅ \varnothing ∅ \neg ¬ \Re ℜ \Im ℑ \aleph ℵ \wp ℘ \top ⊤ \bot ⊥
        \ldots … \dots … \dotsc … \dotsb ⋯ \cdots ⋯ \vdots ⋮ \ddots ⋱ \square □ \Box □ \blacksquare ■ \triangle △
        \angle ∠ \surd √ \checkmark ✓ | | \vert | \| ‖ \Vert ‖ / / \backslash \ ! ! ? ? . . @ @ \% % \# # \& & \$ $
        \_ _""",
    Role.BINARY: r"""
        + + - − \pm ± \mp ∓ \times × \cdot ⋅ \div ÷ * ∗ \ast ∗ \star ⋆ \circ ∘ \bullet ∙ \cap ∩ \cup ∪ \wedge ∧
        \land ∧ \vee ∨ \lor ∨ \setminus ∖ \oplus ⊕ \otimes ⊗ \odot ⊙ \dagger † \ddagger ‡ \diamond ⋄ \bmod mod""",
    Role.RELATION: r"""
        = = < < > > : : \leq ≤ \le ≤ \geq ≥ \ge ≥ \leqslant ⩽ \geqslant ⩾ \leqq ≦ \geqq ≧ \neq ≠ \ne ≠ \approx ≈
        \simeq ≃ \sim ∼ \cong ≅ \equiv ≡ \propto ∝ \varpropto ∝ \doteq ≐ \triangleq ≜ \asymp ≍ \ll ≪ \gg ≫ \lesssim ≲
        \gtrsim ≳ \prec ≺ \succ ≻ \preceq ⪯ \succeq ⪰ \in ∈ \notin ∉ \ni ∋ \subset ⊂ \subseteq ⊆ \supset ⊃
        \supseteq ⊇ \mid ∣ \parallel ∥ \perp ⊥ \to → \rightarrow → \leftarrow ← \gets ← \leftrightarrow ↔ \mapsto ↦
        \longrightarrow ⟶ \Rightarrow ⇒ \Leftarrow ⇐ \Leftrightarrow ⇔ \Longrightarrow ⟹ \implies ⟹
        \Longleftrightarrow ⟺ \iff ⟺ \uparrow ↑ \downarrow ↓ \nearrow ↗ \searrow ↘ \therefore ∴ \because ∵""",
    Role.OPEN: r"( ( [ [ \lbrack [ \{ { \lbrace { \langle ⟨ \lfloor ⌊ \lceil ⌈ \lvert | \lVert ‖",
    Role.CLOSE: r") ) ] ] \rbrack ] \} } \rbrace } \rangle ⟩ \rfloor ⌋ \rceil ⌉ \rvert | \rVert ‖",
    Role.PUNCTUATION: r", , ; ; \colon :",
    Role.LARGE: r"\sum ∑ \prod ∏ \int ∫ \iint ∬ \iiint ∭ \oint ∮ \bigcup ⋃ \bigcap ⋂ \coprod ∐",
}
_FUNCTIONS = """arccos arcsin arctan arg cos cosh cot coth csc deg det dim exp gcd inf ker lg lim liminf limsup ln log
    max min Pr sec sin sinh sup tan tanh"""
_SPACES = {
    r"\,": "\N{THIN SPACE}",
    r"\:": "\N{THIN SPACE}",
    r"\;": "\N{THREE-PER-EM SPACE}",
    "\\ ": "\N{THREE-PER-EM SPACE}",
    "~": "\N{THREE-PER-EM SPACE}",
    r"\quad": "\N{EM SPACE}",
    r"\qquad": "\N{EM SPACE}",
}
_LOOKALIKES = {"–": "-", "—": "-", "·": r"\cdot", "µ": r"\mu", "∆": r"\Delta", "ο": "o", "’": r"\prime"}

# The character that MathML sets over (or, for `\underline`, under) the body.
ACCENTS = {
    r"\hat": "\u0302",
    r"\widehat": "\u0302",
    r"\tilde": "\u0303",
    r"\widetilde": "\u0303",
    r"\bar": "\u0304",
    r"\overline": "\u0305",
    r"\underline": "\u0332",
    r"\dot": "\u0307",
    r"\ddot": "\u0308",
    r"\check": "\u030c",
    r"\breve": "\u0306",
    r"\vec": "\u20d7",
}
# How Unicode names the letters of each font.
FONTS = {
    r"\mathrm": "",
    r"\mathit": "ITALIC",
    r"\mathbf": "BOLD",
    r"\boldsymbol": "BOLD ITALIC",
    r"\mathcal": "SCRIPT",
    r"\mathbb": "DOUBLE-STRUCK",
    r"\mathfrak": "FRAKTUR",
    r"\mathsf": "SANS-SERIF",
    r"\mathtt": "MONOSPACE",
}


def _table() -> dict[str, Symbol]:
    symbols = [Symbol(letter, letter, Role.LETTER) for letter in string.ascii_letters]
    symbols += [Symbol(digit, digit, Role.DIGIT) for digit in string.digits]
    symbols += [Symbol(f"\\{name}", name, Role.FUNCTION) for name in _FUNCTIONS.split()]
    symbols += [Symbol(tex, text, Role.SPACE) for tex, text in _SPACES.items()]
    for role, listed in _LISTED.items():
        words = listed.split()
        symbols += [Symbol(tex, text, role) for tex, text in zip(words[::2], words[1::2], strict=True)]
    by_character = {symbol.text: symbol for symbol in reversed(symbols) if not symbol.text.isascii()}
    table = by_character | {symbol.tex: symbol for symbol in symbols}
    return table | {character: table[tex] for character, tex in _LOOKALIKES.items()}


SYMBOLS = _table()  # by LaTeX spelling, and by character
NO_DELIMITER = Symbol(".", "", Role.ORDINARY)


def delimiter(spelling: str) -> Symbol | None:
    """The symbol that `spelling` stands for after \\left, \\right or \\big, if it may stand there."""
    if spelling == ".":
        return NO_DELIMITER
    symbol = SYMBOLS.get({"<": r"\langle", ">": r"\rangle", r"\mid": "|"}.get(spelling, spelling))
    return symbol if symbol and (symbol.role in (Role.OPEN, Role.CLOSE) or symbol.text in "|‖/") else None


def in_font(character: str, font: str) -> str:
    """The Unicode character for a letter or digit in `font`, or `character` itself if there is none."""
    name = unicodedata.name(character, "").removeprefix("LATIN ").removeprefix("GREEK ").replace("LETTER ", "")
    for candidate in (f"MATHEMATICAL {FONTS[font]} {name}", f"{FONTS[font]} {name}"):
        try:
            return unicodedata.lookup(candidate)
        except KeyError:
            continue
    return character
