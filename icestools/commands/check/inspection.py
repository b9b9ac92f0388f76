"""What `check` has understood of each input: a line for the table, and its cells for the results."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from icestools.assessment import checks
from icestools.commands.base import Run
from icestools.core.arrays import Array, span
from icestools.core.stock import AgeTable, Summary, Survey
from icestools.errors import warn
from icestools.formats import (
    lowestoft,
    mfdp,
)
from icestools.formats.stock_files import StockFiles
from icestools.settings import stock as s_stock


class Inspection:
    """Collects a line of description, and the cells, of everything that was read."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.rows: list[dict[str, object]] = []
        self._seen: dict[str, Array] = {}

    def note(self, name: str, understood: str, years: Iterable[int] = (), ages: Iterable[int] = ()) -> None:
        self.rows.append(
            {"name": name, "understood": understood, "years": span(years), "ages": span(ages), "missing": None}
        )

    def table(self, table: AgeTable, understood: str, name: str | None = None) -> str | None:
        """Returns the name it was listed under, or None if it is listed already."""
        name = base = name or table.source
        for count in range(2, len(self._seen) + 3):
            if name not in self._seen:
                break
            if np.array_equal(self._seen[name], table.values, equal_nan=True):
                return None
            name = f"{base} ({count})"
        self._seen[name] = table.values
        self.note(name, understood, table.years, table.ages or ())
        values = table.values if table.ages else table.values[:, 0]
        self.run.figures.add("value", values, name=name, year=table.years, age=table.ages)
        self.totals(name, "value", values)
        self.rows[-1]["missing"] = np.isnan(values).sum()
        return name

    def totals(self, name: str, quantity: str, values: Array) -> None:
        self.run.figures.add(
            quantity, [np.nansum(values), np.isnan(values).sum()], name=name, statistic=["sum", "missing"]
        )

    def series(self, name: str, quantity: str, values: Array, **axis: Iterable[int]) -> None:
        self.run.figures.add(quantity, values, name=name, **{key: list(labels) for key, labels in axis.items()})
        self.totals(name, quantity, values)

    def survey(self, survey: Survey) -> None:
        kind = "tuning fleet" if survey.catch.ages else "biomass index"
        if name := self.table(
            survey.catch, f"{kind} {survey.name}, from {survey.start:g} to {survey.end:g} of the year"
        ):
            self.series(name, "effort", survey.effort, year=survey.catch.years)

    def fleet(self, fleet: lowestoft.FleetFile) -> None:
        what = "weights" if fleet.type_number == 3 else "numbers"
        self.table(fleet.total, f"fleet {fleet.name}: total {what}")
        for part, table in (("landings", fleet.landings), ("discards", fleet.discards)):
            if table:
                self.table(table, f"fleet {fleet.name}: {part} {what}", f"{table.source}:{part}")

    def summary(self, summary: Summary) -> None:
        stated = (f"{c.label} x {c.scale:.0f}" for key, c in summary.columns.items() if key in ("recruitment", "ssb"))
        self.note(summary.source, f"stock summary; {'; '.join(stated)}", summary.years)
        for key, column in summary.columns.items():
            self.series(summary.source, key, column.values, year=summary.years)

    def control(self, control: mfdp.Control) -> None:
        recruits = ", ".join(f"{value:.10g}" for value in control.recruits)
        interim = "; ".join(control.interim_targets()) or "none"
        self.note(
            control.source, f"MFDP control: Fbar {span(control.fbar_ages)}; recruits {recruits}; interim {interim}"
        )

    def stock(self, found: StockFiles) -> None:
        found = found.with_results(self.run.settings.get(s_stock.N), self.run.settings.get(s_stock.F))
        stock = found.stock
        self.note(
            Path(stock.source).name or stock.source, f"{'future data' if found.future else 'stock'}: {stock.title}"
        )
        for role, table in stock.tables.items():
            self.table(table, role)
        for fleet in found.fleet_files:
            self.fleet(fleet)
        for survey in stock.surveys:
            self.survey(survey)
        if stock.summary:
            self.summary(stock.summary)
        if found.control:
            self.control(found.control)
        for total, _, years, ratios in checks.sums_of_products(stock):
            self.run.figures.add("sum_of_products_ratio", ratios, name=f"{stock.source}:{total.source}", year=years)
        warn_of(checks.all_findings(stock))


def warn_of(findings: Iterable[str]) -> None:
    for finding in findings:
        warn(finding)
