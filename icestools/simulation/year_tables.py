"""One year's tables at age, and the weights that follow from them."""

from collections.abc import Iterator, Mapping
from functools import cached_property

from icestools.core.arrays import Array


class YearTables(Mapping[str, Array]):
    """Arrays by name. They never change, so what follows from them is worked out once.

    By (age, simulation): m, maturity, stock_weight, ssb_weight and, for mean biomass, mean_weight.
    By (fleet, age, simulation): selection, landings_weight and, with discards, discard_share and discards_weight.
    The last axis has length 1 where all simulations are alike. Weights are in kg.
    """

    def __init__(self, tables: Mapping[str, Array]) -> None:
        self._tables = tables

    def __getitem__(self, name: str) -> Array:
        return self._tables[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)

    def with_tables(self, tables: Mapping[str, Array]) -> "YearTables":
        """With these instead. New stock weights are those of the spawners too."""
        if not tables:
            return self
        changed = {**self._tables, **tables}
        if "stock_weight" in tables:
            changed["ssb_weight"] = tables["stock_weight"]
        return YearTables(changed)

    @cached_property
    def landed_per_fish(self) -> Array:
        """The weight landed for each fish caught, by (fleet, age, simulation)."""
        weight = self["landings_weight"]
        if "discard_share" in self._tables:
            return (1 - self["discard_share"]) * weight
        return weight if weight.ndim == 3 else weight[None]  # One shared with the stock has no fleet axis.

    @cached_property
    def discarded_per_fish(self) -> Array | None:
        """The weight discarded for each fish caught, by (fleet, age, simulation); None without discards."""
        if "discard_share" not in self._tables:
            return None
        return self["discard_share"] * self["discards_weight"]

    @cached_property
    def caught_per_fish(self) -> Array:
        """The mean weight of a fish caught, landed or not, by (fleet, age, simulation)."""
        if self.discarded_per_fish is None:
            return self.landed_per_fish
        return self.landed_per_fish + self.discarded_per_fish

    @property
    def catch_weight(self) -> Array:
        """That weight for a fishery of one fleet, by (age, simulation)."""
        weight: Array = self.caught_per_fish[0]
        return weight


def row_of_year(rows: Array, t: int) -> Array:
    """Row `t` of a table by (year, ..., age), with an axis for the simulations. The last row holds for later years."""
    return rows[min(t, len(rows) - 1), ..., None]
