"""The files of -opt (settings of the optimiser) and -m (further options)."""

import re
from collections.abc import Sequence
from pathlib import Path

from icestools.errors import suggestion
from icestools.formats.bormicon.tokens import ANY, Tokens
from icestools.formats.text.file import TextFile

# Quotes keep the blanks and semicolons of a file name.
_OPTION = re.compile(r'"([^"]*)"|;.*|([^\s;]+)')


def read_keywords(path: Path, known: Sequence[str]) -> dict[str, tuple[float, str]]:
    """Each keyword in lower case, with its value and "file, line n"."""
    tokens, keywords = Tokens(path), [keyword.lower() for keyword in known]
    found: dict[str, tuple[float, str]] = {}
    while tokens.peek():
        if not tokens.at(*keywords):
            word = tokens.word("a keyword")
            raise tokens.error("a keyword of the optimiser", suggestion(word, keywords))
        keyword = tokens.expect(*keywords)
        if keyword in found:
            raise tokens.error("each keyword once", "Remove the repeat.", f"{keyword} twice")
        found[keyword] = tokens.number(keyword, ANY), tokens.line.where
    return found


def read_words(path: Path) -> list[tuple[str, str]]:
    """Each word with its "file, line n"."""
    words = []
    for line in TextFile.read(path).lines:
        for quoted, bare in _OPTION.findall(line.text):
            if quoted or bare:
                words.append((quoted or bare, line.where))
    return words
