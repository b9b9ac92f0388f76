"""The options of a forecast, from its settings."""

from collections.abc import Mapping

from icestools.commands.loading.horizon import horizon
from icestools.commands.loading.prediction import ForecastData, warn_of_unused_blocks
from icestools.commands.stf import settings as s_stf
from icestools.forecast.catch_limits import ChangeLimits
from icestools.forecast.options import AdviceOptions, ForecastOptions
from icestools.settings import forecast as s_forecast
from icestools.settings import stock as s_stock
from icestools.settings.model import Settings


def forecast_options(data: ForecastData, settings: Settings) -> ForecastOptions:
    years, interim = horizon(data, settings)
    warn_of_unused_blocks(data, settings)
    points = s_stock.reference_points(settings)
    return ForecastOptions(
        years=len(years),
        interim=interim,
        multipliers=settings[s_stf.MULTIPLIERS],
        grid_fleets=settings.get(s_forecast.GRID_FLEETS),
        extra_targets=settings.get(s_forecast.OPTION) or (),
        named_scenarios=settings.get(s_forecast.SCENARIO) or (),
        max_f=settings[s_forecast.MAX_F],
        points=points,
        advice=_advice_options(points, settings),
    )


def _advice_options(points: Mapping[str, float], settings: Settings) -> AdviceOptions | None:
    """A setting is read only where it has an effect, so that the user is warned of one that has none."""
    if not points or not settings[s_stf.ADVICE_TABLES]:
        return None
    has_advice = "advice" in points
    return AdviceOptions(
        basis=settings[s_stf.BASIS],
        rule_ssb=settings[s_stf.RULE_SSB],
        target_ssb=settings[s_stf.TARGET_SSB],
        tac_changes=settings[s_stf.TAC_CHANGES] if "tac" in points else (),
        advice_lower=settings.get(s_stf.ADVICE_LOWER) if has_advice and "fmsy_lower" in points else None,
        advice_upper=settings.get(s_stf.ADVICE_UPPER) if has_advice and "fmsy_upper" in points else None,
        limits=_change_limits(settings),
    )


def _change_limits(settings: Settings) -> ChangeLimits | None:
    rise, fall = settings.get(s_stf.MAX_INCREASE), settings.get(s_stf.MAX_DECREASE)
    if rise is None and fall is None:
        return None
    return ChangeLimits(
        max_increase=rise,
        max_decrease=fall,
        base=settings[s_stf.LIMIT_BASE],
        when=settings[s_stf.LIMIT_WHEN],
        options=settings.get(s_stf.LIMITED_OPTION) or (),
    )
