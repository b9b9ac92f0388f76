"""What every assessment hands over, whichever method made it."""

from dataclasses import dataclass

from icestools.assessment.retrospective import Retrospective
from icestools.core.arrays import Array
from icestools.core.history import History
from icestools.core.stock import Role, Stock
from icestools.core.uncertainty import Uncertainty


@dataclass(frozen=True, eq=False, kw_only=True)
class Assessment:
    """An assessed stock.

    Attributes
    ----------
    stock : Stock
        The input data with the estimated N and F.
    history : History
        Recruitment, SSB, biomass, catch and Fbar by year.
    retrospective : Retrospective or None
        None if the method ran none.
    uncertainty : Uncertainty or None
        None if the method gives none.
    converged : bool
        False if the fit did not converge. Every run that builds on the assessment then says so.
    at_bound : tuple of str
        The parameters that ran to an end of their range. Those runs name them too.
    plus_group : bool
        Whether the last age of N and F is one.
    """

    stock: Stock
    history: History
    retrospective: Retrospective | None = None
    uncertainty: Uncertainty | None = None
    converged: bool = True
    at_bound: tuple[str, ...] = ()
    plus_group: bool = True

    @property
    def years(self) -> range:
        """The years with an F."""
        return self.stock.need(Role.F).years

    @property
    def ages(self) -> range:
        """The ages of N and F."""
        return self.stock.need(Role.F).age_range

    @property
    def n(self) -> Array:
        """Thousands on 1 January, by (year, age). A VPA has one more row than `years`, of survivors."""
        return self.stock.need(Role.N).values

    @property
    def f(self) -> Array:
        """Fishing mortality by (year, age)."""
        return self.stock.need(Role.F).values
