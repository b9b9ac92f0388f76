"""summary.csv: sixteen figures for each simulation, then their means and percentiles."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from icestools.compat.prost.characters import fields, text_of, words
from icestools.compat.prost.control import Control
from icestools.core import bounds
from icestools.core.arrays import Array, known_mean, ratio, within
from icestools.simulation.management.decision import Step
from icestools.simulation.management.performance import catch_changes

NAME = "summary.csv"
_PERCENTS = (5, 25, 50, 75, 95)
_MEANS = ("f_intended", "f", "catch", "ssb", "tsb", "recruitment")
_LABELS = (Step.TARGET, Step.INCREASE_LIMIT, Step.DECREASE_LIMIT, Step.BELOW_TRIGGER)
# Prost's own spelling, for the scripts that read it.
_COLUMNS = (
    ",,,MEAN VALUES\n\n"
    "Simulation no.,F,F distorted,Catch,SSB,TSB,Recruits,%annual change,No. Years where,No. Years where,"
    "No. Years where,No. Years where quota is,,No. Years where various parts of HCR decide TAC\n"
    ",,,,,,,In TAC,SSB < Blim,SSB < Bpa,F > Flim,Inreased more than,Decreased more than,,SSB above Bpa,,SSB below Bpa\n"
    ",,,,,,,(absolute value),,,,maxthreshold %,minthreshold %,exactly,%increase,%decrease\n"
)


def header(control: Control) -> bytes:
    years, summary, points = control.years, control.summary_years, control.points
    return (
        (
            f"Prost summary table\n\nModel start year, {years[0]}, Bpa, {points['bpa']}\n"
            f"Model end year, {years[-1]}, Blim, {points['blim']}\n"
            f"Summary start year, {summary[0]}\nSummary end year, {summary[-1]}\n{_COLUMNS}"
        )
        .replace(", nan\n", ", NaN\n")
        .encode()
    )


def columns(control: Control, recorded: range, totals: Mapping[str, NDArray[Any]]) -> Array:
    """By (column, simulation), from totals by (`recorded` year, simulation)."""
    summary, points = control.summary_years, control.points
    part = {name: values[within(summary, recorded)] for name, values in totals.items()}
    # The first quota has none before it.
    quota = totals["quota"][within(range(max(summary.start - 1, control.years.start + 1), summary.stop), recorded)]
    counted = (
        bounds.below(part["ssb"], points["blim"]),
        bounds.below(part["ssb"], points["bpa"]),
        bounds.f_above(part["f"], part["f_intended"], points["flim"]),
        bounds.above(quota[1:], quota[:-1] * (1 + control.big_rise)),
        bounds.below(quota[1:], quota[:-1] * (1 - control.big_fall)),
        *(part["label"] == label.value for label in _LABELS),
    )
    change = 100 * ratio(*catch_changes(part["catch"])[1:])
    counts = np.array([flags.sum(axis=0) for flags in counted], dtype=float)
    # Our own inputs may lack a point.
    counts[:3][np.isnan([points[key] for key in ("blim", "bpa", "flim")])] = np.nan
    return np.array([*(part[name].mean(axis=0) for name in _MEANS), change, *counts])


def closing(table: Array) -> bytes:
    """A simulation whose catch was always 0 has no annual change, and is left out of that column."""
    known = np.sum(~np.isnan(table), axis=1)
    places = np.maximum(known - 1, 0)[:, None] * np.array(_PERCENTS) // 100
    percentiles = np.take_along_axis(np.sort(table, axis=1), places, axis=1)
    names = words([b"\nMean, ", b"Percentiles\n5.0%, ", *(b"%.1f%%, " % percent for percent in _PERCENTS[1:])])
    return text_of(names, fields(np.vstack([known_mean(table, axis=1), percentiles.T])))
