"""The stock as users of Python hold it."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypedDict, Unpack, cast

import numpy as np
import pandas as pd

from icestools.api import frames
from icestools.api.frames import Frame as Frame
from icestools.assessment.surveys import Period, with_distinct_names, with_timing
from icestools.commands.vpa import settings as s_vpa
from icestools.core import stock as core
from icestools.core.arrays import span
from icestools.core.prediction import FutureFleet
from icestools.core.staleness import after_change
from icestools.core.stock import Role
from icestools.core.uncertainty import Uncertainty
from icestools.errors import InputError, UsageError, suggestion, warn
from icestools.formats.mfdp import Control
from icestools.settings import catch_at_age
from icestools.settings import inputs as s_inputs
from icestools.settings import stock as s_stock
from icestools.settings.surveys import SURVEY_TIMING

_ROLES = {role.key: role for role in Role}
# A setting that came with the stock would win over a new table.
_SETTINGS_OF = {
    Role.N: (s_stock.N.name,),
    Role.F: (s_stock.F.name,),
    Role.PF: (s_inputs.PF.name,),
    Role.PM: (s_inputs.PM.name,),
    Role.F_LAST_YEAR: (s_vpa.LAST_F.name,),
    Role.F_OLDEST_AGE: (s_vpa.OLDEST_F.name, s_vpa.OLDEST_AGES.name, s_vpa.OLDEST_FACTOR.name),
}
# Tables that describe the same fish. A command that reads one of a pair may never look at the other.
_OVERLAPPING = (
    (Role.CATCH_N, Role.LANDINGS_N),
    (Role.CATCH_N, Role.DISCARDS_N),
    (Role.LANDED_SHARE, Role.LANDINGS_N),
    (Role.LANDED_SHARE, Role.DISCARDS_N),
    (Role.CATCH_WT, Role.LANDINGS_WT),
    (Role.CATCH_WT, Role.DISCARDS_WT),
)
_SOURCE = "the stock's frames"


class Frames(TypedDict, total=False):
    """The tables of a stock: one keyword for each `Role`."""

    n: Frame
    f: Frame
    m: Frame
    maturity: Frame
    stock_wt: Frame
    pf: Frame
    pm: Frame
    catch: Frame
    catch_n: Frame
    catch_wt: Frame
    landings: Frame
    landings_n: Frame
    landings_wt: Frame
    discards: Frame
    discards_n: Frame
    discards_wt: Frame
    landed_share: Frame
    f_oldest_age: Frame
    f_last_year: Frame


@dataclass(frozen=True, eq=False, repr=False)
class Stock(core.Stock):
    """The data of a stock, which every command takes in place of its files.

    Make one with `icestools.read_stock` or `Stock.from_frames`. `to_frames` gives its tables, and `with_frames` a
    changed copy. Numbers are in thousands, weights in kg, and totals in tonnes.

    A stock that was read from files keeps what came with them, so that a command gives the same result on either:
    the `settings` of their icestools.toml by 'section.key', an MFDP `control` file and its flag for `future` data,
    the `future_fleets` of such data, the `fbar_ages` and `plus_group` that its file states, the assessment's
    `uncertainty`, and the `warnings` of the reading.
    """

    settings: Mapping[str, Any] = field(default_factory=dict)
    control: Control | None = None
    future: bool = False
    warnings: tuple[str, ...] = ()
    future_fleets: tuple[FutureFleet, ...] = ()
    fbar_ages: range | None = None
    plus_group: bool | None = None
    uncertainty: Uncertainty | None = None

    @classmethod
    def from_frames(
        cls,
        *,
        title: str = "Stock",
        surveys: Mapping[str, Frame] | None = None,
        survey_timing: Mapping[str, Period | None] | None = None,
        **tables: Unpack[Frames],
    ) -> Self:
        """Make a stock from pandas tables.

        A table is a DataFrame with years down and ages across, and NaN where a value is missing. Biology and weights
        may also be a Series by age, a Series by year, or one number. Each table keeps its own years and ages.

        Parameters
        ----------
        n, f : DataFrame
            Stock numbers on 1 January, in thousands, and fishing mortality per year. A forecast needs both.
        m, maturity, stock_wt : DataFrame, Series or float
            Natural mortality per year, the proportion mature, and the weight in the stock in kg.
        pf, pm : DataFrame, Series or float
            The shares of F and of M that come before spawning; 0 for SSB on 1 January.
        catch_n, landings_n, discards_n : DataFrame
            Numbers caught, in thousands. An assessment needs catch_n, or its two parts.
        catch_wt, landings_wt, discards_wt, landed_share : DataFrame, Series or float
            Their mean weights in kg, and the share of the numbers that is landed.
        catch, landings, discards : Series
            Reported totals by year, in tonnes.
        f_oldest_age, f_last_year : Series
            The terminal Fs of an untuned VPA, by year and by age.
        title : str
            The stock's name in titles.
        surveys : dict of DataFrame
            Abundance indices by name, each by year and age. A Series by year is a biomass index.
        survey_timing : dict of (float, float)
            The start and end of each survey, as fractions of the year. None, or NaN, if that is not known; an
            assessment that needs it then asks for the setting of this name.
        """
        empty = cls(title=title, source=_SOURCE)
        return empty.with_frames(surveys=surveys, survey_timing=survey_timing, **tables)

    def with_frames(
        self,
        *,
        surveys: Mapping[str, Frame] | None = None,
        survey_timing: Mapping[str, Period | None] | None = None,
        **tables: Unpack[Frames],
    ) -> Self:
        """A copy with these tables, and with `surveys` in place of all its own. The keywords are `from_frames`'s.

        A survey keeps its timing unless `survey_timing` names it. With any changed table the copy leaves out the SUM
        file, whose totals were made from the old ones, and with a warning the uncertainty that rests on that table. No
        table is worked out again from another: a warning says so when, for instance, `discards_n` changes and
        `catch_n` does not.
        """
        given = {_role(key): cast(Frame, frame) for key, frame in tables.items() if frame is not None}
        stock = self._with_tables(given) if given or not self.tables else self
        if surveys is not None or survey_timing is not None:
            stock = replace(
                stock,
                surveys=_surveys(self._timed_surveys(), surveys, {} if survey_timing is None else survey_timing),
                settings=_without(stock.settings, [catch_at_age.TUNING.name, SURVEY_TIMING.name]),
            )
        return stock

    def _timed_surveys(self) -> tuple[core.Survey, ...]:
        """With any timing from the stock's settings, which would otherwise win over a new one."""
        if SURVEY_TIMING.name not in self.settings or not self.surveys:
            return self.surveys
        timing = SURVEY_TIMING.kind.parse(self.settings[SURVEY_TIMING.name])
        return with_timing(with_distinct_names(self.surveys), timing)

    def _with_tables(self, given: Mapping[Role, Frame]) -> Self:
        changed = {
            role: table
            for role, table in frames.to_tables(given, self.tables.values()).items()
            if not self._has(role, table)
        }
        of_the_fishery = [role.key for role in changed if role in core.FISHERY]
        if (self.fleets or self.future_fleets) and of_the_fishery:
            raise UsageError(
                f"{', '.join(of_the_fishery)}: this stock has its catches by fleet, and a total would not change "
                "them.\nEdit the fleet files instead."
            )
        self._warn_of_what_stays(changed)
        replaced = [name for role in changed for name in _SETTINGS_OF.get(role, ())]
        if Role.N in changed and Role.F in changed:
            replaced += [mark.name for mark in s_stock.MARKS]
        return replace(
            self,
            tables={**self.tables, **changed},
            summary=None if changed else self.summary,
            uncertainty=after_change(self.uncertainty, changed, f"The stock has other {' and '.join(changed)} now"),
            settings=_without(self.settings, replaced),
        )

    def _has(self, role: Role, table: core.AgeTable) -> bool:
        """Whether these values are in effect already."""
        is_overridden = any(name in self.settings for name in _SETTINGS_OF.get(role, ()))
        return role in self.tables and not is_overridden and frames.same_values(table, self.tables[role])

    def _warn_of_what_stays(self, changed: Collection[Role]) -> None:
        for role in changed:
            overlapping = [other for pair in _OVERLAPPING if role in pair for other in pair]
            staying = [other.key for other in overlapping if other in self.tables and other not in changed]
            if staying:
                warn(
                    f"{role.key} is changed, but not {' or '.join(staying)}, which a command may use in its place. "
                    "Change them together, or the edit may have no effect."
                )
        if Role.N in changed and s_stock.STOCK_RECRUIT.name in self.settings:
            warn(
                f"n is changed, but stock-recruit pairs still come from {self.settings[s_stock.STOCK_RECRUIT.name]}, "
                "as the stock's settings say. Give stock_recruit= to use others."
            )

    # The values are `Frame`s. With that type, mypy would refuse both `.loc` on them and `with_frames(**them)`.
    def to_frames(self) -> dict[str, Any]:
        """Copies of the tables, by the keywords of `from_frames`. Fleet files and surveys are not among them."""
        return {role.key: frames.to_frame(table) for role, table in self.tables.items()}

    def survey_frames(self) -> dict[str, Any]:
        """Each survey's catch per unit of effort, by year and age."""
        return {name: frames.to_frame(one.catch.holding(one.index)) for name, one in _by_name(self.surveys).items()}

    def contents(self) -> pd.DataFrame:
        """The years, ages and source of each table, fleet and survey."""
        listed = [(role.key, table) for role, table in self.tables.items()]
        listed += [(f"fleet {fleet.name}", fleet.total_n) for fleet in self.fleets]
        listed += [(f"survey {survey.name}", survey.catch) for survey in self.surveys]
        rows = [
            (
                name,
                "all" if table.every_year else span(table.years),
                "all" if table.every_age else span(table.ages or ()),
                table.source,
            )
            for name, table in listed
        ]
        return pd.DataFrame(rows, columns=["table", "years", "ages", "source"]).set_index("table")

    def __repr__(self) -> str:
        return f"<Stock: {self.title}>\n{self.contents()}"

    def _repr_html_(self) -> str:
        return self.contents().rename_axis(index=None, columns=self.title).to_html()


def _role(key: str) -> Role:
    if key not in _ROLES:
        raise UsageError(f"A stock has no table {key!r}. {suggestion(key, list(_ROLES))}")
    return _ROLES[key]


def _without(settings: Mapping[str, Any], names: Collection[str]) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if name not in names}


def _by_name(surveys: tuple[core.Survey, ...]) -> dict[str, core.Survey]:
    """A tuning file may give two surveys one name."""
    return {survey.name: survey for survey in with_distinct_names(surveys, reserved=())}


def _surveys(
    own: tuple[core.Survey, ...], indices: Mapping[str, Frame] | None, timing: Mapping[str, Period | None]
) -> tuple[core.Survey, ...]:
    """The surveys of `indices`, or else the stock's `own`, with any new timing."""
    if not isinstance(indices, Mapping | None) or not isinstance(timing, Mapping):
        raise UsageError(
            "surveys and survey_timing: expected dicts by the name of each survey.\n"
            "Write them like surveys={'IBTS': frame}, survey_timing={'IBTS': (0.5, 0.75)}."
        )
    known = _by_name(own)
    names = list(known if indices is None else indices)
    timings = {name: (known[name].start, known[name].end) for name in names if name in known} | dict(timing)
    if set(timings) != set(names):
        raise InputError(
            f"survey_timing: expected the timing of {names}, found that of {list(timings)}.\n"
            "Give each survey its start and end as fractions of the year, like survey_timing={'IBTS': (0.5, 0.75)}, "
            "or None if they are not known."
        )
    if indices is not None:
        known = {name: frames.to_survey(str(name), index, (0, 1)) for name, index in indices.items()}
    return tuple(_retimed(survey, timings[name]) for name, survey in known.items())


def _retimed(survey: core.Survey, period: Period | None) -> core.Survey:
    if period is None or (np.shape(period) == (2,) and any(pd.isna(share) for share in period)):
        return replace(survey, start=math.nan, end=math.nan)
    start, end = frames.start_and_end(survey.name, period)
    return replace(survey, start=start, end=end)
