"""What the tables and charts of `multispecies` need besides its figures."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from icestools.report.descriptions import Description
from icestools.runs.plain import INLINE, stored_as


@dataclass(frozen=True, eq=False, kw_only=True)
class FitFacts:
    """The labels of a component's `observed` and `fitted` rows. `quantity` says what they are."""

    name: str
    quantity: str = field(metadata=stored_as("what"))
    times: Sequence[tuple[int, int]]
    cells: Sequence[str]


@dataclass(frozen=True, eq=False, kw_only=True)
class LikelihoodFacts:
    """What -s and -l add; without them all is None.

    `scenarios` label the parameter sets, and `best_set` counts from 1. Under -l there is one set, without a label;
    only then are there `switches`, with whether each `is_estimated`.
    """

    scenarios: Sequence[int | None] | None = field(default=None, metadata=stored_as("sets"))
    best_set: int | None = field(default=None, metadata=stored_as("best"))
    components: Sequence[str] | None = None
    weights: Sequence[float] | None = None
    switches: Sequence[int | str] | None = field(default=None, metadata=stored_as("marks"))
    is_estimated: Sequence[bool] | None = field(default=None, metadata=stored_as("free"))


@dataclass(frozen=True, eq=False, kw_only=True)
class MultispeciesDescription(Description):
    """`times` are the simulated (year, step), and `months` the length of each step of a year.

    `pairs` are every (predator or fleet, prey). `files` are those that the user or a printer named.
    """

    times: Sequence[tuple[int, int]]
    months: Sequence[float]
    stocks: Sequence[str]
    fleets: Sequence[str]
    pairs: Sequence[tuple[str, str]]
    likelihood: LikelihoodFacts = field(metadata=INLINE)
    fits: Sequence[FitFacts] | None = None
    files: Sequence[str] | None = None

    @property
    def years(self) -> list[int]:
        return sorted({year for year, _ in self.times})
