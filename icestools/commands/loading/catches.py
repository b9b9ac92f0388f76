"""The catch data of an assessment."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from icestools.assessment.checks import serious_findings
from icestools.assessment.cohorts import Assessed, Catches
from icestools.commands.base import Run
from icestools.commands.loading.stock import ends, wrong_kind
from icestools.core import history
from icestools.core.aligned import Aligned
from icestools.core.arrays import Array, covers, inclusive, overlap, span, span_where
from icestools.core.catches import total_numbers
from icestools.core.history import History
from icestools.core.stock import AgeTable, Role, Stock
from icestools.errors import InputError, warn
from icestools.formats import stock_files
from icestools.formats.text.file import TextFile
from icestools.settings import stock as s_stock
from icestools.settings.model import Setting

_AT_FIRST_PLUS_AGE = (Role.M, Role.MATURITY, Role.PF, Role.PM)
_FEWEST = 3


@dataclass(frozen=True, eq=False)
class CatchData:
    """In `stock`, M, maturity and the spawning shares end at the plus group, with the values of its youngest age."""

    stock: Stock
    catches: Catches
    fbar_ages: range

    def with_results(self, assessed: Assessed) -> Stock:
        later = range(assessed.years.start, assessed.years.stop + 1)
        n, f = (
            AgeTable("n.txt", later, assessed.ages, assessed.numbers),
            AgeTable("f.txt", assessed.years, assessed.ages, assessed.f),
        )
        return replace(self.stock, tables={**self.stock.tables, Role.N: n, Role.F: f}, summary=None)

    def history(self, assessed: Assessed) -> History:
        found = history.from_assessment(Aligned(self.with_results(assessed), assessed.ages, True), self.fbar_ages)
        return replace(found, source="this assessment")


def load_catches(run: Run, ranges: Sequence[Setting[int]]) -> CatchData:
    """`ranges` are the command's settings for the first year, the last year and the first age."""
    settings, path = run.settings, stock_files.locate(run.path)
    found = stock_files.read_stock(path, skip_missing=True)
    if found is None:
        raise wrong_kind(TextFile.read(path), "an index file, a SAM folder or an FLR table")
    stock = replace(found.stock, tables={r: t for r, t in found.stock.tables.items() if r not in (Role.N, Role.F)})
    caught = total_numbers(stock) or stock.need(Role.CATCH_N)
    for finding in serious_findings(replace(stock, summary=None)):
        warn(finding)
    if "stock.plus_group" in settings.entries and not settings.entries["stock.plus_group"].value:
        raise InputError(
            "plus_group: expected true, since a VPA's last age is always one; found false.\nRemove the setting."
        )
    settings.derive(s_stock.NAME, stock.title or path.name, str(path))
    known = (caught.years[0], caught.years[-1], caught.age_range[0], caught.age_range[-1])
    for setting, value in zip((*ranges, s_stock.LAST_AGE), known, strict=True):
        settings.derive(setting, value, caught.source)
    years, ages = (
        inclusive(settings[ranges[0]], settings[ranges[1]]),
        inclusive(settings[ranges[2]], settings[s_stock.LAST_AGE]),
    )
    for what, chosen, present in (("years", years, caught.years), ("ages", ages, caught.age_range)):
        if len(chosen) < _FEWEST or not covers(present, chosen):
            raise InputError(
                f"{caught.source}: expected at least {_FEWEST} {what} within its {span(present)}, found "
                f"{chosen.start} to {chosen.stop - 1}.\nCorrect first_year, last_year, first_age or last_age."
            )
    if found.control:
        settings.derive(s_stock.FBAR, ends(found.control.fbar_ages), found.control.source)
    if not covers(ages, fbar := settings[s_stock.FBAR]):
        raise InputError(f"fbar: expected ages within {span(ages)}, found {span(fbar)}.\nCorrect the setting.")
    cut = {role: _up_to(stock.need(role), ages) for role in _AT_FIRST_PLUS_AGE}
    stock = replace(stock, title=settings[s_stock.NAME], tables={**stock.tables, **cut})
    aligned = Aligned(stock, ages, True)
    return CatchData(stock, Catches(years, ages, _catch(aligned, caught, years), _m(aligned, years)), fbar)


def _up_to(table: AgeTable, ages: range) -> AgeTable:
    kept = range(table.age_range.start, min(table.age_range.stop, ages.stop))
    return table if table.every_age or not kept else replace(table, ages=kept, values=table.at(table.years, kept))


def _catch(aligned: Aligned, caught: AgeTable, years: range) -> Array:
    catch = aligned.summed(caught, years)
    if (gaps := np.isnan(catch)).any():
        when = span_where(years, gaps.any(axis=1))
        warn(f"{caught.source}: {gaps.sum()} missing catches in {when} count as 0, which biases those cohorts.")
    return np.nan_to_num(catch)


def _m(aligned: Aligned, years: range) -> Array:
    m = aligned.values(Role.M, years)
    if (bad := ~(m <= 20).all(axis=1)).any():
        table = aligned.stock.need(Role.M)
        raise InputError(
            f"{table.source}: expected an M up to 20 at every age of {span(years)}, found none in "
            f"{span_where(years, bad)}.\nFill it in, or analyse {span(overlap(years, table.years))} only."
        )
    return m
