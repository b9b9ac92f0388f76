"""What the tables and charts of `rct3` need besides its figures."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from icestools.core.arrays import Array
from icestools.report.descriptions import Description
from icestools.runs.plain import stored_as


@dataclass(frozen=True, eq=False, kw_only=True)
class Rct3Description(Description):
    """`predicted` are those of the `year_classes` that have a prediction. `log_indices` is by (survey, year class)."""

    year_classes: Sequence[int]
    predicted: Sequence[int]
    surveys: Sequence[str]
    log_indices: Array
    log_plus_one: bool = field(metadata=stored_as("plus_one"))
