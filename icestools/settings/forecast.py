"""The settings of [stf] that other commands take too, or repeat in their own sections."""

from collections.abc import Mapping
from typing import Any

from icestools.core import limits
from icestools.errors import suggestion
from icestools.settings import values as v
from icestools.settings.model import Detail, Setting

_TARGETS_BY_YEAR = v.table_of(v.YEAR, v.TEXT, '1998 = "catch=120000"')


def _targets(value: Any) -> str | dict[int, str]:
    return value if isinstance(value, str) else _TARGETS_BY_YEAR.parse(value)


def _targets_from_text(text: str) -> str | dict[str, str]:
    """One target, or YEAR=TARGET,YEAR=TARGET. A year's target may hold commas itself, one for each further fleet."""
    starts_with_year = text.partition("=")[0].strip().isdecimal()
    if not starts_with_year:
        return text
    table: dict[str, str] = {}
    for part in text.split(","):
        head, _, rest = part.partition("=")
        if head.strip().isdecimal():
            year = head.strip()
            table[year] = rest
        else:
            table[year] += f",{part}"
    return table


def _scenario(value: Any) -> tuple[str, dict[int, str]]:
    v.require(isinstance(value, Mapping))
    keys = ["name", "targets"]
    for key in value:
        if key not in keys:
            raise Detail(f"{key!r} is unknown. {suggestion(key, keys)}")
    name = " ".join(v.TEXT.parse(value.get("name")).splitlines()).strip()
    v.require(name)
    return name, _TARGETS_BY_YEAR.parse(value.get("targets"))


TARGETS = v.Kind(
    'a target like "catch=120000", or a table of them by year',
    "TARGET",
    _targets,
    _targets_from_text,
    annotation="Mapping[int, str] | str",
)
YEARS = Setting(
    "stf",
    "years",
    v.integer(2, limits.FORECAST_YEARS),
    "Years to forecast; the last but one is the advice year.",
    default=3,
)
INTERIM = Setting(
    "stf",
    "interim",
    TARGETS,
    "The target of the years before the advice year; by year as YEAR=TARGET.",
    default="fmult=1",
)
GRID_FLEETS = Setting(
    "stf",
    "grid_fleets",
    v.named(v.TEXT, "FLEETS"),
    "The fleets that the grid moves: A+B, or all.",
    otherwise="the first",
)
OPTION = Setting(
    "stf",
    "option",
    v.Kind(
        "a list of targets", "TARGET", v.list_of(v.TEXT).parse, lambda text: [text], annotation="Iterable[str] | str"
    ),
    "One more scenario, with this target in the advice year: [FLEET:]KIND=VALUE. KIND is fmult, fbar, catch, "
    "catch_exact, landings, ssb, ssb_next or risk (of SSB below Blim); VALUE a number or a name like tac*1.15. "
    "Repeatable.",
    repeatable=True,
)
SCENARIO = Setting(
    "stf",
    "scenario",
    v.list_of(
        v.Kind(
            'a table with a name and targets = { YEAR = "KIND=VALUE" }', "", _scenario, annotation="Mapping[str, Any]"
        )
    ),
    "Named scenarios, with targets by year.",
    has_flag=False,
)
STOCHASTIC = Setting(
    "stf",
    "stochastic",
    v.SWITCH,
    "Simulate the forecast of a SAM fit. Without it, any input gets the ordinary averaging and no simulations.",
    default=True,
)
MAX_F = Setting(
    "stf", "max_f", v.number(0, 100, above=True), "The highest Fbar that a catch or SSB target may ask for.", default=5
)
