"""The upload file of the ICES Stock Assessment Graphs (SAG), in the layout that the R package icesSAG had in 2026."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from html import escape

import numpy as np

from icestools.core.arrays import Array
from icestools.core.history import Limits

_OPENING = (
    '<?xml version="1.0" encoding="UTF-8" standalone="no"?>',
    "<?xml-stylesheet type='text/xsl' href='StandrdGraphsStyle.xsl'?>",
    '<Assessment xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
    'xsi:noNamespaceSchemaLocation="ICES_Standard_Graphs.xsd">',
)
# The elements by our keys, in the order of the file.
POINTS = {
    "bmgt": "BMGT",
    "fmsy_lower": "FMGT_lower",
    "fmgt": "FMGT",
    "fmsy_upper": "FMGT_upper",
    "btrigger": "MSYBtrigger",
    "fmsy": "FMSY",
    "blim": "Blim",
    "bpa": "Bpa",
    "fpa": "Fpa",
}
SERIES = {
    "recruitment": "Recruitment",
    "tsb": "TBiomass",
    "ssb": "StockSize",
    "catch": "Catches",
    "landings": "Landings",
    "discards": "Discards",
    "f": "FishingPressure",
}
B_OVER_BMSY = "B/Bmsy"
# Lower categories need the retrospective record.
CATEGORY_WITHOUT_RETRO = 3
_DIGITS = 10
# XML 1.0 cannot hold these, not even escaped.
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# A reader would take these for a line end, or a terminal for a command.
_AS_NUMBERS = re.compile("[\r\x7f-\x9f\u2028\u2029]")
# Windows takes con.27_2026.xml for the console.
_STOCK_CODE = re.compile(r"(?!(con|prn|aux|nul|com\d|lpt\d)\.)[a-z0-9][a-z0-9._-]{0,59}", re.IGNORECASE | re.ASCII)

Value = str | float | None


@dataclass(frozen=True, kw_only=True)
class Terms:
    """What an assessment's `ssb` and `f` are, and the model behind them, in SAG's words.

    A command whose assessment is not by age keeps these in its description, as the field `sag`.
    """

    stock_size: str = "SSB"
    stock_size_units: str = "t"
    fishing_pressure: str = "F"
    model_type: str = "A"
    model_name: str = ""
    interval: str = "95%"

    @property
    def is_relative(self) -> bool:
        """Whether the stock size has no unit, as an index or B/BMSY."""
        return not self.stock_size_units


@dataclass(frozen=True, kw_only=True)
class RetroBias:
    """Mohn's rho as fractions. `terminal_year` is the last with catches, and the interim year the one after it."""

    terminal_year: int
    peels: int
    f: float
    ssb: float
    recruitment: float
    ssb_in_interim: bool
    recruitment_in_interim: bool
    comments: str


@dataclass(frozen=True, eq=False, kw_only=True)
class Heading:
    """All that stands before the years. `points` are in the units of the series, under the keys of `POINTS`."""

    stock_code: str
    assessment_year: int
    component: str
    category: float
    points: Mapping[str, float]
    fbar: str
    recruit_age: int | None
    contact: str
    has_intervals: bool
    purpose: str
    terms: Terms

    @property
    def file_name(self) -> str:
        return f"{self.stock_code}_{self.assessment_year}.xml"


def is_stock_code(text: str) -> bool:
    """Whether it looks like cod.27.47d20, and so can start a file's name on every system."""
    return _STOCK_CODE.fullmatch(text) is not None


def write_upload(
    heading: Heading,
    *,
    years: range,
    series: Mapping[str, Array],
    intervals: Mapping[str, Limits],
    retro: RetroBias | None,
) -> str:
    """The text of the file. Recruits are in thousands and catches in tonnes. What is missing is left out."""
    lines = [*_OPENING, *_lines(heading_elements(heading), depth=1)]
    for place, year in enumerate(years):
        if elements := _as_texts(dict(_figures_of_year(place, series, intervals))):
            lines += _block("Fish_Data", {"Year": str(year), **elements})
    if retro:
        lines += _block("Assessment_retro-bias", retro_elements(retro))
    return "\n".join([*lines, "</Assessment>", ""])


def heading_elements(heading: Heading) -> dict[str, str]:
    """The unescaped text of each element that has any."""
    terms, has_recruits = heading.terms, heading.recruit_age is not None
    return _as_texts(
        {
            "StockCode": heading.stock_code,
            "AssessmentYear": heading.assessment_year,
            "AssessmentComponent": heading.component,
            "StockCategory": heading.category,
            **{element: heading.points.get(key) for key, element in POINTS.items()},
            "Fage": heading.fbar,
            "RecruitmentAge": heading.recruit_age,
            "CatchesLandingsUnits": "t",
            "RecruitmentDescription": "Recruitment" if has_recruits else None,
            "RecruitmentUnits": "NE3" if has_recruits else None,
            "FishingPressureDescription": terms.fishing_pressure,
            "StockSizeDescription": terms.stock_size,
            "StockSizeUnits": terms.stock_size_units,
            "NameSystemProducedFile": "icestools",
            "ContactPerson": heading.contact,
            "ConfidenceIntervalDefinition": terms.interval if heading.has_intervals else None,
            "Purpose": heading.purpose,
            "ModelType": terms.model_type,
            "ModelName": terms.model_name,
        }
    )


def retro_elements(retro: RetroBias) -> dict[str, str]:
    """As `heading_elements`."""

    def in_interim(rho: float, is_in_interim: bool) -> str | None:
        if math.isnan(rho):
            return None
        return "Y" if is_in_interim else "N"

    return _as_texts(
        {
            "TerminalYear": retro.terminal_year,
            "RetroAssessment": retro.peels,
            "Fbarrho": retro.f,
            "SSBrhoYear": in_interim(retro.ssb, retro.ssb_in_interim),
            "SSBrho": retro.ssb,
            "RecruitmentrhoYear": in_interim(retro.recruitment, retro.recruitment_in_interim),
            "Recruitmentrho": retro.recruitment,
            "Comments": retro.comments,
        }
    )


def _figures_of_year(
    place: int, series: Mapping[str, Array], intervals: Mapping[str, Limits]
) -> Iterator[tuple[str, float]]:
    for key, element in SERIES.items():
        if key in intervals:
            yield f"Low_{element}", intervals[key].low[place]
        if key in series:
            yield element, series[key][place]
        if key in intervals:
            yield f"High_{element}", intervals[key].high[place]


def _as_texts(values: Mapping[str, Value]) -> dict[str, str]:
    return {element: text for element, value in values.items() if (text := _as_text(value))}


def _as_text(value: Value) -> str:
    """A number never has an exponent."""
    if isinstance(value, str):
        return _NOT_IN_XML.sub("", value).strip()
    if value is None or not math.isfinite(value):
        return ""
    return np.format_float_positional(value + 0.0, precision=_DIGITS, fractional=False, trim="-")


def _block(name: str, elements: Mapping[str, str]) -> list[str]:
    return [f"  <{name}>", *_lines(elements, depth=2), f"  </{name}>"]


def _lines(elements: Mapping[str, str], depth: int) -> list[str]:
    return [f"{'  ' * depth}<{element}>{_escaped(text)}</{element}>" for element, text in elements.items()]


def _escaped(text: str) -> str:
    return _AS_NUMBERS.sub(lambda match: f"&#{ord(match[0])};", escape(text, quote=False))
