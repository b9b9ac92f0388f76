"""What `icestools.mtp` returns."""

from functools import cached_property
from typing import TYPE_CHECKING

from icestools.commands.mtp.description import MtpDescription
from icestools.commands.result import Result
from icestools.runs.frames import by_last_label, by_quantity
from icestools.runs.plain import from_plain

if TYPE_CHECKING:
    import pandas as pd

_SUMMARY = ("recruitment", "ssb", "tsb", "catch", "landings", "discards", "f")


class MtpResult(Result):
    """A stochastic medium-term projection.

    The yearly tables are by (scenario, year). A run with one scenario calls it "", so `result.ssb.loc[""]` is by year.
    Recruits are in thousands, but in fish for an AGEPRO file.
    """

    @cached_property
    def _description(self) -> MtpDescription:
        return from_plain(MtpDescription, self.about)

    @property
    def summary(self) -> "pd.DataFrame":
        """The medians of recruitment, SSB, TSB, catch, landings and discards (tonnes), and F (per year)."""
        names, years = self._description.scenarios, self._description.projection.years
        return by_quantity(self.figures, _SUMMARY, scenario=names, year=years, statistic="p50")

    @property
    def ssb(self) -> "pd.DataFrame":
        """The mean, sd and percentiles of SSB, in tonnes."""
        return self._statistics("ssb")

    @property
    def catch(self) -> "pd.DataFrame":
        """The mean, sd and percentiles of the catch, in tonnes."""
        return self._statistics("catch")

    @property
    def f(self) -> "pd.DataFrame":
        """The mean, sd and percentiles of Fbar, or of an AGEPRO file's total F, per year."""
        return self._statistics("f")

    @property
    def recruitment(self) -> "pd.DataFrame":
        """The mean, sd and percentiles of recruitment, in thousands; for an AGEPRO file in fish."""
        return self._statistics("recruitment")

    @property
    def risks(self) -> "pd.DataFrame":
        """The shares of the simulations with SSB below Blim and Bpa, or above an AGEPRO file's threshold."""
        known = self.figures.labels("statistic", quantity="ssb")
        return self._yearly(
            "ssb", [name for name in ("p_below_blim", "p_below_bpa", "p_above_threshold") if name in known]
        )

    @property
    def missed_targets(self) -> "pd.DataFrame":
        """The share of the simulations in which the year's target was out of reach."""
        return self._yearly("target_missed", ["share"])

    @property
    def searches(self) -> "pd.DataFrame":
        """The value and unit of each answer of the rebuilding and P* searches; NaN if it is out of reach."""
        import pandas as pd

        table = pd.DataFrame(list(self._description.searches), columns=["sought", "value", "unit"])
        return table.astype({"value": float}).set_index("sought")

    def _statistics(self, quantity: str) -> "pd.DataFrame":
        # SSB and F also have risks, but the catch has only what all quantities have.
        return self._yearly(quantity, self.figures.labels("statistic", quantity="catch"))

    def _yearly(self, quantity: str, statistics: list[str]) -> "pd.DataFrame":
        names, years = self._description.scenarios, self._description.projection.years
        return by_last_label(self.figures, quantity, scenario=names, year=years, statistic=statistics)
