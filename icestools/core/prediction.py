"""Prediction inputs: all that a forecast, a per-recruit analysis or a simulation starts from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, covers, span
from icestools.core.catches import ALL_FLEETS
from icestools.core.discarding import Discarding
from icestools.core.stock import LARGEST_MATURITY, AgeTable
from icestools.errors import InputError

# Files round each partial F and their total, commonly to three decimals.
ROUNDING_OF_F = 0.005


@dataclass(frozen=True, eq=False)
class Fleet:
    """Partial F (per year) at a multiplier of 1, and weights in kg, each by (year, age)."""

    name: str
    landings_selection: Array
    discards_selection: Array
    landings_weight: Array
    discards_weight: Array
    fbar_ages: range

    @property
    def selection(self) -> Array:
        """The fleet's F at a multiplier of 1, landings and discards together."""
        return self.landings_selection + self.discards_selection


@dataclass(frozen=True, eq=False, kw_only=True)
class FutureFleet:
    """A fleet of MFDP's future data: partial F (per year) and weights (kg), each on its file's years and ages."""

    name: str
    landings_f: AgeTable
    landings_wt: AgeTable
    discards_f: AgeTable | None = None
    discards_wt: AgeTable | None = None


class Catches(NamedTuple):
    """The two parts of a catch, in numbers or in weight."""

    landings: Array
    discards: Array


@dataclass(frozen=True, eq=False)
class Rates:
    """One year's inputs by (age, scenario); those of the fishery by (fleet, age, scenario).

    The scenario axis has length 1 where all scenarios are alike. `pf` and `pm` are the shares of F and M that come
    before spawning.
    """

    m: Array
    maturity: Array
    pf: Array
    pm: Array
    stock_weight: Array
    landings_selection: Array
    discards_selection: Array
    landings_weight: Array
    discards_weight: Array
    discarding: Discarding = field(default_factory=Discarding)

    @property
    def fishes_before_spawning(self) -> bool:
        """Whether the year's F can change the same year's SSB."""
        return bool(self.pf.any())

    def fishing(self, multipliers: Array) -> Array:
        """Total F by (age, scenario) for multipliers by (fleet, scenario)."""
        return dynamics.over_fleets(self.landings_selection + self.discards_selection, multipliers)

    def spawning_biomass(self, numbers: Array, f: Array) -> Array:
        """SSB in tonnes at spawning time, by scenario, from thousands on 1 January and total F by (age, scenario)."""
        return dynamics.ssb_at_spawning(
            numbers, self.stock_weight, self.maturity, f=f, m=self.m, pf=self.pf, pm=self.pm
        )

    def catches(self, numbers: Array, multipliers: Array) -> Catches:
        """Thousands landed and discarded, each by (fleet, age, scenario), from Baranov's catch equation."""
        z = self.fishing(multipliers) + self.m
        per_selection = dynamics.catch_numbers(numbers, multipliers[:, None], z)
        return Catches(
            landings=per_selection * self.landings_selection, discards=per_selection * self.discards_selection
        )

    def yields(self, landed: Array, discarded: Array) -> Catches:
        """The weight of those numbers in tonnes, each by (fleet, scenario), with the discards of `discarding`."""
        landings = (landed * self.landings_weight).sum(axis=1)
        assessed_discards = (discarded * self.discards_weight).sum(axis=1)
        return Catches(landings=landings, discards=self.discarding.all_discards(landings, assessed_discards))


@dataclass(frozen=True, eq=False)
class Prediction:
    """The inputs of a projection. Numbers are in thousands and weights in kg, so biomass is in tonnes.

    Attributes
    ----------
    numbers
        By age on 1 January of `first_year`; NaN if unknown.
    m, maturity, pf, pm, stock_weight
        By (year, age) from `first_year`; the last row holds for all later years, as in `fleets`.
        `pf` and `pm` are the shares of F and M that come before spawning.
    recruits, mean_recruits
        Numbers at the youngest age by year, and those of the other years.
    discarding
        The discards that count in the catch, but not in F.
    basis
        Where each input came from, in words, under the keys numbers, selection, weights, biology, discards,
        recruits and "recruits YEAR".
    """

    title: str
    first_year: int
    ages: range
    plus_group: bool
    fbar_ages: range
    numbers: Array
    m: Array
    maturity: Array
    pf: Array
    pm: Array
    stock_weight: Array
    fleets: tuple[Fleet, ...]
    recruits: Mapping[int, float] = field(default_factory=dict)
    mean_recruits: float | None = None
    basis: Mapping[str, str] = field(default_factory=dict)
    discarding: Discarding = field(default_factory=Discarding)

    @property
    def has_named_fleets(self) -> bool:
        """False if the whole fishery is one fleet without a name of its own."""
        return [fleet.name for fleet in self.fleets] != [ALL_FLEETS]

    @property
    def tabulated_years(self) -> range:
        """The years that have a row of their own."""
        return range(self.first_year, self.first_year + len(self.m))

    def rates(self, year: int) -> Rates:
        """The inputs of one year, the same for all scenarios."""
        row = min(year, self.tabulated_years[-1]) - self.first_year

        def of_year(table: Array) -> Array:
            return table[row, :, None]

        return Rates(
            m=of_year(self.m),
            maturity=of_year(self.maturity),
            pf=of_year(self.pf),
            pm=of_year(self.pm),
            stock_weight=of_year(self.stock_weight),
            landings_selection=np.array([of_year(fleet.landings_selection) for fleet in self.fleets]),
            discards_selection=np.array([of_year(fleet.discards_selection) for fleet in self.fleets]),
            landings_weight=np.array([of_year(fleet.landings_weight) for fleet in self.fleets]),
            discards_weight=np.array([of_year(fleet.discards_weight) for fleet in self.fleets]),
            discarding=self.discarding,
        )

    def known_recruitment(self, year: int) -> float | None:
        """The year's own recruits in thousands, else the mean, if there is one."""
        return self.recruits.get(year, self.mean_recruits)

    def recruitment(self, year: int) -> float:
        """As `known_recruitment`, but an error if there is none."""
        recruits = self.known_recruitment(year)
        if recruits is None:
            raise InputError(
                f"Expected the recruitment of {year}, found none, and no history to take a mean from.\n"
                f"Give it in thousands with --recruits {year}=NUMBER, or for all years with --mean-recruits."
            )
        return recruits

    def starting_numbers(self) -> Array:
        """`numbers`, but an error if any is unknown."""
        unknown = [age for age, n in zip(self.ages, self.numbers, strict=True) if np.isnan(n)]
        if unknown:
            raise InputError(
                f"Expected numbers at every age on 1 January {self.first_year}, found none at age "
                f"{span(unknown)}.\nGive them in thousands with --numbers {unknown[0]}=NUMBER."
            )
        return self.numbers

    def require_valid(self) -> None:
        """Refuse values that would give a wrong figure, whatever they were read from."""
        fleet_ages = {f"fleet_fbar of {fleet.name}": fleet.fbar_ages for fleet in self.fleets}
        for name, ages in {"fbar": self.fbar_ages, **fleet_ages}.items():
            if not covers(self.ages, ages):
                raise InputError(
                    f"{name}: expected ages within the stock's {span(self.ages)}, found {span(ages)}.\n"
                    "Correct the setting."
                )
        shares = (
            ("maturity", self.maturity, LARGEST_MATURITY),
            ("F before spawning", self.pf, 1),
            ("M before spawning", self.pm, 1),
        )
        for name, table, largest in shares:
            if (table > largest).any():
                row, column = np.argwhere(table > largest)[0]
                raise InputError(
                    f"{name} at age {self.ages[column]}: expected a proportion from 0 to 1, found "
                    f"{table[row, column]:g}.\nIf the file holds percentages, divide them by 100."
                )
