"""The words of a Prost or Bormicon file: blanks separate them, and a semicolon starts a comment.

These files have no rows of a known width to settle what a comma means, so the whole file must agree on it.
"""

import re
from collections.abc import Collection, Iterable

from icestools.formats.text import numbers, separators
from icestools.formats.text.file import Line, TextFile
from icestools.formats.text.numbers import Style

ORDER = "Keywords come in a fixed order: check the spelling, and that nothing is missing before this."
# A comma before a digit may be part of a number, so it stays in its word.
_SPREADSHEET = r'"|,(?!\d)|(?<=[A-Za-z"\]]),|[\u200b\ufeff]'
_GLUED_COMMENT = re.compile(r"[^;]*\d;-?\d")
# 1,234 is not among these: it may be a thousand and more.
_DECIMAL_COMMA = re.compile(r"[-+\u2212]?(?![1-9]\d{0,2},\d{3}$)\d+,\d+(?:[eEdD][-+]?\d+)?")


def split(file: TextFile, named: Collection[str] = ()) -> tuple[list[tuple[Line, list[str]]], Style]:
    """Each line that has words, and how numbers are written. A name after a `named` keyword may hold commas."""
    texts = {line: text for line in file.lines if (text := line.text.partition(";")[0].strip())}
    _check_semicolons(texts)
    if separators.has_quoted_commas(texts.values()) or _is_csv(texts.values()):
        texts = {line: separators.as_cells(text) for line, text in texts.items()}
    # No-break spaces are thousands marks, unless the file also has them between words.
    joined = {line: numbers.ungrouped(text) for line, text in texts.items() if not text.isascii()}
    if not any(re.search("[\xa0\u202f\u2009]", text) for text in joined.values()):
        texts |= joined
    found = [(line, words) for line, text in texts.items() if (words := _words(text, named))]
    fields = (part for _, words in found for word in words for part in re.split("[*#]", word))
    return found, Style.COMMA if "," in file.text and _only_decimal_commas(fields) else Style.POINT


def is_decimal_comma(field: str) -> bool:
    """Whether this is a number whose comma can be no thousands mark."""
    return bool(_DECIMAL_COMMA.fullmatch(field))


def advice(way_out: str, word: str, text: str, is_first: bool) -> str:
    """The way out of an error at `word` in the line `text`, with any likely cause in how the file was saved."""
    if re.search(r",\d", word) and not word[:1].isalpha():
        return "Write this file's numbers with a decimal point, no thousands marks and blanks between them."
    if re.match(r'[^;]*[\w"\]];[-\w"]', text):
        return f"{way_out} A semicolon starts a comment: put blanks between values."
    return f"{way_out} A title needs a semicolon before it." if is_first and word[:1].isalpha() else way_out


def _check_semicolons(lines: Collection[Line]) -> None:
    cut = [line for line in lines if ";" in line.text and _GLUED_COMMENT.match(line.text)]
    if len(cut) > max(len(lines) / 2, 1) and not any(line.text.partition(";")[0].split()[1:] for line in cut):
        raise cut[0].error("blanks between values", "A semicolon starts a comment: save the file with tabs or blanks.")
    for line in cut:
        line.warn("a semicolon starts a comment, so the numbers after it are not read. Put blanks between values.")


def _words(text: str, named: Collection[str]) -> list[str]:
    if text.isascii() and '"' not in text and "," not in text:
        return text.split()
    if len(pair := text.split()) == 2 and pair[0].lower() in named and '"' not in text:
        return [pair[0], *filter(None, [pair[1].strip(",")])]
    return re.sub(_SPREADSHEET, " ", text).split()


def _is_csv(texts: Iterable[str]) -> bool:
    """Whether commas alone separate the cells, in a way that no single number could explain."""
    rows = [text for text in texts if "," in text and re.search(r",\d", text)]
    if any(re.search(r'[\s"]', text) for text in rows):
        return False
    parts = (part for text in rows for part in re.split("[*#]", text.rstrip(",")) if "," in part)
    return any(all(numbers.parse(part, style) is None for style in Style) for part in parts)


def _only_decimal_commas(fields: Iterable[str]) -> bool:
    marked = [field for field in fields if re.fullmatch(r"[-+\u2212\d.,eEdD]*\d[-+\d.,eEdD]*", field)]
    is_odd = any("." in field or field[0] == "," for field in marked)
    return not is_odd and any(map(is_decimal_comma, marked))
