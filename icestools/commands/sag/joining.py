"""Put the inputs of `sag` together, and refuse those that do not belong together."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from icestools.assessment.likeness import is_same_assessment, may_be_same_stock
from icestools.commands.sag.source import ASSESSMENT, FORECAST, POINTS, Source
from icestools.commands.sag.sources import FROM_FORECAST
from icestools.core.arrays import Array, span
from icestools.core.history import Limits
from icestools.errors import InputError, warn
from icestools.formats.sag import SERIES
from icestools.report.descriptions import StockHistory


@dataclass(frozen=True, eq=False, kw_only=True)
class Joined:
    """`history` is that of the `assessment`, which is the forecast itself if that was given alone."""

    assessment: Source
    history: StockHistory
    forecast: Source | None
    refpts: Source | None

    @property
    def last_catch_year(self) -> int:
        """The assessment's last year, unless that is a year of surveys alone."""
        years, catch = self.history.years, self.history.series.get("catch")
        if catch is not None and self.assessment.terms.is_relative:
            return years[int(np.flatnonzero(np.isfinite(catch))[-1])]
        has_survey_year = catch is not None and len(years) > 1 and np.isnan(catch[-1]) and not np.isnan(catch[-2])
        return years[-2] if has_survey_year else years[-1]

    @property
    def usual_year(self) -> int:
        """The assessment year: the forecast's last interim year, or the year after the last catches."""
        if self.forecast and self.forecast.ahead:
            years = self.forecast.ahead.years
            interim_years = years[:-2]
            return interim_years[-1] if interim_years else years[0]
        return self.assessment.usual_year or self.last_catch_year + 1


def join(sources: Sequence[Source]) -> Joined:
    by_role: dict[str, Source] = {}
    for source in sources:
        if source.role in by_role:
            raise InputError(
                f"Expected one {source.role}, found {by_role[source.role].path} and {source.path}.\n"
                "A file is of one assessment of one stock. Leave one out."
            )
        by_role[source.role] = source
    forecast, refpts = by_role.get(FORECAST), by_role.get(POINTS)
    assessment = by_role.get(ASSESSMENT) or forecast
    if assessment is None or assessment.history is None:
        raise InputError(
            f"{sources[0].path}: expected an assessment among the inputs, found none.\n"
            "Name its run or its stock file as well."
        )
    if assessment.terms.is_relative and (other := forecast or refpts):
        raise InputError(
            f"{other.path}: expected no {other.role} beside {assessment.path}, whose stock size is "
            f"{assessment.terms.stock_size} and not SSB in tonnes.\nLeave it out."
        )
    for doubt in assessment.doubts:
        warn(doubt)
    joined = Joined(assessment=assessment, history=assessment.history, forecast=forecast, refpts=refpts)
    if not joined.history.series.keys() & {"catch", "landings"}:
        warn(f"{assessment.path} has no catches, so neither has the file. Add them to the stock's files.")
    if forecast:
        _require_forecast_of(joined, forecast)
    if refpts:
        _require_points_of(joined, refpts)
    return joined


def _ssb(history: StockHistory) -> dict[int, float]:
    return dict(zip(history.years, history.series["ssb"].tolist(), strict=True))


def _require_forecast_of(joined: Joined, forecast: Source) -> None:
    assessment, history, ahead = joined.assessment, joined.history, forecast.ahead
    assert ahead is not None
    way_out = f"Make the forecast from it: icestools stf {assessment.path}"
    if forecast.history:
        # It may start in the last year with catches, as where those are preliminary.
        joins = forecast.history.years[-1] == history.years[-1] <= joined.usual_year
    else:
        joins = joined.usual_year > joined.last_catch_year
    if not joins or ahead.years.start > history.years.stop:
        raise InputError(
            f"{forecast.path}: expected a forecast that joins the years of {assessment.path} "
            f"({span(history.years)}), found one of {span(ahead.years)}.\n{way_out}"
        )
    if forecast.history is None:
        _require_same_name(assessment, forecast)
        # The pairs may be the user's own, so they prove less than a history.
        pairs = forecast.pairs
        if pairs and not is_same_assessment(_ssb(history), dict(zip(pairs.years, pairs.ssb, strict=False))):
            warn(
                f"The stock-recruit pairs of {forecast.path} have another SSB than {assessment.path}. If its "
                "prediction inputs are from another assessment, make them and the forecast again."
            )
    elif not is_same_assessment(_ssb(history), _ssb(forecast.history)):
        raise InputError(
            f"{forecast.path}: expected a forecast from {assessment.path}, found one from another stock or assessment: "
            f"their past SSB differs.\n{way_out}"
        )
    if ahead.recruit_age != history.recruit_age:
        raise InputError(
            f"{forecast.path}: expected recruits at age {history.recruit_age}, as in {assessment.path}, found them at "
            f"age {ahead.recruit_age}.\n{way_out}"
        )


def _require_points_of(joined: Joined, refpts: Source) -> None:
    """Reference points outlive the assessment that they were worked out on."""
    assessment, ssb = joined.assessment, _ssb(joined.history)
    if refpts.history is None:
        _require_same_name(assessment, refpts)
    elif not is_same_assessment(ssb, _ssb(refpts.history)):
        _require_same_name(assessment, refpts)
        if not may_be_same_stock(ssb, _ssb(refpts.history)):
            raise InputError(
                f"{refpts.path}: expected reference points for the stock of {assessment.path}, found points for "
                "another stock: their past SSB is far apart.\nGive the right run, or the points under [stock]."
            )
        warn(f"The points of {refpts.path} rest on another assessment than {assessment.path}. Check that they hold.")
    if refpts.fbar != joined.history.fbar:
        raise InputError(
            f"{refpts.path}: expected points for Fbar over ages {joined.history.fbar}, as in {assessment.path}, "
            f"found them for ages {refpts.fbar}.\nUse the same fbar in both."
        )


def _require_same_name(assessment: Source, other: Source) -> None:
    if other.name != assessment.name:
        raise InputError(
            f"{other.path}: expected a run on the stock {assessment.name!r}, as {assessment.path} is, found one on "
            f"{other.name!r}.\nIf they are one stock, give both runs the same --name."
        )


def yearly_figures(joined: Joined, assessment_year: int) -> StockHistory:
    """The assessment's years with catches, and then recruitment and SSB up to the assessment year.

    Those are the forecast's if there is one, and else what the assessment has. A forecast always adds the year after
    the last catches.
    """
    history, last_catch_year = joined.history, joined.last_catch_year
    ahead = joined.forecast.ahead if joined.forecast else None
    _check_year(joined, assessment_year, ahead)
    if joined.assessment.terms.is_relative:
        return history
    last_year = max(assessment_year, last_catch_year + 1) if ahead else history.years[-1]
    years = range(history.years.start, last_year + 1)
    series, intervals = {}, {}
    for key in filter(history.series.__contains__, SERIES):
        rows = []
        for year in years:
            row = _row(history, key, year)
            if year > last_catch_year and key not in FROM_FORECAST:
                row = np.full(3, np.nan)
            elif year > last_catch_year and ahead and year in ahead.years:
                row = _forecast_row(_row(ahead, key, year), assessed=row)
            rows.append(row)
        low, series[key], high = np.transpose(rows)
        if np.isfinite(low).any():
            intervals[key] = Limits(low=low, high=high)
    return replace(history, years=years, series=series, intervals=intervals or None)


def _row(history: StockHistory, key: str, year: int) -> Array:
    """The low limit, the value and the high limit."""
    if year not in history.years:
        return np.full(3, np.nan)
    place, limits = history.years.index(year), (history.intervals or {}).get(key)
    low, high = (limits.low[place], limits.high[place]) if limits else (np.nan, np.nan)
    return np.array([low, history.series[key][place], high])


def _forecast_row(forecast: Array, assessed: Array) -> Array:
    """A figure that the forecast took as it was keeps the assessment's interval."""
    return assessed if np.isclose(forecast[1], assessed[1], atol=0) else forecast


def _check_year(joined: Joined, year: int, ahead: StockHistory | None) -> None:
    path, years, last_catch_year = joined.assessment.path, joined.history.years, joined.last_catch_year
    if year < years[-1]:
        raise InputError(
            f"assessment_year: expected {years[-1]}, the last year of {path}, or a later one; found {year}.\n"
            "Correct the setting, or leave it out."
        )
    if ahead and year != joined.usual_year and not last_catch_year < year < joined.usual_year:
        raise InputError(
            f"assessment_year: expected {joined.usual_year}, to join the forecast of {span(ahead.years)}; found "
            f"{year}.\nCorrect the setting, or leave it out."
        )
    if not ahead and year != joined.usual_year:
        warn(
            f"assessment_year is {year}, but the catches of {path} end in {last_catch_year}. If the setting or the "
            "assessment is left over from another year, correct it."
        )
