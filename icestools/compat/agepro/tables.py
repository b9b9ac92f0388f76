"""The nine tables at age: values with a CV, a file of ready-made draws, or a copy of another weight."""

from dataclasses import dataclass

import numpy as np

from icestools.compat.agepro.block import Block, Field, error_at, warn_at, whole
from icestools.compat.agepro.contents import General
from icestools.core.arrays import Array, Mask
from icestools.formats.text.file import Line
from icestools.simulation.tables import Listed, Lognormal, Peaking, Table


@dataclass(frozen=True)
class Layout:
    """`name` is our model's. The table may copy the first `copies` of `_COPIED`."""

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


@dataclass(frozen=True, kw_only=True)
class Bounds:
    """The block BOUNDS: the largest weight (kg) and M (per year) that may be drawn."""

    weight: float = 10.0
    m: float = 1.0

    def limit_of(self, name: str) -> float:
        """For a table of this name. Those without a bound are shares."""
        if name.endswith("weight"):
            return self.weight
        return self.m if name == "m" else 1.0


@dataclass(frozen=True, eq=False, kw_only=True)
class WrittenTable:
    """A table before BOUNDS, which may come later, is known. `values` are by (year or row, fleet, age).

    With a `cv` by (fleet, age) they are means, and `lines` has theirs fleet by fleet. Without, they are draws.
    """

    keyword: str
    yearly: bool
    values: Array
    cv: Array | None
    lines: list[Line]


def read_table(block: Block, general: General) -> WrittenTable | str:
    """The table, or the name of the one that it copies."""
    layout, ages = LAYOUTS[block.keyword], len(general.ages)
    fleets = general.fleets if layout.by_fleet else 1
    source, yearly = block.integers(whole("the source", -layout.copies, 1), whole("the yearly flag", -np.inf))
    if source < 0:
        return _COPIED[-source - 1]
    if source == 1:
        _, path = block.file()
        draws = block.matrix(path, fleets * ages).reshape(-1, fleets, ages)
        return WrittenTable(
            keyword=block.keyword, yearly=bool(yearly), values=draws, cv=None, lines=[block.cursor.last]
        )
    means, lines = [], []
    for _ in range(fleets * (len(general.years) if yearly else 1)):
        means.append(block.row(ages, Field("means at age")))
        lines.append(block.cursor.last)
    by_year = np.array(means).reshape(fleets, -1, ages).swapaxes(0, 1)
    cv = block.rows(fleets, ages, Field("CVs at age"))
    return WrittenTable(keyword=block.keyword, yearly=bool(yearly), values=by_year, cv=cv, lines=lines)


def skip_table(block: Block) -> None:
    """Pass over a table that is not used; a file that it names need not exist."""
    lines = block.cursor.take_numeric()
    if len(lines) == 1 and lines[0].numbers()[:1] == [1]:
        block.line("a file name")
    if block.keyword == "DISCARD" and any(any(line.numbers()) for line in lines[1:]):
        block.warn("the table is not used, since the discards flag of [GENERAL] is 0. Set it to 1 for discards.")


def build_table(written: WrittenTable, general: General, bounds: Bounds) -> Table:
    """The table that our model draws from. A selection is divided by its largest value."""
    layout = LAYOUTS[written.keyword]
    limit = bounds.limit_of(layout.name)
    values = written.values if layout.by_fleet else written.values[:, 0]
    is_selection = layout.name == "selection"
    table: Table
    if written.cv is None:
        above = int((values > limit).sum())
        if above and not is_selection:
            warn_at(written.lines[0], written.keyword, f"{above} values of this file are cut to the limit {limit:g}.")
            values = np.minimum(values, limit)
        table = Listed(values, years=len(general.years) if written.yearly else 0)
    else:
        cv = written.cv if layout.by_fleet else written.cv[0]
        table = Lognormal(values, cv, limit=limit, yearly=written.yearly)
        _check_limit(written, table, general)
    if not is_selection:
        return table
    if not values.any(axis=-1).all():
        written.lines[0].warn("in [FISHERY] a row is 0 at every age: that fleet catches nothing, whatever its F.")
    return Peaking(table)


def warn_of_unused_draws(written: WrittenTable, *, realisations: int, years: int) -> None:
    """A file of draws with more rows than the run takes often belongs to the other yearly flag."""
    needed = realisations * (years if written.yearly else 1)
    if written.cv is None and len(written.values) > needed:
        warn_at(
            written.lines[0],
            written.keyword,
            f"{written.lines[0].label} has {len(written.values)} rows, and only the first {needed} are used. "
            "Check the yearly flag, and the sizes in [GENERAL].",
            kind="unused draws",
        )


def _check_limit(written: WrittenTable, table: Lognormal, general: General) -> None:
    if written.keyword.endswith(("WEIGHT", "NATMORT")):
        way_out = "Raise the limit in [BOUNDS] (by default 10 kg and an M of 1)."
    else:
        way_out = "Give a share of 0 to 1."
    is_out_of_reach = table.out_of_reach().reshape(written.values.shape)
    if is_out_of_reach.any():
        line, value = _first_value(written, is_out_of_reach, general.ages)
        raise error_at(
            line,
            written.keyword,
            expected=f"means that can be drawn within the limit of {table.limit:g}",
            found=value,
            way_out=f"{way_out} AGEPRO would draw for ever (its defect D7).",
        )
    is_above = written.values > table.limit
    if is_above.any():
        line, value = _first_value(written, is_above, general.ages)
        message = f"{value} is above the limit of {table.limit:g}, so all draws are lower. {way_out}"
        warn_at(line, written.keyword, message)


def _first_value(written: WrittenTable, where: Mask, ages: range) -> tuple[Line, str]:
    """The line of the first mean at which `where` is true, and that mean in words."""
    year, fleet, age = np.argwhere(where)[0]
    line = written.lines[fleet * len(written.values) + year]
    return line, f"{written.values[year, fleet, age]:g} at age {ages[age]}"
