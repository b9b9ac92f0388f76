"""The layout of summary.csv: sixteen figures for each simulation, then their means and percentiles."""

import numpy as np

from icestools.compat.prost.characters import Characters, joined, number_cells, padded, text_of
from icestools.compat.prost.control import Control
from icestools.core.arrays import Array, known_mean
from icestools.simulation.management.decision import LABELS
from icestools.simulation.management.simulation_summary import SimulationSummary, lower_percentiles

NAME = "summary.csv"
_PERCENTS = (5, 25, 50, 75, 95)
# Prost's own spelling, for the scripts that read it.
_COLUMNS = (
    ",,,MEAN VALUES\n\n"
    "Simulation no.,F,F distorted,Catch,SSB,TSB,Recruits,%annual change,No. Years where,No. Years where,"
    "No. Years where,No. Years where quota is,,No. Years where various parts of HCR decide TAC\n"
    ",,,,,,,In TAC,SSB < Blim,SSB < Bpa,F > Flim,Inreased more than,Decreased more than,,SSB above Bpa,,SSB below Bpa\n"
    ",,,,,,,(absolute value),,,,maxthreshold %,minthreshold %,exactly,%increase,%decrease\n"
)


def header(control: Control) -> bytes:
    years, period, points = control.years, control.summary.period, control.summary.points
    return (
        "Prost summary table\n\n"
        f"Model start year, {years[0]}, Bpa, {points.get('bpa', 'NaN')}\n"
        f"Model end year, {years[-1]}, Blim, {points.get('blim', 'NaN')}\n"
        f"Summary start year, {period[0]}\n"
        f"Summary end year, {period[-1]}\n"
        f"{_COLUMNS}"
    ).encode()


def table(summary: SimulationSummary) -> Array:
    """The figures by (column, simulation)."""
    columns = [
        summary.f_intended,
        summary.f,
        summary.catch,
        summary.ssb,
        summary.tsb,
        summary.recruitment,
        summary.annual_change,
        summary.years_below_blim,
        summary.years_below_bpa,
        summary.years_above_flim,
        summary.large_increases,
        summary.large_decreases,
    ]
    return np.array(columns + [summary.years_by_label[label] for label in LABELS])


def simulation_lines(simulations: Characters, figures: Array) -> bytes:
    """A line for each simulation, after its number. `figures` are by (column, simulation)."""
    return text_of(simulations, b", ", joined(number_cells(figures.T)), b"\n")


def closing_lines(figures: Array) -> bytes:
    """The means and percentiles of the columns. A simulation without an annual change is left out of that column."""
    titles = [b"\nMean, "] + [f"{percent:.1f}%, ".encode() for percent in _PERCENTS]
    titles[1] = b"Percentiles\n" + titles[1]
    rows = np.vstack([known_mean(figures, axis=1), lower_percentiles(figures, _PERCENTS)])
    return text_of(padded(titles), joined(number_cells(rows)), b"\n")
