"""The stock as users of Python hold it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypedDict, Unpack, cast

import pandas as pd

from icestools.api import frames
from icestools.api.frames import Frame as Frame
from icestools.core import stock as core
from icestools.core.arrays import span
from icestools.core.stock import Role
from icestools.errors import InputError, UsageError, suggestion
from icestools.formats.mfdp import Control
from icestools.settings import catch_at_age
from icestools.settings import inputs as s_inputs
from icestools.settings import stock as s_stock

_ROLES = {role.key: role for role in Role}
# A setting that came with the stock would win over a new table.
_SETTING_OF = {Role.N: s_stock.N.name, Role.F: s_stock.F.name, Role.PF: s_inputs.PF.name, Role.PM: s_inputs.PM.name}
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
    and the `warnings` of the reading.
    """

    settings: Mapping[str, Any] = field(default_factory=dict)
    control: Control | None = None
    future: bool = False
    warnings: tuple[str, ...] = ()

    @classmethod
    def from_frames(
        cls,
        *,
        title: str = "Stock",
        surveys: Mapping[str, Frame] | None = None,
        survey_timing: Mapping[str, tuple[float, float]] | None = None,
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
            The start and end of each survey, as fractions of the year.
        """
        empty = cls(title=title, source=_SOURCE)
        return empty.with_frames(surveys=surveys, survey_timing=survey_timing, **tables)

    def with_frames(
        self,
        *,
        surveys: Mapping[str, Frame] | None = None,
        survey_timing: Mapping[str, tuple[float, float]] | None = None,
        **tables: Unpack[Frames],
    ) -> Self:
        """A copy with these tables, and with `surveys` in place of all its own. The keywords are `from_frames`'s.

        With any new table the copy leaves out the SUM file, whose totals were made from the old ones.
        """
        given = {_role(key): cast(Frame, frame) for key, frame in tables.items() if frame is not None}
        of_the_fishery = [role.key for role in given if role in core.FISHERY]
        if self.fleets and of_the_fishery:
            raise UsageError(
                f"{', '.join(of_the_fishery)}: this stock has its catches by fleet, and a total would not change "
                "them.\nEdit the fleet files instead."
            )
        changed, superseded = self, [_SETTING_OF.get(role) for role in given]
        if given or not self.tables:
            changed = replace(
                self, tables={**self.tables, **frames.to_tables(given, self.tables.values())}, summary=None
            )
        if surveys is not None or survey_timing is not None:
            changed = replace(changed, surveys=_surveys(surveys or {}, survey_timing or {}))
            superseded.append(catch_at_age.TUNING.name)
        return replace(
            changed, settings={name: value for name, value in self.settings.items() if name not in superseded}
        )

    def to_frames(self) -> dict[str, Frame]:
        """Copies of the tables, by the keywords of `from_frames`. Fleet files and surveys are not among them."""
        return {role.key: frames.to_frame(table) for role, table in self.tables.items()}

    def survey_frames(self) -> dict[str, Frame]:
        """Each survey's catch per unit of effort, by year and age."""
        return {survey.name: frames.to_frame(survey.catch.holding(survey.index)) for survey in self.surveys}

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


def _surveys(indices: Mapping[str, Frame], timing: Mapping[str, tuple[float, float]]) -> tuple[core.Survey, ...]:
    if set(timing) != set(indices):
        raise InputError(
            f"survey_timing: expected the timing of {list(indices)}, found that of {list(timing)}.\n"
            "Give each survey its start and end as fractions of the year, like survey_timing={'IBTS': (0.5, 0.75)}."
        )
    return tuple(frames.to_survey(str(name), index, timing[name]) for name, index in indices.items())
