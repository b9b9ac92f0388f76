"""What the tables and charts of a run need besides its figures. It is stored in run.json, through `runs.plain`.

Each command extends `Description` with its own fields, and with those of the parts below that it has.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from icestools.core.arrays import Array
from icestools.core.history import Limits
from icestools.runs.figures import Figures
from icestools.runs.plain import stored_as


@dataclass(frozen=True, eq=False, kw_only=True)
class Description:
    title: str
    assumptions: Sequence[str] = ()


D_co = TypeVar("D_co", bound=Description, covariant=True)


@dataclass(frozen=True, eq=False)
class RunData(Generic[D_co]):
    """All that a view sees. It is what a run stores, so a report made years later shows the same tables."""

    figures: Figures
    description: D_co
    warnings: Sequence[str] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class StockHistory:
    """Yearly totals under the keys of `core.history.History`. `fbar` is the ages as text.

    `intervals` are those of 95%, under the same keys; None if the assessment gave none.
    """

    source: str
    years: range
    recruit_age: int
    fbar: str
    series: Mapping[str, Array]
    intervals: Mapping[str, Limits] | None = None
    intervals_are_lower_bound: bool | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class StockRecruitPairs:
    years: Sequence[int]
    ssb: Array
    recruits: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class StockFacts:
    """The reference points that a run was given, by their keys in [stock], and the stock's past if it is known."""

    points: Mapping[str, float] = field(default_factory=dict)
    points_note: str | None
    history: StockHistory | None = None
    pairs: StockRecruitPairs | None = None

    def known_history(self) -> StockHistory:
        """The history of a run that must have one; a KeyError means that its run.json is damaged."""
        if self.history is None:
            raise KeyError("history")
        return self.history


@dataclass(frozen=True, eq=False, kw_only=True)
class FleetFacts:
    name: str
    has_discards: bool = field(metadata=stored_as("discards"))
    fbar: str | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class FleetInputs(FleetFacts):
    """By (year, age), under the names of the columns of inputs.csv."""

    sel_land: Array
    sel_disc: Array
    land_wt: Array
    disc_wt: Array


@dataclass(frozen=True, eq=False, kw_only=True)
class InputsTable:
    """By (year, age) from `first_year`, under the names of the columns of inputs.csv."""

    first_year: int
    ages: range
    plus_group: bool
    n: Array
    m: Array
    mat: Array
    pf: Array
    pm: Array
    stock_wt: Array
    fleets: Sequence[FleetInputs]


@dataclass(frozen=True, eq=False, kw_only=True)
class PredictionFacts:
    """The prediction inputs of a run. `fbar` is the ages as text. Other programs' files have no `inputs`."""

    fbar: str = ""
    fleets: Sequence[FleetFacts] = ()
    inputs: InputsTable | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class ProjectionFacts:
    """The years and units of a simulation. `missed` says, by scenario, why a target was out of reach."""

    years: range
    f_label: str
    recruit_unit: str
    missed: Mapping[str, str] = field(default_factory=dict)
