"""What `icestools.mtp` returns."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from icestools.commands.mtp.description import MtpDescription
from icestools.commands.shared.simulation_result import SimulationResult
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd


class MtpResult(SimulationResult):
    """A stochastic medium-term projection.

    The yearly tables are by (scenario, year). A run with one scenario calls it "", so `result.ssb.loc[""]` is by year.
    Recruits are in thousands, but in fish for an AGEPRO file.
    """

    @cached_property
    def _description(self) -> MtpDescription:
        return from_plain(MtpDescription, self.about)

    @property
    def _scenarios(self) -> Sequence[str]:
        return self._description.scenarios

    @property
    def _years(self) -> range:
        return self._description.projection.years

    @property
    def missed_targets(self) -> "pd.DataFrame":
        """The share of the simulations in which the year's target was out of reach."""
        return self._columns({"share": ("target_missed", "share")}, "year", self._years)

    @property
    def searches(self) -> "pd.DataFrame":
        """The value and unit of each answer of the rebuilding and P* searches; NaN if it is out of reach."""
        import pandas as pd

        table = pd.DataFrame(list(self._description.searches), columns=["sought", "value", "unit"])
        return table.astype({"value": float}).set_index("sought")
