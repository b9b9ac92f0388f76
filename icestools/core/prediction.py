"""Prediction inputs: all that a forecast, a per-recruit analysis or a simulation starts from."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from icestools.core import dynamics
from icestools.core.arrays import Array, covers, span
from icestools.core.catches import ALL_FLEETS
from icestools.errors import InputError


@dataclass(frozen=True, eq=False)
class Fleet:
    """Partial F at a multiplier of 1, and weights in kg, each by (year, age)."""

    name: str
    landings_selection: Array
    discards_selection: Array
    landings_weight: Array
    discards_weight: Array
    fbar_ages: range

    @property
    def selection(self) -> Array:
        return self.landings_selection + self.discards_selection


@dataclass(frozen=True, eq=False)
class Rates:
    """One year's inputs by (age, scenario); those of the fishery by (fleet, age, scenario).

    The scenario axis has length 1 where all scenarios are alike.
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

    def fishing(self, multipliers: Array) -> Array:
        """Total F by (age, scenario) for multipliers by (fleet, scenario)."""
        return dynamics.over_fleets(self.landings_selection + self.discards_selection, multipliers)

    def spawning_biomass(self, numbers: Array, f: Array) -> Array:
        early = dynamics.before_spawning(f, self.m, self.pf, self.pm)
        return dynamics.spawning_biomass(numbers, self.stock_weight, self.maturity, early)

    def catches(self, numbers: Array, multipliers: Array) -> tuple[Array, Array]:
        """Numbers landed and discarded, each by (fleet, age, scenario)."""
        z = self.fishing(multipliers) + self.m
        per_selection = dynamics.catch_numbers(numbers, multipliers[:, None], z)
        return per_selection * self.landings_selection, per_selection * self.discards_selection

    def yields(self, landed: Array, discarded: Array) -> tuple[Array, Array]:
        """The weight of those numbers, each by (fleet, scenario)."""
        return (landed * self.landings_weight).sum(axis=1), (discarded * self.discards_weight).sum(axis=1)


@dataclass(frozen=True, eq=False)
class Prediction:
    """Numbers in thousands, weights in kg, so biomass in tonnes.

    Biology is by (year, age) from `first_year`; the last row holds for all later years.
    `numbers` is by age on 1 January of the first year, NaN if unknown. `recruits` is by year, and
    `mean_recruits` serves the other years. `basis` says in words where each input came from.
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

    @property
    def has_named_fleets(self) -> bool:
        return [fleet.name for fleet in self.fleets] != [ALL_FLEETS]

    def rates(self, year: int) -> Rates:
        row = min(year - self.first_year, len(self.m) - 1)
        biology = (self.m, self.maturity, self.pf, self.pm, self.stock_weight)
        fishery = np.array(
            [(f.landings_selection, f.discards_selection, f.landings_weight, f.discards_weight) for f in self.fleets]
        )[:, :, row, :, None]
        return Rates(*(table[row, :, None] for table in biology), *fishery.swapaxes(0, 1))

    def recruitment(self, year: int) -> float:
        value = self.recruits.get(year, self.mean_recruits)
        if value is None:
            raise InputError(
                f"Expected the recruitment of {year}, found none, and no history to take a mean from.\n"
                f"Give it in thousands with --recruits {year}=NUMBER, or for all years with --mean-recruits."
            )
        return value

    def starting_numbers(self) -> Array:
        unknown = [age for age, n in zip(self.ages, self.numbers, strict=True) if np.isnan(n)]
        if unknown:
            raise InputError(
                f"Expected numbers at every age on 1 January {self.first_year}, found none at age "
                f"{span(unknown)}.\nGive them in thousands with --numbers {unknown[0]}=NUMBER."
            )
        return self.numbers

    def require_valid(self) -> None:
        """Refuse values that would give a wrong figure, whatever they were read from."""
        named = {f"fleet_fbar of {fleet.name}": fleet.fbar_ages for fleet in self.fleets}
        for name, ages in ({"fbar": self.fbar_ages} | named).items():
            if not covers(self.ages, ages):
                raise InputError(
                    f"{name}: expected ages within the stock's {span(self.ages)}, found {span(ages)}.\n"
                    "Correct the setting."
                )
        shares = {"maturity": self.maturity, "F before spawning": self.pf, "M before spawning": self.pm}
        for name, table in shares.items():
            for row, column in np.argwhere(table > 1)[:1]:
                raise InputError(
                    f"{name} at age {self.ages[column]}: expected a proportion from 0 to 1, found "
                    f"{table[row, column]:g}.\nIf the file holds percentages, divide them by 100."
                )
