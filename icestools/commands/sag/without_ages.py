"""Runs of `production` and `dls` as inputs of `sag`. Their stock size and fishing pressure are relative."""

from pathlib import Path

import numpy as np

from icestools.commands.dls.description import DlsDescription
from icestools.commands.production.description import ProductionDescription
from icestools.commands.sag.settings import CATCH_UNIT, TONNES_IN
from icestools.commands.sag.source import ASSESSMENT, Source
from icestools.core.arrays import Array, ratio, span
from icestools.core.history import Limits
from icestools.core.statistics import percentile_name
from icestools.errors import InputError
from icestools.formats import labels
from icestools.formats.sag import B_OVER_BMSY, Terms
from icestools.report.descriptions import StockHistory
from icestools.runs.plain import from_plain
from icestools.runs.stored import StoredRun
from icestools.settings.model import Settings

# The rows of a production run, by the key of the element that they fill.
_RELATIVE = {"ssb": "b_over_bmsy", "f": "f_over_fmsy"}
# The percentiles of each interval, the one that SAG usually shows first.
_INTERVALS = {"95%": (2.5, 97.5), "90%": (5, 95)}


def from_production(folder: Path, run: StoredRun, settings: Settings) -> Source:
    """B/BMSY and F/FMSY, which such a model estimates far better than biomass and F themselves."""
    about, figures = from_plain(ProductionDescription, run.about), run.figures
    _require_yearly_biomass(folder, about)
    years, unit = about.stock_periods, settings.get(CATCH_UNIT)
    series = {key: figures.array(quantity, year=years) for key, quantity in _RELATIVE.items()}
    series["catch"] = figures.array("catch", year=years) * TONNES_IN[unit or "t"]
    level, intervals = _bootstrap_limits(run, about)
    doubts = []
    if unit is None:
        doubts.append(
            f"The catches of {folder}, up to {np.nanmax(series['catch']):g}, are written as tonnes. "
            f"Confirm that with {CATCH_UNIT.flag} t, or give their unit."
        )
    if figures.value("converged") == 0 or figures.value("at_bound") == 1:
        doubts.append(
            f"The fit of {folder} did not converge, or ended at a bound. Read its warnings before you upload."
        )
    return Source(
        path=folder,
        role=ASSESSMENT,
        name=about.title.partition(": ")[2],
        history=_history(run, years, series, intervals),
        terms=Terms(
            stock_size=B_OVER_BMSY,
            stock_size_units="",
            fishing_pressure="F/Fmsy",
            model_type="B",
            model_name=about.model.capitalize(),
            interval=level,
        ),
        points={"fmsy": 1.0},
        peels=len(about.peels),
        rho={key: figures.value(row, statistic="mohn_rho") for key, row in _RELATIVE.items()} | {"recruitment": np.nan},
        meaning="StockSize is B/BMSY at the start of the year, and FishingPressure is F/FMSY. The points are on those "
        "scales.",
        doubts=doubts,
    )


def _require_yearly_biomass(folder: Path, about: ProductionDescription) -> None:
    if about.period != "year" or not labels.is_year(about.periods.start):
        raise InputError(
            f"{folder}: expected a run by calendar year, found one by {about.period} ({span(about.periods)}).\n"
            "SAG holds one row a year. Fit yearly data, with the years in a column headed year."
        )
    if about.curve is None:
        raise InputError(
            f"{folder}: expected a production model, found the depletion model {about.model}, which has no BMSY or "
            "FMSY.\nFit schaefer, fox or pella."
        )
    if about.is_from_weights:
        raise InputError(
            f"{folder}: expected catches by weight, found that they were turned into numbers.\n"
            "Fit the data without the column weight."
        )


def _bootstrap_limits(run: StoredRun, about: ProductionDescription) -> tuple[str, dict[str, Limits]]:
    for level, percents in _INTERVALS.items():
        statistics = [percentile_name(percent) for percent in percents]
        if set(statistics) <= set(about.statistics):
            intervals = {}
            for key, quantity in _RELATIVE.items():
                low, high = run.figures.array(quantity, statistic=statistics, year=about.stock_periods)
                intervals[key] = Limits(low=low, high=high)
            return level, intervals
    return "", {}


def from_dls(folder: Path, run: StoredRun) -> Source:
    """The index and the reported catches, with the measure of fishing pressure that the rule used."""
    about, figures = from_plain(DlsDescription, run.about), run.figures
    series = {("ssb" if key == "index" else key): values for key, values in about.series.items()}
    if any(len(values) != len(about.years) for values in series.values()):
        raise ValueError("series of other lengths than its years")
    points, pressure, meaning = {}, "", "StockSize is the index, in its own unit."
    if figures.has("itrigger"):
        points["btrigger"] = figures.value("itrigger")
        meaning += " MSYBtrigger is Itrigger."
    if about.rule == "chr":
        series["f"], points["fmsy"] = figures.array("harvest_rate", year=about.years), figures.value("harvest_rate")
        pressure = "Relative harvest rate"
        meaning += f" FishingPressure is {'dead ' if about.discard_survival else ''}catch / index, and FMSY its target."
    elif figures.has("length_ratio"):
        series["f"], points["fmsy"] = ratio(1, figures.array("length_ratio", year=about.years)), 1.0
        pressure = "Length-based Fishing Pressure Proxy"
        meaning += " FishingPressure is Lref / Lmean, and FMSY is 1 on that scale."
    return Source(
        path=folder,
        role=ASSESSMENT,
        name=about.stock,
        history=_history(run, about.years, series, {}),
        terms=Terms(
            stock_size="Biomass Index",
            stock_size_units="",
            fishing_pressure=pressure,
            model_type="DLS",
            model_name=about.rule,
        ),
        points=points,
        # Advice for the year of the survey is worked out in that year.
        usual_year=max(about.advice_years.start - 1, about.years[-1]),
        meaning=meaning,
    )


def _history(run: StoredRun, years: range, series: dict[str, Array], intervals: dict[str, Limits]) -> StockHistory:
    filled = {key: values for key, values in series.items() if np.isfinite(values).any()}
    return StockHistory(
        source=run.run_id, years=years, recruit_age=0, fbar="", series=filled, intervals=intervals or None
    )
