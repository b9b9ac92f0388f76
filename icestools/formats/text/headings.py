"""Headings as people write them: with a unit in brackets, a footnote's mark, or the points that R puts for those."""

import re

from icestools.formats.text.delimited import heading_key

FOOTNOTE_MARKS = "*^\u2020\u2021\xb9\xb2\xb3"

# Catch (t), Catch [t], "Catch, t", Catch..t. from R, and catch_t.
_WITH_REMARK = re.compile(r"(.+?)(?:[(\[,]|\.\.|[_ .](?=(?:t|tonnes|kt|kg|mm|cm)$))(.*)", re.IGNORECASE)
_SPELLINGS = {
    "t": "t tonne tonnes ton tons mt",
    "kt": "kt 000t 1000t 000tonnes 1000tonnes thousandtonnes kilotonnes",
    "kg": "kg kgs kilograms",
    "g": "g grams",
    "%": "% percent pct rate",
    "mm": "mm",
    "cm": "cm",
}
_UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}


def plain_key(heading: str) -> str:
    """The key of a heading without its unit or remark: `catch` for 'Catch (t)*'."""
    match = _WITH_REMARK.fullmatch(heading)
    name = (match[1] if match else heading).rstrip(FOOTNOTE_MARKS + ". ")
    return heading_key(name.replace(".", "_"))


def unit_of(text: str) -> str:
    """The unit in a heading's brackets, or in a cell of its own, if it is one that we know; else empty."""
    match = _WITH_REMARK.fullmatch(text)
    return _UNITS.get(re.sub(r"[^a-z0-9%]", "", (match[2] if match else text).lower()), "")
