"""What `icestools.ypr` returns."""

from functools import cached_property
from typing import TYPE_CHECKING

from icestools.commands.result import Result
from icestools.commands.ypr.description import YprDescription
from icestools.runs.frames import by_quantity
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd

_QUANTITIES = ("fmult", "f", "landings", "discards", "catch", "ssb", "tsb", "spr_percent")


class YprResult(Result):
    """Yield and biomass per recruit, and the reference points that follow from them."""

    @cached_property
    def _description(self) -> YprDescription:
        return from_plain(YprDescription, self.about)

    @property
    def curves(self) -> "pd.DataFrame":
        """By F multiplier: Fbar; landings, discards, catch, SSB and total biomass in kg per recruit; and %SPR."""
        return by_quantity(self.figures, _QUANTITIES, scenario=self._description.scenarios).set_index("fmult")

    @property
    def points(self) -> "pd.DataFrame":
        """By point (F0.1, Fmax, F35%SPR, ...): its multiplier and the columns of `curves`; NaN if not defined."""
        names = self._description.point_names
        return by_quantity(self.figures, _QUANTITIES, scenario=names).reindex(list(names)).rename_axis("point")

    @property
    def fleet_curves(self) -> "pd.DataFrame":
        """By fleet and F multiplier: landings and discards in kg per recruit. Empty unless the fleets are named."""
        fleets = [fleet.name for fleet in self._description.prediction.fleets]
        multipliers = self.curves.index.tolist()
        table = by_quantity(self.figures, ["landings", "discards"], name=fleets, scenario=multipliers)
        return table.rename_axis(["fleet", "fmult"])
