"""Separators that only the whole file tells apart from the marks within a number."""

import re
from collections.abc import Iterable

from icestools.formats.text import numbers

_NUMERIC_ROW = r'[-+\d.,;"\s]+'
# A no-break space that can be no thousands mark.
_SEPARATING_SPACE = r"\d\xa0+(?!\d{3}(?!\d))[-\d]|(?:\d{4}|\.\d+)\xa0\d"
# A quoted number with a comma in it.
_QUOTED_CELL = r'(?:^|,)"[-+\d.\s*#]*\d,\d[-+\d.,eE*#]*"(?:,|$)'


def plain(texts: list[str]) -> list[str]:
    """The lines, with blanks for the no-break spaces and tabs for the commas that are shown to part values."""
    rows = [text for text in texts if ("\xa0" in text or '"' in text) and re.fullmatch(_NUMERIC_ROW, text)]
    if any(re.search(_SEPARATING_SPACE, row) for row in rows):
        texts = [text.replace("\xa0", " ") for text in texts]
    if has_quoted_commas(rows):
        texts = [as_cells(text) if numbers.starts_with_number(text) else text for text in texts]
    return texts


def has_quoted_commas(texts: Iterable[str]) -> bool:
    """Whether a number's comma is in quotes, which shows that the other commas separate cells."""
    return any(re.search(_QUOTED_CELL, text) and "," in re.sub(r'"[^"]*"', "", text) for text in texts if '"' in text)


def as_cells(text: str) -> str:
    """The line with tabs for the commas outside quotes."""
    return re.sub(r'("[^"]*")|,', lambda match: match[1] or "\t", text)
