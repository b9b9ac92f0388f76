"""Keep text as text in Markdown and LaTeX."""

import re
import unicodedata

_TEX = {
    **{char: f"\\{char}" for char in "&%$#_{}"},
    # In braces, so that they form no ligature and are no argument of a line break before them.
    **{char: f"{{{char}}}" for char in "[]*<>"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "\n": r"\newline{}",
    "\u2009": r"\,",
    "\u202f": r"\,",
    "\u2212": "$-$",
    "\u2264": r"$\leq$",
    "\u2265": r"$\geq$",
    "\u2248": r"$\approx$",
    "\u221e": r"$\infty$",
    "\u0394": r"$\Delta$",
    **{
        unicodedata.lookup(f"GREEK SMALL LETTER {name.replace('lambda', 'lamda')}"): f"$\\{name}$"
        for name in ("alpha", "beta", "gamma", "delta", "lambda", "mu", "rho", "sigma", "tau", "phi")
    },
}
# What pdflatex sets as it stands: Latin letters, bar a few that its fonts lack, and common punctuation.
_KNOWN = re.compile(
    "(?![\u0126\u0127\u0138\u013f\u0140\u0149\u0166\u0167])"
    "[ -~\xa0-\u017e\u2013\u2014\u2018\u2019\u201c\u201d\u2020-\u2022\u2026\u2030\u20ac]"
)


def tex(text: object) -> str:
    def character(char: str) -> str:
        if char in _TEX:
            return _TEX[char]
        return char if _KNOWN.match(char) else f"\\unichar{{{char}}}{{{ord(char):04X}}}"

    escaped = "".join(map(character, unicodedata.normalize("NFC", str(text))))
    # Doubled, these would be set as a dash or a quotation mark.
    return re.sub(r"([-,'])(?=\1)", r"\1{}", escaped)


def markdown(text: object) -> str:
    entities = str(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    escaped = re.sub(r"[\\`*_\[\]|$~^#{}]", r"\\\g<0>", entities.replace("\n", " ").strip())
    # At the start of a line these would open a list.
    return re.sub(r"^(\d+(?=[.)]\s)|(?=[-+]\s))", r"\1\\", escaped)
