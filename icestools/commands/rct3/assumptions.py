"""The assumptions of an RCT3 run, in sentences."""

from icestools.assessment.rct3.calibration import Rct3Options
from icestools.assessment.rct3.series import RecruitSeries, StockSeries
from icestools.commands.rct3 import settings as s
from icestools.core.arrays import span
from icestools.settings import catch_at_age as s_catches
from icestools.settings import recruit_surveys as s_recruits
from icestools.settings.model import Settings


def of_file(series: RecruitSeries, file_name: str, age: int | None) -> str:
    at_age = "an age that is not stated: a forecast takes it as the stock's first" if age is None else f"age {age}"
    return f"Year classes {span(series.year_classes)} of {file_name}, in its units, at {at_age}."


def of_stock(found: StockSeries, settings: Settings) -> list[str]:
    age = f"age {found.age}" if settings.is_given(s_recruits.AGE) else f"age {found.age}, the stock's first,"
    left_out = f"; {span(found.years_left_out)} left out as uncertain" if found.years_left_out else ""
    sentences = [
        f"VPA recruits, in thousands: {age} of {found.vpa_source} in {span(found.vpa_years)}{left_out}.",
        f"Indices: catch per unit effort at ages {span(found.survey_ages)}; a 0 counts as missing.",
    ]
    if settings.get(s.FLEETS) and not settings.is_given(s.FLEETS):
        sentences.append("Fleets: those chosen for xsa.")
    not_applied = [each.key for each in (s_catches.FLEET_YEARS, s_catches.FLEET_AGES) if each.name in settings.entries]
    if not_applied:
        sentences.append(f"Not applied here: {' and '.join(not_applied)} of xsa.")
    return sentences


def of_method(options: Rct3Options) -> list[str]:
    logged = "value + 1" if options.log_plus_one else "value"
    shrunk = "shrunk" if options.shrink else "not shrunk"
    return [
        f"Calibration regressions (type C) on ln({logged}), each over the earlier year classes only, with the "
        "forecast/hindcast variance correction.",
        _taper(options),
        f"Estimates are {shrunk} towards the VPA mean. The minimum s.e. for weighting is {options.min_se:g}.",
    ]


def _taper(options: Rct3Options) -> str:
    if not options.power:
        return "No time taper."
    means = "weighted" if options.weighted_means else "unweighted"
    return (
        f"Time taper of power {options.power:g} over {options.range:g} years; r2 and the s.e. of the VPA mean are "
        f"about {means} means."
    )
