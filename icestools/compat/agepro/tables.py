"""The nine tables at age: values with a CV, a file of ready-made draws, or a copy of another weight."""

from dataclasses import dataclass

import numpy as np

from icestools.compat.agepro.block import Block, Field, error_at, whole
from icestools.compat.agepro.contents import General
from icestools.core.arrays import Array, Indices
from icestools.formats.text.file import Line
from icestools.simulation.tables import Listed, Lognormal, Peaking, Table


@dataclass(frozen=True)
class Layout:
    """`name` is the engine's. The table may copy the first `copies` of `_COPIED`."""

    name: str
    by_fleet: bool = False
    copies: int = 0


LAYOUTS = {
    "NATMORT": Layout("m"),
    "MATURITY": Layout("maturity"),
    "STOCK_WEIGHT": Layout("stock_weight"),
    "SSB_WEIGHT": Layout("ssb_weight", copies=1),
    "MEAN_WEIGHT": Layout("mean_weight", copies=2),
    "FISHERY": Layout("selection", by_fleet=True),
    "CATCH_WEIGHT": Layout("landings_weight", by_fleet=True, copies=3),
    "DISCARD": Layout("discard_share", by_fleet=True),
    "DISC_WEIGHT": Layout("discards_weight", by_fleet=True, copies=4),
}
DISCARD_KEYWORDS = ("DISCARD", "DISC_WEIGHT")
_COPIED = ("stock_weight", "ssb_weight", "mean_weight", "landings_weight")


@dataclass(frozen=True, eq=False)
class Written:
    """A table before BOUNDS, which may come later, is known. `values` are by (year or row, fleet, age).

    With a `cv` by (fleet, age) they are means, and `lines` has theirs fleet by fleet. Without, they are draws.
    """

    keyword: str
    yearly: bool
    values: Array
    cv: Array | None
    lines: list[Line]


def read_table(block: Block, general: General) -> Written | str:
    """The table, or the name of the one that it copies."""
    layout, ages = LAYOUTS[block.keyword], len(general.ages)
    fleets = general.fleets if layout.by_fleet else 1
    source, yearly = block.integers(whole("the source", -layout.copies, 1), whole("the yearly flag", -np.inf))
    if source < 0:
        return _COPIED[-source - 1]
    if source == 1:
        draws = block.matrix(block.file()[1], fleets * ages)
        return Written(block.keyword, bool(yearly), draws.reshape(-1, fleets, ages), None, [block.cursor.last])
    means, lines = [], []
    for _ in range(fleets * (len(general.years) if yearly else 1)):
        means.append(block.row(ages, Field("means at age")))
        lines.append(block.cursor.last)
    by_year = np.array(means).reshape(fleets, -1, ages).swapaxes(0, 1)
    return Written(block.keyword, bool(yearly), by_year, block.rows(fleets, ages, Field("CVs at age")), lines)


def skip_table(block: Block) -> None:
    """Pass over a table that is not used; a file that it names need not exist."""
    header = block.cursor.peek()
    if len(block.cursor.take_numeric()) == 1 and header and header.numbers()[:1] == [1]:
        block.line("a file name")


def build_table(written: Written, general: General, largest_weight: float, largest_m: float) -> Table:
    layout = LAYOUTS[written.keyword]
    limit = largest_weight if layout.name.endswith("weight") else largest_m if layout.name == "m" else 1.0
    values = written.values if layout.by_fleet else written.values[:, 0]
    is_selection = layout.name == "selection"
    table: Table
    if written.cv is None:
        if not is_selection and (above := int((values > limit).sum())):
            written.lines[0].warn(f"in [{written.keyword}] {above} values of this file are cut to the limit {limit:g}.")
            values = np.minimum(values, limit)
        table = Listed(values, len(general.years) if written.yearly else 0)
    else:
        table = Lognormal(values, written.cv if layout.by_fleet else written.cv[0], limit, written.yearly)
        _check_limit(written, table, general)
    if is_selection and not values.any(axis=-1).all():
        written.lines[0].warn("in [FISHERY] a row is 0 at every age: that fleet catches nothing, whatever its F.")
    return Peaking(table) if is_selection else table


def _check_limit(written: Written, table: Lognormal, general: General) -> None:
    def first(places: Indices) -> tuple[Line, str]:
        year, fleet, age = places[0]
        found = f"{written.values[year, fleet, age]:g} at age {general.ages[age]}"
        return written.lines[fleet * len(written.values) + year], found

    has_bound = written.keyword.endswith(("WEIGHT", "NATMORT"))
    way_out = (
        "Raise the limit in [BOUNDS] (by default 10 kg and an M of 1)." if has_bound else "Give a share of 0 to 1."
    )
    if (places := np.argwhere(table.out_of_reach().reshape(written.values.shape))).size:
        line, found = first(places)
        raise error_at(
            line,
            written.keyword,
            f"means that can be drawn within the limit of {table.limit:g}",
            found,
            f"{way_out} AGEPRO would draw for ever (its defect D7).",
        )
    if (places := np.argwhere(written.values > table.limit)).size:
        line, found = first(places)
        line.warn(
            f"in [{written.keyword}] {found} is above the limit of {table.limit:g}, so all draws are lower. {way_out}"
        )
