"""What an AGEPRO file asks for, and what comes of projecting it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from icestools.core.arrays import Array, Indices
from icestools.formats.text.file import Line
from icestools.simulation.population import Population
from icestools.simulation.recruitment import Mixture

# Our model counts in thousands, AGEPRO in fish.
FISH = 1000.0
PERCENTS = (1, 5, 10, 25, 50, 75, 90, 95, 99)
# Our kind of target for each HARVEST code.
HARVEST_KINDS = ("fmult", "landings", "catch")
# The yearly totals, in the order of AGEPRO's report and of its files .xx2 to .xx9.
QUANTITIES = ("recruitment", "ssb", "tsb", "mean_biomass", "catch", "landings", "discards", "f")
FLEET_QUANTITIES = ("f", "catch", "landings", "discards")
THRESHOLDS = ("ssb", "tsb", "mean_biomass", "f")


@dataclass(frozen=True, kw_only=True)
class General:
    """The block GENERAL. `simulations` is for each bootstrap row, and `models` counts the recruitment models."""

    years: range
    ages: range
    simulations: int
    fleets: int
    models: int
    discards: bool
    seed: int


@dataclass(frozen=True, eq=False, kw_only=True)
class Recruits:
    """The block RECRUIT. `mixture` holds the models that `numbers` name, in units of `unit` fish and `ssb_unit` t."""

    numbers: tuple[int, ...]
    mixture: Mixture
    unit: float
    ssb_unit: float


@dataclass(frozen=True, eq=False)
class Harvest:
    """The block HARVEST. `codes`, by year, index HARVEST_KINDS. `values` are F or tonnes by (year, fleet)."""

    codes: tuple[int, ...]
    values: Array

    @property
    def is_quota(self) -> list[bool]:
        """By year."""
        return [HARVEST_KINDS[code] != "fmult" for code in self.codes]


@dataclass(frozen=True, kw_only=True)
class Rebuild:
    """The block REBUILD: the biomass `quantity` must be `target` tonnes in `year`, with a chance of `percent`."""

    year: int
    target: float
    quantity: str
    percent: float


@dataclass(frozen=True, kw_only=True)
class PStar:
    """The block PSTAR: the probabilities `levels` that F in `year` is above `overfishing_f`."""

    levels: tuple[float, ...]
    overfishing_f: float
    year: int


@dataclass(frozen=True, kw_only=True)
class Options:
    """The block OPTIONS. `choice` is its first field."""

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


@dataclass(frozen=True, kw_only=True)
class Scales:
    """The block SCALE: what the report divides by."""

    biomass: float
    recruits: float
    numbers: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Case:
    """An input file.

    `keywords` has each block's first line. `table_is_yearly` has the tables that the file gives as means with CVs,
    and says whether each is drawn anew every year. `thresholds` is None without REFPOINT, and lacks those that are
    switched off. `first_recruits` is the bootstrap's mean at the youngest age, in fish.
    """

    path: Path
    title: str
    keywords: Mapping[str, Line]
    general: General
    bootstraps: int
    bootstrap_name: str
    first_recruits: float
    population: Population
    table_is_yearly: Mapping[str, bool]
    recruits: Recruits
    harvest: Harvest
    thresholds: Mapping[str, float] | None
    percentile: float | None
    scales: Scales
    options: Options
    rebuild: Rebuild | None
    pstar: PStar | None

    @property
    def count(self) -> int:
        """The number of realisations."""
        return self.bootstraps * self.general.simulations

    @property
    def percents(self) -> list[float]:
        """AGEPRO's usual percentiles, and that of the block PERC."""
        if self.percentile is None:
            return list(PERCENTS)
        return sorted({*PERCENTS, self.percentile})

    @property
    def simulated_quantities(self) -> tuple[str, ...]:
        """Without discards the landings are the catch, so they need not be kept twice."""
        if self.general.discards:
            return QUANTITIES
        return tuple(name for name in QUANTITIES if name not in ("landings", "discards"))

    def with_seed(self, seed: int) -> "Case":
        return replace(self, general=replace(self.general, seed=seed))

    def file_name(self, extension: str) -> str:
        """Output files take the input's name, less the characters that Windows forbids."""
        stem = re.sub(r'[\\:*?"<>|]', "_", self.path.stem)
        return f"{stem}.{extension}"


@dataclass(frozen=True, eq=False, kw_only=True)
class Plan:
    """The `harvest` to simulate, with the answer of any search in place.

    `rebuild_f` holds in the `rebuild_years`; it is None also where the target is out of reach. `pstar_quotas` are in
    tonnes, by level.
    """

    harvest: Harvest
    rebuild_f: float | None = None
    rebuild_years: tuple[int, ...] = ()
    pstar_quotas: Mapping[float, float] = field(default_factory=dict)


@dataclass(frozen=True, eq=False, kw_only=True)
class Counts:
    """Numbers of realisations.

    Attributes
    ----------
    missed, infeasible
        Those that could not take their quotas: by year, and in any year.
    extreme
        Those in which a quota needs an F that AGEPRO cannot find.
    picked
        Those that picked each recruitment model, by (year, model).
    above, ever_above
        Those above each threshold: by year, and in any year.
    """

    missed: Indices
    infeasible: int
    extreme: int
    picked: Indices
    above: Mapping[str, Indices]
    ever_above: Mapping[str, int]

    def __add__(self, other: "Counts") -> "Counts":
        return Counts(
            missed=self.missed + other.missed,
            infeasible=self.infeasible + other.infeasible,
            extreme=self.extreme + other.extreme,
            picked=self.picked + other.picked,
            above={name: count + other.above[name] for name, count in self.above.items()},
            ever_above={name: count + other.ever_above[name] for name, count in self.ever_above.items()},
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class Shares:
    """The `Counts` as shares of all realisations."""

    missed: Array
    feasible: float
    picked: Array
    above: Mapping[str, Array]
    ever_above: Mapping[str, float]


@dataclass(frozen=True, eq=False, kw_only=True)
class Outcome:
    """A projected case, in fish and tonnes.

    `statistics` are by quantity, statistic and year. `numbers` are by statistic and (year, age), and empty unless
    OPTIONS asks for them. `listed_harvest` is what AGEPRO lists as the input: it has the last P* quota in place, but
    not a rebuilding F.
    """

    plan: Plan
    listed_harvest: Harvest
    statistics: Mapping[str, Mapping[str, Array]]
    numbers: Mapping[str, Array]
    counts: Counts
    shares: Shares


@dataclass(frozen=True, kw_only=True)
class Stamp:
    """What heads the report and the R export."""

    run_id: str
    time: str
