"""Years and ages as the labels of rows and columns, in files and in DataFrames."""

import re
from collections.abc import Iterable

from icestools.core import limits

# R puts an X before a heading that starts with a digit or a sign, and a point in place of + or a blank.
_NUMBERED = re.compile(r"(?:[xay]|(?:age|year)[-_. ]?)?(\d{1,4})(?:[.,]0*)? ?(?:\+|plus)?", re.ASCII)
_PLUS_GROUP = re.compile(r"\+|(?:'?\+|x?\.|plus)[-_. ]?(?:gp|grp|group)?|gp\+?|pg")


def number_of(label: str) -> int | None:
    """The year or age in a label such as 7, 7.0, 7+, X7 or age_7; else None."""
    match = _NUMBERED.fullmatch(label.strip().lower())
    return int(match[1]) if match else None


def is_plus_group(label: str) -> bool:
    """Whether this is a plus group without its age, such as +gp."""
    return label != "." and bool(_PLUS_GROUP.fullmatch(label.strip().lower()))


def is_label(label: str) -> bool:
    return number_of(label) is not None or is_plus_group(label)


def numbers_of(labels: Iterable[str]) -> list[int | None]:
    """`number_of` each label. A +gp at the end is the age after the oldest of the others."""
    labels = list(labels)
    found = [number_of(label) for label in labels]
    known = [number for number in found if number is not None]
    if known and is_plus_group(labels[-1]) and not is_year(max(known)):
        found[-1] = max(known) + 1
    return found


def is_year(number: float | None) -> bool:
    """No age is as high as a calendar year."""
    return number is not None and number > limits.AGES
