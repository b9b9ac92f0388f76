"""What the views of `multispecies` share."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from icestools.commands.multispecies.description import FitFacts, MultispeciesDescription
from icestools.core.arrays import Array
from icestools.ecosystem.description.model import MONTHS_A_YEAR
from icestools.ecosystem.time_series import decimal_years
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


def sampling_years(result: Shown, fit: FitFacts) -> Array:
    """The middle of each step with data, so that a sample from a year's last step is not drawn in the next year."""
    months = result.description.months
    half_steps = np.array([months[step - 1] for _, step in fit.times]) / (2 * MONTHS_A_YEAR)
    return np.asarray(decimal_years(fit.times, months) - half_steps)


def data_and_model(x: ArrayLike, observed: Array, fitted: Array) -> list[Mark]:
    return [
        Points(x, observed, label="Data", series=1, small=True),
        Line(x, fitted, label="Model", series=0, thin=True),
    ]
