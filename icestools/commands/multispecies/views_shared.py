"""What the views of `multispecies` share."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from icestools.commands.multispecies.description import MultispeciesDescription
from icestools.core.arrays import Array
from icestools.report.chart import Line, Mark, Points
from icestools.report.descriptions import RunData

Shown = RunData[MultispeciesDescription]


class Scale(NamedTuple):
    unit: float
    title: str


def scale(title: str, largest: float) -> Scale:
    """A unit that keeps the numbers on an axis short."""
    if not largest >= 1e5:
        return Scale(unit=1.0, title=title)
    power = 3 * int(np.log10(largest) // 3)
    unit_name = {3: "thousands", 6: "millions", 9: "billions"}.get(power, f"units of 1e{power}")
    return Scale(unit=10.0**power, title=f"{title} ({unit_name})")


def data_and_model(x: ArrayLike, observed: Array, fitted: Array) -> list[Mark]:
    return [
        Points(x, observed, label="Data", series=1, small=True),
        Line(x, fitted, label="Model", series=0, thin=True),
    ]
