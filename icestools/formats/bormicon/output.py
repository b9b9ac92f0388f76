"""The files of a multispecies run: printers' tables, the whole state, and the trace of simulations."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from icestools.core.arrays import Array
from icestools.ecosystem.description.model import Model
from icestools.ecosystem.likelihood.scoring import Likelihoods
from icestools.ecosystem.numerics import ratio_or_zero
from icestools.ecosystem.printing import Printout
from icestools.formats.text.file import one_line


def _row(values: Iterable[float]) -> str:
    # Adding 0 turns -0.0 into 0.0.
    return " ".join([f"{value + 0:.12g}" for value in values]) + "\n"


def comments(*lines: str) -> str:
    return "".join(f"; {one_line(line)}\n" for line in lines)


def write_printout(printout: Printout, run_id: str) -> list[str]:
    """The text of each of the printer's files."""
    printer = printout.printer
    title = f"{printer.kind} {' '.join((*printer.predators, *printer.stocks))} - {run_id}"
    if printer.kind == "stockprinter":
        lengths = _row(printout.axes["length"])
        return [
            comments(title, f"{name} by age group (rows) and length: {lengths}") + _matrices(printout, column)
            for column, name in enumerate(printout.columns)
        ]
    headings = " ".join(["year", "step", *printout.axes, *printout.columns])
    return [comments(title, headings) + table_rows(printout, printout.tables)]


def table_rows(printout: Printout, tables: Sequence[Array]) -> str:
    """Year, step, labels and values, from a table for each of the printout's times."""
    labels = printout.labels
    lines = []
    for time, table in zip(printout.times, tables, strict=True):
        rows = table.reshape(len(labels), -1).tolist()
        lines += [_row((*time, *label, *row)) for label, row in zip(labels, rows, strict=True)]
    return "".join(lines)


def _matrices(printout: Printout, column: int) -> str:
    lines = []
    for (year, step), table in zip(printout.times, printout.tables, strict=True):
        lines.append(f"Year {year} Step {step}\n")
        for group, matrix in enumerate(table[..., column].tolist(), 1):
            lines += [f"areas {group}\n", *map(_row, matrix)]
    return "".join(lines)


def write_state(model: Model, fish: Mapping[str, Array], title: str) -> str:
    """Every cell of `fish`, which holds each stock by (numbers or biomass, area, age, length group)."""
    lines = [comments(title, "stock area age length n mean_weight")]
    for stock in model.stocks:
        numbers, biomass = fish[stock.name]
        weights = ratio_or_zero(biomass, numbers)
        for area in stock.areas:
            for row, age in enumerate(stock.ages):
                start = f"{stock.name} {model.world.area_numbers[area]} {age} "
                cells = zip(stock.lengths.midpoints, numbers[area, row], weights[area, row], strict=True)
                lines += [start + _row(cell) for cell in cells]
    return "".join(lines)


def write_trace(model: Model, trace: Likelihoods, *, every: int, run_id: str | None) -> str:
    """A row for `every` Nth simulation: its number, its switches, the unweighted components and the total.

    Without a `run_id`, the file has a header row and no comments.
    """
    switches = [str(label) for label in model.switches.labels]
    components = [component.name for component in model.components]
    headings = " ".join(["simulation", *(f"switch_{switch}" for switch in switches), *components, "total"])
    if run_id:
        lines = [comments(run_id, f"switches {' '.join(switches)}", f"components {' '.join(components)}", headings)]
    else:
        lines = [f"{headings}\n"]
    for number, row in enumerate(np.column_stack([trace.sets, trace.components, trace.totals]).tolist(), 1):
        if number % every == 0:
            lines.append(f"{number} {' '.join(map(repr, row))}\n")
    return "".join(lines)
