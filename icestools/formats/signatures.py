"""The first words by which the input files of other programs are known."""

import re


def is_agepro(text: str) -> bool:
    return "AGEPRO VERSION" in " ".join(text[:500].upper().replace(",", " ").replace(";", " ").split())


def is_prost(text: str) -> bool:
    """Whether this is a deck's main file, stock.dat."""
    words = re.sub(r';.*|[",]', " ", text[:20_000])
    return bool(re.match(r"\s*name\s+(\S+\s+){1,8}firstyear\b", words, re.IGNORECASE))


def is_bormicon(text: str) -> bool:
    """Whether this is a model's main file."""
    return bool(re.search(r"(?im)^[ \t]*time ?file[ \t]", text) and re.search(r"(?i)\barea ?file[ \t]", text))


def is_gadget(text: str) -> bool:
    """Whether this is a Gadget model's main file: it has [stock] outside comments, as no Bormicon one does."""
    words = re.sub(";.*", "", text[:100_000]).lower()
    return "[stock]" in words and ("timefile" in words or "stockfiles" in words)


def is_gadget_parameters(text: str) -> bool:
    """Whether this is a parameter file of either form. Bormicon's has numbers or headings after 'switches'."""
    words = re.sub(";.*", "", text[:20_000]).lower().split()
    if len(words) > 1 and words[0] == "switches":
        return words[1][0].isalpha() and words[1] not in ("values", "optimize", "lowerbound", "upperbound")
    return words[:4] == ["switch", "value", "lower", "upper"]
