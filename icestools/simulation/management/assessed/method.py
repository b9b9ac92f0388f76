"""What the loop needs of an assessment method: how its data arise from a true stock, and a fit to them."""

from dataclasses import dataclass
from typing import Protocol

from icestools.core.arrays import Array
from icestools.simulation.management.assessed.data import AssessmentData, Estimates
from icestools.simulation.streams import Stream


@dataclass(frozen=True, eq=False, kw_only=True)
class SampledYear:
    """The true stock of one `year`, by (age, simulation): numbers on 1 January, F and the biology."""

    year: int
    numbers: Array
    f: Array
    m: Array
    maturity: Array
    stock_weight: Array
    catch_weight: Array


class Sampling(Protocol):
    """Makes a year's data with the catchabilities and errors that the input run fitted.

    The same amount of random numbers is drawn whatever the stock, so that all rules meet the same errors.
    Misreporting and drifting catchability belong to the operating model, and are applied afterwards.
    """

    def starting_from(self, first: SampledYear) -> "Sampling":
        """The sampling of a block whose true stock is this in the year after the real data."""

    def catch_n(self, truth: SampledYear, stream: Stream) -> Array:
        """The sampled catch in numbers, by (age, simulation)."""

    def indices(self, truth: SampledYear, stream: Stream) -> list[Array]:
        """For each survey of the data, its index by (age, simulation); NaN where it no longer samples."""


class Fitter(Protocol):
    """Assesses one block of simulations, year after year. It may keep a solution to start the next year from."""

    def __call__(self, data: AssessmentData) -> Estimates:
        """A simulation's estimates do not depend on the others of its block."""


class Method(Protocol):
    """An assessment method with the settings and the solution of the input run. It is sent to each worker."""

    @property
    def name(self) -> str:
        """As users write it."""

    @property
    def data(self) -> AssessmentData:
        """The real data of the input run."""

    @property
    def sampling(self) -> Sampling:
        """How later data arise."""

    @property
    def block_size(self) -> int:
        """The simulations of a block: few enough that losing one costs little."""

    @property
    def seconds_a_fit(self) -> float:
        """Roughly what one simulation's fit takes."""

    def fitter(self) -> Fitter:
        """A new one for each block."""
