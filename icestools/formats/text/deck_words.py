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
_SPREADSHEET_MARKS = r'"|,(?!\d)|(?<=[A-Za-z"\]]),|[\u200b\ufeff]'
_GLUED_COMMENT = re.compile(r"[^;]*\d;-?\d")
# 1,234 is not among these: it may be a thousand and more.
_DECIMAL_COMMA = re.compile(r"[-+\u2212]?(?![1-9]\d{0,2},\d{3}$)\d+,\d+(?:[eEdD][-+]?\d+)?")


def split(file: TextFile, named: Collection[str] = ()) -> tuple[list[tuple[Line, list[str]]], Style]:
    """Each line that has words, and how numbers are written. A name after a `named` keyword may hold commas."""
    uncommented = {line: _without_comment(line) for line in file.lines}
    texts = {line: text for line, text in uncommented.items() if text}
    _check_semicolons(texts)
    if separators.has_quoted_commas(texts.values()) or _is_csv(texts.values()):
        texts = {line: separators.as_cells(text) for line, text in texts.items()}
    # No-break spaces are thousands marks, unless the file also has them between words.
    joined = {line: numbers.ungrouped(text) for line, text in texts.items() if not text.isascii()}
    if not any(re.search("[\xa0\u202f\u2009]", text) for text in joined.values()):
        texts |= joined
    found = []
    for line, text in texts.items():
        words = _words(text, named)
        if words:
            found.append((line, words))
    fields = (part for _, words in found for word in words for part in re.split("[*#]", word))
    has_decimal_commas = any("," in text for text in texts.values()) and _only_decimal_commas(fields)
    return found, Style.COMMA if has_decimal_commas else Style.POINT


def is_decimal_comma(field: str) -> bool:
    """Whether this is a number whose comma can be no thousands mark."""
    return bool(_DECIMAL_COMMA.fullmatch(field))


def advice(way_out: str, word: str, text: str, is_first: bool) -> str:
    """The way out of an error at `word` in the line `text`, with any likely cause in how the file was saved."""
    if re.search(r",\d", word) and not word[:1].isalpha():
        return "Write this file's numbers with a decimal point, no thousands marks and blanks between them."
    if re.match(r'[^;]*[\w"\]];[-\w"]', text):
        return f"{way_out} A semicolon starts a comment: put blanks between values."
    if is_first and word[:1].isalpha():
        return f"{way_out} A title needs a semicolon before it."
    return way_out


def _without_comment(line: Line) -> str:
    return line.text.partition(";")[0].strip()


def _check_semicolons(lines: Collection[Line]) -> None:
    """A semicolon between digits was probably meant as a separator."""
    cut = [line for line in lines if ";" in line.text and _GLUED_COMMENT.match(line.text)]
    is_most_of_file = len(cut) > max(len(lines) / 2, 1)
    if is_most_of_file and all(len(_without_comment(line).split()) <= 1 for line in cut):
        raise cut[0].error("blanks between values", "A semicolon starts a comment: save the file with tabs or blanks.")
    for line in cut:
        line.warn("a semicolon starts a comment, so the numbers after it are not read. Put blanks between values.")


def _words(text: str, named: Collection[str]) -> list[str]:
    if text.isascii() and '"' not in text and "," not in text:
        return text.split()
    words = text.split()
    if len(words) == 2 and words[0].lower() in named and '"' not in text:
        keyword, name = words[0], words[1].strip(",")
        return [keyword, name] if name else [keyword]
    return re.sub(_SPREADSHEET_MARKS, " ", text).split()


def _is_csv(texts: Iterable[str]) -> bool:
    """Whether commas alone separate the cells, in a way that no single number could explain."""
    rows = [text for text in texts if "," in text and re.search(r",\d", text)]
    if any(re.search(r'[\s"]', text) for text in rows):
        return False
    parts = (part for text in rows for part in re.split("[*#]", text.rstrip(",")) if "," in part)
    return any(all(numbers.parse(part, style) is None for style in Style) for part in parts)


def _only_decimal_commas(fields: Iterable[str]) -> bool:
    numeric = [field for field in fields if re.fullmatch(r"[-+\u2212\d.,eEdD]*\d[-+\d.,eEdD]*", field)]
    if any("." in field or field.startswith(",") for field in numeric):
        return False
    return any(is_decimal_comma(field) for field in numeric)
