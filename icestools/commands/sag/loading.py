"""The heading and the retrospective record of the upload file, from the settings and the inputs."""

import math
from dataclasses import replace
from typing import Any

from icestools.commands.sag import settings as s_sag
from icestools.commands.sag.joining import Joined
from icestools.commands.sag.source import Source
from icestools.core import scale
from icestools.core.targets import BIOMASS_POINTS
from icestools.errors import InputError, warn
from icestools.formats.sag import B_OVER_BMSY, CATEGORY_WITHOUT_RETRO, Heading, RetroBias
from icestools.report.descriptions import StockHistory
from icestools.settings import stock as s_stock
from icestools.settings.model import FLAG, Setting, Settings
from icestools.wording import listing

_RHOS = ("f", "ssb", "recruitment")
# A rho above this was more likely typed in percent. Recruitment's can really be large.
_HIGHEST_LIKELY_RHO = {"f": 1, "ssb": 1, "recruitment": 3}
# In multiples of BMSY. No stock is managed above this, so a larger point is in tonnes.
_HIGHEST_RELATIVE_POINT = 2


def require_settings(joined: Joined, settings: Settings) -> None:
    """Fill in what the inputs tell, and name at once all that is still missing."""
    assessment = joined.assessment
    settings.derive(s_sag.ASSESSMENT_YEAR, joined.usual_year, "the years of the input")
    settings.derive(s_sag.MODEL_TYPE, assessment.terms.model_type, str(assessment.path))
    if assessment.terms.model_name:
        settings.derive(s_sag.MODEL_NAME, assessment.terms.model_name, str(assessment.path))
    if settings.get(s_sag.CATCH_UNIT) not in (None, "t") and assessment.terms.stock_size != B_OVER_BMSY:
        raise InputError(
            f"catch_unit: expected t, since the catches of {assessment.path} are in tonnes.\n"
            "Leave it out: it is for runs of production."
        )
    needed: tuple[Setting[Any], ...] = (s_sag.STOCK_CODE, s_sag.CATEGORY, s_sag.CONTACT, s_sag.MODEL_NAME)
    if missing := [setting for setting in needed if not settings.get(setting)]:
        flags = " ".join(f"{setting.flag} {setting.kind.metavar}" for setting in missing)
        raise InputError(
            f"Expected {listing([setting.key for setting in missing])} for the upload file, found none.\n"
            f"Give {flags}, or the same under [sag] in icestools.toml beside the first input."
        )


def heading(joined: Joined, history: StockHistory, settings: Settings) -> Heading:
    terms = joined.assessment.terms
    return Heading(
        stock_code=settings[s_sag.STOCK_CODE],
        assessment_year=settings[s_sag.ASSESSMENT_YEAR],
        component=settings.get(s_sag.COMPONENT) or "",
        category=settings[s_sag.CATEGORY],
        points=_relative_points(joined.assessment, settings) if terms.is_relative else _points(joined, settings),
        fbar=history.fbar,
        recruit_age=history.recruit_age if "recruitment" in history.series else None,
        contact=settings[s_sag.CONTACT],
        has_intervals=bool(history.intervals),
        purpose=settings[s_sag.PURPOSE],
        terms=replace(terms, model_type=settings[s_sag.MODEL_TYPE], model_name=settings[s_sag.MODEL_NAME]),
    )


def _points(joined: Joined, settings: Settings) -> dict[str, float]:
    """A flag wins over a run of refpts, that over the settings file, and that over what the forecast used."""
    forecast, refpts = joined.forecast, joined.refpts
    replaced = []
    for setting in s_sag.STOCK_POINTS:
        is_flag = settings.is_given(setting) and settings.origin(setting) == FLAG
        if refpts and setting.key in refpts.points and not is_flag:
            if settings.get(setting) not in (None, refpts.points[setting.key]):
                replaced.append(setting.key)
            settings.entries.pop(setting.name, None)
            settings.derive(setting, refpts.points[setting.key], str(refpts.path))
        elif forecast and setting.key in forecast.points:
            # The settings file is the forecast's own if that is the first input.
            is_from_forecast = not is_flag and settings.get(setting) in (None, forecast.points[setting.key])
            if is_from_forecast and setting.key not in BIOMASS_POINTS:
                _require_same_ages(setting, forecast, joined)
            settings.derive(setting, forecast.points[setting.key], str(forecast.path))
    if refpts and replaced:
        warn(
            f"The {listing(replaced)} of {refpts.path} replace those of the settings. To keep them, leave that run out."
        )

    points = s_stock.reference_points(settings)
    if points.pop(s_stock.FLIM.key, None) is not None:
        warn("Flim is left out of the file, since SAG no longer takes it.")
    if forecast and (other := [key for key, value in points.items() if forecast.points.get(key, value) != value]):
        warn(f"{forecast.path} was made with another {listing(other)} than the file has. Make the forecast again.")
    for setting in (s_sag.BMGT, s_sag.FMGT):
        if (value := settings.get(setting)) is not None:
            points[setting.key] = value
    _check_units(points, joined.history)
    return points


def _relative_points(assessment: Source, settings: Settings) -> dict[str, float]:
    """The run's own, and biomass points that are given as multiples of BMSY. Others would be on another scale."""
    points, left_out = dict(assessment.points), []
    for setting in (*s_sag.STOCK_POINTS, s_sag.BMGT, s_sag.FMGT):
        key, value = setting.key, settings.get(setting)
        if value is None or value == points.get(key):
            continue
        is_multiple = key in (*BIOMASS_POINTS, s_sag.BMGT.key) and value <= _HIGHEST_RELATIVE_POINT
        if is_multiple and assessment.terms.stock_size == B_OVER_BMSY:
            points[key] = value
        else:
            left_out.append(key)
    if left_out:
        way_out = " Give biomass points as multiples of BMSY." if assessment.terms.stock_size == B_OVER_BMSY else ""
        warn(
            f"The {listing(left_out)} of the settings are not used, since the stock size and fishing pressure of "
            f"{assessment.path} are relative.{way_out}"
        )
    return points


def _require_same_ages(f_point: Setting[Any], forecast: Source, joined: Joined) -> None:
    """An F point holds only for the ages that its F is the mean of."""
    if forecast.fbar != joined.history.fbar:
        raise InputError(
            f"{forecast.path}: expected {f_point.key} for Fbar over ages {joined.history.fbar}, as in "
            f"{joined.assessment.path}, found it for ages {forecast.fbar}.\n"
            f"Use the same fbar in both, or give {f_point.flag}."
        )


def _check_units(points: dict[str, float], history: StockHistory) -> None:
    ssb, f = scale.ssb_scale(history.series["ssb"]), scale.f_scale(history.series.get("f", ()))
    in_tonnes = (*BIOMASS_POINTS, s_sag.BMGT.key)
    scale.check_all(scale.Figure(key, value, ssb if key in in_tonnes else f) for key, value in points.items())


def retro_bias(joined: Joined, settings: Settings) -> RetroBias | None:
    """The given record, or else the assessment run's. Comments alone go with the run's figures."""
    assessment, given = joined.assessment, settings.get(s_sag.RETRO) or {}
    needed = ["peels", *(key for key in _RHOS if key in joined.history.series)]
    if given.keys() & {"peels", *_RHOS}:
        if missing := [key for key in needed if key not in given]:
            raise InputError(f"retro: expected {listing(needed)}, found no {listing(missing)}.\nGive them all.")
        peels, rho = given["peels"], {key: given.get(key, math.nan) for key in _RHOS}
        if large := [key for key in _RHOS if rho[key] > _HIGHEST_LIKELY_RHO[key]]:
            warn(f"retro: the rho of {listing(large)} is above 100%. It is a fraction: write 8% as 0.08.")
    elif assessment.peels:
        peels, rho = assessment.peels, dict(assessment.rho)
    elif given or settings[s_sag.CATEGORY] < CATEGORY_WITHOUT_RETRO:
        raise InputError(
            f"{assessment.path}: expected a retrospective, which SAG asks of categories 1 and 2; found none.\n"
            "Give retro = { peels = 5, f = ..., ssb = ..., recruitment = ... } under [sag], with Mohn's rho as "
            "fractions, or name an assessment run that has one."
        )
    else:
        return None
    # Rho is measured in each peel's last year.
    ends_in_interim = joined.history.years[-1] > joined.last_catch_year
    return RetroBias(
        terminal_year=joined.last_catch_year,
        peels=peels,
        f=rho["f"],
        ssb=rho["ssb"],
        recruitment=rho["recruitment"],
        ssb_in_interim=given.get("ssb_in_interim", ends_in_interim),
        recruitment_in_interim=given.get("recruitment_in_interim", ends_in_interim),
        comments=given.get("comments", ""),
    )
