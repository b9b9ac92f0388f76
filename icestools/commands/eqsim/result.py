"""What `icestools.eqsim` returns."""

from functools import cached_property
from typing import TYPE_CHECKING

from icestools.commands.eqsim.description import EqsimDescription
from icestools.commands.eqsim.rows import PEAK_STATISTICS, POINT_ROWS
from icestools.commands.result import Result
from icestools.commands.shared.equilibrium import scan_table, shares_table
from icestools.reference_points.equilibrium import QUANTITIES
from icestools.runs.frames import by_quantity
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd


class EqsimResult(Result):
    """The equilibrium of a stock at each target F, and the points that are read off it."""

    @cached_property
    def _description(self) -> EqsimDescription:
        return from_plain(EqsimDescription, self.about)

    @property
    def points(self) -> "pd.DataFrame":
        """By point: its Fbar, and for FMSY the range; NaN if not defined. ICES advice uses `fmsy_landings`."""
        import pandas as pd

        rows = {
            point: self.figures.array(quantity, name=name, statistic=PEAK_STATISTICS)
            for point, (quantity, name) in POINT_ROWS.items()
            if self.figures.has(quantity)
        }
        return pd.DataFrame.from_dict(rows, orient="index", columns=["f", "lower", "upper"]).rename_axis("point")

    @property
    def curves(self) -> "pd.DataFrame":
        """By target F: median recruitment (thousands), SSB, catch, landings (tonnes) and F, and the risks (0 to 1)."""
        return scan_table(self.figures, self._description.targets)

    @property
    def statistics(self) -> "pd.DataFrame":
        """By target F and statistic (mean, sd, percentiles): the quantities of `curves`, in the same units."""
        names = self.figures.labels("statistic", quantity="catch")
        table = by_quantity(self.figures, QUANTITIES, scenario=self._description.targets, statistic=names)
        return table.rename_axis(["target_f", "statistic"])

    @property
    def shares(self) -> "pd.DataFrame":
        """By stock-recruit model: its share of the parameter sets, from 0 to 1."""
        return shares_table(self.figures)
