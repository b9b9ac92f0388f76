"""Separators that only the whole file tells apart from the marks within a number."""

import re

from icestools.formats import numbers

_ROW = re.compile(r'[-+\d.,;"\s]+')
_SEPARATING_SPACE = re.compile(r"\d\xa0+(?!\d{3}(?!\d))[-\d]|(?:\d{4}|\.\d+)\xa0\d")
_QUOTED_CELL = re.compile(r'(?:^|,)"[-+\d.\s]*\d,\d[\d.,]*"(?:,|$)')
_OUTER_COMMA = re.compile(r'("[^"]*")|,')


def plain(texts: list[str]) -> list[str]:
    """The lines, with blanks for the no-break spaces and tabs for the commas that are shown to part values."""
    rows = [text for text in texts if ("\xa0" in text or '"' in text) and _ROW.fullmatch(text)]
    if any(map(_SEPARATING_SPACE.search, rows)):
        texts = [text.replace("\xa0", " ") for text in texts]
    # A spreadsheet that parts cells with commas quotes each number that holds one.
    if any("," in re.sub(r'"[^"]*"', "", row) and _QUOTED_CELL.search(row) for row in rows):
        texts = [_tabbed(text) if numbers.starts_with_number(text) else text for text in texts]
    return texts


def _tabbed(text: str) -> str:
    return _OUTER_COMMA.sub(lambda match: match[1] or "\t", text)
