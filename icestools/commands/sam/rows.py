"""The rows of results.csv that `sam` has besides those of every assessment."""

from collections.abc import Mapping, Sequence

import numpy as np

from icestools.assessment.retrospective import QUANTITIES, Peel
from icestools.assessment.sam.assessed import observed_catch
from icestools.assessment.sam.data import SamData
from icestools.assessment.sam.whole import WholeFit
from icestools.commands.sam.describing import add_natural_scale
from icestools.core.arrays import Array
from icestools.core.stock import Role
from icestools.runs.figures import Figures


def add_fit(figures: Figures, fit: WholeFit, *, converged: bool) -> None:
    data, errors = fit.data, fit.parameter_se
    figures.add("converged", converged)
    figures.add("objective", fit.objective)
    figures.add("parameter_count", fit.parameter_count)
    figures.add("aic", fit.aic)
    for name, estimate in fit.parameters.items():
        figures.add("parameter", (estimate, errors[name]), name=name, statistic=(None, "se"))
    add_natural_scale(figures, fit.parameters, errors)
    figures.add("catch", observed_catch(fit.stock.data), year=data.fleets[0].years, statistic="observed")
    add_by_fleet(figures, "observed", data, [fleet.values for fleet in data.fleets])
    add_by_fleet(figures, "predicted", data, [np.exp(logs) for logs in fit.stock.predicted])
    for role, quantity, given in (
        (Role.STOCK_WT, "stock_weight", data.stock_weight),
        (Role.CATCH_WT, "catch_weight", data.catch_weight),
        (Role.MATURITY, "maturity", data.maturity),
    ):
        if role in fit.fields:
            tables = [fit.fields[role].values, given]
            figures.add(quantity, tables, statistic=(None, "observed"), year=data.years, age=data.ages)


def add_by_fleet(figures: Figures, quantity: str, data: SamData, tables: Sequence[Array]) -> None:
    """`tables` are like each fleet's values."""
    for fleet, values in zip(data.fleets, tables, strict=True):
        figures.add(quantity, values, name=fleet.name, year=fleet.years, age=fleet.ages or [None])


def add_leave_outs(figures: Figures, refits: Mapping[int, Peel]) -> None:
    for place, refit in refits.items():
        for quantity in QUANTITIES:
            figures.add(quantity, refit.history.series[quantity], scenario=without(place), year=refit.history.years)


def without(place: int) -> str:
    """The scenario without the fleet at this place. As in model.cfg, the catch is fleet 1."""
    return f"without {place + 1}"
