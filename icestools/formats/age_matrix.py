"""Tables with a column for each age of a stock: covariances and bootstrap replicates."""

import re

import numpy as np

from icestools.core.arrays import Array, span
from icestools.errors import warn
from icestools.formats.matrix import read_matrix
from icestools.formats.matrix_names import without_row_names
from icestools.formats.text import numbers
from icestools.formats.text.file import TextFile

# A label with one small number, like 3, age3, "Age 3", N_3 or 8+. A plus group may have a word in its place.
_LABEL = re.compile(
    r"(?:([a-z]{1,12})[ _.]?)?(?<![0-9])([0-9]{1,2})(?![0-9])[+.]?|(\+ ?gp|plus ?(?:gp|group)?)", re.IGNORECASE
)
_SEPARATORS = re.compile(r"""[\s,;"']*""")
# R calls the columns of a table without names V1, V2 and so on.
_NO_NAME = "V"


def read_age_matrix(file: TextFile, ages: range, signed: bool = False) -> Array:
    """Rows with a number for each of the `ages`. If a heading names ages, they must be these."""
    table = read_matrix(file, len(ages), signed=signed)
    for line in (line for line in without_row_names(file, len(ages)).lines if not line.is_blank):
        is_row = numbers.starts_with_number(line.text)
        labelled = _labelled_ages(line.text)
        if len(labelled) == len(ages) > 1:
            found = range(labelled[0], labelled[0] + len(ages))
            is_in_order = labelled == list(found)
            if is_row and is_in_order and len(table) > 1 and np.array_equal(table[0], found):
                table = table[1:]
            elif is_row:
                break
            # Programs number the columns that have no names from 0 or 1.
            may_be_count = is_in_order and found.start <= 1 and "age" not in line.text.lower()
            if may_be_count and found != ages:
                warn(
                    f"{line.where}: the columns are numbered {span(found)}, and are taken as the ages {span(ages)}. "
                    f"If they are those, head them age{ages[0]} to age{ages[-1]}."
                )
            elif labelled != list(ages):
                way_out = "Give a column for each age of the stock, in rising order."
                raise line.error(f"the ages {span(ages)}", way_out, ", ".join(map(str, labelled)))
        if is_row:
            break
    return table


def _labelled_ages(text: str) -> list[int]:
    """The numbers in a line of labels; none if it holds anything else."""
    if _SEPARATORS.sub("", _LABEL.sub("", text)):
        return []
    ages: list[int] = []
    for word, number, plus_group in _LABEL.findall(text):
        if word == _NO_NAME or (plus_group and not ages):
            return []
        ages.append(ages[-1] + 1 if plus_group else int(number))
    return ages
