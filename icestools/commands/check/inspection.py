"""What `check` has understood of each input: a line for the table, and its cells for the results."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from icestools.assessment.checks import all_findings
from icestools.assessment.checks.strays import stray_indices
from icestools.assessment.checks.totals import sums_of_products
from icestools.assessment.checks.values import tally
from icestools.commands.base import Run
from icestools.commands.check.description import FileRead
from icestools.commands.loading.stock import with_given_results
from icestools.core.arrays import Array, span
from icestools.core.stock import AgeTable, FleetHistory, Role, Summary, Survey
from icestools.errors import warn
from icestools.formats import lowestoft, mfdp
from icestools.formats.fleet_pairs import FLEET_CONTENTS
from icestools.formats.stock_files import StockFiles

# The Lowestoft type number of a fleet file that holds weights.
FLEET_WEIGHTS = 3


class Inspection:
    """Collects a line of description in `files`, and the cells in `figures`, of everything that was read."""

    def __init__(self, run: Run) -> None:
        self.figures = run.figures
        self.files: list[FileRead] = []
        self.settings = run.settings
        self._listed_tables: dict[str, Array] = {}

    def add_line(
        self,
        name: str,
        understood: str,
        *,
        years: Iterable[int] = (),
        ages: Iterable[int] = (),
        missing: int | None = None,
    ) -> None:
        self.files.append(
            FileRead(name=name, understood=understood, years=span(years), ages=span(ages), missing=missing)
        )

    def add_tally(self, name: str, quantity: str, values: Array) -> None:
        totals = tally(values)
        self.figures.add(quantity, [totals.sum, totals.missing], name=name, statistic=["sum", "missing"])

    def add_values(self, name: str, quantity: str, values: Array, **axes: Iterable[int]) -> None:
        """Add the cells and their tally. `axes` are `year`, `age` or both, in the order of the array's axes."""
        self.figures.add(quantity, values, name=name, **{axis: list(labels) for axis, labels in axes.items()})
        self.add_tally(name, quantity, values)

    def add_table(self, table: AgeTable, understood: str, name: str | None = None) -> str | None:
        """Returns the name that it was listed under, or None if it is listed already."""
        name = self._unused_name(name or table.source, table.values)
        if name is None:
            return None
        self._listed_tables[name] = table.values
        self.add_line(name, understood, years=table.years, ages=table.ages or (), missing=tally(table.values).missing)
        if table.ages:
            self.add_values(name, "value", table.values, year=table.years, age=table.ages)
        else:
            self.add_values(name, "value", table.values[:, 0], year=table.years)
        return name

    def _unused_name(self, wanted: str, values: Array) -> str | None:
        """Files in different folders can share a name, and one file can be named twice."""
        name, number = wanted, 1
        while name in self._listed_tables:
            if np.array_equal(self._listed_tables[name], values, equal_nan=True):
                return None
            number += 1
            name = f"{wanted} ({number})"
        return name

    def add_survey(self, survey: Survey) -> None:
        kind = "tuning fleet" if survey.catch.ages else "biomass index"
        timing = f"from {survey.start:g} to {survey.end:g} of the year"
        if not survey.has_timing:
            timing = "with no timing (see survey_timing)"
        name = self.add_table(survey.catch, f"{kind} {survey.name}, {timing}")
        if name:
            self.add_values(name, "effort", survey.effort, year=survey.catch.years)
        warn_of(stray_indices(survey))

    def add_fleet(self, fleet: lowestoft.FleetFile) -> None:
        content = FLEET_CONTENTS.get(fleet.type_number, "numbers")
        self.add_table(fleet.total, f"fleet {fleet.name}: total {content}")
        for part, table in (("landings", fleet.landings), ("discards", fleet.discards)):
            if table:
                self.add_table(table, f"fleet {fleet.name}: {part} {content}", name=f"{table.source}:{part}")

    def _add_fleet_without_files(self, fleet: FleetHistory) -> None:
        tables = {
            "total numbers": fleet.total_n,
            "landings numbers": fleet.landings_n,
            "discards numbers": fleet.discards_n,
            "landings weights": fleet.landings_wt,
            "discards weights": fleet.discards_wt,
        }
        for content, table in tables.items():
            if table:
                self.add_table(table, f"fleet {fleet.name}: {content}")

    def add_summary(self, summary: Summary) -> None:
        scales = [
            f"{column.label} x {column.scale:.0f}"
            for key, column in summary.columns.items()
            if key in ("recruitment", "ssb")
        ]
        self.add_line(summary.source, f"stock summary; {'; '.join(scales)}", years=summary.years)
        for key, column in summary.columns.items():
            self.add_values(summary.source, key, column.values, year=summary.years)

    def add_control(self, control: mfdp.Control) -> None:
        recruits = ", ".join(f"{value:.10g}" for value in control.recruits)
        interim = "; ".join(control.interim_targets()) or "none"
        understood = f"MFDP control: Fbar {span(control.fbar_ages)}; recruits {recruits}; interim {interim}"
        self.add_line(control.source, understood)

    def add_stock(self, found: StockFiles) -> None:
        """Add every part of a stock, and warn of all findings."""
        found = with_given_results(found, self.settings, Role.N, Role.F)
        stock = found.stock
        kind = "future data" if found.future else "stock"
        fbar = f"; Fbar {span(found.fbar_ages)}" if found.fbar_ages else ""
        self.add_line(Path(stock.source).name or stock.source, f"{kind}: {stock.title}{fbar}")
        for role, table in stock.tables.items():
            self.add_table(table, role)
        if found.fleet_files:
            for fleet_file in found.fleet_files:
                self.add_fleet(fleet_file)
        else:
            for fleet in stock.fleets:
                self._add_fleet_without_files(fleet)
        for survey in stock.surveys:
            self.add_survey(survey)
        if stock.summary:
            self.add_summary(stock.summary)
        if found.control:
            self.add_control(found.control)
        for products in sums_of_products(stock):
            name = f"{stock.source}:{products.total.source}"
            self.figures.add("sum_of_products_ratio", products.ratios, name=name, year=products.years)
        warn_of(all_findings(stock))


def warn_of(findings: Iterable[str]) -> None:
    for finding in findings:
        warn(finding)
