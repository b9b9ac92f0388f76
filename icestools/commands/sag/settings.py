"""[sag]: what the upload file says besides the assessment's figures."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from icestools.errors import suggestion
from icestools.formats.sag import is_stock_code
from icestools.settings import inputs as s_inputs
from icestools.settings import stock as s_stock
from icestools.settings import values as v
from icestools.settings.model import Detail, Setting

_RHO = v.number(-1, 100)
_RETRO_KEYS: dict[str, v.Kind[Any]] = {
    "peels": v.integer(1, 100),
    "f": _RHO,
    "ssb": _RHO,
    "recruitment": _RHO,
    "ssb_in_interim": v.SWITCH,
    "recruitment_in_interim": v.SWITCH,
    "comments": v.TEXT,
}
_PURPOSES = ("Advice", "Bench", "InitAdvice")


def _stock_code(value: Any) -> str:
    v.require(is_stock_code(value))
    return str(value)


def _address(value: Any) -> str:
    v.require(re.search(r"\S@\S", value))
    return str(value)


def _purpose(text: str) -> str:
    return {purpose.lower(): purpose for purpose in _PURPOSES}.get(text.lower(), text)


def _retro(value: Any) -> dict[str, Any]:
    v.require(isinstance(value, Mapping))
    record = {}
    for key, entry in value.items():
        if key not in _RETRO_KEYS:
            raise Detail(f"there is no key {key!r}. {suggestion(key, list(_RETRO_KEYS))}")
        try:
            record[key] = v.coerce(_RETRO_KEYS[key], entry)
        except (ValueError, TypeError):
            raise Detail(f"{key} must be {_RETRO_KEYS[key].expected}") from None
    return record


_RETRO = v.Kind(
    "a table like { peels = 5, f = -0.1, ssb = 0.1, recruitment = 0.2 }",
    "KEY=VALUE,...",
    _retro,
    v.table_of(v.TEXT, v.TEXT, example="").from_text,
    merge=True,
    annotation="Mapping[str, float | bool | str] | str",
)

STOCK_CODE = Setting(
    "sag",
    "stock_code",
    v.Kind("a code like cod.27.47d20, of letters, digits, points and hyphens", "CODE", _stock_code, annotation="str"),
    "The stock's ICES code. It starts the name of the file.",
)
ASSESSMENT_YEAR = Setting(
    "sag",
    "assessment_year",
    v.YEAR,
    "The year in which the assessment is made.",
    otherwise="the forecast's last interim year, or the year after the last catches",
)
COMPONENT = Setting("sag", "component", v.TEXT, "The part of the stock that is assessed, if it has several.")
CATEGORY = Setting("sag", "category", v.number(1, 6.99), "The stock's ICES data category, such as 1 or 3.2.")
CONTACT = Setting(
    "sag", "contact", v.Kind("an e-mail address", "E-MAIL", _address, annotation="str"), "The assessor's address."
)
PURPOSE = Setting(
    "sag", "purpose", replace(v.choice(*_PURPOSES), from_text=_purpose), "What the assessment is for.", default="Advice"
)
MODEL_TYPE = Setting(
    "sag",
    "model_type",
    v.TEXT,
    "SAG's code for the kind of model.",
    otherwise="A (age-based), B for production, DLS for dls",
)
MODEL_NAME = Setting(
    "sag", "model_name", v.TEXT, "The model, such as SAM, SS3 or XSA.", otherwise="that of an assessment run"
)
TONNES_IN = {"t": 1.0, "kt": 1000.0, "kg": 0.001}
CATCH_UNIT = Setting(
    "sag",
    "catch_unit",
    v.choice(*TONNES_IN),
    "The unit of the catches in a run of production. The file has them in tonnes.",
    otherwise="t, with a warning",
)
BMGT = Setting("sag", "bmgt", v.POSITIVE, "The biomass trigger of a management plan, in tonnes.")
FMGT = Setting("sag", "fmgt", v.number(0, 100), "The target F of a management plan.")
RETRO = Setting(
    "sag",
    "retro",
    _RETRO,
    "The retrospective record: peels, Mohn's rho of f, ssb and recruitment as fractions, and comments. "
    "Categories 1 and 2 need it.",
    otherwise="that of an assessment run",
)

STOCK_POINTS = (
    s_stock.BLIM,
    s_stock.BPA,
    s_stock.BTRIGGER,
    s_stock.FMSY,
    s_stock.FMSY_LOWER,
    s_stock.FMSY_UPPER,
    s_stock.FPA,
    replace(s_stock.FLIM, help="Flim. SAG no longer takes it, so it is left out with a warning."),
)
SETTINGS: tuple[Setting[Any], ...] = (
    *(STOCK_CODE, ASSESSMENT_YEAR, COMPONENT, CATEGORY, CONTACT, PURPOSE, MODEL_TYPE, MODEL_NAME, RETRO, BMGT, FMGT),
    CATCH_UNIT,
    *(s_stock.NAME, s_stock.FBAR, s_stock.PLUS_GROUP, s_stock.LAST_AGE, s_stock.N, s_stock.F, *s_stock.CHOICE),
    *(s_inputs.PF, s_inputs.PM),
    *STOCK_POINTS,
)
