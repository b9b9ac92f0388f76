"""One year's tables, and what several steps of the year need of them."""

from collections.abc import Iterator, Mapping
from functools import cached_property

from icestools.core.arrays import Array


class YearTables(Mapping[str, Array]):
    """Arrays by name. They never change, so what follows from them is worked out once."""

    def __init__(self, tables: Mapping[str, Array]) -> None:
        self._tables = tables

    def __getitem__(self, name: str) -> Array:
        return self._tables[name]

    def __contains__(self, name: object) -> bool:
        return name in self._tables

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)

    def with_tables(self, tables: Mapping[str, Array]) -> "YearTables":
        """With these instead. New stock weights are those of the spawners too."""
        if "stock_weight" in tables:
            tables = {**tables, "ssb_weight": tables["stock_weight"]}
        return YearTables({**self._tables, **tables}) if tables else self

    @cached_property
    def mature_weight(self) -> Array:
        return self["ssb_weight"] * self["maturity"]
