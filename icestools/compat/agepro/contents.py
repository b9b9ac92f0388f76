"""What an AGEPRO file asks for, and what its writers are given."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from icestools.core.arrays import Array
from icestools.formats.text.file import Line
from icestools.simulation.population import Population
from icestools.simulation.recruitment import Mixture

# The engine counts in thousands, AGEPRO in fish.
FISH = 1000.0
PERCENTS = (1, 5, 10, 25, 50, 75, 90, 95, 99)
# The engine's kind of target for each HARVEST code.
HARVEST_KINDS = ("fmult", "landings", "catch")
THRESHOLDS = ("ssb", "tsb", "mean_biomass", "f")


@dataclass(frozen=True)
class General:
    """`simulations` is for each bootstrap row."""

    years: range
    ages: range
    simulations: int
    fleets: int
    models: int
    discards: bool
    seed: int


@dataclass(frozen=True, eq=False)
class Recruits:
    """`mixture` holds the models that `numbers` name, in units of `unit` fish and `ssb_unit` tonnes."""

    numbers: tuple[int, ...]
    mixture: Mixture
    unit: float
    ssb_unit: float


@dataclass(frozen=True, eq=False)
class Harvest:
    """`codes` by year index HARVEST_KINDS. `values` are F or tonnes by (year, fleet)."""

    codes: tuple[int, ...]
    values: Array


@dataclass(frozen=True)
class Rebuild:
    year: int
    target: float
    quantity: str
    percent: float


@dataclass(frozen=True)
class PStar:
    levels: tuple[float, ...]
    overfishing: float
    year: int


@dataclass(frozen=True)
class Options:
    choice: int = 0
    process_errors: bool = False
    r_export: bool = False

    @property
    def numbers_at_age(self) -> bool:
        return self.choice in (1, 3, 4)

    @property
    def numbers_file(self) -> bool:
        return self.choice == 1

    @property
    def trajectories(self) -> bool:
        return self.choice in (0, 1, 4)


@dataclass(frozen=True, eq=False)
class Case:
    """`keywords` has each block's first line. `drawn` names the tables whose values are in the file itself, and
    says whether each is yearly. `thresholds` is None without REFPOINT, and lacks those that are switched off.
    `scales` divide biomass, recruits and numbers at age in the report.
    """

    path: Path
    title: str
    keywords: Mapping[str, Line]
    general: General
    bootstraps: int
    bootstrap_name: str
    population: Population
    drawn: Mapping[str, bool]
    recruits: Recruits
    harvest: Harvest
    thresholds: Mapping[str, float] | None
    percentile: float | None
    scales: tuple[float, ...]
    options: Options
    rebuild: Rebuild | None
    pstar: PStar | None

    @property
    def count(self) -> int:
        """The number of realisations."""
        return self.bootstraps * self.general.simulations


@dataclass(frozen=True, eq=False)
class Outcome:
    """In fish and tonnes. `statistics` are by quantity, statistic and year, `numbers` by statistic and (year, age),
    and `picked` is each recruitment model's share by (year, model). `above` and `ever_above` are the shares
    above each threshold. `harvest` is the input, with the last P* quota in place.
    """

    run_id: str
    when: str
    harvest: Harvest
    statistics: Mapping[str, Mapping[str, Array]]
    numbers: Mapping[str, Array]
    feasible: int
    picked: Array
    above: Mapping[str, Array]
    ever_above: Mapping[str, float]
    rebuild_f: float | None
    pstar_catches: tuple[float, ...]
