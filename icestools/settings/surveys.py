"""How settings name a survey, and the setting for the surveys' timing, which every tuned assessment takes."""

import re
from typing import Any

from icestools.core import limits
from icestools.settings import values as v
from icestools.settings.model import Setting

_SHARE = v.number(0, 1)


def _fleet(value: Any) -> str:
    """A name as it is, and a number as text."""
    if isinstance(value, str):
        return value
    return str(v.integer(1, limits.FLEETS).parse(value))


def _period(value: Any) -> tuple[float, float]:
    start, end = map(_SHARE.parse, value)
    v.require(start <= end)
    return start, end


def _period_from_text(text: str) -> list[float]:
    return [float(part) for part in re.split(r"\s*[-:,\s]\s*", text.strip("[] "))]


FLEET = v.Kind("a fleet's number or name", "FLEET", _fleet, annotation="int | str")
_PERIOD = v.Kind("a start and an end", "START-END", _period, _period_from_text, annotation="Sequence[float] | str")
_PERIODS = v.table_of(FLEET, _PERIOD, example="")


def _timing(value: Any) -> tuple[float, float] | dict[str, tuple[float, float]]:
    return _PERIODS.parse(value) if isinstance(value, dict) else _PERIOD.parse(value)


def _timing_from_text(text: str) -> Any:
    return _PERIODS.from_text(text) if "=" in text else _PERIOD.from_text(text)


SURVEY_TIMING = Setting(
    "stock",
    "survey_timing",
    v.Kind(
        "a start and an end as fractions of the year, like [0.5, 0.75] or { 1 = [0.5, 0.75] } in a file, and "
        "0.5-0.75 or 1=0.5-0.75 after a flag",
        "[FLEET=]START-END,...",
        _timing,
        _timing_from_text,
        annotation="Mapping[Any, Sequence[float] | str] | Sequence[float] | str",
    ),
    "Start and end of the surveys, as fractions of the year: one period for all that have none, or periods by "
    "number or name.",
    otherwise="in the tuning file",
)
