"""Numbers as people, spreadsheets and Fortran write them."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from enum import Enum

_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?", re.ASCII)
_PLAIN_ROW = re.compile(r"[-0-9. \t]*")
_MISSING = frozenset({"na", "nan", "#n/a", "n/a"})
_COMMENT = re.compile(r"!|#(?!N/A)")
_MINUS_SIGNS = str.maketrans({"\u2212": "-", "\u2013": "-"})
# No-break spaces are thousands marks within a whole part of the right shape, and separators elsewhere.
_SPACED_THOUSANDS = r"(?<![\d.])(?<!\d,)\d{1,3}(?:[\xa0\u202f\u2009]\d{3})+(?!\d)"


class Style(Enum):
    """What a comma means."""

    POINT = "commas as separators"
    COMMA = "decimal commas"
    GROUPED = "commas as thousands marks"


# Where a comma may be part of a number, it separates only beside a quote, a blank, a comma or the line's end.
_SEPARATORS_BESIDE_COMMAS = re.compile(r'(?:[\s;"]|(?<=["\s]),(?=["\s]|$)|,(?=["\s,]|$))+')
_SEPARATORS = {
    Style.POINT: re.compile(r'[\s,;"]+'),
    Style.COMMA: _SEPARATORS_BESIDE_COMMAS,
    Style.GROUPED: _SEPARATORS_BESIDE_COMMAS,
}
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?")
_POINT_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?")


def ungrouped(text: str) -> str:
    """The text without the no-break spaces that mark thousands."""
    return re.sub(_SPACED_THOUSANDS, lambda match: "".join(match[0].split()), text)


def parse(word: str, style: Style = Style.POINT) -> float | None:
    """One number; NaN for NA; None if it is no number."""
    if style is Style.POINT and word.isascii() and word.replace(".", "", 1).isdigit():
        return float(word)  # Nearly every word, and several times as fast.
    if not word.isascii():
        word = ungrouped(word).translate(_MINUS_SIGNS)
    if style is Style.COMMA:
        if "." in word and not _POINT_GROUPED.fullmatch(word):
            return None
        word = word.replace(".", "").replace(",", ".")
    elif style is Style.GROUPED and _GROUPED.fullmatch(word):
        word = word.replace(",", "")
    if _NUMBER.fullmatch(word):
        return float(word.replace("D", "e").replace("d", "e"))
    return math.nan if word.lower() in _MISSING else None


def words(text: str, style: Style = Style.POINT) -> list[str]:
    """The fields of a line, up to a comment."""
    text = _COMMENT.split(text, maxsplit=1)[0]
    if not text.isascii():
        text = ungrouped(text.replace(",", "\t") if style is Style.POINT else text)
    return [word for word in _SEPARATORS[style].split(text) if word]


def leading(text: str, style: Style = Style.POINT) -> list[float]:
    """The numbers up to the first word."""
    if style is Style.POINT and _PLAIN_ROW.fullmatch(text):
        # Nearly every line is this plain, and reading it word by word is most of a short run's time.
        with suppress(ValueError):
            return list(map(float, text.split()))
    values = []
    for word in words(text, style):
        value = parse(word, style)
        if value is None:
            break
        values.append(value)
    return values


def starts_with_number(text: str) -> bool:
    """Whether a line's first field is a number, whatever its commas and points mean."""
    fields = words(text.lstrip().partition(" ")[0]) or words(text)
    if not fields:
        return False
    return parse(fields[0]) is not None or bool(_POINT_GROUPED.fullmatch(fields[0]))


def is_numeric(text: str) -> bool:
    """Whether a line holds numbers and nothing else."""
    return 0 < len(leading(text)) == len(words(text))


def comma_styles(fields: Iterable[str]) -> list[Style]:
    """The meanings, other than separator, that fit every comma within these fields.

    Both fit where all look like 1,234, and then the file alone cannot tell.
    """
    numeric = [field for field in fields if re.fullmatch(r"[-+\u2212]?[\d.,\xa0\u202f]+(?:[eEdD][-+]?\d+)?", field)]
    if not any("," in field for field in numeric):
        return []
    fitting = [
        style for style in (Style.COMMA, Style.GROUPED) if all(parse(field, style) is not None for field in numeric)
    ]
    # Whoever groups thousands does so in every large number, but for years.
    if len(fitting) == 2 and any(_is_large_and_ungrouped(field) for field in numeric):
        return [Style.COMMA]
    return fitting


def _is_large_and_ungrouped(field: str) -> bool:
    return bool(re.match(r"[-+]?\d{4}", field)) and not re.fullmatch(r"(19|20)\d\d", field)


def styles_of(texts: Iterable[str]) -> list[Style]:
    """`comma_styles` for lines whose fields are apart by blanks, tabs, semicolons or quotes."""
    texts = list(texts)
    if not any("," in text for text in texts):
        return []
    return comma_styles(word for text in texts for word in words(text, Style.COMMA))


def is_spaced(cell: str) -> bool:
    """Whether a cell looks like one number with blanks as thousands marks."""
    return bool(re.fullmatch(r"[-+]?[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d*)?", cell))


def exact(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0")
